//! Reading and checking a range message.

use bookland_id::ranges::{RangeMessage, Rule, RuleSet};

use crate::input::{Format, Input};
use crate::xml::{Element, Reader};
use crate::{Error, Result};

const ROOT: &str = "ISBNRangeMessage";
const AGAIN: &str = "download RangeMessage.xml from the International ISBN Agency again";
const CHARACTERS_QUOTED: usize = 80;

/// Reads a whole message, and refuses one that is cut off or whose rules are not sound.
pub fn read(input: Input) -> Result<RangeMessage> {
    let name = input.name().to_owned();
    if !matches!(input.format(), Format::RangeMessage | Format::Xml) {
        return Err(not_range_data(&input).in_file(name));
    }
    read_xml(Reader::new(input)).map_err(|error| error.in_file(name))
}

/// A failed download often leaves the server's apology in the file's place.
fn not_range_data(input: &Input) -> Error {
    let head = String::from_utf8_lossy(input.head());
    let line = head.trim().lines().next().unwrap_or_default();
    let quoted: String = line.chars().take(CHARACTERS_QUOTED).collect();
    let found = match input.format() {
        _ if head.trim().is_empty() => "it is empty".to_owned(),
        Format::Text => format!("it is text that starts {quoted:?}"),
        other => format!("it is {}", other.described()),
    };
    Error::unsupported(format_args!("this is not range data: {found}; {AGAIN}"))
}

fn read_xml(mut reader: Reader) -> Result<RangeMessage> {
    let cut_off = || Error::malformed(format_args!("the file is cut off before its end; {AGAIN}"));
    let Some(tree) = reader.next_tree(|name| name == ROOT.as_bytes())? else {
        let missing = format_args!("this is not range data: it has no {ROOT} element; {AGAIN}");
        return Err(if reader.is_cut_off() { cut_off() } else { Error::unsupported(missing) });
    };
    if !tree.is_closed() {
        return Err(cut_off());
    }
    let root = tree.root();
    let sets = |list: &str, item: &'static str| -> Result<Vec<RuleSet>> {
        root.all(list).flat_map(|list| list.all(item)).map(rule_set).collect()
    };
    let mut message = RangeMessage::default();
    message.source = words(root, "MessageSource");
    message.serial = words(root, "MessageSerialNumber");
    message.date = words(root, "MessageDate");
    message.prefixes = sets("EAN.UCCPrefixes", "EAN.UCC")?;
    message.groups = sets("RegistrationGroups", "Group")?;
    // The XML reader forgives broken nesting, which here would drop rules unseen.
    let written = root.descendants().filter(|element| element.is("Range")).count();
    if written != message.rule_sets().map(|set| set.rules.len()).sum::<usize>() {
        return Err(unusable("some ranges stand outside a Rule of a Group"));
    }
    message.validate().map_err(unusable)?;
    Ok(message)
}

fn unusable(cause: impl std::fmt::Display) -> Error {
    Error::malformed(format_args!("{cause}; this range data cannot be used, so {AGAIN}"))
}

/// A child's text on one line, however the file was indented.
fn words(parent: Element<'_>, name: &str) -> String {
    let text = parent.text_of(name).unwrap_or_default();
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

fn rule_set(element: Element<'_>) -> Result<RuleSet> {
    let written = words(element, "Prefix");
    let prefix = written.parse().map_err(|_| {
        unusable(format_args!("the prefix {written:?} is not 978 or 979 and a group"))
    })?;
    let rules = element.all("Rules").flat_map(|rules| rules.all("Rule")).map(rule);
    let rules = rules.collect::<Result<_>>().map_err(|error| error.at(prefix))?;
    Ok(RuleSet::new(prefix, words(element, "Agency"), rules))
}

fn rule(element: Element<'_>) -> Result<Rule> {
    let [range, length] = ["Range", "Length"].map(|name| element.text_of(name).unwrap_or_default());
    let number = |text: &str, digits: usize| {
        let plain = text.len() == digits && text.bytes().all(|byte| byte.is_ascii_digit());
        text.parse::<u32>().ok().filter(|_| plain)
    };
    let bounds =
        range.split_once('-').and_then(|(first, last)| number(first, 7).zip(number(last, 7)));
    let (first, last) = bounds.ok_or_else(|| {
        unusable(format_args!("the range {range:?} does not have two bounds of seven digits"))
    })?;
    let length = number(&length, 1).filter(|length| *length <= 7).ok_or_else(|| {
        unusable(format_args!("the range {range} has the length {length:?}, which is not 0 to 7"))
    })?;
    Rule::new(first, last, length as u8)
        .ok_or_else(|| unusable(format_args!("the range {range} ends before it starts")))
}
