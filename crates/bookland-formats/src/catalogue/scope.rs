//! How a record from a file is laid over one that is held already.

use std::collections::BTreeSet;

use bookland_record::{Product, Record, Role, Title};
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
}

impl Scope {
    /// What `held` becomes when `incoming` is laid over it.
    pub fn apply(self, held: &Record, incoming: &Record) -> Record {
        let mut record = match self {
            Self::Whole => replace(
                Blocks { descriptive: true, publishing: true, related: true },
                held,
                incoming,
            ),
            Self::Blocks(blocks) => replace(blocks, held, incoming),
            Self::Given => overlay(incoming.clone(), held),
            Self::Gaps => fill(held.clone(), incoming),
        };
        record.number = held.number;
        record
    }
}

fn replace(blocks: Blocks, held: &Record, incoming: &Record) -> Record {
    let pick = |sent: bool| if sent { incoming } else { held };
    let (descriptive, publishing) = (pick(blocks.descriptive), pick(blocks.publishing));
    let mut record = Record {
        number: held.number,
        title: Title {
            imprint: publishing.title.imprint.clone(),
            publisher: publishing.title.publisher.clone(),
            co_publishers: publishing.title.co_publishers.clone(),
            city: publishing.title.city.clone(),
            country: publishing.title.country,
            ..descriptive.title.clone()
        },
        product: Product {
            date: publishing.product.date,
            status: publishing.product.status,
            co_editions: publishing.product.co_editions.clone(),
            relations: pick(blocks.related).product.relations.clone(),
            intermediary: incoming.product.intermediary.clone(),
            ..descriptive.product.clone()
        },
    };
    // ONIX has no element for these, so other senders' silence does not deny them.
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

/// A sheet has a column for each role and each measure, and says nothing of those that it leaves out.
fn overlay(given: Record, held: &Record) -> Record {
    let mut record = fill(given, held);
    keep_other_kinds(&mut record.title.contributors, &held.title.contributors, |it| {
        match it.role {
            Role::CO_AUTHOR => Role::AUTHOR,
            role => role,
        }
    });
    keep_other_kinds(&mut record.product.measures, &held.product.measures, |it| it.kind);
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
