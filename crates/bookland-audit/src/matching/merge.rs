//! Walking two sorted files side by side.

use bookland_formats::limits::MIB;
use bookland_formats::{Error, Result};
use bookland_record::likeness::titles_differ;

use super::side::{BOOKS, DAMAGED, Entry, HASHED};
use super::sorter::Sorted;
use super::{Pairing, Presence};

/// The records of one file that have one identifier are held together.
const GROUP_BYTES: usize = 128 * MIB;
/// Of the records that share an ISBN, so many on each side have their titles compared.
const COMPARED: usize = 20;

/// One side's entries with the current key.
pub(super) struct Group {
    sorted: Sorted,
    /// Those past `count` are kept for their room.
    entries: Vec<Vec<u8>>,
    count: usize,
}

impl Group {
    pub fn new(sorted: Sorted) -> Self {
        Self { sorted, entries: Vec::new(), count: 0 }
    }

    fn gather(&mut self, key: u64, most: usize) -> Result<()> {
        let mut bytes = 0;
        self.count = 0;
        while self.count < most && self.sorted.key() == Some(key) {
            if self.count == self.entries.len() {
                self.entries.push(Vec::new());
            }
            self.sorted.take(&mut self.entries[self.count])?;
            bytes += self.entries[self.count].len() + size_of::<Vec<u8>>();
            if bytes > GROUP_BYTES {
                return Err(Error::limit(format_args!(
                    "the records with {} take more than {} MiB, which is the limit; match by another column",
                    Entry::read(&self.entries[0]).text,
                    GROUP_BYTES / MIB
                )));
            }
            self.count += 1;
        }
        Ok(())
    }

    fn held(&self) -> &[Vec<u8>] {
        &self.entries[..self.count]
    }
}

pub(super) fn merge(
    groups: &mut [Group; 2],
    each: &mut dyn FnMut(Pairing<'_>) -> Result<()>,
) -> Result<()> {
    let [left, right] = groups;
    while let Some(key) = [left.sorted.key(), right.sorted.key()].into_iter().flatten().min() {
        let most = if key >= DAMAGED { 1 } else { usize::MAX };
        left.gather(key, most)?;
        right.gather(key, most - left.count)?;
        let sides = [left.held(), right.held()];
        if key >= DAMAGED {
            let presence = if key == DAMAGED { Presence::Damaged } else { Presence::Unnumbered };
            each(Pairing { presence, key, sides })?;
        } else if key < HASHED {
            each(Pairing { presence: presence(key, sides), key, sides })?;
        } else {
            // Two identifiers may have one hash.
            let mut ids: Vec<_> =
                sides.iter().copied().flatten().map(|it| Entry::read(it).id).collect();
            ids.sort_unstable();
            ids.dedup();
            for id in ids {
                let of = |side: &[Vec<u8>]| {
                    side.iter().filter(|it| Entry::read(it).id == id).cloned().collect::<Vec<_>>()
                };
                let (left, right) = (of(sides[0]), of(sides[1]));
                each(Pairing {
                    presence: presence(key, [&left, &right]),
                    key,
                    sides: [&left, &right],
                })?;
            }
        }
    }
    Ok(())
}

fn presence(key: u64, [left, right]: [&[Vec<u8>]; 2]) -> Presence {
    // A chapter has the number of the book that it is in.
    let differ = |a: &Vec<u8>, b: &Vec<u8>| {
        let titles = |it| {
            let Entry { title, container, .. } = Entry::read(it);
            [title, container].into_iter().filter(|it| !it.is_empty())
        };
        let mut pairs = titles(a).flat_map(|a| titles(b).map(move |b| (a, b))).peekable();
        pairs.peek().is_some() && pairs.all(|(a, b)| titles_differ(a, b))
    };
    let is_book = (BOOKS..HASHED).contains(&key);
    match (left, right) {
        (_, []) => Presence::Left,
        ([], _) => Presence::Right,
        _ if is_book
            && left
                .iter()
                .take(COMPARED)
                .any(|a| right.iter().take(COMPARED).any(|b| differ(a, b))) =>
        {
            Presence::Differing
        }
        _ => Presence::Both,
    }
}
