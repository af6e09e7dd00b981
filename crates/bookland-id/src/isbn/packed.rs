//! Digits packed four bits each, and worked on eight at a time.
//!
//! Packed digits sort as the number does, and turn into text and back without division.
//!
//! An `Isbn` holds them *woven*, which is the order in which text gives them for least work: the
//! last eight digits in the low nibbles of the eight bytes, and in the high nibbles of the last
//! three bytes 0 for 978 or 1 for 979, then the fourth and fifth digit.

pub(super) const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
/// A spare bit, set so that `Option<Isbn>` needs no more room.
pub(super) const NOT_ZERO: u64 = 1 << 28;
pub(super) const ZEROS: u64 = EACH_BYTE * b'0' as u64;

/// Eight bytes below 16 as eight nibbles.
#[inline(always)]
const fn pack(word: u64) -> u64 {
    let pairs = (word | word >> 4) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs | pairs >> 8) & 0x0000_FFFF_0000_FFFF;
    (fours | fours >> 16) & 0xFFFF_FFFF
}

/// The low eight nibbles, each in a byte.
#[inline(always)]
const fn spread(nibbles: u64) -> u64 {
    let low = nibbles & 0xFFFF_FFFF;
    let fours = (low | low << 16) & 0x0000_FFFF_0000_FFFF;
    let pairs = (fours | fours << 8) & 0x00FF_00FF_00FF_00FF;
    (pairs | pairs << 4) & (EACH_BYTE * 0x0F)
}

#[inline(always)]
pub(crate) const fn weave(digits: u64) -> u64 {
    (digits >> 20 & 0x10_0000)
        | (digits >> 24 & 0xF000)
        | (digits >> 28 & 0xF0)
        | spread(digits)
        | NOT_ZERO
}

#[inline(always)]
pub(crate) const fn unweave(woven: u64) -> u64 {
    let lead = (woven >> 12 & 0x100) | (woven >> 8 & 0xF0) | (woven >> 4 & 0xF);
    (0x97800 | lead) << 32 | pack(halves(woven).1)
}

/// The earlier and the later digits, which sort as the number does.
#[inline(always)]
pub(crate) const fn halves(woven: u64) -> (u64, u64) {
    (woven & (EACH_BYTE * 0xF0), woven & (EACH_BYTE * 0x0F))
}

/// The low eight nibbles as ASCII digits and hyphens, the first in the highest place.
#[inline(always)]
pub(crate) const fn ascii(nibbles: u64) -> u64 {
    let each = spread(nibbles);
    // A digit is 0x3_ and a hyphen 0x2D.
    each | ZEROS ^ ((each + EACH_BYTE * 6) & (EACH_BYTE * 0x10))
}

/// Twelve digits with a hyphen, the nibble D, after each of their four parts.
#[inline(always)]
pub(crate) const fn with_hyphens(body: u64, group: usize, registrant: usize) -> u64 {
    let (nine, after_group) = (body & 0xF_FFFF_FFFF, 36 - 4 * group);
    let eleven = with_hyphen(with_hyphen(nine, after_group), after_group - 4 * registrant);
    body >> 36 << 52 | 0xD << 48 | eleven << 4 | 0xD
}

#[inline(always)]
const fn with_hyphen(nibbles: u64, bits_after: usize) -> u64 {
    let unit = 1 << bits_after;
    nibbles + (nibbles & u64::wrapping_neg(unit)) * 15 + 0xD * unit
}

pub(crate) const fn from_decimal(mut value: u64) -> u64 {
    let (mut digits, mut shift) = (0, 0);
    while value > 0 {
        digits |= (value % 10) << shift;
        value /= 10;
        shift += 4;
    }
    digits
}

#[inline]
pub(crate) const fn to_decimal(digits: u64) -> u64 {
    let pairs = digits - 6 * (digits >> 4 & (EACH_BYTE * 0x0F));
    let fours = pairs - (256 - 100) * (pairs >> 8 & 0x00FF_00FF_00FF_00FF);
    let eights = fours - (65_536 - 10_000) * (fours >> 16 & 0x0000_FFFF_0000_FFFF);
    (eights >> 32) * 100_000_000 + (eights & 0xFFFF_FFFF)
}
