//! Reads digits whose narrow bars blur has merged, by comparing shades with blurred patterns.
//!
//! The perspective and the blur are fitted to the whole symbol. Then each digit must resemble
//! one pattern clearly more than any other; the check digit is never used to choose.

use std::sync::LazyLock;

use crate::encoding::{self, DIGIT_MODULES, MAIN_MODULES, Set};

/// Two to the module, from a little before a digit to a little after.
const SAMPLES: usize = 16;
// In modules.
const BLURS: [f32; 4] = [0.7, 0.5, 0.9, 0.3];
const SPREADS: [f32; 4] = [0.0, -0.2, 0.2, -0.4];
const BOW_STEP: f32 = 0.6;
const REFINEMENTS: [f32; 3] = [0.4, 0.2, 0.1];
const WOBBLES: [f32; 3] = [-0.2, 0.0, 0.2];
/// The share of its length by which perspective may move a symbol's middle.
const LARGEST_BOW: f32 = 0.05;

// Correlations.
const WORTH_REFINING: f32 = 0.8;
const LEAST_LIKENESS: f32 = 0.88;
const ADDON_LIKENESS: f32 = 0.92;
/// How many times worse than the best the next pattern must fit.
const MARGIN: f32 = 2.0;
/// An add-on has no check digit to catch what gets through.
const ADDON_MARGIN: f32 = 3.5;

type Shape = [f32; SAMPLES];

struct Pattern {
    digit: u8,
    set: Set,
    shape: Shape,
}

/// How everything looks under one blur and one spread of ink.
struct Optics {
    /// Sets A and B, then set C.
    digits: Vec<Pattern>,
    /// Three modules of the gap before an add-on, and its guard.
    addon_guard: Shape,
}

static OPTICS: LazyLock<Vec<Optics>> = LazyLock::new(|| {
    BLURS.iter().flat_map(|&blur| SPREADS.map(|spread| Optics::new(blur, spread))).collect()
});

impl Optics {
    fn new(blur: f32, spread: f32) -> Self {
        let all =
            [Set::A, Set::B, Set::C].into_iter().flat_map(|set| (0..10).map(move |d| (d, set)));
        let pattern =
            |(digit, set)| Pattern { digit, set, shape: shape(&steps(digit, set), blur, spread) };
        let guard = [(3.0, -1.0), (4.0, 1.0), (5.0, -1.0), (7.0, 1.0), (8.0, -0.5)];
        Self { digits: all.map(pattern).collect(), addon_guard: shape(&guard, blur, spread) }
    }

    fn patterns(&self, starts_dark: bool) -> &[Pattern] {
        if starts_dark { &self.digits[20..] } else { &self.digits[..20] }
    }
}

fn sample_place(index: usize) -> f32 {
    index as f32 / 2.0 - 0.25
}

/// Each edge's place, and how much lighter it gets there. The nearest element of a neighbour
/// ends after one module about half the time, so that edge counts for half.
fn steps(digit: u8, set: Set) -> Vec<(f32, f32)> {
    let opening = if set == Set::C { -1.0 } else { 1.0 };
    let mut steps = vec![(-1.0, -opening / 2.0), (0.0, opening)];
    for width in encoding::widths(digit, set) {
        let (at, rise) = steps[steps.len() - 1];
        steps.push((at + f32::from(width), -rise));
    }
    steps.push((DIGIT_MODULES as f32 + 1.0, -opening / 2.0));
    steps
}

fn shape(steps: &[(f32, f32)], blur: f32, spread: f32) -> Shape {
    standardised(std::array::from_fn(|index| {
        let step = |&(at, rise): &(f32, f32)| {
            let past = sample_place(index) - at - rise.signum() * spread / 2.0;
            // The logistic curve that is closest to a Gaussian's integral.
            rise / (1.0 + (-1.7 * past / blur).exp())
        };
        steps.iter().map(step).sum()
    }))
}

/// With mean 0 and length 1, so that light and contrast do not matter.
fn standardised(mut shape: Shape) -> Shape {
    let mean = shape.iter().sum::<f32>() / SAMPLES as f32;
    shape.iter_mut().for_each(|level| *level -= mean);
    let scale = likeness(&shape, &shape).sqrt().max(f32::EPSILON).recip();
    shape.iter_mut().for_each(|level| *level *= scale);
    shape
}

fn likeness(a: &Shape, b: &Shape) -> f32 {
    let mut sums = [0.0; 4];
    for (a, b) in a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0) {
        sums = [
            sums[0] + a[0] * b[0],
            sums[1] + a[1] * b[1],
            sums[2] + a[2] * b[2],
            sums[3] + a[3] * b[3],
        ];
    }
    sums[0] + sums[1] + sums[2] + sums[3]
}

/// A stretch of a line that may be a symbol.
pub(super) struct Stretch<'a> {
    pub(super) levels: &'a [f32],
    /// The outer edges, in samples.
    pub(super) ends: [f32; 2],
    pub(super) modules: u32,
    /// Each digit's first module, and whether it begins with a bar.
    pub(super) cells: &'a [(u32, bool)],
}

/// In modules: how far the two ends move, how far the middle does, and an S-shaped remainder.
type Warp = [f32; 4];

