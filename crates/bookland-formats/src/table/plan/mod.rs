//! The one reading of a table: where its header is, and what each column holds.
//!
//! `sign` classes a cell, `profile` sums up a column, and `lexicon` reads its heading. `choose` and
//! `roles` make a [`Plan`] of those, and a [`Judge`] then gives the verdict on each row's values.
//! Every reader of tables acts on this plan. They differ only in how much evidence they ask for.
//!
//! A value that can be mended counts here as the number that it will become, so that a mended
//! file has the plan that the damaged one had.

mod choose;
mod facts;
mod fields;
pub(super) mod header;
mod judge;
mod lexicon;
mod profile;
mod reason;
mod roles;
mod sign;
mod twins;

use bookland_id::{Diagnoser, Kind, Ranges};

pub use facts::Facts;
pub(crate) use fields::subject_codes;
pub use judge::{Demand, Found, Judge, judge_alone, judge_twins};
pub use lexicon::{ANNOTATIONS, Heading, Label, Term, is_annotation};
pub(crate) use lexicon::{Cue, EXPORTED, Field, Meaning, euro_market};
pub use reason::Reason;

use super::Sheet;
use crate::cited::Width;
use lexicon::Sense;
use profile::Profile;
use roles::Standing;
use twins::Pair;

/// What a column is to the book in its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The book's own number.
    Own,
    /// The number of something else: a series, a set, another edition.
    Related,
    /// A number that the table itself calls cancelled or wrong.
    Cancelled,
    /// Another system's number, such as a library's for its record.
    Other,
    /// Something said of the book or its publisher, such as a title.
    Field,
    /// Nothing that is known.
    Nothing,
}

impl Role {
    /// Its name in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Related => "related",
            Self::Cancelled => "cancelled",
            Self::Other => "other",
            Self::Field => "field",
            Self::Nothing => "nothing",
        }
    }
}

/// Which of a column's values are judged as identifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// Every one.
    Whole,
    /// Those that are an attempt at one. The column mostly holds something else, despite its heading.
    Attempts,
    /// Those that can be nothing else, as among a shop's own codes.
    Unmistakable,
    /// None so far: it is empty, and is read as [`Reading::Unmistakable`] if an identifier turns up.
    Watched,
    /// None.
    Unread,
}

/// What the user has said about a table.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Wishes<'r> {
    /// The range data that says what is assigned.
    pub ranges: Ranges<'r>,
    /// The only columns to read, by heading, letter or number.
    pub columns: Vec<String>,
    /// What every value should be.
    pub kind: Option<Kind>,
    /// What some columns hold, whatever their headings. `None` leaves one out.
    pub(crate) meanings: Vec<(usize, Option<Meaning>)>,
}

impl<'r> Wishes<'r> {
    /// Leaves everything to be detected.
    pub fn new(ranges: Ranges<'r>) -> Self {
        Self { ranges, ..Self::default() }
    }

    /// Whether a place meant for `expected` is to be read at all.
    pub fn wants(&self, expected: Option<Kind>) -> bool {
        match (self.kind, expected) {
            (Some(Kind::Isbn | Kind::Ismn), Some(Kind::Gtin)) => true,
            (Some(wanted), Some(expected)) => wanted == expected,
            _ => true,
        }
    }

    /// For the values in such a place.
    pub fn diagnoser(&self, expected: Option<Kind>) -> Diagnoser<'r> {
        Diagnoser::new(self.ranges).expecting(self.kind.or(expected))
    }
}

/// One column's place in a [`Plan`].
#[derive(Clone, Debug)]
pub struct Column {
    /// Its position, counted from 0.
    pub index: usize,
    /// Its heading, or its letters if it has none.
    pub name: String,
    /// What it is to the book in its row.
    pub role: Role,
    /// The kind of identifier in it, if that is one kind.
    pub kind: Option<Kind>,
    /// The evidence for its role.
    pub reason: Reason,
    /// Which of its values are judged.
    pub reading: Reading,
    /// The form of ISBN that its heading asks for.
    pub width: Option<Width>,
    /// Its values are keys or prose, which another form would break.
    pub keeps_form: bool,
    /// What it gives a catalogue.
    pub(crate) meaning: Option<Meaning>,
    /// The kind that a doubtful value is taken for.
    expected: Option<Kind>,
    /// More than check digits say what it holds, as a repair demands.
    is_known: bool,
    standing: Standing,
    sense: Sense,
    profile: Profile,
}

