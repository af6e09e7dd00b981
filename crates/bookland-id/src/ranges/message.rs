//! Range data as an owned value that can be built, checked and changed.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Group, GroupPrefix, Ranges, Rule};
use crate::check::pow10;

/// The table counts rules and spans in sixteen bits, and a rule makes at most two spans.
const MOST_RULES: usize = 30_000;
const LONGEST_TEXT: usize = 1000;

/// Everything in the agency's `RangeMessage.xml`. Start from the default, or from a [`Ranges`].
///
/// ```
/// use bookland_id::ranges::{RangeMessage, Rule, RuleSet};
/// let mut message = RangeMessage::from(bookland_id::Ranges::BUNDLED);
/// let rules = vec![Rule::new(0, 9_999_999, 2).unwrap()];
/// message.groups.push(RuleSet::new("978-649".parse()?, "Example", rules));
/// let table = message.compile()?;
/// assert_eq!(table.ranges().groups().last().unwrap().agency(), "Example");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RangeMessage {
    /// Who published it; may be empty.
    pub source: String,
    /// The serial number of the download; may be empty.
    pub serial: String,
    /// When it was made, in the style `Mon, 2 Nov 2026 07:03:51 UTC`.
    pub date: String,
    /// For 978 and 979, the lengths of group elements.
    pub prefixes: Vec<RuleSet>,
    /// For each registration group, the lengths of registrant elements.
    pub groups: Vec<RuleSet>,
}

/// The rules of one prefix or group in a [`RangeMessage`].
///
/// ```
/// let finland = bookland_id::Ranges::BUNDLED.group("978-951".parse()?).unwrap();
/// assert_eq!(bookland_id::ranges::RuleSet::from(finland).agency, "Finland");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleSet {
    /// The digits that the rules follow.
    pub prefix: GroupPrefix,
    /// The country, region or language area.
    pub agency: String,
    /// In rising order, without overlap. A gap is not assigned.
    pub rules: Vec<Rule>,
}

/// Why a [`RangeMessage`] cannot be used.
///
/// ```
/// let error = bookland_id::ranges::RangeMessage::default().validate().unwrap_err();
/// assert_eq!(error.to_string(), "it has no date");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RangeError(pub(super) String);

impl fmt::Display for RangeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for RangeError {}

macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(RangeError(format!($($message)+)));
        }
    };
}

impl RangeMessage {
    /// The prefixes, then the groups.
    ///
    /// ```
    /// # use bookland_id::{Ranges, ranges};
    /// let message = ranges::RangeMessage::from(Ranges::BUNDLED);
    /// assert_eq!(message.rule_sets().next().unwrap().prefix.to_string(), "978");
    /// ```
    pub fn rule_sets(&self) -> impl Iterator<Item = &RuleSet> + Clone {
        self.prefixes.iter().chain(&self.groups)
    }

    /// Checks that the rules split every ISBN in at most one way.
    ///
    /// ```
    /// # use bookland_id::{Ranges, ranges};
    /// let message = ranges::RangeMessage::from(Ranges::BUNDLED);
    /// assert_eq!(message.validate(), Ok(()));
    /// ```
    pub fn validate(&self) -> Result<(), RangeError> {
        require!(!self.date.trim().is_empty(), "it has no date");
        require!(!self.prefixes.is_empty(), "it has no rules for the prefixes 978 and 979");
        require!(!self.groups.is_empty(), "it has no registration groups");
        let rules: usize = self.rule_sets().map(|set| set.rules.len()).sum();
        require!(rules <= MOST_RULES, "it has {rules} rules, and the limit is {MOST_RULES}");
        let names = self.rule_sets().map(|set| &set.agency);
        for text in names.chain([&self.source, &self.serial, &self.date]) {
            require!(text.len() <= LONGEST_TEXT, "a name is longer than {LONGEST_TEXT} bytes");
            require!(!text.contains(char::is_control), "{text:?} holds a control character");
        }
        let mut seen: Vec<_> = self.rule_sets().map(|set| set.prefix).collect();
        seen.sort_unstable();
        for pair in seen.windows(2) {
            require!(pair[0] != pair[1], "{} is listed twice", pair[0]);
        }
        self.rule_sets().try_for_each(RuleSet::validate)?;
        for RuleSet { prefix, .. } in &self.prefixes {
            require!(prefix.group_len() == 0, "{prefix} is a group, but stands among the prefixes");
        }
        self.groups.iter().try_for_each(|group| self.validate_place(group.prefix))
    }

    fn validate_place(&self, group: GroupPrefix) -> Result<(), RangeError> {
        require!(group.group_len() > 0, "{group} is a prefix, but stands among the groups");
        require!(group.block().is_some(), "{group} belongs to the ISMN");
        let first = *group.bodies(Rule::WHOLE).start();
        let gives_its_length = |set: &RuleSet| {
            let mut fitting =
                set.rules.iter().filter(|rule| usize::from(rule.length()) == group.group_len());
            fitting.any(|rule| set.prefix.bodies(*rule).contains(&first))
        };
        require!(
            self.prefixes.iter().any(gives_its_length),
            "{group} is listed as a group, but the rules of its prefix give no group of that length there"
        );
        Ok(())
    }
}

impl RuleSet {
    /// The rules of a prefix or group. [`RangeMessage::validate`] checks them.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// let rules = vec![ranges::Rule::new(0, 9_999_999, 2).unwrap()];
    /// assert_eq!(ranges::RuleSet::new("978-649".parse()?, "Example", rules).agency, "Example");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(prefix: GroupPrefix, agency: impl Into<String>, rules: Vec<Rule>) -> Self {
        Self { prefix, agency: agency.into(), rules }
    }

    fn validate(&self) -> Result<(), RangeError> {
        let prefix = self.prefix;
        require!(!self.rules.is_empty(), "{prefix} has no rules");
        for pair in self.rules.windows(2) {
            let (earlier, later) = (pair[0], pair[1]);
            require!(
                earlier.last() < later.first(),
                "{prefix}: the ranges {earlier} and {later} overlap or are out of order"
            );
        }
        let longest = if prefix.group_len() == 0 { 5 } else { 8 - prefix.group_len() };
        for rule in self.rules.iter().filter(|rule| rule.length() > 0) {
            let length = usize::from(rule.length());
            require!(
                length <= longest,
                "{prefix}: the range {rule} has length {length}, and at most {longest} fits"
            );
            let step = pow10(7 - length) as u32;
            require!(
                rule.first().is_multiple_of(step) && (rule.last() + 1).is_multiple_of(step),
                "{prefix}: the range {rule} starts or ends inside an element of length {length}"
            );
        }
        Ok(())
    }
}

impl From<Group<'_>> for RuleSet {
    fn from(group: Group<'_>) -> Self {
        Self {
            prefix: group.prefix(),
            agency: group.agency().into(),
            rules: group.rules().collect(),
        }
    }
}

impl From<Ranges<'_>> for RangeMessage {
    fn from(ranges: Ranges<'_>) -> Self {
        Self {
            source: ranges.source().into(),
            serial: ranges.serial().into(),
            date: ranges.date().into(),
            prefixes: ranges.prefixes().map(RuleSet::from).collect(),
            groups: ranges.groups().map(RuleSet::from).collect(),
        }
    }
}
