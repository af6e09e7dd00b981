//! What the scale benchmark needs from inside: a registry filled quickly, and bare commits.

use std::time::{Duration, Instant};

use bookland_record::Record;

use crate::catalogue::search::{self, Indexed};
use crate::catalogue::{ProductId, store};
use crate::db::{Json, ToValue, Tx, Value, schema};
use crate::{Action, Actor, Error, Holding, Registry, Result, State};

const COLUMNS: [(&str, &str); 5] = [
    ("titles", "id, registrant_id, edition_hash, document_hash, document"),
    ("products", "id, title_id, document, published_on, embargoed, withdrawn, version"),
    (
        "numbers",
        "scheme, body, state, registrant_id, product_id, incomplete, assigned_at, changed_at",
    ),
    (
        "events",
        "happened_at, actor, action, subject_kind, subject_id, registrant_id, after_document",
    ),
    ("outbox", "kind, state, registrant_id, subject, attempts, queued_at, sent_at"),
];

/// Stores the rows that assigning these records from their blocks would, without trying any rule.
pub fn enter_in_bulk(registry: &Registry, blocks: &[(Holding, Vec<Record>)]) -> Result<()> {
    registry.db.write(|tx| {
        let last: Option<i64> = tx.value("SELECT MAX(id) FROM products", &[])?;
        let (mut id, mut indexed) = (last.unwrap_or(0), Vec::new());
        let mut tables: [Vec<Value>; 5] = Default::default();
        for (holding, records) in blocks {
            for record in records {
                id += 1;
                add_rows(tx, &mut tables, id, holding, record)?;
                indexed.push(Indexed::new(ProductId(id), holding.registrant, record));
            }
            let count = "UPDATE blocks SET recorded = recorded + $2 WHERE id = $1";
            tx.execute(count, &[&holding.id, &records.len()])?;
        }
        for ((table, columns), values) in COLUMNS.iter().zip(&tables) {
            tx.insert_rows(table, &columns.split(", ").collect::<Vec<_>>(), values)?;
            schema::follow_ids(tx, table)?;
        }
        search::in_bulk(tx, || search::add(tx, &indexed))
    })
}

fn add_rows(
    tx: &Tx,
    tables: &mut [Vec<Value>; 5],
    id: i64,
    holding: &Holding,
    record: &Record,
) -> Result<()> {
    let number = record.number.ok_or_else(|| Error::storage("a record came without its number"))?;
    let (scheme, body, holder, now) =
        (number.scheme(), number.body(), holding.registrant, tx.now());
    let (title, actor) = (Json(&record.title).to_value(), Actor::operator().name);
    let published = record.product.date.map(store::date_key);
    let incomplete = store::is_incomplete(record);
    let rows: [&[&dyn ToValue]; 5] = [
        &[&id, &holder, &store::edition_hash(&record.title), &store::document_hash(&title), &title],
        &[&id, &id, &Json(&record.product), &published, &false, &false, &1_u32],
        &[&scheme, &body, &State::Assigned, &holder, &id, &incomplete, &now, &now],
        &[&now, &actor, &Action::ASSIGNED, &scheme, &body, &holder, &Json(record)],
        &[&"numbers-assigned", &"sent", &holder, &record.title.title, &1_u32, &now, &now],
    ];
    for (table, row) in tables.iter_mut().zip(rows) {
        table.extend(row.iter().map(|value| value.to_value()));
    }
    Ok(())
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
