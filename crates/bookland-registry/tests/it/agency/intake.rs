//! Whose file may move, or keep, which of an agency's numbers.

use bookland_registry::{Actor, Import, ImportSummary, NewBlock, RegistrantId, Release};

use super::{Office, block, file};
use crate::press::refusal;

const RANGE: &str = "978-951-8900..978-951-9499";

impl Office {
    fn import(&self, actor: &Actor, whose: RegistrantId, list: &str) -> ImportSummary {
        let mut import = Import::default();
        import.registrant = Some(whose);
        self.registry.import(actor, file("list.csv", list), &import, drop).unwrap()
    }
}

#[test]
fn a_prefix_in_a_file_that_staff_import_is_not_granted_and_a_registrants_own_keeps_none() {
    let office = Office::with_ranges(&[RANGE]);
    let (alpha, beta) = (office.registrant("Alpha"), office.registrant("Beta"));
    let summary = office.import(&office.staff, alpha, "ISBN,Title\n978-951-8900-41-5,Tides\n");
    assert_eq!(summary.warnings[0].code(), "prefix-unentered");
    office.import(&office.owner_of(alpha), alpha, "ISBN,Title\n978-951-8901-41-2,Salt\n");
    assert_eq!(office.grant(beta, 100).unwrap(), "978-951-8901");

    let mut late = NewBlock::new(block("978-951-8900"));
    late.registrant = Some(alpha);
    assert_eq!(office.registry.add_block(&office.staff, &late).unwrap().left, 58);
    office.assert_whole();
}

#[test]
fn a_file_never_moves_holds_or_doubts_anothers_block() {
    let office = Office::with_ranges(&[RANGE]);
    let (alpha, beta) = (office.registrant("Alpha"), office.registrant("Beta"));
    office.grant(beta, 100).unwrap();
    let theirs = || office.registry.blocks(&office.staff, Some(beta), Default::default()).unwrap();
    let before = theirs().items;
    let list = "ISBN,Title\n978-951-8900-41-5,Tides\n978-951-8900-50-1,Salt\n\
        978-951-8900-99-6,\n9.78952E+12,Fog\n";
    for (actor, told) in [(&office.owner_of(alpha), 0), (&office.staff, 1)] {
        let summary = office.import(actor, alpha, list);
        assert_eq!(summary.moves, []);
        assert_eq!(
            summary.warnings.iter().filter(|it| it.code() == "anothers-number").count(),
            told
        );
        assert_eq!(theirs().items, before);
    }
}

#[test]
fn only_its_owner_and_staff_release_in_a_block() {
    let office = Office::with_ranges(&[RANGE]);
    let (alpha, beta) = (office.registrant("Alpha"), office.registrant("Beta"));
    office.grant(alpha, 100).unwrap();
    office.import(&office.staff, alpha, "ISBN,Title\n978-951-8900-41-5,Tides\n");
    let release = |actor: &Actor| {
        office.registry.release(actor, &Release::new(block("978-951-8900"), "Never used"))
    };
    assert_eq!(refusal(release(&office.owner_of(beta))), "no-block");
    assert_eq!(release(&office.owner_of(alpha)).unwrap().released, 41);
}
