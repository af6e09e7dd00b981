//! Giving numbers out.

use bookland_id::{Block, Number, Scheme};
use bookland_record::{Field, Form, Product, Record, Relation, RelationKind, Title};
use serde::{Deserialize, Serialize};

use super::arrivals::{self, Arrival, Arrived, Kin};
use super::draw::{self, Supply};
use super::entry::entries_for;
use super::terms;
use super::{Entry, editions, find, notice, rules, sets, twins};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{self, Action, Change};
use crate::idempotency::once_for_any;
use crate::message::message;
use crate::registrants::registrant_meant;
use crate::registrants::{self, Holder};
use crate::{Actor, Message, RegistrantId, Registry, RequestKey, Result, ledger};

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
    /// The number whose title they are further forms of.
    #[serde(skip)]
    pub(crate) format_of: Option<Number>,
    /// The number whose title they are the next edition of.
    #[serde(skip)]
    pub(crate) edition_of: Option<Number>,
    /// What the caller itself said, where the rest was taken from another number.
    #[serde(skip)]
    pub(crate) stated: Option<Box<Self>>,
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

impl Twins {
    pub(super) fn meet(self, twin: Option<Message>, warnings: &mut Vec<Message>) -> Result<()> {
        match twin {
            Some(twin) if self == Self::Refuse => {
                Err(crate::Refusal::error(crate::Ground::Conflict, twin))
            }
            twin => {
                warnings.extend(twin);
                Ok(())
            }
        }
    }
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

    /// Applies `describe` to a request that was started from the number `origin`. Its key then
    /// stands for what `describe` says, so a retry is known even if `origin` has been edited since.
    pub fn described_from<E>(
        mut self,
        origin: Option<Number>,
        describe: impl Fn(&mut Self) -> Result<(), E>,
    ) -> Result<Self, E> {
        describe(&mut self)?;
        if let Some(number) = origin.filter(|_| self.key.is_some()) {
            let mut stated = Self::default();
            describe(&mut stated)?;
            let kind =
                self.edition_of.map_or(RelationKind::OTHER_FORMAT, |_| RelationKind::REPLACES);
            let relations = vec![Relation { kind, number }];
            stated.products.push(Product { relations, ..Product::default() });
            self.stated = Some(Box::new(stated));
        }
        Ok(self)
    }

    /// The ways in which a key may have been noted for it.
    pub(crate) fn wordings(&self) -> Vec<&Self> {
        self.stated.as_deref().into_iter().chain([self]).collect()
    }
}

/// `product` in each form, with what fits that form. Too many forms, or too large a product, is
/// refused before anything is copied.
pub fn in_forms(product: &Product, forms: &[Form]) -> Result<Vec<Product>> {
    in_forms_and_parts(product, forms, &[])
}

/// The same, and then as the part for each instrument or voice.
pub fn in_forms_and_parts(
    product: &Product,
    forms: &[Form],
    instruments: &[String],
) -> Result<Vec<Product>> {
    if forms.len() + instruments.len() > MAX_FORMS {
        return Err(wrong_form_count());
    }
    let Some(&first) = forms.first().or(instruments.first().and(Some(&Form::PART))) else {
        return Ok(Vec::new());
    };
    let mut sample = product.as_form(first);
    // Those get the registrant's usual currency.
    sample.prices.retain(|price| !price.lacks_currency());
    rules::checked(sample.into(), &mut Vec::new())?;
    Ok(product.in_forms(forms, instruments, |_| {}))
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
            sets::link_parts(tx, &actor, &mut assigned.entries)?;
            notice::announce(tx, &assigned.entries)?;
            Ok(assigned)
        })
    }

    pub fn reserve(&self, actor: &Actor, reservation: &Reservation) -> Result<Assigned> {
        self.db.write(|tx| {
            let holder = acted_for(tx, actor, reservation.registrant)?;
            issue(tx, actor, &holder, reservation.key.as_ref(), &[reservation], |warnings| {
                take_ahead(tx, actor, &holder, reservation, warnings)
            })
            .and_then(|taken| notice::announce(tx, &taken.entries).map(|()| taken))
        })
    }
}

pub(crate) fn assign_in(tx: &Tx, actor: &Actor, assignment: &Assignment) -> Result<Assigned> {
    let holder = acted_for(tx, actor, assignment.registrant)?;
    issue(tx, actor, &holder, assignment.key.as_ref(), &assignment.wordings(), |warnings| {
        number_products(tx, actor, &holder, assignment, warnings)
    })
}

