//! Reading people's words into typed values.

use std::collections::HashMap;
use std::fmt;

use crate::text::squeeze;

/// A value that could not be read. The message says what was expected and what to write.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} {problem}")]
pub struct ParseError {
    text: String,
    problem: String,
    ambiguous: bool,
}

impl ParseError {
    pub(crate) fn new(text: &str, problem: impl Into<String>) -> Self {
        let mut rest = text.trim().chars();
        let mut text: String = rest.by_ref().take(60).collect();
        text.extend(rest.next().map(|_| '…'));
        Self { text, problem: problem.into(), ambiguous: false }
    }

    pub(crate) fn ambiguous(text: &str, problem: impl Into<String>) -> Self {
        Self { ambiguous: true, ..Self::new(text, problem) }
    }

    /// Whether the text had several readings, rather than none.
    pub fn is_ambiguous(&self) -> bool {
        self.ambiguous
    }
}

/// The spellings of each value of one type.
pub(crate) struct Vocabulary<T> {
    noun: &'static str,
    examples: String,
    values: HashMap<String, (T, &'static str)>,
}

impl<T: Copy> Vocabulary<T> {
    /// `noun` has its article: "a language".
    pub(crate) fn new(noun: &'static str, examples: impl Iterator<Item = &'static str>) -> Self {
        let examples = examples.take(6).collect::<Vec<_>>().join(", ");
        Self { noun, examples, values: HashMap::new() }
    }

    /// Adds spellings parted by `|`. One that is already taken keeps its first meaning.
    pub(crate) fn add(&mut self, value: T, spellings: &'static str) {
        for spelling in spellings.split('|').filter(|spelling| !spelling.is_empty()) {
            self.values.entry(squeeze(spelling)).or_insert((value, spelling));
        }
    }

    pub(crate) fn get(&self, text: &str) -> Option<T> {
        self.values.get(&squeeze(text)).map(|&(value, _)| value)
    }

    pub(crate) fn unknown(&self, text: &str) -> ParseError {
        let advice = match self.nearest(&squeeze(text)) {
            Some(spelling) => format!("did you mean {spelling}?"),
            None => format!("write one such as {}", self.examples),
        };
        ParseError::new(text, format!("is not {} that Bookland knows; {advice}", self.noun))
    }

    fn nearest(&self, key: &str) -> Option<&'static str> {
        let slips = match key.len() {
            4..=7 => 1,
            8..=40 => 2,
            _ => return None,
        };
        let alike = self.values.iter().filter(|(known, _)| {
            known.len().abs_diff(key.len()) <= slips && known.bytes().next() == key.bytes().next()
        });
        let scored = alike.map(|(known, &(_, word))| (strsim::osa_distance(known, key), word));
        scored.filter(|&(distance, _)| distance <= slips).min().map(|(_, word)| word)
    }
}

/// Deserialises a string through `parse`, without copying it.
pub(crate) struct TextVisitor<T>(pub(crate) fn(&str) -> Result<T, ParseError>);

impl<T> serde::de::Visitor<'_> for TextVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<T, E> {
        (self.0)(text).map_err(E::custom)
    }

    fn visit_u64<E: serde::de::Error>(self, number: u64) -> Result<T, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_f64<E: serde::de::Error>(self, number: f64) -> Result<T, E> {
        self.visit_str(&number.to_string())
    }
}

/// Serialises a type as its `Display`, and deserialises it through `$parse`.
macro_rules! serde_as_text {
    ($name:ident, $parse:expr) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_any($crate::words::TextVisitor($parse))
            }
        }
    };
}

/// Reads a type by its `spellings` or else through `$otherwise`.
macro_rules! read_by_spellings {
    ($name:ident, $noun:literal, $otherwise:expr) => {
        /// Reads a word in any case and spacing.
        impl std::str::FromStr for $name {
            type Err = $crate::ParseError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                use $crate::words::Vocabulary;
                static WORDS: std::sync::LazyLock<Vocabulary<$name>> =
                    std::sync::LazyLock::new(|| {
                        let all = $name::spellings();
                        let mut words = Vocabulary::new($noun, all.iter().map(|(it, _)| it.word()));
                        all.iter().for_each(|&(value, also)| words.add(value, also));
                        words
                    });
                let otherwise: fn(&str) -> Option<Self> = $otherwise;
                WORDS.get(text).or_else(|| otherwise(text)).ok_or_else(|| WORDS.unknown(text))
            }
        }
    };
}

macro_rules! word_methods {
    ($name:ident, $noun:literal) => {
        impl $name {
            /// The word used on the command line and in JSON.
            pub const fn word(self) -> &'static str {
                <Self as bookland_id::words::Worded>::WORDS[self as usize]
            }
        }

        read_by_spellings!($name, $noun, |_| None);
    };
}
pub(crate) use word_methods;

/// A type that holds any code of one ONIX list. `$codes` has them sorted and parted by spaces; the
/// rows name the ones that people use.
macro_rules! code_list {
    (
        $(#[$doc:meta])* $name:ident, $noun:literal, $codes:expr,
        $($constant:ident = $code:literal, $word:literal, $label:literal $(, $also:literal)?;)+
    ) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(&'static str);

        impl $name {
            $(#[doc = $label] pub const $constant: Self = Self($code);)+

            /// The values that have a word, in the order for a menu.
            pub const NAMED: &[Self] = &[$(Self::$constant),+];

            /// The value of exactly this ONIX code, if the list has it.
            pub fn from_code(code: &str) -> Option<Self> {
                $crate::codes::find($codes, code).map(Self)
            }

            /// Every value of the list, in the order of the codes.
            pub fn all() -> impl Iterator<Item = Self> {
                $codes.split(' ').map(Self)
            }

            /// The ONIX code.
            pub const fn code(self) -> &'static str {
                self.0
            }

            /// The word used on the command line and in JSON; the code where there is none.
            pub fn word(self) -> &'static str {
                match self.0 {
                    $($code => $word,)+
                    code => code,
                }
            }

            /// The name for people; the code where there is none.
            pub fn label(self) -> &'static str {
                match self.0 {
                    $($code => $label,)+
                    code => code,
                }
            }

            fn from_json(text: &str) -> Result<Self, $crate::ParseError> {
                match text {
                    $($word => Ok(Self::$constant),)+
                    _ => Self::from_code(text).map_or_else(|| text.parse(), Ok),
                }
            }

            pub(crate) fn spellings() -> &'static [(Self, &'static str)] {
                &[$((Self::$constant, concat!($word, "|", $label $(, "|", $also)?))),+]
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.word())
            }
        }

        read_by_spellings!($name, $noun, |text| Self::from_code(&text.trim().to_ascii_uppercase()));
        serde_as_text!($name, $name::from_json);
        bookland_id::text_schema!(
            $name,
            Some(&format!("A word such as {}, or its code in ONIX.", Self::NAMED[0])),
            None::<[&str; 0]>
        );
    };
}
