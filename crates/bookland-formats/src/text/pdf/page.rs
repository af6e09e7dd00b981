//! Follows a page's text operators to the glyphs that they draw.

use std::collections::HashMap;
use std::rc::Rc;

use encoding_rs::WINDOWS_1252;
use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_syntax::page::{Page, Resources};

use super::font::{Font, plain};
use super::layout::{Layout, Place};
use super::stream::{Unpacker, within_page_limit};
use crate::Result;

/// Forms may draw forms, even themselves.
const DEEPEST_FORM: usize = 12;
const MOST_FORMS: usize = 20_000;

/// So many unknown glyphs in a row could be an identifier.
const UNKNOWN_RUN: usize = 8;

/// The parser stops at damage as it does at the end, so an operator of our own marks the end.
const END: &[u8] = b"\nend";

/// What one page leaves for the next.
#[derive(Default)]
pub(super) struct Shared {
    /// By the text of their dictionaries.
    fonts: HashMap<Vec<u8>, Rc<Font>>,
    unpacker: Unpacker,
}

impl Shared {
    fn font(&mut self, dictionary: &Dict<'_>) -> Result<Rc<Font>> {
        if let Some(known) = self.fonts.get(dictionary.data()) {
            return Ok(Rc::clone(known));
        }
        let font = Rc::new(Font::new(dictionary, &mut self.unpacker)?);
        self.fonts.insert(dictionary.data().to_vec(), Rc::clone(&font));
        Ok(font)
    }
}

type Matrix = [f32; 6];
const IDENTITY: Matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

