//! The bars and spaces of EAN-13 and its add-ons (ISO/IEC 15420), for drawing and for reading.

pub(crate) const MAIN_MODULES: u32 = 95;
pub(crate) const DIGIT_MODULES: u32 = 7;
pub(crate) const ADDON_GUARD: [u8; 3] = [1, 1, 2];

/// The three ways to draw a digit. A and B begin with a space, C with a bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Set {
    A,
    B,
    C,
}

/// The four widths of each digit in sets A and C. Set B has them backwards.
const WIDTHS: [[u8; 4]; 10] = [
    [3, 2, 1, 1],
    [2, 2, 2, 1],
    [2, 1, 2, 2],
    [1, 4, 1, 1],
    [1, 1, 3, 2],
    [1, 2, 3, 1],
    [1, 1, 1, 4],
    [1, 3, 1, 2],
    [1, 2, 1, 3],
    [3, 1, 1, 2],
];

const LEFT_SETS: [&[u8; 6]; 10] = [
    b"AAAAAA", b"AABABB", b"AABBAB", b"AABBBA", b"ABAABB", b"ABBAAB", b"ABBBAA", b"ABABAB",
    b"ABABBA", b"ABBABA",
];
const FIVE_DIGIT_SETS: [&[u8; 5]; 10] = [
    b"BBAAA", b"BABAA", b"BAABA", b"BAAAB", b"ABBAA", b"AABBA", b"AAABB", b"ABABA", b"ABAAB",
    b"AABAB",
];
const TWO_DIGIT_SETS: [&[u8; 2]; 4] = [b"AA", b"AB", b"BA", b"BB"];

pub(crate) fn widths(digit: u8, set: Set) -> [u8; 4] {
    let mut widths = WIDTHS[usize::from(digit)];
    if set == Set::B {
        widths.reverse();
    }
    widths
}

fn sets(letters: &'static [u8]) -> impl Iterator<Item = Set> {
    letters.iter().map(|&letter| if letter == b'A' { Set::A } else { Set::B })
}

/// The sets of the left half. They stand for the first digit, which has no bars.
pub(crate) fn left_sets(first_digit: u8) -> impl Iterator<Item = Set> {
    sets(LEFT_SETS[usize::from(first_digit)])
}

/// The sets of an add-on of two or five digits. They stand for its checksum.
pub(crate) fn addon_sets(digits: &[u8]) -> impl Iterator<Item = Set> + use<> {
    sets(match *digits {
        [tens, units] => TWO_DIGIT_SETS[usize::from(tens * 10 + units) % 4],
        _ => {
            let weighted = digits.iter().zip([3, 9, 3, 9, 3]).map(|(&d, w)| usize::from(d) * w);
            FIVE_DIGIT_SETS[weighted.sum::<usize>() % 10]
        }
    })
}

/// One bar. Positions count modules from the first bar of its symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bar {
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// The GS1 correction: how many thirteenths of a module the start and the end move right.
    pub(crate) nudge: [i8; 2],
    pub(crate) guard: bool,
}

#[derive(Default)]
struct Row {
    bars: Vec<Bar>,
    position: u32,
    dark: bool,
}

impl Row {
    fn new() -> Self {
        Self { bars: Vec::with_capacity(30), position: 0, dark: true }
    }

    fn element(&mut self, width: u8, nudge: [i8; 2], guard: bool) {
        let end = self.position + u32::from(width);
        if self.dark {
            self.bars.push(Bar { start: self.position, end, nudge, guard });
        }
        (self.position, self.dark) = (end, !self.dark);
    }

    fn guard(&mut self, widths: &[u8]) {
        widths.iter().for_each(|&width| self.element(width, [0, 0], true));
    }

    /// Digits 1 and 7, and 2 and 8, differ only in the width of their bars, so GS1 moves them
    /// further apart. The edge that a bar shares with the next or the last digit stays put.
    fn digit(&mut self, digit: u8, set: Set) {
        let growth = match (digit, set) {
            (1 | 2, Set::A) | (7 | 8, Set::B | Set::C) => -1,
            (1 | 2, _) | (7 | 8, _) => 1,
            _ => 0,
        };
        let nudge = if set == Set::C { [0, growth] } else { [-growth, 0] };
        widths(digit, set).into_iter().for_each(|width| self.element(width, nudge, false));
    }
}

pub(crate) fn main_bars(digits: &[u8; 13]) -> Vec<Bar> {
    let mut row = Row::new();
    row.guard(&[1; 3]);
    digits[1..7].iter().zip(left_sets(digits[0])).for_each(|(&digit, set)| row.digit(digit, set));
    row.guard(&[1; 5]);
    digits[7..].iter().for_each(|&digit| row.digit(digit, Set::C));
    row.guard(&[1; 3]);
    row.bars
}

pub(crate) fn addon_bars(digits: &[u8]) -> Vec<Bar> {
    let mut row = Row::new();
    for (index, (&digit, set)) in digits.iter().zip(addon_sets(digits)).enumerate() {
        row.guard(if index == 0 { &ADDON_GUARD } else { &[1, 1] });
        row.digit(digit, set);
    }
    row.bars
}

/// Where an add-on's digit begins: after the guard, with two modules between neighbours.
pub(crate) fn addon_digit_start(index: usize) -> u32 {
    4 + 9 * index as u32
}

pub(crate) fn addon_modules(digits: usize) -> u32 {
    addon_digit_start(digits - 1) + DIGIT_MODULES
}

#[cfg(test)]
mod tests {
    use super::*;

    fn modules(bars: &[Bar]) -> String {
        let dark = |at| bars.iter().any(|bar| (bar.start..bar.end).contains(&at));
        let end = bars.last().unwrap().end;
        (0..end).map(|at| if dark(at) { '1' } else { '0' }).collect()
    }

    #[test]
    fn known_symbols_have_their_published_modules() {
        assert_eq!(
            modules(&main_bars(&[9, 7, 8, 0, 3, 0, 6, 4, 0, 6, 1, 5, 7])),
            "10101110110001001010011101111010100111010111101010101110011100101010000110011010011101000100101"
        );
        assert_eq!(
            modules(&addon_bars(&[5, 1, 9, 9, 5])),
            "10110110001010110011010001011010010111010110001"
        );
        assert_eq!(modules(&addon_bars(&[0, 5])), "10110001101010111001");
    }

    #[test]
    fn the_correction_changes_bars_and_keeps_the_digit_seven_modules_wide() {
        let thirteenths = |digit, set| {
            let mut row = Row { dark: set == Set::C, ..Row::default() };
            row.digit(digit, set);
            let edge = |at: u32, nudge: i8| at as i32 * 13 + i32::from(nudge);
            let edges = |bar: &Bar| [edge(bar.start, bar.nudge[0]), edge(bar.end, bar.nudge[1])];
            row.bars.iter().flat_map(edges).collect::<Vec<_>>()
        };
        assert_eq!(thirteenths(1, Set::A), [27, 52, 79, 91]);
        assert_eq!(thirteenths(7, Set::A), [12, 52, 64, 91]);
        assert_eq!(thirteenths(2, Set::B), [25, 52, 64, 91]);
        assert_eq!(thirteenths(8, Set::C), [0, 12, 39, 51]);
        assert_eq!(thirteenths(0, Set::A), [39, 65, 78, 91]);
    }
}
