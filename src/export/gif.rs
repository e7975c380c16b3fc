//! Writes a loop as an animated GIF.
//!
//! One colour table serves every frame, so that colours hold still. It is chosen from the first,
//! middle and last frames. The frames are then drawn and written one at a time.
//!
//! This uses the `gif` crate, although still pictures are written with `image`. The GIF encoder of
//! `image` chooses a new colour table for each frame, and cannot be given one.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::{self, Write};
use std::iter::repeat_n;

use color_quant::NeuQuant;
use rayon::prelude::*;

use crate::render::Image;

/// The entries in a GIF's largest colour table.
const TABLE_ENTRIES: usize = 256;
/// The last entry stands for a transparent pixel.
const TRANSPARENT_INDEX: u8 = 255;
const MAX_COLOURS: usize = TABLE_ENTRIES - 1;
/// When there are too many colours, this many of the commonest are kept exactly. The rest of the
/// table stands in for all the others.
const EXACT_COLOURS: usize = 128;
/// A GIF has no partial transparency. A pixel with less alpha than this becomes transparent.
const MIN_OPAQUE_ALPHA: u8 = 128;

/// The quantiser is given at least this many pixels, and learns from one in [`TRAINING_STRIDE`].
const MIN_TRAINING_PIXELS: usize = 200_003;
const TRAINING_STRIDE: i32 = 3;
/// The pixels that one thread turns into indices at a time.
const PIXELS_PER_TASK: usize = 1 << 18;
/// The shortest time for which a frame is shown, in hundredths of a second.
const MIN_DELAY_CS: f64 = 2.0;

/// A colour of the colour table.
type Rgb = [u8; 3];
/// A pixel of a frame.
type Rgba = [u8; 4];

/// How long the frames of a loop are shown.
#[derive(Clone, Copy)]
pub struct Timing {
    pub frame_seconds: f64,
    /// How much longer the last frame is shown than the others.
    pub dwell_seconds: f64,
}

/// Writes a loop that repeats for ever.
///
/// `draw` gives the frame of an index, and may be asked for the same one twice. All frames must be
/// of one size.
pub fn write(
    frame_count: usize,
    timing: Timing,
    mut draw: impl FnMut(usize) -> Image,
    out: impl Write,
) -> io::Result<()> {
    let screen = LogicalScreen::from_samples(frame_count, &mut draw);
    let mut encoder = screen.start_encoder(out).map_err(io::Error::other)?;
    for index in 0..frame_count {
        let is_last = index + 1 == frame_count;
        let seconds = if is_last {
            timing.frame_seconds + timing.dwell_seconds
        } else {
            timing.frame_seconds
        };
        let frame = screen.frame(draw(index), seconds);
        encoder.write_frame(&frame).map_err(io::Error::other)?;
    }
    // This writes the trailer. Dropping the encoder would too, but could not return an error.
    encoder.into_inner().map_err(io::Error::other)?;
    Ok(())
}

/// What all the frames of a GIF share.
struct LogicalScreen {
    width: u16,
    height: u16,
    colours: Vec<Rgb>,
}

impl LogicalScreen {
    /// Draws the first, middle and last frames to learn the size and choose the colours.
    fn from_samples(frame_count: usize, draw: impl FnMut(usize) -> Image) -> Self {
        let mut indices = vec![0, frame_count / 2, frame_count.saturating_sub(1)];
        indices.dedup();
        let samples: Vec<Image> = indices.into_iter().map(draw).collect();
        Self {
            width: samples.first().map_or(0, |image| image.width as u16),
            height: samples.first().map_or(0, |image| image.height as u16),
            colours: choose_colours(&samples),
        }
    }

    fn start_encoder<W: Write>(&self, out: W) -> Result<gif::Encoder<W>, gif::EncodingError> {
        let mut table = self.colours.concat();
        table.resize(size_of::<Rgb>() * TABLE_ENTRIES, 0);
        let mut encoder = gif::Encoder::new(out, self.width, self.height, &table)?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(encoder)
    }

    fn frame(&self, image: Image, seconds: f64) -> gif::Frame<'static> {
        let indices = colour_indices(image, &self.colours);
        let transparent = Some(TRANSPARENT_INDEX);
        gif::Frame {
            delay: (100.0 * seconds).round().max(MIN_DELAY_CS) as u16,
            // Otherwise each frame would show through the transparent pixels of the next.
            dispose: gif::DisposalMethod::Background,
            ..gif::Frame::from_indexed_pixels(self.width, self.height, indices, transparent)
        }
    }
}

