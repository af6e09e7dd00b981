//! A walk through a JSON document that holds one record at a time.
//!
//! Each collection is a sheet named by its path. What a wrapper holds besides its collections is
//! gathered into a record of its own.

use std::collections::BTreeMap;

use super::LOOK_AHEAD;
use super::columns::{Path, too_deep};
use super::keys::{KEY_COLUMN, is_long_number};
use super::rows::{self, Rows};
use super::shape::{self, is_container, is_list_of_records};
use super::syntax::{FENCE, fault, is_gap, items, past_gap, unquoted, value_length};
use crate::Result;
use crate::limits::{NESTING, RECORD_BYTES};
use crate::table::ahead::Ahead;
use crate::table::collections::{Collections, Id, Records};
use crate::table::row::{OwnedRow, Shape, check_row};

/// The heading for bare values that no key names.
const VALUE_COLUMN: &str = "value";
/// The keys under which a wrapper gives the headings for its arrays.
const HEADING_KEYS: [&str; 5] = ["columns", "cols", "fields", "header", "headers"];
/// Past this many sheets, a short array stays with the rest of its wrapper.
const MOST_SHEETS: usize = 200;

/// A container that the walk is inside.
#[derive(Clone, Copy)]
enum Frame {
    /// An array of records.
    Items(Id),
    /// An object whose keys are the ids of records.
    Keyed(Id),
    /// An object around collections. It has the last of [`Document::wrappers`].
    Wrapper(Id),
}

#[derive(Default)]
struct Wrapper {
    /// The keys that lead to it from the wrapper that is a record.
    keys: Vec<String>,
    headings: Option<Vec<String>>,
}

/// What a wrapper that is a record, and those inside it, hold besides collections.
struct Rest {
    number: u64,
    /// Sound JSON values, each with the keys that lead to it and its place in the text.
    values: Vec<(Vec<String>, String, Option<u64>)>,
    bytes: usize,
}

/// The next value, which starts what is held.
#[derive(Clone, Copy)]
struct Next {
    length: usize,
    /// It does not end within [`LOOK_AHEAD`], and `length` covers only its start.
    is_long: bool,
}

pub(super) struct Document {
    text: Ahead,
    frames: Vec<Frame>,
    wrappers: Vec<Wrapper>,
    rests: Vec<Rest>,
    rows: BTreeMap<Id, Rows>,
    /// The ids of the record to come, and of the groups that it opens.
    ids: Vec<String>,
    has_started: bool,
    /// That the text stops early has been said.
    is_cut_off: bool,
}

impl Records for Document {
    fn next(&mut self, collections: &mut Collections, row: &mut OwnedRow) -> Result<Option<Id>> {
        loop {
            let step = match (self.text.skip(is_gap)?, self.frames.last().copied()) {
                (None, None) => return Ok(None),
                (None, Some(frame)) if !self.is_cut_off => {
                    self.is_cut_off = true;
                    let cause = "the JSON stops before its end; download or export the file again";
                    Ok(self.broken(frame.id(), cause.into(), collections, row))
                }
                (None, Some(frame)) => self.close(frame, collections, row),
                (Some(b'}' | b']'), Some(frame)) => {
                    self.text.consume(1);
                    self.close(frame, collections, row)
                }
                (Some(b'{' | b'['), Some(frame @ (Frame::Keyed(_) | Frame::Wrapper(_)))) => {
                    self.keyless(frame, collections, row)
                }
                (Some(_), Some(Frame::Wrapper(id))) => self.member(id, collections, row),
                (Some(_), Some(Frame::Keyed(id))) => self.entry(id, collections, row),
                (Some(_), Some(Frame::Items(id))) => self.item(id, collections, row),
                (Some(_), None) => self.top(collections, row),
            };
            let found =
                step.map_err(|error| error.at(format_args!("line {}", self.text.line())))?;
            if found.is_some() {
                return Ok(found);
            }
        }
    }
}

impl Frame {
    fn id(self) -> Id {
        let (Self::Items(id) | Self::Keyed(id) | Self::Wrapper(id)) = self;
        id
    }
}

/// The collection of the record that a step has put in the row, if it has.
type Step = Result<Option<Id>>;

impl Document {
    pub fn new(text: Ahead) -> Self {
        Self {
            text,
            frames: Vec::new(),
            wrappers: Vec::new(),
            rests: Vec::new(),
            rows: BTreeMap::new(),
            ids: Vec::new(),
            has_started: false,
            is_cut_off: false,
        }
    }

    fn peek(&mut self) -> Result<Next> {
        self.text.skip(is_gap)?;
        let held = self.text.held();
        if held.is_empty() || (held.starts_with(['}', ']']) && !self.frames.is_empty()) {
            return Ok(Next { length: 0, is_long: false });
        }
        let limit = if is_container(held) { LOOK_AHEAD } else { RECORD_BYTES };
        if let Some(length) = self.text.seek(limit, value_length)? {
            return Ok(Next { length, is_long: false });
        }
        let held = self.text.held();
        if !is_container(held) {
            check_row(held.len() + 1)?;
        }
        Ok(Next { length: held.floor_char_boundary(limit), is_long: held.len() >= limit })
    }

