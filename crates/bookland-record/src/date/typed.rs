//! Dates as people type them.

use super::{DateOrder, PartialDate};
use crate::{ParseError, fold};

/// Folded, in English, German, French, Spanish, Italian, Portuguese, Dutch, the Nordic languages,
/// Finnish and Estonian.
const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio janeiro januari tammikuuta tammikuussa jaanuar",
    "february februar fevrier febrero febbraio fevereiro februari helmikuuta helmikuussa veebruar",
    "march marz maerz mrz mars marzo marco maart mrt marts maaliskuuta maaliskuussa",
    "april avril abril aprile huhtikuuta huhtikuussa aprill",
    "may mai mayo maggio maio mei maj toukokuuta toukokuussa",
    "june juni juin junio giugno junho kesakuuta kesakuussa juuni",
    "july juli juillet julio luglio julho heinakuuta heinakuussa juuli",
    "august aout agosto augustus augusti agust elokuuta elokuussa",
    "september septembre septiembre setiembre settembre setembro syyskuuta syyskuussa",
    "october oktober octobre octubre ottobre outubro lokakuuta lokakuussa oktoober",
    "november novembre noviembre novembro marraskuuta marraskuussa",
    "december dezember decembre diciembre dicembre dezembro desember joulukuuta joulukuussa detsember",
];

/// Words that say nothing about the date, or only that the year is all that is known.
const FILLERS: &str = "st nd rd th er o of the de del le den at c ca circa cop 年 月 日 년 월 일 г \
    monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat \
    sun early mid late spring summer autumn fall winter fruhjahr fruhling sommer herbst printemps \
    ete automne hiver primavera verano otono invierno estate autunno inverno verao outono voorjaar \
    lente zomer najaar herfst var forar sommar efterar host vinter kevat syksy talvi";

#[derive(Clone, Copy)]
enum Token {
    Year(i16),
    Month(i8),
    /// One or two figures.
    Small(i8),
}

pub(super) fn parse(text: &str, order: Option<DateOrder>) -> Result<PartialDate, ParseError> {
    use Token::{Month, Small, Year};
    let unreadable =
        || ParseError::new(text, "is not a date; write one such as 2027-03-25, March 2027 or 2027");
    let short_year = || {
        ParseError::ambiguous(
            text,
            "does not say which figures are the year; write all four, as in 2027-03-25",
        )
    };
    let on = |year, month, day: Option<i8>| {
        PartialDate::new(year, Some(month), day)
            .ok_or_else(|| ParseError::new(text, "is not a date in the calendar"))
    };
    if text.len() > 80 || text.trim_start().starts_with('-') {
        return Err(unreadable());
    }
    let bare = without_time(text.trim());
    // A year that passed through a column of floating-point numbers.
    let bare = bare.strip_suffix(".0").unwrap_or(bare);
    if let Some(date) = PartialDate::iso(bare) {
        // 201203 is March 2012 or 20 December 2003, but 202703 has no second reading.
        let is_also_a_day = bare.len() == 6 && ("01"..="12").contains(&&bare[2..4]);
        return if is_also_a_day && order != Some(DateOrder::YearFirst) {
            Err(short_year())
        } else {
            Ok(date)
        };
    }
    if is_span_of_years(bare) {
        let problem = "could be a month or two years; write YYYY-MM, or one year";
        return Err(ParseError::ambiguous(text, problem));
    }
    let mut tokens = tokens(bare).ok_or_else(unreadable)?;
    complete_year(&mut tokens, order);
    match *tokens.as_slice() {
        [Year(1900), Small(1), Small(0)] => Err(ParseError::new(
            text,
            "is how a spreadsheet shows a date of zero; write the date, or empty the cell",
        )),
        [Year(year)] | [Year(year), Small(0), Small(0)] => {
            PartialDate::new(year, None, None).ok_or_else(unreadable)
        }
        [Month(month) | Small(month), Year(year)]
        | [Year(year), Month(month) | Small(month)]
        | [Year(year), Small(month), Small(0)] => on(year, month, None),
        [Small(day), Month(month), Year(year)]
        | [Month(month), Small(day), Year(year)]
        | [Year(year), Month(month) | Small(month), Small(day)] => on(year, month, Some(day)),
        [Small(first), Small(second), Year(year)] => {
            let (day_first, month_first) =
                (on(year, second, Some(first)), on(year, first, Some(second)));
            match (order, day_first, month_first) {
                (Some(DateOrder::DayFirst), date, _) | (Some(DateOrder::MonthFirst), _, date) => {
                    date
                }
                (_, Ok(one), Ok(other)) if one != other => {
                    let [one_day, other_day] =
                        [one, other].map(|date| date.first_day().strftime("%-d %B"));
                    let readings =
                        format!("could be {one_day} or {other_day}; write {one} or {other}");
                    Err(ParseError::ambiguous(text, readings))
                }
                (_, one, other) => one.or(other),
            }
        }
        [Small(_) | Month(_), Small(_) | Month(_)]
        | [Small(_) | Month(_), Small(_) | Month(_), Small(_)] => Err(short_year()),
        _ => Err(unreadable()),
    }
}

