//! Making a tree valid by a release's schema, at the cost of as little of it as can be.

use std::collections::HashSet;

use crate::catalogue::markup::Node;
use crate::onix::Release;
use crate::onix::automaton::Automaton;
use crate::onix::grammar::{Grammar, Holds, is_value};

/// A sender's value that had to go: its element's name, and what that held.
pub(super) type Dropped = (String, String);

pub(super) fn conform(root: &mut Node<'_>, release: Release) -> Vec<Dropped> {
    let mut pruner = Pruner { grammar: Grammar::of(release), dropped: Vec::new() };
    pruner.is_sound(root);
    pruner.dropped
}

/// Drops only what is unsound within the blocks of a product. A block that is then incomplete stays.
pub(super) fn prune_blocks(product: &mut Node<'_>, release: Release) -> Vec<Dropped> {
    let mut pruner = Pruner { grammar: Grammar::of(release), dropped: Vec::new() };
    for block in &mut product.children {
        block.children.retain_mut(|child| pruner.is_sound(child) || pruner.drop(child));
    }
    pruner.dropped
}

/// Makes a change, and gives the sender's values that it has taken away.
pub(super) fn cost_of(product: &mut Node<'_>, change: fn(&mut Node<'_>)) -> Vec<Dropped> {
    let values = |product: &mut Node<'_>| {
        let mut all = HashSet::new();
        product.walk(&mut |node| {
            if node.origin.is_some() && !node.content.is_empty() {
                all.insert((node.name.to_owned(), node.content.clone()));
            }
        });
        all
    };
    let before = values(product);
    change(product);
    before.difference(&values(product)).cloned().collect()
}

struct Pruner {
    grammar: &'static Grammar,
    dropped: Vec<Dropped>,
}

impl Pruner {
    /// Mends or drops what is within `node`, and gives whether what is left is valid.
    fn is_sound(&mut self, node: &mut Node<'_>) -> bool {
        let Some(rule) = self.grammar.rule(node.name) else { return false };
        node.attributes.retain(|(name, value)| rule.allows_attribute(name, value));
        match &rule.holds {
            Holds::Prose => !node.content.is_empty(),
            Holds::Value("Flag") => {
                node.content.clear();
                true
            }
            Holds::Value(kind) => is_value(kind, &node.content) || respell(kind, &mut node.content),
            Holds::Elements(automaton) => {
                node.children.retain_mut(|child| self.is_sound(child) || self.drop(child));
                rule.unique
                    .split_terminator(' ')
                    .for_each(|unique| self.drop_repeats(node, unique));
                !node.children.is_empty() && self.is_in_order(node, automaton)
            }
        }
    }

    /// Notes what is lost with a node. It gives `false`, for `retain`.
    fn drop(&mut self, node: &Node<'_>) -> bool {
        if node.origin.is_some() && !node.content.is_empty() {
            self.dropped.push((node.name.to_owned(), node.content.clone()));
        }
        node.children.iter().any(|child| self.drop(child))
    }

    fn drop_repeats(&mut self, node: &mut Node<'_>, unique: &str) {
        let Some((names, keys)) = unique.split_once('/') else { return };
        let mut seen = HashSet::new();
        node.children.retain_mut(|child| {
            let part = |key| match key {
                "." => Some(child.content.clone()),
                "@language" => child.attribute("language").map(str::to_owned),
                name => child.child(name).map(|it| it.content.clone()),
            };
            let key = names
                .split('|')
                .any(|it| it == child.name)
                .then(|| keys.split('/').map(part).collect());
            let is_repeat = key.flatten().is_some_and(|key: Vec<String>| !seen.insert(key));
            if is_repeat && keys.ends_with("SequenceNumber") {
                child.remove(&[keys]);
                return true;
            }
            !is_repeat || self.drop(child)
        });
    }

    fn is_in_order(&mut self, node: &mut Node<'_>, automaton: &Automaton) -> bool {
        if automaton.allows(node.children.iter().map(|it| it.name)) {
            return true;
        }
        let mut sorted = node.children.clone();
        sorted.sort_by_key(|it| automaton.rank(it.name));
        let orders = [sorted, node.children.clone()].into_iter().filter_map(|children| {
            let names: Vec<_> = children.iter().map(|it| it.name).collect();
            Some((automaton.most_of(&names)?, children))
        });
        let best = orders.max_by_key(|(kept, _)| kept.iter().filter(|it| **it).count());
        let Some((kept, children)) = best else { return false };
        let children =
            children.into_iter().zip(kept).filter(|(child, is_kept)| *is_kept || self.drop(child));
        node.children = children.map(|(child, _)| child).collect();
        true
    }
}

/// Takes the spelling of a value that the schema has, if it is only spelt otherwise.
fn respell(kind: &str, value: &mut String) -> bool {
    let spellings = [
        value.replace(',', "."),
        format!("{value:0>2}"),
        value.to_ascii_uppercase(),
        value.to_ascii_lowercase(),
        value.split_whitespace().collect::<Vec<_>>().join(" "),
        value.replace(' ', "%20"),
        value.strip_suffix(".0").or(value.strip_suffix(".00")).unwrap_or(value).to_owned(),
    ];
    // A comma before three figures may be between thousands.
    let is_unsure = value.rsplit_once(',').is_some_and(|(_, rest)| rest.len() == 3);
    let right =
        spellings.into_iter().find(|it| !value.is_empty() && !is_unsure && is_value(kind, it));
    right.map(|right| *value = right).is_some()
}
