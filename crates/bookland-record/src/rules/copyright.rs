//! The lines for the copyright page (manual, sections 6.5, 7.2, 7.3 and 13.1).

use bookland_id::{Number, Ranges};

use super::Identifier;
use crate::{Form, Material, Product, ProductForm, Record, RelationKind};

/// The lines to print for the forms of a title, or for a set and its volumes: one number a line,
/// each with its form in brackets. Sets come first, and the ISSN of a series last. Co-publishers'
/// numbers and the original publisher's are included; records with no number are left out.
pub fn copyright_lines<'a>(
    records: impl IntoIterator<Item = &'a Record>,
    ranges: Ranges<'_>,
) -> Vec<String> {
    let records: Vec<_> =
        records.into_iter().filter_map(|record| Some((record.number?, record))).collect();
    let is_parent =
        |number| records.iter().any(|(_, record)| record.product.parent() == Some(number));
    let is_listed = |number| records.iter().any(|&(own, _)| own == number);
    let (sets, items): (Vec<_>, Vec<_>) = records
        .iter()
        .copied()
        .partition(|&(number, record)| record.product.is_multiple() || is_parent(number));
    let whole = |chapter: bool| if chapter { "complete book" } else { "set" };
    let is_chapter = |record: &Record| record.title.material == Some(Material::Chapter);
    let has_chapters = records.iter().any(|(_, record)| is_chapter(record));

    let mut lines = Lines { ranges, numbers: Vec::new(), lines: Vec::new() };
    for &(_, record) in &records {
        if let Some(parent) = record.product.parent().filter(|&parent| !is_listed(parent)) {
            lines.push(parent, &[whole(is_chapter(record))]);
        }
    }
    for &(number, record) in &sets {
        let says_set = record.product.form.is_some_and(ProductForm::is_multiple);
        let is_set =
            is_parent(number) || record.product.parts.iter().any(|part| part.number.is_some());
        lines.push_record(
            number,
            record,
            if is_set && !says_set { whole(has_chapters) } else { "" },
        );
    }
    for &(number, record) in &items {
        let part = if is_chapter(record) {
            "chapter".to_owned()
        } else {
            record.title.volume_in_words().unwrap_or_default()
        };
        lines.push_record(number, record, &part);
    }
    for part in sets.iter().flat_map(|(_, record)| &record.product.parts) {
        if let Some(number) = part.number {
            let form = part.form.map(|form| form_name(form.into())).unwrap_or_default();
            lines.push(number, &[&part.description, &form]);
        }
    }
    for (_, record) in &records {
        for original in record.product.related(RelationKind::ORIGINAL) {
            lines.push(original, &["original publisher"]);
        }
    }
    for series in records.iter().flat_map(|(_, record)| &record.title.series) {
        if let Some(issn) = series.issn {
            lines.push(Number::Issn(issn), &[&series.title]);
        }
    }
    lines.lines
}

struct Lines<'a> {
    ranges: Ranges<'a>,
    numbers: Vec<Number>,
    lines: Vec<String>,
}

impl Lines<'_> {
    fn push(&mut self, number: Number, qualifiers: &[&str]) {
        if self.numbers.contains(&number) {
            return;
        }
        self.numbers.push(number);
        let label = Identifier::from(number.scheme()).label();
        let mut line = format!("{label} {}", number.hyphenated_with(self.ranges));
        let qualifiers: Vec<_> = qualifiers.iter().copied().filter(|it| !it.is_empty()).collect();
        if !qualifiers.is_empty() {
            line += &format!(" ({})", qualifiers.join(", "));
        }
        self.lines.push(line);
    }

    fn push_record(&mut self, number: Number, Record { title, product, .. }: &Record, part: &str) {
        let form = forms(product);
        // A short description tells two parts or bindings apart; a long one is sales copy.
        let description = Some(product.description.as_str())
            .filter(|it| it.chars().count() <= 30)
            .unwrap_or_default();
        let publisher = if product.co_editions.is_empty() { "" } else { &title.publisher.name };
        self.push(number, &[part, &form, description, publisher]);
        for co_edition in &product.co_editions {
            self.push(co_edition.number, &[part, &form, &co_edition.publisher]);
        }
    }
}

/// The form, or all the file formats of a bundle.
fn forms(product: &Product) -> String {
    let files: Vec<_> = product
        .details
        .iter()
        .filter(|it| it.is_file_format() && it.label() != it.code())
        .collect();
    match product.named_form() {
        _ if files.len() > 1 => files.iter().map(|it| it.label()).collect::<Vec<_>>().join(" and "),
        form => form.map(form_name).unwrap_or_default(),
    }
}

/// The label as it stands inside a sentence; empty for a form that has only a code.
fn form_name(form: Form) -> String {
    let label = form.label();
    let first_word = label.split([' ', '-']).next().unwrap_or_default();
    let is_acronym = first_word.len() > 1 && !first_word.chars().any(char::is_lowercase);
    match first_word {
        _ if form == ProductForm::UNDEFINED.into() || label == form.product_form().code() => {
            String::new()
        }
        "Kindle" | "Mobipocket" | "Apple" | "Braille" | "Blu" => label.to_owned(),
        _ if is_acronym => label.to_owned(),
        _ => label[..1].to_lowercase() + &label[1..],
    }
}
