use bookland_registry::BlockChange;

use super::{block, item, mistyped, owned, press};
use crate::press::{Press, refusal};
use crate::upkeep::{backup, faults, replace, restored};

#[test]
fn a_backup_keeps_every_state() {
    let press = press();
    press.take_in(&format!("{}{},Salt\n", owned(20, &[0]), mistyped(30)));
    press.release(bookland_id::Block::new(item(5), item(9)).unwrap()).unwrap();
    press.take_in("ISBN,Title\n9.78161E+12,Fog\n");
    let copy = restored(&backup(&press.registry));
    assert_eq!(refusal(copy.release(block())), "block-unconfirmed");
    copy.registry.resume_all(&copy.actor).unwrap();
    assert_eq!((copy.holdings(), copy.strip()), (press.holdings(), press.strip()));
    assert_eq!(faults(&copy.registry), [""; 0]);
}

#[test]
fn a_released_number_that_was_given_after_the_backup_is_not_given_again() {
    let press = press();
    press.take_in(&owned(10, &[0, 9]));
    let before_release = backup(&press.registry);
    press.release(block()).unwrap();
    let after_release = backup(&press.registry);
    assert_eq!(press.reserve(2).unwrap(), [1, 2].map(item));

    let copy = restored(&after_release);
    let mark = item(2).compact().parse().ok();
    copy.registry.resume(&copy.actor, block(), mark.as_ref(), false).unwrap();
    assert_eq!(copy.reserve(1).unwrap(), [item(3)]);

    for file in [&after_release, &before_release] {
        replace(&press.scratch, file);
        press.registry.resume_all(&press.actor).unwrap();
        press.release(block()).unwrap();
        assert_eq!(press.holding().next, Some(item(3)));
        assert_eq!(faults(&press.registry), [""; 0]);
    }
}

#[test]
fn what_a_replaced_registry_held_listed_or_doubted_stays_so() {
    let press = press();
    let file = backup(&press.registry);
    press.take_in(&format!("{}{},Salt\n9.78161E+12,Fog\n", owned(5, &[]), mistyped(30)));
    let before = (press.holdings(), press.strip());
    replace(&press.scratch, &file);
    press.registry.resume_all(&press.actor).unwrap();
    assert_eq!((press.holdings(), press.strip()), before);
}

#[test]
fn the_mark_of_a_block_entered_after_the_backup_stays() {
    let press = Press::with_blocks(&[]);
    let file = backup(&press.registry);
    press.add_block(super::PREFIX).unwrap();
    let mut change = BlockChange::default();
    change.used_through = Some(item(500));
    press.registry.change_block(&press.actor, block(), &change).unwrap();
    for _ in 0..2 {
        replace(&press.scratch, &file);
    }
    assert_eq!(press.add_block(super::PREFIX).unwrap().next, Some(item(501)));
    assert_eq!(press.release(block()).unwrap().released, 0);
    assert_eq!(faults(&press.registry), [""; 0]);
}

/// Version 0.1.0 imported the list beside this backup, and counted all its numbers as used.
#[test]
fn the_untitled_numbers_of_the_first_release_stay_used_until_their_list_comes_again() {
    let press = restored(include_bytes!("../../fixtures/spare-numbers-0.1.0.backup"));
    press.registry.resume_all(&press.actor).unwrap();
    assert_eq!(press.strip(), "recorded 1, used 5, gap 3, used 1, free 990");
    press.take_in(include_str!("../../fixtures/spare-numbers.csv"));
    assert_eq!(press.release(block()).unwrap().warnings[0].code(), "release-once-sighted");
    assert_eq!(press.reserve(5).unwrap(), [1, 3, 4, 6, 7].map(item));
    assert_eq!(faults(&press.registry), [""; 0]);
}
