//! Distances on the ground, and a set of points that finds the nearest of them quickly.

use std::collections::HashMap;

use kurbo::Point;

const METRES_PER_DEGREE: f64 = 111_195.0;

/// Good for points that are close together.
pub fn metres_between(a: Point, b: Point) -> f64 {
    let east_deg = (a.x - b.x) * a.y.midpoint(b.y).to_radians().cos();
    east_deg.hypot(a.y - b.y) * METRES_PER_DEGREE
}

pub fn length_m(line: &[Point]) -> f64 {
    let segments = line.array_windows();
    segments.map(|&[from, to]| metres_between(from, to)).sum()
}

/// The line with points added, so that none is more than `step_m` from the next.
pub fn densified(line: &[Point], step_m: f64) -> Vec<Point> {
    let mut points = Vec::new();
    for &[from, to] in line.array_windows() {
        let steps = (metres_between(from, to) / step_m).ceil();
        points.extend((0..steps as u32).map(|step| from.lerp(to, f64::from(step) / steps)));
    }
    points.extend(line.last());
    points
}

/// Points, sorted into square cells.
pub struct PointGrid {
    cell_deg: f64,
    cells: HashMap<[i32; 2], Vec<Point>>,
}

impl PointGrid {
    /// It is quickest if most searches reach about `reach_m`.
    pub fn new(reach_m: f64) -> Self {
        Self {
            cell_deg: reach_m / METRES_PER_DEGREE,
            cells: HashMap::new(),
        }
    }

    pub fn insert(&mut self, point: Point) {
        let cell = [self.cell_of(point.x), self.cell_of(point.y)];
        self.cells.entry(cell).or_default().push(point);
    }

    /// The distance to the nearest point, or `reach_m` if that is less.
    pub fn clearance_m(&self, point: Point, reach_m: f64) -> f64 {
        let north_deg = reach_m / METRES_PER_DEGREE;
        let east_deg = north_deg / point.y.to_radians().cos().max(0.1);
        let mut nearest_m = reach_m;
        for column in self.cell_of(point.x - east_deg)..=self.cell_of(point.x + east_deg) {
            for row in self.cell_of(point.y - north_deg)..=self.cell_of(point.y + north_deg) {
                for &other in self.cells.get(&[column, row]).into_iter().flatten() {
                    nearest_m = nearest_m.min(metres_between(point, other));
                }
            }
        }
        nearest_m
    }

    fn cell_of(&self, degrees: f64) -> i32 {
        (degrees / self.cell_deg).floor() as i32
    }
}
