//! Sheets from a stream in which the records of several collections come one after another, or
//! by turns: the arrays of a JSON document, or the tables of a dump.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::json::Columns;
use super::patch_document::Splice;
use super::row::{OwnedRow, Row};
use super::sheet::{Edits, Layout, Sheet, Source};
use super::{Each, Options};
use crate::limits::{COLLECTIONS, MIB};
use crate::{Error, Result};

/// Records of other collections wait for the current sheet to end, and past this they end it.
const WAITING_BYTES: usize = 4 * MIB;
const LONGEST_NAME: usize = 200;
const LISTED_NAMES: usize = 40;

/// A collection, by the order in which it was first met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Id(usize);

/// A format's records.
pub(super) trait Records {
    /// Puts the next record in `row`, and says which collection it belongs to.
    fn next(&mut self, collections: &mut Collections, row: &mut OwnedRow) -> Result<Option<Id>>;
}

pub(super) struct Collection {
    /// Empty for what stands at the top of a file.
    pub name: String,
    pub columns: Columns,
    records: u64,
}

impl Collection {
    /// The number of one more record.
    pub fn count(&mut self) -> u64 {
        self.records += 1;
        self.records
    }

    /// Names a record as the place of an error.
    pub fn place(&self, error: Error, number: u64) -> Error {
        match self.name.as_str() {
            "" => error.at(format_args!("row {number}")),
            name => error.at(format_args!("{name}, row {number}")),
        }
    }
}

#[derive(Default)]
pub(super) struct Collections {
    all: Vec<Collection>,
    by_name: HashMap<String, Id>,
    is_patched: bool,
}

impl Collections {
    pub fn named(&mut self, name: &str) -> Result<Id> {
        let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
        if let Some(&id) = self.by_name.get(name) {
            return Ok(id);
        }
        if self.all.len() == COLLECTIONS {
            return Err(too_many());
        }
        let id = Id(self.all.len());
        // At the top of a file, as in JSON Lines, a heading is always the path of its keys.
        let mut columns = Columns::new(!name.is_empty());
        columns.literals = self.is_patched.then(Vec::new);
        self.all.push(Collection { name: name.into(), columns, records: 0 });
        self.by_name.insert(name.into(), id);
        Ok(id)
    }

    pub fn get(&mut self, id: Id) -> &mut Collection {
        &mut self.all[id.0]
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }
}

pub(super) fn too_many() -> Error {
    Error::limit(format_args!(
        "it has more than {COLLECTIONS} tables, which is the limit; export only those with books"
    ))
}

struct Sorter<'a> {
    records: &'a mut dyn Records,
    collections: Collections,
    wanted: Option<&'a str>,
    /// The collections that have given a record, in that order, and whether each is wanted.
    met: BTreeMap<Id, (usize, bool)>,
    waiting: BTreeMap<Id, VecDeque<OwnedRow>>,
    waiting_bytes: usize,
    current: Id,
    row: OwnedRow,
    ended: bool,
}

/// Calls `each` with every collection as a sheet. Its edits go to `splices`.
pub(super) fn read(
    records: &mut dyn Records,
    options: &Options,
    mut splices: Option<&mut Vec<Splice>>,
    each: Each<'_>,
) -> Result<()> {
    let mut sorter = Sorter {
        records,
        collections: Collections { is_patched: splices.is_some(), ..Collections::default() },
        wanted: options.sheet.as_deref().map(str::trim),
        met: BTreeMap::new(),
        waiting: BTreeMap::new(),
        waiting_bytes: 0,
        current: Id(0),
        row: OwnedRow::new(),
        ended: false,
    };
    while sorter.start_sheet()? {
        let name = Some(sorter.collections.get(sorter.current).name.clone());
        let name = name.as_deref().filter(|name| !name.is_empty());
        let edits = splices.as_deref_mut().map_or(Edits::Ignored, Edits::Document);
        Sheet::visit(name, &mut sorter, options, edits, each)?;
        while sorter.advance(0)? {}
    }
    match sorter.wanted {
        Some(wanted) if sorter.met.values().all(|(_, is_wanted)| !is_wanted) => {
            let names = sorter.met.keys().map(|id| &sorter.collections.all[id.0].name);
            let names: Vec<_> = names.filter(|name| !name.is_empty()).take(LISTED_NAMES).collect();
            Err(Error::unsupported(match names.is_empty() {
                true => format!("there is no sheet {wanted:?}; leave the sheet out"),
                false => format!("there is no sheet {wanted:?}; choose from {names:?}"),
            }))
        }
        _ => Ok(()),
    }
}

impl Sorter<'_> {
    /// Reads the next record of a wanted collection.
    fn pull(&mut self) -> Result<Option<Id>> {
        while !self.ended {
            let Some(id) = self.records.next(&mut self.collections, &mut self.row)? else { break };
            let (position, name) = (self.met.len() + 1, &self.collections.all[id.0].name);
            let is_it = |wanted: &str| {
                wanted.to_lowercase() == name.to_lowercase() || wanted.parse() == Ok(position)
            };
            if self.met.entry(id).or_insert_with(|| (position, self.wanted.is_none_or(is_it))).1 {
                return Ok(Some(id));
            }
        }
        self.ended = true;
        Ok(None)
    }

    fn set_aside(&mut self, id: Id) {
        self.waiting_bytes += self.row.size();
        self.waiting.entry(id).or_default().push_back(self.row.clone());
    }

    fn start_sheet(&mut self) -> Result<bool> {
        if self.waiting.is_empty()
            && let Some(id) = self.pull()?
        {
            self.set_aside(id);
        }
        let earliest = self.waiting.keys().min_by_key(|id| self.met.get(id));
        Ok(earliest.map(|&id| self.current = id).is_some())
    }
}

impl Source for Sorter<'_> {
    fn advance(&mut self, _wanted: usize) -> Result<bool> {
        if let Some(rows) = self.waiting.get_mut(&self.current) {
            if let Some(row) = rows.pop_front() {
                self.waiting_bytes -= row.size();
                self.row = row;
                return Ok(true);
            }
            self.waiting.remove(&self.current);
        }
        while self.waiting_bytes <= WAITING_BYTES {
            match self.pull()? {
                Some(id) if id == self.current => return Ok(true),
                Some(id) => self.set_aside(id),
                None => break,
            }
        }
        Ok(false)
    }

    fn row(&self) -> Row<'_> {
        self.row.borrow()
    }

    fn layout(&self) -> Layout {
        Layout::Objects
    }

    fn keys(&self) -> Option<&[String]> {
        Some(self.collections.all[self.current.0].columns.headings())
    }
}