impl Stretch<'_> {
    /// `None` if nothing makes it look like digits. An add-on is too short to show its own blur,
    /// so it takes that of the `main` symbol.
    pub(super) fn fit(&self, main: Option<&Fit>) -> Option<Fit<'_>> {
        let choices = main.map_or(&OPTICS[..], |main| std::slice::from_ref(main.optics));
        let steps = (LARGEST_BOW * self.modules as f32 / BOW_STEP) as i32;
        // Blur pushes the outer edges outwards.
        let warps = (-steps..=steps).map(|step| [0.15, -0.15, step as f32 * BOW_STEP, 0.0]);
        let mut optics = &choices[0];
        let (mut score, mut warp) = best(warps.map(|warp| (self.score(warp, optics), warp)))?;
        if score < WORTH_REFINING {
            return None;
        }
        for step in REFINEMENTS {
            while let Some(better) = self.improved(warp, step, optics).filter(|it| it.0 > score) {
                (score, warp) = better;
            }
            (score, optics) =
                best(choices.iter().map(|optics| (self.score(warp, optics), optics)))?;
        }
        Some(Fit { stretch: self, warp, optics, score })
    }

    fn is_addon(&self) -> bool {
        self.modules < MAIN_MODULES
    }

    fn improved(&self, warp: Warp, step: f32, optics: &Optics) -> Option<(f32, Warp)> {
        // A short stretch could be bent to look like anything.
        let parts = if self.is_addon() { 2 } else { warp.len() };
        let moves = (0..parts).flat_map(|part| [(part, step), (part, -step)]);
        best(moves.map(|(part, by)| {
            let mut moved = warp;
            moved[part] += by;
            (self.score(moved, optics), moved)
        }))
    }

    fn score(&self, warp: Warp, optics: &Optics) -> f32 {
        let closest = |&(start, dark): &(u32, bool)| {
            let seen = self.seen(start as f32, warp);
            optics.patterns(dark).iter().map(|it| likeness(&it.shape, &seen)).fold(0.0, f32::max)
        };
        self.cells.iter().map(closest).sum::<f32>() / self.cells.len() as f32
    }

    fn seen(&self, start: f32, warp: Warp) -> Shape {
        let place = |module: f32| {
            let t = module / self.modules as f32;
            let arch = 4.0 * t * (1.0 - t);
            let moved =
                warp[0] * (1.0 - t) + warp[1] * t + arch * (warp[2] + warp[3] * (4.0 * t - 2.0));
            self.ends[0] + (module + moved) / self.modules as f32 * (self.ends[1] - self.ends[0])
        };
        let [from, to] = [0, SAMPLES - 1].map(|index| place(start + sample_place(index)));
        let (step, last) = ((to - from) / (SAMPLES - 1) as f32, (self.levels.len() - 2) as f32);
        let mut shape = [0.0; SAMPLES];
        let mut at = from;
        for level in &mut shape {
            let within = at.max(0.0).min(last);
            let whole = within as i32;
            let [before, after] = [self.levels[whole as usize], self.levels[whole as usize + 1]];
            *level = before + (after - before) * (within - whole as f32);
            at += step;
        }
        standardised(shape)
    }
}

/// A stretch with the perspective and the optics that suit it best.
pub(super) struct Fit<'a> {
    stretch: &'a Stretch<'a>,
    warp: Warp,
    optics: &'static Optics,
    score: f32,
}

impl Fit<'_> {
    pub(super) fn read(&self) -> Option<(Vec<u8>, Vec<Set>)> {
        self.stretch.cells.iter().map(|&(start, dark)| self.character(start, dark)).collect()
    }

    /// The width of a module at the far end, in samples.
    pub(super) fn closing_module(&self) -> f32 {
        let Stretch { ends: [first, last], modules, .. } = *self.stretch;
        (last - first) / modules as f32 * (1.0 - 4.0 * self.warp[2] / modules as f32)
    }

    pub(super) fn looks_like_addon(&self) -> bool {
        let guard = rate(&self.optics.addon_guard, &self.views(-3.0));
        guard.min(self.score) > ADDON_LIKENESS
    }

    fn character(&self, start: u32, starts_dark: bool) -> Option<(u8, Set)> {
        let views = self.views(start as f32);
        let patterns = self.optics.patterns(starts_dark).iter();
        let mut rated: Vec<_> = patterns.map(|it| (rate(&it.shape, &views), it)).collect();
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let ((first, pattern), (second, _)) = (rated[0], rated[1]);
        let margin = if self.stretch.is_addon() { ADDON_MARGIN } else { MARGIN };
        let clear = first > LEAST_LIKENESS && 1.0 - second > margin * (1.0 - first);
        clear.then_some((pattern.digit, pattern.set))
    }

    fn views(&self, start: f32) -> [Shape; 3] {
        WOBBLES.map(|wobble| self.stretch.seen(start + wobble, self.warp))
    }
}

fn rate(shape: &Shape, views: &[Shape]) -> f32 {
    views.iter().map(|seen| likeness(shape, seen)).fold(0.0, f32::max)
}

fn best<T>(scored: impl Iterator<Item = (f32, T)>) -> Option<(f32, T)> {
    scored.max_by(|a, b| a.0.total_cmp(&b.0))
}
