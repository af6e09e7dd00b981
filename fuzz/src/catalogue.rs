//! What must hold for a catalogue file of any format.

use std::io::{self, Read};
use std::ops::ControlFlow;

use bookland_audit::{Event, Item, Options, Summary};
use bookland_formats::Result;
use bookland_formats::catalogue::{self, Content, ReadOptions};
use bookland_formats::input::{Format, Input};
use bookland_id::{Form, Ranges};

/// Wording a finding is slow, and the target for identifiers does it for every value.
const WORDED_EVENTS: usize = 2;

/// Checks, mends and imports the file, if it is recognised as a format that is `wanted`.
pub fn exercise(file: &[u8], wanted: fn(Format) -> bool) {
    let Some(input) = open(file).ok().filter(|input| wanted(input.format())) else { return };
    let mut options = Options::default();
    // The length picks the options, so that every input stays a file that the command can read.
    options.form = Form::ALL
        .get(file.len() % (4 * Form::ALL.len()))
        .copied()
        .filter(|form| *form != Form::Sbn);
    let checked = check(input, &options);
    if let Ok((fixed, summary)) = fix(file, &options) {
        let checked = checked.expect("a file that can be mended can be checked");
        let gist = |of: &Summary| (of.records, of.counts.values(), of.counts.repairable);
        assert_eq!(gist(&checked), gist(&summary), "check and fix disagree");
        fixing_settles(file, &fixed, &summary, &options);
    }
    import(file);
}

fn open(file: &[u8]) -> Result<Input> {
    Input::from_bytes("fuzz", file.to_vec())
}

fn check(input: Input, options: &Options<'_>) -> Result<Summary> {
    let mut worded = 0;
    bookland_audit::check(input, options, &mut |event| {
        if worded < WORDED_EVENTS && Item::of(&event, Ranges::BUNDLED).is_some() {
            worded += 1;
            if let Event::Value(value) = event {
                serde_json::to_writer(io::sink(), value).expect("a finding has a JSON form");
            }
        }
        Ok(())
    })
}

fn fix(file: &[u8], options: &Options<'_>) -> Result<(Vec<u8>, Summary)> {
    let mut fixed = Vec::new();
    let summary = bookland_audit::fix(open(file)?, options, &mut fixed, &mut |_| Ok(()))?;
    Ok((fixed, summary))
}

fn fixing_settles(file: &[u8], fixed: &[u8], first: &Summary, options: &Options<'_>) {
    let changes = |summary: &Summary| summary.counts.mended + summary.counts.rewritten;
    let is_workbook = first.format == Format::Xlsx;
    if changes(first) == 0 {
        let mut unpacked = Vec::new();
        if !is_workbook && open(file).is_ok_and(|mut it| it.read_to_end(&mut unpacked).is_ok()) {
            assert!(fixed == unpacked, "a file with nothing to mend was changed");
        }
        return;
    }
    // A legacy code page is a guess, and among stray bytes one digit can tip it.
    let guess = |file| open(file).ok().map(|input| input.encoding()).filter(|it| it.is_guessed());
    if guess(file).zip(guess(fixed)).is_some_and(|(before, after)| before != after) {
        return;
    }
    // So is whether a file that is one twentieth control characters is text.
    if open(fixed).is_ok_and(|input| input.format() == Format::Binary) && file.contains(&0) {
        return;
    }
    let is_table = bookland_formats::table::reads(first.format);
    let is_converted = is_table && options.form.is_some();
    let (again, second) = match fix(fixed, options) {
        Ok(run) => run,
        // Detection does not take a column of links or tags for identifiers, and one cell of
        // noise can tip it.
        Err(_) if is_converted || (is_table && first.records == 1) => return,
        Err(error) => panic!("the mended file cannot be read: {error}"),
    };
    let shape = |of: &Summary| (of.format, of.records, of.counts.broken);
    assert_eq!(shape(first), shape(&second), "mending changed the records");
    // Columns of one form go together only if their cells agree, so a converted one may part
    // from the column that cast doubt on it.
    if is_converted && second.counts.suspect < first.counts.suspect {
        return;
    }
    assert_eq!(second.counts.mended, 0, "a second run mends more");
    assert_eq!(second.counts.rewritten, 0, "a second run rewrites more");
    assert!(is_workbook || again == fixed, "a second run changes the file");
}

fn import(file: &[u8]) {
    let Ok(input) = open(file) else { return };
    let read = catalogue::read(input, &ReadOptions::default(), |entry| {
        if let Content::Record(record, _) = &entry.content {
            let stored = serde_json::to_string(record).expect("a record has a JSON form");
            let loaded = serde_json::from_str(&stored).ok();
            assert_eq!(loaded.as_ref(), Some(record), "a stored record reads back otherwise");
            let _ = (record.validate(), record.cautions(), record.search_text());
        }
        ControlFlow::Continue(())
    });
    if let Err(error) = read {
        assert!(error.to_string().contains("fuzz"), "an error does not name the file: {error}");
    }
}
