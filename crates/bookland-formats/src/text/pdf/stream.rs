//! Unpacking streams within the limits, which the parser itself knows nothing of.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::read::DeflateDecoder;
use hayro_syntax::Filter;
use hayro_syntax::object::Stream;
use memchr::memmem;

use crate::limits::{MIB, PACKING_FREE_BYTES, UNPACKED_BYTES};
use crate::{Error, Result};

/// Counts all that is unpacked, since every page may draw the same great stream.
#[derive(Default)]
pub(super) struct Unpacker {
    total: u64,
}

impl Unpacker {
    /// A stream's content; `None` if it is damaged, or may be huge and cannot be measured first.
    pub(super) fn unpack<'a>(&mut self, stream: &Stream<'a>) -> Result<Option<Cow<'a, [u8]>>> {
        let (filters, raw) = (stream.filters(), stream.raw_data());
        let at_most =
            filters.iter().map(greatest_ratio).fold(raw.len() as u64, u64::saturating_mul);
        match filters[..] {
            _ if at_most <= PACKING_FREE_BYTES => {}
            [Filter::FlateDecode] | [Filter::Crypt, Filter::FlateDecode] => check_inflated(&raw)?,
            _ if at_most > UNPACKED_BYTES / 2 => return Ok(None),
            _ => {}
        }
        let Ok(content) = stream.decoded_data() else { return Ok(None) };
        self.total += content.len().max(raw.len()) as u64;
        check(self.total, UNPACKED_BYTES)?;
        // The parser gives what came before the damage. Packing nothing takes a few bytes.
        Ok(Some(content).filter(|content| !content.is_empty() || raw.len() <= 32))
    }
}

fn greatest_ratio(filter: &Filter) -> u64 {
    match filter {
        Filter::FlateDecode => 1032,
        Filter::LzwDecode => 1365,
        Filter::RunLengthDecode => 64,
        _ => 1,
    }
}

pub(super) fn within_page_limit(size: usize) -> Result<()> {
    check(size as u64, PACKING_FREE_BYTES)
}

fn check(size: u64, limit: u64) -> Result<()> {
    if size > limit {
        return Err(Error::limit(format_args!(
            "its content unpacks to more than {} MiB, which is the limit; \
             print the pages you need to a new PDF",
            limit / MIB as u64
        )));
    }
    Ok(())
}

/// The parser unpacks the streams that hold other objects by itself, as it opens the file.
pub(super) fn check_object_streams(file: &[u8]) -> Result<()> {
    let mut checked = 0;
    for at in memmem::find_iter(file, b"stream") {
        let keys = &file[at.saturating_sub(1024).max(checked)..at];
        checked = at;
        if memmem::find(keys, b"/ObjStm").or_else(|| memmem::find(keys, b"/XRef")).is_some() {
            check_inflated(file[at + b"stream".len()..].trim_ascii_start())?;
        }
    }
    Ok(())
}

fn check_inflated(packed: &[u8]) -> Result<()> {
    // The parser takes the data with or without zlib's two bytes before it.
    for body in [packed.get(2..).unwrap_or_default(), packed] {
        let mut limited = DeflateDecoder::new(body).take(PACKING_FREE_BYTES + 1);
        // Damage is the parser's to judge.
        let _ = io::copy(&mut limited, &mut io::sink());
        check(PACKING_FREE_BYTES + 1 - limited.limit(), PACKING_FREE_BYTES)?;
    }
    Ok(())
}
