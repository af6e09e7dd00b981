//! The International Standard Book Number.

pub(crate) mod packed;
mod parts;
mod quick;
mod ten;

use core::cmp::Ordering;
use core::num::NonZeroU64;

pub use parts::Parts;
pub use ten::Isbn10;

use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError, Ranges, Reason, check};

const FIRST_BODY: u64 = 978_000_000_000;

/// An ISBN with a right check digit. An ISBN-10 equals its ISBN-13.
///
/// ```
/// use bookland_id::Isbn;
/// let isbn: Isbn = "0-306-40615-2".parse()?;
/// assert_eq!(isbn, "9780306406157".parse()?);
/// assert_eq!(isbn.hyphenated(), "978-0-306-40615-7");
/// assert_eq!(size_of::<Option<Isbn>>(), 8);
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Isbn(NonZeroU64);

impl Ord for Isbn {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        packed::halves(self.0.get()).cmp(&packed::halves(other.0.get()))
    }
}

impl PartialOrd for Isbn {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

compact_traits!(Isbn);

impl Isbn {
    /// Reads 13 or 10 characters, with at most one hyphen or space between any two.
    ///
    /// The range data plays no part, so a number from a range newer than the data is accepted.
    ///
    /// ```
    /// # use bookland_id::Isbn;
    /// assert!(Isbn::parse("0-306-40615-2").is_ok());
    /// assert!(Isbn::parse("ISBN 0-306-40615-2").is_err());
    /// ```
    #[inline]
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        Self::parse_ascii(text.as_bytes())
    }

    /// As [`parse`](Self::parse), for bytes that need not be UTF-8.
    ///
    /// ```
    /// # use bookland_id::Isbn;
    /// assert!(Isbn::parse_ascii(b"9780306406157").is_ok());
    /// ```
    #[inline]
    pub const fn parse_ascii(text: &[u8]) -> Result<Self, ParseError> {
        match Self::parse_usual(text) {
            Some(isbn) => Ok(isbn),
            None => Self::parse_plainly(text),
        }
    }

    /// The four usual spellings, a word at a time. Only the commonest is inlined.
    #[inline(always)]
    pub(crate) const fn parse_usual(text: &[u8]) -> Option<Self> {
        if let Some(text) = text.as_array()
            && let Some(woven) = quick::plain13(text)
        {
            return Self::from_woven(woven);
        }
        Self::parse_less_usual(text)
    }

    #[inline(never)]
    const fn parse_less_usual(text: &[u8]) -> Option<Self> {
        let woven = match (text.as_array(), text.as_array(), text.as_array()) {
            (Some(text), _, _) => quick::hyphenated13(text),
            (_, Some(text), _) => quick::plain10(text),
            (_, _, Some(text)) => quick::hyphenated10(text),
            _ => None,
        };
        match woven {
            Some(woven) => Self::from_woven(woven),
            None => None,
        }
    }

