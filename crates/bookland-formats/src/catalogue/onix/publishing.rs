//! Who published a product, where and when.

use bookland_record::{Organisation, PartialDate, PublishingStatus, Record};

use super::identifiers;
use super::values::{code_of, coded, has_code, text, text_of};
use crate::catalogue::notes::{Notes, push_new};
use crate::xml::Element;

pub(super) fn read(block: Element<'_>, record: &mut Record, notes: &mut Notes<'_>) {
    let title = &mut record.title;
    let imprint =
        block.all("Imprint").chain([block]).find_map(|it| party(it, "ImprintName", notes));
    title.imprint = imprint.unwrap_or_default();
    title.publisher = text_of(block, "PublisherName").map(Organisation::named).unwrap_or_default();
    for element in block.all("Publisher") {
        let role = code_of(element, "PublishingRole").unwrap_or("01".into());
        let publisher =
            matches!(&*role, "01" | "02").then(|| party(element, "PublisherName", notes));
        match publisher.flatten() {
            Some(first)
                if role == "01"
                    && (title.publisher.is_blank() || title.publisher.name == first.name) =>
            {
                title.publisher = first;
            }
            Some(other) => push_new(&mut title.co_publishers, other),
            None => {}
        }
    }
    title
        .co_publishers
        .extend(block.all("CopublisherName").filter_map(text).map(Organisation::named));
    title.city = text_of(block, "CityOfPublication").unwrap_or_default();
    title.country = block
        .text_of("CountryOfPublication")
        .and_then(|code| notes.parsed("CountryOfPublication", &code, "a country code"));

    let status = block.child("PublishingStatus");
    record.product.status = status.and_then(|it| coded(it, PublishingStatus::from_code, notes));
    let dated = block.all("PublishingDate").find(|it| has_code(*it, "PublishingDateRole", &["01"]));
    let element = dated.and_then(|it| it.child("Date")).or_else(|| block.child("PublicationDate"));
    record.product.date = element.and_then(|element| date(element, notes));
}

fn party(element: Element<'_>, name: &str, notes: &mut Notes<'_>) -> Option<Organisation> {
    let name = text_of(element, name)?;
    Some(Organisation { name, isni: identifiers::isni_of(element, notes) })
}

fn date(element: Element<'_>, notes: &mut Notes<'_>) -> Option<PartialDate> {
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
