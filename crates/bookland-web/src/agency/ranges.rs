//! The agency's ranges, drawn as a map of what is given and what is free.

use std::collections::BTreeSet;

use bookland_id::{Block, Scheme};
use bookland_registry::BlockState;
use bookland_registry::agency::{
    Capacity, NewRange, RangeChange, RangeConflict, RangeMap, Segment, SegmentState,
};
use maud::{Markup, html};

use super::shown::{self, word};
use crate::catalogue::shown::block_path;
use crate::kit::ui::blank_or;
use crate::kit::{Access, Failure, Result, Routes, Tone, Visit, t, ui};

/// A bar's width in its own units. A run is never drawn narrower than a two-hundredth of it.
const WIDTH: u64 = 100_000;
const YEARS_IN_SIGHT: i16 = 50;
const MOST_RUNS_LISTED: usize = 500;

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/ranges", Access::Staff, list, add).once();
    routes.form("/ranges/{range}", Access::Staff, show, change);
    routes.post("/ranges/{range}/remove", Access::Staff, show, remove);
}

pub(super) fn tabs(visit: &Visit, current: &str) -> Markup {
    let tabs = [
        ("/ranges", "ranges-map"),
        ("/shared-blocks", "shared-blocks"),
        ("/groups", "groups"),
        ("/directory", "directory"),
    ];
    shown::tabs(visit, &tabs, current)
}

fn list(visit: &Visit) -> Result {
    let (registry, actor) = (visit.registry(), &visit.actor);
    let (maps, supply) = (registry.range_maps(actor)?, registry.capacity(actor)?);
    let form = visit.form("/ranges");
    visit.page(t!(visit, "ranges")).lead(t!(visit, "ranges-lead")).show(html! {
        (tabs(visit, "ranges-map"))
        (conflicts(visit, &registry.range_conflicts(actor, visit.ranges())?))
        @if !maps.is_empty() { (legend(visit)) }
        @for map in &maps {
            section.card {
                h2 {
                    a href={"/ranges/" (map.range.first)} { (map.range.scheme.label()) " " (map.range.range) }
                    " " (state(visit, map.range.state))
                }
                @if let Some(note) = &map.range.note { p.muted dir="auto" { (note) } }
                (drawing(visit, map))
            }
        }
        @if !supply.is_empty() { h2 { (t!(visit, "capacity")) } (capacity(visit, &supply)) }
        (shown::card(visit, "range-add", form.wrap(html! {
            (form.text("range", "range").hint("range-hint"))
            (form.text("used_through", "range-used-through").hint("range-used-through-hint").optional())
            (form.text("note", "note").optional())
            (form.submit("range-add-submit"))
        })))
    })
}

fn state(visit: &Visit, state: BlockState) -> Markup {
    match state {
        BlockState::Open => html! {},
        BlockState::Closed => ui::badge(Tone::Neutral, &t!(visit, "block-closed")),
        _ => ui::badge(Tone::Bad, &t!(visit, "block-unconfirmed")),
    }
}

fn legend(visit: &Visit) -> Markup {
    let states = [SegmentState::Given, SegmentState::Skipped, SegmentState::Free];
    html! { ul.legend.plain { @for state in states { li class=(state) { (word(visit, "segment", state)) } } } }
}

/// A bar for each size of block, since a few large blocks would hide all the small ones.
fn drawing(visit: &Visit, map: &RangeMap) -> Markup {
    let sizes: BTreeSet<_> = map.segments.iter().filter_map(|segment| segment.block_size).collect();
    let row = |size: u64| {
        let runs: Vec<_> = map.segments.iter().filter(|it| it.block_size == Some(size)).collect();
        let count = |state| {
            let numbers = runs.iter().filter(|run| run.state == state).map(|run| run.size);
            ui::count(visit, numbers.sum::<u64>() / size.max(1))
        };
        let (given, free) = (count(SegmentState::Given), count(SegmentState::Free));
        html! { div {
            span { (supply_name(visit, size)) }
            (bar(visit, &runs))
            small { (t!(visit, "range-given-free", given = given, free = free)) }
        } }
    };
    html! { div.map { @for size in sizes { (row(size)) } } }
}

fn bar(visit: &Visit, runs: &[&Segment]) -> Markup {
    let total = runs.iter().map(|run| run.size).sum::<u64>().max(1);
    let mut before = 0;
    let mut placed: Vec<_> = runs
        .iter()
        .map(|run| {
            before += run.size;
            (run, (before - run.size) * WIDTH / total, (run.size * WIDTH / total).max(WIDTH / 200))
        })
        .collect();
    // What is given is drawn last, so that a single block among thousands still shows.
    placed.sort_by_key(|(run, ..)| run.state == SegmentState::Given);
    html! {
        svg viewBox={"0 0 " (WIDTH) " 1"} preserveAspectRatio="none" aria-hidden="true" {
            @for (run, x, width) in placed {
                rect class=(run.state) x=(x) width=(width) height="1" {
                    title { (word(visit, "segment", run.state)) ": " (run.span) }
                }
            }
        }
    }
}

fn supply_name(visit: &Visit, size: u64) -> String {
    t!(visit, "blocks-of", size = size, shown = ui::count(visit, size))
}

