//! The raster data block, 6/1, and the ways in which its pixels are packed.

use super::{
    FAX_COLUMNS, PACKED_AS_BYTES, PACKED_AS_NWS_RUNS, PACKED_BY_AFGWC, PACKED_BY_WIDTH_BLOCK,
    Raster, UNSENT,
};
use crate::formats::budget::{Budget, check_shape};
use crate::formats::fcm::bits::BitLayout;
use crate::formats::fcm::{Block, Chart};
use crate::formats::meaning::Meaning::Plain;
use crate::formats::reader::Item;
use crate::formats::reader::Width::U16;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::Span;

/// Fills a row, a column or a line length that the block does not give.
const NOT_GIVEN: i64 = 0xFFFF;
/// The size of the standard's largest matrix. It bounds the memory that a small file can take.
const MAX_SKIPPED_PIXELS: usize = 4096 * 4096;
/// A block is filled out to a byte pair, so its fill is less than this.
const PAIR_BITS: usize = 16;

// The kinds of byte in the NWS packing, which bits 5 and 4 give (section 9.3.1.1.2).
const WHITE_RUN: u8 = 0;
const BLACK_RUN: u8 = 1;
const FOUR_PIXELS: u8 = 2;
const CONTROL: u8 = 3;
/// The control byte that ends a line. Any other ends the block's data.
const END_OF_SCAN: usize = 0;
/// Runs are counted in groups of this many pixels.
const PIXELS_PER_GROUP: usize = 4;
/// A run's count has at most three hexadecimal digits.
const MAX_PLACE_VALUE: usize = 256;
const WHITE: u16 = 1;
const BLACK: u16 = 0;

/// What the NWS packing carries from one byte to the next, even into the next block.
#[derive(Default)]
pub struct RunLengthState {
    /// Set if the last byte was a digit of a run's count.
    last_digit: Option<RunDigit>,
    /// The index of the first pixel of the current line.
    line_start: usize,
}

/// One digit of a run's count. Successive bytes of one kind are its digits, the lowest first.
#[derive(Clone, Copy)]
struct RunDigit {
    kind: u8,
    place_value: usize,
}

/// Whether the pixels make whole lines of this length, with only zeros of fill after them.
fn makes_whole_lines(pixels: &[u32], columns: usize) -> bool {
    let fill = pixels.chunks_exact(columns).remainder();
    pixels.len() >= columns && fill.len() < PAIR_BITS && fill.iter().all(|&pixel| pixel == 0)
}

impl Raster {
    /// Writes `count` pixels of one value at the cursor.
    fn put(&mut self, data: &Reader<'_>, pixel: u16, count: usize) -> Result<()> {
        let end = self.cursor + count;
        if end > self.pixels.len() {
            check_shape(end.div_ceil(self.columns), self.columns, data.behind(1))?;
            data.spend(Budget::Cells, end - self.pixels.len())?;
            self.pixels.resize(end, UNSENT);
        }
        if let Some(run) = self.pixels.get_mut(self.cursor..end) {
            run.fill(pixel);
        }
        self.cursor = end;
        Ok(())
    }

    /// Takes the width from a data block if no definition has given one.
    fn ensure_width(&mut self, line_length: Option<usize>, block: Block) -> Result<()> {
        if self.columns > 0 {
            return Ok(());
        }
        self.columns = match line_length {
            Some(columns) => columns,
            None if self.pack_code == PACKED_AS_NWS_RUNS => FAX_COLUMNS,
            None => {
                return Err(DecodeError::malformed(
                    block.span,
                    "no block gives the raster's width, so its data are skipped",
                ));
            }
        };
        Ok(())
    }

    /// How the pixels are packed, given the layout that a 1/5 block has stated, if any.
    fn bit_layout(&self, stated: Option<BitLayout>, block: Block) -> Result<BitLayout> {
        match (self.pack_code, stated) {
            (PACKED_AS_BYTES | PACKED_BY_AFGWC | PACKED_BY_WIDTH_BLOCK, Some(layout)) => Ok(layout),
            (PACKED_BY_AFGWC, None) if self.bits_per_pixel > 0 => {
                Ok(BitLayout::continuous(self.bits_per_pixel))
            }
            (PACKED_AS_BYTES | PACKED_BY_AFGWC, None) => Ok(BitLayout::continuous(8)),
            (code, _) => Err(DecodeError::unsupported(
                block.span,
                format!(
                    "pack code {code} is not known or lacks its data width block, \
                     so the pixels are skipped"
                ),
            )),
        }
    }

    /// Makes the raster one larger each way if the first data block gives that line length, or if
    /// its pixels make whole lines only then.
    fn settle_size(&mut self, line_length: Option<usize>, pixels: &[u32]) {
        self.may_be_one_larger = false;
        let wider = self.columns + 1;
        let is_larger = match line_length {
            Some(columns) => columns == wider,
            None => makes_whole_lines(pixels, wider) && !makes_whole_lines(pixels, self.columns),
        };
        if is_larger {
            self.columns += 1;
            self.rows += 1;
        }
    }

