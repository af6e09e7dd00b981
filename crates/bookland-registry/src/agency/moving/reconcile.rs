//! A further row for a registrant: whether it can be the same one, and what it adds.

use super::filling::{Difference, Filling, agree, fill_details};
use super::{Mover, particulars, rows};
use crate::agency::sheets::{Column, Line};
use crate::agency::{Details, Registrant};
use crate::error::refusal;
use crate::message::message;
use crate::{Error, RegistrantId, Result};

/// The columns that describe a registrant.
const PARTICULARS: &[Column] = {
    use Column::*;
    &[
        Reference,
        Name,
        FormerNames,
        Imprints,
        Status,
        Kind,
        Country,
        Street,
        Postcode,
        City,
        Region,
        Contact,
        Email,
        Phone,
        Fax,
        OtherRole,
        OtherContact,
        OtherEmail,
        OtherPhone,
        OtherFax,
        Website,
        Isni,
        San,
        Gln,
        BusinessId,
    ]
};

/// How a row was matched with its registrant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum By {
    Name,
    Reference,
}

impl By {
    /// Whether rows that were matched so, and differ so, must be of two registrants.
    fn is_refuted(self, difference: &Difference) -> bool {
        match self {
            Self::Name => difference.is_of_identifier() || difference.is_of_address(),
            Self::Reference => difference.column == Column::BusinessId,
        }
    }

    /// What shows that a row is not the stored registrant's. A business may have moved since.
    pub(super) fn against_stored(self, kept: &Details, stated: &Details) -> Option<Difference> {
        let has_moved =
            |it: &Difference| it.is_of_address() && agree(&kept.business_id, &stated.business_id);
        fill_details(kept, stated).1.into_iter().find(|it| self.is_refuted(it) && !has_moved(it))
    }

    fn refusal(self, name: &str, difference: &Difference, place: &str) -> Error {
        let Difference { column, kept, stated } = difference;
        let refusal = match self {
            Self::Name => refusal!(
                Conflict,
                "same-name",
                "{name} has “{stated}” here, but “{kept}” in {place}; give each a reference if \
                 they are two registrants, or else make them agree",
                name = name,
                stated = stated,
                kept = kept,
                place = place
            ),
            Self::Reference => refusal!(
                Conflict,
                "same-reference",
                "{name} has the business id “{stated}” here, but “{kept}” in {place}; correct \
                 it, or give each a reference of its own",
                name = name,
                stated = stated,
                kept = kept,
                place = place
            ),
        };
        refusal.at(column.as_str())
    }
}

/// Which of the things that tell registrants apart are stated.
fn telling_parts(it: &Details) -> [bool; 9] {
    let address = &it.address;
    [
        it.business_id.is_some(),
        it.isni.is_some(),
        it.san.is_some(),
        it.gln.is_some(),
        it.country.is_some(),
        !address.street.is_empty(),
        address.postcode.is_some(),
        address.city.is_some(),
        address.region.is_some(),
    ]
}

/// A row's particulars, each after the name of its column.
fn wording(line: &Line) -> Vec<&str> {
    let cells = |column: &Column| {
        let column = *column;
        line.all(column).flat_map(move |text| [column.as_str(), text])
    };
    PARTICULARS.iter().flat_map(cells).collect()
}

impl<'a> Mover<'a, '_> {
    /// Keeps what a row says, for later rows to be compared with.
    pub(super) fn note_statement(&mut self, line: &'a Line, id: RegistrantId, stated: Details) {
        self.roll.heard.insert((id, wording(line)));
        let earlier = self.roll.statements.entry(id).or_default();
        let is_new = |part: usize| earlier.iter().all(|(_, it)| !telling_parts(it)[part]);
        let mut parts = telling_parts(&stated).into_iter().enumerate();
        if parts.any(|(part, is_stated)| is_stated && is_new(part)) {
            earlier.push((line.place(), stated));
        }
    }

    /// Refuses details that an earlier row of this move contradicts.
    fn require_as_stated(&self, id: RegistrantId, by: By, stated: &Details) -> Result<()> {
        for (place, earlier) in self.roll.statements.get(&id).into_iter().flatten() {
            if let Some(it) = fill_details(earlier, stated).1.iter().find(|it| by.is_refuted(it)) {
                return Err(by.refusal(&stated.name, it, &place.to_string()));
            }
        }
        Ok(())
    }

    /// Takes a row as a known registrant's, if nothing says otherwise, and fills in its blanks.
    pub(super) fn reconcile(
        &mut self,
        line: &'a Line,
        id: RegistrantId,
        by: By,
    ) -> Result<RegistrantId> {
        let is_repeat = rows::is_list(line) && !self.roll.listed.insert(id) && by == By::Name;
        if !is_repeat && self.roll.heard.contains(&(id, wording(line))) {
            return Ok(id);
        }
        let before = crate::registrants::particulars::load_as_stated(self.tx, id)?;
        let name = &before.details.name;
        let stated = self.details(line, name)?;
        self.require_as_stated(id, by, &stated)?;
        if let Some(difference) = by.against_stored(&before.details, &stated) {
            return Err(by.refusal(name, &difference, &format!("the register (registrant {id})")));
        }
        if is_repeat {
            let warning = message!(
                "name-repeated",
                "{name} is listed already, so this row is left out; if they are two \
                 registrants, give each a reference",
                name = name
            );
            self.report.warnings.push(line.remark(Some(Column::Name), warning));
        } else {
            self.fill_registrant(line, &before, &stated)?;
        }
        self.note_statement(line, id, stated);
        Ok(id)
    }

    fn fill_registrant(
        &mut self,
        line: &Line,
        before: &Registrant,
        stated: &Details,
    ) -> Result<()> {
        let name = &before.details.name;
        let (filled, mut differences) = fill_details(&before.details, stated);
        differences.extend(standing_differences(line, before));
        differences.into_iter().for_each(|it| self.not_changed(line, name, it));
        match crate::registrants::particulars::checked_as_stated(self.tx, &filled) {
            Ok(filled) => self.revise(before, filled),
            Err(error) => self.not_filled(line, name, error),
        }
    }

    pub(super) fn revise(&mut self, before: &Registrant, details: Details) -> Result<()> {
        if details == before.details {
            return Ok(());
        }
        self.roll.remember(before.id, &details);
        self.tally.registrants.filled(before.id);
        crate::registrants::particulars::update(self.tx, self.actor, before, details)
    }
}

/// A status and a kind are never blank, so a row can only differ from them.
fn standing_differences(line: &Line, kept: &Registrant) -> Vec<Difference> {
    // Beside a number or a former name, they are not known to be the registrant's.
    let is_former = |name| kept.details.former_names.iter().any(|former| former == name);
    if rows::is_of_numbers(line) || line.get(Column::Name).is_some_and(is_former) {
        return Vec::new();
    }
    let status = line.get(Column::Status).and_then(|text| rows::status(text).ok());
    let kind = line.get(Column::Kind).and_then(|text| particulars::kind(text).ok());
    let mut filling = Filling::default();
    filling.value(Column::Status, &mut Some(kept.status), &status);
    filling.value(Column::Kind, &mut Some(kept.details.kind), &kind);
    filling.differences
}
