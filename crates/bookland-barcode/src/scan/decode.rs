//! Reads the symbols on one line.
//!
//! A digit is measured from each edge to the next of the same kind, as ISO/IEC 15420 does it,
//! because spread ink and glare move both alike. A doubtful measure is dropped, never rounded.

use std::ops::Range;

use super::profile::{self, Profile};
use super::{Reading, blurred};
use crate::addon::Addon;
use crate::encoding::{self, DIGIT_MODULES, MAIN_MODULES, Set};

/// The widths, in samples, and the amounts by which a line is sharpened for each attempt.
const SHARPENINGS: [(usize, f32); 4] = [(1, 0.0), (2, 1.0), (4, 0.6), (4, 1.8)];
/// Two pixels cannot show a bar and a space that are any narrower, in samples.
const NARROWEST_MODULE: f32 = 1.8;
const MAIN_EDGES: usize = 60;

// Tolerances, in modules.
const PAIR_TOLERANCE: f32 = 0.42;
const GUARD_TOLERANCE: f32 = 0.7;
/// For the two bars of a digit together. The rival digit's differ by 2.
const INK_TOLERANCE: f32 = 0.8;
/// Between the widths of neighbouring digits, which perspective and a curved spine change slowly.
const PITCH_TOLERANCE: f32 = 1.1;
/// The part of a quiet zone that must be clear. Blur fills the nearest, and real covers cut the rest.
const QUIET: Range<f32> = 1.3..3.4;
pub(super) const ADDON_GAP: Range<f32> = 4.5..15.0;

pub(super) struct Found {
    pub(super) reading: Reading,
    /// The outer edges of the first bar and the last, in samples.
    pub(super) ends: [f32; 2],
    /// How far the worst measure was from a whole number of modules, if edges were measured.
    pub(super) misfit: Option<f32>,
}

/// What the edges say at each sharpening. Check digits are not looked at here.
pub(super) fn by_edges(profile: &Profile) -> Vec<Found> {
    let attempt = |&(width, amount)| {
        let levels = profile::sharpened(&profile.levels, width, amount);
        both_ways(profile, &levels, |stripes| stripes.symbols().collect())
    };
    SHARPENINGS.iter().flat_map(attempt).collect()
}

/// What the shades say, which takes longer and sees through more blur.
pub(super) fn by_shades(profile: &Profile) -> Vec<Found> {
    both_ways(profile, &profile::smoothed(&profile.levels), blurred::symbols)
}

/// Reads from each end of the line in turn, with the edges that `filtered` has.
fn both_ways(profile: &Profile, filtered: &[f32], read: fn(&Stripes) -> Vec<Found>) -> Vec<Found> {
    let (levels, end) = (&profile.levels, profile.inside.end as f32);
    let mut edges = profile::edges(filtered);
    let mut found = read(&Stripes { levels, edges: &edges, end });
    let last = (levels.len() - 1) as f32;
    let backwards: Vec<_> = levels.iter().rev().copied().collect();
    edges.reverse();
    edges.iter_mut().for_each(|edge| *edge = last - *edge);
    let reversed = read(&Stripes { levels: &backwards, edges: &edges, end });
    found.extend(reversed.into_iter().map(|it| Found { ends: it.ends.map(|at| last - at), ..it }));
    found
}

/// The thirteen digits, if the sets of the twelve that have bars stand for a first one.
pub(super) fn number((rest, sets): (Vec<u8>, Vec<Set>)) -> Option<[u8; 13]> {
    let mut digits = [0; 13];
    digits[0] = (0..10).find(|&it| encoding::left_sets(it).eq(sets[..6].iter().copied()))?;
    digits[1..].copy_from_slice(&rest);
    Some(digits)
}

pub(super) struct Stripes<'a> {
    /// Unsharpened, since sharpening puts ripples in the quiet zones.
    pub(super) levels: &'a [f32],
    /// Bars start at even indexes.
    pub(super) edges: &'a [f32],
    /// Where the picture stops.
    end: f32,
}

