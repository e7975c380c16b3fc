//! Which parts of the screen already hold a label or a mark.

use kurbo::{Rect, Size};

const CELL_POINTS: f64 = 2.0;

pub struct CollisionGrid {
    columns: usize,
    rows: usize,
    taken: Vec<bool>,
}

impl CollisionGrid {
    pub fn new(size: Size) -> Self {
        let [columns, rows] =
            [size.width, size.height].map(|points| (points / CELL_POINTS) as usize + 1);
        Self {
            columns,
            rows,
            taken: vec![false; columns * rows],
        }
    }

    fn stretches(&self, area: Rect) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let cell = |points: f64, count: usize| ((points / CELL_POINTS).round() as usize).min(count);
        let (columns, left, right) = (
            self.columns,
            cell(area.x0, self.columns),
            cell(area.x1, self.columns),
        );
        (cell(area.y0, self.rows)..cell(area.y1, self.rows))
            .map(move |row| row * columns + left..row * columns + right.max(left))
    }

    pub fn is_free(&self, area: Rect) -> bool {
        self.stretches(area)
            .all(|stretch| !self.taken[stretch].contains(&true))
    }

    pub fn take(&mut self, area: Rect) {
        self.stretches(area)
            .for_each(|stretch| self.taken[stretch].fill(true));
    }

    /// Takes the area if all of it is free.
    pub fn claim(&mut self, area: Rect) -> bool {
        let is_free = self.is_free(area);
        if is_free {
            self.take(area);
        }
        is_free
    }
}
