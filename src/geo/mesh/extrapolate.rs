//! Extends a mesh to the edges of its image.
//!
//! A file's table leaves out the crossings that are beyond the image. The cells along the rim then
//! lack corners, and their pixels could not be located. Those corners are estimated here.

use kurbo::{Point, Rect, Vec2};

use super::Mesh;
use crate::geo::LatLon;

/// The first round of estimates reaches the sides of the image, and the next ones its corners.
const ROUNDS: usize = 3;

/// Where a missing crossing would be, in local coordinates.
struct Estimate {
    point: Point,
    /// The distance between neighbouring crossings there.
    spacing: f64,
}

impl Estimate {
    /// The point one `step` on from a known neighbour.
    fn stepping(neighbour: Point, step: Vec2) -> Self {
        Self {
            point: neighbour + step,
            spacing: step.length(),
        }
    }

    /// None if there are no estimates.
    fn mean(estimates: &[Self]) -> Option<Self> {
        let count = estimates.len() as f64;
        let point_sum = estimates
            .iter()
            .map(|estimate| estimate.point.to_vec2())
            .reduce(|sum, next| sum + next)?;
        let spacing_sum: f64 = estimates.iter().map(|estimate| estimate.spacing).sum();
        Some(Self {
            point: (point_sum / count).to_point(),
            spacing: spacing_sum / count,
        })
    }
}

impl Mesh {
    /// The mesh with estimates of the crossings just outside `image`, which is in local
    /// coordinates.
    pub fn extended_past(self, image: Rect) -> Self {
        let mut mesh = self.with_margin();
        for _ in 0..ROUNDS {
            mesh.crossings = mesh
                .columns_and_rows()
                .map(|(column, row)| mesh.known_or_estimated(column, row, image))
                .collect();
        }
        mesh
    }

    /// Adds an empty row to the north and the south. Unless the graticule goes all the way round
    /// the earth, it also adds an empty column to the east and the west.
    fn with_margin(self) -> Self {
        let has_room = (self.columns + 1) as f64 * self.step_deg < 360.0;
        let margin_columns = usize::from(has_room);
        let columns = self.columns + 2 * margin_columns;

        let mut crossings = Vec::new();
        for old_row in -1..=self.rows() as isize {
            for column in 0..columns {
                let old_column = column as isize - margin_columns as isize;
                crossings.push(self.signed_crossing(old_column, old_row));
            }
        }
        Self {
            north_west: LatLon::new(
                self.north_west.lat + self.step_deg,
                self.north_west.lon - margin_columns as f64 * self.step_deg,
            ),
            step_deg: self.step_deg,
            columns,
            crossings,
        }
    }

    /// As [`Self::crossing`], for a column or row that may be negative.
    fn signed_crossing(&self, column: isize, row: isize) -> Option<Point> {
        self.crossing(usize::try_from(column).ok()?, usize::try_from(row).ok()?)
    }

    fn known_or_estimated(&self, column: usize, row: usize, image: Rect) -> Option<Point> {
        if let Some(known) = self.crossing(column, row) {
            return Some(known);
        }
        let Estimate { point, spacing } = self.estimate(column as isize, row as isize)?;
        // A crossing that would lie well inside the image was left out for another reason, such as
        // being beyond the earth's limb.
        let well_inside = image.inflate(-spacing / 4.0, -spacing / 4.0);
        if well_inside.contains(point) {
            return None;
        }
        Some(point)
    }

    /// Where the crossings round a missing one would put it.
    fn estimate(&self, column: isize, row: isize) -> Option<Estimate> {
        let neighbour =
            |east: isize, south: isize| self.signed_crossing(column + east, row + south);
        let mut estimates = Vec::new();

        // Completing a parallelogram follows the graticule's curve better than a straight line.
        for (east, south) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
            if let Some(in_row) = neighbour(east, 0)
                && let Some(in_column) = neighbour(0, south)
                && let Some(diagonal) = neighbour(east, south)
            {
                estimates.push(Estimate::stepping(in_row, in_column - diagonal));
            }
        }
        if estimates.is_empty() {
            for (east, south) in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
                if let Some(near) = neighbour(east, south)
                    && let Some(far) = neighbour(2 * east, 2 * south)
                {
                    estimates.push(Estimate::stepping(near, near - far));
                }
            }
        }
        Estimate::mean(&estimates)
    }
}
