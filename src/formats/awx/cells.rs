//! Reads the data of images and grids: rows of cells of one, two or four bytes.

use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{Levels, Product, Storage};

/// The size of an image or a grid.
#[derive(Clone, Copy)]
pub struct RasterSize {
    pub rows: usize,
    pub columns: usize,
}

impl RasterSize {
    /// The size in the order that a field takes it.
    pub fn shape(self) -> [usize; 2] {
        [self.rows, self.columns]
    }
}

/// The cells of one image plane or grid.
pub struct StoredCells {
    /// The cells as unsigned numbers, row by row. There are fewer if the file is cut short.
    pub levels: Levels,
    /// Where each cell is in the file.
    pub storage: Storage,
}

/// Reads as many of the cells as the file holds, and warns if they stop early.
pub fn read_cells(
    data: &mut Reader<'_>,
    product: &mut Product,
    RasterSize { rows, columns }: RasterSize,
    cell_bytes: usize,
) -> Result<StoredCells> {
    data.spend_field(rows, columns)?;
    if rows * columns == 0 {
        return Err(DecodeError::malformed(
            data.ahead(1),
            format!("the header gives a size of {rows} by {columns} cells"),
        ));
    }
    if !matches!(cell_bytes, 1 | 2 | 4) {
        return Err(DecodeError::unsupported(
            data.ahead(1),
            format!("cells of {cell_bytes} bytes are not defined"),
        ));
    }

    let row_bytes = columns * cell_bytes;
    let stated_bytes = rows * row_bytes;
    let span = data.ahead(stated_bytes);
    let bytes = data.clone().split(span.length).rest();
    // The cells are decoded all at once, but the inspector lists them by row.
    data.section("Data", |data| {
        for row in 0..span.length.div_ceil(row_bytes) {
            data.data(format_args!("Row {row}"), row_bytes);
        }
    });

    // The planes of a colour image are read in turn. Only the first that ends early warns.
    if span.length < stated_bytes && !product.warnings.iter().any(|warning| warning.is_cut_short) {
        let whole_rows = span.length / row_bytes;
        product.warn_cut_short(
            data.behind(1),
            format!("the file is cut short: {whole_rows} of its {rows} rows are here"),
        );
    }

    let levels = match cell_bytes {
        1 => Levels::U8(bytes.to_vec()),
        2 if data.little_endian => Levels::U16(decode_all(bytes, u16::from_le_bytes)),
        2 => Levels::U16(decode_all(bytes, u16::from_be_bytes)),
        _ if data.little_endian => Levels::U32(decode_all(bytes, u32::from_le_bytes)),
        _ => Levels::U32(decode_all(bytes, u32::from_be_bytes)),
    };
    Ok(StoredCells {
        levels,
        storage: Storage::contiguous(span, rows, columns, cell_bytes),
    })
}

/// Decodes each whole cell of `N` bytes.
fn decode_all<const N: usize, T>(bytes: &[u8], decode: impl Fn([u8; N]) -> T) -> Vec<T> {
    let (cells, _partial_cell) = bytes.as_chunks::<N>();
    cells.iter().map(|&cell| decode(cell)).collect()
}
