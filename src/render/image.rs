//! An image in memory, alpha compositing, and writing PNG.
//!
//! Pixels are premultiplied, so compositing is `over + under × (1 − alpha of over)`. The functions
//! on pixels have no branches, so that loops of them compile to vector code.

use std::io;

use rayon::prelude::*;

use crate::scene::Colour;

/// Red, green, blue and alpha, premultiplied.
pub type Pixel = [u8; 4];

pub const TRANSPARENT: Pixel = [0; 4];
/// Lines are thin, so a short run is far more often empty than a long one.
const LINE_RUN_PX: usize = 4;

/// Multiplies every channel by `factor` / 255, rounding to the nearest.
#[inline]
pub fn scaled(pixel: Pixel, factor: u8) -> Pixel {
    let packed = u32::from_le_bytes(pixel);
    let red_and_blue = scale_even_bytes(packed, factor);
    let green_and_alpha = scale_even_bytes(packed >> 8, factor);
    (red_and_blue | (green_and_alpha << 8)).to_le_bytes()
}

/// Scales bytes 0 and 2 with one multiplication. Each has 16 bits of room for its product.
#[inline]
fn scale_even_bytes(packed: u32, factor: u8) -> u32 {
    const EVEN_BYTES: u32 = 0x00FF_00FF;
    const HALVES: u32 = 0x0080_0080;
    let products = (packed & EVEN_BYTES) * u32::from(factor) + HALVES;
    // (x + x / 256) / 256 divides by 255.
    ((products + ((products >> 8) & EVEN_BYTES)) >> 8) & EVEN_BYTES
}

pub fn premultiplied(colour: Colour) -> Pixel {
    let Colour([red, green, blue, alpha]) = colour;
    scaled([red, green, blue, 255], alpha)
}

/// Composites one pixel over another.
#[inline]
pub fn blend(over: Pixel, under: &mut Pixel) {
    let over = u32::from_le_bytes(over);
    let transparency = !(over >> 24) as u8;
    let showing_through = u32::from_le_bytes(scaled(*under, transparency));
    *under = over.wrapping_add(showing_through).to_le_bytes();
}

/// Composites a run of lines. A light pixel is darkened over a light one, and a dark pixel is
/// lightened over a dark one. So a thin line shows over any colour, and needs no casing that would
/// hide data. Each step is a loop of its own, so that it compiles to vector code.
#[inline]
fn blend_contrasting(over: &[Pixel; LINE_RUN_PX], under: &mut [Pixel; LINE_RUN_PX]) {
    /// Halfway between a light line and a dark one, in sixteenths.
    const LIGHT_LUMA: i32 = 116 * 16;

    let over_words = over.map(u32::from_le_bytes);
    let luma = |word: u32| {
        let channel = |shift: u32| ((word >> shift) & 0xFF) as i32;
        5 * channel(0) + 9 * channel(8) + 2 * channel(16)
    };
    let in_each_colour = |byte: u32| byte | (byte << 8) | (byte << 16);
    let mut darkening = [TRANSPARENT; LINE_RUN_PX];
    let mut lightening = [TRANSPARENT; LINE_RUN_PX];
    let mut ceiling = [TRANSPARENT; LINE_RUN_PX];
    for index in 0..LINE_RUN_PX {
        let alpha = over_words[index] >> 24;
        // All bits are set where the pixel is light.
        let light_over = u32::from(luma(over_words[index]) > 8 * alpha as i32).wrapping_neg();
        let light_under =
            u32::from(luma(u32::from_le_bytes(under[index])) > LIGHT_LUMA).wrapping_neg();
        // Each channel moves by 11/16 of its whole range.
        let shift = in_each_colour((11 * alpha) >> 4);
        darkening[index] = (shift & light_over & light_under).to_le_bytes();
        lightening[index] = (shift & !light_over & !light_under).to_le_bytes();
        ceiling[index] = (in_each_colour(alpha) | (alpha << 24)).to_le_bytes();
    }
    let mut moved = *over;
    for (index, byte) in moved.as_flattened_mut().iter_mut().enumerate() {
        let darkened = byte.saturating_sub(darkening.as_flattened()[index]);
        let lightened = darkened.saturating_add(lightening.as_flattened()[index]);
        *byte = lightened.min(ceiling.as_flattened()[index]);
    }
    for (under, over) in under.iter_mut().zip(moved) {
        blend(over, under);
    }
}

/// Composites a short run of pixels, after a quick test of whether they are all transparent.
#[inline]
pub fn blend_run(over: &[Pixel], under: &mut [Pixel]) {
    let any_bits = over
        .iter()
        .fold(0, |bits, pixel| bits | u32::from_le_bytes(*pixel));
    if any_bits != 0 {
        for (under, over) in under.iter_mut().zip(over) {
            blend(*over, under);
        }
    }
}

/// Composites a row of any length, in runs that are skipped where they are transparent.
#[inline]
fn blend_row(over: &[Pixel], under: &mut [Pixel]) {
    const RUN_PX: usize = 16;
    let (whole_runs, remainder) = over.as_chunks::<RUN_PX>();
    let mut under_runs = under.chunks_mut(RUN_PX);
    for (over, under) in whole_runs.iter().zip(&mut under_runs) {
        blend_run(over, under);
    }
    if let Some(under) = under_runs.next() {
        blend_run(remainder, under);
    }
}

