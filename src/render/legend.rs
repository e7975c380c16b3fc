//! The numbered colour bar of a field.

use std::collections::HashSet;

use kurbo::{Line, Point, Rect};

use super::cards::Card;
use super::drawing::{Drawing, Label};
use super::fields::FieldPaint;
use super::style::DisplayOptions;
use crate::palette::Colouring;
use crate::scene::units::{Linear, format_number, multiples, pretty_unit, round_step};
use crate::scene::{Colour, Field, Flag, Quantity, Reading, Scale};

const BAR_WIDTH: f64 = 14.0;
const TEXT_POINTS: f64 = 11.0;
const ROW_POINTS: f64 = 14.0;
/// A scale with no more levels than this gets a box for each.
const MOST_BOXES: usize = 16;

struct Legend<'a> {
    look: &'a DisplayOptions,
    content: Drawing,
    /// The height of the bar, at most.
    height: f64,
    y: f64,
}

fn present_levels(field: &Field) -> HashSet<u32> {
    let mut present = HashSet::new();
    field.levels.tally(|level, _| present.extend([level]));
    present
}

/// `room` is the height that the card may take.
pub fn of_field(paint: &FieldPaint, room: f64, look: &DisplayOptions) -> Option<Card> {
    let field = &*paint.field;
    if paint.raw_levels {
        return of_values(&paint.colouring, "level", room, look);
    }
    let is_worth_listing = |flag: &Flag| match flag {
        Flag::Other(_) => present_levels(field)
            .into_iter()
            .any(|level| field.scale.reading(level) == Reading::Flag(flag.clone())),
        _ => !flag.is_blank(),
    };
    let flags: Vec<Flag> = field
        .scale
        .flags()
        .into_iter()
        .filter(is_worth_listing)
        .take(5)
        .collect();
    let mut legend = Legend::new(room - ROW_POINTS * flags.len() as f64, look);
    let shown_from_value = legend.heading(&field.unit, field.quantity);
    let mut levels: Vec<(u32, Reading)> = match &field.scale {
        Scale::Rgb => return None,
        Scale::Table(readings) => (0..)
            .zip(readings.iter().cloned())
            .filter(|(_, reading)| reading.value().is_some())
            .collect(),
        _ => Vec::new(),
    };
    if field.is_classes() {
        let present = present_levels(field);
        levels.retain(|(level, reading)| {
            !matches!(reading, Reading::Class(_, "")) || present.contains(level)
        });
    }
    let value = |reading: &Reading| reading.value().unwrap_or(0.0);
    levels.sort_by(|a, b| value(&a.1).total_cmp(&value(&b.1)));
    levels.dedup_by(|a, b| a.1 == b.1);
    if (1..=if field.is_classes() {
        2 * MOST_BOXES
    } else {
        MOST_BOXES
    })
        .contains(&levels.len())
    {
        let words = |reading: &Reading| match reading {
            Reading::Class(..) => reading.describe("", field.quantity, &look.units),
            Reading::Above(value) => {
                format!(">{}", format_number(shown_from_value.apply(*value), 3))
            }
            Reading::Below(value) => {
                format!("<{}", format_number(shown_from_value.apply(*value), 3))
            }
            other => format_number(shown_from_value.apply(value(other)), 3),
        };
        legend.boxes(
            levels
                .iter()
                .rev()
                .map(|(level, reading)| (paint.colour_of(*level), words(reading)))
                .collect(),
        );
    } else if let (true, Some((_, first)), Some((_, last))) =
        (paint.embedded_colours, levels.first(), levels.last())
    {
        let nearest = |wanted: f64| {
            levels
                .get(levels.partition_point(|(_, reading)| value(reading) < wanted))
                .map_or(Colour::CLEAR, |(level, _)| paint.colour_of(*level))
        };
        legend.ramp([value(first), value(last)], shown_from_value, None, nearest);
    } else {
        legend.palette(&paint.colouring, shown_from_value);
    }
    legend.y += 6.0;
    legend.height = ROW_POINTS * flags.len() as f64;
    let short = |flag: &Flag| {
        if *flag == Flag::RangeFolded {
            "RF".to_owned()
        } else {
            flag.label().to_owned()
        }
    };
    legend.boxes(
        flags
            .iter()
            .map(|flag| {
                (
                    paint.colouring.of_reading(&Reading::Flag(flag.clone())),
                    short(flag),
                )
            })
            .collect(),
    );
    Card::round(legend.content, look)
}

