//! EDIFACT: `LIN+1++9780345487629:EN'PIA+5+0345487621:IB'`. A record is a line of an order or its like.

use std::ops::Range;

use super::{Framed, Part};
use crate::Result;
use crate::window::Window;

const CUT_OFF: &str = "the message or its last segment has no end, so lines may be missing; \
                       get it again from its sender";
/// `UNA` and the six marks that it declares.
const ADVICE_BYTES: usize = 9;

pub(super) struct Interchange {
    component: u8,
    element: u8,
    release: u8,
    terminator: u8,
    is_in_message: bool,
}

pub(super) fn is_interchange(start: &[u8]) -> bool {
    let after_advice =
        start.strip_prefix(b"UNA").and(start.get(ADVICE_BYTES..)).map(<[u8]>::trim_ascii_start);
    match after_advice {
        Some(rest) => rest.starts_with(b"UNB") || rest.starts_with(b"UNH"),
        None => start.starts_with(b"UNB+") || start.starts_with(b"UNH+"),
    }
}

impl Interchange {
    pub(super) fn of(window: &mut Window) -> Result<Self> {
        window.fill()?;
        let [component, element, _, release, _, terminator] = *window
            .bytes()
            .trim_ascii_start()
            .strip_prefix(b"UNA")
            .and_then(<[u8]>::first_chunk)
            .unwrap_or(b":+.? '");
        // A space says that there is no release character.
        let release = if release == b' ' { 0 } else { release };
        Ok(Self { component, element, release, terminator, is_in_message: false })
    }

    pub(super) fn is_syntax(&self, character: char) -> bool {
        [self.component, self.element, self.release, self.terminator]
            .map(char::from)
            .contains(&character)
    }

    /// Some senders break their lines anywhere, and a long text goes on in the next component.
    pub(super) fn unescaped(&self, text: &str) -> String {
        let mut rest = text.chars().filter(|it| !matches!(it, '\r' | '\n') && *it != '\0');
        let mut plain = String::new();
        while let Some(character) = rest.next() {
            if character == self.release.into() {
                plain.extend(rest.next());
            } else if character != self.component.into() {
                plain.push(character);
            }
        }
        plain
    }

    /// The first `mark` that is not released.
    fn find(&self, bytes: &[u8], mark: u8) -> Option<usize> {
        let mut is_released = false;
        bytes.iter().position(|&byte| {
            let is_it = byte == mark && !is_released;
            if !matches!(byte, b'\r' | b'\n') {
                is_released = byte == self.release && !is_released;
            }
            is_it
        })
    }

    fn split(&self, bytes: &[u8], mut span: Range<usize>, mark: u8) -> Vec<Range<usize>> {
        let mut pieces = Vec::new();
        while let Some(at) = self.find(&bytes[span.clone()], mark) {
            pieces.push(span.start..span.start + at);
            span.start += at + 1;
        }
        pieces.push(span);
        pieces
    }

    /// The next line's segments, and those before it.
    pub(super) fn frame(&mut self, window: &mut Window) -> Result<Framed> {
        let mut framed = Framed::default();
        while let Some(length) =
            window.seek(framed.length, |rest| self.find(rest, self.terminator))?
        {
            let (bytes, end) = (window.bytes(), framed.length + length);
            let elements = self.split(bytes, framed.length..end, self.element);
            let word = |span: Option<&Range<usize>>| {
                let written = span.map_or(&[][..], |span| &bytes[span.clone()]);
                written
                    .iter()
                    .filter(|it| it.is_ascii_alphanumeric())
                    .map(|&it| char::from(it))
                    .collect::<String>()
            };
            let components = |at: usize| {
                elements
                    .get(at)
                    .map(|it| self.split(bytes, it.clone(), self.component))
                    .unwrap_or_default()
            };
            let (segment, is_in_line) = (word(elements.first()), !framed.parts.is_empty());
            let mut push = |tag: String, span: Option<&Range<usize>>| {
                framed.parts.push(Part { tag, span: span.cloned().unwrap_or(end..end) });
            };
            match &*segment {
                "LIN" | "UNS" | "UNT" | "UNH" if is_in_line => return Ok(framed),
                "UNH" | "UNT" => self.is_in_message = segment == "UNH",
                "LIN" => {
                    let item = components(3);
                    push(format!("LIN:{}", word(item.get(1))), item.first());
                }
                "PIA" if is_in_line => {
                    for item in (2..elements.len()).map(components) {
                        push(
                            format!("PIA+{}:{}", word(elements.get(1)), word(item.get(1))),
                            item.first(),
                        );
                    }
                }
                "IMD" if is_in_line => {
                    let text = components(3);
                    let text =
                        text.get(3).zip(text.last()).map(|(first, last)| first.start..last.end);
                    push(format!("IMD+{}", word(components(2).first())), text.as_ref());
                }
                "RFF" if is_in_line => {
                    let reference = components(1);
                    push(format!("RFF+{}", word(reference.first())), reference.get(1));
                }
                _ => {}
            }
            framed.length = end + 1;
        }
        let is_unended = window.bytes()[framed.length..].contains(&self.element);
        let fault = (std::mem::take(&mut self.is_in_message) || is_unended).then_some(CUT_OFF);
        Ok(Framed { length: window.bytes().len(), fault, ..framed })
    }
}
