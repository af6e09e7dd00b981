//! What each column of a list was taken for and which of its words are unknown, for the user to put right.

use bookland_formats::catalogue::{ColumnReading, Remark, mappable_fields};
use maud::{Markup, html};

use crate::kit::{Visit, t, ui};

/// A longer list is folded away, so that the buttons stay in sight.
const MOST_UNFOLDED: usize = 16;
const MOST_WORDS_OF_A_COLUMN: usize = 12;
const MOST_WORDS: usize = 1000;

/// The different values that were remarked on, each with its column's heading.
#[derive(Default)]
pub(super) struct Words(Vec<(String, String)>);

impl Words {
    pub(super) fn add(&mut self, remark: &Remark) {
        let Some((heading, text)) = remark.field.as_ref().zip(remark.text.as_ref()) else { return };
        let own = || self.0.iter().filter(|it| it.0 == *heading);
        let has_room = self.0.len() < MOST_WORDS && own().count() < MOST_WORDS_OF_A_COLUMN;
        if has_room && own().all(|it| it.1 != *text) {
            self.0.push((heading.clone(), text.clone()));
        }
    }

    /// A box for each that could be translated.
    pub(super) fn fields(&self, visit: &Visit, columns: &[ColumnReading]) -> Markup {
        let row = |(heading, text): &(String, String)| {
            let field = columns.iter().find(|it| it.heading == *heading)?.words_of.as_ref()?;
            Some(vec![
                html! { bdi { (heading) } },
                html! { bdi { (text) } },
                html! {
                    input type="hidden" name="word" value={(field) ":" (text)};
                    input type="text" name="means" aria-label=(t!(visit, "import-word-label", word = text.clone()));
                },
            ])
        };
        let rows: Vec<_> = self.0.iter().filter_map(row).collect();
        html! { @if !rows.is_empty() {
            h2 { (t!(visit, "import-words")) }
            p { (t!(visit, "import-words-lead")) }
            (ui::table(visit, &["import-column", "import-word", "import-word-means"], rows))
        } }
    }
}

/// A heading outlasts a change in the columns' order, so a mapping uses it wherever it can.
fn name(column: &ColumnReading, all: &[ColumnReading]) -> String {
    let is_twin = |it: &ColumnReading| {
        it.heading == column.heading && it.letters != column.letters && it.sheet == column.sheet
    };
    match all.iter().any(is_twin)
        || column.heading.contains('\n')
        || column.heading == column.letters
    {
        true => format!("${}", column.letters),
        false => column.heading.clone(),
    }
}

pub(super) fn fields(visit: &Visit, columns: &[ColumnReading]) -> Markup {
    let mut offered: Vec<_> = mappable_fields().collect();
    offered.sort_unstable();
    let unread = t!(visit, "import-column-unread");
    let row = |column: &ColumnReading| {
        let name = name(column, columns);
        vec![
            html! { @if let Some(sheet) = &column.sheet { bdi { (sheet) } ", " } bdi { (column.heading) } },
            html! { bdi { (column.example) } },
            html! { select name="column" aria-label=(t!(visit, "import-column-label", column = column.heading.clone())) {
                option value="" { (column.field.as_ref().unwrap_or(&unread)) }
                @if column.field.is_some() { option value={"ignore=" (name)} { (unread) } }
                @for field in offered.iter().filter(|it| column.field.as_deref() != Some(it)) {
                    option value={(field) "=" (name)} { (field) }
                }
            } },
        ]
    };
    let read = columns.iter().filter(|it| it.field.is_some()).count();
    html! { @if !columns.is_empty() {
        details open[columns.len() <= MOST_UNFOLDED] {
            summary { (t!(visit, "import-columns", read = read, total = columns.len())) }
            (ui::table(visit, &["import-column", "import-column-example", "import-column-field"], columns.iter().map(row).collect()))
        }
    } }
}
