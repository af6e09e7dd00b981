//! What differs between two editions of the range data.

use std::collections::BTreeSet;
use std::fmt;

use bookland_id::Ranges;
use bookland_id::ranges::{Group, GroupPrefix, Rule};
use serde::Serialize;

/// One difference in one group, or in the rules of 978 or 979.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Change {
    group: GroupPrefix,
    agency: String,
    #[serde(flatten)]
    what: What,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "change", rename_all = "kebab-case")]
enum What {
    GroupAdded,
    GroupRemoved,
    Renamed { from: String },
    Length { range: String, from: u8, to: u8 },
}

/// The differences, in the order of their numbers. A rule that was only cut in two is none.
pub fn changes(old: Ranges<'_>, new: Ranges<'_>) -> Vec<Change> {
    let sets = [old, new].into_iter().flat_map(|data| data.prefixes().chain(data.groups()));
    let prefixes: BTreeSet<_> = sets.map(Group::prefix).collect();
    let mut changes = Vec::new();
    for group in prefixes {
        let (before, after) = (old.group(group), new.group(group));
        let of_group = match (before.map(Group::agency), after.map(Group::agency)) {
            (None, _) => Some(What::GroupAdded),
            (_, None) => Some(What::GroupRemoved),
            (Some(from), Some(to)) => (from != to).then(|| What::Renamed { from: from.into() }),
        };
        let agency = after.or(before).map_or("", Group::agency);
        let [before, after] =
            [before, after].map(|set| Vec::from_iter(set.into_iter().flat_map(Group::rules)));
        let all = of_group.into_iter().chain(lengths(&before, &after));
        changes.extend(all.map(|what| Change { group, agency: agency.into(), what }));
    }
    changes
}

fn lengths(before: &[Rule], after: &[Rule]) -> Vec<What> {
    let length_at = |rules: &[Rule], at: u32| {
        let rule = rules.get(rules.partition_point(|rule| rule.last() < at));
        rule.filter(|rule| rule.first() <= at).map_or(0, |rule| rule.length())
    };
    let edges: BTreeSet<_> =
        before.iter().chain(after).flat_map(|rule| [rule.first(), rule.last() + 1]).collect();
    let mut steps: Vec<_> =
        edges.into_iter().map(|at| (at, length_at(before, at), length_at(after, at))).collect();
    steps.dedup_by_key(|(_, from, to)| (*from, *to));
    let changed = steps.windows(2).filter_map(|pair| {
        let ((first, from, to), (next, ..)) = (pair[0], pair[1]);
        let range = Rule::new(first, next - 1, to).filter(|_| from != to)?.to_string();
        Some(What::Length { range, from, to })
    });
    changed.collect()
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:9}  ", self.group)?;
        match &self.what {
            What::GroupAdded => write!(f, "new group"),
            What::GroupRemoved => write!(f, "group removed"),
            What::Renamed { from } => write!(f, "renamed from {from}"),
            What::Length { range, from: 0, to } => write!(f, "{range}  assigned, with length {to}"),
            What::Length { range, from, to: 0 } => {
                write!(f, "{range}  withdrawn; it had length {from}")
            }
            What::Length { range, from, to } => write!(f, "{range}  length {from} became {to}"),
        }?;
        write!(f, " ({})", self.agency)
    }
}

/// The changes counted by sort: `2 groups added, 5 ranges assigned`.
pub fn summary(changes: &[Change]) -> String {
    const SORTS: [(&str, &str); 6] = [
        ("group", "added"),
        ("group", "removed"),
        ("group", "renamed"),
        ("range", "assigned"),
        ("range", "withdrawn"),
        ("range", "changed in length"),
    ];
    let mut counts = [0; SORTS.len()];
    for change in changes {
        counts[match change.what {
            What::GroupAdded => 0,
            What::GroupRemoved => 1,
            What::Renamed { .. } => 2,
            What::Length { from: 0, .. } => 3,
            What::Length { to: 0, .. } => 4,
            What::Length { .. } => 5,
        }] += 1;
    }
    let counted = counts.into_iter().zip(SORTS).filter(|(count, _)| *count > 0);
    let phrases: Vec<_> = counted
        .map(|(count, (noun, verb))| {
            format!("{count} {noun}{} {verb}", if count == 1 { "" } else { "s" })
        })
        .collect();
    if phrases.is_empty() { "no changes".into() } else { phrases.join(", ") }
}
