//! The Global Trade Item Number: EAN and UPC.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use crate::check::{gs1, pow10};
use crate::scan::Squeezed;
use crate::{Formatted, Isbn, Ismn, Issn, Kind, Number, ParseError, Reason};

/// A GTIN of 8, 12, 13 or 14 digits. It keeps its length for display, but zeros on the left
/// make no difference to equality.
///
/// ```
/// use bookland_id::Gtin;
/// let upc: Gtin = "036000291452".parse()?;
/// assert_eq!(upc.gtin14().to_string(), "00036000291452");
/// assert_eq!(upc, upc.gtin14());
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Gtin(u64);

compact_traits!(Gtin);
text_schema!(Gtin);

impl Gtin {
    /// Reads any of the four lengths, with at most one hyphen or space between any two digits.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// assert!(Gtin::parse("4 006381 333931").is_ok());
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::new(Kind::Gtin, text.as_bytes()));
        match text.len {
            8 | 12..=14 => Ok(Self::with_check(attempt!(text.gs1_body(0, 0)), text.len)),
            _ => Err(text.error(Reason::Length)),
        }
    }

    pub(crate) const fn with_check(body: u64, digits: usize) -> Self {
        Self((body * 10 + gs1(body) as u64) << 4 | digits as u64)
    }

    /// All the digits as a number.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// let upc = Gtin::parse("036000291452")?;
    /// assert_eq!(upc.to_u64(), 36_000_291_452);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn to_u64(self) -> u64 {
        self.0 >> 4
    }

    /// How many digits it is written with.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// let upc = Gtin::parse("036000291452")?;
    /// assert_eq!(upc.digit_count(), 12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn digit_count(self) -> usize {
        (self.0 & 0xF) as usize
    }

    /// The last digit.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// let upc = Gtin::parse("036000291452")?;
    /// assert_eq!(upc.check_digit(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn check_digit(self) -> u8 {
        (self.to_u64() % 10) as u8
    }

    /// The digits.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// let upc = Gtin::parse("036000291452")?;
    /// assert_eq!(upc.compact(), "036000291452");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn compact(self) -> Formatted {
        Formatted::EMPTY.decimal(self.to_u64(), self.digit_count())
    }

    /// The same number with fourteen digits.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// let upc = Gtin::parse("036000291452")?;
    /// assert_eq!(upc.gtin14().compact(), "00036000291452");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn gtin14(self) -> Self {
        Self(self.0 & !0xF | 14)
    }

    /// The same number with thirteen digits, unless it has a packaging indicator.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// let upc = Gtin::parse("036000291452")?;
    /// assert_eq!(upc.gtin13().unwrap().compact(), "0036000291452");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn gtin13(self) -> Option<Self> {
        if self.indicator() == 0 { Some(Self(self.0 & !0xF | 13)) } else { None }
    }

    /// The first of fourteen digits: 0 for the item itself, otherwise a level of packaging.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// assert_eq!(Gtin::parse("10036000291459")?.indicator(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn indicator(self) -> u8 {
        (self.to_u64() / pow10(13)) as u8
    }

    /// The GTIN-14 of the same item at another level of packaging; `None` above 9.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// let upc = Gtin::parse("036000291452")?;
    /// assert_eq!(upc.with_indicator(1).unwrap().compact(), "10036000291459");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn with_indicator(self, indicator: u8) -> Option<Self> {
        let item = self.to_u64() / 10 % pow10(12);
        if indicator > 9 {
            return None;
        }
        Some(Self::with_check(indicator as u64 * pow10(12) + item, 14))
    }

    /// The GS1 Digital Link.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// let upc = Gtin::parse("036000291452")?;
    /// assert_eq!(upc.digital_link(), "https://id.gs1.org/01/00036000291452");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn digital_link(self) -> Formatted {
        Formatted::EMPTY.text("https://id.gs1.org/01/").text(&self.gtin14().compact())
    }

    /// The ISSN and the two variant digits, if this is a 977 number.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// assert_eq!(Gtin::parse("9770317847001")?.issn(), Some(("0317-8471".parse()?, 0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn issn(self) -> Option<(Issn, u8)> {
        let body = self.to_u64() / 10;
        match Issn::from_body(body / 100 % pow10(7)) {
            Some(issn) if body / pow10(9) == 977 => Some((issn, (body % 100) as u8)),
            _ => None,
        }
    }

    /// The ISBN, ISMN or ISSN that this number stands for.
    ///
    /// ```
    /// # use bookland_id::Gtin;
    /// assert_eq!(Gtin::parse("9780306406157")?.number(), Some("0306406152".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn number(self) -> Option<Number> {
        let body = self.to_u64() / 10;
        (Isbn::from_body(body).map(Number::Isbn))
            .or_else(|| Ismn::from_body(body).map(Number::Ismn))
            .or_else(|| self.issn().map(|(issn, _)| Number::Issn(issn)))
    }
}

impl PartialEq for Gtin {
    fn eq(&self, other: &Self) -> bool {
        self.to_u64() == other.to_u64()
    }
}

impl Eq for Gtin {}

impl PartialOrd for Gtin {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Gtin {
    fn cmp(&self, other: &Self) -> Ordering {
        self.to_u64().cmp(&other.to_u64())
    }
}

impl Hash for Gtin {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_u64().hash(state);
    }
}

impl From<Isbn> for Gtin {
    fn from(isbn: Isbn) -> Self {
        Self(isbn.to_u64() << 4 | 13)
    }
}

impl From<Ismn> for Gtin {
    fn from(ismn: Ismn) -> Self {
        Self::with_check(ismn.body(), 13)
    }
}

/// An ISSN gets the variant 00.
impl From<Number> for Gtin {
    fn from(number: Number) -> Self {
        match number {
            Number::Isbn(isbn) => isbn.into(),
            Number::Ismn(ismn) => ismn.into(),
            Number::Issn(issn) => issn.ean_of(0),
        }
    }
}
