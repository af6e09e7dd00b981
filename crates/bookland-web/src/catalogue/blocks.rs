//! The blocks that a publisher holds.

use bookland_registry::{
    BlockChange, BlockState, Holding, NewBlock, NumberState, Reservation, read_block,
};
use maud::{Markup, html};

use super::release::release_path;
use super::{shown, states};
use crate::kit::{Access, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/blocks", Access::SignedIn, list);
    routes.post("/blocks", Access::Owner, list, add).once();
    routes.get("/blocks/{block}", Access::SignedIn, show);
    routes.post("/blocks/{block}", Access::Owner, show, change);
    routes.post("/blocks/{block}/remove", Access::Owner, show, remove);
    routes.post("/blocks/{block}/reserve", Access::SignedIn, show, reserve).once();
}

fn list(visit: &Visit) -> Result {
    let (registrant, whose) = shown::working_for(visit)?;
    let blocks = visit.registry().blocks(&visit.actor, registrant, visit.paging()?)?;
    let may_add = match visit.is_agency() {
        true => visit.can(Access::Staff) && registrant.is_some(),
        false => visit.can(Access::Owner),
    };
    let may_apply = visit.is_agency() && !visit.can(Access::Staff);
    let form = visit.form(&shown::path_for(visit, "/blocks"));
    let apply =
        html! { @if may_apply { a.button.quiet href="/apply" { (t!(visit, "blocks-apply")) } } };
    visit.page(t!(visit, "blocks")).lead(t!(visit, "blocks-lead")).actions(apply).show(html! {
        (whose)
        @if blocks.items.is_empty() {
            p { (t!(visit, if visit.is_agency() { "blocks-none-agency" } else { "blocks-none" })) }
        } @else {
            (shown::holdings(visit, &blocks.items))
            (visit.pager(blocks.next))
        }
        @if may_add {
            section.card {
                h2 { (t!(visit, "block-add")) }
                (form.wrap(html! {
                    (form.text("prefix", "block-prefix").hint("block-prefix-hint"))
                    (form.text("used_through", "block-used-through")
                        .hint("block-used-through-hint").optional())
                    (form.submit("block-add-submit"))
                }))
            }
        }
    })
}

fn add(visit: &Visit) -> Result {
    let (prefix, used_through) = (visit.required::<String>("prefix"), visit.number("used_through"));
    let mut new = NewBlock::new(read_block(&prefix?, visit.ranges())?);
    new.used_through = used_through?;
    new.registrant = visit.optional("registrant")?;
    let holding = visit.registry().add_block(&visit.actor, &new)?;
    let added = t!(visit, "block-added", prefix = holding.prefix);
    visit.done(added, &shown::path_for(visit, "/assign"))
}

fn holding(visit: &Visit) -> Result<Holding> {
    Ok(visit.registry().block(&visit.actor, visit.path("block")?)?)
}

fn numbers_in(holding: &Holding) -> String {
    address("/numbers", &[("block", &holding.prefix)])
}

