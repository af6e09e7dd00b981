//! The rule for what is stated twice: a blank is filled in, and anything else stays and is told.

use std::fmt::Display;

use bookland_record::{PartialDate, fold};
use jiff::Timestamp;
use jiff::tz::Offset;

use super::Mover;
use crate::agency::sheets::{Column, Line};
use crate::agency::{Address, Contact, Details};
use crate::message::message;

/// Something that a row states otherwise than it is kept.
pub(super) struct Difference {
    pub column: Column,
    pub kept: String,
    pub stated: String,
}

impl Difference {
    pub(super) fn new(column: Column, kept: impl Display, stated: impl Display) -> Self {
        Self { column, kept: kept.to_string(), stated: stated.to_string() }
    }

    pub(super) fn is_of_identifier(&self) -> bool {
        matches!(self.column, Column::BusinessId | Column::Isni | Column::San | Column::Gln)
    }

    pub(super) fn is_of_address(&self) -> bool {
        use Column::{City, Country, Postcode, Region, Street};
        matches!(self.column, Street | Postcode | City | Region | Country)
    }
}

/// Leaving aside case, accents, punctuation and spaces.
fn key(value: &impl Display) -> String {
    fold(&value.to_string()).replace(' ', "")
}

/// Whether both are given, and say the same.
pub(super) fn agree<T: Display>(one: &Option<T>, other: &Option<T>) -> bool {
    one.as_ref().zip(other.as_ref()).is_some_and(|(one, other)| key(one) == key(other))
}

fn includes(all: &[impl Display], some: &[impl Display]) -> bool {
    some.iter().all(|one| all.iter().any(|other| key(one) == key(other)))
}

fn joined(values: impl IntoIterator<Item = impl Display>) -> String {
    values.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(", ")
}

/// Fills blanks, and gathers what it could not.
#[derive(Default)]
pub(super) struct Filling {
    pub differences: Vec<Difference>,
}

impl Filling {
    pub(super) fn value<T: Clone + Display>(
        &mut self,
        column: Column,
        kept: &mut Option<T>,
        stated: &Option<T>,
    ) {
        match (&*kept, stated) {
            (None, _) => kept.clone_from(stated),
            (Some(old), Some(new)) if key(old) != key(new) => {
                self.differences.push(Difference::new(column, old, new));
            }
            _ => {}
        }
    }

    /// Adds to a list that the stated one goes on from.
    pub(super) fn list<T: Clone>(
        &mut self,
        column: Column,
        kept: &mut Vec<T>,
        stated: &[T],
        word: fn(&T) -> String,
    ) {
        let [old, new] = [&kept[..], stated].map(|list| list.iter().map(word).collect::<Vec<_>>());
        if includes(&new, &old) {
            kept.extend(stated.iter().filter(|it| !includes(&old, &[word(it)])).cloned());
        } else if !includes(&old, &new) {
            self.differences.push(Difference::new(column, joined(old), joined(new)));
        }
    }

    /// An address is filled only if all of it agrees, so that two are never mixed.
    fn address(&mut self, kept: &mut Details, stated: &Details) {
        let (mut parts, mut filled, mut country) =
            (Self::default(), kept.address.clone(), kept.country);
        let (old, new) = (&kept.address, &stated.address);
        // The Global Register has the town as a line of the street.
        let covers = |one: &Address, other: &Address| {
            let lines = [one.lines(), Vec::from_iter(one.city.clone())].concat();
            let street = key(&other.street.concat());
            includes(&lines, &other.street)
                || [&one.street, &one.lines()].iter().any(|it| key(&it.concat()) == street)
        };
        if !covers(old, new) {
            if covers(new, old) {
                let lines = old.lines();
                let further = new.street.iter().filter(|line| !includes(&lines, &[line]));
                filled.street.extend(further.cloned());
            } else {
                parts.differences.push(Difference::new(Column::Street, "", ""));
            }
        }
        parts.value(Column::Postcode, &mut filled.postcode, &new.postcode);
        parts.value(Column::City, &mut filled.city, &new.city);
        parts.value(Column::Region, &mut filled.region, &new.region);
        parts.value(Column::Country, &mut country, &stated.country);
        let whole = |it: &Details| {
            joined(it.address.lines().into_iter().chain(it.country.map(|it| it.code().to_owned())))
        };
        match parts.differences.first() {
            Some(first) => {
                self.differences.push(Difference::new(first.column, whole(kept), whole(stated)));
            }
            None => (kept.address, kept.country) = (filled, country),
        }
    }

