//! One-bit PNG that records its resolution.

use png::{BitDepth, ColorType, Encoder, EncodingError, PixelDimensions, Unit};

use super::raster::Bitmap;
use crate::drawing::Drawing;

/// `pixel` is the width of a pixel in millimetres.
pub(crate) fn png(drawing: &Drawing, pixel: f64) -> Vec<u8> {
    encode(&Bitmap::of(drawing, pixel), &drawing.title, (1000.0 / pixel).round() as u32)
        .expect("a bitmap that is not empty, with an ASCII title, can be written to memory")
}

fn encode(bitmap: &Bitmap, title: &str, per_metre: u32) -> Result<Vec<u8>, EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, bitmap.width as u32, bitmap.height as u32);
    encoder.set_color(ColorType::Grayscale);
    encoder.set_depth(BitDepth::One);
    encoder.set_filter(png::Filter::Up);
    let resolution = PixelDimensions { xppu: per_metre, yppu: per_metre, unit: Unit::Meter };
    encoder.set_pixel_dims(Some(resolution));
    encoder.add_text_chunk("Title".to_owned(), title.to_owned())?;
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bitmap.rows)?;
    writer.finish()?;
    Ok(bytes)
}
