//! The text and tags of a page that is in memory and may be cut off anywhere.

use std::ops::Range;

use memchr::memchr;

use super::lexer::{self, CDATA, COMMENT, Markup, Step};
use super::resolve_entities;

pub(crate) enum Piece<'a> {
    /// Text with its entities as written.
    Text(&'a [u8]),
    /// The content of a CDATA section.
    Literal(&'a [u8]),
    Start(Tag<'a>),
    End(Tag<'a>),
}

pub(crate) struct Tag<'a> {
    /// Without its namespace prefix.
    pub name: &'a [u8],
    pub prefixed_name: &'a [u8],
    pub empty: bool,
    attributes: &'a [u8],
}

impl Tag<'_> {
    pub(crate) fn lowercase_name(&self) -> String {
        String::from_utf8_lossy(self.name).to_ascii_lowercase()
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<String> {
        let value = String::from_utf8_lossy(lexer::attribute(self.attributes, name)?);
        Some(resolve_entities(&value).into_owned())
    }
}

/// Leaves out comments and declarations.
pub(crate) struct Pieces<'a> {
    bytes: &'a [u8],
    from: usize,
    /// The markup that ended the last text.
    ahead: Option<(Range<usize>, Markup)>,
}

impl<'a> Pieces<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, from: 0, ahead: None }
    }

    /// Passes over the content of the element that has just begun, which need not be markup.
    pub(crate) fn skip_content(&mut self, start: &Tag<'_>) {
        let rest = &self.bytes[self.from..];
        self.from += lexer::end_tag(rest, start.prefixed_name).unwrap_or(rest.len());
    }

    fn next_markup(&self) -> (Range<usize>, Markup) {
        match lexer::next_page_markup(self.bytes, self.from) {
            Step::Found(span, markup) => (span, markup),
            Step::Short(open) => self.unfinished(open),
        }
    }

    /// Markup that lacks its end or a quotation mark hides as little as it can.
    fn unfinished(&self, open: usize) -> (Range<usize>, Markup) {
        let rest = &self.bytes[open..];
        let length = match memchr(b'>', rest) {
            _ if rest.starts_with(CDATA) => CDATA.len(),
            Some(at) if !rest.starts_with(COMMENT) => at + 1,
            _ => rest.len(),
        };
        let name = lexer::start_name(self.bytes, open);
        let markup = name.map_or(Markup::Aside, |name| Markup::Start { name, empty: false });
        (open..open + length, markup)
    }

    fn tag(&self, start: usize, name: Range<usize>, empty: bool) -> Tag<'a> {
        let attributes = &self.bytes[name.end..self.from - if empty { "/>".len() } else { 0 }];
        let prefixed_name = &self.bytes[start..name.end];
        Tag { name: &self.bytes[name], prefixed_name, empty, attributes }
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
        while self.from < self.bytes.len() {
            let (span, markup) = self.ahead.take().unwrap_or_else(|| self.next_markup());
            if self.from < span.start {
                let text = &self.bytes[self.from..span.start];
                (self.from, self.ahead) = (span.start, Some((span, markup)));
                return Some(Piece::Text(text));
            }
            self.from = span.end;
            return Some(match markup {
                Markup::Start { name, empty } => {
                    Piece::Start(self.tag(span.start + 1, name, empty))
                }
                Markup::End { name } => Piece::End(self.tag(span.start + 2, name, false)),
                Markup::Literal(content) => Piece::Literal(&self.bytes[content]),
                Markup::Aside => continue,
            });
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_jumble_of_marks_is_read_to_its_end(
            page in r#"(<|<a|</a|<!|<\?|<!--|-->|<!\[CDATA\[|\]\]>|[>/:='" aé\[]){0,24}"#,
        ) {
            for piece in Pieces::new(page.as_bytes()) {
                if let Piece::Start(tag) = piece {
                    tag.attribute("a");
                }
            }
        }
    }
}
