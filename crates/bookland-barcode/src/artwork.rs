//! From a symbol to the bytes of a file.

use crate::drawing::Drawing;
use crate::error::Error;
use crate::layout::{CAPTION_POINTS, Layout, Metrics};
use crate::note::Note;
use crate::options::{Format, Options, Preset};
use crate::sizing::{self, Sizing};
use crate::symbol::Symbol;
use crate::write;

/// A finished file, and what its user should know.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Artwork {
    /// The file. The same symbol and options always give the same bytes.
    pub bytes: Vec<u8>,
    /// The width at which to place it.
    pub width_mm: f64,
    /// The height at which to place it.
    pub height_mm: f64,
    /// The symbol's size, in percent of the nominal one.
    pub scale: f64,
    /// Advice to show with it.
    pub notes: Vec<Note>,
}

/// Draws a symbol. The [crate's documentation](crate) has an example.
pub fn render(symbol: &Symbol, format: Format, options: &Options) -> Result<Artwork, Error> {
    let frame = options.preset.map(Preset::size);
    let Plan { drawing, metrics, notes } = Plan::new(symbol, format, options, frame)?;
    let bytes = match (format, metrics.pixel) {
        (_, Some(pixel)) => write::png(&drawing, pixel),
        (Format::Pdf, _) => write::pdf(&drawing),
        (Format::Eps, _) => write::eps(&drawing),
        _ => write::svg(&drawing),
    };
    let scale = sizing::percent(metrics.module);
    Ok(Artwork { bytes, width_mm: drawing.width, height_mm: drawing.height, scale, notes })
}

/// The notes or the refusal that [`render`] would give, without the work of writing the file.
pub fn notes(symbol: &Symbol, format: Format, options: &Options) -> Result<Vec<Note>, Error> {
    Ok(Plan::new(symbol, format, options, options.preset.map(Preset::size))?.notes)
}

/// A symbol that is laid out and not yet written.
pub(crate) struct Plan {
    pub(crate) drawing: Drawing,
    pub(crate) metrics: Metrics,
    pub(crate) notes: Vec<Note>,
}

impl Plan {
    pub(crate) fn new(
        symbol: &Symbol,
        format: Format,
        options: &Options,
        frame: Option<[f64; 2]>,
    ) -> Result<Self, Error> {
        let mut notes = symbol.notes();
        let caption = symbol.caption(options.ranges);
        let sizing = Sizing { symbol, caption: caption.as_deref(), frame, options };
        let metrics = match format {
            Format::Png => sizing.raster(&mut notes)?,
            Format::Pdf | Format::Eps | Format::Svg => sizing.vector()?,
        };
        let layout = Layout::new(symbol, caption.as_deref(), metrics.module);
        let small = layout.caption_points().filter(|&points| points < CAPTION_POINTS - 1e-6);
        notes.extend(small.map(|points| Note::SmallCaption { points }));
        Ok(Self { drawing: layout.draw(metrics, frame), metrics, notes })
    }
}
