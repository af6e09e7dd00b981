//! Choosing the numbers to use. Nothing here writes.

use bookland_id::{Block, Number, Scheme};
use bookland_record::fold;

use super::{Entry, find};
use crate::actor::Need;
use crate::blocks::stops::{doubt_about, require_open};
use crate::blocks::{self, BlockKind, BlockState, Holding};
use crate::db::Tx;
use crate::error::refusal;
use crate::message::message;
use crate::profile::profile;
use crate::withheld::Source;
use crate::withheld::mentions::{self, Mention};
use crate::{Actor, Error, Message, RegistrantId, RegistryKind, Result, State, ledger};

/// The blocks that a request may draw on, in the order of drawing.
pub(crate) struct Supply {
    pub scheme: Scheme,
    holdings: Vec<Holding>,
}

impl Supply {
    pub(crate) fn of_block(
        tx: &Tx,
        actor: &Actor,
        registrant: RegistrantId,
        block: Block,
    ) -> Result<Self> {
        let holding = blocks::named(tx, block)?;
        if !may_draw(actor, registrant, &holding) {
            return Err(blocks::not_held(tx, block));
        }
        require_open(&holding)?;
        Ok(Self { scheme: holding.scheme, holdings: vec![holding] })
    }

    /// An imprint's own blocks come first, then those that serve every imprint.
    pub(crate) fn of_registrant(
        tx: &Tx,
        registrant: RegistrantId,
        scheme: Option<Scheme>,
        imprint: &str,
    ) -> Result<Self> {
        let mut holdings = blocks::held_by(tx, registrant)?;
        let held = |scheme: &Scheme| holdings.iter().any(|holding| holding.scheme == *scheme);
        let scheme = scheme.or_else(|| Scheme::ALL.iter().copied().find(held));
        let scheme = scheme.unwrap_or(Scheme::Isbn);
        holdings.retain(|holding| holding.scheme == scheme);
        if holdings.is_empty() {
            return Err(refusal!(
                Conflict,
                "no-blocks",
                "there is no {scheme} block to assign from; add the one that the agency gave, or apply for one",
                scheme = scheme.label()
            ));
        }
        let imprint = fold(imprint);
        holdings.retain(|held| held.imprint.as_ref().is_none_or(|own| fold(own) == imprint));
        if holdings.is_empty() {
            let refusal = refusal!(
                Conflict,
                "no-block-for-imprint",
                "every {scheme} block is kept for another imprint; give the imprint, or name a block",
                scheme = scheme.label()
            );
            return Err(refusal.at("imprint"));
        }
        if let Some(unconfirmed) = holdings.iter().find(|it| it.state == BlockState::Unconfirmed) {
            require_open(unconfirmed)?;
        }
        holdings.retain(|holding| holding.state == BlockState::Open);
        holdings.sort_by_key(|holding| holding.imprint.is_none());
        Ok(Self { scheme, holdings })
    }

    fn giving(&self) -> impl Iterator<Item = &Holding> {
        self.holdings.iter().filter(|holding| !holding.stopped)
    }

    /// The next `count` numbers, or none. `warnings` gets what a person should know of them.
    pub(crate) fn next(
        &self,
        tx: &Tx,
        count: usize,
        warnings: &mut Vec<Message>,
    ) -> Result<Vec<Number>> {
        let mut numbers = Vec::new();
        for holding in self.holdings.iter().filter(|holding| holding.left > 0) {
            if numbers.len() == count {
                break;
            }
            warnings.extend(doubt_about(tx, holding)?);
            if !holding.stopped {
                numbers.extend(holding.free(tx, count - numbers.len())?);
            }
        }
        if numbers.len() == count {
            warnings.extend(self.low_after(count));
            return Ok(numbers);
        }
        self.holdings.iter().try_for_each(|holding| require_no_stop(tx, holding))?;
        let blocks = self.holdings.iter().map(|holding| holding.prefix.as_str());
        let blocks = blocks.collect::<Vec<_>>().join(", ");
        Err(match (self.holdings.len(), numbers.len()) {
            (0, _) => refusal!(
                Conflict,
                "blocks-closed",
                "every {scheme} block is closed; open one, or add a further block",
                scheme = self.scheme.label()
            ),
            (_, 0) => refusal!(
                Conflict,
                "block-empty",
                "no numbers are left in {blocks}; release any listed numbers and gaps that were never used, or ask the agency for a further block",
                blocks = blocks
            ),
            (_, left) => refusal!(
                Conflict,
                "block-short",
                "{count} numbers are needed, and {blocks} has {left} left, so none was used; ask the agency for a further block",
                count = count,
                blocks = blocks,
                left = left
            ),
        })
    }

    /// A warning, if taking `count` numbers leaves few.
    fn low_after(&self, count: usize) -> Option<Message> {
        let left =
            self.giving().map(|holding| holding.left).sum::<u64>().saturating_sub(count as u64);
        let threshold = self.holdings.iter().map(Holding::low_threshold).max()?;
        (left <= threshold).then(|| {
            message!(
                "block-low",
                "{scheme}s are running low: {left} left; ask the agency for a further block",
                scheme = self.scheme.label(),
                left = left
            )
        })
    }
}

