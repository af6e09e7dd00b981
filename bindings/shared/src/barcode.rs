//! A barcode from options that are given as text.

use bookland_barcode::{Format, Options, Symbol, render};
use bookland_id::Status;

use crate::{Refusal, diagnose, option, ranges};

/// The file, and the advice that goes with it. An option that is empty is not given.
pub fn draw(
    value: &str,
    format: Format,
    [price, addon, preset, scale, dpi]: &[String; 5],
) -> Result<(Vec<u8>, Vec<String>), Refusal> {
    let finding = diagnose(value, None);
    let mut symbol = Symbol::try_from(&finding).map_err(|cause| Refusal::of(&finding, cause))?;
    if let Some(price) = option(price)? {
        symbol = symbol.with_price(price).map_err(Refusal::new)?;
    }
    if let Some(addon) = option(addon)? {
        symbol = symbol.with_addon(addon).map_err(Refusal::new)?;
    }
    let mut options = Options::default();
    (options.preset, options.scale, options.dpi, options.ranges) =
        (option(preset)?, option(scale)?, option(dpi)?, ranges());
    let artwork = render(&symbol, format, &options).map_err(Refusal::new)?;
    let doubts = finding
        .notes()
        .into_iter()
        .filter(|_| finding.status() == Status::Suspect)
        .map(|it| it.message);
    Ok((artwork.bytes, doubts.chain(artwork.notes.iter().map(ToString::to_string)).collect()))
}
