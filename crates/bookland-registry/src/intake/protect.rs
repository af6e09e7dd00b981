//! Writing what the sweep found: sightings, listed and held numbers, prefixes and doubts.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::time::{Duration, Instant};

use bookland_id::{Block, Number, Scheme};

use super::finds::{Finds, Found, Sureness};
use super::{Furthest, Moves};
use crate::actor::Need;
use crate::blocks::{self, part};
use crate::db::Tx;
use crate::history::{Action, Change};
use crate::message::message;
use crate::withheld::mentions::{self, Mention};
use crate::withheld::outside::{self, Outside};
use crate::withheld::{Source, doubts};
use crate::{Actor, BlockKind, Holding, RegistrantId, RegistryKind, Result, ledger};

/// How many numbers are in memory at once.
const AT_A_TIME: usize = 5000;
/// How many prefixes without a block are named in warnings.
const MOST_NAMED: usize = 20;

/// One file's finds, or one move's, on their way into the registry.
pub(crate) struct Intake<'a> {
    finds: &'a Finds,
    actor: &'a Actor,
    /// Whose file it is. `None` is the agency's own, which speaks for everyone.
    registrant: Option<RegistrantId>,
    kind: RegistryKind,
    /// The bodies below this one are done.
    done: u64,
    /// The agency's prefixes that have no block, and that the file names or may mean.
    unentered: BTreeMap<Block, (Sureness, Number, Source)>,
    pub moves: Moves,
}

impl<'a> Intake<'a> {
    pub(crate) fn new(
        finds: &'a Finds,
        actor: &'a Actor,
        registrant: Option<RegistrantId>,
        kind: RegistryKind,
    ) -> Self {
        let (unentered, moves) = Default::default();
        Self { finds, actor, registrant, kind, done: 0, unentered, moves }
    }

    /// The same work from its start, for a rehearsal.
    pub(crate) fn again(&self) -> Self {
        Self::new(self.finds, self.actor, self.registrant, self.kind)
    }

    /// What one registrant says never moves another's block. Only staff speak for the shared ones.
    fn speaks_for(&self, holding: &Holding) -> bool {
        self.registrant.is_none()
            || holding.registrant == self.registrant
            || holding.kind == BlockKind::Shared && self.actor.may(Need::Decide)
    }

    /// A number in no block counts once its block is entered. In an agency's registry it keeps its
    /// prefix from being granted, which only staff may bring about.
    fn speaks_beyond_blocks(&self) -> bool {
        self.kind == RegistryKind::Publisher || self.actor.may(Need::Decide)
    }

    pub(crate) fn protect_all(&mut self, tx: &Tx) -> Result<()> {
        self.protect(tx, Duration::MAX).map(drop)
    }

    /// Goes on for about `time`, and gives whether all is done. A block is done whole, so nobody
    /// is given, or releases, a number of it that the file names.
    pub(crate) fn protect(&mut self, tx: &Tx, time: Duration) -> Result<bool> {
        let start = Instant::now();
        while let Some(first) = self.finds.first_from(self.done)? {
            self.done = 1 + match blocks::containing(tx, first)? {
                Some(holding) if self.speaks_for(&holding) => self.in_block(tx, &holding)?,
                Some(anothers) => self.in_anothers(&anothers)?,
                None => self.between_blocks(tx, first)?,
            };
            if start.elapsed() > time {
                return Ok(false);
            }
        }
        if self.kind == RegistryKind::Agency && self.speaks_beyond_blocks() {
            self.keep_prefixes(tx)?;
        }
        self.settle_doubts(tx)?;
        self.warn_of_unentered();
        Ok(true)
    }

    /// Gives how many named numbers were free by a release.
    fn store(&self, tx: &Tx, found: &[Found]) -> Result<u64> {
        let such = |wanted| found.iter().filter(move |it| it.sureness == wanted);
        let named = found.iter().filter(|it| it.sureness < Sureness::Listed).map(|it| it.number);
        let taken = ledger::sight_all(tx, &named.collect::<Vec<_>>())?;
        let unread: Vec<_> = such(Sureness::NamedUnread).map(|it| it.number).collect();
        ledger::sight_reserved(tx, &unread)?;
        for (sureness, kind) in
            [(Sureness::Listed, Mention::Listed), (Sureness::Unsure, Mention::Held)]
        {
            let mentioned = such(sureness).map(|it| (it.number, self.finds.source(it)));
            mentions::add(tx, kind, &mentioned.collect::<Vec<_>>())?;
        }
        Ok(taken)
    }

