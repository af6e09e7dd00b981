//! How a block's states, and what a file does to them, appear on the pages.

use bookland_registry::{BlockMove, Holding, Message, NumberState, Run, Source};
use maud::{Markup, html};

use super::release::release_path;
use super::shown;
use crate::kit::{Access, Tone, Visit, t, ui};

/// The strip's slices. Each shows the first of these states that any of its numbers has, so that
/// one held number among thousands is seen.
const SLICES: u64 = 250;
const BY_WEIGHT: [NumberState; 6] = {
    use NumberState::{Free, Gap, Held, Listed, Recorded, Used};
    [Held, Recorded, Used, Listed, Gap, Free]
};
/// An agency's file may bear on thousands. Jumps and doubts come first.
const MOST_BLOCKS: usize = 100;

/// A block from its first number to its last, with how many are in each state.
pub(super) fn strip(visit: &Visit, holding: &Holding, runs: &[Run]) -> Markup {
    let width = holding.size.min(SLICES);
    let slice_of = |body: u64| ((body - holding.first.body()) * width / holding.size) as usize;
    let mut slices = vec![NumberState::Free; width as usize];
    for state in BY_WEIGHT.into_iter().rev() {
        for run in runs.iter().filter(|run| run.state == state) {
            slices[slice_of(run.first.body())..=slice_of(run.last.body())].fill(state);
        }
    }
    let bands = slices.chunk_by(PartialEq::eq).scan(0, |end, band| {
        *end += band.len();
        Some((*end - band.len(), band.len(), band[0]))
    });
    let count =
        |state| runs.iter().filter(|run| run.state == state).map(|run| run.size).sum::<u64>();
    let counts = NumberState::ALL.iter().map(|state| (state, count(*state))).filter(|it| it.1 > 0);
    let name = |state: NumberState| t!(visit, &format!("state-{state}"));
    html! {
        svg.strip viewBox={"0 0 " (width) " 1"} preserveAspectRatio="none" aria-hidden="true" {
            @for (x, width, state) in bands {
                rect class=(state) x=(x) width=(width) height="1" { title { (name(state)) } }
            }
        }
        ul.legend.plain { @for (state, count) in counts { li class=(state) { (name(*state)) ": " (ui::count(visit, count)) } } }
    }
}

pub(super) fn source(visit: &Visit, source: &Source) -> Markup {
    let unit = if source.has_records { "source-record" } else { "source-row" };
    html! {
        bdi { (source.file) }
        @if let Some(sheet) = &source.sheet { ", " (t!(visit, "source-sheet", name = sheet.clone())) }
        @if let Some(record) = source.record { ", " (t!(visit, unit, number = record.to_string())) }
        @if let Some(text) = &source.text {
            br; small { @if let Some(field) = &source.field { bdi { (field) } ": " } bdi { (text) } }
        }
    }
}

/// How much of a block is left, and what keeps the rest.
pub(super) fn standing(visit: &Visit, holding: &Holding) -> Markup {
    let (used, left) = (ui::count(visit, holding.used), ui::count(visit, holding.left));
    let counts =
        [("listed", holding.listed), ("held", holding.held), ("in_doubt", holding.in_doubt)];
    let next = shown::next_number(visit, holding);
    html! {
        (t!(visit, "block-used-left", used = used, left = left))
        @for (state, count) in counts.into_iter().filter(|(_, count)| *count > 0) {
            br; small { (t!(visit, &format!("state-{state}"))) ": " (ui::count(visit, count)) }
        }
        @if !next.0.is_empty() { br; small { (t!(visit, "block-next")) ": " (next) } }
    }
}

/// What a person must not miss about a file's blocks. It goes at the top of the page.
pub(crate) fn alarms(visit: &Visit, moves: &[BlockMove], others: &[Message]) -> Markup {
    let warnings = moves.iter().take(MOST_BLOCKS).flat_map(BlockMove::warnings);
    html! { @for warning in warnings.chain(others.iter().cloned()) { (ui::notice(Tone::Warn, visit.say(&warning))) } }
}

/// Each block before and after a file. Once that `is_stored`, its blocks have pages.
pub(crate) fn moves(visit: &Visit, moves: &[BlockMove], is_stored: bool) -> Markup {
    let row = |moved: &BlockMove| {
        let BlockMove { before, after, furthest, .. } = moved;
        let name = html! { span.number { (after.prefix) } };
        let may_release =
            is_stored && visit.can(Access::Owner) && (after.listed > 0 || moved.is_jump);
        vec![
            html! {
                @if is_stored { a href=(shown::block_path(after)) { (name) } } @else { (name) }
                @if may_release { br; a href=(release_path(after)) { small { (t!(visit, "release")) } } }
            },
            standing(visit, before),
            standing(visit, after),
            html! { @if let Some(it) = furthest { (ui::number(visit, it.id)) br; small { (source(visit, &it.source)) } } },
        ]
    };
    let headings = ["block", "move-before", "move-after", "move-furthest"];
    html! {
        @if !moves.is_empty() {
            h2 { (t!(visit, "blocks")) }
            (ui::table(visit, &headings, moves.iter().take(MOST_BLOCKS).map(row).collect()))
            @if moves.len() > MOST_BLOCKS { p { (t!(visit, "moves-more", count = moves.len() - MOST_BLOCKS)) } }
        }
    }
}
