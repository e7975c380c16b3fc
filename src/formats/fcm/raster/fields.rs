//! Turns a raster whose data have all arrived into fields of the scene.
//!
//! A raster's local coordinates are its pixels, counted from the lower left corner.

use kurbo::{Point, Rect, Vec2};

use super::{Interleaving, Raster, RasterName, UNSENT};
use crate::formats::budget::Budget;
use crate::formats::fcm::Chart;
use crate::formats::fcm::records::Representation;
use crate::formats::fcm::tables::units::DIMENSIONLESS;
use crate::formats::{Reader, Result};
use crate::scene::{
    Colour, CoordinateSystem, Field, Flag, Geometry, Levels, Packing, Product, Quantity, Scale,
    Span, Storage,
};

/// The pixels of a raster, or of one of the two images that are interleaved in it.
struct RasterImage {
    rows: usize,
    columns: usize,
    pixels: Vec<u16>,
    /// From one pixel to the next, across and down.
    step: Vec2,
}

/// The pixels in the narrowest type that they fit in.
fn levels_of(pixels: Vec<u16>) -> Levels {
    if pixels.iter().all(|&pixel| pixel < 256) {
        Levels::U8(pixels.into_iter().map(|pixel| pixel as u8).collect())
    } else {
        Levels::U16(pixels)
    }
}

impl Raster {
    fn rows_arrived(&self) -> usize {
        self.pixels.len().div_ceil(self.columns)
    }

    fn warn_of_problems(&self, product: &mut Product, has_gaps: bool, span: Span) {
        let arrived = self.rows_arrived();
        let stated = self.rows;
        if arrived < stated {
            product.warn(
                span,
                format!("the raster is cut short: {arrived} of its {stated} rows are here"),
            );
        }
        if stated > 0 && arrived > stated {
            product.warn(
                span,
                format!(
                    "the raster has {arrived} rows where its definition has {stated}, \
                     so its size and place may be wrong"
                ),
            );
        }
        if has_gaps {
            product.warn(span, "some pixels are never sent, and are left blank");
        }
        if let Some(scaling) = self.scaling
            && matches!(
                scaling.representation,
                Representation::Float | Representation::Ascii
            )
        {
            product.warn(
                span,
                "the pixels are said to be floats or text, which they cannot be; \
                 they are read as integers",
            );
        }
    }

    /// The outer corner of the first pixel.
    fn first_corner(&self, area: Rect) -> Point {
        let x = if self.is_mirrored { area.x1 } else { area.x0 };
        let y = if self.is_bottom_up { area.y0 } else { area.y1 };
        Point::new(x, y)
    }

    fn step(&self) -> Vec2 {
        let x = if self.is_mirrored { -1.0 } else { 1.0 };
        let y = if self.is_bottom_up { 1.0 } else { -1.0 };
        Vec2::new(x, y)
    }

    /// Moves the pixels out, as one image or as two.
    fn take_images(&mut self, rows: usize) -> Vec<RasterImage> {
        let whole = RasterImage {
            rows,
            columns: self.columns,
            pixels: std::mem::take(&mut self.pixels),
            step: self.step(),
        };
        match self.interleaving {
            None => vec![whole],
            Some(Interleaving::AlternateLines) => {
                vec![whole.alternate_lines(0), whole.alternate_lines(1)]
            }
            Some(Interleaving::AlternateBytes) => {
                vec![whole.alternate_columns(0), whole.alternate_columns(1)]
            }
        }
    }

    /// The name of the image of this index.
    fn image_name(&self, index: usize) -> RasterName {
        let (text, code) = match &self.name {
            Some(name) => (name.text.as_str(), name.code.as_str()),
            None => ("Image", "6/1"),
        };
        if self.interleaving.is_none() {
            return RasterName {
                text: text.to_owned(),
                code: code.to_owned(),
            };
        }
        let part = index + 1;
        RasterName {
            text: format!("{text}, part {part}"),
            code: format!("{code} {part}"),
        }
    }

    /// Gives a field its name and says what its levels measure.
    fn with_scale(&self, field: Field, name: String) -> Field {
        match self.scaling {
            Some(scaling) if scaling.is_scaled() => {
                let quantity = match scaling.unit {
                    "K" => Quantity::Infrared,
                    _ => Quantity::Other,
                };
                let scale = Scale::linear(None, scaling.multiplier, scaling.constant);
                field.measuring(name, quantity, scaling.unit, scale)
            }
            _ => {
                let scale = Scale::linear(None, 1.0, 0.0);
                field.measuring(name, Quantity::Grey, DIMENSIONLESS, scale)
            }
        }
    }

