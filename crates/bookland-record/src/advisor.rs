//! The questions that lead to advice, as data for a terminal or a page to walk.
//!
//! The whole state is the list of answers so far, so it fits in a link.
//!
//! ```
//! use bookland_record::advisor::{Step, walk};
//!
//! let Step::Ask(question) = walk(&["change", "subtitle"])? else { panic!() };
//! assert_eq!(question.choices[0].word, "yes");
//! let Step::Advise(advice) = walk(&["change", "subtitle", "no"])? else { panic!() };
//! assert_eq!(advice.summary, "Keep the ISBN.");
//! # Ok::<(), bookland_record::ParseError>(())
//! ```

use serde::Serialize;

use crate::{Change, Material, Need, Novelty, ParseError, Ruling, Section, Situation};

/// Where a list of answers leads.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    /// Another question.
    Ask(Question),
    /// The end.
    Advise(Advice),
}

/// A question with a fixed set of answers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Question {
    /// The question.
    pub text: &'static str,
    /// The answers to offer.
    pub choices: Vec<Choice>,
}

/// One answer to a [`Question`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Choice {
    /// What to add to the list of answers.
    pub word: &'static str,
    /// What to show.
    pub label: &'static str,
    #[serde(skip)]
    next: Node,
}

/// What to do, and why.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Advice {
    /// What it is about.
    pub subject: &'static str,
    /// What to do.
    pub summary: String,
    /// Why.
    pub reason: &'static str,
    /// Where the manual says so.
    pub section: Section,
    /// The same for programs.
    #[serde(flatten)]
    pub basis: Basis,
}

/// The rule behind some [`Advice`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Basis {
    /// Which identifier a material gets.
    Material {
        /// The material.
        material: Material,
        /// What it should have.
        identifiers: &'static [crate::Identifier],
        /// What it may have besides.
        optional: &'static [crate::Identifier],
    },
    /// Whether a change needs a new ISBN.
    Change {
        /// The change.
        change: Change,
        /// Whether it does.
        new_isbn: Need,
        /// What the new number would stand for.
        #[serde(skip_serializing_if = "Option::is_none")]
        makes: Option<Novelty>,
        /// What decides, when it depends.
        #[serde(skip_serializing_if = "Option::is_none")]
        question: Option<&'static str>,
    },
    /// Another case.
    Situation {
        /// The case.
        situation: Situation,
    },
}

impl From<Material> for Advice {
    fn from(material: Material) -> Self {
        let it = material.eligibility();
        let basis =
            Basis::Material { material, identifiers: it.identifiers, optional: it.optional };
        Self {
            subject: material.label(),
            summary: it.summary(),
            reason: it.reason,
            section: it.section,
            basis,
        }
    }
}

impl From<Ruling> for Advice {
    fn from(Ruling { change, need, makes, question, reason, section }: Ruling) -> Self {
        let summary = match (need, makes, question) {
            (_, _, Some(question)) => {
                format!("{} {question} If so, it needs a new ISBN.", need.label())
            }
            (Need::Required, Some(Novelty::Edition), _) => {
                "It needs a new ISBN, as a new edition.".to_owned()
            }
            (Need::Required, Some(Novelty::Format), _) => {
                "It needs a new ISBN, as a new format.".to_owned()
            }
            _ => need.label().to_owned(),
        };
        let basis = Basis::Change { change, new_isbn: need, makes, question };
        Self { subject: change.label(), summary, reason, section, basis }
    }
}

impl From<Situation> for Advice {
    fn from(situation: Situation) -> Self {
        let (summary, reason, section) = situation.guidance();
        let basis = Basis::Situation { situation };
        Self { subject: situation.label(), summary: summary.to_owned(), reason, section, basis }
    }
}

