//! A tree of elements that is to be written, built in memory one record at a time.

use std::fmt::Display;

use bookland_record::tidy;

use crate::xml::{Element, escape, resolve_entities};

#[derive(Clone, Default)]
pub(super) struct Node<'a> {
    pub name: &'a str,
    /// The values are escaped.
    pub attributes: Vec<(&'a str, String)>,
    /// What it holds if it has no children, ready to be written.
    pub content: String,
    pub children: Vec<Node<'a>>,
    /// The element that it was read from.
    pub origin: Option<Element<'a>>,
}

/// Someone's text on one line, escaped.
pub(super) fn escaped(text: &str) -> String {
    let text = tidy(text);
    match resolve_entities(&text) == text {
        true => escape(&text).into_owned(),
        // `&amp;amp;` would be taken for an ampersand escaped twice.
        false => escape(&text).replace("&amp;", "&#38;"),
    }
}

impl<'a> Node<'a> {
    pub(super) fn new(name: &'a str) -> Self {
        Self { name, ..Self::default() }
    }

    /// A code or a figure, which needs no escaping.
    pub(super) fn code(name: &'a str, code: impl Display) -> Self {
        Self { name, content: code.to_string(), ..Self::default() }
    }

    /// Someone's text, unless it is blank.
    pub(super) fn text(name: &'a str, text: &str) -> Option<Self> {
        let content = Some(escaped(text)).filter(|content| !content.is_empty())?;
        Some(Self { name, content, ..Self::default() })
    }

    #[must_use]
    pub(super) fn with(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    #[must_use]
    pub(super) fn with_code(self, name: &'a str, code: impl Display) -> Self {
        self.with([Self::code(name, code)])
    }

    #[must_use]
    pub(super) fn with_text(self, name: &'a str, text: &str) -> Self {
        self.with(Self::text(name, text))
    }

    #[must_use]
    pub(super) fn attributed(mut self, name: &'a str, value: &str) -> Self {
        self.set_attribute(name, value);
        self
    }

    pub(super) fn set_attribute(&mut self, name: &'a str, value: &str) {
        self.attributes.retain(|(own, _)| *own != name);
        self.attributes.push((name, escape(value).into_owned()));
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| *own == name).map(|(_, value)| &**value)
    }

    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(super) fn all_mut(&mut self, name: &str) -> impl Iterator<Item = &mut Self> {
        self.children.iter_mut().filter(move |child| child.name == name)
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.child(name).is_some()
    }

    /// What the first child with this name holds, or nothing.
    pub(super) fn value(&self, name: &str) -> &str {
        self.child(name).map_or("", |child| &child.content)
    }

    /// Removes the children that have one of these names.
    pub(super) fn remove(&mut self, names: &[&str]) {
        self.children.retain(|child| !names.contains(&child.name));
    }

    /// Removes the children with this name that are `unwanted`.
    pub(super) fn remove_if(&mut self, name: &str, mut unwanted: impl FnMut(&Self) -> bool) {
        self.children.retain(|child| child.name != name || !unwanted(child));
    }

    /// Gives `visit` this node, and then each at any depth within it.
    pub(super) fn walk(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.children.iter_mut().for_each(|child| child.walk(visit));
    }

    /// Adds it to `out`, with a line for each element.
    fn write(&self, depth: usize, out: &mut String) {
        let indent = std::iter::repeat_n("  ", depth);
        out.extend(indent.clone().chain(["<", self.name]));
        self.attributes
            .iter()
            .for_each(|(name, value)| out.extend([" ", name, "=\"", value, "\""]));
        if !self.children.is_empty() {
            out.push_str(">\n");
            self.children.iter().for_each(|child| child.write(depth + 1, out));
            out.extend(indent.chain(["</", self.name, ">\n"]));
        } else if self.content.is_empty() {
            out.push_str("/>\n");
        } else {
            out.extend([">", &self.content, "</", self.name, ">\n"]);
        }
    }

    pub(super) fn to_xml(&self, depth: usize) -> String {
        let mut text = String::new();
        self.write(depth, &mut text);
        text
    }

    pub(super) fn send(&self, depth: usize, out: &mut impl std::io::Write) -> std::io::Result<()> {
        out.write_all(self.to_xml(depth).as_bytes())
    }
}
