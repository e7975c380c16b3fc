//! The legend of a field or of coloured dots.
//!
//! Under a heading with the unit, it has either a labelled box for each level, if there are few,
//! or a continuous colour bar with ticks. Boxes for a field's flags come last.

use std::collections::HashSet;

use kurbo::{Line, Point, Rect, Shape};

use super::DisplayOptions;
use super::drawing::{CURVE_TOLERANCE, Drawing, Paint};
use super::fields::FieldPaint;
use super::label::{Alignment, Label};
use super::overlays::{Overlay, SMALL_FONT_SIZE};
use crate::palette::Colouring;
use crate::scene::units::{Linear, format_number, multiples, pretty_unit, round_step};
use crate::scene::{Colour, Field, Flag, Quantity, Reading, Scale};

const BAR_WIDTH: f64 = 14.0;
/// Where the labels beside the bar start.
const LABEL_X: f64 = BAR_WIDTH + 6.0;
const HEADING_AT: Point = Point::new(0.0, -15.0);
const MAX_LABEL_WIDTH: f64 = 200.0;
/// What the heading and the overlay's padding take of the height.
const HEADING_AND_PADDING: f64 = 48.0;
const MIN_BAR_HEIGHT: f64 = 30.0;
const MAX_BAR_HEIGHT: f64 = 320.0;
/// The bar is made of strips of this height, each of one colour.
const STRIP_HEIGHT: f64 = 1.0;
const MIN_TICK_SPACING: f64 = 22.0;
const MAX_TICKS: usize = 40;
/// A scale with no more levels than this gets a box for each.
const MAX_BOXES: usize = 16;
/// As [`MAX_BOXES`], for a field of classes.
const MAX_CLASS_BOXES: usize = 32;
const MAX_FLAGS: usize = 5;
const FLAG_ROW_HEIGHT: f64 = 14.0;

/// The legend of a field, at most `max_height` tall. A true-colour image has none.
pub fn of_field(paint: &FieldPaint, max_height: f64, options: &DisplayOptions) -> Option<Overlay> {
    let field = &*paint.field;
    if paint.shows_raw_levels {
        return of_values(&paint.colouring, "level", max_height, options);
    }
    if field.scale == Scale::Rgb {
        return None;
    }
    let flags = flag_boxes(paint);
    let flags_height = FLAG_ROW_HEIGHT * flags.len() as f64;
    let mut legend = LegendBuilder::new(
        &field.unit,
        field.quantity,
        max_height - flags_height,
        options,
    );

    let levels = listed_levels(field);
    let max_boxes = if field.is_classes() {
        MAX_CLASS_BOXES
    } else {
        MAX_BOXES
    };
    if (1..=max_boxes).contains(&levels.len()) {
        legend.add_level_boxes(paint, &levels);
    } else if paint.uses_embedded_colours
        && let [lowest, .., highest] = levels.as_slice()
    {
        legend.add_bar([lowest.value, highest.value], None, |value| {
            let next_level = levels.partition_point(|listed| listed.value < value);
            match levels.get(next_level) {
                Some(listed) => paint.colour_of(listed.level),
                None => Colour::TRANSPARENT,
            }
        });
    } else {
        legend.add_palette(&paint.colouring);
    }
    legend.next_y += 6.0;
    legend.add_boxes(flags, flags_height);
    legend.finish()
}

/// The legend of a palette alone, at most `max_height` tall.
pub fn of_values(
    colouring: &Colouring,
    unit: &str,
    max_height: f64,
    options: &DisplayOptions,
) -> Option<Overlay> {
    let mut legend = LegendBuilder::new(unit, Quantity::Other, max_height, options);
    legend.add_palette(colouring);
    legend.finish()
}

/// As [`of_values`], under the name of a map layer's attribute. Its numbers have no known unit.
pub fn of_attribute(
    colouring: &Colouring,
    name: &str,
    max_height: f64,
    options: &DisplayOptions,
) -> Option<Overlay> {
    let mut legend = LegendBuilder::new("", Quantity::Other, max_height, options);
    legend.add_label(name, HEADING_AT);
    legend.add_palette(colouring);
    legend.finish()
}

/// One labelled box of a legend.
struct LegendBox {
    colour: Colour,
    text: String,
}

/// A level of a field's table that stands for a value or a class.
struct ListedLevel<'a> {
    level: u32,
    reading: &'a Reading,
    value: f64,
}

