//! Records that are decided on, and wait to be stored together.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use bookland_id::Number;
use bookland_record::{Lack, Record};

use super::Imported;
use super::titles::Titles;
use crate::catalogue::arrivals::{self, Arrival};
use crate::catalogue::sources::Kept;
use crate::catalogue::terms::Known;
use crate::catalogue::twins::Namesakes;
use crate::db::Tx;
use crate::history::Action;
use crate::{Actor, RegistrantId, Result};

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
    /// What the records that their titles have completed still lack.
    lacking: HashMap<Number, Vec<Lack>>,
}

impl<'a> Newcomers<'a> {
    pub(super) fn new(titles: &'a mut Titles) -> Self {
        let (waiting, references, terms, namesakes, lacking) = Default::default();
        Self { waiting, references, terms, namesakes, titles, lacking }
    }

    pub(super) fn store(&mut self, tx: &Tx, actor: &Actor) -> Result<()> {
        let arrivals = self.waiting.iter();
        let arrivals = arrivals.map(|it| Arrival {
            kept: it.kept.as_ref(),
            ..Arrival::new(&it.record, it.holder, it.action.clone())
        });
        for arrived in arrivals::insert_all(tx, actor, &arrivals.collect::<Vec<_>>())? {
            self.titles.changed.extend((!arrived.gains.is_empty()).then_some(arrived.title));
            if let Cow::Owned(record) = arrived.record {
                self.lacking.extend(record.number.map(|number| (number, record.lacks())));
            }
        }
        self.waiting.clear();
        Ok(())
    }

    /// A record's line was written before its title was known.
    pub(super) fn mend(&self, lines: &mut [Imported]) {
        for line in lines.iter_mut().filter(|line| line.problem.is_none()) {
            if let Some(lacks) = line.id.and_then(|number| self.lacking.get(&number)) {
                line.missing.clone_from(lacks);
            }
        }
    }
}
