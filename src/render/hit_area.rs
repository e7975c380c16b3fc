//! Where shapes ended up on the screen, so that the window can tell what is under the pointer.

use kurbo::{Point, Rect};

/// The clickable area of one line, mark or dot that was drawn.
pub struct HitArea {
    /// The index of the layer in the request.
    pub layer: usize,
    /// The id of the node in that layer's scene.
    pub node: u32,
    /// The table row, if the node draws the rows of a table as dots.
    pub row: Option<usize>,
    pub shape: HitShape,
}

/// The outline of a [`HitArea`], in screen points.
pub enum HitShape {
    /// The bounds of a mark or a dot.
    Rect(Rect),
    /// The visible pieces of a line.
    Lines(Vec<Vec<Point>>),
    /// The rings of a map layer's area, cut to the pane. Its outline has a hit area of its own.
    Area(Vec<Vec<Point>>),
}
