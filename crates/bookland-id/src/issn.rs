//! The International Standard Serial Number.

use crate::check::mod11;
use crate::scan::Squeezed;
use crate::{Formatted, Gtin, Kind, ParseError};

/// An ISSN. A linking ISSN (ISSN-L) is one of these under another label.
///
/// ```
/// let issn: bookland_id::Issn = "2434-561x".parse()?;
/// assert_eq!(issn.hyphenated(), "2434-561X");
/// assert_eq!(issn.ean(3).unwrap().to_string(), "9772434561037");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Issn(u32);

compact_traits!(Issn);
text_schema!(Issn);

impl Issn {
    /// Reads eight characters, with at most one hyphen or space between any two.
    /// For the 977 form, see [`Gtin::issn`].
    ///
    /// ```
    /// # use bookland_id::Issn;
    /// assert!(Issn::parse("03178471").is_ok());
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::exactly(Kind::Issn, 8, text));
        let body = attempt!(text.decimal(0, 7));
        attempt!(text.ends_with_check(mod11(body)));
        Ok(Self(body as u32))
    }

    /// The ISSN whose first seven digits are `body`.
    ///
    /// ```
    /// # use bookland_id::Issn;
    /// assert_eq!(Issn::from_body(317_847).unwrap().hyphenated(), "0317-8471");
    /// ```
    pub const fn from_body(body: u64) -> Option<Self> {
        if body < 10_000_000 { Some(Self(body as u32)) } else { None }
    }

    /// The first seven digits.
    ///
    /// ```
    /// # use bookland_id::Issn;
    /// let issn = Issn::parse("0317-8471")?;
    /// assert_eq!(issn.body(), 317_847);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn body(self) -> u64 {
        self.0 as u64
    }

    /// The check character: a digit or `X`.
    ///
    /// ```
    /// # use bookland_id::Issn;
    /// let issn = Issn::parse("0317-8471")?;
    /// assert_eq!(issn.check_character(), '1');
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn check_character(self) -> char {
        mod11(self.body()) as char
    }

    /// The eight characters.
    ///
    /// ```
    /// # use bookland_id::Issn;
    /// let issn = Issn::parse("0317-8471")?;
    /// assert_eq!(issn.compact(), "03178471");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn compact(self) -> Formatted {
        Formatted::EMPTY.decimal(self.body(), 7).byte(self.check_character() as u8)
    }

    /// Two groups of four.
    ///
    /// ```
    /// # use bookland_id::Issn;
    /// let issn = Issn::parse("0317-8471")?;
    /// assert_eq!(issn.hyphenated(), "0317-8471");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.compact().separated(b'-', &[4])
    }

    /// `urn:issn:` and the hyphenated form.
    ///
    /// ```
    /// # use bookland_id::Issn;
    /// let issn = Issn::parse("0317-8471")?;
    /// assert_eq!(issn.urn(), "urn:issn:0317-8471");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn urn(self) -> Formatted {
        Formatted::EMPTY.text("urn:issn:").text(&self.hyphenated())
    }

    /// The number under the barcode: 977, seven digits, the variant (normally 0), a check digit.
    /// `None` if the variant is above 99.
    ///
    /// ```
    /// # use bookland_id::Issn;
    /// let issn = Issn::parse("0317-8471")?;
    /// assert_eq!(issn.ean(0).unwrap().compact(), "9770317847001");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn ean(self, variant: u8) -> Option<Gtin> {
        if variant < 100 { Some(self.ean_of(variant)) } else { None }
    }

    pub(crate) const fn ean_of(self, variant: u8) -> Gtin {
        Gtin::with_check(977_000_000_000 + self.body() * 100 + variant as u64, 13)
    }
}
