//! Rows whose values do not stand under the headings that they seem to.

use super::columns::Columns;
use crate::table::Row;
use crate::table::plan::Field;

/// Comparing each cell with every heading would be slow in a very wide sheet.
const MOST_COMPARED: usize = 40;

/// Follows a sheet's rows, since a second header bears on all those under it.
#[derive(Default)]
pub(super) struct Misfits {
    /// The row of a header that has the columns in another order.
    other_header: Option<u64>,
}

impl Misfits {
    /// Why the next row cannot be read by the sheet's headings, if so.
    pub(super) fn cause(&mut self, row: Row<'_>, columns: &Columns) -> Option<String> {
        if let Some(is_reordered) = as_header(row, columns) {
            self.other_header = is_reordered.then_some(row.number());
        }
        if let Some(header) = self.other_header {
            Some(format!(
                "row {header} starts another table, with its columns in another order; \
                 move that to a sheet of its own"
            ))
        } else if is_shifted(row, columns) {
            Some("the row has more cells than the others; put quotes around the value that has a comma".into())
        } else if has_two_books(row, columns) {
            Some("the row has two titles, each with a number; give each title a row".into())
        } else {
            None
        }
    }
}

/// If a row has no number and two of its cells are the sheet's headings, whether any has moved.
fn as_header(row: Row<'_>, columns: &Columns) -> Option<bool> {
    let has_number = |index| row.text(index).bytes().filter(u8::is_ascii_digit).count() >= 7;
    if columns.groups.iter().flatten().any(|column| has_number(column.index)) {
        return None;
    }
    let (mut count, mut has_moved) = (0, false);
    for index in 0..row.width().min(MOST_COMPARED) {
        let text = row.text(index);
        let all = columns.in_sheet();
        // A column with no heading is named by a letter or two, which could be a value.
        let mut named = all
            .filter(|column| text.len() > 2 && text.eq_ignore_ascii_case(&column.name))
            .peekable();
        if named.peek().is_some() {
            count += 1;
            has_moved |= !named.any(|column| column.index == index);
        }
    }
    (count >= 2).then_some(has_moved)
}

/// A comma and a space without quotes around them push the rest of a row under the wrong headings.
fn is_shifted(row: Row<'_>, columns: &Columns) -> bool {
    let goes_on = |column| row.written(column).starts_with(' ') && !row.text(column).is_empty();
    columns.usual_width.is_some_and(|usual| row.width() > usual) && (1..row.width()).any(goes_on)
}

/// Two tables side by side have the same headings.
fn has_two_books(row: Row<'_>, columns: &Columns) -> bool {
    let mut titles = columns.fields.iter().filter(|column| column.meaning.field == Field::Title);
    let Some(first) = titles.next().filter(|_| columns.groups.len() > 1) else { return false };
    let (own, again) = (row.text(first.index), titles.filter(|other| other.name == first.name));
    !own.is_empty()
        && again.map(|other| row.text(other.index)).any(|title| !title.is_empty() && title != own)
}
