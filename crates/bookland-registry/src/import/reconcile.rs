//! Whether a record from a file is the one held under its number, and what that then becomes.

use bookland_formats::catalogue::{Remark, Scope};
use bookland_record::{PublishingStatus, Record, Title, compare_products};

use crate::catalogue::rules;
use crate::db::Tx;
use crate::error::refusal;
use crate::{Error, Result};

/// A record that is held, or that an earlier entry of the same file gave.
pub(super) struct Held<'a> {
    pub record: &'a Record,
    /// The place in this file of the entry that last described it.
    pub described_at: Option<u64>,
    /// What the file's places are called.
    pub unit: &'static str,
}

pub(super) fn reconcile(
    tx: &Tx,
    held: &Held<'_>,
    incoming: &Record,
    scope: Scope,
    is_correction: bool,
    warnings: &mut Vec<Remark>,
) -> Result<Record> {
    let before = held.record;
    if before == incoming {
        return Ok(before.clone());
    }
    let is_update = matches!(scope, Scope::Blocks(_));
    let may_be_retitled = is_update && !before.product.is_published(tx.today());
    if before.is_different_book(incoming)
        && !(may_be_retitled && keeps_title_or_author(before, incoming))
    {
        return Err(conflict(tx, held, incoming, true));
    }
    let is_other_product = match held.described_at {
        _ if is_update || incoming.title.title.is_empty() => false,
        // Two libraries' records of one book seldom agree on every name.
        Some(_) if scope == Scope::Gaps => is_other_version(before, incoming),
        Some(_) => !before.is_same_product(incoming),
        None => !is_correction && !is_forthcoming(tx, before) && is_other_version(before, incoming),
    };
    if is_other_product {
        return Err(conflict(tx, held, incoming, false));
    }

    let mut after = scope.apply(before, incoming);
    if after.title.title.is_empty() {
        return Err(rules::title_needed());
    }
    if !is_correction && after != *before && rules::check_revision(tx, before, &after).is_err() {
        // A sender's silence does not unsay what is known of a published book.
        after = Scope::Given.apply(before, &after);
        rules::check_revision(tx, before, &after)?;
        if after != *before {
            warnings.push(Remark::new(
                "the book is published, so what this record leaves out was kept",
            ));
        }
    }
    Ok(after)
}

/// Before publication a working title, or an author, may change; both at once make another book.
fn keeps_title_or_author(before: &Record, incoming: &Record) -> bool {
    let is_same_with = |title| !before.is_different_book(&Record { title, ..Record::default() });
    let contributors = || incoming.title.contributors.clone();
    is_same_with(Title { contributors: contributors(), ..before.title.clone() })
        || is_same_with(Title { contributors: Vec::new(), ..incoming.title.clone() })
}

/// Whether it is known not to be out yet. A record with no date may well be backlist.
fn is_forthcoming(tx: &Tx, record: &Record) -> bool {
    let product = &record.product;
    let is_planned =
        matches!(product.status, Some(PublishingStatus::FORTHCOMING | PublishingStatus::POSTPONED));
    (product.date.is_some() || is_planned) && !product.is_published(tx.today())
}

/// Whether both state a form, or a language, and not the same.
fn is_other_version(before: &Record, incoming: &Record) -> bool {
    compare_products(before, incoming).differences.iter().any(|difference| match difference.field {
        "form" | "languages" => true,
        "details" => {
            let formats =
                |record: &Record| record.product.details.iter().any(|it| it.is_file_format());
            formats(before)
                && formats(incoming)
                && before.product.form_word() != incoming.product.form_word()
        }
        _ => false,
    })
}

fn conflict(tx: &Tx, held: &Held<'_>, incoming: &Record, is_other_book: bool) -> Error {
    let number = held.record.number.map(|number| number.hyphenated_with(tx.ranges()).to_string());
    let number = number.unwrap_or_default();
    let (first, second) = (summary(held.record), summary(incoming));
    let place =
        held.described_at.map_or("the register".to_owned(), |at| format!("{} {at}", held.unit));
    if is_other_book {
        return refusal!(
            Conflict,
            "different-book",
            "{place} has {number} on {first}, and this is {second}; one number cannot name two books, so mend the number, or edit the record that is wrong",
            place = place,
            number = number,
            first = first,
            second = second
        );
    }
    let differences = compare_products(held.record, incoming);
    let stated = differences.obstacles().find(|it| !it.before.is_empty() && !it.after.is_empty());
    let difference = match stated {
        Some(it) => format!("{} “{}” there, and “{}” here", it.field, it.before, it.after),
        None => format!("{first} there, and {second} here"),
    };
    refusal!(
        Conflict,
        "different-product",
        "{place} has {number} on another product: {difference}; each needs a number of its own, so mend the number, or the record that is wrong",
        place = place,
        number = number,
        difference = difference
    )
}

fn summary(record: &Record) -> String {
    let Record { title, product, .. } = record;
    let mut text = format!("“{}”", title.full_title());
    for (before, words, after) in [
        (", volume ", &*title.volume, ""),
        (" by ", &title.byline(), ""),
        (" (", product.form_word(), ")"),
    ] {
        if !words.is_empty() {
            text.extend([before, words, after]);
        }
    }
    text
}
