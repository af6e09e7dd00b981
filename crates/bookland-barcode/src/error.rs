//! Why a barcode was refused.

use bookland_id::{Gtin, Rejection};

use crate::addon::Addon;

/// A request that cannot be drawn as it stands. Nothing is ever adjusted to make it pass.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a sound ISBN, ISMN, ISSN or GTIN.
    #[error(transparent)]
    Number(#[from] Rejection),
    /// The GTIN does not have thirteen digits.
    #[error("{gtin} has {} digits, and an EAN-13 needs 13; look for one lost or added, \
             or put a 0 before a UPC", gtin.digit_count())]
    Length { gtin: Gtin },
    /// An add-on is not two or five digits.
    #[error("{text:?} is not an add-on; give two or five digits, such as 06 or 90000")]
    Addon { text: String },
    /// Two different add-ons were asked for.
    #[error("there are two add-ons, {first} and {second}, and a barcode has room for one")]
    TwoAddons { first: Addon, second: Addon },
    /// A price cannot be read, or no add-on stands for it.
    #[error("the price {text:?} cannot go in an add-on: {reason}")]
    Price { text: String, reason: &'static str },
    /// A price was given for a serial.
    #[error("a serial's add-on is its issue, not a price; its variant digits mark a new price")]
    PriceOnSerial,
    /// An issue or variant digits were given for something other than a serial.
    #[error("only an ISSN has issues and variant digits")]
    NotASerial,
    /// The issue's date or number does not suit the frequency.
    #[error("{text:?} does not name an issue; give {needed}")]
    Issue { text: String, needed: &'static str },
    /// Variant digits are above 99.
    #[error("the variant digits run from 00 to 99, so {variant} is too large")]
    Variant { variant: u8 },
    /// Two different pairs of variant digits were asked for.
    #[error("the variant digits cannot be both {first:02} and {second:02}")]
    TwoVariants { first: u8, second: u8 },
    /// A name is not among the choices.
    #[error("{text:?} is not {what}; choose from {choices}")]
    Choice { text: String, what: &'static str, choices: String },
    /// The scale is outside GS1's limits.
    #[error("a scale of {scale}% is outside the 80 to 200% that GS1 allows at the till")]
    Scale { scale: f64 },
    /// The scale asked for overflows the preset's box or the label.
    #[error("at {scale}% the barcode is larger than its box; use {largest}% or less")]
    ScaleTooLargeForBox { scale: f64, largest: f64 },
    /// Even the smallest scale overflows the box.
    #[error("the barcode is larger than its box even at 80%; leave out the add-on or the box")]
    TooLargeForBox,
    /// The resolution is out of bounds.
    #[error("a resolution of {dpi} dpi is outside the limits of 72 to 2400")]
    Resolution { dpi: u32 },
    /// No whole number of pixels to the module gives an allowed size.
    #[error("at {dpi} dpi no whole number of pixels to the module gives a size that is allowed \
             and fits; use {}PDF", instead.map_or(String::new(), |dpi| format!("{dpi} dpi, or ")))]
    NoWholePixels { dpi: u32, instead: Option<u32> },
    /// The bar width reduction is negative, or leaves too little of a narrow bar.
    #[error(
        "a bar width reduction of {microns} microns is outside the 0 to {largest} \
             that this scale allows; ask the printer for the figure"
    )]
    BarReduction { microns: f64, largest: f64 },
    /// More labels were asked for than one file holds.
    #[error("one file holds at most {limit} labels; print them in several runs")]
    TooManyLabels { limit: u32 },
    /// More labels are to be left blank than the first sheet has.
    #[error("cannot skip {skip} labels on a sheet of {per_sheet}")]
    Skip { skip: u32, per_sheet: u32 },
}