/// Whether it is written as a school year is: `2010/11`.
fn is_span_of_years(text: &str) -> bool {
    let Some((year, next)) = text.split_once('/') else { return false };
    let is_next = |year: u16| format!("{:02}", (year % 100 + 1) % 100) == next;
    year.len() == 4 && year.parse().is_ok_and(is_next)
}

/// Fills out a year of two figures, where a stated order says which they are.
fn complete_year(tokens: &mut [Token], order: Option<DateOrder>) {
    use Token::{Month, Small};
    /// No book had a standard number before 1966.
    const EARLIEST: i8 = 66;
    let at = match (order, &*tokens) {
        (Some(DateOrder::YearFirst), [Small(_), Small(_) | Month(_), Small(_)]) => 0,
        (Some(DateOrder::DayFirst), [Month(_), Small(_)]) => 1,
        (
            Some(DateOrder::DayFirst | DateOrder::MonthFirst),
            [Small(_) | Month(_), Small(_) | Month(_), Small(_)],
        ) => 2,
        _ => return,
    };
    if let Small(year) = tokens[at] {
        tokens[at] = Token::Year(i16::from(year) + if year < EARLIEST { 2000 } else { 1900 });
    }
}

/// Drops a time of day and whatever follows it.
fn without_time(text: &str) -> &str {
    let Some((before, _)) = text.split_once(':') else { return text };
    before.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['T', ' ', ','])
}

fn tokens(text: &str) -> Option<Vec<Token>> {
    let folded = fold(text);
    let mut tokens = Vec::new();
    let is_quarter = |word: &&str| matches!(*word, "q1" | "q2" | "q3" | "q4");
    for mut word in folded.split(' ').filter(|word| !is_quarter(word)) {
        while let Some(first) = word.chars().next() {
            let figures = first.is_ascii_digit();
            let end = word.find(|c: char| c.is_ascii_digit() != figures).unwrap_or(word.len());
            let run;
            (run, word) = word.split_at(end);
            match (figures, run.len()) {
                (true, 4) => tokens.push(Token::Year(run.parse().ok()?)),
                (true, 1 | 2) => tokens.push(Token::Small(run.parse().ok()?)),
                (true, _) => return None,
                _ if FILLERS.split(' ').any(|filler| filler == run) => {}
                _ => tokens.push(Token::Month(month(run)?)),
            }
        }
    }
    Some(tokens)
}

/// The one month whose name starts with `word`.
fn month(word: &str) -> Option<i8> {
    // The Finnish for November starts like March, which is what everyone means by these letters.
    if word == "mar" {
        return Some(3);
    }
    let starts =
        |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| starts(names));
    match (months.next(), months.next()) {
        (Some((month, _)), None) => Some(month),
        _ => None,
    }
}
