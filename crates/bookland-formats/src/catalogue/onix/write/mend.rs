//! Putting right what senders commonly get wrong, and what one release has dropped.

use bookland_id::Isni;

use super::{publishing, trade};
use crate::catalogue::markup::Node;
use crate::catalogue::prose::is_html;
use crate::onix::Release;
use crate::onix::grammar::{Grammar, Holds};

/// The elements of a conference, which release 3.1 knows only as an event.
const EVENT: [(&str, &str); 11] = [
    ("Conference", "Event"),
    ("ConferenceRole", "EventRole"),
    ("ConferenceName", "EventName"),
    ("ConferenceAcronym", "EventAcronym"),
    ("ConferenceNumber", "EventNumber"),
    ("ConferenceTheme", "EventTheme"),
    ("ConferenceDate", "EventDate"),
    ("ConferencePlace", "EventPlace"),
    ("ConferenceSponsor", "EventSponsor"),
    ("ConferenceSponsorIdentifier", "EventSponsorIdentifier"),
    ("ConferenceSponsorIDType", "EventSponsorIDType"),
];

/// The mends that take no value away.
pub(super) fn harmlessly(product: &mut Node<'_>, release: Release) {
    if product.origin.is_none() {
        return;
    }
    product.walk(&mut |node| {
        let is_prose = || {
            Grammar::of(release).rule(node.name).is_some_and(|it| matches!(it.holds, Holds::Prose))
        };
        if node.content.contains("&lt;")
            && !matches!(node.attribute("textformat"), Some("02" | "03"))
            && !node.content.contains('<')
            && is_prose()
            && is_html(&node.content.replace("&lt;", "<").replace("&gt;", ">"))
        {
            node.set_attribute("textformat", "02");
        }
        let is_proprietary = node
            .children
            .first()
            .is_some_and(|it| it.name.ends_with("IDType") && it.content == "01");
        if is_proprietary && !node.has("IDTypeName") {
            node.put(Node::code("IDTypeName", "Proprietary"));
        }
        if release == Release::V3_1 {
            modernise(node);
        }
    });
}

fn modernise(node: &mut Node<'_>) {
    if let Some(format) = node.child("DateFormat").map(|it| it.content.clone()) {
        node.remove(&["DateFormat"]);
        node.all_mut("Date").for_each(|date| date.set_attribute("dateformat", &format));
    }
    if let Some((_, name)) = EVENT.iter().find(|(old, _)| *old == node.name) {
        node.name = name;
    }
    match node.name {
        "Event" if !node.has("ConferenceRole") && !node.has("EventRole") => {
            node.children.insert(0, Node::code("EventRole", "01"));
        }
        "AudienceCode" => *node = trade::audience_of(&node.content),
        "PublishingDetail" => {
            let restrictions: Vec<_> = node.all("SalesRestriction").cloned().collect();
            let mut is_moved = false;
            for rights in node
                .all_mut("SalesRights")
                .filter(|it| matches!(it.value("SalesRightsType"), "01" | "02"))
            {
                rights.put_all(restrictions.iter().cloned());
                is_moved = true;
            }
            node.remove_if("SalesRestriction", |_| is_moved);
        }
        _ => {}
    }
}

/// The mends that EDItEUR's strict rules call for, and that move or drop a sender's value.
pub(super) fn strictly(product: &mut Node<'_>) {
    move_biography(product);
    publishing::drop_dates_never_reached(product);
    product.walk(&mut |node| match node.name {
        "CopyrightStatement" => node.remove_if("CopyrightYear", |it| it.content.len() < 4),
        "Subject"
            if node.value("SubjectSchemeIdentifier") == "20" && !node.has("SubjectHeadingText") =>
        {
            node.all_mut("SubjectCode").for_each(|words| words.name = "SubjectHeadingText");
        }
        "NameIdentifier" if matches!(node.value("NameIDType"), "16" | "21") => {
            if let Some(Ok(id)) = node.value("IDValue").rsplit('/').next().map(str::parse::<Isni>) {
                node.set(Node::code("IDValue", id.compact()));
            }
        }
        "DescriptiveDetail" => {
            let is_own = |it: &&Node<'_>| it.value("LanguageRole") == "01";
            let own: Vec<_> = node
                .all("Language")
                .filter(is_own)
                .map(|it| it.value("LanguageCode").to_owned())
                .collect();
            node.remove_if("Language", |it| {
                it.value("LanguageRole") == "02"
                    && own.iter().any(|own| own == it.value("LanguageCode"))
            });
            node.remove_if("ProductFormFeature", |it| {
                it.value("ProductFormFeatureType") == "10" && !it.has("ProductFormFeatureValue")
            });
        }
        "CollateralDetail" => {
            let mut seen = Vec::new();
            node.remove_if("TextContent", |it| {
                let key = [it.value("TextType"), it.value("ContentAudience")].concat();
                let is_single = matches!(it.value("TextType"), "02" | "03" | "10" | "12")
                    && !it.has("Territory");
                let is_repeat = is_single && seen.contains(&key);
                seen.push(key);
                is_repeat
            });
        }
        _ => {}
    });
    product.block("PublishingDetail").remove_if("CopyrightStatement", |it| it.children.is_empty());
}

/// A note on all the contributors is a note on the only one, if there is only one.
fn move_biography(product: &mut Node<'_>) {
    if product.block("DescriptiveDetail").all("Contributor").count() != 1 {
        return;
    }
    let texts = &mut product.block("CollateralDetail").children;
    let notes: Vec<_> = texts.extract_if(.., |it| it.value("TextType") == "12").collect();
    let contributor = product.block("DescriptiveDetail").block("Contributor");
    if let Some(text) = notes.first().and_then(|it| it.child("Text"))
        && contributor.value("BiographicalNote").is_empty()
    {
        contributor.set(Node { name: "BiographicalNote", ..text.clone() });
    }
}
