//! An image in memory, alpha compositing, and writing PNG.
//!
//! Pixels are premultiplied, so compositing is `over + under × (1 − alpha of over)`. [`simd`] does
//! the same to several pixels at once.

use std::io;

use fearless_simd::{Simd, dispatch};
use rayon::prelude::*;

use super::simd::{self, PixelVector};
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

/// Composites a row over another, as far as the shorter reaches.
#[inline(always)]
pub fn blend_row<S: Simd>(simd: S, over: &[Pixel], under: &mut [Pixel]) {
    let length = over.len().min(under.len());
    let (over_vectors, over_rest) = over[..length].as_chunks();
    let (under_vectors, under_rest) = under[..length].as_chunks_mut();
    for (over, under) in over_vectors.iter().zip(under_vectors) {
        PixelVector::load(simd, over).blend_onto(under);
    }
    for (over, under) in over_rest.iter().zip(under_rest) {
        blend(*over, under);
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
                let under = row.get_mut(left..).unwrap_or_default();
                dispatch!(simd::level(), simd => blend_row(simd, over_row, under));
            });
    }

    /// As [`Self::composite`], for an image that is too small to be worth sharing among the cores.
    pub(super) fn composite_small(&mut self, over: &Self, [left, top]: [usize; 2]) {
        let rows = self.pixels.chunks_mut(self.width.max(1)).skip(top);
        for (row, over_row) in rows.zip(over.pixels.chunks(over.width.max(1))) {
            let under = row.get_mut(left..).unwrap_or_default();
            dispatch!(simd::level(), simd => blend_row(simd, over_row, under));
        }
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
