//! Pixels, and laying one over another.

use rayon::prelude::*;

use crate::scene::Colour;

/// Red, green, blue and alpha, premultiplied.
pub type Pixel = [u8; 4];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Pixel>,
}

/// Multiplies every channel by `share` / 255, two channels at a time.
#[inline]
pub fn scaled(pixel: Pixel, share: u8) -> Pixel {
    let pair = |channels: u32| {
        let product = (channels & 0x00FF_00FF) * u32::from(share) + 0x0080_0080;
        (product + (product >> 8 & 0x00FF_00FF)) >> 8 & 0x00FF_00FF
    };
    let packed = u32::from_le_bytes(pixel);
    (pair(packed) | pair(packed >> 8) << 8).to_le_bytes()
}

pub fn premultiplied(Colour([red, green, blue, alpha]): Colour) -> Pixel {
    scaled([red, green, blue, 255], alpha)
}

/// Without a branch, so that a loop of these compiles to vector code.
#[inline]
pub fn lay(over: Pixel, under: &mut Pixel) {
    let over = u32::from_le_bytes(over);
    *under = over
        .wrapping_add(u32::from_le_bytes(scaled(*under, !(over >> 24) as u8)))
        .to_le_bytes();
}

/// Lays a few pixels, after a quick test of whether they are all clear.
#[inline]
pub fn lay_stretch(over: &[Pixel], under: &mut [Pixel]) {
    if over
        .iter()
        .fold(0, |any, pixel| any | u32::from_le_bytes(*pixel))
        != 0
    {
        under
            .iter_mut()
            .zip(over)
            .for_each(|(under, over)| lay(*over, under));
    }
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
    pub fn reset(&mut self, [width, height]: [usize; 2], colour: Colour) {
        (self.width, self.height) = (width, height);
        self.pixels.clear();
        self.pixels.resize(width * height, premultiplied(colour));
    }

    pub fn rows_mut(&mut self) -> impl IndexedParallelIterator<Item = &mut [Pixel]> {
        self.pixels
            .par_chunks_mut(self.width.max(1))
            .with_min_len(32)
    }

    /// Lays `over` with its top left corner at a column and row.
    pub fn composite(&mut self, over: &Self, [left, top]: [usize; 2]) {
        self.rows_mut()
            .skip(top)
            .zip(over.pixels.par_chunks(over.width.max(1)))
            .for_each(|(row, over)| {
                let row = row.get_mut(left..).unwrap_or_default();
                let (whole, rest) = over.as_chunks::<16>();
                let mut stretches = row.chunks_mut(16);
                whole
                    .iter()
                    .zip(&mut stretches)
                    .for_each(|(over, under)| lay_stretch(over, under));
                stretches.take(1).for_each(|under| lay_stretch(rest, under));
            });
    }

    /// As `clone`, on all cores.
    pub fn copy(&self) -> Self {
        Self {
            pixels: self
                .pixels
                .par_iter()
                .with_min_len(1 << 16)
                .copied()
                .collect(),
            ..*self
        }
    }

    /// The bytes with alpha not premultiplied, as files hold them.
    pub fn into_straight_rgba(mut self) -> Vec<u8> {
        let is_opaque = |row: &[Pixel]| {
            row.iter()
                .fold(u32::MAX, |all, pixel| all & u32::from_le_bytes(*pixel))
                >> 24
                == 255
        };
        self.rows_mut()
            .filter(|row| !is_opaque(row))
            .for_each(|row| {
                for [channels @ .., alpha] in
                    row.iter_mut().filter(|pixel| (1..255).contains(&pixel[3]))
                {
                    let alpha = u32::from(*alpha);
                    *channels = channels.map(|channel| {
                        ((u32::from(channel) * 255 + alpha / 2) / alpha).min(255) as u8
                    });
                }
            });
        self.pixels.into_flattened()
    }
}

pub fn write_png(image: Image, output: impl std::io::Write) -> std::io::Result<()> {
    use image::ImageEncoder;
    use image::codecs::png::{CompressionType, FilterType, PngEncoder};

    let width = image.width as u32;
    let height = image.height as u32;
    PngEncoder::new_with_quality(output, CompressionType::Fast, FilterType::Adaptive)
        .write_image(
            &image.into_straight_rgba(),
            width,
            height,
            image::ExtendedColorType::Rgba8,
        )
        .map_err(std::io::Error::other)
}
