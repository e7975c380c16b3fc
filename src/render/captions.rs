//! Decides what the overlays of a pane say, and where they stand.
//!
//! Legends stand side by side at the top right, the titles and notices at the top left, the key at
//! the bottom left and the scale bar at the bottom right. What does not fit is left out.

use kurbo::{Point, Rect, Size};

use super::label::{Alignment, Label};
use super::overlays::{self, MARGIN, Overlay, OverlayRow, SMALL_FONT_SIZE, Swatch, SwatchShape};
use super::{DisplayOptions, MapPart, RenderLayer, RenderRequest, Theme};
use crate::scene::Colour;

/// The notice for [`Omission::TooDense`].
pub const TOO_DENSE: &str =
    "Not all drawn: past the limit of strokes in a picture. Zoom in for the rest";

const NOTICE_FONT_SIZE: f64 = 12.0;
const MAX_NOTICES_PER_LAYER: usize = 6;
/// The most lines of a chart's own legend that go in the key.
const MAX_LEGEND_LINES: usize = 100;
/// The most that the titles and the key may take of the height within the margins.
const MAX_TITLES_SHARE: f64 = 0.45;
const MAX_KEY_SHARE: f64 = 0.4;
/// With less width than this within the margins, titles are smaller.
const NARROW_WIDTH: f64 = 560.0;
/// There is a scale bar only with more width than this within the margins.
const SCALE_BAR_MIN_WIDTH: f64 = 300.0;
/// The strip at the foot of a map that is left to the graticule's labels.
const GRATICULE_LABEL_HEIGHT: f64 = 12.0;

/// Why a layer, or part of it, is not in the picture.
#[derive(Clone, Copy)]
pub enum Omission {
    /// See [`RenderLayer::is_withheld`].
    Withheld,
    /// The pane shows a map, and the layer is a page.
    NotOnMap,
    /// The pane shows a page, and only the top layer can be on it.
    UnderPage,
    /// Drawing stopped at [`crate::limits::STROKES`].
    TooDense,
    OutsideView,
}

impl Omission {
    fn notice(self) -> Option<&'static str> {
        match self {
            // The layer's note says why.
            Self::Withheld => None,
            Self::NotOnMap => Some("Not drawn: it has no place on a map"),
            Self::UnderPage => Some("Not drawn: the layer above is a page"),
            Self::TooDense => Some(TOO_DENSE),
            Self::OutsideView => Some("Outside this view"),
        }
    }
}

/// What the overlays need to know about a layer, as found out while drawing it.
pub struct Caption<'a> {
    pub layer: &'a RenderLayer,
    /// The colour of the layer's lines, if it is needed to tell the layer from others.
    pub swatch: Option<Colour>,
    /// The name of the field or column that is shown, where the product has a choice of them.
    pub shown_part: Option<String>,
    pub omission: Option<Omission>,
    /// Further notices, which depend on the style or the time.
    pub remarks: Vec<String>,
    pub legend: Option<Overlay>,
    /// The colours of lines and marks as they are drawn, each with what it means.
    pub colour_key: Vec<(Colour, String)>,
    pub swatch_shape: SwatchShape,
    /// Something was left out that zooming in would show.
    pub has_more_on_zoom: bool,
}

impl<'a> Caption<'a> {
    pub fn new(layer: &'a RenderLayer, theme: Theme) -> Self {
        let mut colour_key = Vec::new();
        // The product's colours mean nothing once the user has replaced them all by one.
        if layer.style.line_colour.is_none() {
            for (colour, meaning) in &layer.product.colour_key {
                colour_key.push((theme.legible(*colour), meaning.clone()));
            }
        }
        Self {
            layer,
            swatch: None,
            shown_part: None,
            omission: None,
            remarks: Vec::new(),
            legend: None,
            colour_key,
            swatch_shape: SwatchShape::Line,
            has_more_on_zoom: false,
        }
    }

    fn swatch_of(&self, colour: Colour) -> Swatch {
        let shape = self.swatch_shape;
        Swatch { colour, shape }
    }

    /// The product's title, followed by its time.
    fn title_row(&self, font_size: f64, options: &DisplayOptions) -> OverlayRow {
        let colours = options.theme.colours();
        let product = &self.layer.product;
        let mut title = product.full_title();
        if let Some(part) = &self.shown_part {
            title.push_str(": ");
            title.push_str(part);
        }
        let title_colour = match self.omission {
            Some(_) => colours.secondary_text,
            None => colours.text,
        };
        let time = product.time_label(|time| options.format_time(time));
        OverlayRow {
            swatch: self.swatch.map(|colour| self.swatch_of(colour)),
            label: Label::new(title, font_size, title_colour),
            suffix: time.map(|time| Label::new(time, font_size, colours.secondary_text)),
        }
    }

    /// The messages that go under the title.
    fn notices(&self) -> Vec<&str> {
        let product = &self.layer.product;
        let mut notices: Vec<&str> = Vec::new();
        notices.extend(self.layer.note.as_deref());
        notices.extend(self.omission.and_then(Omission::notice));
        if product.extent.is_some() && !product.is_on_earth() && product.site.is_none() {
            notices.push("Not located on the earth");
        }
        notices.extend(self.remarks.iter().map(String::as_str));
        notices.extend(product.notices.iter().map(String::as_str));
        notices.retain(|notice| !notice.is_empty());
        notices.truncate(MAX_NOTICES_PER_LAYER);
        notices
    }

