//! Colours the pixels of a sweep or a raster.

use std::sync::Arc;

use kurbo::Point;
use rayon::prelude::*;

use super::image::{Image, Pixel, lay_stretch, premultiplied};
use super::lookup::{Lookup, OUTSIDE};
use crate::palette::Colouring;
use crate::scene::{Colour, Field, Geometry, Levels, Reading, Scale, Sweep};

/// How the levels of one field become colours.
#[derive(Clone, Debug)]
pub struct FieldPaint {
    pub field: Arc<Field>,
    pub colouring: Colouring,
    /// The file's own colour for each level is used, not the palette.
    pub embedded_colours: bool,
    /// The palette is fitted to the stored levels, not the values.
    pub raw_levels: bool,
    pub smooth: bool,
    pub opacity: f32,
}

impl FieldPaint {
    pub fn colour_of(&self, level: u32) -> Colour {
        if self.raw_levels {
            return self
                .colouring
                .of_value(self.field.scale.stored_number(level) as f64);
        }
        let reading = self.field.scale.reading(level);
        let by_palette = self.colouring.of_reading(&reading);
        // Among classes, a flag keeps the colour that the legend gives it.
        let is_flag = self.field.is_classes() && matches!(reading, Reading::Flag(_));
        if !self.embedded_colours || by_palette == Colour::CLEAR || is_flag {
            return by_palette;
        }
        self.field
            .embedded_colours
            .as_ref()
            .and_then(|colours| colours.get(level as usize).copied())
            .unwrap_or(by_palette)
    }

    fn pixel(&self, colour: Colour) -> Pixel {
        premultiplied(if self.opacity < 1.0 {
            colour.faded(self.opacity)
        } else {
            colour
        })
    }

    /// Lays the field over `image`, from one column up to another.
    pub fn draw(&self, lookup: &Lookup, shown: [usize; 2], image: &mut Image) {
        let field = &*self.field;
        if self.smooth
            && lookup.halvings == 0
            && !(field.is_classes() || self.embedded_colours || self.raw_levels)
        {
            return self.draw_smooth(lookup, shown, image);
        }
        let table = |levels: usize| {
            (0..levels as u32)
                .map(|level| self.pixel(self.colour_of(level)))
                .collect::<Vec<Pixel>>()
        };
        match field.reduced(lookup.halvings) {
            Levels::U8(levels) => {
                let table: [Pixel; 256] =
                    std::array::from_fn(|level| self.pixel(self.colour_of(level as u32)));
                self.draw_cells(lookup, levels, shown, image, |level| {
                    table[usize::from(level)]
                });
            }
            Levels::U16(levels) => {
                let table = table(if let Scale::Table(readings) = &field.scale {
                    readings.len()
                } else {
                    1 << 16
                });
                self.draw_cells(lookup, levels, shown, image, |level| {
                    table.get(usize::from(level)).copied().unwrap_or_default()
                });
            }
            Levels::U32(levels) => self.draw_cells(lookup, levels, shown, image, |level| {
                self.pixel(self.colour_of(level))
            }),
        }
    }

