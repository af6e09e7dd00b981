//! Text as a set of terms: words are stemmed, and synonyms become one term.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::fold;

pub(super) type Terms = BTreeSet<String>;

/// Shorter words are too often one letter from another real word.
const SHORTEST_MENDED: usize = 6;
/// The line of `synonyms.txt` whose words say nothing.
const NOISE: &str = "-";

pub(super) struct Reading {
    pub stems: Vec<String>,
    pub terms: Terms,
}

pub(super) struct Lexicon {
    /// The terms for a run of stems.
    synonyms: HashMap<Vec<String>, Vec<String>>,
    longest: usize,
    /// Each known word, with its stem.
    words: BTreeMap<String, String>,
}

/// The lines of a data file, as what stands before and after the colon.
pub(super) fn rows(file: &str) -> impl Iterator<Item = (&str, &str)> {
    file.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(": "))
}

/// A word without its inflection, and with "-ise" for "-ize". Other endings stay, since "digit",
/// "digital" and "digitise" are three different questions here.
pub(super) fn stem(word: &str) -> String {
    const ENDINGS: [(&str, &str); 5] =
        [("ies", "y"), ("ied", "y"), ("s", ""), ("ed", "e"), ("ing", "e")];
    let mut stem = word.replace("iz", "is");
    for (ending, instead) in ENDINGS {
        let is_stem = |rest: &&str| match ending {
            "s" => rest.len() > 1 && !rest.ends_with('s'),
            "ed" if rest.ends_with('e') => false,
            _ => rest.len() > 1 && rest.contains(['a', 'e', 'i', 'o', 'u', 'y']),
        };
        if let Some(rest) = stem.strip_suffix(ending).filter(is_stem) {
            stem = format!("{rest}{instead}");
        }
    }
    if stem.len() > 3 && stem.ends_with('e') {
        stem.pop();
    }
    if let [.., before, last] = stem.as_bytes()
        && before == last
        && last.is_ascii_alphabetic()
        && stem.len() > 3
    {
        stem.pop();
    }
    stem
}

fn stems(text: &str) -> Vec<String> {
    fold(text).split_whitespace().map(stem).collect()
}

impl Lexicon {
    /// `texts` supply the spellings that a misspelt word may be taken for.
    pub(super) fn new<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        const FILE: &str = include_str!("synonyms.txt");
        let mut lexicon = Self { synonyms: HashMap::new(), longest: 1, words: BTreeMap::new() };
        for (term, phrases) in rows(FILE) {
            for phrase in phrases.split(", ") {
                let (stems, term) = (stems(phrase), (term != NOISE).then(|| stem(term)));
                lexicon.longest = lexicon.longest.max(stems.len());
                lexicon.synonyms.entry(stems).or_default().extend(term);
            }
        }
        let all = fold(&texts.chain([FILE]).collect::<Vec<_>>().join(" "));
        let distinct: BTreeSet<_> = all.split(' ').collect();
        lexicon.words = distinct.into_iter().map(|word| (word.to_owned(), stem(word))).collect();
        lexicon
    }

    pub(super) fn read(&self, text: &str) -> Reading {
        self.reading(stems(text))
    }

    /// As [`read`](Self::read), with slips of one letter mended.
    pub(super) fn read_question(&self, question: &str) -> Reading {
        self.reading(fold(question).split_whitespace().map(|it| self.mended_stem(it)).collect())
    }

    fn reading(&self, stems: Vec<String>) -> Reading {
        Reading { terms: self.terms_of(&stems), stems }
    }

    fn mended_stem(&self, word: &str) -> String {
        let stem = stem(word);
        if word.len() < SHORTEST_MENDED || self.words.values().any(|known| *known == stem) {
            return stem;
        }
        let is_near = |known: &str| {
            known.bytes().next() == word.bytes().next() && strsim::osa_distance(known, word) == 1
        };
        self.words.iter().find(|(known, _)| is_near(known)).map_or(stem, |(_, stem)| stem.clone())
    }

    /// The longest phrase wins, so that "title page" says nothing of a title.
    fn terms_of(&self, mut stems: &[String]) -> Terms {
        let mut terms = Terms::new();
        while let Some(first) = stems.first() {
            let mut lengths = (1..=self.longest.min(stems.len())).rev();
            let known =
                lengths.find_map(|length| Some((length, self.synonyms.get(&stems[..length])?)));
            let (length, meant) =
                known.map_or((1, vec![first.clone()]), |(length, meant)| (length, meant.clone()));
            terms.extend(meant);
            stems = &stems[length..];
        }
        terms
    }
}

#[cfg(test)]
mod tests {
    use super::stem;

    #[test]
    fn inflections_share_a_stem_and_other_words_do_not() {
        for forms in [
            "use uses used using",
            "copy copies copied copying",
            "stop stops stopped stopping",
            "address addresses",
            "need needs needed",
            "digitise digitized",
            "binding bindings",
            "cd cds",
        ] {
            assert!(
                forms.split(' ').map(stem).all(|it| it == stem(forms.split(' ').next().unwrap())),
                "{forms}"
            );
        }
        for (one, other) in [("digit", "digital"), ("custom", "customer"), ("period", "periodical")]
        {
            assert_ne!(stem(one), stem(other));
        }
    }
}
