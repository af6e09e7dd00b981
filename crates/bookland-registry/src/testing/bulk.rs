//! What the scale benchmark needs from inside: a registry filled quickly, and bare commits.

use std::time::{Duration, Instant};

use bookland_record::Record;

use crate::catalogue::arrivals::{self, Arrival};
use crate::catalogue::search;
use crate::db::ToValue;
use crate::{Action, Actor, Error, RegistrantId, Registry, Result};

/// Stores the rows that assigning these records would, without trying any rule.
pub fn enter_in_bulk(registry: &Registry, records: &[(RegistrantId, Record)]) -> Result<()> {
    registry.db.write(|tx| {
        let (mut arrivals, mut notices) = (Vec::new(), Vec::new());
        for (holder, record) in records {
            let (registrant, action) = (Some(*holder), Action::ASSIGNED);
            arrivals.push(Arrival::new(record, registrant, action));
            let notice: [&dyn ToValue; 4] = [holder, &record.title.title, &tx.now(), &tx.now()];
            notices.extend(notice.map(ToValue::to_value));
        }
        let columns = "registrant_id, subject, queued_at, sent_at, kind, state, attempts";
        tx.store.insert(
            "outbox",
            columns,
            "?, ?, ?, ?, 'numbers-assigned', 'sent', 1",
            &notices,
        )?;
        search::in_bulk(tx, || arrivals::insert_all(tx, &Actor::operator(), &arrivals).map(drop))
    })
}

/// How many one-row commits a second the database takes from each of `writers` together. Each is
/// one statement, as durable as an assignment, and takes no lock of the registry's.
pub fn bare_commits(registry: &Registry, writers: usize, time: Duration) -> Result<f64> {
    let db = &registry.db;
    db.write(|tx| tx.script("CREATE TABLE bare (moment BIGINT)"))?;
    let start = Instant::now();
    let write = || {
        while start.elapsed() < time {
            db.glance(|tx| tx.execute("INSERT INTO bare VALUES ($1)", &[&tx.now()]))?;
        }
        Ok::<_, Error>(())
    };
    std::thread::scope(|scope| {
        let writers: Vec<_> = (0..writers).map(|_| scope.spawn(write)).collect();
        writers.into_iter().try_for_each(|it| it.join().map_err(|_| Error::storage("a panic"))?)
    })?;
    let seconds = start.elapsed().as_secs_f64();
    let commits: u64 = db.read(|tx| tx.value("SELECT COUNT(*) FROM bare", &[]))?;
    db.write(|tx| tx.script("DROP TABLE bare"))?;
    Ok(commits as f64 / seconds)
}
