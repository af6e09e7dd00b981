//! A picture in shades of grey.

pub(super) struct Picture {
    pub(super) width: usize,
    pub(super) height: usize,
    pixels: Vec<u8>,
    /// The lightest shade in it, which stands for the paper around it.
    paper: u8,
}

impl Picture {
    pub(super) fn new(width: usize, height: usize, pixels: Vec<u8>) -> Self {
        let paper = pixels.iter().copied().max().unwrap_or(u8::MAX);
        Self { width, height, pixels, paper }
    }

    pub(super) fn area(&self) -> usize {
        self.width * self.height
    }

    pub(super) fn row(&self, y: usize) -> &[u8] {
        &self.pixels[y * self.width..(y + 1) * self.width]
    }

    pub(super) fn halved(&self) -> Self {
        let (width, height) = (self.width / 2, self.height / 2);
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            let (upper, lower) = (self.row(2 * y), self.row(2 * y + 1));
            let pairs = upper.as_chunks::<2>().0.iter().zip(lower.as_chunks::<2>().0);
            pixels.extend(pairs.map(|(&[a, b], &[c, d])| {
                ((u16::from(a) + u16::from(b) + u16::from(c) + u16::from(d) + 2) / 4) as u8
            }));
        }
        Self::new(width, height, pixels)
    }

    pub(super) fn contains(&self, [x, y]: [f32; 2]) -> bool {
        x >= 0.0 && y >= 0.0 && x < self.width as f32 && y < self.height as f32
    }

    /// The shade between pixels, whose centres lie at halves. Around the picture there is paper,
    /// so that a symbol cropped to its bars still has quiet zones.
    #[inline]
    pub(super) fn shade(&self, x: f32, y: f32) -> f32 {
        // Shifted by a whole pixel, so that truncation rounds down along the edges too.
        let (x, y) = (x + 0.5, y + 0.5);
        if x < 0.0 || y < 0.0 {
            return f32::from(self.paper);
        }
        let (right, lower) = (x as i32, y as i32);
        let (across, down) = (x - right as f32, y - lower as f32);
        let (right, lower) = (right as usize, lower as usize);
        let [a, b, c, d] = if right >= 1 && lower >= 1 && right < self.width && lower < self.height
        {
            let (pixels, at) = (&self.pixels[..], lower * self.width + right);
            [pixels[at - self.width - 1], pixels[at - self.width], pixels[at - 1], pixels[at]]
        } else {
            let (left, upper) = (right.wrapping_sub(1), lower.wrapping_sub(1));
            [(left, upper), (right, upper), (left, lower), (right, lower)].map(|(x, y)| {
                if x < self.width && y < self.height { self.row(y)[x] } else { self.paper }
            })
        };
        let top = a as f32 + (b as f32 - a as f32) * across;
        let bottom = c as f32 + (d as f32 - c as f32) * across;
        top + (bottom - top) * down
    }
}
