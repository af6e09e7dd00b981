//! What helps to find a product: its blurb, subjects, audience, links, licence and funders.
//!
//! A value that a record cannot hold is passed over in silence, since the product is kept whole.

use bookland_record::{Audience, Funder, Licence, Link, Record, Subject, SubjectScheme};

use super::identifiers::identifier_of;
use super::values::{code_of, either, has_code, paragraphs, text, text_of};
use crate::xml::Element;

pub(super) const KEYWORDS: &str = "20";
/// ONIX list 73.
pub(super) const LANDING_PAGE: &str = "02";
pub(super) const FULL_CONTENT: &str = "29";

/// Reads the descriptive block, or a product of 2.1.
pub(super) fn read_description(block: Element<'_>, record: &mut Record) {
    let title = &mut record.title;
    for child in block.children() {
        if let Some(subject) = subject(child) {
            let is_main = !child.is("Subject") || child.child("MainSubject").is_some();
            let first =
                title.subjects.iter().position(|it| it.onix_scheme() == subject.onix_scheme());
            title
                .subjects
                .insert(first.filter(|_| is_main).unwrap_or(title.subjects.len()), subject);
        } else if child.is("Subject") && has_code(child, "SubjectSchemeIdentifier", &[KEYWORDS]) {
            let words = either(child, "SubjectHeadingText", "SubjectCode").and_then(text);
            title.keywords.extend(words.unwrap_or_default().split(';').map(str::to_owned));
        }
        title.audience.extend(audience(child));
    }
    title.licence = block.all("EpubLicense").find_map(licence);
}

/// Reads what may stand in any block.
pub(super) fn read_links(product: Element<'_>, record: &mut Record) {
    let title = &mut record.title;
    let doi = identifier_of(product, "06").or_else(|| product.text_of("DOI"));
    title.doi = doi.and_then(|text| text.parse().ok());
    let collateral = product.child("CollateralDetail").unwrap_or(product);
    title.blurb = blurb(collateral).map(paragraphs).unwrap_or_default();
    let publishing = product.child("PublishingDetail").unwrap_or(product);
    title.funders = publishing.all("Publisher").filter_map(funder).collect();
    title.url = websites(product).find_map(|it| website(it, LANDING_PAGE));
    record.product.cover = cover(collateral).and_then(link);
    record.product.file_url = websites(product).find_map(|it| website(it, FULL_CONTENT));
}

pub(super) fn subject(element: Element<'_>) -> Option<Subject> {
    let (scheme, code) = match element.name_bytes() {
        b"Subject" => {
            (code_of(element, "SubjectSchemeIdentifier")?, element.text_of("SubjectCode")?)
        }
        b"MainSubject" => {
            (code_of(element, "MainSubjectSchemeIdentifier")?, element.text_of("SubjectCode")?)
        }
        b"BASICMainSubject" => ("10".into(), element.text()),
        b"BICMainSubject" => ("12".into(), element.text()),
        _ => return None,
    };
    let known = SubjectScheme::from_onix(&scheme)?;
    Subject::new(known, &code).ok().filter(|subject| subject.onix_scheme() == scheme)
}

pub(super) fn audience(element: Element<'_>) -> Option<Audience> {
    let code = match element.name_bytes() {
        b"AudienceCode" => element.text(),
        b"Audience" if has_code(element, "AudienceCodeType", &["01"]) => {
            code_of(element, "AudienceCodeValue")?
        }
        _ => return None,
    };
    Audience::from_code(&code)
}

fn licence(element: Element<'_>) -> Option<Licence> {
    let is_for_people =
        |it: &Element<'_>| has_code(*it, "EpubLicenseExpressionType", &["01", "02"]);
    let mut expressions = element.all("EpubLicenseExpression").filter(is_for_people);
    expressions.find_map(|it| it.text_of("EpubLicenseExpressionLink")?.parse().ok())
}

/// The element with the fullest description.
pub(super) fn blurb(block: Element<'_>) -> Option<Element<'_>> {
    let of_type = |composite: &'static str, kind: &'static str, codes: [&'static str; 3]| {
        codes.into_iter().find_map(move |code| {
            let texts = block.all(composite).filter(|it| has_code(*it, kind, &[code]));
            texts.filter_map(|it| it.child("Text")).find(|text| !text.content().is_empty())
        })
    };
    of_type("TextContent", "TextType", ["03", "30", "02"])
        .or_else(|| of_type("OtherText", "TextTypeCode", ["01", "03", "02"]))
        .or_else(|| either(block, "MainDescription", "Annotation"))
}

/// The element with the address of the front cover.
pub(super) fn cover(block: Element<'_>) -> Option<Element<'_>> {
    let resources =
        block.all("SupportingResource").filter(|it| has_code(*it, "ResourceContentType", &["01"]));
    let links =
        resources.flat_map(|it| it.all("ResourceVersion")).flat_map(|it| it.all("ResourceLink"));
    let files =
        block.all("MediaFile").filter(|it| has_code(*it, "MediaFileTypeCode", &["04", "06", "07"]));
    let older =
        files.filter_map(|it| it.child("MediaFileLink")).chain(block.child("CoverImageLink"));
    links.chain(older).find(|it| link(*it).is_some())
}

fn link(element: Element<'_>) -> Option<Link> {
    text(element)?.parse().ok()
}

pub(super) fn funder(publisher: Element<'_>) -> Option<Funder> {
    if !has_code(publisher, "PublishingRole", &["14", "15", "16"]) {
        return None;
    }
    let ror = || {
        identifier_of(publisher, "40")
            .map(|id| format!("ror.org/{}", id.rsplit('/').next().unwrap_or_default()))
    };
    let id = identifier_of(publisher, "32").map(String::from).or_else(ror);
    let is_grant = |it: &Element<'_>| {
        let kind = it.text_of("IDTypeName").unwrap_or("grant".into()).to_lowercase();
        kind.contains("grant") || kind.contains("award")
    };
    let grant = publisher.all("Funding").flat_map(|it| it.all("FundingIdentifier")).find(is_grant);
    Some(Funder {
        name: text_of(publisher, "PublisherName")?,
        id: id.and_then(|id| Funder::parse_id(&id)),
        grant: grant.and_then(|it| text_of(it, "IDValue")).unwrap_or_default(),
    })
}

/// Those of the product, its publishers and its suppliers, and not of its contributors.
fn websites(product: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let publishers = product.child("PublishingDetail").unwrap_or(product).all("Publisher");
    let suppliers = super::supply::details(product).map(|it| it.child("Supplier").unwrap_or(it));
    let holders = [product].into_iter().chain(publishers).chain(suppliers);
    holders.flat_map(Element::children).filter(|it| it.is("Website") || it.is("ProductWebsite"))
}

pub(super) fn website(element: Element<'_>, role: &str) -> Option<Link> {
    let address = || link(either(element, "WebsiteLink", "ProductWebsiteLink")?);
    has_code(element, "WebsiteRole", &[role]).then(address)?
}
