//! The plain first step of every strict parser.

use crate::{Kind, ParseError, Reason};

const CAPACITY: usize = 64;

/// The letters and digits of a text, in upper case, without the separators between them.
pub(crate) struct Squeezed {
    kind: Kind,
    bytes: [u8; CAPACITY],
    pub(crate) len: usize,
}

impl Squeezed {
    /// One hyphen or space may stand between two characters; an ISWC may also have a full stop.
    pub(crate) const fn new(kind: Kind, text: &[u8]) -> Result<Self, ParseError> {
        let mut this = Self { kind, bytes: [0; CAPACITY], len: 0 };
        let (mut at, mut may_separate) = (0, false);
        while at < text.len() {
            let byte = text[at];
            at += 1;
            let separates = matches!((byte, kind), (b'-' | b' ', _) | (b'.', Kind::Iswc));
            if byte.is_ascii_alphanumeric() {
                if this.len == CAPACITY {
                    return Err(this.error(Reason::Length));
                }
                this.bytes[this.len] = byte.to_ascii_uppercase();
                this.len += 1;
            } else if !(separates && may_separate && at < text.len()) {
                return Err(this.error(Reason::Character));
            }
            may_separate = !separates;
        }
        Ok(this)
    }

    /// As `new`, for an identifier with one length.
    pub(crate) const fn exactly(kind: Kind, len: usize, text: &str) -> Result<Self, ParseError> {
        let this = attempt!(Self::new(kind, text.as_bytes()));
        if this.len == len { Ok(this) } else { Err(this.error(Reason::Length)) }
    }

    pub(crate) const fn error(&self, reason: Reason) -> ParseError {
        ParseError::new(self.kind, reason)
    }

    pub(crate) const fn at(&self, index: usize) -> u8 {
        self.bytes[index]
    }

    pub(crate) const fn decimal(&self, from: usize, to: usize) -> Result<u64, ParseError> {
        self.number(from, to, 10)
    }

    pub(crate) const fn number(
        &self,
        from: usize,
        to: usize,
        radix: u32,
    ) -> Result<u64, ParseError> {
        let (mut at, mut value) = (from, 0);
        while at < to {
            match (self.bytes[at] as char).to_digit(radix) {
                Some(digit) => value = value * radix as u64 + digit as u64,
                None => return Err(self.error(Reason::Character)),
            }
            at += 1;
        }
        Ok(value)
    }

    /// Requires the last character to be `expected`, which is a digit or X.
    pub(crate) const fn ends_with_check(&self, expected: u8) -> Result<(), ParseError> {
        match self.bytes[self.len - 1] {
            found if found == expected => Ok(()),
            b'0'..=b'9' | b'X' => Err(self.error(Reason::CheckDigit)),
            _ => Err(self.error(Reason::Character)),
        }
    }

    /// The body of characters from `from` on, which end in a GS1 check digit. `lead` is the value
    /// of any digits that are understood before them.
    pub(crate) const fn gs1_body(&self, lead: u64, from: usize) -> Result<u64, ParseError> {
        let whole = lead + attempt!(self.decimal(from, self.len));
        attempt!(self.ends_with_check(b'0' + crate::check::gs1(whole / 10)));
        Ok(whole / 10)
    }
}