    fn value(&self, next: Next) -> &str {
        &self.text.held()[..next.length]
    }

    fn key(&mut self) -> Result<String> {
        let next = self.peek()?;
        let key = unquoted(self.value(next)).into_owned();
        self.text.consume(next.length);
        Ok(key)
    }

    fn open(&mut self, frame: Frame) -> Step {
        if self.frames.len() + 1 >= NESTING {
            return Err(too_deep());
        }
        self.text.consume(1);
        self.frames.push(frame);
        Ok(None)
    }

    /// Opens a wrapper that stands where a record of `id` would.
    fn open_wrapper(&mut self, id: Id, collections: &mut Collections) -> Step {
        let as_value =
            |id: String| (vec![KEY_COLUMN.into()], serde_json::Value::from(id).to_string(), None);
        let values = self.ids.drain(..).map(as_value).collect();
        self.rests.push(Rest { number: collections.get(id).count(), values, bytes: 0 });
        self.wrappers.push(Wrapper::default());
        self.open(Frame::Wrapper(id))
    }

    fn close(&mut self, frame: Frame, collections: &mut Collections, row: &mut OwnedRow) -> Step {
        self.frames.pop();
        let Frame::Wrapper(id) = frame else { return Ok(None) };
        if self.wrappers.pop().is_some_and(|wrapper| !wrapper.keys.is_empty()) {
            return Ok(None);
        }
        let given = self.give_rest(id, collections, row);
        self.rests.pop();
        given
    }

    /// A value in no container: the document, or one of several that follow each other.
    fn top(&mut self, collections: &mut Collections, row: &mut OwnedRow) -> Step {
        let (id, next) = (collections.named("")?, self.peek()?);
        let (value, after) = self.text.held().split_at(next.length);
        let is_alone = !std::mem::replace(&mut self.has_started, true)
            && (next.is_long || !is_container(past_gap(after)));
        match value.as_bytes().first() {
            _ if value == FENCE => {
                self.text.consume(next.length);
                Ok(None)
            }
            Some(b'[') if is_alone => self.open(Frame::Items(id)),
            Some(b'{') if is_alone && shape::is_keyed(value) => self.open(Frame::Keyed(id)),
            Some(b'{') if is_alone && shape::is_wrapper(value) => {
                self.open_wrapper(id, collections)
            }
            _ => self.item(id, collections, row),
        }
    }

    fn item(&mut self, id: Id, collections: &mut Collections, row: &mut OwnedRow) -> Step {
        let next = self.peek()?;
        let value = self.value(next);
        let is_of_containers = is_list_of_records(value) && items(value).all(is_container);
        if is_of_containers || (next.is_long && value.starts_with('[')) {
            self.open(Frame::Items(id))
        } else if !next.is_long {
            self.record(id, next, collections, row)
        } else if shape::is_keyed(value) {
            self.open(Frame::Keyed(id))
        } else {
            self.open_wrapper(id, collections)
        }
    }

    fn entry(&mut self, id: Id, collections: &mut Collections, row: &mut OwnedRow) -> Step {
        let key = self.key()?;
        self.ids.push(key);
        let next = self.peek()?;
        match self.value(next) {
            value if value.starts_with('{') && shape::is_group(value) => {
                self.open(Frame::Keyed(id))
            }
            _ => self.item(id, collections, row),
        }
    }

