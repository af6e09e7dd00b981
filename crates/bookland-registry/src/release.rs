//! A person vouches that listed numbers and gaps were never used.

use bookland_id::{Block, Number};
use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use crate::actor::Need;
use crate::blocks::manage::visible;
use crate::blocks::states::{self, NumberState, Run};
use crate::blocks::{BlockState, Holding, by_id, overlapping, part};
use crate::catalogue::draw;
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::message::message;
use crate::withheld::mentions::{self, Mention};
use crate::withheld::{doubts, released};
use crate::{Actor, Error, Message, Registry, Result, catalogue, text};

/// What to release, and why.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Release {
    /// A block, a part of one, or one number. A held number is released only when named alone.
    pub numbers: Block,
    /// A dry run needs none.
    pub reason: String,
    pub dry_run: bool,
    /// The `fingerprint` of a dry run. If the numbers have changed since, none is released.
    pub seen: Option<String>,
}

impl Release {
    pub fn new(numbers: Block, reason: &str) -> Self {
        Self { numbers, reason: reason.to_owned(), dry_run: false, seen: None }
    }
}

/// What was, or would be, released.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Released {
    /// False after a dry run, and when there was nothing to release.
    pub stored: bool,
    pub released: u64,
    /// In the states that they had.
    pub runs: Vec<Run>,
    pub fingerprint: String,
    /// The block before and after. A held number may lie in none.
    pub before: Option<Holding>,
    pub after: Option<Holding>,
    pub warnings: Vec<Message>,
}

impl Registry {
    /// Makes listed numbers and gaps free again. It never frees a number that has a record, that a
    /// file plainly named, or that lies in the part said to be used.
    pub fn release(&self, actor: &Actor, release: &Release) -> Result<Released> {
        let reason = match release.dry_run {
            true => String::new(),
            false => text::note("reason", &release.reason)?,
        };
        let work = |tx: &Tx| {
            let mut done = match held_outside(tx, actor, release.numbers)? {
                Some(number) => release_outside(tx, actor, number, &reason)?,
                None => release_in_block(tx, actor, release.numbers, &reason)?,
            };
            if release.seen.as_ref().is_some_and(|seen| *seen != done.fingerprint) {
                return Err(refusal!(
                    Stale,
                    "release-changed",
                    "these numbers have changed since you saw them, so none was released; look at them again"
                ));
            }
            done.stored = !release.dry_run && done.released > 0;
            Ok(done)
        };
        if release.dry_run { self.db.rehearse(work) } else { self.db.write(work) }
    }
}

impl Released {
    fn of(runs: Vec<Run>) -> Result<Self> {
        let hash = text::stable_hash(&serde_json::to_string(&runs).map_err(Error::storage)?);
        Ok(Self {
            stored: false,
            released: runs.iter().map(|run| run.size).sum(),
            runs,
            fingerprint: format!("{hash:016x}"),
            before: None,
            after: None,
            warnings: Vec::new(),
        })
    }
}

/// A held number in no block keeps its prefix from being granted, and only staff can vouch for it.
fn held_outside(tx: &Tx, actor: &Actor, named: Block) -> Result<Option<Number>> {
    let is_theirs =
        named.size() == 1 && actor.may(Need::Decide) && overlapping(tx, named)?.is_none();
    Ok(if is_theirs { mentions::held(tx, named)?.pop() } else { None })
}

fn release_outside(tx: &Tx, actor: &Actor, number: Number, reason: &str) -> Result<Released> {
    mentions::mark_released(tx, Mention::Held, number.into())?;
    let change = Change::new(Action::RELEASED, crate::Subject::row("registry", 0));
    let named = json!({ "prefix": number.hyphenated_with(tx.ranges()), "released": 1 });
    change.because(Some(reason)).after(&named).record(tx, actor)?;
    Released::of(vec![Run::new(number.into(), NumberState::Held)])
}

