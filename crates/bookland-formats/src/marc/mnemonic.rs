//! The text form that MARCMaker and MarcEdit write: `=020  \\$a0471383147`.

use std::cell::OnceCell;
use std::ops::Range;

use super::charset::{self, Charset, Habit};
use super::marc8::{self, Latin};
use super::reader::{Reading, Wanted};
use super::{Fault, Field, Flavour, Leader, Tag};
use crate::Result;
use crate::input::Input;
use crate::window::Window;
use crate::xml::resolve_entities;

/// The names that stand in braces for MARC-8 codes.
#[rustfmt::skip]
const MNEMONICS: &[(&str, u8)] = &[
    ("esc", 0x1B), ("dollar", b'$'), ("bsol", b'\\'), ("lcub", b'{'), ("rcub", b'}'),
    ("joiner", 0x8D), ("nonjoin", 0x8E), ("Lstrok", 0xA1), ("Ostrok", 0xA2), ("Dstrok", 0xA3),
    ("THORN", 0xA4), ("AElig", 0xA5), ("OElig", 0xA6), ("softsign", 0xA7), ("middot", 0xA8),
    ("flat", 0xA9), ("reg", 0xAA), ("plusmn", 0xAB), ("Ohorn", 0xAC), ("Uhorn", 0xAD),
    ("mlrhring", 0xAE), ("mllhring", 0xB0), ("lstrok", 0xB1), ("ostrok", 0xB2), ("dstrok", 0xB3),
    ("thorn", 0xB4), ("aelig", 0xB5), ("oelig", 0xB6), ("hardsign", 0xB7), ("inodot", 0xB8),
    ("pound", 0xB9), ("eth", 0xBA), ("ohorn", 0xBC), ("uhorn", 0xBD), ("deg", 0xC0),
    ("scriptl", 0xC1), ("phono", 0xC2), ("copy", 0xC3), ("sharp", 0xC4), ("iquest", 0xC5),
    ("iexcl", 0xC6), ("hooka", 0xE0), ("grave", 0xE1), ("acute", 0xE2), ("circ", 0xE3),
    ("tilde", 0xE4), ("macr", 0xE5), ("breve", 0xE6), ("dot", 0xE7), ("uml", 0xE8),
    ("diaer", 0xE8), ("caron", 0xE9), ("ring", 0xEA), ("llig", 0xEB), ("rlig", 0xEC),
    ("rcommaa", 0xED), ("dblac", 0xEE), ("candra", 0xEF), ("cedil", 0xF0), ("ogon", 0xF1),
    ("dotb", 0xF2), ("dbldotb", 0xF3), ("ringb", 0xF4), ("dblunder", 0xF5), ("under", 0xF6),
    ("commab", 0xF7), ("rcedil", 0xF8), ("breveb", 0xF9), ("ldbltil", 0xFA), ("rdbltil", 0xFB),
    ("commaa", 0xFE),
];

pub(crate) struct Mnemonic {
    window: Window,
    /// The length of the last record, with the blank lines before it.
    held: usize,
    charset: OnceCell<Charset>,
    habit: Habit,
}

/// The tag of a line that starts a field, and where in the line its content starts.
fn field_start(line: &[u8]) -> Option<(Tag, usize)> {
    let marks = if line.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
    let [b'=', a, b, c, rest @ ..] = &line[marks..] else { return None };
    let gap = rest.iter().take(2).take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let is_tag = [a, b, c].iter().all(|byte| byte.is_ascii_alphanumeric());
    (is_tag && (gap > 0 || rest.is_empty())).then_some((Tag([*a, *b, *c]), marks + 4 + gap))
}

fn is_leader(tag: Tag) -> bool {
    matches!(&tag.0, b"LDR" | b"000")
}

fn blank(byte: u8) -> u8 {
    if byte == b'\\' { b' ' } else { byte }
}

pub(super) type Lines = Vec<(Tag, Range<usize>)>;

impl Mnemonic {
    pub(super) fn new(input: Input) -> Self {
        let (habit, window) = (Habit::of(&input), Window::new(input));
        Self { window, habit, held: 0, charset: OnceCell::new() }
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.window.bytes()[..self.held]
    }

