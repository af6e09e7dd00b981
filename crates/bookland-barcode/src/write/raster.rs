//! A drawing as black and white pixels. Grey edges would print as a halftone fringe.

use crate::drawing::{Drawing, Letter};
use crate::font::Step;

const LINES_PER_CURVE: u32 = 12;

/// Eight pixels to the byte, the leftmost in the high bit; 1 is white.
pub(super) struct Bitmap {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) rows: Vec<u8>,
}

impl Bitmap {
    /// A pixel is black if its centre is inside a shape. `pixel` is its width in millimetres.
    pub(super) fn of(drawing: &Drawing, pixel: f64) -> Self {
        let whole = |mm: f64| (mm / pixel).round() as usize;
        let (width, height) = (whole(drawing.width), whole(drawing.height));
        let mut bitmap = Self { width, height, rows: vec![0xff; width.div_ceil(8) * height] };
        for bar in &drawing.bars {
            for y in whole(bar.top)..whole(bar.bottom) {
                bitmap.blacken(y, whole(bar.left), whole(bar.right));
            }
        }
        for letter in &drawing.letters {
            bitmap.fill(&outline(letter, pixel));
        }
        bitmap
    }

    fn blacken(&mut self, y: usize, from: usize, to: usize) {
        if let Some(row) = self.rows.chunks_mut(self.width.div_ceil(8)).nth(y) {
            (from..to.min(self.width)).for_each(|x| row[x / 8] &= !(0x80 >> (x % 8)));
        }
    }

    /// Fills by the non-zero winding rule, as the vector formats do.
    fn fill(&mut self, lines: &[[[f64; 2]; 2]]) {
        let ys = || lines.iter().map(|[from, _]| from[1]);
        let (top, bottom) = (ys().fold(f64::MAX, f64::min), ys().fold(0.0, f64::max));
        let mut crossings = Vec::new();
        for y in top as usize..bottom.ceil() as usize {
            let centre = y as f64 + 0.5;
            crossings.clear();
            for &[[x0, y0], [x1, y1]] in lines {
                if (y0 <= centre) != (y1 <= centre) {
                    let x = x0 + (centre - y0) / (y1 - y0) * (x1 - x0);
                    crossings.push((x.round() as usize, if y0 < y1 { 1 } else { -1 }));
                }
            }
            crossings.sort_unstable();
            let mut winding = 0;
            for pair in crossings.windows(2) {
                winding += pair[0].1;
                if winding != 0 {
                    self.blacken(y, pair[0].0, pair[1].0);
                }
            }
        }
    }
}

/// A letter as straight lines, in pixels.
fn outline(letter: &Letter, pixel: f64) -> Vec<[[f64; 2]; 2]> {
    let place = |point| letter.place(point).map(|mm| mm / pixel);
    let mut lines = Vec::new();
    let (mut start, mut pen) = ([0.0; 2], [0.0; 2]);
    let mut line_to = |pen: &mut [f64; 2], to| lines.push([std::mem::replace(pen, to), to]);
    for step in &letter.glyph.steps {
        match *step {
            Step::Move(to) => (start, pen) = (place(to), place(to)),
            Step::Line(to) => line_to(&mut pen, place(to)),
            Step::Close => line_to(&mut pen, start),
            Step::Curve(via) => {
                let (a, [b, c, d]) = (pen, via.map(place));
                for part in 1..=LINES_PER_CURVE {
                    let t = f64::from(part) / f64::from(LINES_PER_CURVE);
                    let u = 1.0 - t;
                    let along = |i: usize| {
                        u * u * u * a[i] + 3.0 * u * t * (u * b[i] + t * c[i]) + t * t * t * d[i]
                    };
                    line_to(&mut pen, [along(0), along(1)]);
                }
            }
        }
    }
    lines
}
