//! The Digital Object Identifier, and the ISBN-A within it.

use core::cmp::Ordering;
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};

use crate::uri::{self, strip_prefix};
use crate::{Formatted, Isbn, Kind, ParseError, Reason};

/// A DOI, borrowed from the text it was read from. Two are equal if they differ only in the case
/// of ASCII letters or in how they were wrapped.
///
/// ```
/// use bookland_id::Doi;
/// let doi = Doi::parse("https://doi.org/10.1000/456%23789")?;
/// assert_eq!(doi.to_string(), "10.1000/456#789");
/// assert_eq!(doi, Doi::parse("doi:10.1000/456#789")?);
/// assert_eq!(doi.url().to_string(), "https://doi.org/10.1000/456%23789");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Doi<'a> {
    /// The prefix, the slash or what stands for it, and the suffix.
    text: &'a str,
    escaped: bool,
}

impl<'a> Doi<'a> {
    /// Reads a bare DOI, or one after `doi:`, `urn:doi:`, `info:doi/` or the resolver's address.
    ///
    /// ```
    /// # use bookland_id::Doi;
    /// let doi = Doi::parse("10.1000/ABC")?;
    /// assert_eq!(Doi::parse("doi:10.1000/182")?.to_string(), "10.1000/182");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(text: &'a str) -> Result<Self, ParseError> {
        let error = |reason| Err(ParseError::new(Kind::Doi, reason));
        let (text, escaped) = unwrap(text);
        let doi = Self { text, escaped };
        let Some(registrant) = doi.prefix().strip_prefix("10.") else {
            return error(Reason::Prefix);
        };
        if registrant.split('.').any(str::is_empty) || doi.raw_suffix().is_none_or(str::is_empty) {
            return error(Reason::Syntax);
        }
        if uri::chars(doi.bytes()).any(|one| one.is_none_or(char::is_control)) {
            return error(Reason::Character);
        }
        Ok(doi)
    }

    /// Whether the text starts as a DOI does, whatever follows.
    pub(crate) fn is_meant(text: &str) -> bool {
        let (bare, _) = unwrap(text);
        let doi = Doi { text: bare, escaped: false };
        let long_enough = doi.prefix().len() >= "10.1000".len();
        bare.len() < text.len() && bare.starts_with("10.")
            || bare.starts_with("10.") && long_enough && doi.raw_suffix().is_some()
    }

    /// `10.` and the registrant's code.
    ///
    /// ```
    /// # use bookland_id::Doi;
    /// let doi = Doi::parse("10.1000/ABC")?;
    /// assert_eq!(doi.prefix(), "10.1000");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prefix(self) -> &'a str {
        let end = self.text.find(|one: char| !one.is_ascii_digit() && one != '.');
        &self.text[..end.unwrap_or(self.text.len())]
    }

    fn raw_suffix(self) -> Option<&'a str> {
        let rest = &self.text[self.prefix().len()..];
        let stand_in = || strip_prefix(rest, "%2F").or(rest.strip_prefix(':'));
        rest.strip_prefix('/').or_else(|| stand_in().filter(|_| self.escaped))
    }

    fn suffix_bytes(self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        uri::bytes(self.raw_suffix().unwrap_or_default(), self.escaped)
    }

    fn bytes(self) -> impl Iterator<Item = u8> + use<'a> {
        self.prefix().bytes().chain([b'/']).chain(self.suffix_bytes())
    }

    fn folded(self) -> impl Iterator<Item = u8> + use<'a> {
        self.bytes().map(|byte| byte.to_ascii_lowercase())
    }

    /// What follows the first slash.
    ///
    /// ```
    /// # use bookland_id::Doi;
    /// let doi = Doi::parse("10.1000/ABC")?;
    /// assert_eq!(doi.suffix().to_string(), "ABC");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn suffix(self) -> impl fmt::Display + use<'a> {
        fmt::from_fn(move |f| write_text(f, self.suffix_bytes()))
    }

    /// The DOI with its ASCII letters in lower case, which equal DOIs share.
    ///
    /// ```
    /// # use bookland_id::Doi;
    /// let doi = Doi::parse("10.1000/ABC")?;
    /// assert_eq!(doi.lowercase().to_string(), "10.1000/abc");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lowercase(self) -> impl fmt::Display + use<'a> {
        fmt::from_fn(move |f| write_text(f, self.folded()))
    }

    /// Its address at the resolver.
    ///
    /// ```
    /// # use bookland_id::Doi;
    /// let doi = Doi::parse("10.1000/ABC")?;
    /// assert_eq!(doi.url().to_string(), "https://doi.org/10.1000/ABC");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn url(self) -> impl fmt::Display + use<'a> {
        fmt::from_fn(move |f| {
            write!(f, "https://doi.org/{}/", self.prefix())?;
            // A browser would fold away `/./` and `/../`, so the slash after the dots is escaped.
            let mut dots = Some(0);
            uri::write_escaped(f, self.suffix_bytes(), |byte| {
                let folds = byte == b'/' && matches!(dots, Some(1 | 2));
                dots = match byte {
                    b'/' if !folds => Some(0),
                    b'.' => dots.map(|count: usize| count + 1),
                    _ => None,
                };
                folds || b"%\"#?<>{}^[]\\+`|".contains(&byte)
            })
        })
    }

    /// The ISBN, if this is an ISBN-A with a right check digit.
    ///
    /// ```
    /// # use bookland_id::{Doi, isbn};
    /// assert_eq!(Doi::parse("10.978.0306/406157")?.isbn(), Some(isbn!("9780306406157")));
    /// # Ok::<(), bookland_id::ParseError>(())
    /// ```
    pub fn isbn(self) -> Option<Isbn> {
        Isbn::parse(&self.isbn_a_digits()?).ok()
    }

    /// The thirteen digits of a DOI that is shaped as an ISBN-A.
    pub(crate) fn isbn_a_digits(self) -> Option<Formatted> {
        let (ean, owner) = self.prefix()[3..].split_at_checked(3)?;
        // The first ISBN-As had no full stop after 978.
        let (owner, item) = (owner.strip_prefix('.').unwrap_or(owner), self.raw_suffix()?);
        let fits =
            matches!(ean, "978" | "979") && owner.len() >= 2 && owner.len() + item.len() == 10;
        let all_digits = owner.bytes().chain(item.bytes()).all(|byte| byte.is_ascii_digit());
        (fits && all_digits).then(|| Formatted::EMPTY.text(ean).text(owner).text(item))
    }
}

