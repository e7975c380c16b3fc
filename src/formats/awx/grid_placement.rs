//! Decides where a grid lies on the earth.
//!
//! The header gives two corners and also a spacing. The corners decide. Where the spacing agrees
//! with them, it refines them past their hundredths of a degree. Otherwise there is a warning.

use super::cells::RasterSize;
use super::codes;
use super::degree_grid::{self, RasterLocation, Scope};
use crate::geo::METRES_PER_DEGREE;
use crate::scene::{Product, Span};

/// How closely the spacing must reproduce the corners, which are stored in hundredths of a degree.
const TOLERANCE_DEG: f64 = 0.015;

/// What the stored east longitude may fall short by: nothing, a turn of the earth, or the 65,536
/// hundredths at which its word wraps round.
const LONGITUDE_WRAPS_DEG: [f64; 3] = [0.0, 360.0, 655.36];

/// What a grid's header says about where it lies.
pub struct GridPlacement {
    /// The bytes of these items, which warnings point to.
    pub span: Span,
    /// `north` is the latitude of the first row, even where the rows run northwards.
    pub corners: Scope,
    /// One of [`codes::SPACING_UNITS`].
    pub spacing_unit: i64,
    /// The distance between columns, in that unit.
    pub spacing_across: f64,
    /// The distance between rows, in that unit.
    pub spacing_down: f64,
    pub size: RasterSize,
}

/// Where the outermost points of a grid are taken to be.
struct OuterPoints {
    scope: Scope,
    /// What is in doubt about them, if anything.
    warning: Option<&'static str>,
}

impl GridPlacement {
    /// Places the grid on the earth or, if its corners are impossible, on a page.
    pub fn locate(&self, product: &mut Product) -> RasterLocation {
        let outer_points = self.outer_points();
        let Some(location) = degree_grid::locate(outer_points.scope, self.size) else {
            product.warn(
                self.span,
                "the grid's corners are impossible, so it is shown on a page",
            );
            return RasterLocation::on_page(self.size);
        };
        if let Some(warning) = outer_points.warning {
            product.warn(self.span, warning);
        }
        location.into()
    }

    fn outer_points(&self) -> OuterPoints {
        let rows = self.size.rows as f64;
        let columns = self.size.columns as f64;

        // As a rule, the corners are grid points.
        if let Some(scope) = self.corners_by_spacing(rows - 1.0, columns - 1.0) {
            return OuterPoints {
                scope,
                warning: None,
            };
        }

        // If they are one step further apart, the points lie half a step inside them.
        if let Some(edges) = self.corners_by_spacing(rows, columns) {
            let half_down_deg = (edges.south - edges.north) / rows / 2.0;
            let half_across_deg = (edges.east - edges.west) / columns / 2.0;
            return OuterPoints {
                scope: Scope {
                    north: edges.north + half_down_deg,
                    south: edges.south - half_down_deg,
                    west: edges.west + half_across_deg,
                    east: edges.east - half_across_deg,
                },
                warning: Some(
                    "the corners are a mesh further apart than the points reach, \
                     so they are taken as the cells' outer edges",
                ),
            };
        }

        let warning = match self.spacing_unit {
            codes::SPACING_IN_KILOMETRES | codes::SPACING_IN_METRES => {
                "the spacing is a distance but the header names no projection, \
                 so the points are spread evenly in degrees between the corners"
            }
            _ => "the spacing does not agree with the corners, which are followed",
        };
        OuterPoints {
            scope: self.corners,
            warning: Some(warning),
        }
    }

    /// The corners, with the second worked out as so many steps from the first.
    ///
    /// None unless that agrees with the header's second corner.
    fn corners_by_spacing(&self, steps_down: f64, steps_across: f64) -> Option<Scope> {
        let stated = self.corners;
        let unit_deg = self.spacing_unit_deg()?;
        let height_deg = self.spacing_down * unit_deg * steps_down;
        let width_deg = self.spacing_across * unit_deg * steps_across;
        // Rows run from the first latitude to the second, whichever is the northern.
        let south = stated.north + height_deg.copysign(stated.south - stated.north);
        let east = stated.west + width_deg;

        let south_agrees = (south - stated.south).abs() < TOLERANCE_DEG;
        let east_agrees = LONGITUDE_WRAPS_DEG
            .iter()
            .any(|wrap_deg| (east - stated.east - wrap_deg).abs() < TOLERANCE_DEG);
        (south_agrees && east_agrees).then_some(Scope {
            south,
            east,
            ..stated
        })
    }

    /// The size of the spacing's unit. None for a unit that is not known.
    fn spacing_unit_deg(&self) -> Option<f64> {
        match self.spacing_unit {
            codes::SPACING_IN_HUNDREDTHS => Some(0.01),
            codes::SPACING_IN_KILOMETRES => Some(1000.0 / METRES_PER_DEGREE),
            codes::SPACING_IN_METRES => Some(1.0 / METRES_PER_DEGREE),
            codes::SPACING_IN_MODEL_STEPS => Some(0.5625),
            _ => None,
        }
    }
}