fn acted_for(tx: &Tx, actor: &Actor, named: Option<RegistrantId>) -> Result<Holder> {
    let registrant = registrant_meant(tx, actor, named)?;
    actor.require(Need::Edit(Some(registrant)))?;
    registrants::holder(tx, registrant)
}

/// What every request that uses numbers up goes through: its key, and the answer.
fn issue(
    tx: &Tx,
    actor: &Actor,
    holder: &Holder,
    key: Option<&RequestKey>,
    wordings: &[&impl Serialize],
    work: impl FnOnce(&mut Vec<Message>) -> Result<Vec<Entry>>,
) -> Result<Assigned> {
    let (mut fresh, mut warnings) = (None, Vec::new());
    let numbers: Vec<_> = once_for_any(tx, Some(holder.id), key, wordings, || {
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
    let (mut products, mut records) = (assignment.products.clone(), Vec::new());
    if let Some(origin) =
        assignment.edition_of.map(|number| find(tx, number)).transpose()?.flatten()
    {
        editions::pair_forms(tx, &origin, &mut products)?;
    }
    for (mut product, &number) in products.into_iter().zip(&numbers) {
        terms::settle_prices(tx, Some(holder.id), &mut product)?;
        let record = Record { number: Some(number), title: title.clone(), product };
        let record = rules::checked(record, warnings)?;
        if !assignment.backlist {
            rules::check_eligible(&record, number.scheme())?;
        }
        records.push(record);
    }
    let doubtful = if assignment.is_known_new { &[] } else { &records[..] };
    for twin in twins::among(tx, holder.id, doubtful)? {
        assignment.twins.meet(Some(twin), warnings)?;
    }

    let (registrant, embargoed) = (Some(holder.id), assignment.embargoed);
    let first = assignment.format_of.map_or(Kin::Unknown, Kin::FormOf);
    let kin = [first].into_iter().chain(std::iter::repeat(Kin::AsPrevious));
    let arrival = |((record, action), kin)| Arrival {
        embargoed,
        kin,
        ..Arrival::new(record, registrant, action)
    };
    let arrivals: Vec<_> = records.iter().zip(actions).zip(kin).map(arrival).collect();
    let arrived = arrivals::insert_all(tx, actor, &arrivals)?;
    if let Some(first) = arrived.first() {
        warnings.extend(about_title(tx, assignment, first)?);
        warnings.extend(records.first().and_then(|asked| overruled(asked, &first.record)));
    }
    // A chosen number may have been taken ahead, or lie outside the blocks.
    if !assignment.numbers.is_empty() {
        return entries_for(tx, actor, &numbers);
    }
    let entries = numbers.into_iter().zip(arrived).map(|(number, it)| {
        let entry =
            Entry::new(number, registrant, Some(it.record.into_owned()), tx.now(), tx.ranges());
        Entry {
            embargoed: it.embargoed,
            title_id: Some(it.title),
            product_id: Some(it.product),
            ..entry
        }
    });
    Ok(entries.collect())
}

/// What the request did to a title, if that was not what it asked for.
fn about_title(tx: &Tx, assignment: &Assignment, arrived: &Arrived<'_>) -> Result<Option<Message>> {
    let origin = assignment.format_of.map(|number| find(tx, number)).transpose()?.flatten();
    Ok(match origin {
        Some(origin) if origin.title_id != Some(arrived.title) => {
            let changes = origin.described()?.changes_to(&Record {
                title: arrived.record.title.clone(),
                ..origin.described()?.clone()
            });
            Some(message!(
                "title-apart",
                "this is not a form of the same title as {number}, since it differs in {fields}; if it should be, join the two titles",
                number = origin.display,
                fields = changes.iter().map(|it| it.label).collect::<Vec<_>>().join(", ")
            ))
        }
        _ if !arrived.gains.is_empty() => Some(message!(
            "title-completed",
            "“{title}” has other forms, which now have what is said here under {fields}, and those that are published show it at once; if this is another title, split it off and edit theirs back",
            title = arrived.record.title.title,
            fields = arrived.gains.join(", ")
        )),
        _ => None,
    })
}

/// Where a title that was there has its own blurb or the like, that stands.
pub(crate) fn overruled(asked: &Record, stored: &Record) -> Option<Message> {
    let is_overruled =
        |it: &&Field| it.is_for_the_trade() && !it.is_blank(asked) && !it.is_same(asked, stored);
    let fields: Vec<_> = Title::FIELDS.iter().filter(is_overruled).map(|it| it.label).collect();
    (!fields.is_empty()).then(|| message!(
        "title-kept",
        "“{title}” has other forms, and keeps what they say under {fields}; edit it to change that for all of them",
        title = stored.title.title,
        fields = fields.join(", ")
    ))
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
