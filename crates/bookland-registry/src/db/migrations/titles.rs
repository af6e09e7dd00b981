//! Before schema 3, products shared a title's row whenever their titles were equal. One that had a
//! form in two years was read as a title for each year, and each product had its own embargo.

use std::collections::{BTreeMap, HashMap};

use bookland_id::Number;
use bookland_record::{Product, RelationKind};

use crate::Result;
use crate::db::{Json, Tx};

const AT_A_TIME: usize = 1000;

pub(super) fn convert(tx: &Tx) -> Result<()> {
    let shared = "SELECT title_id FROM products GROUP BY title_id HAVING COUNT(*) > 1";
    tx.column(shared, &[])?.into_iter().try_for_each(|title| part_years(tx, title))?;
    // A void form's embargo counts only if the title has no other.
    tx.script(
        "UPDATE titles SET embargoed = 1 WHERE id IN (
             SELECT p.title_id FROM products p JOIN numbers n ON n.product_id = p.id
             WHERE p.embargoed = 1 AND (n.state = 'assigned' OR NOT EXISTS (
                 SELECT 1 FROM products q JOIN numbers m ON m.product_id = q.id
                 WHERE q.title_id = p.title_id AND m.state = 'assigned')));
         ALTER TABLE products DROP COLUMN embargoed",
    )?;
    list_successions(tx)
}

fn part_years(tx: &Tx, title: i64) -> Result<()> {
    let sql = "SELECT p.id, p.document, n.state FROM products p
        JOIN numbers n ON n.product_id = p.id WHERE p.title_id = $1";
    let (mut by_year, mut years, mut recurs) =
        (BTreeMap::<_, Vec<i64>>::new(), HashMap::new(), false);
    for mut row in tx.rows(sql, &[&title])? {
        let (id, Json::<Product>(product)) = (row.take()?, row.take()?);
        let year = product.date.map(|date| date.year());
        if row.take::<String>()? == "assigned" && year.is_some() {
            recurs |=
                *years.entry((product.form_word(), product.description)).or_insert(year) != year;
        }
        by_year.entry(year).or_default().push(id);
    }
    for products in by_year.values().skip(1).filter(|_| recurs) {
        let id = tx.store.new_ids("titles", 1)?;
        tx.post(
            "INSERT INTO titles (id, registrant_id, edition_hash, document_hash, document)
             SELECT $2, registrant_id, edition_hash, document_hash, document FROM titles WHERE id = $1",
            &[&title, &id],
        )?;
        for product in products {
            tx.post("UPDATE products SET title_id = $2 WHERE id = $1", &[product, &id])?;
        }
    }
    Ok(())
}

fn list_successions(tx: &Tx) -> Result<()> {
    let sql = "SELECT id, document FROM products
        WHERE id > $1 AND document LIKE '%\"replaces\"%' ORDER BY id LIMIT $2";
    let mut last = 0_i64;
    loop {
        let rows = tx.rows(sql, &[&last, &AT_A_TIME])?;
        if rows.is_empty() {
            return Ok(());
        }
        for mut row in rows {
            last = row.take()?;
            let Json::<Product>(product) = row.take()?;
            for body in product.related(RelationKind::REPLACES).map(Number::body) {
                let sql = "INSERT INTO successions VALUES ($1, $2) ON CONFLICT DO NOTHING";
                tx.post(sql, &[&body, &last])?;
            }
        }
    }
}
