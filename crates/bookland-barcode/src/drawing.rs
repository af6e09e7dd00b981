//! The one model that every writer draws from: black shapes on a white box.

use crate::font::{self, Glyph, Point};

pub(crate) const MM_PER_INCH: f64 = 25.4;
pub(crate) const POINTS_PER_MM: f64 = 72.0 / MM_PER_INCH;

/// In millimetres from the top left corner.
pub(crate) struct Drawing {
    /// What a screen reader or a file's properties should say.
    pub(crate) title: String,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) bars: Vec<Rectangle>,
    pub(crate) letters: Vec<Letter>,
}

pub(crate) struct Rectangle {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

pub(crate) struct Letter {
    pub(crate) glyph: &'static Glyph,
    pub(crate) left: f64,
    pub(crate) baseline: f64,
    pub(crate) em: f64,
}

impl Letter {
    /// Millimetres to the font unit.
    pub(crate) fn scale(&self) -> f64 {
        self.em / font::EM
    }

    pub(crate) fn place(&self, [x, y]: Point) -> [f64; 2] {
        [self.left + f64::from(x) * self.scale(), self.baseline - f64::from(y) * self.scale()]
    }
}
