//! The text that a PDF's pages draw.

mod font;
mod layout;
mod page;
mod stream;

use std::io::Read;

use hayro_syntax::{LoadPdfError, Pdf};
use memchr::memmem;

use super::{Each, Section, Unread};
use crate::input::Input;
use crate::limits::{MIB, WHOLE_FILE_BYTES};
use crate::{Error, Result};

pub(super) fn read(input: Input, each: Each<'_>) -> Result<Unread> {
    let too_big = || {
        let limit = WHOLE_FILE_BYTES / MIB as u64;
        Error::limit(format_args!("it is over {limit} MiB, which is the limit for a PDF; split it"))
    };
    if input.progress().size().is_some_and(|size| size > WHOLE_FILE_BYTES) {
        return Err(too_big());
    }
    let mut bytes = Vec::new();
    if input.take(WHOLE_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > WHOLE_FILE_BYTES {
        return Err(too_big());
    }
    stream::check_object_streams(&bytes)?;
    let mut unread = Unread::default();
    // The parser makes do with what is left of a file, so the missing pages would go unnoticed.
    let last = |word| memmem::rfind(&bytes, word);
    if last(&b"%%EOF"[..]) < last(b"endobj") {
        unread.parts.push("the end of the file".into());
    }
    let pdf = guarded(|| Pdf::new(bytes))?.map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            Error::unsupported("the PDF needs a password; save a copy without one")
        }
        LoadPdfError::Invalid => damaged(),
    })?;
    if pdf.pages().is_empty() {
        return Err(damaged());
    }

    let mut shared = page::Shared::default();
    for (number, page) in (1..).zip(pdf.pages().iter()) {
        let drawn = guarded(|| page::draw(page, &mut shared))
            .flatten()
            .map_err(|error| error.at(format_args!("page {number}")))?;
        if drawn.has_unread_text() {
            unread.pages.push(number);
        }
        each(&Section::Page(number), &drawn.into_text())?;
    }
    Ok(unread)
}

fn damaged() -> Error {
    Error::malformed("the PDF is damaged or cut off; get it again")
}

/// Runs the parser, which can panic on a damaged file.
fn guarded<T>(read: impl FnOnce() -> T) -> Result<T> {
    crate::panics::caught(read).ok_or_else(damaged)
}
