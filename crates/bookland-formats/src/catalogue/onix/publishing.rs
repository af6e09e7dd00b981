//! Who published a product, where and when.

use bookland_record::{Organisation, PartialDate, PublishingStatus, Record};

use super::identifiers;
use super::values::{code_of, coded, has_code, stated, text, text_of};
use crate::catalogue::notes::{Notes, push_new};
use crate::xml::Element;

pub(super) fn read(block: Element<'_>, record: &mut Record, notes: &mut Notes<'_>) {
    let title = &mut record.title;
    let imprint =
        block.all("Imprint").chain([block]).find_map(|it| party(it, "ImprintName", notes));
    title.imprint = imprint.unwrap_or_default();
    title.publisher = text_of(block, "PublisherName").map(Organisation::named).unwrap_or_default();
    let mut houses: Vec<_> = block.all("Publisher").filter_map(|it| house(it, notes)).collect();
    // Where all are co-publishers, none ranks below another, and the first stands as the publisher.
    houses.sort_by_key(|(is_co_publisher, _)| *is_co_publisher);
    for (_, house) in houses {
        match title.publisher.is_blank() || title.publisher.name == house.name {
            true => title.publisher = house,
            false => push_new(&mut title.co_publishers, house),
        }
    }
    title
        .co_publishers
        .extend(block.all("CopublisherName").filter_map(text).map(Organisation::named));
    title.city = text_of(block, "CityOfPublication").unwrap_or_default();
    title.country = block
        .text_of("CountryOfPublication")
        .and_then(|code| notes.parsed("CountryOfPublication", &code, "a country code"));

    let status = stated(block, "PublishingStatus");
    record.product.status = status.and_then(|it| coded(it, PublishingStatus::from_code, notes));
    let dated = block.all("PublishingDate").find(|it| has_code(*it, "PublishingDateRole", &["01"]));
    let element = dated.and_then(|it| it.child("Date")).or_else(|| block.child("PublicationDate"));
    record.product.date = element.and_then(|element| date(element, notes));
}

/// A publisher, and whether it is called a co-publisher.
pub(super) fn house(element: Element<'_>, notes: &mut Notes<'_>) -> Option<(bool, Organisation)> {
    let role = code_of(element, "PublishingRole").unwrap_or("01".into());
    matches!(&*role, "01" | "02")
        .then(|| Some((role == "02", party(element, "PublisherName", notes)?)))?
}

pub(super) fn party(
    element: Element<'_>,
    name: &str,
    notes: &mut Notes<'_>,
) -> Option<Organisation> {
    let name = text_of(element, name)?;
    let [isni, orcid] = identifiers::isni_and_orcid(element, notes);
    Some(Organisation { name, isni: isni.or(orcid) })
}

/// The date of publication in the first market that has one.
pub(super) fn market_date(product: Element<'_>, notes: &mut Notes<'_>) -> Option<PartialDate> {
    let markets = product.all("ProductSupply").flat_map(|it| it.all("MarketPublishingDetail"));
    let mut dates = markets.flat_map(|it| it.all("MarketDate"));
    date(dates.find(|it| has_code(*it, "MarketDateRole", &["01"]))?.child("Date")?, notes)
}

/// Who a notice of sale says has bought the product, or sold it.
pub(super) fn other_party(product: Element<'_>) -> Option<String> {
    let mut publishers = product.descendants().filter(|it| it.is("Publisher"));
    text_of(publishers.find(|it| has_code(*it, "PublishingRole", &["09", "13"]))?, "PublisherName")
}

pub(super) fn date(element: Element<'_>, notes: &mut Notes<'_>) -> Option<PartialDate> {
    let text = text(element)?;
    let format =
        element.attribute("dateformat").or_else(|| code_of(element.parent()?, "DateFormat"));
    // ONIX list 55. Of a week, a quarter, a season or a span, only the first year is certain.
    let date = match format.as_deref().unwrap_or("00") {
        "02" | "03" | "04" | "06" | "07" | "08" | "09" | "10" | "11" => {
            text.get(..4).and_then(in_figures)
        }
        "20" | "21" | "25" | "32" => {
            notes.leave_out(element.name(), &text, "dates are kept in the Gregorian calendar only");
            return None;
        }
        _ => text.split('T').next().and_then(in_figures).or_else(|| text.parse().ok()),
    };
    if date.is_none() && text.contains(|digit| digit != '0') {
        notes.leave_out(element.name(), &text, "this is not a date as YYYYMMDD, YYYYMM or YYYY");
    }
    date
}

/// Senders put zeros for a day or month that they do not know.
fn in_figures(text: &str) -> Option<PartialDate> {
    let mut known = text;
    while known.len() > 4
        && let Some(shorter) = known.strip_suffix("00")
    {
        known = shorter;
    }
    PartialDate::parse_iso(known).ok()
}
