//! Indented elements, built in memory one product at a time.

use std::fmt::{self, Write};

use bookland_record::tidy;

use crate::xml::{escape, resolve_entities};

pub(super) struct Markup {
    text: String,
    depth: usize,
}

impl Markup {
    /// For the children of the message's root.
    pub(super) fn new() -> Self {
        Self { text: String::new(), depth: 1 }
    }

    /// Writes what has been built, and starts again.
    pub(super) fn drain_into(&mut self, out: &mut impl std::io::Write) -> std::io::Result<()> {
        let written = out.write_all(self.text.as_bytes());
        self.text.clear();
        written
    }

    fn line(&mut self, pieces: &[&str]) {
        self.text.extend(std::iter::repeat_n("  ", self.depth));
        self.text.extend(pieces.iter().copied());
        self.text.push('\n');
    }

    /// A composite, left out if `children` writes nothing.
    pub(super) fn group(&mut self, name: &str, children: impl FnOnce(&mut Self)) {
        let before = self.text.len();
        self.line(&["<", name, ">"]);
        let opened = self.text.len();
        self.depth += 1;
        children(self);
        self.depth -= 1;
        if self.text.len() == opened {
            self.text.truncate(before);
        } else {
            self.line(&["</", name, ">"]);
        }
    }

    pub(super) fn flag(&mut self, name: &str) {
        self.line(&["<", name, "/>"]);
    }

    /// A code or a figure, which needs no escaping.
    pub(super) fn code(&mut self, name: &str, value: impl fmt::Display) {
        self.code_with(name, "", value);
    }

    pub(super) fn code_with(&mut self, name: &str, attributes: &str, value: impl fmt::Display) {
        self.text.extend(std::iter::repeat_n("  ", self.depth));
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "<{name}{attributes}>{value}</{name}>");
    }

    /// Someone's text, left out if it is blank: the schemas allow no empty element or line break.
    pub(super) fn text(&mut self, name: &str, text: &str) {
        let text = tidy(text);
        if text.is_empty() {
            return;
        }
        let mut escaped = escape(&text);
        if resolve_entities(&text) != text {
            // `&amp;amp;` would be taken for an ampersand escaped twice.
            escaped = escaped.replace("&amp;", "&#38;").into();
        }
        self.line(&["<", name, ">", &escaped, "</", name, ">"]);
    }
}

/// Whether [`Markup::text`] would write it.
pub(super) fn has_text(text: &str) -> bool {
    !tidy(text).is_empty()
}
