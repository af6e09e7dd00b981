//! Tables that go out as CSV or XLSX.

mod block_list;
mod global_register;
mod statistics;

use bookland_id::word_enum;
use std::io::Write;

use bookland_formats::table::Writer;

pub use statistics::{Measure, Period, Statistic, StatisticsQuery};

use crate::Result;

word_enum! {
    #[non_exhaustive]
    pub enum TableFormat {
        Csv = "csv",
        Xlsx = "xlsx",
    }
}

impl TableFormat {
    fn writer<W: Write>(self, out: W, headings: &[&str]) -> Result<Writer<W>> {
        Ok(match self {
            Self::Csv => Writer::csv(out, headings)?,
            Self::Xlsx => Writer::xlsx(out, headings)?,
        })
    }
}
