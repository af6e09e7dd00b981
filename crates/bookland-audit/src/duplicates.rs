//! Where each ISBN and ISMN was first seen, in ten to twenty bytes a number.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hasher, RandomState};

use bookland_id::Number;

use crate::Earlier;

/// Every body starts 978 or 979, so what is left of it fits in 32 bits.
const FIRST_BODY: u64 = 978_000_000_000;
const STRETCH_BITS: u32 = 20;
const STRETCHES: usize = (2_000_000_000 >> STRETCH_BITS) + 1;

/// The first place of each number, as a position that counts on through all the sheets.
pub(crate) struct Seen {
    /// A map for each stretch of numbers. A publisher's lie together and so stay in the cache,
    /// and growing never holds two copies of the whole.
    first: Vec<HashMap<u32, u32, Scramble>>,
    /// Each sheet's name, and the position that its records count from.
    sheets: Vec<(Option<String>, u64)>,
    highest: u64,
}

impl Seen {
    pub fn new() -> Self {
        let key = RandomState::new().hash_one(0) | 1;
        let first = vec![HashMap::with_hasher(Scramble(key)); STRETCHES];
        Self { first, sheets: vec![(None, 0)], highest: 0 }
    }

    pub fn start_sheet(&mut self, name: Option<&str>) {
        self.sheets.push((name.map(str::to_owned), self.highest + 1));
    }

    /// Notes that `record` has `number`. An ISSN is left out: a whole series shares one.
    pub fn earlier(&mut self, number: Number, record: u64) -> Option<Earlier<'_>> {
        let key = u32::try_from(number.body().checked_sub(FIRST_BODY)?).ok()?;
        let (_, current) = self.sheets.last()?;
        let position = current + record;
        self.highest = self.highest.max(position);
        let stretch = self.first.get_mut((key >> STRETCH_BITS) as usize)?;
        let first = u64::from(*stretch.entry(key).or_insert(position.try_into().ok()?));
        if first == position {
            return None;
        }
        let (sheet, start) = &self.sheets[self.sheets.partition_point(|(_, at)| *at <= first) - 1];
        let sheet = sheet.as_deref().filter(|_| start != current);
        Some(Earlier { sheet, record: first - start })
    }
}

/// One folded multiplication by a random key. The standard hasher costs more than a diagnosis.
#[derive(Clone, Copy)]
struct Scramble(u64);

impl BuildHasher for Scramble {
    type Hasher = Self;

    fn build_hasher(&self) -> Self {
        *self
    }
}

impl Hasher for Scramble {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, value: u32) {
        let product = u128::from(self.0 ^ u64::from(value)) * 0x9e37_79b9_7f4a_7c15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