    /// Gives the last body that is done.
    fn in_block(&mut self, tx: &Tx, before: &Holding) -> Result<u64> {
        let (mut rest, mut named_free, mut furthest) = (Some(before.block), 0, None);
        while let Some(span) = rest {
            let found = self.finds.within(span, AT_A_TIME)?;
            let above = || found.iter().filter(|it| Some(it.number) > before.highest());
            named_free += self.store(tx, &found)?;
            named_free += above().filter(|it| it.sureness < Sureness::Listed).count() as u64;
            let highest = above().rfind(|it| it.sureness < Sureness::Unsure);
            furthest = highest.map(|it| (it.number, self.finds.source(it))).or(furthest);
            let last = found.last().filter(|_| found.len() >= AT_A_TIME);
            rest = last.and_then(|last| part(span, last.number.body() + 1, u64::MAX));
        }
        let after = blocks::by_id(tx, before.id)?;
        let moved = self.moves.of(before);
        moved.pass_over(before.left.saturating_sub(after.left + named_free));
        let furthest = furthest.map(|(id, source)| Furthest::new(tx, id, source));
        let reason = furthest.as_ref().map(|it| format!("{} names {}", it.source, it.display));
        moved.furthest = furthest.or(moved.furthest.take());
        moved.after = after.clone();
        let action = if reason.is_some() { "block-advanced" } else { "numbers-withheld" };
        let reason = reason.unwrap_or_else(|| self.finds.files());
        self.record(tx, action, before, &after, &reason)?;
        Ok(before.last.body())
    }

    /// Staff are told of a number that another's block may still give. Gives the last body done.
    fn in_anothers(&mut self, holding: &Holding) -> Result<u64> {
        let after_highest = holding.highest().map_or(0, |it| it.body() + 1);
        let is_told = self.actor.may(Need::Decide) && self.moves.warnings.len() < MOST_NAMED;
        if let Some(rest) = part(holding.block, after_highest, u64::MAX).filter(|_| is_told) {
            let found = self.finds.within(rest, AT_A_TIME)?;
            let named = found.iter().rfind(|it| it.sureness < Sureness::Listed);
            self.moves.warnings.extend(named.map(|it| {
                message!(
                    "anothers-number",
                    "{source} names {number}, which another holder's block could still give; that \
                     block is not moved, so if the number is in print, raise its used-through",
                    source = self.finds.source(it),
                    number = it.number.hyphenated()
                )
            }));
        }
        Ok(holding.last.body())
    }

    fn record(
        &self,
        tx: &Tx,
        action: &'static str,
        before: &Holding,
        after: &Holding,
        reason: &str,
    ) -> Result<()> {
        if before == after {
            return Ok(());
        }
        let change = Change::new(Action::new(action), after.id).of(after.registrant);
        let reason = bookland_record::tidy(reason);
        change.because(Some(&reason)).before(before).after(after).record(tx, self.actor)
    }

    /// Does some of the numbers from `first` up to the next block, and gives the last body done.
    fn between_blocks(&mut self, tx: &Tx, first: Number) -> Result<u64> {
        let scheme_end = match first.scheme() {
            Scheme::Issn => 9_999_999,
            Scheme::Ismn => 979_099_999_999,
            Scheme::Isbn => first.body() / 1_000_000_000 * 1_000_000_000 + 999_999_999,
        };
        let end = ledger::end_of_block_or_gap(tx, first)?.unwrap_or(u64::MAX).min(scheme_end);
        if !self.speaks_beyond_blocks() {
            return Ok(end);
        }
        let span = blocks::stored_block(first.scheme(), first.body(), end)?;
        let found = self.finds.within(span, AT_A_TIME)?;
        self.store(tx, &found)?;
        let ranges = blocks::agency_ranges(tx)?;
        let in_ranges = |it: &&Found| ranges.iter().any(|range| range.contains(it.number));
        for it in found.iter().filter(in_ranges) {
            let Some(prefix) = tx.ranges().registrant(it.number) else { continue };
            if self.unentered.get(&prefix.block()).is_none_or(|(known, ..)| *known > it.sureness) {
                self.unentered
                    .insert(prefix.block(), (it.sureness, it.number, self.finds.source(it)));
            }
        }
        Ok(found.last().map_or(end, |last| last.number.body()))
    }

