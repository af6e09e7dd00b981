//! A row to the products that it describes.

use std::borrow::Cow;

use bookland_id::Number;
use bookland_record::{EditionType, Fits, Form, ParseError, Product, Record, Title, fold};

use super::cells::{self, Cause};
use super::columns::{Column, Columns};
use super::numbers::Numbers;
use super::people::{People, is_about_people};
use super::{dates, prices};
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
            entries.extend(slots.into_iter().map(|slot| entry(row, columns, slot, is_shared)));
        }
    }
    if entries.is_empty() && has_number {
        entries.push(fault(Remark::new(
            "the row has no title, and its number is not in the ISBN column; move it there",
        )));
    }
    let title = cell(row, columns, Field::Title).unwrap_or_default();
    for entry in &mut entries {
        entry.seen.clone_from(&seen);
        entry.name_fault(&title);
    }
    entries
}

fn repeats_headings(row: Row<'_>, columns: &Columns) -> bool {
    columns.in_sheet().all(|column| row.text(column.index) == column.name)
}

/// A row with `Total` where its number would be, or with that and no number, title or name.
fn is_sum(row: Row<'_>, columns: &Columns) -> bool {
    let mut numbers = columns.groups.iter().flatten().map(|column| row.text(column.index));
    let says_total = |index| is_total_label(&row.text(index));
    let is_book = |it: &Column| {
        matches!(it.meaning.field, Field::Title | Field::Names(_) | Field::Surname)
            && it
                .value(row)
                .is_some_and(|text| text.contains(char::is_alphabetic) && !is_total_label(&text))
    };
    numbers.clone().any(|text| is_total_label(&text))
        || numbers.all(|text| text.len() < 8)
            && !columns.in_sheet().any(is_book)
            && (0..row.width()).any(says_total)
}

/// `Total`, `Grand total:` or `Total (12 titles)`, and not `Total Recall`.
fn is_total_label(text: &str) -> bool {
    const BESIDE: &str = "grand sub all titles books isbns items rows records copies";
    let folded = if text.len() < 40 { fold(text) } else { String::new() };
    let is_count = |word: &&str| word.len() < 7 && word.bytes().all(|byte| byte.is_ascii_digit());
    let mut words =
        folded.split(' ').filter(|word| !is_count(word) && BESIDE.split(' ').all(|it| it != *word));
    words.next().is_some_and(is_total) && words.next().is_none()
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

/// The cells of `field` that have a value. Those of other products are left out.
fn cells_of<'a>(
    row: Row<'a>,
    columns: &'a Columns,
    field: Field,
    ordinal: Option<u8>,
) -> impl Iterator<Item = (&'a Column, Cow<'a, str>)> {
    let of_field = columns.fields.iter().filter(move |column| column.meaning.field == field);
    let are_counted = of_field.clone().any(|column| column.meaning.ordinal.is_some());
    let of_product = of_field.filter(move |column| {
        !are_counted
            || column.fallback.is_some()
            || column.meaning.ordinal.unwrap_or(1) == ordinal.unwrap_or(1)
    });
    of_product.filter_map(move |column| Some((column, column.value(row)?)))
}

fn cell<'a>(row: Row<'a>, columns: &'a Columns, field: Field) -> Option<Cow<'a, str>> {
    cells_of(row, columns, field, None).next().map(|(_, text)| text)
}

