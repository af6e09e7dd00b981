//! Prices in the five-digit add-on.

use bookland_id::word_enum;
use std::str::FromStr;

use crate::addon::Addon;
use crate::error::Error;
use crate::note::Note;

word_enum! {
    /// A currency that the add-on names without doubt.
    #[non_exhaustive]
    pub enum Currency as "a currency that an add-on can carry" {
        /// US dollars.
        Usd = "USD",
        /// Canadian dollars.
        Cad = "CAD",
        /// Pounds sterling.
        Gbp = "GBP",
    }
}

/// A price that an add-on can carry, read from text such as `19.95USD`, `CAD 24` or `£7.99`.
/// The word `none` stands for no price.
///
/// ```
/// use bookland_barcode::Price;
///
/// assert_eq!("19.95USD".parse::<Price>()?.addon().to_string(), "51995");
/// assert!("19.95EUR".parse::<Price>().is_err());
/// # Ok::<(), bookland_barcode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Price {
    addon: Addon,
}

const NO_CURRENCY: &str = "add its currency, USD, CAD or GBP, as in 19.95USD";
const OTHER_CURRENCY: &str =
    "only USD, CAD and GBP have a code; use the add-on 90000, which means no price";
const NO_AMOUNT: &str = "write an amount with at most two decimals and a currency, as in 19.95USD";

impl Price {
    /// Reads a price whose currency may be left out, as in a table's column of amounts.
    pub fn parse_in(text: &str, currency: Currency) -> Result<Self, Error> {
        Self::read(text, Some(currency))
    }

    /// The five digits.
    pub fn addon(self) -> Addon {
        self.addon
    }

    pub(crate) fn notes(self) -> &'static [Note] {
        match self.addon.digits()[0] {
            9 => &[],
            1..=4 => &[Note::Price, Note::LargePrice],
            _ => &[Note::Price],
        }
    }

    fn read(text: &str, usual: Option<Currency>) -> Result<Self, Error> {
        let addon = if text.trim().eq_ignore_ascii_case("none") {
            Ok(Addon::NO_PRICE)
        } else {
            split(text, usual).and_then(|(cents, currency)| encode(cents, currency))
        };
        let refuse = |reason| Error::Price { text: text.to_owned(), reason };
        addon.map(|addon| Self { addon }).map_err(refuse)
    }
}

impl FromStr for Price {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, None)
    }
}

fn split(text: &str, usual: Option<Currency>) -> Result<(u32, Currency), &'static str> {
    let in_amount = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '-');
    let start = text.find(in_amount).ok_or(NO_AMOUNT)?;
    let end = text.rfind(in_amount).ok_or(NO_AMOUNT)? + 1;
    let cents = cents(&text[start..end]).ok_or(NO_AMOUNT)?;
    let sign: String = text[..start].chars().chain(text[end..].chars()).collect();
    let sign = sign.replace(char::is_whitespace, "").to_ascii_uppercase();
    let currency = match sign.as_str() {
        "" => usual.ok_or(NO_CURRENCY)?,
        "$" => usual.filter(|&currency| currency != Currency::Gbp).ok_or(NO_CURRENCY)?,
        "USD" | "US$" | "$US" | "$USD" | "USD$" => Currency::Usd,
        "CAD" | "CA$" | "C$" | "CAN$" | "$CAN" | "$CAD" | "CAD$" => Currency::Cad,
        "GBP" | "£" | "£GBP" | "GBP£" => Currency::Gbp,
        _ => return Err(OTHER_CURRENCY),
    };
    Ok((cents, currency))
}

/// Three decimals are refused, so `1,995` is never taken for either of the things it may mean.
fn cents(amount: &str) -> Option<u32> {
    let (whole, decimals) = amount.split_once(['.', ',']).unwrap_or((amount, ""));
    let digits = || whole.bytes().chain(decimals.bytes());
    if decimals.len() > 2 || digits().next().is_none() || !digits().all(|b| b.is_ascii_digit()) {
        return None;
    }
    let padded = digits().chain(std::iter::repeat_n(b'0', 2 - decimals.len()));
    Some(padded.fold(0, |sum: u32, b| sum.saturating_mul(10).saturating_add(u32::from(b - b'0'))))
}

fn encode(cents: u32, currency: Currency) -> Result<Addon, &'static str> {
    let value = match (currency, cents) {
        (_, 0) => return Err("it is zero; use the add-on 90000, which means no price"),
        (Currency::Gbp, ..=9999) => cents,
        (Currency::Cad, ..=9999) => 60_000 + cents,
        (Currency::Usd, ..=9998) => 50_000 + cents,
        (Currency::Usd, 10_000..=49_999) => cents,
        (Currency::Usd, _) => {
            return Err("US prices run to 99.98 and from 100.00 to 499.99; for any other, \
                        use the add-on 59999, which tells the till that the price is not encoded");
        }
        _ => return Err("the highest is 99.99; use the add-on 90000, which means no price"),
    };
    Ok(Addon::five(value))
}
