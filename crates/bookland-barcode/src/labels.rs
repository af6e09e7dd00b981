//! Sheets of labels, for stickering stock that has no barcode or a wrong one.

use crate::artwork::Plan;
use crate::drawing::{Drawing, MM_PER_INCH};
use crate::error::Error;
use crate::note::Note;
use crate::options::{Format, Options};
use crate::symbol::Symbol;
use crate::write;
use bookland_id::word_enum;

const MOST_LABELS: u32 = 100_000;
/// Millimetres left clear inside a label's edge, since paper never feeds quite straight.
const SAFE_MARGIN: f64 = 0.5;

word_enum! {
    /// A common sheet of self-adhesive labels.
    #[non_exhaustive]
    pub enum Paper as "a sheet of labels" {
        /// 21 labels of 63.5 by 38.1 mm, as on Avery L7160.
        A4 = "a4",
        /// 30 labels of 2⅝ by 1 inch, as on Avery 5160.
        Letter = "letter",
    }
}

/// A grid in the middle of its page, in millimetres.
struct Grid {
    page: [f64; 2],
    label: [f64; 2],
    pitch: [f64; 2],
    count: [u32; 2],
}

impl Paper {
    /// How many labels one sheet has.
    pub fn labels(self) -> u32 {
        self.grid().count.iter().product()
    }

    fn grid(self) -> Grid {
        let inches = |lengths: [f64; 2]| lengths.map(|length| length * MM_PER_INCH);
        match self {
            Self::A4 => Grid {
                page: [210.0, 297.0],
                label: [63.5, 38.1],
                pitch: [66.04, 38.1],
                count: [3, 7],
            },
            Self::Letter => Grid {
                page: inches([8.5, 11.0]),
                label: inches([2.625, 1.0]),
                pitch: inches([2.75, 1.0]),
                count: [3, 10],
            },
        }
    }
}

impl Grid {
    /// The top left corner of the safe part of a label. Labels are counted along the rows.
    fn corner(&self, index: u32) -> [f64; 2] {
        let cell = [index % self.count[0], index / self.count[0]];
        [0, 1].map(|axis| {
            let span = f64::from(self.count[axis] - 1) * self.pitch[axis] + self.label[axis];
            (self.page[axis] - span) / 2.0 + f64::from(cell[axis]) * self.pitch[axis] + SAFE_MARGIN
        })
    }
}

/// A PDF of labels, filled in the order in which they are added.
///
/// ```
/// use bookland_barcode::{LabelSheets, Options, Paper, Symbol};
///
/// let mut sheets = LabelSheets::new(Paper::A4, 0)?;
/// sheets.add(&"978-0-571-24232-0".parse::<Symbol>()?, 30, &Options::default())?;
/// assert_eq!(sheets.pages(), 2);
/// assert!(sheets.finish().starts_with(b"%PDF"));
/// # Ok::<(), bookland_barcode::Error>(())
/// ```
pub struct LabelSheets {
    paper: Paper,
    drawings: Vec<Drawing>,
    /// For each label, its drawing; `None` leaves it blank.
    labels: Vec<Option<usize>>,
}

impl LabelSheets {
    /// `skip` is how many labels are already gone from the first sheet.
    pub fn new(paper: Paper, skip: u32) -> Result<Self, Error> {
        if skip >= paper.labels() {
            return Err(Error::Skip { skip, per_sheet: paper.labels() });
        }
        Ok(Self { paper, drawings: Vec::new(), labels: vec![None; skip as usize] })
    }

    /// Adds copies of one barcode. The label is its box, so a preset in `options` has no effect.
    pub fn add(
        &mut self,
        symbol: &Symbol,
        copies: u32,
        options: &Options,
    ) -> Result<Vec<Note>, Error> {
        if copies.saturating_add(self.labels.len() as u32) > MOST_LABELS {
            return Err(Error::TooManyLabels { limit: MOST_LABELS });
        }
        let frame = self.paper.grid().label.map(|length| length - 2.0 * SAFE_MARGIN);
        let plan = Plan::new(symbol, Format::Pdf, options, Some(frame))?;
        if copies > 0 {
            self.labels.extend(std::iter::repeat_n(Some(self.drawings.len()), copies as usize));
            self.drawings.push(plan.drawing);
        }
        Ok(plan.notes)
    }

    /// How many sheets the labels so far take.
    pub fn pages(&self) -> u32 {
        (self.labels.len() as u32).div_ceil(self.paper.labels()).max(1)
    }

    /// The PDF.
    pub fn finish(mut self) -> Vec<u8> {
        let grid = self.paper.grid();
        self.labels.resize((self.pages() * self.paper.labels()) as usize, None);
        let place = |(index, label): (u32, &Option<usize>)| {
            Some(write::Placement { drawing: (*label)?, corner: grid.corner(index) })
        };
        let sheets = self.labels.chunks(self.paper.labels() as usize);
        let pages: Vec<_> =
            sheets.map(|sheet| (0..).zip(sheet).filter_map(place).collect()).collect();
        write::pdf_sheets(grid.page, &self.drawings, &pages)
    }
}
