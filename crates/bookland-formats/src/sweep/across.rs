//! Numbers whose elements stand in adjacent cells, and runs whose ends do.

use std::borrow::Cow;

use bookland_id::Ranges;

use super::columns::Column;
use super::figures::{self, Chain, intact};
use super::tails::in_block;
use super::{Clue, Find, Sweep};

/// A number has five elements, and each may have a cell.
const MOST_CELLS: usize = 5;

/// Follows a sheet's rows, since a prefix is often written on the first of them alone.
#[derive(Default)]
pub(super) struct Across {
    /// The cells that last spelt a number, and the column that they start in.
    above: Option<(usize, Vec<String>)>,
}

fn is_part(text: &&&str) -> bool {
    let is_figure = |byte: u8| byte.is_ascii_digit() || b"- XxM".contains(&byte);
    !text.is_empty() && text.len() < 17 && figures::plain(text).bytes().all(is_figure)
}

impl Across {
    /// Adds a row's finds to the sweep, and gives the cells that are spent.
    pub fn look(
        &mut self,
        sweep: &mut Sweep<'_>,
        columns: &[Column],
        cells: &[Cow<'_, str>],
    ) -> Vec<usize> {
        let above = self.above.take();
        let mut cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
        if let Some((start, above)) = &above {
            let blanks = cells.iter_mut().skip(*start).take_while(|cell| cell.is_empty());
            // The last two are the publication and its check.
            blanks
                .zip(&above[..above.len().saturating_sub(2).max(1)])
                .for_each(|(cell, it)| *cell = it);
        }
        for (ends, column) in cells.windows(2).zip(columns).filter(|(_, it)| it.starts_runs) {
            sweep.look(&ends.join(" to "), &column.name, column.expect);
        }
        let (mut spent, mut start) = (Vec::new(), 0);
        while start + 1 < cells.len() {
            let count = cells[start..].iter().take(MOST_CELLS).take_while(is_part).count();
            let parts = &cells[start..start + count];
            let after_a_prefix = || {
                let block = sweep.around.ranges.registrant(sweep.around.recent?)?.block();
                let (number, _) = in_block(block, parts[0].as_bytes(), parts[1].as_bytes())?;
                columns[start + 1].is_of_checks.then(|| (Clue::Unsure(vec![number]), 2))
            };
            let found =
                (count > 1).then(|| join(parts, sweep.around.ranges).or_else(after_a_prefix));
            let Some((clue, length)) = found.flatten() else {
                start += 1;
                continue;
            };
            if clue.number().is_some() {
                spent.extend(start..start + length);
                self.above =
                    Some((start, parts[..length].iter().map(|it| (*it).to_owned()).collect()));
            }
            let find = Find::new(clue, &columns[start].name, &parts[..length].join(" "));
            sweep.passage.finds.push(Find { column: Some(start), ..find });
            start += length;
        }
        self.above = self.above.take().or(above);
        spent
    }
}

/// What the first few of these cells spell together, and how many that takes.
fn join(parts: &[&str], ranges: Ranges<'_>) -> Option<(Clue, usize)> {
    let (mut chain, mut ends) = (Chain::default(), Vec::new());
    for part in parts {
        let text = figures::plain(part).replace('M', "9790-");
        let groups = text.split(['-', ' ']).filter(|group| !group.is_empty());
        groups.for_each(|group| chain.push(0..0, group.as_bytes()));
        ends.push(chain.groups.len());
    }
    let cells_to = |group: usize| Some(ends.iter().position(|end| *end == group)? + 1);
    // Twelve digits are a number of their own, which has lost one.
    if chain.of(0..ends[0]).len() > 11 {
        return None;
    }
    if let Some(groups) = chain.taking(0, 13)
        && let Some((number, length)) = intact(chain.of(groups.clone())).zip(cells_to(groups.end))
    {
        return Some((Clue::Named(number), length));
    }
    let (block, item) = chain.prefix(0, ranges)?;
    let is_modern = figures::is_bookland(chain.group(0));
    let (written, check) = (chain.group(item), chain.group(item + 1));
    let (number, is_checked) = in_block(block, written, check)?;
    let has_its_zeros = written.len() == block.size().ilog10() as usize;
    // Small numbers in four cells, such as a size and a count, often spell an ISBN-10.
    let is_prefix = is_modern || ends[0] >= item;
    match cells_to(item + 2).filter(|length| *length > 1 && is_checked) {
        Some(length) if is_modern || is_prefix && has_its_zeros => {
            Some((Clue::Named(number), length))
        }
        Some(length) if is_prefix || has_its_zeros => Some((Clue::Unsure(vec![number]), length)),
        _ => {
            let length = cells_to(item + 1).filter(|length| *length > 1 && is_prefix)?;
            Some((Clue::Unsure(vec![number]), length))
        }
    }
}
