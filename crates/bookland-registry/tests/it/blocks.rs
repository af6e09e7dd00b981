use bookland_record::Organisation;
use bookland_registry::{Actor, BlockChange, NewBlock};

use crate::press::{Press, book, number, numbered, refusal};

const TEN: &str = "978-0-9500000";

#[test]
fn a_block_is_one_registrants_and_overlaps_no_other() {
    let press = Press::with_blocks(&["978-0-571"]);
    assert_eq!(refusal(press.add_block("978-0-571")), "block-overlaps");
    assert_eq!(refusal(press.add_block("978-0-571-08989-5")), "block-overlaps");
    assert_eq!(refusal(press.add_block("978-0-58")), "block-too-wide");
    assert_eq!(refusal(press.add_block("978-0-5812")), "prefix-too-long");
    assert_eq!(refusal(press.add_block("979-9-123")), "block-unassigned");
    assert_eq!(refusal(press.add_block("Faber")), "not-a-block");
    assert_eq!(press.holdings().len(), 1);
}

#[test]
fn used_through_keeps_assignment_above_it_and_only_rises() {
    let press = Press::with_blocks(&[]);
    let mut new = NewBlock::new("978-0-571".parse().unwrap());
    new.used_through = Some(number("978-0-306-40615-7"));
    assert_eq!(refusal(press.registry.add_block(&press.actor, &new)), "not-in-block");
    new.used_through = Some(number("978-0-571-24231-3"));
    let holding = press.registry.add_block(&press.actor, &new).unwrap();
    assert_eq!((holding.used, holding.left), (24_232, 75_768));
    assert_eq!(press.next("First"), "978-0-571-24232-0");

    let mut old = numbered("Old", "978-0-571-08989-5");
    assert_eq!(refusal(press.assign(&old)), "number-used-outside");
    old.backlist = true;
    assert_eq!(press.assign(&old).unwrap(), ["978-0-571-08989-5"]);

    let mut change = BlockChange::default();
    change.used_through = Some(number("978-0-571-08989-5"));
    let lowered = press.registry.change_block(&press.actor, new.block, &change);
    assert_eq!(refusal(lowered), "used-through-lowered");
}

#[test]
fn a_block_warns_when_low_and_refuses_when_empty() {
    let press = Press::with_blocks(&[TEN]);
    let warnings = |title: usize| {
        let assignment = book(&format!("Volume {title}"), &["paperback"]);
        press.registry.assign(&press.actor, &assignment).unwrap().warnings
    };
    assert!((0..7).all(|title| warnings(title).is_empty()));
    assert_eq!(warnings(7)[0].code(), "block-low");
    assert_eq!(refusal(press.assign(&book("Three", &["hardback", "epub", "pdf"]))), "block-short");
    assert_eq!(press.holdings()[0].left, 2);
    press.assign(&book("Two", &["hardback", "epub"])).unwrap();
    assert_eq!(refusal(press.assign(&book("None", &["pdf"]))), "block-empty");
    press.add_block("978-0-9500001").unwrap();
    assert!(press.next("More").starts_with("978-0-9500001-0-"));
    assert_eq!(press.holdings().iter().map(|it| it.recorded).collect::<Vec<_>>(), [10, 1]);
}

#[test]
fn an_imprints_block_serves_only_that_imprint() {
    let press = Press::with_blocks(&[]);
    let mut new = NewBlock::new(TEN.parse().unwrap());
    new.imprint = Some("Little Example".to_owned());
    press.registry.add_block(&press.actor, &new).unwrap();
    assert_eq!(refusal(press.assign(&book("Plain", &["pdf"]))), "no-block-for-imprint");
    press.add_block("978-0-571").unwrap();
    assert!(press.next("Plain").starts_with("978-0-571-"));
    let mut small = book("Small", &["pdf"]);
    small.title.imprint = Organisation::named("little example");
    assert!(press.assign(&small).unwrap()[0].starts_with(TEN));
}

#[test]
fn a_used_block_can_be_closed_but_not_removed() {
    let press = Press::with_blocks(&[TEN, "978-0-571"]);
    press.next("First");
    let (used, unused) = (TEN.parse().unwrap(), "978-0-571".parse().unwrap());
    assert_eq!(refusal(press.registry.remove_block(&press.actor, used)), "block-in-use");
    press.registry.remove_block(&press.actor, unused).unwrap();
    let mut change = BlockChange::default();
    change.closed = Some(true);
    press.registry.change_block(&press.actor, used, &change).unwrap();
    assert_eq!(refusal(press.assign(&book("Second", &["pdf"]))), "blocks-closed");
}

#[test]
fn a_visitor_touches_nothing() {
    let Press { registry, scratch: _scratch, .. } = Press::with_blocks(&[TEN]);
    let visitor = Actor::visitor();
    let new = NewBlock::new("978-0-571".parse().unwrap());
    assert_eq!(refusal(registry.add_block(&visitor, &new)), "sign-in-needed");
    assert_eq!(refusal(registry.assign(&visitor, &book("Mine", &["pdf"]))), "sign-in-needed");
    assert_eq!(refusal(registry.blocks(&visitor, None, Default::default())), "sign-in-needed");
}

#[test]
fn a_prefix_is_read_as_an_agencys_letter_gives_it() {
    let read = |text: &str| {
        let block = bookland_registry::read_block(text, bookland_id::Ranges::BUNDLED);
        block.map(|block| block.hyphenated().to_string())
    };
    for text in ["0-571", "ISBN 0 571", "978–0–571", "isbn: 978-0-571-", "９７８-０-５７１\u{200b}"]
    {
        assert_eq!(read(text).unwrap(), "978-0-571", "{text}");
    }
    // Some of each ten have an ISSN's check digit by chance.
    for start in ["0-950000", "0-950001", "9979-900", "9979-901"] {
        for text in (0..10).map(|last| format!("{start}{last}")) {
            assert_eq!(read(&text).unwrap(), format!("978-{text}"));
        }
    }
    assert_eq!(read("0950-0340").unwrap(), "0950-0340");
    assert_eq!(read("ISMN M-2306").unwrap(), "979-0-2306");
    assert_eq!(refusal(read("05-71")), "not-a-block");
    assert_eq!(refusal(read("ISBN 978-0-5812")), "prefix-too-long");
}
