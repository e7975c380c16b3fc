//! Draws small, level text quickly. Each glyph is rasterised once into a coverage mask, which is
//! cached for all threads and blended onto the image wherever the glyph appears.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock, Mutex};

use kurbo::{Affine, Point};
use rayon::prelude::*;

use super::drawing::{Figure, Paint};
use super::image::{Image, Pixel, blend, premultiplied, scaled};
use super::label::{HALO_RADIUS, Label};
use super::{fonts, raster};
use crate::panics::locked;
use crate::scene::{Colour, Typeface};

/// Larger text is drawn as paths.
const MAX_FONT_SIZE_PX: f64 = 48.0;
/// Text that is turned by less than this counts as level.
const LEVEL_TOLERANCE_RAD: f64 = 1e-3;
/// The cache is emptied when it has this many masks.
const MAX_CACHED_MASKS: usize = 20_000;
/// A glyph can start at this many positions across one pixel.
const SUBPIXEL_POSITIONS: f64 = 3.0;

static CACHE: LazyLock<Mutex<HashMap<GlyphKey, Arc<GlyphMask>>>> = LazyLock::new(Mutex::default);

/// All that a mask depends on. Lengths are rounded, so that similar glyphs share one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct GlyphKey {
    character: char,
    typeface: Typeface,
    size_quarter_px: u16,
    /// Zero for no halo.
    halo_quarter_px: u16,
    /// Which of the [`SUBPIXEL_POSITIONS`] the glyph starts at.
    subpixel_position: u8,
}

/// How much of each pixel a glyph and its halo cover, from 0 to 255, row by row.
struct GlyphMask {
    /// From the glyph's origin to the mask's top left corner.
    left_px: i64,
    top_px: i64,
    width_px: usize,
    glyph: Vec<u8>,
    /// Empty if there is no halo.
    halo: Vec<u8>,
}

/// A mask, and the pixel of the image on which the glyph's origin lies.
struct PlacedGlyph {
    column: i64,
    row: i64,
    mask: Arc<GlyphMask>,
}

/// Whether [`draw_labels`] is fit for this label.
pub fn can_draw(label: &Label, pixels_per_point: f64) -> bool {
    label.rotation_rad.abs() < LEVEL_TOLERANCE_RAD
        && label.size * pixels_per_point <= MAX_FONT_SIZE_PX
        && label.typeface != Typeface::Hollow
}

/// Draws the parts of labels that are within `clip_columns`. Each core takes a band of rows.
pub fn draw_labels(
    labels: &[&Label],
    pixels_per_point: f64,
    clip_columns: &Range<i64>,
    image: &mut Image,
) {
    const BAND_ROWS: usize = 128;

    if labels.is_empty() {
        return;
    }
    let glyphs_of_labels: Vec<Vec<PlacedGlyph>> = labels
        .iter()
        .map(|label| place_glyphs(label, pixels_per_point, image))
        .collect();
    let width = image.width.max(1);
    let columns = clip_columns.start.max(0)..clip_columns.end.min(image.width as i64);
    let bands = image.pixels.par_chunks_mut(BAND_ROWS * width).enumerate();
    bands.for_each(|(index, pixels)| {
        let mut band = Band {
            pixels,
            width,
            first_row: (index * BAND_ROWS) as i64,
            columns: columns.clone(),
        };
        for (label, glyphs) in labels.iter().zip(&glyphs_of_labels) {
            // All halos come first, or each would cover the edge of the glyph before it.
            if let Some(halo) = label.halo {
                for glyph in glyphs {
                    band.blend(glyph, &glyph.mask.halo, halo);
                }
            }
            for glyph in glyphs {
                band.blend(glyph, &glyph.mask.glyph, label.colour);
            }
        }
    });
}

/// The glyphs of a label that may touch the image.
fn place_glyphs(label: &Label, pixels_per_point: f64, image: &Image) -> Vec<PlacedGlyph> {
    let size_px = label.size * pixels_per_point;
    let baseline_px = (label.origin.y * pixels_per_point).round();
    if !(-size_px..image.height as f64 + 2.0 * size_px).contains(&baseline_px) {
        return Vec::new();
    }
    let halo_quarter_px = match label.halo {
        Some(_) => to_quarters(HALO_RADIUS * pixels_per_point),
        None => 0,
    };
    let mut glyphs = Vec::new();
    let mut x_px = label.origin.x * pixels_per_point;
    for character in label.text.chars() {
        if character != ' ' && (-2.0 * size_px..image.width as f64).contains(&x_px) {
            let key = GlyphKey {
                character,
                typeface: label.typeface,
                size_quarter_px: to_quarters(size_px),
                halo_quarter_px,
                subpixel_position: ((x_px - x_px.floor()) * SUBPIXEL_POSITIONS) as u8,
            };
            glyphs.push(PlacedGlyph {
                column: x_px.floor() as i64,
                row: baseline_px as i64,
                mask: cached_mask(key),
            });
        }
        x_px += fonts::advance_em(character, label.typeface) * size_px;
    }
    glyphs
}

