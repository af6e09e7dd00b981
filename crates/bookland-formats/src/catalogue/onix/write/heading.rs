//! What stands before the blocks: the reference, the kind of notice and the identifiers.

use bookland_id::Number;
use bookland_record::{CoEdition, PublishingStatus};
use jiff::civil::Date;

use super::revise::{Identifier, Revision, product_identifier};
use crate::catalogue::markup::Node;
use crate::catalogue::onix::{Source, own};

/// Gives the product its reference, and its number unless it has that.
pub(super) fn identify(product: &mut Node<'_>, number: Number, source: Option<&Source>) {
    let digits = number.compact();
    product.set_text(
        "RecordReference",
        source.and_then(|it| it.reference.as_deref()).unwrap_or(&digits),
    );
    let own = product_identifier(number);
    let is_new = !product.has("ProductIdentifier");
    // A sender's may be damaged, or written with hyphens.
    let is_alike = |it: &Node<'_>| it.value("ProductIDType") == own.value("ProductIDType");
    let first = product.found_or(is_alike, || own.clone());
    first.set_text("IDValue", own.value("IDValue"));
    if is_new && !matches!(number, Number::Issn(_)) {
        product.put(Identifier::PRODUCT.of("03", &digits));
    }
}

pub(super) fn revise(
    product: &mut Node<'_>,
    number: Number,
    source: Option<&Source>,
    revision: &Revision<'_>,
    today: Date,
) {
    identify(product, number, source);
    let now = &revision.now.product;
    let stands = matches!(product.value("NotificationType"), "01" | "02" | "03")
        && now.status.is_some()
        && revision.changed(|it| (it.product.status, it.product.date)).is_none();
    if !stands {
        let kind = match now.status_on(today) {
            Some(PublishingStatus::FORTHCOMING) if now.date.is_none() => "01",
            Some(
                PublishingStatus::FORTHCOMING
                | PublishingStatus::POSTPONED
                | PublishingStatus::CANCELLED,
            ) => "02",
            _ if now.date.is_some_and(|date| date.first_day() > today) => "02",
            _ => "03",
        };
        product.set(Node::code("NotificationType", kind));
    }
    product.remove(&["DeletionText"]);
    if let Some(name) = revision.changed(|it| &it.product.intermediary) {
        product.remove(&["RecordSourceType", "RecordSourceIdentifier", "RecordSourceName"]);
        if let Some(named) = Node::text("RecordSourceName", name) {
            let identifier = Identifier("RecordSourceIdentifier", "RecordSourceIDType");
            product.put_all([
                Node::code("RecordSourceType", "00"),
                identifier.proprietary(own::ASSIGNED_BY, name),
                named,
            ]);
        }
    }
    if let Some(co_editions) = revision.changed(|it| &it.product.co_editions) {
        set_co_editions(product, co_editions);
    }
    if let Some(doi) = revision.changed(|it| &it.title.doi) {
        Identifier::PRODUCT.set(product, "06", doi.as_ref().map(ToString::to_string).as_deref());
    }
}

fn set_co_editions(product: &mut Node<'_>, co_editions: &[CoEdition]) {
    let kind = Identifier::PRODUCT;
    product.remove_if(kind.0, |it| {
        it.value(kind.1) == "24"
            || [own::CO_EDITION, own::BARCODED].contains(&it.value("IDTypeName"))
    });
    for co_edition in co_editions {
        let digits = co_edition.number.compact();
        product.put(match co_edition.number {
            Number::Isbn(_) => kind.of("24", &digits),
            _ => kind.proprietary(own::CO_EDITION, &digits),
        });
        product.put_all(co_edition.barcoded.then(|| kind.proprietary(own::BARCODED, &digits)));
    }
}
