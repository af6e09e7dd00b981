//! The amount of a fee, and the tax on it.

use std::fmt;
use std::str::FromStr;

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};
use serde::{Deserialize, Serialize};

/// The currencies that ISO 4217 gives no smaller unit.
const WHOLE_CURRENCIES: &str = "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF";

/// An amount and its currency, written as `25 EUR` or `12.50 USD`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Money {
    hundredths: u64,
    currency: String,
}

impl Money {
    pub fn is_zero(&self) -> bool {
        self.hundredths == 0
    }

    pub fn currency(&self) -> &str {
        &self.currency
    }

    /// The figure as an invoice has it: `25.00`, or `2500` in a currency with no smaller unit.
    pub fn figure(&self) -> Decimal {
        let figure = Decimal::from_i128_with_scale(self.hundredths.into(), 2);
        if self.places() == 0 { figure.normalize() } else { figure }
    }

    /// The figure and the currency.
    pub fn in_full(&self) -> String {
        format!("{} {}", self.figure(), self.currency)
    }

    fn places(&self) -> u32 {
        if WHOLE_CURRENCIES.split(' ').any(|it| it == self.currency) { 0 } else { 2 }
    }

    fn with(&self, hundredths: u64) -> Self {
        Self { hundredths, currency: self.currency.clone() }
    }

    pub(super) fn times(&self, count: u64) -> Self {
        self.with(self.hundredths.saturating_mul(count))
    }

    /// The amount before tax, the tax and their sum. Half of the smallest unit rounds up.
    pub(super) fn taxed(&self, TaxRate(rate): TaxRate, is_included: bool) -> [Self; 3] {
        let whole = Decimal::ONE_HUNDRED + if is_included { rate } else { Decimal::ZERO };
        let tax = (self.figure() * rate / whole)
            .round_dp_with_strategy(self.places(), RoundingStrategy::MidpointAwayFromZero);
        let (own, tax) =
            (self.hundredths, (tax * Decimal::ONE_HUNDRED).to_u64().unwrap_or(u64::MAX));
        let parts = if is_included {
            [own.saturating_sub(tax), tax, own]
        } else {
            [own, tax, own.saturating_add(tax)]
        };
        parts.map(|hundredths| self.with(hundredths))
    }

    fn read(text: &str) -> Option<Self> {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let amount = text.trim().trim_matches(is_letter).trim();
        let (before, after) = text.trim().split_once(amount)?;
        let currency = [before.trim(), after.trim()].into_iter().find(|it| it.len() == 3)?;
        let (whole, fraction) = amount.split_once(['.', ',']).unwrap_or((amount, ""));
        // Three places might be a thousand, or might not.
        let plain = fraction.len() <= 2 && !whole.is_empty() && !whole.starts_with('+');
        let hundredths = format!("{whole}{fraction:0<2}").parse().ok().filter(|_| plain)?;
        (before.is_empty() || after.is_empty())
            .then(|| Self { hundredths, currency: currency.to_ascii_uppercase() })
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.hundredths / 100, self.hundredths % 100) {
            (whole, 0) => write!(f, "{whole} {}", self.currency),
            (whole, fraction) => write!(f, "{whole}.{fraction:02} {}", self.currency),
        }
    }
}

impl FromStr for Money {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::read(text).ok_or_else(|| {
            format!("{text:?} is not an amount with its currency, such as 25 EUR or 12.50 USD")
        })
    }
}

crate::text::text_in_json!(Money, "Such as `25 EUR`.");

/// A percentage, such as `25.5`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct TaxRate(Decimal);

impl TaxRate {
    pub fn is_zero(self) -> bool {
        self.0.is_zero()
    }
}

impl fmt::Display for TaxRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for TaxRate {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let rate =
            Decimal::from_str_exact(text.replace(',', ".").trim_end_matches(['%', ' ']).trim())
                .ok()
                .map(|it| it.normalize());
        let fits = |rate: &Decimal| {
            (Decimal::ZERO..=Decimal::ONE_HUNDRED).contains(rate) && rate.scale() <= 3
        };
        rate.filter(fits).map(Self).ok_or_else(|| {
            format!("{text:?} is not a percentage from 0 to 100, such as 21 or 25.5")
        })
    }
}

crate::text::text_in_json!(TaxRate, "A percentage, such as `25.5`.");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tax_is_rounded_to_the_smallest_unit_and_the_parts_add_up() {
        for (price, rate, is_included, parts) in [
            ("45 EUR", "21%", false, ["45.00 EUR", "9.45 EUR", "54.45 EUR"]),
            ("1 EUR", "25,5", false, ["1.00 EUR", "0.26 EUR", "1.26 EUR"]),
            ("100 EUR", "21", true, ["82.64 EUR", "17.36 EUR", "100.00 EUR"]),
            ("4990 ISK", "24", false, ["4990 ISK", "1198 ISK", "6188 ISK"]),
        ] {
            let taxed = price.parse::<Money>().unwrap().taxed(rate.parse().unwrap(), is_included);
            assert_eq!(taxed.map(|it| it.in_full()), parts);
        }
        assert!(["-1", "101", "a", ""].iter().all(|bad| bad.parse::<TaxRate>().is_err()));
    }

    #[test]
    fn amounts_are_read_as_people_write_them() {
        for (text, read) in [("25EUR", "25 EUR"), ("usd 12,5", "12.50 USD"), ("0 ISK", "0 ISK")] {
            assert_eq!(text.parse::<Money>().unwrap().to_string(), read);
        }
        for bad in ["25", "EUR", "1,000 USD", "-5 EUR", "5 euro", "USD 5 EUR", "5 €", ""] {
            assert!(bad.parse::<Money>().is_err(), "{bad}");
        }
    }
}
