use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::*;
use crate::{Interest, PATIENCE, Scratch, Value};

fn text(text: impl ToString) -> Value {
    Value::Text(text.to_string())
}

fn database() -> Result<(Scratch, Database)> {
    let scratch = Scratch::new()?;
    let db = scratch.open()?;
    // An SQLite file gets its write-ahead log while it is empty.
    db.read(|tx| tx.column("SELECT 1", &[]))?;
    db.write(|tx| tx.script("CREATE TABLE notes (name TEXT PRIMARY KEY, body TEXT NOT NULL)"))?;
    Ok((scratch, db))
}

fn note(tx: &Tx, name: &str) -> Result<u64> {
    tx.execute("INSERT INTO notes (name, body) VALUES ($1, '0')", &[text(name)])
}

fn names(db: &Database) -> Result<Vec<Value>> {
    db.read(|tx| tx.column("SELECT name FROM notes ORDER BY name", &[]))
}

/// Runs `second` in the transaction of a caller that writes `first`, which must succeed and
/// be committed by then. Gives whether `second` succeeded, and what is stored.
fn after_another(second: fn(&Tx) -> Result<u64>) -> Result<(bool, Vec<Value>)> {
    let (_scratch, db) = database()?;
    let db = Arc::new(db);
    let (began, begun) = mpsc::channel();
    let (leader, is_first_run) = (Arc::clone(&db), AtomicBool::new(true));
    let first = move |tx: &Tx| {
        if is_first_run.swap(false, Ordering::SeqCst) && began.send(()).is_ok() {
            while leader.writers().waiting == 0 {
                thread::yield_now();
            }
        }
        note(tx, "first")
    };
    let succeeded = thread::scope(|scope| {
        let db = &db;
        let joiner = scope.spawn(move || begun.recv().map(|()| db.write_together(second)));
        db.write_together(first)?;
        assert!(names(db)?.contains(&text("first")), "answered before the commit");
        Ok::<_, Error>(matches!(joiner.join(), Ok(Ok(Ok(_)))))
    })?;
    Ok((succeeded, names(&db)?))
}

#[test]
fn every_caller_gets_its_own_result_however_the_lead_passes() {
    let (_scratch, db) = &database().unwrap();
    let call = |name: usize| {
        let result = db.write_together(move |tx| {
            note(tx, &name.to_string())?;
            if name.is_multiple_of(3) { Err(Error::failed("no")) } else { Ok(name) }
        });
        assert_eq!(result.ok(), (!name.is_multiple_of(3)).then_some(name));
    };
    thread::scope(|scope| {
        for caller in 0..60 {
            scope.spawn(move || (caller * 5..caller * 5 + 5).for_each(call));
        }
    });
    assert_eq!(names(db).unwrap().len(), 200);
}

#[test]
fn members_are_committed_together() {
    let stored = vec![text("first"), text("second")];
    assert_eq!(after_another(|tx| note(tx, "second")).unwrap(), (true, stored));
}

#[test]
fn posted_statements_run_in_order_and_a_failed_one_fails_the_commit() {
    let (_scratch, db) = database().unwrap();
    let insert = "INSERT INTO notes (name, body) VALUES ($1, '0')";
    let renamed = db.write(|tx| {
        tx.post(insert, &[text("0")])?;
        for step in 1..100 {
            tx.post("UPDATE notes SET name = $2 WHERE name = $1", &[text(step - 1), text(step)])?;
        }
        tx.column("SELECT name FROM notes", &[])
    });
    assert_eq!(renamed.unwrap(), [text(99)]);
    assert!(
        db.write(|tx| tx.post(insert, &[text("new")]).and(tx.post(insert, &[text("99")]))).is_err()
    );
    assert_eq!(names(&db).unwrap(), [text(99)]);
}

#[test]
fn a_member_that_is_refused_fails_or_panics_takes_nobody_with_it() {
    let members: [fn(&Tx) -> Result<u64>; 5] = [
        |_| Err(Error::failed("no")),
        |tx| note(tx, "second").and(Err(Error::failed("no"))),
        |tx| note(tx, "second").and(note(tx, "second")),
        |tx| {
            tx.post("INSERT INTO notes (name, body) VALUES ('first', '0'), ('x', NULL)", &[])
                .map(|()| 0)
        },
        |tx| note(tx, "second").map(|_| panic!("on purpose")),
    ];
    for member in members {
        assert_eq!(after_another(member).unwrap(), (false, vec![text("first")]));
    }
}

fn until(holds: impl Fn() -> bool) {
    while !holds() {
        thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn a_writer_gives_up_on_another_process_and_on_one_of_its_own() {
    let (scratch, db) = database().unwrap();
    let other = scratch.open().unwrap();
    let hasty = |db: &Database| db.waiting(Duration::from_millis(30), Interest::default());
    let held = db.write(|_| {
        for db in [hasty(&db), hasty(&other)] {
            assert!(matches!(db.write(|tx| note(tx, "alone")), Err(Error::Busy)));
            assert!(matches!(db.write_together(|tx| note(tx, "together")), Err(Error::Busy)));
            assert!(!db.writers().are_failing);
        }
        Ok::<_, Error>(())
    });
    held.unwrap();
    other.write(|tx| note(tx, "later")).unwrap();
    assert_eq!(names(&db).unwrap(), [text("later")]);
}

#[test]
fn the_queue_is_bounded_and_those_who_lose_interest_leave_it() {
    let (_scratch, db) = &database().unwrap();
    let interest = Interest::default();
    let leaving = &db.waiting(PATIENCE, interest.clone());
    let held = db.write(|_| {
        thread::scope(|scope| {
            for _ in 0..MOST_WAITING {
                scope.spawn(|| leaving.write_together(|tx| note(tx, "left")).unwrap_err());
            }
            until(|| db.writers().waiting == MOST_WAITING);
            assert!(matches!(db.write(|tx| note(tx, "one more")), Err(Error::Busy)));
            interest.lose();
        });
        Ok::<_, Error>(())
    });
    held.unwrap();
    assert_eq!(db.write(|tx| note(tx, "later")).and_then(|_| names(db)).unwrap(), [text("later")]);
}

#[test]
fn work_that_has_begun_goes_on_without_its_caller() {
    let ((_scratch, db), interest) = (database().unwrap(), Interest::default());
    let db = db.waiting(PATIENCE, interest.clone());
    db.write(|tx| note(tx, "first batch")).unwrap();
    interest.lose();
    assert_eq!(db.write(|tx| note(tx, "second batch")).unwrap(), 1);
}
