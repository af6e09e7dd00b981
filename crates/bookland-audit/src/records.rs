//! Judging MARC, ONIX and the like record by record.

use std::io::Write;
use std::ops::Range;

use bookland_formats::cited::{Citation, Cited, Role, Scanner, Width};
use bookland_formats::input::{Format, Input};
use bookland_formats::table::findings_in;
use bookland_formats::table::plan::{judge_alone, judge_twins};
use bookland_formats::{Error, Result};
use bookland_id::{Diagnoser, Finding, Form, Kind, NoteCode, Status};

use crate::mend;
use crate::sink::{Sink, Spot};
use crate::tidy::{Tidier, Tidy};

/// No format has more kinds of field or element than this.
const MOST_PLACES: usize = 1000;
/// Comparing each of a record's values with every other would be slow in a huge one.
const MOST_COMPARED: usize = 100;

/// One identifier of a citation, which seldom has more.
struct Value<'a> {
    index: usize,
    citation: &'a Citation,
    range: Range<usize>,
    finding: Finding<'a>,
}

pub(crate) fn check(input: Input, sink: &mut Sink<'_>) -> Result<()> {
    refuse_unfit_options(input.format(), sink)?;
    let mut scanner = Scanner::read_only(input)?.describing(sink.needs.about);
    while let Some(mut cited) = scanner.next_record()? {
        sink.about = std::mem::take(&mut cited.about);
        judge(&cited, sink, None)?;
        note_unread(&scanner, &cited, sink);
    }
    sink.summary.remark_on_unread();
    Ok(())
}

pub(crate) fn fix(input: Input, sink: &mut Sink<'_>, out: &mut dyn Write) -> Result<()> {
    refuse_unfit_options(input.format(), sink)?;
    let mut out = input.encoding().writer(out)?;
    let mut scanner = Scanner::new(input)?.describing(sink.needs.about);
    let tidies = sink.options.tidy != Tidy::default();
    while let Some(mut cited) = scanner.next_record()? {
        sink.about = std::mem::take(&mut cited.about);
        let changes = judge(&cited, sink, tidies.then_some(&mut scanner))?;
        note_unread(&scanner, &cited, sink);
        scanner.copy(&cited, &changes, &mut out)?;
    }
    sink.summary.remark_on_unread();
    scanner.copy_rest(&mut out)?;
    Ok(out.flush()?)
}

fn note_unread(scanner: &Scanner, cited: &Cited, sink: &mut Sink<'_>) {
    let summary = &mut sink.summary;
    scanner.unread(cited, |place| {
        let place =
            if summary.passed_over.len() < MOST_PLACES { place } else { "other places".into() };
        match summary.passed_over.iter_mut().find(|known| known.place == place) {
            Some(known) => known.count += 1,
            None => summary.passed_over(place, 1, cited.record),
        }
    });
}

fn refuse_unfit_options(format: Format, sink: &mut Sink<'_>) -> Result<()> {
    let options = sink.options;
    if options.sheet.is_some() || options.separator.is_some() || !options.columns.is_empty() {
        return Err(Error::unsupported(format_args!(
            "it is {}, which has no sheets, columns or separators; leave out those options",
            format.described()
        )));
    }
    let (is_of_trade, name) = (matches!(format, Format::Onix | Format::Edifact), format.name());
    match options.form {
        Some(Form::Hyphenated | Form::Isbn10Hyphenated) if is_of_trade => {
            sink.summary.remarks.push(format!(
                "{name} asks for identifiers without hyphens; the form compact takes them out again"
            ))
        }
        None | Some(Form::Isbn13 | Form::Isbn10 | Form::Compact | Form::Ean) => {}
        Some(Form::Hyphenated | Form::Isbn10Hyphenated | Form::Issn | Form::Ismn10)
            if !is_of_trade => {}
        Some(form) => {
            return Err(Error::unsupported(format_args!(
                "{} has no place for identifiers in the form {}; ask for the form compact",
                if format.is_marc() { "MARC" } else { name },
                form.as_str()
            )));
        }
    }
    Ok(())
}

