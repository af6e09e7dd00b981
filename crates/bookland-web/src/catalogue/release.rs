//! A block's withheld numbers, and releasing those that were never used.

use bookland_id::Block;
use bookland_registry::{Holding, Release, Released, Run, Withheld};
use maud::{Markup, html};

use super::{shown, states};
use crate::kit::{Access, Result, Routes, Tone, Visit, address, t, ui};

/// A block may have thousands of gaps. Its list has them all.
const MOST_RUNS: usize = 500;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/blocks/{block}/held", Access::SignedIn, held);
    routes.form("/blocks/{block}/release", Access::Owner, preview, release);
}

fn holding(visit: &Visit) -> Result<Holding> {
    Ok(visit.registry().block(&visit.actor, visit.path("block")?)?)
}

pub(crate) fn release_path(holding: &Holding) -> String {
    format!("{}/release", shown::block_path(holding))
}

fn held(visit: &Visit) -> Result {
    let holding = holding(visit)?;
    let found = visit.registry().withheld(&visit.actor, holding.block, visit.paging()?)?;
    let row = |it: &Withheld| {
        let link = it.id.filter(|_| visit.can(Access::Owner));
        let link = link
            .map(|number| address(&release_path(&holding), &[("numbers", &number.to_string())]));
        vec![
            html! { span.number[it.id.is_some()] dir="ltr" { (it.display) } },
            html! { (t!(visit, &format!("state-{}", it.state))) },
            states::source(visit, &it.source),
            html! { @if let Some(link) = link { a href=(link) { (t!(visit, "release-one")) span.unseen { " " (it.display) } } } },
        ]
    };
    let page = visit.page(t!(visit, "withheld")).lead(t!(visit, "withheld-lead"));
    page.back(&shown::block_path(&holding), holding.prefix.clone()).show(html! {
        @if found.items.is_empty() {
            p { (t!(visit, "withheld-none")) }
        } @else {
            (ui::table(visit, &["number", "state", "withheld-source", "actions"], found.items.iter().map(row).collect()))
            (visit.pager(found.next))
        }
    })
}

/// The numbers that the request names, which must be the block's. With none, all of it.
fn asked(visit: &Visit, holding: &Holding) -> Result<Release> {
    let numbers: Block = visit.optional("numbers")?.unwrap_or(holding.block);
    if !numbers.overlaps(holding.block) {
        return Err(
            visit.refuse("numbers", t!(visit, "release-elsewhere", block = holding.prefix.clone()))
        );
    }
    Ok(Release::new(numbers, visit.value("reason")))
}

fn preview(visit: &Visit) -> Result {
    let holding = holding(visit)?;
    let rehearsed = asked(visit, &holding).and_then(|mut release| {
        release.dry_run = true;
        Ok(visit.registry().release(&visit.actor, &release)?)
    });
    let rehearsed = match rehearsed {
        Err(failure) if failure.field.as_deref() == Some("numbers") => {
            visit.note(&failure);
            None
        }
        rehearsed => Some(rehearsed?),
    };
    let part = visit.query_form(&release_path(&holding));
    let page = visit.page(t!(visit, "release")).lead(t!(visit, "release-lead"));
    page.back(&shown::block_path(&holding), holding.prefix.clone()).narrow().show(html! {
        @if let Some(rehearsed) = &rehearsed { (offer(visit, &holding, rehearsed)) }
        section.card {
            h2 { (t!(visit, "release-part")) }
            (part.wrap(html! {
                (part.text("numbers", "release-numbers").hint("release-numbers-hint").optional().value(visit.value("numbers")))
                div.actions { button.quiet { (t!(visit, "release-show")) } }
            }))
        }
    })
}

fn offer(visit: &Visit, holding: &Holding, rehearsed: &Released) -> Markup {
    let row = |run: &Run| {
        vec![
            html! { (ui::number(visit, run.first)) @if run.size > 1 { " – " (ui::number(visit, run.last)) } },
            html! { (t!(visit, &format!("state-{}", run.state))) },
            html! { (ui::count(visit, run.size)) },
        ]
    };
    let (form, more) =
        (visit.form(&release_path(holding)), rehearsed.runs.len().saturating_sub(MOST_RUNS));
    html! {
        @for warning in &rehearsed.warnings { (ui::notice(Tone::Warn, visit.say(warning))) }
        @if rehearsed.released == 0 {
            p { (t!(visit, "release-nothing")) }
        } @else {
            (ui::table(visit, &["release-numbers", "state", "reserve-count"], rehearsed.runs.iter().take(MOST_RUNS).map(row).collect()))
            @if more > 0 {
                p { (t!(visit, "release-more", count = more)) " " a href={(shown::block_path(holding)) "/list?format=xlsx"} { (t!(visit, "block-list")) } }
            }
            @if let Some(after) = &rehearsed.after {
                (ui::facts(visit, &[("move-before", states::standing(visit, holding)), ("move-after", states::standing(visit, after))]))
            }
            section.card {
                p { (t!(visit, "release-warning")) " " a href={(shown::block_path(holding)) "/held"} { (t!(visit, "withheld-see")) } }
                (form.wrap(html! {
                    (form.hidden("numbers", visit.value("numbers")))
                    (form.hidden("seen", &rehearsed.fingerprint))
                    (form.text("reason", "release-reason").hint("release-reason-hint"))
                    div.actions { button { (t!(visit, "release-submit", count = rehearsed.released)) } }
                }))
            }
        }
    }
}

fn release(visit: &Visit) -> Result {
    let holding = holding(visit)?;
    let mut release = asked(visit, &holding)?;
    release.seen = Some(visit.value("seen").to_owned());
    let done = visit.registry().release(&visit.actor, &release)?;
    visit.done(t!(visit, "released", count = done.released), &shown::block_path(&holding))
}
