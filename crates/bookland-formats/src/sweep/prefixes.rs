//! Prefixes that are written as a run, as a short list, or without their group.

use std::ops::Range;

use bookland_id::Block;

use super::Clue;
use super::scan::{Scanner, joins_a_run};

const LONGEST_CODE: usize = 7;
/// How many prefixes one run can name. Of a longer one, only the ends count.
const MOST_IN_A_RUN: u64 = 1000;

/// The prefixes from `first` to `last`, if they make a run.
pub(super) fn run(first: Block, last: Block) -> Option<Block> {
    let all = Block::new(first.first(), last.last())?;
    (first.size() == last.size() && all.size() <= MOST_IN_A_RUN * first.size()).then_some(all)
}

/// Each stretch of digits, with the single hyphens among them.
fn words(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].iter().position(u8::is_ascii_digit)?;
        let is_inside = |at: &usize| match text[*at..] {
            [b'-', next, ..] => next.is_ascii_digit(),
            [digit, ..] => digit.is_ascii_digit(),
            [] => false,
        };
        end = start + (start..).take_while(is_inside).count();
        Some(start..end)
    })
}

/// Parts `8901-8903` or `978-951-8901-8903` into a first prefix and the code of a last one.
fn ends_of(word: &str) -> Option<(&str, &str)> {
    let (first, last) = word.rsplit_once('-')?;
    let code = first.rsplit('-').next()?;
    // With nine or twelve digits, it is a number that has lost its check.
    let digits = word.bytes().filter(u8::is_ascii_digit).count();
    (code.len() == last.len() && code < last && ![9, 12].contains(&digits)).then_some((first, last))
}

impl Scanner<'_> {
    /// `rest` is the text without its whole numbers. What `has_codes` is about prefixes from its
    /// start, and any other text from the word "prefix" on.
    pub(super) fn find_prefixes(&mut self, rest: &[u8], has_codes: bool) {
        let text = self.text;
        let label = || rest.windows(6).position(|it| it.eq_ignore_ascii_case(b"prefix"));
        let codes_from = if has_codes { Some(0) } else { label() };
        let mut previous: Option<(Vec<Block>, Range<usize>)> = None;
        for span in words(rest) {
            let (word, last) = match ends_of(&text[span.clone()]) {
                Some((first, last)) => (first, Some(last)),
                None => (&text[span.clone()], None),
            };
            let (before, whole) = previous.take().unwrap_or((Vec::new(), span.start..span.start));
            let joint = text[whole.end..span.start].trim();
            let is_run = joins_a_run(joint);
            let is_listed = ["and", "or", "&", "+", "/", ",", ";", ", and"].contains(&joint);
            let follows = |it: &Block| self.beside(*it, word).filter(|_| is_run || is_listed);
            let mut blocks: Vec<_> = before.iter().filter_map(follows).collect();
            let continues = !blocks.is_empty();
            let is_code = codes_from.is_some_and(|from| from <= span.start);
            if !continues {
                blocks.extend(self.exactly(word));
            }
            if blocks.is_empty() && is_code {
                blocks = self.as_a_code(word);
            }
            for &block in &blocks {
                let first = before.iter().find_map(|it| run(*it, block)).filter(|_| is_run);
                let last = last.and_then(|last| run(block, self.beside(block, last)?));
                let clue = Clue::Prefix(first.or(last).unwrap_or(block));
                match last {
                    _ if continues => self.take(clue, whole.start..span.end),
                    Some(_) => self.take(clue, span.clone()),
                    // Alone, it may as well be the start of a number that has spaces in it.
                    None => self.tell(clue, span.clone()),
                }
            }
            previous = Some((blocks, span));
        }
    }

    /// The registrant whose prefix is just these digits.
    fn exactly(&self, word: &str) -> Option<Block> {
        let block = Block::parse(word).ok().filter(|_| word.len() > 5 && word.len() < 15)?;
        (self.around.ranges.registrant(block.first())?.block() == block).then_some(block)
    }

    /// The prefix that `word` is in full, or as another code of the same length in the same group.
    fn beside(&self, known: Block, word: &str) -> Option<Block> {
        let known = known.hyphenated_with(self.around.ranges);
        let (group, code) = known.rsplit_once('-')?;
        match word.len() == code.len() {
            true => self.exactly(&format!("{group}-{word}")),
            false => self.exactly(word),
        }
    }

    /// What it may be without its 978, or without its group and the zeros at its start.
    fn as_a_code(&self, word: &str) -> Vec<Block> {
        let in_group = |group| {
            (word.len()..=LONGEST_CODE).map(move |width| format!("{group}-{word:0>width$}"))
        };
        let spellings = self.around.groups.iter().flat_map(in_group).chain([format!("978{word}")]);
        let is_ours = |block: &Block| {
            let prefix = block.hyphenated_with(self.around.ranges);
            self.around.groups.iter().any(|group| prefix.starts_with(&format!("{group}-")))
        };
        spellings.filter_map(|it| self.exactly(&it)).filter(is_ours).collect()
    }
}
