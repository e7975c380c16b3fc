//! What the overlays of a pane say about each layer. [`arrange`] decides how much of that fits, and
//! where it stands.

mod arrange;

pub use arrange::arrange_overlays;

use super::drawing::Drawing;
use super::label::Label;
use super::legend::Legend;
use super::overlays::{OverlayRow, OverlayStyle, Swatch, SwatchShape};
use super::shapes::marks;
use super::{DisplayOptions, RenderLayer, Theme};
use crate::scene::{Colour, Mark};

/// The notice for [`Omission::TooDense`].
pub const TOO_DENSE: &str =
    "Not all drawn: past the limit of strokes in a picture. Zoom in for the rest";

const MAX_NOTICES_PER_LAYER: usize = 6;
/// The most lines of a chart's own legend that go in the key.
const MAX_LEGEND_LINES: usize = 100;

/// Why a layer, or part of it, is not in the picture.
#[derive(Clone, Copy, PartialEq)]
pub enum Omission {
    /// See [`RenderLayer::is_withheld`].
    Withheld,
    /// The pane shows a map, and the layer is a page.
    NotOnMap,
    /// The pane shows a page, and only the top layer can be on it. The others get no title.
    UnderPage,
    /// Drawing stopped at [`crate::limits::STROKES`].
    TooDense,
    OutsideView,
}

impl Omission {
    fn notice(self) -> Option<&'static str> {
        match self {
            // The layer's note says why.
            Self::Withheld | Self::UnderPage => None,
            Self::NotOnMap => Some("Not drawn: it has no place on a map"),
            Self::TooDense => Some(TOO_DENSE),
            Self::OutsideView => Some("Outside this view"),
        }
    }
}

/// A symbol as it is drawn, about the origin, and what it means.
#[derive(Clone)]
pub struct KeyedSymbol {
    pub drawing: Drawing,
    pub meaning: String,
}

