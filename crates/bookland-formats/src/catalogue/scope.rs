//! How a record from a file is laid over one that is held already.

use std::collections::BTreeSet;

use bookland_record::{Field, Record, Role};
use serde::{Deserialize, Serialize};

/// How much of a description already held a record replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scope {
    /// All of it, as a complete ONIX product does.
    Whole,
    /// These blocks, as an ONIX block update does: what they leave out is removed.
    Blocks(Blocks),
    /// The values that are given. An empty cell removes nothing.
    Given,
    /// Nothing: the source is too coarse to overrule, and only fills gaps.
    Gaps,
}

/// The blocks of an ONIX 3 product that hold something a record keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Blocks {
    /// Form, title, contributors, edition and languages.
    pub descriptive: bool,
    /// Imprint, publisher, place, date and status.
    pub publishing: bool,
    /// Related products.
    pub related: bool,
    /// Blurb and cover.
    pub collateral: bool,
    /// Prices, supplier and availability.
    pub supply: bool,
}

impl Scope {
    /// What `held` becomes when `incoming` is laid over it.
    pub fn apply(self, held: &Record, incoming: &Record) -> Record {
        let mut record = match self {
            Self::Whole => with_unsendable(incoming.clone(), held),
            Self::Blocks(blocks) => with_unsendable(replace(blocks, held, incoming), held),
            Self::Given => overlay(incoming.clone(), held),
            Self::Gaps => fill(held.clone(), incoming),
        };
        record.number = held.number;
        record
    }
}

fn replace(blocks: Blocks, held: &Record, incoming: &Record) -> Record {
    let mut record = held.clone();
    for field in Field::all() {
        let is_sent = match field.name {
            "imprint" | "publisher" | "co_publishers" | "city" | "country" | "date" | "status"
            | "co_editions" | "funders" | "rights" => blocks.publishing,
            "relations" => blocks.related,
            "blurb" | "cover" => blocks.collateral,
            "prices" | "supplier" | "availability" => blocks.supply,
            // These stand outside the blocks, or in any of several.
            "intermediary" | "doi" | "url" | "file_url" => !field.is_blank(incoming),
            _ => blocks.descriptive,
        };
        if is_sent {
            field.copy(&mut record, incoming);
        }
    }
    record
}

/// ONIX has no element for these, so other senders' silence does not deny them.
fn with_unsendable(mut record: Record, held: &Record) -> Record {
    or(&mut record.title.material, &held.title.material);
    or(&mut record.product.music, &held.product.music);
    or(&mut record.product.intermediary, &held.product.intermediary);
    record
}

fn or<T: Clone + Default + PartialEq>(value: &mut T, otherwise: &T) {
    if *value == T::default() {
        value.clone_from(otherwise);
    }
}

/// A sheet has a column for each role, measure, currency and scheme of subjects, and says nothing of those that it leaves out.
fn overlay(mut given: Record, held: &Record) -> Record {
    let prices = std::mem::take(&mut given.product.prices);
    let mut record = fill(given, held);
    record.product.take_listed_prices(prices);
    record.product.follow_status(&held.product);
    // "E-book" in a list does not unsay "EPUB".
    if let Some((own, known)) = record.product.named_form().zip(held.product.named_form())
        && own != known
        && own.narrow(known) == Some(known)
    {
        record.product.set_form(known);
    }
    keep_other_kinds(&mut record.title.contributors, &held.title.contributors, |it| {
        match it.role {
            Role::CO_AUTHOR => Role::AUTHOR,
            role => role,
        }
    });
    keep_other_kinds(&mut record.product.measures, &held.product.measures, |it| it.kind);
    keep_other_kinds(&mut record.title.subjects, &held.title.subjects, |it| it.scheme());
    record
}

/// Puts back, in their places, the held entries of the kinds that are not given.
fn keep_other_kinds<T: Clone, K: Ord>(given: &mut Vec<T>, held: &[T], kind: impl Fn(&T) -> K) {
    let kinds: BTreeSet<_> = given.iter().map(&kind).collect();
    if held.iter().all(|it| kinds.contains(&kind(it))) {
        return;
    }
    let mut unplaced = std::mem::take(given);
    for old in held {
        match kinds.contains(&kind(old)) {
            true => given.extend(unplaced.extract_if(.., |it| kind(it) == kind(old))),
            false => given.push(old.clone()),
        }
    }
    given.append(&mut unplaced);
}

fn fill(mut record: Record, other: &Record) -> Record {
    record.fill_from(other);
    record
}
