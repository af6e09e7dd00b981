//! Reads EAN-13 symbols and their add-ons from scans and photographs.
//!
//! At each halving of the picture, `locate` finds patches of parallel edges. `profile` takes many
//! lines across each patch, and `tally` keeps what the lines agree on. Each line is read alone: by its
//! edges in `decode`, or, where blur has merged them, by its shades in `blurred` and `fit`.
//! `beside` notices an add-on that no line could read.

mod beside;
mod blurred;
mod decode;
mod fit;
mod load;
mod locate;
mod picture;
mod profile;
mod riff;
mod tally;

use std::fmt;
use std::io::{self, Read};

use bookland_id::Gtin;

use self::beside::Flank;
use self::locate::Patch;
use self::picture::Picture;
use self::profile::{Line, Profile};
use self::tally::Sighting;
use crate::addon::Addon;
use crate::encoding::MAIN_MODULES;

/// One barcode in a picture. It displays as its thirteen digits, then its add-on after a space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    digits: [u8; 13],
    addon: Option<Addon>,
    addon_unread: bool,
}

impl Reading {
    /// The number; `None` if the bars are sharp and themselves carry a wrong check digit.
    pub fn gtin(&self) -> Option<Gtin> {
        gtin(&self.digits)
    }

    /// The add-on, if there is one and it could be read.
    pub fn addon(&self) -> Option<Addon> {
        self.addon
    }

    /// Whether there seems to be an add-on that could not be read with certainty.
    pub fn has_unread_addon(&self) -> bool {
        self.addon_unread
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.digits.iter().try_for_each(|digit| write!(f, "{digit}"))?;
        self.addon.map_or(Ok(()), |addon| write!(f, " {addon}"))
    }
}

fn gtin(digits: &[u8; 13]) -> Option<Gtin> {
    std::str::from_utf8(&digits.map(|digit| b'0' + digit)).ok()?.parse().ok()
}

/// Why a picture could not be searched.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ScanError {
    /// Reading failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file is not a PNG, a JPEG or a WebP picture.
    #[error("this is {found}; save or export the cover as PNG or JPEG, at 300 dpi or more")]
    Unsupported { found: &'static str },
    /// The file is cut short, corrupt, or of a rare variety.
    #[error("the picture cannot be decoded ({cause}); save it again as PNG or an ordinary JPEG")]
    Damaged { cause: String },
    /// The picture has too many pixels.
    #[error("the picture is {width} by {height} pixels, over the limit of {} million in all \
             and {} to a side; crop it to the barcode", load::MOST_PIXELS / 1_000_000, load::LONGEST_SIDE)]
    TooManyPixels { width: usize, height: usize },
    /// The file has too many bytes.
    #[error("the file is over the limit of {} MiB; crop it to the barcode", load::MOST_BYTES >> 20)]
    TooManyBytes,
}

/// The different barcodes in a PNG, JPEG or WebP, at any angle, from the top of the picture down.
///
/// A barcode that cannot be read with certainty is left out.
///
/// ```
/// use bookland_barcode::{Format, Options, render, scan};
///
/// let png = render(&"0-571-24232-4".parse()?, Format::Png, &Options::default())?.bytes;
/// assert_eq!(scan(&png[..])?[0].to_string(), "9780571242320");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn scan(file: impl Read) -> Result<Vec<Reading>, ScanError> {
    let load::Loaded { picture, cut_short } = load::load(file)?;
    let readings = search(picture);
    if readings.is_empty() && cut_short {
        return Err(ScanError::Damaged { cause: load::CUT_SHORT.to_owned() });
    }
    Ok(readings)
}

fn search(picture: Picture) -> Vec<Reading> {
    let could_hold_one =
        |it: &Picture| it.width.max(it.height) >= MAIN_MODULES as usize && it.area() > 0;
    let halve = |it: &Picture| Some(it.halved()).filter(could_hold_one);
    let halvings: Vec<_> =
        std::iter::successors(Some(picture).filter(could_hold_one), halve).collect();
    let attempt = |(coherence, effort_per_pixel): (f32, usize)| {
        let mut search = Search { sightings: Vec::new(), lines: 0, zoom: 1.0, effort: 0 };
        for picture in &halvings {
            search.effort =
                effort_per_pixel * picture.area().clamp(BUDGETED_AREA[0], BUDGETED_AREA[1]);
            locate::patches(picture, coherence)
                .iter()
                .for_each(|patch| search.patch(picture, patch));
            search.zoom *= 2.0;
        }
        tally::agreed(&search.sightings)
    };
    ATTEMPTS.into_iter().map(attempt).find(|readings| !readings.is_empty()).unwrap_or_default()
}

