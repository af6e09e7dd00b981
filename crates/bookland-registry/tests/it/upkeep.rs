use bookland_id::Ranges;
use bookland_registry::testing::Scratch;
use bookland_registry::upkeep::{Existing, restore};
use bookland_registry::{
    Actor, BlockChange, BlockState, Entry, Error, Filter, Location, Registry, Reservation,
    all_pages,
};
use serde_json::{Value, json};

use crate::press::{Press, book, number, numbered, refusal};

/// A registry with a number in every state.
fn busy_press() -> Press {
    let press = Press::with_blocks(&["978-0-571", "978-0-9500000"]);
    let numbers = press.assign(&book("Öarna", &["paperback", "epub"])).unwrap();
    press.registry.void(&press.actor, number(&numbers[1]), "in error").unwrap();
    let mut reservation = Reservation::default();
    reservation.count = 1;
    press.registry.reserve(&press.actor, &reservation).unwrap();
    let mut edit = press.registry.entry(&press.actor, number(&numbers[0])).unwrap().edit().unwrap();
    edit.title.subtitle = "A Voyage".to_owned();
    press.registry.edit(&press.actor, number(&numbers[0]), &edit).unwrap();
    let mut close = BlockChange::default();
    close.closed = Some(true);
    press.registry.change_block(&press.actor, "978-0-9500000".parse().unwrap(), &close).unwrap();
    press
}

pub fn backup(registry: &Registry) -> Vec<u8> {
    let mut file = Vec::new();
    registry.backup(&Actor::operator(), &mut file).unwrap();
    file
}

pub fn restored(file: &[u8]) -> Press {
    let (scratch, actor) = (Scratch::new().unwrap(), Actor::operator());
    restore(scratch.location(), Ranges::BUNDLED, &actor, file, Existing::Refuse).unwrap();
    Press { registry: scratch.open().unwrap(), actor, scratch }
}

pub fn entries(registry: &Registry) -> Vec<Entry> {
    let pages = all_pages(|paging| registry.list(&Actor::operator(), &Filter::default(), paging));
    pages.collect::<Result<_, _>>().unwrap()
}

pub fn faults(registry: &Registry) -> Vec<String> {
    let mut codes = Vec::new();
    registry
        .verify(&Actor::operator(), |fault| codes.push(fault.message.code().to_owned()))
        .unwrap();
    codes
}

#[test]
fn a_backup_restores_whole_into_either_database() {
    let press = busy_press();
    let folder = tempfile::tempdir().unwrap();
    let file = Location::File(folder.path().join("moved.db"));
    restore(&file, Ranges::BUNDLED, &press.actor, &backup(&press.registry)[..], Existing::Refuse)
        .unwrap();
    let copy = restored(&backup(&Registry::open(&file, Ranges::BUNDLED).unwrap()));
    assert_eq!(entries(&copy.registry), entries(&press.registry));
    let first = entries(&press.registry)[0].id;
    let history = |press: &Press| press.registry.history(&press.actor, first).unwrap();
    assert_eq!(history(&copy), history(&press));
    assert_eq!(copy.search("voyage"), ["Öarna"; 2]);
    assert_eq!(faults(&copy.registry), [""; 0]);
    copy.registry.resume_all(&copy.actor).unwrap();
    assert_eq!(copy.holdings(), press.holdings());
    assert_eq!(copy.next("Later"), press.next("Later"));
}

