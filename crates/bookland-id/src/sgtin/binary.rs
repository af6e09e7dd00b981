//! The bits on a tag (EPC Tag Data Standard, SGTIN-96 and SGTIN-198).

use core::fmt;

use super::{LONGEST_SERIAL, Sgtin, error};
use crate::scan::Squeezed;
use crate::{Formatted, ParseError, Reason};

pub(super) const SERIAL_BITS: usize = 38;
const HEADER_96: u64 = 0x30;
const HEADER_198: u64 = 0x36;
/// By partition. The item reference has the rest of `GTIN_BITS`.
const COMPANY_BITS: [usize; 7] = [40, 37, 34, 30, 27, 24, 20];
const GTIN_BITS: usize = 44;
const NIBBLES: usize = 52;

/// Hexadecimal digits, read or written a field at a time from the highest bit.
#[derive(Clone, Copy)]
struct Bits {
    nibbles: [u8; NIBBLES],
    at: usize,
}

impl Bits {
    const EMPTY: Self = Self { nibbles: [0; NIBBLES], at: 0 };

    fn put(&mut self, value: u64, width: usize) {
        for place in (0..width).rev() {
            self.nibbles[self.at / 4] |= ((value >> place & 1) as u8) << (3 - self.at % 4);
            self.at += 1;
        }
    }

    fn take(&mut self, width: usize) -> u64 {
        (0..width).fold(0, |value, _| {
            let bit = self.nibbles[self.at / 4] >> (3 - self.at % 4) & 1;
            self.at += 1;
            value << 1 | u64::from(bit)
        })
    }
}

impl Sgtin {
    fn start_tag(self, header: u64) -> Option<Bits> {
        let (company_len, company, item) = self.fields()?;
        let partition = 12 - company_len;
        let mut bits = Bits::EMPTY;
        bits.put(header, 8);
        bits.put(self.filter.into(), 3);
        bits.put(partition as u64, 3);
        bits.put(company, COMPANY_BITS[partition]);
        bits.put(item, GTIN_BITS - COMPANY_BITS[partition]);
        Some(bits)
    }

    /// The 24 hexadecimal digits of a 96-bit tag. `None` if the company prefix's length is not
    /// known, or unless the serial is a number below 2³⁸ with no leading zero.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.hex96().unwrap(), "303654F14827A9C000001A85");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hex96(self) -> Option<Formatted> {
        let mut bits = self.start_tag(HEADER_96)?;
        bits.put(self.numeric_serial()?, SERIAL_BITS);
        let digits = bits.nibbles[..24].iter();
        Some(digits.fold(Formatted::EMPTY, |hex, nibble| hex.number::<16>((*nibble).into(), 1)))
    }

    /// The 52 hexadecimal digits of a 198-bit tag. `None` if the company prefix's length is not
    /// known.
    ///
    /// ```
    /// # use bookland_id::Sgtin;
    /// let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789")?;
    /// assert_eq!(copy.hex198().unwrap().to_string().len(), 52);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hex198(self) -> Option<impl fmt::Display> {
        let mut bits = self.start_tag(HEADER_198)?;
        self.serial.iter().for_each(|byte| bits.put((*byte).into(), 7));
        Some(fmt::from_fn(move |f| {
            bits.nibbles.iter().try_for_each(|nibble| write!(f, "{nibble:X}"))
        }))
    }
}

pub(super) fn decode(hex: &Squeezed) -> Result<Sgtin, ParseError> {
    let mut bits = Bits::EMPTY;
    for (place, nibble) in bits.nibbles.iter_mut().enumerate().take(hex.len) {
        *nibble = hex.number(place, place + 1, 16)? as u8;
    }
    let header = bits.take(8);
    // Some programs do not pad 198 bits to whole 16-bit words.
    if !matches!((header, hex.len), (HEADER_96, 24) | (HEADER_198, 50 | NIBBLES)) {
        return Err(error(Reason::Length));
    }
    let (filter, partition) = (bits.take(3) as u8, bits.take(3) as usize);
    let company_bits = *COMPANY_BITS.get(partition).ok_or(error(Reason::Syntax))?;
    let (company, item) = (bits.take(company_bits), bits.take(GTIN_BITS - company_bits));
    let mut serial = [0; LONGEST_SERIAL];
    if header == HEADER_96 {
        let number = bits.take(SERIAL_BITS);
        let width = number.max(1).ilog10() as usize + 1;
        serial[..width].copy_from_slice(Formatted::EMPTY.decimal(number, width).as_bytes());
    } else {
        serial.fill_with(|| bits.take(7) as u8);
    }
    let len = serial.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1);
    let sgtin = Sgtin::from_fields(12 - partition, company, item, serial.into_iter().take(len))?;
    Ok(Sgtin { filter, ..sgtin })
}
