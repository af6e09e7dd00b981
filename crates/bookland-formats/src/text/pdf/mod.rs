//! The text that a PDF's pages draw.

mod font;
mod page;

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::read::ZlibDecoder;
use hayro_syntax::object::{Array, Stream};
use hayro_syntax::{Filter, LoadPdfError, Pdf};
use memchr::memmem;

use super::{Each, Section, Unread};
use crate::input::Input;
use crate::limits::{MIB, PACKING_FREE_BYTES, WHOLE_FILE_BYTES};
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
    check_object_streams(&bytes)?;
    let damaged = || Error::malformed("the PDF is damaged or cut off; get it again");
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            Error::unsupported("the PDF needs a password; save a copy without one")
        }
        LoadPdfError::Invalid => damaged(),
    })?;
    if pdf.pages().is_empty() {
        return Err(damaged());
    }

    let mut unread = Unread::default();
    let mut fonts = page::Fonts::default();
    for (number, page) in (1..).zip(pdf.pages().iter()) {
        let placed = |error: Error| error.at(format_args!("page {number}"));
        let several = page.raw().get::<Array<'_>>("Contents");
        let streams = several.iter().flat_map(Array::filter_iter::<Stream<'_>>);
        let mut content = Vec::new();
        for stream in streams.chain(page.raw().get("Contents")) {
            content.extend_from_slice(&unpacked(&stream).map_err(placed)?);
            content.push(b'\n');
            within_limit(content.len() as u64).map_err(placed)?;
        }
        let drawn = page::draw(&content, page.resources(), &mut fonts).map_err(placed)?;
        if drawn.is_unreadable() {
            unread.pages.push(number);
        }
        each(&Section::Page(number), &drawn.text)?;
    }
    Ok(unread)
}

fn within_limit(size: u64) -> Result<()> {
    if size > PACKING_FREE_BYTES {
        return Err(Error::limit(format_args!(
            "its content unpacks to more than {} MiB, which is the limit; print the pages you need to a new PDF",
            PACKING_FREE_BYTES / MIB as u64
        )));
    }
    Ok(())
}

/// A stream's content; nothing if it is damaged. The parser unpacks without a bound, so the size
/// is measured first.
fn unpacked<'a>(stream: &Stream<'a>) -> Result<Cow<'a, [u8]>> {
    const GREATEST_DEFLATE_RATIO: u64 = 1032;
    let filters = stream.filters();
    let layers = filters.iter().take_while(|filter| **filter == Filter::FlateDecode).count() as u32;
    let raw = stream.raw_data();
    let at_most = (raw.len() as u64).saturating_mul(GREATEST_DEFLATE_RATIO.saturating_pow(layers));
    if at_most > PACKING_FREE_BYTES {
        check_inflated(&raw, layers.min(8))?;
    }
    Ok(stream.decoded().unwrap_or_default())
}

/// The parser unpacks the streams that hold other objects by itself, as it opens the file.
fn check_object_streams(file: &[u8]) -> Result<()> {
    let mut checked = 0;
    for at in memmem::find_iter(file, b"stream") {
        let keys = &file[at.saturating_sub(1024).max(checked)..at];
        checked = at;
        if memmem::find(keys, b"/ObjStm").or_else(|| memmem::find(keys, b"/XRef")).is_some() {
            check_inflated(file[at + b"stream".len()..].trim_ascii_start(), 1)?;
        }
    }
    Ok(())
}

fn check_inflated(packed: &[u8], layers: u32) -> Result<()> {
    let mut reader: Box<dyn Read + '_> = Box::new(packed);
    for _ in 0..layers {
        reader = Box::new(ZlibDecoder::new(reader));
    }
    let mut limited = reader.take(PACKING_FREE_BYTES + 1);
    // Damage is the parser's to judge.
    let _ = io::copy(&mut limited, &mut io::sink());
    within_limit(PACKING_FREE_BYTES + 1 - limited.limit())
}
