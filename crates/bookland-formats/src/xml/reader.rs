//! Cuts a document into trees.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memchr_iter;

use super::lexer::{self, CDATA, Markup, Step, next_markup};
use super::tree::{Node, Parsed, Tree, widen};
use crate::input::{Encoding, Input};
use crate::limits::{ELEMENTS, NESTING};
use crate::window::Window;
use crate::{Error, Result};

/// Gives the name that a format knows an element by, when the file may write another.
pub(crate) type Aliases = fn(&[u8]) -> Option<&'static str>;

/// Reads the records of an XML document, holding one at a time.
pub struct Reader {
    window: Window,
    aliases: Aliases,
    /// An element that is never inside another tree, so that its start ends one left open.
    record: &'static str,
    parsed: Parsed,
    /// The bytes of the last tree and of what came before it.
    held: usize,
    /// Line feeds before the window.
    lines: u64,
    document: Document,
}

/// The element around the records.
#[derive(Default)]
struct Document {
    name: Vec<u8>,
    attributes: Vec<u8>,
    open: bool,
    /// The file ends inside a tag or a comment.
    ends_in_markup: bool,
}

fn narrow(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

impl Reader {
    /// Reads bytes in any encoding.
    pub fn new(input: Input) -> Self {
        Self::over(input, "", |_| None)
    }

    pub(crate) fn over(input: Input, record: &'static str, aliases: Aliases) -> Self {
        let window = Window::new(input);
        let detected = Some(window.encoding()).filter(|seen| seen.name() != Encoding::UTF8.name());
        let parsed = Parsed { detected, ..Parsed::default() };
        Self { window, aliases, record, parsed, held: 0, lines: 0, document: Document::default() }
    }

    /// The next element whose name is `wanted`, at any depth.
    pub fn next_tree(&mut self, wanted: impl Fn(&[u8]) -> bool) -> Result<Option<Tree<'_>>> {
        Ok(self.advance(wanted)?.then(|| self.tree()))
    }

    /// An attribute of the document's outermost element, once a tree has been read.
    pub(crate) fn document_attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        lexer::attribute(&self.document.attributes, name).map(String::from_utf8_lossy)
    }

    /// After the last tree: whether the file stops before the document's end tag.
    pub(crate) fn is_cut_off(&self) -> bool {
        self.document.open || self.document.ends_in_markup
    }

    /// The encoding that had to be guessed, if text so far was not in the declared one.
    pub(crate) fn guessed_encoding(&self) -> Option<&'static str> {
        let used = self.parsed.legacy.get()?;
        let declared = Encoding::UTF8.declared(&self.parsed.declared);
        (used.is_guessed() && used.name() != declared.name()).then(|| used.name())
    }

    /// The tree that [`advance`](Self::advance) found.
    pub(crate) fn tree(&self) -> Tree<'_> {
        Tree { bytes: self.window.bytes(), parsed: &self.parsed }
    }

    /// The bytes from the end of the tree before to the end of this one, or of the file.
    pub(crate) fn held(&self) -> &[u8] {
        &self.window.bytes()[..self.held]
    }

    pub(crate) fn advance(&mut self, wanted: impl Fn(&[u8]) -> bool) -> Result<bool> {
        self.lines = self.line_at(self.held) - 1;
        self.window.consume(std::mem::take(&mut self.held));
        self.parsed.nodes.clear();
        self.parsed.is_utf8.take();
        let Some((root, empty)) = self.find_root(&wanted)? else {
            self.held = self.window.bytes().len();
            return Ok(false);
        };
        self.parsed.line = self.line_at(root.name.start as usize);
        self.held = root.content.start as usize;
        self.parsed.nodes.push(root);
        self.parsed.closed = empty || self.read_inside()?;
        Ok(true)
    }

    fn line_at(&self, at: usize) -> u64 {
        self.lines + memchr_iter(b'\n', &self.window.bytes()[..at]).count() as u64 + 1
    }

    #[cold]
    fn too_deep(&self, at: usize) -> Error {
        let cause = format_args!(
            "elements are nested more than {NESTING} deep, which is the limit; \
             look for tags that are never closed"
        );
        self.window.past_limit(format_args!("line {}", self.line_at(at)), cause)
    }

    #[cold]
    fn too_many(&self, at: usize) -> Error {
        let cause = format_args!(
            "one record has more than {ELEMENTS} elements, which is the limit; take it out"
        );
        self.window.past_limit(format_args!("line {}", self.line_at(at)), cause)
    }

    #[inline]
    fn next(&mut self, mut from: usize) -> Result<Option<(Range<usize>, Markup)>> {
        loop {
            match next_markup(self.window.bytes(), from) {
                Step::Found(span, markup) => return Ok(Some((span, markup))),
                Step::Short(at) if self.window.ended() => {
                    // The last CDATA section can lose its end as well as any other.
                    if self.window.bytes()[at..].starts_with(CDATA) {
                        from = at + CDATA.len();
                        continue;
                    }
                    self.document.ends_in_markup |= at < self.window.bytes().len();
                    return Ok(None);
                }
                Step::Short(at) => from = at,
            }
            self.window.fill()?;
        }
    }

    #[inline]
    fn node(&self, name: Range<usize>, content: usize, parent: u32) -> Node {
        let alias = (self.aliases)(&self.window.bytes()[name.clone()]);
        let after = self.parsed.nodes.len() as u32 + 1;
        Node { name: narrow(name), alias, content: narrow(content..content), parent, after }
    }

    fn find_root(&mut self, wanted: &dyn Fn(&[u8]) -> bool) -> Result<Option<(Node, bool)>> {
        let (mut from, mut depth) = (0, 0usize);
        while let Some((span, markup)) = self.next(from)? {
            from = span.end;
            let bytes = self.window.bytes();
            match markup {
                Markup::Start { name, empty } => {
                    let node = self.node(name.clone(), span.end, 0);
                    if wanted(node.name(bytes)) {
                        return Ok(Some((node, empty)));
                    }
                    depth += usize::from(!empty);
                    if depth > NESTING {
                        return Err(self.too_deep(span.start));
                    }
                    if !self.document.open && !empty {
                        self.document.attributes = bytes[name.end..span.end].to_vec();
                        self.document.name = bytes[name].to_vec();
                        self.document.open = true;
                    }
                }
                Markup::End { name } => {
                    depth = depth.saturating_sub(1);
                    self.document.open &= !bytes[name].eq_ignore_ascii_case(&self.document.name);
                }
                Markup::Aside if bytes[span.clone()].starts_with(b"<?xml ") => {
                    let label = lexer::attribute(&bytes[span], "encoding").unwrap_or_default();
                    self.parsed.declared = String::from_utf8_lossy(label).into_owned();
                }
                Markup::Aside | Markup::Literal(_) => {}
            }
        }
        Ok(None)
    }

    /// Reads to the root's end tag, and says whether there was one.
    fn read_inside(&mut self) -> Result<bool> {
        let (mut current, mut depth) = (0u32, 1);
        while let Some((span, markup)) = self.next(self.held)? {
            let bytes = self.window.bytes();
            let nodes = &self.parsed.nodes;
            match markup {
                Markup::Start { name, empty } => {
                    let written = &bytes[name.clone()];
                    let mut node = self.node(name, span.end, current);
                    if [nodes[0].name(bytes), self.record.as_bytes()].contains(&node.name(bytes)) {
                        self.held = span.start;
                        self.close(current, 0, span.start);
                        return Ok(false);
                    }
                    if nodes.len() >= ELEMENTS {
                        return Err(self.too_many(span.start));
                    }
                    // HTML leaves out the end tags of these.
                    let empty = empty
                        || matches!(
                            written,
                            [b'b' | b'B' | b'h' | b'H', b'r' | b'R'] | b"img" | b"IMG"
                        );
                    if matches!(written, b"p" | b"P" | b"li" | b"LI")
                        && nodes[current as usize].name(bytes) == written
                    {
                        node.parent = nodes[current as usize].parent;
                        depth -= self.close(current, current, span.start);
                        current = node.parent;
                    }
                    if !empty {
                        (current, depth) = (node.after - 1, depth + 1);
                        if depth > NESTING {
                            return Err(self.too_deep(span.start));
                        }
                    }
                    self.parsed.nodes.push(node);
                }
                Markup::End { name } => {
                    if let Some(opened) = opened_as(&bytes[name], current, nodes, bytes) {
                        let parent = nodes[opened as usize].parent;
                        depth -= self.close(current, opened, span.start);
                        current = parent;
                    }
                }
                Markup::Aside | Markup::Literal(_) => {}
            }
            self.held = span.end;
            if depth == 0 {
                return Ok(true);
            }
        }
        self.close(current, 0, self.held);
        Ok(false)
    }

    /// Ends the open elements from `inner` out to `outer`, and counts them.
    #[inline]
    fn close(&mut self, mut inner: u32, outer: u32, at: usize) -> usize {
        let after = self.parsed.nodes.len() as u32;
        let mut count = 1;
        loop {
            let node = &mut self.parsed.nodes[inner as usize];
            (node.content.end, node.after) = (at as u32, after);
            if inner == outer {
                return count;
            }
            (inner, count) = (node.parent, count + 1);
        }
    }
}

/// The innermost open element that an end tag with this name can close.
#[inline]
fn opened_as(name: &[u8], mut index: u32, nodes: &[Node], bytes: &[u8]) -> Option<u32> {
    loop {
        let node = &nodes[index as usize];
        let written = &bytes[widen(&node.name)];
        if written == name || written.eq_ignore_ascii_case(name) {
            return Some(index);
        }
        if index == 0 {
            return None;
        }
        index = node.parent;
    }
}
