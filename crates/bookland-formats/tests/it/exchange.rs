//! Reading and writing whole catalogue files, for the tests of each format.

use std::ops::ControlFlow;

use bookland_formats::catalogue::{
    self, Content, Entry, ExportFormat, ReadOptions, WriteOptions, Writer,
};
use bookland_id::Ranges;
use bookland_record::Record;

pub const EVERY_ELEMENT: &str = include_str!("../data/every-element.xml");

pub fn entries(file: impl AsRef<[u8]>) -> Vec<Entry> {
    let mut entries = Vec::new();
    let each = |entry| {
        entries.push(entry);
        ControlFlow::Continue(())
    };
    catalogue::read(crate::input(file), &ReadOptions::default(), each).unwrap();
    entries
}

#[track_caller]
pub fn record(entry: &Entry) -> Record {
    match &entry.content {
        Content::Record(record, _) => (**record).clone(),
        other => panic!("not a record: {other:?}"),
    }
}

#[track_caller]
pub fn fault(entry: &Entry) -> String {
    match &entry.content {
        Content::Fault { cause, .. } => cause.to_string(),
        other => panic!("not a fault: {other:?}"),
    }
}

pub fn records(file: impl AsRef<[u8]>) -> Vec<Record> {
    entries(file).iter().map(record).collect()
}

pub fn seen(entry: &Entry) -> Vec<String> {
    entry.seen.iter().map(ToString::to_string).collect()
}

pub fn written(records: &[Record], format: ExportFormat) -> String {
    let mut out = Vec::new();
    let options = WriteOptions::new("Example Press", Ranges::BUNDLED);
    let mut writer = Writer::new(&mut out, format, &options).unwrap();
    records.iter().for_each(|record| writer.write(record).unwrap());
    writer.finish().unwrap();
    String::from_utf8(out).unwrap()
}
