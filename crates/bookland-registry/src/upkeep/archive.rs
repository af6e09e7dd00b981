//! The backup file: gzipped JSON Lines that belong to neither database.
//!
//! A header comes first. Each table has a line that names it and its columns, then an array per
//! row. The last line counts the rows, and gzip's checksum covers them all.

use std::io::{BufRead, BufReader, BufWriter, Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::db::Value;
use crate::{Error, Result};

/// Far above the largest row, which is a piece of an uploaded file.
const MAX_LINE_BYTES: u64 = 64 << 20;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Signpost {
    BooklandBackup { schema: usize, taken_at: Timestamp },
    Table { name: String, columns: Vec<String> },
    End { rows: u64 },
}

pub(super) enum Line {
    Signpost(Signpost),
    Row(Vec<Value>),
}

pub(super) struct Writer<W: Write>(BufWriter<GzEncoder<W>>);

impl<W: Write> Writer<W> {
    pub(super) fn new(out: W) -> Self {
        Self(BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::new(2))))
    }

    pub(super) fn line(&mut self, line: &(impl Serialize + ?Sized)) -> Result<()> {
        serde_json::to_writer(&mut self.0, line).map_err(std::io::Error::from)?;
        Ok(self.0.write_all(b"\n")?)
    }

    pub(super) fn finish(self) -> Result<()> {
        Ok(self.0.into_inner().map_err(|failure| failure.into_error())?.finish()?.flush()?)
    }
}

pub(super) struct Reader<R> {
    input: BufReader<GzDecoder<R>>,
    line: Vec<u8>,
    count: u64,
}

impl<R: Read> Reader<R> {
    /// The reader, the version of the schema in the backup, and when it was taken.
    pub(super) fn open(input: R) -> Result<(Self, usize, Timestamp)> {
        let mut reader =
            Self { input: BufReader::new(GzDecoder::new(input)), line: vec![], count: 0 };
        match reader.next() {
            Ok(Line::Signpost(Signpost::BooklandBackup { schema, taken_at })) => {
                Ok((reader, schema, taken_at))
            }
            _ => Err(Error::storage("this is not a backup that Bookland wrote")),
        }
    }

    pub(super) fn next(&mut self) -> Result<Line> {
        self.read_line()?;
        let line = match self.line.first() {
            None => return Err(self.damaged("it ends too soon")),
            Some(b'[') => serde_json::from_slice(&self.line).map(Line::Row),
            Some(_) => serde_json::from_slice(&self.line).map(Line::Signpost),
        };
        line.map_err(|cause| self.damaged(cause))
    }

    /// Reads to the end, which is where gzip's checksum is tested.
    pub(super) fn finish(mut self) -> Result<()> {
        self.read_line()?;
        if self.line.is_empty() { Ok(()) } else { Err(self.damaged("it goes on after its end")) }
    }

    fn read_line(&mut self) -> Result<()> {
        self.line.clear();
        self.count += 1;
        let read = (&mut self.input).take(MAX_LINE_BYTES).read_until(b'\n', &mut self.line);
        read.map(drop).map_err(|cause| self.damaged(cause))
    }

    pub(super) fn damaged(&self, cause: impl std::fmt::Display) -> Error {
        let line = self.count;
        Error::storage(format!(
            "the backup is damaged at line {line}: {cause}; nothing was restored"
        ))
    }
}
