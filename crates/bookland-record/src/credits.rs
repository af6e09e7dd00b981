//! Contributors and links to other products, each on one line, for flags and text boxes.

use std::fmt;
use std::str::FromStr;

use bookland_id::{Isni, Number};

use crate::{CoEdition, Contributor, ParseError, Relation, Role};

fn number(text: &str) -> Result<Number, ParseError> {
    text.trim().parse().map_err(|cause| ParseError::new(text, format!("is not a number: {cause}")))
}

impl Contributor {
    /// Reads a name, with an ISNI or an ORCID iD in square brackets after it if there is one.
    pub fn parse_name(role: Role, text: &str) -> Result<Self, ParseError> {
        let bracketed = text.trim().strip_suffix(']').and_then(|text| text.rsplit_once('['));
        let is_id = |id: &str| {
            id.starts_with(|c: char| c.is_ascii_digit()) || id.to_lowercase().contains("orcid")
        };
        let Some((name, id)) = bracketed.filter(|(_, id)| is_id(id)) else {
            return Ok(Self::new(role, text.trim()).in_natural_order());
        };
        let mut named = Self::new(role, name.trim()).in_natural_order();
        // An ISNI is written with spaces, and an ORCID iD with hyphens.
        match Self::parse_orcid(id) {
            Ok(orcid) if id.contains('-') => named.orcid = Some(orcid),
            _ => {
                let wrong = |cause| ParseError::new(id, format!("is not an ISNI: {cause}"));
                named.isni = Some(id.parse::<Isni>().map_err(wrong)?);
            }
        }
        Ok(named)
    }

    /// Reads an ORCID iD, bare, after its label or as an address.
    pub fn parse_orcid(text: &str) -> Result<Isni, ParseError> {
        let figures =
            text.trim().trim_end_matches('/').trim_start_matches(|c: char| !c.is_ascii_digit());
        let wrong = |cause: String| ParseError::new(text, format!("is not an ORCID iD: {cause}"));
        let id = figures.parse::<Isni>().map_err(|cause| wrong(cause.to_string()))?;
        id.is_orcid().then_some(id).ok_or_else(|| wrong("it lies outside their range".to_owned()))
    }

    /// What [`parse_name`](Self::parse_name) reads.
    pub fn name_with_isni(&self) -> String {
        match self.isni {
            Some(isni) => format!("{} [{}]", self.name, isni.spaced()),
            None => self.name.clone(),
        }
    }
}

/// `translator: A. Writer`, or `translator: A. Writer [ISNI]`
impl fmt::Display for Contributor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.role, self.name_with_isni())
    }
}

impl FromStr for Contributor {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let unreadable = || ParseError::new(text, "has no role; write it as translator: NAME");
        let (role, name) = text.split_once(':').ok_or_else(unreadable)?;
        Self::parse_name(role.trim().parse()?, name)
    }
}

/// `part-of: 9780571089895`
impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind, self.number)
    }
}

impl FromStr for Relation {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let unreadable = || ParseError::new(text, "is not a link; write it as part-of: NUMBER");
        let (kind, other) = text.split_once(':').ok_or_else(unreadable)?;
        Ok(Self { kind: kind.trim().parse()?, number: number(other)? })
    }
}

/// `9780571089895: Other Press`, or `9780571089895, barcoded: Other Press`
impl fmt::Display for CoEdition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let barcoded = if self.barcoded { ", barcoded" } else { "" };
        write!(f, "{}{barcoded}: {}", self.number, self.publisher)
    }
}

impl FromStr for CoEdition {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (head, publisher) = text.split_once(':').unwrap_or((text, ""));
        let unmarked = head.trim().strip_suffix("barcoded");
        let number = number(unmarked.unwrap_or(head).trim_end_matches([' ', ',']))?;
        Ok(Self { number, publisher: publisher.trim().to_owned(), barcoded: unmarked.is_some() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reads_back_what_it_shows() {
        let line = "translator: A. Writer [0000 0001 2281 955X]";
        assert_eq!(line.parse::<Contributor>().unwrap().to_string(), line);
        let line = "part-of: 9780571089895";
        assert_eq!(line.parse::<Relation>().unwrap().to_string(), line);
        let line = "9780571089895, barcoded: Other Press";
        assert_eq!(line.parse::<CoEdition>().unwrap().to_string(), line);
    }

    #[test]
    fn a_wrong_isni_is_refused_and_other_brackets_are_part_of_the_name() {
        assert!("author: A. Writer [0000 0001 2281 9550]".parse::<Contributor>().is_err());
        assert_eq!("author: Anon [pseud.]".parse::<Contributor>().unwrap().name, "Anon [pseud.]");
    }
}
