//! Where a field's cells lie in the file, for going between a cell and its bytes.

use super::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Packing {
    /// Each cell takes this many bits.
    Cells { bits: usize },
    /// Each byte holds a run length in its high half.
    NibbleRuns,
    /// A byte of run length, then a byte of level.
    ByteRuns,
    /// A cell cannot be told from the rest of its row.
    #[default]
    Opaque,
}

#[derive(Clone, Debug, Default)]
pub struct Storage {
    pub packing: Packing,
    /// The bytes of each row of the field.
    pub rows: Vec<Span>,
}

impl Storage {
    /// Rows of equal length, one after another from the start of `data`, as far as it goes.
    pub fn contiguous(data: Span, rows: usize, columns: usize, bytes_per_cell: usize) -> Self {
        let row_bytes = columns * bytes_per_cell;
        let starts = (0..rows)
            .map(|row| row * row_bytes)
            .take_while(|&start| start < data.length);
        let rows = starts.map(|start| Span {
            offset: data.offset + start,
            length: row_bytes.min(data.length - start),
            ..data
        });
        Self {
            packing: Packing::Cells {
                bits: 8 * bytes_per_cell,
            },
            rows: rows.collect(),
        }
    }
}

impl Storage {
    /// Each cell or run of a row: its bytes, and the columns it fills.
    fn pieces<'a>(
        &self,
        row: Span,
        buffer: &'a [u8],
    ) -> Box<dyn Iterator<Item = (Span, std::ops::Range<usize>)> + 'a> {
        let bytes = buffer.get(row.offset..row.end()).unwrap_or_default();
        let runs = move |size: usize, shift: u8| {
            bytes
                .iter()
                .step_by(size)
                .enumerate()
                .scan(0, move |column, (index, byte)| {
                    let first = std::mem::replace(column, *column + usize::from(byte >> shift));
                    Some((
                        Span {
                            offset: row.offset + index * size,
                            length: size,
                            ..row
                        },
                        first..*column,
                    ))
                })
        };
        match self.packing {
            Packing::NibbleRuns => Box::new(runs(1, 4)),
            Packing::ByteRuns => Box::new(runs(2, 0)),
            Packing::Cells { bits } => {
                Box::new((0..row.length * 8 / bits.max(1)).map(move |column| {
                    let (first, end) = (column * bits / 8, ((column + 1) * bits).div_ceil(8));
                    (
                        Span {
                            offset: row.offset + first,
                            length: end - first,
                            ..row
                        },
                        column..column + 1,
                    )
                }))
            }
            Packing::Opaque => Box::new(std::iter::once((row, 0..usize::MAX))),
        }
    }

    /// The bytes of a cell, or of the run that it is part of. `buffers` are the file and its streams.
    pub fn span_of(&self, row: usize, column: usize, buffers: &[Vec<u8>]) -> Option<Span> {
        let row = *self.rows.get(row)?;
        self.pieces(row, buffers.get(row.buffer)?)
            .find(|(_, columns)| columns.contains(&column))
            .map(|(span, _)| span)
    }

    /// The row and the columns that a byte fills.
    pub fn cells_at(
        &self,
        byte: Span,
        buffers: &[Vec<u8>],
    ) -> Option<(usize, std::ops::Range<usize>)> {
        let (index, row) = self
            .rows
            .iter()
            .enumerate()
            .find(|(_, row)| row.covers(byte))?;
        Some((
            index,
            self.pieces(*row, buffers.get(row.buffer)?)
                .find(|(span, _)| span.covers(byte))?
                .1,
        ))
    }
}
