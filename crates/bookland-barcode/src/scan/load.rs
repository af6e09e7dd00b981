//! Decodes a PNG, a JPEG or a WebP picture to shades of grey.

use std::fmt::Display;
use std::io::{Cursor, Read};

use image_webp::{DecodingError, WebPDecoder};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::picture::Picture;
use super::{ScanError, riff};

pub(super) const MOST_BYTES: u64 = 256 << 20;
pub(super) const MOST_PIXELS: usize = 120_000_000;
pub(super) const LONGEST_SIDE: usize = 65_535;
pub(super) const CUT_SHORT: &str = "the file is cut short";
/// Enough for the signature and, in all but odd files, the picture's size.
const HEAD_BYTES: u64 = 1 << 20;

pub(super) struct Loaded {
    pub(super) picture: Picture,
    /// The end is missing, though what there is may still show a barcode.
    pub(super) cut_short: bool,
}

#[derive(Clone, Copy)]
enum Kind {
    Png,
    Jpeg,
    Webp,
}

pub(super) fn load(mut file: impl Read) -> Result<Loaded, ScanError> {
    let mut bytes = Vec::new();
    file.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
    let kind = recognise(&bytes).map_err(|found| ScanError::Unsupported { found })?;
    let head = match kind {
        Kind::Png => png_reader(&bytes).err(),
        Kind::Jpeg => jpeg_decoder(&bytes).err(),
        Kind::Webp => webp_decoder(&bytes).err(),
    };
    if let Some(error @ ScanError::TooManyPixels { .. }) = head {
        return Err(error);
    }
    file.take(MOST_BYTES + 1 - bytes.len() as u64).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(ScanError::TooManyBytes);
    }
    Ok(match kind {
        Kind::Png => Loaded { picture: png(&bytes)?, cut_short: false },
        Kind::Jpeg => Loaded { picture: jpeg(&bytes)?, cut_short: jpeg_is_cut_short(&bytes) },
        Kind::Webp => Loaded { picture: webp(&bytes)?, cut_short: riff::is_cut_short(&bytes) },
    })
}

/// The kind of picture, or else what the file is.
fn recognise(head: &[u8]) -> Result<Kind, &'static str> {
    Err(match head {
        [0x89, b'P', b'N', b'G', ..] => return Ok(Kind::Png),
        [0xff, 0xd8, ..] => return Ok(Kind::Jpeg),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => return Ok(Kind::Webp),
        [] => "an empty file",
        [b'%', b'P', b'D', b'F', ..] => "a PDF",
        [b'%', b'!', ..] | [0xc5, 0xd0, 0xd3, 0xc6, ..] => "PostScript",
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => "a TIFF",
        [b'G', b'I', b'F', b'8', ..] => "a GIF",
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => "a BMP",
        [_, _, _, _, b'f', b't', b'y', b'p', brand @ ..] => match brand {
            [b'a', b'v', b'i', b'f' | b's', ..] => "an AVIF picture",
            [b'h', b'e', b'i' | b'v', ..] => "a HEIC picture",
            _ => "a HEIC or AVIF picture, or a video",
        },
        _ if head.windows(4).take(1024).any(|word| word == b"<svg") => "an SVG",
        _ => "not a PNG, a JPEG or a WebP picture",
    })
}

fn damaged(cause: impl Display) -> ScanError {
    ScanError::Damaged { cause: cause.to_string().trim().trim_matches('"').to_owned() }
}

fn check_size(width: usize, height: usize) -> Result<(), ScanError> {
    if width.max(height) > LONGEST_SIDE || width * height > MOST_PIXELS {
        return Err(ScanError::TooManyPixels { width, height });
    }
    Ok(())
}

fn png_reader(bytes: &[u8]) -> Result<png::Reader<Cursor<&[u8]>>, ScanError> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    check_size(header.width as usize, header.height as usize)?;
    decoder.read_info().map_err(damaged)
}

fn png(bytes: &[u8]) -> Result<Picture, ScanError> {
    let mut reader = png_reader(bytes)?;
    let (width, height) = (reader.info().width as usize, reader.info().height as usize);
    let channels = reader.output_color_type().0.samples();
    let mut pixels = Vec::with_capacity(width * height);
    if reader.info().interlaced {
        let mut frame = vec![0; width * height * channels];
        reader.next_frame(&mut frame).map_err(damaged)?;
        add_grey(&mut pixels, &frame, channels);
    } else {
        while let Some(row) = reader.next_row().map_err(damaged)? {
            add_grey(&mut pixels, row.data(), channels);
        }
    }
    whole(width, height, pixels)
}

