//! What a reader pays.

use std::fmt;
use std::str::FromStr;

use rust_decimal::{Decimal, RoundingStrategy};
use serde::{Deserialize, Serialize};

use crate::field::{Size, Value};
use crate::title::is_default;
use crate::{Amount, Currency, ParseError, PriceKind, Product, Territory};

/// More than any book costs in any currency. It keeps the arithmetic from overflowing.
const MOST_FIGURES: usize = 14;
/// A dollar sign alone is that of many currencies.
const SIGNS: [(&str, &str); 8] = [
    ("US$", "USD"),
    ("CA$", "CAD"),
    ("AU$", "AUD"),
    ("NZ$", "NZD"),
    ("NT$", "TWD"),
    ("£", "GBP"),
    ("€", "EUR"),
    ("₹", "INR"),
];

/// A sum that is not negative. It keeps the decimal places that it was written with.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Money(Decimal);

impl Money {
    /// Whether it is nothing.
    pub fn is_zero(self) -> bool {
        self.0.is_zero()
    }

    /// Reads figures that have no marks between their thousands, as a feed's do.
    pub fn parse_plain(text: &str) -> Result<Self, ParseError> {
        let figures = text.trim().replace(',', ".");
        let is_plain = figures.len() <= MOST_FIGURES
            && figures.bytes().all(|it| it.is_ascii_digit() || it == b'.');
        let sum = Decimal::from_str_exact(&figures).ok().filter(|_| is_plain);
        let mut sum =
            sum.ok_or_else(|| ParseError::new(text, "is not a sum; write one such as 19.95"))?;
        if sum.scale() == 1 {
            sum.rescale(2);
        }
        Ok(Self(sum))
    }

    /// The part that is taxed at `percent`, and the tax, of a sum that includes it.
    pub fn net_and_tax(self, percent: Amount) -> (Self, Self) {
        let percent = Decimal::from_str_exact(&percent.to_string()).unwrap_or_default();
        let net = self.0 * Decimal::ONE_HUNDRED / (Decimal::ONE_HUNDRED + percent);
        let mut net = net.round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero);
        net.rescale(2);
        (Self(net), Self((self.0 - net).max(Decimal::ZERO)))
    }
}

/// Reads `19.95`, `19,95`, `1,250`, `1 250,50` and `1,250.50`.
impl FromStr for Money {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let figures =
            text.trim().trim_end_matches(['-', '–']).replace([' ', '\u{a0}', '\u{202f}', '\''], "");
        let figures = figures.trim_end_matches([',', '.']);
        let Some(at) = figures.rfind([',', '.']) else { return Self::parse_plain(figures) };
        let (whole, mark, rest) = (&figures[..at], &figures[at..=at], &figures[at + 1..]);
        let has_marks = whole.contains([',', '.']);
        let is_grouping = rest.len() == 3 && (whole.contains(mark) || !has_marks && whole != "0");
        if is_grouping && mark == "." && !has_marks {
            return Err(ParseError::ambiguous(
                text,
                "could be in thousands or have decimals; write it with no point, or with two decimals",
            ));
        }
        let (whole, point) = (whole.replace([',', '.'], ""), if is_grouping { "" } else { "." });
        Self::parse_plain(&format!("{whole}{point}{rest}"))
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

serde_as_text!(Money, Money::parse_plain);
bookland_id::text_schema!(Money, "A decimal number, such as 19.95.");

/// A price in one currency.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Price))]
pub struct Price {
    /// Zero means that the product is free.
    pub amount: Money,
    /// If it is left out, it becomes the registrant's usual one.
    #[serde(default, skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub currency: Option<Currency>,
    /// Where it holds, if not wherever the product is sold.
    #[serde(default, skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub territory: Option<Territory>,
    /// If it is left out, the price includes tax, except in US and Canadian dollars.
    #[serde(default, skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub kind: Option<PriceKind>,
    /// The percentage of tax that it includes.
    #[serde(default, skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub tax: Option<Amount>,
}

impl Price {
    /// Whether the product costs nothing.
    pub fn is_free(&self) -> bool {
        self.amount.is_zero()
    }

    /// Whether it waits for the registrant's usual currency.
    pub fn lacks_currency(&self) -> bool {
        self.currency.is_none() && !self.is_free()
    }

    /// The kind as stated, or else as is usual in its currency.
    pub fn implied_kind(&self) -> PriceKind {
        let adds_tax =
            matches!(self.currency, Some(Currency::USD | Currency::CAD)) && self.tax.is_none();
        self.kind.unwrap_or(if adds_tax { PriceKind::BEFORE_TAX } else { PriceKind::WITH_TAX })
    }

