//! What a file does to each block.

use std::collections::BTreeMap;

use bookland_id::Number;
use serde::Serialize;
use utoipa::ToSchema;

use crate::db::Tx;
use crate::message::message;
use crate::withheld::Source;
use crate::{BlockId, Holding, Message, Result, blocks};

/// Passing over so many numbers is a jump in a block of any size.
const ALWAYS_A_JUMP: u64 = 100;

/// A block before and after a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct BlockMove {
    pub before: Holding,
    pub after: Holding,
    /// What moves it furthest, if anything moves it.
    pub furthest: Option<Furthest>,
    /// How many numbers are no longer free although the file does not say that they are used.
    pub passed_over: u64,
    /// So many are passed over that a person should look: 100, or a tenth of the block and three.
    pub is_jump: bool,
    /// The first value that puts the block in doubt.
    pub doubt: Option<Source>,
}

/// The highest number that a file names or lists in a block.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Furthest {
    pub id: Number,
    pub display: String,
    #[serde(flatten)]
    pub source: Source,
}

impl Furthest {
    pub(crate) fn new(tx: &Tx, id: Number, source: Source) -> Self {
        Self { id, display: id.hyphenated_with(tx.ranges()).into(), source }
    }
}

impl BlockMove {
    fn still(holding: Holding) -> Self {
        let (before, after) = (holding.clone(), holding);
        Self { before, after, furthest: None, passed_over: 0, is_jump: false, doubt: None }
    }

    pub(super) fn pass_over(&mut self, count: u64) {
        self.passed_over = count;
        self.is_jump = count >= (self.before.size / 10).clamp(3, ALWAYS_A_JUMP);
    }

    /// What a person must not miss: a jump, then a doubt.
    pub fn warnings(&self) -> Vec<Message> {
        let (block, count, left) = (&self.after.prefix, self.passed_over, self.after.left);
        let jump = self.is_jump.then(|| match &self.furthest {
            Some(furthest) => message!(
                "block-jumps",
                "{block} passes over {count} unused numbers and has {left} left, because of {number} \
                 in {source}; if they were never used, they can be released",
                block = block,
                count = count,
                left = left,
                number = furthest.display,
                source = furthest.source
            ),
            None => message!(
                "block-shrinks",
                "{block} has {left} left, because the file lists {count} of its free numbers or may \
                 mean them; if they were never used, they can be released",
                block = block,
                count = count,
                left = left
            ),
        });
        let doubt =
            self.doubt.as_ref().map(|source| blocks::stops::doubt_message(&self.after, source));
        jump.into_iter().chain(doubt).collect()
    }
}

/// The blocks that a file bears on, and warnings about numbers that are in none.
#[derive(Default)]
pub(crate) struct Moves {
    blocks: BTreeMap<BlockId, BlockMove>,
    pub warnings: Vec<Message>,
}

impl Moves {
    /// A block's move. If it has none yet, that starts from `holding`.
    pub(crate) fn of(&mut self, holding: &Holding) -> &mut BlockMove {
        self.blocks.entry(holding.id).or_insert_with(|| BlockMove::still(holding.clone()))
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = BlockId> {
        self.blocks.keys().copied()
    }

    /// Reads how each block stands now.
    pub(crate) fn refresh(&mut self, tx: &Tx) -> Result<()> {
        let ids: Vec<_> = self.blocks.keys().copied().collect();
        for holding in blocks::by_ids(tx, &ids)? {
            self.blocks.entry(holding.id).and_modify(|moved| moved.after = holding);
        }
        Ok(())
    }

    /// Jumps come first, the longest at their head, and then the blocks in doubt.
    pub(crate) fn into_sorted(self) -> Vec<BlockMove> {
        let mut all: Vec<_> = self.blocks.into_values().collect();
        all.sort_by_key(|it| {
            let jump = std::cmp::Reverse(it.is_jump.then_some(it.passed_over));
            (jump, it.doubt.is_none(), it.before == it.after, it.after.block)
        });
        all
    }
}