#[test]
fn a_restored_copy_issues_nothing_until_it_is_told_how_far_the_block_had_got() {
    let press = busy_press();
    let file = backup(&press.registry);
    let lost = press.next("After the backup");
    let copy = restored(&file);
    assert_eq!(refusal(copy.assign(&book("Next", &["pdf"]))), "block-unconfirmed");
    assert_eq!(refusal(copy.assign(&numbered("Next", &lost))), "block-unconfirmed");
    let mut reopen = BlockChange::default();
    reopen.closed = Some(false);
    let block = "978-0-571".parse().unwrap();
    let changed = copy.registry.change_block(&copy.actor, block, &reopen).unwrap();
    assert_eq!(changed.state, BlockState::Unconfirmed);

    let resume = |through: &str| {
        copy.registry.resume(&copy.actor, block, through.parse().ok().as_ref(), false)
    };
    assert_eq!(refusal(resume("978-0-571-00000-5")), "resumed-too-low");
    assert_eq!(refusal(resume("978-0-306-40615-7")), "not-in-block");
    resume(&lost).unwrap();
    assert_eq!(copy.registry.awaiting(&copy.actor).unwrap().len(), 1);
    copy.registry.resume_all(&copy.actor).unwrap();
    assert_eq!(refusal(copy.assign(&numbered("Next", &lost))), "number-used-outside");
    assert_eq!(copy.next("Next"), press.next("Next"));
    assert_eq!(faults(&copy.registry), [""; 0]);
}

#[test]
fn a_registry_is_replaced_only_when_asked_and_what_it_knew_is_kept() {
    let press = busy_press();
    let file = backup(&press.registry);
    let later = press.next("After the backup");
    let before = entries(&press.registry);
    let run = |file, existing| {
        restore(press.scratch.location(), Ranges::BUNDLED, &press.actor, file, existing)
    };
    assert_eq!(refusal(run(&file[..], Existing::Refuse)), "registry-exists");
    let mut kept = Vec::new();
    let mut keep = |write: bookland_registry::upkeep::WriteBackup<'_>| write(&mut kept);
    run(&file[..], Existing::Replace(&mut keep)).unwrap();
    assert_eq!(entries(&restored(&kept).registry), before);
    press.registry.resume_all(&press.actor).unwrap();
    assert!(press.next("Another") > later);
}

pub fn replace(scratch: &Scratch, file: &[u8]) {
    let mut discard = |_: bookland_registry::upkeep::WriteBackup<'_>| Ok(());
    let existing = Existing::Replace(&mut discard);
    restore(scratch.location(), Ranges::BUNDLED, &Actor::operator(), file, existing).unwrap();
}

#[test]
fn no_number_that_a_replaced_registry_had_used_is_given_by_name() {
    let press = Press::with_blocks(&["978-0-571"]);
    let mut reservation = Reservation::default();
    reservation.count = 3;
    let reserved = press.registry.reserve(&press.actor, &reservation).unwrap().entries;
    let [titled, voided, waiting] = [0, 1, 2].map(|index| &reserved[index].display);
    let file = backup(&press.registry);
    press.assign(&numbered("Titled", titled)).unwrap();
    press.registry.void(&press.actor, number(voided), "in error").unwrap();
    let lower = press.next("Lower");
    press.next("Higher");
    for _ in 0..2 {
        replace(&press.scratch, &file);
        press.registry.resume_all(&press.actor).unwrap();
    }
    for used in [titled, voided, &lower] {
        assert_eq!(refusal(press.assign(&numbered("Another", used))), "number-used-outside");
    }
    press.assign(&numbered("Another", waiting)).unwrap();
    let mut again = numbered("Titled", titled);
    again.backlist = true;
    press.assign(&again).unwrap();
    assert_eq!(faults(&press.registry), [""; 0]);
}

#[test]
fn a_damaged_backup_restores_nothing() {
    let file = backup(&busy_press().registry);
    let mut flipped = file.clone();
    flipped[file.len() - 6] ^= 1;
    for damaged in [&file[..file.len() / 2], &file[..file.len() - 1], &flipped, b"", b"isbn,title"]
    {
        let scratch = Scratch::new().unwrap();
        let result = restore(
            scratch.location(),
            Ranges::BUNDLED,
            &Actor::operator(),
            damaged,
            Existing::Refuse,
        );
        assert!(result.unwrap_err().to_string().contains("backup"));
        assert!(matches!(
            Registry::open(scratch.location(), Ranges::BUNDLED),
            Err(Error::NoRegistry(_))
        ));
    }
}

