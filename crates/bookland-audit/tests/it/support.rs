//! Running a check or a fix on a file in memory.

use bookland_audit::{Event, Located, Options, Summary};
use bookland_formats::input::Input;
use bookland_formats::{Error, Result};
use serde_json::Value;

pub struct Checked {
    pub summary: Summary,
    pub findings: Vec<Value>,
}

impl Checked {
    pub fn columns(&self) -> Vec<&str> {
        self.summary.columns.iter().map(|column| column.name.as_str()).collect()
    }

    /// One key of every finding, with `-` for null.
    pub fn all(&self, key: &str) -> Vec<String> {
        let show = |value: &Value| match value {
            Value::String(text) => text.clone(),
            Value::Null => "-".to_owned(),
            other => other.to_string(),
        };
        self.findings.iter().map(|finding| show(&finding[key])).collect()
    }
}

pub fn input(content: impl AsRef<[u8]>) -> Input {
    Input::from_bytes("books", content.as_ref().to_vec()).expect("a readable file")
}

/// Every finding of every test is held to this.
fn assert_written_as_serialized(value: &Located<'_>) {
    let mut line = Vec::new();
    value.write_json_line(&mut line).expect("memory takes it");
    assert_eq!(String::from_utf8(line).ok(), serde_json::to_string(value).ok().map(|it| it + "\n"));
}

pub fn try_check(content: impl AsRef<[u8]>, options: &Options<'_>) -> Result<Checked> {
    let mut findings = Vec::new();
    let summary = bookland_audit::check(input(content), options, &mut |event| {
        if let Event::Value(value) = event {
            assert_written_as_serialized(value);
            findings.push(serde_json::to_value(value).map_err(Error::malformed)?);
        }
        Ok(())
    })?;
    Ok(Checked { summary, findings })
}

pub fn check(content: impl AsRef<[u8]>) -> Checked {
    try_check(content, &Options::default()).expect("a file that can be checked")
}

/// The mended file. Mending it again must change nothing.
pub fn fix_with(content: impl AsRef<[u8]>, options: &Options<'_>) -> Vec<u8> {
    let once = |content: &[u8]| {
        let mut out = Vec::new();
        let mut observe = |event: Event<'_>| {
            if let Event::Value(value) = event {
                assert_written_as_serialized(value);
            }
            Ok(())
        };
        bookland_audit::fix(input(content), options, &mut out, &mut observe).expect("a fix");
        out
    };
    let mended = once(content.as_ref());
    assert_eq!(once(&mended).escape_ascii().to_string(), mended.escape_ascii().to_string());
    mended
}

pub fn fix(content: &str) -> String {
    String::from_utf8(fix_with(content, &Options::default())).expect("UTF-8")
}

/// A workbook of text and numbers. A cell that starts `=` is a formula, with its result after `→`.
pub fn workbook(sheets: &[(&str, &[&[&str]])]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, rows) in sheets {
        let sheet = book.add_worksheet().set_name(*name).expect("a sheet's name");
        for (row, cells) in (0..).zip(*rows) {
            for (column, cell) in (0..).zip(*cells).filter(|(_, cell)| !cell.is_empty()) {
                match (cell.split_once('→'), cell.parse::<f64>()) {
                    (Some((formula, result)), _) => {
                        let formula = rust_xlsxwriter::Formula::new(formula).set_result(result);
                        sheet.write_formula(row, column, formula)
                    }
                    (_, Ok(number)) => sheet.write_number(row, column, number),
                    _ => sheet.write_string(row, column, *cell),
                }
                .expect("a cell");
            }
        }
    }
    book.save_to_buffer().expect("a workbook")
}

/// The headings and then the rows of a table's first sheet.
pub fn cells(content: impl AsRef<[u8]>) -> Vec<Vec<String>> {
    let (mut rows, mut options) = (Vec::new(), bookland_formats::table::Options::default());
    options.sheet = Some("1".into());
    bookland_formats::table::read(input(content), &options, |sheet| {
        let width = sheet.headings().len();
        rows.push(sheet.headings().to_vec());
        while let Some(row) = sheet.next_row()? {
            rows.push((0..width).map(|column| row.text(column).into_owned()).collect());
        }
        Ok(())
    })
    .expect("a table");
    rows
}
