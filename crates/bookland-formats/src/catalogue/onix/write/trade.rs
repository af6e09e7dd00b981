//! What helps to find a product: its blurb, subjects, audience, links, licence and funders.

use bookland_record::{Audience, Funder, Licence, Link, Prose, Subject, SubjectScheme, Title};

use super::revise::{Identifier, Revision};
use crate::catalogue::markup::Node;
use crate::catalogue::onix::trade::{self, FULL_CONTENT, KEYWORDS, LANDING_PAGE};

pub(super) fn revise(product: &mut Node<'_>, revision: &Revision<'_>) {
    let block = product.block("DescriptiveDetail");
    if revision.changed(|it| &it.title.subjects).is_some() {
        set_subjects(block, &revision.now.title);
    }
    if let Some(keywords) = revision.changed(|it| &it.title.keywords) {
        block.remove_if("Subject", |it| it.value("SubjectSchemeIdentifier") == KEYWORDS);
        let words = Node::text("SubjectHeadingText", &keywords.join("; "));
        block.put_all(words.map(|it| {
            Node::new("Subject").with_code("SubjectSchemeIdentifier", KEYWORDS).with([it])
        }));
    }
    if let Some(audience) = revision.changed(|it| &it.title.audience) {
        block.revise_list(audience, |it, _| trade::audience(it), |it| audience_of(it.code()));
    }
    if let Some(licence) = revision.changed(|it| &it.title.licence) {
        block.set_all("EpubLicense", licence.as_ref().map(terms));
    }
    let block = product.block("CollateralDetail");
    if let Some(blurb) = revision.changed(|it| &it.title.blurb) {
        set_blurb(block, blurb);
    }
    if let Some(cover) = revision.changed(|it| &it.product.cover) {
        block.remove_if("SupportingResource", |it| it.value("ResourceContentType") == "01");
        block.put_all(cover.as_ref().map(front_cover));
    }
    if let Some(funders) = revision.changed(|it| &it.title.funders) {
        product.block("PublishingDetail").revise_list(funders, |it, _| trade::funder(it), funder);
    }
    set_links(product, revision);
}

pub(super) fn audience_of<'a>(code: &str) -> Node<'a> {
    Node::new("Audience").with_code("AudienceCodeType", "01").with_code("AudienceCodeValue", code)
}

fn set_subjects(block: &mut Node<'_>, title: &Title) {
    block.revise_list(
        &title.subjects,
        |it, _| trade::subject(it),
        |it| {
            Node::new("Subject")
                .with_code("SubjectSchemeIdentifier", it.onix_scheme())
                .with_text("SubjectCode", it.code())
        },
    );
    for &scheme in SubjectScheme::ALL {
        let mut subjects =
            title.subjects.iter().filter(|it| it.scheme() == scheme && !it.is_qualifier());
        let Some(first) = subjects.next() else { continue };
        let code = first.onix_scheme();
        for node in
            block.all_mut("Subject").filter(|it| it.value("SubjectSchemeIdentifier") == code)
        {
            let is_main =
                node.value("SubjectCode") == first.code() && may_be_main(first, &title.audience);
            node.set_all("MainSubject", is_main.then(|| Node::new("MainSubject")));
        }
    }
}

/// ONIX wants the main subject to agree with the audience on whether it is for the young.
fn may_be_main(subject: &Subject, audience: &[Audience]) -> bool {
    let starts = |starts: &[&str]| starts.iter().any(|it| subject.code().starts_with(it));
    let needed: &[Audience] = match subject.scheme() {
        SubjectScheme::Thema | SubjectScheme::Bic if starts(&["FX"]) => return false,
        SubjectScheme::Thema | SubjectScheme::Bic if starts(&["YP", "YQ"]) => &[Audience::SCHOOL],
        SubjectScheme::Thema | SubjectScheme::Bic if starts(&["Y"]) => {
            &[Audience::CHILDREN, Audience::YOUNG_ADULT]
        }
        SubjectScheme::Bisac if starts(&["JUV", "JNF"]) => &[Audience::CHILDREN],
        SubjectScheme::Bisac if starts(&["YAF", "YAN"]) => &[Audience::YOUNG_ADULT],
        SubjectScheme::Thema | SubjectScheme::Bic => {
            &[Audience::GENERAL, Audience::UNIVERSITY, Audience::PROFESSIONAL]
        }
        _ => return true,
    };
    audience.is_empty() || audience.iter().any(|it| needed.contains(it))
}

