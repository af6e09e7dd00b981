//! One record's elements: positions in the bytes read, decoded only when asked for.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt;
use std::ops::Range;

use memchr::memchr;

use super::characters::{resolve_entities, without_controls};
use super::lexer::{self, Markup, Step, next_markup};
use crate::input::Encoding;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) name: Range<u32>,
    /// The name that the format knows this element by, if the file writes another.
    pub(super) alias: Option<&'static str>,
    pub(super) content: Range<u32>,
    pub(super) parent: u32,
    /// The index after this node's last descendant.
    pub(super) after: u32,
}

pub(super) fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Node {
    #[inline]
    pub(super) fn name<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        self.alias.map_or_else(|| &bytes[widen(&self.name)], str::as_bytes)
    }
}

/// What a reader holds of the record it last read.
#[derive(Default)]
pub(super) struct Parsed {
    pub(super) nodes: Vec<Node>,
    pub(super) line: u64,
    pub(super) closed: bool,
    /// The encoding that the XML declaration names.
    pub(super) declared: String,
    /// What the start of the file looks like, if not like UTF-8.
    pub(super) detected: Option<Encoding>,
    /// Settled by the first record that turns out not to be UTF-8.
    pub(super) legacy: OnceCell<Encoding>,
    /// Whether this record is all UTF-8, whatever is declared.
    pub(super) is_utf8: OnceCell<bool>,
}

/// An element and all that is inside it.
#[derive(Clone, Copy)]
pub struct Tree<'a> {
    /// Starts with the record, and may run on past it.
    pub(super) bytes: &'a [u8],
    pub(super) parsed: &'a Parsed,
}

impl<'a> Tree<'a> {
    /// The outermost element.
    pub fn root(self) -> Element<'a> {
        Element { tree: self, index: 0 }
    }

    /// The line on which the root starts, from 1.
    pub(crate) fn line(self) -> u64 {
        self.parsed.line
    }

    /// False if the file ended, or the next record began, before the root's end tag.
    pub(crate) fn is_closed(self) -> bool {
        self.parsed.closed
    }

    fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let Parsed { declared, detected, legacy, is_utf8, nodes, .. } = self.parsed;
        let record = &self.bytes[..nodes[0].content.end as usize];
        if bytes.is_ascii() || *is_utf8.get_or_init(|| str::from_utf8(record).is_ok()) {
            return Encoding::UTF8.decode(bytes);
        }
        let settle = || detected.unwrap_or_else(|| Encoding::detect(self.bytes)).declared(declared);
        legacy.get_or_init(settle).decode(bytes)
    }

    fn characters(self, bytes: &[u8]) -> Cow<'_, str> {
        let text = self.decode(bytes);
        match memchr(b'&', bytes) {
            Some(_) => resolve_entities(&text).into_owned().into(),
            None => text,
        }
    }

    /// The text in some content of this tree, without its tags.
    pub(crate) fn text_in(self, content: &[u8]) -> Cow<'_, str> {
        if memchr(b'<', content).is_none() {
            return without_controls(self.characters(content));
        }
        let mut text = String::new();
        let mut from = 0;
        while let Step::Found(span, markup) = next_markup(content, from) {
            text.push_str(&self.characters(&content[from..span.start]));
            if let Markup::Literal(literal) = markup {
                text.push_str(&self.decode(&content[literal]));
            }
            from = span.end;
        }
        text.push_str(&self.characters(&content[from..]));
        without_controls(text.into())
    }
}

/// One element of a [`Tree`]. Names are without their namespace prefix.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    tree: Tree<'a>,
    index: u32,
}

impl<'a> Element<'a> {
    #[inline]
    fn node(self) -> &'a Node {
        &self.tree.parsed.nodes[self.index as usize]
    }

    #[inline]
    pub(crate) fn name_bytes(self) -> &'a [u8] {
        self.node().name(self.tree.bytes)
    }

    /// The name; empty if it is not UTF-8.
    pub fn name(self) -> &'a str {
        self.node().alias.unwrap_or_else(|| str::from_utf8(self.name_bytes()).unwrap_or_default())
    }

    /// Whether the element has this name.
    #[inline]
    pub(crate) fn is(self, name: &str) -> bool {
        self.name_bytes() == name.as_bytes()
    }

    /// The element around this one; the tree's root has none.
    pub(crate) fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self { index: self.node().parent, ..self })
    }

    /// The elements directly inside, in order.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let end = self.node().after;
        let at = move |index| (index < end).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.node().after))
    }

    /// The elements inside at any depth, in order.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        (self.index + 1..self.node().after).map(move |index| Self { index, ..self })
    }

    /// The children with this name.
    pub(crate) fn all(self, name: &str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.is(name))
    }

    /// The first child with this name.
    pub(crate) fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.is(name))
    }

    /// The [`text`](Self::text) of the first child with this name, unless it is empty.
    pub(crate) fn text_of(self, name: &str) -> Option<Cow<'a, str>> {
        self.child(name).map(Self::text).filter(|text| !text.is_empty())
    }

    /// All the text inside, trimmed, with entities resolved and without control characters.
    pub(crate) fn text(self) -> Cow<'a, str> {
        match self.untrimmed_text() {
            Cow::Borrowed(text) => text.trim().into(),
            Cow::Owned(text) => text.trim().to_owned().into(),
        }
    }

    /// The [`text`](Self::text) with the spaces around it.
    pub(crate) fn untrimmed_text(self) -> Cow<'a, str> {
        self.tree.text_in(&self.tree.bytes[self.content()])
    }

    /// The text before the first child, and where it lies.
    pub(crate) fn leading_text(self) -> (Cow<'a, str>, Range<usize>) {
        let mut span = self.content();
        if let Some(child) = self.children().next() {
            let before = &self.tree.bytes[..child.node().name.start as usize];
            span.end = memchr::memrchr(b'<', before).unwrap_or(span.end);
        }
        (self.tree.text_in(&self.tree.bytes[span.clone()]), span)
    }

    /// The content as written, with its tags and entities: for an element that holds XHTML.
    pub fn markup(self) -> Cow<'a, str> {
        without_controls(self.tree.decode(self.tree.bytes[self.content()].trim_ascii()))
    }

    /// The value of an attribute.
    pub(crate) fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        self.attribute_bytes(name).map(|value| self.tree.characters(value))
    }

    pub(crate) fn attribute_bytes(self, name: &str) -> Option<&'a [u8]> {
        lexer::attribute(self.rest_of_tag(), name)
    }

    /// The name and value of each attribute.
    pub(crate) fn attributes(self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        let named =
            move |(name, value)| Some((str::from_utf8(name).ok()?, self.tree.characters(value)));
        lexer::attributes(self.rest_of_tag()).filter_map(named)
    }

    fn rest_of_tag(self) -> &'a [u8] {
        let node = self.node();
        &self.tree.bytes[widen(&(node.name.end..node.content.start))]
    }

    /// Whether it has no elements inside it.
    pub(crate) fn is_leaf(self) -> bool {
        self.node().after == self.index + 1
    }

    /// The bytes that the reader holds, up to the end of this element's content.
    pub(crate) fn bytes_so_far(self) -> &'a [u8] {
        &self.tree.bytes[..self.content().end]
    }

    /// Where the content lies among the bytes that the reader holds.
    pub(crate) fn content(self) -> Range<usize> {
        widen(&self.node().content)
    }
}

/// Whether two elements of one tree are the same one.
impl PartialEq for Element<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "<{}>", self.name())
    }
}
