//! Storing new records. Callers have checked permission and the rules.

use std::thread;

use bookland_id::Number;
use bookland_record::Record;

use super::search::{self, Indexed};
use super::store::{date_key, is_incomplete, sight_related};
use super::{ProductId, TitleId, titles};
use crate::db::{Json, ToValue, Tx, Value};
use crate::history::{self, Action, Change};
use crate::ledger::{self, Named, Use};
use crate::{Actor, Error, RegistrantId, Result};

/// For fewer records, a second thread costs more than it saves.
const WORTH_A_THREAD: usize = 100;

/// A record on its way into the register under its own number.
pub(crate) struct Arrival<'a> {
    pub record: &'a Record,
    pub registrant: Option<RegistrantId>,
    pub embargoed: bool,
    /// [`Action::ASSIGNED`] or [`Action::ENTERED`] for a free number, and [`Action::TITLED`] for
    /// one that was taken ahead.
    pub action: Action,
}

/// What can be worked out of arrivals without the database.
#[derive(Default)]
struct Rows {
    /// Each product's columns but for its title's id.
    products: Vec<[Value; 4]>,
    uses: Vec<Use>,
    titled: Vec<(Number, Named)>,
    changes: Vec<Change<'static>>,
    indexed: Vec<Indexed>,
}

impl Rows {
    fn of(arrivals: &[Arrival<'_>], first_product: i64) -> Result<Self> {
        let mut rows = Self::default();
        for (arrival, product) in arrivals.iter().zip((first_product..).map(ProductId)) {
            let &Arrival { record, registrant, embargoed, ref action } = arrival;
            let number =
                record.number.ok_or_else(|| Error::storage("a record came without its number"))?;
            rows.products.push([
                product.to_value(),
                Json(&record.product).to_value(),
                record.product.date.map(date_key).to_value(),
                embargoed.to_value(),
            ]);
            let named = Named { product, incomplete: is_incomplete(record) };
            match *action == Action::TITLED {
                true => rows.titled.push((number, named)),
                false => rows.uses.push(Use { number, registrant, named: Some(named) }),
            }
            rows.changes.push(Change::new(action.clone(), number).of(registrant).after(record));
            rows.indexed.push(Indexed::new(product, registrant, record));
        }
        Ok(rows)
    }
}

/// Stores a record, uses its number up, and writes the event.
pub(crate) fn insert(tx: &Tx, actor: &Actor, arrival: Arrival<'_>) -> Result<()> {
    insert_all(tx, actor, &[arrival]).map(drop)
}

/// As [`insert`] for each, but a table at a time, which is much quicker. Gives their rows.
pub(crate) fn insert_all(
    tx: &Tx,
    actor: &Actor,
    arrivals: &[Arrival<'_>],
) -> Result<Vec<(TitleId, ProductId)>> {
    if arrivals.is_empty() {
        return Ok(Vec::new());
    }
    let first_product = tx.new_ids("products", arrivals.len())?;
    let make_rows = || Rows::of(arrivals, first_product);
    let (titles, rows) = thread::scope(|scope| {
        let maker = (arrivals.len() >= WORTH_A_THREAD).then(|| scope.spawn(make_rows));
        let titles = arrivals.iter().map(|it| (it.registrant, &it.record.title));
        let titles = titles::file_all(tx, titles);
        let stopped = |_| Err(Error::storage("the thread that prepares records stopped"));
        (titles, maker.map_or_else(make_rows, |maker| maker.join().unwrap_or_else(stopped)))
    });
    let Rows { products, uses, titled, changes, indexed } = rows?;
    let titles = titles?;
    let products = products.into_iter().zip(&titles);
    let products =
        products.flat_map(|(columns, title)| columns.into_iter().chain([title.to_value()]));
    let columns = "id, document, published_on, embargoed, title_id, withdrawn, version";
    tx.insert_shaped("products", columns, "?, ?, ?, ?, ?, 0, 1", &products.collect::<Vec<_>>())?;
    ledger::insert_all(tx, uses)?;
    for (number, named) in titled {
        ledger::attach(tx, number, named)?;
        crate::withheld::settle(tx, &[number])?;
    }
    arrivals.iter().try_for_each(|it| sight_related(tx, it.record, it.registrant))?;
    history::record_all(tx, actor, changes)?;
    search::add(tx, &indexed)?;
    Ok(titles.into_iter().zip((first_product..).map(ProductId)).collect())
}
