//! What a row says about its registrant.

use bookland_record::fold;

use super::Mover;
use super::rows::{self, PrefixType};
use crate::agency::sheets::{Column, Line};
use crate::agency::{Address, Contact, Details, RegistrantKind};
use crate::registrants::particulars;
use crate::{Result, mail, text};

pub(super) fn kind(text: &str) -> Result<RegistrantKind, String> {
    match fold(text).replace([' ', '-'], "").as_str() {
        "selfpublisher" | "author" | "authorpublisher" | "shared" => {
            Ok(RegistrantKind::SelfPublisher)
        }
        _ => text.parse(),
    }
}

impl Mover<'_, '_> {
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

    /// The country stays blank unless the row gives it, so that a later row can.
    pub(super) fn details(&mut self, line: &Line, name: &str) -> Result<Details> {
        let list = |column| line.items(column).map(str::to_owned).collect();
        let single =
            matches!(rows::prefix_type(line)?, Some(PrefixType::Single | PrefixType::Shared));
        let usual = if single { RegistrantKind::SelfPublisher } else { RegistrantKind::Publisher };
        let gln = |text: &str| {
            let gln = text.parse().ok().filter(|gln: &bookland_id::Gtin| gln.digit_count() == 13);
            gln.ok_or("a GLN is 12 digits and their check")
        };
        let website = |text: &str| text::web_address("website", Some(text));
        let details = Details {
            name: name.to_owned(),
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
            language: None,
        };
        particulars::checked_as_stated(self.tx, &details)
    }
}
