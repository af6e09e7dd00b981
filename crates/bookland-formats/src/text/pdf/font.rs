//! Which character each code of a font draws, and how wide it is.

use std::collections::HashMap;

use encoding_rs::{MACINTOSH, UTF_16BE, WINDOWS_1252};
use hayro_cmap::{BfString, CMap};
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};

use super::stream::Unpacker;
use crate::Result;
use crate::xml::resolve_entities;

/// The glyph names for ASCII from the space on, leaving out the letters, which name themselves.
const ASCII_NAMES: &str = "space exclam quotedbl numbersign dollar percent ampersand quotesingle \
    parenleft parenright asterisk plus comma hyphen period slash zero one two three four five six \
    seven eight nine colon semicolon less equal greater question at bracketleft backslash \
    bracketright asciicircum underscore grave braceleft bar braceright asciitilde";

/// A width for fonts that give none, in thousandths of the size. Most digits have about this one.
const USUAL_WIDTH: f32 = 550.0;

pub(super) struct Font {
    /// How many bytes a code takes.
    pub(super) code_length: usize,
    to_unicode: Option<CMap>,
    fallback: Fallback,
    differences: HashMap<u32, Option<String>>,
    /// First code, last code and width, in order.
    widths: Vec<(u32, u32, f32)>,
    default_width: f32,
    /// From the font's widths to fractions of its size.
    scale: f32,
}

/// How to read a code that the font does not explain.
enum Fallback {
    Encoded(&'static encoding_rs::Encoding),
    /// A composite font whose codes are numbers of glyphs.
    Unknown,
}

impl Font {
    pub(super) fn new(font: &Dict<'_>, unpacker: &mut Unpacker) -> Result<Self> {
        let to_unicode = match font.get::<Stream<'_>>("ToUnicode") {
            Some(stream) => unpacker.unpack(&stream)?.and_then(|map| CMap::parse(&map, |_| None)),
            None => None,
        };
        let encoding = font.get::<Dict<'_>>("Encoding").unwrap_or_default();
        let base = font.get::<Name<'_>>("Encoding").or_else(|| encoding.get("BaseEncoding"));
        let base = base.as_ref().map_or("", Name::as_str);
        let descendants = font.get::<Array<'_>>("DescendantFonts");
        let descendant = descendants.and_then(|fonts| fonts.iter::<Dict<'_>>().next());
        let fallback = match descendant {
            Some(_) if base.contains("UCS2") || base.contains("UTF16") => {
                Fallback::Encoded(UTF_16BE)
            }
            Some(_) => Fallback::Unknown,
            None if base == "MacRomanEncoding" => Fallback::Encoded(MACINTOSH),
            None => Fallback::Encoded(WINDOWS_1252),
        };
        let (mut widths, default_width) = match &descendant {
            Some(inner) => (composite_widths(inner), inner.get("DW").unwrap_or(1000.0)),
            None => (simple_widths(font), USUAL_WIDTH),
        };
        widths.sort_by_key(|(first, ..)| *first);
        Ok(Self {
            code_length: 1 + usize::from(descendant.is_some()),
            to_unicode,
            fallback,
            differences: differences(&encoding),
            widths,
            default_width,
            scale: font.get::<[f32; 6]>("FontMatrix").map_or(0.001, |matrix| matrix[0]),
        })
    }

    pub(super) fn width(&self, code: u32) -> f32 {
        let before = &self.widths[..self.widths.partition_point(|(first, ..)| *first <= code)];
        let found = before.last().filter(|(_, last, _)| code <= *last);
        found.map_or(self.default_width, |(.., width)| *width) * self.scale
    }