pub(super) fn capacity(visit: &Visit, supply: &[Capacity]) -> Markup {
    let row = |it: &Capacity| {
        let (left, total) = (ui::count(visit, it.left), ui::count(visit, it.total));
        let tone = if it.left * 10 <= it.total { Tone::Warn } else { Tone::Good };
        vec![
            html! { (it.scheme.label()) @if it.scheme != Scheme::Issn { " · " (supply_name(visit, it.size)) } },
            html! {
                progress class=(tone.class()) value=(it.total.saturating_sub(it.left)) max=(it.total.max(1)) aria-hidden="true" {}
                small { (t!(visit, "capacity-left-of", left = left, total = total)) }
            },
            html! { (ui::count(visit, it.granted_per_year)) },
            html! {
                @if it.left == 0 { (ui::badge(Tone::Warn, &t!(visit, "capacity-none"))) }
                @else if let Some(day) = it.runs_out.filter(|day| day.year() - ui::today().year() <= YEARS_IN_SIGHT) { (day.strftime("%Y-%m")) }
                @else { span.muted { (t!(visit, "capacity-no-end")) } }
            },
        ]
    };
    let headings = ["capacity-kind", "capacity-left", "capacity-pace", "capacity-runs-out"];
    ui::table(visit, &headings, supply.iter().map(row).collect())
}

fn conflicts(visit: &Visit, conflicts: &[RangeConflict]) -> Markup {
    let row = |it: &RangeConflict| {
        vec![
            html! { a href=(block_path(&it.block)) { (it.block.prefix) } },
            html! { (it.new_prefix.clone().unwrap_or_else(|| word(visit, "segment", SegmentState::Undefined))) },
        ]
    };
    html! {
        @if !conflicts.is_empty() {
            (ui::notice(Tone::Warn, t!(visit, "range-conflicts", count = conflicts.len())))
            (ui::table(visit, &["block", "range-conflict-now"], conflicts.iter().map(row).collect()))
        }
    }
}

fn add(visit: &Visit) -> Result {
    let (range, used_through) = (visit.required("range"), visit.optional("used_through"));
    let new = NewRange { range: range?, used_through: used_through?, note: visit.given("note") };
    let range = visit.registry().add_range(&visit.actor, &new)?;
    visit.done(t!(visit, "range-added", range = range.range), "/ranges")
}

fn show(visit: &Visit) -> Result {
    let block: Block = visit.path("range")?;
    let mut maps = visit.registry().range_maps(&visit.actor)?.into_iter();
    let map = maps.find(|map| map.range.block.covers(block)).ok_or_else(Failure::not_found)?;
    let (range, path) = (&map.range, format!("/ranges/{block}", block = map.range.first));
    let run = |run: &Segment| {
        let blocks = run.block_size.map(|size| {
            format!("{} × {}", ui::count(visit, run.size / size.max(1)), ui::count(visit, size))
        });
        vec![
            html! { (run.span) },
            html! { (word(visit, "segment", run.state)) },
            html! { (blank_or(blocks)) },
        ]
    };
    let runs = map.segments.iter().take(MOST_RUNS_LISTED).map(run).collect();
    let through = range.used_through.map(|number| number.hyphenated_with(visit.ranges()));
    let form = visit.form(&path);
    let title = format!("{} {}", range.scheme.label(), range.range);
    let page = visit.page(title).lead(blank_or(range.note.as_ref()));
    page.back("/ranges", t!(visit, "ranges")).actions(state(visit, range.state)).show(html! {
        (legend(visit))
        div.card { (drawing(visit, &map)) }
        (ui::table(visit, &["range-run", "state", "blocks"], runs))
        @if map.segments.len() > MOST_RUNS_LISTED {
            p.muted { (t!(visit, "remarks-more", count = map.segments.len() - MOST_RUNS_LISTED)) }
        }
        (shown::card(visit, "settings", form.wrap(html! {
            (form.text("used_through", "range-used-through").hint("range-used-through-hint")
                .optional().value(blank_or(through)).tracked())
            (form.text("note", "note").optional().value(blank_or(range.note.as_ref())).tracked())
            (form.checkbox("closed", "range-close", range.state == BlockState::Closed).tracked())
            (form.submit("save"))
        })))
        @if map.segments.iter().all(|run| run.state != SegmentState::Given) {
            (visit.form(&format!("{path}/remove")).button("range-remove", "danger"))
        }
    })
}

fn change(visit: &Visit) -> Result {
    let change = RangeChange {
        used_through: visit.optional("used_through")?.filter(|_| visit.changed("used_through")),
        closed: visit.changed("closed").then(|| visit.flag("closed")),
        note: visit.changed("note").then(|| visit.value("note").to_owned()),
    };
    visit.registry().change_range(&visit.actor, visit.path("range")?, &change)?;
    visit.done(t!(visit, "saved"), "/ranges")
}

fn remove(visit: &Visit) -> Result {
    let range = visit.registry().remove_range(&visit.actor, visit.path("range")?)?;
    visit.done(t!(visit, "block-removed", prefix = range.range), "/ranges")
}
