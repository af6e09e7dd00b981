//! The notices that the agency has sent or will send, and their wording.

use bookland_registry::Locale;
use bookland_registry::mail::{Notice, NoticeKind, NoticeState, Template, TemplateText};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use super::shown::{self, lines, word};
use crate::kit::ui::{blank_or, joined};
use crate::kit::{Access, Failure, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/outbox", Access::Staff, list);
    routes.get("/outbox/{id}", Access::Staff, show);
    routes.post("/outbox/resend", Access::Staff, list, resend_failed);
    routes.post("/outbox/{id}/resend", Access::Staff, show, resend).once();
    routes.post("/outbox/{id}/cancel", Access::Staff, show, cancel);
    routes.get("/templates", Access::Staff, templates);
    routes.get("/templates/{kind}", Access::Staff, edit);
    routes.post("/templates/{kind}", Access::Administrator, edit, reword);
    routes.post("/templates/{kind}/reset", Access::Administrator, edit, reset);
}

fn tabs(visit: &Visit, current: &str) -> Markup {
    let tabs = [
        ("/outbox", "view-all"),
        ("/outbox?state=waiting", "notice-waiting"),
        ("/outbox?state=failed", "notice-failed"),
        ("/outbox?state=unaddressed", "notice-unaddressed"),
        ("/templates", "templates"),
    ];
    shown::tabs(visit, &tabs, current)
}

fn badge(visit: &Visit, state: NoticeState) -> Markup {
    let tone = match state {
        NoticeState::Sent => Tone::Good,
        NoticeState::Failed => Tone::Bad,
        NoticeState::Unaddressed => Tone::Warn,
        NoticeState::Waiting => Tone::Info,
        _ => Tone::Neutral,
    };
    ui::badge(tone, &word(visit, "notice", state))
}

fn list(visit: &Visit) -> Result {
    let state: Option<NoticeState> = visit.optional("state")?;
    let found = visit.registry().outbox(&visit.actor, state, visit.paging()?)?;
    let row = |it: &Notice| {
        vec![
            html! { a href={"/outbox/" (it.id)} { bdi { (it.subject) } } @if let Some(to) = &it.to { br; small { (to) } } },
            ui::minute(it.queued_at),
            badge(visit, it.state),
        ]
    };
    let headings = ["notice-subject", "notice-queued", "state"];
    visit.page(t!(visit, "outbox")).lead(t!(visit, "outbox-lead")).show(html! {
        @if visit.app.options.mailer.is_none() { (ui::notice(Tone::Info, t!(visit, "outbox-no-mail"))) }
        (tabs(visit, &state.map_or("view-all".to_owned(), |state| format!("notice-{state}"))))
        (shown::table_or(visit, "outbox-none", &headings, found.items.iter().map(row).collect()))
        (visit.pager(found.next))
        @if state == Some(NoticeState::Failed) && !found.items.is_empty() {
            (visit.form("/outbox/resend").button("notices-resend", "quiet"))
        }
    })
}

fn show(visit: &Visit) -> Result {
    let it = visit.registry().notice(&visit.actor, visit.path("id")?)?;
    let path = format!("/outbox/{}", it.id);
    let facts = [
        ("notice-to", lines(&it.to)),
        (
            "registrant",
            it.registrant
                .map(|id| shown::registrant_link(visit, id))
                .transpose()?
                .unwrap_or_default(),
        ),
        ("notice-queued", ui::minute(it.queued_at)),
        ("notice-sent", it.sent_at.map(ui::minute).unwrap_or_default()),
        ("notice-error", lines(&it.error)),
        ("notice-due", it.due_at.filter(|_| it.attempts > 0).map(ui::minute).unwrap_or_default()),
    ];
    let page = visit.page(&it.subject).back("/outbox", t!(visit, "outbox"));
    page.actions(badge(visit, it.state)).narrow().show(html! {
        (ui::facts(visit, &facts))
        @if let Some(body) = &it.body {
            div.card.letter { (lines([body])) }
            (shown::folded_form(visit, "notice-resend", &format!("{path}/resend"), |form| html! {
                (form.email("to", "notice-to").value(blank_or(it.to.as_ref())))
                (form.submit("follow-send"))
            }))
        } @else if it.to.is_some() {
            (ui::notice(Tone::Neutral, t!(visit, "notice-secret")))
        }
        @if !matches!(it.state, NoticeState::Sent | NoticeState::Cancelled) {
            (visit.form(&format!("{path}/cancel")).button("notice-cancel", "danger"))
        }
    })
}

