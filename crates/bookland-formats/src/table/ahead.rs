//! Decoded text, of which a stretch ahead can be looked at before it is consumed.

use std::io::BufRead;

use crate::Result;
use crate::input::{Decoded, Input};

pub(super) struct Ahead {
    text: Decoded,
    buffer: String,
    start: usize,
    /// The bytes that have left the buffer.
    dropped: u64,
    ended: bool,
    /// How far the buffer's lines have been counted, and the line there.
    counted: usize,
    line: u64,
}

impl Ahead {
    pub fn new(input: Input) -> Self {
        let text = input.into_text().decoded();
        Self {
            text,
            buffer: String::new(),
            start: 0,
            dropped: 0,
            ended: false,
            counted: 0,
            line: 1,
        }
    }

    /// What has been read and not consumed.
    pub fn held(&self) -> &str {
        &self.buffer[self.start..]
    }

    /// Whether nothing follows what is held.
    pub fn ended(&self) -> bool {
        self.ended
    }

    pub fn consume(&mut self, bytes: usize) {
        self.start += bytes;
    }

    /// Where in the decoded text what is held starts.
    pub fn position(&self) -> u64 {
        self.dropped + self.start as u64
    }

    /// The line of the file on which what is held starts.
    pub fn line(&mut self) -> u64 {
        let passed = &self.buffer.as_bytes()[self.counted..self.start];
        self.line += memchr::memchr_iter(b'\n', passed).count() as u64;
        self.counted = self.start;
        self.line
    }

    /// Holds at least this much, or all that is left.
    pub fn hold(&mut self, bytes: usize) -> Result<()> {
        if self.held().len() >= bytes || self.ended {
            return Ok(());
        }
        self.line();
        self.buffer.drain(..self.start);
        self.dropped += self.start as u64;
        (self.start, self.counted) = (0, 0);
        while self.buffer.len() < bytes && !self.ended {
            let more = self.text.fill_buf()?;
            let length = more.len();
            self.buffer.push_str(&String::from_utf8_lossy(more));
            self.text.consume(length);
            self.ended = length == 0;
        }
        Ok(())
    }

    /// Reads on until `find` has an answer within the first `limit` bytes, or none can come.
    pub fn seek<T>(&mut self, limit: usize, find: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        loop {
            let held = self.held();
            let found = find(&held[..held.floor_char_boundary(limit)]);
            if found.is_some() || self.ended || held.len() >= limit {
                return Ok(found);
            }
            // Doubling keeps the rescanning linear.
            self.hold((held.len() * 2).clamp(1, limit))?;
        }
    }

    /// Consumes the bytes that pass a test, which only ASCII may, and gives the next.
    pub fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) -> Result<Option<u8>> {
        loop {
            self.hold(1)?;
            let count = self.held().bytes().take_while(|&byte| is_skipped(byte)).count();
            self.consume(count);
            if !self.held().is_empty() || self.ended {
                return Ok(self.held().bytes().next());
            }
        }
    }

    /// The length of the next line with its end. Of a line over `limit`, it is more than that.
    pub fn line_length(&mut self, limit: usize) -> Result<usize> {
        let end = self.seek(limit + 1, |held| memchr::memchr(b'\n', held.as_bytes()))?;
        Ok(end.map_or(self.held().len(), |end| end + 1))
    }
}
