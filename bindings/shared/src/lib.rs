//! The core's calls as both packages make them: names as text in, and text or JSON out.

#![cfg_attr(not(feature = "full"), no_std)]

extern crate alloc;

#[cfg(feature = "full")]
pub mod barcode;
#[cfg(feature = "full")]
mod loaded;

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::str::FromStr;

use bookland_id::{Diagnoser, Finding, Form, Kind, Number, Parts, Scheme, Status};

#[cfg(feature = "full")]
pub use loaded::{ranges, use_ranges};

#[cfg(not(feature = "full"))]
#[inline]
fn ranges() -> bookland_id::Ranges<'static> {
    bookland_id::Ranges::BUNDLED
}

/// Why a call gave nothing.
pub struct Refusal {
    pub message: String,
    /// As JSON, if it is the value that is at fault.
    pub finding: Option<String>,
}

impl Refusal {
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), finding: None }
    }

    /// The message and the finding, as an array.
    pub fn json(self) -> String {
        let message = serde_json::to_string(&self.message).unwrap_or_default();
        format!("[{message},{}]", self.finding.as_deref().unwrap_or("null"))
    }

    #[cold]
    fn of(finding: &Finding<'_>, message: impl Display) -> Self {
        Self { finding: Some(json(finding)), ..Self::new(message) }
    }
}

pub fn parse<T: FromStr<Err: Display>>(text: &str) -> Result<T, Refusal> {
    text.parse().map_err(|cause| Refusal::new(format_args!("\"{text}\" cannot be used: {cause}")))
}

/// An empty one was not given.
pub fn option<T: FromStr<Err: Display>>(text: &str) -> Result<Option<T>, Refusal> {
    (!text.is_empty()).then(|| parse(text)).transpose()
}

#[inline(never)]
pub fn diagnose(text: &str, kind: Option<Kind>) -> Finding<'_> {
    Diagnoser::new(ranges()).expecting(kind).diagnose(text)
}

pub fn json(finding: &Finding<'_>) -> String {
    serde_json::to_string(finding).unwrap_or_default()
}

#[inline]
pub fn is_valid(text: &str, kind: Option<Kind>) -> bool {
    Diagnoser::new(ranges()).expecting(kind).faultless_isbn(text).is_some()
        || is_valid_otherwise(text, kind)
}

#[inline(never)]
fn is_valid_otherwise(text: &str, kind: Option<Kind>) -> bool {
    let finding = diagnose(text, kind);
    finding.status() == Status::Valid
        && kind.is_none_or(|it| it == Kind::Gtin || finding.kind() == Some(it))
}

/// A caller gets no warning, so not even a certain repair is made.
fn valid(text: &str, kind: Option<Kind>) -> Result<Finding<'_>, Refusal> {
    let finding = diagnose(text, kind);
    if finding.status() == Status::Valid {
        Ok(finding)
    } else {
        Err(Refusal::of(&finding, finding.rejection()))
    }
}

/// The result is only lent, so that the usual ISBN needs no allocation.
#[inline]
pub fn hyphenate<T>(text: &str, take: impl FnOnce(&str) -> T) -> Result<T, Refusal> {
    let ranges = ranges();
    Ok(match Diagnoser::new(ranges).faultless_isbn(text) {
        Some(isbn) => take(&isbn.hyphenated_with(ranges)),
        None => take(&convert(text, Form::Hyphenated)?),
    })
}

#[inline(never)]
pub fn convert(text: &str, form: Form) -> Result<String, Refusal> {
    let finding = valid(text, None)?;
    finding.convert(form).map(|it| it.to_string()).map_err(|cause| {
        Refusal::of(&finding, format_args!("\"{text}\" cannot be converted: {cause}."))
    })
}

pub fn number(text: &str) -> Result<Number, Refusal> {
    let finding = valid(text, None)?;
    finding.number().ok_or_else(|| {
        Refusal::of(&finding, format_args!("\"{text}\" is not an ISBN, ISMN or ISSN."))
    })
}

/// A JSON object of the number's forms and parts.
pub fn parts(text: &str, scheme: Scheme) -> Result<String, Refusal> {
    let finding = valid(text, Some(scheme.kind()))?;
    let wrong_kind =
        || Refusal::of(&finding, format_args!("\"{text}\" is not an {}.", scheme.label()));
    let (number, ranges) =
        (finding.number().filter(|it| it.scheme() == scheme).ok_or_else(wrong_kind)?, ranges());
    let (id, display) = (number.compact(), number.hyphenated_with(ranges));
    let (elements, group, ten) = match number {
        Number::Isbn(isbn) => {
            (isbn.parts_with(ranges), ranges.group_of(isbn), isbn.isbn10().map(|it| it.compact()))
        }
        Number::Ismn(ismn) => (Some(ismn.parts()), None, None),
        _ => (None, None, None),
    };
    let element = |part: fn(&Parts) -> &str| elements.as_ref().map(part);
    let members = [
        ("id", Some(&*id)),
        ("display", Some(&*display)),
        ("check_digit", id.get(id.len() - 1..)),
        ("prefix", element(Parts::prefix)),
        ("group", element(Parts::group)),
        ("registrant", element(Parts::registrant)),
        ("publication", element(Parts::publication)),
        ("agency", group.map(|it| it.agency())),
        ("isbn10", ten.as_deref()),
    ];
    let member = |(key, value)| {
        format!("\"{key}\":{}", serde_json::to_string::<Option<&str>>(&value).unwrap_or_default())
    };
    Ok(format!("{{{}}}", members.map(member).join(",")))
}
