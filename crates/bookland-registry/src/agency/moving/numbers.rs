//! The numbers that a row names.

use bookland_id::{Number, Scheme};
use bookland_record::{Record, fold};

use super::filling::start_of;
use super::{Mover, rows};
use crate::agency::serials;
use crate::agency::sheets::{self, Column, Line};
use crate::catalogue::{self, draw, rules, void::void_in};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::message::message;
use crate::{RegistrantId, Result, State, ledger, registrants};

impl Mover<'_, '_> {
    pub(super) fn numbers(&mut self, line: &Line, holder: Option<RegistrantId>) -> Result<()> {
        let column = if rows::is_single(line) && line.get(Column::Number).is_none() {
            Column::Prefix
        } else {
            Column::Number
        };
        let read = |text| sheets::number(column.as_str(), text, self.tx.ranges());
        let mut numbers = line.items(column).map(read).collect::<Result<Vec<_>>>()?;
        if let Some(title) = line.get(Column::Title).filter(|_| numbers.is_empty()) {
            self.leave_out(line, Column::Title, title, "the row has no number");
        }
        // A book's row may give its series' ISSN, and its ISBN in both lengths.
        let is_book = numbers.iter().any(|number| number.scheme() != Scheme::Issn);
        let series = numbers.extract_if(.., |number| is_book && number.scheme() == Scheme::Issn);
        // These are in use, whether or not they have a row of their own.
        for mentioned in series.chain(rows::issn(line, Column::IssnL)) {
            ledger::sight(self.tx, mentioned)?;
        }
        numbers.sort_unstable();
        numbers.dedup();
        numbers
            .into_iter()
            .try_for_each(|it| self.number(line, it, holder).map_err(|e| e.at(column.as_str())))
    }

    /// The registrant of a number: the one named, who must hold its block unless that is shared.
    fn owner(
        &mut self,
        line: &Line,
        number: Number,
        named: Option<RegistrantId>,
    ) -> Result<Option<RegistrantId>> {
        let shown = number.hyphenated_with(self.tx.ranges());
        let block = self.batch.block_of(self.tx, number)?;
        if let Some(held) = block {
            self.tally.number_rows.entry(held.id).or_insert_with(|| line.place());
        }
        match (block.map(|held| held.registrant), named) {
            (Some(Some(holder)), Some(named)) if holder != named => Err(refusal!(
                Conflict,
                "not-their-number",
                "{number} lies in a block of {holder}, and not of {named}",
                number = shown,
                holder = registrants::holder(self.tx, holder)?.name,
                named = registrants::holder(self.tx, named)?.name
            )),
            (None, _) if number.scheme() != Scheme::Issn => Err(refusal!(
                Conflict,
                "number-without-block",
                "{number} lies in no block; list its prefix too, as shared if that is what it is",
                number = shown
            )),
            (holder, named) => Ok(named.or(holder.flatten())),
        }
    }

    fn number(&mut self, line: &Line, number: Number, named: Option<RegistrantId>) -> Result<()> {
        let (tx, actor) = (self.tx, self.actor);
        if self.batch.is_full() || self.tally.numbers_named.contains(&number) {
            self.batch.store(tx, actor)?;
        }
        let held = catalogue::find(tx, number)?;
        let registrant = self.owner(line, number, named)?;
        let registrant = registrant.or(held.as_ref().and_then(|entry| entry.registrant));
        let known_title = held.as_ref().and_then(|entry| entry.title.as_deref());
        let record = self.record(line, number, known_title)?;
        if let Some(entry) = &held {
            let titles = record.as_ref().map(|it| fold(&it.title.title)).zip(known_title.map(fold));
            if entry.registrant != registrant || titles.is_some_and(|(new, old)| new != old) {
                return Err(draw::already_used(entry));
            }
        }
        match (record, &held) {
            (Some(record), None) => self.describe(line, record, registrant, Action::ENTERED)?,
            // An earlier file gave the bare number.
            (Some(record), Some(entry)) if entry.is_reserved() => {
                self.describe(line, record, registrant, Action::TITLED)?;
                self.tally.numbers.filled(number);
            }
            (Some(record), Some(entry)) => self.fill_record(line, entry, &record)?,
            (None, None) => {
                // Only a block's numbers can be taken ahead; an ISSN may come from elsewhere.
                let is_ours = self.batch.block_of(tx, number)?.is_some();
                let action = if is_ours { Action::RESERVED } else { Action::ENTERED };
                // It may be in print, so it takes a title only as backlist.
                ledger::sight(tx, number)?;
                ledger::insert(tx, number, registrant)?;
                Change::new(action, number).of(registrant).record(tx, actor)?;
            }
            (None, Some(_)) => {}
        }
        self.tally.numbers_named.insert(number);
        let given = self.date(line, Column::Given);
        if held.is_none() {
            self.batch.note_moved(number, given.and_then(start_of));
            self.tally.numbers.added(number);
        } else if let (Some(given), Some(entry)) = (given, &held) {
            self.fill_date_assigned(line, entry, given)?;
        }
        match rows::void_reason(line) {
            _ if held.as_ref().is_some_and(|entry| entry.state == State::Void) => Ok(()),
            Some(reason) => {
                self.batch.store(tx, actor)?;
                void_in(tx, actor, number, reason).map(|_| self.tally.numbers.filled(number))
            }
            None if held.is_none() && rows::is_inactive(line) => {
                let warning = message!(
                    "inactive-single",
                    "“inactive” may mean a void number or a publisher that has ceased, so neither \
                     is recorded"
                );
                self.report.warnings.push(line.remark(Some(Column::Status), warning));
                Ok(())
            }
            None => Ok(()),
        }
    }

    fn describe(
        &mut self,
        line: &Line,
        mut record: Record,
        registrant: Option<RegistrantId>,
        action: Action,
    ) -> Result<()> {
        let (tx, actor) = (self.tx, self.actor);
        if let Some(id) = registrant {
            record.title = rules::completed_title(&record.title, self.batch.holder(tx, id)?)?;
        }
        let number = record.number;
        self.batch.add(record, registrant, action);
        if let Some(Number::Issn(_)) = number {
            self.batch.store(tx, actor)?;
        }
        if let (Some(Number::Issn(issn)), Some(to)) = (number, registrant) {
            let link = self.detail(line, Column::IssnL, str::parse);
            serials::adopt(tx, actor, to, issn, link)?;
        }
        Ok(())
    }
}
