//! Text in paragraphs.

use std::fmt;

use crate::field::{Size, Value};
use crate::tidy;

/// Plain text with a paragraph on each line.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Prose(String);

impl Prose {
    /// Each line that says something becomes a [tidy](crate::tidy) paragraph.
    pub fn new(text: &str) -> Self {
        let lines = text.split(['\n', '\r']).map(tidy).filter(|line| !line.is_empty());
        Self(lines.collect::<Vec<_>>().join("\n"))
    }

    /// Whether it has no paragraph.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In order.
    pub fn paragraphs(&self) -> impl Iterator<Item = &str> {
        self.0.lines()
    }

    /// All of it on one line.
    pub fn on_one_line(&self) -> String {
        self.0.replace('\n', " ")
    }
}

impl fmt::Display for Prose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Value for Prose {
    fn words(&self) -> String {
        self.on_one_line()
    }

    fn add_to(&self, size: &mut Size) {
        size.bytes += self.0.len();
        size.prose_characters = size.prose_characters.max(self.0.chars().count());
    }

    fn fill(&mut self, other: &Self) {
        self.0.fill(&other.0);
    }
}

serde_as_text!(Prose, |text| Ok(Prose::new(text)));
bookland_id::text_schema!(Prose, "Plain text, with a paragraph on each line.");
