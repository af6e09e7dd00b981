//! The International Standard Audiovisual Number.

use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError, Reason};

/// An ISAN, with or without a version.
///
/// ```
/// let isan: bookland_id::Isan = "B159D8FA01240000K".parse()?;
/// assert_eq!(isan.hyphenated(), "B159-D8FA-0124-0000-K");
/// assert_eq!((isan.root(), isan.episode(), isan.version()), (0xB159_D8FA_0124, 0, None));
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Isan {
    work: u64,
    version: Option<u32>,
}

compact_traits!(Isan);

impl Isan {
    /// Reads 17 or 26 characters, or the machine forms of 16 and 24 that have no check characters.
    ///
    /// ```
    /// # use bookland_id::Isan;
    /// assert_eq!(Isan::parse("B159D8FA01240000")?, "B159D8FA01240000K".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let text = Squeezed::new(Kind::Isan, text.as_bytes())?;
        let version = match text.len {
            16 | 17 => None,
            24 => Some(text.number(16, 24, 16)? as u32),
            26 => Some(text.number(17, 25, 16)? as u32),
            _ => return Err(text.error(Reason::Length)),
        };
        let isan = Self { work: text.number(0, 16, 16)?, version };
        let unchecked = matches!(text.len, 16 | 24);
        if unchecked || isan.compact().bytes().enumerate().all(|(at, byte)| text.at(at) == byte) {
            Ok(isan)
        } else {
            Err(text.error(Reason::CheckDigit))
        }
    }

    /// The twelve hexadecimal digits that name the work or series.
    ///
    /// ```
    /// # use bookland_id::Isan;
    /// let isan = Isan::parse("B159-D8FA-0124-0000-K")?;
    /// assert_eq!(isan.root(), 0xB159_D8FA_0124);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn root(self) -> u64 {
        self.work >> 16
    }

    /// The episode or part; 0 if the work has none.
    ///
    /// ```
    /// # use bookland_id::Isan;
    /// let isan = Isan::parse("B159-D8FA-0124-0000-K")?;
    /// assert_eq!(isan.episode(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn episode(self) -> u16 {
        self.work as u16
    }

    /// The version.
    ///
    /// ```
    /// # use bookland_id::Isan;
    /// let isan = Isan::parse("B159-D8FA-0124-0000-K")?;
    /// assert_eq!(isan.version(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn version(self) -> Option<u32> {
        self.version
    }

    /// 17 or 26 characters, with the check characters.
    ///
    /// ```
    /// # use bookland_id::Isan;
    /// let isan = Isan::parse("B159-D8FA-0124-0000-K")?;
    /// assert_eq!(isan.compact(), "B159D8FA01240000K");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compact(self) -> Formatted {
        let work = Formatted::EMPTY.number::<16>(self.work, 16);
        let checked = work.number::<36>(mod37_36(&work), 1);
        self.version.map_or(checked, |version| {
            let second = mod37_36(&work.number::<16>(version.into(), 8));
            checked.number::<16>(version.into(), 8).number::<36>(second, 1)
        })
    }

    /// Groups of four with hyphens, and each check character on its own.
    ///
    /// ```
    /// # use bookland_id::Isan;
    /// let isan = Isan::parse("B159-D8FA-0124-0000-K")?;
    /// assert_eq!(isan.hyphenated(), "B159-D8FA-0124-0000-K");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.compact().separated(b'-', &[4, 8, 12, 16, 17, 21, 25])
    }

    /// `urn:isan:` and the hyphenated form.
    ///
    /// ```
    /// # use bookland_id::Isan;
    /// let isan = Isan::parse("B159-D8FA-0124-0000-K")?;
    /// assert_eq!(isan.urn(), "urn:isan:B159-D8FA-0124-0000-K");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn urn(self) -> Formatted {
        Formatted::EMPTY.text("urn:isan:").text(&self.hyphenated())
    }
}

/// ISO 7064 MOD 37,36.
fn mod37_36(hex: &str) -> u64 {
    let digits = hex.chars().filter_map(|digit| digit.to_digit(16));
    let product = digits.fold(36, |product, digit| ((product + digit + 35) % 36 + 1) * 2 % 37);
    u64::from((37 - product) % 36)
}
