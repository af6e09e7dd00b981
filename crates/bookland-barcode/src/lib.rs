//! Print-ready EAN-13 artwork for books, music and serials, and reading it back.
//!
//! A [`Symbol`] says what the bars carry, [`Options`] how they are drawn, and [`render`] gives the
//! file. [`LabelSheets`] fills pages of stickers, and [`scan()`] reads a picture.
//!
//! ```
//! use bookland_barcode::{Format, Options, Preset, Symbol, render};
//!
//! let symbol = "978-0-571-24232-0".parse::<Symbol>()?.with_price("19.95USD".parse()?)?;
//! let mut options = Options::default();
//! options.preset = Some(Preset::Kdp);
//! let artwork = render(&symbol, Format::Pdf, &options)?;
//! assert_eq!(artwork.scale.round(), 92.0);
//! for note in &artwork.notes {
//!     eprintln!("{note}");
//! }
//! # Ok::<(), bookland_barcode::Error>(())
//! ```

mod addon;
mod artwork;
mod drawing;
mod encoding;
mod error;
mod font;
mod labels;
mod layout;
mod note;
mod options;
mod price;
mod scan;
mod serial;
mod sizing;
mod symbol;
mod words;
mod write;

pub use addon::Addon;
pub use artwork::{Artwork, notes, render};
pub use error::Error;
pub use labels::{LabelSheets, Paper};
pub use note::Note;
pub use options::{Format, Options, Preset};
pub use price::{Currency, Price};
pub use scan::{Reading, ScanError, scan};
pub use serial::{Frequency, Issue, Season};
pub use symbol::Symbol;
