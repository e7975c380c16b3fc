//! Draws fields: radar sweeps, images and grids.
//!
//! A field is drawn backwards, from each pixel to the cell under it. [`lookup`] finds those cells,
//! using [`lattice`] so that it need not project every pixel. [`FieldPaint`] gives each stored
//! level its colour. A pixel then takes the colour of its cell, or with [`smooth`], of a value
//! interpolated between cells.

mod cells;
mod lattice;
mod lookup;
mod smooth;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Simd, dispatch};
use rayon::prelude::*;

use cells::ROW_COUNT;
use lookup::{CellLookup, FieldPlacement, LookupRow};

use super::View;
use super::image::{Image, Pixel, TRANSPARENT, blend_row, premultiplied};
use super::simd;
use crate::palette::Colouring;
use crate::scene::{Colour, CoordinateSystem, Field, Geometry, Levels, Reading, Scale};

/// A row of the image is drawn in runs of this many pixels.
const RUN_PX: usize = 64;
/// The start of a row that has no levels. It is past the end of any field.
const NO_ROW: u32 = u32::MAX;

/// One field of a pane, ready to be drawn.
pub struct FieldPass {
    pub paint: FieldPaint,
    pub coordinate_system: CoordinateSystem,
    /// The part of the pane's width in which it is drawn, in points.
    pub x_range: Range<f64>,
}

/// What a field's pixels do to those under them.
#[derive(Clone, Copy)]
enum Covering {
    Blend,
    /// Any that is not wholly transparent takes their place.
    Replace,
}

impl Covering {
    /// Covers as far as the shorter row reaches.
    #[inline(always)]
    fn cover<S: Simd>(self, simd: S, over: &[Pixel], under: &mut [Pixel]) {
        match self {
            Self::Blend => blend_row(simd, over, under),
            Self::Replace => {
                for (under, &over) in under.iter_mut().zip(over) {
                    *under = if over == TRANSPARENT { *under } else { over };
                }
            }
        }
    }
}

/// Where and how a field is drawn.
struct Target<'a> {
    image: &'a mut Image,
    /// They lie within the image.
    columns: Range<usize>,
    covering: Covering,
}

/// Draws fields, from the bottom up, on top of what `image` holds. Each hides those before it, even
/// where its colour is faint. See [`FieldPass::hides`].
pub fn draw_stack(stack: &[FieldPass], view: &View, lookups: &LookupCache, image: &mut Image) {
    if let [only] = stack {
        only.draw(Covering::Blend, view, lookups, image);
        return;
    }
    let mut sheet = Image::filled([image.width, image.height], Colour::TRANSPARENT);
    for pass in stack {
        pass.draw(Covering::Replace, view, lookups, &mut sheet);
    }
    image.composite(&sheet, [0, 0]);
}

impl FieldPass {
    /// Whether this field must be kept from blending with one beneath it. Faint colours of one
    /// palette would add up to a colour that stands for another value, or for none.
    pub fn hides(&self, beneath: &Self) -> bool {
        let palette = &self.paint.colouring.palette;
        let is_faint = |Colour([.., alpha]): Colour| alpha < 255;
        let has_faint_colours = palette
            .stops
            .iter()
            .any(|stop| is_faint(stop.colour) || stop.end.is_some_and(is_faint));
        self.paint.opacity >= 1.0
            && has_faint_colours
            && palette.name == beneath.paint.colouring.palette.name
    }

    /// A lookup that the cache lacks is made and dropped.
    fn draw(&self, covering: Covering, view: &View, lookups: &LookupCache, image: &mut Image) {
        let left = view.to_px(self.x_range.start).min(image.width);
        let right = view.to_px(self.x_range.end).clamp(left, image.width);
        let target = Target {
            image,
            columns: left..right,
            covering,
        };
        let placement = self.placement(view);
        match lookups.get(&placement) {
            Some(lookup) => self.paint.draw(lookup, target),
            None => self
                .paint
                .draw(&CellLookup::new(placement, Vec::new()), target),
        }
    }

    fn placement(&self, view: &View) -> FieldPlacement {
        FieldPlacement::new(view, &self.coordinate_system, &self.paint.field)
    }
}

/// The lookups of the last picture. The frames of a loop have the same geometry, and share them.
#[derive(Default)]
pub struct LookupCache {
    lookups: Vec<CellLookup>,
}

impl LookupCache {
    /// Each lookup is as large as the image, so only this many fields get one.
    const MAX_FIELDS: usize = 4;

    /// Leaves the cache holding lookups for the first few passes, in the memory of the old ones.
    pub fn update<'a>(&mut self, view: &View, passes: impl Iterator<Item = &'a FieldPass>) {
        let needed: Vec<FieldPlacement> = passes
            .take(Self::MAX_FIELDS)
            .map(|pass| pass.placement(view))
            .collect();
        let mut spare_buffers: Vec<Vec<u32>> = self
            .lookups
            .extract_if(.., |lookup| !needed.contains(&lookup.placement))
            .map(|lookup| lookup.cells)
            .collect();
        for placement in needed {
            if self.get(&placement).is_none() {
                let buffer = spare_buffers.pop().unwrap_or_default();
                self.lookups.push(CellLookup::new(placement, buffer));
            }
        }
    }

    fn get(&self, placement: &FieldPlacement) -> Option<&CellLookup> {
        self.lookups
            .iter()
            .find(|lookup| lookup.placement == *placement)
    }
}

