//! A pasted list, a line at a time. Its values are judged as those of a file with those lines.

use std::collections::BTreeMap;

use bookland_audit::{Event, Options, Summary};
use bookland_formats::input::Input;
use bookland_formats::table::{Heading, findings_in};
use bookland_id::{Diagnoser, Finding, Number, Status};
use maud::{Markup, html};

use super::{number_of, verdict_badge};
use crate::kit::{Result, Tone, Visit, address, t, ui};
use crate::public::void;

const MAX_VALUES: usize = 1000;
const SUGGESTIONS_SHOWN: usize = 3;

/// A value's row of the table. A line with no value has no status.
struct Judged {
    status: Option<Status>,
    number: Option<Number>,
    written: Markup,
    answer: Markup,
}

pub(super) fn results(visit: &Visit, text: &str) -> Result<Markup> {
    let text = text.replace("\r\n", "\n");
    let lines = text.split(['\n', '\r']).zip(1..).filter(|(line, _)| !line.trim().is_empty());
    let lines: Vec<(&str, u64)> = lines.take(MAX_VALUES + 1).collect();
    let (mut as_list, summary) = as_list(visit, &lines);
    // In a table, the summary tells of the cells that were passed over.
    let is_table = summary.is_some() && text.contains('\t');
    let of_lines = lines.iter().zip(1..).flat_map(|(&(line, number), record)| {
        let values = as_list.remove(&record).unwrap_or_else(|| alone(visit, line, is_table));
        values.into_iter().map(move |value| (number, value))
    });
    let mut values: Vec<_> = of_lines.take(MAX_VALUES + 1).collect();
    let is_cut = values.len() > MAX_VALUES;
    values.truncate(MAX_VALUES);

    let numbers: Vec<_> = values.iter().filter_map(|(_, it)| it.number).collect();
    let mut voided = visit.registry().voided(&visit.actor, &numbers)?.into_iter();
    let values =
        values.into_iter().map(|(line, it)| (line, it.number.and_then(|_| voided.next()?), it));
    let values: Vec<_> = values.collect();

    let count = |wanted| {
        values
            .iter()
            .filter(|(_, voided, it)| voided.is_none() && it.status == Some(wanted))
            .count() as u64
    };
    let mut figures = vec![
        ("status-valid", count(Status::Valid)),
        ("status-repairable", count(Status::Repairable)),
        ("status-suspect", count(Status::Suspect)),
        ("status-invalid", count(Status::Invalid)),
    ];
    let void_count = values.iter().filter(|(_, voided, _)| voided.is_some()).count() as u64;
    figures.extend((void_count > 0).then_some(("register-void", void_count)));
    let rows = values.into_iter().map(|(line, voided, Judged { status, written, answer, .. })| {
        let answer = html! {
            @if let Some(status) = status { (verdict_badge(visit, status, voided)) " " }
            (answer)
            @if let Some(voided) = voided.filter(|it| it.replacement.is_some()) { br; (void::replacement(visit, voided)) }
        };
        vec![html! { span.number { (t!(visit, "file-place-line", number = line)) } }, written, answer]
    });
    let rows = rows.collect();
    Ok(html! {
        @if is_cut { (ui::notice(Tone::Warn, t!(visit, "check-too-many", most = MAX_VALUES))) }
        (ui::stats(visit, &figures))
        @for remark in summary.iter().filter(|_| is_table).flat_map(|it| &it.remarks) { p.muted { (remark) } }
        div.findings { (ui::table(visit, &["file-place", "file-written", "check-answer"], rows)) }
    })
}

/// The values of the lines that a check of the whole list reads, by their position from 1.
fn as_list(visit: &Visit, lines: &[(&str, u64)]) -> (BTreeMap<u64, Vec<Judged>>, Option<Summary>) {
    // In quotes, no line can run on into the next or make the list look like another format.
    let quoted =
        |line: &str| format!("\"{}\"\n", line.replace('"', "\"\"").replace('\t', "\"\t\""));
    let file: String = lines.iter().map(|(line, _)| quoted(line)).collect();
    let mut options = Options::default();
    (options.ranges, options.separator) = (visit.ranges(), Some(b'\t'));
    let (mut judged, mut count) = (BTreeMap::<_, Vec<_>>::new(), 0);
    let mut keep = |event: Event<'_>| {
        if let Event::Value(value) = event
            && count <= MAX_VALUES
        {
            count += 1;
            judged.entry(value.record).or_default().push(cells(visit, value.finding));
        }
        Ok(())
    };
    // A list with no identifier is refused as a file. Here each of its lines says so itself.
    let summary = Input::from_bytes("list", file)
        .and_then(|list| bookland_audit::check(list, &options, &mut keep));
    (judged, summary.ok())
}

/// A line that the check passed over, such as a heading.
fn alone(visit: &Visit, line: &str, is_table: bool) -> Vec<Judged> {
    let is_value = |cell: &&str| {
        !is_table && cell.contains(char::is_numeric) && Heading::new(cell).label().is_none()
    };
    let findings = line
        .split('\t')
        .filter(is_value)
        .flat_map(|cell| findings_in(cell, Diagnoser::new(visit.ranges())));
    let values: Vec<_> = findings.take(MAX_VALUES + 1).map(|(_, it)| cells(visit, &it)).collect();
    if values.is_empty() {
        let answer = html! { span.muted { (t!(visit, "check-empty")) } };
        return vec![Judged { status: None, number: None, written: html! { (line) }, answer }];
    }
    values
}

fn cells(visit: &Visit, finding: &Finding) -> Judged {
    let link = |shown: String| html! { a.number href=(address("/check", &[("value", &shown)])) { (shown) } };
    let shown = |id: bookland_id::Identifier| link(id.display_with(visit.ranges()).to_string());
    let suggestions = finding.suggestions();
    let answer = html! {
        @if let Some(id) = finding.id() { (id.kind().label()) " " (shown(id)) }
        @for note in finding.notes() { br; small { (note.message) } }
        @if let Some(likely) = finding.likely() {
            br; (t!(visit, "check-likely")) " " (shown(likely))
        } @else if !suggestions.is_empty() {
            br; small {
                (t!(visit, "check-perhaps"))
                @for id in suggestions.into_iter().take(SUGGESTIONS_SHOWN) { " " (shown(id)) }
            }
        }
    };
    let text = finding.text();
    let written = html! { span.number[text.len() < 22] { (text) } };
    Judged { status: Some(finding.status()), number: number_of(finding), written, answer }
}