fn release_in_block(tx: &Tx, actor: &Actor, named: Block, reason: &str) -> Result<Released> {
    let before = visible(tx, actor, named)?;
    actor.require(if actor.is_staff() { Need::Decide } else { Need::Manage(before.registrant) })?;
    if before.state == BlockState::Unconfirmed {
        crate::blocks::stops::require_open(&before)?;
    }
    let span = part(before.block, named.first().body(), named.last().body()).unwrap_or(named);
    let is_alone = named.size() == 1;
    let mut runs = states::runs(tx, &before, span)?;
    let held = runs.iter().filter(|run| run.state == NumberState::Held).map(|run| run.size).sum();
    if let [only] = &mut runs[..]
        && is_alone
        && only.state < NumberState::Held
    {
        only.state = require_held_reserve(tx, only)?;
    }
    runs.retain(|run| match run.state {
        NumberState::Listed | NumberState::Gap => true,
        state => state == NumberState::Held && is_alone,
    });
    let warnings = warnings(tx, &before, span, if is_alone { 0 } else { held })?;
    for run in runs.iter().filter(|run| run.state != NumberState::Gap) {
        mentions::mark_released(tx, Mention::Listed, run.numbers)?;
        mentions::mark_released(tx, Mention::Held, run.numbers)?;
    }
    // A held number above the highest is free as it is, and a reserved one stays reserved.
    let is_reserved = is_alone && catalogue::find(tx, span.first())?.is_some();
    let freed = runs.iter().filter(|run| Some(run.last) <= before.highest() && !is_reserved);
    released::add(tx, joined(freed.map(|run| run.numbers)))?;
    let (done, after) = (Released::of(runs)?, by_id(tx, before.id)?);
    if done.released > 0 {
        let vouched = json!({
            "prefix": span.hyphenated_with(tx.ranges()),
            "first": span.first(),
            "last": span.last(),
            "released": done.released,
        });
        let change = Change::new(Action::RELEASED, before.id).of(before.registrant);
        change.because(Some(reason)).after(&vouched).record(tx, actor)?;
    }
    Ok(Released { before: Some(before), after: Some(after), warnings, ..done })
}

/// Of a number that is in use, only a hold on a reserved one can be lifted.
fn require_held_reserve(tx: &Tx, run: &Run) -> Result<NumberState> {
    let refusal = match catalogue::find(tx, run.first)? {
        Some(_) if !mentions::held(tx, run.numbers)?.is_empty() => return Ok(NumberState::Held),
        Some(entry) => draw::already_used(&entry),
        None => refusal!(
            Conflict,
            "not-releasable",
            "{number} is known to be used, so it cannot be released",
            number = run.first.hyphenated_with(tx.ranges())
        ),
    };
    Err(refusal.at("numbers"))
}

fn joined(runs: impl Iterator<Item = Block>) -> Vec<Block> {
    let mut runs: Vec<_> = runs.collect();
    runs.dedup_by(|run, before| {
        let touches = before.last().body() + 1 == run.first().body();
        let both = Block::new(before.first(), run.last()).filter(|_| touches);
        *before = both.unwrap_or(*before);
        both.is_some()
    });
    runs
}

fn warnings(tx: &Tx, holding: &Holding, span: Block, held: u64) -> Result<Vec<Message>> {
    let mut warnings = Vec::new();
    if holding.in_doubt > 0 {
        warnings.push(message!(
            "release-in-doubt",
            "a damaged value may mean one of these numbers: {source}",
            source = doubts::first_source(tx, holding.id)?
        ));
    }
    if let count @ 1.. = mentions::count_once_sighted(tx, span)? {
        warnings.push(message!(
            "release-once-sighted",
            "version 0.1.0 counted {count} of these as used, and did not keep why; if another file \
             that it imported gives any of them a title, import that file again first",
            count = count
        ));
    }
    if held > 0 {
        warnings.push(message!(
            "release-leaves-held",
            "held numbers stay held ({count}), since each may be what a damaged value means; \
             one is released by naming it alone",
            count = held
        ));
    }
    Ok(warnings)
}
