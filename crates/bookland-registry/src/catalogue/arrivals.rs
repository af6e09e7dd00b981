//! Storing new records. Callers have checked permission and the rules.

use std::borrow::Cow;
use std::collections::HashSet;
use std::thread;

use bookland_id::Number;
use bookland_record::{Record, Relation, RelationKind};

use super::editions;
use super::search::{self, Indexed};
use super::sources::{self, Kept};
use super::store::{date_key, is_incomplete, sight_all};
use super::titles::filing::{Filed, Filing};
use crate::db::{Json, ToValue, Tx, Value};
use crate::history::{self, Action, Change};
use crate::ids::ProductId;
use crate::ledger::{self, Named, Use};
use crate::{Actor, Error, RegistrantId, Result, TitleId};

/// For fewer records, a second thread costs more than it saves.
const WORTH_A_THREAD: usize = 100;

/// A record on its way into the register under its own number.
pub(crate) struct Arrival<'a> {
    pub record: &'a Record,
    pub kept: Option<&'a Kept>,
    pub registrant: Option<RegistrantId>,
    pub embargoed: bool,
    /// [`Action::ASSIGNED`] or [`Action::ENTERED`] for a free number, and [`Action::TITLED`] for
    /// one that was taken ahead.
    pub action: Action,
    pub kin: Kin,
}

/// What the caller knows of an arrival's title.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kin {
    Unknown,
    FormOf(Number),
    /// It is another form of the arrival before it.
    AsPrevious,
}

/// What became of an arrival.
pub(crate) struct Arrived<'a> {
    /// With what its title's other forms say.
    pub record: Cow<'a, Record>,
    pub title: TitleId,
    pub product: ProductId,
    pub embargoed: bool,
    /// The labels of the fields that a title which was there has gained.
    pub gains: Vec<&'static str>,
}

impl<'a> Arrival<'a> {
    pub(crate) fn new(
        record: &'a Record,
        registrant: Option<RegistrantId>,
        action: Action,
    ) -> Self {
        Self { record, kept: None, registrant, embargoed: false, action, kin: Kin::Unknown }
    }

    /// Its record under its title, without the links that follow from the register.
    /// `successions` has each replaced number among the arrivals, with its successor.
    fn under(
        &self,
        filed: &Filed<'_>,
        successions: &HashSet<[Option<Number>; 2]>,
    ) -> Cow<'a, Record> {
        let is_implied = |link: &Relation| match link.kind {
            RelationKind::OTHER_FORMAT => filed.has_form(link.number),
            RelationKind::REPLACED_BY => {
                successions.contains(&[self.record.number, Some(link.number)])
            }
            _ => false,
        };
        let mut record = Cow::Borrowed(self.record);
        if record.title != *filed.title {
            record.to_mut().title.clone_from(&filed.title);
        }
        if record.product.relations.iter().any(is_implied) {
            record.to_mut().product.relations.retain(|link| !is_implied(link));
        }
        record
    }
}

/// What can be worked out of arrivals without the database.
#[derive(Default)]
struct Rows {
    products: Vec<Value>,
    uses: Vec<Use>,
    titled: Vec<(Number, Named)>,
    changes: Vec<Change<'static>>,
    indexed: Vec<Indexed>,
}

impl Rows {
    fn of(arrivals: &[Arrival<'_>], arrived: &[Arrived<'_>]) -> Result<Self> {
        let mut rows = Self::default();
        for (arrival, arrived) in arrivals.iter().zip(arrived) {
            let &Arrival { registrant, ref action, .. } = arrival;
            let (record, product) = (&*arrived.record, arrived.product);
            let number =
                record.number.ok_or_else(|| Error::storage("a record came without its number"))?;
            rows.products.extend([
                product.to_value(),
                Json(&record.product).to_value(),
                record.product.date.map(date_key).to_value(),
                arrived.title.to_value(),
            ]);
            let named = Named { product, incomplete: is_incomplete(record) };
            match *action == Action::TITLED {
                true => rows.titled.push((number, named)),
                false => rows.uses.push(Use { number, registrant, named: Some(named) }),
            }
            rows.changes.push(Change::new(action.clone(), number).of(registrant).after(record));
        }
        let products = arrivals.iter().zip(arrived);
        rows.indexed =
            Indexed::all(products.map(|(by, it)| (it.product, by.registrant, &*it.record)));
        Ok(rows)
    }
}

/// Stores a record, uses its number up, and writes the event.
pub(crate) fn insert(tx: &Tx, actor: &Actor, arrival: Arrival<'_>) -> Result<()> {
    insert_all(tx, actor, &[arrival]).map(drop)
}

/// As [`insert`] for each, but a table at a time, which is much quicker.
pub(crate) fn insert_all<'a>(
    tx: &Tx,
    actor: &Actor,
    arrivals: &[Arrival<'a>],
) -> Result<Vec<Arrived<'a>>> {
    if arrivals.is_empty() {
        return Ok(Vec::new());
    }
    let filing = Filing::of(tx, arrivals)?;
    let successions = arrivals.iter().flat_map(|Arrival { record, .. }| {
        record.product.related(RelationKind::REPLACES).map(|old| [Some(old), record.number])
    });
    let (successions, ids) =
        (successions.collect(), tx.store.new_ids("products", arrivals.len())?..);
    let arrived =
        arrivals.iter().zip(filing.titles()).zip(ids).map(|((arrival, filed), id)| Arrived {
            record: arrival.under(filed, &successions),
            title: filed.id,
            product: ProductId(id),
            embargoed: filed.embargoed,
            gains: filed.gains(),
        });
    let arrived: Vec<_> = arrived.collect();
    let make_rows = || Rows::of(arrivals, &arrived);
    let rows = thread::scope(|scope| {
        let maker = (arrivals.len() >= WORTH_A_THREAD).then(|| scope.spawn(make_rows));
        let filed = filing.write(tx, actor);
        let stopped = |_| Err(Error::storage("the thread that prepares records stopped"));
        filed.and(maker.map_or_else(make_rows, |maker| maker.join().unwrap_or_else(stopped)))
    });
    let Rows { products, uses, titled, changes, indexed } = rows?;
    let columns = "id, document, published_on, title_id, withdrawn, version";
    tx.store.insert("products", columns, "?, ?, ?, ?, 0, 1", &products)?;
    sources::insert_all(
        tx,
        arrivals.iter().zip(&arrived).filter_map(|(by, it)| Some((it.product, by.kept?))),
    )?;
    editions::note_successions(tx, arrived.iter().map(|it| (it.product, &*it.record)))?;
    ledger::insert_all(tx, uses)?;
    for (number, named) in titled {
        ledger::attach(tx, number, named)?;
        crate::withheld::settle(tx, &[number])?;
    }
    let related = arrivals
        .iter()
        .flat_map(|it| it.record.product.other_numbers().map(|number| (it.registrant, number)));
    sight_all(tx, related.collect())?;
    history::record_all(tx, actor, changes)?;
    search::add(tx, &indexed)?;
    Ok(arrived)
}
