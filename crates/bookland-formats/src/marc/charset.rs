//! A record's encoding, judged by its bytes, because leaders are wrong in both directions.

use encoding_rs::WINDOWS_1252;
use memchr::memchr;
use unicode_normalization::char::compose;

use super::marc8::{self, ESCAPE, Latin};
use super::{Flavour, Leader};
use crate::input::Encoding;
use crate::xml::resolve_entities;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Charset {
    Marc8(Latin),
    /// UTF-8, or a code page that the format does not provide for.
    Other(Encoding),
}

impl Charset {
    pub(super) fn judge(record: &[u8], leader: &Leader, flavour: Flavour, file: Encoding) -> Self {
        let user_named_it = !file.is_guessed() && !file.name().starts_with("UTF");
        if user_named_it {
            return Self::Other(file);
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
        let fits = |latin: &Latin| misfits(record, *latin) * 4 <= high;
        // A spacing character fits either set, so the other flavour's needs a diacritic to show.
        let marked = |latin: &Latin| {
            let is_diacritic = |byte| latin.glyph(byte).is_some_and(|glyph| glyph.is_diacritic);
            record.iter().any(|&byte| byte >= 0xC0 && is_diacritic(byte))
        };
        let stray: usize = record.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        if stray * 3 <= high {
            Self::Other(Encoding::UTF8)
        } else if fits(&usual[0]) {
            Self::Marc8(usual[0])
        } else if fits(&usual[1]) && marked(&usual[1]) {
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

/// Counts the high bytes that would be nonsense in this set.
fn misfits(record: &[u8], latin: Latin) -> usize {
    let is_misfit = |(at, &byte): (usize, &u8)| {
        let Some(glyph) = latin.glyph(byte) else { return !matches!(byte, 0x88..=0x8E) };
        if !glyph.is_diacritic {
            let is_letter = |at| record.get(at).is_some_and(u8::is_ascii_alphabetic);
            let is_sign = !glyph.character.is_alphabetic() && !"·’".contains(glyph.character);
            return is_sign && is_letter(at.wrapping_sub(1)) && is_letter(at + 1);
        }
        let mut after = record[at + 1..].iter().take(3).map(|&next| match next.is_ascii() {
            true => Some((char::from(next), false)),
            false => latin.glyph(next).map(|next| (next.character, next.is_diacritic)),
        });
        match after.find(|next| !matches!(next, Some((_, true)))).flatten() {
            Some((letter, _)) => !carries(letter, glyph.character),
            None => true,
        }
    };
    record.iter().enumerate().filter(|(_, byte)| !byte.is_ascii()).filter(|&x| is_misfit(x)).count()
}

/// Whether languages and romanisation tables put this mark on this letter.
fn carries(letter: char, mark: char) -> bool {
    let among = |letters: &str| letters.contains(letter.to_ascii_lowercase());
    match mark {
        // In Latin-1 these are the commonest accented letters, so they are held to less.
        '\u{300}' | '\u{309}' => among("aeiouyơưƠƯ"),
        '\u{308}' => among("aeiouy"),
        '\u{30C}' => among("cdeglnrstzaiou"),
        '\u{FE20}' => among("itzkdnp"),
        '\u{FE21}' => among("aeiosuhgz"),
        '\u{310}' | '\u{315}' | '\u{324}'..='\u{326}' | '\u{332}' | '\u{333}' => {
            among("dghklmnrstz")
        }
        _ => compose(letter, mark).is_some() || !letter.is_ascii(),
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
