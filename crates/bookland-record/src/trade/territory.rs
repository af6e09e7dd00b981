//! Parts of the world, and the right to sell in them.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use bookland_id::word_enum;
use serde::{Deserialize, Serialize};

use crate::{Country, ParseError, fold};

const WORLD: &str = "WORLD";

/// Countries and regions by their ONIX codes: `GB IE`, `WORLD` or `WORLD except US CA`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Territory {
    /// Both have their codes parted by spaces, since a feed may list two hundred.
    included: String,
    excluded: String,
}

fn is_code(word: &str) -> bool {
    let is_region = |(country, part): (&str, &str)| {
        Country::from_code(country).is_some()
            && (1..=3).contains(&part.len())
            && part.bytes().all(|it| it.is_ascii_alphanumeric())
    };
    Country::from_code(word).is_some()
        || matches!(word, WORLD | "ECZ")
        || word.split_once('-').is_some_and(is_region)
}

/// Reads codes parted by spaces, or codes and names parted by commas.
fn codes(text: &str) -> Result<String, ParseError> {
    if text.split(' ').all(is_code) {
        return Ok(text.to_owned());
    }
    let one = |name: &str| match fold(name).as_str() {
        "world" | "worldwide" | "ww" => Ok(WORLD.to_owned()),
        _ if is_code(&name.to_ascii_uppercase()) => Ok(name.to_ascii_uppercase()),
        _ => name.parse::<Country>().map(|country| country.code().to_owned()),
    };
    let mut all = Vec::new();
    for item in text.split([',', ';']).map(str::trim).filter(|item| !item.is_empty()) {
        let words = || item.split_whitespace().filter(|word| *word != "and").map(one).collect();
        all.extend(one(item).map(|code| vec![code]).or_else(|_| words())?);
    }
    Ok(all.join(" "))
}

impl Territory {
    /// Everywhere.
    pub fn world() -> Self {
        Self { included: WORLD.to_owned(), excluded: String::new() }
    }

    /// The codes of the places that it has.
    pub fn included(&self) -> impl Iterator<Item = &str> + Clone {
        self.included.split_whitespace()
    }

    /// The codes of the places within those that it lacks.
    pub fn excluded(&self) -> impl Iterator<Item = &str> + Clone {
        self.excluded.split_whitespace()
    }

    /// Whether it is all the world, but for what it excludes.
    pub fn is_world(&self) -> bool {
        self.included == WORLD
    }

    /// Whether it has the country with this code.
    pub fn has(&self, country: &str) -> bool {
        self.included().any(|it| it == country || it == WORLD)
            && self.excluded().all(|it| it != country)
    }
}

impl fmt::Display for Territory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.excluded.as_str() {
            "" => f.write_str(&self.included),
            excluded => write!(f, "{} except {excluded}", self.included),
        }
    }
}

impl FromStr for Territory {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let parted = [" except ", " excluding ", " excl. ", " excl ", " EXCEPT "]
            .iter()
            .find_map(|it| text.split_once(it));
        let (included, excluded) = parted.unwrap_or((text, ""));
        let mut territory =
            Self { included: codes(included.trim())?, excluded: codes(excluded.trim())? };
        if territory.included().any(|it| it == WORLD) {
            WORLD.clone_into(&mut territory.included);
        }
        let excludes_country = territory.excluded().any(|it| !it.contains('-'));
        if territory.included.is_empty() || excludes_country && !territory.is_world() {
            return Err(ParseError::new(
                text,
                "is not a territory; write one such as GB IE, world, or world except US",
            ));
        }
        Ok(territory)
    }
}

serde_as_text!(Territory, str::parse);
bookland_id::text_schema!(
    Territory,
    "Codes of countries or regions, such as `GB IE`, `WORLD` or `WORLD except US CA`."
);

word_enum! {
    /// What a publisher may do in a territory.
    #[non_exhaustive]
    pub enum RightKind as "a kind of sales right" {
        Exclusive = "exclusive", "For sale, with exclusive rights";
        NonExclusive = "non-exclusive", "For sale, with non-exclusive rights";
        NotForSale = "not-for-sale", "Not for sale";
    }
}

/// Whether a product may be sold in a territory.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Right))]
pub struct Right {
    /// What may be done.
    pub kind: RightKind,
    /// Where.
    pub territory: Territory,
}

impl Right {
    /// Whether it lets the product be sold.
    pub fn is_for_sale(&self) -> bool {
        self.kind != RightKind::NotForSale
    }

    /// "The world" beside other territories means the rest of it.
    pub(crate) fn settle(rights: &mut [Self]) {
        let Some(at) = rights.iter().position(|it| it.territory.is_world()) else { return };
        let others = rights.iter().filter(|it| !it.territory.is_world());
        let mut seen: HashSet<_> = rights[at].territory.excluded().collect();
        let further = others.flat_map(|it| it.territory.included()).filter(|it| seen.insert(it));
        let excluded: Vec<_> = rights[at].territory.excluded().chain(further).collect();
        rights[at].territory.excluded = excluded.join(" ");
    }

    /// A place that two of these rights both name.
    pub(crate) fn place_in_two(rights: &[Self]) -> Option<&str> {
        let (mut seen, several) = (HashSet::new(), if rights.len() > 1 { rights } else { &[] });
        several.iter().flat_map(|it| it.territory.included()).find(|place| !seen.insert(*place))
    }
}

/// `GB IE`, or `non-exclusive: US CA`
impl fmt::Display for Right {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            RightKind::Exclusive => write!(f, "{}", self.territory),
            kind => write!(f, "{kind}: {}", self.territory),
        }
    }
}

impl FromStr for Right {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (kind, territory) = text.split_once(':').unwrap_or(("exclusive", text));
        Ok(Self { kind: kind.parse()?, territory: territory.parse()? })
    }
}
