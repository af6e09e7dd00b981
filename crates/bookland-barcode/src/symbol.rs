//! What a barcode carries.

use std::str::FromStr;

use bookland_id::{Finding, Gtin, Number, Ranges, Status, diagnose};

use crate::addon::Addon;
use crate::error::Error;
use crate::note::Note;
use crate::options::Format;
use crate::price::Price;
use crate::serial::Issue;

/// Thirteen digits and perhaps an add-on.
///
/// ```
/// use bookland_barcode::{Frequency, Issue, Symbol};
///
/// let june = Issue::new(Frequency::Quarterly, "2026-06")?;
/// let symbol = "0018-7984".parse::<Symbol>()?.with_issue(june)?;
/// assert_eq!(symbol.gtin().to_string(), "9770018798008");
/// # Ok::<(), bookland_barcode::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    gtin: Gtin,
    extra: Option<Extra>,
}

/// Where the add-on came from, which decides the advice that goes with it.
#[derive(Clone, Copy, Debug)]
enum Extra {
    Digits(Addon),
    Price(Price),
    Issue(Issue),
}

impl Extra {
    fn addon(self) -> Addon {
        match self {
            Self::Digits(addon) => addon,
            Self::Price(price) => price.addon(),
            Self::Issue(issue) => issue.addon(),
        }
    }
}

impl Symbol {
    /// The number that the main bars carry.
    pub fn gtin(&self) -> Gtin {
        self.gtin
    }

    /// The add-on, if there is one.
    pub fn addon(&self) -> Option<Addon> {
        self.extra.map(Extra::addon)
    }

    /// Adds two or five digits. A symbol that already has other ones is refused.
    pub fn with_addon(self, addon: Addon) -> Result<Self, Error> {
        self.with(Extra::Digits(addon))
    }

    /// Adds a price.
    pub fn with_price(self, price: Price) -> Result<Self, Error> {
        match self.gtin.issn() {
            Some(_) => Err(Error::PriceOnSerial),
            None => self.with(Extra::Price(price)),
        }
    }

    /// Adds a serial's issue. A daily's weekday becomes the variant digits.
    pub fn with_issue(self, issue: Issue) -> Result<Self, Error> {
        let (_, variant) = self.gtin.issn().ok_or(Error::NotASerial)?;
        self.with_variant(issue.weekday.unwrap_or(variant))?.with(Extra::Issue(issue))
    }

    /// Sets the two digits that follow the ISSN in a serial's barcode, if they are still 00.
    pub fn with_variant(self, variant: u8) -> Result<Self, Error> {
        let (issn, first) = self.gtin.issn().ok_or(Error::NotASerial)?;
        let gtin = issn.ean(variant).ok_or(Error::Variant { variant })?;
        if first != 0 && first != variant {
            return Err(Error::TwoVariants { first, second: variant });
        }
        Ok(Self { gtin, ..self })
    }

    /// The line above the bars, such as `ISBN 978-0-571-24232-0`. A plain GTIN has none.
    pub fn caption(&self, ranges: Ranges<'_>) -> Option<String> {
        let number = self.gtin.number()?;
        Some([number.scheme().label(), " ", &number.hyphenated_with(ranges)].concat())
    }

    /// A name for its file, such as `9780571242320-51995.pdf`.
    pub fn file_name(&self, format: Format) -> String {
        match self.addon() {
            Some(addon) => format!("{}-{addon}.{format}", self.gtin),
            None => format!("{}.{format}", self.gtin),
        }
    }

    fn with(self, extra: Extra) -> Result<Self, Error> {
        match (self.addon(), extra.addon()) {
            (Some(first), second) if first != second => Err(Error::TwoAddons { first, second }),
            _ => Ok(Self { extra: Some(extra), ..self }),
        }
    }

    pub(crate) fn digits(&self) -> [u8; 13] {
        let text = self.gtin.compact();
        std::array::from_fn(|index| text.as_bytes()[index] - b'0')
    }

    pub(crate) fn notes(&self) -> Vec<Note> {
        match self.extra {
            Some(Extra::Price(price)) => price.notes().to_vec(),
            Some(Extra::Issue(issue)) => issue.note().into_iter().collect(),
            None if self.gtin.issn().is_some() => vec![Note::NoIssue],
            Some(Extra::Digits(_)) | None => Vec::new(),
        }
    }
}

/// An ISSN gets the variant digits 00.
impl From<Number> for Symbol {
    fn from(number: Number) -> Self {
        Self { gtin: number.into(), extra: None }
    }
}

/// Only thirteen digits are taken: twelve are as likely an ISBN that lost one as a UPC.
impl TryFrom<Gtin> for Symbol {
    type Error = Error;

    fn try_from(gtin: Gtin) -> Result<Self, Error> {
        match gtin.digit_count() {
            13 => Ok(Self { gtin, extra: None }),
            _ => Err(Error::Length { gtin }),
        }
    }
}

/// Takes the digits and the add-on as written, so a repair is refused. A suspect number is taken;
/// warn of it with the finding's notes.
impl TryFrom<&Finding<'_>> for Symbol {
    type Error = Error;

    fn try_from(finding: &Finding<'_>) -> Result<Self, Error> {
        let as_written = matches!(finding.status(), Status::Valid | Status::Suspect);
        let gtin = finding.gtin().filter(|_| as_written);
        let symbol = Self::try_from(gtin.ok_or_else(|| finding.rejection())?)?;
        finding.addon().map_or(Ok(symbol), |addon| symbol.with_addon(addon.parse()?))
    }
}

/// Reads a number however it is written, with its add-on if it has one.
impl FromStr for Symbol {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::try_from(&diagnose(text))
    }
}
