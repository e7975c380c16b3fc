//! An image located by a table of where the crossings of a graticule fall in it.

use kurbo::{Affine, Point, Rect};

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
        Some([
            at(column, row)?,
            at(column + 1, row)?,
            at(column, row + 1)?,
            at(column + 1, row + 1)?,
        ])
    }

    fn boxes(&self) -> impl Iterator<Item = (usize, usize, [Point; 4])> {
        (0..self.crossings.len()).filter_map(|index| {
            let (column, row) = (index.checked_rem(self.columns)?, index / self.columns);
            Some((column, row, self.corners(column, row)?))
        })
    }

    fn crossing(&self, column: isize, row: isize) -> Option<Point> {
        let column = usize::try_from(column)
            .ok()
            .filter(|&column| column < self.columns)?;
        *self
            .crossings
            .get(usize::try_from(row).ok()? * self.columns + column)?
    }

    /// Where the crossings round a missing one would put it, with the length of a step there.
    fn extrapolate(&self, column: isize, row: isize) -> Option<(Point, f64)> {
        let at = |across: isize, down: isize| self.crossing(column + across, row + down);
        let in_line = [(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(across, down)| {
            let (near, far) = (at(across, down)?, at(2 * across, 2 * down)?);
            Some((near, near - far))
        });
        let by_box = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
            .map(|(across, down)| Some((at(across, 0)?, at(0, down)? - at(across, down)?)));
        // The fourth corner of a box follows the graticule's curve better than a straight line does.
        let mut estimates: Vec<_> = by_box.into_iter().flatten().collect();
        if estimates.is_empty() {
            estimates.extend(in_line.into_iter().flatten());
        }
        let count = estimates.len() as f64;
        let sum = estimates
            .iter()
            .map(|(from, step)| (*from + *step).to_vec2())
            .reduce(|sum, next| sum + next)?;
        Some((
            (sum / count).to_point(),
            estimates.iter().map(|(_, step)| step.length()).sum::<f64>() / count,
        ))
    }

    /// Adds an empty row or column on each side, unless the graticule goes all the way round.
    fn with_margin(self) -> Self {
        let margin = usize::from((self.columns + 1) as f64 * self.step_deg < 360.0);
        let columns = self.columns + 2 * margin;
        let places = (-1..=self.rows() as isize)
            .flat_map(|row| (0..columns).map(move |column| (column, row)));
        Self {
            crossings: places
                .map(|(column, row)| self.crossing(column as isize - margin as isize, row))
                .collect(),
            north_west: LatLon::new(
                self.north_west.lat + self.step_deg,
                self.north_west.lon - margin as f64 * self.step_deg,
            ),
            step_deg: self.step_deg,
            columns,
        }
    }

    /// A table leaves out the crossings beyond the image, so the boxes along its rim lack corners. This supplies them.
    pub fn extended_past(self, image: Rect) -> Self {
        let mut mesh = self.with_margin();
        // The first round reaches the sides of the image, and the next ones its corners.
        for _ in 0..3 {
            let fill = |(index, known): (usize, &Option<Point>)| {
                known.or_else(|| {
                    let (point, step) = mesh.extrapolate(
                        (index % mesh.columns) as isize,
                        (index / mesh.columns) as isize,
                    )?;
                    // One that would lie well inside was left out for another reason, such as the earth's limb.
                    let inner = image.inflate(-step / 4.0, -step / 4.0);
                    (!inner.contains(point)).then_some(point)
                })
            };
            mesh.crossings = mesh.crossings.iter().enumerate().map(fill).collect();
        }
        mesh
    }

    /// Each crossing in the image, with its place on the earth.
    pub fn known_points(&self) -> impl Iterator<Item = (Point, LatLon)> {
        self.crossings
            .iter()
            .enumerate()
            .filter_map(|(index, crossing)| {
                let (column, row) = (index.checked_rem(self.columns)?, index / self.columns);
                let LatLon { lat, lon } = self.north_west;
                Some((
                    (*crossing)?,
                    LatLon::checked(
                        lat - row as f64 * self.step_deg,
                        lon + column as f64 * self.step_deg,
                    )?,
                ))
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
        Some(blend(
            self.corners(column, row)?,
            steps - (column as f64, row as f64),
        ))
    }

    pub fn to_local(&self, position: LatLon) -> Option<Point> {
        let east_deg = (position.lon - self.north_west.lon + 1e-9).rem_euclid(360.0);
        self.interpolate(Point::new(
            east_deg / self.step_deg,
            (self.north_west.lat - position.lat) / self.step_deg,
        ))
    }

    /// Newton's method, walking from box to box from one in the middle.
    pub fn to_earth(&self, own: Point) -> Option<LatLon> {
        let middle = (
            self.columns.saturating_sub(1) / 2,
            self.rows().saturating_sub(1) / 2,
        );
        let (mut column, mut row, mut corners) = match self.corners(middle.0, middle.1) {
            Some(corners) => (middle.0, middle.1, corners),
            None => self.boxes().min_by_key(|(column, row, _)| {
                column.abs_diff(middle.0) + row.abs_diff(middle.1)
            })?,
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
            if let Some(next) = self.corners(
                steps.x.min(65_536.0) as usize,
                steps.y.min(65_536.0) as usize,
            ) {
                (column, row, corners) = (steps.x as usize, steps.y as usize, next);
            }
            within = steps - (column as f64, row as f64);
        }
        None
    }
}

fn blend([north_west, north_east, south_west, south_east]: [Point; 4], within: Point) -> Point {
    north_west
        .lerp(north_east, within.x)
        .lerp(south_west.lerp(south_east, within.x), within.y)
}
