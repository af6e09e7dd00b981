use bookland_formats::input::Input;
use bookland_id::Block;
use bookland_registry::{BlockChange, Location, Paging, Release};

use super::{block, item, mistyped, owned, press};
use crate::press::{number, numbered, refusal};
use crate::upkeep::faults;

#[test]
fn a_list_of_all_the_numbers_owned_gives_none_until_they_are_released() {
    let press = press();
    let summary = press.take_in(&owned(1000, &[0, 1, 4, 996]));
    assert_eq!((summary.added, summary.listed, summary.rejected), (4, 996, 0));
    assert_eq!(press.strip(), "recorded 2, listed 2, recorded 1, listed 991, recorded 1, listed 3");
    assert_eq!(refusal(press.reserve(1)), "block-empty");
    assert_eq!(refusal(press.assign(&numbered("New", &item(2).compact()))), "number-listed");

    assert_eq!(press.release(block()).unwrap().released, 996);
    assert_eq!(press.reserve(3).unwrap(), [2, 3, 5].map(item));
    let event = press.registry.events(&press.actor, None, Paging::default()).unwrap().items;
    let release = event.iter().find(|event| event.action.to_string() == "numbers-released");
    assert_eq!(release.unwrap().reason.as_deref(), Some("Never used"));
    assert_eq!(press.draw_dry().len(), 993);
    assert_eq!(faults(&press.registry), [""; 0]);
}

#[test]
fn a_release_frees_nothing_that_is_titled_named_held_or_said_to_be_used() {
    let press = press();
    let mut change = BlockChange::default();
    change.used_through = Some(item(1));
    press.registry.change_block(&press.actor, block(), &change).unwrap();
    let (rejected, noted) = (item(3), item(5));
    press.take_in(&format!(
        "ISBN,Title,Date,Notes\n{},,,\n{rejected},Tides,03/04/2020,was {noted}\n{},Salt,,\n{},,,\n",
        item(0),
        item(7).compact().replace('0', "O"),
        item(9),
    ));
    assert_eq!(
        press.strip(),
        "used 2, gap 1, used 1, gap 1, used 1, gap 1, held 1, gap 1, listed 1, free 990"
    );
    let released = press.release(block()).unwrap();
    assert_eq!(released.warnings[0].code(), "release-leaves-held");
    assert_eq!(press.reserve(6).unwrap(), [2, 4, 6, 8, 9, 10].map(item));
    for used in [0, 3, 5] {
        assert_eq!(refusal(press.release(item(used))), "not-releasable");
    }
    assert_eq!(press.release(Block::new(item(6), item(8)).unwrap()).unwrap().released, 0);
    assert_eq!(press.release(item(7)).unwrap().released, 1);
    assert_eq!(press.reserve(1).unwrap(), [item(7)]);
    assert_eq!(faults(&press.registry), [""; 0]);
}

#[test]
fn a_held_number_is_stepped_over_and_moves_nothing() {
    let press = press();
    press.take_in(&format!("ISBN,Title\n{},Tides\n{},Salt\n", item(0), mistyped(2)));
    assert_eq!(refusal(press.assign(&numbered("New", &item(2).compact()))), "number-held");
    assert_eq!(press.reserve(2).unwrap(), [1, 3].map(item));
    let held = press.registry.withheld(&press.actor, block(), Paging::default()).unwrap().items;
    let held = held.iter().find(|held| held.id == Some(item(2))).unwrap();
    assert_eq!(held.source.to_string(), format!("list, row 3, ISBN “{}”", mistyped(2)));

    let mended = press.take_in(&format!("ISBN,Title\n{},Salt\n", item(2)));
    assert_eq!(mended.added, 1);
    assert!(press.strip().starts_with("recorded 4, "));
}

#[test]
fn a_later_file_takes_back_a_released_number_that_it_names() {
    let press = press();
    let list = owned(10, &[0]);
    press.take_in(&list);
    press.release(block()).unwrap();
    assert_eq!(press.take_in(&list).moves[0].after.left, 999, "the same list changes nothing");
    press.take_in(&format!("Title,Notes\nTides,was {}\nSalt,ISBN {}\n", item(1), mistyped(2)));
    assert_eq!(press.reserve(1).unwrap(), [item(3)]);
    assert_eq!(faults(&press.registry), [""; 0]);
}

