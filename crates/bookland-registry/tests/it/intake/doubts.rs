use bookland_registry::BlockChange;

use super::{block, item, press};
use crate::press::{book, refusal};

fn list(last: &str) -> String {
    format!("ISBN,Title\n{},Tides\n{last},Salt Road\n", item(0))
}

#[test]
fn a_block_known_only_from_imports_stops_until_the_row_is_mended() {
    let press = press();
    let summary = press.take_in(&list("9.78161E+12"));
    assert_eq!(summary.moves[0].warnings()[0].code(), "block-in-doubt");
    assert_eq!(refusal(press.reserve(1)), "block-in-doubt");
    press.take_in(&list("9.78161E+12"));
    press.take_in(&format!("ISBN,Title\n{},Another Book\n", item(3)));
    press.release(block()).unwrap();
    assert_eq!(refusal(press.reserve(1)), "block-in-doubt");

    press.take_in(&list(&item(1).compact()));
    assert_eq!(press.reserve(1).unwrap(), [item(2)]);
}

#[test]
fn saying_how_far_the_block_is_used_answers_the_doubt() {
    let press = press();
    press.take_in(&list("9781610000000"));
    assert!(press.holding().stopped);
    let mut change = BlockChange::default();
    change.used_through = Some(item(40));
    let changed = press.registry.change_block(&press.actor, block(), &change).unwrap();
    assert_eq!((changed.in_doubt, changed.next), (0, Some(item(41))));
}

#[test]
fn a_block_that_the_registry_gives_from_only_warns() {
    let press = press();
    press.next("Our Own");
    press.take_in("ISBN,Title\n9.78161E+12,Salt Road\n");
    let assigned = press.registry.assign(&press.actor, &book("New", &["pdf"])).unwrap();
    assert_eq!(assigned.entries[0].id, item(1));
    assert_eq!(assigned.warnings[0].code(), "block-doubted");
}

#[test]
fn a_rounded_value_doubts_only_the_blocks_that_it_may_mean_even_later_ones() {
    let press = press();
    press.take_in("ISBN,Title\n9.78057E+12,Salt Road\n");
    assert_eq!(press.holding().in_doubt, 0);
    assert!(press.add_block("978-0-571").unwrap().stopped);
}

#[test]
fn two_damaged_rows_of_one_title_are_both_to_be_mended() {
    let press = press();
    press.take_in("ISBN,Title\n9.78161E+12,Salt\n9.78161E+12,Salt\n");
    press.take_in(&format!("ISBN,Title\n{},Salt\n", item(0)));
    assert!(press.holding().stopped);
    press.take_in(&format!("ISBN,Title\n{},Salt\n{},Salt\n", item(0), item(1)));
    assert_eq!(press.reserve(1).unwrap(), [item(2)]);
}
