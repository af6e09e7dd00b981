//! Every column, declared public or private. A column that is added must be declared here.
//!
//! The index of words is left out: it is made from `titles.document` and
//! `numbers.registrant_id`.

use std::collections::BTreeSet;

use bookland_record::{Form, Product, Title};

use crate::db::Dialect;
use crate::testing::Scratch;
use crate::{Actor, Assignment, NewBlock, Paging, Profile, RegistryKind};

/// Shown as they are, for the rows that are public.
#[rustfmt::skip]
const PUBLIC: &[(&str, &str)] = &[
    ("blocks", "scheme first_body last_body registrant_id"),
    ("numbers", "scheme body state registrant_id"),
    ("products", "document"),
    ("registrants", "id name folded_name country"),
    ("serial_media", "body"),
    ("serials", "issn_l"),
    ("titles", "document"),
];

/// Private, but read to find rows, to decide what to show, or to take the public part from.
#[rustfmt::skip]
const CONSULTED: &[(&str, &str)] = &[
    ("blocks", "id kind imprint state used_through recorded answered_doubt"),
    ("doubts", "id scheme first_body last_body registrant_id mended"),
    ("events", "id happened_at action subject_kind subject_id after_document"),
    ("mentions", "scheme kind body released"),
    ("numbers", "product_id void_reason assigned_at changed_at"),
    ("products", "id title_id published_on withdrawn version"),
    ("released_runs", "scheme first_body last_body"),
    ("registrant_keys", "likeness value registrant_id"),
    ("registrants", "status document version created_at merged_into"),
    ("serial_media", "serial_id"),
    ("serials", "id"),
    ("settings", "name document"),
    ("sightings", "scheme body"),
    ("titles", "id embargoed"),
    ("trade_terms", "registrant_id document"),
];

/// Never read for the public register.
#[rustfmt::skip]
const PRIVATE: &[(&str, &str)] = &[
    ("agency_ranges", "id scheme first_body last_body state used_through note"),
    ("answers", "scope request_key request_hash document answered_at"),
    ("applications", "id kind state registrant_id secret document fee_due version
        submitted_at closed_at erased_at"),
    ("blocks", "created_at"),
    ("cases", "id scheme body kind state registrant_id description reporter email note
        replacement opened_at closed_at"),
    ("doubts", "row_key alike file place"),
    ("events", "actor registrant_id reason before_document"),
    ("documents", "id application_id requirement name format size user_id added_at content"),
    ("erasing", "since"),
    ("identities", "issuer subject user_id"),
    ("invoices", "number application_id state receipt document"),
    ("memberships", "user_id registrant_id role secret_hash expires_at"),
    ("second_factors", "user_id secret last_step recovery"),
    ("files", "file_key piece user_id name content expires_at"),
    ("grants", "block_id granted_at"),
    ("links", "secret_hash user_id expires_at"),
    ("mentions", "was_sighted file place"),
    ("moved_numbers", "scheme body assigned_at"),
    ("registration_groups", "prefix agency rules version"),
    ("directory", "id source scheme first_body last_body document loaded_at"),
    ("notice_templates", "kind document version"),
    ("numbers", "incomplete"),
    ("outbox", "id kind state registrant_id recipient subject body attempts last_error queued_at
        due_at sent_at application_id"),
    ("outside_runs", "kind scheme first_body last_body"),
    ("schema_version", "version applied_at"),
    ("sent_forms", "key_hash content_hash outcome expires_at"),
    ("serial_links", "serial_id relation other_body other_title"),
    ("serial_media", "id issued_at"),
    ("serials", "registrant_id document version"),
    ("sessions", "secret_hash user_id expires_at registrant_id verified"),
    ("sightings", "seen_at unexplained"),
    ("sources", "product_id reference changed is_whole document"),
    ("successions", "replaced_body product_id"),
    ("throttles", "counter hits expires_at"),
    ("titles", "registrant_id edition_hash document_hash"),
    ("tokens", "id secret_hash user_id name scope created_at expires_at used_at revoked_at
        registrant_id"),
    ("users", "id email folded_email name role registrant_id password_hash disabled
        created_at"),
];

fn columns(declared: &[(&str, &str)]) -> Vec<(String, String)> {
    let of_table = |(table, columns): &(&str, &str)| -> Vec<_> {
        columns.split_whitespace().map(|column| (table.to_string(), column.to_owned())).collect()
    };
    declared.iter().flat_map(of_table).collect()
}

#[test]
fn every_column_is_declared_once() {
    let scratch = Scratch::new().unwrap();
    let rows = scratch.open().unwrap().db.read(|tx| {
        let sql = match tx.dialect() {
            Dialect::Sqlite => {
                "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c
                 WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%'"
            }
            Dialect::Postgres => {
                "SELECT CAST(table_name AS TEXT), CAST(column_name AS TEXT)
                 FROM information_schema.columns WHERE table_schema = current_schema()"
            }
        };
        tx.rows(sql, &[])
    });
    let rows = rows.unwrap().into_iter().map(|mut row| (row.take().unwrap(), row.take().unwrap()));
    let schema: BTreeSet<(String, String)> =
        rows.filter(|(table, _): &(String, _)| !table.starts_with("search")).collect();
    let declared = columns(&[PUBLIC, CONSULTED, PRIVATE].concat());
    let distinct: BTreeSet<_> = declared.iter().cloned().collect();
    assert_eq!(distinct.len(), declared.len(), "a column is declared twice");
    let unmatched: Vec<_> = schema.symmetric_difference(&distinct).collect();
    assert!(unmatched.is_empty(), "declare these, or take them out, in {}: {unmatched:?}", file!());
}

#[test]
fn the_public_register_works_with_every_private_column_gone() {
    let (scratch, actor) = (Scratch::new().unwrap(), Actor::operator());
    let registry = scratch.open().unwrap();
    let (kind, country) = (RegistryKind::Publisher, "GB".parse().unwrap());
    registry.set_up(&actor, &Profile { kind, name: "Example Press".into(), country }).unwrap();
    registry.open_register(&actor, true).unwrap();
    registry.add_block(&actor, &NewBlock::new("978-0-571".parse().unwrap())).unwrap();
    let title = Title { title: "The Open Road".into(), ..Title::default() };
    let forms = [Form::PAPERBACK, Form::EPUB].map(Product::in_form).to_vec();
    let number = registry.assign(&actor, &Assignment::new(title, forms)).unwrap().entries[0].id;

    let rename = |(table, column)| format!("ALTER TABLE {table} RENAME {column} TO gone_{column};");
    scratch.tamper(&columns(PRIVATE).into_iter().map(rename).collect::<String>()).unwrap();

    let found = registry.public_number(number).unwrap();
    assert_eq!(found.siblings.len(), 1);
    let publisher = found.publisher.unwrap();
    for query in ["", "example", "978-0-571"] {
        let entries = registry.public_entries(query, Some(publisher.id), Paging::default());
        assert_eq!(entries.unwrap().items.len(), 2);
        assert_eq!(registry.publishers(query, Paging::default()).unwrap().items[0], publisher);
    }
}
