//! Decoding a PNG or a JPEG, and searching it for barcodes.

#![no_main]

use std::io::Cursor;

use bookland_fuzz::faults;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

/// A few bytes can state a size that takes the scanner many seconds, and rightly so.
const MOST_PIXELS: usize = 100_000;

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

fn exercise(file: &[u8]) {
    match file {
        // A change to packed pixels seldom leaves a barcode, so bare ones are packed afterwards.
        [b'=', height, slant, shades @ ..] if !shades.is_empty() => {
            scan(&bars(shades, usize::from(height % 48) + 1, slant.cast_signed()));
        }
        _ if stated_pixels(file).is_none_or(|pixels| pixels <= MOST_PIXELS) => scan(file),
        _ => {}
    }
}

fn scan(file: &[u8]) {
    for reading in bookland_barcode::scan(file).into_iter().flatten() {
        let shown = reading.to_string();
        let digits = shown.split(' ').next().unwrap_or_default();
        assert!(digits.len() == 13 && digits.bytes().all(|byte| byte.is_ascii_digit()), "{shown}");
        assert_eq!(reading.gtin(), digits.parse().ok(), "a reading is not what it shows");
        assert!(reading.addon().is_none() || !reading.has_unread_addon(), "{shown}");
    }
}

fn stated_pixels(file: &[u8]) -> Option<usize> {
    if let Ok(header) = png::Decoder::new(Cursor::new(file)).read_header_info() {
        return Some(header.width as usize * header.height as usize);
    }
    let options = DecoderOptions::default().set_strict_mode(false);
    let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().ok()?;
    decoder.dimensions().map(|(width, height)| width * height)
}

/// A PNG in which every row has these shades, shifted by `slant` pixels in 64 rows.
fn bars(shades: &[u8], height: usize, slant: i8) -> Vec<u8> {
    let row = |y: usize| {
        let shift = y.cast_signed() * isize::from(slant) / 64;
        let shade = move |x: usize| x.checked_add_signed(shift).and_then(|x| shades.get(x));
        (0..shades.len()).map(move |x| shade(x).copied().unwrap_or(u8::MAX))
    };
    let pixels: Vec<_> = (0..height).flat_map(row).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, shades.len() as u32, height as u32);
    encoder.set_compression(png::Compression::NoCompression);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&pixels));
    written.expect("memory takes it");
    file
}
