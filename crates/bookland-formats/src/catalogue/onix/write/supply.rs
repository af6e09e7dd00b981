//! Sales rights, and block 6: the supplier, the availability and the prices.

use bookland_record::{Price, Right, RightKind, Territory};

use super::revise::Revision;
use crate::catalogue::markup::Node;
use crate::catalogue::onix::{Defaults, supply};

/// The role of the date on which a product that is not in stock should come.
const EXPECTED: &str = "08";

pub(super) fn revise(product: &mut Node<'_>, revision: &Revision<'_>) {
    let before = &revision.before.product;
    if let Some(rights) = revision.changed(|it| &it.product.rights) {
        set_rights(product.block("PublishingDetail"), rights);
    }
    if let Some(name) = revision.changed(|it| &it.product.supplier) {
        let was_it = |it: &&mut Node<'_>| {
            it.read(|it, _| supply::supplier(it)).unwrap_or_default() == before.supplier
        };
        for detail in details(product).filter(was_it) {
            detail.remove(&["SupplyContact", "SupplierOwnCoding", "Stock"]);
            let supplier = detail.block("Supplier");
            supplier.children.retain(|it| it.value("WebsiteRole") == "29");
            supplier.set_text("SupplierName", name);
        }
    }
    if let Some(availability) = revision.changed(|it| it.product.availability) {
        let had_it =
            |it: &&mut Node<'_>| it.read(|it, _| supply::availability(it)) == before.availability;
        for detail in details(product).filter(had_it) {
            detail.set_codes("ProductAvailability", availability.map(|it| it.code()));
            let is_awaited = availability.is_some_and(|it| it.code().starts_with(['1', '3']));
            detail.remove_if("SupplyDate", |it| {
                !is_awaited && it.value("SupplyDateRole") == EXPECTED
            });
        }
    }
    if let Some(prices) = revision.changed(|it| &it.product.prices) {
        set_prices(product, prices);
    }
}

/// Each `SupplyDetail`. There is one, if only an empty one.
fn details<'n, 'a>(product: &'n mut Node<'a>) -> impl Iterator<Item = &'n mut Node<'a>> {
    product.block("ProductSupply").block("SupplyDetail");
    product.all_mut("ProductSupply").flat_map(|it| it.all_mut("SupplyDetail"))
}

pub(super) fn territory<'a>(territory: &Territory) -> Node<'a> {
    let list = |name, codes: &mut dyn Iterator<Item = &str>, is_country: bool| {
        Node::text(
            name,
            &codes.filter(|it| (it.len() == 2) == is_country).collect::<Vec<_>>().join(" "),
        )
    };
    Node::new("Territory")
        .with(list("CountriesIncluded", &mut territory.included(), true))
        .with(list("RegionsIncluded", &mut territory.included(), false))
        .with(list("CountriesExcluded", &mut territory.excluded(), true))
        .with(list("RegionsExcluded", &mut territory.excluded(), false))
}

fn right<'a>(right: &Right) -> Node<'a> {
    let kind = match right.kind {
        RightKind::Exclusive => "01",
        RightKind::NonExclusive => "02",
        _ => "03",
    };
    Node::new("SalesRights").with_code("SalesRightsType", kind).with([territory(&right.territory)])
}

/// A right whose territory changes keeps its node, with its restrictions.
fn set_rights(block: &mut Node<'_>, rights: &[Right]) {
    let said = |node: &Node<'_>| node.read(|it, _| supply::right(it));
    let covers_world = rights.iter().any(|it| it.territory.is_world());
    block.remove_if("ROWSalesRightsType", |it| match said(it) {
        Some(rest) => !rights.contains(&rest),
        None => covers_world || rights.is_empty(),
    });
    let standing: Vec<_> = block.children.iter().filter_map(said).collect();
    let mut unplaced: Vec<_> = rights.iter().filter(|it| !standing.contains(it)).collect();
    block.children.retain_mut(|node| {
        let Some(old) = said(node).filter(|old| !rights.contains(old)) else { return true };
        let successor = unplaced.iter().position(|it| it.kind == old.kind);
        successor.map(|at| node.set(territory(&unplaced.remove(at).territory))).is_some()
    });
    block.put_all(unplaced.into_iter().map(right));
}