    fn member(&mut self, id: Id, collections: &mut Collections, row: &mut OwnedRow) -> Step {
        let (key, next) = (self.key()?, self.peek()?);
        let value = &self.text.held()[..next.length];
        let Some(wrapper) = self.wrappers.last_mut() else { return Ok(None) };
        let keys = [&wrapper.keys[..], std::slice::from_ref(&key)].concat();
        let has_room = next.is_long || (collections.len() < MOST_SHEETS && !is_long_number(&key));
        let mut sheet = || {
            let outer = Some(collections.get(id).name.clone()).filter(|name| !name.is_empty());
            collections.named(&outer.iter().chain(&keys).cloned().collect::<Vec<_>>().join("."))
        };
        if value.starts_with('[') && has_room {
            let headings = HEADING_KEYS.contains(&key.as_str()).then(|| rows::headings(value));
            if let Some(headings) = headings.flatten().filter(|_| !next.is_long) {
                wrapper.headings = Some(headings);
                // They are no values, though one of them may read `isbn`.
                self.text.consume(next.length);
                return Ok(None);
            } else if next.is_long || shape::is_collection(&key, value) {
                let sheet = sheet()?;
                if let Some(headings) = &wrapper.headings
                    && value[1..].trim_ascii_start().starts_with('[')
                {
                    let columns = &mut collections.get(sheet).columns;
                    self.rows.entry(sheet).or_default().head(columns, headings)?;
                }
                return self.open(Frame::Items(sheet));
            }
        } else if value.starts_with('{') && has_room {
            if shape::is_keyed(value) {
                let sheet = sheet()?;
                return self.open(Frame::Keyed(sheet));
            } else if next.is_long || shape::is_wrapper(value) {
                self.wrappers.push(Wrapper { keys, headings: None });
                return self.open(Frame::Wrapper(id));
            }
        }
        let (cause, value) = (fault(value), value.to_owned());
        let Some(rest) = self.rests.last_mut() else { return Ok(None) };
        if let Some(cause) = cause {
            row.restart(rest.number);
            row.fault = Some(format!("under {key:?} on line {}, {cause}", self.text.line()));
            self.pass(next);
            return Ok(Some(id));
        }
        let at = self.text.position();
        self.text.consume(next.length);
        rest.bytes +=
            value.len() + keys.iter().map(|key| key.len() + size_of::<String>()).sum::<usize>();
        rest.values.push((keys, value, Some(at)));
        if rest.bytes > LOOK_AHEAD / 2 { self.give_rest(id, collections, row) } else { Ok(None) }
    }

    /// A container where a key should be means that the object before it was never closed.
    fn keyless(&mut self, frame: Frame, collections: &mut Collections, row: &mut OwnedRow) -> Step {
        if let Some(id) = self.close(frame, collections, row)? {
            // Its values come first, and then the fault, for which it is opened again as it was.
            self.frames.push(Frame::Keyed(id));
            return Ok(Some(id));
        }
        let line = self.text.line();
        let cause = format!("a key or a closing brace is missing on line {line}; put it back");
        Ok(self.broken(frame.id(), cause, collections, row))
    }

    fn broken(
        &mut self,
        id: Id,
        cause: String,
        collections: &mut Collections,
        row: &mut OwnedRow,
    ) -> Option<Id> {
        row.restart(collections.get(id).count());
        row.fault = Some(cause);
        Some(id)
    }

    /// Consumes a faulty value. If the text ends with it, its fault has said so.
    fn pass(&mut self, next: Next) {
        self.text.consume(next.length);
        self.is_cut_off |= self.text.ended() && self.text.held().is_empty();
    }

    fn record(
        &mut self,
        id: Id,
        next: Next,
        collections: &mut Collections,
        row: &mut OwnedRow,
    ) -> Step {
        let (value, collection) = (&self.text.held()[..next.length], collections.get(id));
        row.restart(collection.count());
        row.fault = fault(value);
        let is_keyed = matches!(self.frames.last(), Some(Frame::Keyed(_)));
        // In `"isbns": {"978…": "Tides"}` it is the key that the name speaks of.
        let is_named = !self.ids.iter().any(|id| is_long_number(id));
        let name = collection.name.rsplit('.').next().filter(|name| is_named && !name.is_empty());
        let columns = &mut collection.columns;
        columns.locate(value, Some(self.text.position()));
        let mut read = || {
            for id in self.ids.drain(..) {
                let path = columns.child(Path::ROOT, KEY_COLUMN)?;
                columns.put(path, Shape::Text, &id)?;
            }
            if row.fault.is_some() {
            } else if value.starts_with('{') {
                columns.put_json(Path::ROOT, value)?;
            } else if value.starts_with('[') && !is_keyed {
                self.rows.entry(id).or_default().put(columns, value)?;
            } else {
                let path = columns.child(Path::ROOT, name.unwrap_or(VALUE_COLUMN))?;
                columns.put_json(path, value)?;
            }
            columns.fill(row).map(drop)
        };
        read().map_err(|error| collection.place(error, row.number))?;
        match row.fault {
            Some(_) => self.pass(next),
            None => self.text.consume(next.length),
        }
        Ok(Some(id))
    }

    fn give_rest(&mut self, id: Id, collections: &mut Collections, row: &mut OwnedRow) -> Step {
        let Some(rest) = self.rests.last_mut().filter(|rest| !rest.values.is_empty()) else {
            return Ok(None);
        };
        let columns = &mut collections.get(id).columns;
        row.restart(rest.number);
        rest.bytes = 0;
        for (keys, value, at) in rest.values.drain(..) {
            // Put back under its keys, it gets the heading that it would have in a short record.
            let under =
                |inner, key: &String| format!("{{{}:{inner}}}", serde_json::Value::from(&**key));
            let (length, whole) = (value.len(), keys.iter().rev().fold(value, under));
            let end = whole.len() - keys.len();
            columns.locate(&whole[end - length..end], at);
            columns.put_json(Path::ROOT, &whole)?;
        }
        columns.fill(row)?;
        Ok(Some(id))
    }
}
