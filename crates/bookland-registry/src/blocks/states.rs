//! What is known of each number of a block.

use bookland_id::word_enum;
use bookland_id::{Block, Number, Ranges};
use serde::Serialize;
use utoipa::ToSchema;

use super::manage::visible;
use super::{Holding, part};
use crate::db::Tx;
use crate::withheld::mentions::{self, Mention};
use crate::withheld::{Source, doubts, released};
use crate::{Actor, Message, Page, Paging, Registry, Result};

word_enum! {
    /// From the most to the least certainly used.
    #[non_exhaustive]
    pub enum NumberState {
        /// It has a record, or was reserved or made void.
        Recorded = "recorded",
        /// A file plainly names it, or a person said that the block is used this far.
        Used = "used",
        /// It may be what a damaged or unlabelled value means.
        Held = "held",
        /// A file lists it with nothing beside it.
        Listed = "listed",
        /// Nothing is known of it, but it lies below the highest that is used or listed.
        Gap = "gap",
        Free = "free",
    }
}

/// Consecutive numbers in one state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Run {
    pub first: Number,
    pub last: Number,
    pub size: u64,
    pub state: NumberState,
    #[serde(skip)]
    pub numbers: Block,
}

impl Run {
    /// The run as people write it: `FIRST..LAST`, or its one number.
    pub fn span(&self, ranges: Ranges<'_>) -> String {
        let [first, last] = [self.first, self.last].map(|end| end.hyphenated_with(ranges));
        if self.size == 1 { first.into() } else { format!("{first}..{last}") }
    }

    pub(crate) fn new(numbers: Block, state: NumberState) -> Self {
        Self { first: numbers.first(), last: numbers.last(), size: numbers.size(), state, numbers }
    }
}

word_enum! {
    #[non_exhaustive]
    pub enum WithheldState {
        /// A damaged value may mean any of many numbers.
        InDoubt = "in_doubt",
        Held = "held",
        Listed = "listed",
    }
}

/// A listed or held number, or a value that puts its block in doubt, and the row behind it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Withheld {
    pub state: WithheldState,
    /// `None` for a doubt.
    pub id: Option<Number>,
    /// The number, or for a doubt the numbers that it may mean.
    pub display: String,
    #[serde(flatten)]
    pub source: Source,
}

/// The runs that `span`, a part of the block, consists of.
pub(crate) fn runs(tx: &Tx, holding: &Holding, span: Block) -> Result<Vec<Run>> {
    let mut runs =
        Runs { holding, span, released: released::overlapping(tx, span)?, all: Vec::new() };
    runs.released.reverse();
    let within = "WHERE scheme = $1 AND body BETWEEN $2 AND $3";
    let sql = format!(
        "SELECT body, 0 FROM numbers {within} UNION ALL SELECT body, 1 FROM sightings {within}
         UNION ALL SELECT body, 2 FROM mentions {within} AND kind = 'held' AND released = 0
         UNION ALL SELECT body, 3 FROM mentions {within} AND kind = 'listed' AND released = 0
         ORDER BY 1, 2"
    );
    let mut next = span.first().body();
    tx.each_row(&sql, &[&span.scheme(), &span.first().body(), &span.last().body()], |mut row| {
        let (body, rank): (u64, usize) = (row.take()?, row.take()?);
        if body >= next {
            let is_vouched_used = Some(body) <= holding.used_through.map(Number::body);
            runs.fill(next, body);
            runs.push(
                body,
                body + 1,
                NumberState::ALL[if is_vouched_used { rank.min(1) } else { rank }],
            );
            next = body + 1;
        }
        Ok(())
    })?;
    runs.fill(next, span.last().body() + 1);
    Ok(runs.all)
}

struct Runs<'a> {
    holding: &'a Holding,
    span: Block,
    /// Those still ahead, the nearest last.
    released: Vec<Block>,
    all: Vec<Run>,
}

