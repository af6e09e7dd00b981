//! One thing in full: labelled lines for people, or one object for programs.

use std::fmt::Display;
use std::io::{Read, Write};
use std::path::Path;

use bookland_formats::input::Input;
use bookland_registry::Texts;
use jiff::Timestamp;
use serde::Serialize;

use crate::commands::catalogue::shown;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, printable};

#[derive(Default)]
pub struct Sheet(Vec<(String, String)>);

impl Sheet {
    pub fn line(&mut self, label: impl Display, value: impl Display) -> &mut Self {
        self.lines(label, [value])
    }

    /// A line for each value, under one label. With no values there is no label either.
    pub fn lines(
        &mut self,
        label: impl Display,
        values: impl IntoIterator<Item = impl Display>,
    ) -> &mut Self {
        let mut label = label.to_string();
        for value in values {
            for line in value.to_string().lines() {
                self.0.push((std::mem::take(&mut label), line.to_owned()));
            }
        }
        self
    }

    pub fn print(&self, context: &Context, thing: &impl Serialize) -> anyhow::Result<Outcome> {
        let mut out = output::stdout();
        if context.json {
            output::json_line(&mut out, thing)?;
        } else {
            let width = self.0.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
            for (label, value) in &self.0 {
                writeln!(out, "{}", printable(format!("{label:width$}  {value}").trim_end()))?;
            }
        }
        out.flush()?;
        Ok(Outcome::Clean)
    }
}

/// Prints a line for each item.
pub fn list<T: Serialize>(
    context: &Context,
    items: impl IntoIterator<Item = T>,
    line: impl Fn(&T) -> String,
) -> anyhow::Result<Outcome> {
    paged(context, items.into_iter().map(Ok), line)
}

pub fn paged<T: Serialize>(
    context: &Context,
    items: impl IntoIterator<Item = bookland_registry::Result<T>>,
    line: impl Fn(&T) -> String,
) -> anyhow::Result<Outcome> {
    shown::each(context, items, line).map(|_| Outcome::Clean)
}

/// As [`paged`], for requests that stand alone: one that is refused does not stop the rest.
pub fn each_by_itself<T: Serialize>(
    context: &Context,
    answers: impl IntoIterator<Item = bookland_registry::Result<T>>,
    line: impl Fn(&T) -> String,
) -> anyhow::Result<Outcome> {
    let mut any_refused = false;
    let granted = answers.into_iter().filter(|answer| match answer {
        Err(bookland_registry::Error::Refused(refusal)) => {
            output::tell(&format!(
                "bookland: {}",
                crate::remedy::with_its_command(&refusal.message)
            ));
            any_refused = true;
            false
        }
        _ => true,
    });
    shown::each(context, granted, line)?;
    Ok(Outcome::from_problems(any_refused))
}

pub fn day(at: Timestamp) -> impl Display {
    at.strftime("%Y-%m-%d")
}

pub fn or_none(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "none".to_owned(), |value| value.to_string())
}

pub fn yes_or_no(is_so: bool) -> &'static str {
    if is_so { "yes" } else { "no" }
}

/// The agency's own words, with each translation under its language.
pub fn texts(sheet: &mut Sheet, label: &str, texts: &Texts) {
    sheet.line(label, &texts.text);
    for (language, text) in &texts.translations {
        sheet.line(format_args!("{label} ({language})"), text);
    }
}

/// A text file in any encoding. It stops far enough past every limit for the registry to refuse it.
pub fn read_text(path: impl AsRef<Path>) -> anyhow::Result<String> {
    let mut bytes = Vec::new();
    Input::open(path.as_ref())?.into_text().decoded().take(1 << 20).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
