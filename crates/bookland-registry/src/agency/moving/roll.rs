//! The registrants that a row can mean, and what the rows so far have said of them.

use std::collections::{BTreeSet, HashMap, HashSet};

use bookland_record::fold;

use super::names::CloseNames;
use super::rows;
use crate::agency::sheets::{Column, Line, Place};
use crate::agency::{Details, Registrant};
use crate::db::Tx;
use crate::registrants::particulars;
use crate::{RegistrantId, Result};

#[derive(Default)]
pub(super) struct Roll<'a> {
    pub by_reference: HashMap<String, RegistrantId>,
    /// Names are folded.
    pub by_name: HashMap<String, BTreeSet<RegistrantId>>,
    pub by_former_name: HashMap<String, BTreeSet<RegistrantId>>,
    pub close: CloseNames,
    /// With a list of registrants, a name that is not on it is more likely a slip than a newcomer.
    pub has_list: bool,
    /// Those that have had a row of a list.
    pub listed: HashSet<RegistrantId>,
    /// The rows with a reference, by their folded name, until that name has been looked into.
    pub referenced: HashMap<String, Vec<&'a Line>>,
    /// The references of which it cannot be told whether they are a stored registrant's.
    pub doubtful: HashMap<String, RegistrantId>,
    /// The rows that first gave each identifier or part of an address.
    pub statements: HashMap<RegistrantId, Vec<(Place, Details)>>,
    /// What has been compared with the register, so that a log's many rows are heard once.
    pub heard: HashSet<(RegistrantId, Vec<&'a str>)>,
}

impl<'a> Roll<'a> {
    pub(super) fn new(tx: &Tx, lines: &'a [Line]) -> Result<Self> {
        let mut roll = Self { has_list: lines.iter().any(rows::is_list), ..Self::default() };
        for row in tx.rows(&format!("{} ORDER BY id", particulars::SELECT), &[])? {
            let Registrant { id, details, .. } = Registrant::from_row(row)?;
            roll.remember(id, &details);
        }
        for line in lines.iter().filter(|line| line.get(Column::Reference).is_some()) {
            if let Some(name) = line.get(Column::Name) {
                roll.referenced.entry(fold(name)).or_default().push(line);
            }
        }
        Ok(roll)
    }

    pub(super) fn remember(&mut self, id: RegistrantId, details: &Details) {
        self.by_reference.extend(details.reference.clone().map(|reference| (reference, id)));
        self.by_name.entry(fold(&details.name)).or_default().insert(id);
        for name in &details.former_names {
            self.by_former_name.entry(fold(name)).or_default().insert(id);
        }
        let others = details.former_names.iter().chain(&details.imprints);
        std::iter::once(&details.name).chain(others).for_each(|name| self.close.add(name, id));
    }
}
