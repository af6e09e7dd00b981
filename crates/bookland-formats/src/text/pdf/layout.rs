//! Turns the gaps between a page's glyphs into spaces and line ends.

use std::ops::Range;

/// A gap wider than this fraction of the type size is a space.
const SPACE: f32 = 0.17;
/// Gaps wider than this, one after another, are those of letter-spaced text.
const TRACKING: f32 = 0.05;
/// A gap wider than this many type sizes parts columns.
const COLUMN: f32 = 2.0;
/// No real line has more glyphs.
const LONGEST_LINE: usize = 4096;

pub(super) type Point = (f32, f32);

/// Where a glyph stands on the page.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub start: Point,
    pub end: Point,
    /// One type size along its baseline.
    pub unit: Point,
}

impl Place {
    /// How far it starts from a point in type sizes, along its baseline and across it.
    fn distance(self, (x, y): Point) -> (f32, f32) {
        let ((a, b), (dx, dy)) = (self.unit, (self.start.0 - x, self.start.1 - y));
        let square = a * a + b * b;
        ((dx * a + dy * b) / square, ((dy * a - dx * b) / square).abs())
    }
}

struct Glyph {
    /// In [`Layout::letters`].
    span: Range<usize>,
    /// The gap before it.
    gap: f32,
    /// It is off the baseline of the one before, as a footnote's mark is.
    is_shifted: bool,
}

#[derive(Default)]
pub(super) struct Layout {
    text: String,
    /// The line so far, whose spaces are not known until its gaps can be compared.
    glyphs: Vec<Glyph>,
    letters: String,
    last: Option<Place>,
}

impl Layout {
    pub(super) fn add(&mut self, letters: &str, place: Place) {
        let last = self.last.replace(place);
        let (gap, across) = last.map_or((0.0, 0.0), |last| place.distance(last.end));
        // Bold type is faked by drawing each glyph again, a hair to the side.
        if gap < -SPACE
            && across < 0.1
            && last.is_some_and(|last| place.distance(last.start).0.abs() < 0.1)
            && self.letters.ends_with(letters)
        {
            return;
        }
        let parting = if across > 0.6 { Some('\n') } else { (gap.abs() > COLUMN).then_some('\t') };
        if parting.is_some() || self.glyphs.len() == LONGEST_LINE {
            self.end_line();
            self.text.extend(parting);
        }
        let span = self.letters.len()..self.letters.len() + letters.len();
        self.letters.push_str(letters);
        self.glyphs.push(match parting {
            Some(_) => Glyph { span, gap: 0.0, is_shifted: false },
            None => Glyph { span, gap, is_shifted: across > 0.25 },
        });
    }

    /// The bytes of text so far, at least.
    pub(super) fn size(&self) -> usize {
        self.text.len()
    }

    pub(super) fn into_text(mut self) -> String {
        self.end_line();
        self.text
    }

    fn end_line(&mut self) {
        for stretch in self.glyphs.chunk_by(|_, next| next.gap > TRACKING) {
            let space = SPACE + tracking(stretch, &self.letters);
            for glyph in stretch {
                let letters = &self.letters[glyph.span.clone()];
                let is_parted = self.text.ends_with(' ') || letters.starts_with(' ');
                if (glyph.gap > space || glyph.is_shifted) && !is_parted {
                    self.text.push(' ');
                }
                self.text.push_str(letters);
            }
        }
        self.glyphs.clear();
        self.letters.clear();
    }
}

/// The usual gap among glyphs that all stand apart, if they are letter-spaced text.
fn tracking(stretch: &[Glyph], letters: &str) -> f32 {
    let is_digit = |glyph: &Glyph| letters[glyph.span.clone()].starts_with(char::is_numeric);
    // A printer's key, `9 8 7 6 5 4 3 2 1 0`, is not one number.
    if stretch.len() < "ISBN".len() || stretch.len() < 13 && stretch.iter().all(is_digit) {
        return 0.0;
    }
    let mut gaps: Vec<_> = stretch[1..].iter().map(|glyph| glyph.gap).collect();
    gaps.sort_by(f32::total_cmp);
    gaps[gaps.len() / 2]
}