/// How the levels of one field become colours.
#[derive(Clone, Debug)]
pub struct FieldPaint {
    pub field: Arc<Field>,
    pub colouring: Colouring,
    /// The colour that the file gives for each level is used instead of the palette's.
    pub(super) uses_embedded_colours: bool,
    /// The palette is fitted to the stored levels instead of their values.
    pub(super) shows_raw_levels: bool,
    /// Values are interpolated between cells, where that makes sense.
    pub smooth: bool,
    pub opacity: f32,
}

impl FieldPaint {
    /// The colour of a stored level, before the layer's opacity is applied.
    pub fn colour_of(&self, level: u32) -> Colour {
        let field = &*self.field;
        if self.shows_raw_levels {
            return self
                .colouring
                .of_value(field.scale.stored_number(level) as f64);
        }
        let reading = field.scale.reading(level);
        let palette_colour = self.colouring.of_reading(&reading);
        // Among classes, a flag keeps the colour that the legend gives it.
        let is_class_flag = field.is_classes() && matches!(reading, Reading::Flag(_));
        if self.uses_embedded_colours
            && palette_colour != Colour::TRANSPARENT
            && !is_class_flag
            && let Some(colours) = &field.embedded_colours
            && let Some(&embedded) = colours.get(level as usize)
        {
            return embedded;
        }
        palette_colour
    }

    /// Applies the layer's opacity.
    fn to_pixel(&self, colour: Colour) -> Pixel {
        if self.opacity < 1.0 {
            premultiplied(colour.faded(self.opacity))
        } else {
            premultiplied(colour)
        }
    }

    fn pixel_of(&self, level: u32) -> Pixel {
        self.to_pixel(self.colour_of(level))
    }

    fn draw(&self, lookup: &CellLookup, target: Target<'_>) {
        let field = &*self.field;
        let colours_by_level =
            field.is_classes() || self.uses_embedded_colours || self.shows_raw_levels;
        if self.smooth && lookup.mip_level == 0 && !colours_by_level {
            smooth::draw(self, &lookup.placement, target);
            return;
        }
        // Where there are few enough levels, the pixel of each is worked out in advance.
        match field.reduced(lookup.mip_level) {
            Levels::U8(levels) => {
                let pixels: [Pixel; 256] = std::array::from_fn(|level| self.pixel_of(level as u32));
                let pixel_of = move |level: u8| pixels[usize::from(level)];
                draw_nearest(field, levels, pixel_of, lookup, target);
            }
            Levels::U16(levels) => {
                let level_count = match &field.scale {
                    Scale::Table(readings) => readings.len() as u32,
                    _ => 1 << 16,
                };
                let pixels: Vec<Pixel> =
                    (0..level_count).map(|level| self.pixel_of(level)).collect();
                let pixel_of = |level: u16| {
                    pixels
                        .get(usize::from(level))
                        .copied()
                        .unwrap_or(TRANSPARENT)
                };
                draw_nearest(field, levels, pixel_of, lookup, target);
            }
            Levels::U32(levels) => {
                let pixel_of = |level: u32| self.pixel_of(level);
                draw_nearest(field, levels, pixel_of, lookup, target);
            }
        }
    }
}

/// Gives each pixel the colour of the cell under it. `levels` are at the lookup's mip level.
fn draw_nearest<T: Copy + Sync>(
    field: &Field,
    levels: &[T],
    pixel_of: impl Fn(T) -> Pixel + Sync + Send,
    lookup: &CellLookup,
    target: Target<'_>,
) {
    let Target {
        image,
        columns,
        covering,
    } = target;
    let row_starts = row_starts(field, lookup.mip_level);
    let rows = image.rows_mut().zip(lookup.rows());
    rows.for_each(|(pixels, LookupRow { cells, span })| {
        let start = columns.start.max(span.start);
        let end = columns.end.min(span.end).max(start);
        let pixel_runs = pixels[start..end].chunks_mut(RUN_PX);
        let cell_runs = cells[start..end].chunks(RUN_PX);
        let mut over = [TRANSPARENT; RUN_PX];
        dispatch!(simd::level(), simd => {
            for (under, cells) in pixel_runs.zip(cell_runs) {
                look_up(cells, &row_starts, levels, &pixel_of, &mut over);
                covering.cover(simd, &over, under);
            }
        });
    });
}

/// This is most of the work of a loop's frame. As a function of its own, it keeps its tables in
/// registers.
#[inline(never)]
fn look_up<T: Copy>(
    cells: &[u32],
    row_starts: &[u32],
    levels: &[T],
    pixel_of: &impl Fn(T) -> Pixel,
    pixels: &mut [Pixel],
) {
    // Knowing the length, the compiler need not check each row against it.
    let row_starts = &row_starts[..ROW_COUNT];
    for (pixel, &cell) in pixels.iter_mut().zip(cells) {
        let start = row_starts[cells::row_of(cell)] as usize;
        *pixel = match levels.get(start.saturating_add(cells::column_of(cell))) {
            Some(&level) => pixel_of(level),
            None => TRANSPARENT,
        };
    }
}

/// For each row that a lookup can name, the index of its first level at a mip level.
fn row_starts(field: &Field, mip_level: usize) -> Vec<u32> {
    let [_, columns] = field.reduced_shape(mip_level);
    let mut starts = vec![NO_ROW; ROW_COUNT];
    match &field.geometry {
        Geometry::Sweep(sweep) => {
            for (start, radial) in starts.iter_mut().zip(sweep.radial_of_step()) {
                // An azimuth in a gap between radials has none.
                *start = radial.map_or(NO_ROW, |radial| u32::from(radial) * columns as u32);
            }
        }
        Geometry::Grid { .. } => {
            for (start, row) in starts.iter_mut().zip(0..field.rows) {
                *start = ((row >> mip_level) * columns) as u32;
            }
        }
    }
    starts
}
