//! Short tags and their reference names. `xtask/scripts/onix_grammar.py` writes the list.

use std::collections::HashMap;
use std::sync::LazyLock;

struct Names {
    /// By [`slot`], for tags such as `b244`.
    numbered: Vec<Option<&'static str>>,
    /// By the reference name in lower case, which is the short tag of a composite.
    spelled: HashMap<Vec<u8>, &'static str>,
}

static NAMES: LazyLock<Names> = LazyLock::new(|| {
    let mut names = Names { numbered: vec![None; 26 * 1000], spelled: HashMap::new() };
    for line in include_str!("data/tags.txt").lines() {
        let (name, tag) = line.split_once(' ').unwrap_or((line, ""));
        if let Some(slot) = slot(tag.as_bytes()) {
            names.numbered[slot] = Some(name);
        }
        names.spelled.insert(name.to_ascii_lowercase().into_bytes(), name);
    }
    names
});

fn slot(tag: &[u8]) -> Option<usize> {
    let [letter @ b'a'..=b'z', a @ b'0'..=b'9', b @ b'0'..=b'9', c @ b'0'..=b'9'] = *tag else {
        return None;
    };
    let digits = [letter - b'a', a - b'0', b - b'0', c - b'0'];
    Some(digits.iter().fold(0, |slot, digit| slot * 10 + usize::from(*digit)))
}

/// The reference name for a short tag. Reference names start with a capital and need no look-up.
pub(super) fn reference_name(tag: &[u8]) -> Option<&'static str> {
    if !tag.first()?.is_ascii_lowercase() {
        return None;
    }
    match slot(tag) {
        Some(slot) => NAMES.numbered[slot],
        None => NAMES.spelled.get(tag).copied(),
    }
}
