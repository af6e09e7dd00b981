//! Finds the patches of a picture in which the edges all run one way.

use super::picture::Picture;
use super::profile::Line;

const TILE: usize = 16;
/// In shades per pixel; below it a tile is blank paper.
const LEAST_GRADIENT: f32 = 1.5;
/// The cosine of twice the angle (15°) by which a tile may differ from its patch.
const SAME_DIRECTION: f32 = 0.866;
/// In pixels across the bars. A lone edge, such as a page's, is narrower.
const NARROWEST_PATCH: f32 = 2.5 * TILE as f32;

/// A rectangle with sides along and across the bars.
pub(super) struct Patch {
    /// The unit vector across the bars.
    across: [f32; 2],
    /// The least and greatest coordinates across the bars, and along them.
    extent: [[f32; 2]; 2],
    coherence: f32,
}

impl Patch {
    /// Lines that do not overlap. They run well past the patch, which may be only part of a symbol.
    pub(super) fn lines(&self, thickness: usize, slope: f32) -> impl Iterator<Item = Line> {
        let (across, along) = (self.across, [-self.across[1], self.across[0]]);
        let [[left, right], [top, bottom]] = self.extent;
        let middle = (left + right) / 2.0;
        let core = (right - left + TILE as f32) / 2.0;
        let reach = core + (right - left).clamp(100.0, 260.0);
        let spacing = thickness as f32 + 1.0;
        let count = ((bottom - top + TILE as f32) / spacing) as usize + 1;
        (0..count).map(move |index| {
            let height = top - TILE as f32 / 2.0 + index as f32 * spacing;
            Line {
                middle: [0, 1].map(|axis| middle * across[axis] + height * along[axis]),
                heading: [0, 1].map(|axis| across[axis] + slope * along[axis]),
                core,
                reach,
                along,
                thickness,
            }
        })
    }
}

/// The most orderly first. Coherence is how much of a tile's gradient points one way, from 0 to 1.
pub(super) fn patches(picture: &Picture, least_coherence: f32) -> Vec<Patch> {
    let columns = picture.width.div_ceil(TILE);
    let tensors = tensors(picture, columns);
    let clear = |tensor: &Tensor| tensor.grain().filter(|it| it.coherence > least_coherence);
    let mut tiles: Vec<_> = tensors.iter().map(clear).collect();
    let mut patches: Vec<_> =
        (0..tiles.len()).filter_map(|seed| grow(&mut tiles, columns, seed)).collect();
    patches.sort_by(|a, b| b.coherence.total_cmp(&a.coherence));
    patches
}

/// The way that a tile's edges run.
#[derive(Clone, Copy)]
struct Grain {
    /// The unit vector at twice the gradient's angle, so that the two sides of a bar agree.
    doubled: [f32; 2],
    coherence: f32,
}

fn tensors(picture: &Picture, columns: usize) -> Vec<Tensor> {
    let mut sums = vec![Tensor::default(); columns * picture.height.div_ceil(TILE)];
    for y in (1..picture.height.saturating_sub(1)).step_by(2) {
        let rows = [picture.row(y - 1), picture.row(y), picture.row(y + 1)];
        for (column, tensor) in sums[y / TILE * columns..][..columns].iter_mut().enumerate() {
            let span =
                (column * TILE).saturating_sub(1)..picture.width.min((column + 1) * TILE + 1);
            tensor.add(rows.map(|row| &row[span.clone()]));
        }
    }
    sums
}

/// Sums of the products of a tile's gradients.
#[derive(Clone, Copy, Default)]
struct Tensor {
    xx: f32,
    yy: f32,
    xy: f32,
    count: usize,
}

impl Tensor {
    /// Scharr's weights keep the angle true for narrow bars. They sum to this.
    const GAIN: f32 = 32.0;

    fn add(&mut self, [above, here, below]: [&[u8]; 3]) {
        let (mut xx, mut yy, mut xy) = (0, 0, 0);
        let mut x = 1;
        while x + 1 < here.len() {
            let falling = below[x + 1] as i32 - above[x - 1] as i32;
            let rising = above[x + 1] as i32 - below[x - 1] as i32;
            let dx = 3 * (falling + rising) + 10 * (here[x + 1] as i32 - here[x - 1] as i32);
            let dy = 3 * (falling - rising) + 10 * (below[x] as i32 - above[x] as i32);
            (xx, yy, xy) = (xx + dx * dx, yy + dy * dy, xy + dx * dy);
            x += 1;
        }
        self.xx += xx as f32;
        self.yy += yy as f32;
        self.xy += xy as f32;
        self.count += x - 1;
    }

    fn grain(&self) -> Option<Grain> {
        let doubled = [self.xx - self.yy, 2.0 * self.xy];
        let strength = doubled[0].hypot(doubled[1]);
        (strength > self.count as f32 * (LEAST_GRADIENT * Self::GAIN).powi(2)).then(|| Grain {
            doubled: doubled.map(|part| part / strength),
            coherence: strength / (self.xx + self.yy),
        })
    }
}

/// Takes `seed` and the tiles joined to it that point the same way.
fn grow(tiles: &mut [Option<Grain>], columns: usize, seed: usize) -> Option<Patch> {
    let Grain { doubled: mut sum, mut coherence } = tiles[seed].take()?;
    let rows = tiles.len() / columns;
    let mut members = vec![(seed % columns, seed / columns)];
    let mut next = 0;
    while let Some(&(column, row)) = members.get(next) {
        next += 1;
        for y in row.saturating_sub(1)..rows.min(row + 2) {
            for x in column.saturating_sub(1)..columns.min(column + 2) {
                let agrees = |&mut Grain { doubled: it, .. }: &mut Grain| {
                    it[0] * sum[0] + it[1] * sum[1] > SAME_DIRECTION * sum[0].hypot(sum[1])
                };
                if let Some(grain) = tiles[y * columns + x].take_if(agrees) {
                    sum = [sum[0] + grain.doubled[0], sum[1] + grain.doubled[1]];
                    coherence += grain.coherence;
                    members.push((x, y));
                }
            }
        }
    }
    let (sin, cos) = (sum[1].atan2(sum[0]) / 2.0).sin_cos();
    let extent = [[cos, sin], [-sin, cos]].map(|axis| {
        let centre = |index: usize| (index * TILE + TILE / 2) as f32;
        let places = members.iter().map(|&(x, y)| centre(x) * axis[0] + centre(y) * axis[1]);
        places.fold([f32::MAX, f32::MIN], |[least, most], at| [least.min(at), most.max(at)])
    });
    let wide_enough = extent[0][1] - extent[0][0] >= NARROWEST_PATCH;
    wide_enough.then_some(Patch {
        across: [cos, sin],
        extent,
        coherence: coherence / members.len() as f32,
    })
}
