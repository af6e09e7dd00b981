//! Where the bars and the text go, after the GS1 General Specifications, section 5.2.
//!
//! Lengths here are in modules until [`Pen`] turns them into millimetres.

use crate::drawing::{Drawing, Letter, POINTS_PER_MM, Rectangle};
use crate::encoding::{self, Bar, DIGIT_MODULES, MAIN_MODULES};
use crate::font;
use crate::symbol::Symbol;

/// The size that the ISBN Users' Manual asks for (section 13).
pub(crate) const CAPTION_POINTS: f64 = 9.0;

const LEFT_QUIET: u32 = 11;
const RIGHT_QUIET: u32 = 7;
/// The standard allows 7 to 12, but some readers lose the add-on above 10.
const ADDON_GAP: u32 = 9;
const ADDON_QUIET: u32 = 5;
const ADDON_START: u32 = LEFT_QUIET + MAIN_MODULES + ADDON_GAP;

const BAR_HEIGHT: f64 = 69.24;
const GUARD_HEIGHT: f64 = BAR_HEIGHT + 5.0;
const ADDON_HEIGHT: f64 = 66.36;
/// The largest digits that leave half a module above add-on bars of full height.
const DIGIT_HEIGHT: f64 = GUARD_HEIGHT - ADDON_HEIGHT - 0.5;
const DIGIT_EM: f64 = DIGIT_HEIGHT / (font::ASCENT + font::DESCENT);
const DIGIT_GAP: f64 = 1.0;
const MARK_EM: f64 = 8.0;

const MARGIN: f64 = 1.5;
const CAPTION_GAP: f64 = 2.0;
const CAPTION_MARGIN: f64 = 2.0;
/// OCR-B is set loosely; letters this close, in ems, still stand well apart.
const TIGHT_ADVANCE: f64 = 0.62;

/// How the bars are drawn, in millimetres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Metrics {
    pub(crate) module: f64,
    pub(crate) bar_reduction: f64,
    /// The width of a pixel, when every edge must lie between two.
    pub(crate) pixel: Option<f64>,
}

/// A symbol and its caption, measured for one module width.
pub(crate) struct Layout<'a> {
    symbol: &'a Symbol,
    caption: Option<Caption<'a>>,
    module: f64,
}

struct Caption<'a> {
    text: &'a str,
    em: f64,
    advance: f64,
    ink_width: f64,
}

impl<'a> Caption<'a> {
    /// As large as the digits and at least nine points, if there is room; else as large as fits.
    fn fit(text: &'a str, room: f64, module: f64) -> Self {
        let gaps = text.len().saturating_sub(1).max(1) as f64;
        let wanted = DIGIT_EM.max(CAPTION_POINTS / POINTS_PER_MM / module);
        let em = wanted.min(room / (gaps * TIGHT_ADVANCE + font::INK_WIDTH));
        let advance = ((room - em * font::INK_WIDTH) / gaps).min(em * font::ADVANCE);
        Self { text, em, advance, ink_width: gaps * advance + em * font::INK_WIDTH }
    }
}

impl<'a> Layout<'a> {
    pub(crate) fn new(symbol: &'a Symbol, caption: Option<&'a str>, module: f64) -> Self {
        let room = width_in_modules(symbol) - 2.0 * CAPTION_MARGIN;
        Self { symbol, caption: caption.map(|text| Caption::fit(text, room, module)), module }
    }

    pub(crate) fn caption_points(&self) -> Option<f64> {
        self.caption.as_ref().map(|caption| caption.em * self.module * POINTS_PER_MM)
    }

    /// Width and height in millimetres, quiet zones included.
    pub(crate) fn size(&self) -> [f64; 2] {
        let height = self.bars_top() + BAR_HEIGHT + DIGIT_GAP + DIGIT_HEIGHT + MARGIN;
        [width_in_modules(self.symbol) * self.module, height * self.module]
    }

    fn bars_top(&self) -> f64 {
        MARGIN + self.caption.as_ref().map_or(0.0, |it| it.em * font::ASCENT + CAPTION_GAP)
    }

    /// The symbol in the middle of `frame`, or in a box of its own size.
    pub(crate) fn draw(&self, metrics: Metrics, frame: Option<[f64; 2]>) -> Drawing {
        let own = self.size();
        let [width, height] = frame.unwrap_or(own);
        let mut pen = Pen {
            metrics,
            left: snap((width - own[0]) / 2.0, metrics.pixel),
            top: (height - own[1]) / 2.0 + self.bars_top() * self.module,
            drawing: Drawing {
                title: self.title(),
                width: snap(width, metrics.pixel),
                height: snap(height, metrics.pixel),
                bars: Vec::with_capacity(46),
                letters: Vec::with_capacity(41),
            },
        };
        self.draw_caption(&mut pen);
        self.draw_main(&mut pen);
        self.draw_addon(&mut pen);
        pen.drawing
    }

