//! The text that takes a value's place.

use std::borrow::Cow;
use std::ops::Range;

use bookland_formats::cited::Width;
use bookland_formats::table::findings_in;
use bookland_id::{Diagnoser, Finding, Form, Identifier, Isbn, Kind, NoteCode, Ranges, Status};

/// The whole value with its identifier mended or put in `form`, if that changes it.
pub(crate) fn replacement(
    finding: &Finding<'_>,
    form: Option<Form>,
    width: Option<Width>,
) -> Option<String> {
    let for_thirteen = width == Some(Width::Thirteen);
    let text = finding.text();
    let in_form = || form.and_then(|form| in_form(finding, form));
    let new = match finding.status() {
        // Eight digits that may be an ISSN or an ISBN are not written as either.
        Status::Valid if finding.has(NoteCode::LostZeros) => None,
        Status::Valid => in_form(),
        Status::Repairable if for_thirteen && finding.has(NoteCode::LostZeros) => in_form()
            .or_else(|| self::in_form(finding, Form::Isbn13))
            .or_else(|| as_it_was_meant(finding)),
        Status::Repairable => in_form().or_else(|| as_it_was_meant(finding)),
        Status::Suspect | Status::Invalid => None,
    };
    new.filter(|new| new != text)
}

/// The whole value with `likely` for its number, as long as the field or the value has it, and
/// with hyphens if it had any.
pub(crate) fn accepted(
    finding: &Finding<'_>,
    likely: Identifier<'_>,
    form: Option<Form>,
    width: Option<Width>,
    ranges: Ranges<'_>,
) -> Option<String> {
    let (text, span) = (finding.text(), finding.span());
    let written = &text[span.clone()];
    let was_thirteen = finding.has(NoteCode::Rounded)
        || finding.has(NoteCode::CutShort)
        || written.chars().filter(|c| c.is_alphanumeric()).count() > 11;
    let is_ten = width.map_or(!was_thirteen, |width| width == Width::Ten);
    let has_hyphens = written.contains('-') && !finding.has(NoteCode::Rounded);
    let ten = if let Identifier::Isbn(isbn) = likely { isbn.isbn10() } else { None };
    let number = match ten.filter(|_| is_ten) {
        Some(ten) if has_hyphens => ten.hyphenated_with(ranges).to_string(),
        Some(ten) => ten.to_string(),
        None if has_hyphens => likely.display_with(ranges).to_string(),
        None => likely.to_string(),
    };
    // A value in which no number could be made out goes whole.
    let span = if written.contains(char::is_numeric) { span } else { 0..text.len() };
    let new = format!("{}{number}{}", &text[..span.start], &text[span.end..]);
    let read = Diagnoser::new(ranges).expecting(likely.kind()).diagnose(&new);
    (read.id() == Some(likely))
        .then(|| replacement(&read, form, width).unwrap_or_else(|| new.clone()))
}

/// Whether the value at `range` of a cell would still be read as one of its own in `form`. A
/// damaged neighbour can run on into it, or fall into pieces that look repairable.
pub(crate) fn stays_apart(
    (cell, range): (&str, &Range<usize>),
    finding: &Finding<'_>,
    form: Form,
    diagnoser: Diagnoser<'_>,
) -> bool {
    let (before, after) = (&cell[..range.start], &cell[range.end..]);
    if before.trim().is_empty() && after.trim().is_empty() {
        return true;
    }
    // Only its label, which a form may drop, parts it from the digits before.
    if before.ends_with(char::is_numeric) && finding.label_span().is_some() {
        return false;
    }
    in_form(finding, form).is_none_or(|new| {
        let changed = format!("{before}{new}{after}");
        let values: Vec<_> =
            findings_in(&changed, diagnoser).map(|(_, read)| read.text().trim()).collect();
        values.contains(&new.trim()) && values.len() == findings_in(cell, diagnoser).count()
    })
}

/// A repair keeps the form that the value had: ten digits or thirteen, with hyphens or without.
fn as_it_was_meant(finding: &Finding<'_>) -> Option<String> {
    let (text, span) = (finding.text(), finding.span());
    let written = &text[span.clone()];
    let is_short = || written.chars().filter(|c| c.is_alphanumeric()).count() <= 10;
    let is_ten =
        !finding.has(NoteCode::Rounded) && (finding.has(NoteCode::LostZeros) || is_short());
    let isbn = match finding.isbn() {
        Some(isbn) if is_ten => Some(isbn.isbn10()?.compact()),
        isbn => isbn.map(Isbn::compact),
    };
    let other = || finding.convert(Form::Compact).ok().map(|it| Cow::Owned(it.to_string()));
    let number = &*isbn.as_deref().map(Cow::Borrowed).or_else(other)?;
    let (kept, new) = match finding.has(NoteCode::StaleCheckDigit) {
        true => (written.char_indices().next_back()?.0, &number[number.len() - 1..]),
        false => (0, number),
    };
    Some([&text[..span.start + kept], new, &text[span.end..]].concat())
}

fn in_form(finding: &Finding<'_>, form: Form) -> Option<String> {
    let (text, span) = (finding.text(), finding.span());
    // A link would break, and a serial's barcode would lose its issue.
    if text.contains("://") || (finding.kind() == Some(Kind::Issn) && finding.addon().is_some()) {
        return None;
    }
    let number = finding.convert(form).ok()?.to_string();
    if number == text[span.clone()] {
        return Some(text.to_owned());
    }
    // `ISBN` suits any plain form; `ISBN-10`, `SBN` and `urn:isbn` suit only their own.
    let is_plain = !number.contains([':', '/', '(']);
    let stale_label = finding.label_span().filter(|label| {
        let adjoins = !text[label.end..span.start].contains(char::is_alphanumeric);
        adjoins && !(is_plain && label.len() == "ISBN".len())
    });
    let (before, after) = (
        &text[..stale_label.map_or(span.start, |l| l.start)],
        without_zero_fraction(&text[span.end..]),
    );
    // Digits just before it would run into the new ones.
    if before.trim_end_matches('-').ends_with(char::is_numeric) {
        return None;
    }
    let gap = if after.starts_with(char::is_numeric) { " " } else { "" };
    Some(format!("{before}{number}{gap}{after}"))
}

/// After bare digits, `.0` is read as part of the number, so it goes with the old form too.
fn without_zero_fraction(after: &str) -> &str {
    let Some(fraction) = after.strip_prefix(['.', ',']) else { return after };
    let rest = fraction.trim_start_matches('0');
    let goes_on = rest.starts_with(|next: char| next.is_ascii_alphanumeric())
        || matches!(rest.as_bytes(), [b'.' | b'-', b'0'..=b'9', ..]);
    if goes_on || rest == fraction { after } else { rest }
}
