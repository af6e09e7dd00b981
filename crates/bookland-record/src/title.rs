//! What all forms of one edition share.

use std::fmt;

use bookland_id::{Isni, Issn};
use serde::{Deserialize, Serialize};

use crate::field::{Column, Fits, Group, Input, Layout, Most, Rule, fields, inputs, menu, place};
use crate::rules::Comparer;
use crate::{Change, Country, EditionType, Language, Material, Role};

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fields! {
    /// One edition of a publication. Any field may be blank: an empty string or list, or `None`.
    Title in title {
        /// The main title, with its leading article.
        title: String {
            label: "Title", limit: Most::LINE, fits: Fits::Any, is_public: true,
            change: Rule::Judged(Comparer::titles),
            column: Column::Special,
            inputs: &[
                Input::new("title", "TITLE", Group::Names, place!(title.title), "The main title"),
            ],
        }

        /// The subtitle.
        subtitle: String {
            label: "Subtitle", limit: Most::LINE, fits: Fits::Any, is_public: true,
            change: Rule::Covered,
            column: Column::Special,
            inputs: &[
                Input::new("subtitle", "SUBTITLE", Group::Names, place!(title.subtitle),
                    "The subtitle"),
            ],
        }

        /// Which volume of a multi-volume work this is, such as `2`.
        volume: String {
            label: "Volume", limit: Most::LINE, fits: Fits::Any, is_public: true,
            change: Rule::Judged(Comparer::volumes),
            column: Column::Special,
            inputs: &[
                Input::new("volume", "N", Group::Edition, place!(title.volume),
                    "Which volume of a multi-volume work it is"),
            ],
        }

        /// The series that it belongs to.
        series: Vec<Series> {
            label: "Series", limit: Most::LIST, fits: Fits::Any, is_public: true,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("series", "TITLE", Group::Edition, inputs::SERIES,
                    "The title of its series"),
                Input::new("series-number", "N", Group::Edition, inputs::SERIES_NUMBER,
                    "Its number in that series"),
                Input::new("series-issn", "ISSN", Group::Edition, inputs::SERIES_ISSN,
                    "The ISSN of that series"),
            ],
        }

        /// In the order of the title page. Someone with two roles is listed twice.
        contributors: Vec<Contributor> {
            label: "Contributors", limit: Most::LONG_LIST, fits: Fits::Any, is_public: true,
            change: Rule::Judged(Comparer::contributors),
            column: Column::Special,
            inputs: &[
                Input::new("author", "NAME", Group::Names, inputs::AUTHORS,
                    "An author, as on the title page, with any ISNI in square brackets")
                    .laid_out(Layout::Names),
                Input::new("contributors", "ROLE: NAME", Group::Edition, inputs::OTHER_CONTRIBUTORS,
                    "Someone else who made it, such as \"translator: NAME\"")
                    .flag("contributor").laid_out(Layout::Lines),
            ],
        }

        /// Which edition it is.
        edition: Edition {
            label: "Edition", limit: Most::LINE, fits: Fits::Any, is_public: true,
            change: Rule::Judged(Comparer::editions),
            column: Column::Special,
            inputs: &[
                Input::new("edition", "N", Group::Edition, place!(title.edition.number),
                    "The edition's number"),
                Input::new("edition-types", "TYPE", Group::Edition, place!(title.edition.types),
                    "Such as revised or abridged")
                    .flag("edition-type").laid_out(Layout::Words),
                Input::new("edition-statement", "TEXT", Group::Edition, place!(title.edition.statement),
                    "The edition as the title page words it"),
            ],
        }

        /// The languages of the text.
        languages: Vec<Language> {
            label: "Language", limit: Most::LIST, fits: Fits::Any, is_public: true,
            change: Rule::Is(Change::Language),
            column: Column::Special,
            inputs: &[
                Input::new("language", "LANGUAGE", Group::Essentials, place!(title.languages),
                    "The language of the text, such as eng, fi or Finnish")
                    .laid_out(Layout::Words),
            ],
        }

        /// The languages that it was translated from.
        original_languages: Vec<Language> {
            label: "Translated from", limit: Most::LIST, fits: Fits::Any, is_public: true,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("original-language", "LANGUAGE", Group::Edition, place!(title.original_languages),
                    "The language that it was translated from")
                    .laid_out(Layout::Words),
            ],
        }

        /// The brand that it is published under.
        imprint: Organisation {
            label: "Imprint", limit: Most::LINE, fits: Fits::Any, is_public: true,
            change: Rule::Judged(Comparer::imprints),
            column: Column::Special,
            inputs: &[
                Input::new("imprint", "NAME", Group::Publisher, inputs::IMPRINT,
                    "The imprint, if it is not the publisher's name"),
                Input::new("imprint-isni", "ISNI", Group::Publisher, place!(title.imprint.isni),
                    "The imprint's ISNI"),
            ],
        }

        /// The owner of the imprint on the date of publication.
        publisher: Organisation {
            label: "Publisher", limit: Most::LINE, fits: Fits::Any, is_public: true,
            change: Rule::Judged(Comparer::publishers),
            column: Column::Special,
            inputs: &[
                Input::new("publisher", "NAME", Group::Publisher, inputs::PUBLISHER,
                    "The publisher, if it is not the registrant"),
                Input::new("publisher-isni", "ISNI", Group::Publisher, place!(title.publisher.isni),
                    "The publisher's ISNI"),
            ],
        }

        /// The other publishers of a joint publication.
        co_publishers: Vec<Organisation> {
            label: "Co-publishers", limit: Most::LIST, fits: Fits::Any, is_public: true,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("co-publishers", "NAME", Group::Publisher, inputs::CO_PUBLISHERS,
                    "Another publisher of a joint publication")
                    .flag("co-publisher").laid_out(Layout::Names),
            ],
        }

        /// The town of publication.
        city: String {
            label: "Town of publication", limit: Most::LINE, fits: Fits::Any, is_public: true,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("city", "CITY", Group::Publisher, place!(title.city),
                    "The town of publication"),
            ],
        }

        /// The country of publication.
        country: Option<Country> {
            label: "Country of publication", limit: Most::ONE, fits: Fits::Any, is_public: true,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("country", "CC", Group::Publisher, place!(title.country),
                    "The country of publication, if it is not the registrant's"),
            ],
        }

        /// What kind of thing it is, where the product's form does not tell.
        material: Option<Material> {
            label: "Kind of material", limit: Most::ONE, fits: Fits::Any, is_public: true,
            change: Rule::Free,
            column: Column::Plain { heading: "Material", also: "" },
            inputs: &[
                Input::new("material", "MATERIAL", Group::Edition, place!(title.material),
                    "What kind of thing it is, such as book, map or notated-music")
                    .laid_out(menu!("material", Material::ALL)),
            ],
        }
    }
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

    /// The edition, such as `edition 2` or `revised`, unless it is plainly the first.
    pub fn edition_in_words(&self) -> Option<String> {
        let Edition { number, types, statement } = &self.edition;
        let numbered = number.filter(|number| *number > 1).map(|it| format!("edition {it}"));
        let typed =
            || types.iter().map(|it| it.label().to_lowercase()).collect::<Vec<_>>().join(", ");
        let stated = || if statement.is_empty() { typed() } else { statement.clone() };
        numbered.or_else(|| Some(stated()).filter(|words| !words.is_empty()))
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