/// A warning for each supply that these blocks are part of, and that has few numbers left.
pub(crate) fn running_low<'a>(
    tx: &Tx,
    registrant: RegistrantId,
    drawn_on: impl Iterator<Item = &'a crate::BlockId>,
) -> Result<Vec<Message>> {
    let mut warnings = Vec::new();
    for &id in drawn_on {
        let Holding { scheme, imprint, .. } = blocks::by_id(tx, id)?;
        match Supply::of_registrant(tx, registrant, Some(scheme), &imprint.unwrap_or_default()) {
            Ok(supply) => warnings.extend(supply.low_after(0).filter(|it| !warnings.contains(it))),
            // It drew on a shared block, and has none of its own.
            Err(Error::Refused(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(warnings)
}

fn may_draw(actor: &Actor, registrant: RegistrantId, holding: &Holding) -> bool {
    match holding.kind {
        BlockKind::Shared => actor.may(Need::Decide),
        _ => holding.registrant == Some(registrant),
    }
}

fn require_no_stop(tx: &Tx, holding: &Holding) -> Result<()> {
    match doubt_about(tx, holding)?.filter(|_| holding.stopped) {
        Some(doubt) => Err(crate::Refusal::error(crate::Ground::Conflict, doubt)),
        None => Ok(()),
    }
}

/// Refuses a number that a file lists or may mean.
fn require_unmentioned(tx: &Tx, number: Number) -> Result<()> {
    if let Some(source) = mentions::source(tx, Mention::Held, number)? {
        return Err(held(tx, number, &source));
    }
    mentions::source(tx, Mention::Listed, number)?.map_or(Ok(()), |source| {
        Err(refusal!(
            Conflict,
            "number-listed",
            "{number} is listed in {source}, and may be used; release it if it never was, or enter \
             it as backlist if it is already on this very product",
            number = number.hyphenated_with(tx.ranges()),
            source = source
        ))
    })
}

pub(crate) fn held(tx: &Tx, number: Number, source: &Source) -> Error {
    refusal!(
        Conflict,
        "number-held",
        "{number} is held, because {source} may mean it; if it does not, release that number",
        number = number.hyphenated_with(tx.ranges()),
        source = source
    )
}

/// Checks a number that is asked for by name. Gives its entry if it was taken ahead of its title.
///
/// With `backlist`, the number is said to be on this very product already.
pub(crate) fn check_chosen(
    tx: &Tx,
    actor: &Actor,
    registrant: RegistrantId,
    number: Number,
    backlist: bool,
    warnings: &mut Vec<Message>,
) -> Result<Option<Entry>> {
    let shown = number.hyphenated_with(tx.ranges());
    let foreign = || {
        refusal!(
            Conflict,
            "not-our-number",
            "{number} is in none of this registrant's blocks, and only a block's holder assigns from it",
            number = shown
        )
    };
    let used_outside = || {
        refusal!(
            Conflict,
            "number-used-outside",
            "{number} is known to be used, though its title is not entered; if it is already on this very product, enter it as backlist",
            number = shown
        )
    };
    let holding = blocks::containing(tx, number)?;
    let ours = holding.as_ref().filter(|holding| may_draw(actor, registrant, holding));
    if let Some(entry) = find(tx, number)? {
        if entry.registrant != Some(registrant) && ours.is_none() {
            return Err(foreign());
        }
        if entry.registrant != Some(registrant) || !entry.is_reserved() {
            return Err(already_used(&entry));
        }
        // A restored copy does not know whether it got a title after the backup.
        if let Some(holding) = holding.filter(|holding| holding.state == BlockState::Unconfirmed) {
            require_open(&holding)?;
        }
        if !backlist && ledger::is_sighted(tx, number)? {
            return Err(used_outside());
        }
        if !backlist {
            require_unmentioned(tx, number)?;
        }
        return Ok(Some(entry));
    }
    let Some(holding) = ours else {
        // A bought-in title keeps its old number (manual, section 7.5).
        let bought_in = backlist && profile(tx)?.kind == RegistryKind::Publisher;
        return if bought_in { Ok(None) } else { Err(foreign()) };
    };
    if !backlist {
        require_open(holding)?;
        if Some(number) <= holding.used_through || ledger::is_sighted(tx, number)? {
            return Err(used_outside());
        }
        require_unmentioned(tx, number)?;
        require_no_stop(tx, holding)?;
        warnings.extend(doubt_about(tx, holding)?.filter(|doubt| !warnings.contains(doubt)));
    }
    Ok(None)
}

pub(crate) fn already_used(entry: &Entry) -> Error {
    match (entry.state, &entry.title) {
        (State::Void, _) => refusal!(
            Conflict,
            "number-void",
            "{number} is void, and is never used again",
            number = entry.display
        ),
        (_, Some(title)) => refusal!(
            Conflict,
            "number-used",
            "{number} is already assigned to “{title}”, and a number is never used twice",
            number = entry.display,
            title = title
        ),
        (_, None) => refusal!(
            Conflict,
            "number-taken",
            "{number} is already taken, and a number is never used twice",
            number = entry.display
        ),
    }
}
