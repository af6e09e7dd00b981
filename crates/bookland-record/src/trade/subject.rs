//! Subject codes. Only their shapes are checked, since the lists may not be passed on.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use bookland_id::word_enum;

use crate::{ParseError, tidy};

word_enum! {
    /// A list of subjects.
    #[non_exhaustive]
    pub enum SubjectScheme as "a scheme of subjects" {
        Thema = "thema", "Thema", "93|94|95|96|97|98|99";
        Bisac = "bisac", "BISAC", "10";
        Bic = "bic", "BIC", "12|13|14|15|16|17";
        Lcc = "lcc", "Library of Congress", "04";
        Dewey = "dewey", "Dewey", "01|ddc";
        Clil = "clil", "CLIL", "29";
        Nur = "nur", "NUR", "32";
        Wgs = "wgs", "Warengruppe", "26";
    }
}

impl SubjectScheme {
    /// The scheme with this code in ONIX list 27, whether for its subjects or its qualifiers.
    pub fn from_onix(code: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|it| code.parse().is_ok_and(|code| it.in_onix().contains(&code)))
    }

    fn in_onix(self) -> RangeInclusive<u32> {
        match self {
            Self::Thema => 93..=99,
            Self::Bisac => 10..=10,
            Self::Bic => 12..=17,
            Self::Lcc => 4..=4,
            Self::Dewey => 1..=1,
            Self::Clil => 29..=29,
            Self::Nur => 32..=32,
            Self::Wgs => 26..=26,
        }
    }
}

/// A code in one scheme, such as `thema:NHTM`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Subject {
    scheme: SubjectScheme,
    code: String,
}

fn all(text: &str, fits: fn(&u8) -> bool) -> bool {
    text.as_bytes().iter().all(fits)
}

/// One to four capitals, and digits only after four.
fn is_category(code: &str) -> bool {
    let letters = code.trim_end_matches(|c: char| c.is_ascii_digit());
    all(letters, u8::is_ascii_uppercase)
        && (letters.len() == 4 || letters == code && (1..4).contains(&code.len()))
}

/// A digit up to `last`, capitals, and perhaps a national extension: `1DXG-GR-E`.
fn is_qualifier(code: &str, last: char) -> bool {
    let Some(rest) = code.strip_prefix(|c| ('1'..=last).contains(&c)) else { return false };
    let parts: Vec<_> = rest.split('-').collect();
    let is_extended = matches!(parts[..], [_, country, _] if country.len() == 2);
    (parts.len() == 1 || is_extended)
        && !parts[0].is_empty()
        && all(&parts.concat(), u8::is_ascii_uppercase)
}

impl Subject {
    /// The subject, if `code` has the shape of that scheme's.
    pub fn new(scheme: SubjectScheme, code: &str) -> Result<Self, ParseError> {
        let code =
            if scheme == SubjectScheme::Lcc { code.to_owned() } else { code.to_ascii_uppercase() };
        Self::as_spelt(scheme, &code)
    }

    /// The same, where a word in lower case is a subject's name and no code.
    pub fn as_spelt(scheme: SubjectScheme, written: &str) -> Result<Self, ParseError> {
        use SubjectScheme::{Bic, Bisac, Clil, Dewey, Lcc, Nur, Thema, Wgs};
        let code = tidy(written);
        let has_figures = |count| code.len() == count && all(&code, u8::is_ascii_digit);
        let (fits, example) = match scheme {
            Thema => (is_category(&code) || is_qualifier(&code, '6'), "NHTM"),
            Bic => (is_category(&code) || is_qualifier(&code, '5'), "HBTM"),
            Bisac => {
                let halves = code.split_at_checked(3).filter(|_| code.len() == 9);
                let fits = |(a, b)| all(a, u8::is_ascii_uppercase) && all(b, u8::is_ascii_digit);
                (halves.is_some_and(fits), "HIS027150")
            }
            Lcc => (code.starts_with(|c: char| c.is_ascii_uppercase()), "VK1010"),
            Dewey => (code.get(..3).is_some_and(|class| all(class, u8::is_ascii_digit)), "387.155"),
            Clil | Wgs => (has_figures(4), "3377"),
            Nur => (has_figures(3), "680"),
        };
        let wrong = || {
            ParseError::new(
                written,
                format!("is not a {} code; write one such as {example}", scheme.label()),
            )
        };
        fits.then_some(Self { scheme, code }).ok_or_else(wrong)
    }

    /// The list that it is from.
    pub fn scheme(&self) -> SubjectScheme {
        self.scheme
    }

    /// Its code in that list.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// Whether it says where, when or for whom, and so needs a subject beside it.
    pub fn is_qualifier(&self) -> bool {
        matches!(self.scheme, SubjectScheme::Thema | SubjectScheme::Bic)
            && self.code.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Its scheme's code in ONIX list 27, where each kind of qualifier has its own.
    pub fn onix_scheme(&self) -> String {
        let first = *self.scheme.in_onix().start();
        let kind =
            self.code.chars().next().and_then(|c| c.to_digit(10)).filter(|_| self.is_qualifier());
        format!("{:02}", first + kind.unwrap_or(0))
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.scheme, self.code)
    }
}

impl FromStr for Subject {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let unnamed =
            || ParseError::new(text, "names no scheme; write it as thema:NHTM or bisac:HIS027150");
        let (scheme, code) = text.trim().split_once([':', ' ']).ok_or_else(unnamed)?;
        Self::new(scheme.parse()?, code)
    }
}

serde_as_text!(Subject, str::parse);
bookland_id::text_schema!(
    Subject,
    "A scheme and a code, such as `thema:NHTM` or `bisac:HIS027150`."
);