fn show(visit: &Visit) -> Result {
    let holding = holding(visit)?;
    let path = shown::block_path(&holding);
    let titles = html! {
        a.button.quiet href=(numbers_in(&holding)) { (t!(visit, "block-titles")) }
        a.button.quiet href={(path) "/list?format=xlsx"} { (t!(visit, "block-list")) }
    };
    let events = visit.registry().block_history(&visit.actor, holding.block)?;
    let holder = holding.registrant.filter(|_| visit.can(Access::Staff));
    let holder = holder.map(|id| crate::agency::registrant_link(visit, id)).transpose()?;
    let runs = visit.registry().block_runs(&visit.actor, holding.block)?;
    let has_spare =
        runs.iter().any(|run| matches!(run.state, NumberState::Listed | NumberState::Gap));
    let doubt = visit.registry().block_doubt(&visit.actor, holding.block)?;
    let reserve = visit.form(&format!("{path}/reserve"));
    let page = visit.page(&holding.prefix).back("/blocks", t!(visit, "blocks"));
    page.actions(titles).narrow().show(html! {
        @if let Some(doubt) = doubt { (ui::notice(Tone::Warn, visit.say(&doubt))) }
        section.card {
            (states::strip(visit, &holding, &runs))
            (ui::facts(visit, &[
                ("registrant", holder.unwrap_or_default()),
                ("block-use", shown::gauge(visit, &holding)),
                ("block-next", shown::next_number(visit, &holding)),
                ("block-first", ui::number(visit, holding.first)),
                ("block-last", ui::number(visit, holding.last)),
                ("block-recorded", html! { (ui::count(visit, holding.recorded)) }),
                ("block-imprint", html! { (holding.imprint.as_deref().unwrap_or_default()) }),
            ]))
            div.actions {
                @if has_spare && visit.can(Access::Owner) { a.button.quiet href=(release_path(&holding)) { (t!(visit, "release")) } }
                @if holding.listed + holding.held + holding.in_doubt > 0 {
                    a.button.quiet href={(path) "/held"} { (t!(visit, "withheld")) }
                }
            }
        }
        @if holding.next.is_some() && holding.state == BlockState::Open && holding.registrant.is_some() {
            section.card {
                h2 { (t!(visit, "reserve")) }
                (reserve.wrap(html! {
                    (reserve.text("count", "reserve-count").hint("reserve-hint").short())
                    (reserve.submit("reserve-submit"))
                }))
            }
        }
        @if visit.can(Access::Owner) { (settings(visit, &holding, &path)) }
        h2 { (t!(visit, "history")) }
        (super::history::of_number(visit, &events))
    })
}

fn settings(visit: &Visit, holding: &Holding, path: &str) -> Markup {
    let form = visit.form(path);
    let through = holding.used_through.map(|number| number.hyphenated_with(visit.ranges()));
    html! {
        section.card {
            h2 { (t!(visit, "block-settings")) }
            (form.wrap(html! {
                (form.text("imprint", "block-imprint").hint("block-imprint-hint").optional()
                    .value(holding.imprint.as_deref().unwrap_or_default()).tracked())
                (form.text("used_through", "block-used-elsewhere").hint("block-used-elsewhere-hint")
                    .optional().value(through.as_deref().unwrap_or_default()).tracked())
                @if holding.in_doubt > 0 && through.is_some() { (form.checkbox("confirmed", "block-confirm", false)) }
                (form.checkbox("closed", "block-close", holding.state == BlockState::Closed).tracked())
                (form.submit("save"))
            }))
        }
        @if holding.is_untouched() && !visit.is_agency() {
            (visit.form(&format!("{path}/remove")).button("block-remove", "danger"))
        }
    }
}

fn change(visit: &Visit) -> Result {
    let mut change = BlockChange::default();
    let is_stated = visit.changed("used_through") || visit.flag("confirmed");
    change.used_through = visit.number("used_through")?.filter(|_| is_stated);
    change.imprint = visit.changed("imprint").then(|| visit.value("imprint").to_owned());
    change.closed = visit.changed("closed").then(|| visit.flag("closed"));
    let holding = visit.registry().change_block(&visit.actor, visit.path("block")?, &change)?;
    visit.done(t!(visit, "saved"), &shown::block_path(&holding))
}

fn remove(visit: &Visit) -> Result {
    let holding = visit.registry().remove_block(&visit.actor, visit.path("block")?)?;
    visit.done(t!(visit, "block-removed", prefix = holding.prefix), "/blocks")
}

fn reserve(visit: &Visit) -> Result {
    let holding = holding(visit)?;
    let mut reservation = Reservation::default();
    reservation.count = visit.count("count")?.unwrap_or_default();
    (reservation.block, reservation.registrant) = (Some(holding.block), holding.registrant);
    let reserved = visit.registry().reserve(&visit.actor, &reservation)?;
    visit.warn(&reserved.warnings);
    let ends = reserved.entries.first().zip(reserved.entries.last());
    let span = ends.map(|(first, last)| format!("{}..{}", first.id, last.id)).unwrap_or_default();
    let taken = t!(visit, "reserved", count = reserved.entries.len());
    visit.done(taken, &address("/numbers", &[("block", &span)]))
}
