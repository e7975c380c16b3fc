//! Raster scans (mode 6): the pixel definition, and the packings of the data.

use kurbo::{Point, Rect, Vec2};

use super::control::Widths;
use super::element::Scaling;
use super::placement::PI_SET;
use super::{Block, Chart};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::reader::check_shape;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::Georef;
use crate::scene::{
    Colour, CoordinateSystem, Field, Flag, Geometry, Levels, Packing, Quantity, Scale, Span,
    Storage,
};

const NWS_PACKING: i64 = 128;
const UNUSED: i64 = 0xFFFF;
/// Stands for a pixel that no block has sent.
const UNSENT: u16 = u16::MAX;
const FAX_COLUMNS: usize = 1728;
/// The largest matrix of the standard.
const MOST_SKIPPED: usize = 4096 * 4096;
pub const SCAN_CODE: Item = (
    "Scan code",
    U8,
    Codes(&[(1, "from the upper left"), (2, "from the lower left")]),
);
pub const PACK_CODE: Item = (
    "Pack code",
    U8,
    Codes(&[
        (0, "a byte a pixel"),
        (1, "AFGWC"),
        (2, "by the data width block"),
        (NWS_PACKING, "NWS run lengths"),
    ]),
);

#[derive(Default)]
pub struct Raster {
    pub name: String,
    /// 0 where the data must tell.
    columns: usize,
    pub rows: usize,
    /// Block 6/40 leaves open whether its last pixel and line count, so the first data must tell.
    pub may_be_one_larger: bool,
    bits: u32,
    pub pack_code: i64,
    pub is_bottom_up: bool,
    pub is_mirrored: bool,
    /// Two images in alternating lines (true) or bytes (false).
    pub interleaved_by_line: Option<bool>,
    pub scaling: Option<Scaling>,
    pub extent: super::satellite::ScanArea,
    pub georef: Option<Georef>,
    /// Why it cannot be located, if its blocks say where it is in a way that cannot be used.
    pub unlocated: Option<&'static str>,
    pixels: Vec<u16>,
    /// The index of the next pixel.
    cursor: usize,
    /// The pixels that blocks have jumped over.
    skipped: usize,
    /// NWS packing: the kind of the last count, and its place value. A count may continue in the next block.
    run: Option<(u8, usize)>,
    line_start: usize,
    row_spans: Vec<Span>,
    span: Option<Span>,
}

impl Raster {
    fn put(&mut self, data: &Reader<'_>, pixel: u16, count: usize) -> Result<()> {
        let end = self.cursor + count;
        if end > self.pixels.len() {
            check_shape(end.div_ceil(self.columns), self.columns, data.behind(1))?;
            data.spend(Budget::Cells, end - self.pixels.len())?;
            self.pixels.resize(end, UNSENT);
        }
        self.pixels
            .get_mut(self.cursor..end)
            .unwrap_or_default()
            .fill(pixel);
        self.cursor = end;
        Ok(())
    }

    /// Takes the size to be one more each way if the first data block says so, or holds whole lines only then.
    fn settle_size(&mut self, line_pixels: i64, pixels: &[u32]) {
        if !std::mem::take(&mut self.may_be_one_larger) {
            return;
        }
        let holds_lines_of = |columns: usize| {
            let filling = pixels
                .get(pixels.len() - pixels.len() % columns..)
                .unwrap_or_default();
            pixels.len() >= columns && filling.len() < 16 && filling.iter().all(|&pixel| pixel == 0)
        };
        let is_larger = match line_pixels {
            0 | UNUSED => holds_lines_of(self.columns + 1) && !holds_lines_of(self.columns),
            stated => stated as usize == self.columns + 1,
        };
        if is_larger {
            self.columns += 1;
            self.rows += 1;
        }
    }