fn is_opaque(row: &[Pixel]) -> bool {
    let common_bits = row
        .iter()
        .fold(u32::MAX, |bits, pixel| bits & u32::from_le_bytes(*pixel));
    common_bits >> 24 == 255
}

fn unpremultiply(pixel: &mut Pixel) {
    let [channels @ .., alpha] = pixel;
    let alpha = u32::from(*alpha);
    if (1..255).contains(&alpha) {
        for channel in channels {
            *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8;
        }
    }
}

/// A rectangle of premultiplied pixels.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
    pub pixels: Vec<Pixel>,
}

impl Image {
    pub fn filled([width, height]: [usize; 2], colour: Colour) -> Self {
        Self {
            width,
            height,
            pixels: vec![premultiplied(colour); width * height],
        }
    }

    /// Gives the image another size, in the memory that it already has. Its pixels are then junk.
    pub(super) fn resize(&mut self, [width, height]: [usize; 2]) {
        self.width = width;
        self.height = height;
        self.pixels.resize(width * height, TRANSPARENT);
    }

    /// The rows, to be worked on by all cores.
    pub fn rows_mut(&mut self) -> impl IndexedParallelIterator<Item = &mut [Pixel]> {
        const MIN_ROWS_PER_TASK: usize = 32;
        self.pixels
            .par_chunks_mut(self.width.max(1))
            .with_min_len(MIN_ROWS_PER_TASK)
    }

    /// Draws `over` on this image, with its top left corner at a column and row.
    pub fn composite(&mut self, over: &Self, [left, top]: [usize; 2]) {
        let over_rows = over.pixels.par_chunks(over.width.max(1));
        self.rows_mut()
            .skip(top)
            .zip(over_rows)
            .for_each(|(row, over_row)| {
                blend_row(over_row, row.get_mut(left..).unwrap_or_default());
            });
    }

    /// As [`Self::composite`], for an image that is too small to be worth sharing among the cores.
    pub(super) fn composite_small(&mut self, over: &Self, [left, top]: [usize; 2]) {
        let rows = self.pixels.chunks_mut(self.width.max(1)).skip(top);
        for (row, over_row) in rows.zip(over.pixels.chunks(over.width.max(1))) {
            blend_row(over_row, row.get_mut(left..).unwrap_or_default());
        }
    }

    /// Draws an image of lines, of the same size, on this one by [`blend_contrasting`].
    pub(super) fn composite_contrasting(&mut self, lines: &Self) {
        let line_rows = lines.pixels.par_chunks(lines.width.max(1));
        self.rows_mut()
            .zip(line_rows)
            .for_each_init(Vec::new, |touched, (row, line_row)| {
                let (under_runs, under_rest) = row.as_chunks_mut();
                let (over_runs, over_rest) = line_row.as_chunks();
                // Listing the runs that lines touch saves a branch that is hard to predict.
                touched.resize(over_runs.len() + 1, 0);
                let mut count = 0;
                for (index, run) in over_runs.iter().enumerate() {
                    touched[count] = index;
                    count += usize::from(*run != [TRANSPARENT; LINE_RUN_PX]);
                }
                for &index in &touched[..count] {
                    blend_contrasting(&over_runs[index], &mut under_runs[index]);
                }
                let padded = |rest: &[Pixel]| {
                    std::array::from_fn(|index| rest.get(index).copied().unwrap_or(TRANSPARENT))
                };
                let mut last_run = padded(under_rest);
                blend_contrasting(&padded(over_rest), &mut last_run);
                under_rest.copy_from_slice(&last_run[..under_rest.len()]);
            });
    }

    /// As `clone`, on all cores.
    pub(super) fn parallel_clone(&self) -> Self {
        const MIN_PIXELS_PER_TASK: usize = 1 << 16;
        let pixels = self.pixels.par_iter().with_min_len(MIN_PIXELS_PER_TASK);
        Self {
            width: self.width,
            height: self.height,
            pixels: pixels.copied().collect(),
        }
    }

    /// The bytes with alpha not premultiplied, as files hold them.
    pub fn into_straight_rgba(mut self) -> Vec<u8> {
        self.rows_mut().for_each(|row| {
            if !is_opaque(row) {
                for pixel in row {
                    unpremultiply(pixel);
                }
            }
        });
        self.pixels.into_flattened()
    }
}

/// Writes 8-bit RGBA, compressed for speed rather than size.
pub fn write_png(image: Image, output: impl io::Write) -> io::Result<()> {
    use image::codecs::png::{CompressionType, FilterType, PngEncoder};
    use image::{ExtendedColorType, ImageEncoder};

    let width = image.width as u32;
    let height = image.height as u32;
    let rgba = image.into_straight_rgba();
    PngEncoder::new_with_quality(output, CompressionType::Fast, FilterType::Adaptive)
        .write_image(&rgba, width, height, ExtendedColorType::Rgba8)
        .map_err(io::Error::other)
}
