//! What a move has done and seen so far.

use std::collections::{BTreeMap, BTreeSet};

use bookland_id::Number;

use super::MovedIn;
use crate::RegistrantId;
use crate::agency::sheets::Place;
use crate::blocks::BlockId;

/// The things of one kind that were added, and the others that were filled in.
pub(super) struct Touched<T> {
    added: BTreeSet<T>,
    filled: BTreeSet<T>,
}

impl<T> Default for Touched<T> {
    fn default() -> Self {
        Self { added: BTreeSet::new(), filled: BTreeSet::new() }
    }
}

impl<T: Copy + Ord> Touched<T> {
    pub(super) fn added(&mut self, thing: T) {
        self.added.insert(thing);
    }

    pub(super) fn filled(&mut self, thing: T) {
        if !self.is_added(thing) {
            self.filled.insert(thing);
        }
    }

    pub(super) fn is_added(&self, thing: T) -> bool {
        self.added.contains(&thing)
    }

    fn counts(&self) -> (u64, u64) {
        (self.added.len() as u64, self.filled.len() as u64)
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub registrants: Touched<RegistrantId>,
    pub blocks: Touched<BlockId>,
    pub numbers: Touched<Number>,
    /// The first row that names each block.
    pub block_rows: BTreeMap<BlockId, Place>,
    /// The blocks whose used-through a row gives.
    pub blocks_marked: BTreeSet<BlockId>,
    /// The first row of a number in each block.
    pub number_rows: BTreeMap<BlockId, Place>,
    pub numbers_named: BTreeSet<Number>,
}

impl Tally {
    pub(super) fn count(&self, report: &mut MovedIn) {
        (report.registrants, report.filled_registrants) = self.registrants.counts();
        (report.blocks, report.filled_blocks) = self.blocks.counts();
        (report.numbers, report.filled_numbers) = self.numbers.counts();
    }
}
