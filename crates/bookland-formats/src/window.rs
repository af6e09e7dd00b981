//! A buffer that holds one whole record at a time, so that values can be borrowed from it.

#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

use std::fmt;
use std::io::Read;

use crate::input::{Encoding, Input, Text};
use crate::limits::{MIB, RECORD_BYTES};
use crate::{Error, Result};

/// A fuzzer's inputs are short, and must cross the end of the buffer too.
const READ_BYTES: usize = if cfg!(fuzzing) { 512 } else { 256 * 1024 };

pub(crate) struct Window {
    text: Text,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Bytes consumed so far.
    offset: u64,
    ended: bool,
    /// A failure waits until the records read before it have been used.
    failure: Option<Error>,
}

impl Window {
    pub(crate) fn new(input: Input) -> Self {
        let (text, buffer) = (input.into_text(), Vec::new());
        Self { text, buffer, start: 0, end: 0, offset: 0, ended: false, failure: None }
    }

    /// What has been read and not consumed. ASCII is always single bytes here.
    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub(crate) fn consume(&mut self, count: usize) {
        self.start += count;
        self.offset += count as u64;
    }

    pub(crate) fn ended(&self) -> bool {
        self.ended
    }

    pub(crate) fn encoding(&self) -> Encoding {
        self.text.encoding()
    }

    pub(crate) fn past_limit(&self, place: impl fmt::Display, cause: impl fmt::Display) -> Error {
        Error::limit(cause).at(place).in_file(self.text.name())
    }

    /// Where the line that starts at `from` ends, and where the next starts. `None` at the end.
    pub(crate) fn line(&mut self, from: usize) -> Result<Option<(usize, usize)>> {
        // A file that was converted twice has two returns before each line feed.
        const ENDINGS: [&[u8]; 2] = [b"\r\r\n", b"\r\n"];
        loop {
            let rest = &self.bytes()[from..];
            match memchr::memchr2(b'\n', b'\r', rest) {
                Some(at) if at + 2 < rest.len() || self.ended => {
                    let ending = ENDINGS.iter().find(|it| rest[at..].starts_with(it));
                    return Ok(Some((from + at, from + at + ending.map_or(1, |it| it.len()))));
                }
                _ if !self.ended => self.fill()?,
                _ if rest.is_empty() => return Ok(None),
                _ => return Ok(Some((from + rest.len(), from + rest.len()))),
            }
        }
    }

    /// Reads on until `find`, given the bytes from `from` on, has an answer or none can come.
    pub(crate) fn seek<T>(
        &mut self,
        from: usize,
        find: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>> {
        loop {
            let found = find(&self.bytes()[from..]);
            if found.is_some() || self.ended {
                return Ok(found);
            }
            self.fill()?;
        }
    }

    /// Lengthens [`bytes`](Self::bytes), unless the input has ended.
    pub(crate) fn fill(&mut self) -> Result<()> {
        let held = self.end - self.start;
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        if held >= RECORD_BYTES {
            let cause = format_args!(
                "the record here does not end within {} MiB, which is the limit; \
                 check that the file is whole and that nothing is left unclosed",
                RECORD_BYTES / MIB
            );
            return Err(self.past_limit(format_args!("byte {}", self.offset), cause));
        }
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, held);
        // Doubling keeps the rescanning of a long record linear.
        let wanted = (held + held.max(READ_BYTES)).min(RECORD_BYTES);
        if self.buffer.len() < wanted {
            self.buffer.resize(wanted, 0);
        }
        while self.end < wanted && !self.ended && self.failure.is_none() {
            match self.text.read(&mut self.buffer[self.end..wanted]) {
                Ok(count) => (self.end, self.ended) = (self.end + count, count == 0),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => self.failure = Some(Error::from(error).in_file(self.text.name())),
            }
        }
        Ok(())
    }
}
