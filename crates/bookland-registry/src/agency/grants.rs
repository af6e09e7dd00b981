//! Cutting a block out of a range.

use bookland_id::{Block, Scheme};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{RegistrantKind, notify, standing, stock};
use crate::actor::Need;
use crate::blocks::{self, BlockId, BlockKind, Holding, NewBlock};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::Action;
use crate::mail::NoticeKind;
use crate::profile::require_agency;
use crate::registrants::particulars;
use crate::{Actor, Message, RegistrantId, Registry, RequestKey, Result, idempotency, registrants};

/// A block to be granted: the next free one of a size, or a prefix by name.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = NewGrant)]
pub struct Grant {
    /// The registrant.
    pub to: Option<RegistrantId>,
    /// Instead of `to`: the agency keeps the block, for single numbers.
    pub shared: bool,
    /// The ISBN if not given.
    pub scheme: Option<Scheme>,
    /// The size that the policy suggests if not given.
    pub size: Option<u64>,
    /// One particular prefix, instead of the next free one.
    pub prefix: Option<Block>,
    /// The only imprint that it will number.
    pub imprint: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Granted {
    #[serde(flatten)]
    pub block: Holding,
    /// What the policy would have held against an application for this block.
    pub warnings: Vec<Message>,
}

impl Grant {
    fn scheme(&self) -> Scheme {
        self.prefix.map(Block::scheme).or(self.scheme).unwrap_or(Scheme::Isbn)
    }
}

fn choose(tx: &Tx, grant: &Grant) -> Result<Block> {
    let scheme = grant.scheme();
    if scheme == Scheme::Issn {
        let refusal = refusal!(
            Invalid,
            "issn-block",
            "ISSNs come one at a time; register the serial instead"
        );
        return Err(refusal.at("scheme"));
    }
    let Some(prefix) = grant.prefix else {
        let size = match (grant.size, grant.to) {
            (Some(size), _) => size,
            (None, Some(to)) => standing::suggested_size(tx, Some(to), scheme, None)?,
            (None, None) => {
                return Err(refusal!(Invalid, "size-needed", "say how large a block").at("size"));
            }
        };
        return stock::next_block(tx, scheme, size);
    };
    stock::check_chosen(tx, prefix).map_err(|error| error.at("prefix"))?;
    if grant.size.is_some_and(|it| it != prefix.size())
        || grant.scheme.is_some_and(|it| it != scheme)
    {
        let refusal = refusal!(
            Invalid,
            "prefix-mismatch",
            "{prefix} holds {size} {scheme}s, which is not what was asked for",
            prefix = prefix.hyphenated_with(tx.ranges()),
            size = prefix.size(),
            scheme = scheme.label()
        );
        return Err(refusal.at("prefix"));
    }
    Ok(prefix)
}

pub(super) fn kind_for(tx: &Tx, holder: Option<RegistrantId>) -> Result<BlockKind> {
    let Some(holder) = holder else { return Ok(BlockKind::Shared) };
    Ok(match particulars::load(tx, holder)?.details.kind {
        RegistrantKind::Intermediary => BlockKind::Intermediary,
        _ => BlockKind::Registrant,
    })
}

/// Notes when a whole prefix was given, for statistics and the pace of use.
pub(super) fn note_date(tx: &Tx, block: BlockId, at: Option<Timestamp>) -> Result<()> {
    let sql = "INSERT INTO grants (block_id, granted_at) VALUES ($1, $2)
        ON CONFLICT (block_id) DO UPDATE SET granted_at = excluded.granted_at";
    tx.post(sql, &[&block, &at])
}

pub(super) fn date(tx: &Tx, block: BlockId) -> Result<Option<Timestamp>> {
    tx.value("SELECT (SELECT granted_at FROM grants WHERE block_id = $1)", &[&block])
}

/// Grants a block, and leaves the notice to the caller.
pub(super) fn cut(tx: &Tx, actor: &Actor, grant: &Grant) -> Result<Holding> {
    if grant.shared == grant.to.is_some() {
        let refusal =
            refusal!(Invalid, "holder-needed", "a block is either for one registrant, or shared");
        return Err(refusal.at("to"));
    }
    if let Some(to) = grant.to {
        registrants::active_holder(tx, to).map_err(|error| error.at("to"))?;
    }
    let block = NewBlock::new(choose(tx, grant)?);
    let new = NewBlock { registrant: grant.to, imprint: grant.imprint.clone(), ..block };
    let kind = kind_for(tx, grant.to)?;
    let holding = blocks::manage::insert(tx, actor, &new, kind, Action::GRANTED)?;
    note_date(tx, holding.id, Some(tx.now()))?;
    Ok(holding)
}

fn announce(tx: &Tx, to: RegistrantId, holding: &Holding) -> Result<()> {
    let values = vec![
        ("block", holding.prefix.clone()),
        ("size", holding.size.to_string()),
        ("first", holding.first.hyphenated_with(tx.ranges()).into()),
        ("last", holding.last.hyphenated_with(tx.ranges()).into()),
    ];
    notify(tx, to, NoticeKind::BlockGranted, values)
}

impl Registry {
    /// Grants a block at the staff's discretion, without an application.
    pub fn grant_block(
        &self,
        actor: &Actor,
        grant: &Grant,
        key: Option<&RequestKey>,
    ) -> Result<Granted> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            require_agency(tx)?;
            let mut warnings = Vec::new();
            let id = idempotency::once(tx, grant.to, key, &("grant", grant), || {
                if let Some(to) = grant.to {
                    warnings = standing::against_block(tx, to, grant.scheme())?;
                }
                let holding = cut(tx, actor, grant)?;
                grant.to.map_or(Ok(()), |to| announce(tx, to, &holding))?;
                Ok(holding.id)
            })?;
            Ok(Granted { block: blocks::by_id(tx, id)?, warnings })
        })
    }
}
