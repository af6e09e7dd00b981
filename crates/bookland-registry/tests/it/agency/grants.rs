use std::collections::BTreeSet;

use bookland_id::ranges::{RangeMessage, Rule};
use bookland_id::{Ranges, Scheme};
use bookland_registry::agency::{Grant, NewRange, RangeChange, RegistrantFilter, SegmentState};
use bookland_registry::{NewBlock, Paging};

use super::{Office, block, details};
use crate::press::refusal;

#[test]
fn a_range_is_whole_prefixes_of_one_group_and_overlaps_no_other() {
    let office = Office::with_ranges(&["978-951-8900..978-951-9499"]);
    let add = |text| refusal(office.registry.add_range(&office.staff, &NewRange::new(block(text))));
    assert_eq!(add("978-951-9499..978-951-95000"), "range-overlaps");
    assert_eq!(add("978-951-200"), "range-cuts-prefix");
    assert_eq!(add("978-952..978-953"), "range-outside-group");
    let behind = "INSERT INTO agency_ranges (scheme, first_body, last_body, state)
                  VALUES ('isbn', 978951900000, 978951900099, 'open')";
    assert!(office.scratch.tamper(behind).is_err());
}

#[test]
fn a_grant_comes_after_the_highest_given_and_skips_what_was_sighted() {
    let office = Office::with_ranges(&["978-951-8900..978-951-8905"]);
    let to = office.registrant("Harbour Press");
    let mut old = NewBlock::new(block("978-951-8902"));
    old.registrant = Some(to);
    office.registry.add_block(&office.staff, &old).unwrap();
    let sight = "INSERT INTO sightings (scheme, body, seen_at) VALUES ('isbn', 978951890377, 0)";
    office.scratch.tamper(sight).unwrap();
    assert_eq!(office.grant(to, 100).unwrap(), "978-951-8904");
    assert_eq!(refusal(office.grant(to, 10)), "no-block-of-size");
    let named =
        |it| office.granted(&Grant { to: Some(to), prefix: Some(block(it)), ..Grant::default() });
    assert_eq!(refusal(named("978-951-8903")), "prefix-used");
    assert_eq!(named("978-951-8900").unwrap(), "978-951-8900");

    use SegmentState::{Free, Given, Skipped};
    let map = office.registry.range_maps(&office.staff).unwrap().remove(0);
    let states: Vec<_> = map.segments.iter().map(|segment| segment.state).collect();
    assert_eq!(states, [Given, Skipped, Given, Skipped, Given, Free]);
    let capacity = office.registry.capacity(&office.staff).unwrap().remove(0);
    assert_eq!((capacity.total, capacity.left, capacity.runs_out.is_some()), (6, 1, true));

    let close = RangeChange { closed: Some(true), ..RangeChange::default() };
    office.registry.change_range(&office.staff, map.range.block, &close).unwrap();
    assert_eq!(refusal(office.grant(to, 100)), "no-free-blocks");
}

#[test]
fn racing_grants_differ_and_a_repeated_key_gives_one_block() {
    let office = Office::with_ranges(&["978-951-8900..978-951-8999"]);
    let grant =
        Grant { to: Some(office.registrant("Harbour Press")), size: Some(100), ..Grant::default() };
    let race = || {
        let registry = office.scratch.open().unwrap();
        let keys = [None, Some("once".parse().unwrap()), None];
        keys.map(|key| {
            registry.grant_block(&office.staff, &grant, key.as_ref()).unwrap().block.prefix
        })
    };
    let prefixes: BTreeSet<_> = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(race)).into_iter().flat_map(|it| it.join().unwrap()).collect()
    });
    assert_eq!((prefixes.len(), office.notices().len()), (9, 9));
}

#[test]
fn range_data_that_would_resplit_a_block_is_flagged() {
    let office = Office::with_ranges(&["978-951"]);
    let to = office.registrant("Harbour Press");
    let (small, _large) = (office.grant(to, 100).unwrap(), office.grant(to, 1000).unwrap());
    let mut message = RangeMessage::from(Ranges::BUNDLED);
    let finland = message.groups.iter_mut().find(|it| it.prefix.to_string() == "978-951").unwrap();
    for rule in finland.rules.iter_mut().filter(|rule| rule.length() == 4) {
        *rule = Rule::new(rule.first(), rule.last(), 5).unwrap();
    }
    let conflicts = |data| office.registry.range_conflicts(&office.staff, data).unwrap();
    let table = message.compile().unwrap();
    let found: Vec<_> =
        conflicts(table.ranges()).into_iter().map(|it| (it.block.prefix, it.new_size)).collect();
    assert_eq!(found, [(small, Some(10))]);
    assert_eq!(conflicts(Ranges::BUNDLED), []);
}

#[test]
fn a_registrant_is_known_again_under_a_former_name() {
    let office = Office::with_ranges(&[]);
    let (registry, staff) = (&office.registry, &office.staff);
    let id = office.registrant("Harbour Press");
    registry.edit_registrant(staff, id, &details("Lantern Books"), Some(1)).unwrap();
    assert_eq!(
        refusal(registry.edit_registrant(staff, id, &details("X"), Some(1))),
        "changed-meanwhile"
    );
    assert_eq!(
        refusal(registry.add_registrant(staff, &details("The Harbour Press Ltd"), false)),
        "likely-duplicate"
    );
    let alike = registry.likely_duplicates(staff, &details("Lantren Publishing")).unwrap();
    assert_eq!((alike[0].registrant.id, alike[0].is_strong()), (id, false));
    let filter = RegistrantFilter { query: Some("harbour".into()), status: None };
    assert_eq!(registry.registrants(staff, &filter, Paging::default()).unwrap().items[0].id, id);
}

#[test]
fn the_global_register_gives_codes_as_they_are_and_no_formula() {
    let office = Office::with_ranges(&["978-3-11"]);
    let mut press = details("Harbour Press");
    press.name = "=Harbour()".into();
    press.contacts[0].phone = Some("+358 9 123 4567".into());
    press.address.postcode = Some("00100".into());
    let to = office.registry.add_registrant(&office.staff, &press, false).unwrap().id;
    office.grant(to, 1_000_000).unwrap();
    let file = office.global_register(Scheme::Isbn);
    assert!(file.starts_with("Registrant_Status_Code,"));
    assert!(file.contains("\nA,P,978-3-11,'=Harbour(),FI,00100,,,,,+358 9 123 4567,"), "{file}");
}
