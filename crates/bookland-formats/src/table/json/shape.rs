//! Whether an object is one record, a collection keyed by id, or a wrapper around collections.
//!
//! Each test takes the object's text, or the start of a long one. A wrong answer loses no value:
//! it only groups them into other records.

use std::collections::HashSet;

use super::keys::{is_long_number, is_number, names_identifier, names_title};
use super::syntax::{inside, items, members};

/// A book seldom has more editions, authors or numbers than this.
const MOST_PARTS: usize = 20;
/// A record seldom has more fields that are objects or arrays, or more fields of any sort.
const MOST_NESTED_FIELDS: usize = 50;
const MOST_FIELDS: usize = 1000;
/// How far down a collection is looked for in an object that could be one record.
const DEEPEST: usize = 8;

pub(super) fn is_container(value: &str) -> bool {
    value.starts_with(['{', '['])
}

/// Whether an array holds records or rows, and is not itself one row.
pub(super) fn is_list_of_records(value: &str) -> bool {
    value.starts_with('[') && is_container(value[1..].trim_ascii_start())
}

/// Whether each of an object's keys is the id of a record.
pub(super) fn is_keyed(object: &str) -> bool {
    let all: Vec<_> = members(object).take(MOST_FIELDS).collect();
    let count = |test: fn(&str, &str) -> bool| all.iter().filter(|(k, v)| test(k, v)).count();
    let is_most = |count: usize| count * 5 >= all.len() * 4;
    if all.len() == MOST_FIELDS
        || (all.len() >= MOST_NESTED_FIELDS
            && is_most(count(|_, value| value.starts_with('{') || is_list_of_records(value))))
    {
        return true;
    }
    if all.len() < MOST_NESTED_FIELDS && count(|key, _| names_identifier(key)) > 0 {
        return false;
    }
    let objects: Vec<_> =
        all.iter().map(|(_, value)| *value).filter(|it| it.starts_with('{')).collect();
    count(|key, _| is_number(key)) * 2 > all.len()
        || (all.len() >= 3 && is_most(count(|_, value| is_bare_number(value))))
        || (objects.len() >= 2 && objects.len() * 3 >= all.len() * 2 && are_alike(&objects))
}

/// Whether an object is keyed, and holds nothing but further objects.
pub(super) fn is_group(object: &str) -> bool {
    members(object).all(|(_, value)| value.starts_with('{')) && is_keyed(object)
}

fn is_bare_number(value: &str) -> bool {
    is_long_number(value) && inside(value).bytes().all(|byte| b"0123456789Xx- ".contains(&byte))
}

/// Whether most objects share half of their fields with one before them.
fn are_alike<'a>(objects: &[&'a str]) -> bool {
    let mut known = HashSet::new();
    let is_like_others = |object: &&&'a str| {
        let fields: Vec<_> = members(object).take(MOST_FIELDS).map(|(key, _)| key).collect();
        let shared = fields.iter().filter(|key| known.contains(*key) && !is_number(key)).count();
        let is_like = shared > 0 && shared * 2 >= fields.len();
        known.extend(fields);
        is_like
    };
    objects.iter().filter(is_like_others).count() * 2 >= objects.len()
}

/// Whether an array in a wrapper deserves a sheet, as a few tags do not.
pub(super) fn is_collection(key: &str, array: &str) -> bool {
    is_list_of_records(array)
        || items(array).nth(MOST_PARTS).is_some()
        || items(array).any(|item| is_long_number(item) || names_identifier(key))
}

/// What a record or a wrapper says of a book.
#[derive(Clone, Copy, Default)]
struct Says {
    title: bool,
    identifier: bool,
    text: bool,
}

impl Says {
    /// Adds what an object's own fields say, and to `depth` what is inside them.
    fn add(&mut self, value: &str, depth: usize) {
        if value.starts_with('[') {
            items(value)
                .take(MOST_PARTS)
                .filter(|_| depth > 0)
                .for_each(|it| self.add(it, depth - 1));
        } else if value.starts_with('{') {
            for (key, value) in members(value).take(MOST_FIELDS) {
                if depth > 0 || !is_container(value) {
                    self.title |= names_title(&key);
                    self.identifier |= names_identifier(&key);
                    self.text |= value.starts_with('"');
                }
                if depth > 0 {
                    self.add(value, depth - 1);
                }
            }
        }
    }
}

/// Whether an object is there to hold collections, and is not a book with lists of its own.
pub(super) fn is_wrapper(object: &str) -> bool {
    wraps(object, Says::default(), DEEPEST)
}

fn wraps(object: &str, mut outer: Says, depth: usize) -> bool {
    outer.add(object, 0);
    let lists_own_numbers = members(object).any(|(key, _)| names_identifier(&key));
    members(object).filter(|(_, value)| is_container(value)).any(|(key, value)| {
        let entries: Vec<_> = match value.starts_with('[') {
            true => items(value).take(MOST_PARTS + 1).collect(),
            false if is_keyed(value) => {
                members(value).take(MOST_PARTS + 1).map(|it| it.1).collect()
            }
            false => return depth > 0 && wraps(value, outer, depth - 1),
        };
        let mut inner = Says { identifier: names_identifier(&key), ..Says::default() };
        entries.iter().for_each(|entry| inner.add(entry, 4));
        let has_numbers = inner.identifier
            || entries.iter().any(|entry| is_bare_number(entry))
            || (value.starts_with('{') && members(value).any(|(key, _)| is_long_number(&key)));
        if entries.len() > MOST_PARTS && has_numbers {
            true
        } else if entries.iter().any(|entry| is_container(entry)) {
            (inner.title || !outer.title)
                && (inner.identifier || !(outer.identifier || lists_own_numbers))
        } else {
            has_numbers && entries.len() > 1 && !outer.text
        }
    })
}
