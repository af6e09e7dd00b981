//! What all forms of one edition share.

use std::fmt;

use bookland_id::{Isni, Issn};
use serde::{Deserialize, Serialize};

use crate::{Country, EditionType, Language, Material, Role};

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// One edition of a publication. Any field may be blank: an empty string or list, or `None`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Title {
    /// The main title, with its leading article.
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    /// The subtitle.
    #[serde(skip_serializing_if = "is_default")]
    pub subtitle: String,
    /// Which volume of a multi-volume work this is, such as `2`.
    #[serde(skip_serializing_if = "is_default")]
    pub volume: String,
    /// The series that it belongs to.
    #[serde(skip_serializing_if = "is_default")]
    pub series: Vec<Series>,
    /// In the order of the title page. Someone with two roles is listed twice.
    #[serde(skip_serializing_if = "is_default")]
    pub contributors: Vec<Contributor>,
    /// Which edition it is.
    #[serde(skip_serializing_if = "is_default")]
    pub edition: Edition,
    /// The languages of the text.
    #[serde(skip_serializing_if = "is_default")]
    pub languages: Vec<Language>,
    /// The languages that it was translated from.
    #[serde(skip_serializing_if = "is_default")]
    pub original_languages: Vec<Language>,
    /// The brand that it is published under.
    #[serde(skip_serializing_if = "is_default")]
    pub imprint: Organisation,
    /// The owner of the imprint on the date of publication.
    #[serde(skip_serializing_if = "is_default")]
    pub publisher: Organisation,
    /// The other publishers of a joint publication.
    #[serde(skip_serializing_if = "is_default")]
    pub co_publishers: Vec<Organisation>,
    /// The town of publication.
    #[serde(skip_serializing_if = "is_default")]
    pub city: String,
    /// The country of publication.
    #[serde(skip_serializing_if = "is_default")]
    pub country: Option<Country>,
    /// What kind of thing it is, where the product's form does not tell.
    #[serde(skip_serializing_if = "is_default")]
    pub material: Option<Material>,
}

impl Title {
    /// The title with its subtitle, as in a list.
    pub fn full_title(&self) -> String {
        match (self.title.as_str(), self.subtitle.as_str()) {
            (only, "") | ("", only) => only.to_owned(),
            (title, subtitle) => format!("{title}: {subtitle}"),
        }
    }

    /// The volume as it is printed: `volume 2` for `2`, and `Atlas` as it is.
    pub fn volume_in_words(&self) -> Option<String> {
        let volume = Some(&self.volume).filter(|volume| !volume.is_empty())?;
        let is_bare = volume.chars().all(|c| c.is_ascii_digit() || "IVXL".contains(c));
        Some(if is_bare { format!("volume {volume}") } else { volume.clone() })
    }

    /// Those who stand as its authors: the authors and composers, or else the editors and
    /// compilers, or else whoever is listed first.
    pub fn authors(&self) -> impl Iterator<Item = &Contributor> {
        let rank = |contributor: &Contributor| match contributor.role {
            Role::AUTHOR | Role::CO_AUTHOR | Role::COMPOSER => 0,
            Role::EDITOR | Role::CHIEF_EDITOR | Role::VOLUME_EDITOR | Role::COMPILER => 1,
            _ => 2,
        };
        let best = self.contributors.iter().map(rank).min();
        let most = if best == Some(2) { 1 } else { usize::MAX };
        self.contributors.iter().filter(move |it| Some(rank(it)) == best).take(most)
    }

    /// The names of the [`authors`](Self::authors) on one line.
    pub fn byline(&self) -> String {
        self.authors().map(|author| author.name.as_str()).collect::<Vec<_>>().join("; ")
    }
}

/// A series, and a title's place in it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Series {
    /// The title of the series.
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    /// The number within the series, as printed.
    #[serde(skip_serializing_if = "is_default")]
    pub number: String,
    /// The ISSN of the series.
    #[serde(skip_serializing_if = "is_default")]
    pub issn: Option<Issn>,
}

/// A person or body that made the publication.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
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
    pub isni: Option<Isni>,
}

impl Contributor {
    /// A person in a role.
    pub fn new(role: Role, name: impl Into<String>) -> Self {
        Self { role, name: name.into(), inverted_name: String::new(), corporate: false, isni: None }
    }

    /// An author.
    pub fn author(name: impl Into<String>) -> Self {
        Self::new(Role::AUTHOR, name)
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
pub struct Edition {
    /// From 1. A first edition may leave it out.
    #[serde(skip_serializing_if = "is_default")]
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
pub struct Organisation {
    /// The name.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The ISNI of this name.
    #[serde(skip_serializing_if = "is_default")]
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
