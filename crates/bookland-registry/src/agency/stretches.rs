//! How the range data divides a run of numbers into registrant prefixes.

use bookland_id::{Block, Number, Ranges, Scheme};

use crate::blocks::part;

/// Consecutive whole prefixes, each of `block_size` numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stretch {
    pub numbers: Block,
    pub block_size: u64,
}

fn prefix_size(ranges: Ranges, number: Number) -> Option<u64> {
    ranges.registrant(number).map(|prefix| prefix.size())
}

/// The stretches that lie in `within`, in order. An ISSN sequence is one stretch of single numbers.
pub(super) fn stretches(ranges: Ranges, within: Block) -> Vec<Stretch> {
    let runs: Vec<_> = match within.scheme() {
        Scheme::Issn => return vec![Stretch { numbers: within, block_size: 1 }],
        Scheme::Ismn => std::iter::successors(ismn_run(ranges, within), |run| {
            ismn_run(ranges, part(within, run.last().body() + 1, u64::MAX)?)
        })
        .collect(),
        Scheme::Isbn => {
            let touched = |group: Block| group.overlaps(within);
            let groups =
                ranges.groups().filter(|group| group.prefix().block().is_some_and(touched));
            groups.flat_map(|group| group.blocks()).map(|(_, run)| run).collect()
        }
    };
    let whole_prefixes = |run: Block| {
        let run = part(within, run.first().body(), run.last().body())?;
        let size = prefix_size(ranges, run.first())?;
        let first = run.first().body().next_multiple_of(size);
        let last = ((run.last().body() + 1) / size * size).checked_sub(1)?;
        Some(Stretch { numbers: part(run, first, last)?, block_size: size })
    };
    let mut found: Vec<_> = runs.into_iter().filter_map(whole_prefixes).collect();
    found.sort_by_key(|stretch| stretch.numbers);
    found
}

/// The start of `within` that has prefixes of one size. ISMN prefixes only shrink as they rise.
fn ismn_run(ranges: Ranges, within: Block) -> Option<Block> {
    let size = prefix_size(ranges, within.first());
    let (mut same, mut beyond) = (within.first().body(), within.last().body() + 1);
    while same + 1 < beyond {
        let middle = same.midpoint(beyond);
        if prefix_size(ranges, Number::from_body(Scheme::Ismn, middle)?) == size {
            same = middle;
        } else {
            beyond = middle;
        }
    }
    part(within, 0, same)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn divided(within: &str) -> Vec<(String, u64)> {
        let found = stretches(Ranges::BUNDLED, within.parse().unwrap());
        found.iter().map(|it| (it.numbers.hyphenated().to_string(), it.block_size)).collect()
    }

    #[test]
    fn a_range_is_cut_where_the_prefix_length_changes() {
        let expected = [("978-951-888..978-951-889", 1000), ("978-951-8900..978-951-8904", 100)];
        assert_eq!(divided("978-951-888..978-951-8904"), expected.map(|(a, b)| (a.into(), b)));
    }

    #[test]
    fn the_ismn_has_five_sizes() {
        let sizes: Vec<_> = divided("979-0").into_iter().map(|(_, size)| size).collect();
        assert_eq!(sizes, [100_000, 10_000, 1000, 100, 10]);
        assert_eq!(divided("979-0")[3].0, "979-0-700000..979-0-899999");
    }

    #[test]
    fn part_of_a_prefix_is_no_stretch() {
        assert_eq!(divided("978-0-571-1..978-0-571-8"), []);
    }
}
