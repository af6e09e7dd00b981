//! Keeps the readings that many lines agree on and few contradict.
//!
//! One line in ten that misreads two digits still passes the check digit, so no line is believed alone.

use std::collections::{BTreeMap, BTreeSet};

use super::Reading;
use super::beside::Flank;
use crate::addon::Addon;

const LEAST_LINES: usize = 3;
const LEAST_ADDON_LINES: usize = 3;
/// How many times more lines a reading needs than any other that passes its check.
const MAJORITY: usize = 4;
/// A wrong check digit is blamed on the bars only when they are this sharp, on this many lines.
const SHARP_MISFIT: f32 = 0.15;
const LEAST_FAULTY_LINES: usize = 8;
/// How many of a symbol's lines are followed to see what stands beside it.
const FLANKS: usize = 5;

// Distances between the centres of sightings, in modules.
const SAME_SYMBOL: f32 = 48.0;
const SAME_LINES: f32 = 12.0;

/// What one attempt read on one line.
pub(super) struct Sighting<'a> {
    pub(super) reading: Reading,
    pub(super) line: u32,
    /// In pixels of the original picture.
    pub(super) centre: [f32; 2],
    pub(super) module: f32,
    pub(super) misfit: Option<f32>,
    pub(super) flank: Flank<'a>,
}

/// The sightings of one number in one place.
struct Candidate<'a> {
    digits: [u8; 13],
    sightings: Vec<&'a Sighting<'a>>,
    centre: [f32; 2],
    module: f32,
}

pub(super) fn agreed(sightings: &[Sighting]) -> Vec<Reading> {
    let candidates = gather(sightings);
    let mut believed: Vec<_> = candidates.iter().filter(|it| it.is_believed(&candidates)).collect();
    believed.sort_by(|a, b| a.centre[1].total_cmp(&b.centre[1]));
    let all: Vec<_> = believed.iter().map(|candidate| candidate.reading()).collect();
    let mut readings = Vec::new();
    for reading in &all {
        // A part of a symbol may miss the add-on that the rest of it shows.
        let knows_more = |other: &Reading| {
            other.digits == reading.digits
                && reading.addon.is_none()
                && (other.addon.is_some() || other.addon_unread && !reading.addon_unread)
        };
        if !readings.contains(reading) && !all.iter().any(knows_more) {
            readings.push(*reading);
        }
    }
    readings
}

fn gather<'a>(sightings: &'a [Sighting]) -> Vec<Candidate<'a>> {
    let mut candidates: Vec<Candidate> = Vec::new();
    for sighting in sightings {
        let Sighting { reading: Reading { digits, .. }, centre, module, .. } = *sighting;
        let same = |it: &&mut Candidate| it.digits == digits && it.is_within(SAME_SYMBOL, centre);
        match candidates.iter_mut().find(same) {
            Some(known) => {
                known.sightings.push(sighting);
                let share = 1.0 / known.sightings.len() as f32;
                known.centre =
                    [0, 1].map(|i| known.centre[i] + (centre[i] - known.centre[i]) * share);
            }
            None => {
                candidates.push(Candidate { digits, sightings: vec![sighting], centre, module })
            }
        }
    }
    candidates
}

fn distance(a: [f32; 2], b: [f32; 2]) -> f32 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn count_lines<'a>(sightings: impl Iterator<Item = &'a &'a Sighting<'a>>) -> usize {
    sightings.map(|sighting| sighting.line).collect::<BTreeSet<_>>().len()
}

impl Candidate<'_> {
    fn is_within(&self, modules: f32, place: [f32; 2]) -> bool {
        distance(self.centre, place) < modules * self.module
    }

    fn lines(&self, counts: impl Fn(&Sighting) -> bool) -> usize {
        count_lines(self.sightings.iter().filter(|sighting| counts(sighting)))
    }

    fn is_believed(&self, all: &[Self]) -> bool {
        let passes = |candidate: &Self| super::gtin(&candidate.digits).is_some();
        let nearby = |other: &&Self| self.is_within(2.0 * SAME_SYMBOL, other.centre);
        let mut rivals = all.iter().filter(|other| other.digits != self.digits).filter(nearby);
        let lines = self.lines(|_| true);
        if passes(self) {
            let majority = |rival| if passes(rival) { MAJORITY } else { 1 };
            lines >= LEAST_LINES
                && rivals.all(|rival| lines >= majority(rival) * self.against(rival))
        } else {
            let measured = self.lines(|it| it.misfit.is_some());
            let sharp = self.lines(|it| it.misfit.is_some_and(|misfit| misfit < SHARP_MISFIT));
            let allowed = |rival| if passes(rival) { 0 } else { sharp / MAJORITY };
            sharp >= LEAST_FAULTY_LINES.max(measured / 2)
                && rivals.all(|rival| self.against(rival) <= allowed(rival))
        }
    }

    /// How many of a rival's lines speak of the same bars. Another symbol may stand close by, so
    /// they must lie among this one's, or give nearly the same digits at nearly the same place.
    fn against(&self, rival: &Self) -> usize {
        let differences = self.digits.iter().zip(rival.digits).filter(|(a, b)| **a != *b).count();
        if differences <= 4 && self.is_within(SAME_SYMBOL, rival.centre) {
            return rival.lines(|_| true);
        }
        let near =
            |a: &Sighting, b: &Sighting| distance(a.centre, b.centre) < SAME_LINES * self.module;
        rival.lines(|theirs| self.sightings.iter().any(|ours| near(ours, theirs)))
    }

    fn reading(&self) -> Reading {
        let mut votes: BTreeMap<Addon, BTreeSet<u32>> = BTreeMap::new();
        for sighting in &self.sightings {
            if let Some(addon) = sighting.reading.addon {
                votes.entry(addon).or_default().insert(sighting.line);
            }
        }
        let total: usize = votes.values().map(BTreeSet::len).sum();
        // An add-on's check is weak, so the lines that saw it and could not read it count too.
        let doubtful = self.lines(|it| it.reading.addon_unread);
        let least = LEAST_ADDON_LINES.max(doubtful / MAJORITY);
        let wins = |lines: usize| lines >= least.max(MAJORITY * (total - lines));
        let addon = votes.iter().find(|(_, lines)| wins(lines.len())).map(|(addon, _)| *addon);
        let is_part = |addon: &Addon| {
            addon.digits().len() == 2 && self.flanks().any(Flank::has_bars_past_two_digits)
        };
        let addon = addon.filter(|addon| !is_part(addon));
        let addon_unread = addon.is_none()
            && (total > 0
                || MAJORITY * doubtful > self.lines(|_| true)
                || self.flanks().any(Flank::has_bars));
        Reading { digits: self.digits, addon, addon_unread }
    }

    /// A few, from all over the symbol.
    fn flanks(&self) -> impl Iterator<Item = &Flank<'_>> {
        self.sightings.iter().step_by(self.sightings.len().div_ceil(FLANKS)).map(|it| &it.flank)
    }
}