    /// Section 9.3.1.1.2. White is 1.
    fn unpack_runs(&mut self, data: &Reader<'_>, bytes: &[u8]) -> Result<()> {
        for &byte in bytes {
            let (kind, nibble) = (byte >> 4 & 3, usize::from(byte & 15));
            let room = (self.line_start + self.columns).saturating_sub(self.cursor);
            let place = self
                .run
                .take()
                .filter(|&(last, place)| last == kind && place < 256)
                .map_or(1, |(_, place)| place * 16);
            match (kind, nibble) {
                (0 | 1, _) => {
                    self.put(data, u16::from(kind == 0), (4 * nibble * place).min(room))?;
                    self.run = Some((kind, place));
                }
                (2, _) => (0..4)
                    .rev()
                    .take(room)
                    .try_for_each(|bit| self.put(data, (nibble >> bit & 1) as u16, 1))?,
                (_, 0) => {
                    self.put(data, 1, room)?;
                    self.line_start = self.cursor;
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// The shape, pixels and step of the one image, or of the two that are interleaved.
    fn take_images(&mut self, rows: usize, step: Vec2) -> Vec<([usize; 2], Vec<u16>, Vec2)> {
        let (pixels, columns) = (std::mem::take(&mut self.pixels), self.columns);
        let of_lines = |part: usize| {
            let lines = pixels.chunks(columns).skip(part).step_by(2);
            (
                [rows.div_ceil(2), columns],
                lines.flatten().copied().collect(),
                Vec2::new(step.x, 2.0 * step.y),
            )
        };
        let of_bytes = |part: usize| {
            let lines = pixels
                .chunks(columns)
                .map(|line| line.iter().skip(part).step_by(2).take(columns / 2));
            (
                [rows, columns / 2],
                lines.flatten().copied().collect(),
                Vec2::new(2.0 * step.x, step.y),
            )
        };
        match self.interleaved_by_line {
            Some(true) => vec![of_lines(0), of_lines(1)],
            Some(false) => vec![of_bytes(0), of_bytes(1)],
            None => vec![([rows, columns], pixels, step)],
        }
    }
}

impl Chart {
    /// Sets the size of the raster. After a whole image, or one of another width, that begins the next image.
    pub(super) fn define_raster(
        &mut self,
        reader: &Reader<'_>,
        [rows, columns]: [usize; 2],
    ) -> Result<()> {
        let raster = &self.raster;
        let is_whole = raster.rows > 0 && raster.pixels.len() >= raster.rows * raster.columns;
        if !raster.pixels.is_empty() && (is_whole || columns != raster.columns) {
            self.finish_raster(reader)?;
        }
        (self.raster.rows, self.raster.columns) = (rows, columns);
        Ok(())
    }

    pub(super) fn pixel_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let matrix = ("Matrix code", U8, With(|code| format!("{code:o} (octal)")));
        let [pi_set, matrix, scan, pack_code] =
            data.facts(&mut self.product, [PI_SET, matrix, SCAN_CODE, PACK_CODE])?;
        let square = |side: usize| Some(([side, side], (matrix as u32 - 1) % 8 + 1));
        let shape_and_bits = match matrix {
            0 => Some(([self.raster.rows, self.raster.columns], 1)),
            0o1..=0o10 => square(512),
            0o11..=0o20 => square(1024),
            0o21..=0o30 => square(2048),
            0o41..=0o50 => square(4096),
            0o63 | 63 => Some(([self.raster.rows, FAX_COLUMNS], 1)),
            _ => None,
        };
        match shape_and_bits {
            Some((shape, bits)) => {
                self.define_raster(data, shape)?;
                self.raster.bits = bits;
            }
            None => self.product.warn(
                block.span,
                format!("matrix code {matrix:o} (octal) is not in the standard; the data's own line length is used"),
            ),
        }
        (self.raster.is_bottom_up, self.raster.pack_code) = (scan == 2, pack_code);
        self.place.pi_set = pi_set;
        Ok(())
    }

    pub(super) fn raster_data(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [row, column, line_pixels] = data.numbers([
            ("Row", U16, Plain),
            ("Column", U16, Plain),
            ("Pixels a line", U16, Plain),
        ])?;
        let (raster, stated) = (&mut self.raster, self.widths.get(&(6, 1)).copied());
        if raster.columns == 0 {
            raster.columns = match line_pixels {
                0 | UNUSED if raster.pack_code == NWS_PACKING => FAX_COLUMNS,
                0 | UNUSED => 0,
                pixels => pixels as usize,
            };
        }
        if raster.columns == 0 {
            return Err(DecodeError::malformed(
                block.span,
                "no block gives the raster's width, so its data are skipped",
            ));
        }
        raster.span = Some(raster.span.unwrap_or(block.span).through(block.span));
        let span = data.ahead(usize::MAX);
        let bytes = data.data("Pixels", usize::MAX);
        let widths = match (raster.pack_code, stated) {
            (NWS_PACKING, _) => {
                raster.bits = 1;
                return raster.unpack_runs(data, bytes);
            }
            (0, None) => Widths::continuous(8),
            (1, None) => Widths::continuous(if raster.bits == 0 { 8 } else { raster.bits }),
            (0..=2, Some(widths)) => widths,
            (code, _) => {
                return Err(DecodeError::unsupported(
                    block.span,
                    format!(
                        "pack code {code} is not known or lacks its data width block, so the pixels are skipped"
                    ),
                ));
            }
        };
        raster.bits = if raster.bits == 0 || stated.is_some() {
            widths.data_bits
        } else {
            raster.bits
        };
        if raster.may_be_one_larger {
            raster.settle_size(line_pixels, &widths.unpack(bytes).collect::<Vec<_>>());
        }
        // Some senders fill in zeros for every block, so the very first pixel is meant only while it is missing.
        let is_placed = (row, column) != (0, 0) || raster.pixels.first() == Some(&UNSENT);
        if row != UNUSED && column != UNUSED && is_placed {
            let start = row as usize * raster.columns + column as usize;
            let gap = start.saturating_sub(raster.pixels.len());
            if raster.skipped + gap > MOST_SKIPPED {
                let message = format!(
                    "row {row} is far beyond the pixels that have arrived, so the block is skipped"
                );
                return Err(DecodeError::malformed(block.span, message));
            }
            (raster.cursor, raster.skipped) = (start, raster.skipped + gap);
        }
        let first_row = raster.cursor / raster.columns;
        let room = raster.columns - raster.cursor % raster.columns;
        // A block of one line is filled out to a byte pair, and the filling is not pixels.
        let available = widths.unpack(bytes).count();
        let count = if available >= room
            && (available - room) % raster.columns * (widths.field_bits as usize) < 16
        {
            available - (available - room) % raster.columns
        } else {
            available
        };
        widths
            .unpack(bytes)
            .take(count)
            .try_for_each(|pixel| raster.put(data, pixel as u16, 1))?;
        raster.row_spans.resize(
            raster
                .row_spans
                .len()
                .max(raster.cursor.div_ceil(raster.columns)),
            Span::default(),
        );
        raster
            .row_spans
            .iter_mut()
            .take(raster.cursor.div_ceil(raster.columns))
            .skip(first_row)
            .for_each(|row| *row = span);
        Ok(())
    }

    pub(super) fn finish_raster(&mut self, reader: &Reader<'_>) -> Result<()> {
        let mut raster = std::mem::take(&mut self.raster);
        let Some(span) = raster.span.filter(|_| !raster.pixels.is_empty()) else {
            return Ok(());
        };
        let (columns, arrived) = (raster.columns, raster.pixels.len().div_ceil(raster.columns));
        let rows = raster.rows.max(arrived);
        reader.spend(Budget::Fields, 2)?;
        if arrived < rows {
            self.product.warn(
                span,
                format!("the raster is cut short: {arrived} of its {rows} rows are here"),
            );
        }
        if raster.rows > 0 && arrived > raster.rows {
            let stated = raster.rows;
            self.product.warn(span, format!("the raster has {arrived} rows where its definition has {stated}, so its size and place may be wrong"));
        }
        let has_gaps = raster.skipped > 0 && raster.pixels.contains(&UNSENT);
        if has_gaps {
            self.product
                .warn(span, "some pixels are never sent, and are left blank");
        }
        if raster
            .scaling
            .is_some_and(|scaling| matches!(scaling.representation, Some(1 | 2)))
        {
            self.product.warn(
                span,
                "the pixels are said to be floats or text, which they cannot be; they are read as integers",
            );
        }
        let page = Rect::new(0.0, 0.0, columns as f64, rows as f64);
        let frame: CoordinateSystem = raster
            .georef
            .take()
            .or_else(|| {
                self.map(span)
                    .and_then(|(projection, plane)| Georef::stretched(projection, page, plane))
            })
            .into();
        if frame == CoordinateSystem::Page {
            self.product.warn(
                span,
                format!(
                    "the raster cannot be located, and is shown on a page: {}",
                    raster
                        .unlocated
                        .unwrap_or("it has no map block and no known PI set")
                ),
            );
        }
        let corner = Point::new(
            if raster.is_mirrored { page.x1 } else { 0.0 },
            if raster.is_bottom_up { 0.0 } else { page.y1 },
        );
        let step = Vec2::new(
            if raster.is_mirrored { -1.0 } else { 1.0 },
            if raster.is_bottom_up { 1.0 } else { -1.0 },
        );

        let images = raster.take_images(rows, step);
        let scaling = raster.scaling.filter(|scaling| scaling.multiplier != 0.0);
        let name = if raster.name.is_empty() {
            "Image"
        } else {
            &raster.name
        };
        for (index, (shape, pixels, step)) in images
            .into_iter()
            .enumerate()
            .filter(|(_, image)| !image.1.is_empty())
        {
            let levels = if pixels.iter().all(|&pixel| pixel < 256) {
                Levels::U8(pixels.into_iter().map(|pixel| pixel as u8).collect())
            } else {
                Levels::U16(pixels)
            };
            let name = if raster.interleaved_by_line.is_some() {
                format!("{name}, part {}", index + 1)
            } else {
                name.to_owned()
            };
            let field = Field::new(shape, levels, Geometry::Grid { corner, step });
            let mut field = match scaling {
                Some(scaling) => field.measuring(
                    name,
                    if scaling.unit == "K" {
                        Quantity::Infrared
                    } else {
                        Quantity::Other
                    },
                    scaling.unit,
                    Scale::linear(None, scaling.multiplier, scaling.constant),
                ),
                None => field.measuring(name, Quantity::Grey, "1", Scale::linear(None, 1.0, 0.0)),
            };
            if let Scale::Linear { flags, .. } = &mut field.scale
                && has_gaps
            {
                flags.push((UNSENT.into(), Flag::NoData));
            }
            if let Some(&highest) = self.palette.keys().max() {
                field.embedded_colours = Some(
                    (0..=highest)
                        .map(|level| self.palette.get(&level).copied().unwrap_or(Colour::CLEAR))
                        .collect(),
                );
            }
            let is_byte_a_pixel = raster
                .row_spans
                .iter()
                .all(|row| row.length == columns.next_multiple_of(2))
                && raster.interleaved_by_line.is_none();
            let storage = Storage {
                packing: if is_byte_a_pixel {
                    Packing::Cells { bits: 8 }
                } else {
                    Packing::Opaque
                },
                rows: raster.row_spans.clone(),
            };
            self.product
                .add_field(field.stored(storage), frame.clone(), span);
        }
        Ok(())
    }
}
