//! An input that can be read more than once.

use std::io::{BufReader, Cursor, Read};

use super::packed::{self, Archive, Seekable};
use super::{BUFFER_BYTES, Encoding, Format, HEAD_BYTES, Input, Progress, Stream};
use crate::Result;

pub(crate) struct Kept {
    name: String,
    format: Format,
    encoding: Encoding,
    progress: Progress,
    is_archive: bool,
    whole: Seekable,
}

impl Input {
    /// Call it before reading anything.
    pub(crate) fn keep(self) -> Result<Kept> {
        let (name, progress) = (self.name.clone(), self.progress());
        let (format, encoding, is_archive) = (self.format, self.encoding, self.seekable.is_some());
        Ok(Kept { name, format, encoding, progress, is_archive, whole: self.into_seekable()? })
    }
}

impl Kept {
    pub(crate) fn format(&self) -> Format {
        self.format
    }

    /// The unpacked bytes, from the first on.
    pub(crate) fn bytes(&self) -> Seekable {
        self.whole.rewound()
    }

    /// The parts of a workbook that is a zip archive. Reading it as a table checks their sizes.
    pub(crate) fn archive(&self) -> Option<Archive> {
        self.is_archive.then(|| packed::open_archive(self.bytes()).ok())?
    }

    pub(crate) fn open(&self) -> Result<Input> {
        let (mut rest, mut head) = (self.bytes(), Vec::new());
        rest.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut head)?;
        Ok(Input {
            name: self.name.clone(),
            path: None,
            format: self.format,
            encoding: self.encoding,
            gzipped: false,
            zipped: None,
            progress: self.progress.clone(),
            head: Cursor::new(head),
            rest: BufReader::with_capacity(BUFFER_BYTES, Box::new(rest) as Stream),
            seekable: Some(self.bytes()),
        })
    }
}