#[test]
fn verify_finds_each_kind_of_damage() {
    const FIRST: &str = "WHERE body = 978057100000";
    let event = "INSERT INTO events (happened_at, actor, action, subject_kind, subject_id, after_document)
        SELECT 0, actor, action, subject_kind, subject_id, after_document FROM events WHERE action = 'assigned'";
    let block =
        "INSERT INTO blocks (scheme, first_body, last_body, kind, state, recorded, created_at)
        VALUES ('isbn', 978057150000, 978057150009, 'shared', 'open', 0, 0)";
    let stranger = "INSERT INTO numbers (scheme, body, state, incomplete, assigned_at, changed_at)
        VALUES ('isbn', 978057100007, 'assigned', 1, 0, 0)";
    let cases = [
        (Some(("numbers_stay", "numbers")), format!("DELETE FROM numbers {FIRST}"), "number-lost"),
        (
            Some(("numbers_stay", "numbers")),
            format!("DELETE FROM numbers {FIRST}"),
            "product-unnumbered",
        ),
        (Some(("numbers_stay", "numbers")), "SELECT 1".to_owned(), "guard-missing"),
        (
            Some(("numbers_keep_their_product", "numbers")),
            "UPDATE numbers SET state = 'assigned'".to_owned(),
            "state-differs",
        ),
        (
            Some(("numbers_keep_their_product", "numbers")),
            format!("UPDATE numbers SET body = 5 {FIRST}"),
            "body",
        ),
        (
            Some(("events_stay", "events")),
            "DELETE FROM events WHERE action = 'reserved'".to_owned(),
            "no-history",
        ),
        (Some(("blocks_do_not_overlap", "blocks")), block.to_owned(), "overlap"),
        (
            Some(("blocks_keep_their_bounds", "blocks")),
            "UPDATE blocks SET last_body = last_body + 9".to_owned(),
            "interval-history",
        ),
        (None, event.to_owned(), "issued-twice"),
        (None, stranger.to_owned(), "block-count"),
        (None, format!("UPDATE numbers SET registrant_id = NULL {FIRST}"), "wrong-holder"),
        (
            None,
            "UPDATE titles SET document = '{\"title\":\"Another\"}'".to_owned(),
            "record-differs",
        ),
        (None, "UPDATE products SET document = 'not JSON'".to_owned(), "record-differs"),
        (None, "DELETE FROM blocks".to_owned(), "number-outside"),
        (None, "DELETE FROM blocks".to_owned(), "interval-lost"),
    ];
    for (guard, sql, code) in cases {
        let press = busy_press();
        assert_eq!(faults(&press.registry), [""; 0]);
        if let Some((trigger, table)) = guard {
            let on_sqlite = matches!(press.scratch.location(), Location::File(_));
            let on = if on_sqlite { String::new() } else { format!("ON {table}") };
            press.scratch.tamper(&format!("DROP TRIGGER {trigger} {on}")).unwrap();
        }
        press.scratch.tamper(&sql).unwrap();
        let found = faults(&press.registry);
        assert!(found.iter().any(|found| found == code), "{sql}: {found:?}");
    }
}

#[test]
fn the_backups_of_every_release_restore_into_this_database() {
    let released = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/released");
    let versions: Vec<_> = released.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    assert!(!versions.is_empty());
    for sample in versions.iter().flat_map(|it| [it.join("agency"), it.join("publisher")]) {
        let copy = restored(&std::fs::read(sample.with_extension("backup")).unwrap());
        assert_eq!(faults(&copy.registry), [""; 0]);
        let transcript = std::fs::read_to_string(sample.with_extension("jsonl")).unwrap();
        let answers = transcript.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let listed = answers.into_iter().find(|it| it["command"] == json!(["list"])).unwrap();
        let ids = |entries: &Value| -> Vec<_> {
            entries
                .as_array()
                .unwrap()
                .iter()
                .map(|it| (it["id"].clone(), it["record"].clone()))
                .collect()
        };
        assert_eq!(ids(&json!(entries(&copy.registry))), ids(&listed["prints"]));
    }
}
