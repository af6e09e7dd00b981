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
        (100, 58, true)
    );
    assert_eq!(moved_block.furthest.as_ref().unwrap().source.to_string(), "1.csv, row 2");
    assert_eq!(moved.kept_prefixes.len(), 3, "{:?}", moved.kept_prefixes);

    let harbour = moved_block.after.registrant.unwrap();
    assert_eq!(office.assign(harbour, book("New", &["pdf"])).unwrap(), ["978-951-8900-42-2"]);
    assert_eq!(office.grant(harbour, 100).unwrap(), "978-951-8905");
    office.assert_whole();
}

#[test]
fn prefixes_in_a_run_in_a_list_or_without_their_group_are_not_granted() {
    for (heading, text) in [
        ("Notes", "978-951-8901 to 978-951-8903 are theirs"),
        ("Notes", "also 978-951-8901-00-9 - 978-951-8903-99-7"),
        ("Notes", "978-951-8901..8903"),
        ("Notes", "978-951-8901-8903"),
        ("Notes", "978-951-8901/8902/8903"),
        ("Notes", "978-951-8901, 8902 and 8903"),
        ("Notes", "978-951-8901 1999; prefixes 8902 & 8903"),
        ("Other prefixes", "8901-8903"),
        ("Old prefix", "9518901 8902; 951-8903"),
    ] {
        let office = agency();
        office.moved(&[&format!("name,prefix,{heading}\nHarbour,978-951-8900,\"{text}\"\n")]);
        let granted = office.grant(office.registrant("Lantern"), 100).unwrap();
        assert_eq!(granted, "978-951-8904", "{text}");
    }
}

#[test]
fn a_note_of_the_whole_range_or_of_a_year_keeps_next_to_nothing() {
    let office = agency();
    office.moved(&[
        "name,prefix,Notes\nHarbour,978-951-8900,\"8901 copies; we have 978-951-8900..9499\"\n",
    ]);
    assert_eq!(office.grant(office.registrant("Lantern"), 100).unwrap(), "978-951-8901");
}

#[test]
fn first_and_last_columns_neither_open_nor_use_up_a_block() {
    for headings in ["First ISBN,Last ISBN", "ISBN from,ISBN to", "Start ISBN,End ISBN"] {
        let office = agency();
        let list =
            format!("name,prefix,{headings}\nHarbour,978-951-8900,9789518900002,9789518900996\n");
        assert_eq!(office.moved(&[&list]).closed_blocks, 1, "{headings}");
        assert_eq!(office.registry.block(&office.staff, block("978-951-8900")).unwrap().left, 100);
    }
    let alone = agency().tried(&["name,prefix,Last ISBN\nHarbour,978-951-8900,9789518900996\n"]);
    assert_eq!(codes(&alone.warnings), ["block-used-up"]);
    assert_eq!((alone.moves[0].before.left, alone.moves[0].after.left), (100, 0));
}

#[test]
fn a_prefix_far_above_the_others_is_pointed_out() {
    let moved = agency().tried(&["name,prefix\nHarbour,978-951-8900\nLantern,978-951-9490\n"]);
    assert_eq!(codes(&moved.warnings), ["prefixes-skipped"]);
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
