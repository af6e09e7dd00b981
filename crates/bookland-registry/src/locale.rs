//! The language that someone is written to in, and the agency's own words in several.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Result, text};

const MOST_TRANSLATIONS: usize = 50;

/// A language's tag, such as `es` or `pt-BR`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Locale(String);

impl Locale {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Without its region or script.
    pub fn primary(&self) -> &str {
        self.0.split('-').next().unwrap_or_default()
    }
}

impl fmt::Display for Locale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// Also reads a language's name or its three-letter code, as in `Spanish` or `fin`.
impl FromStr for Locale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut parts = text.trim().split(['-', '_']);
        let language = parts.next().and_then(|it| it.parse::<bookland_record::Language>().ok());
        let language = language.map(|it| it.two_letters().unwrap_or(it.code()).to_owned());
        let subtag = |tag: String, part: &str| {
            let is_plain =
                (2..=8).contains(&part.len()) && part.bytes().all(|it| it.is_ascii_alphanumeric());
            let part = if part.len() == 2 { part.to_ascii_uppercase() } else { part.to_owned() };
            (is_plain && tag.len() < 20).then(|| format!("{tag}-{part}"))
        };
        language
            .and_then(|tag| parts.try_fold(tag, subtag))
            .map(Self)
            .ok_or_else(|| format!("{text:?} is not a language; write one such as es, fi or pt-BR"))
    }
}

text::text_in_json!(Locale, "A language's tag, such as `es`.");

/// Words that the agency has written, with any translations of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Texts {
    /// For every language that has no translation.
    pub text: String,
    #[schema(value_type = BTreeMap<String, String>)]
    pub translations: BTreeMap<Locale, String>,
}

impl Texts {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), translations: BTreeMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn in_language(&self, language: Option<&Locale>) -> &str {
        let near = |wanted: &Locale| {
            self.translations.iter().find(|it| it.0.primary() == wanted.primary())
        };
        let translated =
            language.and_then(|it| self.translations.get(it).or_else(|| Some(near(it)?.1)));
        translated.unwrap_or(&self.text)
    }

    /// Sets one translation, or with no language the text itself.
    pub fn set(&mut self, language: Option<Locale>, text: String) {
        match language {
            Some(language) => drop(self.translations.insert(language, text)),
            None => self.text = text,
        }
    }

    /// A tidied copy without blank translations. If only those were written, the first is the text.
    pub(crate) fn checked(&self, tidy: impl Fn(&str) -> Result<Option<String>>) -> Result<Self> {
        let mut translations = BTreeMap::new();
        for (language, text) in self.translations.iter().take(MOST_TRANSLATIONS) {
            translations.extend(tidy(text)?.map(|text| (language.clone(), text)));
        }
        let text = tidy(&self.text)?.or_else(|| translations.values().next().cloned());
        Ok(Self { text: text.unwrap_or_default(), translations })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_is_read_as_people_write_it_and_finds_the_nearest_text() {
        let read = |text: &str| text.parse::<Locale>();
        for (text, tag) in [("es", "es"), ("Finnish", "fi"), ("spa", "es"), ("pt_br", "pt-BR")] {
            assert_eq!(read(text).unwrap().as_str(), tag);
        }
        assert!(["", "es-", "Elvish", "es-<b>"].iter().all(|bad| read(bad).is_err()));
        let mut texts = Texts::new("Hello");
        texts.set(read("es").ok(), "Hola".to_owned());
        let said = ["es-MX", "fi"].map(|tag| texts.in_language(read(tag).ok().as_ref()));
        assert_eq!(said, ["Hola", "Hello"]);
    }
}
