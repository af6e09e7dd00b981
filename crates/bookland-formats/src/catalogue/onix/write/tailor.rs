//! What single recipients want otherwise. `docs/trade.md` gives the evidence.

use bookland_record::{Fits, Recipient, Record};

use super::{publishing, trade};
use crate::catalogue::markup::Node;
use crate::catalogue::onix::supply::FREE;
use crate::catalogue::onix::trade::KEYWORDS;

pub(super) fn to(recipient: Recipient, product: &mut Node<'_>, record: &Record, forms: &[Record]) {
    let is_printed =
        |it: &&Record| it.product.named_form().is_some_and(|form| Fits::Physical.suits(form));
    let mut printed = forms.iter().filter(is_printed);
    match recipient {
        Recipient::Google => google(product),
        Recipient::Oapen => {
            drop_subjects(product, &["23", "24"]);
            let texts = product.block("CollateralDetail");
            let has_description = texts.all("TextContent").any(|it| it.value("TextType") == "03");
            texts.remove_if("TextContent", |it| has_description && it.value("TextType") == "30");
            for text in texts.all_mut("TextContent").filter(|it| it.value("TextType") == "30") {
                text.set(Node::code("TextType", "03"));
            }
            say_it_is_open(product, record);
        }
        Recipient::Jstor => {
            let numbers: Vec<_> =
                printed.filter_map(|it| it.number).map(|it| it.compact()).collect();
            let is_print = |it: &Node<'_>| {
                it.all("ProductIdentifier")
                    .any(|id| numbers.iter().any(|it| **it == *id.value("IDValue")))
            };
            product.block("RelatedMaterial").children.retain(is_print);
            say_it_is_open(product, record);
        }
        Recipient::Muse => {
            drop_subjects(product, &[KEYWORDS]);
            muse(product.block("DescriptiveDetail"), record);
            let block = product.block("PublishingDetail");
            let role = ("PublishingDateRole", "19");
            if let Some(date) = printed.find_map(|it| it.product.date)
                && block.all("PublishingDate").all(|it| it.value(role.0) != role.1)
            {
                block.put(publishing::dated("PublishingDate", role, date));
            }
        }
        _ => {}
    }
}

fn drop_subjects(product: &mut Node<'_>, schemes: &[&str]) {
    let block = product.block("DescriptiveDetail");
    block.remove_if("Subject", |it| schemes.contains(&it.value("SubjectSchemeIdentifier")));
}

fn google(product: &mut Node<'_>) {
    drop_subjects(product, &["93", "94", "95", "96", "97", "98", "99"]);
    product
        .block("PublishingDetail")
        .remove_if("PublishingDate", |it| it.value("PublishingDateRole") == "19");
    product.walk(&mut |node| match (node.name, &*node.content) {
        ("ContributorRole", "B25" | "A30" | "A34" | "A51") => node.content = "Z99".to_owned(),
        ("ProductAvailability", "99") => node.content = "40".to_owned(),
        _ => {}
    });
    for market in product.all_mut("ProductSupply") {
        market.remove_if("SupplyDetail", |it| !matches!(it.value("UnpricedItemType"), "" | FREE));
    }
    product.remove_if("ProductSupply", |it| !it.has("SupplyDetail"));
}

/// A book with a licence has a statement of open access, and is free unless it has a price.
fn say_it_is_open(product: &mut Node<'_>, record: &Record) {
    let Some(licence) = &record.title.licence else { return };
    product.walk(&mut |node| {
        if node.name == "UnpricedItemType" {
            FREE.clone_into(&mut node.content);
        }
    });
    let statement = format!(
        "Open access, under {}",
        licence.short_name().unwrap_or_else(|| licence.to_string())
    );
    let is_statement = |it: &Node<'_>| it.value("TextType") == "20";
    product
        .block("CollateralDetail")
        .found_or(is_statement, || trade::text_content("20").with_text("Text", &statement));
}

fn muse(block: &mut Node<'_>, record: &Record) {
    let title = &record.title;
    block.remove(&["EditionNumber", "EditionVersionNumber"]);
    if let Some(number) =
        title.edition.number.filter(|it| *it > 1 && !block.has("EditionStatement"))
    {
        block.set_text("EditionStatement", &format!("Edition {number}"));
    }
    if block.has("Contributor") && !block.has("ContributorStatement") {
        block.set_text("ContributorStatement", &title.byline());
    }
}
