//! From a question in a person's own words to the answers that fit it.
//!
//! The lexicon turns the question into terms. Each entry has cues, in `cues.txt`: terms that call
//! for it when they come together. It scores by how much of the question its cues account for,
//! where a rare term counts for more than a common one, and by how like its examples the question is.

mod examples;
mod index;
mod lexicon;
mod named;

use std::collections::BTreeSet;

use bookland_id::Scheme;
use serde::Serialize;

use self::index::{INDEX, Topic};
use self::lexicon::{Reading, Terms};
use super::Advice;
use crate::{Change, Situation, fold};

const LONGEST_QUESTION: usize = 1000;
const MOST_ANSWERS: usize = 3;
const MOST_RELATED: usize = 4;
/// What a mention is worth beside a cue.
const MENTION: f32 = 0.15;
/// What cues are worth if they account for the whole question.
const WHOLE: f32 = 3.0;
/// What the examples' score is worth beside a cue.
const LIKENESS: f32 = 2.0;
/// The examples alone give an answer if they are this sure of it.
const SURE_ENOUGH: f32 = 0.12;
/// An entry is related if it scores this share of the best.
const RELATED: f32 = 0.45;

/// What a search found.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Found {
    /// The best answer, or several where the words have several meanings. It may be empty.
    pub answers: Vec<Advice>,
    /// The next best, in order.
    pub related: Vec<Advice>,
}

struct Candidate {
    topic: Topic,
    cued: f32,
    /// How sure the examples are of it, from 0 to 1.
    sureness: f32,
    score: f32,
}

/// The answers to a topic or a whole question, in English. Only its first 1,000 characters count.
pub fn search(question: &str) -> Found {
    let question: String = question.chars().take(LONGEST_QUESTION).collect();
    let reading = INDEX.lexicon.read_question(&question);
    let (ranked, terms) = (rank(&reading), &reading.terms);

    let mut answers = named::by_word(&question);
    if let Some(best) = ranked.first().filter(|best| answers.is_empty() && best.cued > 0.0) {
        // A single word can call for several entries equally, as "paperback" does.
        let equals = ranked
            .iter()
            .filter(|it| it.topic == best.topic || terms.len() == 1 && it.cued == best.cued);
        answers = equals.map(|it| it.topic).take(MOST_ANSWERS).collect();
        answers.sort();
    }
    if matches!(answers[..], [] | [Topic::Change(Change::Form)]) {
        answers = named::by_form(&question).unwrap_or(answers);
    }
    if answers.is_empty() {
        answers.extend(ranked.first().filter(|it| it.sureness >= SURE_ENOUGH).map(|it| it.topic));
    }

    let least = ranked.first().map_or(0.0, |best| best.score * RELATED);
    let related = ranked.iter().filter(|it| it.score >= least && !answers.contains(&it.topic));
    let advise = |topic| advice(topic, terms, asks_to_keep(&question));
    let mut related: Vec<_> = related.take(MOST_RELATED).map(|it| advise(it.topic)).collect();
    let answers: Vec<_> = answers.into_iter().map(advise).collect();
    related.retain(|advice| !answers.contains(advice));
    related.dedup();
    Found { answers, related }
}

/// The entries that are cued or fit better than no answer at all, the best first.
fn rank(reading: &Reading) -> Vec<Candidate> {
    let (terms, likeness) = (&reading.terms, INDEX.model.scores(reading));
    let (sureness, (_, scheme_terms)) = (examples::shares(likeness.clone()), scheme_of(terms));
    let unanswered = LIKENESS * likeness.last().map_or(0.0, |score| score.max(0.0));
    let candidates =
        INDEX.entries.iter().zip(likeness).zip(sureness).map(|((entry, likeness), sureness)| {
            let mut cued: BTreeSet<&str> =
                entry.cues.iter().flat_map(|cue| cue.matched(terms)).collect();
            // "Journal" in "a journal's new title" is accounted for by answering about the ISSN.
            if matches!(entry.topic, Topic::Change(_)) && !cued.is_empty() {
                cued.extend(&scheme_terms);
            }
            let mentioned = terms
                .iter()
                .filter(|it| entry.mentions.contains(*it) && !cued.contains(it.as_str()));
            let mentioned: f32 = mentioned.map(|term| INDEX.weight(term)).sum();
            let emphasis = if cued.len() == terms.len() { WHOLE } else { 1.0 };
            let cued = emphasis
                * entry.prominence
                * cued.iter().map(|term| INDEX.weight(term)).sum::<f32>();
            Candidate {
                topic: entry.topic,
                cued,
                sureness,
                score: cued + MENTION * mentioned + LIKENESS * likeness,
            }
        });
    let mut ranked: Vec<_> =
        candidates.filter(|it| it.cued > 0.0 || it.score > unanswered).collect();
    ranked.sort_by(|a, b| b.score.total_cmp(&a.score));
    ranked
}

/// The scheme that a question is about, and the terms that show it.
fn scheme_of(terms: &Terms) -> (Scheme, Vec<&str>) {
    let shown = INDEX.schemes.iter().map(|(scheme, cue)| (*scheme, cue.matched(terms)));
    let mut shown = shown.filter(|(_, terms)| !terms.is_empty());
    shown.next().unwrap_or((Scheme::Isbn, Vec::new()))
}

/// Whether it is "may I keep the number?", to which yes and no mean the opposite.
fn asks_to_keep(question: &str) -> bool {
    let folded = fold(question);
    let words: Vec<_> = folded.split(' ').collect();
    let is_number =
        |word: &&str| ["isbn", "issn", "ismn", "number"].contains(&word.trim_end_matches('s'));
    let speaks_of = |kinds: &[&str], reach: usize| {
        let is_before_number = |at: usize| words[at + 1..].iter().take(reach).any(is_number);
        (0..words.len()).any(|at| kinds.contains(&words[at]) && is_before_number(at))
    };
    speaks_of(&["keep", "same", "share", "retain", "reuse"], 3)
        && !speaks_of(&["new", "another", "different", "separate", "own"], 1)
}

/// The entry that says for a serial or a score what this one says for a book.
fn counterpart(situation: Situation, scheme: Scheme) -> Situation {
    use Situation::{Display, Fee, Reuse, SharedBlock};
    match (situation, scheme) {
        (Reuse | SharedBlock, Scheme::Issn) => Situation::IssnReuse,
        (Reuse | SharedBlock, Scheme::Ismn) => Situation::IsmnReuse,
        (Display | Fee, Scheme::Issn) => Situation::IssnCentre,
        (Display | Fee, Scheme::Ismn) => Situation::IsmnCentre,
        _ => situation,
    }
}

fn advice(topic: Topic, terms: &Terms, is_about_keeping: bool) -> Advice {
    match topic {
        Topic::Material(material) => {
            let named = Scheme::ALL.iter().find(|scheme| terms.contains(scheme.as_str()));
            Advice::of_material(material, named.copied().unwrap_or(Scheme::Isbn))
        }
        Topic::Change(change) => {
            Advice::of_change(change.ruling_in(scheme_of(terms).0), is_about_keeping)
        }
        Topic::Situation(situation) if terms.contains("isbn") => situation.into(),
        Topic::Situation(situation) => counterpart(situation, scheme_of(terms).0).into(),
    }
}
