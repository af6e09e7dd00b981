//! The numbers that are one slip away from what was written.

use bookland_id::{Number, Scheme};

use super::book_number;
use super::figures::{UNKNOWN, intact, is_bookland, value};

const SYMBOLS: &[u8] = b"0123456789X";

/// What `written` may have been as a number of `length` symbols: with a wrong or missing check
/// digit, or with one digit changed, lost, added, or swapped with the next.
pub(super) fn readings(written: &[u8], length: usize) -> Vec<Number> {
    // Letters may have spelt a sound number.
    if let Some(number) = intact(written).filter(|_| written.len() == length) {
        return vec![number];
    }
    let mut found = Vec::new();
    let mut draft = Vec::with_capacity(length + 1);
    let mut edit = |at: usize, removed: usize, put: &[u8]| {
        draft.clear();
        draft.extend(written[..at].iter().chain(put).chain(&written[at + removed..]));
        // An X that was swapped into the digits came here as an unknown sign.
        if let Some(last @ &mut UNKNOWN) = draft.last_mut() {
            *last = b'X';
        }
        if draft.len() == length && (length != 13 || draft.starts_with(b"97")) {
            found.extend(intact(&draft));
        }
    };
    for at in 0..=written.len() {
        if let Some(&[first, second]) = written.get(at..at + 2) {
            edit(at, 2, &[second, first]);
        }
        let removable = usize::from(at < written.len());
        edit(at, removable, &[]);
        let removed = if written.len() == length { removable } else { 0 };
        SYMBOLS.iter().for_each(|symbol| edit(at, removed, &[*symbol]));
    }
    found.extend(without_check(written, length));
    // A damaged ISBN is no reason to think of a serial's barcode.
    found.retain(|it| length != 13 || it.scheme() != Scheme::Issn || !is_bookland(written));
    found
}

/// The number that the digits before the check give, whatever the check says.
fn without_check(written: &[u8], length: usize) -> Option<Number> {
    let body = value(written.get(..length - 1)?)?;
    match length {
        13 => book_number(body).filter(|_| is_bookland(written)),
        10 => book_number(978_000_000_000 + body),
        _ => Number::from_body(Scheme::Issn, body),
    }
}
