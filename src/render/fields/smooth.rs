//! Draws a field with bilinear interpolation between the values of its cells. Flags keep their own
//! cells, and are never blended in.

use fearless_simd::dispatch;
use kurbo::Point;
use rayon::prelude::*;

use super::lookup::FieldPlacement;
use super::{FieldPaint, Target};
use crate::render::image::{Image, TRANSPARENT};
use crate::render::simd;
use crate::scene::{Colour, Geometry, Reading, Sweep};

pub(super) fn draw(paint: &FieldPaint, placement: &FieldPlacement, target: Target<'_>) {
    let Target {
        image,
        columns,
        covering,
    } = target;
    let interpolator = Interpolator::new(paint);
    let mut smoothed = Image::filled([image.width, image.height], Colour::TRANSPARENT);
    placement.visit_runs(&mut smoothed.pixels, TRANSPARENT, |pixels, start, step| {
        for (index, pixel) in (0_i32..).zip(pixels) {
            *pixel = match interpolator.colour_at(start + step * f64::from(index)) {
                Some(colour) => paint.to_pixel(colour),
                None => TRANSPARENT,
            };
        }
    });
    let rows = image.rows_mut().zip(smoothed.rows_mut());
    rows.for_each(|(under, over)| {
        let over = &over[columns.clone()];
        let under = &mut under[columns.clone()];
        dispatch!(simd::level(), simd => covering.cover(simd, over, under));
    });
}

/// A position among the cells of a field. The centre of the first cell is at 0.5, 0.5.
#[derive(Clone, Copy)]
struct FractionalCell {
    row: f64,
    column: f64,
}

/// Gives the colour at any point of one field.
struct Interpolator<'a> {
    paint: &'a FieldPaint,
    /// None for a grid.
    sweep: Option<&'a Sweep>,
    /// See [`Sweep::radial_of_step`]. Empty for a grid.
    radial_of_step: Vec<Option<u16>>,
}

impl<'a> Interpolator<'a> {
    fn new(paint: &'a FieldPaint) -> Self {
        let sweep = match &paint.field.geometry {
            Geometry::Sweep(sweep) => Some(sweep),
            Geometry::Grid { .. } => None,
        };
        let radial_of_step = sweep.map(Sweep::radial_of_step).unwrap_or_default();
        Self {
            paint,
            sweep,
            radial_of_step,
        }
    }

    /// `point` is in the cell space of [`FieldPlacement`]. None outside the field.
    #[inline]
    fn colour_at(&self, point: Point) -> Option<Colour> {
        let field = &*self.paint.field;
        let cell = match self.sweep {
            Some(sweep) => self.radial_and_bin(sweep, point)?,
            None => FractionalCell {
                row: point.y,
                column: point.x,
            },
        };
        let is_past_first_edges = cell.row >= 0.0 && cell.column >= 0.0;
        if !is_past_first_edges {
            return None;
        }
        let level = field.level(cell.row as usize, cell.column as usize)?;
        Some(match field.scale.reading(level) {
            Reading::Value(_) => self.paint.colouring.of_value(self.value_at(cell)),
            _ => self.paint.colour_of(level),
        })
    }

    /// None in a gap between radials.
    #[inline]
    fn radial_and_bin(&self, sweep: &Sweep, point: Point) -> Option<FractionalCell> {
        let row = self
            .radial_of_step
            .get(Sweep::azimuth_step(point))
            .copied()
            .flatten()?;
        let radial = sweep.radials.get(usize::from(row))?;
        let azimuth_deg = point.x.atan2(point.y).to_degrees();
        let past_start_deg = (azimuth_deg - f64::from(radial.start_deg)).rem_euclid(360.0);
        let share = past_start_deg / f64::from(radial.width_deg);
        // Rounding can put the point just outside its radial. Just before the start, the angle has
        // wrapped around to nearly a full turn.
        let share = if share < 2.0 { share.min(0.999) } else { 0.0 };
        Some(FractionalCell {
            row: f64::from(row) + share,
            column: point.to_vec2().length() - sweep.first_km / sweep.gate_km,
        })
    }

    /// The weighted mean of those of the four nearest cells that have a value.
    #[inline]
    fn value_at(&self, cell: FractionalCell) -> f64 {
        let field = &*self.paint.field;
        let mut weighted_sum = 0.0;
        let mut total_weight = 0.0;
        for (row_offset, column_offset) in [(-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)] {
            let mut row = (cell.row + row_offset).floor();
            let column = (cell.column + column_offset).floor();
            let row_weight = 1.0 - (row + 0.5 - cell.row).abs();
            let column_weight = 1.0 - (column + 0.5 - cell.column).abs();
            let weight = row_weight * column_weight;
            if self.sweep.is_some() {
                // The last radial is next to the first.
                row = row.rem_euclid(field.rows as f64);
            }
            if let Some(value) = field.value(row as usize, column as usize) {
                weighted_sum += weight * value;
                total_weight += weight;
            }
        }
        weighted_sum / total_weight
    }
}
