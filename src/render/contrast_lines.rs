//! Thin lines that show over any colour, and so need no casing that would hide data.
//!
//! A light pixel of a line is darkened over a light colour, and a dark one is lightened over a dark
//! colour. Lines touch little of a picture, so the runs of pixels that they touch are listed, and
//! each frame of a loop goes over those alone.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, i32x8, u8x32, u32x8};
use rayon::prelude::*;

use super::image::{Image, Pixel};
use super::simd::{self, PixelVector, VECTOR_PX, padded};

/// The pixels of an image are cut into sections of this many, each the work of one task.
const SECTION_PX: usize = 4096 * VECTOR_PX;
/// Halfway between a light line and a dark one, in sixteenths.
const LIGHT_LUMA: i32 = 116 * 16;

/// Pixels that follow each other in memory. They may go on from one row into the next.
#[derive(Clone, Copy)]
struct Run {
    /// How many runs' lengths it lies from the start of its section.
    index: u32,
    pixels: [Pixel; VECTOR_PX],
}

/// The part of an image of lines that is not transparent.
#[derive(Default)]
pub struct ContrastLines {
    /// The runs of each section.
    sections: Vec<Vec<Run>>,
}

impl ContrastLines {
    /// Replaces the lines by those of an image, in the memory of the old ones.
    pub fn copy_from(&mut self, image: &Image) {
        let sections = image.pixels.par_chunks(SECTION_PX);
        self.sections.resize_with(sections.len(), Vec::new);
        sections
            .zip(&mut self.sections)
            .for_each_init(Vec::new, |scratch, (pixels, runs)| {
                dispatch!(simd::level(), simd => find_runs(simd, pixels, scratch, runs));
            });
    }

    /// `image` must be as large as the one that the lines were copied from.
    pub fn draw(&self, image: &mut Image) {
        let sections = image.pixels.par_chunks_mut(SECTION_PX);
        sections.zip(&self.sections).for_each(|(pixels, runs)| {
            dispatch!(simd::level(), simd => draw_runs(simd, runs, pixels));
        });
    }
}

/// `touched` is only a buffer.
#[inline(always)]
fn find_runs<S: Simd>(simd: S, pixels: &[Pixel], touched: &mut Vec<u32>, runs: &mut Vec<Run>) {
    let (whole_runs, rest) = pixels.as_chunks::<VECTOR_PX>();
    touched.resize(whole_runs.len(), 0);
    // Every index is written and only some are kept, which saves a branch that is hard to predict.
    let mut count = 0;
    for (index, run) in (0..).zip(whole_runs) {
        touched[count] = index;
        count += usize::from(!PixelVector::load(simd, run).is_transparent());
    }
    runs.clear();
    runs.extend(touched[..count].iter().map(|&index| Run {
        index,
        pixels: whole_runs[index as usize],
    }));
    if !rest.is_empty() {
        runs.push(Run {
            index: whole_runs.len() as u32,
            pixels: padded(rest),
        });
    }
}

#[inline(always)]
fn draw_runs<S: Simd>(simd: S, runs: &[Run], pixels: &mut [Pixel]) {
    let (whole_runs, rest) = pixels.as_chunks_mut::<VECTOR_PX>();
    for run in runs {
        match whole_runs.get_mut(run.index as usize) {
            Some(under) => draw_run(simd, run, under),
            // The image's last pixels may be too few to fill a vector.
            None => {
                let mut under = padded(rest);
                draw_run(simd, run, &mut under);
                rest.copy_from_slice(&under[..rest.len()]);
            }
        }
    }
}

#[inline(always)]
fn draw_run<S: Simd>(simd: S, run: &Run, under: &mut [Pixel; VECTOR_PX]) {
    let line = PixelVector::load(simd, &run.pixels);
    contrasting(line, PixelVector::load(simd, under)).blend_onto(under);
}

/// The pixels of a line, each in the shade that shows over what is under it.
#[inline(always)]
fn contrasting<S: Simd>(line: PixelVector<S>, under: PixelVector<S>) -> PixelVector<S> {
    let alphas = line.alphas();
    let is_line_light = luma(line).simd_gt((alphas * 8).bitcast::<i32x8<S>>());
    let is_under_light = luma(under).simd_gt(LIGHT_LUMA);
    // Each channel moves by 11/16 of its whole range, which is from zero to the pixel's alpha.
    let step = in_each_colour((alphas * 11) >> 4);
    let channels: u8x32<S> = line.0.bitcast();
    let darker = channels - channels.min(step);
    let lighter = channels + (in_each_colour(alphas).max(channels) - channels).min(step);

    let over_light = is_line_light.select(darker.bitcast(), line.0);
    let over_dark = is_line_light.select(line.0, lighter.bitcast());
    PixelVector(is_under_light.select(over_light, over_dark))
}

/// In sixteenths.
#[inline(always)]
fn luma<S: Simd>(PixelVector(pixels): PixelVector<S>) -> i32x8<S> {
    let red = pixels & 0xFF;
    let green = (pixels >> 8) & 0xFF;
    let blue = (pixels >> 16) & 0xFF;
    (red * 5 + green * 9 + blue * 2).bitcast()
}

/// Pixels that have a byte as their red, green and blue, and no alpha.
#[inline(always)]
fn in_each_colour<S: Simd>(bytes: u32x8<S>) -> u8x32<S> {
    (bytes | (bytes << 8) | (bytes << 16)).bitcast()
}
