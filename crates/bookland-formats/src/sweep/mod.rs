//! The sweep: every number that a file may name, whether or not a reader understands the file.
//!
//! It runs beneath the readers, and looks at all the text there is: every sheet, cell, comment,
//! field and element. It says how sure each number is, and leaves the rest to the registry.
//!
//! ```
//! use bookland_formats::input::Input;
//! use bookland_formats::sweep::{Clue, Passage, Sweep};
//!
//! let list = "Title,Notes\nTides,first printed as ISBN 0 571 00002 9\n";
//! let mut clues = Vec::new();
//! let mut keep = |passage: &Passage| clues.extend(passage.finds.iter().map(|it| it.clue.clone()));
//! let mut sweep = Sweep::new(Default::default(), &mut keep);
//! sweep.table(Input::from_bytes("list.csv", list)?, &Default::default(), |_| Ok(()))?;
//! assert_eq!(clues, [Clue::Named("9780571000029".parse()?)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod across;
mod asides;
mod columns;
mod damaged;
mod figures;
mod prefixes;
mod records;
mod rows;
mod scan;
mod slips;
mod spare;
mod tails;

use bookland_id::ranges::GroupPrefix;
use bookland_id::{Block, Number, Ranges, Scheme};

pub use rows::{Holds, Rows};
use scan::Around;
pub(crate) use scan::Expect;
pub(crate) use spare::says_spare;

/// The most numbers that the damaged and unlabelled values of one row or record may stand for.
/// Any further readings become [`Clue::Vague`].
pub const MOST_READINGS: usize = 200;

/// What a piece of text says of the numbers in use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Clue {
    /// The file plainly names this number.
    Named(Number),
    /// It stands in a list, with nothing beside it.
    Listed(Number),
    /// A damaged or unlabelled value may mean any of these.
    Unsure(Vec<Number>),
    /// A damaged value may mean any number of this run.
    Vague(Block),
    /// A registrant's prefix, which somebody may hold.
    Prefix(Block),
}

/// A clue, and where in its row or record it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Find {
    /// What it says.
    pub clue: Clue,
    /// The column's heading, the MARC field or the ONIX element. It may be empty.
    pub field: String,
    /// The value as written.
    pub text: String,
    pub(crate) column: Option<usize>,
    /// Finds that share this are written for one product, as an ISBN-10 and its ISBN-13 are.
    product: Option<usize>,
}

/// A row, a record, or text that belongs to none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Passage {
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The row as a spreadsheet numbers it, or the record or product counted from 1.
    pub record: Option<u64>,
    /// What it says besides its numbers, by which it is known again once they are mended.
    pub words: String,
    /// No reader took it, as on a sheet that was left out.
    pub is_passed_over: bool,
    /// What was found in it.
    pub finds: Vec<Find>,
}

/// Gives each passage that has a find to a function.
pub struct Sweep<'a> {
    around: Around<'a>,
    each: &'a mut dyn FnMut(&Passage),
    passage: Passage,
    /// For a file that is looked over again as a whole, the numbers that have had their place.
    placed: Option<std::collections::HashSet<Number>>,
}

impl Clue {
    /// The number that it is sure of.
    pub fn number(&self) -> Option<Number> {
        match self {
            Self::Named(number) | Self::Listed(number) => Some(*number),
            _ => None,
        }
    }

    /// Whether it is a doubtful value that may mean this number.
    fn may_mean(&self, number: Number) -> bool {
        match self {
            Self::Unsure(readings) => readings.contains(&number),
            Self::Vague(run) => run.contains(number),
            _ => false,
        }
    }
}

impl Find {
    fn new(clue: Clue, field: &str, text: &str) -> Self {
        const LONGEST: usize = 120;
        let short = |text: &str| text[..text.floor_char_boundary(LONGEST)].to_owned();
        Self { clue, field: short(field), text: short(text), column: None, product: None }
    }
}

impl Passage {
    /// The numbers that it is sure of.
    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        self.finds.iter().filter_map(|find| find.clue.number())
    }

    /// Drops the doubtful values that are only another spelling of a number beside them.
    fn drop_explained(&mut self) {
        if self.finds.iter().all(|find| find.clue.number().is_some()) {
            return;
        }
        self.finds.dedup();
        let sure: std::collections::HashSet<_> = self.numbers().collect();
        let of_products = self.finds.iter().filter_map(|it| it.product.zip(it.clue.number()));
        let of_products: Vec<_> = of_products.take(MOST_READINGS).collect();
        self.finds.retain(|find| {
            let explains = |&(product, number): &(usize, Number)| {
                find.product == Some(product) && find.clue.may_mean(number)
            };
            let is_known =
                matches!(&find.clue, Clue::Unsure(all) if all.iter().all(|it| sure.contains(it)));
            !is_known && !of_products.iter().any(explains)
        });
    }

    /// The first and the last number of a prefix, given together, describe the block and no book.
    fn list_block_ends(&mut self, ranges: Ranges<'_>) -> Vec<Block> {
        let lasts = self.numbers().filter(|number| number.body() % 10 == 9);
        let blocks = lasts.filter_map(|last| {
            ranges.registrant(last).map(|it| it.block()).filter(|block| block.last() == last)
        });
        let mut blocks: Vec<_> = blocks.take(MOST_READINGS).collect();
        blocks.retain(|block| self.numbers().any(|number| number == block.first()));
        blocks.dedup();
        for find in &mut self.finds {
            if let Some(end) = find.clue.number().filter(|it| is_an_end(*it, &blocks)) {
                find.clue = Clue::Listed(end);
            }
        }
        blocks
    }

    /// Makes the ends of these blocks stand for their prefixes, and for no number.
    fn describe(&mut self, blocks: &[Block]) {
        for find in &mut self.finds {
            let Some(end) = find.clue.number() else { continue };
            if let Some(block) = blocks.iter().find(|block| is_an_end(end, &[**block])) {
                find.clue = Clue::Prefix(*block);
            }
        }
    }

    /// Keeps to [`MOST_READINGS`]. What is over becomes one doubt for each kind of number.
    fn limit_readings(&mut self) {
        let (mut room, mut excess) = (MOST_READINGS, Vec::<Find>::new());
        let mut doubts = 0;
        self.finds.retain(|find| {
            let runs = match &find.clue {
                Clue::Unsure(readings) if readings.len() <= room => {
                    room -= readings.len();
                    return true;
                }
                Clue::Unsure(readings) => readings.iter().map(|it| Block::from(*it)).collect(),
                Clue::Vague(_) if doubts < MOST_DOUBTS => {
                    doubts += 1;
                    return true;
                }
                Clue::Vague(run) => vec![*run],
                _ => return true,
            };
            runs.into_iter().for_each(|run| widen(&mut excess, find, run));
            false
        });
        self.finds.append(&mut excess);
    }
}

