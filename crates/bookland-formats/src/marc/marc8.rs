//! MARC-8 and its UNIMARC cousin, ISO 5426. Both put a diacritic before its letter.

use unicode_normalization::UnicodeNormalization;

/// The Library of Congress's code tables, packed by `xtask/scripts/marc8_table.py`.
const TABLE: &[[u8; 7]] = include_bytes!("marc8.bin").as_chunks().0;

pub(super) const ESCAPE: u8 = 0x1B;
const ASCII: u8 = b'B';
const ANSEL: u8 = b'E';
const EAST_ASIAN: u8 = b'1';

/// ISO 5426 from 0xA0 to 0xFF, with a space where it has nothing.
const ISO_5426: [&str; 6] = [
    " ¡„£$¥†§′‘“«♭©℗®",
    "ʻʼ‚   ‡·″’”»♯ʹʺ¿",
    "\u{309}\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\
     \u{308}\u{308}\u{30A}\u{315}\u{312}\u{30B}\u{31B}\u{30C}",
    "\u{327}\u{31C}\u{326}\u{328}\u{325}\u{32E}\u{323}\u{324}\
     \u{332}\u{333}\u{329}\u{32D} \u{FE20}\u{FE21}\u{FE23}",
    " ÆĐ   Ĳ ŁØŒ Þ   ",
    " æđð ıĳ łøœßþ   ",
];

#[derive(Clone, Copy)]
pub(super) struct Glyph {
    pub(super) character: char,
    pub(super) is_diacritic: bool,
}

/// The characters above ASCII when no escape sequence has chosen others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Latin {
    Ansel,
    Iso5426,
}

impl Latin {
    pub(super) fn glyph(self, byte: u8) -> Option<Glyph> {
        match self {
            Self::Ansel => look_up(ANSEL, [0, 0, byte]),
            Self::Iso5426 => {
                let row = ISO_5426.get(usize::from(byte.checked_sub(0xA0)? >> 4))?;
                let character = row.chars().nth(usize::from(byte & 15)).filter(|c| *c != ' ')?;
                Some(Glyph { character, is_diacritic: (0xC0..0xE0).contains(&byte) })
            }
        }
    }
}

fn look_up(set: u8, code: [u8; 3]) -> Option<Glyph> {
    let key = [set, code[0] & 0x7F, code[1] & 0x7F, code[2] & 0x7F];
    let [.., high, middle, low] = TABLE[TABLE.binary_search_by(|row| row[..4].cmp(&key)).ok()?];
    let character = char::from_u32(u32::from_be_bytes([0, high & 0x7F, middle, low]))?;
    Some(Glyph { character, is_diacritic: high >= 0x80 })
}

/// Applies the escape sequence after an ESC, and gives its length.
fn designate(sequence: &[u8], sets: &mut [u8; 2]) -> Option<usize> {
    let length = sequence.iter().take(4).position(|byte| !(0x20..0x30).contains(byte))?;
    let (intermediates, last) = (&sequence[..length], sequence[length]);
    match (intermediates, last) {
        ([], b's') => sets[0] = ASCII,
        ([], b'g' | b'b' | b'p') => sets[0] = last,
        ([], _) => return None,
        _ => sets[usize::from(intermediates.iter().any(|byte| b")-".contains(byte)))] = last,
    }
    Some(length + 1)
}

/// Decodes one subfield. A code that means nothing becomes U+FFFD.
pub(super) fn decode(mut bytes: &[u8], latin: Latin) -> String {
    let mut text = String::with_capacity(bytes.len());
    let mut diacritics = String::new();
    let mut sets = [ASCII, ANSEL];
    while let Some((&byte, rest)) = bytes.split_first() {
        bytes = rest;
        let plain = |character| Some(Glyph { character, is_diacritic: false });
        let glyph = match (byte, sets[usize::from(byte >> 7)]) {
            (ESCAPE, _) => {
                bytes = &bytes[designate(bytes, &mut sets).unwrap_or(0)..];
                continue;
            }
            (0x8D, _) => plain('\u{200D}'),
            (0x8E, _) => plain('\u{200C}'),
            // These include the marks around words that do not count in sorting.
            (0..0x20 | 0x7F..0xA0, _) => continue,
            (b' ' | 0xA0, _) => plain(' '),
            (_, ASCII) => plain((byte & 0x7F).into()),
            (_, ANSEL) => latin.glyph(byte | 0x80),
            (_, EAST_ASIAN) => rest.split_first_chunk().and_then(|([second, third], rest)| {
                bytes = rest;
                look_up(EAST_ASIAN, [byte, *second, *third])
            }),
            (_, set) => look_up(set, [0, 0, byte]).or_else(|| {
                (byte.is_ascii_punctuation() || byte.is_ascii_digit())
                    .then(|| plain(byte.into()))?
            }),
        };
        match glyph {
            Some(Glyph { character, is_diacritic: true }) => diacritics.push(character),
            _ => {
                text.push(glyph.map_or(char::REPLACEMENT_CHARACTER, |glyph| glyph.character));
                text.extend(diacritics.drain(..));
            }
        }
    }
    text.push_str(&diacritics);
    text.nfc().collect()
}
