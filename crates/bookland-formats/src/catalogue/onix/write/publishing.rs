//! Blocks 4 and 5: who publishes the product, where and when, and what it is related to.

use bookland_id::Number;
use bookland_record::{Organisation, PartialDate, PublishingStatus, Record, Relation};

use super::revise::{Identifier, Revision, product_identifier};
use crate::catalogue::markup::Node;
use crate::catalogue::onix::{identifiers, own, publishing};

pub(super) fn revise(product: &mut Node<'_>, revision: &Revision<'_>) {
    let block = product.block("PublishingDetail");
    if let Some(imprint) = revision.changed(|it| &it.title.imprint) {
        let node = block.block("Imprint");
        rename(node, "ImprintName", Identifier::IMPRINT, &revision.before.title.imprint, imprint);
    }
    if revision
        .changed(|it| (&it.title.publisher, &it.title.co_publishers, &it.product.co_editions))
        .is_some()
    {
        set_publishers(block, revision.now);
    }
    if let Some(city) = revision.changed(|it| &it.title.city) {
        block.set_text("CityOfPublication", city);
    }
    if let Some(country) = revision.changed(|it| it.title.country) {
        block.set_codes("CountryOfPublication", country.map(|it| it.code()));
    }
    let status = revision.changed(|it| it.product.status);
    if let Some(status) = status {
        block.remove(&["PublishingStatusNote"]);
        block.set_codes("PublishingStatus", status.map(|it| it.code()));
        follow_status(product, revision.before.product.status, status);
    }
    let date = revision.changed(|it| it.product.date);
    if let Some(date) = date {
        set_date(product, revision.before.product.date, date);
    }
    if status.is_some() || date.is_some() {
        drop_dates_never_reached(product);
    }
    if let Some(relations) = revision.changed(|it| &it.product.relations) {
        set_relations(
            product.block("RelatedMaterial"),
            &revision.before.product.relations,
            relations,
        );
    }
}

/// Another name is another party's, so its identifiers go with the old one.
fn rename<'a>(
    node: &mut Node<'a>,
    name: &'a str,
    identifier: Identifier,
    said: &Organisation,
    now: &Organisation,
) {
    if said.name != now.name {
        node.children.retain(|it| it.name == "PublishingRole");
        node.set_text(name, &now.name);
    }
    if !now.is_blank() {
        identifier.set_isni(node, now.isni, None);
    }
}

fn set_publishers(block: &mut Node<'_>, Record { title, product, .. }: &Record) {
    let is_listed = |name: &str| title.co_publishers.iter().any(|it| it.name == name);
    let unlisted = product.co_editions.iter().filter(|it| !is_listed(&it.publisher));
    let houses = [("01", title.publisher.clone())]
        .into_iter()
        .chain(title.co_publishers.iter().map(|it| ("02", it.clone())))
        .chain(unlisted.map(|it| ("07", Organisation::named(&it.publisher))));
    let is_ours = |it: &mut Node<'_>| {
        let numbers_it =
            it.all("PublisherIdentifier").any(|it| it.value("IDTypeName") == own::CO_EDITION);
        it.name == "Publisher" && (numbers_it || matches!(it.value("PublishingRole"), "01" | "02"))
    };
    let mut old: Vec<_> = block.children.extract_if(.., is_ours).collect();
    for (role, house) in houses.filter(|(_, house)| !house.is_blank()) {
        let said =
            |node: &Node<'_>| node.read(|it, notes| publishing::party(it, "PublisherName", notes));
        let known = old.iter().position(|it| said(it).is_some_and(|it| it.name == house.name));
        let mut node = known.map_or_else(|| Node::new("Publisher"), |at| old.remove(at));
        let before = said(&node).unwrap_or_default();
        node.set(Node::code("PublishingRole", role));
        rename(&mut node, "PublisherName", Identifier::PUBLISHER, &before, &house);
        node.remove_if("PublisherIdentifier", |it| it.value("IDTypeName") == own::CO_EDITION);
        let theirs =
            product.co_editions.iter().filter(|it| role != "01" && it.publisher == house.name);
        node.put_all(
            theirs
                .map(|it| Identifier::PUBLISHER.proprietary(own::CO_EDITION, &it.number.compact())),
        );
        block.put(node);
    }
}