    /// Where the pixels lie in the file. One pixel can be found only if each block is one row of
    /// bytes.
    fn storage(&self) -> Storage {
        let padded_row_bytes = self.columns.next_multiple_of(2);
        let is_byte_per_pixel = self.interleaving.is_none()
            && self
                .row_spans
                .iter()
                .all(|row| row.length == padded_row_bytes);
        let packing = if is_byte_per_pixel {
            Packing::Cells { bits: 8 }
        } else {
            Packing::Opaque
        };
        Storage {
            packing,
            rows: self.row_spans.clone(),
        }
    }
}

impl RasterImage {
    /// Every second line, from line `first`.
    fn alternate_lines(&self, first: usize) -> Self {
        let lines = self.pixels.chunks(self.columns).skip(first).step_by(2);
        Self {
            rows: self.rows.div_ceil(2),
            columns: self.columns,
            pixels: lines.flatten().copied().collect(),
            step: Vec2::new(self.step.x, 2.0 * self.step.y),
        }
    }

    /// Every second column, from column `first`.
    fn alternate_columns(&self, first: usize) -> Self {
        let columns = self.columns / 2;
        let mut pixels = Vec::new();
        for line in self.pixels.chunks(self.columns) {
            pixels.extend(line.iter().copied().skip(first).step_by(2).take(columns));
        }
        Self {
            rows: self.rows,
            columns,
            pixels,
            step: Vec2::new(2.0 * self.step.x, self.step.y),
        }
    }
}

impl Chart {
    /// Adds the raster so far to the scene, and starts afresh.
    pub fn finish_raster(&mut self, reader: &Reader<'_>) -> Result<()> {
        let mut raster = std::mem::take(&mut self.raster);
        let Some(span) = raster.data_span else {
            return Ok(());
        };
        if raster.pixels.is_empty() {
            return Ok(());
        }
        // An interleaved raster makes two.
        reader.spend(Budget::Fields, 2)?;
        let has_gaps = raster.skipped_pixels > 0 && raster.pixels.contains(&UNSENT);
        raster.warn_of_problems(&mut self.product, has_gaps, span);

        let rows = raster.rows.max(raster.rows_arrived());
        let area = Rect::new(0.0, 0.0, raster.columns as f64, rows as f64);
        let coordinate_system = self.locate_raster(&mut raster, area, span);
        let corner = raster.first_corner(area);
        for (index, image) in raster.take_images(rows).into_iter().enumerate() {
            if image.pixels.is_empty() {
                continue;
            }
            let name = raster.image_name(index);
            let geometry = Geometry::Grid {
                corner,
                step: image.step,
            };
            let field = Field::new(
                [image.rows, image.columns],
                levels_of(image.pixels),
                geometry,
            );
            let mut field = raster.with_scale(field, name.text).stored(raster.storage());
            if has_gaps && let Scale::Linear { flags, .. } = &mut field.scale {
                flags.push((UNSENT.into(), Flag::NoData));
            }
            field.embedded_colours = self.palette_by_level();
            self.add_field(field, name.code, coordinate_system.clone(), span);
        }
        Ok(())
    }

    /// The raster's georeference if its blocks gave one, or else the chart's map, or else a page.
    fn locate_raster(&mut self, raster: &mut Raster, area: Rect, span: Span) -> CoordinateSystem {
        if let Some(georef) = raster.georef.take() {
            return georef.into();
        }
        if let Some(map) = self.choose_map(span)
            && let Some(georef) = map.georef_for(area)
        {
            return georef.into();
        }
        let reason = raster
            .unlocated_reason
            .unwrap_or("it has no map block and no known PI set");
        self.product.warn(
            span,
            format!("the raster cannot be located, and is shown on a page: {reason}"),
        );
        CoordinateSystem::Page
    }

    /// A colour for each pixel value up to the palette's highest. None if there is no palette.
    fn palette_by_level(&self) -> Option<Vec<Colour>> {
        let palette = &self.style.palette;
        let highest = *palette.keys().max()?;
        let colours =
            (0..=highest).map(|level| palette.get(&level).copied().unwrap_or(Colour::TRANSPARENT));
        Some(colours.collect())
    }
}
