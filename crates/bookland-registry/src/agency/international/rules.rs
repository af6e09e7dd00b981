//! Length rules as people write them, and fitting a new one among the old.

use std::fmt;
use std::str::FromStr;

use bookland_id::ranges::Rule;
use serde::{Deserialize, Serialize};

/// Elements such as `200-699`, whose digits give the length; or `2000000-6999999:3`, as in the
/// range data, where length 0 means not assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct LengthRule(pub(super) Rule);

impl LengthRule {
    fn read(text: &str) -> Option<Rule> {
        let (span, length) = text.split_once(':').map_or((text, None), |(a, b)| (a, Some(b)));
        let (first, last) = span.split_once('-').unwrap_or((span, span));
        let is_digits = |end: &str| !end.is_empty() && end.bytes().all(|it| it.is_ascii_digit());
        if !is_digits(first) || !is_digits(last) || first.len() != last.len() || first.len() > 7 {
            return None;
        }
        let length = length.map_or(u8::try_from(first.len()).ok(), |it| it.parse().ok())?;
        Rule::new(format!("{first:0<7}").parse().ok()?, format!("{last:9<7}").parse().ok()?, length)
    }

    /// The elements that it defines, such as `200-699`; `None` if it assigns none.
    pub fn elements(self) -> Option<String> {
        self.0.elements().map(Into::into)
    }
}

impl fmt::Display for LengthRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.0, self.0.length())
    }
}

impl FromStr for LengthRule {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::read(text.trim()).map(Self).ok_or_else(|| {
            format!("{text:?} is not a rule; write its first and last element, such as 200-699")
        })
    }
}

crate::text::text_in_json!(
    LengthRule,
    "Elements such as `200-699`; or `2000000-6999999:3`, as in the range data."
);

fn overlap(one: Rule, other: Rule) -> bool {
    one.first() <= other.last() && other.first() <= one.last()
}

/// A rule that gives another length to some of what `new` covers.
pub(super) fn in_the_way(rules: &[LengthRule], new: Rule) -> Option<LengthRule> {
    let differs = |old: Rule| old.length() != 0 && old.length() != new.length();
    rules.iter().copied().find(|old| overlap(old.0, new) && differs(old.0))
}

/// `rules` with `new` laid over them. One that says as much already is left whole.
pub(super) fn overlaid(rules: &[LengthRule], new: Rule) -> Vec<LengthRule> {
    let says_it = |old: Rule| {
        old.length() == new.length() && old.first() <= new.first() && new.last() <= old.last()
    };
    if rules.iter().any(|old| says_it(old.0)) {
        return rules.to_vec();
    }
    let remains = rules.iter().flat_map(|&LengthRule(old)| {
        let end = new.first().checked_sub(1).map(|end| end.min(old.last()));
        let before = end.and_then(|end| Rule::new(old.first(), end, old.length()));
        [before, Rule::new(old.first().max(new.last() + 1), old.last(), old.length())]
    });
    let mut rules: Vec<_> = remains.flatten().chain([new]).collect();
    rules.sort_unstable();
    rules.into_iter().map(LengthRule).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rules(texts: &[&str]) -> Vec<LengthRule> {
        texts.iter().map(|text| text.parse().unwrap()).collect()
    }

    #[test]
    fn a_new_rule_is_cut_out_of_what_is_not_assigned() {
        let old = rules(&["00-19", "2-9:0"]);
        let new = rules(&["300-399"])[0].0;
        assert_eq!(in_the_way(&old, new), None);
        assert_eq!(overlaid(&old, new), rules(&["00-19", "2:0", "300-399", "4-9:0"]));
        assert_eq!(in_the_way(&old, rules(&["190-299"])[0].0), Some(old[0]));
    }

    #[test]
    fn both_ends_have_the_same_length() {
        for bad in ["0-19", "19-00", "00-", "12345678", "00-19:8", "+1"] {
            assert!(bad.parse::<LengthRule>().is_err(), "{bad}");
        }
    }
}
