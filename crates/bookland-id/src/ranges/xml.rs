//! Reading the agency's `RangeMessage.xml`. It needs no XML library, so that a browser can too.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::mem::take;

use super::{RangeError, RangeMessage, Rule, RuleSet};

const ROOT: &str = "ISBNRangeMessage";
const DEEPEST: usize = 32;

fn fault<T>(cause: impl ToString) -> Result<T, RangeError> {
    Err(RangeError(cause.to_string()))
}

/// What has been read of the current group and rule.
#[derive(Default)]
struct Draft {
    message: RangeMessage,
    prefix: String,
    agency: String,
    range: String,
    length: String,
    rules: Vec<(String, String)>,
}

impl RangeMessage {
    /// Reads the text of a `RangeMessage.xml`, and refuses one that is cut off or whose rules are not sound.
    ///
    /// ```
    /// use bookland_id::ranges::RangeMessage;
    /// let error = RangeMessage::from_xml("<ISBNRangeMessage><MessageDate>").unwrap_err();
    /// assert_eq!(error.to_string(), "the file is cut off before its end");
    /// ```
    pub fn from_xml(mut xml: &str) -> Result<Self, RangeError> {
        let (mut draft, mut open, mut text) = (Draft::default(), Vec::new(), String::new());
        let mut has_begun = false;
        while let Some((before, rest)) = xml.split_once('<') {
            push_text(&mut text, before);
            let end =
                [("!--", "-->"), ("![CDATA[", "]]>")].into_iter().find(|it| rest.starts_with(it.0));
            let Some((tag, after)) = rest.split_once(end.map_or(">", |it| it.1)) else {
                has_begun = true;
                break;
            };
            let name = tag
                .trim_start_matches('/')
                .split([' ', '\t', '\r', '\n', '/'])
                .next()
                .unwrap_or(tag);
            let name = name.rsplit(':').next().unwrap_or(name);
            xml = after;
            has_begun |= name == ROOT;
            if tag.starts_with(['!', '?']) || !has_begun {
                text.push_str(tag.strip_prefix("![CDATA[").unwrap_or_default());
                continue;
            } else if !tag.starts_with('/') {
                open.push(name);
                text.clear();
            }
            if open.len() > DEEPEST {
                return fault("its elements are nested too deep");
            } else if tag.starts_with('/') || tag.ends_with('/') {
                if open.last() != Some(&name) {
                    return fault(format_args!(
                        "the end tag of {name} is out of place, so some ranges may stand outside a Rule of a Group"
                    ));
                }
                draft.end(
                    &open,
                    take(&mut text).split_ascii_whitespace().collect::<Vec<_>>().join(" "),
                )?;
                open.pop();
                if open.is_empty() {
                    return draft.message.validate().map(|()| draft.message);
                }
            }
        }
        match has_begun {
            true => fault("the file is cut off before its end"),
            false => fault(format_args!("this is not range data: it has no {ROOT} element")),
        }
    }
}

fn push_text(text: &mut String, mut written: &str) {
    let character = |name: &str| match name.strip_prefix('#') {
        Some(code) => char::from_u32(
            code.strip_prefix('x').map_or(code.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?,
        ),
        None => [("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\'')]
            .iter()
            .find(|it| it.0 == name)
            .map(|it| it.1),
    };
    while let Some((before, rest)) = written.split_once('&') {
        let end = rest.bytes().take(10).position(|byte| byte == b';');
        let entity = end.and_then(|end| Some((character(&rest[..end])?, &rest[end + 1..])));
        let (meant, after) = entity.unwrap_or(('&', rest));
        text.push_str(before);
        text.push(meant);
        written = after;
    }
    text.push_str(written);
}

impl Draft {
    fn end(&mut self, path: &[&str], text: String) -> Result<(), RangeError> {
        let (sets, inner) = match path {
            [_, "EAN.UCCPrefixes", "EAN.UCC", inner @ ..] => {
                (Some(&mut self.message.prefixes), inner)
            }
            [_, "RegistrationGroups", "Group", inner @ ..] => {
                (Some(&mut self.message.groups), inner)
            }
            _ => (None, &path[1..]),
        };
        match (sets, inner) {
            (None, ["MessageSource"]) => self.message.source = text,
            (None, ["MessageSerialNumber"]) => self.message.serial = text,
            (None, ["MessageDate"]) => self.message.date = text,
            (Some(_), ["Prefix"]) => self.prefix = text,
            (Some(_), ["Agency"]) => self.agency = text,
            (Some(_), ["Rules", "Rule", "Range"]) if self.range.is_empty() => self.range = text,
            (Some(_), ["Rules", "Rule", "Length"]) => self.length = text,
            (Some(_), ["Rules", "Rule"]) => {
                self.rules.push((take(&mut self.range), take(&mut self.length)))
            }
            (Some(sets), []) => {
                let written = take(&mut self.prefix);
                let Ok(prefix) = written.parse() else {
                    return fault(format_args!(
                        "the prefix \"{written}\" is not 978 or 979 and a group"
                    ));
                };
                let rules = self.rules.drain(..).map(|(range, length)| rule(&range, &length));
                let rules = rules
                    .collect::<Result<_, _>>()
                    .or_else(|cause| fault(format_args!("{prefix}: {cause}")))?;
                sets.push(RuleSet::new(prefix, take(&mut self.agency), rules));
            }
            (_, [.., "Range"]) => return fault("some ranges stand outside a Rule of a Group"),
            _ => {}
        }
        Ok(())
    }
}

fn rule(range: &str, length: &str) -> Result<Rule, String> {
    let number = |text: &str, digits: usize| {
        let plain = text.len() == digits && text.bytes().all(|byte| byte.is_ascii_digit());
        text.parse::<u32>().ok().filter(|_| plain)
    };
    let bounds =
        range.split_once('-').and_then(|(first, last)| number(first, 7).zip(number(last, 7)));
    let (first, last) = bounds
        .ok_or_else(|| format!("the range \"{range}\" does not have two bounds of seven digits"))?;
    let digits = number(length, 1).filter(|length| *length <= 7);
    let digits = digits.ok_or_else(|| {
        format!("the range {range} has the length \"{length}\", which is not 0 to 7")
    })?;
    Rule::new(first, last, digits as u8)
        .ok_or_else(|| format!("the range {range} ends before it starts"))
}
