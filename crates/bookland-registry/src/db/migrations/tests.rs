use bookland_id::{Number, Scheme};

use super::*;
use crate::db::Dialect;
use crate::testing::Scratch;
use crate::{Actor, Error, Location, Registry};

#[test]
fn the_migrations_declare_all_that_they_make() {
    let scratch = Scratch::new().unwrap();
    let database = scratch.open().unwrap().db;
    let made = |sqlite: &str, postgres: &str| {
        let sql = if database.location().dialect() == Dialect::Sqlite { sqlite } else { postgres };
        let mut names: Vec<String> = database.read(|tx| tx.column(sql, &[])).unwrap();
        names
            .retain(|name| !["search", "sqlite_", "schema_"].iter().any(|it| name.starts_with(it)));
        names.sort();
        names
    };
    let declared = |names: fn(&Migration, Dialect) -> &'static str| {
        let all = SCHEMA.migrations.iter().map(|it| names(it, database.location().dialect()));
        let mut names: Vec<_> = all.flat_map(str::split_whitespace).collect();
        names.sort_unstable();
        names
    };
    let tables = made(
        "SELECT name FROM sqlite_master WHERE type = 'table'",
        "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()",
    );
    assert_eq!(tables, declared(|it, _| it.tables));
    let guards = made(
        "SELECT name FROM sqlite_master WHERE type = 'trigger'",
        "SELECT tgname FROM pg_trigger WHERE NOT tgisinternal",
    );
    assert_eq!(guards, declared(|it, dialect| it.own(dialect).guards));
}

#[test]
fn a_scheme_does_not_lure_a_query_from_the_index_that_narrows_it() {
    let folder = tempfile::tempdir().unwrap();
    let location = Location::File(folder.path().join("bookland.db"));
    let db = Registry::open_or_create(&location, Ranges::BUNDLED).unwrap().db;
    for (condition, index) in [
        ("state = 'assigned'", "PRIMARY KEY"),
        ("registrant_id = 1", "INDEX numbers_by_registrant "),
        ("state = 'void'", "INDEX void_numbers "),
        ("incomplete = 1", "INDEX incomplete_numbers "),
        ("registrant_id = 1 AND state = 'void'", "INDEX void_numbers_by_registrant "),
        ("registrant_id = 1 AND incomplete = 1", "INDEX incomplete_numbers_by_registrant "),
    ] {
        for rest in ["", "AND body > 5 ORDER BY scheme, body", "AND body BETWEEN 5 AND 9"] {
            let sql = format!(
                "EXPLAIN QUERY PLAN SELECT * FROM numbers WHERE {condition} AND scheme = 'isbn' {rest}"
            );
            let plan = db.read(|tx| tx.rows(&sql, &[])).unwrap();
            let plan = format!("{:?}", plan.iter().map(|row| row.rest()).collect::<Vec<_>>());
            assert!(plan.contains(index), "{sql}: {plan}");
        }
    }
}

#[test]
fn a_newer_registry_and_another_programs_database_are_refused() {
    let newer = Scratch::new().unwrap();
    newer.open().unwrap();
    newer.tamper("INSERT INTO schema_version VALUES (1000, 0)").unwrap();
    assert!(matches!(newer.open(), Err(Error::TooNew(_))));

    let foreign = Scratch::new().unwrap();
    foreign.tamper("CREATE TABLE recipes (name TEXT)").unwrap();
    assert!(matches!(foreign.open(), Err(Error::NotARegistry(_))));
}

#[test]
fn titles_keep_the_groupings_that_they_had() {
    let scratch = Scratch::new().unwrap();
    scratch.location().create_file().unwrap();
    let number = |at: u64| Number::from_body(Scheme::Isbn, 978_057_100_000 + at).unwrap();
    let replacing = format!(r#","relations":[{{"kind":"replaces","number":"{}"}}]"#, number(1));
    // Each product's title, form, year, embargo, state, and the rest of its record.
    let products = [
        (1, "hardback", 2020, 0, "assigned", ""),
        (1, "paperback", 2199, 1, "assigned", ""),
        (2, "paperback", 2020, 0, "assigned", &*replacing),
        (2, "paperback", 2021, 0, "assigned", ""),
        (2, "online", 2021, 1, "void", ""),
    ];
    let old = crate::db::Database::new(scratch.location(), Ranges::BUNDLED);
    let fill = |tx: &Tx| {
        SCHEMA.at(1).unwrap().apply(tx.store, 0)?;
        tx.script(r#"INSERT INTO registrants VALUES (1, 'P', 'p', 'GB', 'active', '{}', 1, 0);
            INSERT INTO titles VALUES (1, 1, 0, 0, '{"title":"Tides"}'), (2, 1, 0, 0, '{"title":"Facts"}')"#)?;
        for ((title, form, year, embargoed, state, rest), id) in products.into_iter().zip(1..) {
            let (document, body) =
                (format!(r#"{{"form":"{form}","date":"{year}"{rest}}}"#), number(id).body());
            tx.script(&format!(
                "INSERT INTO products VALUES ({id}, {title}, '{document}', NULL, {embargoed}, 0, 1);
                 INSERT INTO numbers VALUES ('isbn', {body}, '{state}', 1, {id}, 0, NULL, 0, 0)"
            ))?;
        }
        Ok(())
    };
    old.write(fill).unwrap();

    let (registry, actor) = (scratch.open().unwrap(), Actor::operator());
    let entries = [1, 2, 3, 4, 5].map(|at| registry.entry(&actor, number(at)).unwrap());
    assert_eq!(entries.each_ref().map(|it| it.title_id.unwrap().0), [1, 1, 2, 3, 3]);
    assert_eq!(entries.each_ref().map(|it| it.embargoed), [true, true, false, false, false]);
    assert_eq!(entries[4].title.as_deref(), Some("Facts"));
    assert_eq!(registry.editions(&actor, number(2)).unwrap().later[0].id, number(3));
}
