//! Finds the next piece of markup in bytes of any encoding that keeps ASCII as it is.

use std::ops::Range;

use memchr::{memchr, memchr2_iter, memmem, memrchr_iter};

pub(super) const CDATA: &[u8] = b"<![CDATA[";
pub(super) const COMMENT: &[u8] = b"<!--";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Markup {
    /// A start tag. The name is without its namespace prefix.
    Start {
        name: Range<usize>,
        empty: bool,
    },
    End {
        name: Range<usize>,
    },
    /// The content of a CDATA section.
    Literal(Range<usize>),
    /// A comment, a declaration or a processing instruction.
    Aside,
}

pub(crate) enum Step {
    Found(Range<usize>, Markup),
    /// The bytes end first. With more of them, go on from here.
    Short(usize),
}

enum Attempt {
    Found(usize, Markup),
    Short,
    /// The `<` is only a less-than sign.
    Text,
}

const IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut index = 0;
    while index < 256 {
        let byte = index as u8;
        table[index] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | 0x80..);
        index += 1;
    }
    table
};

#[inline]
pub(crate) fn next_markup(bytes: &[u8], from: usize) -> Step {
    scan::<false>(bytes, from)
}

/// HTML allows `<` in a quoted value. In a feed, it is the end tag of a text that was cut short.
pub(super) fn next_page_markup(bytes: &[u8], from: usize) -> Step {
    scan::<true>(bytes, from)
}

#[inline]
fn scan<const PAGE: bool>(bytes: &[u8], mut from: usize) -> Step {
    loop {
        let Some(open) = next_angle(bytes, from) else { return Step::Short(bytes.len()) };
        let attempt = match bytes.get(open + 1) {
            None => Attempt::Short,
            Some(b'/') => tag::<PAGE>(bytes, open + 2, true),
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_') => tag::<PAGE>(bytes, open + 1, false),
            Some(b'!' | b'?') => aside(bytes, open),
            Some(_) => Attempt::Text,
        };
        match attempt {
            Attempt::Found(end, markup) => return Step::Found(open..end, markup),
            Attempt::Short => return Step::Short(open),
            Attempt::Text => from = open + 1,
        }
    }
}

/// Most gaps between tags are a few bytes, too few to repay a call to `memchr`.
#[inline]
fn next_angle(bytes: &[u8], mut from: usize) -> Option<usize> {
    const ONES: u128 = u128::MAX / 255;
    if let Some(word) = bytes[from..].first_chunk() {
        let zeroed = u128::from_le_bytes(*word) ^ (ONES * b'<' as u128);
        let hits = zeroed.wrapping_sub(ONES) & !zeroed & (ONES << 7);
        if hits != 0 {
            return Some(from + hits.trailing_zeros() as usize / 8);
        }
        from += word.len();
    }
    memchr(b'<', &bytes[from..]).map(|at| from + at)
}

#[inline]
fn local_name(bytes: &[u8], mut start: usize) -> Range<usize> {
    let mut at = start;
    loop {
        while bytes.get(at).is_some_and(|&byte| IN_NAME[usize::from(byte)]) {
            at += 1;
        }
        if bytes.get(at) != Some(&b':') {
            return start..at;
        }
        (start, at) = (at + 1, at + 1);
    }
}

#[inline]
fn tag<const PAGE: bool>(bytes: &[u8], start: usize, closing: bool) -> Attempt {
    let name = local_name(bytes, start);
    let end = match bytes.get(name.end) {
        Some(b'>') => name.end,
        Some(b' ' | b'\t' | b'\r' | b'\n' | b'\x0C' | b'/') => {
            match end_of_attributes::<PAGE>(bytes, name.end) {
                Ok(end) => end,
                Err(attempt) => return attempt,
            }
        }
        Some(_) => return Attempt::Text,
        None => return Attempt::Short,
    };
    let markup = match closing {
        true => Markup::End { name },
        false => Markup::Start { name, empty: bytes[end - 1] == b'/' },
    };
    Attempt::Found(end + 1, markup)
}

