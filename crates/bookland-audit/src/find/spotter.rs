//! Decides which runs of digits are identifiers.
//!
//! One number in ten passes a check digit by chance, so an unlabelled one must also have the shape
//! of an ISBN or ISMN, an assigned range, and nothing touching it.

use std::ops::Range;

use bookland_id::{Diagnoser, Finding, Kind, NoteCode, Ranges, Status};

use super::doi::doi;
use super::label::{self, Label};
use super::run::{Letters, Run, Stop, Tie, is_dash, is_digit};

/// An identifier in a text.
pub(super) struct Spotted {
    /// Where it is written, with a qualifier that follows it.
    pub(super) span: Range<usize>,
    /// The same without line ends and typesetting, for diagnosis.
    pub(super) clean: String,
    pub(super) expected: Option<Kind>,
    /// It breaks off at the end of a line, and its rest is not on the next.
    pub(super) is_cut: bool,
}

pub(super) struct Spotter<'r> {
    ranges: Ranges<'r>,
    /// What the text just passed says of the next number.
    label: Option<Label>,
}

/// The lengths that a kind made of digits may have, and the fewest that are an attempt at one.
fn lengths(kind: Kind) -> Option<(&'static [usize], usize)> {
    match kind {
        Kind::Isbn | Kind::Ismn => Some((&[10, 13], 8)),
        Kind::Issn => Some((&[8], 7)),
        Kind::Gtin => Some((&[13, 14, 12, 8], 12)),
        _ => None,
    }
}

fn holds(finding: &Finding<'_>) -> bool {
    matches!(finding.status(), Status::Valid | Status::Suspect)
}

impl<'r> Spotter<'r> {
    pub(super) fn new(ranges: Ranges<'r>) -> Self {
        Self { ranges, label: None }
    }

