//! Tables that go out as CSV or XLSX.

mod block_list;
mod global_register;
mod statistics;

use bookland_id::word_enum;
use std::io::Write;

use bookland_formats::table::Writer;
use jiff::civil::Date;

pub use statistics::{Measure, Period, Statistic, StatisticsQuery};

use crate::Result;
use crate::error::refusal;

word_enum! {
    #[non_exhaustive]
    pub enum TableFormat {
        Csv = "csv",
        Xlsx = "xlsx",
    }
}

impl TableFormat {
    /// Its CSV leaves codes as they are, where the other keeps a spreadsheet from spoiling them.
    pub(super) fn writer_for_programs<W: Write>(
        self,
        out: W,
        headings: &[&str],
    ) -> Result<Writer<W>> {
        match self {
            Self::Csv => Ok(Writer::csv_for_programs(out, headings)?),
            Self::Xlsx => self.writer(out, headings),
        }
    }

    fn writer<W: Write>(self, out: W, headings: &[&str]) -> Result<Writer<W>> {
        Ok(match self {
            Self::Csv => Writer::csv(out, headings)?,
            Self::Xlsx => Writer::xlsx(out, headings)?,
        })
    }
}

pub(super) fn require_forwards(from: Option<Date>, to: Option<Date>) -> Result<()> {
    match from.zip(to).filter(|(from, to)| from > to) {
        None => Ok(()),
        Some((from, to)) => Err(refusal!(
            Invalid,
            "period-reversed",
            "the period ends on {to}, before it starts on {from}; swap the days",
            from = from,
            to = to
        )
        .at("to")),
    }
}