impl Stripes<'_> {
    fn symbols(&self) -> impl Iterator<Item = Found> {
        let starts = (0..(self.edges.len() + 1).saturating_sub(MAIN_EDGES)).step_by(2);
        starts.filter_map(|start| self.symbol(start))
    }

    fn symbol(&self, start: usize) -> Option<Found> {
        let edges = &self.edges[start..start + MAIN_EDGES];
        let (first, last) = (edges[0], edges[MAIN_EDGES - 1]);
        let module = (last - first) / MAIN_MODULES as f32;
        if module < NARROWEST_MODULE {
            return None;
        }
        let starts = (0..6).map(|at| 3 + 4 * at).chain((0..6).map(|at| 32 + 4 * at));
        let cells = measure(edges, starts)?;
        let (opening, closing) = (cells[0].module, cells[11].module);
        let framed = is_guard(&edges[..4], opening)
            && is_guard(&edges[27..33], cells[5].module)
            && is_guard(&edges[56..], closing)
            && self.is_quiet(first, -opening, QUIET)
            && self.is_quiet(last, closing, QUIET);
        if !framed {
            return None;
        }
        let guards = [(0, opening), (2, opening), (56, closing), (58, closing)];
        let guards = guards.map(|(at, module)| (edges[at + 1] - edges[at]) / module - 1.0);
        let spread = ink_spread(&cells, &guards);
        let characters = cells.iter().map(|cell| cell.character(spread));
        let digits = number(characters.collect::<Option<_>>()?)?;
        let (addon, addon_unread) = self.addon_after(start + MAIN_EDGES, closing, spread);
        Some(Found {
            reading: Reading { digits, addon, addon_unread },
            ends: [first, last],
            misfit: cells.iter().map(|cell| cell.misfit).reduce(f32::max),
        })
    }

    /// The add-on, or else whether there are bars where one would be.
    fn addon_after(&self, next: usize, module: f32, spread: f32) -> (Option<Addon>, bool) {
        let gap = |start: usize| (self.edges[start] - self.edges[next - 1]) / module;
        let later = (next..self.edges.len()).step_by(2);
        let starts = later.take_while(|&at| gap(at) < ADDON_GAP.end);
        let mut bars_seen = false;
        for start in starts.filter(|&at| ADDON_GAP.contains(&gap(at))) {
            if !self.is_quiet(self.edges[start], -module, QUIET) {
                continue;
            }
            let addon = |length| self.addon(&self.edges[start..], length, module, spread);
            if let Some(addon) = addon(5).or_else(|| addon(2)) {
                return (Some(addon), false);
            }
            bars_seen |= opens_addon(&self.edges[start..], module);
        }
        (None, bars_seen)
    }

    fn addon(&self, edges: &[f32], length: usize, module: f32, spread: f32) -> Option<Addon> {
        let edges = edges.get(..2 + 6 * length)?;
        let cells = measure(edges, (0..length).map(|at| 3 + 6 * at))?;
        let (last, closing) = (edges[edges.len() - 1], cells[length - 1].module);
        let spans = |from: usize, to: usize, modules: f32, cell: &Cell| {
            ((edges[to] - edges[from]) / cell.module - modules).abs() < GUARD_TOLERANCE
        };
        let framed = (cells[0].module / module - 1.0).abs() < 0.2
            && spans(0, 2, 2.0, &cells[0])
            && spans(1, 3, 3.0, &cells[0])
            && (1..length).all(|at| spans(1 + 6 * at, 3 + 6 * at, 2.0, &cells[at]))
            && self.is_quiet(last, closing, QUIET);
        let characters = cells.iter().map(|cell| cell.character(spread));
        self.whole_addon(characters.collect::<Option<_>>().filter(|_| framed)?, last, closing)
    }

    /// The add-on that ends at `last`, if its sets are right.
    pub(super) fn whole_addon(
        &self,
        (digits, sets): (Vec<u8>, Vec<Set>),
        last: f32,
        module: f32,
    ) -> Option<Addon> {
        // Five digits that the picture's edge cuts short must not pass for two.
        let whole = digits.len() == 5 || last + QUIET.end * module < self.end;
        Addon::from_digits(&digits).filter(|_| whole && encoding::addon_sets(&digits).eq(sets))
    }

    /// Whether `edge` has a bar on one side and light `zone` on the other. `module` is negative
    /// for a zone on the left.
    pub(super) fn is_quiet(&self, edge: f32, module: f32, zone: Range<f32>) -> bool {
        let shades = |from: f32, to: f32| {
            let [a, b] = [from, to].map(|modules| (edge + modules * module + 0.5) as usize);
            let last = self.levels.len() - 1;
            self.levels[a.min(b).min(last)..=a.max(b).min(last)].iter().copied()
        };
        let darkest = |from, to| shades(from, to).fold(f32::MAX, f32::min);
        let (quiet, bar) = (darkest(zone.start, zone.end), darkest(-1.2, 0.0));
        if quiet <= bar {
            return false;
        }
        let (ink, paper) = (darkest(-10.0, 0.0), shades(-10.0, zone.end).fold(f32::MIN, f32::max));
        quiet > ink + 0.6 * (paper - ink) && quiet - bar > 0.15 * (paper - ink)
    }
}