    pub(super) fn diagnose<'t>(&self, text: &'t str, expected: Option<Kind>) -> Finding<'t>
    where
        'r: 't,
    {
        Diagnoser::new(self.ranges).expecting(expected).diagnose(text)
    }

    /// The identifier that starts at `at`, or that a label leads to, and where to look next.
    pub(super) fn step(&mut self, text: &str, at: usize) -> (Option<Spotted>, usize) {
        let rest = &text[at..];
        let mut length = rest.chars().next().map_or(1, char::len_utf8);
        let spotted = if let Some(label) = self.label.take() {
            length = 0;
            self.labelled(text, at, label)
        } else if rest.starts_with(is_digit) {
            length = rest.find(|c| !is_digit(c)).unwrap_or(rest.len());
            doi(text, at).or_else(|| self.unlabelled(text, at))
        } else {
            let (label, word) = label::at_start(rest);
            (self.label, length) = (label, length.max(word));
            None
        };
        let Some(spotted) = spotted else { return (None, at + length) };
        let comes_in_lists = |kind: &Kind| matches!(kind, Kind::Isbn | Kind::Ismn | Kind::Issn);
        self.label = spotted.expected.filter(comes_in_lists).map(Label::Hints);
        let end = spotted.span.end;
        (Some(spotted), end)
    }

    fn labelled(&self, text: &str, after: usize, label: Label) -> Option<Spotted> {
        let (kind, mut is_named) = match label {
            Label::Names(kind) => (kind, true),
            Label::Hints(kind) => (kind, false),
            Label::Sbn => (Kind::Isbn, true),
            Label::IsbnOrIssn => return self.isbn_or_issn(text, after),
        };
        let letters = if lengths(kind).is_some() { Letters::LookAlikes } else { Letters::Capitals };
        let starts_number = |rest: &str| {
            let is_code = || rest.split(' ').next().is_some_and(|word| word.contains(is_digit));
            rest.starts_with(is_digit)
                || kind == Kind::Ismn
                    && rest.starts_with('M')
                    && !rest[1..].starts_with(char::is_alphabetic)
                || letters == Letters::LookAlikes
                    && rest.starts_with('O')
                    && rest[1..].starts_with(|c| c == '-' || is_digit(c))
                || letters == Letters::Capitals
                    && rest.starts_with(|c: char| c.is_ascii_uppercase())
                    && is_code()
        };
        let window = &text[after..text.floor_char_boundary(after + super::REACH)];
        let gap = label::gap(window, starts_number)?;
        // Only a label reaches over words; the next in a list follows at once.
        let joined = &window[..gap.length];
        let words = joined.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        if !is_named && !gap.is_tight && !words.clone().all(|w| matches!(w, "and" | "or")) {
            return None;
        }
        is_named &= gap.is_tight;
        let start = after + gap.length;
        if joined.ends_with('+') || doi(text, start).is_some() {
            return None;
        }
        let run = Run::read(&text[start..], letters);
        let qualifier = gap.qualifier.filter(|_| is_named);
        // One label may head a list, and a slip in its second ISBN matters as much as in its first.
        is_named |= kind == Kind::Isbn && gap.is_tight && has_shape_of_isbn_13(&run);
        let prefix = if label == Label::Sbn { "SBN " } else { "" };
        let works = |stop: &Stop| {
            let clean = format!("{prefix}{}", run.up_to(*stop));
            let finding = self.diagnose(&clean, Some(kind));
            if is_named { holds(&finding) } else { finding.status() == Status::Valid }
        };
        let stop = match lengths(kind) {
            Some(_) if label == Label::Sbn => numeric_stop(&run, (&[9, 10], 8), is_named, works),
            Some(lengths) => numeric_stop(&run, lengths, is_named, works),
            None => run.stops.iter().copied().rev().find(works).or_else(|| {
                let whole = run
                    .stops
                    .iter()
                    .copied()
                    .find(|stop| !matches!(stop.tie, Tie::Dash | Tie::Dot));
                whole.filter(|stop| is_named && stop.count >= 10)
            }),
        }?;
        if !is_named && is_something_else(&run, stop) {
            return None;
        }
        let mut spotted = with_qualifier(text, start, &run, stop, qualifier);
        spotted.clean.insert_str(0, prefix);
        Some(Spotted { expected: Some(kind), ..spotted })
    }

    /// A good ISBN is one. Otherwise the length says which of the two was meant.
    fn isbn_or_issn(&self, text: &str, after: usize) -> Option<Spotted> {
        let read = |label| self.labelled(text, after, label);
        let is_short = |it: &Spotted| {
            let number = it.clean.split('(').next().unwrap_or_default();
            number.chars().filter(|c| c.is_alphanumeric()).count() <= 8
        };
        read(Label::Hints(Kind::Isbn))
            .or_else(|| read(Label::Names(Kind::Issn)).filter(is_short))
            .or_else(|| read(Label::Names(Kind::Isbn)))
    }

    fn unlabelled(&self, text: &str, at: usize) -> Option<Spotted> {
        let mut before = text[..at].chars().rev();
        match (before.next(), before.next()) {
            (Some(c), _) if c.is_ascii_alphabetic() || "+$€£¥".contains(c) => return None,
            (Some(c), Some(earlier)) if (is_dash(c) || c == '.') && is_digit(earlier) => {
                return None;
            }
            (Some('.'), None | Some(' ' | '=' | '(' | '<' | '\n')) => return None,
            (Some(','), Some('0')) if !before.next().is_some_and(is_digit) => return None,
            _ => {}
        }
        let run = Run::read(&text[at..], Letters::FinalX);
        let stop = [13, 10].into_iter().filter_map(|count| run.stop_at(count)).find(|stop| {
            let ties = run.stops.iter().take_while(|inner| inner.count < stop.count);
            if !matches!(stop.tie, Tie::Space | Tie::End) || ties.clone().any(|s| s.tie == Tie::Dot)
            {
                return false;
            }
            let clean = run.up_to(*stop);
            let finding = self.diagnose(clean, None);
            let is_ours = matches!(finding.kind(), Some(Kind::Isbn | Kind::Ismn));
            let is_split_right = !finding.has(NoteCode::MisplacedHyphens);
            let dashed = ties.clone().all(|inner| inner.tie == Tie::Dash);
            is_ours
                && finding.status() == Status::Valid
                && match (stop.count, &run.shape(*stop)[..]) {
                    (13, [13] | [3, 10] | [1, 6, 6]) => true,
                    (13, [3, _, _, _, 1] | [3, _, _, 1] | [3, 9, 1]) => true,
                    (13, _) => {
                        dashed && !matches!(run.shape(*stop)[..], [3, 3, 4, 3] | [3, 3, 3, 4])
                    }
                    (_, [_, _, _, 1]) => dashed && is_split_right,
                    (_, [10]) => clean.ends_with('X'),
                    _ => false,
                }
        })?;
        Some(with_qualifier(text, at, &run, stop, None))
    }
}

