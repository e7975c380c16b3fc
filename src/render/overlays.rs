//! Overlays are the panels that hold still while the map moves: the titles, the legends, a chart's
//! key and the scale bar. This module builds them, and `captions` decides where they go.

use kurbo::{Affine, Circle, Point, Rect, Size, Vec2};

use super::drawing::{Drawing, polyline};
use super::label::{Alignment, Label};
use super::{DisplayOptions, ThemeColours};
use crate::scene::Colour;
use crate::scene::units::{format_number, round_step};

/// From an overlay to the edge of the pane, and to the next overlay.
pub const MARGIN: f64 = 6.0;
const CORNER_RADIUS: f64 = 5.0;
const LINE_HEIGHT_EM: f64 = 1.32;
const SWATCH_WIDTH: f64 = 14.0;
/// A larger symbol is shrunk to this.
const SYMBOL_SIDE: f64 = 14.0;
/// Where the text of a row with a swatch starts.
const SWATCH_INDENT: f64 = 20.0;
/// From the text of a row to its suffix.
const SUFFIX_GAP: f64 = 10.0;

/// How large overlays are drawn, and in what colours.
#[derive(Clone, Copy)]
pub struct OverlayStyle {
    pub colours: &'static ThemeColours,
    pub title_font_size: f64,
    /// Of all text but the titles.
    pub small_font_size: f64,
    /// From the edge of an overlay to its content.
    pub padding: f64,
    pub max_bar_height: f64,
}

/// A translucent panel with its content.
#[derive(Clone, Debug)]
pub struct Overlay {
    /// Where it is in the pane.
    pub rect: Rect,
    /// With the overlay's top left corner as its origin.
    pub drawing: Drawing,
}

/// A sample of a colour, in the shape of what has that colour on the map.
#[derive(Clone, Copy)]
pub struct Swatch {
    pub colour: Colour,
    pub shape: SwatchShape,
}

/// What a [`Swatch`] stands for.
#[derive(Clone, Copy)]
pub enum SwatchShape {
    Line,
    Area,
    Dot,
}

impl Swatch {
    fn draw(self, baseline: f64, content: &mut Drawing) {
        let middle = Point::new(SWATCH_WIDTH / 2.0, baseline - 4.5);
        let band = |height: f64| Rect::from_center_size(middle, (SWATCH_WIDTH, height));
        match self.shape {
            SwatchShape::Line => content.fill(band(3.0), self.colour),
            SwatchShape::Area => content.fill(band(9.0), self.colour),
            SwatchShape::Dot => content.fill(Circle::new(middle, 4.0), self.colour),
        }
    }
}

/// One line of text in an overlay.
pub struct OverlayRow {
    /// A sample of a colour, which is drawn before the text.
    pub swatch: Option<Swatch>,
    /// A symbol about the origin, which is drawn there too.
    pub symbol: Option<Drawing>,
    pub label: Label,
    /// More text, such as a time. It moves to a line of its own rather than be cut off.
    pub suffix: Option<Label>,
}

impl OverlayRow {
    pub fn new(label: Label) -> Self {
        Self {
            swatch: None,
            symbol: None,
            label,
            suffix: None,
        }
    }

    fn line_height(&self) -> f64 {
        let for_text = (LINE_HEIGHT_EM * self.label.size).round();
        match self.symbol {
            Some(_) => for_text.max(SYMBOL_SIDE + 2.0),
            None => for_text,
        }
    }

    /// Draws the row on a baseline. Returns the last baseline used, which may be the next one.
    fn draw(self, baseline: f64, max_width: f64, content: &mut Drawing) -> f64 {
        let line_height = self.line_height();
        let mut x = 0.0;
        if let Some(swatch) = self.swatch {
            swatch.draw(baseline, content);
            x = SWATCH_INDENT;
        }
        if let Some(symbol) = self.symbol
            && let Some(bounds) = symbol.bounds()
        {
            let shrinking = (SYMBOL_SIDE / bounds.size().max_side()).min(1.0);
            let centre = Vec2::new(SWATCH_WIDTH / 2.0, baseline - 4.0);
            let centring = Affine::translate(-bounds.center().to_vec2());
            content.append(
                symbol.transformed(Affine::translate(centre) * Affine::scale(shrinking) * centring),
            );
            x = SWATCH_INDENT;
        }
        let mut last_baseline = baseline;
        if let Some(suffix) = self.suffix {
            let mut suffix_x = x + self.label.width() + SUFFIX_GAP;
            if suffix_x + suffix.width() > max_width {
                suffix_x = x;
                last_baseline += line_height;
            }
            let suffix = suffix.with_origin(Point::new(suffix_x, last_baseline));
            content.labels.push(suffix.truncated(max_width - x));
        }
        let label = self.label.with_origin(Point::new(x, baseline));
        content.labels.push(label.truncated(max_width - x));
        last_baseline
    }
}

