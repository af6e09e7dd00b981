//! What a sheet's columns mean to the sweep: which hold numbers, and which cells say nothing.

use std::ops::RangeInclusive;

use bookland_id::{Number, Scheme};
use bookland_record::{Form, fold};

use super::Expect;
use crate::catalogue::{Field, Meaning};
use crate::table::{Heading, Label, Row, Sheet, is_missing};

/// A value on so many rows in succession is about the list, and not about one book.
const LONG_RUN: u64 = 10;

/// What people, and Bookland's own list of a block, write beside a number that has no book.
const SPARE: &str = "free|spare|unused|not used|not in use|unassigned|not assigned|not yet assigned|\
    unallocated|not allocated|available|vacant|open|blank|empty|no title|listed|gap|held|closed|\
    unconfirmed|in doubt|frei|libre|disponible|livre|libero|vrij|vapaa|ledig|laust|vaba|wolny|свободен";

/// What says that a number has a book, however many rows say it.
const IN_USE: &str = "yes|y|x|true|used|in use|assigned|allocated|taken|reserved|void|cancelled|\
    canceled|published|printed|in print|out of print|active|issued|sold|vergeben|ja|oui|si";

/// Words in a heading that say so of every number under it.
const OF_NUMBERS_IN_USE: &str = "used|void|cancelled|canceled|invalid|published|printed|last|old|\
    original|previous|parent|replaces|related|set|note|notes|comment|comments|remark|remarks";

const OF_THE_HOLDER: &str = "publisher|imprint|company|owner|holder|registrant|account|prefix|block|\
    purchased|purchase|bought|order|invoice|agency";

const OF_OTHER_NUMBERS: &str = "phone|telephone|tel|mobile|fax|oclc|lccn|zip|postcode|iban|vat";

fn is_one_of(words: &str, word: &str) -> bool {
    words.split('|').any(|known| known == word)
}

/// Whether a cell only says that its row's number is not in use.
pub(crate) fn says_spare(text: &str) -> bool {
    text.len() < 24 && is_one_of(SPARE, &fold(text))
}

/// When a cell says something of the number beside it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Says {
    /// It is about whoever holds the numbers.
    Never,
    /// Unless it is a count, or the same on many rows.
    #[default]
    IfParticular,
    /// Unless it is the same on many rows.
    IfNotRepeated,
    /// It is a title or a name.
    Always,
    /// The heading asks whether the number is free.
    IfNo,
}

#[derive(Default)]
pub(super) struct Column {
    pub name: String,
    pub expect: Expect,
    /// The first column that gives the same product's number.
    pub product: Option<usize>,
    /// Its heading says that its numbers are in use.
    pub is_of_used: bool,
    /// A reader takes its values as blocks.
    pub is_of_blocks: bool,
    says: Says,
    /// The long runs of one value among the first rows.
    runs: Vec<RangeInclusive<u64>>,
    /// The value in the last row, and on how many rows it has stood.
    latest: (String, u64),
    spare_rows: usize,
}

impl Column {
    pub fn all_of(sheet: &Sheet<'_>) -> Vec<Self> {
        let meanings: Vec<_> = sheet.headings().iter().map(|it| Meaning::of(it)).collect();
        let slot = |meaning: &Option<Meaning>| {
            let own = meaning.filter(|it| matches!(it.field, Field::Number | Field::Ean));
            own.filter(|it| !it.is_doubtful).map(|it| (it.form, it.ordinal))
        };
        let slots: Vec<_> = meanings.iter().map(slot).collect();
        let column = |(index, meaning): (usize, &Option<Meaning>)| {
            let mut column = Self::headed(sheet, index, *meaning);
            column.product =
                slots[index].and_then(|own| slots.iter().position(|it| *it == Some(own)));
            column.read_ahead(sheet, index);
            column
        };
        meanings.iter().enumerate().map(column).collect()
    }

