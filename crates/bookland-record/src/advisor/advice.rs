//! An answer, as it is shown: the question, a yes or a no, the reason and the source.

use bookland_id::Scheme;
use serde::Serialize;

use super::glossary::{self, Term};
use super::wording;
use crate::{Change, Identifier, Material, Need, Novelty, Ruling, Section, Situation, Verdict};

/// What to do, and why.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Advice {
    /// What it is about.
    pub subject: &'static str,
    /// The question that it answers.
    pub asked: String,
    /// Yes or no, and what to do.
    pub summary: String,
    /// Why.
    pub reason: &'static str,
    /// Where the manual says so.
    pub section: Section,
    /// The words in it that a newcomer may not know.
    pub terms: Vec<Term>,
    /// The kinds of number that one may have to apply for.
    pub apply: Vec<Scheme>,
    /// The same for programs.
    #[serde(flatten)]
    pub basis: Basis,
}

/// The rule behind some [`Advice`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Basis {
    /// Which identifier a material gets.
    Material {
        /// The material.
        material: Material,
        /// The kind of number that was asked about.
        scheme: Scheme,
        /// What it should have.
        identifiers: &'static [Identifier],
        /// What it may have besides.
        optional: &'static [Identifier],
    },
    /// Whether a change needs a new number.
    Change {
        /// The change.
        change: Change,
        /// Whether it does.
        #[serde(flatten)]
        verdict: Verdict,
        /// What the new number would stand for.
        #[serde(skip_serializing_if = "Option::is_none")]
        makes: Option<Novelty>,
        /// What decides, when it depends.
        #[serde(skip_serializing_if = "Option::is_none")]
        question: Option<&'static str>,
        /// It answers whether the old number may stay.
        #[serde(skip)]
        is_about_keeping: bool,
    },
    /// Another case.
    Situation {
        /// The case.
        situation: Situation,
    },
}

/// The address of the international agency that lists a scheme's national ones.
pub fn agencies(scheme: Scheme) -> &'static str {
    match scheme {
        Scheme::Isbn => "https://www.isbn-international.org/",
        Scheme::Ismn => "https://www.ismn-international.org/",
        Scheme::Issn => "https://www.issn.org/",
    }
}

impl Advice {
    /// Whether `material` needs a number of `scheme`, and what it needs if not.
    pub fn of_material(material: Material, scheme: Scheme) -> Self {
        let it = material.eligibility();
        let identifier = Identifier::from(scheme);
        let answer = match (it.identifiers.contains(&identifier), it.allows(scheme)) {
            (true, _) => "Yes.".to_owned(),
            (false, true) => "No.".to_owned(),
            (false, false) => format!("No. It gets no {}.", scheme.label()),
        };
        Self {
            subject: material.label(),
            asked: format!("Does {} need {}?", wording::material(material), identifier.one()),
            summary: match it.identifiers.is_empty() && it.optional.is_empty() {
                true => format!("No. It gets no {}, and no other standard number.", scheme.label()),
                false => format!("{answer} {}", it.summary()),
            },
            reason: it.reason,
            section: it.section,
            terms: Vec::new(),
            apply: it.schemes(),
            basis: Basis::Material {
                material,
                scheme,
                identifiers: it.identifiers,
                optional: it.optional,
            },
        }
        .explained()
    }

    /// Whether a change needs a new number or, if it `is_about_keeping`, whether the old one may stay.
    pub fn of_change(ruling: Ruling, is_about_keeping: bool) -> Self {
        let Ruling { change, verdict, makes, question, reason, section } = ruling;
        let (number, what) = (verdict.scheme.label(), wording::change(change));
        let (asked, if_new, if_not) = match is_about_keeping {
            true => (format!("Can {what} keep the same {number}?"), "No.", "Yes."),
            false => (format!("Does {what} need a new {number}?"), "Yes.", "No."),
        };
        let summary = match (verdict.need, makes) {
            (Need::Required, Some(Novelty::Edition)) => {
                format!("{if_new} It needs a new {number}, as a new edition.")
            }
            (Need::Required, Some(Novelty::Format)) => {
                format!("{if_new} It needs a new {number}, as a new format.")
            }
            (Need::Required, _) => format!("{if_new} {verdict}"),
            (Need::Depends, _) => format!(
                "Yes or no, by this question: {} If so, it needs a new {number}. If not, keep the old one.",
                question.unwrap_or_default()
            ),
            _ => format!("{if_not} {verdict}"),
        };
        Self {
            subject: change.label(),
            asked,
            summary,
            reason,
            section,
            terms: Vec::new(),
            apply: Vec::from_iter((verdict.need > Need::No).then_some(verdict.scheme)),
            basis: Basis::Change { change, verdict, makes, question, is_about_keeping },
        }
        .explained()
    }

    /// Every answer that can be given.
    pub fn all() -> impl Iterator<Item = Self> {
        let materials = Material::ALL.iter().flat_map(|&material| {
            Scheme::ALL.iter().map(move |&scheme| Self::of_material(material, scheme))
        });
        let rulings = Change::asked()
            .flat_map(|change| Scheme::ALL.iter().map(move |&scheme| change.ruling_in(scheme)))
            .flat_map(|ruling| [ruling, ruling.answered(true), ruling.answered(false)]);
        let changes = rulings.flat_map(|it| [false, true].map(|keeps| Self::of_change(it, keeps)));
        materials.chain(changes).chain(Situation::ALL.iter().map(|&it| it.into()))
    }

    fn explained(self) -> Self {
        Self { terms: glossary::terms_in(&[&self.asked, &self.summary, self.reason]), ..self }
    }
}

impl From<Material> for Advice {
    fn from(material: Material) -> Self {
        Self::of_material(material, Scheme::Isbn)
    }
}

impl From<Ruling> for Advice {
    fn from(ruling: Ruling) -> Self {
        Self::of_change(ruling, false)
    }
}

impl From<Situation> for Advice {
    fn from(situation: Situation) -> Self {
        let it = situation.guidance();
        Self {
            subject: situation.label(),
            asked: it.asked.to_owned(),
            summary: it.summary.to_owned(),
            reason: it.reason,
            section: it.section,
            terms: Vec::new(),
            apply: it.apply.to_vec(),
            basis: Basis::Situation { situation },
        }
        .explained()
    }
}