fn resend(visit: &Visit) -> Result {
    let notice = visit.registry().resend_notice(
        &visit.actor,
        visit.path("id")?,
        visit.given("to").as_deref(),
    )?;
    visit.done(t!(visit, "notice-resent"), &format!("/outbox/{}", notice.id))
}

fn resend_failed(visit: &Visit) -> Result {
    let count = visit.registry().resend_failed(&visit.actor)?;
    visit.done(t!(visit, "notices-resent", count = count), "/outbox?state=waiting")
}

fn cancel(visit: &Visit) -> Result {
    let notice = visit.registry().cancel_notice(&visit.actor, visit.path("id")?)?;
    visit.done(t!(visit, "saved"), &format!("/outbox/{}", notice.id))
}

#[derive(Deserialize, IntoParams)]
pub(super) struct TemplateQuery {
    /// Without it, the wording for everyone whose language has none of its own.
    #[param(inline)]
    language: Option<Locale>,
}

pub(super) fn all_templates(visit: &Visit) -> Result<Vec<Template>> {
    let TemplateQuery { language } = visit.parameters()?;
    Ok(visit.registry().templates(&visit.actor, language.as_ref())?)
}

pub(super) fn set_template(visit: &Visit, text: Option<&TemplateText>) -> Result<Template> {
    let (kind, language) = (visit.path("kind")?, visit.optional("language")?);
    Ok(visit.registry().set_template(
        &visit.actor,
        kind,
        language.as_ref(),
        text,
        visit.version()?,
    )?)
}

fn in_language(visit: &Visit, path: &str) -> String {
    address(path, &[("language", visit.value("language"))])
}

fn templates(visit: &Visit) -> Result {
    let all = all_templates(visit)?;
    let chosen = all.first().and_then(|it| it.language.as_ref());
    let language = |(locale, name): (Locale, String)| {
        let is_chosen = chosen.map_or("en", Locale::as_str) == locale.as_str();
        (address("/templates", &[("language", locale.as_str())]), name, is_chosen)
    };
    let row = |it: &Template| {
        vec![
            html! { a href=(in_language(visit, &format!("/templates/{}", it.kind))) { (word(visit, "letter", it.kind)) } },
            html! { bdi { (it.text.subject) } },
            html! { @if it.edited { (ui::badge(Tone::Info, &t!(visit, "template-edited"))) } },
        ]
    };
    visit.page(t!(visit, "outbox")).lead(t!(visit, "outbox-lead")).section("/outbox").show(html! {
        (tabs(visit, "templates"))
        p.muted { (t!(visit, "templates-languages")) }
        ul.plain.contents { @for (address, name, is_chosen) in visit.locales(chosen).into_iter().map(language) {
            li { @if is_chosen { strong { (name) } } @else { a href=(address) { (name) } } }
        } }
        (ui::table(visit, &["template-when", "notice-subject", "numbers-remarks"], all.iter().map(row).collect()))
    })
}

pub(super) fn template(visit: &Visit) -> Result<Template> {
    let kind: NoticeKind = visit.path("kind")?;
    let mut all = all_templates(visit)?.into_iter();
    all.find(|template| template.kind == kind).ok_or_else(Failure::not_found)
}

fn edit(visit: &Visit) -> Result {
    let it = template(visit)?;
    let path = format!("/templates/{}", it.kind);
    let (form, reset) = (
        visit.form(&in_language(visit, &path)),
        visit.form(&in_language(visit, &format!("{path}/reset"))),
    );
    let names = joined(it.placeholders.iter().map(|name| format!("{{{name}}}")), " ");
    let page = visit
        .page(word(visit, "letter", it.kind))
        .back(&in_language(visit, "/templates"), t!(visit, "templates"));
    page.section("/outbox").narrow().show(html! {
        (form.wrap(super::policy::for_administrators(visit, html! {
            (form.version(it.version))
            (form.text("subject", "notice-subject").value(&it.text.subject))
            (form.textarea("body", "template-body", 14).hint_text(t!(visit, "template-hint", names = names)).value(&it.text.body))
            (form.submit("save"))
        })))
        @if it.edited && visit.can(Access::Administrator) {
            (reset.wrap(html! { (reset.version(it.version)) button.quiet { (t!(visit, "template-reset")) } }))
        }
    })
}

fn store(visit: &Visit, text: Option<&TemplateText>) -> Result {
    set_template(visit, text)?;
    visit.done(t!(visit, "saved"), &in_language(visit, "/templates"))
}

fn reword(visit: &Visit) -> Result {
    let (subject, body) = (visit.required("subject"), visit.required::<String>("body"));
    store(visit, Some(&TemplateText { subject: subject?, body: body?.replace("\r\n", "\n") }))
}

fn reset(visit: &Visit) -> Result {
    store(visit, None)
}
