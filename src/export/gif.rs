//! Loops as animated GIFs. One colour table serves every frame, so that colours hold still.

use std::collections::HashMap;
use std::io::{self, Write};

use rayon::prelude::*;

use crate::render::Image;

const CLEAR_INDEX: u8 = 255;
/// This many of the commonest colours are kept exactly. The rest of the table stands in for all others.
const EXACT_COLOURS: usize = 128;

type Rgb = [u8; 3];

fn choose_colours(samples: &[Image]) -> Vec<Rgb> {
    let mut counts: HashMap<Rgb, usize> = HashMap::new();
    for run in samples
        .iter()
        .flat_map(|image| image.pixels.chunk_by(|a, b| a == b))
    {
        if let [[red, green, blue, 255], ..] = *run {
            *counts.entry([red, green, blue]).or_default() += run.len();
        }
    }
    let mut counted: Vec<(Rgb, usize)> = counts.into_iter().collect();
    counted.sort_unstable_by_key(|&(colour, count)| (std::cmp::Reverse(count), colour));
    let (exact, rest) = counted.split_at(if counted.len() <= CLEAR_INDEX.into() {
        counted.len()
    } else {
        EXACT_COLOURS
    });
    let mut colours: Vec<Rgb> = exact.iter().map(|(colour, _)| *colour).collect();
    if !rest.is_empty() {
        // By the root of the count, so that a small core of strong echo is not outvoted.
        let weighted = rest.iter().flat_map(|&([red, green, blue], count)| {
            std::iter::repeat_n([red, green, blue, 255], 1 + count.isqrt())
        });
        let training: Vec<u8> = weighted
            .cycle()
            .take(200_003.max(4 * rest.len()))
            .flatten()
            .collect();
        let learnt =
            color_quant::NeuQuant::new(3, usize::from(CLEAR_INDEX) - EXACT_COLOURS, &training)
                .color_map_rgb();
        colours.extend(learnt.as_chunks().0);
    }
    colours
}

fn indexed(image: Image, colours: &[Rgb]) -> Vec<u8> {
    let nearest = |[red, green, blue, alpha]: [u8; 4]| {
        let apart = |colour: &Rgb| {
            colour
                .iter()
                .zip([red, green, blue])
                .map(|(a, b)| u32::from(a.abs_diff(b)).pow(2))
                .sum::<u32>()
        };
        (0..CLEAR_INDEX)
            .zip(colours)
            .min_by_key(|(_, colour)| apart(colour))
            .filter(|_| alpha >= 128)
            .map_or(CLEAR_INDEX, |(index, _)| index)
    };
    let band = |pixels: &[[u8; 4]]| {
        let mut known = HashMap::new();
        let run = |run: &[[u8; 4]]| {
            std::iter::repeat_n(
                *known.entry(run[0]).or_insert_with(|| nearest(run[0])),
                run.len(),
            )
        };
        pixels
            .chunk_by(|a, b| a == b)
            .flat_map(run)
            .collect::<Vec<u8>>()
    };
    image
        .into_straight_rgba()
        .as_chunks()
        .0
        .par_chunks(1 << 18)
        .flat_map_iter(band)
        .collect()
}

/// `draw` gives each of `count` frames, all of one size. `seconds` is the time of a frame, and the extra on the last.
pub fn write(
    count: usize,
    seconds: [f64; 2],
    mut draw: impl FnMut(usize) -> Image,
    out: impl Write,
) -> io::Result<()> {
    let mut sampled = vec![0, count / 2, count.saturating_sub(1)];
    sampled.dedup();
    let samples: Vec<Image> = sampled.into_iter().map(&mut draw).collect();
    let colours = choose_colours(&samples);
    let [width, height] = samples
        .first()
        .map_or([0; 2], |image| [image.width as u16, image.height as u16]);
    drop(samples);
    let mut table = colours.concat();
    table.resize(3 * 256, 0);
    let encode = || -> Result<(), gif::EncodingError> {
        let mut encoder = gif::Encoder::new(out, width, height, &table)?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        for index in 0..count {
            let hundredths =
                100.0 * (seconds[0] + if index + 1 == count { seconds[1] } else { 0.0 });
            let frame = gif::Frame::from_indexed_pixels(
                width,
                height,
                indexed(draw(index), &colours),
                Some(CLEAR_INDEX),
            );
            encoder.write_frame(&gif::Frame {
                delay: hundredths.round().max(2.0) as u16,
                dispose: gif::DisposalMethod::Background,
                ..frame
            })?;
        }
        encoder.into_inner().map(drop)
    };
    encode().map_err(io::Error::other)
}