/// The distinct values in a field's table of levels, in rising order. Empty if it has no table.
fn listed_levels(field: &Field) -> Vec<ListedLevel<'_>> {
    let Scale::Table(readings) = &field.scale else {
        return Vec::new();
    };
    let mut levels = Vec::new();
    for (level, reading) in (0..).zip(readings.iter()) {
        if let Some(value) = reading.value() {
            levels.push(ListedLevel {
                level,
                reading,
                value,
            });
        }
    }
    if field.is_classes() {
        // A class with no name is listed only if it occurs.
        let present = present_levels(field);
        levels.retain(|listed| {
            !matches!(listed.reading, Reading::Class(_, "")) || present.contains(&listed.level)
        });
    }
    levels.sort_by(|a, b| a.value.total_cmp(&b.value));
    levels.dedup_by(|a, b| a.reading == b.reading);
    levels
}

/// The levels that some cell of the field holds.
fn present_levels(field: &Field) -> HashSet<u32> {
    let mut present = HashSet::new();
    field.levels.tally(|level, _| {
        present.insert(level);
    });
    present
}

fn flag_boxes(paint: &FieldPaint) -> Vec<LegendBox> {
    let flags = paint.field.scale.flags();
    flags
        .into_iter()
        .filter(|flag| is_worth_listing(flag, &paint.field))
        .take(MAX_FLAGS)
        .map(|flag| flag_box(flag, &paint.colouring))
        .collect()
}

fn flag_box(flag: Flag, colouring: &Colouring) -> LegendBox {
    let text = match flag {
        Flag::RangeFolded => "RF".to_owned(),
        _ => flag.label().to_owned(),
    };
    LegendBox {
        colour: colouring.of_reading(&Reading::Flag(flag)),
        text,
    }
}

/// The common flags are listed unless they are blank. Others are listed only if they occur.
fn is_worth_listing(flag: &Flag, field: &Field) -> bool {
    if !matches!(flag, Flag::Other(_)) {
        return !flag.is_blank();
    }
    let flagged = Reading::Flag(flag.clone());
    present_levels(field)
        .into_iter()
        .any(|level| field.scale.reading(level) == flagged)
}

/// Draws a legend from the top down. The origin is the top left corner of the bar or first box.
struct LegendBuilder<'a> {
    options: &'a DisplayOptions,
    /// The conversion from the product's unit to the one that is displayed.
    displayed_from_value: Linear,
    /// The most height that the bar, or the boxes that stand in for it, may take.
    bar_height: f64,
    content: Drawing,
    /// Where the next box starts.
    next_y: f64,
}

impl<'a> LegendBuilder<'a> {
    /// Starts with the heading.
    fn new(unit: &str, quantity: Quantity, max_height: f64, options: &'a DisplayOptions) -> Self {
        let (displayed_unit, displayed_from_value) = options.units.for_quantity(unit, quantity);
        let mut legend = Self {
            options,
            displayed_from_value,
            bar_height: (max_height - HEADING_AND_PADDING).clamp(MIN_BAR_HEIGHT, MAX_BAR_HEIGHT),
            content: Drawing::default(),
            next_y: 0.0,
        };
        let heading = pretty_unit(displayed_unit);
        if !heading.is_empty() {
            legend.add_label(heading, HEADING_AT);
        }
        legend
    }

    fn finish(self) -> Option<Overlay> {
        Overlay::around(self.content, self.options)
    }

    fn add_label(&mut self, text: impl Into<String>, left_centre: Point) {
        let label = Label::new(text, SMALL_FONT_SIZE, self.options.theme.colours().text)
            .truncated(MAX_LABEL_WIDTH)
            .aligned(Alignment::LEFT, left_centre);
        self.content.labels.push(label);
    }

    /// Fills a rectangle of the bar or a box. One that is only a strip tall gets crisp edges, or an
    /// SVG viewer would show seams between it and its neighbours.
    fn fill_swatch(&mut self, swatch: Rect, colour: Colour) {
        let paint = if swatch.height() == STRIP_HEIGHT {
            Paint::FillCrisp
        } else {
            Paint::Fill
        };
        self.content
            .add_figure(swatch.into_path(CURVE_TOLERANCE), paint, colour);
    }

    /// The label of a box for a value in the product's unit.
    fn format_value(&self, value: f64) -> String {
        format_number(self.displayed_from_value.apply(value), 3)
    }

