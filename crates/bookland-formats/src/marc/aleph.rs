//! Aleph's sequential form: `000000794 020   L $$a0137319924`.

use std::ops::Range;

use super::mnemonic::Lines;
use super::reader::{Reading, Wanted};
use super::{Fault, Field, Flavour, Leader, Tag};
use crate::Result;
use crate::input::Input;
use crate::window::Window;

/// Where in a line the record's number ends, the tag starts, and the content starts.
const NUMBER: usize = 9;
const TAG: usize = 10;
const CONTENT: usize = 18;

pub(crate) struct Aleph {
    window: Window,
    held: usize,
}

/// The tag of a line that is a field.
pub(super) fn tag(line: &[u8]) -> Option<Tag> {
    let (number, rest) = line.split_at_checked(NUMBER)?;
    let is_field = number.iter().all(u8::is_ascii_digit)
        && matches!(
            rest,
            [b' ', _, _, _, _, _, b' ', b'A'..=b'Z']
                | [b' ', _, _, _, _, _, b' ', b'A'..=b'Z', b' ', ..]
        );
    Tag::parse(line.get(TAG..TAG + 3).filter(|_| is_field)?)
}

pub(crate) fn is_aleph(text: &[u8]) -> bool {
    let mut lines = text.split(|byte| b"\r\n".contains(byte)).filter(|it| !it.is_empty()).take(20);
    let shows_it = |line: &[u8]| {
        let is_first = |tag: Tag| matches!(&tag.0, b"FMT" | b"LDR");
        tag(line).is_some_and(|tag| is_first(tag) || line[CONTENT - 1..].starts_with(b" $$"))
    };
    tag(lines.clone().next().unwrap_or_default()).is_some() && lines.any(shows_it)
}

fn blank(byte: u8) -> u8 {
    if byte == b'^' { b' ' } else { byte }
}

impl Aleph {
    pub(super) fn new(input: Input) -> Self {
        Self { window: Window::new(input), held: 0 }
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.window.bytes()[..self.held]
    }

    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        self.window.encoding().decode(bytes).into_owned()
    }

    /// The lines that have one number; none if those there are not fields.
    fn frame(&mut self) -> Result<Option<Lines>> {
        let (mut fields, mut stray) = (Lines::new(), false);
        while let Some((end, next)) = self.window.line(self.held)? {
            let bytes = self.window.bytes();
            let line = &bytes[self.held..end];
            if let Some(tag) = tag(line) {
                let is_another = |(_, first): &(Tag, Range<usize>)| {
                    bytes[first.start..][..NUMBER] != line[..NUMBER]
                };
                if stray || fields.first().is_some_and(is_another) {
                    break;
                }
                fields.push((tag, self.held..end));
            } else if super::iso2709::padding(line) < line.len() {
                match fields.last_mut() {
                    Some((_, wrapped)) => wrapped.end = end,
                    None => stray = true,
                }
            }
            self.held = next;
        }
        Ok((stray || !fields.is_empty()).then_some(fields))
    }

    pub(super) fn read(&mut self, wanted: Wanted) -> Result<Option<Reading>> {
        self.window.consume(std::mem::take(&mut self.held));
        let Some(fields) = self.frame()? else { return Ok(None) };
        if fields.is_empty() {
            return Ok(Some(Reading::broken(Fault::NotARecord)));
        }
        let bytes = self.window.bytes();
        let content = |line: &Range<usize>| (line.start + CONTENT).min(line.end)..line.end;
        let spaced = |line| bytes[content(line)].iter().copied().map(blank).collect::<Vec<_>>();
        let leader = fields.iter().find(|(tag, _)| &tag.0 == b"LDR");
        let leader = Leader::new(leader.map(|(_, line)| spaced(line)).unwrap_or_default());
        let flavour = Flavour::judge(&leader, fields.iter().map(|(tag, _)| *tag));
        let mut reading = Reading::new(leader, flavour);
        for (tag, line) in &fields {
            if matches!(&tag.0, b"LDR" | b"FMT") || !wanted(flavour, *tag, &|_| true) {
                continue;
            }
            if tag.is_control() {
                reading.push(Field::control(&tag.0, self.decode(&spaced(line))));
                continue;
            }
            let indicators = [3, 4].map(|at| char::from(blank(bytes[line.start + TAG + at])));
            reading.push(Field::data(&tag.0, indicators));
            let content = content(line);
            // A price may end or start with a dollar sign of its own.
            let has_code =
                |at: &usize| bytes[..line.end].get(at + 2).is_some_and(u8::is_ascii_alphanumeric);
            let dollars =
                memchr::memchr_iter(b'$', &bytes[content.clone()]).map(|at| content.start + at);
            let starts: Vec<_> =
                dollars.filter(|at| bytes[*at..].starts_with(b"$$")).filter(has_code).collect();
            for (start, end) in starts.iter().zip(starts.iter().skip(1).chain([&line.end])) {
                let value = start + 3..*end;
                reading.push_subfield(
                    bytes[start + 2].into(),
                    self.decode(&bytes[value.clone()]),
                    value,
                );
            }
        }
        Ok(Some(reading))
    }
}
