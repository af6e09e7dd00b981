//! Lists that name, list and garble numbers which lie just ahead of those being assigned.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};
use bookland_id::{Number, Scheme};

use super::receipts::{Receipts, Wanted};
use super::rig::Rig;
use crate::workspace::output;

/// A list's numbers are this one and those after it.
pub struct List(pub Number);

impl List {
    pub fn at(&self, offset: u64) -> Result<Number> {
        Number::from_body(Scheme::Isbn, self.0.body() + offset).context("past the last ISBN")
    }

    /// One that a note names, and one whose check digit is missing.
    pub fn printed(&self) -> Result<[Number; 2]> {
        Ok([self.at(2)?, self.at(5)?])
    }

    /// Ten numbers, of which all but the printed ones are only listed. Gives the command that imports it.
    pub fn write(&self, rig: &Rig, registrant: u8) -> Result<String> {
        let [named, damaged] = self.printed()?;
        let mut text =
            format!("ISBN,Title,Notes\n,Tides,was {named}\n{},Salt,\n", &damaged.compact()[..12]);
        for offset in [0, 1, 3, 4, 6, 7, 8, 9] {
            text += &format!("{},,\n", self.at(offset)?);
        }
        std::fs::write(rig.path("list.csv"), text)?;
        Ok(format!("import list.csv --registrant {registrant} --summary"))
    }
}

/// What registrant 1's acknowledged imports have told the registry.
#[derive(Default)]
pub struct Imports(Mutex<Known>);

#[derive(Default)]
struct Known {
    printed: BTreeSet<String>,
    highest: Option<Number>,
}

impl Imports {
    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The highest number that was given or listed.
    pub fn highest(&self, receipts: &Receipts) -> Result<Option<Number>> {
        let given = receipts.given(Wanted::Number)?.into_keys().next_back();
        Ok(given.map(|it| it.parse()).transpose()?.max(self.known().highest))
    }

    /// Notes a list that is imported. Clients may have been given its numbers before that.
    pub fn note(&self, rig: &Rig, list: &List) -> Result<()> {
        self.known().highest = Some(list.at(9)?);
        for number in list.printed()? {
            // A lookup that fails in an outage only leaves this number untested.
            let found = rig.command(&format!("list {number} --registrant 1")).output()?;
            if found.status.success() && found.stdout.is_empty() {
                self.known().printed.insert(number.to_string());
            }
        }
        Ok(())
    }

    /// How many printed numbers lie below one that was given.
    pub fn passed(&self, receipts: &Receipts) -> Result<usize> {
        let highest = receipts.given(Wanted::Number)?.into_keys().next_back().unwrap_or_default();
        Ok(self.known().printed.range(..highest).count())
    }

    /// No printed number may have been given.
    pub fn compare(&self, rig: &Rig, receipts: &Receipts) -> Result<String> {
        let (passed, given) = (self.passed(receipts)?, receipts.given(Wanted::Number)?);
        let known = self.known();
        let again: Vec<_> = known.printed.iter().filter(|it| given.contains_key(*it)).collect();
        ensure!(again.is_empty(), "{again:?} were given although a file had them");
        let history = output(&mut rig.command("history"), &[0])?;
        let releases = history.matches("numbers-released").count();
        Ok(format!("{passed} printed numbers were stepped over, among {releases} releases"))
    }
}
