//! Strict parsing, diagnosis, splitting, conversion and blocks.

#![no_main]

use std::io;

use bookland_fuzz::faults;
use bookland_id::ranges::GroupPrefix;
use bookland_id::{Block, Diagnoser, Finding, Form, Identifier, Kind, Number, Status, diagnose};

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

/// The first byte says what is known of the value's place, and the rest is the value.
fn exercise(data: &[u8]) {
    let Some((place, text)) = data.split_first() else { return };
    let text = &*String::from_utf8_lossy(text);
    parse_strictly(text);
    let expected = Kind::ALL.get(usize::from(place >> 1 & 31)).copied();
    let diagnoser = Diagnoser::default().expecting(expected).in_table(place & 1 == 1);
    let whole = diagnoser.diagnose(text);
    examine(&whole, diagnoser);
    let mut end = 0;
    for finding in diagnoser.split(text) {
        assert!(finding.offset() + finding.span().start >= end, "values overlap: {finding:?}");
        assert!(text[finding.offset()..].starts_with(finding.text()), "{finding:?}");
        end = finding.offset() + finding.span().end;
        if finding.text() != text {
            examine(&finding, diagnoser);
        }
    }
}

fn parse_strictly(text: &str) {
    for kind in Kind::ALL {
        let id = match Identifier::parse_as(*kind, text) {
            Ok(id) => id,
            Err(error) => {
                assert!(!error.to_string().is_empty());
                continue;
            }
        };
        assert_eq!(Identifier::parse_as(*kind, &id.to_string()), Ok(id));
        let shown = id.display_with(Default::default()).to_string();
        assert_eq!(Identifier::parse_as(*kind, &shown), Ok(id));
    }
    if let Ok(number) = Number::parse(text) {
        assert_eq!(Number::from_body(number.scheme(), number.body()), Some(number));
    }
    if let Ok(block) = Block::parse(text) {
        assert_eq!(Block::parse(&block.to_string()), Ok(block));
        assert_eq!(Block::parse(&block.hyphenated()), Ok(block));
        assert_eq!(block.iter().next_back(), Some(block.last()));
    }
    if let Ok(prefix) = GroupPrefix::parse(text) {
        assert_eq!(GroupPrefix::parse(&prefix.to_string()), Ok(prefix));
    }
}

fn examine(finding: &Finding<'_>, diagnoser: Diagnoser<'_>) {
    let text = finding.text();
    assert!(text.get(finding.span()).is_some(), "{finding:?}");
    if let Some(label) = finding.label_span() {
        assert!(label.end <= finding.span().start && text.get(label).is_some(), "{finding:?}");
    }
    assert_eq!(finding.id().is_none(), finding.status() == Status::Invalid, "{finding:?}");
    assert!(finding.has_notes() || finding.status() == Status::Valid, "{finding:?}");
    serde_json::to_writer(io::sink(), finding).expect("a finding has a JSON form");
    every_form_reads_back(finding);
    if finding.status() == Status::Repairable {
        the_repair_is_stable(finding, diagnoser);
    }
}

fn every_form_reads_back(finding: &Finding<'_>) {
    for form in Form::ALL {
        let Ok(written) = finding.convert(*form).map(|it| it.to_string()) else { continue };
        assert!(!written.is_empty(), "{finding:?} as {form}");
        // An SBN is nine digits, which alone are no identifier.
        if finding.number().is_some() && *form != Form::Sbn {
            assert_eq!(diagnose(&written).number(), finding.number(), "{written}");
        }
    }
}

fn the_repair_is_stable(finding: &Finding<'_>, diagnoser: Diagnoser<'_>) {
    let id = finding.id().expect("a repair has a result");
    let mended = id.to_string();
    assert_eq!(Identifier::parse_as(id.kind(), &mended), Ok(id), "{finding:?}");
    let again = diagnoser.expecting(id.kind()).diagnose(&mended);
    assert_eq!(again.id(), Some(id), "{finding:?} became {again:?}");
    assert_ne!(again.status(), Status::Repairable, "{finding:?} became {again:?}");
}