    /// The same price, without what goes without saying.
    #[must_use]
    pub fn settled(mut self) -> Self {
        self.territory.take_if(|it| it.is_world() && it.excluded().next().is_none());
        let stated = self.kind.take();
        self.kind = stated.filter(|kind| *kind != self.implied_kind());
        if self.is_free() { Self { territory: self.territory, ..Self::default() } } else { self }
    }

    pub(crate) fn fault(&self) -> Option<String> {
        let problem = match (self.currency, self.tax) {
            _ if self.lacks_currency() => {
                "has no currency; add one, as in 19.95 GBP, or set your usual currency"
            }
            (_, Some(rate)) if rate > 100.into() => "has a tax of over 100%",
            (_, Some(_)) if !self.implied_kind().includes_tax() => {
                "excludes tax, and so has no rate of tax"
            }
            _ => return None,
        };
        Some(format!("{self} {problem}"))
    }

    /// Reads `19.95`, `19.95 GBP`, `GBP 19.95` or `£19.95`.
    fn sum(text: &str) -> Result<Self, ParseError> {
        if text.eq_ignore_ascii_case("free") {
            return Ok(Self::default());
        }
        let unreadable =
            || ParseError::new(text, "is not a price; write one such as 19.95 GBP, or free");
        let start = text.find(|c: char| c.is_ascii_digit()).ok_or_else(unreadable)?;
        let end = text.rfind(|c: char| c.is_ascii_digit()).map_or(start, |last| last + 1);
        let (before, after) =
            (text[..start].trim(), text[end..].trim_start_matches([',', '.', '-', '–']).trim());
        let currency = match (before, after) {
            ("", "") => None,
            ("$", "") | ("", "$") => {
                return Err(ParseError::ambiguous(
                    text,
                    "does not say which dollars; write USD, CAD or the like",
                ));
            }
            ("" | "$", name) | (name, "") => {
                let signed = SIGNS.iter().find(|(sign, _)| *sign == name);
                Some(signed.map_or(name, |(_, code)| code).parse()?)
            }
            _ => return Err(unreadable()),
        };
        Ok(Self { amount: text[start..end].parse()?, currency, ..Self::default() })
    }
}

impl Value for Price {
    fn words(&self) -> String {
        self.to_string()
    }

    fn tidy(&mut self) {
        *self = std::mem::take(self).settled();
    }

    fn add_to(&self, size: &mut Size) {
        self.territory.iter().for_each(|territory| territory.add_to(size));
    }
}

impl Product {
    /// The different prices that a barcode's add-on could carry, each with its currency.
    pub fn cover_prices(&self) -> Vec<(Money, Currency)> {
        let mut all = Vec::new();
        for price in self.prices.iter().filter(|it| !it.is_free()) {
            if let Some(currency @ (Currency::USD | Currency::CAD | Currency::GBP)) = price.currency
                && price.implied_kind().is_retail()
                && !all.contains(&(price.amount, currency))
            {
                all.push((price.amount, currency));
            }
        }
        all
    }
}

/// `19.95 GBP`, `22 EUR in DE AT, fixed, tax 7%` or `free`
impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.currency {
            None if self.is_free() => f.write_str("free")?,
            None => write!(f, "{}", self.amount)?,
            Some(currency) => write!(f, "{} {currency}", self.amount)?,
        }
        self.territory.iter().try_for_each(|territory| write!(f, " in {territory}"))?;
        self.kind.iter().try_for_each(|kind| write!(f, ", {kind}"))?;
        self.tax.iter().try_for_each(|rate| write!(f, ", tax {rate}%"))
    }
}

impl FromStr for Price {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (mut head, mut kind, mut tax) = (text.trim(), None, None);
        while let Some((rest, term)) = head.rsplit_once(", ") {
            if let Some(rate) = term.strip_suffix('%') {
                tax = Some(rate.trim_start_matches(char::is_alphabetic).parse()?);
            } else if let Ok(stated) = term.parse() {
                kind = Some(stated);
            } else {
                break;
            }
            head = rest;
        }
        let (sum, territory) =
            head.split_once(" in ").map_or((head, None), |(sum, it)| (sum, Some(it)));
        Ok(Self {
            territory: territory.map(str::parse).transpose()?,
            kind,
            tax,
            ..Self::sum(sum.trim())?
        })
    }
}
