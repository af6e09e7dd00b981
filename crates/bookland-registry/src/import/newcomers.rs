//! Records that are decided on, and wait to be stored together.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use bookland_formats::catalogue::Remark;
use bookland_id::Number;
use bookland_record::{Lack, Record};

use super::Imported;
use super::titles::Titles;
use crate::catalogue::arrivals::{self, Arrival};
use crate::catalogue::assign;
use crate::catalogue::sources::Kept;
use crate::catalogue::terms::Known;
use crate::catalogue::twins::Namesakes;
use crate::db::Tx;
use crate::history::Action;
use crate::{Actor, Message, RegistrantId, Result};

pub(super) struct Newcomer {
    pub record: Record,
    pub kept: Option<Kept>,
    pub holder: Option<RegistrantId>,
    pub action: Action,
}

pub(super) struct Newcomers<'a> {
    pub waiting: Vec<Newcomer>,
    /// Of the references that have been read ahead, every one that a record may have.
    pub references: HashSet<String>,
    pub terms: Known,
    /// Rows without a number come after all others, so only they change this meanwhile.
    pub namesakes: Namesakes,
    pub titles: &'a mut Titles,
    /// For the records that have joined a title: what they still lack, and where that overruled them.
    joined: HashMap<Number, (Vec<Lack>, Option<Message>)>,
}

impl<'a> Newcomers<'a> {
    pub(super) fn new(titles: &'a mut Titles) -> Self {
        let (waiting, references, terms, namesakes, joined) = Default::default();
        Self { waiting, references, terms, namesakes, titles, joined }
    }

    pub(super) fn store(&mut self, tx: &Tx, actor: &Actor) -> Result<()> {
        let arrivals = self.waiting.iter();
        let arrivals = arrivals.map(|it| Arrival {
            kept: it.kept.as_ref(),
            ..Arrival::new(&it.record, it.holder, it.action.clone())
        });
        let arrived = arrivals::insert_all(tx, actor, &arrivals.collect::<Vec<_>>())?;
        for (arrived, newcomer) in arrived.into_iter().zip(&self.waiting) {
            self.titles.changed.extend((!arrived.gains.is_empty()).then_some(arrived.title));
            if let Cow::Owned(record) = arrived.record {
                // What a feed said goes out as it was sent, whatever its title says.
                let is_kept = newcomer.kept.as_ref().is_some_and(|it| it.source.product.is_some());
                let overruled = assign::overruled(&newcomer.record, &record).filter(|_| !is_kept);
                self.joined
                    .extend(record.number.map(|number| (number, (record.lacks(), overruled))));
            }
        }
        self.waiting.clear();
        Ok(())
    }

    /// A record's line was written before its title was known.
    pub(super) fn mend(&self, lines: &mut [Imported]) {
        for line in lines.iter_mut().filter(|line| line.problem.is_none()) {
            if let Some((lacks, overruled)) = line.id.and_then(|number| self.joined.get(&number)) {
                line.missing.clone_from(lacks);
                line.warnings.extend(overruled.iter().map(Remark::new));
            }
        }
    }
}
