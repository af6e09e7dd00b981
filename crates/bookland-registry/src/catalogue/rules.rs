//! The record crate's rules, as the registry's refusals and warnings.

use bookland_id::Scheme;
use bookland_record::{Novelty, Organisation, Policy, Product, Record, Title, compare_edit, tidy};
use serde::{Deserialize, Serialize};

use crate::db::Tx;
use crate::error::refusal;
use crate::message::message;
use crate::registrants::Holder;
use crate::settings::{self, Setting};
use crate::{Entry, Message, Result, State};

/// A new title, with the registrant's own details where it has none.
pub(crate) fn completed_title(title: &Title, holder: &Holder) -> Result<Title> {
    if tidy(&title.title).is_empty() {
        return Err(title_needed());
    }
    let mut title = title.clone();
    if title.publisher.is_blank() {
        title.publisher = Organisation::named(&holder.name);
    }
    if title.imprint.is_blank() {
        title.imprint = title.publisher.clone();
    }
    title.country = title.country.or(Some(holder.country));
    Ok(title)
}

pub(crate) fn title_needed() -> crate::Error {
    refusal!(Invalid, "title-needed", "a number needs a title").at("title")
}

/// A record fit to store. What is doubtful about it goes into `warnings`.
pub(crate) fn checked(mut record: Record, warnings: &mut Vec<Message>) -> Result<Record> {
    record.tidy();
    if let Err(invalid) = record.validate() {
        let refusal = refusal!(Invalid, "record-invalid", "{problems}", problems = invalid);
        return Err(refusal.at(invalid.problems.first().map_or("record", |first| first.field)));
    }
    let cautions = record.cautions().into_iter();
    warnings.extend(cautions.map(|it| message!("record-caution", "{caution}", caution = it)));
    Ok(record)
}

/// The scheme that the material calls for, where it tells. A serial's ISSN comes only on request.
pub(crate) fn scheme_for(title: &Title, products: &[Product]) -> Option<Scheme> {
    let material = |product: &Product| {
        Record { number: None, title: title.clone(), product: product.clone() }.material()
    };
    // The PDF of a score is a score too.
    let music = products
        .iter()
        .filter_map(material)
        .map(|it| it.eligibility().allows(Scheme::Ismn))
        .max()?;
    Some(if music { Scheme::Ismn } else { Scheme::Isbn })
}

pub(crate) fn check_eligible(record: &Record, scheme: Scheme) -> Result<()> {
    record.check_eligible(scheme).map_err(|ineligible| {
        refusal!(Conflict, "ineligible", "{reason}", reason = ineligible).at("material")
    })
}

/// The one part of an agency's policy that bears on an edit.
#[derive(Serialize, Deserialize)]
struct ImprintRule {
    new_imprint_needs_isbn: Option<bool>,
}

impl Setting for ImprintRule {
    const NAME: &str = "policy";
}

fn policy(tx: &Tx) -> Result<Policy> {
    let rule = settings::get::<ImprintRule>(tx)?.and_then(|it| it.new_imprint_needs_isbn);
    Ok(Policy { waives_imprint_rule: rule == Some(false) })
}

/// Refuses a change to a published record that needs, or may need, a new number.
pub(crate) fn check_revision(tx: &Tx, before: &Record, after: &Record) -> Result<()> {
    let comparison = compare_edit(before, after, tx.today(), policy(tx)?);
    let Some(first) = comparison.obstacles().next() else { return Ok(()) };
    let changes = comparison.obstacles().map(ToString::to_string).collect::<Vec<_>>().join("; ");
    let number = before.number.map(|number| number.hyphenated_with(tx.ranges()).to_string());
    let number = number.unwrap_or_default();
    let refusal = match comparison.makes() {
        Some(Novelty::Format) => refusal!(
            Conflict,
            "needs-new-format",
            "{number} is published, and its {changes}. Make a new format from it or, if the record was wrong, give the reason for the correction",
            number = number,
            changes = changes
        ),
        Some(_) => refusal!(
            Conflict,
            "needs-new-edition",
            "{number} is published, and its {changes}. Make a new edition from it or, if the record was wrong, give the reason for the correction",
            number = number,
            changes = changes
        ),
        None => refusal!(
            Conflict,
            "needs-reason",
            "{number} is published, and its {changes}. If the record was wrong, give the reason for the correction",
            number = number,
            changes = changes
        ),
    };
    Err(refusal.at(first.field))
}

/// The same for a change to the title that these forms share.
pub(super) fn check_forms(tx: &Tx, forms: &[Entry], title: &Title) -> Result<()> {
    let assigned = forms.iter().filter(|form| form.state == State::Assigned);
    assigned.filter_map(|form| form.record.as_ref()).try_for_each(|before| {
        check_revision(tx, before, &Record { title: title.clone(), ..before.clone() })
    })
}

pub(crate) fn check_other_forms(tx: &Tx, entry: &Entry, title: &Title) -> Result<()> {
    let mut forms = super::entry::forms_of(tx, entry)?;
    forms.retain(|form| form.id != entry.id);
    check_forms(tx, &forms, title)
}
