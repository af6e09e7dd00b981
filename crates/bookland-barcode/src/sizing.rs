//! Chooses the width of a module: from the scale asked for, the box to fit and the pixel grid.

use std::ops::RangeInclusive;

use crate::drawing::MM_PER_INCH;
use crate::error::Error;
use crate::layout::{Layout, Metrics};
use crate::note::Note;
use crate::options::Options;
use crate::symbol::Symbol;

/// A module at 100 %, in millimetres.
const NOMINAL_MODULE: f64 = 0.33;
const SCALES: RangeInclusive<f64> = 80.0..=200.0;
const RESOLUTIONS: RangeInclusive<u32> = 72..=2400;
const DEFAULT_DPI: u32 = 600;
const PRINT_DPI: u32 = 300;
/// More than this share of a module leaves narrow bars that readers take for noise.
const LARGEST_REDUCTION: f64 = 1.0 / 3.0;
const ROUNDING: f64 = 1e-9;

pub(crate) fn percent(module: f64) -> f64 {
    module / NOMINAL_MODULE * 100.0
}

fn module_at(percent: f64) -> f64 {
    percent / 100.0 * NOMINAL_MODULE
}

/// What is to be drawn, and the box it must fit, in millimetres.
pub(crate) struct Sizing<'a> {
    pub(crate) symbol: &'a Symbol,
    pub(crate) caption: Option<&'a str>,
    pub(crate) frame: Option<[f64; 2]>,
    pub(crate) options: &'a Options,
}

impl Sizing<'_> {
    pub(crate) fn vector(&self) -> Result<Metrics, Error> {
        let module = self.module()?;
        Ok(Metrics { module, bar_reduction: self.bar_reduction(module)?, pixel: None })
    }

    /// The nearest size that has whole pixels to the module.
    pub(crate) fn raster(&self, notes: &mut Vec<Note>) -> Result<Metrics, Error> {
        let wanted = self.module()?;
        let dpi = self.options.dpi.unwrap_or(DEFAULT_DPI);
        if !RESOLUTIONS.contains(&dpi) {
            return Err(Error::Resolution { dpi });
        }
        let (dpi, pixels) = match (self.pixels(wanted, dpi), self.options.dpi) {
            (Some(pixels), _) => (dpi, pixels),
            (None, asked) => match (self.nearby_resolution(wanted, dpi), asked) {
                (Some(found), None) => found,
                (found, _) => {
                    return Err(Error::NoWholePixels { dpi, instead: found.map(|(dpi, _)| dpi) });
                }
            },
        };
        let pixel = MM_PER_INCH / f64::from(dpi);
        let module = f64::from(pixels) * pixel;
        if (percent(module) - percent(wanted)).abs() >= 0.5 {
            notes.push(Note::WholePixels { dpi, pixels, scale: percent(module) });
        }
        if dpi < PRINT_DPI {
            notes.push(Note::LowResolution { dpi });
        }
        let asked = self.bar_reduction(module)?;
        let most = (f64::from(pixels) * LARGEST_REDUCTION).floor();
        let bar_reduction = (asked / pixel).round().min(most) * pixel;
        if (bar_reduction - asked).abs() >= 0.001 {
            notes.push(Note::ReductionRounded { microns: bar_reduction * 1000.0 });
        }
        Ok(Metrics { module, bar_reduction, pixel: Some(pixel) })
    }

    fn module(&self) -> Result<f64, Error> {
        let Some(scale) = self.options.scale else {
            return self.largest_fit(100).map(module_at).ok_or(Error::TooLargeForBox);
        };
        if !SCALES.contains(&scale) {
            return Err(Error::Scale { scale });
        }
        if !self.fits(module_at(scale)) {
            let largest = self.largest_fit(scale as u32).ok_or(Error::TooLargeForBox)?;
            return Err(Error::ScaleTooLargeForBox { scale, largest });
        }
        Ok(module_at(scale))
    }

    fn largest_fit(&self, most: u32) -> Option<f64> {
        let scales = (*SCALES.start() as u32..=most).rev().map(f64::from);
        scales.into_iter().find(|&scale| self.fits(module_at(scale)))
    }

    fn fits(&self, module: f64) -> bool {
        self.frame.is_none_or(|frame| {
            let size = Layout::new(self.symbol, self.caption, module).size();
            size[0] <= frame[0] + ROUNDING && size[1] <= frame[1] + ROUNDING
        })
    }

    fn pixels(&self, wanted: f64, dpi: u32) -> Option<u32> {
        let pixel = MM_PER_INCH / f64::from(dpi);
        let nearest = (wanted / pixel).round() as u32;
        [nearest, nearest + 1, nearest.saturating_sub(1)].into_iter().find(|&pixels| {
            let module = f64::from(pixels) * pixel;
            SCALES.contains(&percent(module)) && self.fits(module)
        })
    }

    fn nearby_resolution(&self, wanted: f64, from: u32) -> Option<(u32, u32)> {
        let mut nearby = (from..=*RESOLUTIONS.end()).chain((PRINT_DPI..from).rev());
        nearby.find_map(|dpi| Some((dpi, self.pixels(wanted, dpi)?)))
    }

    fn bar_reduction(&self, module: f64) -> Result<f64, Error> {
        let microns = self.options.bar_reduction;
        let largest = (module * LARGEST_REDUCTION * 1000.0 + ROUNDING).floor();
        if !(0.0..=largest).contains(&microns) {
            return Err(Error::BarReduction { microns, largest });
        }
        Ok(microns / 1000.0)
    }
}
