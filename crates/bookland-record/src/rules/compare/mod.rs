//! What differs between two records, and what the manual makes of it.

mod product;
mod title;

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use bookland_id::Scheme;
use jiff::civil::Date;
use serde::Serialize;

use super::{Change, Need, Novelty, Ruling};
use crate::field::Rule;
use crate::{Field, Product, Record};

/// Where an agency departs from the manual.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Policy {
    /// Whether a product may change its imprint and keep its ISBN.
    pub waives_imprint_rule: bool,
}

/// One field that differs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The field, named as in JSON.
    pub field: &'static str,
    /// The old value, for people.
    pub before: String,
    /// The new value, for people.
    pub after: String,
    /// What the manual makes of it.
    #[serde(flatten)]
    pub ruling: Ruling,
}

impl Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { field, before, after, ruling } = self;
        let verb = if field.ends_with('s') { "change" } else { "changes" };
        write!(f, "{field} {verb} from {before:?} to {after:?}. {} ", ruling.reason)?;
        ruling.question.iter().try_for_each(|question| write!(f, "{question} "))?;
        write!(f, "({})", ruling.section)
    }
}

/// The differences between two records that the manual has a rule about. Blanks filled in, and
/// fields such as the series or the status, are not listed.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// In the order of the record's fields.
    pub differences: Vec<Difference>,
}

impl Comparison {
    /// The same differences, judged for a publication that has a number of `scheme`.
    #[must_use]
    pub fn in_scheme(mut self, scheme: Scheme) -> Self {
        self.differences.iter_mut().for_each(|it| it.ruling = it.ruling.change.ruling_in(scheme));
        self
    }

    /// The strongest need of any difference.
    pub fn need(&self) -> Need {
        self.differences.iter().map(|it| it.ruling.verdict.need).max().unwrap_or(Need::No)
    }

    /// The differences that need a new number, or may.
    pub fn obstacles(&self) -> impl Iterator<Item = &Difference> {
        self.differences.iter().filter(|it| it.ruling.verdict.need >= Need::Depends)
    }

    /// What to offer instead of the edit: a new edition, or a new format of this one.
    pub fn makes(&self) -> Option<Novelty> {
        self.obstacles().filter_map(|it| it.ruling.makes).max()
    }
}

/// Judges an edit to a numbered record. Before publication it finds nothing. After it, filling in
/// a blank is no change, but emptying a field is one, or two edits could do what one may not.
pub fn compare_edit(before: &Record, after: &Record, today: Date, policy: Policy) -> Comparison {
    if !before.product.is_published(today) {
        return Comparison::default();
    }
    let mut comparer = Comparer::run(before, after, Blanks::UnknownBefore);
    if !after.product.is_published(today) {
        let state = |product: &Product| {
            list(
                product
                    .date
                    .iter()
                    .map(ToString::to_string)
                    .chain(product.status.map(|it| it.to_string())),
            )
        };
        comparer.note(Change::Unpublished, "date", state(&before.product), state(&after.product));
    }
    let mut comparison =
        Comparison { differences: comparer.differences }.in_scheme(before.scheme());
    for Difference { ruling, .. } in &mut comparison.differences {
        if ruling.change == Change::Imprint {
            *ruling = ruling.answered(!policy.waives_imprint_rule);
        }
    }
    comparison
}

/// Judges whether `planned` needs another number than `existing`, taking both as described in
/// full: a subtitle, feature, DRM or constraint that only one of them has is a difference.
pub fn compare_products(existing: &Record, planned: &Record) -> Comparison {
    Comparison { differences: Comparer::run(existing, planned, Blanks::Absent).differences }
}

/// Whether one of these fields is known to differ in a way that needs a new number, or may, when
/// either record may be incomplete. What the titles are called is not looked at.
pub(super) fn are_known_apart(one: &Record, other: &Record, fields: &[Field]) -> bool {
    let mut comparer = Comparer { blanks: Blanks::Unknown, differences: Vec::new() };
    fields.iter().any(|field| {
        comparer.judge(field, one, other);
        comparer
            .differences
            .drain(..)
            .any(|it| it.field != "title" && it.ruling.verdict.need >= Need::Depends)
    })
}

/// What a blank field means.
#[derive(Clone, Copy, PartialEq)]
enum Blanks {
    /// Not known in the first record, but removed from the second.
    UnknownBefore,
    /// Not known, in either.
    Unknown,
    /// The product has none, if a product can do without; otherwise not known.
    Absent,
}

pub(crate) struct Comparer {
    blanks: Blanks,
    differences: Vec<Difference>,
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; ")
}

fn set<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    items.into_iter().collect()
}

impl Comparer {
    fn run(before: &Record, after: &Record, blanks: Blanks) -> Self {
        let mut comparer = Self { blanks, differences: Vec::new() };
        Field::all().for_each(|field| comparer.judge(field, before, after));
        comparer
    }

    fn judge(&mut self, field: &Field, before: &Record, after: &Record) {
        match field.change {
            Rule::Free | Rule::Trade | Rule::Covered => {}
            Rule::Judged(judge) => judge(self, before, after),
            Rule::Is(change) => {
                if self.compares(field.is_blank(before), field.is_blank(after))
                    && !(field.access.is_alike)(before, after)
                {
                    self.note(change, field.name, field.words(before), field.words(after));
                }
            }
        }
    }

    fn note(
        &mut self,
        change: Change,
        field: &'static str,
        before: impl Display,
        after: impl Display,
    ) {
        let (before, after) = (before.to_string(), after.to_string());
        self.differences.push(Difference { field, before, after, ruling: change.ruling() });
    }

    /// Whether to compare something that every product has, given which sides are blank.
    fn compares(&self, blank_before: bool, blank_after: bool) -> bool {
        !blank_before && (!blank_after || self.blanks == Blanks::UnknownBefore)
    }

    /// The same for something that a product can do without.
    fn compares_extra(&self, blank_before: bool, blank_after: bool) -> bool {
        self.blanks == Blanks::Absent || self.compares(blank_before, blank_after)
    }
}
