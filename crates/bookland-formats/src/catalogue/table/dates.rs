//! Dates in a sheet, whose column may settle what one cell cannot.

use bookland_record::{DateOrder, PartialDate};
use jiff::ToSpan;

use super::cells::{Cause, cause};

/// The one order in which all of a column's dates in figures can be read.
pub(super) fn order(
    heading: &str,
    values: impl Iterator<Item = impl AsRef<str>>,
) -> Option<DateOrder> {
    let mut orders = vec![DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];
    for value in values {
        let text = value.as_ref();
        let parts: Vec<_> =
            text.split([' ', 'T']).next().unwrap_or_default().split(['/', '.', '-']).collect();
        let reads = |order: &DateOrder| PartialDate::parse_typed(text, Some(*order)).is_ok();
        let is_in_figures =
            parts.len() >= 3 && parts[..3].iter().all(|it| it.parse::<u16>().is_ok());
        if is_in_figures && parts[0].len() < 4 && DateOrder::ALL.iter().any(reads) {
            // A short year comes first only with hyphens, or in East Asia.
            let may_start_with_year = parts[0].len() == 2
                && parts[2].len() == 2
                && (text.contains('-') || heading.contains(|c| c >= '\u{2e80}'));
            orders.retain(|order| {
                reads(order) && (*order != DateOrder::YearFirst || may_start_with_year)
            });
        }
    }
    <[_; 1]>::try_from(orders).ok().map(|[only]| only)
}

/// A spreadsheet's count of days, as a cell has it that has lost its format.
fn counted(text: &str) -> Option<PartialDate> {
    let (days, time) = text.split_once(['.', ',']).unwrap_or((text, "0"));
    let days: i32 = days.parse().ok().filter(|days| (10_000..73_000).contains(days))?;
    let day = jiff::civil::date(1899, 12, 30).checked_add(days.days()).ok()?;
    let is_time = time.bytes().all(|byte| byte.is_ascii_digit());
    PartialDate::new(day.year(), Some(day.month()), Some(day.day())).filter(|_| is_time)
}

pub(super) fn date(text: &str, order: Option<DateOrder>) -> Result<PartialDate, Cause> {
    // Spreadsheets write 27-Feb-24 and Feb-24, always with the year last.
    let figures = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
    let names_month =
        text.contains(char::is_alphabetic) && (figures == 2 || text.contains(['-', '\'']));
    let read = |order| PartialDate::parse_typed(text, order);
    let outcome = read(order)
        .or_else(|error| if names_month { read(Some(DateOrder::DayFirst)) } else { Err(error) });
    outcome.or_else(|error| {
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
        let order_would_tell =
            order.is_none() && orders.iter().any(|&order| read(Some(order)).is_ok());
        let advice =
            if order_would_tell { ", or give the file's date order (dmy or mdy)" } else { "" };
        counted(text).ok_or_else(|| cause(text, &error) + advice)
    })
}

/// A year with the month and day that other columns give.
pub(super) fn completed(year: PartialDate, month: &str, day: &str) -> Result<PartialDate, Cause> {
    let [month, day] = [month, day].map(|part| part.trim_end_matches(".0"));
    if year.month().is_some() || matches!(month, "" | "0") {
        return Ok(year);
    }
    let text = format!("{} {month} {}", year.year(), if day == "0" { "" } else { day });
    PartialDate::parse_typed(&text, None)
        .map_err(|_| format!("{text:?} is not a year, a month and a day"))
}