    /// The next record's fields; none if the lines there are not fields.
    fn frame(&mut self) -> Result<Option<Lines>> {
        let mut fields = Lines::new();
        let (mut after_blank, mut stray) = (false, false);
        while let Some((end, next)) = self.window.line(self.held)? {
            let line = &self.window.bytes()[self.held..end];
            if let Some((tag, content)) = field_start(line) {
                // A blank line alone does not end a record that has a leader: files get doubled
                // line ends.
                let led = fields.first().is_some_and(|(first, _)| is_leader(*first));
                let begins = is_leader(tag) || after_blank && !led;
                if stray || begins && !fields.is_empty() {
                    break;
                }
                fields.push((tag, self.held + content..end));
                after_blank = false;
            } else if super::iso2709::padding(line) == line.len() {
                after_blank = true;
            } else if let Some((_, wrapped)) = fields.last_mut() {
                if after_blank {
                    break;
                }
                wrapped.end = end;
            } else {
                stray = true;
            }
            self.held = next;
        }
        Ok((stray || !fields.is_empty()).then_some(fields))
    }

    pub(super) fn read(&mut self, wanted: Wanted) -> Result<Option<Reading>> {
        self.window.consume(std::mem::take(&mut self.held));
        self.charset.take();
        let Some(fields) = self.frame()? else { return Ok(None) };
        let bytes = self.window.bytes();
        let leader = match fields.first() {
            None => return Ok(Some(Reading::broken(Fault::NotARecord))),
            Some((tag, span)) if is_leader(*tag) => &bytes[span.clone()],
            Some(_) => &[],
        };
        let leader = Leader(Leader::from_text(leader).0.map(blank));
        let flavour = Flavour::judge(&leader, fields.iter().map(|(tag, _)| *tag));
        let mut reading = Reading::new(leader, flavour);
        for (tag, span) in fields {
            if is_leader(tag) || !wanted(flavour, tag, &|_| true) {
                continue;
            }
            let content = &bytes[span.clone()];
            if tag.is_control() {
                let spaced: Vec<_> = content.iter().copied().map(blank).collect();
                reading.push(Field::control(&tag.0, self.decode(&spaced)));
                continue;
            }
            reading.push_delimited(tag, (span.start, content), b'$', |value| self.decode(value));
        }
        Ok(Some(reading))
    }

    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        let text = if charset::is_plain(bytes) {
            String::from_utf8_lossy(bytes).into_owned()
        } else {
            let record = &self.window.bytes()[..self.held];
            let judge = || Charset::judge(record, &Leader::new(""), Flavour::Marc21, self.habit);
            let unwrapped = bytes.split(|byte| matches!(byte, b'\r' | b'\n'));
            let lines: Vec<_> = unwrapped.filter(|line| !line.is_empty()).collect();
            self.charset.get_or_init(judge).decode(&lines.join(&b' '))
        };
        if text.contains('{') { expand(&text) } else { text }
    }
}

/// Replaces the names in braces. Unknown ones stay as they are.
fn expand(mut text: &str) -> String {
    let mut out = String::new();
    let mut pending = Vec::new();
    let mut flush = |pending: &mut Vec<u8>, then: &str| {
        out.push_str(&marc8::decode(&std::mem::take(pending), Latin::Ansel));
        out.push_str(then);
    };
    while let Some(first) = text.chars().next() {
        let close = text.bytes().take(12).position(|byte| byte == b'}').filter(|_| first == '{');
        let name = close.map_or("", |close| &text[1..close]);
        let mut length = name.len() + 2;
        if let Some(code) = code(name) {
            pending.push(code);
        } else if let Some(character) = character(name) {
            flush(&mut pending, &character);
        } else {
            length = first.len_utf8();
            match first.is_ascii() {
                true => pending.push(first as u8),
                false => flush(&mut pending, &text[..length]),
            }
        }
        text = &text[length..];
    }
    flush(&mut pending, "");
    out
}

fn code(name: &str) -> Option<u8> {
    let named = MNEMONICS.iter().find(|(known, _)| *known == name).map(|(_, code)| *code);
    let is_hex = name.len() == 2 && name.bytes().all(|b| matches!(b, b'0'..=b'9' | b'A'..=b'F'));
    named.or_else(|| u8::from_str_radix(name, 16).ok().filter(|_| is_hex))
}

/// MarcEdit also writes `{U+00E9}` and HTML's names, such as `{eacute}`.
fn character(name: &str) -> Option<String> {
    let entity = format!("&{};", name.replacen("U+", "#x", 1));
    let resolved = resolve_entities(&entity);
    (resolved != entity).then(|| resolved.into_owned())
}
