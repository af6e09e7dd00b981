//! The serialised GTIN, which names one copy, as on an RFID tag.

mod binary;
pub(crate) mod elements;

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use crate::check::pow10;
use crate::scan::Squeezed;
use crate::uri::{self, strip_prefix};
use crate::{Formatted, Gtin, Kind, ParseError, Ranges, Reason};

const LONGEST_SERIAL: usize = 20;
/// An item sold at the till.
const USUAL_FILTER: u8 = 1;

const fn error(reason: Reason) -> ParseError {
    ParseError::new(Kind::Sgtin, reason)
}

/// A GTIN and a serial. Those two decide equality.
///
/// The EPC forms also need the length of the company prefix. It comes with a value read from an
/// EPC form; for an ISBN or ISMN, [`split_with`](Self::split_with) takes it from the range data.
///
/// ```
/// use bookland_id::{Ranges, Sgtin, isbn};
/// let copy = Sgtin::new(isbn!("978-81-7525-766-5").into(), "1")?.split_with(Ranges::BUNDLED);
/// assert_eq!(copy.urn().unwrap().to_string(), "urn:epc:id:sgtin:978817525.0766.1");
/// assert_eq!(copy.hex96().unwrap(), "302FA5791F50BF8000000001");
/// assert_eq!(copy, "(01)09788175257665(21)1".parse()?);
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Sgtin {
    gtin: Gtin,
    /// Padded with zero bytes.
    serial: [u8; LONGEST_SERIAL],
    company_len: Option<u8>,
    filter: u8,
}

compact_traits!(Sgtin);

