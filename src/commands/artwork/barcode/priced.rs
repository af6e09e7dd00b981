//! Gives a barcode the price in its number's record.

use anyhow::{Context as _, bail};
use bookland_barcode::{Currency, Symbol};
use bookland_registry::{Actor, Registry};

/// Where the record has several prices that an add-on can carry, none is chosen for the user.
pub fn symbol(
    registry: &Registry,
    symbol: &Symbol,
    currency: Option<Currency>,
) -> anyhow::Result<Symbol> {
    let number = symbol.gtin().number().context("only an ISBN or an ISMN has a record")?;
    let entry = registry.entry(&Actor::operator(), number)?;
    let prices = entry.record.map(|record| record.product.cover_prices()).unwrap_or_default();
    let asked = prices.iter().filter(|(_, own)| currency.is_none_or(|it| it.name() == own.code()));
    let prices: Vec<_> = asked.map(|(amount, currency)| format!("{amount}{currency}")).collect();
    match &prices[..] {
        [only] => Ok((*symbol).with_price(only.parse()?)?),
        [] => bail!(
            "the record of {} has no retail price in {}",
            entry.display,
            currency
                .map_or("USD, CAD or GBP, which are all that an add-on can carry", Currency::name)
        ),
        _ => bail!(
            "the record of {} has several prices ({}); choose with --currency, or give one as --price",
            entry.display,
            prices.join(", ")
        ),
    }
}
