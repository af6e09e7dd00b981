//! Looks for bars where an add-on would stand, without trying to read them.
//!
//! A scratch or a smear leaves no pattern that one line could recognise. But the edges that remain
//! run unbroken beside the symbol's own, and those of lettering do not.

use super::decode::ADDON_GAP;
use super::picture::Picture;
use crate::encoding;

/// Samples to the module.
const DENSITY: usize = 2;
// In modules from the symbol's last bar.
const NEAREST: usize = 4;
const FARTHEST: usize = 70;
/// Five digits end before this, even after the widest gap.
const ADDON_END: f32 = 62.0;
// In modules along the bars.
const ROW_HEIGHT: usize = 2;
/// Rows on each side of the line, since an add-on is shorter than its symbol.
const ROWS_AROUND: i32 = 12;
/// The rows through which an edge must run. Lettering is seldom so tall and so narrow.
const UPRIGHT_ROWS: usize = 6;
/// An edge's share of the contrast between the symbol's ink and its paper.
const FAINTEST_EDGE: f32 = 0.07;
/// The share of an edge's mean strength that each of its rows must have.
const WEAKEST_ROW: f32 = 0.35;
/// How many times stronger an edge must be than the change from row to row around it.
const CLEAR_OF_NOISE: f32 = 1.7;
/// Samples on each side of an edge over which that change is measured.
const NOISE_REACH: usize = 3 * DENSITY;
/// More than a frame and the rim of a label have.
const LEAST_EDGES: usize = 5;
/// Modules of paper after an add-on of two digits before a further bar is a stranger to it.
const SLACK: f32 = 5.0;

/// Where a line leaves a symbol's last bar.
#[derive(Clone, Copy)]
pub(super) struct Flank<'a> {
    pub(super) picture: &'a Picture,
    pub(super) place: [f32; 2],
    /// One module further from the symbol, and one along its bars.
    pub(super) outwards: [f32; 2],
    pub(super) along: [f32; 2],
}

impl Flank<'_> {
    /// Whether bars stand at an add-on's distance.
    pub(super) fn has_bars(&self) -> bool {
        self.has_bars_from(0.0)
    }

    /// Whether the bars go on past two digits, as when glare hides the third of five.
    pub(super) fn has_bars_past_two_digits(&self) -> bool {
        self.has_bars_from(encoding::addon_modules(2) as f32 + SLACK)
    }

    /// `skipped` modules are counted from the first edge.
    fn has_bars_from(&self, skipped: f32) -> bool {
        let rows: Vec<_> = (-ROWS_AROUND..=ROWS_AROUND).filter_map(|row| self.rises(row)).collect();
        let faintest = FAINTEST_EDGE * self.contrast();
        rows.windows(UPRIGHT_ROWS.min(rows.len()).max(1)).any(|rows| {
            let edges = upright_edges(rows, faintest);
            let [first, .., last] = edges[..] else { return false };
            // Glare may hide an add-on's first bars, but another symbol's would run on further.
            if first >= ADDON_GAP.end && last >= ADDON_END {
                return false;
            }
            let zone = first + skipped..first + encoding::addon_modules(5) as f32;
            edges.iter().filter(|edge| zone.contains(edge)).count() >= LEAST_EDGES
        })
    }

    fn at(&self, outwards: f32, along: f32) -> [f32; 2] {
        [0, 1].map(|i| self.place[i] + outwards * self.outwards[i] + along * self.along[i])
    }

    fn shade(&self, outwards: f32, along: f32) -> f32 {
        let [x, y] = self.at(outwards, along);
        self.picture.shade(x, y)
    }

    /// Among the symbol's last two digits.
    fn contrast(&self) -> f32 {
        let shades = (0..17 * DENSITY).map(|at| self.shade(-(at as f32) / DENSITY as f32, 0.0));
        shades.clone().fold(f32::MIN, f32::max) - shades.fold(f32::MAX, f32::min)
    }

    /// How much lighter it gets over a module, at each sample of a row that lies in the picture.
    fn rises(&self, row: i32) -> Option<Vec<f32>> {
        let height = row as f32 * ROW_HEIGHT as f32;
        let level = |sample: usize| {
            let outwards = sample as f32 / DENSITY as f32;
            let heights = [-0.375, -0.125, 0.125, 0.375].map(|by| height + by * ROW_HEIGHT as f32);
            heights.iter().map(|&along| self.shade(outwards, along)).sum::<f32>() / 4.0
        };
        self.picture.contains(self.at(ADDON_GAP.end, height)).then(|| {
            let levels: Vec<_> = (NEAREST * DENSITY..FARTHEST * DENSITY).map(level).collect();
            levels.windows(DENSITY + 1).map(|near| near[DENSITY] - near[0]).collect()
        })
    }
}

/// In modules from the symbol: the edges that every row has, to dark and to light in turn.
fn upright_edges(rows: &[Vec<f32>], faintest: f32) -> Vec<f32> {
    let mut edges = Vec::new();
    for at in 1..rows[0].len() - 1 {
        let sign = if edges.len().is_multiple_of(2) { -1.0 } else { 1.0 };
        let mean = rows.iter().map(|row| sign * row[at]).sum::<f32>() / rows.len() as f32;
        // Perspective moves an edge a little from row to row.
        let has_it =
            |row: &Vec<f32>| row[at - 1..=at + 1].iter().any(|it| sign * it > WEAKEST_ROW * mean);
        if mean > faintest && rows.iter().all(has_it) && mean > CLEAR_OF_NOISE * noise(rows, at) {
            edges.push(NEAREST as f32 + 0.5 + at as f32 / DENSITY as f32);
        }
    }
    edges
}

/// How much neighbouring rows differ around a sample. Grain and lettering do, and bars do not.
fn noise(rows: &[Vec<f32>], at: usize) -> f32 {
    let near = at.saturating_sub(NOISE_REACH)..rows[0].len().min(at + NOISE_REACH + 1);
    let change = |pair: &[Vec<f32>]| {
        near.clone().map(|at| (pair[1][at] - pair[0][at]).powi(2)).sum::<f32>() / near.len() as f32
    };
    (rows.windows(2).map(change).sum::<f32>() / rows.len() as f32).sqrt()
}
