//! Where a grid lies on the earth.

use super::placement::degree_grid;
use crate::geo::METRES_PER_DEGREE;
use crate::scene::{CoordinateSystem, Geometry, Product, Span};

/// Corners are stored in hundredths of a degree.
const TOLERANCE_DEG: f64 = 0.015;

/// What the header says of a grid's place.
pub struct GridCorners {
    pub span: Span,
    /// North, south, west and east.
    pub corners: [f64; 4],
    pub spacing_unit: i64,
    /// Across and down.
    pub spacing: [f64; 2],
    pub shape: [usize; 2],
}

impl GridCorners {
    /// Across and down. None for a unit that is not known.
    fn spacing_deg(&self) -> Option<[f64; 2]> {
        let degrees_per_unit = match self.spacing_unit {
            0 => 0.01,
            1 => 1000.0 / METRES_PER_DEGREE,
            2 => 1.0 / METRES_PER_DEGREE,
            9 => 0.5625,
            _ => return None,
        };
        Some(self.spacing.map(|units| units * degrees_per_unit))
    }

    /// The south and east edges that lie this many meshes more than the grid has from the north-west corner, if they
    /// are the header's own.
    fn far_corner(&self, extra_meshes: f64) -> Option<[f64; 2]> {
        let [north, south, west, east] = self.corners;
        let [across, down] = self.spacing_deg()?;
        let [meshes_down, meshes_across] =
            self.shape.map(|points| points as f64 - 1.0 + extra_meshes);
        // Rows run from the first latitude to the second, whichever is the northern.
        let by_steps_south = north + (down * meshes_down).copysign(south - north);
        let by_steps_east = west + across * meshes_across;
        let agrees = (by_steps_south - south).abs() < TOLERANCE_DEG
            && [0.0, 360.0, 655.36]
                .iter()
                .any(|turn| (by_steps_east - east - turn).abs() < TOLERANCE_DEG);
        agrees.then_some([by_steps_south, by_steps_east])
    }

    /// The outer grid points, and what is in doubt about them. The corners decide; the spacing refines or checks them.
    fn outer_points(&self) -> ([f64; 4], Option<&'static str>) {
        let [north, _, west, _] = self.corners;
        if let Some([south, east]) = self.far_corner(0.0) {
            return ([north, south, west, east], None);
        } else if let Some([south, east]) = self.far_corner(1.0) {
            let half_down = (south - north) / self.shape[0] as f64 / 2.0;
            let half_across = (east - west) / self.shape[1] as f64 / 2.0;
            let doubt = "the corners are a mesh further apart than the points reach, so they are taken as the cells' outer edges";
            return (
                [
                    north + half_down,
                    south - half_down,
                    west + half_across,
                    east - half_across,
                ],
                Some(doubt),
            );
        }
        let doubt = match self.spacing_unit {
            1 | 2 => {
                "the spacing is a distance but the header names no projection, so the points are spread evenly in degrees between the corners"
            }
            _ => "the spacing does not agree with the corners, which are followed",
        };
        (self.corners, Some(doubt))
    }

    pub fn place(&self, product: &mut Product) -> (Geometry, CoordinateSystem) {
        let [rows, columns] = self.shape;
        let (points, doubt) = self.outer_points();
        let Some((geometry, georef)) = degree_grid(points, rows, columns) else {
            product.warn(
                self.span,
                "the grid's corners are impossible, so it is shown on a page",
            );
            return (Geometry::image(rows), CoordinateSystem::Page);
        };
        if let Some(doubt) = doubt {
            product.warn(self.span, doubt);
        }
        (geometry, georef.into())
    }
}
