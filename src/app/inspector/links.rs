//! From a shape to its bytes, and from bytes to their shapes.

use super::Inspected;
use crate::formats::structure::Role;
use crate::render::{CellRun, Highlight};
use crate::scene::{Content, Product, Span};

/// More rows than this are marked by the first and the last alone.
const MOST_ROWS_MARKED: usize = 24;

/// What the user pointed at.
#[derive(Clone, Debug, PartialEq)]
pub enum Wanted {
    /// A part of the structure tree.
    Part(usize),
    Bytes(Span),
    /// A shape, or with a row one dot of a table.
    Node {
        node: u32,
        row: Option<usize>,
    },
    Cell {
        node: u32,
        row: usize,
        column: usize,
    },
    Row {
        table: usize,
        row: usize,
    },
    /// The span counts in the archive, where the file is a member of one, so the words are matched first.
    Problem {
        message: String,
        span: Span,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    pub wanted: Wanted,
    pub part: usize,
    pub span: Span,
    /// A field's node, row and column.
    pub cell: Option<(u32, usize, usize)>,
    pub highlight: Highlight,
}

/// What was made of these bytes.
fn made_from(span: Span, product: &Product, buffers: &[Vec<u8>]) -> Highlight {
    let mut highlight = Highlight::default();
    let touches = |other: Span| other.length > 0 && (span.covers(other) || other.covers(span));
    for node in product.scene.descendants() {
        match &node.content {
            Content::Group(_) => {}
            Content::Line(_) | Content::Mark(_) => highlight
                .nodes
                .extend(touches(node.span).then_some(node.id)),
            Content::Points { table } => {
                let mut rows = product
                    .tables
                    .get(*table)
                    .into_iter()
                    .flat_map(|table| &table.rows);
                highlight.position = rows
                    .find(|row| row.span.covers(span))
                    .and_then(|row| row.position);
            }
            Content::Field(field) => {
                let rows: Vec<usize> = field
                    .storage
                    .rows
                    .iter()
                    .enumerate()
                    .filter(|(_, row)| row.length > 0 && span.covers(**row))
                    .map(|(row, _)| row)
                    .collect();
                let step = if rows.len() > MOST_ROWS_MARKED {
                    rows.len() - 1
                } else {
                    1
                };
                highlight
                    .cells
                    .extend(rows.iter().step_by(step).map(|&row| CellRun {
                        node: node.id,
                        row,
                        columns: 0..field.columns,
                    }));
                let within_row = rows
                    .is_empty()
                    .then(|| field.storage.cells_at(Span { length: 1, ..span }, buffers))
                    .flatten();
                highlight.cells.extend(
                    within_row
                        .filter(|(_, columns)| columns.start < field.columns)
                        .map(|(row, columns)| CellRun {
                            node: node.id,
                            row,
                            columns,
                        }),
                );
            }
        }
    }
    highlight
}

fn span_of(wanted: &Wanted, Inspected { structure, product }: &Inspected) -> Option<Span> {
    let of_row = |table: usize, row: usize| {
        Some(
            product
                .as_ref()
                .ok()?
                .tables
                .get(table)?
                .rows
                .get(row)?
                .span,
        )
    };
    let find = |node: u32| product.as_ref().ok()?.scene.find(node);
    Some(match *wanted {
        Wanted::Part(part) => structure.parts.get(part)?.record.span,
        Wanted::Bytes(span) => span,
        Wanted::Row { table, row } => of_row(table, row)?,
        Wanted::Node { node, row } => match find(node)?.dotted_table().zip(row) {
            Some((table, row)) => of_row(table, row)?,
            None => find(node)?.span,
        },
        Wanted::Cell { node, row, column } => find(node)?
            .field()?
            .storage
            .span_of(row, column, &structure.buffers)
            .unwrap_or(find(node)?.span),
        Wanted::Problem { ref message, span } => match product {
            Ok(product) => product
                .warnings
                .iter()
                .find(|warning| warning.message == *message)
                .map_or(span, |warning| warning.span),
            Err(error) => error.span.unwrap_or(span),
        },
    })
}

pub fn resolve(inspected: &Inspected, wanted: &Wanted) -> Option<Selection> {
    let (structure, span) = (&inspected.structure, span_of(wanted, inspected)?);
    let last = structure.buffers.get(span.buffer)?.len().checked_sub(1)?;
    let span = Span {
        offset: span.offset.min(last),
        length: span.length.clamp(1, last + 1 - span.offset.min(last)),
        ..span
    };
    let path = structure.path_to(span);
    let part = if let Wanted::Part(part) = *wanted {
        part
    } else {
        *path.last()?
    };
    let mut selection = Selection {
        wanted: wanted.clone(),
        part,
        span,
        cell: None,
        highlight: Highlight::default(),
    };
    let Ok(product) = &inspected.product else {
        return Some(selection);
    };
    selection.highlight = made_from(span, product, &structure.buffers);
    // A radial's angle draws nothing itself, so its radial is marked.
    let parent = path
        .iter()
        .rev()
        .nth(1)
        .and_then(|&parent| structure.parts.get(parent));
    if let Some(parent) = parent.filter(|_| selection.highlight == Highlight::default()) {
        selection.highlight = Some(made_from(parent.record.span, product, &structure.buffers))
            .filter(|wider| wider.cells.len() + wider.nodes.len() == 1)
            .unwrap_or_default();
    }
    selection.cell = match (wanted, selection.highlight.cells.as_slice()) {
        (&Wanted::Cell { node, row, column }, _) => Some((node, row, column)),
        (Wanted::Bytes(_), [CellRun { node, row, columns }]) if columns.len() < 256 => {
            Some((*node, *row, columns.start))
        }
        _ => None,
    };
    let leaf = structure.parts.get(part).map(|part| &part.record);
    if let (Wanted::Bytes(Span { length: 1, .. }), Some(leaf)) =
        (wanted, leaf.filter(|leaf| leaf.role == Role::Value))
    {
        (selection.span, selection.cell) = (leaf.span, None);
    } else if let (Some((node, row, column)), true) =
        (selection.cell, selection.highlight.cells.len() != 1)
    {
        selection.highlight.cells = vec![CellRun {
            node,
            row,
            columns: column..column + 1,
        }];
    }
    Some(selection)
}
