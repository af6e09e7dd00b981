//! The prices in a row, whose currency may be in the cell, the heading or another column.

use bookland_record::{Currency, Price};

use super::cells::{self, Cause};
use super::columns::Column;
use crate::table::Row;
use crate::table::plan::Field;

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
    let beside = others.iter().filter(is_its).find_map(|it| it.value(row));
    let currency = match (column.meaning.field, beside) {
        (Field::Price(Some(currency)), _) => Some(currency),
        (_, beside) => beside
            .map(|it| it.parse().map_err(|error| format!("its currency {error}")))
            .transpose()?,
    };
    price(text, currency)
}

pub(super) fn price(text: &str, currency: Option<Currency>) -> Result<Option<Price>, Cause> {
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