fn then([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix) -> Matrix {
    [
        a * g + b * i,
        a * h + b * j,
        c * g + d * i,
        c * h + d * j,
        e * g + f * i + k,
        e * h + f * j + l,
    ]
}

fn moved(matrix: Matrix, x: f32, y: f32) -> Matrix {
    then([1.0, 0.0, 0.0, 1.0, x, y], matrix)
}

#[derive(Clone)]
struct State {
    transform: Matrix,
    font: Rc<Font>,
    size: f32,
    letter_spacing: f32,
    word_spacing: f32,
    stretch: f32,
    leading: f32,
}

#[derive(Default)]
pub(super) struct Drawn {
    layout: Layout,
    known: usize,
    unknown: usize,
    unknown_in_a_row: usize,
    /// It has an image, or curves such as those of text turned to outlines.
    has_picture: bool,
    has_loss: bool,
    /// What the marked glyphs to come stand for, should their font not say.
    actual_text: Option<String>,
    forms: usize,
    /// The bytes of the content drawn so far.
    size: usize,
}

pub(super) fn draw(page: &Page<'_>, shared: &mut Shared) -> Result<Drawn> {
    let state = State {
        transform: IDENTITY,
        font: shared.font(&Dict::default())?,
        size: 1.0,
        letter_spacing: 0.0,
        word_spacing: 0.0,
        stretch: 1.0,
        leading: 0.0,
    };
    let (keys, resources, mut drawn) = (page.raw(), page.resources(), Drawn::default());
    let several = keys.get::<Array<'_>>("Contents");
    let mut streams: Vec<_> = several.iter().flat_map(Array::filter_iter::<Stream<'_>>).collect();
    streams.extend(keys.get("Contents"));
    let listed =
        several.map_or(keys.get_ref("Contents").iter().len(), |all| all.raw_iter().count());
    drawn.has_loss = streams.len() < listed;
    let content = drawn.content(&streams, shared)?;
    drawn.run(&content, resources, shared, state.clone(), 0)?;

    // Filled-in fields, stamps and text that was typed over the page.
    let annotations = keys.get::<Array<'_>>("Annots");
    for annotation in annotations.iter().flat_map(Array::filter_iter::<Dict<'_>>) {
        if let Some(form) = annotation.get::<Dict<'_>>("AP").and_then(|looks| looks.get("N")) {
            let [x, y, ..] = annotation.get::<[f32; 4]>("Rect").unwrap_or_default();
            let state = State { transform: moved(IDENTITY, x, y), ..state.clone() };
            drawn.object(form, resources, shared, state, 0)?;
        }
    }
    Ok(drawn)
}

impl Drawn {
    pub(super) fn has_unread_text(&self) -> bool {
        self.has_loss || self.unknown > self.known || self.known == 0 && self.has_picture
    }

    pub(super) fn into_text(self) -> String {
        self.layout.into_text()
    }

    fn content(&mut self, streams: &[Stream<'_>], shared: &mut Shared) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        for stream in streams {
            let Some(part) = shared.unpacker.unpack(stream)? else {
                self.has_loss = true;
                continue;
            };
            self.size += part.len();
            within_page_limit(self.size)?;
            content.extend_from_slice(&part);
            content.push(b'\n');
        }
        content.extend_from_slice(END);
        Ok(content)
    }

    fn run(
        &mut self,
        content: &[u8],
        resources: &Resources<'_>,
        shared: &mut Shared,
        mut state: State,
        depth: usize,
    ) -> Result<()> {
        let mut is_at_end = false;
        let mut saved = Vec::new();
        let (mut line, mut text) = (IDENTITY, IDENTITY);
        let mut instructions = UntypedIter::new(content);
        while let Some(instruction) = instructions.next() {
            let operator: &[u8] = instruction.operator;
            is_at_end = operator == END.trim_ascii();
            let mut numbers = instruction.operands().filter_map(|operand| match operand {
                Object::Number(number) => Some(number.as_f32()),
                _ => None,
            });
            let mut number = || numbers.next().unwrap_or(0.0);
            let name = match instruction.operands().next() {
                Some(Object::Name(name)) => Some(name),
                _ => None,
            };
            let mut next_line = None;
            match (operator, name) {
                (b"q", _) if saved.len() < 4096 => saved.push(state.clone()),
                (b"Q", _) => state = saved.pop().unwrap_or(state),
                (b"cm", _) => state.transform = then([(); 6].map(|()| number()), state.transform),
                (b"BT", _) => next_line = Some(IDENTITY),
                (b"Tm", _) => next_line = Some([(); 6].map(|()| number())),
                (b"Td" | b"TD", _) => {
                    let (x, y) = (number(), number());
                    state.leading = if operator == b"TD" { -y } else { state.leading };
                    next_line = Some(moved(line, x, y));
                }
                (b"T*" | b"'" | b"\"", _) => {
                    if operator == b"\"" {
                        (state.word_spacing, state.letter_spacing) = (number(), number());
                    }
                    next_line = Some(moved(line, 0.0, -state.leading));
                }
                (b"TL", _) => state.leading = number(),
                (b"Tc", _) => state.letter_spacing = number(),
                (b"Tw", _) => state.word_spacing = number(),
                (b"Tz", _) => state.stretch = number() / 100.0,
                (b"Tf", Some(name)) => {
                    state.font = shared.font(&resources.get_font(name).unwrap_or_default())?;
                    state.size = number();
                }
                (b"Do", Some(name)) => match resources.get_x_object(name) {
                    Some(object) => self.object(object, resources, shared, state.clone(), depth)?,
                    None => self.has_picture = true,
                },
                (b"BI" | b"c", _) => self.has_picture = true,
                (b"BDC", _) => self.actual_text = instruction.operands().find_map(actual_text),
                (b"EMC", _) => self.actual_text = None,
                _ => {}
            }
            if let Some(start) = next_line {
                (line, text) = (start, start);
            }
            if matches!(operator, b"Tj" | b"TJ" | b"'" | b"\"") {
                match instruction.operands().last() {
                    Some(Object::Array(items)) => {
                        items.iter().try_for_each(|item| self.show(&item, &state, &mut text))?;
                    }
                    Some(item) => self.show(item, &state, &mut text)?,
                    None => {}
                }
            }
        }
        self.has_loss |= !is_at_end;
        Ok(())
    }

    fn object(
        &mut self,
        stream: Stream<'_>,
        outer: &Resources<'_>,
        shared: &mut Shared,
        mut state: State,
        depth: usize,
    ) -> Result<()> {
        let form = stream.dict();
        if form.get::<Name<'_>>("Subtype").is_some_and(|kind| kind.as_str() == "Image") {
            self.has_picture = true;
            return Ok(());
        }
        self.forms += 1;
        if depth >= DEEPEST_FORM || self.forms > MOST_FORMS {
            self.has_loss = true;
            return Ok(());
        }
        state.transform = then(form.get("Matrix").unwrap_or(IDENTITY), state.transform);
        let own = form.get::<Dict<'_>>("Resources").map(Resources::new);
        let content = self.content(&[stream], shared)?;
        self.run(&content, own.as_ref().unwrap_or(outer), shared, state, depth + 1)
    }

    /// Draws a string, or moves back by a number of thousandths.
    fn show(&mut self, item: &Object<'_>, state: &State, matrix: &mut Matrix) -> Result<()> {
        let string = match item {
            Object::String(string) => string.as_bytes(),
            Object::Number(back) => {
                *matrix = moved(*matrix, -back.as_f32() / 1000.0 * state.size * state.stretch, 0.0);
                return Ok(());
            }
            _ => return Ok(()),
        };
        let [a, b, .., x, y] = then(*matrix, state.transform);
        let point = |along: f32| (x + a * along * state.stretch, y + b * along * state.stretch);
        let unit = (a * state.size * state.stretch, b * state.size * state.stretch);
        let (mut advance, mut letters) = (0.0, String::new());
        for bytes in string.chunks(state.font.code_length) {
            let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
            letters.clear();
            let is_known = state.font.push(code, bytes, &mut letters);
            self.count(is_known, &mut letters);
            let end = advance + state.font.width(code) * state.size;
            self.layout.add(&letters, Place { start: point(advance), end: point(end), unit });
            within_page_limit(self.layout.size())?;
            let word_spacing = if bytes == b" " { state.word_spacing } else { 0.0 };
            advance = end + state.letter_spacing + word_spacing;
        }
        *matrix = moved(*matrix, advance * state.stretch, 0.0);
        Ok(())
    }

    /// Counts a glyph as known or not. The actual text takes the place of a span that starts unknown.
    fn count(&mut self, is_known: bool, letters: &mut String) {
        match self.actual_text.take().filter(|actual| !is_known || actual.is_empty()) {
            Some(actual) => (*letters, self.actual_text) = (actual, Some(String::new())),
            None if is_known => {}
            None => {
                self.unknown += 1;
                self.unknown_in_a_row += 1;
                self.has_loss |= self.unknown_in_a_row >= UNKNOWN_RUN;
                return;
            }
        }
        (self.known, self.unknown_in_a_row) = (self.known + 1, 0);
    }
}

/// Browsers give a font's alternative digits and hyphens their meaning in this way.
fn actual_text(properties: &Object<'_>) -> Option<String> {
    let Object::Dict(properties) = properties else { return None };
    let Object::String(text) = properties.get("ActualText")? else { return None };
    // A byte-order mark overrules the code page.
    let text: String = WINDOWS_1252.decode(text.as_bytes()).0.chars().map(plain).collect();
    Some(text).filter(|text| !text.is_empty())
}
