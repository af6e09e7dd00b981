//! What kind of row a line is, by its columns and its codes.

use bookland_id::{Number, Ranges, Scheme};
use bookland_record::fold;

use crate::agency::sheets::{self, Column, Line};
use crate::error::refusal;
use crate::{RegistrantStatus, Result};

/// Whether the row is from a sheet of registrants alone.
pub(super) fn is_list(line: &Line) -> bool {
    !line.layout.has(Column::Prefix) && !line.layout.has(Column::Number)
}

pub(super) fn status(text: &str) -> Result<RegistrantStatus, String> {
    match fold(text).as_str() {
        "a" => Ok(RegistrantStatus::Active),
        "i" | "inactive" | "closed" => Ok(RegistrantStatus::Ceased),
        "moved" | "moved abroad" => Ok(RegistrantStatus::MovedAbroad),
        other => other.parse(),
    }
}

pub(super) fn is_inactive(line: &Line) -> bool {
    line.get(Column::Status).is_some_and(|text| status(text) == Ok(RegistrantStatus::Ceased))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PrefixType {
    Own,
    Shared,
    Single,
}

pub(super) fn prefix_type(line: &Line) -> Result<Option<PrefixType>> {
    let read = |text: &str| match fold(text).as_str() {
        "p" | "publisher" | "registrant" | "intermediary" => Ok(PrefixType::Own),
        "t" | "shared" => Ok(PrefixType::Shared),
        "a" | "single" => Ok(PrefixType::Single),
        _ => Err(refusal!(
            Invalid,
            "bad-prefix-type",
            "“{text}” is not one of publisher (P), shared (T) and single (A)",
            text = text
        )
        .at("prefix_type")),
    };
    let is_shared = line.get(Column::Kind).is_some_and(|kind| fold(kind) == "shared");
    Ok(line
        .get(Column::PrefixType)
        .map(read)
        .transpose()?
        .or(is_shared.then_some(PrefixType::Shared)))
}

pub(super) fn is_single(line: &Line) -> bool {
    matches!(prefix_type(line), Ok(Some(PrefixType::Single)))
}

pub(super) fn is_shared(line: &Line) -> bool {
    matches!(prefix_type(line), Ok(Some(PrefixType::Shared)))
}

pub(super) fn is_of_numbers(line: &Line) -> bool {
    line.get(Column::Number).is_some() || is_single(line)
}

pub(super) fn issn(line: &Line, column: Column) -> Option<Number> {
    let number = sheets::number("", line.get(column)?, Ranges::BUNDLED).ok();
    number.filter(|number| number.scheme() == Scheme::Issn)
}

pub(super) fn follows_another(line: &Line) -> bool {
    issn(line, Column::IssnL).is_some_and(|link| Some(link) != issn(line, Column::Number))
}

pub(super) fn void_reason(line: &Line) -> Option<&str> {
    let says = |text: &str, words: &[&str]| words.contains(&fold(text).as_str());
    let by_status =
        line.get(Column::Status).filter(|it| says(it, &["void", "cancelled", "canceled"]));
    let reason = line.get(Column::VoidReason).filter(|it| !says(it, &["no", "n", "false", "0"]));
    let is_bare = |text: &str| says(text, &["yes", "y", "true", "1", "x"]);
    let bare = reason.or(by_status).map(|_| "void in the earlier register");
    reason.filter(|reason| !is_bare(reason)).or(bare)
}