/// The step that `answers` lead to from the first question. Each is the word of a [`Choice`].
pub fn walk(answers: &[impl AsRef<str>]) -> Result<Step, ParseError> {
    answers.iter().try_fold(Node::Start.step(), |step, answer| {
        let answer = answer.as_ref();
        let Step::Ask(question) = step else {
            return Err(ParseError::new(answer, "comes after the last question; leave it out"));
        };
        let choice = question.choices.iter().find(|choice| choice.word == answer);
        choice.map(|choice| choice.next.step()).ok_or_else(|| {
            let words: Vec<_> = question.choices.iter().map(|choice| choice.word).collect();
            ParseError::new(
                answer,
                format!("does not answer {:?}; write one of {}", question.text, words.join(", ")),
            )
        })
    })
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Node {
    Start,
    Kinds,
    Materials(&'static [Material]),
    Changes,
    Situations,
    Material(Material),
    Change(Change),
    Decided(Change, bool),
    Situation(Situation),
}

#[rustfmt::skip]
const KINDS: &[(&str, &str, &[Material])] = {
    use Material::*;
    &[
        ("book", "A book, in any form", &[
            Book, Ebook, Audiobook, Braille, EbookApp, PrintOnDemand, DigitisedCopy, Microform, Map, ArtBook,
            LooseLeaf, CoursePack, SinglePlatform, CustomisedBook,
        ]),
        ("extract", "A part of a book or a journal", &[Chapter, Article, SingleIssue, Offprint]),
        ("serial", "Something that comes out or is updated with no planned end", &[
            Journal, Newspaper, Yearbook, MonographSeries, Blog, UpdatingLooseLeaf, Database, Website,
        ]),
        ("music", "Music", &[NotatedMusic, Songbook, BookAboutMusic, MusicRecording, MusicalWork]),
        ("media", "Film, software or a pack of several things", &[
            EducationalFilm, Film, EducationalSoftware, Software, MixedMedia, OtherPack,
        ]),
        ("goods", "Stationery, games or other goods", &[Calendar, Diary, GreetingCard, ArtPrint, Game, Toy, LicenceVoucher]),
        ("other", "Something else, or something not for the public", &[
            Advertising, PersonalDocument, Email, BulletinBoard, SearchEngine, MasterFile, ArchiveScan, TextualWork, Private,
        ]),
    ]
};

impl Node {
    fn step(self) -> Step {
        fn ask(
            text: &'static str,
            choices: impl IntoIterator<Item = (&'static str, &'static str, Node)>,
        ) -> Step {
            let choices =
                choices.into_iter().map(|(word, label, next)| Choice { word, label, next });
            Step::Ask(Question { text, choices: choices.collect() })
        }
        match self {
            Self::Start => ask(
                "What would you like to know?",
                [
                    ("material", "Which identifier does this need?", Self::Kinds),
                    ("change", "Does this change need a new ISBN?", Self::Changes),
                    (
                        "situation",
                        "What about sets, co-editions, takeovers or mistakes?",
                        Self::Situations,
                    ),
                ],
            ),
            Self::Kinds => ask(
                "What are you publishing?",
                KINDS.iter().map(|&(word, label, all)| (word, label, Self::Materials(all))),
            ),
            Self::Materials(all) => ask(
                "Which is closest?",
                all.iter().map(|&it| (it.word(), it.label(), Self::Material(it))),
            ),
            Self::Changes => ask(
                "What is changing?",
                Change::asked().map(|it| (it.word(), it.label(), Self::Change(it))),
            ),
            Self::Situations => ask(
                "Which is closest?",
                Situation::ALL.iter().map(|&it| (it.word(), it.label(), Self::Situation(it))),
            ),
            Self::Change(change) => match change.ruling().question {
                Some(text) => ask(
                    text,
                    [
                        ("yes", "Yes", Self::Decided(change, true)),
                        ("no", "No", Self::Decided(change, false)),
                    ],
                ),
                None => Step::Advise(change.ruling().into()),
            },
            Self::Decided(change, yes) => Step::Advise(change.ruling().answered(yes).into()),
            Self::Material(material) => Step::Advise(material.into()),
            Self::Situation(situation) => Step::Advise(situation.into()),
        }
    }
}
