//! What the legend of a field or of coloured dots says. [`draw`] lays it out at some size.
//!
//! Under a heading with the unit, it has either a labelled box for each level, if there are few,
//! or a continuous colour bar with ticks. Boxes for a field's flags come last.

mod draw;

use std::collections::{BTreeMap, HashSet};

use super::DisplayOptions;
use super::fields::FieldPaint;
use crate::palette::Colouring;
use crate::scene::units::{Linear, format_number, pretty_unit};
use crate::scene::{Colour, Field, Flag, Quantity, Reading, Scale};

/// A scale with no more levels than this gets a box for each.
const MAX_BOXES: usize = 16;
/// As [`MAX_BOXES`], for the flat bands of a palette.
const MAX_BANDS: usize = 20;
/// As [`MAX_BOXES`], for a field of classes.
const MAX_CLASS_BOXES: usize = 32;
const MAX_FLAGS: usize = 5;
/// A bar's colour is noted at this many heights, which is more than it ever has strips.
const BAR_SAMPLES: u32 = 960;

/// The content of a legend.
#[derive(Clone)]
pub struct Legend {
    /// The unit that is displayed, or the name of a map layer's attribute.
    heading: String,
    scale: LegendScale,
    flags: Vec<LegendBox>,
}

/// The main part of a legend, from the top down.
#[derive(Clone, PartialEq)]
enum LegendScale {
    /// Where they are crowded, only every second or third is labelled.
    Boxes(Vec<LegendBox>),
    /// Each needs its label.
    Classes(Vec<LegendBox>),
    Bar {
        colours: Vec<Colour>,
        /// In the unit that is displayed, as is the step.
        range: [f64; 2],
        /// The interval of the ticks, which is used if it suits the bar's height.
        preferred_step: Option<f64>,
    },
}

/// One labelled box of a legend.
#[derive(Clone, PartialEq)]
struct LegendBox {
    colour: Colour,
    text: String,
}

impl Legend {
    /// A true-colour image has none.
    pub fn of_field(paint: &FieldPaint, options: &DisplayOptions) -> Option<Self> {
        let field = &*paint.field;
        if paint.shows_raw_levels {
            return Some(Self::of_values(&paint.colouring, "level", options));
        }
        if field.scale == Scale::Rgb {
            return None;
        }
        let (unit, displayed_from_value) = options.units.for_quantity(&field.unit, field.quantity);
        let levels = listed_levels(field);
        let max_boxes = if field.is_classes() {
            MAX_CLASS_BOXES
        } else {
            MAX_BOXES
        };
        // Levels are round numbers only in the product's own unit. In another, the palette is.
        let are_levels_round = displayed_from_value == Linear::IDENTITY;
        let scale = if (1..=max_boxes).contains(&levels.len())
            && (are_levels_round || paint.uses_embedded_colours)
        {
            LegendScale::of_levels(paint, &levels, displayed_from_value, options)
        } else if paint.uses_embedded_colours
            && let [lowest, .., highest] = levels.as_slice()
        {
            let colour_of = |value| {
                let next_level = levels.partition_point(|listed| listed.value < value);
                match levels.get(next_level) {
                    Some(listed) => paint.colour_of(listed.level),
                    None => Colour::TRANSPARENT,
                }
            };
            let range = [lowest.value, highest.value];
            LegendScale::bar(range, displayed_from_value, None, colour_of)
        } else {
            LegendScale::of_palette(&paint.colouring, displayed_from_value)
        };
        let mut flags = flag_boxes(paint);
        flags.extend(topped_box(paint));
        Some(Self {
            heading: pretty_unit(unit).to_owned(),
            scale,
            flags,
        })
    }

    /// The legend of a palette alone.
    pub fn of_values(colouring: &Colouring, unit: &str, options: &DisplayOptions) -> Self {
        let (unit, displayed_from_value) = options.units.for_unit(unit);
        Self {
            heading: pretty_unit(unit).to_owned(),
            scale: LegendScale::of_palette(colouring, displayed_from_value),
            flags: Vec::new(),
        }
    }

    /// As [`Self::of_values`], under the name of a map layer's attribute, which has no known unit.
    pub fn of_attribute(colouring: &Colouring, name: &str, options: &DisplayOptions) -> Self {
        Self {
            heading: name.to_owned(),
            ..Self::of_values(colouring, "", options)
        }
    }

