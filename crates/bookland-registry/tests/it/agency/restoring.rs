use bookland_registry::agency::{NewRange, RangeChange};
use bookland_registry::{BlockChange, BlockState, NewBlock};

use super::{Office, block};
use crate::press::{book, refusal};
use crate::upkeep::{backup, replace};

const RANGE: &str = "978-951-8900..978-951-9499";

#[test]
fn a_block_granted_after_the_backup_is_skipped_and_can_be_entered_again() {
    let office = Office::with_ranges(&[RANGE]);
    let (registry, staff, to) = (&office.registry, &office.staff, office.registrant("Alpha"));
    let file = backup(registry);
    let lost = [(); 2].map(|()| block(&office.grant(to, 100).unwrap()));
    office.assign(to, book("Example", &["paperback", "epub"])).unwrap();
    replace(&office.scratch, &file);
    assert_eq!(refusal(registry.resume(staff, lost[0], None, true)), "not-awaiting");
    registry.resume(staff, block(RANGE), None, true).unwrap();
    assert_eq!(office.grant(to, 100).unwrap(), "978-951-8902");
    let left = lost.map(|lost| {
        let mut new = NewBlock::new(lost);
        new.registrant = Some(to);
        registry.add_block(staff, &new).unwrap().left
    });
    assert_eq!(left, [98, 100]);
    office.assert_whole();
}

#[test]
fn the_marks_of_a_replaced_registry_stay() {
    let cases = [
        (RANGE, "978-951-8950", "978-951-8951"),
        ("978-9979", "978-9979-52,978-9979-9017", "978-9979-9018"),
    ];
    for (range, marks, next) in cases {
        let office = Office::with_ranges(&[range]);
        let (to, file) = (office.registrant("Alpha"), backup(&office.registry));
        let raise = RangeChange { used_through: marks.parse().ok(), ..RangeChange::default() };
        office.registry.change_range(&office.staff, block(range), &raise).unwrap();
        replace(&office.scratch, &file);
        office.registry.resume_all(&office.staff).unwrap();
        let size = block(next).size();
        assert_eq!(office.grant(to, size).unwrap(), next);
        office.assert_whole();
    }
}

#[test]
fn what_is_closed_while_it_waits_is_closed_once_resumed() {
    let office = Office::with_ranges(&[RANGE]);
    let (registry, staff) = (&office.registry, &office.staff);
    let granted = block(&office.grant(office.registrant("Alpha"), 100).unwrap());
    replace(&office.scratch, &backup(registry));
    let mut close = BlockChange::default();
    close.closed = Some(true);
    registry.change_block(staff, granted, &close).unwrap();
    let close = RangeChange { closed: Some(true), ..RangeChange::default() };
    registry.change_range(staff, block(RANGE), &close).unwrap();
    registry.resume_all(staff).unwrap();
    assert_eq!(registry.block(staff, granted).unwrap().state, BlockState::Closed);
    assert_eq!(registry.agency_ranges(staff).unwrap()[0].state, BlockState::Closed);
}

#[test]
fn the_mark_of_a_range_entered_after_the_backup_stays() {
    let office = Office::with_ranges(&[]);
    let (to, file) = (office.registrant("Alpha"), backup(&office.registry));
    let mut range = NewRange::new(block(RANGE));
    range.used_through = "978-951-8950".parse().ok();
    office.registry.add_range(&office.staff, &range).unwrap();
    replace(&office.scratch, &file);
    office.registry.add_range(&office.staff, &NewRange::new(block(RANGE))).unwrap();
    assert_eq!(office.grant(to, 100).unwrap(), "978-951-8951");
    office.assert_whole();
}
