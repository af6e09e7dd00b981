//! What example questions teach of the words that go with each entry: a softmax regression, fitted
//! on first use. It finds the entries whose cues a question misses, and weighs those that it meets.

use std::collections::HashMap;

use super::lexicon::{Lexicon, Reading};

pub(super) const EXAMPLES: &str = include_str!("examples.txt");
const ROUNDS: usize = 4;
const RATE: f32 = 3.0;
/// A prime that walks through the examples in a mixed order, the same on every run.
const STRIDE: usize = 7919;

/// Each heading of the file, with its questions.
pub(super) fn sections() -> impl Iterator<Item = (&'static str, impl Iterator<Item = &'static str>)>
{
    let sections = EXAMPLES.split("\n[").skip(1).filter_map(|section| section.split_once(']'));
    sections.map(|(name, questions)| (name, questions.lines().filter(|line| !line.is_empty())))
}

pub(super) struct Model {
    /// The row of `weights` for each word and term.
    rows: HashMap<String, usize>,
    /// A row has a weight for each of the names that the model was fitted to.
    weights: Vec<Vec<f32>>,
    width: usize,
}

/// A word counts apart from the term that is spelt like it.
fn signs(reading: &Reading) -> Vec<String> {
    let mut signs: Vec<_> = reading.stems.iter().map(|stem| format!("={stem}")).collect();
    signs.sort_unstable();
    signs.dedup();
    signs.extend(reading.terms.iter().cloned());
    signs
}

/// So that a long story weighs no more than two words.
fn scale(signs: usize) -> f32 {
    (signs.max(1) as f32).sqrt().recip()
}

/// Scores as shares of 1.
pub(super) fn shares(mut scores: Vec<f32>) -> Vec<f32> {
    let top = scores.iter().copied().fold(f32::MIN, f32::max);
    scores.iter_mut().for_each(|score| *score = (*score - top).exp());
    let sum: f32 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= sum);
    scores
}

impl Model {
    /// `names` are the headings to tell apart, in the order of the scores.
    pub(super) fn fit(lexicon: &Lexicon, names: &[&str]) -> Self {
        let (mut rows, mut examples) = (HashMap::new(), Vec::new());
        for (name, questions) in sections() {
            let Some(right) = names.iter().position(|known| *known == name) else { continue };
            for question in questions {
                let row_of = |sign| {
                    let next = rows.len();
                    *rows.entry(sign).or_insert(next)
                };
                let own: Vec<_> = signs(&lexicon.read(question)).into_iter().map(row_of).collect();
                examples.push((own, right));
            }
        }
        let width = names.len();
        let mut model = Self { weights: vec![vec![0.0; width]; rows.len()], rows, width };
        for step in 0..ROUNDS * examples.len() {
            let (rows, right) = &examples[step * STRIDE % examples.len()];
            model.learn(rows, *right);
        }
        model
    }

    fn learn(&mut self, rows: &[usize], right: usize) {
        let mut errors = shares(self.sum(rows, scale(rows.len())));
        errors[right] -= 1.0;
        let rate = RATE * scale(rows.len());
        for &row in rows {
            self.weights[row]
                .iter_mut()
                .zip(&errors)
                .for_each(|(weight, error)| *weight -= rate * error);
        }
    }

    fn sum(&self, rows: &[usize], scale: f32) -> Vec<f32> {
        let mut sums = vec![0.0; self.width];
        for &row in rows {
            sums.iter_mut()
                .zip(&self.weights[row])
                .for_each(|(sum, weight)| *sum += scale * weight);
        }
        sums
    }

    pub(super) fn scores(&self, reading: &Reading) -> Vec<f32> {
        let signs = signs(reading);
        let rows: Vec<_> = signs.iter().filter_map(|sign| self.rows.get(sign).copied()).collect();
        self.sum(&rows, scale(signs.len()))
    }
}
