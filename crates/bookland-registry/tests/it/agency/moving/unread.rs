//! Numbers and prefixes that stand where no column is read.

use super::{agency, codes};
use crate::agency::block;
use crate::press::book;

#[test]
fn a_number_in_an_unread_column_is_not_issued_and_its_prefix_not_granted() {
    let office = agency();
    let moved = office.moved(&["name,prefix,used-through,Notes,prefix 2
Harbour,978-951-8900,9789518900002,also printed ISBN 951-8900-41-8,978-951-8902
Lantern,978-951-8901,9789518901047,\"had 951-8903, and used 978-951-8904-00-0\",
"]);
    let [moved_block, ..] = &moved.moves[..] else { panic!("no block is shown") };
    assert_eq!(
        (moved_block.before.left, moved_block.after.left, moved_block.is_jump),
        (99, 58, true)
    );
    assert_eq!(moved_block.furthest.as_ref().unwrap().source.to_string(), "1.csv, row 2");
    assert_eq!(moved.kept_prefixes.len(), 3, "{:?}", moved.kept_prefixes);

    let harbour = moved_block.after.registrant.unwrap();
    assert_eq!(office.assign(harbour, book("New", &["pdf"])).unwrap(), ["978-951-8900-42-2"]);
    assert_eq!(office.grant(harbour, 100).unwrap(), "978-951-8905");
    office.assert_whole();
}

#[test]
fn a_bare_code_in_an_unread_column_is_kept_if_its_group_is_known() {
    let office = agency();
    let moved = office.moved(&["name,group,prefix,Old prefix\nHarbour,978-951,8900,8901; 8902\n"]);
    assert_eq!(moved.kept_prefixes.len(), 2);
    assert_eq!(office.grant(office.registrant("Lantern"), 100).unwrap(), "978-951-8903");
}

#[test]
fn the_ends_of_a_block_and_the_figures_of_its_holder_use_no_number() {
    let office = agency();
    let list = "name,prefix,phone,business-id,From,To
Harbour,978-951-8900,9518900418,9518900418,9789518900002,9789518900996
Lantern,9789518901009..9789518901498,,,,
";
    let complete = bookland_registry::agency::MoveIn { complete: true, ..Default::default() };
    let moved = office.move_with(&[list], &complete);
    assert_eq!((codes(&moved.faults), &moved.moves[..]), (vec![], &[][..]));
    let left = |text| office.registry.block(&office.staff, block(text)).unwrap().left;
    assert_eq!([left("978-951-8900"), left("9789518901009..9789518901498")], [100, 50]);
}