    /// Adds the text of a chart's own legend, and what the colours of its lines and barbs mean.
    fn add_key_rows(&self, options: &DisplayOptions, rows: &mut Vec<OverlayRow>) {
        let product = &self.layer.product;
        let text_colour = options.theme.colours().text;
        for line in product.legend.iter().take(MAX_LEGEND_LINES) {
            let label = Label::new(line, SMALL_FONT_SIZE, self.swatch.unwrap_or(text_colour));
            rows.push(OverlayRow::new(label.monospaced()));
        }
        for (colour, meaning) in &self.colour_key {
            rows.push(OverlayRow {
                swatch: Some(self.swatch_of(*colour)),
                label: Label::new(meaning, SMALL_FONT_SIZE, text_colour),
                suffix: None,
            });
        }
    }
}

/// `captions` run from the bottom layer up. `metres_per_point` is None if there is no map.
pub fn arrange_overlays(
    request: &RenderRequest,
    mut captions: Vec<Caption<'_>>,
    metres_per_point: Option<f64>,
) -> Vec<Overlay> {
    let options = &request.options;
    let area = request.view.rect().inflate(-MARGIN, -MARGIN);
    // The top layer is listed first.
    captions.reverse();

    let mut placed = place_legends(&mut captions, area);
    let mut text_width = right_of_free_space(&placed, area) - area.x0 - MARGIN / 2.0;

    let font_size = if area.width() < NARROW_WIDTH {
        12.5
    } else {
        14.0
    };
    let titles = title_rows(request, &captions, font_size, text_width);
    let max_size = Size::new(text_width, MAX_TITLES_SHARE * area.height());
    if let Some(titles) = Overlay::of_rows(titles, max_size, options) {
        placed.push(titles.aligned(Alignment::TOP_LEFT, area.origin()));
    }

    let mut bottom = area.y1;
    let mut scale_bar = None;
    if let Some(metres_per_point) = metres_per_point {
        bottom -= GRATICULE_LABEL_HEIGHT;
        if options.shows(MapPart::ScaleBar) && area.width() > SCALE_BAR_MIN_WIDTH {
            scale_bar = place_scale_bar(
                metres_per_point,
                Point::new(area.x1, bottom),
                &placed,
                options,
            );
        }
    }
    if let Some(bar) = &scale_bar {
        text_width = text_width.min(bar.rect.x0 - area.x0 - MARGIN);
    }

    let max_size = Size::new(text_width, MAX_KEY_SHARE * area.height());
    if let Some(key) = Overlay::of_rows(key_rows(&captions, options), max_size, options) {
        placed.push(key.aligned(Alignment::BOTTOM_LEFT, Point::new(area.x0, bottom)));
    }
    placed.extend(scale_bar);
    placed.retain(|overlay| request.view.rect().contains_rect(overlay.rect));
    placed
}

/// Takes the legends out of the captions, and places those that fit in the right half of `area`,
/// from right to left.
fn place_legends(captions: &mut [Caption<'_>], area: Rect) -> Vec<Overlay> {
    let mut placed = Vec::new();
    for caption in captions {
        let Some(legend) = caption.legend.take() else {
            continue;
        };
        let right = right_of_free_space(&placed, area);
        if right - legend.rect.width() > area.center().x && legend.rect.height() <= area.height() {
            placed.push(legend.aligned(Alignment::TOP_RIGHT, Point::new(right, area.y0)));
        }
    }
    placed
}

/// The x at which the space to the left of the legends ends.
fn right_of_free_space(legends: &[Overlay], area: Rect) -> f64 {
    match legends.last() {
        Some(leftmost) => leftmost.rect.x0 - MARGIN / 2.0,
        None => area.x1,
    }
}

/// None if the bar would overlap an overlay that is already placed.
fn place_scale_bar(
    metres_per_point: f64,
    bottom_right: Point,
    placed: &[Overlay],
    options: &DisplayOptions,
) -> Option<Overlay> {
    let bar = overlays::scale_bar(metres_per_point, options)?;
    let bar = bar.aligned(Alignment::BOTTOM_RIGHT, bottom_right);
    let is_clear = placed.iter().all(|other| !other.rect.overlaps(bar.rect));
    is_clear.then_some(bar)
}

/// The title and notices of each layer, and then the request's messages.
fn title_rows(
    request: &RenderRequest,
    captions: &[Caption<'_>],
    font_size: f64,
    width: f64,
) -> Vec<OverlayRow> {
    let options = &request.options;
    let mut rows = Vec::new();
    for caption in captions {
        rows.push(caption.title_row(font_size, options));
        for notice in caption.notices() {
            rows.extend(notice_rows(notice, width, options));
        }
    }
    for message in &request.messages {
        rows.extend(notice_rows(message, width, options));
    }
    rows
}

fn notice_rows(text: &str, width: f64, options: &DisplayOptions) -> Vec<OverlayRow> {
    let label = Label::new(text, NOTICE_FONT_SIZE, options.theme.colours().accent);
    overlays::wrap(&label, width)
}

fn key_rows(captions: &[Caption<'_>], options: &DisplayOptions) -> Vec<OverlayRow> {
    let mut rows = Vec::new();
    for caption in captions {
        if caption.omission.is_none() {
            caption.add_key_rows(options, &mut rows);
        }
    }
    if captions.iter().any(|caption| caption.has_more_on_zoom) {
        let colour = options.theme.colours().secondary_text;
        let label = Label::new("More appears on zooming in", SMALL_FONT_SIZE, colour);
        rows.push(OverlayRow::new(label));
    }
    rows
}