impl Sgtin {
    /// Fails unless the serial has 1 to 20 of the 82 characters that GS1 allows, or if the GTIN
    /// is an ISSN's, which the EPC standard rules out.
    ///
    /// ```
    /// # use bookland_id::{Sgtin, isbn};
    /// assert_eq!(Sgtin::new(isbn!("0306406152").into(), "A7")?.serial(), "A7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(gtin: Gtin, serial: &str) -> Result<Self, ParseError> {
        Self::from_bytes(gtin, serial.bytes())
    }

    fn from_bytes(gtin: Gtin, bytes: impl Iterator<Item = u8>) -> Result<Self, ParseError> {
        let mut serial = [0; LONGEST_SERIAL];
        for (place, byte) in bytes.enumerate() {
            if !byte.is_ascii_alphanumeric() && !b"!\"%&'()*+,-./:;<=>?_".contains(&byte) {
                return Err(error(Reason::Character));
            }
            *serial.get_mut(place).ok_or(error(Reason::Length))? = byte;
        }
        match (serial[0], gtin.issn()) {
            (0, _) => Err(error(Reason::Length)),
            (_, Some(_)) => Err(error(Reason::Prefix)),
            _ => Ok(Self { gtin: gtin.gtin14(), serial, company_len: None, filter: USUAL_FILTER }),
        }
    }

    /// Reads a pure identity or tag URI, the hexadecimal of a 96- or 198-bit tag, an element
    /// string or a Digital Link.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// assert_eq!(Sgtin::parse("303654F14827A9C000001A85")?.serial(), "6789");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        if let Some(fields) = strip_prefix(text, "urn:epc:id:sgtin:") {
            Self::parse_uri_fields(fields)
        } else if let Some(fields) = strip_prefix(text, "urn:epc:tag:sgtin-198:") {
            Self::parse_tag_fields(fields)
        } else if let Some(fields) = strip_prefix(text, "urn:epc:tag:sgtin-96:") {
            let sgtin = Self::parse_tag_fields(fields)?;
            sgtin.numeric_serial().map(|_| sgtin).ok_or(error(Reason::Syntax))
        } else if text.starts_with('3') {
            binary::decode(&Squeezed::new(Kind::Sgtin, text.as_bytes())?)
        } else {
            elements::read(text)?.1.ok_or(error(Reason::Syntax))
        }
    }

    fn parse_tag_fields(fields: &str) -> Result<Self, ParseError> {
        match fields.as_bytes() {
            [filter @ b'0'..=b'7', b'.', ..] => {
                Ok(Self { filter: filter - b'0', ..Self::parse_uri_fields(&fields[2..])? })
            }
            _ => Err(error(Reason::Syntax)),
        }
    }

    fn parse_uri_fields(fields: &str) -> Result<Self, ParseError> {
        let mut fields = fields.splitn(3, '.');
        let [Some(company), Some(item), Some(serial)] = [(); 3].map(|()| fields.next()) else {
            return Err(error(Reason::Syntax));
        };
        if !(6..=12).contains(&company.len()) || company.len() + item.len() != 13 {
            return Err(error(Reason::Length));
        }
        let number =
            |text: &str| Squeezed::exactly(Kind::Sgtin, text.len(), text)?.decimal(0, text.len());
        Self::from_fields(company.len(), number(company)?, number(item)?, uri::bytes(serial, true))
    }

    fn from_fields(
        company_len: usize,
        company: u64,
        item: u64,
        serial: impl Iterator<Item = u8>,
    ) -> Result<Self, ParseError> {
        let items = pow10(12 - company_len);
        if company >= pow10(company_len) || item >= 10 * items {
            return Err(error(Reason::Syntax));
        }
        let gtin = Gtin::with_check(item / items * pow10(12) + company * items + item % items, 14);
        Ok(Self { company_len: Some(company_len as u8), ..Self::from_bytes(gtin, serial)? })
    }

    /// The company prefix's length, the prefix, and the indicator with the item reference.
    fn fields(self) -> Option<(usize, u64, u64)> {
        let company_len = usize::from(self.company_len?);
        let (body, items) = (self.gtin.to_u64() / 10, pow10(12 - company_len));
        Some((company_len, body % pow10(12) / items, body / pow10(12) * items + body % items))
    }

    /// Fills in the company prefix's length if it is missing and the number itself tells: an ISBN
    /// in an assigned range, an ISMN or a GTIN-8.
    ///
    /// ```
    /// # use bookland_id::{Ranges, Sgtin};
    /// let bare = Sgtin::parse("(01)09780306406157(21)6789")?;
    /// assert!(bare.urn().is_none() && bare.split_with(Ranges::BUNDLED).urn().is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn split_with(self, ranges: Ranges<'_>) -> Self {
        let item = self.gtin.with_indicator(0).and_then(Gtin::number);
        let known = match item.map(|number| number.lengths(ranges)) {
            Some((group, registrant @ 1..)) => Some((3 + group + registrant) as u8),
            _ => (self.gtin.to_u64() < pow10(8)).then_some(8),
        };
        Self { company_len: self.company_len.or(known.filter(|len| *len >= 6)), ..self }
    }

    /// Sets the company prefix's length; `None` unless it is 6 to 12.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let bare = Sgtin::parse("(01)09780306406157(21)6789")?;
    /// assert!(bare.with_company_prefix_len(7).unwrap().hex96().is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_company_prefix_len(self, len: u8) -> Option<Self> {
        (6..=12).contains(&len).then_some(Self { company_len: Some(len), ..self })
    }

    /// Another copy of the same item; `None` if the serial is not one that GS1 allows.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.with_serial("6790").unwrap().serial(), "6790");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_serial(self, serial: &str) -> Option<Self> {
        Some(Self { serial: Self::new(self.gtin, serial).ok()?.serial, ..self })
    }

    /// Sets the tag's filter value; `None` above 7.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.with_filter(2).unwrap().filter(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_filter(self, filter: u8) -> Option<Self> {
        (filter <= 7).then_some(Self { filter, ..self })
    }

    /// The trade item, with fourteen digits.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.gtin().compact(), "09780306406157");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn gtin(self) -> Gtin {
        self.gtin
    }

    /// The serial.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.serial(), "6789");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn serial(&self) -> &str {
        core::str::from_utf8(&self.serial).unwrap_or_default().trim_end_matches('\0')
    }

    /// The tag's filter value: as read, or else 1, an item sold at the till.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.filter(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn filter(self) -> u8 {
        self.filter
    }

    /// The serial as a 96-bit tag holds it: 38 bits, with no leading zero.
    fn numeric_serial(self) -> Option<u64> {
        let serial = self.serial();
        let plain = serial == "0" || serial.starts_with(|first| matches!(first, '1'..='9'));
        serial.parse().ok().filter(|number| plain && *number < 1 << binary::SERIAL_BITS)
    }

    /// The raw element string: `01`, the GTIN, `21`, the serial.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.compact(), "0109780306406157216789");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compact(self) -> Formatted {
        Formatted::EMPTY.text("01").text(&self.gtin.compact()).text("21").text(self.serial())
    }

    /// The element string with brackets.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.element_string(), "(01)09780306406157(21)6789");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn element_string(self) -> Formatted {
        Formatted::EMPTY.text("(01)").text(&self.gtin.compact()).text("(21)").text(self.serial())
    }

    /// The GS1 Digital Link.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.digital_link().to_string(), "https://id.gs1.org/01/09780306406157/21/6789");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn digital_link(self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, "{}/21/", self.gtin.digital_link())?;
            let needs_escape = |byte: u8| !byte.is_ascii_alphanumeric() && !b"-._".contains(&byte);
            uri::write_escaped(f, self.serial().bytes(), needs_escape)
        })
    }

    /// The pure identity URI; `None` if the company prefix's length is not known.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.urn().unwrap().to_string(), "urn:epc:id:sgtin:9780306.040615.6789");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn urn(self) -> Option<impl fmt::Display> {
        let fields = self.uri_fields()?;
        Some(fmt::from_fn(move |f| write!(f, "urn:epc:id:sgtin:{fields}")))
    }

    /// The tag URI, for 96 bits if the serial fits and otherwise for 198.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.tag_urn().unwrap().to_string(), "urn:epc:tag:sgtin-96:1.9780306.040615.6789");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tag_urn(self) -> Option<impl fmt::Display> {
        let (fields, filter) = (self.uri_fields()?, self.filter);
        let bits = if self.numeric_serial().is_some() { 96 } else { 198 };
        Some(fmt::from_fn(move |f| write!(f, "urn:epc:tag:sgtin-{bits}:{filter}.{fields}")))
    }

    fn uri_fields(self) -> Option<impl fmt::Display> {
        let (company_len, company, item) = self.fields()?;
        Some(fmt::from_fn(move |f| {
            write!(f, "{company:0company_len$}.{item:0width$}.", width = 13 - company_len)?;
            uri::write_escaped(f, self.serial().bytes(), |byte| b"\"%&/<>?".contains(&byte))
        }))
    }
}

impl PartialEq for Sgtin {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Sgtin {}

impl PartialOrd for Sgtin {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Sgtin {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.gtin, self.serial).cmp(&(other.gtin, other.serial))
    }
}

impl Hash for Sgtin {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.gtin, self.serial).hash(state);
    }
}
