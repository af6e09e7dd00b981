//! An agency with two publishers, Alder and Birch, and someone in every role.

use bookland_id::Number;
use bookland_record::{Form, Product, Title};
use bookland_registry::{Actor, Assignment, NewBlock, RegistrantId, RegistryKind, Role};
use serde_json::json;

use super::Site;
use super::harness::Person;
use crate::Options;

/// Stands, in any case, in everything of Alder's that the public and Birch must not see.
pub(super) const PRIVATE: &str = "confidential";

pub(super) struct World {
    pub site: Site,
    /// Holds 978-0-571.
    pub alder: RegistrantId,
    /// Holds 978-0-14.
    pub birch: RegistrantId,
    /// Alder's, and public.
    pub published: Number,
    /// Alder's, and kept out of view.
    pub unpublished: Number,
    pub editor: Person,
    pub owner: Person,
    /// Birch's owner.
    pub rival: Person,
    pub staff: Person,
    pub administrator: Person,
}

impl World {
    pub fn new() -> Self {
        let options = Options { no_rate_limits: true, ..Options::default() };
        let site = Site::new(RegistryKind::Agency, options);
        let contact = json!({"name": "Confidential Contact", "email": "confidential@example.org"});
        let details = json!({"name": "Alder Books", "contacts": [contact], "reference": PRIVATE});
        let alder = registrant(&site, details, "978-0-571");
        let birch = registrant(&site, json!({"name": "Birch Editions"}), "978-0-14");
        Self {
            published: assign(&site, alder, "The Open Road", "2020-05-01"),
            unpublished: assign(&site, alder, "Confidential Plans", "2999-01-01"),
            editor: site.person("Confidential Editor", Role::Editor, Some(alder)),
            owner: site.person("Confidential Owner", Role::Owner, Some(alder)),
            rival: site.person("Rival", Role::Owner, Some(birch)),
            staff: site.person("Staff", Role::Staff, None),
            administrator: site.person("Administrator", Role::Administrator, None),
            site,
            alder,
            birch,
        }
    }
}

fn registrant(site: &Site, details: serde_json::Value, prefix: &str) -> RegistrantId {
    let details = serde_json::from_value(details).unwrap();
    let id = site.registry.add_registrant(&Actor::operator(), &details, true).unwrap().id;
    let mut block = NewBlock::new(prefix.parse().unwrap());
    block.registrant = Some(id);
    site.registry.add_block(&Actor::operator(), &block).unwrap();
    id
}

/// Numbers an English paperback that stays out of view until `date`.
pub(super) fn assign(site: &Site, registrant: RegistrantId, title: &str, date: &str) -> Number {
    let languages = vec!["eng".parse().unwrap()];
    let title = Title { title: title.to_owned(), languages, ..Title::default() };
    let product = Product { date: date.parse().ok(), ..Product::in_form(Form::PAPERBACK) };
    let mut assignment = Assignment::new(title, vec![product]);
    (assignment.registrant, assignment.embargoed) = (Some(registrant), true);
    site.registry.assign(&Actor::operator(), &assignment).unwrap().entries[0].id
}