/// Whether the edges begin as an add-on does: its guard, a digit and the gap before the next.
fn opens_addon(edges: &[f32], module: f32) -> bool {
    let spans = |(from, to, modules): (usize, usize, f32)| {
        let slack = GUARD_TOLERANCE.max(0.1 * modules);
        ((edges[to] - edges[from]) / module - modules).abs() < slack
    };
    edges.len() > 9 && [(0, 2, 2.0), (1, 3, 3.0), (3, 7, 7.0), (7, 9, 2.0)].into_iter().all(spans)
}

/// Whether the edges are all one module apart, give or take the spread of ink.
fn is_guard(edges: &[f32], module: f32) -> bool {
    edges.windows(3).all(|it| ((it[2] - it[0]) / module - 2.0).abs() < GUARD_TOLERANCE)
}

fn measure(edges: &[f32], starts: impl Iterator<Item = usize>) -> Option<Vec<Cell>> {
    let mut cells: Vec<Cell> = Vec::new();
    for start in starts {
        let cell = Cell::measure(&edges[start..start + 5], start.is_multiple_of(2))?;
        let jump = |before: &Cell| (cell.module / before.module - 1.0).abs() * DIGIT_MODULES as f32;
        if cells.last().is_some_and(|before| jump(before) > PITCH_TOLERANCE) {
            return None;
        }
        cells.push(cell);
    }
    Some(cells)
}

/// How much wider than it should be a bar is, in modules, judged by the bars that are beyond doubt.
fn ink_spread(cells: &[Cell], guards: &[f32]) -> f32 {
    let certain = cells.iter().filter(|cell| cell.candidates().count() == 1);
    let excess = certain.flat_map(|cell| cell.candidates().map(|(_, _, ink)| cell.ink - ink));
    let start = (guards.iter().sum::<f32>(), guards.len());
    let (sum, bars) = excess.fold(start, |(sum, bars), excess| (sum + excess, bars + 2));
    sum / bars as f32
}

/// The two bars and two spaces of one digit.
struct Cell {
    /// In samples.
    module: f32,
    starts_dark: bool,
    /// The modules in the first two elements, and in the middle two.
    pairs: [u8; 2],
    /// The modules in the two bars.
    ink: f32,
    misfit: f32,
}

impl Cell {
    fn measure(edges: &[f32], starts_dark: bool) -> Option<Self> {
        let module = (edges[4] - edges[0]) / DIGIT_MODULES as f32;
        let span = |from: usize, to: usize| (edges[to] - edges[from]) / module;
        let pairs = [span(0, 2), span(1, 3)];
        let misfit = (pairs[0] - pairs[0].round()).abs().max((pairs[1] - pairs[1].round()).abs());
        let ink = if starts_dark { span(0, 1) + span(2, 3) } else { span(1, 2) + span(3, 4) };
        let pairs = pairs.map(|pair| pair.round() as u8);
        (misfit < PAIR_TOLERANCE).then_some(Self { module, starts_dark, pairs, ink, misfit })
    }

    /// The digits with these pairs, and their ink. Only 1 and 7, and 2 and 8, share pairs.
    fn candidates(&self) -> impl Iterator<Item = (u8, Set, f32)> {
        let sets: &[Set] = if self.starts_dark { &[Set::C] } else { &[Set::A, Set::B] };
        let all = sets.iter().flat_map(|&set| (0..10).map(move |digit| (digit, set)));
        all.filter_map(|(digit, set)| {
            let [a, b, c, d] = encoding::widths(digit, set);
            let ink = if self.starts_dark { a + c } else { b + d };
            ([a + b, b + c] == self.pairs).then_some((digit, set, f32::from(ink)))
        })
    }

    fn character(&self, spread: f32) -> Option<(u8, Set)> {
        let fits = |ink: f32| (self.ink - 2.0 * spread - ink).abs() < INK_TOLERANCE;
        self.candidates().find(|&(_, _, ink)| fits(ink)).map(|(digit, set, _)| (digit, set))
    }
}
