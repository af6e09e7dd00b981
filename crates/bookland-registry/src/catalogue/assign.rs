//! Giving numbers out.

use bookland_id::{Block, Number, Scheme};
use bookland_record::{Form, Product, Record, Title};
use serde::{Deserialize, Serialize};

use super::arrivals::{self, Arrival};
use super::draw::{self, Supply};
use super::entry::entries_for;
use super::{Entry, rules, titles, twins};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{self, Action, Change};
use crate::idempotency::once;
use crate::registrants::{self, Holder};
use crate::registry::registrant_meant;
use crate::{Actor, Message, RegistrantId, Registry, RequestKey, Result, agency, blocks, ledger};

/// The most forms that one request numbers.
pub const MAX_FORMS: usize = 200;
/// The most numbers that one request takes ahead of their titles.
pub const MAX_RESERVED: usize = 10_000;

/// A request for a number for each form of one title.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Assignment {
    /// A blank publisher, imprint or country becomes the registrant's.
    pub title: Title,
    pub products: Vec<Product>,
    /// Needed only when an agency's staff act for a registrant.
    pub registrant: Option<RegistrantId>,
    /// Otherwise it follows from the block, the number or the material.
    pub scheme: Option<Scheme>,
    pub block: Option<Block>,
    /// The numbers to use, one for each product, instead of the next.
    pub numbers: Vec<Number>,
    /// The numbers are on these products already, and are only being entered.
    pub backlist: bool,
    /// Keeps the products out of the public register until they are published.
    pub embargoed: bool,
    #[serde(skip_serializing)]
    pub twins: Twins,
    #[serde(skip_serializing)]
    pub key: Option<RequestKey>,
    /// The caller has looked for twins, and found none.
    #[serde(skip)]
    pub(crate) is_known_new: bool,
}

/// What to do when a product seems to have a number already.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Twins {
    /// Refuse with the code `already-numbered`, so that a person can be asked.
    #[default]
    Refuse,
    /// Go on, and say so among the warnings.
    Warn,
}

/// A request for numbers ahead of their titles. They count as used.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Reservation {
    pub count: usize,
    pub registrant: Option<RegistrantId>,
    pub scheme: Option<Scheme>,
    pub block: Option<Block>,
    pub imprint: String,
    #[serde(skip_serializing)]
    pub key: Option<RequestKey>,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Assigned {
    /// In the order asked for.
    pub entries: Vec<Entry>,
    /// Empty when the answer repeats an earlier one.
    pub warnings: Vec<Message>,
}

impl Assignment {
    pub fn new(title: Title, products: Vec<Product>) -> Self {
        Self { title, products, ..Self::default() }
    }
}

/// A copy of `product` in each form. Too many forms, or too large a product, is refused before
/// anything is copied.
pub fn in_forms(product: &Product, forms: &[Form]) -> Result<Vec<Product>> {
    if forms.len() > MAX_FORMS {
        return Err(wrong_form_count());
    }
    let Some(&first) = forms.first() else { return Ok(Vec::new()) };
    let sample = Record { product: product.as_form(first), ..Record::default() };
    rules::checked(sample, &mut Vec::new())?;
    Ok(forms.iter().map(|&form| product.as_form(form)).collect())
}

fn wrong_form_count() -> crate::Error {
    refusal!(Invalid, "form-count", "give from 1 to {most} forms", most = MAX_FORMS).at("form")
}

impl Registry {
    /// Numbers every form of a title, or none.
    pub fn assign(&self, actor: &Actor, assignment: &Assignment) -> Result<Assigned> {
        let (actor, assignment) = (actor.clone(), assignment.clone());
        self.db.write_together(move |tx| {
            let mut assigned = assign_in(tx, &actor, &assignment)?;
            agency::link_parts(tx, &actor, &mut assigned.entries)?;
            agency::announce(tx, &assigned.entries)?;
            Ok(assigned)
        })
    }

