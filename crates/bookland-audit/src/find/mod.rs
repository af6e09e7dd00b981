//! Identifiers in running text.

mod doi;
mod label;
mod run;
mod spotter;
#[cfg(test)]
mod tests;
mod wrapped;

use std::fmt;

use bookland_formats::Result;
use bookland_formats::input::Input;
use bookland_formats::text::{self, SOFT_BREAK, Section, Unread};
use bookland_id::{Kind, Status};
use memchr::memchr_iter;

use crate::{Located, Options, Summary};
use spotter::{Spotted, Spotter};

/// How many bytes a label, a number and a qualifier may take together.
const REACH: usize = 2048;
/// How many bytes before a number bear on it.
const LOOK_BACK: usize = 40;
/// How many places a remark names.
const LISTED: usize = 5;

/// Tells `each` of every identifier in a document, in order. Of the options, the range data and
/// the kind count.
///
/// ```
/// use bookland_audit::{Options, find};
/// use bookland_formats::input::Input;
///
/// let letter = Input::from_bytes("letter", "Fax +1 213 413 0950\nISBN 0-571-08989-5 (pbk)")?;
/// let mut places = Vec::new();
/// find(letter, &Options::default(), &mut |found| Ok(places.push(found.record)))?;
/// assert_eq!(places, [2]);
/// # Ok::<(), bookland_formats::Error>(())
/// ```
pub fn find(
    input: Input,
    options: &Options<'_>,
    each: &mut dyn FnMut(&Located<'_>) -> Result<()>,
) -> Result<Summary> {
    let mut search = Search {
        options,
        each,
        summary: Summary::new(&input),
        spotter: Spotter::new(options.ranges),
        section: Section::Whole,
        text: String::new(),
        at: 0,
        counted: 0,
        line: 1,
        cut: Listed::default(),
    };
    search.summary.unit = "line";
    let unread = text::read(input, &mut |section, piece| search.add(section, piece))?;
    search.end_section()?;
    search.summary.remarks = remarks(&unread, &search.cut);
    if bookland_formats::cited::reads(search.summary.format) {
        let format = search.summary.format.described();
        search.summary.remarks.push(format!(
            "It is {format}. A search misses numbers that only a tag marks; a check reads them."
        ));
    }
    Ok(search.summary)
}

struct Search<'a> {
    options: &'a Options<'a>,
    each: &'a mut dyn FnMut(&Located<'_>) -> Result<()>,
    summary: Summary,
    spotter: Spotter<'a>,
    section: Section,
    /// The part of the section that is still needed.
    text: String,
    /// How far it has been searched.
    at: usize,
    /// How far its lines have been counted, and the line there.
    counted: usize,
    line: u64,
    /// The lines or pages at which a DOI breaks off.
    cut: Listed,
}

/// The first few of some things, and how many more there are.
#[derive(Default)]
struct Listed {
    first: Vec<String>,
    more: usize,
}

impl Listed {
    fn add(&mut self, item: impl ToString) {
        match self.first.len() < LISTED {
            true => self.first.push(item.to_string()),
            false => self.more += 1,
        }
    }
}

impl fmt::Display for Listed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.more {
            0 => f.write_str(&self.first.join(", ")),
            more => write!(f, "{} and {more} more", self.first.join(", ")),
        }
    }
}

impl Search<'_> {
    fn add(&mut self, section: &Section, piece: &str) -> Result<()> {
        if *section != self.section {
            self.end_section()?;
            self.section = section.clone();
        }
        self.text.push_str(piece);
        self.search(self.text.len().saturating_sub(2 * REACH))?;
        let done = self.text.floor_char_boundary(self.at.saturating_sub(LOOK_BACK));
        self.count_lines(done);
        self.text.drain(..done);
        (self.at, self.counted) = (self.at - done, self.counted - done);
        Ok(())
    }

    fn end_section(&mut self) -> Result<()> {
        self.search(self.text.len())?;
        self.count_lines(self.text.len());
        match self.section {
            Section::Page(page) => (self.summary.unit, self.summary.records) = ("page", page),
            _ => {
                let last_is_empty = self.text.is_empty() || self.text.ends_with('\n');
                self.summary.records += self.line - u64::from(last_is_empty);
            }
        }
        self.text.clear();
        (self.at, self.counted, self.line) = (0, 0, 1);
        self.spotter = Spotter::new(self.options.ranges);
        Ok(())
    }

    fn count_lines(&mut self, to: usize) {
        if let Some(passed) = self.text.as_bytes().get(self.counted..to) {
            self.line += memchr_iter(b'\n', passed).count() as u64;
            self.counted = to;
        }
    }

    fn search(&mut self, end: usize) -> Result<()> {
        while self.at < end {
            let spotted;
            (spotted, self.at) = self.spotter.step(&self.text, self.at);
            if let Some(spotted) = spotted {
                self.report(&spotted)?;
            }
        }
        Ok(())
    }

    fn report(&mut self, spotted: &Spotted) -> Result<()> {
        self.count_lines(spotted.span.start);
        let cleaned = self.spotter.diagnose(&spotted.clean, spotted.expected);
        // The text is given as written wherever that says the same.
        let written = &self.text[spotted.span.clone()];
        let as_written = self.spotter.diagnose(written, spotted.expected);
        let says_the_same = cleaned.status() == Status::Valid
            && as_written.status() == Status::Valid
            && as_written.id() == cleaned.id()
            && as_written.qualifier() == cleaned.qualifier()
            && !written.contains(['\n', SOFT_BREAK]);
        let finding = if says_the_same { &as_written } else { &cleaned };
        let is_kind = |kind: Kind| [finding.kind(), spotted.expected].contains(&Some(kind));
        if !self.options.kind.is_none_or(is_kind) {
            return Ok(());
        }
        let (part, record, field) = match &self.section {
            Section::Page(page) => (None, *page, "page"),
            Section::Part(name) => (Some(name.as_str()), self.line, "line"),
            _ => (None, self.line, "line"),
        };
        if spotted.is_cut {
            self.cut.add(format_args!("{} {field} {record}", part.unwrap_or("on")));
            return Ok(());
        }
        self.summary.counts.add(finding.status(), false);
        (self.each)(&Located {
            file: &self.summary.file,
            sheet: None,
            part,
            record,
            field,
            finding,
            first_seen: None,
            marked_bad: false,
            replacement: None,
            tidied: &[],
            about: None,
            is_own: false,
            column: 0,
        })
    }
}

fn remarks(unread: &Unread, cut: &Listed) -> Vec<String> {
    fn some(items: &[impl fmt::Display]) -> Listed {
        let mut listed = Listed::default();
        items.iter().for_each(|item| listed.add(item));
        listed
    }
    let mut remarks = Vec::new();
    if !unread.pages.is_empty() {
        remarks.push(format!(
            "{} {} could not be read in full; scans and outlined text need text recognition (OCR) first",
            if unread.pages.len() == 1 { "page" } else { "pages" },
            some(&unread.pages)
        ));
    }
    if !unread.parts.is_empty() {
        remarks.push(format!(
            "not read, being encrypted or damaged: {}; use a whole copy without DRM",
            some(&unread.parts)
        ));
    }
    if !cut.first.is_empty() {
        remarks.push(format!("a DOI breaks off, and is not reported: {cut}; look for its rest"));
    }
    remarks
}
