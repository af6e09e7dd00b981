//! Finds the symbols on a blurred line by their quiet zones alone, for `fit` to read.

use std::ops::Range;

use super::Reading;
use super::decode::{self, ADDON_GAP, Found, Stripes};
use super::fit::{Fit, Stretch};
use crate::addon::Addon;
use crate::encoding::{self, DIGIT_MODULES, MAIN_MODULES};

/// In samples. Wider modules are read once the picture has been halved.
const MODULE: Range<f32> = 2.0..9.0;
/// Blur merges bars, and noise splits them.
const BARS: Range<usize> = 16..45;
/// In modules; longer than any space within a symbol.
const QUIET: Range<f32> = 1.5..4.6;
/// How far an add-on's module may differ from the main symbol's, under perspective.
const ADDON_MODULE: Range<f32> = 0.8..1.25;

pub(super) fn symbols(stripes: &Stripes) -> Vec<Found> {
    let edges = stripes.edges;
    let mut found = Vec::new();
    for start in (0..edges.len()).step_by(2) {
        let ends = BARS.map(|bars| start + 2 * bars - 1).take_while(|&end| end < edges.len());
        found.extend(ends.filter_map(|end| symbol(stripes, start, end)).next());
    }
    found
}

fn symbol(stripes: &Stripes, start: usize, end: usize) -> Option<Found> {
    let ends = [stripes.edges[start], stripes.edges[end]];
    let module = (ends[1] - ends[0]) / MAIN_MODULES as f32;
    if !MODULE.contains(&module) || !stands_alone(stripes, ends, module) {
        return None;
    }
    let cell = |at: u32| {
        if at < 6 { (3 + at * DIGIT_MODULES, false) } else { (8 + at * DIGIT_MODULES, true) }
    };
    let cells: Vec<_> = (0..12).map(cell).collect();
    let stretch = Stretch { levels: stripes.levels, ends, modules: MAIN_MODULES, cells: &cells };
    let fit = stretch.fit(None)?;
    let digits = decode::number(fit.read()?)?;
    let (addon, addon_unread) = addon_after(stripes, end, &fit);
    let reading = Reading { digits, addon, addon_unread };
    Some(Found { reading, ends, misfit: None })
}

/// The add-on, or else whether bars of an add-on's width stand where one would.
fn addon_after(stripes: &Stripes, main_end: usize, main: &Fit) -> (Option<Addon>, bool) {
    let (edges, main_module) = (stripes.edges, main.closing_module());
    let gap = |start: &usize| (edges[*start] - edges[main_end]) / main_module;
    let starts = (main_end + 1..edges.len()).step_by(2).take_while(|at| gap(at) < ADDON_GAP.end);
    let mut bars_seen = false;
    for start in starts.filter(|at| ADDON_GAP.contains(&gap(at))) {
        for length in [5, 2] {
            let modules = encoding::addon_modules(length);
            let cells: Vec<_> =
                (0..length).map(|at| (encoding::addon_digit_start(at), false)).collect();
            for end in (start + 2 * length - 1..edges.len().min(start + 8 * length + 2))
                .filter(|end| end % 2 == 1)
            {
                let ends = [edges[start], edges[end]];
                let module = (ends[1] - ends[0]) / modules as f32;
                if !ADDON_MODULE.contains(&(module / main_module))
                    || !stands_alone(stripes, ends, module)
                {
                    continue;
                }
                let stretch = Stretch { levels: stripes.levels, ends, modules, cells: &cells };
                let Some(fit) = stretch.fit(Some(main)).filter(Fit::looks_like_addon) else {
                    continue;
                };
                bars_seen = true;
                if let Some(addon) =
                    fit.read().and_then(|read| stripes.whole_addon(read, ends[1], module))
                {
                    return (Some(addon), false);
                }
            }
        }
    }
    (None, bars_seen)
}

fn stands_alone(stripes: &Stripes, [first, last]: [f32; 2], module: f32) -> bool {
    stripes.is_quiet(first, -module, QUIET) && stripes.is_quiet(last, module, QUIET)
}
