//! Languages and countries, by code or by name. `data/README.md` describes the tables.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use crate::ParseError;
use crate::text::squeeze;
use crate::words::Vocabulary;

struct Row {
    code: &'static str,
    label: &'static str,
    /// Other codes and English names.
    aliases: &'static str,
    translations: &'static str,
}

/// The rows of a table, which is sorted by code.
fn rows(table: &'static str) -> Vec<Row> {
    let row = |line: &'static str| {
        let mut cells = line.split('\t');
        let mut cell = || cells.next().unwrap_or_default();
        Row { code: cell(), label: cell(), aliases: cell(), translations: cell() }
    };
    table.lines().map(row).collect()
}

fn find(rows: &'static [Row], code: &str) -> Option<&'static Row> {
    rows.binary_search_by(|row| row.code.cmp(code)).ok().map(|index| &rows[index])
}

/// Codes and English names.
fn english(
    rows: &[Row],
    noun: &'static str,
    examples: [&'static str; 3],
) -> Vocabulary<&'static str> {
    let mut words = Vocabulary::new(noun, examples.into_iter());
    rows.iter().for_each(|row| words.add(row.code, row.code));
    rows.iter().for_each(|row| words.add(row.code, row.aliases));
    rows.iter().for_each(|row| words.add(row.code, row.label));
    words
}

/// Names in other languages. One that two rows share names neither.
fn translated(rows: &[Row]) -> HashMap<String, Option<&'static str>> {
    let mut names = HashMap::new();
    for row in rows {
        for name in row.translations.split('|').filter(|name| !name.is_empty()) {
            let code = names.entry(squeeze(name)).or_insert(Some(row.code));
            *code = code.filter(|&code| code == row.code);
        }
    }
    names
}

macro_rules! named_codes {
    ($(#[$doc:meta])* $name:ident, $rows:ident, $file:literal, $noun:literal, $examples:expr) => {
        static $rows: LazyLock<Vec<Row>> = LazyLock::new(|| rows(include_str!($file)));

        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(&'static str);

        impl $name {
            /// The value of exactly this code, if ONIX has it.
            pub fn from_code(code: &str) -> Option<Self> {
                find(&$rows, code).map(|row| Self(row.code))
            }

            /// Every value, in the order of the codes.
            pub fn all() -> impl Iterator<Item = Self> {
                $rows.iter().map(|row| Self(row.code))
            }

            /// The code, which is also what `Display` and JSON give.
            pub const fn code(self) -> &'static str {
                self.0
            }

            /// The English name.
            pub fn label(self) -> &'static str {
                find(&$rows, self.0).map_or(self.0, |row| row.label)
            }

            fn named(text: &str) -> Result<Self, ParseError> {
                static ENGLISH: LazyLock<Vocabulary<&str>> =
                    LazyLock::new(|| english(&$rows, $noun, $examples));
                static TRANSLATED: LazyLock<HashMap<String, Option<&str>>> =
                    LazyLock::new(|| translated(&$rows));
                if let Some(value) = Self::from_code(text) {
                    return Ok(value);
                }
                let code = ENGLISH.get(text).or_else(|| *TRANSLATED.get(&squeeze(text))?);
                code.map(Self).ok_or_else(|| ENGLISH.unknown(text))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.0)
            }
        }

        serde_as_text!($name, str::parse);
    };
}

bookland_id::text_schema!(Language, "A code of ISO 639-2/B, such as eng, or a language's name.");
bookland_id::text_schema!(Country, "A code of ISO 3166-1.");

named_codes! {
    /// A language, held as its ISO 639-2/B code (ONIX list 74).
    Language, LANGUAGES, "../../data/languages.tsv", "a language", ["English", "en", "eng"]
}

named_codes! {
    /// A country, held as its ISO 3166-1 code (ONIX list 91).
    Country, COUNTRIES, "../../data/countries.tsv", "a country", ["Finland", "FI", "FIN"]
}

/// Whether the "sv" of "fi-sv" is likelier to be Swedish than El Salvador.
fn is_second_language(first: &str, second: &str) -> bool {
    let is_upper = |code: &str| code.bytes().all(|byte| byte.is_ascii_uppercase());
    let common = ["de", "es", "et", "fi", "fr", "is", "it", "nl", "no", "pl", "pt", "ru", "sv"];
    is_upper(first) == is_upper(second)
        && !first.eq_ignore_ascii_case(second)
        && common.iter().any(|code| code.eq_ignore_ascii_case(second))
}

/// Reads a code of two or three letters, a tag such as `pt-BR`, or a name.
impl FromStr for Language {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let text = text.trim();
        let is_subtag = |part: &str| {
            (2..=4).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        // "en-GB" is English, but "eng-fin" is two languages and must not lose one.
        let tagged = text.split_once(['-', '_']).filter(|(language, rest)| {
            language.len() == 2
                && rest.split(['-', '_']).all(is_subtag)
                && (rest.len() > 2 || rest.parse::<Country>().is_ok())
                && !is_second_language(language, rest)
        });
        let qualified = text.strip_suffix(')').and_then(|text| text.split_once('('));
        match tagged {
            Some((language, _)) => Self::named(language),
            None => Self::named(text).or_else(|error| {
                qualified.and_then(|(name, note)| Self::qualified(name, note)).ok_or(error)
            }),
        }
    }
}

impl Language {
    /// Its code in ISO 639-1, if it has one.
    pub fn two_letters(self) -> Option<&'static str> {
        find(&LANGUAGES, self.0)?.aliases.split('|').find(|code| code.len() == 2 && code.is_ascii())
    }

    /// "English (US)" is English, "English (Old)" is not, and "English (and French)" is two.
    fn qualified(name: &str, note: &str) -> Option<Self> {
        let adds_another = ["and ", "with ", "&", "+"].iter().any(|word| note.starts_with(word));
        let first_word = note.split([' ', ',']).next().unwrap_or(note);
        let read = || Self::named(&format!("{first_word} {name}")).or_else(|_| Self::named(name));
        if adds_another { None } else { read().ok() }
    }
}

/// Reads a code of two or three letters, or a name.
impl FromStr for Country {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::named(text.trim())
    }
}