    /// Moves the cursor to the row and column at which a block says that it begins.
    fn seek(&mut self, row: i64, column: i64, block: Block) -> Result<()> {
        if row == NOT_GIVEN || column == NOT_GIVEN {
            return Ok(());
        }
        // Some senders put zeros in every block, so the very first pixel is meant only while it is
        // missing.
        if row == 0 && column == 0 && self.pixels.first() != Some(&UNSENT) {
            return Ok(());
        }
        let start = row as usize * self.columns + column as usize;
        let gap = start.saturating_sub(self.pixels.len());
        if self.skipped_pixels + gap > MAX_SKIPPED_PIXELS {
            return Err(DecodeError::malformed(
                block.span,
                format!(
                    "row {row} is far beyond the pixels that have arrived, \
                     so the block is skipped"
                ),
            ));
        }
        self.cursor = start;
        self.skipped_pixels += gap;
        Ok(())
    }

    /// How many of a block's values are pixels. A block that ends with a line is filled out to a
    /// byte pair, and that fill is not pixels.
    fn count_without_fill(&self, values: usize, layout: BitLayout) -> usize {
        let left_in_line = self.columns - self.cursor % self.columns;
        let Some(after_first_line) = values.checked_sub(left_in_line) else {
            return values;
        };
        let after_last_line = after_first_line % self.columns;
        if after_last_line * (layout.field_bits as usize) < PAIR_BITS {
            values - after_last_line
        } else {
            values
        }
    }

    /// Writes pixels of a fixed size from the cursor onwards. `span` is where `bytes` lie.
    fn unpack_pixels(
        &mut self,
        data: &Reader<'_>,
        bytes: &[u8],
        layout: BitLayout,
        span: Span,
    ) -> Result<()> {
        let first_row = self.cursor / self.columns;
        let count = self.count_without_fill(layout.unpack(bytes).count(), layout);
        for pixel in layout.unpack(bytes).take(count) {
            self.put(data, pixel as u16, 1)?;
        }
        let end_row = self.cursor.div_ceil(self.columns);
        if self.row_spans.len() < end_row {
            self.row_spans.resize(end_row, Span::default());
        }
        if let Some(rows) = self.row_spans.get_mut(first_row..end_row) {
            rows.fill(span);
        }
        Ok(())
    }

    /// Writes black and white pixels that are packed as runs (section 9.3.1.1.2).
    fn unpack_runs(&mut self, data: &Reader<'_>, bytes: &[u8]) -> Result<()> {
        for &byte in bytes {
            let kind = (byte >> 4) & 3;
            let nibble = usize::from(byte & 0xF);
            let line_end = self.run_lengths.line_start + self.columns;
            let left_in_line = line_end.saturating_sub(self.cursor);
            let last_digit = self.run_lengths.last_digit.take();
            match (kind, nibble) {
                (WHITE_RUN | BLACK_RUN, _) => {
                    let place_value = match last_digit {
                        Some(last) if last.kind == kind && last.place_value < MAX_PLACE_VALUE => {
                            last.place_value * 16
                        }
                        _ => 1,
                    };
                    let pixel = if kind == WHITE_RUN { WHITE } else { BLACK };
                    let length = PIXELS_PER_GROUP * nibble * place_value;
                    self.put(data, pixel, length.min(left_in_line))?;
                    self.run_lengths.last_digit = Some(RunDigit { kind, place_value });
                }
                (FOUR_PIXELS, _) => {
                    for bit in (0..4).rev().take(left_in_line) {
                        self.put(data, ((nibble >> bit) & 1) as u16, 1)?;
                    }
                }
                (CONTROL, END_OF_SCAN) => {
                    self.put(data, WHITE, left_in_line)?;
                    self.run_lengths.line_start = self.cursor;
                }
                _ => break,
            }
        }
        Ok(())
    }
}

impl Chart {
    /// Block 6/1 (Figure 9-3).
    pub fn read_raster_data(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [row, column, line_length] = data.numbers([
            Item::new("Row", U16, Plain),
            Item::new("Column", U16, Plain),
            Item::new("Pixels a line", U16, Plain),
        ])?;
        let line_length = match line_length {
            0 | NOT_GIVEN => None,
            pixels => Some(pixels as usize),
        };
        let stated_layout = self.stated_bit_layout(block);
        let raster = &mut self.raster;
        raster.ensure_width(line_length, block)?;
        raster.data_span = Some(raster.data_span.unwrap_or(block.span).through(block.span));

        let span = data.ahead(usize::MAX);
        let bytes = data.data("Pixels", usize::MAX);
        if raster.pack_code == PACKED_AS_NWS_RUNS {
            raster.bits_per_pixel = 1;
            return raster.unpack_runs(data, bytes);
        }
        let layout = raster.bit_layout(stated_layout, block)?;
        if raster.bits_per_pixel == 0 || stated_layout.is_some() {
            raster.bits_per_pixel = layout.data_bits;
        }
        if raster.may_be_one_larger {
            let pixels: Vec<u32> = layout.unpack(bytes).collect();
            raster.settle_size(line_length, &pixels);
        }
        raster.seek(row, column, block)?;
        raster.unpack_pixels(data, bytes, layout, span)
    }
}
