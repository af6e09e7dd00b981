//! Digits packed four bits each, and worked on eight at a time.
//!
//! Packed digits sort as the number does, and turn into text and back without division.

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
const ZEROS: u64 = EACH_BYTE * b'0' as u64;

/// Eight bytes from `at`, the first in the highest place, with the digits turned into 0 to 9.
#[inline(always)]
const fn load(text: &[u8], at: usize) -> u64 {
    match text.split_at(at).1.first_chunk() {
        Some(word) => u64::from_be_bytes(*word) ^ ZEROS,
        None => u64::MAX,
    }
}

/// Not zero if any byte is above 9.
#[inline(always)]
const fn non_digits(word: u64) -> u64 {
    (word.wrapping_add(EACH_BYTE * 0x76) | word) & (EACH_BYTE * 0x80)
}

/// Eight bytes below 16 as eight nibbles.
#[inline(always)]
const fn pack(word: u64) -> u64 {
    let pairs = (word | word >> 4) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs | pairs >> 8) & 0x0000_FFFF_0000_FFFF;
    (fours | fours >> 16) & 0xFFFF_FFFF
}

/// The low eight nibbles as eight ASCII digits, the first in the highest place.
#[inline(always)]
pub(crate) const fn ascii(nibbles: u64) -> u64 {
    let low = nibbles & 0xFFFF_FFFF;
    let fours = (low | low << 16) & 0x0000_FFFF_0000_FFFF;
    let pairs = (fours | fours << 8) & 0x00FF_00FF_00FF_00FF;
    (pairs | pairs << 4) & (EACH_BYTE * 0x0F) | ZEROS
}

/// The GS1 weighted sum of up to fourteen digits whose last is the check.
#[inline(always)]
const fn gs1_sum(digits: u64) -> u32 {
    let (ones, threes) = (digits & (EACH_BYTE * 0x0F), digits >> 4 & (EACH_BYTE * 0x0F));
    ((ones + 3 * threes).wrapping_mul(EACH_BYTE) >> 56) as u32
}

/// Twelve digits followed by their GS1 check digit.
#[inline(always)]
pub(crate) const fn with_check(body: u64) -> u64 {
    body << 4 | ((260 - gs1_sum(body << 4)) % 10) as u64
}

#[inline(always)]
const fn checked(digits: u64) -> Option<u64> {
    // 979-0 is the ISMN, and lies in the middle of the span that 978 and 979 cover.
    let lead = digits >> 36;
    let is_isbn = (lead.wrapping_sub(0x9780) <= 0x19) & (lead != 0x9790);
    if is_isbn & gs1_sum(digits).is_multiple_of(10) { Some(digits) } else { None }
}

/// Thirteen bare digits.
#[inline(always)]
pub(crate) const fn plain13(text: &[u8; 13]) -> Option<u64> {
    let (head, tail) = (load(text, 0), load(text, 5));
    if non_digits(head) | non_digits(tail) != 0 {
        return None;
    }
    checked(pack(head) << 20 | pack(tail))
}

/// Ten bare characters, as the thirteen digits of the same ISBN.
#[inline(always)]
pub(crate) const fn plain10(text: &[u8; 10]) -> Option<u64> {
    let (first, rest) = ((text[0] ^ b'0') as u64, load(text, 1));
    if non_digits(first) | non_digits(rest) != 0 {
        return None;
    }
    from_ten(first << 32 | pack(rest), text[9])
}

#[inline(always)]
const fn from_ten(nine: u64, check: u8) -> Option<u64> {
    let is_x = check | 0x20 == b'x';
    let value = if is_x { 10 } else { (check ^ b'0') as u64 };
    // A product's top byte sums the bytes times the weights, and no byte of it overflows.
    let (odd, even) = (nine & 0x0F_0F0F_0F0F, nine >> 4 & 0x0F0F_0F0F);
    let sum = (odd.wrapping_mul(0x0907_0503_0100_0000) >> 56)
        + (even.wrapping_mul(0x0806_0402_0000_0000) >> 56);
    if (is_x | (value < 10)) & (sum % 11 == value) {
        Some(with_check(0x978 << 36 | nine))
    } else {
        None
    }
}

/// The nine digits in `text[at..at + 11]`, which has two hyphens that are apart and not at an end.
#[inline(always)]
const fn middle(text: &[u8], at: usize) -> Option<u64> {
    const HYPHEN: u64 = (b'-' ^ b'0') as u64;
    let (head, tail) = (load(text, at), load(text, at + 3));
    let (head_marks, tail_marks) = (non_digits(head) >> 7, non_digits(tail) >> 7);
    let strays = ((head & (head_marks * 0xFF)) ^ (head_marks * HYPHEN))
        | ((tail & (tail_marks * 0xFF)) ^ (tail_marks * HYPHEN));
    let all = pack(head & (EACH_BYTE * 0x0F)) << 12 | pack(tail & (EACH_BYTE * 0x0F));
    // A hyphen has become the nibble 1101; no digit has both of its top bits set.
    let marks = (all & all << 1) >> 3 & 0x111_1111_1111;
    let earlier = marks & marks.wrapping_sub(1);
    let later = marks ^ earlier;
    let misplaced = marks & (0x100_0000_0001 | marks << 4);
    if (strays | misplaced | earlier & earlier.wrapping_sub(1) != 0) | (earlier == 0) {
        return None;
    }
    Some(without(without(all, earlier), later))
}

/// Drops the nibble whose lowest bit is `mark`.
#[inline(always)]
const fn without(nibbles: u64, mark: u64) -> u64 {
    let below = mark - 1;
    nibbles & below | nibbles >> 4 & !below
}

/// Five parts with hyphens between them.
#[inline(always)]
pub(crate) const fn hyphenated13(text: &[u8; 17]) -> Option<u64> {
    let lead = u32::from_be_bytes([text[0], text[1], text[2], text[3]]);
    let check = (text[16] ^ b'0') as u64;
    if (lead | 0x100 != u32::from_be_bytes(*b"979-")) | (text[15] != b'-') | (check > 9) {
        return None;
    }
    match middle(text, 4) {
        Some(nine) => checked((0x978 | (text[2] & 1) as u64) << 40 | nine << 4 | check),
        None => None,
    }
}

/// Four parts with hyphens between them.
#[inline(always)]
pub(crate) const fn hyphenated10(text: &[u8; 13]) -> Option<u64> {
    match middle(text, 0) {
        Some(nine) if text[11] == b'-' => from_ten(nine, text[12]),
        _ => None,
    }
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
