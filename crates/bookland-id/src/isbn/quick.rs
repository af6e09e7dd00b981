//! The four usual spellings, read eight bytes at a time into woven digits.
//!
//! Each gives `None` for anything else, and the plain parser then decides.

use super::packed::{EACH_BYTE, NOT_ZERO, ZEROS};

/// Eight bytes from `at`, the first in the lowest place, with the digits turned into 0 to 9.
#[inline(always)]
const fn load(text: &[u8], at: usize) -> u64 {
    match text.split_at(at).1.first_chunk() {
        Some(word) => u64::from_le_bytes(*word) ^ ZEROS,
        None => u64::MAX,
    }
}

/// The top bit of the lowest byte above 9, and perhaps of later ones.
#[inline(always)]
const fn non_digits(word: u64) -> u64 {
    (word.wrapping_add(EACH_BYTE * 0x76) | word) & (EACH_BYTE * 0x80)
}

/// The thirteen digits, a byte each and the last in the lowest place.
#[derive(Clone, Copy)]
struct Digits {
    /// 0 for 978 or 1 for 979, then the fourth and fifth digit.
    head: u64,
    tail: u64,
}

impl Digits {
    #[inline(always)]
    const fn gs1_sum(self) -> u32 {
        // Both end on a digit of weight 1, so they can be added first. 978 itself weighs 38.
        let both = self.head + self.tail;
        let weighted = both + 2 * (both & 0xFF00_FF00_FF00_FF00);
        (weighted.wrapping_mul(EACH_BYTE) >> 56) as u32 + 38
    }

    #[inline(always)]
    const fn woven(self) -> u64 {
        self.head << 4 | self.tail | NOT_ZERO
    }

    #[inline(always)]
    const fn checked(self) -> Option<u64> {
        let is_ismn = self.head >> 8 == 0x100;
        if !is_ismn && self.gs1_sum().is_multiple_of(10) { Some(self.woven()) } else { None }
    }
}

/// The nine digits between the prefix and the check: the first, and the rest with the last lowest.
#[derive(Clone, Copy)]
struct Nine(u64, u64);

impl Nine {
    #[inline(always)]
    const fn new(first: u8, rest: u64) -> Option<Self> {
        let first = (first ^ b'0') as u64;
        if first > 9 || non_digits(rest) != 0 { None } else { Some(Self(first, rest.swap_bytes())) }
    }

    /// From the eleven bytes at `at`, of which two are hyphens that are apart and not at an end.
    #[inline(always)]
    const fn hyphenated(text: &[u8], at: usize) -> Option<Self> {
        // From each hyphen on, the digits are taken from a word loaded one byte later.
        let (first_gap, before) = first_non_digit(load(text, at + 1));
        let once = load(text, at + 1) & before | load(text, at + 2) & !before;
        let (second_gap, before) = first_non_digit(once);
        if first_gap >= second_gap || second_gap > 7 {
            return None;
        }
        if text[at + 1 + first_gap] != b'-' || text[at + 2 + second_gap] != b'-' {
            return None;
        }
        Self::new(text[at], once & before | load(text, at + 3) & !before)
    }

    #[inline(always)]
    const fn between(self, is_979: u64, check: u64) -> Digits {
        Digits { head: is_979 << 16 | self.0 << 8 | self.1 >> 56, tail: self.1 << 8 | check }
    }

    /// The ISBN that these digits and an ISBN-10's check character stand for.
    #[inline(always)]
    const fn checked_as_ten(self, check: u8) -> Option<u64> {
        const LANES: u64 = 0x00FF_00FF_00FF_00FF;
        let is_x = check | 0x20 == b'x';
        let value = if is_x { 10 } else { (check ^ b'0') as u64 };
        // The top lane of each product is the sum of four digits times their weights.
        let odd = (self.1 & LANES).wrapping_mul(0x0009_0007_0005_0003) >> 48;
        let even = (self.1 >> 8 & LANES).wrapping_mul(0x0008_0006_0004_0002) >> 48;
        if !((is_x | (value < 10)) & (((self.0 + odd + even) as u32 % 11) as u64 == value)) {
            return None;
        }
        let unchecked = self.between(0, 0);
        Some(unchecked.woven() | ((300 - unchecked.gs1_sum()) % 10) as u64)
    }
}

/// Its place, or 8 if there is none, and a mask of the bytes before it.
#[inline(always)]
const fn first_non_digit(word: u64) -> (usize, u64) {
    let marks = non_digits(word) >> 7;
    (marks.trailing_zeros() as usize / 8, marks.wrapping_sub(1) & !marks)
}

#[inline(always)]
pub(super) const fn plain13(text: &[u8; 13]) -> Option<u64> {
    let head =
        u32::from_be_bytes([text[1], text[2], text[3], text[4]]) ^ u32::from_be_bytes(*b"7800");
    // The four bytes may be at most 0, 1, 9 and 9.
    let odd_head = (head.wrapping_add(0x7F7E_7676) | head) & 0x8080_8080;
    let tail = load(text, 5);
    if text[0] != b'9' || odd_head != 0 || non_digits(tail) != 0 {
        return None;
    }
    Digits { head: head as u64, tail: tail.swap_bytes() }.checked()
}

#[inline(always)]
pub(super) const fn hyphenated13(text: &[u8; 17]) -> Option<u64> {
    let lead = u32::from_le_bytes([text[0], text[1], text[2], text[3]]);
    let check = (text[16] ^ b'0') as u64;
    if lead | 1 << 16 != u32::from_le_bytes(*b"979-") || text[15] != b'-' || check > 9 {
        return None;
    }
    match Nine::hyphenated(text, 4) {
        Some(nine) => nine.between((text[2] & 1) as u64, check).checked(),
        None => None,
    }
}

#[inline(always)]
pub(super) const fn plain10(text: &[u8; 10]) -> Option<u64> {
    match Nine::new(text[0], load(text, 1)) {
        Some(nine) => nine.checked_as_ten(text[9]),
        None => None,
    }
}

#[inline(always)]
pub(super) const fn hyphenated10(text: &[u8; 13]) -> Option<u64> {
    match Nine::hyphenated(text, 0) {
        Some(nine) if text[11] == b'-' => nine.checked_as_ten(text[12]),
        _ => None,
    }
}
