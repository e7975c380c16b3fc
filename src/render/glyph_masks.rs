//! Draws small, level text quickly. Each glyph is rasterised once into a coverage mask, which is
//! cached for all threads and blended onto the image wherever the glyph appears.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock, Mutex};

use fearless_simd::{Simd, dispatch};
use kurbo::{Affine, Point, Rect};
use rayon::prelude::*;

use super::drawing::{Figure, Paint};
use super::image::{Image, Pixel, blend, premultiplied, scaled};
use super::label::{HALO_RADIUS, Label};
use super::simd::{self, PixelVector, VECTOR_PX};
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

/// The masks of one glyph.
struct GlyphMask {
    glyph: Coverage,
    /// Empty if there is no halo.
    halo: Coverage,
}

/// How much of each pixel of a rectangle is covered.
struct Coverage {
    /// From the glyph's origin to the top left corner.
    left_px: i64,
    top_px: i64,
    /// A whole number of vectors.
    width_px: usize,
    height_px: usize,
    /// From 0 to 255, row by row.
    shares: Vec<u8>,
}

impl Coverage {
    /// The least that holds all the covered pixels of `shares`, which fill `bounds_px`.
    fn cropped(shares: &[u8], bounds_px: Rect) -> Self {
        let full_width = (bounds_px.width() as usize).max(1);
        let rows: Vec<&[u8]> = shares.chunks(full_width).collect();
        let covered_rows = span_of(rows.len(), |y| rows[y].iter().any(|&share| share > 0));
        let columns = span_of(full_width, |x| rows.iter().any(|row| row[x] > 0));
        let width_px = columns.len().next_multiple_of(VECTOR_PX);
        let mut shares = Vec::new();
        for row in &rows[covered_rows.clone()] {
            shares.extend(&row[columns.clone()]);
            shares.resize(shares.len() + width_px - columns.len(), 0);
        }
        Self {
            left_px: bounds_px.x0 as i64 + columns.start as i64,
            top_px: bounds_px.y0 as i64 + covered_rows.start as i64,
            width_px,
            height_px: covered_rows.len(),
            shares,
        }
    }

    /// The rows of the image that it covers, if the glyph's origin is in `origin_row`.
    fn rows(&self, origin_row: i64) -> Range<i64> {
        let top = origin_row + self.top_px;
        top..top + self.height_px as i64
    }
}

/// From the first index that is covered to the last.
fn span_of(count: usize, is_covered: impl Fn(usize) -> bool) -> Range<usize> {
    let start = (0..count).find(|&index| is_covered(index)).unwrap_or(0);
    let last = (0..count).rfind(|&index| is_covered(index));
    start..last.map_or(0, |last| last + 1)
}

/// A mask, and the pixel of the image on which the glyph's origin lies.
struct PlacedGlyph {
    column: i64,
    row: i64,
    mask: Arc<GlyphMask>,
}

/// Whether masks are fit for this label.
pub fn can_draw(label: &Label, pixels_per_point: f64) -> bool {
    label.rotation_rad.abs() < LEVEL_TOLERANCE_RAD
        && label.size * pixels_per_point <= MAX_FONT_SIZE_PX
        && label.typeface != Typeface::Hollow
}

/// A label whose masks have been found.
struct PlacedLabel {
    glyphs: Vec<PlacedGlyph>,
    /// The rows of the image that they touch.
    rows: Range<i64>,
    pixel: Pixel,
    halo_pixel: Option<Pixel>,
}

impl PlacedLabel {
    /// None if it lies outside an image of this size.
    fn new(label: &Label, pixels_per_point: f64, size_px: [usize; 2]) -> Option<Self> {
        let glyphs = place_glyphs(label, pixels_per_point, size_px);
        let rows_of_glyphs = glyphs.iter().flat_map(|placed| {
            [&placed.mask.glyph, &placed.mask.halo].map(|mask| mask.rows(placed.row))
        });
        let rows = rows_of_glyphs.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))?;
        Some(Self {
            glyphs,
            rows,
            pixel: premultiplied(label.colour),
            halo_pixel: label.halo.map(premultiplied),
        })
    }
}

/// Labels that are ready to be blended onto an image.
pub struct PlacedLabels(Vec<PlacedLabel>);

impl PlacedLabels {
    /// Each label must be one that [`can_draw`] accepts. `size_px` is that of the image.
    pub fn new(labels: &[&Label], pixels_per_point: f64, size_px: [usize; 2]) -> Self {
        let place = |label: &&Label| PlacedLabel::new(label, pixels_per_point, size_px);
        Self(labels.iter().filter_map(place).collect())
    }

