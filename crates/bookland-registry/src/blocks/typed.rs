//! Blocks as people type them.

use bookland_id::{Block, Number, Ranges};

use crate::Result;
use crate::error::refusal;

/// Reads a block as a person typed it. A prefix must be a registrant's by the range data, since
/// one with a digit too many is a part of another publisher's block.
pub fn read_block(text: &str, ranges: Ranges<'_>) -> Result<Block> {
    let elements: Vec<_> =
        text.split(|c: char| !c.is_numeric()).filter(|element| !element.is_empty()).collect();
    if let Some(block) = prefix_before_2007(text, &elements, ranges) {
        return Ok(block);
    }
    let block = Block::parse(text).map_err(|cause| {
        let refusal = refusal!(
            Invalid,
            "not-a-block",
            "“{text}” is not a block: {cause}",
            text = text,
            cause = cause
        );
        refusal.at("prefix")
    })?;
    let is_prefix = block.size() > 1 && !text.contains("..") && elements.len() <= 3;
    match ranges.registrant(block.first()) {
        Some(registrant) if is_prefix && registrant.size() > block.size() => Err(refusal!(
            Invalid,
            "prefix-too-long",
            "{text} is not a registrant's prefix: those numbers belong to {registrant}; check it, or give a part of a block as FIRST..LAST",
            text = text,
            registrant = registrant
        )
        .at("prefix")),
        _ => Ok(block),
    }
}

/// Whether `text` is a prefix without its 978 that only happens to pass for `number`, an ISSN.
pub fn is_a_prefix_too(text: &str, number: Number, ranges: Ranges<'_>) -> bool {
    read_block(text, ranges).is_ok_and(|block| block.scheme() != number.scheme())
}

/// A group and a registrant with no 978, such as `0-571`, if the range data splits it just so.
/// It comes first because one in eleven of those with eight digits would pass for an ISSN.
fn prefix_before_2007(text: &str, elements: &[&str], ranges: Ranges<'_>) -> Option<Block> {
    let [group, registrant] = elements else { return None };
    let bare = text.trim().trim_start_matches("ISBN");
    if bare.contains(|c: char| c.is_alphabetic() || c == '.') || ["978", "979"].contains(group) {
        return None;
    }
    let written = format!("978-{group}-{registrant}");
    let prefix = ranges.registrant(Block::parse(&written).ok()?.first())?;
    (prefix.to_string() == written).then(|| prefix.block())
}