    /// Every spelling, a character at a time. The quick paths are tested against this one.
    #[cold]
    const fn parse_plainly(text: &[u8]) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::new(Kind::Isbn, text));
        match text.len {
            10 => Self::from_mod11(&text),
            13 => match Self::from_body(attempt!(text.decimal(0, 12))) {
                Some(isbn) => {
                    attempt!(text.gs1_body(0, 0));
                    Ok(isbn)
                }
                None => Err(text.error(Reason::Prefix)),
            },
            _ => Err(text.error(Reason::Length)),
        }
    }

    /// Reads a nine-character Standard Book Number, the ISBN's forerunner.
    ///
    /// ```
    /// # use bookland_id::{Isbn, isbn};
    /// assert_eq!(Isbn::parse_sbn("340 01381 8"), Ok(isbn!("978-0-340-01381-6")));
    /// ```
    pub const fn parse_sbn(text: &str) -> Result<Self, ParseError> {
        Self::from_mod11(&attempt!(Squeezed::exactly(Kind::Isbn, 9, text)))
    }

    const fn from_mod11(text: &Squeezed) -> Result<Self, ParseError> {
        let body = attempt!(text.decimal(0, text.len - 1));
        attempt!(text.ends_with_check(check::mod11(body)));
        match Self::from_body(FIRST_BODY + body) {
            Some(isbn) => Ok(isbn),
            None => Err(text.error(Reason::Length)),
        }
    }

    #[inline(always)]
    const fn packed(self) -> u64 {
        packed::unweave(self.0.get())
    }

    #[inline(always)]
    const fn from_woven(woven: u64) -> Option<Self> {
        match NonZeroU64::new(woven) {
            Some(woven) => Some(Self(woven)),
            None => None,
        }
    }

    /// The ISBN whose first twelve digits are `body`, if they start 978, or 979 but not 9790.
    ///
    /// This is for issuing numbers. Do not use it to mend one: any twelve digits give a number
    /// that looks right.
    ///
    /// ```
    /// # use bookland_id::{Isbn, isbn};
    /// assert_eq!(Isbn::from_body(978_030_640_615), Some(isbn!("9780306406157")));
    /// ```
    pub const fn from_body(body: u64) -> Option<Self> {
        match body / 100_000_000 {
            9780..=9789 | 9791..=9799 => Self::from_woven(packed::weave(packed::from_decimal(
                body * 10 + check::gs1(body) as u64,
            ))),
            _ => None,
        }
    }

    /// The first twelve digits.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.body(), 978_030_640_615);
    /// ```
    #[inline]
    pub const fn body(self) -> u64 {
        packed::to_decimal(self.packed_body())
    }

    #[inline]
    pub(crate) const fn packed_body(self) -> u64 {
        self.packed() >> 4
    }

    /// All thirteen digits as a number.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.to_u64(), 9_780_306_406_157);
    /// ```
    #[inline]
    pub const fn to_u64(self) -> u64 {
        packed::to_decimal(self.packed())
    }

    /// The last digit of the ISBN-13.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.check_digit(), 7);
    /// ```
    pub const fn check_digit(self) -> u8 {
        (self.0.get() & 0xF) as u8
    }

    /// The thirteen digits.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.compact(), "9780306406157");
    /// ```
    #[inline]
    pub fn compact(self) -> Formatted {
        let digits = self.packed() << 12;
        Formatted::from_words([packed::ascii(digits >> 32), packed::ascii(digits), 0], 13)
    }

    /// The five parts with hyphens, by the bundled range data.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// assert_eq!(isbn!("0306406152").hyphenated(), "978-0-306-40615-7");
    /// ```
    #[inline]
    pub fn hyphenated(self) -> Formatted {
        self.hyphenated_with(Ranges::BUNDLED)
    }

    /// The five parts with hyphens. A number in a range that is not assigned has no parts, and
    /// comes as thirteen bare digits; [`Ranges::is_assigned`] tells the two apart.
    ///
    /// ```
    /// # use bookland_id::{Ranges, isbn};
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.hyphenated_with(Ranges::BUNDLED), "978-0-306-40615-7");
    /// ```
    #[inline]
    pub fn hyphenated_with(self, ranges: Ranges<'_>) -> Formatted {
        let (group, registrant) = ranges.lengths(self.packed_body());
        let (sixteen, len) = match registrant {
            0 => (self.packed() << 12, 13),
            _ => (packed::with_hyphens(self.packed_body(), group, registrant), 17),
        };
        let check = u64::from(b'0' + self.check_digit()) << 56;
        Formatted::from_words([packed::ascii(sixteen >> 32), packed::ascii(sixteen), check], len)
    }

    /// The parts, by the bundled range data; `None` in a range that is not assigned.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.parts().unwrap().registrant(), "306");
    /// ```
    pub fn parts(self) -> Option<Parts> {
        self.parts_with(Ranges::BUNDLED)
    }

    /// The parts; `None` in a range that is not assigned.
    ///
    /// ```
    /// # use bookland_id::{Ranges, isbn};
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.parts_with(Ranges::BUNDLED).unwrap().group(), "0");
    /// ```
    pub fn parts_with(self, ranges: Ranges<'_>) -> Option<Parts> {
        let (group, registrant) = ranges.lengths(self.packed_body());
        (registrant > 0).then(|| Parts::new(self.compact(), group, registrant))
    }

    /// The ten-character form. A number that starts 979 has none.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.isbn10().unwrap().compact(), "0306406152");
    /// assert_eq!(isbn!("979-10-90636-07-1").isbn10(), None);
    /// ```
    pub const fn isbn10(self) -> Option<Isbn10> {
        if self.packed() >> 40 == 0x978 { Some(Isbn10(self)) } else { None }
    }

    /// `urn:isbn:` and the thirteen digits.
    ///
    /// ```
    /// # use bookland_id::isbn;
    /// let book = isbn!("978-0-306-40615-7");
    /// assert_eq!(book.urn(), "urn:isbn:9780306406157");
    /// ```
    pub fn urn(self) -> Formatted {
        Formatted::EMPTY.text("urn:isbn:").text(&self.compact())
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    /// Every text one or two changed bytes away from each usual spelling.
    #[test]
    fn the_quick_paths_agree_with_the_plain_one() {
        let samples = [
            "9780306406157",
            "9799999999990",
            "979-10-90636-07-1",
            "978-99999-999-9-1",
            "978-0-8044-2957-3",
            "080442957X",
            "9999999999",
            "0-8044-2957-x",
            "99999-999-9-9",
        ];
        for sample in samples.map(str::as_bytes) {
            assert!(Isbn::parse_usual(sample).is_some(), "{sample:?}");
            let agree = |text: &[u8]| {
                assert_eq!(Isbn::parse_ascii(text), Isbn::parse_plainly(text), "{text:?}");
            };
            for first in 0..sample.len() {
                let mut text = Vec::from(sample);
                for byte in 0..=u8::MAX {
                    text[first] = byte;
                    agree(&text);
                }
                for second in 0..first {
                    let mut text = Vec::from(sample);
                    for (&a, &b) in
                        b"019-:X\xFF".iter().flat_map(|a| b"078-=\xBA".iter().map(move |b| (a, b)))
                    {
                        (text[first], text[second]) = (a, b);
                        agree(&text);
                    }
                }
            }
        }
    }
}
