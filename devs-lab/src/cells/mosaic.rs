//! A space as a picture: which cell each pixel shows, and in which colour.

use std::sync::Arc;

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec;

use super::layout::Layout;

/// From the least value to the greatest. Its lightness rises evenly, so it also reads in grey.
pub(super) const RAMP: [[u8; 3]; 5] =
    [[24, 22, 64], [48, 84, 150], [32, 150, 140], [150, 200, 80], [255, 236, 110]];
/// For the labels of a variable, in turn.
pub(super) const SWATCHES: [[u8; 3]; 8] = [
    [222, 228, 236],
    [47, 111, 214],
    [217, 115, 13],
    [25, 145, 107],
    [148, 85, 211],
    [209, 70, 124],
    [15, 147, 173],
    [80, 88, 100],
];
/// Stands between layers.
const NO_CELL: u32 = u32::MAX;

/// The first axis runs across and the second down. The layers of further axes lie side by side, and a
/// line of cells or a graph is broken into rows.
#[derive(Clone, Debug)]
pub(crate) struct Mosaic {
    pub width: usize,
    pub height: usize,
    /// It shows one cell in so many along each side.
    pub stride: usize,
    cells: Vec<u32>,
}

impl Mosaic {
    pub fn new(layout: &Layout, most_pixels: usize) -> Self {
        let (across, down) = match layout.shape[..] {
            [length] if length > 200 || layout.is_graph() => {
                let across = (2 * length).isqrt().min(length);
                (across, length.div_ceil(across))
            }
            [across] => (across, 1),
            ref shape => (shape[0], shape[1]),
        };
        let layers = layout.cells.div_ceil(across * down);
        let columns = (layers * down / across).isqrt().clamp(1, layers);
        let (whole_width, whole_height) =
            (columns * (across + 1) - 1, layers.div_ceil(columns) * (down + 1) - 1);
        let fits = |stride: &usize| {
            let (width, height) = (whole_width.div_ceil(*stride), whole_height.div_ceil(*stride));
            width * height <= most_pixels && width.max(height) <= 8_192
        };
        let stride = (1..).find(fits).unwrap_or(1);
        let (width, height) = (whole_width.div_ceil(stride), whole_height.div_ceil(stride));
        let cells = (0..width * height).map(|pixel| {
            let (x, y) = (pixel % width * stride, pixel / width * stride);
            let (layer, x, y) =
                (y / (down + 1) * columns + x / (across + 1), x % (across + 1), y % (down + 1));
            let cell = (layer * down + y) * across + x;
            if x < across && y < down && cell < layout.cells { cell as u32 } else { NO_CELL }
        });
        Self { width, height, stride, cells: cells.collect() }
    }

    /// The number of each pixel's cell, deflated.
    pub fn cells(&self) -> Vec<u8> {
        compress_to_vec(
            Vec::from_iter(self.cells.iter().map(|cell| cell.to_le_bytes())).as_flattened(),
            1,
        )
    }

    /// The value at each pixel, deflated. It is NaN where there is none.
    pub fn picture(&self, values: &[f64]) -> Arc<[u8]> {
        let value = |cell: &u32| {
            values.get(*cell as usize).map_or(f32::NAN, |value| *value as f32).to_le_bytes()
        };
        compress_to_vec(Vec::from_iter(self.cells.iter().map(value)).as_flattened(), 1).into()
    }
}

/// The values of a [`Mosaic::picture`].
pub(super) fn values_of(picture: &[u8]) -> Vec<f32> {
    let bytes = decompress_to_vec(picture).unwrap_or_default();
    bytes.as_chunks().0.iter().map(|value| f32::from_le_bytes(*value)).collect()
}

/// The colour at a `share` of the way along the [`RAMP`].
pub(super) fn shade(share: f64) -> [u8; 3] {
    let way = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f64;
    let stop = (way as usize).min(RAMP.len() - 2);
    let (low, high, rest) =
        (RAMP[stop].map(f64::from), RAMP[stop + 1].map(f64::from), way - stop as f64);
    std::array::from_fn(|channel| {
        (low[channel] + (high[channel] - low[channel]) * rest).round() as u8
    })
}
