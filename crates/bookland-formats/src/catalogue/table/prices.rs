//! The prices in a row, whose currency may be in the cell, the heading or another column.

use bookland_record::{Currency, Price, fold};

use super::cells::{self, Cause};
use super::columns::Column;
use crate::table::Row;
use crate::table::plan::{Field, euro_market};

/// The price in `column`. `others` are the columns that are about the same product.
pub(super) fn read(
    row: Row<'_>,
    column: &Column,
    others: &[&Column],
    text: &str,
) -> Result<Option<Price>, Cause> {
    let is_its = |it: &&&Column| {
        it.meaning.field == Field::Currency
            && it.meaning.ordinal.is_none_or(|own| Some(own) == column.meaning.ordinal)
    };
    let beside = others.iter().filter(is_its).find_map(|it| Some((it, it.value(row)?)));
    let is_assumed = beside.as_ref().is_some_and(|(it, _)| it.fallback.is_some());
    let beside = beside.map(|(_, it)| it.parse().map_err(|error| format!("its currency {error}")));
    let market = fold(&column.name).split(' ').find_map(euro_market);
    let headed = match column.meaning.field {
        Field::Price(currency) => currency.or(market.and(Some(Currency::EUR))),
        _ => None,
    };
    let currency = headed.map(Ok).or(beside).transpose()?;
    let Some(mut price) = price(text, currency)? else { return Ok(None) };
    if let Some(stated) = currency.filter(|_| headed.is_some() || !is_assumed)
        && price.currency.is_some_and(|own| own != stated)
    {
        return Err(format!("its heading or its row says that it is in {stated}"));
    }
    if price.currency == Some(Currency::EUR) && price.territory.is_none() {
        price.territory = market.and_then(|country| country.parse().ok());
    }
    Ok(Some(price))
}

/// Whether any of a column's values names a currency other than `usual`.
pub(super) fn belie(mut values: impl Iterator<Item = impl AsRef<str>>, usual: Currency) -> bool {
    values.any(|text| {
        text.as_ref().parse().is_ok_and(|it: Price| it.currency.is_some_and(|own| own != usual))
    })
}

fn price(text: &str, currency: Option<Currency>) -> Result<Option<Price>, Cause> {
    let uses_dollar_sign =
        currency.is_some_and(|it| it.code().ends_with('D') || it.code() == "MXN");
    let bare = text.strip_prefix('$').filter(|_| uses_dollar_sign).unwrap_or(text);
    let mut price: Price = bare.parse().map_err(|error| cells::cause(bare, error))?;
    // A list has zero where no price is set.
    if price.is_free() {
        return Ok(text.to_lowercase().contains("free").then_some(price));
    }
    price.currency = price.currency.or(currency);
    price.currency.ok_or(
        "it has no currency; set your usual one, or give the list a default such as currency=EUR",
    )?;
    Ok(Some(price))
}
