//! Whose word counts in an agency's registry.

use bookland_formats::catalogue::ExportFormat;
use bookland_formats::input::Input;

use crate::agency::{Details, Grant, NewRange};
use crate::testing::Scratch;
use crate::{Actor, Export, Import, Paging, Profile, RegistrantId, Registry, RegistryKind, Role};

/// A title in each of two registrants' blocks, in the shared block, and abroad.
const FILE: &str = "ISBN,Title\n978-951-8900-04-0,Ours\n978-951-8901-05-4,Theirs\n\
                    978-951-8902-06-8,Single\n978-0-571-08989-5,Abroad\n";

struct Office {
    registry: Registry,
    holders: Vec<RegistrantId>,
    _scratch: Scratch,
}

impl Office {
    fn new() -> Self {
        let (scratch, staff) = (Scratch::new().unwrap(), Actor::operator());
        let registry = scratch.open().unwrap();
        let (kind, country) = (RegistryKind::Agency, "FI".parse().unwrap());
        registry.set_up(&staff, &Profile { kind, name: "Example Agency".into(), country }).unwrap();
        let range = NewRange::new("978-951-8900..978-951-8999".parse().unwrap());
        registry.add_range(&staff, &range).unwrap();
        let add = |name| registry.add_registrant(&staff, &Details::named(name), true).unwrap().id;
        let holders = vec![add("First Press"), add("Other Books")];
        for to in [Some(holders[0]), Some(holders[1]), None] {
            let grant = Grant { to, shared: to.is_none(), size: Some(100), ..Grant::default() };
            registry.grant_block(&staff, &grant, None).unwrap();
        }
        Self { registry, holders, _scratch: scratch }
    }

    fn editor(&self, of: usize) -> Actor {
        Actor { role: Some(Role::Editor), registrant: Some(self.holders[of]), ..Actor::visitor() }
    }

    fn import(
        &self,
        actor: &Actor,
        registrant: Option<RegistrantId>,
    ) -> crate::Result<Vec<String>> {
        let (file, mut told) = (Input::from_bytes("list.csv", FILE)?, Vec::new());
        self.registry.import(actor, file, &Import { registrant, ..Import::default() }, |line| {
            told.push(line.problem.map_or(line.status.to_string(), |problem| problem.code));
        })?;
        Ok(told)
    }

    fn used(&self) -> Vec<u64> {
        let blocks = self.registry.blocks(&Actor::operator(), None, Paging::default()).unwrap();
        blocks.items.iter().map(|holding| holding.used).collect()
    }
}

#[test]
fn a_registrant_reports_on_its_own_numbers_and_moves_no_other_block() {
    let office = Office::new();
    let not_ours = "not-ours-to-report";
    assert_eq!(
        office.import(&office.editor(0), None).unwrap(),
        ["added", not_ours, not_ours, not_ours]
    );
    assert_eq!(office.used(), [5, 0, 0]);
    assert_eq!(
        office.import(&office.editor(1), None).unwrap(),
        [not_ours, "added", not_ours, not_ours]
    );
    let for_another = office.import(&office.editor(0), Some(office.holders[1])).unwrap_err();
    assert_eq!(for_another.refusal().unwrap().message.code(), "forbidden");

    let mut out = Vec::new();
    office
        .registry
        .export(&office.editor(0), &Export::new(ExportFormat::Csv), &mut out, drop)
        .unwrap();
    let exported = String::from_utf8(out).unwrap();
    assert!(exported.contains("Ours") && !exported.contains("Theirs"), "{exported}");
}

#[test]
fn staff_import_for_each_numbers_holder_or_for_the_one_named() {
    let (office, staff) = (Office::new(), Actor::operator());
    assert_eq!(office.import(&staff, None).unwrap(), ["added", "added", "no-holder", "no-holder"]);
    assert_eq!(office.used(), [5, 6, 7]);
    let told = office.import(&staff, Some(office.holders[0])).unwrap();
    assert_eq!(told, ["unchanged", "not-ours-to-report", "added", "not-ours-to-report"]);
}
