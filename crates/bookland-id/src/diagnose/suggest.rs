//! What a bad value may have been meant to be.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::run::{CAPACITY, Run};
use super::spreadsheet::Rounded;
use super::unicode::digit_like;
use super::{Finding, NoteCode, Status, digits, doubts};
use crate::{Gtin, Identifier, Isbn, Kind, Ranges};

/// Beyond this, a rounded number has too many candidates for any to be worth showing.
const WIDEST_ROUNDING: u64 = 100;
const MOST: usize = 20;

/// The ways in which numbers go wrong, likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slip {
    /// One reading explains the text, and the check digit agrees.
    Telling,
    Prefix,
    Swap,
    LastDigit,
    /// A digit typed twice, or a double digit typed once.
    Doubling,
    OneDigit,
}

impl<'a> Finding<'a> {
    /// What a bad value may have been meant to be, likeliest first.
    ///
    /// A check digit shows that something is wrong but not what, so these are for a person to
    /// choose from, with the book in hand. Never apply one unseen.
    ///
    /// ```
    /// let suggestions = bookland_id::diagnose("978O306406157").suggestions();
    /// assert_eq!(suggestions[0].to_string(), "9780306406157");
    /// ```
    pub fn suggestions(&self) -> Vec<Identifier<'a>> {
        let is_no_attempt = self.has(NoteCode::Placeholder) || self.reading.is_foreign;
        if self.status() != Status::Invalid || is_no_attempt {
            return Vec::new();
        }
        if self.has(NoteCode::Several) {
            return self
                .diagnoser
                .split(self.text())
                .filter_map(|one| one.id())
                .take(MOST)
                .collect();
        }
        let written = self.symbols();
        let mut search =
            Search { written, kind: self.kind(), ranges: self.ranges(), found: Vec::new() };
        match self.reading.rounded {
            Some(rounded) => search.near(rounded),
            None if self.has(NoteCode::Unrecognised) => {
                search.offer(Slip::Telling, written.symbols())
            }
            None if self.has(NoteCode::CutShort) && written.len < 12 => search.completions(),
            None => search.slips(),
        }
        if let Some((issn, _)) = self.issn_or_isbn() {
            search.keep(Slip::Telling, issn);
        }
        let registrant = self.near.and_then(|near| self.ranges().registrant(near.into()));
        let is_near = |id: &Identifier<'_>| {
            registrant.zip(id.number()).is_some_and(|(own, number)| own.contains(number))
        };
        search.found.sort_by_key(|found| (!found.fits_hyphens, !is_near(&found.id), found.slip));
        let mut ranked = Vec::from_iter(self.likely);
        for Candidate { id, .. } in search.found {
            if !ranked.contains(&id) && ranked.len() < MOST {
                ranked.push(id);
            }
        }
        ranked
    }

    /// What a value is if its letters are the digits that they look like.
    #[doc(hidden)]
    pub fn retyped(&self) -> Option<Identifier<'a>> {
        let (written, kind, ranges) = (self.symbols(), self.kind(), self.ranges());
        let search = Search { written, kind, ranges, found: Vec::new() };
        let has_check =
            matches!(kind?, Kind::Isbn | Kind::Issn | Kind::Ismn | Kind::Gtin | Kind::Isni);
        search.read(Slip::Telling, &search.retyped()).filter(|_| has_check).map(|(_, id)| id)
    }
}

struct Search<'r> {
    written: Run,
    kind: Option<Kind>,
    ranges: Ranges<'r>,
    found: Vec<Candidate>,
}

struct Candidate {
    id: Identifier<'static>,
    slip: Slip,
    fits_hyphens: bool,
}

