//! What the user should know about artwork that was made.

use std::fmt;

use crate::serial::Season;

/// Advice that comes with a barcode. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// The caption is smaller than the ISBN Users' Manual asks.
    #[non_exhaustive]
    SmallCaption {
        /// The size that fitted.
        points: f64,
    },
    /// The add-on is a price.
    Price,
    /// The add-on is a price of 100 US dollars or more.
    LargePrice,
    /// A serial's barcode has no add-on to say which issue it is on.
    NoIssue,
    /// The season was worked out from a month.
    SeasonAssumed(Season),
    /// The scale moved so that a module has whole pixels.
    #[non_exhaustive]
    WholePixels {
        /// The picture's resolution.
        dpi: u32,
        /// Pixels to the module.
        pixels: u32,
        /// The resulting percentage.
        scale: f64,
    },
    /// The resolution is below what printers ask for.
    #[non_exhaustive]
    LowResolution {
        /// The picture's resolution.
        dpi: u32,
    },
    /// The bar width reduction moved to whole pixels.
    #[non_exhaustive]
    ReductionRounded {
        /// The reduction that was drawn.
        microns: f64,
    },
}

impl Note {
    /// A name for programs, which does not change.
    pub const fn code(&self) -> &'static str {
        match self {
            Self::SmallCaption { .. } => "small-caption",
            Self::Price => "price",
            Self::LargePrice => "large-price",
            Self::NoIssue => "no-issue",
            Self::SeasonAssumed(_) => "season-assumed",
            Self::WholePixels { .. } => "whole-pixels",
            Self::LowResolution { .. } => "low-resolution",
            Self::ReductionRounded { .. } => "reduction-rounded",
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::SmallCaption { points } => write!(
                f,
                "the caption fits at {:.1} points, under the 9 points that the ISBN Users' Manual \
                 asks for; also print the number elsewhere on the cover, at 9 points or more",
                (points * 10.0).floor() / 10.0
            ),
            Self::Price => f.write_str(
                "the ISBN Users' Manual keeps prices in the add-on to the US and Canada; \
                 for other markets use 90000, which means no price, or no add-on",
            ),
            Self::LargePrice => f.write_str(
                "from 100 US dollars the add-on is the price in cents, as ONIX has it; \
                 older tills may take its first digit for another currency",
            ),
            Self::NoIssue => f.write_str(
                "a serial's barcode needs an add-on, by which shops tell one issue from the next; \
                 give the frequency and the issue, or the add-on's digits",
            ),
            Self::SeasonAssumed(season) => write!(
                f,
                "the month was taken as {season}, as in the northern hemisphere; \
                 for another season, give the date as a year and a season, such as 2026-autumn"
            ),
            Self::WholePixels { dpi, pixels, scale } => write!(
                f,
                "the scale is {scale:.1}%, so that a module is exactly {pixels} px at {dpi} dpi; \
                 place the picture without resizing it"
            ),
            Self::LowResolution { dpi } => {
                write!(f, "{dpi} dpi is for screens; printers ask for 300 or more")
            }
            Self::ReductionRounded { microns } => write!(
                f,
                "whole pixels make the bar width reduction {microns:.0} microns; \
                 PDF, EPS and SVG give the exact figure"
            ),
        }
    }
}
