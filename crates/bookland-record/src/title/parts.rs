//! The things that a title's fields are made of.

use std::fmt;

use bookland_id::{Isni, Issn};
use serde::{Deserialize, Serialize};

use super::is_default;
use crate::{EditionType, Prose, Role};

/// A series, and a title's place in it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Series))]
pub struct Series {
    /// The title of the series.
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    /// The number within the series, as printed.
    #[serde(skip_serializing_if = "is_default")]
    pub number: String,
    /// The ISSN of the series.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub issn: Option<Issn>,
}

/// A person or body that made the publication.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Contributor))]
pub struct Contributor {
    /// What they did; the author unless stated.
    pub role: Role,
    /// The name as on the title page.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// A person's name as filed, such as `Kivi, Aleksis`, where it is known.
    #[serde(skip_serializing_if = "is_default")]
    pub inverted_name: String,
    /// Whether it is a body and not a person.
    #[serde(skip_serializing_if = "is_default")]
    pub corporate: bool,
    /// The ISNI of this name.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub isni: Option<Isni>,
    /// The person's ORCID iD.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub orcid: Option<Isni>,
    /// The institution where they work.
    #[serde(skip_serializing_if = "is_default")]
    pub affiliation: String,
    /// A few words about them.
    #[serde(skip_serializing_if = "is_default")]
    pub biography: Prose,
}

impl Contributor {
    /// A person in a role.
    pub fn new(role: Role, name: impl Into<String>) -> Self {
        let (inverted_name, corporate, isni, orcid, affiliation, biography) = Default::default();
        Self {
            role,
            name: name.into(),
            inverted_name,
            corporate,
            isni,
            orcid,
            affiliation,
            biography,
        }
    }

    /// An author.
    pub fn author(name: impl Into<String>) -> Self {
        Self::new(Role::AUTHOR, name)
    }

    /// The ORCID iD, which is a kind of ISNI and may have been entered as one.
    pub fn any_orcid(&self) -> Option<Isni> {
        self.orcid.or(self.isni.filter(|isni| isni.is_orcid()))
    }

    /// Leaves only who it is and what they did.
    pub fn forget_particulars(&mut self) {
        (self.orcid, self.affiliation, self.biography) = Default::default();
    }

    /// Takes those of them that `other` has.
    pub(crate) fn take_particulars(&mut self, other: &Self) {
        self.orcid = other.orcid.or(self.orcid);
        if !other.affiliation.is_empty() {
            self.affiliation.clone_from(&other.affiliation);
        }
        if other.biography != Prose::default() {
            self.biography.clone_from(&other.biography);
        }
    }
}

impl Default for Contributor {
    fn default() -> Self {
        Self::author("")
    }
}

/// Which edition a title is.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Edition))]
pub struct Edition {
    /// From 1. A first edition may leave it out.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub number: Option<u32>,
    /// Revised, abridged and so on.
    #[serde(skip_serializing_if = "is_default")]
    pub types: Vec<EditionType>,
    /// The words on the title page.
    #[serde(skip_serializing_if = "is_default")]
    pub statement: String,
}

/// A publisher or an imprint. It is blank when its name is empty.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Organisation))]
pub struct Organisation {
    /// The name.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The ISNI of this name.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub isni: Option<Isni>,
}

impl Organisation {
    /// An organisation known by its name alone.
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), isni: None }
    }

    /// Whether no name is given.
    pub fn is_blank(&self) -> bool {
        self.name.trim().is_empty()
    }
}

impl fmt::Display for Organisation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}