    pub fn headed(sheet: &Sheet<'_>, index: usize, meaning: Option<Meaning>) -> Self {
        let text = sheet.headings().get(index).map_or("", String::as_str);
        let heading = Heading::new(text);
        let has = |words| heading.words().any(|word| is_one_of(words, word));
        let is_of_codes =
            has("prefix|prefixes") || has("code|codes") && has("registrant|publisher");
        let expect = match heading.label() {
            _ if is_of_codes && !has("size|status") && !has(OF_OTHER_NUMBERS) => Expect::Prefix,
            Some(Label::Isbn | Label::Ismn | Label::Gtin | Label::Several) => Expect::Book,
            Some(Label::Issn) => Expect::Serial,
            _ if text.len() > 2 && text.parse::<Form>().is_ok() => Expect::Book,
            _ if has(OF_OTHER_NUMBERS) => Expect::Other,
            _ => Expect::Unknown,
        };
        let says = match meaning.filter(|it| !it.is_doubtful).map(|it| it.field) {
            Some(Field::Title | Field::Subtitle | Field::Names(_) | Field::Surname) => Says::Always,
            Some(Field::City | Field::Country) => Says::Never,
            _ if has(OF_THE_HOLDER) => Says::Never,
            _ if says_spare(text) => Says::IfNo,
            Some(Field::Number | Field::Ean) | None => Says::IfParticular,
            Some(_) => Says::IfNotRepeated,
        };
        let is_of_used = has(OF_NUMBERS_IN_USE) && !has("not");
        Self { name: sheet.column_name(index), expect, is_of_used, says, ..Self::default() }
    }

    /// Learns from the first rows what the heading does not say.
    fn read_ahead(&mut self, sheet: &Sheet<'_>, index: usize) {
        let cells: Vec<_> = sheet.sample().map(|row| (row.number(), row.text(index))).collect();
        let long = LONG_RUN.min(cells.len().max(3) as u64) as usize;
        let runs = cells.chunk_by(|one, next| one.1 == next.1).filter(|run| run.len() >= long);
        self.runs = runs.filter_map(|run| Some(run.first()?.0..=run.last()?.0)).collect();
        let values = || cells.iter().map(|(_, text)| text).filter(|text| !is_missing(text));
        if self.says == Says::Always {
            self.spare_rows = values().filter(|text| says_spare(text)).take(2).count();
        }
        let is_book = |text: &str| Number::parse(text).is_ok_and(|it| it.scheme() != Scheme::Issn);
        let books = values().filter(|text| is_book(text)).count();
        // Chance gives three numbers that pass, in a column of five, one time in 150.
        if self.expect == Expect::Unknown && books >= 3 && books * 2 > values().count() {
            self.expect = Expect::Book;
        }
    }

    /// Follows the rows, each of which must be shown to it.
    pub fn pass(&mut self, text: &str) {
        if self.latest.0 != text {
            self.latest.0.replace_range(.., text);
            self.latest.1 = 0;
        }
        self.latest.1 += 1;
    }

    /// Whether this cell, which holds no number, says anything of those in its row.
    pub fn tells(&self, text: &str, row: Row<'_>) -> bool {
        let is_repeated =
            || self.latest.1 >= LONG_RUN || self.runs.iter().any(|run| run.contains(&row.number()));
        let is_count =
            || text.len() <= 8 && text.bytes().all(|it| it.is_ascii_digit() || it == b'X');
        match self.says {
            _ if text.is_empty() => false,
            Says::Never => false,
            Says::IfNo => matches!(fold(text).as_str(), "no" | "n" | "false" | "0"),
            // One row may well be a book that is called "Spare".
            Says::Always => !(says_spare(text) && self.spare_rows > 1 || fold(text).is_empty()),
            _ if is_one_of(IN_USE, &fold(text)) && text != "X" => true,
            _ if is_missing(text) || says_spare(text) || text == "0" || text == "false" => false,
            Says::IfParticular if is_count() => false,
            _ => !is_repeated(),
        }
    }
}

/// Whether a cell that holds numbers has any word beside them, other than their labels.
pub(super) fn has_words(text: &str) -> bool {
    const LABELS: &str = "isbn|ismn|issn|ean|urn|x|m|to";
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let words: Vec<_> = words.map(fold).filter(|word| !is_one_of(LABELS, word)).take(4).collect();
    !words.is_empty() && !says_spare(&words.join(" "))
}