    pub fn reserve(&self, actor: &Actor, reservation: &Reservation) -> Result<Assigned> {
        self.db.write(|tx| {
            let holder = acted_for(tx, actor, reservation.registrant)?;
            issue(tx, actor, &holder, reservation.key.as_ref(), reservation, |warnings| {
                take_ahead(tx, actor, &holder, reservation, warnings)
            })
            .and_then(|taken| agency::announce(tx, &taken.entries).map(|()| taken))
        })
    }
}

pub(crate) fn assign_in(tx: &Tx, actor: &Actor, assignment: &Assignment) -> Result<Assigned> {
    let holder = acted_for(tx, actor, assignment.registrant)?;
    if !assignment.is_known_new {
        expect_look_ups(tx, &holder, &assignment.title)?;
    }
    issue(tx, actor, &holder, assignment.key.as_ref(), assignment, |warnings| {
        number_products(tx, actor, &holder, assignment, warnings)
    })
}

fn acted_for(tx: &Tx, actor: &Actor, named: Option<RegistrantId>) -> Result<Holder> {
    let registrant = registrant_meant(tx, actor, named)?;
    actor.require(Need::Edit(Some(registrant)))?;
    registrants::holder(tx, registrant)
}

/// Lets all that an assignment usually reads come in one round trip.
fn expect_look_ups(tx: &Tx, holder: &Holder, title: &Title) -> Result<()> {
    let Ok(title) = rules::completed_title(title, holder) else { return Ok(()) };
    let mut stored = Record { title, ..Record::default() };
    stored.tidy();
    tx.expect(blocks::held_by_query(holder.id));
    tx.expect(twins::query(holder.id, &stored.title));
    tx.expect(titles::query(holder.id, &stored.title)?);
    Ok(())
}

/// What every request that uses numbers up goes through: its key, and the answer.
fn issue(
    tx: &Tx,
    actor: &Actor,
    holder: &Holder,
    key: Option<&RequestKey>,
    request: &impl Serialize,
    work: impl FnOnce(&mut Vec<Message>) -> Result<Vec<Entry>>,
) -> Result<Assigned> {
    let (mut fresh, mut warnings) = (None, Vec::new());
    let numbers: Vec<_> = once(tx, Some(holder.id), key, request, || {
        holder.require_active()?;
        Ok(fresh.insert(work(&mut warnings)?).iter().map(|entry| entry.id).collect())
    })?;
    let entries = fresh.map_or_else(|| entries_for(tx, actor, &numbers), Ok)?;
    Ok(Assigned { entries, warnings })
}

fn number_products(
    tx: &Tx,
    actor: &Actor,
    holder: &Holder,
    assignment: &Assignment,
    warnings: &mut Vec<Message>,
) -> Result<Vec<Entry>> {
    check_counts(assignment)?;
    let title = rules::completed_title(&assignment.title, holder)?;
    let (numbers, actions): (Vec<_>, Vec<_>) =
        pick(tx, actor, holder, assignment, &title, warnings)?.into_iter().unzip();
    let mut records = Vec::new();
    for (product, &number) in assignment.products.iter().zip(&numbers) {
        let record =
            Record { number: Some(number), title: title.clone(), product: product.clone() };
        let record = rules::checked(record, warnings)?;
        if !assignment.backlist {
            rules::check_eligible(&record, number.scheme())?;
        }
        records.push(record);
    }
    let doubtful = if assignment.is_known_new { &[] } else { &records[..] };
    for twin in twins::among(tx, holder.id, doubtful)? {
        match assignment.twins {
            Twins::Warn => warnings.push(twin),
            Twins::Refuse => return Err(crate::Refusal::error(crate::Ground::Conflict, twin)),
        }
    }

    let (registrant, embargoed) = (Some(holder.id), assignment.embargoed);
    let arrival = |(record, action)| Arrival { record, registrant, embargoed, action };
    let arrivals: Vec<_> = records.iter().zip(actions).map(arrival).collect();
    let rows = arrivals::insert_all(tx, actor, &arrivals)?;
    // A chosen number may have been taken ahead, or lie outside the blocks.
    if !assignment.numbers.is_empty() {
        return entries_for(tx, actor, &numbers);
    }
    let entries = numbers.into_iter().zip(records).zip(rows).map(|((number, record), rows)| {
        let entry = Entry::new(number, registrant, Some(record), tx.now(), tx.ranges());
        Entry { embargoed, rows: Some(rows), ..entry }
    });
    Ok(entries.collect())
}

