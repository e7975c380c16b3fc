//! Which parts of the screen already hold a label or a mark, so that the next can keep clear.

use std::ops::Range;

use kurbo::{Point, Rect, Size};

/// The side of one cell of the grid, in points.
const CELL_SIZE: f64 = 2.0;

/// What the layers and overlays have taken of a pane. The base map's names get the rest.
pub struct Room {
    /// All that labels, marks and overlays cover.
    pub occupied: CollisionGrid,
    /// The bounds of text and of coloured dots, which even a town's dot would spoil.
    pub readings: Vec<Rect>,
    /// The bounds of the titles, legends and other boxes.
    pub overlays: Vec<Rect>,
}

impl Room {
    /// All of a pane of this size.
    pub fn new(size: Size) -> Self {
        Self {
            occupied: CollisionGrid::new(size),
            readings: Vec::new(),
            overlays: Vec::new(),
        }
    }

    pub fn is_under_overlay(&self, point: Point) -> bool {
        self.overlays.iter().any(|bounds| bounds.contains(point))
    }

    pub fn touches_reading(&self, area: Rect) -> bool {
        self.readings.iter().any(|bounds| bounds.overlaps(area))
    }
}

/// A coarse bitmap of the pane. Whatever lies outside the pane is always free.
#[derive(Clone)]
pub struct CollisionGrid {
    columns: usize,
    rows: usize,
    /// Row by row.
    is_occupied: Vec<bool>,
}

impl CollisionGrid {
    /// An empty grid for a pane of this size.
    pub fn new(size: Size) -> Self {
        let columns = (size.width / CELL_SIZE) as usize + 1;
        let rows = (size.height / CELL_SIZE) as usize + 1;
        Self {
            columns,
            rows,
            is_occupied: vec![false; columns * rows],
        }
    }

    pub fn is_free(&self, area: Rect) -> bool {
        // A row is tested whole, which is quicker than to look for its first occupied cell.
        let is_any_occupied = |row: &[bool]| row.iter().fold(false, |any, cell| any | cell);
        !self
            .index_ranges(area)
            .any(|indices| is_any_occupied(&self.is_occupied[indices]))
    }

    /// Marks the area as occupied, whether or not it was free.
    pub fn occupy(&mut self, area: Rect) {
        for indices in self.index_ranges(area) {
            self.is_occupied[indices].fill(true);
        }
    }

    /// Marks the cells that lines pass through. The lines must have been clipped to the pane.
    pub fn occupy_lines(&mut self, lines: &[Vec<Point>]) {
        for &[from, to] in lines.iter().flat_map(|line| line.array_windows()) {
            let steps = (from.distance(to) / (2.0 * CELL_SIZE)).ceil();
            for step in 0..steps as u32 {
                let centre = from.lerp(to, f64::from(step) / steps);
                self.occupy(Rect::from_center_size(centre, (CELL_SIZE, CELL_SIZE)));
            }
        }
    }

    /// Occupies the area if all of it is free, and returns whether it was.
    pub fn try_occupy(&mut self, area: Rect) -> bool {
        let is_free = self.is_free(area);
        if is_free {
            self.occupy(area);
        }
        is_free
    }

    /// The cells that an area covers, as one range of indices for each row.
    fn index_ranges(&self, area: Rect) -> impl Iterator<Item = Range<usize>> + use<> {
        let columns = self.columns;
        let left = nearest_grid_line(area.x0, columns);
        let right = nearest_grid_line(area.x1, columns).max(left);
        let top = nearest_grid_line(area.y0, self.rows);
        let bottom = nearest_grid_line(area.y1, self.rows);
        (top..bottom).map(move |row| row * columns + left..row * columns + right)
    }
}

/// From 0 to `cell_count`.
fn nearest_grid_line(points: f64, cell_count: usize) -> usize {
    ((points / CELL_SIZE).round() as usize).min(cell_count)
}
