//! Follows a page's text operators, and turns the gaps between glyphs into spaces and line ends.

use std::collections::HashMap;
use std::rc::Rc;

use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Dict, Name, Object};
use hayro_syntax::page::Resources;

use super::font::Font;
use crate::Result;

/// Forms may draw forms, even themselves.
const DEEPEST_FORM: usize = 12;
const MOST_FORMS: usize = 20_000;

/// A gap wider than this fraction of the type size is a space.
const SPACE: f32 = 0.17;
/// A gap wider than this many type sizes parts columns.
const COLUMN: f32 = 2.0;

/// Fonts already read, by the text of their dictionaries.
pub(super) type Fonts = HashMap<Vec<u8>, Rc<Font>>;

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
    font: Option<Rc<Font>>,
    size: f32,
    letter_spacing: f32,
    word_spacing: f32,
    stretch: f32,
    leading: f32,
}

#[derive(Default)]
pub(super) struct Drawn {
    pub(super) text: String,
    known: usize,
    unknown: usize,
    has_picture: bool,
    forms: usize,
    /// The bytes of the forms drawn so far.
    form_bytes: u64,
    /// Where the last glyph ended on the page.
    pen: Option<(f32, f32)>,
}

pub(super) fn draw(content: &[u8], resources: &Resources<'_>, fonts: &mut Fonts) -> Result<Drawn> {
    let state = State {
        transform: IDENTITY,
        font: None,
        size: 1.0,
        letter_spacing: 0.0,
        word_spacing: 0.0,
        stretch: 1.0,
        leading: 0.0,
    };
    let mut drawn = Drawn::default();
    drawn.run(content, resources, fonts, state, 0)?;
    Ok(drawn)
}

impl Drawn {
    pub(super) fn is_unreadable(&self) -> bool {
        self.unknown > self.known || self.known == 0 && self.has_picture
    }

    fn run(
        &mut self,
        content: &[u8],
        resources: &Resources<'_>,
        fonts: &mut Fonts,
        mut state: State,
        depth: usize,
    ) -> Result<()> {
        let mut saved = Vec::new();
        let (mut line, mut text) = (IDENTITY, IDENTITY);
        let mut instructions = UntypedIter::new(content);
        while let Some(instruction) = instructions.next() {
            let operator: &[u8] = instruction.operator;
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
                    state.font = Some(font(&resources.get_font(name).unwrap_or_default(), fonts)?);
                    state.size = number();
                }
                (b"Do", Some(name)) => self.object(name, resources, fonts, state.clone(), depth)?,
                (b"BI", _) => self.has_picture = true,
                _ => {}
            }
            if let Some(start) = next_line {
                (line, text) = (start, start);
            }
            if matches!(operator, b"Tj" | b"TJ" | b"'" | b"\"") {
                match instruction.operands().last() {
                    Some(Object::Array(items)) => {
                        items.iter().for_each(|item| self.show(&item, &state, &mut text));
                    }
                    Some(item) => self.show(item, &state, &mut text),
                    None => {}
                }
            }
        }
        Ok(())
    }

    fn object(
        &mut self,
        name: &Name<'_>,
        outer: &Resources<'_>,
        fonts: &mut Fonts,
        mut state: State,
        depth: usize,
    ) -> Result<()> {
        let Some(stream) = outer.get_x_object(name) else { return Ok(()) };
        let form = stream.dict();
        if form.get::<Name<'_>>("Subtype").is_some_and(|kind| kind.as_str() == "Image") {
            self.has_picture = true;
            return Ok(());
        }
        self.forms += 1;
        if depth >= DEEPEST_FORM || self.forms > MOST_FORMS {
            return Ok(());
        }
        let content = super::unpacked(&stream)?;
        self.form_bytes += content.len() as u64;
        super::within_limit(self.form_bytes)?;
        state.transform = then(form.get("Matrix").unwrap_or(IDENTITY), state.transform);
        let own = form.get::<Dict<'_>>("Resources").map(Resources::new);
        self.run(&content, own.as_ref().unwrap_or(outer), fonts, state, depth + 1)
    }

    /// Draws a string, or moves back by a number of thousandths.
    fn show(&mut self, item: &Object<'_>, state: &State, matrix: &mut Matrix) {
        let (string, font) = match (item, &state.font) {
            (Object::String(string), Some(font)) => (string.as_bytes(), font),
            (Object::Number(back), _) => {
                *matrix = moved(*matrix, -back.as_f32() / 1000.0 * state.size * state.stretch, 0.0);
                return;
            }
            _ => return,
        };
        if string.is_empty() {
            return;
        }
        self.part(then(*matrix, state.transform), state.size);
        let mut advance = 0.0;
        for bytes in string.chunks(font.code_length) {
            let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
            match font.push(code, bytes, &mut self.text) {
                true => self.known += 1,
                false => self.unknown += 1,
            }
            let word_spacing = if bytes == b" " { state.word_spacing } else { 0.0 };
            advance += font.width(code) * state.size + state.letter_spacing + word_spacing;
        }
        *matrix = moved(*matrix, advance * state.stretch, 0.0);
        let [.., x, y] = then(*matrix, state.transform);
        self.pen = Some((x, y));
    }

    /// Adds what the gap between the last glyph and one at this place amounts to.
    fn part(&mut self, [a, b, .., x, y]: Matrix, size: f32) {
        let Some((last_x, last_y)) = self.pen else { return };
        // Measured in type sizes, along the baseline and across it, so that turned text reads too.
        let unit = (a * a + b * b) * size.abs();
        let (dx, dy) = (x - last_x, y - last_y);
        let (along, across) = ((dx * a + dy * b) / unit, (dy * a - dx * b) / unit);
        if across.abs() > 0.6 {
            self.text.push('\n');
        } else if along.abs() > COLUMN {
            self.text.push('\t');
        } else if (along > SPACE || across.abs() > 0.25) && !self.text.ends_with(' ') {
            self.text.push(' ');
        }
    }
}

fn font(dictionary: &Dict<'_>, fonts: &mut Fonts) -> Result<Rc<Font>> {
    if let Some(known) = fonts.get(dictionary.data()) {
        return Ok(Rc::clone(known));
    }
    let font = Rc::new(Font::new(dictionary)?);
    fonts.insert(dictionary.data().to_vec(), Rc::clone(&font));
    Ok(font)
}