    /// Adds boxes from the top down, sharing `height` among them.
    fn add_boxes(&mut self, boxes: Vec<LegendBox>, height: f64) {
        let row_height = (height / boxes.len() as f64).floor().clamp(2.0, 18.0);
        let rows_per_label = (SMALL_FONT_SIZE / row_height).ceil() as usize;
        let border_colour = self.options.theme.colours().secondary_text.faded(0.3);
        for (index, LegendBox { colour, text }) in boxes.into_iter().enumerate() {
            let top = self.next_y;
            let swatch = Rect::new(0.0, top, BAR_WIDTH, top + row_height - 1.0);
            // Without a border, white would be lost on a light overlay.
            self.content.fill(swatch.inflate(0.5, 0.5), border_colour);
            self.fill_swatch(swatch, colour);
            if index % rows_per_label == 0 {
                self.add_label(text, Point::new(LABEL_X, top + row_height / 2.0 - 0.5));
            }
            self.next_y += row_height;
        }
    }

    /// Adds a box for each level, with the highest at the top.
    fn add_level_boxes(&mut self, paint: &FieldPaint, levels: &[ListedLevel<'_>]) {
        let mut boxes = Vec::new();
        for listed in levels.iter().rev() {
            let text = match listed.reading {
                Reading::Class(..) => {
                    listed
                        .reading
                        .describe("", paint.field.quantity, &self.options.units)
                }
                Reading::Above(limit) => format!(">{}", self.format_value(*limit)),
                Reading::Below(limit) => format!("<{}", self.format_value(*limit)),
                _ => self.format_value(listed.value),
            };
            boxes.push(LegendBox {
                colour: paint.colour_of(listed.level),
                text,
            });
        }
        self.add_boxes(boxes, self.bar_height);
    }

    fn add_palette(&mut self, colouring: &Colouring) {
        let palette = &colouring.palette;
        let has_solid_bands = palette
            .stops
            .iter()
            .all(|stop| stop.end == Some(stop.colour));
        if has_solid_bands && palette.stops.len() <= MAX_BOXES {
            // Bands of rainfall are far from even, and would crowd at the foot of a linear bar.
            self.add_band_boxes(colouring);
            return;
        }
        // The palette's Step applies only if its numbers are in the unit that is displayed.
        let unit_ratio = colouring.table_from_value.scale / self.displayed_from_value.scale;
        let preferred_step = if (unit_ratio - 1.0).abs() < 0.01 {
            palette.step
        } else {
            None
        };
        self.add_bar(colouring.range(), preferred_step, |value| {
            colouring.of_value(value)
        });
    }

    /// Adds a box for each stop of a palette, with the last at the top.
    fn add_band_boxes(&mut self, colouring: &Colouring) {
        let [_, highest] = colouring.range();
        let mut boxes = Vec::new();
        for stop in colouring.palette.stops.iter().rev() {
            let value = colouring.table_from_value.undo(stop.value);
            let is_barely_positive = value > 0.0 && value < highest * 1e-4;
            let text = if is_barely_positive {
                ">0".to_owned()
            } else {
                self.format_value(value)
            };
            boxes.push(LegendBox {
                colour: colouring.of_value(value),
                text,
            });
        }
        self.add_boxes(boxes, self.bar_height);
    }

    /// Adds a continuous bar over a range of values in the product's unit. `preferred_step` is the
    /// interval of the ticks in the displayed unit, and is used if it suits the bar's height.
    fn add_bar(
        &mut self,
        [low, high]: [f64; 2],
        preferred_step: Option<f64>,
        colour_of: impl Fn(f64) -> Colour,
    ) {
        let height = self.bar_height.floor();
        for strip in 0..height as u32 {
            let top = f64::from(strip);
            let value = high - (high - low) * (top + 0.5) / height;
            self.fill_swatch(
                Rect::new(0.0, top, BAR_WIDTH, top + STRIP_HEIGHT),
                colour_of(value),
            );
        }
        let displayed_range = [low, high].map(|value| self.displayed_from_value.apply(value));
        self.add_ticks(displayed_range, preferred_step, height);
        self.next_y = height + 4.0;
    }

    /// The range is in the displayed unit.
    fn add_ticks(&mut self, [low, high]: [f64; 2], preferred_step: Option<f64>, height: f64) {
        let min_step = (high - low) * MIN_TICK_SPACING / height;
        let step = match preferred_step {
            Some(step) if step >= 0.6 * min_step && step < high - low => step,
            _ => round_step(min_step),
        };
        let colour = self.options.theme.colours().secondary_text;
        for value in multiples(low, high, step, MAX_TICKS) {
            let y = if high > low {
                height * (high - value) / (high - low)
            } else {
                0.0
            };
            let tick = Line::new((BAR_WIDTH, y), (BAR_WIDTH + 3.0, y));
            self.content.stroke(tick, 1.0, colour);
            self.add_label(format_number(value, 5), Point::new(LABEL_X, y));
        }
    }
}
