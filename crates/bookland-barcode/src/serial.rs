//! The add-on and variant digits of one issue of a serial.

use bookland_id::word_enum;
use jiff::civil::Date;

use crate::addon::Addon;
use crate::error::Error;
use crate::note::Note;

word_enum! {
    /// How often a serial comes out, which decides what its add-on counts.
    #[non_exhaustive]
    pub enum Frequency as "a frequency" {
        /// The week of the year; the variant digits give the weekday.
        Daily = "daily",
        /// The week of the year.
        Weekly = "weekly",
        /// The week of the year.
        Fortnightly = "fortnightly",
        /// The month.
        Monthly = "monthly",
        /// Every two months: the month.
        Bimonthly = "bimonthly",
        /// The month.
        Quarterly = "quarterly",
        /// The year's last digit, then the season.
        Seasonal = "seasonal",
        /// The year's last digit, then 5.
        Annual = "annual",
        /// A running number.
        Other = "other",
    }
}

word_enum! {
    /// The season of a seasonal issue.
    #[non_exhaustive]
    pub enum Season as "a season" {
        /// Coded 1.
        Spring = "spring",
        /// Coded 2.
        Summer = "summer",
        /// Coded 3.
        Autumn = "autumn",
        /// Coded 4.
        Winter = "winter",
    }
}

/// One issue of a serial, as its barcode tells it from the others.
///
/// ```
/// use bookland_barcode::{Frequency, Issue};
///
/// assert_eq!(Issue::new(Frequency::Quarterly, "2026-06")?.addon().to_string(), "06");
/// # Ok::<(), bookland_barcode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Issue {
    addon: Addon,
    pub(crate) weekday: Option<u8>,
    assumed_season: Option<Season>,
}

impl Issue {
    /// `which` is as much of a date as the frequency needs (`2026-06-15`, `2026-06`, `2026-summer`
    /// or `2026`), or the running number for [`Frequency::Other`]. Weeks are those of ISO 8601.
    pub fn new(frequency: Frequency, which: &str) -> Result<Self, Error> {
        let needed = match frequency {
            Frequency::Daily | Frequency::Weekly | Frequency::Fortnightly => {
                "the day, as in 2026-06-15"
            }
            Frequency::Monthly | Frequency::Bimonthly | Frequency::Quarterly => {
                "the month, as in 2026-06"
            }
            Frequency::Seasonal => "the season, as in 2026-summer",
            Frequency::Annual => "the year, as in 2026",
            Frequency::Other => "a running number from 1 to 99",
        };
        Self::work_out(frequency, which.trim())
            .ok_or_else(|| Error::Issue { text: which.to_owned(), needed })
    }

    /// The two digits.
    pub fn addon(self) -> Addon {
        self.addon
    }

    pub(crate) fn note(self) -> Option<Note> {
        self.assumed_season.map(Note::SeasonAssumed)
    }

    fn work_out(frequency: Frequency, which: &str) -> Option<Self> {
        let (mut weekday, mut assumed_season) = (None, None);
        let date = IssueDate::read(which);
        let value = match frequency {
            Frequency::Daily | Frequency::Weekly | Frequency::Fortnightly => {
                let week = date?.day?.iso_week_date();
                if frequency == Frequency::Daily {
                    weekday = Some(week.weekday().to_monday_one_offset().unsigned_abs());
                }
                week.week().unsigned_abs()
            }
            Frequency::Monthly | Frequency::Bimonthly | Frequency::Quarterly => date?.month?,
            Frequency::Seasonal => {
                let date = date?;
                assumed_season = date.month.map(northern_season);
                date.year_digit * 10 + date.season.or(assumed_season)? as u8 + 1
            }
            Frequency::Annual => date?.year_digit * 10 + 5,
            Frequency::Other => which.parse().ok().filter(|number| (1..=99).contains(number))?,
        };
        Some(Self { addon: Addon::two(value), weekday, assumed_season })
    }
}

fn northern_season(month: u8) -> Season {
    match month {
        3..=5 => Season::Spring,
        6..=8 => Season::Summer,
        9..=11 => Season::Autumn,
        _ => Season::Winter,
    }
}

/// As much of a date as was given.
#[derive(Clone, Copy)]
struct IssueDate {
    year_digit: u8,
    season: Option<Season>,
    month: Option<u8>,
    day: Option<Date>,
}

impl IssueDate {
    fn read(text: &str) -> Option<Self> {
        let mut parts = text.splitn(3, ['-', ' ']);
        let year = parts.next()?.parse().ok().filter(|year| (1000..=9999).contains(year))?;
        let mut date = Self { year_digit: (year % 10) as u8, season: None, month: None, day: None };
        let Some(second) = parts.next() else { return Some(date) };
        match (second.parse::<i8>(), parts.next()) {
            (Ok(month @ 1..=12), day) => {
                date.month = Some(month.unsigned_abs());
                if let Some(day) = day {
                    date.day = Some(Date::new(year, month, day.parse().ok()?).ok()?);
                }
            }
            (_, None) if second.eq_ignore_ascii_case("fall") => date.season = Some(Season::Autumn),
            (_, None) => date.season = Some(second.parse().ok()?),
            (_, Some(_)) => return None,
        }
        Some(date)
    }
}
