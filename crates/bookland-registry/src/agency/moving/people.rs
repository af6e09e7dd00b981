//! Whose row it is: a registrant that is known, or a new one.

use bookland_record::fold;

use super::Mover;
use super::holdings::{self, PrefixType};
use crate::agency::sheets::{Column, Line};
use crate::agency::{Address, Contact, Details, Registrant, RegistrantKind, duplicates, parties};
use crate::error::refusal;
use crate::message::message;
use crate::{RegistrantId, RegistrantStatus, Result, mail, text};

/// Whether the row is from a sheet of registrants alone.
pub(super) fn is_list(line: &Line) -> bool {
    !line.layout.has(Column::Prefix) && !line.layout.has(Column::Number)
}

fn status(text: &str) -> Result<RegistrantStatus, String> {
    match fold(text).as_str() {
        "a" => Ok(RegistrantStatus::Active),
        "i" | "inactive" | "closed" => Ok(RegistrantStatus::Ceased),
        "moved" | "moved abroad" => Ok(RegistrantStatus::MovedAbroad),
        other => other.parse(),
    }
}

pub(super) fn is_inactive(line: &Line) -> bool {
    line.get(Column::Status).is_some_and(|text| status(text) == Ok(RegistrantStatus::Ceased))
}

fn kind(text: &str) -> Result<RegistrantKind, String> {
    match fold(text).replace([' ', '-'], "").as_str() {
        "selfpublisher" | "author" | "authorpublisher" | "shared" => {
            Ok(RegistrantKind::SelfPublisher)
        }
        _ => text.parse(),
    }
}

impl Mover<'_, '_> {
    pub(super) fn remember_registered(&mut self) -> Result<()> {
        for row in self.tx.rows(parties::SELECT, &[])? {
            let Registrant { id, details, .. } = Registrant::from_row(row)?;
            self.remember(id, &details);
        }
        Ok(())
    }

    fn remember(&mut self, id: RegistrantId, details: &Details) {
        self.by_reference.extend(details.reference.clone().map(|reference| (reference, id)));
        self.by_name.entry(fold(&details.name)).or_default().insert(id);
        for name in &details.former_names {
            self.by_former_name.entry(fold(name)).or_default().insert(id);
        }
    }

    /// `None` for a row that names nobody, such as a shared block's.
    pub(super) fn holder(&mut self, line: &Line) -> Result<Option<RegistrantId>> {
        if holdings::prefix_type(line)? == Some(PrefixType::Shared)
            && !holdings::is_of_numbers(line)
        {
            return Ok(None);
        }
        let reference = text::optional_line("reference", line.get(Column::Reference))?;
        let known = reference.as_ref().and_then(|it| self.by_reference.get(it)).copied();
        match (line.get(Column::Name), reference, known) {
            (None, None, _) if !is_list(line) => Ok(None),
            (None, _, Some(id)) => Ok(Some(id)),
            (None, Some(reference), None) if !is_list(line) => Err(refusal!(
                NotFound,
                "unknown-reference",
                "no registrant has the reference “{reference}”",
                reference = reference
            )
            .at("reference")),
            (Some(name), _, Some(id)) => self.confirm(line, id, name).map(Some),
            (Some(name), None, _) => self.by_its_name(line, name).map(Some),
            _ => self.add(line).map(Some),
        }
    }

    /// A reference and a name must agree. The Global Register lists a former name as inactive.
    fn confirm(&mut self, line: &Line, id: RegistrantId, name: &str) -> Result<RegistrantId> {
        let (indexes, folded) = ([&self.by_name, &self.by_former_name], fold(name));
        if indexes.iter().filter_map(|index| index.get(&folded)).any(|ids| ids.contains(&id)) {
            return Ok(id);
        }
        let before = parties::load(self.tx, id)?;
        if !is_inactive(line) || !line.layout.has(Column::PrefixType) {
            let refusal = refusal!(
                Conflict,
                "reference-taken",
                "this row's reference is {holder}'s, and not {name}'s",
                holder = before.details.name,
                name = name
            );
            return Err(refusal.at("reference"));
        }
        let mut details = before.details.clone();
        details.former_names.push(name.to_owned());
        let details = parties::checked(self.tx, &details)?;
        self.remember(id, &details);
        parties::update(self.tx, self.actor, &before, details).map(|()| id)
    }

