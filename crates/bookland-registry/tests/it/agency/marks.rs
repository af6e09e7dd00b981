//! Saying how far a range had got, in a group whose block sizes lie in several runs.

use bookland_id::Ranges;
use bookland_registry::agency::{Grant, Marks, NewRange, RangeChange};
use bookland_registry::testing::Scratch;
use bookland_registry::upkeep::{Existing, restore};
use bookland_registry::{NewBlock, RegistrantId};

use super::{Office, block};
use crate::press::refusal;

const GROUP: &str = "978-9979";

fn marks(text: &str) -> Option<Marks> {
    Some(text.parse().unwrap())
}

fn used_through(text: &str) -> (Office, RegistrantId) {
    let office = Office::with_ranges(&[]);
    let new = NewRange { used_through: marks(text), ..NewRange::new(block(GROUP)) };
    office.registry.add_range(&office.staff, &new).unwrap();
    let to = office.registrant("Harbour Press");
    (office, to)
}

/// The registrant element that each size gives next, from the largest size down.
fn next(office: &Office, to: RegistrantId) -> [String; 4] {
    let granted = |size| office.grant(to, size).unwrap_or_default().replace("978-9979-", "");
    [10_000, 1000, 100, 10].map(granted)
}

fn by_name(office: &Office, to: RegistrantId, prefix: &str) -> bookland_registry::Result<String> {
    office.granted(&Grant { to: Some(to), prefix: Some(block(prefix)), ..Grant::default() })
}

#[test]
fn each_size_goes_on_from_its_own_mark() {
    let (office, to) = used_through("978-9979-9640,978-9979-2,978-9979-57,978-9979-812");
    assert_eq!(next(&office, to), ["3", "58", "813", "9641"]);
    assert_eq!(refusal(by_name(&office, to, "978-9979-655")), "prefix-used");
    let set = |text| {
        let change = RangeChange { used_through: marks(text), ..RangeChange::default() };
        office.registry.change_range(&office.staff, block(GROUP), &change)
    };
    set("978-9979-9700").unwrap();
    assert_eq!(refusal(set("978-9979-55")), "used-through-lowered");
    assert_eq!(refusal(set("978-951-20")), "not-in-range");
    assert_eq!(next(&office, to), ["4", "59", "814", "9701"]);
    office.assert_whole();
}

#[test]
fn a_size_with_no_mark_counts_as_given_out_up_to_the_highest() {
    for (text, expected) in [
        ("978-9979-812", ["", "", "813", "9000"]),
        ("978-9979-2,978-9979-812", ["3", "", "813", "9000"]),
    ] {
        let (office, to) = used_through(text);
        let removal = office.registry.remove_range(&office.staff, block(GROUP));
        assert_eq!(refusal(removal), "range-in-use");
        assert_eq!(next(&office, to), expected, "{text}");
    }
}

#[test]
fn a_run_below_a_block_of_its_size_is_a_gap_until_it_is_asked_for() {
    let office = Office::with_ranges(&[GROUP]);
    let to = office.registrant("Harbour Press");
    let mut old = NewBlock::new(block("978-9979-812"));
    old.registrant = Some(to);
    office.registry.add_block(&office.staff, &old).unwrap();
    assert_eq!(next(&office, to), ["0", "50", "813", "9000"]);
    by_name(&office, to, "978-9979-650").unwrap();
    assert_eq!(office.grant(to, 100).unwrap(), "978-9979-651");
}

#[test]
fn a_restored_range_waits_until_every_size_is_answered_for() {
    let office = Office::with_ranges(&[GROUP]);
    let to = office.registrant("Harbour Press");
    next(&office, to);
    next(&office, to);
    let mut file = Vec::new();
    office.registry.backup(&office.staff, &mut file).unwrap();
    let lost = [1000, 100].map(|size| office.grant(to, size).unwrap()).join(",");

    let (scratch, staff) = (Scratch::new().unwrap(), office.staff.clone());
    restore(scratch.location(), Ranges::BUNDLED, &staff, &file[..], Existing::Refuse).unwrap();
    let copy = Office { registry: scratch.open().unwrap(), staff, scratch };
    let resume = |text: &str, rest_unchanged| {
        copy.registry.resume(&copy.staff, block(GROUP), marks(text).as_ref(), rest_unchanged)
    };
    assert_eq!(refusal(resume("978-9979-9005", false)), "sizes-unanswered");
    assert_eq!(refusal(resume("978-9979-50", true)), "used-through-lowered");
    assert_eq!(refusal(copy.grant(to, 100)), "range-unconfirmed");
    resume(&lost, true).unwrap();
    assert_eq!(refusal(by_name(&copy, to, "978-9979-52")), "prefix-used");
    assert_eq!(next(&copy, to), next(&office, to));
    copy.assert_whole();
}