/// The least coherence of a patch, and the samples that may be taken for each pixel. Lettering
/// passes the lower bar along with noisy barcodes, so that is tried only if the first finds nothing.
const ATTEMPTS: [(f32, usize); 2] = [(0.8, 8), (0.45, 2)];
/// Between these many pixels, the effort grows with the picture.
const BUDGETED_AREA: [usize; 2] = [1_500_000, 8_000_000];
/// Reading by shades costs about as much as averaging this many more pixels.
const SHADES_EFFORT: usize = 20;
/// A patch that gave this many readable lines needs no further sweep.
const ENOUGH_LINES: usize = 6;

/// A set of parallel lines across a patch.
struct Sweep {
    /// Pixels along the bars that are averaged into one line.
    thickness: usize,
    /// How far the lines climb for each pixel across the bars.
    slope: f32,
    by_shades: bool,
}

/// Thick lines see through noise, and sloping ones follow short bars that perspective has sheared.
const SWEEPS: [Sweep; 6] = [
    Sweep { thickness: 5, slope: 0.0, by_shades: false },
    Sweep { thickness: 7, slope: 0.0, by_shades: true },
    Sweep { thickness: 15, slope: 0.0, by_shades: true },
    Sweep { thickness: 7, slope: 0.17, by_shades: true },
    Sweep { thickness: 7, slope: -0.17, by_shades: true },
    Sweep { thickness: 15, slope: 0.0, by_shades: false },
];

/// A picture of at most this many pixels along the bars has no room for enough thick lines.
const STRIP: usize = 32;
const STRIP_SWEEPS: [Sweep; 2] = [
    Sweep { thickness: 2, slope: 0.0, by_shades: false },
    Sweep { thickness: 2, slope: 0.0, by_shades: true },
];

struct Search<'a> {
    sightings: Vec<Sighting<'a>>,
    lines: u32,
    /// Pixels of the original to one of the current picture.
    zoom: f32,
    /// Samples that may still be taken from the current picture.
    effort: usize,
}

impl<'a> Search<'a> {
    fn patch(&mut self, picture: &'a Picture, patch: &Patch) {
        let is_strip = picture.width.min(picture.height) <= STRIP;
        for sweep in STRIP_SWEEPS.iter().filter(|_| is_strip).chain(&SWEEPS) {
            let (mut readable, mut busy) = (0, 0);
            for line in patch.lines(sweep.thickness, sweep.slope) {
                if self.effort == 0 {
                    return;
                }
                if line.is_busy(picture) {
                    let profile = Profile::sample(picture, line);
                    let effort = sweep.thickness + if sweep.by_shades { SHADES_EFFORT } else { 0 };
                    self.effort = self.effort.saturating_sub(profile.levels.len() * effort);
                    busy += 1;
                    readable += usize::from(self.line(picture, line, &profile, sweep));
                }
            }
            if readable >= ENOUGH_LINES || busy < 2 {
                return;
            }
        }
    }

    /// Whether the line gave a whole barcode.
    fn line(&mut self, picture: &'a Picture, line: Line, profile: &Profile, sweep: &Sweep) -> bool {
        self.lines += 1;
        let mut whole = false;
        let read = if sweep.by_shades { decode::by_shades } else { decode::by_edges };
        for found in read(profile) {
            let reading = found.reading;
            // Only the shades can tell a blurred add-on from none.
            let none_there = sweep.by_shades && !reading.addon_unread;
            whole |= reading.gtin().is_some() && (reading.addon.is_some() || none_there);
            let [first, last] = found.ends.map(|end| profile.place(end));
            let outwards = [0, 1].map(|axis| (last[axis] - first[axis]) / MAIN_MODULES as f32);
            let module = outwards[0].hypot(outwards[1]);
            let along = line.along.map(|part| part * module);
            self.sightings.push(Sighting {
                reading,
                line: self.lines,
                centre: [0, 1].map(|axis| (first[axis] + last[axis]) / 2.0 * self.zoom),
                module: module * self.zoom,
                misfit: found.misfit,
                flank: Flank { picture, place: last, outwards, along },
            });
        }
        whole
    }
}