/// A market that had the product's status goes on having it.
fn follow_status(
    product: &mut Node<'_>,
    before: Option<PublishingStatus>,
    now: Option<PublishingStatus>,
) {
    let Some((before, now)) = before.zip(now) else { return };
    let markets =
        product.all_mut("ProductSupply").flat_map(|it| it.all_mut("MarketPublishingDetail"));
    for market in markets.filter(|it| it.value("MarketPublishingStatus") == before.code()) {
        market.set(Node::code("MarketPublishingStatus", now.code()));
    }
}

pub(super) fn dated<'a>(composite: &'a str, role: (&'a str, &str), date: PartialDate) -> Node<'a> {
    let mut node = Node::new(composite).with_code(role.0, role.1);
    redate(&mut node, date);
    node
}

fn redate(composite: &mut Node<'_>, date: PartialDate) {
    let node = Node::code("Date", date.compact());
    composite.remove(&["DateFormat"]);
    composite.set(match (date.month(), date.day()) {
        (None, _) => node.attributed("dateformat", "05"),
        (_, None) => node.attributed("dateformat", "01"),
        _ => node,
    });
}

fn is_launch_date(node: &Node<'_>) -> bool {
    let role = match node.name {
        "PublishingDate" => node.value("PublishingDateRole"),
        "MarketDate" => node.value("MarketDateRole"),
        "SupplyDate" => node.value("SupplyDateRole"),
        _ => return false,
    };
    matches!(role, "01" | "02" | "08")
}

/// An embargo, a market's date or a delivery that fell on the old day moves with it.
fn set_date(product: &mut Node<'_>, before: Option<PartialDate>, now: Option<PartialDate>) {
    let moves = |node: &Node<'_>| {
        let said = || node.child("Date")?.read(publishing::date);
        is_launch_date(node) && before.is_some() && said() == before
    };
    product.walk(&mut |parent| {
        parent.children.retain(|it| now.is_some() || !moves(it));
        for (node, date) in
            parent.children.iter_mut().filter(|it| moves(it)).filter_map(|it| Some((it, now?)))
        {
            redate(node, date);
        }
    });
    let block = product.block("PublishingDetail");
    block.remove_if("PublishingDate", |it| it.value("PublishingDateRole") == "01");
    block.put_all(now.map(|date| dated("PublishingDate", ("PublishingDateRole", "01"), date)));
}

/// A product that is cancelled or postponed has no date of publication, sale or delivery.
pub(super) fn drop_dates_never_reached(product: &mut Node<'_>) {
    if matches!(product.block("PublishingDetail").value("PublishingStatus"), "01" | "03") {
        product.walk(&mut |parent| parent.children.retain(|it| !is_launch_date(it)));
    }
}

/// Each other product is named once, with every way in which it is related.
fn set_relations(block: &mut Node<'_>, before: &[Relation], relations: &[Relation]) {
    let codes = |number: Number| {
        relations.iter().filter(move |it| it.number == number).map(|it| it.kind.code())
    };
    let mut placed = Vec::new();
    block.children.retain_mut(|node| {
        let said =
            node.read(|it, notes| Some(identifiers::relations(it, notes))).unwrap_or_default();
        let Some(number) =
            said.first().map(|it| it.number).filter(|_| node.name == "RelatedProduct")
        else {
            return true;
        };
        // A record does not list itself or its parts, and so has not dropped them.
        if before.iter().all(|it| it.number != number) {
            placed.push(number);
            return true;
        }
        let stays = codes(number).next().is_some() && !placed.contains(&number);
        if stays && !codes(number).eq(said.iter().map(|it| it.kind.code())) {
            node.set_codes("ProductRelationCode", codes(number));
        }
        placed.push(number);
        stays
    });
    for &Relation { number, .. } in relations {
        if !placed.contains(&number) {
            let codes = codes(number).map(|code| Node::code("ProductRelationCode", code));
            block.put(Node::new("RelatedProduct").with(codes).with([product_identifier(number)]));
            placed.push(number);
        }
    }
}
