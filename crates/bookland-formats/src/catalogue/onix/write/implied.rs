//! What ONIX demands of a product, where the record does not state it.

use bookland_id::{Number, Ranges};
use bookland_record::{Part, PublishingStatus, Record, Territory};
use jiff::civil::Date;

use super::revise::Identifier;
use super::{descriptive, supply};
use crate::catalogue::markup::Node;
use crate::catalogue::onix::title::edition_type_of;

const TO_BE_ANNOUNCED: &str = "02";

/// A product needs a publisher. One that has no name is still known by its prefix.
pub(super) fn name_publisher(product: &mut Node<'_>, number: Number, ranges: Ranges<'_>) {
    let block = product.block("PublishingDetail");
    block.remove_if("Imprint", |it| it.children.is_empty());
    if !block.has("Imprint") && !block.has("Publisher") {
        block.put(Node::new("Publisher").with_code("PublishingRole", "01"));
    }
    let is_unnamed =
        |it: &&mut Node<'_>| it.value("PublisherName").is_empty() && !it.has("PublisherIdentifier");
    for publisher in block
        .all_mut("Publisher")
        .filter(is_unnamed)
        .filter(|it| it.value("PublishingRole") == "01")
    {
        publisher.put(match ranges.registrant(number) {
            Some(prefix) => {
                Identifier::PUBLISHER.proprietary("Registrant prefix", &prefix.to_string())
            }
            None => Identifier::PUBLISHER.proprietary("Holder of number", &number.compact()),
        });
    }
}

pub(super) fn add(product: &mut Node<'_>, record: &Record, today: Date) {
    let block = product.block("DescriptiveDetail");
    if block.value("ProductForm").starts_with('S') && !block.has("ProductPart") {
        block.put(descriptive::part(&Part::default()));
    }
    if let Some(kind) = record.product.named_form().and_then(edition_type_of)
        && block.all("EditionType").all(|it| it.content != kind.code())
    {
        block.remove(&["NoEdition"]);
        block.put(Node::code("EditionType", kind.code()));
    }
    let is_supplied = |it: &Node<'_>| it.children.iter().any(|it| !it.children.is_empty());
    product.remove_if("ProductSupply", |it| !is_supplied(it));
    let is_on_sale = product.has("ProductSupply");
    status(product.block("PublishingDetail"), record, today, is_on_sale);
    rest_of_world(product.block("PublishingDetail"), record);
    for market in product.all_mut("ProductSupply") {
        let has_territory =
            market.has("Market") || record.product.rights.iter().any(|it| it.is_for_sale());
        market.all_mut("SupplyDetail").for_each(|it| terms(it, record, today, has_territory));
    }
}

fn status(block: &mut Node<'_>, record: &Record, today: Date, is_on_sale: bool) {
    let product = &record.product;
    // "Forthcoming" needs a date. The notice is called an early one instead.
    let is_undated =
        product.status == Some(PublishingStatus::FORTHCOMING) && product.date.is_none();
    let is_own = block.child("PublishingStatus").is_none_or(|it| it.origin.is_none());
    let implied = match product.status_on(today) {
        _ if is_undated && is_own => PublishingStatus::UNSPECIFIED,
        _ if block.has("PublishingStatus") => return,
        Some(status) => status,
        None if is_on_sale => PublishingStatus::UNSPECIFIED,
        None => return,
    };
    block.set(Node::code("PublishingStatus", implied.code()).implied());
}

/// Rights that do not cover the world must say that they leave the rest unsaid.
fn rest_of_world(block: &mut Node<'_>, record: &Record) {
    let rights = &record.product.rights;
    let is_named =
        |place: &str| rights.iter().any(|it| it.territory.included().any(|own| own == place));
    let covers_all =
        rights.iter().any(|it| it.territory.is_world() && it.territory.excluded().all(is_named));
    if !rights.is_empty() && !covers_all && !block.has("ROWSalesRightsType") {
        block.put(Node::code("ROWSalesRightsType", "00"));
    }
}

fn terms(detail: &mut Node<'_>, record: &Record, today: Date, has_territory: bool) {
    let house =
        [&record.title.publisher, &record.title.imprint].into_iter().find(|it| !it.is_blank());
    let house = house.map_or("The publisher", |it| &it.name);
    let supplier = detail.block("Supplier");
    if supplier.value("SupplierName").is_empty() && !supplier.has("SupplierIdentifier") {
        supplier.set_all("SupplierName", Node::text("SupplierName", house).map(Node::implied));
    }
    if !supplier.has("SupplierRole") {
        let is_publisher = Node::text("SupplierName", house)
            .is_some_and(|it| it.content == supplier.value("SupplierName"));
        supplier.put(Node::code("SupplierRole", if is_publisher { "01" } else { "00" }));
    }
    if detail.value("ProductAvailability").is_empty() {
        detail.set(
            Node::code("ProductAvailability", record.product.availability_on(today).code())
                .implied(),
        );
    }
    if !detail.has("Price") && !detail.has("UnpricedItemType") {
        detail.put(Node::code("UnpricedItemType", TO_BE_ANNOUNCED));
    }
    for price in detail.all_mut("Price").filter(|it| !has_territory && !it.has("Territory")) {
        price.put(supply::territory(&Territory::world()));
    }
}