/// What the overlays need to know about a layer, as found out while drawing it.
pub struct Caption<'a> {
    pub layer: &'a RenderLayer,
    /// The colour of the layer's lines, if it is needed to tell the layer from others.
    pub swatch: Option<Colour>,
    /// The name of the field or column that is shown, where the product has a choice of them.
    pub shown_part: Option<String>,
    /// See [`super::RenderRequest::named_above`].
    pub is_named_above: bool,
    pub omission: Option<Omission>,
    /// Further notices, which depend on the style or the time.
    pub remarks: Vec<String>,
    pub legend: Option<Legend>,
    /// The colours of lines and marks as they are drawn, each with what it means.
    pub colour_key: Vec<(Colour, String)>,
    pub swatch_shape: SwatchShape,
    /// The symbols in view that need a key.
    pub symbol_key: Vec<KeyedSymbol>,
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
            is_named_above: false,
            omission: None,
            remarks: Vec::new(),
            legend: None,
            colour_key,
            swatch_shape: SwatchShape::Line,
            symbol_key: Vec::new(),
            has_more_on_zoom: false,
        }
    }

    fn swatch_of(&self, colour: Colour) -> Swatch {
        let shape = self.swatch_shape;
        Swatch { colour, shape }
    }

    /// Adds the key that a chart draws on itself, in the colour of its lines.
    pub fn add_charts_own_key(&mut self, colour: Colour, theme: Theme) {
        for (symbol, meaning) in &self.layer.product.symbol_key {
            let mark = Mark::symbol(kurbo::Point::ZERO, *symbol);
            self.symbol_key.push(KeyedSymbol {
                drawing: marks::sample_for_key(&mark, colour, theme),
                meaning: meaning.clone(),
            });
        }
    }

    /// The product's title, with the field or the column that is shown.
    fn title(&self) -> String {
        let title = self.layer.product.full_title();
        match &self.shown_part {
            Some(part) => format!("{title}: {part}"),
            None => title,
        }
    }

    fn time(&self, options: &DisplayOptions) -> Option<String> {
        self.layer.time_label(options)
    }

    /// Whether its title would only repeat what stands above the pane.
    fn needs_no_title(&self) -> bool {
        self.is_named_above && self.swatch.is_none() && self.shown_part.is_none()
    }

    /// The title, the count of other layers that share the row, and the time. None if the row would
    /// be empty.
    fn title_row(
        &self,
        others: usize,
        options: &DisplayOptions,
        style: OverlayStyle,
    ) -> Option<OverlayRow> {
        let colour = match self.omission {
            Some(_) => style.colours.secondary_text,
            None => style.colours.text,
        };
        let label = |text, colour| Label::new(text, style.title_font_size, colour);
        let (mut text, time) = if self.needs_no_title() {
            (self.time(options).unwrap_or_default(), None)
        } else {
            (self.title(), self.time(options))
        };
        if others > 0 {
            text += &format!(" + {others} more");
        }
        if text.is_empty() {
            return None;
        }
        Some(OverlayRow {
            swatch: self.swatch.map(|colour| self.swatch_of(colour)),
            suffix: time.map(|time| label(time, style.colours.secondary_text)),
            ..OverlayRow::new(label(text, colour))
        })
    }

    /// The scan strategy, the maximum and the like. Data that are not drawn have none.
    fn details(&self, options: &DisplayOptions) -> Vec<String> {
        if self.layer.is_withheld {
            return Vec::new();
        }
        let field = self.layer.product.fields().next();
        let details = self.layer.product.title_details.iter();
        details
            .map(|detail| detail.describe(field, &options.units, |time| options.format_time(time)))
            .collect()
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
        // "No storms detected" would be taken for the present, of which a stale frame says nothing.
        if !(self.layer.is_withheld && self.layer.note.is_some()) {
            notices.extend(product.notices.iter().map(String::as_str));
        }
        notices.retain(|notice| !notice.is_empty());
        notices.truncate(MAX_NOTICES_PER_LAYER);
        notices
    }

    /// Adds the text of a chart's own legend, and what its colours and symbols mean.
    fn add_key_rows(&self, style: OverlayStyle, rows: &mut Vec<OverlayRow>) {
        let text_colour = style.colours.text;
        let label = |text: &str, colour| Label::new(text, style.small_font_size, colour);
        for line in unrepeated_lines(&self.layer.product.legend, &self.title()) {
            let label = label(line, self.swatch.unwrap_or(text_colour));
            rows.push(OverlayRow::new(label.monospaced()));
        }
        for (colour, meaning) in &self.colour_key {
            rows.push(OverlayRow {
                swatch: Some(self.swatch_of(*colour)),
                ..OverlayRow::new(label(meaning, text_colour))
            });
        }
        for KeyedSymbol { drawing, meaning } in &self.symbol_key {
            let is_listed = |row: &OverlayRow| row.symbol.is_some() && row.label.text == *meaning;
            if !rows.iter().any(is_listed) {
                rows.push(OverlayRow {
                    symbol: Some(drawing.clone()),
                    ..OverlayRow::new(label(meaning, text_colour))
                });
            }
        }
    }
}

/// The lines of a chart's legend that say something which neither the title nor another line does.
fn unrepeated_lines<'a>(legend: &'a [String], title: &str) -> Vec<&'a str> {
    /// A shorter line may be a part of another by chance.
    const MIN_REPEAT_CHARACTERS: usize = 12;

    let legend = legend.get(..MAX_LEGEND_LINES).unwrap_or(legend);
    let mut lines: Vec<&str> = legend.iter().map(String::as_str).collect();
    let mut index = 0;
    while let Some(&line) = lines.get(index) {
        // A heading may be repeated behind a stamp such as 05/16/13Z.
        let words = match line.split_once(' ') {
            Some((stamp, rest)) if stamp.contains('/') && stamp.ends_with('Z') => rest,
            _ => line,
        };
        let is_in_other = lines
            .iter()
            .any(|other| *other != line && other.contains(words));
        if words.len() >= MIN_REPEAT_CHARACTERS && (is_in_other || title.contains(words)) {
            lines.remove(index);
        } else {
            index += 1;
        }
    }
    lines
}
