//! Conversions between the renderer's types and egui's.
//!
//! The renderer counts points from a pane's top left corner, and egui from the window's.

use eframe::egui::{self, Color32, ColorImage, Pos2};

use crate::render::Image;
use crate::scene::Colour;

pub fn colour(Colour([red, green, blue, alpha]): Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

pub fn image(image: &Image) -> ColorImage {
    ColorImage::from_rgba_premultiplied([image.width, image.height], image.pixels.as_flattened())
}

/// A position in the window as a point of the pane whose corner is at `corner`.
pub fn pane_from_window(position: Pos2, corner: Pos2) -> kurbo::Point {
    kurbo::Point::new(
        (position.x - corner.x).into(),
        (position.y - corner.y).into(),
    )
}

/// A point of the pane whose corner is at `corner` as a position in the window.
pub fn window_from_pane(point: kurbo::Point, corner: Pos2) -> Pos2 {
    corner + egui::vec2(point.x as f32, point.y as f32)
}

/// As [`window_from_pane`], for a rectangle.
pub fn window_rect(rect: kurbo::Rect, corner: Pos2) -> egui::Rect {
    let far_corner = kurbo::Point::new(rect.x1, rect.y1);
    egui::Rect::from_min_max(
        window_from_pane(rect.origin(), corner),
        window_from_pane(far_corner, corner),
    )
}