fn terms<'a>(licence: &Licence) -> Node<'a> {
    let expression = Node::new("EpubLicenseExpression")
        .with_code("EpubLicenseExpressionType", "02")
        .with_text("EpubLicenseExpressionLink", licence.link().as_str());
    let name = licence.short_name().unwrap_or_else(|| licence.to_string());
    Node::new("EpubLicense").with_text("EpubLicenseName", &name).with([expression])
}

pub(super) fn text_content<'a>(kind: &str) -> Node<'a> {
    Node::new("TextContent").with_code("TextType", kind).with_code("ContentAudience", "00")
}

fn set_blurb(block: &mut Node<'_>, blurb: &Prose) {
    let said = block.origin.and_then(trade::blurb).and_then(|text| text.parent());
    let is_it = |it: &Node<'_>| said.is_some() && it.origin == said;
    match Node::prose("Text", blurb) {
        // A short description stays, since a long text would not do in its place.
        Some(text) => block
            .found_or(|it| is_it(it) && it.value("TextType") != "02", || text_content("03"))
            .set(text),
        None => block.remove_if("TextContent", is_it),
    }
}

fn front_cover<'a>(link: &Link) -> Node<'a> {
    let version = Node::new("ResourceVersion")
        .with_code("ResourceForm", "02")
        .with_text("ResourceLink", link.as_str());
    Node::new("SupportingResource")
        .with_code("ResourceContentType", "01")
        .with_code("ContentAudience", "00")
        .with_code("ResourceMode", "03")
        .with([version])
}

fn funder<'a>(funder: &Funder) -> Node<'a> {
    let id = funder.id.as_ref().and_then(|link| {
        let doi = link.as_str().strip_prefix("https://doi.org/").map(|doi| ("32", doi));
        doi.or_else(|| Some(("40", link.as_str().strip_prefix("https://ror.org/")?)))
    });
    let grant =
        Identifier("FundingIdentifier", "FundingIDType").proprietary("Grant number", &funder.grant);
    Node::new("Publisher")
        .with_code("PublishingRole", "16")
        .with(id.map(|(kind, value)| Identifier::PUBLISHER.of(kind, value)))
        .with_text("PublisherName", &funder.name)
        .with((!funder.grant.is_empty()).then(|| Node::new("Funding").with([grant])))
}

/// The page is the publisher's and the file the supplier's, which is where platforms look.
fn set_links(product: &mut Node<'_>, revision: &Revision<'_>) {
    let website = |role: &str, link: &Link| {
        Node::new("Website").with_code("WebsiteRole", role).with_text("WebsiteLink", link.as_str())
    };
    let is_republished = revision.changed(|it| &it.title.publisher.name).is_some();
    let page =
        revision.changed(|it| &it.title.url).or(is_republished.then_some(&revision.now.title.url));
    let file = revision.changed(|it| &it.product.file_url);
    product.walk(&mut |party| {
        for (role, link) in [(LANDING_PAGE, page), (FULL_CONTENT, file)] {
            if link.is_some() && matches!(party.name, "Publisher" | "Supplier") {
                party.remove_if("Website", |it| it.value("WebsiteRole") == role);
            }
        }
    });
    if let Some(Some(link)) = page {
        let is_publisher = |it: &Node<'_>| {
            it.name == "Publisher" && matches!(it.value("PublishingRole"), "01" | "02")
        };
        let unnamed = || Node::new("Publisher").with_code("PublishingRole", "01");
        product
            .block("PublishingDetail")
            .found_or(is_publisher, unnamed)
            .put(website(LANDING_PAGE, link));
    }
    if let Some(Some(link)) = file {
        product
            .block("ProductSupply")
            .block("SupplyDetail")
            .block("Supplier")
            .put(website(FULL_CONTENT, link));
    }
}
