//! MARC-in-JSON: `{"leader": "…", "fields": [{"020": {"subfields": [{"a": "…"}]}}]}`.

use std::borrow::Cow;

use super::reader::{Reading, Wanted};
use super::{Fault, Field, Flavour, Leader, Tag};
use crate::Result;
use crate::input::Input;
use crate::table::syntax::{fault, inside, is_gap, items, length_of, members, unquoted};
use crate::window::Window;

pub(crate) struct MarcJson {
    window: Window,
    held: usize,
    /// Arrays that have begun and not ended.
    open: usize,
}

/// The text with the same offsets. Its values are decoded from the bytes themselves.
fn with_offsets(bytes: &[u8]) -> Cow<'_, str> {
    let plain = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '?' };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(plain).collect(), Cow::Borrowed)
}

fn member<'a>(object: &'a str, name: &str) -> Option<&'a str> {
    members(object).find(|(key, _)| key == name).map(|(_, value)| value)
}

pub(crate) fn is_json(text: &[u8]) -> bool {
    let first = text.strip_prefix(b"[").unwrap_or(text).trim_ascii_start();
    if !first.starts_with(b"{") {
        return false;
    }
    let first = with_offsets(&first[..length_of(first).unwrap_or(first.len())]);
    let is_field = |field| members(field).next().is_some_and(|(tag, _)| tag.len() == 3);
    let fields = member(&first, "fields").filter(|it| it.starts_with('['));
    member(&first, "leader").is_some() && fields.is_some_and(|it| items(it).take(1).all(is_field))
}

impl MarcJson {
    pub(super) fn new(input: Input) -> Self {
        Self { window: Window::new(input), held: 0, open: 0 }
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.window.bytes()[..self.held]
    }

    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        let text = self.window.encoding().decode(bytes);
        if text.contains('\\') {
            unquoted(&format!("\"{text}\"")).into_owned()
        } else {
            text.into_owned()
        }
    }

    /// Passes what stands between records, and says whether anything follows.
    fn pass_gap(&mut self) -> Result<bool> {
        let next = |rest: &[u8]| rest.iter().position(|&byte| !is_gap(byte));
        while let Some(gap) = self.window.seek(self.held, next)? {
            self.held += gap;
            match self.window.bytes()[self.held] {
                b'[' => self.open += 1,
                b']' => self.open = self.open.saturating_sub(1),
                _ => return Ok(true),
            }
            self.held += 1;
        }
        self.held = self.window.bytes().len();
        Ok(false)
    }

    pub(super) fn read(&mut self, wanted: Wanted) -> Result<Option<Reading>> {
        self.window.consume(std::mem::take(&mut self.held));
        if !self.pass_gap()? {
            return Ok((std::mem::take(&mut self.open) > 0).then(|| Reading::broken(Fault::CutOff)));
        }
        let start = self.held;
        // A record that was cut short must not take the next ones with it.
        let next_line = |rest: &[u8]| {
            let is_record = |at: &usize| {
                [&b"\n{\"leader\""[..], b"\n{\"fields\""]
                    .iter()
                    .any(|it| rest[*at..].starts_with(it))
            };
            memchr::memchr_iter(b'\n', rest).find(is_record)
        };
        let end = |rest: &[u8]| {
            let length = length_of(rest);
            next_line(&rest[..length.unwrap_or(rest.len())]).map(Err).or(length.map(Ok))
        };
        let length = self.window.seek(start, end)?;
        self.held = length.map_or(self.window.bytes().len(), |(Ok(it) | Err(it))| start + it);
        if !matches!(length, Some(Ok(_))) {
            self.open = 0;
            return Ok(Some(Reading::broken(Fault::CutOff)));
        }
        let bytes = &self.window.bytes()[start..self.held];
        let text = with_offsets(bytes);
        let Some(fields) =
            member(&text, "fields").filter(|_| text.starts_with('{') && fault(&text).is_none())
        else {
            return Ok(Some(Reading::broken(Fault::NotARecord)));
        };
        let span = |string| {
            let inner = inside(string);
            let at = start + (inner.as_ptr().addr() - text.as_ptr().addr());
            at..at + inner.len()
        };
        let decoded = |string| self.decode(&self.window.bytes()[span(string)]);
        let leader =
            Leader::from_text(member(&text, "leader").map(decoded).unwrap_or_default().as_bytes());
        let fields = items(fields).flat_map(members);
        let fields: Vec<_> =
            fields.filter_map(|(tag, it)| Some((Tag::parse(tag.as_bytes())?, it))).collect();
        let flavour = Flavour::judge(&leader, fields.iter().map(|(tag, _)| *tag));
        let mut reading = Reading::new(leader, flavour);
        for (tag, field) in fields.into_iter().filter(|(tag, _)| wanted(flavour, *tag, &|_| true)) {
            if !field.starts_with('{') {
                reading.push(Field::control(&tag.0, decoded(field)));
                continue;
            }
            let first = |text: &str| text.chars().next().unwrap_or(' ');
            let indicator = |name| first(&member(field, name).map(unquoted).unwrap_or_default());
            reading.push(Field::data(&tag.0, ["ind1", "ind2"].map(indicator)));
            let subfields = items(member(field, "subfields").unwrap_or_default()).flat_map(members);
            for (code, value) in subfields.filter(|(_, value)| value.starts_with('"')) {
                reading.push_subfield(first(&code), decoded(value), span(value));
            }
        }
        Ok(Some(reading))
    }
}
