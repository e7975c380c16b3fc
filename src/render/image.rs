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

/// As [`blend`], but a light pixel is darkened over a light one, and a dark pixel is lightened over
/// a dark one. So a thin line shows over any colour, and needs no casing that would hide data.
#[inline]
pub fn blend_contrasting(over: Pixel, under: &mut Pixel) {
    /// How far each channel of an opaque pixel moves.
    const SHIFT: u16 = 172;
    /// Halfway between a light line and a dark one.
    const LIGHT_LUMA: u16 = 116;

    let luma = |[red, green, blue, _]: Pixel| {
        (77 * u16::from(red) + 150 * u16::from(green) + 29 * u16::from(blue)) >> 8
    };
    let [red, green, blue, alpha] = over;
    let is_over_light = 2 * luma(over) > u16::from(alpha);
    let is_under_light = luma(*under) > LIGHT_LUMA;
    let shift = ((u16::from(alpha) * SHIFT) >> 8) as u8;
    let darkening = shift * u8::from(is_over_light && is_under_light);
    let lightening = shift * u8::from(!is_over_light && !is_under_light);
    let moved = |channel: u8| {
        let darkened = channel.saturating_sub(darkening);
        darkened.saturating_add(lightening).min(alpha)
    };
    blend([moved(red), moved(green), moved(blue), alpha], under);
}

/// Composites a short run of pixels, after a quick test of whether they are all transparent.
#[inline]
pub fn blend_run(over: &[Pixel], under: &mut [Pixel]) {
    blend_run_by(blend, over, under);
}

#[inline]
fn blend_run_by(blend: impl Fn(Pixel, &mut Pixel), over: &[Pixel], under: &mut [Pixel]) {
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
fn blend_row(blend: impl Fn(Pixel, &mut Pixel) + Copy, over: &[Pixel], under: &mut [Pixel]) {
    const RUN_PX: usize = 16;
    let (whole_runs, remainder) = over.as_chunks::<RUN_PX>();
    let mut under_runs = under.chunks_mut(RUN_PX);
    for (over, under) in whole_runs.iter().zip(&mut under_runs) {
        blend_run_by(blend, over, under);
    }
    if let Some(under) = under_runs.next() {
        blend_run_by(blend, remainder, under);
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

    /// As [`Self::filled`], in the memory that the image already has.
    pub(super) fn reset(&mut self, [width, height]: [usize; 2], colour: Colour) {
        self.width = width;
        self.height = height;
        self.pixels.clear();
        self.pixels.resize(width * height, premultiplied(colour));
    }

    /// The rows, to be worked on by all cores.
    pub fn rows_mut(&mut self) -> impl IndexedParallelIterator<Item = &mut [Pixel]> {
        const MIN_ROWS_PER_TASK: usize = 32;
        self.pixels
            .par_chunks_mut(self.width.max(1))
            .with_min_len(MIN_ROWS_PER_TASK)
    }

    /// Draws `over` on this image, with its top left corner at a column and row.
    pub fn composite(&mut self, over: &Self, corner_px: [usize; 2]) {
        self.composite_by(blend, over, corner_px);
    }

    /// Draws an image of lines on this one, by [`blend_contrasting`].
    pub(super) fn composite_contrasting(&mut self, lines: &Self) {
        self.composite_by(blend_contrasting, lines, [0, 0]);
    }

    fn composite_by(
        &mut self,
        blend: impl Fn(Pixel, &mut Pixel) + Copy + Sync,
        over: &Self,
        [left, top]: [usize; 2],
    ) {
        let over_rows = over.pixels.par_chunks(over.width.max(1));
        self.rows_mut()
            .skip(top)
            .zip(over_rows)
            .for_each(|(row, over_row)| {
                blend_row(blend, over_row, row.get_mut(left..).unwrap_or_default());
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
