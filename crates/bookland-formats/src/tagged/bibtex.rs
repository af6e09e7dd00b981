//! BibTeX: `@book{key, isbn = {978-7-302-58978-5}}`.

use unicode_normalization::UnicodeNormalization;

use super::{Framed, Part};
use crate::Result;
use crate::cited::Edit;
use crate::window::Window;

const UNCLOSED: &str = "the entry has no closing brace; look for a brace that is missing or spare";

/// The type of an entry that opens here, and where its content starts.
fn opening(text: &[u8]) -> Option<(&[u8], usize)> {
    let rest = text.strip_prefix(b"@")?;
    let (kind, rest) = rest.split_at(rest.iter().take_while(|it| it.is_ascii_alphabetic()).count());
    let rest = rest.trim_ascii_start();
    (!kind.is_empty() && matches!(rest, [b'{' | b'(', ..]))
        .then(|| (kind, text.len() - rest.len() + 1))
}

/// A round bracket may as well follow somebody's handle in a list.
pub(super) fn opens_entry(line: &[u8]) -> bool {
    opening(line).is_some_and(|(_, content)| line[content - 1] == b'{')
}

/// Where an entry's content ends, and whether that is at its closing mark or at the next entry.
fn content_end(text: &[u8], close: u8) -> Option<(usize, bool)> {
    let (mut depth, mut is_quoted) = (0_usize, false);
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            _ if byte == close && depth == 0 && (close == b'}' || !is_quoted) => {
                return Some((at, true));
            }
            b'"' if depth == 0 => is_quoted = !is_quoted,
            b'{' => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            b'\n' | b'\r' if opens_entry(&text[at + 1..]) => return Some((at, false)),
            _ => {}
        }
    }
    None
}

/// The next entry, and the comments before it.
pub(super) fn frame(window: &mut Window) -> Result<Framed> {
    let mut length = 0;
    let (is_reference, content) = loop {
        let Some((end, next)) = window.line(length)? else {
            return Ok(Framed { length, ..Framed::default() });
        };
        let line = &window.bytes()[length..end];
        let before_comment = memchr::memchr(b'%', line).unwrap_or(line.len());
        let mut signs = memchr::memchr_iter(b'@', &line[..before_comment]);
        if let Some((at, (kind, content))) = signs.find_map(|at| Some((at, opening(&line[at..])?)))
        {
            let is = |other: &&str| kind.eq_ignore_ascii_case(other.as_bytes());
            break (!["comment", "string", "preamble"].iter().any(is), length + at + content);
        }
        length = next;
    };
    let close = if window.bytes()[content - 1] == b'(' { b')' } else { b'}' };
    let end = window.seek(content, |rest| content_end(rest, close))?;
    let (end, is_closed) = end.map_or((window.bytes().len(), false), |(at, it)| (content + at, it));
    Ok(Framed {
        length: end + usize::from(is_closed),
        parts: if is_reference { fields(&window.bytes()[..end], content) } else { Vec::new() },
        fault: (is_reference && !is_closed).then_some(UNCLOSED),
    })
}

/// The key, under the tag `@`, and each field's value. Strings that are named elsewhere are left out.
fn fields(entry: &[u8], start: usize) -> Vec<Part> {
    let find = |from: usize, marks: &[u8]| {
        entry[from..].iter().position(|it| marks.contains(it)).map_or(entry.len(), |at| from + at)
    };
    let mut at = find(start, b",");
    let mut parts = vec![Part { tag: "@".into(), span: start..at }];
    while let equals = find(at, b"=")
        && equals < entry.len()
    {
        let before = entry[at..equals].trim_ascii_end();
        let name =
            before.rsplit(|it| it.is_ascii_whitespace() || *it == b',').next().unwrap_or_default();
        let value = entry.len() - entry[equals + 1..].trim_ascii_start().len();
        let span = match entry.get(value) {
            Some(&open @ (b'{' | b'"')) => {
                let rest = &entry[value + 1..];
                let close = if open == b'"' {
                    closing_quote(rest)
                } else {
                    content_end(rest, b'}').map(|it| it.0)
                };
                value + 1..close.map_or(entry.len(), |at| value + 1 + at)
            }
            _ => value..find(value, b", \t\r\n#"),
        };
        at = span.end;
        if span.start > value || entry.get(value).is_some_and(u8::is_ascii_digit) {
            parts.push(Part { tag: String::from_utf8_lossy(name).to_lowercase(), span });
        }
    }
    parts
}

fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut depth = 0_isize;
    (0..text.len()).find(|&at| {
        depth += isize::from(text[at] == b'{') - isize::from(text[at] == b'}');
        depth <= 0 && text[at] == b'"' && !text[..at].ends_with(b"\\")
    })
}

/// A bare value may only be digits, so one that changes gets braces.
pub(super) fn brace_bare_values(entry: &[u8], parts: &[Part], edits: &mut Vec<Edit>) {
    for Part { span, .. } in parts.iter().filter(|it| !b"{\"".contains(&entry[it.span.start - 1])) {
        if edits.iter().any(|(range, _)| span.start <= range.start && range.end <= span.end) {
            edits.insert(0, (span.start..span.start, b"{".to_vec()));
            edits.push((span.end..span.end, b"}".to_vec()));
        }
    }
}

/// A title or a name without TeX's braces and commands, and with its accents.
pub(super) fn in_plain_letters(text: &str) -> String {
    const ACCENTS: [(char, char); 6] = [
        ('`', '\u{300}'),
        ('\'', '\u{301}'),
        ('^', '\u{302}'),
        ('~', '\u{303}'),
        ('"', '\u{308}'),
        ('.', '\u{307}'),
    ];
    let (mut plain, mut accent, mut rest) = (String::new(), None, text.chars().peekable());
    while let Some(character) = rest.next() {
        match character {
            '{' | '}' => {}
            '~' => plain.push(' '),
            '\\' => {
                let command: String =
                    std::iter::from_fn(|| rest.next_if(char::is_ascii_alphabetic)).collect();
                if command.is_empty() {
                    let sign = rest.next();
                    accent = ACCENTS.iter().find(|it| Some(it.0) == sign).map(|it| it.1);
                    plain.extend(sign.filter(|_| accent.is_none()));
                } else if ["ss", "o", "O", "l", "L", "i", "ae", "oe", "aa", "TeX", "LaTeX"]
                    .contains(&&*command)
                {
                    plain.push_str(&command);
                    plain.extend(accent.take());
                }
            }
            _ => plain.extend([Some(character), accent.take()].into_iter().flatten()),
        }
    }
    plain.nfc().collect()
}
