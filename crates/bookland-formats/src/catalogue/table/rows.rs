//! A row to the products that it describes.

use bookland_id::Number;
use bookland_record::{Contributor, Fits, Form, Product, Record, Title, fold};

use super::cells;
use super::columns::{Column, Columns};
use super::numbers::Numbers;
use crate::catalogue::{Content, Entry, ReadOptions, Remark, Scope};
use crate::table::plan::{Field, Found, Meaning};
use crate::table::{Row, is_total};

/// More products than this in one row is a list in a cell, not the forms of a title.
pub(super) const MOST_PRODUCTS: usize = 50;

const DITTO: &str =
    "it stands for another row's value, which is never guessed; write the value out";

/// One of a row's products, before the other cells are read.
#[derive(Clone, Default)]
struct Slot {
    number: Option<Number>,
    /// The form in the heading of its number column.
    column_form: Option<Form>,
    ordinal: Option<u8>,
    /// The form written after its number, or the one of several in the form cell.
    own_form: Option<Form>,
    /// Whether it shares its cell with other numbers.
    is_one_of_several: bool,
    warnings: Vec<Remark>,
}

/// An entry for each product, and one for each number that cannot be read.
pub(super) fn entries(
    row: Row<'_>,
    values: &[Found<'_>],
    columns: &Columns,
    options: &ReadOptions<'_>,
    misfit: Option<String>,
    has_number: bool,
) -> Vec<Entry> {
    let fault = |cause| Entry::new(row.number(), Content::Fault { number: None, cause });
    let (mut seen, mut entries) = (Vec::new(), Vec::new());
    if let Some(cause) = row.fault() {
        entries.push(fault(Remark::new(cause)));
    } else if let Some(cause) = misfit {
        entries.push(fault(Remark::new(cause)));
    } else if !repeats_headings(row, columns) && !is_sum(row, columns) {
        let mut slots = Vec::new();
        for group in &columns.groups {
            let numbers = Numbers::read(row, values, group, options.ranges);
            seen.extend(numbers.found.iter().map(|&(number, _)| number));
            match numbers.fault {
                Some(cause) => entries.push(fault(cause)),
                None => add_slots(&mut slots, numbers, group[0].meaning),
            }
        }
        if slots.is_empty() && entries.is_empty() {
            slots = unnumbered_slots(row, columns);
        }
        if slots.len() > MOST_PRODUCTS {
            let cause =
                format!("the row names more than {MOST_PRODUCTS} products; give each title a row");
            entries.push(fault(Remark::new(cause)));
        } else {
            let is_shared = slots.len() > 1;
            entries.extend(
                slots.into_iter().map(|slot| entry(row, columns, options, slot, is_shared)),
            );
        }
    }
    if entries.is_empty() && has_number {
        entries.push(fault(Remark::new(
            "the row has no title, and its number is not in the ISBN column; move it there",
        )));
    }
    let title = cell(row, columns, Field::Title, None).map(|(_, text)| text).unwrap_or_default();
    for entry in &mut entries {
        entry.seen.clone_from(&seen);
        entry.name_fault(&title);
    }
    entries
}

fn repeats_headings(row: Row<'_>, columns: &Columns) -> bool {
    let all = || columns.groups.iter().flatten().chain(&columns.fields);
    all().all(|column| row.text(column.index) == column.name)
}

/// A row with no title, and `Total` where its number would be.
fn is_sum(row: Row<'_>, columns: &Columns) -> bool {
    let says_total = |column: &Column| is_total_label(&row.text(column.index));
    cell(row, columns, Field::Title, None).is_none()
        && columns.groups.iter().flatten().any(says_total)
}

fn is_total_label(text: &str) -> bool {
    let words = fold(text);
    is_total(words.strip_prefix("grand ").unwrap_or(&words))
}

fn add_slots(slots: &mut Vec<Slot>, mut numbers: Numbers, Meaning { form, ordinal, .. }: Meaning) {
    let blank = Slot {
        column_form: form,
        ordinal,
        is_one_of_several: numbers.found.len() > 1,
        ..Slot::default()
    };
    if numbers.found.is_empty() && numbers.is_wanted && form.is_some() {
        slots.push(blank.clone());
    }
    for (number, own_form) in numbers.found {
        match slots.iter_mut().find(|slot| slot.number == Some(number)) {
            // A general column may repeat the number of one form.
            Some(slot) if slot.column_form.is_none() || form.is_none() => slot.column_form = slot.column_form.or(form),
            Some(slot) => slot.warnings.push(Remark::new(format_args!(
                "{number} is also given for the form {}, which needs a number of its own; it is kept for the first",
                form.map_or("", Form::word)
            ))),
            None => {
                let warnings = std::mem::take(&mut numbers.warnings);
                slots.push(Slot { number: Some(number), own_form, warnings, ..blank.clone() });
            }
        }
    }
}

/// The first cell of `field` that has a value.
fn cell<'a, 'r>(
    row: Row<'r>,
    columns: &'a Columns,
    field: Field,
    ordinal: Option<u8>,
) -> Option<(&'a Column, std::borrow::Cow<'r, str>)> {
    let of_field = columns.fields.iter().filter(|column| column.meaning.field == field);
    let are_counted = of_field.clone().any(|column| column.meaning.ordinal.is_some());
    let of_product = of_field.filter(|column| {
        !are_counted || column.meaning.ordinal.unwrap_or(1) == ordinal.unwrap_or(1)
    });
    of_product
        .map(|column| (column, row.text(column.index)))
        .find(|(_, text)| !cells::is_blank(field, text))
}

/// A row with no number is one product, or one for each form that it lists, or nothing.
fn unnumbered_slots(row: Row<'_>, columns: &Columns) -> Vec<Slot> {
    if columns
        .fields
        .iter()
        .all(|column| cells::is_blank(column.meaning.field, &row.text(column.index)))
    {
        return Vec::new();
    }
    match cell(row, columns, Field::Form, None).map(|(_, text)| cells::words::<Form>(&text)) {
        Some(Ok(forms)) if forms.len() > 1 => forms
            .into_iter()
            .map(|form| Slot { own_form: Some(form), is_one_of_several: true, ..Slot::default() })
            .collect(),
        _ => {
            let only_form =
                if let [group] = &columns.groups[..] { group[0].meaning.form } else { None };
            vec![Slot { column_form: only_form, ..Slot::default() }]
        }
    }
}

fn entry(
    row: Row<'_>,
    columns: &Columns,
    options: &ReadOptions<'_>,
    mut slot: Slot,
    is_shared: bool,
) -> Entry {
    let mut record = Record { number: slot.number, ..Record::default() };
    let (mut faults, mut warnings) = (Vec::new(), std::mem::take(&mut slot.warnings));
    let form = form_of(row, columns, &slot, &mut warnings).unwrap_or_else(|cause| {
        faults.push(cause);
        None
    });
    let (mut filled, mut has_ditto) = (Vec::new(), false);
    for column in
        columns.fields.iter().filter(|column| applies(column.meaning, &slot, form, is_shared))
    {
        let field =
            if column.meaning.field == Field::Year { Field::Date } else { column.meaning.field };
        let text = row.text(column.index);
        if field == Field::Country && text == "NA" {
            warnings.push(Remark::at(
                &column.name,
                &text,
                "it is taken as blank; for the country, write Namibia",
            ));
        }
        if cells::is_blank(field, &text) || (filled.contains(&field) && !field.adds_up()) {
            continue;
        }
        filled.push(field);
        if cells::is_ditto(&text) {
            has_ditto = true;
            faults.retain(|fault| fault.field.as_ref() != Some(&column.name));
            faults.push(Remark::at(&column.name, &text, DITTO));
            continue;
        }
        match cells::apply(&mut record, column, &text, options.date_order) {
            Ok(()) => {}
            Err(cause) if field.is_essential() => {
                faults.push(Remark::at(&column.name, &text, cause))
            }
            Err(cause) => {
                warnings.push(Remark::at(&column.name, &text, format_args!("left out: {cause}")))
            }
        }
    }
    record.title.contributors.splice(0..0, author_in_two_columns(row, columns));
    // Beside a series and with no column of its own, a volume number is the number in the series.
    if let Some(series) =
        record.title.series.first_mut().filter(|_| !columns.has(Field::SeriesNumber))
    {
        series.number = std::mem::take(&mut record.title.volume);
    }
    if let Some(form) = form {
        set_form(&mut record.product, form);
    }
    record.tidy();
    if record.title.title.is_empty() && record.number.is_none() && !has_ditto {
        faults.insert(
            0,
            Remark::new("the row has neither a number nor a title; give it one, or delete it"),
        );
    }
    if record.number.is_none() && is_furniture(&record.title) {
        faults.insert(0, Remark::new("the row looks like a total or a rule, and not a book; delete it, or give it an author"));
    }
    let mut faults = faults.into_iter();
    let content = match faults.next() {
        Some(cause) => Content::Fault { number: record.number, cause },
        None => Content::Record(Box::new(record), Scope::Given),
    };
    let mut entry = Entry::new(row.number(), content);
    entry.warnings = faults.chain(warnings).collect();
    entry
}

/// Whether a row is part of the sheet's layout, which must not be given a number.
fn is_furniture(title: &Title) -> bool {
    !title.title.is_empty()
        && title.contributors.is_empty()
        && (fold(&title.title).is_empty() || is_total_label(&title.title))
}

/// The product's form, from beside its number, from its column's heading and from the form cell.
fn form_of(
    row: Row<'_>,
    columns: &Columns,
    slot: &Slot,
    warnings: &mut Vec<Remark>,
) -> Result<Option<Form>, Remark> {
    let narrowed = |form: Form, other: Option<Form>| {
        other.and_then(|other| form.narrow(other)).unwrap_or(form)
    };
    let known = slot.own_form.map(|form| narrowed(form, slot.column_form)).or(slot.column_form);
    let Some((column, text)) = cell(row, columns, Field::Form, slot.ordinal) else {
        return Ok(known);
    };
    let remark = |message: &str| Remark::at(&column.name, &text, message);
    match (known, cells::words::<Form>(&text).as_deref()) {
        (Some(known), Ok(&[stated])) if !slot.is_one_of_several => {
            Ok(Some(narrowed(known, Some(stated))))
        }
        (Some(known), _) => Ok(Some(known)),
        (None, Err(cause)) => Err(remark(cause)),
        (None, Ok([])) => Ok(None),
        (None, Ok(_)) if slot.is_one_of_several => {
            warnings.push(remark("left out, as the row has several numbers; write each one's form after it in brackets"));
            Ok(None)
        }
        (None, Ok(&[stated])) => Ok(Some(stated)),
        (None, Ok(_)) => Err(remark(
            "it names several forms for one number; each form needs a number of its own",
        )),
    }
}

/// Whether a column is about this product. Where forms share a row, a size is the printed one's
/// and DRM the digital one's.
fn applies(meaning: Meaning, slot: &Slot, form: Option<Form>, is_shared: bool) -> bool {
    match (meaning.field, meaning.form) {
        (Field::SeriesIssn, _) => true,
        (_, Some(only)) => [slot.column_form, form]
            .into_iter()
            .flatten()
            .any(|form| form.narrow(only) == Some(form)),
        (Field::Details | Field::OnixForm, _) => !is_shared,
        // A row may have no part or set for these, and they are then kept.
        (field, _) if matches!(field.fits(), Fits::Part | Fits::Set) => true,
        (field, _) => !is_shared || form.is_none_or(|form| field.fits().suits(form)),
    }
}

fn author_in_two_columns(row: Row<'_>, columns: &Columns) -> Option<Contributor> {
    let [given, family] =
        [Field::GivenName, Field::Surname].map(|field| Some(cell(row, columns, field, None)?.1));
    Some(match (given, family) {
        (Some(given), Some(family)) => Contributor {
            inverted_name: format!("{family}, {given}"),
            ..Contributor::author(format!("{given} {family}"))
        },
        (given, family) => Contributor::author(given.or(family)?),
    })
}

/// The form cell overrules the ONIX form, unless they agree or it only adds "score" to it.
fn set_form(product: &mut Product, form: Form) {
    if let (Some(_), Some(music)) = (product.form, Product::in_form(form).music) {
        product.music = Some(music);
    }
    product.set_form(form);
}
