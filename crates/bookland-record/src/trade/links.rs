//! Addresses and identifiers that lead somewhere: pages, DOIs, licences and funders.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::field::{Size, Value};
use crate::title::is_default;
use crate::{ParseError, fold, tidy};

const CREATIVE_COMMONS: &str = "creativecommons.org/";

/// An address on the web. It starts with `http://` or `https://`, and so is safe to link to.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Link(String);

impl Link {
    /// The address.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Link {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut link = tidy(text);
        if link.starts_with("www.") {
            link.insert_str(0, "https://");
        }
        let is_web =
            |scheme: &str| ["http", "https"].iter().any(|it| it.eq_ignore_ascii_case(scheme));
        let host = link.split_once("://").filter(|(scheme, _)| is_web(scheme));
        let host =
            host.and_then(|(_, rest)| rest.split(['/', '?', '#']).next()).unwrap_or_default();
        if host.is_empty() || !host.chars().all(|c| c.is_alphanumeric() || ".-_:@".contains(c)) {
            return Err(ParseError::new(
                text,
                "is not a web address; write one that starts with https://",
            ));
        }
        Ok(Self(escaped(&link)))
    }
}

/// With a code for each character that an address may not have as it is.
fn escaped(link: &str) -> String {
    let (mut out, mut has_fragment) = (String::with_capacity(link.len()), false);
    for (at, c) in link.char_indices() {
        let starts_code = || {
            link.get(at + 1..at + 3).is_some_and(|it| it.bytes().all(|it| it.is_ascii_hexdigit()))
        };
        let is_stray =
            c == '%' && !starts_code() || c == '#' && std::mem::replace(&mut has_fragment, true);
        match is_stray || " \"<>[]\\^`{|}".contains(c) {
            true => out.push_str(&format!("%{:02X}", u32::from(c))),
            false => out.push(c),
        }
    }
    out
}

/// A Digital Object Identifier, without its `https://doi.org/`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Doi(String);

impl Doi {
    /// The address that resolves it.
    pub fn link(&self) -> Link {
        let path = self.0.replace('%', "%25").replace('#', "%23").replace('?', "%3F");
        Link(escaped(&format!("https://doi.org/{path}")))
    }
}

impl FromStr for Doi {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let wrong = |_| ParseError::new(text, "is not a DOI; write one such as 10.5555/12345");
        bookland_id::Doi::parse(text.trim()).map(|doi| Self(doi.to_string())).map_err(wrong)
    }
}

/// A licence, known by its address.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Licence(Link);

impl Licence {
    /// Where its terms are.
    pub fn link(&self) -> &Link {
        &self.0
    }

    /// Its short name, such as `CC BY 4.0`, if it is one of Creative Commons.
    pub fn short_name(&self) -> Option<String> {
        let (_, path) = self.0.0.split_once(CREATIVE_COMMONS)?;
        match path.split('/').collect::<Vec<_>>()[..] {
            ["licenses", terms, version, ..] => {
                Some(format!("CC {} {version}", terms.to_uppercase()))
            }
            ["publicdomain", "zero", version, ..] => Some(format!("CC0 {version}")),
            _ => None,
        }
    }
}

/// Reads an address, or a name such as `CC BY-NC 4.0`.
impl FromStr for Licence {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        const TERMS: [&str; 6] = ["by", "by-sa", "by-nd", "by-nc", "by-nc-sa", "by-nc-nd"];
        if let Ok(link) = text.parse() {
            return Ok(Self(link));
        }
        let folded = fold(text);
        let words: Vec<_> = folded.split(' ').filter(|it| *it != "international").collect();
        let is_known = |terms: &[&str]| TERMS.contains(&&*terms.join("-"));
        let path = match words[..] {
            ["cc0"] | ["cc0", "1", "0"] => "publicdomain/zero/1.0".to_owned(),
            ["cc", ref terms @ .., major @ ("1" | "2" | "3" | "4"), minor @ ("0" | "5")]
                if is_known(terms) =>
            {
                format!("licenses/{}/{major}.{minor}", terms.join("-"))
            }
            ["cc", ref terms @ ..] if is_known(terms) => {
                return Err(ParseError::ambiguous(
                    text,
                    "has no version; add one, as in CC BY 4.0",
                ));
            }
            _ => {
                return Err(ParseError::new(
                    text,
                    "is not a licence; write one such as CC BY 4.0, or its address",
                ));
            }
        };
        Ok(Self(Link(format!("https://{CREATIVE_COMMONS}{path}/"))))
    }
}

macro_rules! shown_as_held {
    ($($name:ident $schema:literal),+) => {$(
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }

        serde_as_text!($name, str::parse);
        bookland_id::text_schema!($name, $schema);
    )+};
}
shown_as_held!(
    Link "An address that starts with http:// or https://.",
    Doi "A DOI, such as 10.5555/12345.",
    Licence "A licence's address, or a name such as CC BY 4.0."
);

/// Who paid for research or a publication.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Funder))]
pub struct Funder {
    /// The name.
    pub name: String,
    /// Its address in the Funder Registry (`https://doi.org/10.13039/…`) or in ROR.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub id: Option<Link>,
    /// The number of the grant.
    #[serde(skip_serializing_if = "is_default")]
    pub grant: String,
}

impl Funder {
    /// Reads a DOI of the Funder Registry, or an address at ROR.
    pub fn parse_id(text: &str) -> Option<Link> {
        let doi = text.parse::<Doi>().ok().filter(|doi| doi.0.starts_with("10.13039/"));
        let ror = || format!("https://ror.org/{}", text.split_once("ror.org/")?.1).parse().ok();
        doi.map(|doi| doi.link()).or_else(ror)
    }
}

/// `Example Council [https://ror.org/…]: AB-123`
impl fmt::Display for Funder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.id.iter().try_for_each(|id| write!(f, " [{id}]"))?;
        match self.grant.is_empty() && !self.name.contains(": ") {
            true => Ok(()),
            false => write!(f, ": {}", self.grant),
        }
    }
}

impl FromStr for Funder {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let padded = format!("{} ", text.trim());
        let (head, grant) = padded.rsplit_once(": ").unwrap_or((text, ""));
        let bracketed = head.trim().strip_suffix(']').and_then(|it| it.rsplit_once('['));
        let identified = bracketed.and_then(|(name, id)| Some((name, Some(Self::parse_id(id)?))));
        let (name, id) = identified.unwrap_or((head, None));
        Ok(Self { name: tidy(name), id, grant: tidy(grant) })
    }
}

impl Value for Funder {
    fn words(&self) -> String {
        self.to_string()
    }

    fn tidy(&mut self) {
        self.name.tidy();
        self.grant.tidy();
    }

    fn is_void(&self) -> bool {
        self.name.is_empty()
    }

    fn add_to(&self, size: &mut Size) {
        self.to_string().add_to(size);
    }
}