/// A row with no number is one product, or one for each form that it lists, or nothing.
fn unnumbered_slots(row: Row<'_>, columns: &Columns) -> Vec<Slot> {
    if columns.fields.iter().all(|column| column.fallback.is_some() || column.value(row).is_none())
    {
        return Vec::new();
    }
    match cell(row, columns, Field::Form).map(|text| cells::words::<Form>(&text)) {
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

fn entry(row: Row<'_>, columns: &Columns, mut slot: Slot, is_shared: bool) -> Entry {
    let mut record = Record { number: slot.number, ..Record::default() };
    let (mut faults, mut warnings) = (Vec::new(), std::mem::take(&mut slot.warnings));
    let form = form_of(row, columns, &slot, &mut warnings).unwrap_or_else(|cause| {
        faults.push(cause);
        None
    });
    let own: Vec<_> =
        columns.fields.iter().filter(|it| applies(it.meaning, &slot, form, is_shared)).collect();
    let (mut filled, mut has_ditto) = (Vec::new(), false);
    for &column in &own {
        let (field, text) = (column.meaning.field.family(), column.text(row));
        if field == Field::Country && text == "NA" {
            warnings.push(Remark::at(
                &column.name,
                &text,
                "it is taken as blank; for the country, write Namibia",
            ));
        }
        let adds_up = column.fallback.is_none()
            && (field.adds_up() || field == Field::Price(None) || is_about_people(field));
        if cells::is_blank(field, &text) || (filled.contains(&field) && !adds_up) {
            continue;
        }
        filled.push(field);
        if cells::is_ditto(&text) {
            has_ditto = true;
            faults.retain(|fault| fault.field.as_ref() != Some(&column.name));
            warnings.retain(|warning| warning.field.as_ref() != Some(&column.name));
            faults.push(Remark::at(&column.name, &text, DITTO));
            continue;
        }
        match apply(&mut record, row, column, &own, &text) {
            Ok(()) => {}
            Err(cause) if field.is_essential() => {
                faults.push(Remark::at(&column.name, &text, cause))
            }
            Err(cause) => warnings.push(cells::left_out(column, &text, &cause)),
        }
    }
    People::read_all(&columns.people, row, &mut record, &mut warnings);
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
    for label in record.shed_excess() {
        warnings.push(Remark::at(label, "", "left out: it is longer than a record can hold"));
    }
    if record.title.title.is_empty() && record.number.is_none() && !has_ditto {
        faults.insert(
            0,
            Remark::new("the row has neither a number nor a title; give it one, or delete it"),
        );
    }
    if record.number.is_none() && is_furniture(&record.title) {
        faults.insert(
            0,
            Remark::new(
                "the row looks like a rule, and not a book; delete it, or give it an author",
            ),
        );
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

/// Reads a cell together with those that have the rest of its value.
fn apply(
    record: &mut Record,
    row: Row<'_>,
    column: &Column,
    own: &[&Column],
    text: &str,
) -> Result<(), Cause> {
    let beside = |field| {
        let mut columns = own.iter().filter(|it| it.meaning.field == field);
        columns.find_map(|it| it.value(row)).unwrap_or_default()
    };
    cells::apply(record, column, text)?;
    match column.meaning.field {
        Field::Year => {
            let whole = record
                .product
                .date
                .map(|year| dates::completed(year, &beside(Field::Month), &beside(Field::Day)));
            record.product.date = whole.transpose()?;
        }
        Field::DoiSuffix => {
            let doi = format!("{}/{text}", beside(Field::DoiPrefix).trim_end_matches('/'));
            record.title.doi = Some(doi.parse().map_err(|error: ParseError| error.to_string())?);
        }
        Field::Price(_) => {
            let Some(price) = prices::read(row, column, own, text)? else { return Ok(()) };
            let prices = &mut record.product.prices;
            // A form's own column came first, and overrules a shared one.
            let is_forms_own = |it: &Column| {
                it.meaning.form.is_some() && it.meaning.field.family() == Field::Price(None)
            };
            let gives_way = column.fallback.is_some()
                || !is_forms_own(column) && own.iter().any(|it| is_forms_own(it));
            match prices
                .iter()
                .find(|it| (it.currency, &it.territory) == (price.currency, &price.territory))
            {
                None => prices.push(price),
                Some(first) if gives_way || first.amount == price.amount => {}
                Some(first) => {
                    return Err(format!(
                        "the row has the price {first} already; name each market in its heading, as in Price DE"
                    ));
                }
            }
        }
        Field::LargePrint if matches!(&*fold(text), "y" | "yes" | "true" | "1") => {
            record.title.edition.types.push(EditionType::LARGE_PRINT);
        }
        _ => {}
    }
    Ok(())
}

/// Whether a row is part of the sheet's layout, which must not be given a number.
fn is_furniture(title: &Title) -> bool {
    !title.title.is_empty() && title.contributors.is_empty() && fold(&title.title).is_empty()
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
    let mut stated = cells_of(row, columns, Field::Form, slot.ordinal);
    let Some((column, text)) =
        stated.next().filter(|(it, _)| it.fallback.is_none() || known.is_none())
    else {
        return Ok(known);
    };
    // A list may give the medium in one column and the binding in another.
    let further =
        stated.find_map(|(it, text)| text.parse::<Form>().ok().filter(|_| it.fallback.is_none()));
    let remark = |message: &str| Remark::at(&column.name, &text, message);
    match (known, cells::words::<Form>(&text).as_deref()) {
        (Some(known), Ok(&[stated])) if !slot.is_one_of_several => {
            Ok(Some(narrowed(known, Some(stated))))
        }
        (Some(known), _) => Ok(Some(known)),
        (None, Err(_)) if further.is_some() => Ok(further),
        (None, Err(cause)) if text.parse::<Form>().is_err_and(|it| it.is_ambiguous()) => {
            Err(remark(cause))
        }
        (None, Err(cause)) => {
            warnings.push(cells::left_out(column, &text, cause));
            Ok(None)
        }
        (None, Ok([])) => Ok(None),
        (None, Ok(_)) if slot.is_one_of_several => {
            warnings.push(remark("left out, as the row has several numbers; write each one's form after it in brackets"));
            Ok(None)
        }
        (None, Ok(&[stated])) => Ok(Some(narrowed(stated, further))),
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

/// The form cell overrules the ONIX form, unless they agree or it only adds "score" to it.
fn set_form(product: &mut Product, form: Form) {
    if let (Some(_), Some(music)) = (product.form, Product::in_form(form).music) {
        product.music = Some(music);
    }
    product.set_form(form);
}
