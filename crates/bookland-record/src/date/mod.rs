//! Dates known to the year, the month or the day.

mod typed;

use bookland_id::word_enum;
use std::fmt;
use std::str::FromStr;

use jiff::civil::Date;

use crate::ParseError;

word_enum! {
    /// Which of day, month and year a date written in figures starts with.
    #[non_exhaustive]
    pub enum DateOrder as "a date order" {
        DayFirst = "dmy", "Day first", "day|dd/mm/yyyy|d/m/y";
        MonthFirst = "mdy", "Month first", "month|mm/dd/yyyy|us";
        YearFirst = "ymd", "Year first", "year|yyyy-mm-dd|iso";
    }
}

/// A year, a month of a year, or a day, from the year 1000 to 2999 as in ONIX.
///
/// ```
/// use bookland_record::{DateOrder, PartialDate};
///
/// assert_eq!("March 2027".parse::<PartialDate>()?.to_string(), "2027-03");
/// assert!("03/04/2027".parse::<PartialDate>().is_err_and(|error| error.is_ambiguous()));
/// let date = PartialDate::parse_typed("03/04/2027", Some(DateOrder::DayFirst))?;
/// assert_eq!(date.compact(), "20270403");
/// # Ok::<(), bookland_record::ParseError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PartialDate {
    year: i16,
    month: Option<i8>,
    day: Option<i8>,
}

impl PartialDate {
    /// The date, if the calendar has it. A day needs a month.
    pub fn new(year: i16, month: Option<i8>, day: Option<i8>) -> Option<Self> {
        let exists = (1000..=2999).contains(&year)
            && (month.is_some() || day.is_none())
            && Date::new(year, month.unwrap_or(1), day.unwrap_or(1)).is_ok();
        exists.then_some(Self { year, month, day })
    }

    /// Reads only `YYYY`, `YYYY-MM` and `YYYY-MM-DD`, with or without the hyphens.
    pub fn parse_iso(text: &str) -> Result<Self, ParseError> {
        Self::iso(text.trim()).ok_or_else(|| {
            ParseError::new(text, "is not a date; write YYYY-MM-DD, YYYY-MM or YYYY")
        })
    }

    fn iso(text: &str) -> Option<Self> {
        let (month, day) = match text.as_bytes() {
            [_, _, _, _] => (None, None),
            [_, _, _, _, _, _] => (Some(4), None),
            [_, _, _, _, b'-', _, _] => (Some(5), None),
            [_, _, _, _, _, _, _, _] => (Some(4), Some(6)),
            [_, _, _, _, b'-', _, _, b'-', _, _] => (Some(5), Some(8)),
            _ => return None,
        };
        let digits = |start: usize, length: usize| {
            text.get(start..start + length).filter(|part| part.bytes().all(|b| b.is_ascii_digit()))
        };
        let pair = |start: Option<usize>| match start {
            Some(start) => digits(start, 2)?.parse().ok().map(Some),
            None => Some(None),
        };
        Self::new(digits(0, 4)?.parse().ok()?, pair(month)?, pair(day)?)
    }

    /// Reads a date as people type it: `3 March 2027`, `maaliskuu 2027`, `25.3.2027`. Figures that
    /// could be either of two days are an error, unless `order` settles it.
    pub fn parse_typed(text: &str, order: Option<DateOrder>) -> Result<Self, ParseError> {
        match Self::iso(text.trim()) {
            // Six figures could as well be DDMMYY.
            Some(date) if text.trim().len() != 6 => Ok(date),
            _ => typed::parse(text, order),
        }
    }

    /// The year.
    pub fn year(self) -> i16 {
        self.year
    }

    /// The month, from 1, if known.
    pub fn month(self) -> Option<i8> {
        self.month
    }

    /// The day of the month, if known.
    pub fn day(self) -> Option<i8> {
        self.day
    }

    /// The earliest day that it could mean.
    pub fn first_day(self) -> Date {
        jiff::civil::date(self.year, self.month.unwrap_or(1), self.day.unwrap_or(1))
    }

    /// The latest day that it could mean.
    pub fn last_day(self) -> Date {
        match (self.month, self.day) {
            (None, _) => self.first_day().last_of_year(),
            (_, None) => self.first_day().last_of_month(),
            _ => self.first_day(),
        }
    }

    /// `YYYY`, `YYYYMM` or `YYYYMMDD`.
    pub fn compact(self) -> String {
        self.to_string().replace('-', "")
    }
}

/// [`PartialDate::parse_typed`] with no order.
impl FromStr for PartialDate {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse_typed(text, None)
    }
}

impl fmt::Display for PartialDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.year)?;
        self.month.iter().chain(&self.day).try_for_each(|part| write!(f, "-{part:02}"))
    }
}

serde_as_text!(PartialDate, str::parse);
bookland_id::text_schema!(PartialDate, "YYYY, YYYY-MM or YYYY-MM-DD.");