fn end_of_attributes<const PAGE: bool>(bytes: &[u8], from: usize) -> Result<usize, Attempt> {
    let mut quote = None;
    // If a quotation mark is never closed, the first `>` ends the tag after all.
    let mut quoted_end = None;
    for (at, &byte) in bytes.iter().enumerate().skip(from) {
        match (byte, quote) {
            (b'<', Some(_)) if PAGE && quoted_end.is_none() => {}
            (b'<', _) => return quoted_end.ok_or(Attempt::Text),
            (b'>', None) => return Ok(at),
            (b'>', Some(_)) => quoted_end = quoted_end.or(Some(at)),
            (b'"' | b'\'', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    Err(Attempt::Short)
}

#[cold]
fn aside(bytes: &[u8], open: usize) -> Attempt {
    let rest = &bytes[open..];
    let end = if rest.starts_with(CDATA) {
        return literal(bytes, open + CDATA.len());
    } else if rest.starts_with(COMMENT) {
        memmem::find(&rest[2..], b"-->").map(|at| open + 2 + at + 3)
    } else if CDATA.starts_with(rest) || matches!(rest, b"<!-" | b"<?") {
        None
    } else if rest[2].is_ascii_alphabetic() || rest[2] == b'[' {
        declaration_length(rest).map(|length| open + length)
    } else {
        return Attempt::Text;
    };
    end.map_or(Attempt::Short, |end| Attempt::Found(end, Markup::Aside))
}

/// A CDATA section in which another opens has lost its end, as happens when a text is cut to a
/// length. It must not run on to the end of that other, which may be in a later record.
fn literal(bytes: &[u8], start: usize) -> Attempt {
    for at in memchr2_iter(b'[', b']', &bytes[start..]).map(|at| start + at) {
        if bytes[at..].starts_with(b"]]>") {
            return Attempt::Found(at + 3, Markup::Literal(start..at));
        }
        if bytes[..=at].ends_with(CDATA) {
            return Attempt::Text;
        }
    }
    Attempt::Short
}

/// A DOCTYPE ends here at the `[` of its internal subset, whose declarations then pass one by one.
fn declaration_length(bytes: &[u8]) -> Option<usize> {
    let has_literals = bytes[1] == b'!' && bytes[2] != b'[';
    let mut quote = None;
    for (at, &byte) in bytes.iter().enumerate().skip(2) {
        match (byte, quote) {
            (b'>', None) => return Some(at + 1),
            (b'[', None) if has_literals => return Some(at + 1),
            (b'"' | b'\'', None) if has_literals => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    None
}

/// The name of the start tag that opens at `open`, whether or not the tag ends.
pub(super) fn start_name(bytes: &[u8], open: usize) -> Option<Range<usize>> {
    let [b'<', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] = bytes.get(open..)? else { return None };
    Some(local_name(bytes, open + 1))
}

/// The name of each start tag and the bytes up to the next `<`, last tag first. Going backwards,
/// a comment or a CDATA section cannot be told from what is around it.
pub(crate) fn start_tags_backwards(bytes: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut end = bytes.len();
    memrchr_iter(b'<', bytes).filter_map(move |open| {
        let end = std::mem::replace(&mut end, open);
        let name = start_name(bytes, open)?;
        Some((&bytes[name.clone()], &bytes[name.end..end]))
    })
}

/// Where the end tag of an element is, when its content need not be markup.
pub(crate) fn end_tag(bytes: &[u8], prefixed_name: &[u8]) -> Option<usize> {
    memmem::find_iter(bytes, b"</").find(|at| {
        bytes[at + 2..].split_at_checked(prefixed_name.len()).is_some_and(|(name, after)| {
            name.eq_ignore_ascii_case(prefixed_name) && matches!(after, [b'>' | b'/' | ..=b' ', ..])
        })
    })
}

/// The undecoded value of an attribute, whatever its prefix, among those of one tag.
pub(crate) fn attribute<'a>(rest: &'a [u8], wanted: &str) -> Option<&'a [u8]> {
    let mut all = attributes(rest);
    all.find(|(name, _)| name.eq_ignore_ascii_case(wanted.as_bytes())).map(|(_, value)| value)
}

/// The name and value of each.
pub(crate) fn attributes(mut rest: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    std::iter::from_fn(move || {
        let equals = memchr(b'=', rest)?;
        let before = rest[..equals].trim_ascii_end();
        let name = before.rsplit(|byte| !IN_NAME[usize::from(*byte)]).next()?;
        let value;
        (value, rest) = match rest[equals + 1..].trim_ascii_start() {
            [quote @ (b'"' | b'\''), quoted @ ..] => quoted.split_at(memchr(*quote, quoted)?),
            bare => {
                let end = bare.iter().position(|&b| b == b'>' || b.is_ascii_whitespace());
                bare.split_at(end.unwrap_or(bare.len()))
            }
        };
        Some((name, value))
    })
}