    fn contact(&mut self, kept: &mut Contact, stated: &Contact) {
        self.value(Column::Contact, &mut kept.name, &stated.name);
        self.value(Column::OtherRole, &mut kept.role, &stated.role);
        match kept.email.as_ref().zip(stated.email.as_ref()) {
            // Punctuation does tell email addresses apart.
            Some((old, new)) if !old.eq_ignore_ascii_case(new) => {
                self.differences.push(Difference::new(Column::Email, old, new));
            }
            _ => self.value(Column::Email, &mut kept.email, &stated.email),
        }
        self.value(Column::Phone, &mut kept.phone, &stated.phone);
        self.value(Column::Fax, &mut kept.fax, &stated.fax);
    }

    /// A contact is the one with its email address or name, or else the next that is left over.
    fn contacts(&mut self, kept: &mut Vec<Contact>, stated: &[Contact]) {
        let (mut left, mut strangers) = (Vec::from_iter(0..kept.len()), Vec::new());
        for new in stated {
            let is_same = |old: &Contact| {
                old == new || agree(&old.email, &new.email) || agree(&old.name, &new.name)
            };
            match left.iter().position(|at| is_same(&kept[*at])) {
                Some(place) => self.contact(&mut kept[left.remove(place)], new),
                None => strangers.push(new),
            }
        }
        let mut left = left.into_iter();
        for new in strangers {
            let Some(at) = left.next() else {
                kept.push(new.clone());
                continue;
            };
            let (mut parts, mut filled) = (Self::default(), kept[at].clone());
            parts.contact(&mut filled, new);
            let whole = |it: &Contact| {
                joined([&it.name, &it.email, &it.phone, &it.fax].into_iter().flatten())
            };
            match parts.differences.first() {
                Some(first) => {
                    self.differences.push(Difference::new(
                        first.column,
                        whole(&kept[at]),
                        whole(new),
                    ));
                }
                None => kept[at] = filled,
            }
        }
    }
}

/// `kept` with its blanks filled from `stated`, and where they differ, identifiers first.
pub(super) fn fill_details(kept: &Details, stated: &Details) -> (Details, Vec<Difference>) {
    let (mut filling, mut filled) = (Filling::default(), kept.clone());
    filling.value(Column::BusinessId, &mut filled.business_id, &stated.business_id);
    filling.value(Column::Isni, &mut filled.isni, &stated.isni);
    filling.value(Column::San, &mut filled.san, &stated.san);
    filling.value(Column::Gln, &mut filled.gln, &stated.gln);
    filling.address(&mut filled, stated);
    filling.contacts(&mut filled.contacts, &stated.contacts);
    filling.value(Column::Website, &mut filled.website, &stated.website);
    filled.reference = filled.reference.or_else(|| stated.reference.clone());
    for (names, more) in
        [(&mut filled.former_names, &stated.former_names), (&mut filled.imprints, &stated.imprints)]
    {
        let new: Vec<_> = more.iter().filter(|it| !includes(names, &[it])).cloned().collect();
        names.extend(new);
    }
    (filled, filling.differences)
}

pub(super) fn start_of(date: PartialDate) -> Option<Timestamp> {
    Offset::UTC.to_timestamp(date.first_day().into()).ok()
}

impl Mover<'_, '_> {
    pub(super) fn not_changed(&mut self, line: &Line, subject: &str, difference: Difference) {
        let warning = message!(
            "not-changed",
            "{subject} has “{kept}”, which was not changed to “{stated}”",
            subject = subject,
            kept = difference.kept,
            stated = difference.stated
        );
        self.report.warnings.push(line.remark(Some(difference.column), warning));
    }

    pub(super) fn compare_given(
        &mut self,
        line: &Line,
        subject: &str,
        kept: Timestamp,
        stated: PartialDate,
    ) {
        let day = Offset::UTC.to_datetime(kept).date();
        if !(stated.first_day()..=stated.last_day()).contains(&day) {
            self.not_changed(line, subject, Difference::new(Column::Given, day, stated));
        }
    }
}