    fn title(&self) -> String {
        let number = self.caption.as_ref().map(|caption| caption.text.to_owned());
        let number = number.unwrap_or_else(|| self.symbol.gtin().to_string());
        match self.symbol.addon() {
            Some(addon) => format!("{number} {addon}"),
            None => number,
        }
    }

    fn draw_caption(&self, pen: &mut Pen) {
        let Some(caption) = &self.caption else { return };
        let over_bars = caption.ink_width <= f64::from(MAIN_MODULES);
        let middle = if over_bars {
            f64::from(LEFT_QUIET) + f64::from(MAIN_MODULES) / 2.0
        } else {
            width_in_modules(self.symbol) / 2.0
        };
        let first = middle - (caption.ink_width - caption.em * font::INK_WIDTH) / 2.0;
        for (index, character) in caption.text.chars().enumerate() {
            pen.letter(character, first + index as f64 * caption.advance, -CAPTION_GAP, caption.em);
        }
    }

    fn draw_main(&self, pen: &mut Pen) {
        let digits = self.symbol.digits();
        for bar in encoding::main_bars(&digits) {
            pen.bar(bar, LEFT_QUIET, 0.0, if bar.guard { GUARD_HEIGHT } else { BAR_HEIGHT });
        }
        let baseline = BAR_HEIGHT + DIGIT_GAP + DIGIT_EM * font::ASCENT;
        for (index, digit) in (0..).zip(digits) {
            let start = match index {
                0 => 2,
                1..=6 => LEFT_QUIET + 3 + (index - 1) * DIGIT_MODULES,
                _ => LEFT_QUIET + 50 + (index - 7) * DIGIT_MODULES,
            };
            pen.digit(digit, start, baseline);
        }
        if self.symbol.addon().is_none() {
            pen.quiet_zone_mark(width_in_modules(self.symbol), baseline);
        }
    }

    fn draw_addon(&self, pen: &mut Pen) {
        let Some(addon) = self.symbol.addon() else { return };
        for bar in encoding::addon_bars(addon.digits()) {
            pen.bar(bar, ADDON_START, GUARD_HEIGHT - ADDON_HEIGHT, GUARD_HEIGHT);
        }
        let baseline = DIGIT_EM * font::ASCENT;
        for (index, &digit) in addon.digits().iter().enumerate() {
            pen.digit(digit, ADDON_START + encoding::addon_digit_start(index), baseline);
        }
        pen.quiet_zone_mark(width_in_modules(self.symbol), baseline);
    }
}

fn width_in_modules(symbol: &Symbol) -> f64 {
    f64::from(match symbol.addon() {
        Some(addon) => ADDON_START + encoding::addon_modules(addon.digits().len()) + ADDON_QUIET,
        None => LEFT_QUIET + MAIN_MODULES + RIGHT_QUIET,
    })
}

/// Rounds down to whole pixels, if there are pixels.
fn snap(length: f64, pixel: Option<f64>) -> f64 {
    pixel.map_or(length, |pixel| (length / pixel + 1e-6).floor() * pixel)
}

/// Counts from the left of the quiet zone and from the top of the bars.
struct Pen {
    metrics: Metrics,
    left: f64,
    top: f64,
    drawing: Drawing,
}

impl Pen {
    fn bar(&mut self, bar: Bar, origin: u32, top: f64, bottom: f64) {
        let Metrics { module, bar_reduction, pixel } = self.metrics;
        // A thirteenth of a module is seldom a whole pixel, so pictures go without.
        let nudge = if pixel.is_some() { [0, 0] } else { bar.nudge };
        let edge = |at: u32, nudge: i8| {
            self.left + (f64::from(origin + at) + f64::from(nudge) / 13.0) * module
        };
        let from_left = snap(bar_reduction / 2.0, pixel);
        self.drawing.bars.push(Rectangle {
            left: edge(bar.start, nudge[0]) + from_left,
            right: edge(bar.end, nudge[1]) - (bar_reduction - from_left),
            top: self.top + top * module,
            bottom: self.top + bottom * module,
        });
    }

    fn digit(&mut self, digit: u8, start: u32, baseline: f64) {
        let middle = f64::from(start) + f64::from(DIGIT_MODULES) / 2.0;
        self.letter(char::from(b'0' + digit), middle, baseline, DIGIT_EM);
    }

    /// The `>` whose point shows how far the quiet zone reaches, level with the digits' middle.
    fn quiet_zone_mark(&mut self, edge: f64, digit_baseline: f64) {
        let middle = edge - 0.25 - MARK_EM * font::INK_WIDTH / 2.0;
        let lift = (DIGIT_EM - MARK_EM) * font::ASCENT / 2.0;
        self.letter('>', middle, digit_baseline - lift, MARK_EM);
    }

    fn letter(&mut self, character: char, middle: f64, baseline: f64, em: f64) {
        let module = self.metrics.module;
        self.drawing.letters.extend(font::glyph(character).map(|glyph| Letter {
            glyph,
            left: self.left + (middle - em * font::CENTRE) * module,
            baseline: self.top + baseline * module,
            em: em * module,
        }));
    }
}