/// Where a new price goes: to the supply for its territory, which is made if the markets lack it.
/// Also gives whether that supply is for just this territory.
fn supply_for(product: &mut Node<'_>, wanted: Option<&Territory>) -> (usize, bool) {
    // One that has just been made is for another price, and has no origin to read.
    let market = |it: &mut Node<'_>| it.read(|it, _| Some(supply::market(it)));
    let is_fed = product.block("ProductSupply").origin.is_some();
    let all: Vec<_> = details(product).map(market).collect();
    let markets: Vec<_> =
        all.iter().filter(|it| it.is_some() || !is_fed).map(|it| it.clone().flatten()).collect();
    if markets.is_empty() {
        return (0, wanted.is_none());
    }
    if let Some(place) = markets.iter().position(|it| it.as_ref() == wanted) {
        return (place, true);
    }
    let Some(wanted) = wanted else { return (0, true) };
    let covers = |it: &Territory| wanted.included().all(|place| it.has(place));
    if let Some(place) = markets.iter().position(|it| it.as_ref().is_none_or(covers)) {
        return (place, false);
    }
    let mut detail = product.block("ProductSupply").block("SupplyDetail").clone();
    detail
        .children
        .retain(|it| matches!(it.name, "Supplier" | "ProductAvailability" | "SupplyDate"));
    let market = Node::new("Market").with([territory(wanted)]);
    product.put(Node::new("ProductSupply").with([market, Node { origin: None, ..detail }]));
    (all.len(), true)
}

/// A price that keeps its currency and territory keeps its node, with its discounts and dates.
fn set_prices(product: &mut Node<'_>, prices: &[Price]) {
    if prices == [Price::default()] {
        for detail in details(product) {
            detail.remove(&["Price"]);
            detail.set(Node::code("UnpricedItemType", supply::FREE));
        }
        return;
    }
    let said = |node: &Node<'_>| node.read(|it, _| supply::price(it, &Defaults::default()));
    let all_said: Vec<_> =
        details(product).flat_map(|it| it.children.iter().filter_map(said)).collect();
    let mut unplaced: Vec<_> = prices.iter().filter(|it| !all_said.contains(it)).collect();
    let mut successors: Vec<(Price, &Price)> = Vec::new();
    for detail in details(product) {
        detail.children.retain_mut(|node| {
            let Some(old) = said(node).filter(|old| !prices.contains(old)) else { return true };
            let is_successor = |it: &&Price| {
                !it.is_free() && (it.currency, &it.territory) == (old.currency, &old.territory)
            };
            let known = successors.iter().find(|it| it.0 == old).map(|it| it.1);
            let Some(new) =
                known.or_else(|| Some(unplaced.remove(unplaced.iter().position(is_successor)?)))
            else {
                return false;
            };
            describe(node, &old, new);
            successors.push((old, new));
            true
        });
    }
    for price in unplaced {
        let (place, is_its_own) = supply_for(product, price.territory.as_ref());
        let Some(detail) = details(product).nth(place) else { continue };
        let mut node = Node::new("Price");
        describe(&mut node, &Price::default(), price);
        node.put_all(price.territory.as_ref().filter(|_| !is_its_own).map(territory));
        let is_alone = prices.len() == 1 && !detail.has("Price") && !node.has("Territory");
        // One that stood for the whole supply is now one of its prices.
        let unpriced = detail
            .children
            .extract_if(.., |it| it.name == "UnpricedItemType")
            .find(|it| said(it).is_some());
        detail.put_all(unpriced.map(|it| Node::new("Price").with([it])));
        detail.put(if price.is_free() && is_alone {
            Node::code("UnpricedItemType", supply::FREE)
        } else {
            node
        });
    }
}

fn describe(node: &mut Node<'_>, said: &Price, price: &Price) {
    if price.is_free() {
        return node.set(Node::code("UnpricedItemType", supply::FREE));
    }
    node.set(Node::code("PriceType", price.implied_kind().code()));
    node.set(Node::code("PriceAmount", price.amount));
    node.set_codes("CurrencyCode", price.currency.map(|it| it.code()));
    // A split between several rates cannot be worked out for another sum.
    node.remove_if("Tax", |_| price.tax.is_none() || price.tax != said.tax);
    if let Some(rate) = price.tax {
        let (net, tax) = price.amount.net_and_tax(rate);
        let node = node.found_or(
            |it| it.name == "Tax",
            || Node::new("Tax").with_code("TaxType", "01").with_code("TaxRatePercent", rate),
        );
        node.set(Node::code("TaxableAmount", net));
        node.set(Node::code("TaxAmount", tax));
    }
}
