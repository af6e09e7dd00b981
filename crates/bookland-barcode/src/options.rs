//! The choices that a caller makes.

use bookland_id::Ranges;
use bookland_id::word_enum;

use crate::drawing::MM_PER_INCH;

word_enum! {
    /// A kind of file. Its name is the file's extension.
    #[non_exhaustive]
    pub enum Format as "a barcode format" {
        /// Vector artwork in black ink only.
        Pdf = "pdf",
        /// Encapsulated PostScript in black ink only.
        Eps = "eps",
        /// Vector artwork in millimetres.
        Svg = "svg",
        /// One bit to the pixel, with whole pixels to the module.
        Png = "png",
    }
}

impl Format {
    /// The value of a `Content-Type` header.
    pub const fn media_type(self) -> &'static str {
        match self {
            Self::Pdf => "application/pdf",
            Self::Eps => "application/postscript",
            Self::Svg => "image/svg+xml",
            Self::Png => "image/png",
        }
    }
}

word_enum! {
    /// The box that a print-on-demand service leaves on a cover.
    #[non_exhaustive]
    pub enum Preset as "a preset" {
        /// Amazon KDP: 2 by 1.2 inches.
        Kdp = "kdp",
        /// IngramSpark: 1.75 by 1 inch.
        IngramSpark = "ingramspark",
    }
}

impl Preset {
    pub(crate) fn size(self) -> [f64; 2] {
        let inches = match self {
            Self::Kdp => [2.0, 1.2],
            Self::IngramSpark => [1.75, 1.0],
        };
        inches.map(|length| length * MM_PER_INCH)
    }
}

/// How to draw. Start from [`Options::default`] and set what differs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Percent of the nominal size, 80 to 200. `None` is 100, or less if a box demands it.
    pub scale: Option<f64>,
    /// Makes the artwork the size of this box, with the symbol in its middle.
    pub preset: Option<Preset>,
    /// Pixels to the inch, for PNG. `None` is 600, or the next that fits the preset.
    pub dpi: Option<u32>,
    /// Microns by which every bar is made thinner, to allow for the spread of ink.
    pub bar_reduction: f64,
    /// The range data that hyphenates the caption.
    pub ranges: Ranges<'static>,
}

impl Default for Options {
    fn default() -> Self {
        Self { scale: None, preset: None, dpi: None, bar_reduction: 0.0, ranges: Ranges::BUNDLED }
    }
}
