//! Where a product is sold, by whom, and for how much.

use bookland_record::{
    Availability, Currency, Money, Price, PriceKind, Product, Right, RightKind, Territory,
};

use super::Defaults;
use super::values::{code_of, either, has_code, stated, text};
use crate::xml::Element;

pub(super) const FREE: &str = "01";

/// Each `SupplyDetail`, in either release.
pub(super) fn details(product: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    product.all("ProductSupply").chain([product]).flat_map(|it| it.all("SupplyDetail"))
}

pub(super) fn read(element: Element<'_>, defaults: &Defaults, product: &mut Product) {
    let publishing = element.child("PublishingDetail").unwrap_or(element);
    product.rights = publishing.children().filter_map(right).collect();
    for detail in details(element) {
        if product.supplier.is_empty() {
            product.supplier = supplier(detail).unwrap_or_default();
        }
        product.availability = product.availability.or_else(|| availability(detail));
        product.prices.extend(detail.children().filter_map(|it| price(it, defaults)));
    }
}

pub(super) fn supplier(detail: Element<'_>) -> Option<String> {
    text(stated(detail.child("Supplier").unwrap_or(detail), "SupplierName")?)
}

pub(super) fn availability(detail: Element<'_>) -> Option<Availability> {
    if let Some(code) = stated(detail, "ProductAvailability") {
        return Availability::from_code(&code.text());
    }
    Availability::from_code(match &*detail.text_of("AvailabilityCode")? {
        "IP" => "20",
        "MD" => "23",
        "TO" => "22",
        "NP" | "NY" => "10",
        "AB" => "01",
        "PP" => "09",
        "OP" => "51",
        "OI" => "40",
        "RP" | "RU" => "32",
        "TP" | "TU" => "31",
        "WS" => "46",
        _ => return None,
    })
}

/// The places that these children of `parent` name.
fn places(parent: Element<'_>, included: &[&str], excluded: &[&str]) -> Option<Territory> {
    let codes = |names: &[&str]| {
        let lists = parent.children().filter(|it| it.is_leaf() && names.contains(&it.name()));
        lists.map(|it| it.text()).collect::<Vec<_>>().join(" ").replace("ROW", "WORLD")
    };
    match (codes(included), codes(excluded)) {
        (included, _) if included.is_empty() => None,
        (included, excluded) if excluded.is_empty() => included.parse().ok(),
        (included, excluded) => format!("{included} except {excluded}").parse().ok(),
    }
}

/// The territory of a right, a market or a price.
pub(super) fn territory(parent: Element<'_>) -> Option<Territory> {
    const OLDER: &[&str] = &[
        "RightsCountry",
        "RightsTerritory",
        "CountryCode",
        "Territory",
        "SupplyToCountry",
        "SupplyToTerritory",
    ];
    match parent.child("Territory").filter(|it| !it.is_leaf()) {
        Some(it) => places(
            it,
            &["CountriesIncluded", "RegionsIncluded"],
            &["CountriesExcluded", "RegionsExcluded"],
        ),
        None => places(
            parent,
            OLDER,
            &["CountryExcluded", "TerritoryExcluded", "SupplyToCountryExcluded"],
        ),
    }
}

pub(super) fn right(element: Element<'_>) -> Option<Right> {
    let (code, territory) = match element.name_bytes() {
        b"SalesRights" => (code_of(element, "SalesRightsType")?, territory(element)?),
        b"NotForSale" => ("03".into(), territory(element)?),
        b"ROWSalesRightsType" if matches!(&*element.text(), "01" | "02") => {
            (element.text(), Territory::world())
        }
        _ => return None,
    };
    let kind = match &*code {
        "01" | "07" => RightKind::Exclusive,
        "02" | "08" => RightKind::NonExclusive,
        "03" | "04" | "05" | "06" => RightKind::NotForSale,
        _ => return None,
    };
    Some(Right { kind, territory })
}

/// The territory of the market that a `SupplyDetail` serves.
pub(super) fn market(detail: Element<'_>) -> Option<Territory> {
    territory(detail.parent()?.child("Market").unwrap_or(detail))
}

/// What a reader pays, if this child of a `SupplyDetail` says that. Prices for libraries, for
/// quantities or for a limited time are not a record's.
pub(super) fn price(element: Element<'_>, defaults: &Defaults) -> Option<Price> {
    let is_special = |child: Element<'_>| match child.name_bytes() {
        b"PriceQualifier" => !matches!(&*child.text(), "00" | "05"),
        b"PriceDate" => !has_code(child, "PriceDateRole", &["14"]),
        b"PriceCondition" => !has_code(child, "PriceConditionType", &["00"]),
        name => matches!(name, b"MinimumOrderQuantity" | b"PriceEffectiveUntil"),
    };
    let price = match element.name_bytes() {
        b"UnpricedItemType" if element.text() == FREE => Price::default(),
        // Release 2.1 lets an amount stand alone.
        b"PriceAmount" => sum(element.parent()?, defaults)?,
        b"Price" if element.children().any(is_special) => return None,
        b"Price" if has_code(element, "UnpricedItemType", &[FREE]) => Price::default(),
        b"Price" => sum(element, defaults)?,
        _ => return None,
    };
    let territory = territory(element).or_else(|| market(element.parent()?));
    Some(Price { territory, ..price }.settled())
}

fn sum(element: Element<'_>, defaults: &Defaults) -> Option<Price> {
    let kind = either(element, "PriceType", "PriceTypeCode").map(Element::text);
    let kind =
        kind.map_or(defaults.price_kind, |code| PriceKind::from_code(&format!("{code:0>2}")));
    let currency =
        element.text_of("CurrencyCode").map_or(defaults.currency, |it| Currency::from_code(&it));
    let mut taxes = element.all("Tax").chain(element.child("TaxRatePercent1").map(|_| element));
    let only_tax = taxes.next().filter(|_| taxes.next().is_none());
    let rate = only_tax
        .and_then(|it| either(it, "TaxRatePercent", "TaxRatePercent1")?.text().parse().ok());
    let price = Price {
        amount: Money::parse_plain(&element.text_of("PriceAmount")?)
            .ok()
            .filter(|it| !it.is_zero())?,
        currency: Some(currency?),
        territory: None,
        kind,
        tax: rate.filter(|rate| *rate <= 100.into() && kind.is_none_or(PriceKind::includes_tax)),
    };
    price.implied_kind().is_retail().then_some(price)
}
