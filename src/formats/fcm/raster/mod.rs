//! Raster images (mode 6).
//!
//! 1. Definition blocks give the size, the packing and the position of a [`Raster`]. Block 6/30 is
//!    here, and those of satellite images are in [`satellite`].
//! 2. Data blocks (6/1) fill it with [`pixels`].
//! 3. When the product ends or another image begins, it becomes one or two [`fields`].

mod fields;
mod pixels;
mod satellite;

use super::placement::PI_SET;
use super::records::Scaling;
use super::{Block, Chart};
use crate::formats::meaning::Meaning::{Codes, With};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U8;
use crate::formats::{Reader, Result};
use crate::geo::Georef;
use crate::scene::Span;

// The scan codes, which say where the first row of a raster or a grid is.
pub const SCAN_FROM_TOP: i64 = 1;
const SCAN_FROM_BOTTOM: i64 = 2;
pub const SCAN_CODE: Item = Item::new(
    "Scan code",
    U8,
    Codes(&[
        (SCAN_FROM_TOP, "from the upper left"),
        (SCAN_FROM_BOTTOM, "from the lower left"),
    ]),
);

// The pack codes. AFGWC is the Air Force Global Weather Central.
const PACKED_AS_BYTES: i64 = 0;
const PACKED_BY_AFGWC: i64 = 1;
const PACKED_BY_WIDTH_BLOCK: i64 = 2;
const PACKED_AS_NWS_RUNS: i64 = 128;
const PACK_CODE: Item = Item::new(
    "Pack code",
    U8,
    Codes(&[
        (PACKED_AS_BYTES, "a byte a pixel"),
        (PACKED_BY_AFGWC, "AFGWC"),
        (PACKED_BY_WIDTH_BLOCK, "by the data width block"),
        (PACKED_AS_NWS_RUNS, "NWS run lengths"),
    ]),
);

const MATRIX_CODE: Item = Item::new("Matrix code", U8, With(|code| format!("{code:o} (octal)")));

/// The width of a facsimile chart.
const FAX_COLUMNS: usize = 1728;
/// Stands for a pixel that no block has sent.
const UNSENT: u16 = u16::MAX;

/// How two images share one raster.
#[derive(Clone, Copy)]
enum Interleaving {
    AlternateLines,
    AlternateBytes,
}

/// What an image shows.
#[derive(Default)]
struct RasterName {
    /// As the user sees it.
    text: String,
    /// The same in the file's codes, for the series traits.
    code: String,
}

/// A raster while its blocks are arriving.
#[derive(Default)]
pub struct Raster {
    // What the definition blocks say.
    name: Option<RasterName>,
    /// 0 where the data must tell.
    columns: usize,
    /// 0 where the data must tell.
    rows: usize,
    /// Block 6/40 leaves open whether its last pixel and line count, so the first data must tell.
    may_be_one_larger: bool,
    /// 0 until a block gives it.
    bits_per_pixel: u32,
    pack_code: i64,
    is_bottom_up: bool,
    /// Whether the rows run from right to left.
    is_mirrored: bool,
    interleaving: Option<Interleaving>,
    scaling: Option<Scaling>,
    scan_area: satellite::ScanArea,
    georef: Option<Georef>,
    /// Why it cannot be located, if its blocks say where it is in a way that cannot be used.
    unlocated_reason: Option<&'static str>,

    // What the data blocks have brought.
    pixels: Vec<u16>,
    /// The index of the next pixel.
    cursor: usize,
    /// How many pixels the blocks have jumped over.
    skipped_pixels: usize,
    run_lengths: pixels::RunLengthState,
    /// The data that each row came in.
    row_spans: Vec<Span>,
    /// All of the data blocks.
    data_span: Option<Span>,
}

/// What a matrix code stands for (Figure 9-2).
struct Matrix {
    rows: usize,
    columns: usize,
    bits_per_pixel: u32,
}

impl Matrix {
    /// Some codes leave the size as `current` has it.
    fn from_code(code: i64, current: &Raster) -> Option<Self> {
        // Each side has eight codes, for pixels of 1 to 8 bits.
        let square = |side: usize| Self {
            rows: side,
            columns: side,
            bits_per_pixel: (code as u32 - 1) % 8 + 1,
        };
        let one_bit = |columns: usize| Self {
            rows: current.rows,
            columns,
            bits_per_pixel: 1,
        };
        match code {
            0 => Some(one_bit(current.columns)),
            0o1..=0o10 => Some(square(512)),
            0o11..=0o20 => Some(square(1024)),
            0o21..=0o30 => Some(square(2048)),
            0o41..=0o50 => Some(square(4096)),
            // This code is accepted as a decimal number too.
            0o63 | 63 => Some(one_bit(FAX_COLUMNS)),
            _ => None,
        }
    }
}

impl Chart {
    /// Sets the size of the raster. After a whole image, or one of another width, that begins the
    /// next image.
    fn set_raster_size(&mut self, reader: &Reader<'_>, rows: usize, columns: usize) -> Result<()> {
        let raster = &self.raster;
        let is_complete = raster.rows > 0 && raster.pixels.len() >= raster.rows * raster.columns;
        if !raster.pixels.is_empty() && (is_complete || columns != raster.columns) {
            self.finish_raster(reader)?;
        }
        self.raster.rows = rows;
        self.raster.columns = columns;
        Ok(())
    }

    /// Block 6/30 (Figure 9-2).
    pub fn read_pixel_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [pi_set, matrix_code, scan_code, pack_code] = data.facts(
            &mut self.product,
            [PI_SET, MATRIX_CODE, SCAN_CODE, PACK_CODE],
        )?;
        match Matrix::from_code(matrix_code, &self.raster) {
            Some(matrix) => {
                self.set_raster_size(data, matrix.rows, matrix.columns)?;
                self.raster.bits_per_pixel = matrix.bits_per_pixel;
            }
            None => self.product.warn(
                block.span,
                format!(
                    "matrix code {matrix_code:o} (octal) is not in the standard; \
                     the data's own line length is used"
                ),
            ),
        }
        self.raster.is_bottom_up = scan_code == SCAN_FROM_BOTTOM;
        self.raster.pack_code = pack_code;
        self.placement.pi_set = pi_set;
        Ok(())
    }
}
