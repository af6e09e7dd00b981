//! Each version of the schema. A released one never changes: a later schema is a further entry.
//!
//! What converts rows must use none of the registry's other code, which expects the latest schema.

#[cfg(test)]
mod tests;
mod titles;

use bookland_id::Ranges;
use bookland_store::{Migration, Own, Schema};
use serde_json::Value as Document;

use super::{Json, Tx};
use crate::Result;

pub(crate) const SCHEMA: Schema<'_> = Schema {
    migrations: &[FIRST, WITHHELD_NUMBERS, TITLE_IDENTITY, SENT_FORMS, TRADE, OFFICE],
    landmark: "numbers",
    derived: "search",
};

const FIRST: Migration = Migration {
    scripts: &[
        include_str!("../../../migrations/0001/ledger.sql"),
        include_str!("../../../migrations/0001/accounts.sql"),
        include_str!("../../../migrations/0001/agency.sql"),
    ],
    tables: "settings registrants blocks titles products numbers sightings events answers
        users sessions links tokens throttles files
        agency_ranges grants moved_numbers registrant_keys applications cases serials serial_media
        serial_links registration_groups directory notice_templates outbox",
    sqlite: Own {
        script: include_str!("../../../migrations/0001/sqlite.sql"),
        guards: "numbers_stay numbers_are_used_once numbers_keep_their_product events_stay
            events_do_not_change blocks_do_not_overlap blocks_keep_their_bounds
            agency_ranges_do_not_overlap agency_ranges_keep_their_bounds",
        functions: "",
    },
    postgres: Own {
        script: include_str!("../../../migrations/0001/postgres.sql"),
        guards: "numbers_stay numbers_keep_their_product events_stay blocks_do_not_overlap
            blocks_keep_their_bounds agency_ranges_do_not_overlap agency_ranges_keep_their_bounds",
        functions: "refuse refuse_overlap",
    },
    convert: None,
};

const WITHHELD_NUMBERS: Migration = Migration {
    scripts: &[include_str!("../../../migrations/0002/withheld.sql")],
    tables: "mentions doubts released_runs outside_runs",
    sqlite: Own {
        script: include_str!("../../../migrations/0002/sqlite.sql"),
        guards: "sightings_stay",
        functions: "",
    },
    postgres: Own {
        script: include_str!("../../../migrations/0002/postgres.sql"),
        guards: "sightings_stay",
        functions: "",
    },
    convert: Some(|tx| converting(tx, mark_unexplained_sightings)),
};

const TITLE_IDENTITY: Migration = Migration {
    scripts: &[include_str!("../../../migrations/0003/titles.sql")],
    tables: "successions",
    sqlite: Own::NOTHING,
    postgres: Own::NOTHING,
    convert: Some(|tx| converting(tx, titles::convert)),
};

const SENT_FORMS: Migration = Migration {
    scripts: &[include_str!("../../../migrations/0004/forms.sql")],
    tables: "sent_forms",
    sqlite: Own::NOTHING,
    postgres: Own::NOTHING,
    convert: None,
};

const TRADE: Migration = Migration {
    scripts: &[include_str!("../../../migrations/0005/trade.sql")],
    tables: "sources trade_terms",
    sqlite: Own::NOTHING,
    postgres: Own::NOTHING,
    convert: Some(|tx| converting(tx, mark_imported_records)),
};

const OFFICE: Migration = Migration {
    scripts: &[include_str!("../../../migrations/0006/office.sql")],
    tables: "documents invoices memberships second_factors identities erasing",
    sqlite: Own { script: include_str!("../../../migrations/0006/sqlite.sql"), ..Own::NOTHING },
    postgres: Own {
        script: include_str!("../../../migrations/0006/postgres.sql"),
        guards: "events_do_not_change",
        functions: "refuse_rewriting",
    },
    convert: None,
};

fn converting(
    tx: &bookland_store::Tx,
    convert: fn(&Tx) -> Result<()>,
) -> bookland_store::Result<()> {
    convert(&Tx::new(tx, Ranges::BUNDLED)).map_err(bookland_store::Error::failed)
}

/// Every sighting stays one. Those that may be only spare numbers from a list are marked, so that
/// importing the list again can show that they are.
fn mark_unexplained_sightings(tx: &Tx) -> Result<()> {
    // A sighting has the time of its transaction, which shows those of a restore or a move-in.
    let marked = tx.execute(
        "UPDATE sightings SET unexplained = 1
         WHERE NOT EXISTS (SELECT 1 FROM numbers n
                 WHERE n.scheme = sightings.scheme AND n.body = sightings.body)
             AND seen_at NOT IN (SELECT happened_at FROM events WHERE subject_kind = 'registry')
             AND seen_at NOT IN (SELECT n.assigned_at FROM moved_numbers m
                 JOIN numbers n ON n.scheme = m.scheme AND n.body = m.body)
             AND NOT (scheme = 'issn' AND body IN (SELECT other_body FROM serial_links))",
        &[],
    )?;
    let mut related = Vec::new();
    if marked > 0 {
        tx.each_row(
            "SELECT document FROM products WHERE document LIKE '%\"number\"%'",
            &[],
            |mut row| {
                let Json(product): Json<Document> = row.take()?;
                let lists =
                    ["parts", "relations", "co_editions"].map(|name| product[name].as_array());
                let numbers =
                    lists.into_iter().flatten().flatten().filter_map(|it| it["number"].as_str());
                related.extend(numbers.filter_map(|it| it.parse::<bookland_id::Number>().ok()));
                Ok(())
            },
        )?;
    }
    related.into_iter().try_for_each(|number| {
        let explain = "UPDATE sightings SET unexplained = 0 WHERE scheme = $1 AND body = $2";
        tx.post(explain, &[&number.scheme(), &number.body()])
    })
}

/// Imports kept only part of a feed. The history does not say from what kind of file a record came,
/// so every one that was entered with its number is marked.
fn mark_imported_records(tx: &Tx) -> Result<()> {
    tx.post(
        "INSERT INTO sources (product_id, changed, is_whole)
         SELECT n.product_id, '', 0 FROM numbers n
         WHERE n.product_id IS NOT NULL AND n.scheme <> 'issn' AND EXISTS (SELECT 1 FROM events e
             WHERE e.subject_kind = n.scheme AND e.subject_id = n.body AND e.action IN ('entered', 'titled'))",
        &[],
    )
}
