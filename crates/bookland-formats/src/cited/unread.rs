//! What looks like an identifier in the fields and elements that are not read.

use memchr::memmem;

use super::{Cited, Source};
use crate::mentions;

/// Calls `each` with the place of every mention in a record that repeats none of its citations.
pub(super) fn find(source: &dyn Source, cited: &Cited, mut each: impl FnMut(String)) {
    let record = source.held();
    mentions::find(record, |at| {
        if cited.citations.iter().any(|it| it.span.contains(&at)) {
            return;
        }
        let written = record[at..].iter().take_while(|byte| b"0123456789- ".contains(byte));
        let digits: Vec<_> = written.copied().filter(u8::is_ascii_digit).take(13).collect();
        // These are the same in both forms of an ISBN.
        let core = if digits.len() == 13 { &digits[3..12] } else { &digits[..digits.len().min(9)] };
        let repeats = |text: &str| {
            let digits: Vec<_> = text.bytes().filter(u8::is_ascii_digit).collect();
            memmem::find(&digits, core).is_some()
        };
        if !cited.citations.iter().any(|it| repeats(&it.text)) {
            each(source.place(at));
        }
    });
}

/// `field 500`, or `another field`.
pub(crate) fn place(noun: &str, name: Option<&[u8]>) -> String {
    const LONGEST: usize = 60;
    match name {
        Some(name) => format!("{noun} {}", name[..name.len().min(LONGEST)].escape_ascii()),
        None => format!("another {noun}"),
    }
}