impl Search<'_> {
    fn near(&mut self, rounded: Rounded) {
        if rounded.unit > WIDEST_ROUNDING {
            return;
        }
        let bodies =
            (rounded.value - rounded.unit / 2) / 10..=(rounded.value + rounded.unit / 2) / 10;
        let mut near: Vec<_> = bodies.filter_map(Isbn::from_body).collect();
        near.retain(|isbn| rounded.admits(isbn.to_u64()));
        near.sort_by_key(|isbn| isbn.to_u64().abs_diff(rounded.value));
        near.into_iter().for_each(|isbn| self.keep(Slip::Telling, isbn.into()));
    }

    /// The ISBN-13s that start with the digits, if they are few.
    fn completions(&mut self) {
        let (11, Ok(start)) = (self.written.len, self.written.as_str().parse::<u64>()) else {
            return;
        };
        let bodies = start * 10..start * 10 + 10;
        bodies.filter_map(Isbn::from_body).for_each(|isbn| self.keep(Slip::Telling, isbn.into()));
    }

    fn slips(&mut self) {
        let written = self.written;
        let symbols = written.symbols();
        self.whole_readings();
        if symbols.len() >= CAPACITY || self.kind.is_none() {
            return;
        }
        let alphabet: &[u8] = match self.kind {
            Some(Kind::Isan | Kind::Istc) => b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ",
            _ => b"0123456789X",
        };
        let mut draft = Vec::with_capacity(CAPACITY);
        let mut try_edit = |slip, at: usize, removed: usize, put: &[u8]| {
            draft.clear();
            draft.extend(symbols[..at].iter().chain(put).chain(&symbols[at + removed..]));
            if let Some((slip, id)) = self.read(slip, &draft) {
                // A symbol that is put in beside a hyphen may belong on either side of it.
                let fits = [at + removed, at + 1].into_iter().any(|moved_from| {
                    self.fits(
                        id,
                        draft.len(),
                        moved(written.dashes, moved_from, put.len(), removed),
                    )
                });
                self.add(slip, id, fits);
            }
        };
        for at in (0..=symbols.len()).rev() {
            let (before, here) =
                (at.checked_sub(1).map(|before| symbols[before]), symbols.get(at).copied());
            let place = if at + 1 >= symbols.len() { Slip::LastDigit } else { Slip::OneDigit };
            if let (Some(before), Some(here)) = (before, here) {
                try_edit(Slip::Swap, at - 1, 2, &[here, before]);
            }
            if here.is_some() {
                try_edit(if before == here { Slip::Doubling } else { place }, at, 1, &[]);
            }
            for &symbol in alphabet {
                try_edit(
                    if here.is_none() {
                        Slip::LastDigit
                    } else if here == Some(symbol) {
                        Slip::Doubling
                    } else {
                        Slip::OneDigit
                    },
                    at,
                    0,
                    &[symbol],
                );
                if here.is_some() {
                    let is_prefix = at == 2 && symbols.len() == 13 && written.is_bookland();
                    try_edit(if is_prefix { Slip::Prefix } else { place }, at, 1, &[symbol]);
                }
            }
        }
    }

    fn retyped(&self) -> Vec<u8> {
        let hex = matches!(self.kind, Some(Kind::Isan | Kind::Istc));
        let as_digit =
            |symbol: &u8| digit_like(*symbol).filter(|_| !(hex && symbol.is_ascii_hexdigit()));
        self.written.symbols().iter().map(|symbol| as_digit(symbol).unwrap_or(*symbol)).collect()
    }

    /// The faults that leave the digits whole.
    fn whole_readings(&mut self) {
        let written = self.written;
        let (symbols, text) = (written.symbols(), written.as_str());
        self.offer(Slip::Telling, &self.retyped());
        if let Some(id) =
            self.kind.and_then(|kind| digits::padded(text, kind)).filter(|_| text.len() >= 5)
        {
            let full = if self.kind == Some(Kind::Issn) { 8 } else { 10 };
            let zeros = usize::saturating_sub(full, written.len);
            self.add(Slip::Telling, id, self.fits(id, full, written.dashes << zeros));
        }
        if text.len() == 7 && self.kind.is_none() {
            let padded = [Kind::Issn, Kind::Isbn].map(|kind| digits::padded(text, kind));
            padded.into_iter().flatten().for_each(|id| self.keep(Slip::Telling, id));
        }
        if self.kind == Some(Kind::Isbn) {
            if let Some(isbn) = digits::other_form(&written) {
                self.keep(Slip::Telling, isbn.into());
            }
            if let Some(thirteen) = digits::with_prefix(*b"979", symbols) {
                self.offer(Slip::Prefix, &thirteen);
            }
            // "978" typed before a number that had it already, or "979" before an ISBN-10.
            if let [b'9', b'7', b'8' | b'9', rest @ ..] = symbols
                && matches!(rest.len(), 10 | 13)
            {
                self.offer(Slip::Prefix, rest);
            }
        }
        if text.len() >= 16 && matches!(self.kind, None | Some(Kind::Isbn | Kind::Issn)) {
            self.run_together(text);
        }
    }

    fn run_together(&mut self, mut rest: &str) {
        let lengths: &[usize] = if self.kind == Some(Kind::Issn) { &[8] } else { &[13, 10] };
        let sound = |part: &str| crate::Number::parse(part).ok();
        while let Some((len, number)) =
            lengths.iter().find_map(|len| Some((*len, sound(rest.get(..*len)?)?)))
        {
            self.keep(Slip::Telling, number.into());
            rest = &rest[len..];
        }
        let last = |len: &usize| sound(rest.get(rest.len().checked_sub(*len)?..)?);
        if let Some(number) = lengths.iter().find_map(last) {
            self.keep(Slip::Telling, number.into());
        }
    }

    fn offer(&mut self, slip: Slip, symbols: &[u8]) {
        if let Some((slip, id)) = self.read(slip, symbols) {
            self.keep(slip, id);
        }
    }

    fn read(&self, slip: Slip, symbols: &[u8]) -> Option<(Slip, Identifier<'static>)> {
        if matches!((self.kind, symbols.len()), (Some(Kind::Isbn) | None, 10 | 13)) {
            return Some((slip, Isbn::parse_usual(symbols)?.into()));
        }
        let text = core::str::from_utf8(symbols).ok()?;
        let id = match (self.kind, text.len()) {
            (Some(Kind::Issn | Kind::Ismn | Kind::Gtin), 13) => {
                Gtin::parse(text).ok().and_then(|gtin| {
                    let any = (self.kind == Some(Kind::Gtin)).then_some(gtin.into());
                    gtin.number().map(Identifier::from).or(any)
                })
            }
            // Any change to these gives a sound one, since they have no check character.
            (Some(Kind::Isan), 16 | 24) | (Some(Kind::Isrc | Kind::Asin | Kind::Sgtin), _)
                if slip != Slip::Telling =>
            {
                None
            }
            // A GTIN of the right length has no digit missing or to spare.
            (Some(Kind::Gtin), len)
                if len != self.written.len && matches!(self.written.len, 8 | 12..=14) =>
            {
                None
            }
            (Some(kind), _) => Identifier::parse_as(kind, text).ok().and_then(Identifier::detached),
            (None, _) => None,
        };
        // A slip in an ISBN's first digits makes it look like any other GTIN.
        let is_book = id.is_some_and(|id| id.number().is_some()) && self.kind == Some(Kind::Gtin);
        Some((if is_book { Slip::Prefix } else { slip }, id?))
    }

    /// A reading that keeps every digit is not held to the hyphens.
    fn keep(&mut self, slip: Slip, id: Identifier<'static>) {
        let fits = slip == Slip::Telling || self.fits(id, self.written.len, self.written.dashes);
        self.add(slip, id, fits);
    }

    fn fits(&self, id: Identifier<'_>, len: usize, dashes: u64) -> bool {
        dashes == 0
            || id.number().is_none_or(|it| doubts::hyphens_fit(len, dashes, it, self.ranges))
    }

    fn add(&mut self, slip: Slip, id: Identifier<'static>, fits_hyphens: bool) {
        let unassigned = matches!(id, Identifier::Isbn(isbn) if !self.ranges.is_assigned(isbn));
        if !unassigned || slip == Slip::Telling {
            self.found.push(Candidate { id, slip, fits_hyphens });
        }
    }
}

/// The places of the dashes once symbols are put in or taken out, which moves those from `from` on.
fn moved(dashes: u64, from: usize, put: usize, removed: usize) -> u64 {
    let (before, after) = (dashes & ((1 << from) - 1), dashes >> from << from);
    match put.cmp(&removed) {
        Ordering::Greater => before | after << 1,
        Ordering::Less => before | after >> 1,
        Ordering::Equal => dashes,
    }
}
