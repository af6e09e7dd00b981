//! Copying JSON or an SQL dump with some of its values changed.
//!
//! Their collections are not read in the order of the file, so the changes are gathered first.

use std::io::{self, BufRead, Read, Write};
use std::ops::Range;

use crate::input::{Encoding, Input};
use crate::{Error, Result};

/// New text for a stretch of the decoded text.
pub(super) type Splice = (Range<u64>, String);

pub(super) fn write(input: Input, mut splices: Vec<Splice>, out: &mut dyn Write) -> Result<()> {
    let encoding = input.encoding();
    let (mut out, mut done) = (encoding.writer(out)?, 0);
    let mut source = Undecoded { text: input.into_text(), encoding, word: Vec::new() };
    splices.sort_by_key(|(range, _)| range.start);
    for (range, text) in splices {
        source.pass(range.start.checked_sub(done).ok_or_else(misplaced)?, &mut out)?;
        source.pass(range.end - range.start, &mut io::sink())?;
        out.write_all(&encoding.encode(&text))?;
        done = range.end;
    }
    io::copy(&mut source.word.as_slice().chain(source.text), &mut out)?;
    Ok(out.flush()?)
}

fn misplaced() -> Error {
    Error::unsupported("a value cannot be changed in this file's encoding; convert it to UTF-8")
}

/// A file's own bytes, measured by what they decode to.
struct Undecoded<R> {
    text: R,
    encoding: Encoding,
    /// Bytes that have been taken from `text`, and end on a whole character.
    word: Vec<u8>,
}

impl<R: BufRead> Undecoded<R> {
    /// Copies the bytes that decode to so many.
    fn pass(&mut self, mut left: u64, out: &mut dyn Write) -> Result<()> {
        while left > 0 {
            if self.word.is_empty() {
                let bytes = self.text.fill_buf()?;
                let plain = bytes.iter().take(left as usize).take_while(|it| it.is_ascii()).count();
                out.write_all(&bytes[..plain])?;
                self.text.consume(plain);
                left -= plain as u64;
                if plain > 0 {
                    continue;
                }
                self.take_word()?;
            }
            let whole = self.encoding.decode(&self.word);
            let wanted = whole.get(..whole.len().min(left as usize)).ok_or_else(misplaced)?;
            let cut = match wanted.len() == whole.len() {
                true => Some(self.word.len()).filter(|length| *length > 0),
                false => (1..self.word.len())
                    .find(|&cut| self.encoding.decode(&self.word[..cut]) == wanted),
            };
            left -= wanted.len() as u64;
            out.write_all(self.word.drain(..cut.ok_or_else(misplaced)?).as_slice())?;
        }
        Ok(())
    }

    /// No encoding uses a byte below the digits inside a character.
    fn take_word(&mut self) -> Result<()> {
        loop {
            let bytes = self.text.fill_buf()?;
            let length = bytes.iter().take_while(|it| **it >= b'0').count();
            self.word.extend(&bytes[..length]);
            self.text.consume(length);
            if length == 0 {
                return Ok(());
            }
        }
    }
}
