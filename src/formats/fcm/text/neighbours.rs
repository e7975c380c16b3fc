//! A spatial index that finds the items near a point.

use std::collections::HashMap;

use kurbo::Point;

/// More marks in one spot than a real chart has. It bounds the work of a search.
const MAX_ITEMS_PER_CELL: usize = 64;

/// Items at points, to be found from within a fixed radius.
pub struct Neighbours<T> {
    radius: f64,
    /// The items in each square cell, by column and row. A cell's side is the radius.
    cells: HashMap<[i32; 2], Vec<(Point, T)>>,
}

impl<T> Neighbours<T> {
    pub fn new(radius: f64) -> Self {
        Self {
            radius,
            cells: HashMap::new(),
        }
    }

    /// Adds an item, unless its cell is full.
    pub fn insert(&mut self, at: Point, item: T) {
        let cell = self.cell_of(at);
        let items = self.cells.entry(cell).or_default();
        if items.len() < MAX_ITEMS_PER_CELL {
            items.push((at, item));
        }
    }

    /// The items within the radius of `centre`.
    pub fn near(&self, centre: Point) -> impl Iterator<Item = &T> {
        cells_around(self.cell_of(centre))
            .into_iter()
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .filter(move |(at, _)| at.distance(centre) <= self.radius)
            .map(|(_, item)| item)
    }

    fn cell_of(&self, at: Point) -> [i32; 2] {
        [at.x, at.y].map(|coordinate| (coordinate / self.radius).floor() as i32)
    }
}

/// A cell and the eight that touch it.
fn cells_around([column, row]: [i32; 2]) -> [[i32; 2]; 9] {
    std::array::from_fn(|index| {
        let columns_right = index as i32 / 3 - 1;
        let rows_up = index as i32 % 3 - 1;
        [
            column.saturating_add(columns_right),
            row.saturating_add(rows_up),
        ]
    })
}
