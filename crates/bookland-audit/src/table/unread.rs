//! What looks like an identifier in the parts of a sheet that are not read.

use bookland_formats::table::plan::{self, Found, Plan, Reading, Reason, Role};
use bookland_formats::table::{Row, Sheet, column_letters, findings_in};
use bookland_id::{Diagnoser, Status};

use crate::Summary;
use crate::summary::counted;

#[derive(Clone, Copy, Default)]
struct Tally {
    is_unread: bool,
    /// Its first rows are full of identifiers, so each cell is diagnosed and not merely searched.
    is_suspected: bool,
    identifiers: u64,
    first_row: u64,
    /// Values that were judged, and those left out as being no attempt at an identifier.
    judged: u64,
    other_things: u64,
}

pub(super) struct Unread {
    above: Vec<(u64, u64)>,
    columns: Vec<Tally>,
}

impl Unread {
    pub fn new(sheet: &Sheet<'_>, plan: &Plan<'_>) -> Self {
        let mut unread = Self { above: sheet.mentions_above(), columns: Vec::new() };
        unread.follow(plan);
        unread
    }

    pub fn follow(&mut self, plan: &Plan<'_>) {
        let new = plan.columns()[self.columns.len()..].iter().map(|column| Tally {
            is_unread: column.reading == Reading::Unread && !plan::is_annotation(&column.name),
            // A heading that names another system is believed.
            is_suspected: column.holds_identifiers()
                && (column.role, &column.reason) != (Role::Other, &Reason::Heading),
            ..Tally::default()
        });
        self.columns.extend(new);
    }

    /// How many columns every row must be split into.
    pub fn width_needed(&self) -> usize {
        self.columns.iter().rposition(|it| it.is_suspected).map_or(1, |last| last + 1)
    }

    #[inline]
    pub fn look_at(&mut self, row: Row<'_>, values: &[Found<'_>]) {
        if row.width() > self.columns.len() {
            self.columns.resize(row.width(), Tally { is_unread: true, ..Tally::default() });
        }
        for (index, tally) in self.columns[..row.width()].iter_mut().enumerate() {
            if tally.is_unread {
                let diagnosed = if tally.is_suspected { sound_values(&row.text(index)) } else { 0 };
                tally.add(if diagnosed > 0 { diagnosed } else { row.mentions(index) }, row);
            }
        }
        for value in values {
            let tally = &mut self.columns[value.column];
            if value.is_left_out {
                tally.other_things += 1;
                tally.add(value.lookalikes(), row);
            } else {
                tally.judged += 1;
            }
        }
    }

    pub fn was_read(&self, column: &plan::Column) -> bool {
        column.reading == Reading::Whole || self.columns[column.index].judged > 0
    }

    pub fn finish(self, sheet: &Sheet<'_>, plan: &Plan<'_>, summary: &mut Summary) {
        let of_sheet = sheet.name().map(|name| format!(" of sheet {name}")).unwrap_or_default();
        if let [(first, _), ..] = self.above[..] {
            let place = format!("the rows above the header{of_sheet}");
            summary.passed_over(place, self.above.iter().map(|(_, count)| count).sum(), first);
        }
        for (index, tally) in self.columns.iter().enumerate() {
            let column = plan.columns().get(index);
            let name = column.map_or_else(|| column_letters(index), |it| it.name.clone());
            let place = format!("column {name}{of_sheet}");
            match column.filter(|it| it.reason == Reason::SomethingElse) {
                Some(column) if column.reading == Reading::Attempts => {
                    summary.remarks.push(format!(
                        "Despite its heading, {place} holds other things: {} not checked.",
                        counted(tally.other_things, "value")
                    ))
                }
                Some(plan::Column { kind: Some(kind), .. }) => summary.remarks.push(format!(
                    "Despite its heading, {place} holds {}s, and was checked as that.",
                    kind.label()
                )),
                _ => {}
            }
            summary.passed_over(place, tally.identifiers, tally.first_row);
        }
    }
}

impl Tally {
    #[inline]
    fn add(&mut self, identifiers: u64, row: Row<'_>) {
        if self.identifiers == 0 {
            self.first_row = row.number();
        }
        self.identifiers += identifiers;
    }
}

fn sound_values(cell: &str) -> u64 {
    let findings = findings_in(cell, Diagnoser::default().in_table(true));
    findings.filter(|(_, finding)| finding.status() != Status::Invalid).count() as u64
}
