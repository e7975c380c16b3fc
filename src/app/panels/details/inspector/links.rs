//! From a shape to its bytes, and from bytes to what was made of them.

use super::Inspection;
use crate::app::state::{CellAddress, Target};
use crate::formats::structure::{Role, Structure};
use crate::render::{CellRun, Highlight};
use crate::scene::{Content, Field, Product, Span, TableRowIndex};

/// More rows than this are marked by the first and the last alone.
const MOST_ROWS_MARKED: usize = 24;
/// Bytes that make more cells than this are a whole row, and not one run of equal cells.
const LONGEST_RUN: usize = 255;

/// A target, as each of the three views shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct ByteSelection {
    pub target: Target,
    /// The index of its part in the structure tree.
    pub part: usize,
    pub span: Span,
    /// Set where it comes down to one cell, or one run of equal cells.
    pub cell: Option<CellAddress>,
    pub highlight: Highlight,
}

pub fn resolve(inspection: &Inspection, target: &Target) -> Option<ByteSelection> {
    let structure = &inspection.structure;
    let span = within_buffer(span_of(target, inspection)?, structure)?;
    let path = structure.path_to(span);
    let part = match *target {
        Target::Part(part) => part,
        _ => *path.last()?,
    };
    let mut selection = ByteSelection {
        target: target.clone(),
        part,
        span,
        cell: None,
        highlight: Highlight::default(),
    };
    let Ok(product) = &inspection.product else {
        return Some(selection);
    };
    selection.highlight = highlight_for(span, &path, product, structure);
    selection.cell = cell_of(target, &selection.highlight);

    let is_one_byte = matches!(target, Target::Bytes(Span { length: 1, .. }));
    if is_one_byte
        && let Some(leaf) = structure.parts.get(part)
        && leaf.record.role == Role::Value
    {
        // One byte of a number selects the whole number.
        selection.span = leaf.record.span;
        selection.cell = None;
    } else if let Some(CellAddress { node, row, column }) = selection.cell
        && selection.highlight.cells.len() != 1
    {
        // The cell's own bytes are not known, so its span would mark the whole field.
        selection.highlight.cells = vec![CellRun {
            node,
            row,
            columns: column..column + 1,
        }];
    }
    Some(selection)
}

/// Cuts a span down to its buffer, and gives it at least one byte.
fn within_buffer(span: Span, structure: &Structure) -> Option<Span> {
    let buffer_length = structure.buffers.get(span.buffer)?.len();
    let offset = span.offset.min(buffer_length.checked_sub(1)?);
    Some(Span {
        offset,
        length: span.length.clamp(1, buffer_length - offset),
        ..span
    })
}

fn span_of(target: &Target, inspection: &Inspection) -> Option<Span> {
    let product = inspection.product.as_ref().ok();
    match *target {
        Target::Part(part) => Some(inspection.structure.parts.get(part)?.record.span),
        Target::Bytes(span) => Some(span),
        Target::Row(index) => span_of_row(product?, index),
        Target::Node { node, row } => {
            let node = product?.scene.find(node)?;
            match (node.dotted_table(), row) {
                (Some(table), Some(row)) => span_of_row(product?, TableRowIndex { table, row }),
                _ => Some(node.span),
            }
        }
        Target::Cell(cell) => {
            let node = product?.scene.find(cell.node)?;
            let of_cell =
                node.field()?
                    .storage
                    .span_of(cell.row, cell.column, &inspection.structure.buffers);
            Some(of_cell.unwrap_or(node.span))
        }
        Target::Problem { ref message, span } => {
            Some(span_of_problem(message, inspection).unwrap_or(span))
        }
    }
}

fn span_of_row(product: &Product, index: TableRowIndex) -> Option<Span> {
    Some(product.tables.get(index.table)?.rows.get(index.row)?.span)
}

fn span_of_problem(message: &str, inspection: &Inspection) -> Option<Span> {
    match &inspection.product {
        Ok(product) => product
            .warnings
            .iter()
            .find(|warning| warning.message == message)
            .map(|warning| warning.span),
        Err(error) => error.span,
    }
}

fn cell_of(target: &Target, highlight: &Highlight) -> Option<CellAddress> {
    match (target, highlight.cells.as_slice()) {
        (Target::Cell(cell), _) => Some(*cell),
        (Target::Bytes(_), [run]) if run.columns.len() <= LONGEST_RUN => Some(CellAddress {
            node: run.node,
            row: run.row,
            column: run.columns.start,
        }),
        _ => None,
    }
}

/// What was made of a span. If that is nothing, the one thing made of its parent in the tree.
///
/// A radial's angle, for example, draws nothing itself, and so marks its radial.
fn highlight_for(
    span: Span,
    path: &[usize],
    product: &Product,
    structure: &Structure,
) -> Highlight {
    let direct = made_from(span, product, &structure.buffers);
    if direct == Highlight::default()
        && let [.., parent, _] = path
        && let Some(parent) = structure.parts.get(*parent)
    {
        let wider = made_from(parent.record.span, product, &structure.buffers);
        if wider.cells.len() + wider.nodes.len() == 1 {
            return wider;
        }
    }
    direct
}

fn made_from(span: Span, product: &Product, buffers: &[Vec<u8>]) -> Highlight {
    let mut highlight = Highlight::default();
    for node in product.scene.descendants() {
        match &node.content {
            Content::Group(_) => {}
            Content::Line(_) | Content::Mark(_) => {
                if node.span.length > 0 && (span.covers(node.span) || node.span.covers(span)) {
                    highlight.nodes.push(node.id);
                }
            }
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
            Content::Field(field) => highlight
                .cells
                .extend(cells_made_from(span, node.id, field, buffers)),
        }
    }
    highlight
}

/// The whole rows that a span covers, or else the cells of its first byte.
fn cells_made_from(span: Span, node: u32, field: &Field, buffers: &[Vec<u8>]) -> Vec<CellRun> {
    let mut rows = Vec::new();
    for (row, row_span) in field.storage.rows.iter().enumerate() {
        if row_span.length > 0 && span.covers(*row_span) {
            rows.push(row);
        }
    }
    if rows.is_empty() {
        return match field.storage.cells_at(Span { length: 1, ..span }, buffers) {
            Some((row, columns)) if columns.start < field.columns => {
                vec![CellRun { node, row, columns }]
            }
            _ => Vec::new(),
        };
    }
    if rows.len() > MOST_ROWS_MARKED {
        rows.drain(1..rows.len() - 1);
    }
    rows.into_iter()
        .map(|row| CellRun {
            node,
            row,
            columns: 0..field.columns,
        })
        .collect()
}
