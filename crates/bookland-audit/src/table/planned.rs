//! A table's plan, as people and scripts are shown it.

use bookland_formats::table::plan::{self, Reading, Reason, Role};
use bookland_formats::table::{Sheet, column_letters};
use bookland_id::Kind;

/// One column of the plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planned {
    /// Its sheet in a workbook.
    pub sheet: Option<String>,
    /// The row of the sheet's header, if it has one.
    pub header_row: Option<u64>,
    /// Its letters in a spreadsheet.
    pub column: String,
    /// Empty if it has none.
    pub heading: String,
    /// What it is to the book in its row.
    pub role: Role,
    /// The kind of identifier in it, if that is one kind.
    pub kind: Option<Kind>,
    /// Whether any of its values are judged.
    pub is_read: bool,
    /// The evidence for its role.
    pub reason: Reason,
}

impl Planned {
    pub(super) fn new(sheet: &Sheet<'_>, column: &plan::Column) -> Self {
        Self {
            sheet: sheet.name().map(str::to_owned),
            header_row: sheet.header_row(),
            column: column_letters(column.index),
            heading: sheet.headings()[column.index].clone(),
            role: column.role,
            kind: column.kind,
            is_read: !matches!(column.reading, Reading::Unread | Reading::Watched),
            reason: column.reason.clone(),
        }
    }
}
