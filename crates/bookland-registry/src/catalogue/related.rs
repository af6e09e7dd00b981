//! A number among its relatives: the other forms, the set, and what follows it.

use bookland_id::{Number, Scheme};
use bookland_record::{Edition, Material, Product, Relation, RelationKind, copyright_lines};

use super::{Assignment, Entry, entry, entry_for, find};
use crate::actor::Need;
use crate::{Actor, Registry, Result, State};

impl Registry {
    /// Every number of the title that `number` belongs to, void ones too.
    pub fn forms(&self, actor: &Actor, number: Number) -> Result<Vec<Entry>> {
        self.db.read(|tx| entry::forms_of(tx, &entry_for(tx, actor, number, Need::Read)?))
    }

    /// The lines for the copyright page: each form of the title, with its set or its volumes.
    pub fn copyright_lines(&self, actor: &Actor, number: Number) -> Result<Vec<String>> {
        let mut entries = self.db.read(|tx| {
            let entry = entry_for(tx, actor, number, Need::Read)?;
            entry.edit()?;
            let mut entries = entry::forms_of(tx, &entry)?;
            // First its set or its volumes, and then the other volumes of that set.
            for _ in 0..2 {
                let products = entries.iter().filter_map(|it| Some(&it.record.as_ref()?.product));
                let kin = products.flat_map(|product| {
                    product.parts.iter().filter_map(|part| part.number).chain(product.parent())
                });
                for number in kin.collect::<std::collections::BTreeSet<_>>() {
                    if entries.iter().all(|entry| entry.id != number) {
                        entries.extend(find(tx, number)?);
                    }
                }
            }
            Ok(entries)
        })?;
        entries.retain(|it| it.state == State::Assigned && actor.may(Need::Read(it.registrant)));
        Ok(copyright_lines(entries.iter().filter_map(|it| it.record.as_ref()), self.ranges()))
    }
}

impl Entry {
    /// The start of a request for further forms of this edition: it has no products yet.
    /// A bought-in title takes its new publisher's name with its new number (manual, section 7.5).
    pub fn new_format(&self) -> Result<Assignment> {
        let mut title = self.described()?.title.clone();
        if self.outside {
            (title.publisher, title.imprint, title.city, title.country) = Default::default();
        }
        // Music that once had an ISBN gets an ISMN.
        let is_music = self.described()?.material() == Some(Material::NotatedMusic);
        let scheme = if is_music { Scheme::Ismn } else { self.id.scheme() };
        Ok(Assignment {
            registrant: self.registrant,
            scheme: Some(scheme),
            embargoed: self.embargoed,
            format_of: Some(self.id).filter(|_| !self.outside),
            ..Assignment::new(title, Vec::new())
        })
    }

    /// The start of a request for the next edition, in this form and with no date yet.
    pub fn new_edition(&self) -> Result<Assignment> {
        let mut assignment = self.new_format()?;
        (assignment.format_of, assignment.edition_of) = (None, Some(self.id));
        let number = assignment.title.edition.number.unwrap_or(1).saturating_add(1);
        assignment.title.edition = Edition { number: Some(number), ..Edition::default() };
        // These name the old edition itself.
        (assignment.title.doi, assignment.title.url) = (None, None);
        let old = &self.described()?.product;
        assignment.products = vec![Product {
            composition: old.composition,
            form: old.form,
            details: old.details.clone(),
            music: old.music,
            relations: vec![Relation { kind: RelationKind::REPLACES, number: self.id }],
            ..Product::default()
        }];
        Ok(assignment)
    }
}