    fn draw_cells<T: Copy + Sync>(
        &self,
        lookup: &Lookup,
        levels: &[T],
        shown: [usize; 2],
        image: &mut Image,
        pixel_of: impl Fn(T) -> Pixel + Sync + Send,
    ) {
        let (halvings, columns) = (
            lookup.halvings,
            self.field.reduced_shape(lookup.halvings)[1],
        );
        // Where each of the lookup's rows starts among the levels. A gap between radials starts past the end.
        let starts: Vec<u32> = match &self.field.geometry {
            Geometry::Sweep(sweep) => sweep
                .radial_of_step()
                .into_iter()
                .map(|row| row.map_or(u32::MAX, |row| u32::from(row) * columns as u32))
                .collect(),
            Geometry::Grid { .. } => (0..self.field.rows)
                .map(|row| ((row >> halvings) * columns) as u32)
                .collect(),
        };
        let (width, starts) = (image.width, starts.as_slice());
        let shown = shown[0].min(width)..shown[1].clamp(shown[0].min(width), width);
        image
            .rows_mut()
            .zip(lookup.cells.par_chunks(width))
            .for_each(move |(row, cells)| {
                let stretches = row[shown.clone()]
                    .chunks_mut(32)
                    .zip(cells[shown.clone()].chunks(32));
                // Much of a picture lies outside the field, and a stretch is quicker to test than its pixels.
                for (row, cells) in stretches.filter(|(_, cells)| {
                    cells.iter().fold(OUTSIDE, |all, cell| all & cell) != OUTSIDE
                }) {
                    let mut over = [[0; 4]; 32];
                    for (over, &cell) in over.iter_mut().zip(cells) {
                        let start = starts
                            .get((cell >> 16) as usize)
                            .copied()
                            .unwrap_or(u32::MAX);
                        if let Some(&level) = levels.get(
                            (start as usize).saturating_add((cell & 0xFFFF) as usize >> halvings),
                        ) {
                            *over = pixel_of(level);
                        }
                    }
                    lay_stretch(&over, row);
                }
            });
    }

    /// Blends the values of the four nearest cells. Flags keep their own cells, and are never blended in.
    fn draw_smooth(&self, lookup: &Lookup, shown: [usize; 2], image: &mut Image) {
        let field = &*self.field;
        let sweep = if let Geometry::Sweep(sweep) = &field.geometry {
            Some((sweep, sweep.radial_of_step()))
        } else {
            None
        };
        let row_and_column = |point: Point| {
            let Some((sweep, radial_of_step)) = &sweep else {
                return Some((point.y, point.x));
            };
            let row = (*radial_of_step.get(Sweep::azimuth_step(point))?)?;
            let radial = sweep.radials.get(usize::from(row))?;
            let across = (point.x.atan2(point.y).to_degrees() - f64::from(radial.start_deg))
                .rem_euclid(360.0)
                / f64::from(radial.width_deg);
            Some((
                f64::from(row) + if across < 2.0 { across.min(0.999) } else { 0.0 },
                point.to_vec2().length() - sweep.first_km / sweep.gate_km,
            ))
        };
        let colour_at = |point: Point| {
            let (row, column) =
                row_and_column(point).filter(|(row, column)| *row >= 0.0 && *column >= 0.0)?;
            let level = field.level(row as usize, column as usize)?;
            if !matches!(field.scale.reading(level), Reading::Value(_)) {
                return Some(self.colour_of(level));
            }
            let (mut sum, mut weights) = (0.0, 0.0);
            for (down, across) in [(-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)] {
                let (near_row, near_column) = ((row + down).floor(), (column + across).floor());
                let weight = (1.0 - (near_row + 0.5 - row).abs())
                    * (1.0 - (near_column + 0.5 - column).abs());
                let near_row = if sweep.is_some() {
                    near_row.rem_euclid(field.rows as f64)
                } else {
                    near_row
                };
                if let Some(value) = field.value(near_row as usize, near_column as usize) {
                    (sum, weights) = (sum + weight * value, weights + weight);
                }
            }
            Some(self.colouring.of_value(sum / weights))
        };
        let mut smooth = Image::filled([image.width, image.height], Colour::CLEAR);
        lookup
            .placing
            .fill(&mut smooth.pixels, |pixels, start, step| {
                for (index, pixel) in (0..).zip(pixels) {
                    *pixel = colour_at(start + step * f64::from(index))
                        .map_or([0; 4], |colour| self.pixel(colour));
                }
            });
        smooth.rows_mut().for_each(|row| {
            let hidden = row
                .iter_mut()
                .enumerate()
                .filter(|(column, _)| !(shown[0]..shown[1]).contains(column));
            hidden.for_each(|(_, pixel)| *pixel = [0; 4]);
        });
        image.composite(&smooth, [0, 0]);
    }
}
