//! Small pieces that many pages share. The stylesheet also has `card`, `grid`, `split`, `tile`,
//! `row`, `actions`, `button` (with `quiet` or `danger`), `muted`, `big`, `lines` and `artwork`.

use std::fmt::Display;

use bookland_id::Number;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use maud::{Markup, Render, html};
use serde::{Deserialize, Serialize};

use super::{Visit, t};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Tone {
    Neutral,
    Good,
    Info,
    Warn,
    Bad,
}

impl Tone {
    pub(crate) fn class(self) -> &'static str {
        match self {
            Self::Neutral => "neutral",
            Self::Good => "good",
            Self::Info => "info",
            Self::Warn => "warn",
            Self::Bad => "bad",
        }
    }
}

pub(crate) fn badge(tone: Tone, text: &str) -> Markup {
    html! { span class={"badge " (tone.class())} { (text) } }
}

pub(crate) fn notice(tone: Tone, content: impl Render) -> Markup {
    html! { div class={"notice " (tone.class())} { (content) } }
}

/// What stands in place of a list that has nothing in it.
pub(crate) fn empty(text: &str, action: Markup) -> Markup {
    html! { div.empty { p { (text) } (action) } }
}

/// A table that becomes a list on a phone, where the first cell heads each row. Headings are
/// message ids; `"actions"` is read out but not shown.
pub(crate) fn table(visit: &Visit, headings: &[&str], rows: Vec<Vec<Markup>>) -> Markup {
    let labels: Vec<_> = headings.iter().map(|id| (t!(visit, id), *id == "actions")).collect();
    html! {
        table {
            thead { tr { @for (label, unseen) in &labels {
                th scope="col" { span.unseen[*unseen] { (label) } }
            } } }
            tbody { @for row in rows { tr { @for (cell, (label, unseen)) in row.iter().zip(&labels) {
                td data-label=[(!unseen).then_some(label)] { div { (cell) } }
            } } } }
        }
    }
}

/// Labelled values, by message id. Those that are empty are left out.
pub(crate) fn facts(visit: &Visit, facts: &[(&str, Markup)]) -> Markup {
    definitions(visit, "facts", facts)
}

/// A row of large figures, by message id.
pub(crate) fn stats(visit: &Visit, figures: &[(&str, u64)]) -> Markup {
    let shown = figures.iter().map(|(id, figure)| (*id, count(visit, *figure).render()));
    definitions(visit, "stats", &shown.collect::<Vec<_>>())
}

pub(crate) fn definitions(visit: &Visit, class: &str, entries: &[(&str, Markup)]) -> Markup {
    html! {
        dl class=(class) {
            @for (id, value) in entries.iter().filter(|(_, value)| !value.0.is_empty()) {
                div { dt { (t!(visit, id)) } dd { (value) } }
            }
        }
    }
}

/// Links to views of one thing: an address, a label, and whether it is the one shown.
pub(crate) fn tabs(visit: &Visit, tabs: &[(String, String, bool)]) -> Markup {
    html! {
        nav.tabs aria-label=(t!(visit, "nav-views")) { ul { @for (address, label, current) in tabs {
            li { a href=(address) aria-current=[current.then_some("page")] { (label) } }
        } } }
    }
}

/// Text to paste elsewhere, with a button that copies it when scripts are on.
pub(crate) fn copyable(visit: &Visit, id: &str, text: &str) -> Markup {
    html! {
        pre id=(id) { (text) }
        button.quiet type="button" hidden data-copy=(id) data-done=(t!(visit, "copied")) {
            (t!(visit, "copy"))
        }
    }
}

/// A number with its hyphens, on one line.
pub(crate) fn number(visit: &Visit, number: Number) -> Markup {
    html! { span.number dir="ltr" { (number.hyphenated_with(visit.ranges())) } }
}

/// A count with its thousands set apart.
pub(crate) fn count(visit: &Visit, count: u64) -> String {
    let (digits, separator) = (count.to_string(), t!(visit, "thousands-separator"));
    let mut grouped = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push_str(&separator);
        }
        grouped.push(digit);
    }
    grouped
}

/// The day of a moment, in the server's time zone.
pub(crate) fn day(moment: Timestamp) -> Markup {
    time(moment, "%Y-%m-%d")
}

/// In the server's time zone.
pub(crate) fn today() -> jiff::civil::Date {
    Timestamp::now().to_zoned_datetime(TimeZone::system()).date()
}

pub(crate) fn minute(moment: Timestamp) -> Markup {
    time(moment, "%Y-%m-%d %H:%M")
}

fn time(moment: Timestamp, format: &str) -> Markup {
    let local = moment.to_zoned_datetime(TimeZone::system());
    html! { time datetime=(format!("{moment:.0}")) { (local.strftime(format)) } }
}

pub(crate) fn joined<T: Display>(values: impl IntoIterator<Item = T>, separator: &str) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(separator)
}

/// A value as a field holds it.
pub(crate) fn blank_or(value: Option<impl Display>) -> String {
    joined(value, "")
}