fn jpeg_decoder(bytes: &[u8]) -> Result<JpegDecoder<ZCursor<&[u8]>>, ScanError> {
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), jpeg_options());
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    check_size(width, height)?;
    Ok(decoder)
}

fn jpeg_options() -> DecoderOptions {
    let options = DecoderOptions::default().set_strict_mode(false);
    options.set_max_width(LONGEST_SIDE).set_max_height(LONGEST_SIDE)
}

fn jpeg(bytes: &[u8]) -> Result<Picture, ScanError> {
    let header = jpeg_decoder(bytes)?;
    let (width, height) = header.dimensions().unwrap_or_default();
    let has_grey = matches!(header.input_colorspace(), Some(ColorSpace::YCbCr | ColorSpace::Luma));
    let colours = if has_grey { ColorSpace::Luma } else { ColorSpace::RGB };
    let options = jpeg_options().jpeg_set_out_colorspace(colours);
    let decoded = JpegDecoder::new_with_options(ZCursor::new(bytes), options).decode();
    let mut pixels = decoded.map_err(damaged)?;
    if !has_grey {
        let coloured = std::mem::take(&mut pixels);
        add_grey(&mut pixels, &coloured, 3);
    }
    whole(width, height, pixels)
}

fn jpeg_is_cut_short(bytes: &[u8]) -> bool {
    let after_end = bytes.windows(2).rposition(|pair| pair == b"\xff\xd9").map(|end| &bytes[end..]);
    after_end.is_none_or(|rest| rest.windows(2).any(|pair| pair == b"\xff\xda"))
}

fn damaged_webp(bytes: &[u8], error: DecodingError) -> ScanError {
    if riff::is_cut_short(bytes) { damaged(CUT_SHORT) } else { damaged(error) }
}

fn webp_decoder(bytes: &[u8]) -> Result<WebPDecoder<Cursor<&[u8]>>, ScanError> {
    let decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(|it| damaged_webp(bytes, it))?;
    let (width, height) = decoder.dimensions();
    check_size(width as usize, height as usize)?;
    Ok(decoder)
}

/// Of an animation, the first frame.
fn webp(bytes: &[u8]) -> Result<Picture, ScanError> {
    let mut decoder = webp_decoder(bytes)?;
    let (width, height) = decoder.dimensions();
    if !riff::lossy_frames_fit(bytes, [width, height]) {
        return Err(damaged("a frame is not of its stated size"));
    }
    let (width, height) = (width as usize, height as usize);
    let channels = if decoder.has_alpha() { 4 } else { 3 };
    let mut frame = vec![0; width * height * channels];
    decoder.read_image(&mut frame).map_err(|it| damaged_webp(bytes, it))?;
    let mut pixels = Vec::with_capacity(width * height);
    add_grey(&mut pixels, &frame, channels);
    whole(width, height, pixels)
}

fn whole(width: usize, height: usize, pixels: Vec<u8>) -> Result<Picture, ScanError> {
    if pixels.len() != width * height {
        return Err(damaged("its pixels do not fill its stated size"));
    }
    Ok(Picture::new(width, height, pixels))
}

/// Red counts most, as it does to a till's scanner. What is transparent is laid on white paper.
fn add_grey(grey: &mut Vec<u8>, samples: &[u8], channels: usize) {
    let mix = |r, g, b| ((5 * u16::from(r) + 2 * u16::from(g) + u16::from(b)) / 8) as u8;
    let on_white = |shade: u8, alpha| 255 - (u16::from(255 - shade) * u16::from(alpha) / 255) as u8;
    match channels {
        1 => grey.extend_from_slice(samples),
        2 => grey.extend(samples.as_chunks().0.iter().map(|&[shade, a]| on_white(shade, a))),
        3 => grey.extend(samples.as_chunks().0.iter().map(|&[r, g, b]| mix(r, g, b))),
        _ => {
            grey.extend(samples.as_chunks().0.iter().map(|&[r, g, b, a]| on_white(mix(r, g, b), a)))
        }
    }
}
