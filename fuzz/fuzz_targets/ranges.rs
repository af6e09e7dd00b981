//! `RangeMessage.xml`, and the compact table that is made from it.

#![no_main]

use bookland_formats::input::Input;
use bookland_formats::ranges::{self, RangeMessage};
use bookland_fuzz::faults;
use bookland_id::{Block, Number, Ranges};

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

fn read(file: &[u8]) -> bookland_formats::Result<RangeMessage> {
    ranges::read(Input::from_bytes("fuzz", file.to_vec())?)
}

fn exercise(file: &[u8]) {
    let Ok(message) = read(file) else { return };
    let table = message.compile().expect("a message that was read is sound");
    let data = table.ranges();
    assert_eq!(RangeMessage::from(data), message, "the table loses something");
    let mut written = Vec::new();
    ranges::write(&message, &mut written).expect("a message that was read can be written");
    assert_eq!(read(&written).ok().as_ref(), Some(&message), "it reads back otherwise");
    let _ = ranges::day(data);
    assert!(ranges::changes(data, data).is_empty());
    the_table_follows_the_rules(data);

    let mut shorter = message;
    shorter.groups.pop();
    if let Ok(shorter) = shorter.compile() {
        let changes = ranges::changes(shorter.ranges(), data);
        assert!(ranges::summary(&changes).starts_with("1 group added"));
    }
}

/// Both ends of every rule split as that rule says.
fn the_table_follows_the_rules(data: Ranges<'_>) {
    for group in data.groups() {
        for (rule, block) in group.blocks().filter(|(rule, _)| rule.length() > 0) {
            assert_eq!(Block::parse(&block.hyphenated_with(data)), Ok(block));
            for number in [block.first(), block.last()] {
                let Number::Isbn(isbn) = number else { panic!("{number} is no ISBN") };
                let parts = isbn.parts_with(data).expect("its range is assigned");
                let lengths = (parts.group().len(), parts.registrant().len());
                assert_eq!(lengths, (group.prefix().group_len(), rule.length().into()), "{isbn}");
                assert!(data.registrant(number).is_some_and(|its| block.covers(its.block())));
            }
        }
    }
}
