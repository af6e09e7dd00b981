//! A file's warnings, gathered by their cause.

use bookland_formats::catalogue::Remark;
use serde::Serialize;

use super::Imported;

/// Further causes are counted, and not kept.
const MOST_CAUSES: usize = 200;
const RECORDS_KEPT: usize = 5;

/// The warnings that differ only in the values that they quote.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cause {
    /// The first of them.
    pub example: Remark,
    pub count: u64,
    /// Where the first few are.
    pub records: Vec<u64>,
    #[serde(skip)]
    gist: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Causes {
    /// In the order in which they were met.
    pub kept: Vec<Cause>,
    /// How many warnings had yet other causes.
    pub others: u64,
}

impl Causes {
    /// Counts a warning, and gives how many of its cause there have now been.
    pub fn add(&mut self, line: &Imported, warning: &Remark) -> u64 {
        let gist = gist(warning);
        let is_alike = |it: &Cause| it.gist == gist && it.example.field == warning.field;
        let known = self.kept.iter().position(is_alike);
        let cause = match known {
            Some(index) => &mut self.kept[index],
            None if self.kept.len() < MOST_CAUSES => self.kept.push_mut(Cause {
                example: warning.clone(),
                count: 0,
                records: Vec::new(),
                gist,
            }),
            None => {
                self.others += 1;
                return 1;
            }
        };
        cause.count += 1;
        if cause.records.len() < RECORDS_KEPT && cause.records.last() != Some(&line.record) {
            cause.records.push(line.record);
        }
        cause.count
    }
}

/// A message without its figures and quotations.
fn gist(warning: &Remark) -> String {
    let unquoted = warning.message.split(['"', '“', '”']).step_by(2);
    unquoted.flat_map(str::chars).filter(|it| it.is_alphabetic() && *it != 'X').collect()
}