fn check_counts(assignment: &Assignment) -> Result<()> {
    let Assignment { products, numbers, .. } = assignment;
    if !(1..=MAX_FORMS).contains(&products.len()) {
        return Err(wrong_form_count());
    }
    let distinct = numbers.iter().collect::<std::collections::BTreeSet<_>>().len();
    let chosen = assignment.backlist || !numbers.is_empty();
    if chosen && (numbers.len() != products.len() || distinct != numbers.len()) {
        let refusal = refusal!(
            Invalid,
            "number-count",
            "each form needs a number of its own: {forms} different numbers, not {numbers}",
            forms = products.len(),
            numbers = distinct
        );
        return Err(refusal.at("number"));
    }
    Ok(())
}

/// A number for each product, and what giving it will be called in the history.
fn pick(
    tx: &Tx,
    actor: &Actor,
    holder: &Holder,
    assignment: &Assignment,
    title: &Title,
    warnings: &mut Vec<Message>,
) -> Result<Vec<(Number, Action)>> {
    let Assignment { products, numbers, block, backlist, .. } = assignment;
    if numbers.is_empty() {
        let scheme = match (assignment.scheme, block) {
            (None, None) => rules::scheme_for(title, products),
            (stated, _) => stated,
        };
        let supply = supply(tx, actor, holder, *block, scheme, &title.imprint.name)?;
        let next = supply.next(tx, products.len(), warnings)?;
        return Ok(next.into_iter().map(|number| (number, Action::ASSIGNED)).collect());
    }
    let check = |&number: &Number| {
        if let Some(block) = block.filter(|block| !block.contains(number)) {
            return Err(crate::blocks::not_in_block(tx, number, block));
        }
        let action = match draw::check_chosen(tx, actor, holder.id, number, *backlist, warnings)? {
            Some(_reserved) => Action::TITLED,
            None if *backlist => Action::ENTERED,
            None => Action::ASSIGNED,
        };
        Ok((number, action))
    };
    numbers.iter().map(check).collect::<Result<_>>().map_err(|error| error.at("number"))
}

fn supply(
    tx: &Tx,
    actor: &Actor,
    holder: &Holder,
    block: Option<Block>,
    scheme: Option<Scheme>,
    imprint: &str,
) -> Result<Supply> {
    let Some(block) = block else { return Supply::of_registrant(tx, holder.id, scheme, imprint) };
    if let Some(scheme) = scheme.filter(|scheme| *scheme != block.scheme()) {
        let refusal = refusal!(
            Invalid,
            "block-scheme",
            "{block} is not a block of {scheme}s",
            block = block.hyphenated_with(tx.ranges()),
            scheme = scheme.label()
        );
        return Err(refusal.at("block"));
    }
    Supply::of_block(tx, actor, holder.id, block)
}

fn take_ahead(
    tx: &Tx,
    actor: &Actor,
    holder: &Holder,
    reservation: &Reservation,
    warnings: &mut Vec<Message>,
) -> Result<Vec<Entry>> {
    let Reservation { count, block, scheme, imprint, .. } = reservation;
    if !(1..=MAX_RESERVED).contains(count) {
        let refusal = refusal!(
            Invalid,
            "reserve-count",
            "take from 1 to {most} numbers at a time",
            most = MAX_RESERVED
        );
        return Err(refusal.at("count"));
    }
    let supply = supply(tx, actor, holder, *block, *scheme, imprint)?;
    let numbers = supply.next(tx, *count, warnings)?;
    let taken = |&number| ledger::Use { number, registrant: Some(holder.id), named: None };
    ledger::insert_all(tx, numbers.iter().map(taken).collect())?;
    let change = |&number| Change::new(Action::RESERVED, number).of(holder.id);
    history::record_all(tx, actor, numbers.iter().map(change))?;
    let entry = |number| Entry::new(number, Some(holder.id), None, tx.now(), tx.ranges());
    Ok(numbers.into_iter().map(entry).collect())
}
