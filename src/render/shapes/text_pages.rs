//! Draws a product that has nothing but text, as one long page.
//!
//! The page's origin is its top left corner, so its lines have negative y. A unit of the page is
//! one point when the text has its usual size.

use kurbo::{Point, Rect};

use super::marks::{CHARACTER_CELL, TEXT_FONT_SIZE};
use crate::render::View;
use crate::render::drawing::Drawing;
use crate::render::label::Label;
use crate::render::theme::ThemeColours;
use crate::scene::Product;

/// In units of the page.
const LINE_HEIGHT: f64 = 14.0;
/// The rest of a longer line is not drawn.
const MAX_LINE_CHARACTERS: usize = 400;
/// How much of the text a fitted view shows.
const FITTED_LINES: usize = 48;
const MIN_FITTED_COLUMNS: usize = 80;
const MAX_FITTED_COLUMNS: usize = 140;

/// One line of the page.
struct PageLine {
    text: String,
    is_title: bool,
}

impl PageLine {
    fn title(text: String) -> Self {
        Self {
            text,
            is_title: true,
        }
    }

    fn body(text: String) -> Self {
        Self {
            text,
            is_title: false,
        }
    }
}

/// Each of the product's pages as its title, its text and a blank line. If it has no pages, its
/// facts stand in.
fn page_lines(product: &Product) -> Box<dyn Iterator<Item = PageLine> + '_> {
    if product.pages.is_empty() {
        let facts = product.facts();
        return Box::new(facts.map(|(name, value)| PageLine::body(format!("{name}: {value}"))));
    }
    Box::new(product.pages.iter().flat_map(|page| {
        // The pane's own title gives the product's name.
        let title = (page.title != product.name).then(|| PageLine::title(page.title.clone()));
        let body = page.text.lines().chain([""]);
        title
            .into_iter()
            .chain(body.map(|line| PageLine::body(line.to_owned())))
    }))
}

/// Draws the lines that are in view, unless the text is too small to see.
pub fn draw(product: &Product, view: &View, colours: &ThemeColours, drawing: &mut Drawing) {
    let font_size = TEXT_FONT_SIZE / view.plane_per_point;
    let visible_baselines = 0.0..view.size.height + font_size;
    for (number, line) in (1_i32..).zip(page_lines(product)) {
        let origin = view.screen_from_plane() * Point::new(0.0, -LINE_HEIGHT * f64::from(number));
        if visible_baselines.contains(&origin.y) && font_size > 1.0 {
            let colour = if line.is_title {
                colours.accent
            } else {
                colours.text
            };
            let text: String = line.text.chars().take(MAX_LINE_CHARACTERS).collect();
            let label = Label::new(text, font_size, colour).monospaced();
            drawing.labels.push(label.with_origin(origin));
        }
    }
}

/// The first screenful of a product's text, with room above it for the title.
pub fn page_bounds(product: &Product) -> Rect {
    let longest_line = page_lines(product)
        .take(FITTED_LINES)
        .map(|line| line.text.chars().count())
        .max()
        .unwrap_or(0);
    let columns = longest_line.clamp(MIN_FITTED_COLUMNS, MAX_FITTED_COLUMNS);
    let width = CHARACTER_CELL.x * columns as f64;
    let bottom = -LINE_HEIGHT * FITTED_LINES as f64;
    let top = 3.0 * LINE_HEIGHT;
    Rect::new(0.0, bottom, width, top)
}