/// The DOI inside its wrapping, and whether that wrapping escapes characters.
fn unwrap(text: &str) -> (&str, bool) {
    let address = uri::strip_scheme(text).unwrap_or(text);
    let resolvers = ["doi.org/", "dx.doi.org/", "www.doi.org/"];
    let path = resolvers.iter().find_map(|resolver| strip_prefix(address, resolver));
    let text = path.map_or(text, |path| path.split(['?', '#']).next().unwrap_or(path));
    match strip_prefix(text, "urn:doi:").or_else(|| strip_prefix(text, "info:doi/")) {
        Some(bare) => (bare, true),
        None => (strip_prefix(text, "doi:").unwrap_or(text), path.is_some()),
    }
}

fn write_text(f: &mut fmt::Formatter<'_>, bytes: impl Iterator<Item = u8>) -> fmt::Result {
    uri::chars(bytes).flatten().try_for_each(|one| f.write_char(one))
}

/// The bare DOI, in the case it was written in.
impl fmt::Display for Doi<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_text(f, self.bytes())
    }
}

impl fmt::Debug for Doi<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Doi({self})")
    }
}

impl PartialEq for Doi<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.folded().eq(other.folded())
    }
}

impl Eq for Doi<'_> {}

impl PartialOrd for Doi<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Doi<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.folded().cmp(other.folded())
    }
}

impl Hash for Doi<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.folded().chain([0xFF]).for_each(|byte| state.write_u8(byte));
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Doi<'_> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}

/// Borrows from the input, as `&str` does.
#[cfg(feature = "serde")]
impl<'de: 'a, 'a> serde::Deserialize<'de> for Doi<'a> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::parse(<&str>::deserialize(from)?).map_err(serde::de::Error::custom)
    }
}
