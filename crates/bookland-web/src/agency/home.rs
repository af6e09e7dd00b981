//! What staff see first: what waits for them, and how the supply of numbers stands.

use bookland_registry::agency::{ApplicationFilter, ApplicationState, CaseState, RegistrantFilter};
use bookland_registry::mail::NoticeState;
use bookland_registry::{MAX_PAGE_SIZE, Paging};
use maud::{Markup, html};

use super::shown;
use super::{applications, cases, ranges};
use crate::catalogue::history;
use crate::kit::{Access, LARGEST_PAGE, Result, Visit, t, ui};

const FEW: Paging = Paging { after: None, size: 5 };

pub(crate) fn home(visit: &Visit) -> Result {
    let (registry, actor) = (visit.registry(), &visit.actor);
    let listed = |filter| registry.applications(actor, &filter, LARGEST_PAGE).map(|it| it.items);
    let mut waiting = listed(ApplicationFilter { open: true, ..ApplicationFilter::default() })?;
    waiting.retain(|application| application.state != ApplicationState::InformationAsked);
    let unpaid = listed(ApplicationFilter { fee_due: true, ..ApplicationFilter::default() })?;
    let cases = registry.cases(actor, Some(CaseState::Open), LARGEST_PAGE)?.items;
    let failed = registry.outbox(actor, Some(NoticeState::Failed), LARGEST_PAGE)?.items;
    let capacity = registry.capacity(actor)?;
    let figures = [
        ("/applications", "desk-waiting", waiting.len()),
        ("/cases", "desk-cases", cases.len()),
        ("/applications?view=fee-due", "desk-fees", unpaid.len()),
        ("/outbox?state=failed", "desk-failed", failed.len()),
    ];
    let search = visit.query_form("/registrants");
    let search = search.wrap(html! { div.row {
        (search.search("q", "registrants-find"))
        button.quiet { (t!(visit, "search")) }
    } });
    visit.page(t!(visit, "overview")).actions(search).show(html! {
        (first_steps(visit, !capacity.is_empty())?)
        @if let Some(cause) = registry.mail_delay(actor)? {
            (ui::notice(ui::Tone::Warn, t!(visit, "desk-mail-delayed", cause = cause)))
        }
        ul.stats.plain.figures { @for (address, label, count) in figures {
            li { a href=(address) {
                (t!(visit, label)) " "
                strong { (ui::count(visit, count as u64)) @if count == MAX_PAGE_SIZE { "+" } }
            } }
        } }
        h2 { (t!(visit, "desk-next")) }
        (applications::table(visit, &waiting[..waiting.len().min(FEW.size)], "applications-none-open"))
        @if !cases.is_empty() {
            h2 { (t!(visit, "desk-cases")) }
            (cases::table(visit, &cases[..cases.len().min(FEW.size)]))
        }
        @if !capacity.is_empty() {
            h2 { (t!(visit, "capacity")) }
            (ranges::capacity(visit, &capacity))
        }
        h2 { (t!(visit, "overview-lately")) }
        (history::table(visit, &registry.events(actor, None, FEW)?.items))
        p { a href="/history" { (t!(visit, "overview-all-history")) } }
    })
}

/// A new agency's way to its first block, until it has gone it.
fn first_steps(visit: &Visit, has_range: bool) -> Result<Markup> {
    let (registry, actor) = (visit.registry(), &visit.actor);
    let first = registry.registrants(actor, &RegistrantFilter::default(), FEW)?.items;
    let has_block = !first.is_empty() && !registry.blocks(actor, None, FEW)?.items.is_empty();
    let grant = first.first().map_or("/registrants".to_owned(), |it| shown::registrant_path(it.id));
    let steps = [
        ("/ranges", "first-range", has_range),
        ("/registrants/new", "first-registrant", !first.is_empty()),
        (&grant, "first-block", has_block),
    ];
    if steps.iter().all(|step| step.2) {
        return Ok(html! {});
    }
    Ok(shown::card(
        visit,
        "first-steps",
        html! {
            ol.steps { @for (address, label, is_done) in steps { li {
                a href=(address) { (t!(visit, label)) } " "
                @if is_done { (ui::badge(ui::Tone::Good, &t!(visit, "first-done"))) }
                br; small { (shown::word(visit, label, "hint")) }
            } } }
            @if visit.can(Access::Administrator) {
                p { (t!(visit, "first-moving")) " " a href="/move-in" { (t!(visit, "first-moving-link")) } }
            }
        },
    ))
}
