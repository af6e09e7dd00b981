use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use bookland_id::Ranges;

use super::*;
use crate::db::ToValue;
use crate::error::refusal;
use crate::testing::Scratch;

fn note(tx: &Tx, name: &str) -> Result<u64> {
    tx.execute("INSERT INTO settings (name, document) VALUES ($1, '0')", &[&name])
}

fn names(db: &Database) -> Result<Vec<String>> {
    db.read(|tx| tx.column("SELECT name FROM settings ORDER BY name", &[]))
}

/// Runs `second` in the transaction of a caller that writes `first`, which must succeed and
/// be committed by then. Gives whether `second` succeeded, and what is stored.
fn after_another(second: fn(&Tx) -> Result<u64>) -> Result<(bool, Vec<String>)> {
    let scratch = Scratch::new()?;
    scratch.open()?;
    let db = Arc::new(Database::new(scratch.location(), Ranges::BUNDLED));
    let (began, begun) = mpsc::channel();
    let (leader, is_first_run) = (Arc::clone(&db), AtomicBool::new(true));
    let first = move |tx: &Tx| {
        if is_first_run.swap(false, Ordering::SeqCst) && began.send(()).is_ok() {
            while lock(&leader.writer.queue).waiting.is_empty() {
                thread::yield_now();
            }
        }
        note(tx, "first")
    };
    let succeeded = thread::scope(|scope| {
        let db = &db;
        let joiner = scope.spawn(move || begun.recv().map(|()| db.write_together(second)));
        db.write_together(first)?;
        assert!(names(db)?.contains(&"first".to_owned()), "answered before the commit");
        Ok::<_, Error>(matches!(joiner.join(), Ok(Ok(Ok(_)))))
    })?;
    Ok((succeeded, names(&db)?))
}

#[test]
fn every_caller_gets_its_own_result_however_the_lead_passes() {
    let scratch = Scratch::new().unwrap();
    scratch.open().unwrap();
    let db = &Database::new(scratch.location(), Ranges::BUNDLED);
    let call = |name: usize| {
        let result = db.write_together(move |tx| {
            note(tx, &name.to_string())?;
            if name.is_multiple_of(3) { Err(refusal!(Conflict, "no", "no")) } else { Ok(name) }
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
    let stored = vec!["first".to_owned(), "second".to_owned()];
    assert_eq!(after_another(|tx| note(tx, "second")).unwrap(), (true, stored));
}

#[test]
fn posted_statements_run_in_order_and_a_failed_one_fails_the_commit() {
    let scratch = Scratch::new().unwrap();
    scratch.open().unwrap();
    let db = Database::new(scratch.location(), Ranges::BUNDLED);
    let insert = "INSERT INTO settings (name, document) VALUES ($1, '0')";
    let renamed = db.write(|tx| {
        tx.post(insert, &[&"0"])?;
        for step in 1..100 {
            let (old, new) = ((step - 1).to_string(), step.to_string());
            tx.post("UPDATE settings SET name = $2 WHERE name = $1", &[&old, &new])?;
        }
        tx.value::<String>("SELECT name FROM settings", &[])
    });
    assert_eq!(renamed.unwrap(), "99");
    assert!(db.write(|tx| tx.post(insert, &[&"new"]).and(tx.post(insert, &[&"99"]))).is_err());
    assert_eq!(names(&db).unwrap(), ["99"]);
}

#[test]
fn an_expected_answer_is_never_older_than_a_write() {
    let scratch = Scratch::new().unwrap();
    scratch.open().unwrap();
    let db = Database::new(scratch.location(), Ranges::BUNDLED);
    let all = Query::new("SELECT name FROM settings", &[]);
    let writes: [fn(&Tx) -> Result<()>; 4] = [
        |tx| note(tx, "a").map(drop),
        |tx| tx.insert_rows("settings", "name, document", &["b", "0"].map(|it| it.to_value())),
        |tx| tx.rows("INSERT INTO settings VALUES ('c', '0') RETURNING name", &[]).map(drop),
        |tx| tx.script("INSERT INTO settings VALUES ('d', '0')"),
    ];
    for (earlier, write) in writes.into_iter().enumerate() {
        let counts = db.write(|tx| {
            tx.expect(all.clone());
            tx.ask(&Query::new("SELECT 1", &[]))?;
            let before = tx.ask(&all)?.len();
            write(tx)?;
            Ok((before, tx.ask(&all)?.len()))
        });
        assert_eq!(counts.unwrap(), (earlier, earlier + 1));
    }
}

#[test]
fn a_steady_row_is_read_afresh_by_each_group() {
    let scratch = Scratch::new().unwrap();
    scratch.open().unwrap();
    let db = Database::new(scratch.location(), Ranges::BUNDLED);
    let count = |tx: &Tx| {
        tx.ask(&Query::new("SELECT 1", &[]))?;
        let row = tx.steady_row(Query::new("SELECT COUNT(*) FROM settings", &[]))?;
        row.map(|mut row| row.take::<usize>()).transpose()
    };
    for stored in 0..3 {
        assert_eq!(db.write_together(count).unwrap(), Some(stored));
        scratch.tamper(&format!("INSERT INTO settings VALUES ('{stored}', '0')")).unwrap();
    }
}

#[test]
fn a_member_that_is_refused_fails_or_panics_takes_nobody_with_it() {
    let members: [fn(&Tx) -> Result<u64>; 5] = [
        |_| Err(refusal!(Conflict, "no", "no")),
        |tx| note(tx, "second").and(Err(refusal!(Conflict, "no", "no"))),
        |tx| note(tx, "second").and(note(tx, "second")),
        |tx| {
            tx.post("INSERT INTO settings (name, document) VALUES ('first', '0'), ('x', NULL)", &[])
                .map(|()| 0)
        },
        |tx| note(tx, "second").map(|_| panic!("on purpose")),
    ];
    for member in members {
        assert_eq!(after_another(member).unwrap(), (false, vec!["first".to_owned()]));
    }
}