fn to_quarters(pixels: f64) -> u16 {
    (4.0 * pixels).round() as u16
}

fn from_quarters(quarters: u16) -> f64 {
    f64::from(quarters) / 4.0
}

/// Some whole rows of an image.
struct Band<'a> {
    pixels: &'a mut [Pixel],
    width: usize,
    first_row: i64,
    /// Those that may be drawn on. They lie within the image.
    columns: Range<i64>,
}

impl Band<'_> {
    /// `coverage` is the glyph's mask or its halo.
    fn blend(&mut self, glyph: &PlacedGlyph, coverage: &[u8], colour: Colour) {
        let mask = &glyph.mask;
        let left = glyph.column + mask.left_px;
        let top = glyph.row + mask.top_px - self.first_row;
        let start = left.max(self.columns.start);
        let end = (left + mask.width_px as i64).min(self.columns.end);
        let Some(pixels) = self.pixels.get_mut(top.max(0) as usize * self.width..) else {
            return;
        };
        let Some(coverage) = coverage.get((-top).max(0) as usize * mask.width_px..) else {
            return;
        };
        if start >= end {
            return;
        }
        let pixel = premultiplied(colour);
        for (row, coverage_row) in pixels
            .chunks_mut(self.width)
            .zip(coverage.chunks(mask.width_px))
        {
            let covered = &coverage_row[(start - left) as usize..];
            for (under, &covered) in row[start as usize..end as usize].iter_mut().zip(covered) {
                blend(scaled(pixel, covered), under);
            }
        }
    }
}

fn cached_mask(key: GlyphKey) -> Arc<GlyphMask> {
    if let Some(mask) = locked(&CACHE).get(&key) {
        return Arc::clone(mask);
    }
    // The cache is not locked meanwhile, so that other threads can go on drawing.
    let mask = Arc::new(GlyphMask::rasterise(key));
    let mut cache = locked(&CACHE);
    if cache.len() >= MAX_CACHED_MASKS {
        cache.clear();
    }
    cache.insert(key, Arc::clone(&mask));
    mask
}

impl GlyphMask {
    fn rasterise(key: GlyphKey) -> Self {
        let halo_px = from_quarters(key.halo_quarter_px);
        let shift_px = (f64::from(key.subpixel_position) + 0.5) / SUBPIXEL_POSITIONS;
        let path = Affine::translate((shift_px, 0.0))
            * Affine::scale(from_quarters(key.size_quarter_px))
            * fonts::outline(key.character, key.typeface);
        let margin_px = halo_px + 0.5;
        let bounds = path.control_box().inflate(margin_px, margin_px).expand();

        let size_px = [bounds.width() as usize, bounds.height() as usize];
        let mut image = Image::filled(size_px, Colour::TRANSPARENT);
        let figure = Figure {
            path: Affine::translate(Point::ZERO - bounds.origin()) * path,
            paint: Paint::Fill,
            colour: Colour::rgb(0),
        };
        raster::draw_figures([&figure], None, 1.0, &mut image);

        let glyph: Vec<u8> = image.pixels.iter().map(|&[.., alpha]| alpha).collect();
        let halo = if key.halo_quarter_px > 0 {
            dilated(&glyph, image.width, halo_px)
        } else {
            Vec::new()
        };
        Self {
            left_px: bounds.x0 as i64,
            top_px: bounds.y0 as i64,
            width_px: image.width.max(1),
            glyph,
            halo,
        }
    }
}

/// Spreads a mask by `radius_px` in every direction, by taking the maximum of shifted copies. The
/// mask must have that much empty margin to spread into.
fn dilated(mask: &[u8], width_px: usize, radius_px: f64) -> Vec<u8> {
    /// In 256ths. It is above one so that a thin, partly covered stroke still gets a solid halo.
    const FULL_WEIGHT: f64 = 384.0;

    let reach = radius_px.ceil() as isize;
    let mut dilated = vec![0; mask.len()];
    for dy in -reach..=reach {
        for dx in -reach..=reach {
            // The weight fades over the last pixel of the radius, which smooths the halo's edge.
            let distance_px = (dx as f64).hypot(dy as f64);
            let weight = ((radius_px + 0.75 - distance_px).clamp(0.0, 1.0) * FULL_WEIGHT) as u32;
            let shift = dy * width_px as isize + dx;
            let targets = dilated.iter_mut().skip(shift.max(0) as usize);
            let sources = mask.iter().skip((-shift).max(0) as usize);
            for (target, &source) in targets.zip(sources) {
                let weighted = ((u32::from(source) * weight) >> 8).min(255) as u8;
                *target = weighted.max(*target);
            }
        }
    }
    dilated
}
