//! The questions that lead to advice, as data for a terminal or a page to walk. The whole state is
//! the list of answers so far, so it fits in a link.

use bookland_id::Scheme;
use serde::Serialize;

use super::Advice;
use super::situations::Theme;
use crate::{Change, Material, ParseError, Ruling, Situation};

/// Where a list of answers leads.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    /// Another question.
    Ask(Question),
    /// The end.
    Advise(Box<Advice>),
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
    Changes(Scheme),
    Situations(Theme),
    Material(Material),
    Change(Ruling),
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
        ("music", "Music", &[NotatedMusic, Songbook, BookAboutMusic, MusicDisc, MusicRecording, MusicalWork]),
        ("media", "Film, software or a pack of several things", &[
            EducationalFilm, VideoDisc, Film, EducationalSoftware, Software, MixedMedia, OtherPack,
        ]),
        ("goods", "Stationery, games or other goods", &[Calendar, Diary, GreetingCard, ArtPrint, Game, Toy, LicenceVoucher]),
        ("other", "Something else, or something not for the public", &[
            Advertising, PersonalDocument, Email, BulletinBoard, SearchEngine, MasterFile, ArchiveScan, TextualWork, Private,
        ]),
    ]
};

#[rustfmt::skip]
const START: [(&str, &str, Node); 10] = [
    ("material", "Which identifier does this need?", Node::Kinds),
    ("change", "Does this change to a book need a new ISBN?", Node::Changes(Scheme::Isbn)),
    ("situation", "What about sets, co-editions, takeovers or mistakes?", Node::Situations(Theme::Using)),
    ("serial-change", "Does this change to a journal or other serial need a new ISSN?", Node::Changes(Scheme::Issn)),
    ("music-change", "Does this change to a score need a new ISMN?", Node::Changes(Scheme::Ismn)),
    ("getting", "How do I get ISBNs, and what must I tell the agency?", Node::Situations(Theme::Getting)),
    ("borderline", "What about a thesis, a catalogue or another borderline case?", Node::Situations(Theme::Borderline)),
    ("showing", "What about barcodes, and printing the number?", Node::Situations(Theme::Showing)),
    ("serials-and-music", "How do the ISSN and the ISMN work?", Node::Situations(Theme::OtherSchemes)),
    ("about", "What is an ISBN, and what goes with it?", Node::Situations(Theme::About)),
];

/// The few that are worth a place in the menu for serials. Any other can still be asked by name.
const SERIAL_CHANGES: [Change; 7] = {
    use Change::*;
    [Title, Subtitle, Publisher, Form, Language, Cover, Price]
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
            Self::Start => ask("What would you like to know?", START),
            Self::Kinds => ask(
                "What are you publishing?",
                KINDS.iter().map(|&(word, label, all)| (word, label, Self::Materials(all))),
            ),
            Self::Materials(all) => ask(
                "Which is closest?",
                all.iter().map(|&it| (it.word(), it.label(), Self::Material(it))),
            ),
            Self::Changes(scheme) => {
                let offered = Change::asked()
                    .filter(|change| scheme != Scheme::Issn || SERIAL_CHANGES.contains(change));
                let choice =
                    |it: Change| (it.word(), it.label(), Self::Change(it.ruling_in(scheme)));
                ask("What is changing?", offered.map(choice))
            }
            Self::Situations(theme) => {
                let offered = Situation::ALL.iter().filter(|it| it.guidance().theme == theme);
                ask(
                    "Which is closest?",
                    offered.map(|&it| (it.word(), it.label(), Self::Situation(it))),
                )
            }
            Self::Change(ruling) => match ruling.question {
                Some(text) => ask(
                    text,
                    [
                        ("yes", "Yes", Self::Change(ruling.answered(true))),
                        ("no", "No", Self::Change(ruling.answered(false))),
                    ],
                ),
                None => Step::Advise(Box::new(ruling.into())),
            },
            Self::Material(material) => Step::Advise(Box::new(material.into())),
            Self::Situation(situation) => Step::Advise(Box::new(situation.into())),
        }
    }
}
