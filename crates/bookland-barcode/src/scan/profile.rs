//! The shades along one line, and the edges of the bars among them.

use std::ops::Range;

use super::picture::Picture;

/// Pixels from one sample to the next.
const STEP: f32 = 0.5;
/// Samples of paper kept beyond the picture's edge.
const PADDING: usize = 8;
/// Samples over which contrast is measured, and how many such blocks count on each side.
const BLOCK: usize = 16;
const NEARBY_BLOCKS: usize = 3;
/// A swing counts as a bar or a space if it is this share of the contrast nearby.
const LEAST_SWING: f32 = 0.09;
/// The same in shades, for blank paper.
const NOISE: f32 = 3.0;
/// How many spaces beyond a bar show the shade of its paper, and how many times lighter than
/// they are, counted from the bar, the same paper may be.
const NEARBY_SPACES: usize = 8;
const LIGHTEST_PAPER: f32 = 1.2;
/// A symbol has 60 edges, but blur hides some and a patch may be half a symbol.
const BUSY_EDGES: usize = 18;

#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) middle: [f32; 2],
    pub(super) heading: [f32; 2],
    /// Pixels on each side of the middle: within the patch, and in all.
    pub(super) core: f32,
    pub(super) reach: f32,
    /// The unit vector along the bars, and the pixels averaged in that direction.
    pub(super) along: [f32; 2],
    pub(super) thickness: usize,
}

impl Line {
    /// Whether the part within the patch has edges enough for a barcode. A cover's lettering
    /// makes many small patches, and this is where they are dropped.
    pub(super) fn is_busy(self, picture: &Picture) -> bool {
        let core = Profile::sample(picture, Self { reach: self.core, thickness: 3, ..self });
        edges(&smoothed(&core.levels)).len() >= BUSY_EDGES
    }
}

pub(super) struct Profile {
    pub(super) levels: Vec<f32>,
    /// The samples that lie within the picture.
    pub(super) inside: Range<usize>,
    start: [f32; 2],
    step: [f32; 2],
}

impl Profile {
    pub(super) fn sample(picture: &Picture, line: Line) -> Self {
        let step = line.heading.map(|part| part * STEP);
        let at = |index: i32| {
            [line.middle[0] + index as f32 * step[0], line.middle[1] + index as f32 * step[1]]
        };
        let reach = (line.reach / STEP) as i32;
        let mut within = (-reach..=reach).filter(|&index| picture.contains(at(index)));
        let first = within.next().unwrap_or(0);
        let last = within.next_back().unwrap_or(first);
        let offsets: Vec<_> = (0..line.thickness)
            .map(|index| line.along.map(|part| part * (index as f32 - (line.thickness / 2) as f32)))
            .collect();
        let level = |index| {
            let [x, y] = at(index);
            let mut sum = 0.0;
            for offset in &offsets {
                sum += picture.shade(x + offset[0], y + offset[1]);
            }
            sum / line.thickness as f32
        };
        let padding = PADDING as i32;
        let levels: Vec<_> = (first - padding..=last + padding).map(level).collect();
        Self { inside: PADDING..levels.len() - PADDING, levels, start: at(first - padding), step }
    }

    /// Where a sample lies in the picture.
    pub(super) fn place(&self, sample: f32) -> [f32; 2] {
        [0, 1].map(|axis| self.start[axis] + sample * self.step[axis])
    }
}

/// Evens out noise that is finer than a pixel.
pub(super) fn smoothed(levels: &[f32]) -> Vec<f32> {
    sharpened(levels, 1, -0.25)
}

/// Deepens bars and spaces of about `width` samples, which blur has made shallow.
pub(super) fn sharpened(levels: &[f32], width: usize, amount: f32) -> Vec<f32> {
    let last = levels.len() - 1;
    let around = |at: usize| levels[at.saturating_sub(width)] + levels[last.min(at + width)];
    (0..=last).map(|at| levels[at] + amount * (2.0 * levels[at] - around(at))).collect()
}

/// The start and end of each bar, in turn. An edge lies where the shade is halfway between its
/// two neighbours, so that uneven light does not move it.
pub(super) fn edges(levels: &[f32]) -> Vec<f32> {
    let turns = turning_points(levels);
    let crossing = |(index, pair): (usize, &[usize])| {
        let (from, to) = (pair[0], pair[1]);
        let half = if index.is_multiple_of(2) {
            halfway(levels, from, to, turns[index + 2..].iter())
        } else {
            halfway(levels, to, from, turns[..index].iter().rev())
        };
        let starts_light = levels[from] > half;
        let past = (from + 1..to).find(|&at| (levels[at] > half) != starts_light).unwrap_or(to);
        past as f32 - (levels[past] - half) / (levels[past] - levels[past - 1])
    };
    let mut edges: Vec<_> = turns.windows(2).enumerate().map(crossing).collect();
    edges.truncate(edges.len() / 2 * 2);
    edges
}

/// The shade of the edge between a space and a bar. A quiet zone may run on into something
/// lighter, such as a white margin round a grey photograph, so the turns `beyond` the bar limit it.
fn halfway<'a>(
    levels: &[f32],
    space: usize,
    bar: usize,
    beyond: impl Iterator<Item = &'a usize>,
) -> f32 {
    let depth = |at: usize| levels[at] - levels[bar];
    let nearby = beyond.step_by(2).take(NEARBY_SPACES).map(|&at| depth(at)).reduce(f32::max);
    levels[bar] + depth(space).min(nearby.map_or(f32::MAX, |it| LIGHTEST_PAPER * it)) / 2.0
}

/// The lightest sample of each space and the darkest of each bar, beginning with a space.
fn turning_points(levels: &[f32]) -> Vec<usize> {
    let swings = least_swings(levels);
    let mut turns = Vec::new();
    let (mut extreme, mut sign) = (0, 1.0);
    for (at, &level) in levels.iter().enumerate() {
        let retreat = sign * (levels[extreme] - level);
        if retreat < 0.0 {
            extreme = at;
        } else if retreat > swings[at / BLOCK] {
            turns.push(extreme);
            (extreme, sign) = (at, -sign);
        }
    }
    turns.push(extreme);
    turns
}

fn least_swings(levels: &[f32]) -> Vec<f32> {
    let widen = |[dark, light]: [f32; 2], [low, high]: [f32; 2]| [dark.min(low), light.max(high)];
    let nothing = [f32::MAX, f32::MIN];
    let span = |block: &[f32]| block.iter().fold(nothing, |span, &level| widen(span, [level; 2]));
    let blocks: Vec<_> = levels.chunks(BLOCK).map(span).collect();
    let swing = |at: usize| {
        let nearby = at.saturating_sub(NEARBY_BLOCKS)..blocks.len().min(at + NEARBY_BLOCKS + 1);
        let [dark, light] = blocks[nearby].iter().copied().fold(nothing, widen);
        NOISE.max(LEAST_SWING * (light - dark))
    };
    (0..blocks.len()).map(swing).collect()
}
