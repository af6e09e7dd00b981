//! One thing in full: labelled lines for people, or one object for programs.

use std::fmt::Display;
use std::io::Write;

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
        Err(error) if error.refusal().is_some() => {
            output::tell(&format!("bookland: {error}"));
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
