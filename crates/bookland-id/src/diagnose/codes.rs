//! Reading the identifiers that have letters in them, or that only their grouping tells apart.

use super::NoteCode;
use super::reading::{Evidence, Reading};
use super::run::{Alphabet, Run};
use crate::{Identifier, Isli, Kind, Reason};

const KINDS: [Kind; 8] = [
    Kind::Ismn,
    Kind::Iswc,
    Kind::Asin,
    Kind::Sgtin,
    Kind::Isan,
    Kind::Istc,
    Kind::Isrc,
    Kind::Isli,
];

pub(super) fn read(text: &str, wanted: Option<Kind>) -> Option<Reading<'static>> {
    let all = Run::scan(text, Alphabet::Letters);
    let wanted = wanted.filter(|kind| KINDS.contains(kind) && *kind != Kind::Ismn);
    let mut runs = all.possible_ends().rev().filter(|len| *len >= 8).map(|len| all.first(len));
    let shaped = |run: Run| {
        let asked = wanted.map(|kind| parse(&run, kind)).filter(|found| found.id.is_some());
        asked.or_else(|| {
            let kind = KINDS.into_iter().find(|kind| has_shape(&run, *kind))?;
            Some(parse(&run, kind))
        })
    };
    runs.find_map(shaped).map(|reading| reading.with(Evidence::Strong))
}

/// The fault in a text that should be of a kind with letters, and is of no kind at all.
pub(super) fn read_faulty(text: &str, kind: Kind) -> Option<Reading<'static>> {
    let all = Run::scan(text, Alphabet::Letters);
    let first_word = all.possible_ends().next().filter(|len| *len >= 8);
    let run = all.first(first_word.unwrap_or(all.len));
    let has_digit = run.symbols().iter().any(u8::is_ascii_digit);
    let applies = KINDS.contains(&kind) && (kind != Kind::Ismn || run.as_str().starts_with('M'));
    (applies && has_digit && run.len >= 6).then(|| parse(&run, kind))
}

/// Whether the text could be nothing else, even with no label.
fn has_shape(run: &Run, kind: Kind) -> bool {
    let text = run.as_str();
    let digits = |from: usize| run.symbols()[from..].iter().all(u8::is_ascii_digit);
    let hex = |len: usize| run.symbols()[..len].iter().all(u8::is_ascii_hexdigit);
    let holds = || Identifier::parse_as(kind, text).is_ok();
    let bare = run.gaps() == 0;
    match (kind, run.len) {
        (Kind::Ismn, 9..=11) => {
            text.starts_with('M') && digits(1) && (run.len == 10 || run.stops == 0)
        }
        (Kind::Iswc, 10..=12) => {
            text.starts_with('T') && digits(1) && (run.len == 11 || run.stops & 0x600 == 0)
        }
        (Kind::Asin, 10) => bare && holds(),
        (Kind::Sgtin, 24 | 50 | 52) => text.starts_with('3') && holds(),
        (Kind::Isan, 17) if run.has_gaps_at(&[4, 8, 12, 16]) => {
            hex(16) && (run.stops == 0 || holds())
        }
        (Kind::Isan, 26) if run.has_gaps_at(&[4, 8, 12, 16, 17, 21, 25]) => hex(16),
        (Kind::Isan, 17 | 26) => bare && !run.is_digits() && holds(),
        (Kind::Istc, 16) => {
            run.has_gaps_at(&[3, 7, 15]) && hex(16) || bare && !digits(0) && holds()
        }
        // OCLC's record numbers have the shape of an ISRC.
        (Kind::Isrc, 12) => {
            (bare && !text.starts_with("OC")
                || run.has_gaps_at(&[2, 5, 7])
                || run.dashes == 1 << 5 | 1 << 7)
                && holds()
        }
        (Kind::Isli, 17..) => run.stops == 0 && run.has_gaps_at(&[6, run.len - 1]) && digits(0),
        _ => false,
    }
}

fn parse(run: &Run, kind: Kind) -> Reading<'static> {
    let text = run.as_str();
    let parsed = match kind {
        Kind::Isli => Isli::parse_unchecked(text).map(Identifier::Isli),
        _ => Identifier::parse_as(kind, text),
    };
    let reading = match parsed.map(Identifier::detached) {
        Ok(Some(id)) => Reading::valid(id),
        Ok(None) => Reading::invalid(Some(kind), NoteCode::Syntax),
        Err(error) => Reading::invalid(Some(kind), code_for(error.reason())),
    };
    reading.taking(run.end())
}

pub(super) fn code_for(reason: Reason) -> NoteCode {
    match reason {
        Reason::Length => NoteCode::Length,
        Reason::Character => NoteCode::Character,
        Reason::CheckDigit => NoteCode::CheckDigit,
        _ => NoteCode::Syntax,
    }
}