    /// Makes this legend serve for another too, if they have one scale. Returns whether they have.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let is_same = self.heading == other.heading && self.scale == other.scale;
        if is_same {
            for flag in &other.flags {
                if !self.flags.contains(flag) {
                    self.flags.push(flag.clone());
                }
            }
        }
        is_same
    }
}

impl LegendScale {
    /// A box for each level, with the highest at the top.
    fn of_levels(
        paint: &FieldPaint,
        levels: &[ListedLevel<'_>],
        displayed_from_value: Linear,
        options: &DisplayOptions,
    ) -> Self {
        let format = |value: f64| format_number(displayed_from_value.apply(value), 3);
        let mut boxes = Vec::new();
        for listed in levels.iter().rev() {
            let text = match listed.reading {
                Reading::Class(..) => {
                    let quantity = paint.field.quantity;
                    listed.reading.describe("", quantity, &options.units)
                }
                Reading::Above(limit) => format!(">{}", format(*limit)),
                Reading::Below(limit) => format!("<{}", format(*limit)),
                _ => format(listed.value),
            };
            boxes.push(LegendBox {
                colour: paint.colour_of(listed.level),
                text,
            });
        }
        if paint.field.is_classes() {
            Self::Classes(boxes)
        } else {
            Self::Boxes(boxes)
        }
    }

    fn of_palette(colouring: &Colouring, displayed_from_value: Linear) -> Self {
        let palette = &colouring.palette;
        let has_solid_bands = palette
            .stops
            .iter()
            .all(|stop| stop.end == Some(stop.colour));
        if has_solid_bands && palette.stops.len() <= MAX_BANDS {
            // Bands of rainfall are far from even, and would crowd at the foot of a linear bar.
            return Self::of_bands(colouring, displayed_from_value);
        }
        // The palette's Step applies only if its numbers are in the unit that is displayed.
        let unit_ratio = colouring.table_from_value.scale / displayed_from_value.scale;
        let preferred_step = if (unit_ratio - 1.0).abs() < 0.01 {
            palette.step
        } else {
            None
        };
        Self::bar(
            colouring.range(),
            displayed_from_value,
            preferred_step,
            |value| colouring.of_value(value),
        )
    }

    /// A box for each stop of a palette, with the last at the top.
    fn of_bands(colouring: &Colouring, displayed_from_value: Linear) -> Self {
        let [_, highest] = colouring.range();
        let mut boxes = Vec::new();
        for stop in colouring.palette.stops.iter().rev() {
            let value = colouring.table_from_value.undo(stop.value);
            let is_barely_positive = value > 0.0 && value < highest * 1e-4;
            let text = if is_barely_positive {
                ">0".to_owned()
            } else {
                format_number(displayed_from_value.apply(value), 3)
            };
            boxes.push(LegendBox {
                colour: colouring.of_value(value),
                text,
            });
        }
        Self::Boxes(boxes)
    }

    /// A continuous bar over a range of values in the product's unit.
    fn bar(
        [low, high]: [f64; 2],
        displayed_from_value: Linear,
        preferred_step: Option<f64>,
        colour_of: impl Fn(f64) -> Colour,
    ) -> Self {
        /// Rounding lets a scale in knots equal the same one in metres a second.
        const PARTS_PER_UNIT: f64 = 1e9;

        let share = |sample: u32| (f64::from(sample) + 0.5) / f64::from(BAR_SAMPLES);
        let values = (0..BAR_SAMPLES).map(|sample| high - (high - low) * share(sample));
        let displayed =
            |value| (displayed_from_value.apply(value) * PARTS_PER_UNIT).round() / PARTS_PER_UNIT;
        Self::Bar {
            colours: values.map(colour_of).collect(),
            range: [low, high].map(displayed),
            preferred_step,
        }
    }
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

/// A box for echo tops that lie above the highest beam, if the field has any.
fn topped_box(paint: &FieldPaint) -> Option<LegendBox> {
    let field = &paint.field;
    if field.quantity != Quantity::EchoTops {
        return None;
    }
    let mut counts: BTreeMap<u32, usize> = BTreeMap::new();
    field.levels.tally(|level, count| {
        if matches!(field.scale.reading(level), Reading::Above(_)) {
            *counts.entry(level).or_default() += count;
        }
    });
    let (commonest, _) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    Some(LegendBox {
        colour: paint.colour_of(commonest),
        text: "pale: topped".to_owned(),
    })
}
