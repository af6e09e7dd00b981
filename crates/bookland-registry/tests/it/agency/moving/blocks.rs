//! How a block is written, where it lies, and whether it gives numbers.

use bookland_registry::agency::{MoveIn, MovedIn};
use bookland_registry::{BlockChange, BlockState, Result};

use super::{agency, assert_one, codes};
use crate::agency::{Office, block, file};
use crate::press::refusal;
use crate::upkeep::{backup, replace};

const BLOCK: &str = "name,prefix\nHarbour,978-951-8901\n";
const MARKED: &str = "name,prefix,used-through\nHarbour,978-951-8901,9789518901047\n";
const NUMBER: &str = "isbn\n9789518901047\n";

fn state(office: &Office) -> BlockState {
    office.registry.block(&office.staff, block("978-951-8901")).unwrap().state
}

fn complete() -> MoveIn {
    MoveIn { complete: true, ..MoveIn::default() }
}

fn in_group(office: &Office, group: &str, text: &str) -> Result<MovedIn> {
    let (files, group) = (vec![file("1.csv", text)], Some(group.parse().unwrap()));
    office.registry.move_in_with_group(&office.staff, files, &MoveIn::default(), group)
}

#[test]
fn a_mention_does_not_open_a_block() {
    let office = agency();
    let moved = office.moved(&["name,prefix,isbn,Original ISBN
Harbour,978-951-8901,,
Lantern,978-951-8900,9789518900002,9789518901047
"]);
    assert_eq!((moved.closed_blocks, state(&office)), (1, BlockState::Closed));
}

#[test]
fn moving_in_again_after_a_restore_does_not_open_a_block() {
    let office = agency();
    let empty = backup(&office.registry);
    office.moved(&[BLOCK]);
    replace(&office.scratch, &empty);
    office.registry.resume_all(&office.staff).unwrap();
    assert_eq!((office.moved(&[BLOCK]).closed_blocks, state(&office)), (1, BlockState::Closed));
}

#[test]
fn a_later_move_that_knows_its_use_opens_a_block() {
    for (later, options) in [(MARKED, MoveIn::default()), (BLOCK, complete()), (NUMBER, complete())]
    {
        let office = agency();
        office.moved(&[BLOCK, "name,prefix\nLantern,978-951-8900\n"]);
        replace(&office.scratch, &backup(&office.registry));
        office.registry.resume_all(&office.staff).unwrap();
        assert_eq!(
            (office.move_with(&[later], &options).opened_blocks, state(&office)),
            (1, BlockState::Open)
        );
        assert_eq!(office.move_with(&[later], &options).opened_blocks, 0);
    }
}

#[test]
fn some_numbers_alone_leave_it_closed_and_say_so() {
    let office = agency();
    office.moved(&[BLOCK]);
    assert_one(&office.moved(&[NUMBER]).warnings, &["978-951-8901 stays closed"]);
    assert_eq!(state(&office), BlockState::Closed);
}

#[test]
fn a_block_that_a_person_closed_stays_closed() {
    let office = agency();
    office.moved(&[BLOCK]);
    for closed in [false, true] {
        let mut change = BlockChange::default();
        change.closed = Some(closed);
        office.registry.change_block(&office.staff, block("978-951-8901"), &change).unwrap();
    }
    assert_eq!(
        (office.move_with(&[MARKED], &complete()).opened_blocks, state(&office)),
        (0, BlockState::Closed)
    );
}

#[test]
fn a_bare_code_takes_its_rows_group_or_the_moves() {
    let office = agency();
    let rows = "name,group,prefix\nHarbour,,8901;9789518902\nHarbour,979-0,706500\nHarbour,0,06\n";
    assert_eq!(in_group(&office, "978-951", rows).unwrap().faults, []);
    let blocks = office.registry.blocks(&office.staff, None, Default::default()).unwrap().items;
    let prefixes: Vec<_> = blocks.iter().map(|it| it.prefix.as_str()).collect();
    assert_eq!(prefixes, ["978-951-8901", "978-951-8902", "979-0-706500", "978-0-06"]);
}

#[test]
fn a_code_that_is_no_registrants_is_a_fault_with_its_cause() {
    let office = agency();
    for (group, code, cause) in [
        ("978-0", "6", "dropped its leading zeros, so if it is 978-0-06,"),
        ("978-951", "890", "as long as 978-951-8900"),
        ("978-951", "89012", "as long as 978-951-8901"),
        ("979-10", "123456789", "is not a registrant code"),
        ("979-8", "1000", "in no range of 979-8"),
        ("Trade", "8901", "“Trade” is not a group"),
        ("", "8901", "give its group"),
        ("", "9781", "give its group"),
    ] {
        let rows = format!("name,group,prefix\nHarbour,{group},{code}\n");
        assert_one(&office.tried(&[&rows]).faults, &[cause]);
    }
    assert_eq!(refusal(in_group(&office, "978", BLOCK)), "unknown-group");
    let either = in_group(&office, "978-1", "name,prefix\nHarbour,350\n").unwrap();
    assert_one(&either.warnings[..1], &["read as 978-1-350", "it is 978-1-0350"]);
}

#[test]
fn a_block_outside_the_ranges_is_pointed_out_once() {
    let moved =
        agency().moved(&["name,prefix\nHarbour,978-951-8901;978-951-20\nHarbour,978-951-20\n"]);
    assert_one(&moved.warnings, &["row 2, prefix: 978-951-20 is in none of the agency's ranges"]);
}

#[test]
fn an_overlap_names_both_rows() {
    let office = agency();
    for prefix in ["978-951-8901", "9789518901009..9789518901047"] {
        let faults = office.tried(&[BLOCK, &format!("name,prefix\n\nLantern,{prefix}\n")]).faults;
        assert_one(&faults, &["2.csv, row 3", "978-951-8901 (1.csv, row 2)"]);
        assert_eq!(codes(&faults), ["block-overlaps"]);
    }
}
