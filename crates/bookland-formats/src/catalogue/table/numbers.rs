//! The numbers in a row.

use bookland_id::{Diagnoser, Finding, Kind, NoteCode, Number, Ranges, Status};
use bookland_record::{Form, fold};

use super::cells::cause;
use super::columns::Column;
use super::field::Field;
use super::rows::MOST_PRODUCTS;
use crate::catalogue::Remark;
use crate::catalogue::notes::explanation;
use crate::table::{Row, findings_in, may_be_issn};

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
    pub fn read(row: Row<'_>, group: &[Column], ranges: Ranges<'_>) -> Self {
        let diagnoser = Diagnoser::new(ranges).in_table(true);
        let texts: Vec<_> = group.iter().map(|column| row.text(column.index)).collect();
        let (mut numbers, mut unread) = (Self::default(), Vec::new());
        for (column, text) in group.iter().zip(&texts) {
            if is_request(text) {
                numbers.is_wanted = true;
                continue;
            }
            let earlier = numbers.found.len();
            let (mut has_number, mut agrees) = (false, earlier == 0);
            let expected =
                diagnoser.expecting(if column.is_for_issns { Kind::Issn } else { Kind::Isbn });
            // Twice the limit is enough to pass it, even with each number in both its lengths.
            for (span, listed) in findings_in(text, expected).take(2 * MOST_PRODUCTS + 2) {
                // The rest of the cell has a say in whether zeros were lost.
                let diagnoser = diagnoser.in_table(listed.status() != Status::Invalid);
                let finding = diagnose(diagnoser, &text[span], column);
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
                |(number, _)| matches!(*number, Number::Isbn(isbn) if finding.rounded_admits(isbn) || { finding }.confirm(isbn)),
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

/// A column of numbers may hold any of the three schemes, but bare figures are taken for an ISBN
/// unless its heading says ISSN.
fn diagnose<'a>(diagnoser: Diagnoser<'a>, text: &'a str, column: &Column) -> Finding<'a> {
    let is_issn = column.is_for_issns && text.len() <= 9
        || matches!(text.as_bytes(), [_, _, _, _, b'-', _, _, _, _])
        || text.starts_with("ISSN");
    let unexpected = diagnoser.diagnose(text);
    match unexpected.number() {
        Some(Number::Issn(_)) if is_issn => unexpected,
        Some(Number::Ismn(_)) => unexpected,
        Some(Number::Isbn(_)) if unexpected.status() == Status::Valid => unexpected,
        _ if is_issn => diagnoser.expecting(Kind::Issn).diagnose(text),
        _ if may_be_issn(text) => diagnoser.in_table(false).expecting(Kind::Isbn).diagnose(text),
        _ => diagnoser.expecting(Kind::Isbn).diagnose(text),
    }
}

fn is_request(text: &str) -> bool {
    text.len() < 16
        && matches!(
            fold(text).as_str(),
            "tba" | "tbc" | "tbd" | "pending" | "new" | "needed" | "assign" | "to be assigned"
        )
}
