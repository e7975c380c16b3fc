//! Where a field's cells lie in the file, so that the inspector can go from a cell to its bytes
//! and back.
//!
//! Only the span of each row is kept. The place of a cell within its row is worked out from the
//! packing when it is asked for.

use std::ops::Range;

use super::Span;

/// How the cells of a row are laid out in its bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Packing {
    /// Each cell takes this many bits.
    Cells { bits: usize },
    /// Each byte holds a run length in its high half.
    NibbleRuns,
    /// A byte of run length, then a byte of level.
    ByteRuns,
    /// A cell's bytes cannot be told from those of the rest of its row.
    #[default]
    Opaque,
}

/// The bytes that a field's cells were read from.
#[derive(Clone, Debug, Default)]
pub struct Storage {
    pub packing: Packing,
    /// The bytes of each row of the field.
    pub rows: Vec<Span>,
}

/// One cell of a row, or one run of equal cells.
struct RowPiece {
    span: Span,
    columns: Range<usize>,
}

impl Storage {
    /// Rows of equal length, one after another from the start of `data`, as far as it goes.
    pub fn contiguous(data: Span, rows: usize, columns: usize, bytes_per_cell: usize) -> Self {
        let row_bytes = columns * bytes_per_cell;
        let rows = (0..rows)
            .map(|row| row * row_bytes)
            .take_while(|&start| start < data.length)
            .map(|start| data.subspan(start, row_bytes.min(data.length - start)))
            .collect();
        Self {
            packing: Packing::Cells {
                bits: 8 * bytes_per_cell,
            },
            rows,
        }
    }

    /// The bytes of a cell, or of the run that it is part of. `buffers` are the file and the
    /// streams unpacked from it.
    pub fn span_of(&self, row: usize, column: usize, buffers: &[Vec<u8>]) -> Option<Span> {
        let row_span = *self.rows.get(row)?;
        let piece = self
            .pieces(row_span, buffers.get(row_span.buffer)?)
            .find(|piece| piece.columns.contains(&column))?;
        Some(piece.span)
    }

    /// The row and the columns that a byte fills.
    pub fn cells_at(&self, byte: Span, buffers: &[Vec<u8>]) -> Option<(usize, Range<usize>)> {
        let row = self.rows.iter().position(|span| span.covers(byte))?;
        let row_span = *self.rows.get(row)?;
        let piece = self
            .pieces(row_span, buffers.get(row_span.buffer)?)
            .find(|piece| piece.span.covers(byte))?;
        Some((row, piece.columns))
    }

    /// The pieces of a row, in order.
    fn pieces<'a>(&self, row: Span, buffer: &'a [u8]) -> Box<dyn Iterator<Item = RowPiece> + 'a> {
        let bytes = buffer.get(row.offset..row.end()).unwrap_or_default();
        match self.packing {
            Packing::Cells { bits } => Box::new(fixed_width_cells(row, bits)),
            Packing::NibbleRuns => Box::new(runs(row, bytes, 1, |byte| byte >> 4)),
            Packing::ByteRuns => Box::new(runs(row, bytes, 2, |byte| byte)),
            Packing::Opaque => Box::new(std::iter::once(RowPiece {
                span: row,
                columns: 0..usize::MAX,
            })),
        }
    }
}

/// The cells of a row in which each takes this many bits. Neighbours may share a byte.
fn fixed_width_cells(row: Span, bits: usize) -> impl Iterator<Item = RowPiece> {
    let count = row.length * 8 / bits.max(1);
    (0..count).map(move |column| {
        let start = column * bits / 8;
        let end = ((column + 1) * bits).div_ceil(8);
        RowPiece {
            span: row.subspan(start, end - start),
            columns: column..column + 1,
        }
    })
}

/// The runs of a row. `run_length` reads a run's length from its first byte.
fn runs(
    row: Span,
    bytes: &[u8],
    bytes_per_run: usize,
    run_length: fn(u8) -> u8,
) -> impl Iterator<Item = RowPiece> {
    let mut next_column = 0;
    let first_bytes = bytes.iter().step_by(bytes_per_run);
    first_bytes.enumerate().map(move |(index, &byte)| {
        let first_column = next_column;
        next_column += usize::from(run_length(byte));
        RowPiece {
            span: row.subspan(index * bytes_per_run, bytes_per_run),
            columns: first_column..next_column,
        }
    })
}
