//! Finding a name that another may be a misspelling of, without comparing every pair.
//!
//! Two spellings that are one slip apart become equal when at most one letter is taken out of
//! each. So each is filed under all that it can become, and a search looks only there.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use bookland_record::fold;

use crate::RegistrantId;
use crate::registrants::likeness;

/// A slip in a shorter name more often makes another name.
const SHORTEST_WITH_A_SLIP: usize = 5;
/// The same for what is left of a name without words such as "Press".
const SHORTEST_PART_WITH_A_SLIP: usize = 6;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Spelling {
    /// With no letter doubled.
    letters: String,
    /// Letters that stand alone. Like digits, they tell "Press A" from "Press B".
    initials: String,
    may_slip: bool,
}

impl Spelling {
    /// The whole name, and then its telling words.
    fn of(name: &str) -> impl Iterator<Item = Self> {
        let folded = fold(name);
        let alone = |word: &&str| word.chars().count() == 1;
        let initials: String = folded.split(' ').filter(alone).collect();
        let keys = [
            (likeness::squeezed(name), SHORTEST_WITH_A_SLIP),
            (likeness::telling(name), SHORTEST_PART_WITH_A_SLIP),
        ];
        keys.into_iter().filter(|(key, _)| !key.is_empty()).map(move |(key, shortest)| {
            let mut letters: Vec<_> = key.chars().collect();
            let may_slip = letters.len() >= shortest;
            letters.dedup_by(|one, other| one == other && !one.is_numeric());
            Self { letters: String::from_iter(letters), initials: initials.clone(), may_slip }
        })
    }

    /// Itself, and itself without each letter in turn.
    fn variants(&self) -> impl Iterator<Item = String> {
        let text = &self.letters;
        let letters = text.char_indices().filter(|(_, letter)| !letter.is_numeric());
        let shorter = letters.map(|(at, it)| [&text[..at], &text[at + it.len_utf8()..]].concat());
        std::iter::once(text.clone()).chain(shorter)
    }

    fn is_close_to(&self, other: &Self) -> bool {
        let initials = [&self.initials, &other.initials];
        let may_be_one = initials[0] == initials[1] || initials.iter().any(|it| it.is_empty());
        let may_slip = may_be_one && (self.may_slip || other.may_slip);
        self.letters == other.letters
            || may_slip && likeness::is_slip(&self.letters, &other.letters)
    }
}

#[derive(Default)]
pub(super) struct CloseNames {
    /// Each spelling, with the first registrant that had it.
    spellings: Vec<(Spelling, RegistrantId)>,
    filed: HashSet<Spelling>,
    /// Places in `spellings`, by the hash of a variant.
    by_variant: HashMap<u64, Vec<usize>>,
    hasher: RandomState,
}

impl CloseNames {
    pub(super) fn add(&mut self, name: &str, id: RegistrantId) {
        for spelling in Spelling::of(name).filter(|it| self.filed.insert(it.clone())) {
            for variant in spelling.variants() {
                let places = self.by_variant.entry(self.hasher.hash_one(variant)).or_default();
                places.push(self.spellings.len());
            }
            self.spellings.push((spelling, id));
        }
    }

    /// A few registrants with a name like this, the likeliest first. Of several that are alike in
    /// the same way, it gives the one that was added first.
    pub(super) fn find(&self, name: &str) -> Vec<RegistrantId> {
        let mut found = Vec::new();
        for spelling in Spelling::of(name) {
            for variant in spelling.variants() {
                let places = self.by_variant.get(&self.hasher.hash_one(variant));
                let mut filed = places.into_iter().flatten().map(|at| &self.spellings[*at]);
                found.extend(filed.find(|(it, _)| it.is_close_to(&spelling)).map(|(_, id)| *id));
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_close(known: &str, name: &str) -> bool {
        let mut names = CloseNames::default();
        names.add(known, RegistrantId(1));
        !names.find(name).is_empty()
    }

    #[test]
    fn a_slip_anywhere_or_another_trade_word_is_close() {
        for name in [
            "Harbor Press",
            "Ahrbour Press",
            "Barbour Press",
            "Harbor Pres",
            "Harbour Prses",
            "HarbourPress Ltd",
            "Harbour",
            "Harbor Publishing",
        ] {
            assert!(are_close("Harbour Press", name), "{name}");
        }
        assert!(are_close("Otava", "Otva"));
        assert!(are_close("Книга плюс", "Кнега плюс"));
    }

    #[test]
    fn numbers_and_initials_tell_names_apart() {
        for (known, name) in [
            ("Press 1", "Press 2"),
            ("Press 1", "Press 11"),
            ("Press 12", "Press 21"),
            ("Publisher A", "Publisher B"),
            ("Harbour Press", "Harper Press"),
            ("Alder Press", "Elder Books"),
        ] {
            assert!(!are_close(known, name), "{name}");
        }
    }
}