    /// Keeps from being granted the prefixes that have no block. A whole range is only described.
    fn keep_prefixes(&mut self, tx: &Tx) -> Result<()> {
        let ranges = blocks::agency_ranges(tx)?;
        for (run, source) in self.finds.prefixes()? {
            let is_a_range = ranges.iter().any(|range| run.covers(*range))
                && tx.ranges().registrant(run.first()).is_none_or(|it| it.block() != run);
            let held: u64 = blocks::all_overlapping(tx, run, None)?.iter().map(|it| it.size).sum();
            if held < run.size() && !is_a_range {
                outside::note(tx, Outside::Prefix, run)?;
                if ranges.iter().any(|range| range.overlaps(run)) {
                    self.unentered.insert(run, (Sureness::Named, run.first(), source));
                }
            }
        }
        Ok(())
    }

    fn warn_of_unentered(&mut self) {
        let mut all: Vec<_> = std::mem::take(&mut self.unentered).into_iter().collect();
        all.sort_by_key(|(_, (sureness, ..))| *sureness == Sureness::Unsure);
        let more = all.len().saturating_sub(MOST_NAMED);
        for (prefix, (sureness, number, source)) in all.into_iter().take(MOST_NAMED) {
            self.moves.warnings.push(match sureness {
                Sureness::Unsure => message!(
                    "prefix-may-be-meant",
                    "{prefix} is not granted while {number} is held, which {source} may mean; \
                     if it does not, release that number",
                    prefix = prefix.hyphenated(),
                    number = number.hyphenated(),
                    source = source
                ),
                _ => message!(
                    "prefix-unentered",
                    "{prefix} has no block here, but {source} names it, so it will not be granted; \
                     enter it for its holder",
                    prefix = prefix.hyphenated(),
                    source = source
                ),
            });
        }
        if more > 0 {
            let rest = message!(
                "prefixes-unentered",
                "the same holds for {count} more prefixes",
                count = more
            );
            self.moves.warnings.push(rest);
        }
    }

    /// Notes the file's doubts, and ends those whose rows it has mended.
    fn settle_doubts(&mut self, tx: &Tx) -> Result<()> {
        let raised = self.finds.doubts()?;
        let still_damaged: HashSet<_> = raised.iter().map(|doubt| doubt.row_key).collect();
        let mut mended = Vec::new();
        for (id, doubt) in doubts::open(tx, self.registrant)? {
            if !still_damaged.contains(&doubt.row_key)
                && self.finds.count_alike(doubt.row_key, doubt.run)? > doubt.alike
            {
                mended.push((id, doubt.run));
            }
        }
        let runs = raised.iter().map(|doubt| doubt.run).chain(mended.iter().map(|(_, run)| *run));
        let mut touched = BTreeMap::new();
        for run in runs.collect::<BTreeSet<_>>() {
            let theirs = blocks::all_overlapping(tx, run, self.registrant)?;
            touched.extend(theirs.into_iter().map(|holding| (holding.id, holding)));
        }
        raised.iter().try_for_each(|doubt| doubts::add(tx, self.registrant, doubt))?;
        mended.iter().try_for_each(|(id, _)| doubts::mark_mended(tx, *id))?;
        for before in touched.into_values() {
            let after = blocks::by_id(tx, before.id)?;
            let doubt =
                (after.in_doubt > 0).then(|| doubts::first_source(tx, after.id)).transpose()?;
            match doubt.as_ref().filter(|_| after.in_doubt >= before.in_doubt) {
                Some(source) => {
                    self.record(tx, "block-doubted", &before, &after, &source.to_string())
                }
                None => self.record(tx, "doubt-mended", &before, &after, &self.finds.files()),
            }?;
            if doubt.is_some() || before != after {
                let moved = self.moves.of(&before);
                // A rehearsal may have undone the rest of this block's move by now.
                moved.after.set_doubts(after.in_doubt, after.stopped);
                moved.doubt = doubt;
            }
        }
        Ok(())
    }
}