/// How many pixels have one colour.
struct ColourCount {
    colour: Rgb,
    pixels: usize,
}

/// At most [`MAX_COLOURS`] colours that represent the opaque pixels of the images.
fn choose_colours(images: &[Image]) -> Vec<Rgb> {
    let counts = count_colours(images);
    if counts.len() <= MAX_COLOURS {
        return counts.iter().map(|count| count.colour).collect();
    }
    let (commonest, others) = counts.split_at(EXACT_COLOURS);
    let mut colours: Vec<Rgb> = commonest.iter().map(|count| count.colour).collect();
    colours.extend(quantise(others, MAX_COLOURS - EXACT_COLOURS));
    colours
}

/// Every opaque colour of the images, the commonest first.
fn count_colours(images: &[Image]) -> Vec<ColourCount> {
    let mut pixels_by_colour: HashMap<Rgb, usize> = HashMap::new();
    for image in images {
        for run in image.pixels.chunk_by(|a, b| a == b) {
            if let [[red, green, blue, u8::MAX], ..] = *run {
                *pixels_by_colour.entry([red, green, blue]).or_default() += run.len();
            }
        }
    }
    let mut counts: Vec<ColourCount> = pixels_by_colour
        .into_iter()
        .map(|(colour, pixels)| ColourCount { colour, pixels })
        .collect();
    // The colour breaks ties, so that the result does not depend on the map's order.
    counts.sort_unstable_by_key(|count| (Reverse(count.pixels), count.colour));
    counts
}

/// Finds `wanted` colours to stand in for the counted ones.
fn quantise(counts: &[ColourCount], wanted: usize) -> Vec<Rgb> {
    // Each colour is weighted by the square root of its count. Otherwise large areas would take the
    // whole table, and a small core of strong echo would get no colour.
    let weighted_pixels = counts.iter().flat_map(|count| {
        let [red, green, blue] = count.colour;
        repeat_n([red, green, blue, u8::MAX], 1 + count.pixels.isqrt())
    });
    let training_pixels = MIN_TRAINING_PIXELS.max(4 * counts.len());
    let training: Vec<u8> = weighted_pixels
        .cycle()
        .take(training_pixels)
        .flatten()
        .collect();

    let learnt = NeuQuant::new(TRAINING_STRIDE, wanted, &training).color_map_rgb();
    let (colours, _) = learnt.as_chunks();
    colours.to_vec()
}

/// The index in the colour table of each pixel of an image.
fn colour_indices(image: Image, colours: &[Rgb]) -> Vec<u8> {
    let bytes = image.into_straight_rgba();
    let (pixels, _) = bytes.as_chunks();
    pixels
        .par_chunks(PIXELS_PER_TASK)
        .flat_map_iter(|pixels| nearest_indices(pixels, colours))
        .collect()
}

/// As [`nearest_index`] for many pixels. The table is searched only once for each distinct colour.
fn nearest_indices(pixels: &[Rgba], colours: &[Rgb]) -> Vec<u8> {
    let mut known = HashMap::new();
    let mut indices = Vec::with_capacity(pixels.len());
    for run in pixels.chunk_by(|a, b| a == b) {
        let pixel = run[0];
        let index = *known
            .entry(pixel)
            .or_insert_with(|| nearest_index(pixel, colours));
        indices.extend(repeat_n(index, run.len()));
    }
    indices
}

/// The entry of the colour table that is most like a pixel.
fn nearest_index([red, green, blue, alpha]: Rgba, colours: &[Rgb]) -> u8 {
    if alpha < MIN_OPAQUE_ALPHA {
        return TRANSPARENT_INDEX;
    }
    // A rank has the distance above the index, so the least is the first of the nearest colours.
    // Comparing one number is much quicker than comparing pairs, and most of a GIF's time is here.
    let mut least_rank = u32::MAX;
    for (index, &colour) in (0..).zip(colours) {
        let rank = (squared_distance(colour, [red, green, blue]) << u8::BITS) | index;
        least_rank = least_rank.min(rank);
    }
    // With no colours at all, this is the transparent index.
    least_rank as u8
}

fn squared_distance(first: Rgb, second: Rgb) -> u32 {
    let [red, green, blue] = first;
    let [other_red, other_green, other_blue] = second;
    let square = |a: u8, b: u8| u32::from(a.abs_diff(b)).pow(2);
    square(red, other_red) + square(green, other_green) + square(blue, other_blue)
}
