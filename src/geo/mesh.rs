//! An image located by a table of where the crossings of a graticule fall in it.

use kurbo::{Affine, Point};

use super::LatLon;

#[derive(Debug, PartialEq)]
pub struct Mesh {
    pub north_west: LatLon,
    pub step_deg: f64,
    pub columns: usize,
    /// Image positions, row by row from the north-west; None for crossings outside the image.
    pub crossings: Vec<Option<Point>>,
}

impl Mesh {
    fn rows(&self) -> usize {
        self.crossings.len().checked_div(self.columns).unwrap_or(0)
    }

    fn corners(&self, column: usize, row: usize) -> Option<[Point; 4]> {
        let at = |column: usize, row: usize| {
            (column < self.columns).then(|| *self.crossings.get(row * self.columns + column)?)?
        };
        Some([at(column, row)?, at(column + 1, row)?, at(column, row + 1)?, at(column + 1, row + 1)?])
    }

    fn boxes(&self) -> impl Iterator<Item = (usize, usize, [Point; 4])> {
        (0..self.crossings.len()).filter_map(|index| {
            let (column, row) = (index.checked_rem(self.columns)?, index / self.columns);
            Some((column, row, self.corners(column, row)?))
        })
    }

    /// Whether any box of the graticule has all four corners.
    pub fn locates_anything(&self) -> bool {
        self.step_deg > 0.0 && self.boxes().next().is_some()
    }

    /// The image position of a place given in graticule steps from the north-west.
    fn interpolate(&self, steps: Point) -> Option<Point> {
        let (last_column, last_row) = (self.columns.checked_sub(1)?, self.rows().checked_sub(1)?);
        if !((-1e-6..=last_column as f64 + 1e-6).contains(&steps.x)
            && (-1e-6..=last_row as f64 + 1e-6).contains(&steps.y))
        {
            return None;
        }
        let column = (steps.x as usize).min(last_column.checked_sub(1)?);
        let row = (steps.y as usize).min(last_row.checked_sub(1)?);
        Some(blend(self.corners(column, row)?, steps - (column as f64, row as f64)))
    }

    pub fn to_own(&self, position: LatLon) -> Option<Point> {
        let east_deg = (position.lon - self.north_west.lon + 1e-9).rem_euclid(360.0);
        self.interpolate(Point::new(east_deg / self.step_deg, (self.north_west.lat - position.lat) / self.step_deg))
    }

    /// Newton's method, walking from box to box from one in the middle.
    pub fn to_earth(&self, own: Point) -> Option<LatLon> {
        let middle = (self.columns.saturating_sub(1) / 2, self.rows().saturating_sub(1) / 2);
        let (mut column, mut row, mut corners) = match self.corners(middle.0, middle.1) {
            Some(corners) => (middle.0, middle.1, corners),
            None => self.boxes().min_by_key(|(column, row, _)| column.abs_diff(middle.0) + row.abs_diff(middle.1))?,
        };
        let mut within = Point::new(0.5, 0.5);
        for _ in 0..64 {
            let here = blend(corners, within);
            let east = blend(corners, within + (1.0, 0.0)) - here;
            let south = blend(corners, within + (0.0, 1.0)) - here;
            let correction = (Affine::new([east.x, east.y, south.x, south.y, 0.0, 0.0]).inverse()
                * (own - here).to_point())
            .to_vec2();
            if !correction.is_finite() {
                return None;
            }
            let steps = within + (column as f64, row as f64) + correction;
            if correction.length() < 1e-7 {
                self.interpolate(steps)?;
                return LatLon::checked(
                    self.north_west.lat - steps.y * self.step_deg,
                    self.north_west.lon + steps.x * self.step_deg,
                );
            }
            // Off the known boxes, keep extrapolating from the last one.
            if let Some(next) = self.corners(steps.x.min(65_536.0) as usize, steps.y.min(65_536.0) as usize) {
                (column, row, corners) = (steps.x as usize, steps.y as usize, next);
            }
            within = steps - (column as f64, row as f64);
        }
        None
    }
}

fn blend([north_west, north_east, south_west, south_east]: [Point; 4], within: Point) -> Point {
    north_west.lerp(north_east, within.x).lerp(south_west.lerp(south_east, within.x), within.y)
}
