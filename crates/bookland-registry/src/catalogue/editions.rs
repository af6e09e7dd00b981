//! The links between forms and between editions.
//!
//! A record says only which number it replaces. That its title has other forms, and that it has
//! been replaced, follow from the register, and so cannot go stale.

use bookland_id::Number;
use bookland_record::{Product, Record, Relation, RelationKind};
use serde::Serialize;

use super::entry::{find_all, forms_of};
use super::{Entry, MAX_FORMS, entry_for};
use crate::actor::Need;
use crate::db::{Row, ToValue, Tx, query};
use crate::ids::ProductId;
use crate::{Actor, Registry, Result, State};

/// The titles before and after one, each by one of its forms.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Editions {
    pub earlier: Vec<Entry>,
    pub later: Vec<Entry>,
}

impl Registry {
    /// The editions that the title of `number` replaces, and those that replace it.
    pub fn editions(&self, actor: &Actor, number: Number) -> Result<Editions> {
        self.db.read(|tx| {
            let entry = entry_for(tx, actor, number, Need::Read)?;
            let mut forms = forms_of(tx, &entry)?;
            forms.retain(|form| form.state == State::Assigned);
            forms.sort_by_key(|form| form.id != number);
            forms.truncate(MAX_FORMS);
            let stated = forms.iter().filter_map(|form| form.record.as_ref());
            let mut links: Vec<_> = stated.flat_map(|it| it.product.relations.clone()).collect();
            links.extend(implied_links(tx, &forms)?.into_iter().flatten());
            let titles = |kind| {
                let numbers = links.iter().filter(|it| it.kind == kind).map(|it| it.number);
                let mut titles: Vec<Entry> = Vec::new();
                for other in find_all(tx, &numbers.collect::<Vec<_>>())?.into_iter().flatten() {
                    let is_new =
                        [&entry].into_iter().chain(&titles).all(|it| it.title_id != other.title_id);
                    let is_live = other.state == State::Assigned && other.record.is_some();
                    if is_new && is_live && other.registrant == entry.registrant {
                        titles.push(other);
                    }
                }
                Ok::<_, crate::Error>(titles)
            };
            let (earlier, later) =
                (titles(RelationKind::REPLACES)?, titles(RelationKind::REPLACED_BY)?);
            Ok(Editions { earlier, later })
        })
    }
}

/// For each entry, the links that its record need not state.
pub(crate) fn implied_links(tx: &Tx, entries: &[Entry]) -> Result<Vec<Vec<Relation>>> {
    const SQL: &str = "SELECT 0, n.scheme, n.body FROM products p JOIN numbers n ON n.product_id = p.id
            WHERE p.title_id = $1 AND n.body <> $2 AND n.state = 'assigned' AND p.withdrawn = 0
        UNION ALL SELECT 1, n.scheme, n.body
            FROM successions s JOIN products p ON p.id = s.product_id JOIN numbers n ON n.product_id = p.id
            WHERE s.replaced_body = $2 AND n.registrant_id = $3 AND n.state = 'assigned' AND p.withdrawn = 0
        LIMIT $4";
    let ask = |it: &Entry| query(SQL, &[&it.title_id, &it.id.body(), &it.registrant, &MAX_FORMS]);
    let link = |mut row: Row| {
        let kind = if row.take()? { RelationKind::REPLACED_BY } else { RelationKind::OTHER_FORMAT };
        Ok(Number::from_body(row.take()?, row.take()?).map(|number| Relation { kind, number }))
    };
    let links = |rows: Vec<Row>| {
        let mut links: Vec<_> =
            rows.into_iter().map(link).filter_map(Result::transpose).collect::<Result<_>>()?;
        links.sort_by_key(|link| link.number);
        Ok(links)
    };
    tx.rows_of_each(&entries.iter().map(ask).collect::<Vec<_>>())?.into_iter().map(links).collect()
}

/// Lets the numbers that these products replace find them.
pub(super) fn note_successions<'a>(
    tx: &Tx,
    products: impl IntoIterator<Item = (ProductId, &'a Record)>,
) -> Result<()> {
    let rows = products.into_iter().flat_map(|(id, record)| {
        let replaced = record.product.related(RelationKind::REPLACES);
        replaced.flat_map(move |number| [number.body().to_value(), id.to_value()])
    });
    tx.insert_rows("successions", "replaced_body, product_id", &rows.collect::<Vec<_>>())
}

pub(super) fn forget_successions(tx: &Tx, id: ProductId, record: &Record) -> Result<()> {
    let sql = "DELETE FROM successions WHERE replaced_body = $1 AND product_id = $2";
    let mut replaced = record.product.related(RelationKind::REPLACES);
    replaced.try_for_each(|number| tx.post(sql, &[&number.body(), &id]))
}

/// Has each form of a new edition replace the same form of the old one, and not `origin`, which it
/// started from. If no form has a match, the first keeps the link between the two editions.
pub(super) fn pair_forms(tx: &Tx, origin: &Entry, products: &mut [Product]) -> Result<()> {
    let mut old = forms_of(tx, origin)?;
    old.retain(|form| form.state == State::Assigned);
    // Of two paperbacks it is the one that was named, or else the later.
    old.sort_by_key(|form| form.id == origin.id);
    let counterpart = |product: &Product| {
        let own = |it: &&Entry| it.record.as_ref().map(|record| record.product.clone());
        let is_alike = |it: Product| {
            it.named_form() == product.named_form()
                && (it.music.is_none() || it.description == product.description)
        };
        old.iter().rfind(|it| own(it).is_some_and(is_alike)).map(|it| it.id)
    };
    let link = Relation { kind: RelationKind::REPLACES, number: origin.id };
    let mut linked: Vec<_> =
        products.iter_mut().filter(|it| it.relations.contains(&link)).collect();
    let mut replaced: Vec<_> = linked.iter().map(|product| counterpart(product)).collect();
    if let (true, Some(first)) = (replaced.iter().all(Option::is_none), replaced.first_mut()) {
        *first = Some(origin.id);
    }
    for (product, replaced) in linked.iter_mut().zip(replaced) {
        product.relations.retain(|it| *it != link);
        product.relations.extend(replaced.map(|number| Relation { number, ..link }));
    }
    Ok(())
}