fn has_shape_of_isbn_13(run: &Run) -> bool {
    run.stop_at(13).is_some_and(|stop| {
        matches!(stop.tie, Tie::Space | Tie::End)
            && ["978", "979"].iter().any(|prefix| run.up_to(stop).starts_with(prefix))
            && matches!(run.shape(stop)[..], [13] | [3, 10] | [3, _, _, _, 1])
    })
}

/// A telephone number, a span of years or a printer's key may well come soon after a label.
fn is_something_else(run: &Run, stop: Stop) -> bool {
    let year = |text: &str| text.parse().ok().filter(|year| (1500..2100).contains(year));
    match run.shape(stop)[..] {
        [3, 3, 4] | [1, 3, 3, 3] | [_, _, _, _, _, _, ..] => true,
        [4, 4] => run.up_to(stop).split_once(['-', ' ']).is_some_and(|(from, to)| {
            year(from).zip(year(to)).is_some_and(|(from, to): (u16, u16)| from < to)
        }),
        _ => false,
    }
}

/// Where a labelled number ends: at a length that works, or else where its writer seems to stop.
fn numeric_stop(
    run: &Run,
    (lengths, fewest): (&[usize], usize),
    is_named: bool,
    works: impl Fn(&Stop) -> bool,
) -> Option<Stop> {
    let is_loose =
        |stop: &Stop| !matches!(stop.tie, Tie::Dash) && (is_named || stop.tie != Tie::Glued);
    let mut fitting: Vec<_> = lengths.iter().filter_map(|count| run.stop_at(*count)).collect();
    // The first ten digits of a bad ISBN-13 must not pass for an ISBN-10.
    if let Some(full) = run.stop_at(13)
        && run.up_to(full).starts_with("97")
        && run.up_to(full).replace(['-', ' '], "")[2..].starts_with(['8', '9'])
    {
        // Nigeria's and Indonesia's start 978 and 979, and a page count may follow them.
        let stands_apart =
            |ten: &Stop| run.shape(*ten).len() == 4 && !run.up_to(*ten).contains(' ');
        fitting.reverse();
        fitting.retain(|stop| stop.count == 13 || stands_apart(stop) && run.shape(full).len() == 5);
    }
    let is_addon = |stop: &Stop| stop.count == 13 && run.stop_at(18).is_some();
    let good = fitting.iter().find(|stop| (is_loose(stop) || is_addon(stop)) && works(stop));
    if good.is_some() || !is_named {
        return good.copied();
    }
    let natural = run.stops.iter().find(|stop| stop.tie != Tie::Dash && stop.count >= fewest);
    let whole = run.stops.iter().find(|stop| !matches!(stop.tie, Tie::Dash | Tie::Dot));
    let stop = whole
        .filter(|stop| stop.count >= fewest)
        .or(fitting.iter().find(|s| is_loose(s)))
        .or(natural)?;
    // Two years, or a year and a page, are not an attempt at a number.
    let is_prose = !lengths.contains(&stop.count)
        && run.up_to(*stop).contains(' ')
        && run.shape(*stop).len() < 4;
    (!is_prose && stop.count <= 26).then_some(*stop)
}

fn with_qualifier(
    text: &str,
    start: usize,
    run: &Run,
    stop: Stop,
    before: Option<&str>,
) -> Spotted {
    let mut end = start + stop.end;
    let mut clean = run.up_to(stop).replace(['Х', 'х', '×', 'Ｘ'], "X");
    let rest = text[end..].strip_prefix([' ', '\u{A0}']).unwrap_or(&text[end..]);
    let after = label::bracketed(rest).filter(|_| before.is_none());
    if let Some(qualifier) = after {
        end = text.len() - rest.len() + qualifier.len();
    }
    clean.extend(before.or(after).into_iter().flat_map(|qualifier| [" ", qualifier]));
    Spotted { span: start..end, clean, expected: None, is_cut: false }
}