#[test]
fn only_the_numbers_that_were_seen_are_released() {
    let press = press();
    press.take_in(&owned(10, &[0]));
    let mut release = Release::new(block(), "");
    assert_eq!(refusal(press.registry.release(&press.actor, &release)), "blank");
    release.dry_run = true;
    let seen = press.registry.release(&press.actor, &release).unwrap();
    assert_eq!((seen.released, seen.stored, seen.after.unwrap().left), (9, false, 999));
    assert_eq!(press.holding().left, 990);

    press.take_in(&owned(20, &[0]));
    let mut release = Release::new(block(), "Never used");
    release.seen = Some(seen.fingerprint);
    assert_eq!(refusal(press.registry.release(&press.actor, &release)), "release-changed");
    assert_eq!(press.holding().left, 980);
}

#[test]
fn a_release_that_races_with_imports_and_assignments_gives_no_number_twice() {
    let press = press();
    press.take_in(&owned(60, &[]));
    let mut given = std::thread::scope(|threads| {
        let drawing = [(); 3].map(|()| {
            threads.spawn(|| {
                let draw = |round| {
                    press.release(block()).unwrap();
                    number(&press.next(&format!("{:?} {round}", std::thread::current().id())))
                };
                (0..10).map(draw).collect::<Vec<_>>()
            })
        });
        for at in 40..50 {
            press.take_in(&format!("Title,Notes\nTides,was {}\n", item(at)));
        }
        drawing.map(|thread| thread.join().unwrap()).concat()
    });
    given.extend(press.reserve(20).unwrap());
    given.sort();
    assert_eq!(given, (0..40).chain(50..60).map(item).collect::<Vec<_>>());
    assert_eq!(faults(&press.registry), [""; 0]);
}

#[test]
fn verify_finds_a_free_number_that_should_not_be() {
    let run = |first: u64, last: u64| {
        let (first, last) = (item(first).body(), item(last).body());
        format!("INSERT INTO released_runs VALUES ('isbn', {first}, {last})")
    };
    let sight = |at| {
        format!(
            "INSERT INTO sightings (scheme, body, seen_at) VALUES ('isbn', {}, 0)",
            item(at).body()
        )
    };
    let cases = [
        (run(7, 7), "release-unvouched"),
        (run(7, 7), "released-in-use"),
        (sight(2), "released-in-use"),
        (sight(8), "mention-outlived"),
    ];
    for (sql, code) in cases {
        let press = press();
        press.take_in(&owned(10, &[0]));
        press.release(Block::new(item(1), item(4)).unwrap()).unwrap();
        assert_eq!(faults(&press.registry), [""; 0]);
        press.scratch.tamper(&sql).unwrap();
        assert!(faults(&press.registry).contains(&code.to_owned()), "{sql}");
    }
}

#[test]
fn the_database_refuses_to_forget_a_sighting() {
    let press = press();
    press.take_in(&format!("Title,Notes\nTides,was {}\n", item(1)));
    assert!(press.scratch.tamper("DELETE FROM sightings").is_err());
    let on =
        if matches!(press.scratch.location(), Location::File(_)) { "" } else { "ON sightings" };
    press.scratch.tamper(&format!("DROP TRIGGER sightings_stay {on}")).unwrap();
    assert_eq!(faults(&press.registry), ["guard-missing"]);
}

#[test]
fn a_log_that_never_gives_its_prefix_is_read_with_the_publishers_own() {
    let press = press();
    press.take_in("ISBN,Title\n3,Tides\n001-0,Salt\n");
    assert_eq!(press.reserve(1).unwrap(), [item(2)]);
}

#[test]
fn a_titled_run_over_two_columns_and_a_merged_title_are_not_released() {
    let press = press();
    press.take_in(&format!("First ISBN,Last ISBN,Title\n{},{},Readers\n", item(0), item(4)));
    let merged = include_bytes!("../../fixtures/merged-title.xlsx").to_vec();
    press.import_with(Input::from_bytes("log.xlsx", merged).unwrap(), &Default::default());
    press.release(block()).unwrap();
    assert_eq!(press.reserve(2).unwrap(), [8, 11].map(item));
}
