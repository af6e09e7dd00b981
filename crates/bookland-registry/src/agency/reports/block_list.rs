//! A block's numbers, worked out in advance for a publisher who keeps its own list.

use std::io::Write;

use bookland_id::Block;

use super::TableFormat;
use crate::blocks::manage::visible;
use crate::blocks::{BlockState, NumberState, part, states};
use crate::catalogue::entry;
use crate::{Actor, Registry, Result};

const NUMBERS_AT_A_TIME: u64 = 1000;

impl Registry {
    /// Writes every number of a block, with what is known of it, and gives their count.
    pub fn write_block_list(
        &self,
        actor: &Actor,
        block: Block,
        format: TableFormat,
        out: impl Write,
    ) -> Result<u64> {
        let holding = self.db.read(|tx| visible(tx, actor, block))?;
        let mut table = format.writer(out, &[holding.scheme.label(), "State", "Title", "Form"])?;
        // How far a closed or restored block has been used may not be known.
        let unused = match holding.state {
            BlockState::Open if holding.stopped => "in doubt",
            BlockState::Open => "free",
            state => state.as_str(),
        };
        let starts =
            (holding.first.body()..=holding.last.body()).step_by(NUMBERS_AT_A_TIME as usize);
        for run in starts.filter_map(|at| part(holding.block, at, at + NUMBERS_AT_A_TIME - 1)) {
            let rest = "WHERE n.scheme = $1 AND n.body BETWEEN $2 AND $3 ORDER BY n.body";
            let (first, last) = (run.first().body(), run.last().body());
            let (known, runs) = self.db.read(|tx| {
                let known = entry::select(tx, rest, &[&run.scheme(), &first, &last])?;
                Ok((known, states::runs(tx, &holding, run)?))
            })?;
            let mut known = known.iter().peekable();
            let states =
                runs.iter().flat_map(|it| it.numbers.iter().map(|number| (number, it.state)));
            for (number, state) in states {
                let entry = known.next_if(|entry| entry.id == number);
                let state = match (entry, state) {
                    (Some(entry), _) => entry.state.as_str(),
                    (None, NumberState::Free) => unused,
                    (None, state) => state.as_str(),
                };
                let title = entry.and_then(|entry| entry.title.as_deref());
                let shown = number.hyphenated_with(self.ranges());
                table.row([
                    Some(&*shown),
                    Some(state),
                    title,
                    entry.and_then(|entry| entry.form),
                ])?;
            }
        }
        table.finish()?;
        Ok(holding.size)
    }
}