impl Runs<'_> {
    /// Adds the bodies from `start` up to `end`, which is left out.
    fn push(&mut self, start: u64, end: u64, state: NumberState) {
        let Some(mut numbers) = end.checked_sub(1).and_then(|last| part(self.span, start, last))
        else {
            return;
        };
        if let Some(before) = self.all.pop_if(|before| before.state == state) {
            numbers = Block::new(before.first, numbers.last()).unwrap_or(numbers);
        }
        self.all.push(Run::new(numbers, state));
    }

    /// Adds numbers of which no row speaks.
    fn fill(&mut self, mut start: u64, end: u64) {
        let after = |number: Option<Number>| number.map_or(0, |number| number.body() + 1);
        let (used, marked) = (after(self.holding.used_through), after(self.holding.highest()));
        while start < end {
            while self.released.pop_if(|run| run.last().body() < start).is_some() {}
            let released = self.released.last().map(|run| (run.first().body(), run.last().body()));
            let (state, until) = match released {
                _ if start < used => (NumberState::Used, used),
                _ if start >= marked => (NumberState::Free, end),
                Some((first, last)) if first <= start => (NumberState::Free, last + 1),
                Some((first, _)) => (NumberState::Gap, first),
                None => (NumberState::Gap, marked),
            };
            self.push(start, until.min(end), state);
            start = until;
        }
    }
}

/// A page's cursor is a doubt's id, or a body counted from one of these.
const FIRST_HELD: i64 = 1 << 50;
const FIRST_LISTED: i64 = 1 << 51;

fn withheld(tx: &Tx, holding: &Holding, paging: Paging) -> Result<Vec<(i64, Withheld)>> {
    let shown = |run: Block| run.hyphenated_with(tx.ranges()).to_string();
    let mut found = Vec::new();
    for (id, doubt) in doubts::on_block(tx, holding.id, paging.above(), paging.limit())? {
        let run = part(doubt.run, holding.first.body(), holding.last.body()).unwrap_or(doubt.run);
        let (state, display) = (WithheldState::InDoubt, shown(run));
        found.push((id.0, Withheld { state, id: None, display, source: doubt.source }));
    }
    for (kind, state, base) in [
        (Mention::Held, WithheldState::Held, FIRST_HELD),
        (Mention::Listed, WithheldState::Listed, FIRST_LISTED),
    ] {
        let passed = u64::try_from(paging.above().saturating_sub(base)).ok();
        let start = passed.max(holding.used_through.map(Number::body)).map_or(0, |body| body + 1);
        let Some(span) = part(holding.block, start, u64::MAX) else { continue };
        for (number, source) in mentions::standing(tx, kind, span, paging.limit() - found.len())? {
            let item = Withheld { state, id: Some(number), display: shown(number.into()), source };
            found.push((base + number.body().cast_signed(), item));
        }
    }
    Ok(found)
}

impl Registry {
    /// A block from end to end.
    pub fn block_runs(&self, actor: &Actor, block: Block) -> Result<Vec<Run>> {
        self.db.read(|tx| {
            let holding = visible(tx, actor, block)?;
            runs(tx, &holding, holding.block)
        })
    }

    /// What to say of a block, if it is in doubt.
    pub fn block_doubt(&self, actor: &Actor, block: Block) -> Result<Option<Message>> {
        self.db.read(|tx| super::stops::doubt_about(tx, &visible(tx, actor, block)?))
    }

    /// A block's doubts, then its held numbers, then its listed ones.
    pub fn withheld(&self, actor: &Actor, block: Block, paging: Paging) -> Result<Page<Withheld>> {
        let found = self.db.read(|tx| withheld(tx, &visible(tx, actor, block)?, paging))?;
        let Page { items, next } = paging.page(found, |(key, _)| *key);
        Ok(Page { items: items.into_iter().map(|(_, item)| item).collect(), next })
    }
}