/// How many vague values of one row are told apart.
const MOST_DOUBTS: usize = 8;

fn is_an_end(number: Number, blocks: &[Block]) -> bool {
    blocks.iter().any(|block| [block.first(), block.last()].contains(&number))
}

/// Makes one of `doubts` cover `run` too, or adds one where none can.
fn widen(doubts: &mut Vec<Find>, cause: &Find, run: Block) {
    for doubt in doubts.iter_mut() {
        if let Clue::Vague(known) = doubt.clue
            && let Some(both) =
                Block::new(known.first().min(run.first()), known.last().max(run.last()))
        {
            doubt.clue = Clue::Vague(both);
            return;
        }
    }
    doubts.push(Find { clue: Clue::Vague(run), ..cause.clone() });
}

/// The number with these twelve digits before its check.
fn book_number(body: u64) -> Option<Number> {
    Number::from_body(if body / 100_000_000 == 9790 { Scheme::Ismn } else { Scheme::Isbn }, body)
}

impl<'a> Sweep<'a> {
    /// Numbers are judged by `ranges`.
    pub fn new(ranges: Ranges<'a>, each: &'a mut dyn FnMut(&Passage)) -> Self {
        Self {
            around: Around { ranges, groups: &[], recent: None },
            each,
            passage: Passage::default(),
            placed: None,
        }
    }

    /// For an agency that has these groups, it also finds runs and lists of prefixes, and bare
    /// registrant codes that follow the word "prefix" or stand under it.
    #[must_use]
    pub fn in_groups(self, groups: &'a [GroupPrefix]) -> Self {
        Self { around: Around { groups, ..self.around }, ..self }
    }

    /// Until the file gives a prefix, the end of a number is read with this number's.
    #[must_use]
    pub fn after(self, recent: Option<Number>) -> Self {
        Self { around: Around { recent, ..self.around }, ..self }
    }

    /// The row or record that was swept last.
    pub(crate) fn passage(&self) -> &Passage {
        &self.passage
    }

    /// Adds numbers that a reader made out in that passage, where the sweep was not sure of them.
    pub(crate) fn confirm(&mut self, numbers: &[Number], as_sure: fn(Number) -> Clue) {
        let is_news = |number: &&Number| {
            let found = || self.passage.finds.iter().take(MOST_READINGS);
            let listed = || found().filter(|find| matches!(find.clue, Clue::Listed(_)));
            // One cell gives both ends of a block.
            let is_an_end = listed().filter(|it| it.clue.number() == Some(**number)).any(|end| {
                listed().any(|other| other.column == end.column && other.clue != end.clue)
            });
            !is_an_end && !found().any(|find| find.clue == as_sure(**number))
        };
        let news = numbers.iter().filter(is_news).map(|it| Find::new(as_sure(*it), "", ""));
        let news = news.collect();
        let earlier = std::mem::replace(&mut self.passage.finds, news);
        self.give();
        self.passage.finds = earlier;
    }

    fn start(&mut self, record: Option<u64>) {
        self.passage.record = record;
        self.passage.words.clear();
        self.passage.finds.clear();
    }

    /// Adds what `text` holds, and gives those finds.
    fn look(&mut self, text: &str, field: &str, expect: Expect) -> &mut [Find] {
        let (before, finds) = (self.passage.finds.len(), &mut self.passage.finds);
        scan::scan(text, expect, self.around, &mut |clue, text| {
            finds.push(Find::new(clue, field, text));
        });
        let finds = &mut self.passage.finds[before..];
        let latest = finds.iter().rev().find_map(|find| match find.clue {
            Clue::Prefix(block) => Some(block.first()),
            ref clue => clue.number().filter(|number| number.scheme() != Scheme::Issn),
        });
        self.around.recent = latest.or(self.around.recent);
        finds
    }

    fn finish(&mut self) {
        self.passage.drop_explained();
        if self.passage.finds.len() > 1 {
            self.passage.list_block_ends(self.around.ranges);
        }
        self.passage.limit_readings();
        self.give();
    }

    fn give(&mut self) {
        if let Some(placed) = &mut self.placed {
            placed.extend(self.passage.numbers());
        }
        if !self.passage.finds.is_empty() {
            (self.each)(&self.passage);
        }
    }
}
