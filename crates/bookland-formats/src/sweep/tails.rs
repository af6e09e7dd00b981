//! Numbers of which only the end is written, since their prefix stands somewhere before them.

use bookland_id::{Block, Number};

use super::Clue;
use super::figures::{Chain, intact, value};
use super::scan::{Expect, Scanner};

/// So many digits of the prefix, with a check that fits, are no chance, unless all are zeros.
const TELLING_LEAD: usize = 3;

/// The number of a block that has this publication element, with or without its zeros, and
/// whether `check` is its check digit in either length.
pub(super) fn in_block(block: Block, item: &[u8], check: &[u8]) -> Option<(Number, bool)> {
    let item = value(item).filter(|it| !item.is_empty() && *it < block.size())?;
    let number = super::book_number(block.first().body() + item)?;
    let digits = number.compact();
    let fits =
        |lead: &str| check.len() == 1 && intact(&[lead.as_bytes(), check].concat()) == Some(number);
    Some((number, fits(&digits[..12]) || fits(&digits[3..12])))
}

impl Scanner<'_> {
    /// `rest` is the text without its whole numbers.
    pub(super) fn find_tails(&mut self, rest: &[u8]) {
        let (mut chain, mut at) = (Chain::default(), 0);
        while let Some(end) = chain.read(rest, at, u8::is_ascii_digit) {
            if let Some(number) = self.ending_in(&chain) {
                self.tell(Clue::Unsure(vec![number]), chain.span(0..chain.groups.len()));
            }
            at = end;
        }
    }

    fn ending_in(&self, chain: &Chain) -> Option<Number> {
        let (check, body) = chain.symbols.split_last().filter(|(_, body)| body.len() < 12)?;
        let before = self.previous.map(|(number, _)| number);
        let block = self.around.ranges.registrant(before.or(self.around.recent)?)?.block();
        let width = block.size().ilog10() as usize;
        let (lead, item) = body.split_at(body.len().saturating_sub(width));
        let item = if item.is_empty() { b"0" } else { item };
        let has_its_shape = chain.lengths(0..chain.groups.len()).rev().take(2).eq([1, width]);
        let is_meant = match before {
            _ if lead.len() >= TELLING_LEAD && value(lead) != Some(0) => true,
            Some(_) => has_its_shape,
            None => self.expect_at(chain.groups[0].span.start) == Expect::Book,
        };
        let fits = is_meant && block.first().compact().as_bytes()[..12 - width].ends_with(lead);
        let (number, is_checked) = fits.then(|| in_block(block, item, &[*check])).flatten()?;
        is_checked.then_some(number)
    }
}
