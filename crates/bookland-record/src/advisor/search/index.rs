//! What the search knows of each entry. It is built once, on first use.

use std::collections::HashMap;
use std::sync::LazyLock;

use bookland_id::Scheme;

use super::examples::{EXAMPLES, Model};
use super::lexicon::{Lexicon, Terms, rows, stem};
use crate::advisor::Advice;
use crate::{Change, Material, Situation};

const CUES: &str = include_str!("cues.txt");
const NO_ANSWER: &str = "none";
/// What the cues of a background entry are worth. A story names its book, but asks something else.
const BACKGROUND: f32 = 0.45;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Material(Material),
    Change(Change),
    Situation(Situation),
}

impl Topic {
    fn named(kind: &str, word: &str) -> Option<Self> {
        match kind {
            "material" => word.parse().ok().map(Self::Material),
            "change" => word.parse().ok().map(Self::Change),
            "situation" => word.parse().ok().map(Self::Situation),
            _ => None,
        }
    }

    fn name(self) -> String {
        match self {
            Self::Material(it) => format!("material {it}"),
            Self::Change(it) => format!("change {it}"),
            Self::Situation(it) => format!("situation {it}"),
        }
    }

    fn text(self) -> String {
        let advice: Advice = match self {
            Self::Material(it) => it.into(),
            Self::Change(it) => it.ruling().into(),
            Self::Situation(it) => it.into(),
        };
        [advice.subject, &advice.asked, &advice.summary, advice.reason].join(" ")
    }
}

/// Terms that call for an entry when they come together.
pub(super) struct Cue {
    /// One term of each must be there.
    needed: Vec<Vec<String>>,
    barred: Vec<String>,
    /// Whether the question must say nothing else.
    alone: bool,
}

impl Cue {
    fn read(text: &str) -> Self {
        let mut cue = Self { needed: Vec::new(), barred: Vec::new(), alone: text.ends_with('.') };
        let stems = |choices: &str| choices.split('|').map(stem).collect::<Vec<_>>();
        for part in text.trim_end_matches('.').split(' ') {
            match part.strip_prefix('!') {
                Some(barred) => cue.barred.extend(stems(barred)),
                None => cue.needed.push(stems(part)),
            }
        }
        cue
    }

    /// The question's terms that it accounts for; none unless all of it is there.
    pub(super) fn matched<'a>(&self, terms: &'a Terms) -> Vec<&'a str> {
        let is_whole =
            self.needed.iter().all(|choices| choices.iter().any(|it| terms.contains(it)));
        let found: Vec<_> = self
            .needed
            .iter()
            .flatten()
            .filter_map(|it| terms.get(it))
            .map(String::as_str)
            .collect();
        let is_barred = self.barred.iter().any(|it| terms.contains(it))
            || self.alone && terms.iter().any(|it| !found.contains(&it.as_str()));
        if is_whole && !is_barred { found } else { Vec::new() }
    }
}

pub(super) struct Entry {
    pub topic: Topic,
    pub cues: Vec<Cue>,
    pub prominence: f32,
    pub mentions: Terms,
}

pub(super) struct Index {
    pub lexicon: Lexicon,
    pub entries: Vec<Entry>,
    /// It scores each entry, and last of all that none of them fits.
    pub model: Model,
    /// What shows that a question is about a scheme other than the ISBN.
    pub schemes: Vec<(Scheme, Cue)>,
    /// How many entries mention each term.
    counts: HashMap<String, usize>,
}

pub(super) static INDEX: LazyLock<Index> = LazyLock::new(Index::build);

impl Index {
    fn build() -> Self {
        let rows: Vec<_> =
            rows(CUES).filter_map(|(name, cues)| Some((name.split_once(' ')?, cues))).collect();
        let topics = rows.iter().filter_map(|&((kind, word), cues)| {
            let topic = Topic::named(kind, word.trim_end_matches('*'))?;
            Some((topic, topic.text(), cues, if word.ends_with('*') { BACKGROUND } else { 1.0 }))
        });
        let topics: Vec<_> = topics.collect();
        let lexicon =
            Lexicon::new(topics.iter().map(|(_, text, ..)| text.as_str()).chain([CUES, EXAMPLES]));

        let (mut entries, mut counts) = (Vec::new(), HashMap::new());
        for (topic, text, cues, prominence) in topics {
            let cues: Vec<_> = cues.split(", ").map(Cue::read).collect();
            let mut mentions = lexicon.read(&text).terms;
            mentions.extend(cues.iter().flat_map(|cue| cue.needed.iter().flatten().cloned()));
            mentions.iter().for_each(|term| *counts.entry(term.clone()).or_default() += 1);
            entries.push(Entry { topic, cues, prominence, mentions });
        }
        let schemes = rows.iter().filter(|((kind, _), _)| *kind == "scheme");
        let schemes =
            schemes.filter_map(|((_, word), cue)| Some((word.parse().ok()?, Cue::read(cue))));
        let names: Vec<_> = entries.iter().map(|entry| entry.topic.name()).collect();
        let names: Vec<_> = names.iter().map(String::as_str).chain([NO_ANSWER]).collect();
        Self {
            model: Model::fit(&lexicon, &names),
            schemes: schemes.collect(),
            lexicon,
            entries,
            counts,
        }
    }

    /// The fewer entries mention a term, the more it says.
    pub(super) fn weight(&self, term: &str) -> f32 {
        let count = self.counts.get(term).copied().unwrap_or(1);
        (1.0 + self.entries.len() as f32 / count as f32).ln()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_entry_has_one_row_of_cues() {
        let mut cued: Vec<_> = INDEX.entries.iter().map(|entry| entry.topic).collect();
        cued.sort();
        let all = (Material::ALL.iter().map(|&it| Topic::Material(it)))
            .chain(Change::asked().map(Topic::Change))
            .chain(Situation::ALL.iter().map(|&it| Topic::Situation(it)));
        assert_eq!(cued, all.collect::<Vec<_>>());
    }

    #[test]
    fn every_entry_has_examples() {
        let headings: BTreeSet<_> =
            super::super::examples::sections().map(|(name, _)| name.to_owned()).collect();
        let names = INDEX.entries.iter().map(|entry| entry.topic.name());
        assert_eq!(headings, names.chain([NO_ANSWER.to_owned()]).collect());
    }

    #[test]
    fn no_cue_names_a_word_that_the_synonyms_turn_into_another() {
        let words = rows(CUES).flat_map(|(_, cues)| cues.split([' ', ',', '|', '!', '.']));
        let meant: Vec<_> = rows(include_str!("synonyms.txt")).map(|(term, _)| term).collect();
        let is_dead = |word: &&str| {
            !word.is_empty()
                && !meant.contains(word)
                && !INDEX.lexicon.read(word).terms.contains(&stem(word))
        };
        assert_eq!(words.filter(is_dead).collect::<BTreeSet<_>>(), BTreeSet::new());
    }
}
