//! Unpacks the rows of an image into one level for each cell.
//!
//! A sweep is an image too, with a row for each radial. Most decoding time is spent here.

use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::scene::{Field, Geometry, Levels, Packing, Product, Span, Storage};

/// Every run of 4-bit length is written as a block of this many cells, and the next run overwrites
/// the excess. A copy of fixed size is faster than one of the run's true length.
const RUN_BLOCK_CELLS: usize = 16;
/// The most cells that one byte can stand for. It bounds the memory that a short file can reserve.
const MAX_CELLS_PER_BYTE: usize = 128;

/// The rows of an image, as far as they have been read.
pub struct Rows {
    columns: usize,
    levels: Vec<u8>,
    storage: Storage,
    /// The first row whose cells do not add up to `columns`.
    first_ragged_row: Option<Span>,
}

impl Rows {
    /// Charges an image of this size to the budgets, and reserves room for it.
    pub fn new(reader: &Reader<'_>, rows: usize, columns: usize, packing: Packing) -> Result<Self> {
        reader.spend_field(rows, columns)?;
        let cells = (rows * columns).min(reader.len() * MAX_CELLS_PER_BYTE);
        Ok(Self {
            columns,
            levels: Vec::with_capacity(cells + 2 * RUN_BLOCK_CELLS),
            storage: Storage {
                packing,
                rows: Vec::with_capacity(rows),
            },
            first_ragged_row: None,
        })
    }

    /// Reads `count` rows, each of which starts with its length.
    pub fn read_rows(&mut self, reader: &mut Reader<'_>, count: usize) -> Result<()> {
        for row in 0..count {
            reader.section(format_args!("Row {row}"), |reader| {
                let length = reader.count("Number of bytes in row", U16)?;
                self.read_row(reader, length)
            })?;
        }
        Ok(())
    }

    /// Reads a row of `length` bytes. It is cut, or filled with level 0, to the image's width.
    pub fn read_row(&mut self, reader: &mut Reader<'_>, length: usize) -> Result<()> {
        if reader.len() < length {
            return Err(reader.cut_short(&"Levels", length));
        }
        let bytes = reader.data("Levels", length);
        let start = self.levels.len();
        let cells = match self.storage.packing {
            Packing::NibbleRuns => self.append_nibble_runs(bytes),
            Packing::ByteRuns => self.append_byte_runs(bytes),
            _ => self.append_bytes(bytes),
        };
        self.levels.resize(start + self.columns, 0);

        let span = reader.behind(length);
        self.storage.rows.push(span);
        if cells != self.columns && self.first_ragged_row.is_none() {
            self.first_ragged_row = Some(span);
        }
        Ok(())
    }

    /// Each byte has a run length in its high half and a level in its low half. Returns the number
    /// of cells that they stand for.
    fn append_nibble_runs(&mut self, bytes: &[u8]) -> usize {
        let start = self.levels.len();
        self.levels
            .resize(start + self.columns + RUN_BLOCK_CELLS, 0);
        let row = self.levels.get_mut(start..).unwrap_or_default();
        let mut filled = 0;
        for &byte in bytes {
            if let Some(block) = row.get_mut(filled..filled + RUN_BLOCK_CELLS) {
                block.copy_from_slice(&[byte & 0x0F; RUN_BLOCK_CELLS]);
            }
            filled += usize::from(byte >> 4);
        }
        self.levels.truncate(start + filled);
        filled
    }

    /// Each pair of bytes is a run length and a level. Returns the number of cells, counted no
    /// further than it takes to tell that the row is too long.
    fn append_byte_runs(&mut self, bytes: &[u8]) -> usize {
        let start = self.levels.len();
        let (runs, _) = bytes.as_chunks();
        let cells = runs
            .iter()
            .flat_map(|&[run, level]| std::iter::repeat_n(level, run.into()));
        self.levels.extend(cells.take(self.columns + 1));
        self.levels.len() - start
    }

    /// Each byte is a cell. Returns the number of cells.
    fn append_bytes(&mut self, bytes: &[u8]) -> usize {
        let cells = bytes.get(..self.columns).unwrap_or(bytes);
        self.levels.extend_from_slice(cells);
        // An odd number of cells is padded to a whole halfword.
        let is_padded = bytes.len() == self.columns + 1;
        if is_padded { self.columns } else { bytes.len() }
    }

    /// Makes a field of `count` rows with no scale yet, and warns if any row had the wrong length.
    pub fn into_field(self, count: usize, geometry: Geometry, product: &mut Product) -> Field {
        let columns = self.columns;
        if let Some(span) = self.first_ragged_row {
            let message = format!(
                "rows do not all hold {columns} cells; \
                 long ones are cut, and short ones filled with level 0"
            );
            product.warn(span, message);
        }
        Field::new([count, columns], Levels::U8(self.levels), geometry).stored(self.storage)
    }
}