pub fn of_values(
    colouring: &Colouring,
    unit: &str,
    room: f64,
    look: &DisplayOptions,
) -> Option<Card> {
    let mut legend = Legend::new(room, look);
    let shown_from_value = legend.heading(unit, Quantity::Other);
    legend.palette(colouring, shown_from_value);
    Card::round(legend.content, look)
}

impl<'a> Legend<'a> {
    fn new(room: f64, look: &'a DisplayOptions) -> Self {
        Self {
            look,
            content: Drawing::default(),
            height: (room - 48.0).clamp(30.0, 320.0),
            y: 0.0,
        }
    }

    fn words(&mut self, words: impl Into<String>, x: f64, y: f64) {
        self.content.labels.push(
            Label::new(words, TEXT_POINTS, self.look.theme.colours().text)
                .within(200.0)
                .at(Point::new(x, y), 0.0, 0.5),
        );
    }

    fn heading(&mut self, unit: &str, quantity: Quantity) -> Linear {
        let (unit, shown_from_value) = self.look.units.for_quantity(unit, quantity);
        if !pretty_unit(unit).is_empty() {
            self.words(pretty_unit(unit), 0.0, -15.0);
        }
        shown_from_value
    }

    fn boxes(&mut self, rows: Vec<(Colour, String)>) {
        let pitch = (self.height / rows.len() as f64).floor().clamp(2.0, 18.0);
        let labelled_every = (TEXT_POINTS / pitch).ceil() as usize;
        for (index, (colour, words)) in rows.into_iter().enumerate() {
            let swatch = Rect::new(0.0, self.y, BAR_WIDTH, self.y + pitch - 1.0);
            // White would be lost on a light card.
            self.content.fill(
                swatch.inflate(0.5, 0.5),
                self.look.theme.colours().secondary_text.faded(0.3),
            );
            self.content.fill(swatch, colour);
            if index % labelled_every == 0 {
                self.words(words, BAR_WIDTH + 6.0, self.y + pitch / 2.0 - 0.5);
            }
            self.y += pitch;
        }
    }

    fn palette(&mut self, colouring: &Colouring, shown_from_value: Linear) {
        let (palette, [low, high]) = (&colouring.palette, colouring.range());
        let values: Vec<f64> = palette
            .stops
            .iter()
            .map(|stop| colouring.table_from_value.undo(stop.value))
            .collect();
        if values.len() <= MOST_BOXES
            && palette
                .stops
                .iter()
                .all(|stop| stop.end == Some(stop.colour))
        {
            // Bands of rainfall are far from even, and would crowd at the foot of a straight scale.
            let row = |&value: &f64| {
                (
                    colouring.of_value(value),
                    if value > 0.0 && value < high * 1e-4 {
                        ">0".into()
                    } else {
                        format_number(shown_from_value.apply(value), 3)
                    },
                )
            };
            return self.boxes(values.iter().rev().map(row).collect());
        }
        // The table's own Step holds only while its numbers are the ones shown.
        let is_own_unit =
            (colouring.table_from_value.scale / shown_from_value.scale - 1.0).abs() < 0.01;
        self.ramp(
            [low, high],
            shown_from_value,
            palette.step.filter(|_| is_own_unit),
            |value| colouring.of_value(value),
        );
    }

    fn ramp(
        &mut self,
        [low, high]: [f64; 2],
        shown_from_value: Linear,
        step: Option<f64>,
        colour_of: impl Fn(f64) -> Colour,
    ) {
        let height = self.height.floor();
        for row in (0..height as u32).map(f64::from) {
            self.content.fill(
                Rect::new(0.0, row, BAR_WIDTH, row + 1.0),
                colour_of(high - (high - low) * (row + 0.5) / height),
            );
        }
        let [low, high] = [low, high].map(|value| shown_from_value.apply(value));
        let least_step = (high - low) * 22.0 / height;
        let step = step
            .filter(|&step| step >= 0.6 * least_step && step < high - low)
            .unwrap_or_else(|| round_step(least_step));
        for value in multiples(low, high, step, 40) {
            let y = if high > low {
                height * (high - value) / (high - low)
            } else {
                0.0
            };
            self.content.stroke(
                Line::new((BAR_WIDTH, y), (BAR_WIDTH + 3.0, y)),
                1.0,
                self.look.theme.colours().secondary_text,
            );
            self.words(format_number(value, 5), BAR_WIDTH + 6.0, y);
        }
        self.y = height + 4.0;
    }
}
