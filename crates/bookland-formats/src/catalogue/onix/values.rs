//! The text, codes and figures in single elements.

use std::borrow::Cow;

use bookland_record::{Amount, Prose, tidy};

use super::own;
use crate::catalogue::notes::Notes;
use crate::catalogue::prose;
use crate::xml::{Element, resolve_entities};

/// An element's text on one line, unless it has none.
pub(super) fn text(element: Element<'_>) -> Option<String> {
    Some(tidy(&unescaped(element))).filter(|text| !text.is_empty())
}

/// An element's paragraphs, whether it has XHTML, escaped HTML or plain text.
pub(super) fn paragraphs(element: Element<'_>) -> Prose {
    if !element.is_leaf() {
        return prose::from_html(&element.markup());
    }
    let is_declared_html = element.attribute_bytes("textformat") == Some(b"02");
    match element.text() {
        text if is_declared_html || prose::is_html(&text) => prose::from_html(&text),
        _ => prose::from_wrapped(&unescaped(element)),
    }
}

/// The child with this name, unless Bookland only worked it out for an export.
pub(super) fn stated<'a>(parent: Element<'a>, name: &str) -> Option<Element<'a>> {
    parent
        .child(name)
        .filter(|it| it.attribute_bytes("sourcename") != Some(own::IMPLIED.as_bytes()))
}

fn unescaped(element: Element<'_>) -> Cow<'_, str> {
    let mut text = element.text();
    // Many senders escape twice. One that means the five characters `&amp;` writes `&#38;amp;`.
    if text.contains('&') && !element.markup().contains("&#38;") {
        text = resolve_entities(&resolve_entities(&text)).into_owned().into();
    }
    text
}

pub(super) fn text_of(parent: Element<'_>, name: &str) -> Option<String> {
    parent.all(name).find_map(text)
}

/// The text of the first of these children that has any.
pub(super) fn any_text_of(parent: Element<'_>, names: &[&str]) -> Option<String> {
    names.iter().find_map(|name| text_of(parent, name))
}

/// A code, with the leading zero that a spreadsheet or a database took from it.
fn padded(code: Cow<'_, str>) -> Cow<'_, str> {
    if matches!(code.as_bytes(), [b'0'..=b'9']) { format!("0{code}").into() } else { code }
}

pub(super) fn code_of<'a>(parent: Element<'a>, name: &str) -> Option<Cow<'a, str>> {
    parent.text_of(name).map(padded)
}

/// Whether the child with this name holds one of the codes.
pub(super) fn has_code(parent: Element<'_>, name: &str, codes: &[&str]) -> bool {
    code_of(parent, name).is_some_and(|code| codes.contains(&&*code))
}

/// The child that ONIX 3 calls by one name and 2.1 by another.
pub(super) fn either<'a>(parent: Element<'a>, name: &str, older: &str) -> Option<Element<'a>> {
    parent.child(name).or_else(|| parent.child(older))
}

/// A coded value, left out with a warning if its list does not have it.
pub(super) fn coded<T>(
    element: Element<'_>,
    from_code: impl Fn(&str) -> Option<T>,
    notes: &mut Notes<'_>,
) -> Option<T> {
    let code = Some(padded(element.text())).filter(|code| !code.is_empty())?;
    let value = from_code(&code)
        .or_else(|| from_code(&code.to_ascii_uppercase()))
        .or_else(|| from_code(&code.to_ascii_lowercase()));
    if value.is_none() {
        notes.leave_out(element.name(), &code, "ONIX 3 has no such code");
    }
    value
}

/// The distinct coded values of the children with this name.
pub(super) fn all_coded<T: PartialEq>(
    parent: Element<'_>,
    name: &str,
    from_code: impl Fn(&str) -> Option<T>,
    notes: &mut Notes<'_>,
) -> Vec<T> {
    let mut values = Vec::new();
    for value in parent.all(name).filter_map(|element| coded(element, &from_code, notes)) {
        crate::catalogue::notes::push_new(&mut values, value);
    }
    values
}

pub(super) fn amount_of(parent: Element<'_>, name: &str, notes: &mut Notes<'_>) -> Option<Amount> {
    notes.parsed(name, &parent.text_of(name)?, "a number")
}

/// A count from 1. Senders write 0 when they do not know.
pub(super) fn count_of(parent: Element<'_>, name: &str, notes: &mut Notes<'_>) -> Option<u32> {
    let text = parent.text_of(name)?;
    let whole = text.split_once('.').filter(|(_, rest)| rest.bytes().all(|digit| digit == b'0'));
    let whole = whole.map_or(&*text, |(whole, _)| whole);
    notes.parsed(name, whole, "a whole number").filter(|count| *count > 0)
}
