//! The ways in which spreadsheets, typists and narrow fields damage a catalogue.

use bookland_formats::table::column_letters;
use bookland_id::{Isbn, Issn};
use fastrand::Rng;

pub type Kind = (&'static str, fn(&[Isbn], &mut Rng) -> File);

pub const KINDS: &[Kind] = &[
    ("zeros stripped", |books, rng| one(heading(rng), books, |it| Cell::ten(it).stripped())),
    ("zeros stripped among ISBN-13s", |books, rng| {
        let share = rng.u8(10..90);
        one("ISBN", books, |it| {
            if rng.u8(..100) < share { Cell::thirteen(it) } else { Cell::ten(it).stripped() }
        })
    }),
    ("stripped and rounded to 12", |books, rng| rounded(books, 12, rng)),
    ("stripped and rounded to 6", |books, rng| rounded(books, 6, rng)),
    ("typed ISBN-10s", |books, rng| some(books, rng, Cell::ten, Cell::mistyped)),
    ("typed ISBN-13s", |books, rng| some(books, rng, Cell::thirteen, Cell::mistyped)),
    ("typed with hyphens", |books, rng| some(books, rng, Cell::hyphenated, Cell::mistyped)),
    ("ISBN-10s cut to 9", |books, rng| some(books, rng, Cell::ten, |cell, _| cell.cut(9))),
    ("ISBN-13s cut short", |books, rng| {
        let (length, share) = (rng.usize(9..=12), pick(rng, [5, 50, 100]));
        let cut = |it| {
            if rng.u8(..100) < share { Cell::thirteen(it).cut(length) } else { Cell::thirteen(it) }
        };
        one(if books.len().is_multiple_of(20) { "EAN" } else { "ISBN" }, books, cut)
    }),
    ("other numbers among ISBN-10s", |books, rng| others(books, rng, Cell::ten)),
    ("other numbers among ISBN-13s", |books, rng| others(books, rng, Cell::thirteen)),
    ("record numbers in a column", record_numbers),
];

pub const LAYERED: &[Kind] = &[
    ("typed, then stripped", |books, rng| some(books, rng, Cell::ten, Cell::mistyped).stripped()),
    ("other numbers, then stripped", |books, rng| others(books, rng, Cell::ten).stripped()),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Harm {
    None,
    /// It has lost its zeros, and nothing else.
    Stripped,
    Other,
}

pub struct Cell {
    pub text: String,
    /// `None` for another system's number.
    pub truth: Option<Isbn>,
    pub harm: Harm,
}

pub struct File {
    /// Empty if it has no header.
    headings: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
}

impl File {
    pub fn text(&self) -> String {
        let header =
            (!self.headings.is_empty()).then(|| format!("{},Title\n", self.headings.join(",")));
        let line = |row: &Vec<Cell>| {
            row.iter().map(|cell| format!("{},", cell.text)).collect::<String>() + "A title\n"
        };
        header.into_iter().chain(self.rows.iter().map(line)).collect()
    }

    /// Each cell, with the record and the field that a finding for it has.
    pub fn cells(&self) -> impl Iterator<Item = ((u64, String), &Cell)> {
        let field = |column| {
            self.headings
                .get(column)
                .map_or_else(|| column_letters(column), |it: &&str| (*it).to_owned())
        };
        let rows = self.rows.iter().zip(1 + u64::from(!self.headings.is_empty())..);
        rows.flat_map(move |(row, record)| {
            row.iter().enumerate().map(move |(at, cell)| ((record, field(at)), cell))
        })
    }

    fn stripped(self) -> Self {
        let rows = self.rows.into_iter().map(|row| row.into_iter().map(Cell::stripped).collect());
        Self { rows: rows.collect(), ..self }
    }
}

impl Cell {
    fn whole(isbn: Isbn, text: impl ToString) -> Self {
        Self { text: text.to_string(), truth: Some(isbn), harm: Harm::None }
    }

    fn ten(isbn: Isbn) -> Self {
        isbn.isbn10().map_or_else(|| Self::thirteen(isbn), |ten| Self::whole(isbn, ten))
    }

    fn thirteen(isbn: Isbn) -> Self {
        Self::whole(isbn, isbn)
    }

    fn hyphenated(isbn: Isbn) -> Self {
        Self::whole(isbn, isbn.hyphenated())
    }

    fn other(text: impl ToString) -> Self {
        Self { text: text.to_string(), truth: None, harm: Harm::Other }
    }

    fn damaged(self, text: String) -> Self {
        if text == self.text { self } else { Self { text, harm: Harm::Other, ..self } }
    }

    fn stripped(self) -> Self {
        match self.text.parse::<u64>() {
            Ok(number) if self.text.starts_with('0') => {
                let harm = if self.harm == Harm::None { Harm::Stripped } else { self.harm };
                Self { text: number.to_string(), harm, ..self }
            }
            _ => self,
        }
    }

    fn cut(self, length: usize) -> Self {
        let text = self.text[..length.min(self.text.len())].to_owned();
        self.damaged(text)
    }

    fn rounded(self, digits: usize) -> Self {
        let full = format!("{:.*e}", digits - 1, self.text.parse::<f64>().unwrap_or_default());
        let text = format!("{}E+12", full.trim_end_matches("e12").trim_end_matches('0'));
        self.damaged(text)
    }

    fn mistyped(self, rng: &mut Rng) -> Self {
        let mut text: Vec<_> = self.text.chars().collect();
        let places: Vec<_> = (0..text.len()).filter(|&at| text[at] != '-').collect();
        let index = rng.usize(..places.len());
        let at = places[index];
        match rng.u8(..6) {
            0 => text[at] = rng.digit(10),
            1 => text.swap(at, places[index.abs_diff(1)]),
            2 => _ = text.remove(at),
            3 => _ = text.pop(),
            4 => text.insert(at, text[at]),
            _ => text.iter_mut().filter(|it| **it == '0').take(1).for_each(|it| *it = 'O'),
        }
        self.damaged(text.into_iter().collect())
    }
}

fn pick<T: Copy, const N: usize>(rng: &mut Rng, choices: [T; N]) -> T {
    choices[rng.usize(..N)]
}

fn heading(rng: &mut Rng) -> &'static str {
    pick(rng, ["ISBN", "isbn10", "ISBN (paperback)"])
}

fn one(heading: &'static str, books: &[Isbn], mut cell: impl FnMut(Isbn) -> Cell) -> File {
    File { headings: vec![heading], rows: books.iter().map(|&it| vec![cell(it)]).collect() }
}

/// From one row in a hundred to one in five is harmed.
fn some(
    books: &[Isbn],
    rng: &mut Rng,
    whole: fn(Isbn) -> Cell,
    mut harm: impl FnMut(Cell, &mut Rng) -> Cell,
) -> File {
    let share = pick(rng, [1, 2, 5, 10, 20]);
    one("ISBN", books, |it| if rng.u8(..100) < share { harm(whole(it), rng) } else { whole(it) })
}

/// In one row of thirty, the ISBN-13 is that of another book in the file.
fn rounded(books: &[Isbn], digits: usize, rng: &mut Rng) -> File {
    let row = |&isbn: &Isbn| {
        let other = books[rng.usize(..books.len())];
        // The next number of the same publisher may round to the very same twelve digits.
        let is_other = rng.u8(..30) == 0 && other.body().abs_diff(isbn.body()) > 1;
        vec![
            Cell::ten(isbn).stripped(),
            Cell::thirteen(if is_other { other } else { isbn }).rounded(digits),
        ]
    };
    File { headings: vec!["isbn", "isbn13"], rows: books.iter().map(row).collect() }
}

/// Library numbers with or without their label, a shop's own codes, or ISSNs without their hyphens.
fn others(books: &[Isbn], rng: &mut Rng, whole: fn(Isbn) -> Cell) -> File {
    let (system, mut code) = (rng.u8(..4), rng.u64(100_000_000..900_000_000));
    some(books, rng, whole, |_, rng| {
        code += rng.u64(1..4);
        match system {
            0 => Cell::other(rng.u64(1_000_000..1_400_000_000)),
            1 => Cell::other(format!("(OCoLC){}", rng.u64(1_000_000..1_400_000_000))),
            2 => Cell::other(code),
            _ => Cell::other(
                Issn::from_body(rng.u64(..3_000_000))
                    .map(|it| it.to_string().replace('-', ""))
                    .unwrap_or_default(),
            ),
        }
    })
}

/// PICA's, which have the ISBN-10's check: beside the ISBNs, or alone and with no heading.
fn record_numbers(books: &[Isbn], rng: &mut Rng) -> File {
    let mut body = 978_000_000_000 + rng.u64(10_000_000..80_000_000);
    let headings = pick(rng, [&["record_id", "ISBN"][..], &["Nr", "ISBN"], &[]]).to_vec();
    let row = |&isbn: &Isbn| {
        body += rng.u64(1..300);
        let ten = Isbn::from_body(body)
            .and_then(Isbn::isbn10)
            .map(|it| it.to_string())
            .unwrap_or_default();
        let own = (!headings.is_empty()).then(|| Cell::thirteen(isbn));
        [Cell::other(&ten[1..])].into_iter().chain(own).collect()
    };
    File { rows: books.iter().map(row).collect(), headings }
}
