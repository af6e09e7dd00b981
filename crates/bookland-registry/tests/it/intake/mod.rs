//! Numbers that come in: what a file protects, and what a person can release.

mod doubts;
mod moves;
mod never_twice;
mod numbering;
mod release;
mod restoring;

use bookland_formats::input::Input;
use bookland_id::{Block, Number, Scheme};
use bookland_registry::{
    Holding, Import, ImportSummary, Imported, Release, Released, Reservation, Result,
};

use crate::press::Press;

const PREFIX: &str = "978-1-60888";

fn press() -> Press {
    Press::with_blocks(&[PREFIX])
}

fn block() -> Block {
    PREFIX.parse().unwrap()
}

/// The number with this publication element under [`PREFIX`].
fn item(publication: u64) -> Number {
    Number::from_body(Scheme::Isbn, block().first().body() + publication).unwrap()
}

/// That number with a wrong check digit.
fn mistyped(publication: u64) -> String {
    let digits = item(publication).compact();
    format!("{}{}", &digits[..12], (digits.as_bytes()[12] - b'0' + 1) % 10)
}

/// A list of the first `count` numbers, of which some have titles.
fn owned(count: u64, titled: &[u64]) -> String {
    let row = |at| match titled.contains(&at) {
        true => format!("{},Book {at}\n", item(at)),
        false => format!("{},\n", item(at)),
    };
    format!("ISBN,Title\n{}", (0..count).map(row).collect::<String>())
}

impl Press {
    fn take_in_with(&self, list: &str, import: &Import) -> (Vec<Imported>, ImportSummary) {
        let (input, mut lines) = (Input::from_bytes("list", list.to_owned()).unwrap(), Vec::new());
        let summary = self.registry.import(&self.actor, input, import, |line| lines.push(line));
        (lines, summary.unwrap_or_else(|error| panic!("{error}\n{list}")))
    }

    fn take_in(&self, list: &str) -> ImportSummary {
        self.take_in_with(list, &Import::default()).1
    }

    fn release(&self, numbers: impl Into<Block>) -> Result<Released> {
        self.registry.release(&self.actor, &Release::new(numbers.into(), "Never used"))
    }

    fn holding(&self) -> Holding {
        self.holdings().remove(0)
    }

    /// Each run as its state and size.
    fn strip(&self) -> String {
        let runs = self.registry.block_runs(&self.actor, self.holding().block).unwrap();
        runs.iter().map(|run| format!("{} {}", run.state, run.size)).collect::<Vec<_>>().join(", ")
    }

    fn reserve(&self, count: u64) -> Result<Vec<Number>> {
        let mut reservation = Reservation::default();
        reservation.count = count.try_into().unwrap();
        reservation.block = Some(self.holding().block);
        let reserved = self.registry.reserve(&self.actor, &reservation)?;
        Ok(reserved.entries.iter().map(|entry| entry.id).collect())
    }

    /// Every number that the block will still give.
    fn draw_dry(&self) -> Vec<Number> {
        let holding = self.holding();
        let given = match holding.stopped || holding.left == 0 {
            true => Vec::new(),
            false => self.reserve(holding.left).unwrap(),
        };
        assert!(self.reserve(1).is_err());
        given
    }
}