    fn by_its_name(&mut self, line: &Line, name: &str) -> Result<RegistrantId> {
        let folded = fold(name);
        let mut ids = self.by_name.get(&folded).cloned().unwrap_or_default();
        if ids.is_empty() {
            // A list's row is a registrant of its own, even if another on it once had its name.
            let former = self.by_former_name.get(&folded).into_iter().flatten();
            ids.extend(former.filter(|id| !is_list(line) || !self.newcomers.contains(id)));
        }
        // A column headed "publisher" may as well hold references.
        ids.extend(self.by_reference.get(name).filter(|_| !is_list(line)));
        let refusal = match (ids.first(), ids.len()) {
            (Some(id), 1) => {
                if is_list(line) && self.newcomers.contains(id) {
                    let warning = message!(
                        "name-repeated",
                        "{name} is listed already, so this row is left out; if they are two \
                         registrants, give each a reference",
                        name = name
                    );
                    self.report.warnings.push(line.remark(Some(Column::Name), warning));
                }
                return Ok(*id);
            }
            (None, _) if is_list(line) || !self.has_list => return self.add(line),
            (None, _) => refusal!(
                NotFound,
                "unknown-name",
                "“{name}” is not on the list of registrants; correct the name, or add it there",
                name = name
            ),
            (_, count) => refusal!(
                Conflict,
                "ambiguous-name",
                "{count} registrants are called “{name}”; give the reference of the one meant",
                count = count,
                name = name
            ),
        };
        Err(refusal.at("name"))
    }

    fn contacts(&mut self, line: &Line) -> Vec<Contact> {
        use Column::{Email, Fax, OtherContact, OtherEmail, OtherFax, OtherPhone, Phone};
        let people = [
            [Column::Contact, Email, Phone, Fax],
            [OtherContact, OtherEmail, OtherPhone, OtherFax],
        ];
        let (mut contacts, mut further) = (Vec::new(), Vec::new());
        for [name, email, phone, fax] in people {
            let mut emails = Vec::new();
            for text in line.items(email).flat_map(|item| item.split(',')) {
                match mail::email("email", text) {
                    Ok(address) => emails.push(address),
                    Err(_) => self.leave_out(line, email, text, "it is not an email address"),
                }
            }
            let mut emails = emails.into_iter();
            contacts.push(Contact {
                name: line.owned(name),
                role: line.owned(Column::OtherRole).filter(|_| name == OtherContact),
                email: emails.next(),
                phone: line.owned(phone),
                fax: line.owned(fax),
            });
            further
                .extend(emails.map(|email| Contact { email: Some(email), ..Contact::default() }));
        }
        contacts.into_iter().chain(further).collect()
    }

    fn details(&mut self, line: &Line) -> Result<Details> {
        let list = |column| line.items(column).map(str::to_owned).collect();
        let single =
            matches!(holdings::prefix_type(line)?, Some(PrefixType::Single | PrefixType::Shared));
        let usual = if single { RegistrantKind::SelfPublisher } else { RegistrantKind::Publisher };
        let gln = |text: &str| {
            let gln = text.parse().ok().filter(|gln: &bookland_id::Gtin| gln.digit_count() == 13);
            gln.ok_or("a GLN is 12 digits and their check")
        };
        let website = |text: &str| text::web_address("website", Some(text));
        let details = Details {
            name: line.owned(Column::Name).unwrap_or_default(),
            kind: self.detail(line, Column::Kind, kind).unwrap_or(usual),
            country: self.detail(line, Column::Country, str::parse),
            former_names: list(Column::FormerNames),
            imprints: list(Column::Imprints),
            contacts: self.contacts(line),
            address: Address {
                street: line.all(Column::Street).map(str::to_owned).collect(),
                postcode: line.owned(Column::Postcode),
                city: line.owned(Column::City),
                region: line.owned(Column::Region),
            },
            website: self.detail(line, Column::Website, website).flatten(),
            isni: self.detail(line, Column::Isni, str::parse),
            san: self.detail(line, Column::San, str::parse),
            gln: self.detail(line, Column::Gln, gln),
            business_id: line.owned(Column::BusinessId),
            reference: line.owned(Column::Reference),
        };
        parties::checked(self.tx, &details)
    }

    fn add(&mut self, line: &Line) -> Result<RegistrantId> {
        let details = self.details(line)?;
        for other in duplicates::find_strong(self.tx, &details)? {
            let warning = message!(
                "possible-duplicate",
                "{name} is added, though it may be the same as {other}",
                name = details.name,
                other = other.registrant.details.name
            );
            self.report.warnings.push(line.remark(Some(Column::Name), warning));
        }
        let id = parties::insert(self.tx, self.actor, &details)?;
        self.remember(id, &details);
        self.newcomers.insert(id);
        self.report.registrants += 1;
        // Beside a number, a status is not known to be the registrant's.
        if !holdings::is_of_numbers(line)
            && let Some(status) = self.detail(line, Column::Status, status)
            && status != RegistrantStatus::Active
        {
            let added = parties::load(self.tx, id)?;
            parties::set_status(self.tx, self.actor, &added, status, "as in the earlier register")?;
        }
        Ok(id)
    }
}