    /// Appends what the code stands for, and says whether that is known.
    pub(super) fn push(&self, code: u32, bytes: &[u8], text: &mut String) -> bool {
        let start = text.len();
        match self.to_unicode.as_ref().and_then(|map| map.lookup_bf_string(code)) {
            Some(BfString::Char(character)) => text.push(plain(character)),
            Some(BfString::String(several)) => text.extend(several.chars().map(plain)),
            None => match (self.differences.get(&code), &self.fallback) {
                (Some(Some(named)), _) => text.extend(named.chars().map(plain)),
                (_, Fallback::Encoded(encoding)) => {
                    text.extend(encoding.decode_without_bom_handling(bytes).0.chars().map(plain));
                }
                (_, Fallback::Unknown) => text.push(char::REPLACEMENT_CHARACTER),
            },
        }
        !text[start..].starts_with(char::REPLACEMENT_CHARACTER)
    }
}

pub(super) fn plain(character: char) -> char {
    match character {
        // Adobe's private codes for old-style figures and small capitals.
        '\u{F730}'..='\u{F739}' | '\u{F761}'..='\u{F77A}' => char::from(character as u32 as u8),
        // One that is drawn is a hyphen like any other.
        '\u{AD}' => '-',
        '\t' | '\n' | '\r' => ' ',
        '\0'..' ' | '\u{E000}'..='\u{F8FF}' => char::REPLACEMENT_CHARACTER,
        other => other,
    }
}

fn simple_widths(font: &Dict<'_>) -> Vec<(u32, u32, f32)> {
    let Some(widths) = font.get::<Array<'_>>("Widths") else {
        return standard_widths(font.get::<Name<'_>>("BaseFont").as_ref().map_or("", Name::as_str));
    };
    let codes = font.get::<u32>("FirstChar").unwrap_or(0)..256;
    codes.zip(widths.iter::<f32>()).map(|(code, width)| (code, code, width)).collect()
}

/// Courier, Times and Helvetica need not give their widths. These are exact for an identifier's
/// characters, and near enough for the rest.
fn standard_widths(name: &str) -> Vec<(u32, u32, f32)> {
    let is_times = name.starts_with("Times");
    let width = |code: u8| match (code, is_times) {
        _ if name.starts_with("Courier") => 600.0,
        (b'-' | b'(' | b')' | b'r', _) | (b'I', true) => 333.0,
        (b' ' | b'.' | b',', true) => 250.0,
        (b' ' | b'.' | b',' | b':' | b'I' | b'f' | b'i' | b'j' | b'l' | b't', _) => 278.0,
        (b'S', true) => 556.0,
        (b'N' | b'm' | b'w', _) | (b'X', true) => 722.0,
        (b'A'..=b'Z', _) => 667.0,
        (_, true) => 500.0,
        (_, false) => 556.0,
    };
    (b' '..=b'~').map(|code| (code.into(), code.into(), width(code))).collect()
}

/// `W` mixes two forms: `first [width width …]` and `first last width`.
fn composite_widths(font: &Dict<'_>) -> Vec<(u32, u32, f32)> {
    let mut widths = Vec::new();
    let Some(array) = font.get::<Array<'_>>("W") else { return widths };
    let mut items = array.iter::<Object<'_>>();
    while let Some(first) = items.next().and_then(Object::into_u16).map(u32::from) {
        match items.next() {
            Some(Object::Array(each)) => {
                widths.extend((first..).zip(each.iter::<f32>()).map(|(code, w)| (code, code, w)));
            }
            Some(Object::Number(last)) => {
                let width = items.next().and_then(Object::into_f32);
                widths.extend(width.map(|width| (first, last.as_i64() as u32, width)));
            }
            _ => break,
        }
    }
    widths
}

fn differences(encoding: &Dict<'_>) -> HashMap<u32, Option<String>> {
    let mut named = HashMap::new();
    let mut code = 0u32;
    let array = encoding.get::<Array<'_>>("Differences");
    for item in array.iter().flat_map(Array::iter::<Object<'_>>) {
        match item {
            Object::Number(number) => code = number.as_i64() as u32,
            Object::Name(name) => {
                named.insert(code, glyph_text(name.as_str()));
                code = code.wrapping_add(1);
            }
            _ => {}
        }
    }
    named
}

/// Knows the names that identifiers and their labels are drawn with, and most accented letters.
fn glyph_text(name: &str) -> Option<String> {
    let mut name = name.split('.').next()?;
    for style in ["oldstyle", "small", "taboldstyle", "fitted"] {
        name = name.strip_suffix(style).unwrap_or(name);
    }
    let signs = (' '..='~').filter(|sign| !sign.is_ascii_alphabetic());
    if let Some((sign, _)) = signs.zip(ASCII_NAMES.split(' ')).find(|(_, known)| *known == name) {
        return Some(sign.into());
    }
    let entity = match name {
        "endash" | "figuredash" | "minus" => return Some("–".into()),
        "emdash" => return Some("—".into()),
        "fi" | "fl" | "ff" | "ffi" | "ffl" => return Some(name.into()),
        _ if name.len() == 1 => return Some(name.into()),
        _ => match name.strip_prefix("uni") {
            Some(hex) => format!("&#x{hex};"),
            None => format!("&{};", name.replace("dieresis", "uml").replace("circumflex", "circ")),
        },
    };
    let text = resolve_entities(&entity);
    (text != entity).then(|| text.into_owned())
}
