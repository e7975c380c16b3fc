//! A strip of the user's own text across a whole picture.

use kurbo::{Point, Size};

use super::drawing::Drawing;
use super::label::Label;
use super::{Image, Theme, raster};
use crate::scene::Colour;

const FONT_SIZE: f64 = 15.0;
const LINE_HEIGHT: f64 = 20.0;
const PADDING: f64 = 8.0;
/// The most of a picture's height that a banner may take.
const MOST_HEIGHT_SHARE: f64 = 1.0 / 3.0;

/// A caption, laid out for the foot of a picture.
pub struct Banner {
    pub size: Size,
    /// Whether the end of the text had to be left out.
    pub is_cut: bool,
    /// With the banner's top left corner as its origin.
    pub(super) drawing: Drawing,
}

impl Banner {
    /// None if the text is blank.
    pub fn new(text: &str, picture: Size, theme: Theme) -> Option<Self> {
        let colours = theme.colours();
        let label = |text: &str| Label::new(text, FONT_SIZE, colours.text);
        let room = picture.width - 2.0 * PADDING;
        let most_lines =
            ((MOST_HEIGHT_SHARE * picture.height - PADDING) / LINE_HEIGHT).max(1.0) as usize;

        let mut rest = text.trim();
        let mut drawing = Drawing::default();
        while !rest.is_empty() && drawing.labels.len() < most_lines {
            let (line, after) = split_line(rest, |start| label(start).width() <= room);
            let baseline = LINE_HEIGHT * (drawing.labels.len() + 1) as f64;
            drawing
                .labels
                .push(label(line).with_origin(Point::new(PADDING, baseline)));
            rest = after.trim_start();
        }
        if drawing.labels.is_empty() {
            return None;
        }
        let height = LINE_HEIGHT * drawing.labels.len() as f64 + PADDING;
        let size = Size::new(picture.width, height.min(picture.height / 2.0));
        drawing.fill(size.to_rect(), colours.background);
        Some(Self {
            size,
            is_cut: !rest.is_empty(),
            drawing,
        })
    }

    pub fn to_image(&self, pixels_per_point: f64) -> Image {
        let size_px = (self.size * pixels_per_point).ceil();
        let size_px = [size_px.width, size_px.height].map(|side| side as usize);
        let mut image = Image::filled(size_px, Colour::TRANSPARENT);
        raster::draw(self.drawing.clone(), pixels_per_point, &mut image);
        image
    }
}

/// The longest start that fits, and the rest. It ends at a space if it has one, as Chinese has not.
fn split_line(text: &str, fits: impl Fn(&str) -> bool) -> (&str, &str) {
    let ends = text
        .char_indices()
        .map(|(index, letter)| index + letter.len_utf8());
    let first_end = ends.clone().next().unwrap_or(0);
    let end = ends
        .take_while(|&end| fits(&text[..end]))
        .last()
        .unwrap_or(first_end);
    match text[..end].rfind(' ') {
        Some(space) if end < text.len() => text.split_at(space),
        _ => text.split_at(end),
    }
}
