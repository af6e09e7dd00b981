//! Giving several applications the same decision, after seeing what each would get.

use bookland_registry::agency::{ApplicationId, Approval, Dossier, Verdict};
use maud::{Markup, html};

use crate::agency::shown;
use crate::kit::{Access, Form, Reply, Result, Routes, Tone, Visit, t, ui};

pub(super) const PATH: &str = "/applications/several";

pub(super) fn routes(routes: &mut Routes) {
    routes.form(PATH, Access::Staff, show, decide);
}

/// Why approving it takes a look at its own page.
fn hindrances(visit: &Visit, it: &Dossier) -> Vec<String> {
    let resembles = it.registrant.is_none() && it.duplicates.iter().any(|it| it.is_strong());
    let said = it.obstacles.iter().chain(&it.objections).map(|message| visit.say(message));
    said.chain(resembles.then(|| t!(visit, "duplicates"))).collect()
}

fn row(visit: &Visit, form: &Form, it: &Dossier) -> Vec<Markup> {
    let application = &it.application;
    vec![
        html! {
            a href=(super::path(application)) { bdi { (application.applicant.name) } }
            (form.hidden(&format!("version_{}", application.id), application.version))
        },
        html! { (super::what(visit, application)) @if let Some(size) = it.suggested_size { br; small { (shown::numbers(visit, size)) } } },
        shown::lines(&it.fee),
        html! { @for text in hindrances(visit, it) { p { (text) } } },
    ]
}

fn chosen(visit: &Visit) -> Result<Vec<ApplicationId>> {
    if visit.values("id").is_empty() { Ok(Vec::new()) } else { visit.ticked("id") }
}

fn show(visit: &Visit) -> Result {
    let dossiers = chosen(visit)?
        .into_iter()
        .map(|id| Ok(visit.registry().dossier(&visit.actor, id)?))
        .collect::<Result<Vec<_>>>()?;
    let page = visit.page(t!(visit, "several")).back("/applications", t!(visit, "applications"));
    if dossiers.is_empty() {
        return page.show(ui::notice(Tone::Info, t!(visit, "field-tick-one")));
    }
    let form = visit.own_form();
    let rows = dossiers.iter().map(|it| row(visit, &form, it)).collect();
    page.lead(t!(visit, "several-lead")).show(form.wrap(html! {
        (ui::table(visit, &["applicant", "application-for", "fee", "remark"], rows))
        (form.textarea("words", "several-words", 3).hint("several-words-hint").unmarked())
        div.actions {
            button name="verdict" value="approve" { (t!(visit, "several-approve")) }
            button.quiet name="verdict" value="ask" { (t!(visit, "decide-ask-submit")) }
            button.danger name="verdict" value="reject" { (t!(visit, "several-reject")) }
        }
    }))
}

fn decide(visit: &Visit) -> Result {
    let verdict = match visit.required::<String>("verdict")?.as_str() {
        "approve" => {
            Verdict::Approve(Approval { note: visit.given("words"), ..Approval::default() })
        }
        "ask" => Verdict::Ask { question: visit.required("words")? },
        _ => Verdict::Reject { reason: visit.required("words")? },
    };
    let read = |id| Ok((id, visit.count(&format!("version_{id}"))?));
    let applications = chosen(visit)?.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    let tally = visit.registry().decide_each(&visit.actor, &applications, &verdict)?;
    shown::tell_tally(visit, &tally, "several-done", "several-refused");
    Ok(Reply::redirect("/applications"))
}