impl Column {
    /// Whether it gives the ISBN, ISMN, ISSN or GTIN of the product in its row.
    pub fn is_own_number(&self) -> bool {
        self.role == Role::Own && self.is_of_products() && self.standing > Standing::Among
    }

    /// Whether its heading, or the user, says that it holds identifiers.
    pub fn is_headed(&self) -> bool {
        self.standing >= Standing::Hinted || self.sense.term == Some(Term::Number)
    }

    /// What it is in a list of publishers and their numbers.
    pub fn term(&self) -> Option<Term> {
        let is_serials = self.role == Role::Related && self.reason == Reason::Series;
        let of_number = (self.is_own_number() || is_serials).then_some(Term::Number);
        self.sense
            .term
            .or(of_number)
            .or(self.meaning.and_then(|it| Term::of_field(it, self.heading())))
    }

    /// Whether its first cells hold so many identifiers that it is worth looking at every one.
    pub fn holds_identifiers(&self) -> bool {
        self.profile.passes_beyond_chance()
            || self.profile.identified * 2 >= self.profile.cells.max(1)
    }

    /// Whether it has another system's numbers that pass as ISBNs without their zeros.
    fn holds_record_numbers(&self) -> bool {
        self.role == Role::Other && self.profile.restored * 2 > self.profile.cells
    }

    /// Whether most of its cells are an ISBN or ISMN as they stand, whatever its role.
    pub(crate) fn holds_books(&self) -> bool {
        self.profile.holds_books()
    }

    pub(crate) fn heading(&self) -> &Heading {
        &self.sense.heading
    }

    /// An identifier has turned up in a column that was only watched.
    fn start_reading(&mut self, kind: Option<Kind>) {
        (self.reading, self.reason, self.kind) = (Reading::Unmistakable, Reason::Among, kind);
        if self.role == Role::Nothing {
            self.role = self.sense.role;
        }
    }

    fn is_of_products(&self) -> bool {
        self.sense.label != Some(Label::Asin)
            && matches!(self.kind, None | Some(Kind::Isbn | Kind::Ismn | Kind::Issn | Kind::Gtin))
    }
}

/// What each column of a sheet holds.
#[derive(Clone, Debug)]
pub struct Plan<'r> {
    wishes: Wishes<'r>,
    columns: Vec<Column>,
    pairs: Vec<Pair>,
}

impl<'r> Plan<'r> {
    /// Decides by the sheet's headings and its first thousand rows.
    pub fn of(sheet: &Sheet<'_>, wishes: &Wishes<'r>) -> Self {
        let mut plan = Self { wishes: wishes.clone(), columns: Vec::new(), pairs: Vec::new() };
        plan.follow(sheet);
        plan
    }

    /// Takes in the columns that JSON has brought since. The others stay as they are.
    pub fn follow(&mut self, sheet: &Sheet<'_>) {
        let (known, wishes) = (self.columns.len(), &self.wishes);
        if sheet.headings().len() == known {
            return;
        }
        let asked: Vec<_> = wishes.columns.iter().flat_map(|it| sheet.columns_named(it)).collect();
        let new = (known..sheet.headings().len())
            .map(|index| choose::column(sheet, index, asked.contains(&index), wishes));
        self.columns.extend(new);
        if self.columns[known..].iter().any(|column| column.reading == Reading::Whole) {
            self.pairs = twins::pairs(sheet, &self.columns, wishes);
        }
        fields::settle(sheet, &mut self.columns, known, wishes);
        roles::settle(&mut self.columns, known, &self.pairs);
    }

    /// Whether the column is the book's own only as an earlier one is, which gives other numbers.
    /// Nothing says what a second product would be, so only the first of them is registered.
    pub fn has_earlier_equal(&self, index: usize) -> bool {
        let column = &self.columns[index];
        let form =
            |it: &Column| it.meaning.filter(|it| !it.is_doubtful).map(|it| (it.form, it.ordinal));
        let is_equal = |it: &&Column| {
            it.is_own_number() && it.standing == column.standing && form(it) == form(column)
        };
        let is_twin =
            |it: &Column| self.pairs.iter().any(|pair| pair.other(index) == Some(it.index));
        column.is_own_number()
            && column.standing < Standing::Headed
            && self.columns[..index].iter().find(is_equal).is_some_and(|first| !is_twin(first))
    }

    /// Every column, in order.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }
}
