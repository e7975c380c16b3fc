//! Keeps each product within the limits of [`crate::limits`].
//!
//! A few bytes of a file can ask for gigabytes of cells or millions of shapes. So a decoder charges
//! what it is about to allocate to a [`Budget`], and the product is refused as soon as one is
//! exceeded.

use std::cell::Cell;

use super::{DecodeError, Reader, Result};
use crate::limits;
use crate::scene::Span;

/// A kind of thing of which one product may hold only so many.
#[derive(Clone, Copy)]
pub enum Budget {
    /// The cells of all fields together.
    Cells,
    /// Shapes, pages and table rows.
    Shapes,
    /// Points of lines, runs of text and table cells.
    Points,
    Fields,
}

impl Budget {
    fn limit(self) -> usize {
        match self {
            Self::Cells => limits::CELLS_ACROSS * limits::CELLS_ACROSS,
            Self::Shapes => limits::SHAPES,
            Self::Points => limits::POINTS,
            Self::Fields => limits::FIELDS,
        }
    }

    /// What is counted, as an error message names it.
    fn description(self) -> &'static str {
        match self {
            Self::Cells => "cells",
            Self::Shapes => "shapes and rows",
            Self::Points => "points and table cells",
            Self::Fields => "fields",
        }
    }
}

/// How much of each [`Budget`] the product that is being decoded has used.
#[derive(Default)]
pub struct Spending {
    cells: Cell<usize>,
    shapes: Cell<usize>,
    points: Cell<usize>,
    fields: Cell<usize>,
}

impl Spending {
    pub fn clear(&self) {
        for spent in [&self.cells, &self.shapes, &self.points, &self.fields] {
            spent.set(0);
        }
    }

    fn of(&self, budget: Budget) -> &Cell<usize> {
        match budget {
            Budget::Cells => &self.cells,
            Budget::Shapes => &self.shapes,
            Budget::Points => &self.points,
            Budget::Fields => &self.fields,
        }
    }
}

impl Reader<'_> {
    /// Charges `amount` to a budget. If that would exceed it, nothing is charged and the product is
    /// refused.
    pub fn spend(&self, budget: Budget, amount: usize) -> Result<()> {
        let spent = self.context.spending.of(budget);
        let total = spent.get().saturating_add(amount);
        let limit = budget.limit();
        if total > limit {
            let what = budget.description();
            let message = format!("the product is past the limit of {limit} {what}");
            return Err(DecodeError::too_large(self.ahead(1), message));
        }
        spent.set(total);
        Ok(())
    }

    /// Charges for a field and its cells. Call this before allocating them.
    pub fn spend_field(&self, rows: usize, columns: usize) -> Result<()> {
        check_shape(rows, columns, self.ahead(1))?;
        self.spend(Budget::Fields, 1)?;
        self.spend(Budget::Cells, rows * columns)
    }

    /// Refuses things that are nested too deeply. `what` names them in the plural.
    pub fn check_depth(&self, depth: usize, what: &str) -> Result<()> {
        let limit = limits::NESTING;
        if depth > limit {
            let message = format!("{what} are nested past the limit of {limit} deep");
            return Err(DecodeError::too_large(self.ahead(1), message));
        }
        Ok(())
    }
}

/// Refuses a field with too many rows or columns, without charging for it.
pub fn check_shape(rows: usize, columns: usize, span: Span) -> Result<()> {
    let limit = limits::CELLS_ACROSS;
    if rows.max(columns) > limit {
        return Err(DecodeError::too_large(
            span,
            format!("a field of {rows} by {columns} cells is past the limit of {limit} by {limit}"),
        ));
    }
    Ok(())
}
