//! Grey pictures for tests, and the harm that a camera does to them.

use std::io::Cursor;

use image_webp::{ColorType, WebPEncoder};

#[derive(Clone)]
pub struct Photo {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<u8>,
}

impl Photo {
    pub fn new(width: usize, height: usize, mut shade: impl FnMut(usize, usize) -> u8) -> Self {
        let pixels = (0..width * height).map(|at| shade(at % width, at / width)).collect();
        Self { width, height, pixels }
    }

    pub fn from_png(bytes: &[u8]) -> Self {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().expect("a PNG");
        let (width, height) = (reader.info().width as usize, reader.info().height as usize);
        let mut pixels = vec![0; width * height];
        reader.next_frame(&mut pixels).expect("grey pixels");
        Self { width, height, pixels }
    }

    pub fn png(&self) -> Vec<u8> {
        self.png_with(|_| (), |shade| vec![shade])
    }

    pub fn png_with(
        &self,
        set: impl FnOnce(&mut png::Encoder<'static, &mut Vec<u8>>),
        samples: impl Fn(u8) -> Vec<u8>,
    ) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_compression(png::Compression::Fastest);
        set(&mut encoder);
        let data: Vec<_> = self.pixels.iter().copied().flat_map(samples).collect();
        encoder
            .write_header()
            .and_then(|mut it| it.write_image_data(&data))
            .expect("a sound picture");
        bytes
    }

    /// Lossless.
    pub fn webp(&self, colours: ColorType, samples: impl Fn(u8) -> Vec<u8>) -> Vec<u8> {
        let mut bytes = Vec::new();
        let data: Vec<_> = self.pixels.iter().copied().flat_map(samples).collect();
        WebPEncoder::new(&mut bytes)
            .encode(&data, self.width as u32, self.height as u32, colours)
            .expect("a sound picture");
        bytes
    }

    /// White beyond the edges.
    pub fn at(&self, x: usize, y: usize) -> u8 {
        if x < self.width && y < self.height { self.pixels[y * self.width + x] } else { 255 }
    }

    /// The lengths of the runs of one shade across the middle.
    pub fn middle_runs(&self) -> Vec<usize> {
        let row = &self.pixels[self.height / 2 * self.width..][..self.width];
        row.chunk_by(|a, b| a == b).map(<[u8]>::len).collect()
    }

    pub fn turned(&self, degrees: f32) -> Self {
        let side = (self.width as f32).hypot(self.height as f32) as usize;
        let (sin, cos) = degrees.to_radians().sin_cos();
        Self::new(side, side, |x, y| {
            let [x, y] = [x, y].map(|at| at as f32 + 0.25 - side as f32 / 2.0);
            let from_x = x * cos - y * sin + self.width as f32 / 2.0;
            let from_y = x * sin + y * cos + self.height as f32 / 2.0;
            if from_x.min(from_y) < 0.0 { 255 } else { self.at(from_x as usize, from_y as usize) }
        })
    }

    /// Made `to / from` as large, each pixel the mean of what it covers.
    pub fn shrunk(&self, to: usize, from: usize) -> Self {
        Self::new(self.width * to / from, self.height * to / from, |x, y| {
            let parts = (0..from * from)
                .map(|at| self.at((x * from + at % from) / to, (y * from + at / from) / to));
            (parts.map(usize::from).sum::<usize>() / (from * from)) as u8
        })
    }

    /// Smeared sideways over `pixels`, as by a moving hand.
    pub fn smeared(&self, pixels: usize) -> Self {
        Self::new(self.width, self.height, |x, y| {
            let near = (0..pixels).map(|by| self.at((x + by).wrapping_sub(pixels / 2), y));
            (near.map(usize::from).sum::<usize>() / pixels) as u8
        })
    }

    /// Grey ink, light that fades to a half towards the right, and noise of `noise` shades.
    pub fn badly_lit(&self, noise: f32, random: &mut fastrand::Rng) -> Self {
        Self::new(self.width, self.height, |x, y| {
            let light = 1.0 - 0.5 * x as f32 / self.width as f32;
            let shade = light * (50.0 + 0.7 * f32::from(self.at(x, y)));
            (shade + noise * (2.0 * random.f32() - 1.0)) as u8
        })
    }
}
