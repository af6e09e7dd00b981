//! A record's encoding, judged by its bytes, because leaders are wrong in both directions.

use encoding_rs::WINDOWS_1252;
use memchr::memchr;
use unicode_normalization::char::compose;

use super::marc8::{self, ESCAPE, Glyph, Latin};
use super::{Flavour, Leader};
use crate::input::{Encoding, Input};
use crate::xml::resolve_entities;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Charset {
    Marc8(Latin),
    /// UTF-8, or a code page that the format does not provide for.
    Other(Encoding),
}

/// What is known of the whole file, for records that say too little by themselves.
#[derive(Clone, Copy, Debug)]
pub(super) enum Habit {
    /// The user named the encoding.
    Named(Encoding),
    /// The start of the file is in a code page, not in MARC-8.
    CodePage(Encoding),
    Standard,
}

impl Habit {
    pub(super) fn of(input: &Input) -> Self {
        let encoding = input.encoding();
        let is_not = |latin| {
            let Evidence { telling, misfits } = Evidence::weigh(input.head(), latin);
            misfits > 2 * telling + 2
        };
        if encoding.name().starts_with("UTF") {
            Self::Standard
        } else if !encoding.is_guessed() {
            Self::Named(encoding)
        } else if is_not(Latin::Ansel) && is_not(Latin::Iso5426) {
            Self::CodePage(encoding)
        } else {
            Self::Standard
        }
    }
}

impl Charset {
    pub(super) fn judge(record: &[u8], leader: &Leader, flavour: Flavour, habit: Habit) -> Self {
        if let Habit::Named(encoding) = habit {
            return Self::Other(encoding);
        }
        let escapes = memchr(ESCAPE, record).is_some();
        let usual = match flavour {
            Flavour::Marc21 => [Latin::Ansel, Latin::Iso5426],
            Flavour::Unimarc => [Latin::Iso5426, Latin::Ansel],
        };
        if record.is_ascii() && (escapes || leader.at(9) != 'a') {
            return Self::Marc8(usual[0]);
        }
        if str::from_utf8(record).is_ok() {
            return Self::Other(Encoding::UTF8);
        }
        if escapes {
            return Self::Marc8(usual[0]);
        }
        let high = record.iter().filter(|byte| !byte.is_ascii()).count();
        let stray: usize = record.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        let [own, other] = usual.map(|latin| Evidence::weigh(record, latin));
        if stray * 3 <= high {
            Self::Other(Encoding::UTF8)
        } else if let Habit::CodePage(encoding) = habit
            && own.telling <= own.misfits
        {
            Self::Other(encoding)
        } else if own.misfits <= 2 * own.telling {
            Self::Marc8(usual[0])
        } else if other.misfits < other.telling {
            Self::Marc8(usual[1])
        } else {
            Self::Other(Encoding::detect(record))
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Marc8(latin) => {
                let text = marc8::decode(bytes, latin);
                // MARC 21's way to write a character that MARC-8 lacks.
                if text.contains("&#x") { resolve_entities(&text).into_owned() } else { text }
            }
            Self::Other(encoding) => {
                let mut text = encoding.decode(bytes).into_owned();
                while let Some(inner) = encoded_twice(&text) {
                    text = inner;
                }
                text
            }
        }
    }
}

/// Whether the bytes read the same in every encoding, so that none need be judged.
pub(super) fn is_plain(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| (b' '..=b'~').contains(&byte) && byte != b'&')
}

/// What a record's high bytes say about its being in a set whose diacritics precede letters.
#[derive(Default)]
struct Evidence {
    /// Bytes that are everyday in the set and nonsense in Latin-1, such as an acute before a vowel.
    telling: usize,
    /// Bytes that are nonsense in the set.
    misfits: usize,
}

impl Evidence {
    fn weigh(record: &[u8], latin: Latin) -> Self {
        let mut evidence = Self::default();
        for (at, &byte) in record.iter().enumerate().filter(|(_, byte)| !byte.is_ascii()) {
            let is_letter = |at| record.get(at).is_some_and(u8::is_ascii_alphabetic);
            let fits = match latin.glyph(byte) {
                None => matches!(byte, 0x88..=0x8E),
                Some(Glyph { character: mark, is_diacritic: true }) => {
                    let next = record.get(at + 1).map(u8::to_ascii_lowercase);
                    evidence.telling += usize::from(matches!(
                        (mark, next),
                        (
                            '\u{300}' | '\u{301}' | '\u{304}' | '\u{308}',
                            Some(b'a' | b'e' | b'i' | b'o' | b'u')
                        ) | ('\u{FE20}', Some(b'i'))
                    ));
                    letter_under(&record[at + 1..], latin)
                        .is_some_and(|letter| carries(letter, mark))
                }
                Some(Glyph { character, .. }) if character.is_uppercase() => {
                    !record.get(at.wrapping_sub(1)).is_some_and(u8::is_ascii_lowercase)
                }
                Some(Glyph { character, .. }) => {
                    let belongs_in_words = character.is_alphabetic() || "·’".contains(character);
                    belongs_in_words && character != 'ℓ'
                        || !(is_letter(at.wrapping_sub(1)) && is_letter(at + 1))
                }
            };
            evidence.misfits += usize::from(!fits);
        }
        evidence
    }
}

/// The first character that is not itself a diacritic.
fn letter_under(bytes: &[u8], latin: Latin) -> Option<char> {
    let mut glyphs = bytes.iter().take(3).map(|&byte| match byte.is_ascii() {
        true => Some(Glyph { character: byte.into(), is_diacritic: false }),
        false => latin.glyph(byte),
    });
    let letter = glyphs.find(|glyph| glyph.is_none_or(|glyph| !glyph.is_diacritic))?;
    Some(letter?.character)
}

/// Whether catalogues often put this mark on this letter.
fn carries(letter: char, mark: char) -> bool {
    let among = |letters: &str| letters.contains(letter.to_ascii_lowercase());
    match mark {
        '\u{300}' | '\u{302}' | '\u{304}' | '\u{308}' | '\u{309}' => among("aeiouyæơưƠƯ"),
        '\u{301}' => among("aeiouycnszæøơưƠƯ"),
        '\u{303}' => among("aeinouơưƠƯ"),
        '\u{307}' => among("cegimnz"),
        '\u{30C}' => among("cersz"),
        '\u{328}' => among("aeiu"),
        '\u{FE20}' => among("itzkdnp"),
        '\u{FE21}' => among("aeiosuhgz"),
        '\u{332}' => among("dghkstz") || letter.is_ascii_uppercase(),
        '\u{310}' | '\u{315}' | '\u{324}'..='\u{326}' | '\u{333}' => among("dhlmnrstz"),
        _ => compose(letter, mark).is_some(),
    }
}

/// The text that was meant, if UTF-8 was taken for Latin-1 or windows-1252 and encoded again.
fn encoded_twice(text: &str) -> Option<String> {
    if !text.contains(['Ã', 'Ä', 'Å', 'Ì', 'Ð', 'Ñ', 'â']) {
        return None;
    }
    let byte = |character: char| {
        u8::try_from(character).ok().or_else(|| {
            let mut utf8 = [0; 4];
            let (bytes, _, unmappable) = WINDOWS_1252.encode(character.encode_utf8(&mut utf8));
            (!unmappable).then(|| bytes[0])
        })
    };
    String::from_utf8(text.chars().map(byte).collect::<Option<_>>()?).ok()
}
