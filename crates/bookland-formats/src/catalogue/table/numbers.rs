//! The numbers in a row.

use bookland_id::{Diagnoser, Finding, NoteCode, Number, Ranges, Status};
use bookland_record::{Form, fold};

use super::cells::cause;
use super::columns::Column;
use super::rows::MOST_PRODUCTS;
use crate::catalogue::Remark;
use crate::catalogue::notes::explanation;
use crate::table::Row;
use crate::table::plan::{Field, Found};

/// What one group of number columns says.
#[derive(Default)]
pub(super) struct Numbers {
    /// Each number, with the form written after it.
    pub found: Vec<(Number, Option<Form>)>,
    /// Whether a cell says that a number is still to come.
    pub is_wanted: bool,
    pub fault: Option<Remark>,
    pub warnings: Vec<Remark>,
}

impl Numbers {
    /// Reads columns that all name the same product, and so must agree.
    pub fn read(row: Row<'_>, values: &[Found<'_>], group: &[Column], ranges: Ranges<'_>) -> Self {
        let texts: Vec<_> = group.iter().map(|column| row.text(column.index)).collect();
        let (mut numbers, mut unread) = (Self::default(), Vec::new());
        for (column, text) in group.iter().zip(&texts) {
            if is_request(text) {
                numbers.is_wanted = true;
                continue;
            }
            let earlier = numbers.found.len();
            let (mut has_number, mut agrees) = (false, earlier == 0);
            // Twice the limit is enough to pass it, even with each number in both its lengths.
            for value in
                values.iter().filter(|it| it.column == column.index).take(2 * MOST_PRODUCTS + 2)
            {
                let finding = of_any_scheme(value.finding, ranges);
                // One rounded number in ten passes its check.
                let Some(number) = finding.number().filter(|_| !finding.has(NoteCode::Rounded))
                else {
                    unread.push((column, finding));
                    continue;
                };
                has_number = true;
                agrees |= numbers.found[..earlier].iter().any(|&(known, _)| known == number);
                numbers.add(number, column, &finding, ranges);
            }
            if has_number && !agrees {
                let other = numbers.found[0].0.hyphenated_with(ranges);
                let message = format!(
                    "it is not the same number as {other} in this row; correct one, or name a form in each heading"
                );
                numbers.fault.get_or_insert(Remark::at(&column.name, text, message));
            }
        }
        for (column, finding) in unread {
            let is_confirmed = numbers.found.iter().any(
                |(number, _)| matches!(*number, Number::Isbn(isbn) if finding.rounded_admits(isbn) || finding.likely() == Some(isbn.into()) && finding.has(NoteCode::CutShort) || { finding }.confirm(isbn)),
            );
            let is_shop_code = column.meaning.field == Field::Ean && !numbers.found.is_empty();
            if !is_confirmed && !is_shop_code {
                let why = cause(finding.text(), finding.rejection());
                numbers.fault.get_or_insert(Remark::at(&column.name, finding.text(), why));
            }
        }
        numbers
    }

    fn add(&mut self, number: Number, column: &Column, finding: &Finding<'_>, ranges: Ranges<'_>) {
        if self.found.iter().any(|&(known, _)| known == number) {
            return;
        }
        let message = match finding.status() {
            Status::Valid => None,
            Status::Repairable => Some(format!(
                "read as {}: {}",
                number.hyphenated_with(ranges),
                explanation(finding)
            )),
            _ => Some(explanation(finding)),
        };
        self.warnings
            .extend(message.map(|message| Remark::at(&column.name, finding.text(), message)));
        self.found.push((number, finding.qualifier().and_then(|words| words.parse().ok())));
    }
}

/// A column of numbers may hold any of the three schemes, but bare figures are no ISSN among books.
fn of_any_scheme<'a>(finding: Finding<'a>, ranges: Ranges<'a>) -> Finding<'a> {
    let is_bare_issn = finding.span().len() == 8 && finding.label_span().is_none();
    match finding.has(NoteCode::WrongKind) && !is_bare_issn {
        true => Diagnoser::new(ranges).diagnose(finding.text()),
        false => finding,
    }
}

fn is_request(text: &str) -> bool {
    text.len() < 16
        && matches!(
            fold(text).as_str(),
            "tba" | "tbc" | "tbd" | "pending" | "new" | "needed" | "assign" | "to be assigned"
        )
}