impl Overlay {
    /// A panel just large enough for `content`, at the pane's origin. None if there is no content.
    pub fn around(content: Drawing, style: OverlayStyle) -> Option<Self> {
        let bounds = content
            .bounds()?
            .inflate(style.padding, style.padding - 1.0)
            .expand();
        let panel = bounds.size().to_rounded_rect(CORNER_RADIUS);
        let mut drawing = Drawing::default();
        drawing.fill(panel, style.colours.overlay);
        drawing.append(content.transformed(Affine::translate(-bounds.origin().to_vec2())));
        Some(Self {
            rect: bounds.size().to_rect(),
            drawing,
        })
    }

    /// As many rows as fit in `max_size`, and then a count of those left out.
    pub fn of_rows(rows: Vec<OverlayRow>, max_size: Size, style: OverlayStyle) -> Option<Self> {
        let row_count = rows.len();
        let max_width = max_size.width - 2.0 * style.padding;
        let mut content = Drawing::default();
        let mut baseline = 0.0;
        for (index, row) in rows.into_iter().enumerate() {
            baseline += row.line_height();
            let is_full = baseline + row.line_height() + 2.0 * style.padding > max_size.height;
            // The first row is always shown, and the last takes no more room than the count would.
            if is_full && index > 0 && index + 1 < row_count {
                let text = format!("and {} more lines", row_count - index);
                let label = Label::new(text, style.small_font_size, style.colours.secondary_text);
                OverlayRow::new(label).draw(baseline, max_width, &mut content);
                break;
            }
            baseline = row.draw(baseline, max_width, &mut content);
        }
        Self::around(content, style)
    }

    /// Moves the overlay so that one point of it lies on `anchor`, to the nearest whole point.
    pub fn aligned(mut self, alignment: Alignment, anchor: Point) -> Self {
        let origin = anchor
            - (
                self.rect.width() * alignment.x,
                self.rect.height() * alignment.y,
            );
        self.rect = self.rect.with_origin(origin.round());
        self
    }
}

/// A bar of a round length in the user's unit. It is true at the centre of the pane.
pub fn scale_bar(
    metres_per_point: f64,
    options: &DisplayOptions,
    style: OverlayStyle,
) -> Option<Overlay> {
    const MIN_WIDTH: f64 = 45.0;
    const MAX_WIDTH: f64 = 200.0;

    let colour = options.theme.colours().text;
    let (unit, displayed_from_km) = options.units.for_unit("km");
    let distance = round_step(displayed_from_km.apply(MIN_WIDTH * metres_per_point / 1000.0));
    let width = (displayed_from_km.undo(distance) * 1000.0 / metres_per_point).min(MAX_WIDTH);

    let mut content = Drawing::default();
    let bracket = [(0.0, -4.0), (0.0, 2.0), (width, 2.0), (width, -4.0)];
    content.stroke(polyline(bracket.map(Point::from)), 1.2, colour);
    let text = format!("{} {unit}", format_number(distance, 3));
    let label = Label::new(text, style.small_font_size, colour)
        .aligned(Alignment::LEFT, Point::new(width + 6.0, -1.0));
    content.labels.push(label);
    Overlay::around(content, style)
}

/// Breaks a label at its spaces into lines of at most this width.
pub fn wrap(label: &Label, max_width: f64) -> Vec<Label> {
    /// The rest of a longer text is dropped.
    const MAX_WORDS: usize = 200;
    const SPACE_EM: f64 = 0.3;

    let mut lines: Vec<Label> = Vec::new();
    for word in label.text.split_whitespace().take(MAX_WORDS) {
        let word = Label {
            text: word.to_owned(),
            ..*label
        };
        if let Some(line) = lines.last_mut()
            && line.width() + word.width() + SPACE_EM * label.size < max_width
        {
            line.text.push(' ');
            line.text.push_str(&word.text);
        } else {
            lines.push(word);
        }
    }
    lines
}
