//! One line of text in a display list: how to measure it, align it and cut it short.

use kurbo::{Affine, Point, Rect, Vec2};

use super::fonts;
use crate::scene::{Colour, Typeface};

/// How far a label's halo reaches beyond its glyphs.
pub const HALO_RADIUS: f64 = 1.4;
/// The width of the outline in which [`Typeface::Hollow`] is drawn.
pub const HOLLOW_STROKE_WIDTH: f64 = 0.7;
/// The height of capitals and digits in both fonts.
const CAP_HEIGHT_EM: f64 = 0.73;
/// How far a label's bounds reach above and below its baseline.
const ASCENT_EM: f64 = 0.8;
const DESCENT_EM: f64 = 0.12;

/// A point of a box, as shares of its width and height from the top left corner.
#[derive(Clone, Copy)]
pub struct Alignment {
    pub x: f64,
    pub y: f64,
}

impl Alignment {
    pub const TOP_LEFT: Self = Self { x: 0.0, y: 0.0 };
    pub const TOP: Self = Self { x: 0.5, y: 0.0 };
    pub const TOP_RIGHT: Self = Self { x: 1.0, y: 0.0 };
    pub const LEFT: Self = Self { x: 0.0, y: 0.5 };
    pub const CENTRE: Self = Self { x: 0.5, y: 0.5 };
    pub const RIGHT: Self = Self { x: 1.0, y: 0.5 };
    pub const BOTTOM_LEFT: Self = Self { x: 0.0, y: 1.0 };
    pub const BOTTOM: Self = Self { x: 0.5, y: 1.0 };
    pub const BOTTOM_RIGHT: Self = Self { x: 1.0, y: 1.0 };
}

/// One line of text, with its place and appearance.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    /// The left end of the baseline.
    pub origin: Point,
    /// The font size: one em, in points.
    pub size: f64,
    pub typeface: Typeface,
    pub colour: Colour,
    /// The colour of an outline that sets the text off from what is beneath it.
    pub halo: Option<Colour>,
    /// Clockwise about the origin.
    pub rotation_rad: f64,
}

impl Label {
    /// A level sans-serif label at the origin. Control characters become spaces.
    pub fn new(text: impl Into<String>, size: f64, colour: Colour) -> Self {
        let mut text: String = text.into();
        if text.contains(char::is_control) {
            text = text.replace(char::is_control, " ");
        }
        Self {
            text,
            origin: Point::ZERO,
            size,
            typeface: Typeface::Sans,
            colour,
            halo: None,
            rotation_rad: 0.0,
        }
    }

    pub fn monospaced(mut self) -> Self {
        self.typeface = Typeface::Mono;
        self
    }

    pub fn with_halo(mut self, colour: Colour) -> Self {
        self.halo = Some(colour);
        self
    }

    pub fn with_origin(mut self, origin: Point) -> Self {
        self.origin = origin;
        self
    }

    /// Moves the label so that one point of the box around its capitals lies on `anchor`.
    pub fn aligned(self, alignment: Alignment, anchor: Point) -> Self {
        // Text that starts at the anchor need not be measured.
        let width = if alignment.x == 0.0 {
            0.0
        } else {
            self.width()
        };
        let origin = anchor + self.origin_from_anchor(alignment, width);
        self.with_origin(origin)
    }

    /// Where [`Self::aligned`] puts the origin, for a label whose width is known already.
    pub fn origin_from_anchor(&self, alignment: Alignment, width: f64) -> Vec2 {
        Vec2::new(
            -alignment.x * width,
            (1.0 - alignment.y) * CAP_HEIGHT_EM * self.size,
        )
    }

    /// Cuts the text short with an ellipsis, if it is wider than `max_width`.
    pub fn truncated(mut self, max_width: f64) -> Self {
        if self.width() > max_width {
            let mut remaining_em = max_width / self.size - fonts::width_em("…", self.typeface);
            let mut text = String::new();
            for character in self.text.chars() {
                remaining_em -= fonts::advance_em(character, self.typeface);
                if remaining_em >= 0.0 {
                    text.push(character);
                } else {
                    break;
                }
            }
            text.push('…');
            self.text = text;
        }
        self
    }

    pub fn width(&self) -> f64 {
        fonts::width_em(&self.text, self.typeface) * self.size
    }

    /// The transform from a space whose x axis is the baseline, starting at the label's origin.
    pub fn screen_from_baseline(&self) -> Affine {
        Affine::translate(self.origin.to_vec2()) * Affine::rotate(self.rotation_rad)
    }

    pub fn bounds(&self) -> Rect {
        let top = -ASCENT_EM * self.size;
        let bottom = DESCENT_EM * self.size;
        let unrotated = Rect::new(0.0, top, self.width(), bottom);
        self.screen_from_baseline().transform_rect_bbox(unrotated)
    }

    /// An estimate of the work of drawing this, in the unit of [`crate::limits::STROKES`].
    pub fn cost_in_strokes(&self) -> f64 {
        let cost_per_byte = (self.size * self.size / 40.0).max(1.0);
        self.text.len() as f64 * cost_per_byte
    }
}