    /// Draws the parts that are within `clip_columns`. Each core takes a band of rows.
    pub fn draw(&self, clip_columns: &Range<i64>, image: &mut Image) {
        const BAND_ROWS: usize = 128;

        if self.0.is_empty() {
            return;
        }
        let width = image.width.max(1);
        let columns = clip_columns.start.max(0)..clip_columns.end.min(image.width as i64);
        let bands = image.pixels.par_chunks_mut(BAND_ROWS * width).enumerate();
        bands.for_each(|(index, pixels)| {
            let first_row = index * BAND_ROWS;
            let mut band = Band {
                rows: first_row as i64..(first_row + pixels.len() / width) as i64,
                pixels,
                width,
                columns: columns.clone(),
            };
            for label in &self.0 {
                dispatch!(simd::level(), simd => band.draw(simd, label));
            }
        });
    }
}

/// The glyphs of a label that may touch the image.
fn place_glyphs(
    label: &Label,
    pixels_per_point: f64,
    [width, height]: [usize; 2],
) -> Vec<PlacedGlyph> {
    let size_px = label.size * pixels_per_point;
    let baseline_px = (label.origin.y * pixels_per_point).round();
    if !(-size_px..height as f64 + 2.0 * size_px).contains(&baseline_px) {
        return Vec::new();
    }
    let halo_quarter_px = match label.halo {
        Some(_) => to_quarters(HALO_RADIUS * pixels_per_point),
        None => 0,
    };
    let mut glyphs = Vec::new();
    let mut x_px = label.origin.x * pixels_per_point;
    for character in label.text.chars() {
        if character != ' ' && (-2.0 * size_px..width as f64).contains(&x_px) {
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
    /// Which rows of the image they are.
    rows: Range<i64>,
    /// Those that may be drawn on. They lie within the image.
    columns: Range<i64>,
}

impl Band<'_> {
    #[inline(always)]
    fn draw<S: Simd>(&mut self, simd: S, label: &PlacedLabel) {
        if label.rows.end <= self.rows.start || self.rows.end <= label.rows.start {
            return;
        }
        // All halos come first, or each would cover the edge of the glyph before it.
        if let Some(halo_pixel) = label.halo_pixel {
            for glyph in &label.glyphs {
                self.blend(simd, glyph, &glyph.mask.halo, halo_pixel);
            }
        }
        for glyph in &label.glyphs {
            self.blend(simd, glyph, &glyph.mask.glyph, label.pixel);
        }
    }

    /// `mask` is that of the glyph itself or of its halo.
    #[inline(always)]
    fn blend<S: Simd>(&mut self, simd: S, glyph: &PlacedGlyph, mask: &Coverage, pixel: Pixel) {
        let left = glyph.column + mask.left_px;
        let start = left.max(self.columns.start);
        let end = (left + mask.width_px as i64).min(self.columns.end);
        if start >= end {
            return;
        }
        let length = (end - start) as usize;
        let rows = mask.rows(glyph.row);
        for row in rows.start.max(self.rows.start)..rows.end.min(self.rows.end) {
            let in_mask = (row - rows.start) as usize * mask.width_px + (start - left) as usize;
            let in_band = (row - self.rows.start) as usize * self.width + start as usize;
            let under = &mut self.pixels[in_band..][..length];
            blend_covered(simd, pixel, &mask.shares[in_mask..][..length], under);
        }
    }
}

/// Composites one colour over a row, as much of it on each pixel as `coverage` says.
#[inline(always)]
fn blend_covered<S: Simd>(simd: S, pixel: Pixel, coverage: &[u8], under: &mut [Pixel]) {
    let (coverage_vectors, coverage_rest) = coverage.as_chunks::<VECTOR_PX>();
    let (under_vectors, under_rest) = under.as_chunks_mut();
    for (under, coverage) in under_vectors.iter_mut().zip(coverage_vectors) {
        let factors = simd::widened(simd, *coverage);
        PixelVector::splat(simd, pixel)
            .scaled(factors)
            .blend_onto(under);
    }
    for (under, &covered) in under_rest.iter_mut().zip(coverage_rest) {
        blend(scaled(pixel, covered), under);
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
            glyph: Coverage::cropped(&glyph, bounds),
            halo: Coverage::cropped(&halo, bounds),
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
