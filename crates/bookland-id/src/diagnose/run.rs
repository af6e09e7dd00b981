//! A stretch of letters and digits, with a note of how they were separated.

use super::unicode::{INVISIBLE, fold};

/// Enough for the longest identifier, a 198-bit tag.
pub(super) const CAPACITY: usize = 56;
const WIDEST_GAP: usize = 4;

/// Bit `n` of each mask is about the gap before symbol `n`.
#[derive(Clone, Copy)]
pub(super) struct Run {
    symbols: [u8; CAPACITY],
    ends: [u16; CAPACITY],
    pub len: usize,
    /// Gaps with a dash.
    pub dashes: u64,
    /// Gaps with a space or a full stop, at which an identifier may end.
    pub stops: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Alphabet {
    /// Digits, and the odd letter among them; a word ends the run.
    Digits,
    Letters,
}

impl Run {
    pub const EMPTY: Self =
        Self { symbols: [0; CAPACITY], ends: [0; CAPACITY], len: 0, dashes: 0, stops: 0 };

    pub fn scan(text: &str, alphabet: Alphabet) -> Self {
        let mut run = Self::EMPTY;
        let (mut gap, mut dash, mut stop) = (0, false, false);
        let mut chars = text[..text.floor_char_boundary(u16::MAX.into())].char_indices();
        while let Some((at, written)) = chars.next() {
            match fold(written) {
                INVISIBLE => {}
                '-' => (gap, dash) = (gap + 1, true),
                ' ' | '.' | '_' => (gap, stop) = (gap + 1, true),
                // Dashes that an encoding lost, and slips of the finger, while a number is unfinished.
                char::REPLACEMENT_CHARACTER | '?' | '/' | ',' | ':'
                    if run.is_bookland() && run.len < 13 =>
                {
                    (gap, stop) = (gap + 1, true)
                }
                // A dash in UTF-8 that was read as Windows-1252 takes three characters.
                'â' if chars.as_str().starts_with('€') => {
                    chars.nth(1);
                    (gap, dash) = (gap + 1, true);
                }
                one if one.is_ascii_alphanumeric() && run.len < CAPACITY => {
                    let symbol = one.to_ascii_uppercase() as u8;
                    let is_word = || run.starts_word(symbol, stop, chars.as_str());
                    if alphabet == Alphabet::Digits && !one.is_ascii_digit() && is_word() {
                        break;
                    }
                    run.dashes |= u64::from(dash) << run.len;
                    run.stops |= u64::from(stop) << run.len;
                    run.push(symbol, at + written.len_utf8());
                    (gap, dash, stop) = (0, false, false);
                }
                _ => break,
            }
            if gap > WIDEST_GAP {
                break;
            }
        }
        run
    }

    /// Whether a letter begins a word, such as `pbk`, as opposed to standing for a digit.
    fn starts_word(&self, letter: u8, after_stop: bool, rest: &str) -> bool {
        let mut rest = rest.chars().map(fold);
        let [next, after] = [(); 2].map(|()| rest.next().unwrap_or(' '));
        let whole = self.len == 13 || self.len == 10 && !self.is_bookland();
        match letter {
            b'X' if matches!(self.len, 7..=9 | 12 | 15) && !after_stop => false,
            b'X' => next.is_alphabetic() || after_stop && whole,
            _ if after_stop || whole && letter == b'V' => true,
            _ => next.is_alphabetic() && (whole || after.is_alphabetic() || self.len == 0),
        }
    }

    pub fn push(&mut self, symbol: u8, end: usize) {
        self.symbols[self.len] = symbol;
        self.ends[self.len] = end as u16;
        self.len += 1;
    }

    /// Digits and upper-case letters.
    pub fn symbols(&self) -> &[u8] {
        &self.symbols[..self.len]
    }

    pub fn as_str(&self) -> &str {
        core::str::from_utf8(self.symbols()).unwrap_or_default()
    }

    /// The byte in the text just after the last symbol.
    pub fn end(&self) -> usize {
        self.len.checked_sub(1).map_or(0, |last| self.end_of(last))
    }

    pub fn end_of(&self, index: usize) -> usize {
        self.ends[index].into()
    }

    pub fn first(mut self, len: usize) -> Self {
        self.len = self.len.min(len);
        self.dashes &= (1 << self.len) - 1;
        self.stops &= (1 << self.len) - 1;
        self
    }

    pub fn may_end_at(&self, len: usize) -> bool {
        len == self.len || self.stops >> len & 1 == 1
    }

    /// The lengths at which it may end, shortest first.
    pub fn possible_ends(&self) -> impl DoubleEndedIterator<Item = usize> {
        (1..=self.len).filter(|len| self.may_end_at(*len))
    }

    pub fn gaps(&self) -> u64 {
        self.dashes | self.stops
    }

    pub fn has_gaps_at(&self, places: &[usize]) -> bool {
        self.gaps() == mask(places)
    }

    pub fn is_digits(&self) -> bool {
        self.symbols().iter().all(u8::is_ascii_digit)
    }

    /// Whether it starts as the barcode of a serial, a book or a score does.
    pub fn is_bookland(&self) -> bool {
        matches!(self.symbols(), [b'9', b'7', b'7'..=b'9', ..])
    }
}

pub(super) fn mask(places: &[usize]) -> u64 {
    places.iter().fold(0, |mask, place| mask | 1 << place)
}
