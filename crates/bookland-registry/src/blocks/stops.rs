//! What stops a block from giving numbers: being closed, a restore, or a doubt.

use bookland_id::word_enum;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{BlockState, Holding};
use crate::db::Tx;
use crate::error::refusal;
use crate::message::message;
use crate::settings::{self, Setting};
use crate::withheld::{Source, doubts};
use crate::{Actor, Message, Result};

word_enum! {
    pub enum Level {
        Block = "block",
        Range = "range",
    }
}

impl Level {
    /// Both tables have the columns for bounds, state and the used part.
    pub(crate) fn table(self) -> &'static str {
        match self {
            Self::Block => "blocks",
            Self::Range => "agency_ranges",
        }
    }
}

/// What was closed in the backup, and is closed again once it is confirmed.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct ClosedBefore(pub BTreeSet<(Level, i64)>);

impl Setting for ClosedBefore {
    const NAME: &str = "closed-before-restore";
}

/// Remembers a request to close something that is still waiting.
pub(crate) fn close_once_resumed(tx: &Tx, actor: &Actor, level: Level, id: i64) -> Result<()> {
    let mut closed = settings::get::<ClosedBefore>(tx)?.unwrap_or_default();
    if closed.0.insert((level, id)) { settings::put(tx, actor, &closed) } else { Ok(()) }
}

pub(crate) fn require_open(holding: &Holding) -> Result<()> {
    match holding.state {
        BlockState::Open => Ok(()),
        BlockState::Closed => Err(refusal!(
            Conflict,
            "block-closed",
            "the block {block} is closed, and gives no numbers",
            block = holding.prefix
        )),
        BlockState::Unconfirmed => Err(refusal!(
            Conflict,
            "block-unconfirmed",
            "this registry was restored, and numbers may have been issued from {block} since the backup; an administrator must resume it, and say how far it had got",
            block = holding.prefix
        )),
    }
}

pub(crate) fn doubt_about(tx: &Tx, holding: &Holding) -> Result<Option<Message>> {
    let source =
        (holding.in_doubt > 0).then(|| doubts::first_source(tx, holding.id)).transpose()?;
    Ok(source.map(|source| doubt_message(holding, &source)))
}

/// What to say of a block that a damaged value has put in doubt.
pub(crate) fn doubt_message(holding: &Holding, source: &Source) -> Message {
    match holding.stopped {
        true => message!(
            "block-in-doubt",
            "{block} gives no numbers, because {source} is too damaged to tell which of them it \
             is; mend the row and import it again, or say how far the block is used",
            block = holding.prefix,
            source = source
        ),
        false => message!(
            "block-doubted",
            "{source} is too damaged to read, and may be any number of {block}; mend the row and \
             import it again, or confirm how far the block is used",
            block = holding.prefix,
            source = source
        ),
    }
}
