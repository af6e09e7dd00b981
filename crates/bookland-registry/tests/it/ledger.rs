use std::collections::BTreeSet;

use bookland_record::{Relation, RelationKind};
use bookland_registry::{Action, Reservation, State, Twins};

use crate::press::{Press, book, number, numbered, refusal};

#[test]
fn the_next_number_follows_the_highest_and_a_gap_needs_asking_for() {
    let press = Press::with_blocks(&["978-0-571"]);
    press.assign(&numbered("High", "978-0-571-24231-3")).unwrap();
    let both = press.assign(&book("A New Book", &["paperback", "epub"])).unwrap();
    assert_eq!(both, ["978-0-571-24232-0", "978-0-571-24233-7"]);
    press.assign(&numbered("Gap", "978-0-571-08989-5")).unwrap();
    assert_eq!(refusal(press.assign(&numbered("Again", "978-0-571-08989-5"))), "number-used");
    assert_eq!(refusal(press.assign(&numbered("Theirs", "978-0-306-40615-7"))), "not-our-number");
}

#[test]
fn a_void_number_never_comes_back() {
    let press = Press::with_blocks(&["978-0-571"]);
    let first = number(&press.next("Mistake"));
    assert_eq!(refusal(press.registry.void(&press.actor, first, " ")), "blank");
    assert_eq!(press.registry.void(&press.actor, first, "in error").unwrap().state, State::Void);
    assert_eq!(refusal(press.registry.void(&press.actor, first, "twice")), "already-void");
    assert_eq!(refusal(press.assign(&numbered("Again", &first.to_string()))), "number-void");
    press.registry.void(&press.actor, number("978-0-571-24231-3"), "misprinted").unwrap();
    assert_eq!(press.next("Mistake"), "978-0-571-24232-0");
    let history = press.registry.history(&press.actor, first).unwrap();
    assert_eq!(
        history.iter().map(|it| &it.action).collect::<Vec<_>>(),
        [&Action::ASSIGNED, &Action::VOIDED]
    );
    assert_eq!(history[1].reason.as_deref(), Some("in error"));
}

#[test]
fn the_database_itself_guards_the_ledger() {
    let press = Press::with_blocks(&["978-0-571"]);
    let first = number(&press.next("First"));
    press.next("Second");
    press.registry.void(&press.actor, first, "in error").unwrap();
    for (sql, guard) in [
        ("DELETE FROM numbers", "never leaves"),
        ("UPDATE numbers SET product_id = NULL", "keeps its product"),
        ("UPDATE numbers SET body = body + 100", "keeps its product"),
        ("UPDATE numbers SET state = 'assigned'", "stays void"),
        ("DELETE FROM events", "never rewritten"),
        ("UPDATE events SET actor = 'nobody'", "never rewritten"),
        ("UPDATE blocks SET last_body = last_body + 1", "keeps its bounds"),
        (
            "INSERT INTO blocks (scheme, first_body, last_body, kind, state, recorded, created_at)
             SELECT scheme, last_body, last_body + 9, kind, state, 0, 0 FROM blocks",
            "never overlap",
        ),
    ] {
        let error = press.scratch.tamper(sql).unwrap_err().to_string();
        assert!(error.contains(guard), "{sql}: {error}");
    }
}

#[test]
fn a_key_gives_the_same_answer_and_uses_nothing_more() {
    let press = Press::with_blocks(&["978-0-571"]);
    let mut request = book("Once", &["paperback", "epub"]);
    request.key = Some("order-1".parse().unwrap());
    assert_eq!(press.assign(&request).unwrap(), press.assign(&request).unwrap());
    request.title.title = "Another".to_owned();
    assert_eq!(refusal(press.assign(&request)), "key-reused");
    assert_eq!(press.holdings()[0].used, 2);
}

#[test]
fn numbers_taken_ahead_count_as_used_and_get_their_title_once() {
    let press = Press::with_blocks(&["978-0-571"]);
    let mut reservation = Reservation::default();
    reservation.count = 3;
    let taken = press.registry.reserve(&press.actor, &reservation).unwrap().entries;
    assert!(taken.iter().all(|entry| entry.is_reserved()));
    assert!(press.next("After").starts_with("978-0-571-00003-"));
    press.assign(&numbered("Late", &taken[1].display)).unwrap();
    assert_eq!(refusal(press.assign(&numbered("Later", &taken[1].display))), "number-used");
}

#[test]
fn a_number_named_by_a_record_counts_even_if_its_block_comes_later() {
    let press = Press::with_blocks(&["978-0-306"]);
    let mut sequel = book("Sequel", &["paperback"]);
    let older = number("978-0-571-24231-3");
    sequel.products[0].relations = vec![Relation { kind: RelationKind::REPLACES, number: older }];
    press.assign(&sequel).unwrap();
    assert_eq!(press.add_block("978-0-571").unwrap().next, Some(number("978-0-571-24232-0")));
}

#[test]
fn racing_handles_share_no_number() {
    let press = Press::with_blocks(&["978-0-571"]);
    let take_ten = || {
        let registry = press.scratch.open().unwrap();
        let mut request = book("Race", &["pdf"]);
        request.twins = Twins::Warn;
        let take = |_| registry.assign(&press.actor, &request).unwrap().entries[0].id;
        (0..10).map(take).collect::<Vec<_>>()
    };
    let numbers: BTreeSet<_> = std::thread::scope(|scope| {
        let racers: Vec<_> = (0..4).map(|_| scope.spawn(take_ten)).collect();
        racers.into_iter().flat_map(|racer| racer.join().unwrap()).collect()
    });
    assert_eq!((numbers.len(), press.holdings()[0].used), (40, 40));
}
