//! One file of a match, read into entries that are sorted by identifier.

use std::hash::{DefaultHasher, Hash, Hasher};

use bookland_formats::Result;
use bookland_formats::table::Sheet;
use bookland_formats::table::plan::{Plan, Reason};
use bookland_id::{Finding, Kind, NoteCode, Number, Scheme, Status};

use super::sorter::Sorter;
use crate::Event;
use crate::digest::shortened;
use crate::packed::{Packed, Union, put_number, put_text};
use crate::sink::{Ended, Listener, Needs};

/// An ISBN, ISMN or ISSN has its body for a key. Any other identifier has a hash from here on.
pub(super) const HASHED: u64 = 1 << 62;
pub(super) const DAMAGED: u64 = u64::MAX - 1;
pub(super) const UNNUMBERED: u64 = u64::MAX;

/// Above the body of every ISSN, and below that of any ISBN or ISMN.
pub(super) const BOOKS: u64 = 10_000_000;

pub(super) fn number_of(key: u64) -> Option<Number> {
    let schemes: &[_] = if key < BOOKS { &[Scheme::Issn] } else { &[Scheme::Isbn, Scheme::Ismn] };
    schemes.iter().find_map(|scheme| Number::from_body(*scheme, key))
}

/// One value of one record.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub record: u64,
    pub sheet: &'a str,
    pub title: &'a str,
    pub container: &'a str,
    pub record_id: &'a str,
    pub field: &'a str,
    pub text: &'a str,
    /// The identifier, where the key does not give it.
    pub id: &'a str,
    /// Why it is damaged, or how it was repaired.
    pub note: &'a str,
    pub cells: Packed<'a>,
}

impl<'a> Entry<'a> {
    pub fn read(bytes: &'a [u8]) -> Self {
        let mut packed = Packed(bytes);
        let [field, text, id, note, sheet, title, container, record_id] =
            [(); 8].map(|()| packed.text());
        Self {
            record: packed.number(),
            sheet,
            title,
            container,
            record_id,
            field,
            text,
            id,
            note,
            cells: packed,
        }
    }
}

/// A value of the current record, whose texts lie in [`Side::texts`].
struct Value {
    key: u64,
    texts: std::ops::Range<usize>,
    is_own: bool,
}

pub(super) struct Side {
    pub sorter: Sorter,
    /// `None` if nobody will see the cells.
    pub union: Option<Union>,
    /// Whether the current sheet has a column of books' own numbers, and its columns of ISSNs beside those.
    has_numbers: bool,
    serials: Vec<usize>,
    values: Vec<Value>,
    texts: Vec<u8>,
    row: Vec<u8>,
}

/// A range that is not known may only be newer than the range data. Any other doubt is about
/// which book is meant.
fn is_sound(finding: &Finding<'_>) -> bool {
    match finding.status() {
        Status::Valid | Status::Repairable => true,
        Status::Suspect => {
            finding.codes().all(|it| matches!(it, NoteCode::UnassignedRange | NoteCode::WrongForm))
        }
        Status::Invalid => false,
    }
}

impl Side {
    pub fn new(keeps_cells: bool) -> Result<Self> {
        let (union, (serials, values, texts, row)) =
            (keeps_cells.then(Union::default), Default::default());
        Ok(Self { sorter: Sorter::new()?, union, has_numbers: true, serials, values, texts, row })
    }

    fn add(&mut self, key: u64, is_own: bool, texts: [&str; 4]) {
        // A row may give one book in both lengths.
        if key == DAMAGED || !self.values.iter().rev().take(100).any(|it| it.key == key) {
            let start = self.texts.len();
            texts.iter().for_each(|text| put_text(&mut self.texts, text));
            self.values.push(Value { key, texts: start..self.texts.len(), is_own });
        }
    }
}

impl Listener for Side {
    fn needs(&self) -> Needs {
        Needs { duplicates: false, about: true, whole_rows: self.union.is_some() }
    }

    fn start_sheet(&mut self, _sheet: &mut Sheet<'_>, plan: &Plan<'_>) {
        self.union.iter_mut().for_each(Union::start_sheet);
        let columns = plan.columns().iter();
        self.has_numbers = columns.clone().any(|it| it.is_own_number());
        self.serials =
            columns.filter(|it| it.reason == Reason::Series).map(|it| it.index).collect();
    }

    fn hear(&mut self, event: Event<'_>) -> Result<()> {
        let value = match event {
            Event::Value(value) if value.is_own || self.serials.contains(&value.column) => value,
            Event::Value(_) => return Ok(()),
            Event::Broken(broken) => {
                self.add(DAMAGED, true, ["", "", "", broken.cause]);
                return Ok(());
            }
        };
        let (finding, mut id, mut note) = (value.finding, String::new(), String::new());
        if finding.status() != Status::Valid {
            note = finding.notes().into_iter().map(|it| it.message).collect::<Vec<_>>().join(" ");
        }
        let key = match (finding.id().filter(|_| is_sound(finding)), finding.number()) {
            (None, _) => DAMAGED,
            (_, Some(number)) => number.body(),
            (Some(other), None) => {
                id = other.to_string();
                if other.kind() == Kind::Doi {
                    id.make_ascii_lowercase();
                }
                let mut hasher = DefaultHasher::new();
                id.hash(&mut hasher);
                HASHED | (hasher.finish() % HASHED)
            }
        };
        let text = if key == DAMAGED { &shortened(finding.text()) } else { finding.text() };
        self.add(key, value.is_own, [value.field, text, &id, &note]);
        Ok(())
    }

    fn end(&mut self, ended: Ended<'_>) -> Result<Vec<String>> {
        // An ISSN beside a book is its series', and beside nothing it is the row's own.
        if self.values.iter().any(|it| it.is_own && it.key < HASHED) {
            self.values.retain(|it| it.is_own);
        }
        if self.values.is_empty() && self.has_numbers {
            self.add(UNNUMBERED, true, [""; 4]);
        }
        if !self.values.is_empty() {
            self.row.clear();
            let about = ended.about;
            let texts =
                [ended.sheet.unwrap_or_default(), &about.title, &about.container, &about.id];
            texts.iter().for_each(|text| put_text(&mut self.row, text));
            put_number(&mut self.row, ended.record);
            self.union.as_mut().map_or(Ok(()), |union| union.pack(&ended, &mut self.row))?;
        }
        for Value { key, texts, .. } in self.values.drain(..) {
            self.sorter.push(key, |out| {
                out.extend_from_slice(&self.texts[texts]);
                out.extend_from_slice(&self.row);
            });
        }
        self.texts.clear();
        Ok(Vec::new())
    }
}