/// Reports a record's values, and gives the new text of those that are to change. Any tidying
/// goes to `scanner`.
fn judge(
    cited: &Cited,
    sink: &mut Sink<'_>,
    mut scanner: Option<&mut Scanner>,
) -> Result<Vec<(usize, String)>> {
    let mut found = Vec::with_capacity(cited.citations.len());
    for (index, citation) in cited.citations.iter().enumerate() {
        if !sink.wishes.wants(Some(citation.expected)) {
            continue;
        }
        let diagnoser = sink.wishes.diagnoser(Some(citation.expected));
        let text = &citation.text;
        let value = |range: Range<usize>| {
            let finding = diagnoser.diagnose(&text[range.clone()]);
            Value { index, citation, range, finding }
        };
        let whole = value(0..text.len());
        // One number written twice is one value, but each copy needs its own change.
        let may_change =
            whole.finding.status() == Status::Repairable || sink.options.form.is_some();
        let repeats = may_change && diagnoser.split(text).nth(1).is_some();
        match repeats || whole.finding.has(NoteCode::Several) {
            true => found.extend(findings_in(text, Diagnoser::default()).map(|(at, _)| value(at))),
            false => found.push(whole),
        }
    }
    weigh(&mut found);
    confirm_copies(&mut found);
    for Value { citation, range, finding, .. } in &mut found {
        judge_alone(finding, &citation.text, range.start);
    }

    let mut changes: Vec<(usize, String)> = Vec::new();
    let diagnoser = Diagnoser::new(sink.options.ranges).expecting(Kind::Isbn);
    let mut tidier = Tidier::new(sink.options.tidy, cited, diagnoser);
    for Value { index, citation, range, finding } in &found {
        let Citation { ref field, ref text, width, .. } = **citation;
        let role = tidier.role_of(citation, finding);
        let form = form_for(citation, sink.options.form)
            .filter(|&form| mend::stays_apart((text, range), finding, form, Diagnoser::default()));
        let spot =
            Spot { record: cited.record, field, column: 0, role, writable: true, width, form };
        let tidy = |new: Option<&str>| match scanner.as_deref_mut() {
            Some(scanner) if range.len() == text.len() => {
                tidier.steps(scanner, citation, finding, new)
            }
            _ => Vec::new(),
        };
        let Some(new) = sink.report(spot, finding, tidy)? else { continue };
        // Earlier changes to the same text have moved its start, but not its end.
        let before = changes.pop_if(|(changed, _)| changed == index);
        let mut whole = before.map_or_else(|| text.clone(), |(_, whole)| whole);
        let start = whole.len() - (text.len() - range.start);
        whole.replace_range(start..start + range.len(), &new);
        changes.push((*index, whole));
    }
    match &cited.fault {
        Some(fault) => sink.broken(cited.record, fault)?,
        None => sink.summary.records += 1,
    }
    sink.end(cited.record, None)?;
    Ok(changes)
}

/// The nearest that a field can come to the form that was asked for.
fn form_for(citation: &Citation, asked: Option<Form>) -> Option<Form> {
    let hyphenated = matches!(asked?, Form::Hyphenated | Form::Isbn10Hyphenated);
    match (citation.expected, citation.width) {
        // That subfield is there to show the hyphens.
        _ if citation.field == "020$9" => match asked? {
            Form::Isbn10 | Form::Isbn10Hyphenated => Some(Form::Isbn10Hyphenated),
            _ => Some(Form::Hyphenated),
        },
        (Kind::Gtin, Some(_)) => Some(Form::Ean),
        (Kind::Gtin, None) => None,
        (Kind::Issn, _) if asked == Some(Form::Ean) => None,
        (_, Some(Width::Ten)) if hyphenated => Some(Form::Isbn10Hyphenated),
        (_, Some(Width::Ten)) => Some(Form::Isbn10),
        (_, Some(Width::Thirteen)) if hyphenated => Some(Form::Hyphenated),
        (_, Some(Width::Thirteen)) => Some(Form::Isbn13),
        (_, None) => asked,
    }
}

/// A damaged copy of an ISBN that the record also has whole is that ISBN.
fn confirm_copies(found: &mut [Value<'_>]) {
    let is_copy =
        |it: &Finding<'_>| it.has(NoteCode::LostZeros) || it.has(NoteCode::StaleCheckDigit);
    for at in 0..found.len().min(MOST_COMPARED) {
        let mut copy = found[at].finding;
        if copy.status() == Status::Invalid && is_copy(&copy) && !copy.has(NoteCode::RowMismatch) {
            let own = found.iter().take(MOST_COMPARED).filter(|it| it.citation.role == Role::Own);
            let mut whole = own
                .filter(|it| it.finding.status() == Status::Valid)
                .filter_map(|it| it.finding.isbn());
            if whole.any(|isbn| copy.confirm(isbn)) && !copy.has(NoteCode::Rounded) {
                found[at].finding = copy;
            }
        }
    }
}

/// A product has one ISBN, so its ISBN-10 speaks for or against its ISBN-13 and GTIN. A MARC
/// record lists several bindings and volumes, and its fields, having no width, are left alone.
fn weigh(found: &mut [Value<'_>]) {
    let is_own = |citation: &Citation, width| {
        citation.role == Role::Own
            && citation.width == Some(width)
            && citation.expected != Kind::Ismn
    };
    let mut tens = (0..found.len()).filter(|&at| is_own(found[at].citation, Width::Ten));
    let (Some(ten), None) = (tens.next(), tens.next()) else { return };
    let thirteens: Vec<_> =
        (0..found.len()).filter(|&at| is_own(found[at].citation, Width::Thirteen)).collect();
    for at in thirteens {
        if let Ok([a, b]) = found.get_disjoint_mut([ten, at]) {
            judge_twins(&mut a.finding, &mut b.finding);
        }
    }
}
