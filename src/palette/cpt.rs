//! Reads GMT `.cpt` tables.
//!
//! A row is a segment that blends between two values, a category, or one of three special colours.
//! `cpt_colour` reads the colours themselves.
//!
//! ```text
//! 0 black 10 200/100/0   ; a segment: a value and a colour for each end
//! 20 red                 ; a category: one value and its colour
//! B black                ; below the table; F is above it, and N is no data
//! ```

use super::cpt_colour::{ColourModel, CptColour, Hsv};
use super::{Palette, Stop, parse_number};
use crate::scene::Colour;

/// If a table has this many stops or more and they count 0, 1, 2, its values are only indices.
const MIN_INDEXED_STOPS: usize = 16;
/// The values of a table that spans exactly one of these ranges are only positions.
const RELATIVE_EXTENTS: [[f64; 2]; 3] = [[0.0, 1.0], [-1.0, 1.0], [0.0, 255.0]];
/// GMT blends HSV colours round the colour wheel. This many bands blended in RGB follow it closely.
const BANDS_PER_HSV_SEGMENT: u8 = 12;

/// Fills `palette` in from the text.
pub fn read(text: &str, palette: &mut Palette) {
    let mut parser = CptParser {
        palette,
        model: ColourModel::Rgb,
        segment_ends: Vec::new(),
        has_categories: false,
        has_hsv_segments: false,
    };
    for (line, text) in (1..).zip(text.lines()) {
        parser.read_line(line, text.trim());
    }
    parser.finish();
}

/// One end of a segment.
#[derive(Clone, Copy)]
struct Endpoint {
    value: f64,
    colour: CptColour,
}

/// The palette that is being filled in, and what has been seen of the file so far.
struct CptParser<'a> {
    palette: &'a mut Palette,
    model: ColourModel,
    /// A stop for the upper end of each segment.
    segment_ends: Vec<Stop>,
    has_categories: bool,
    has_hsv_segments: bool,
}

impl CptParser<'_> {
    fn read_line(&mut self, line: usize, text: &str) {
        if text.starts_with('#') {
            if text.contains("COLOR_MODEL") && text.to_lowercase().contains("hsv") {
                self.model = ColourModel::Hsv;
            }
            return;
        }
        let tokens = row_tokens(text);
        let Some((first, rest)) = tokens.split_first() else {
            return;
        };
        if self.read_row(first, rest).is_none() {
            self.palette.warn(
                line,
                "this is not a value and a colour, or two of each, so the row is left out",
            );
        }
    }

    /// Reads a row from its first token and the rest. None if it is not understood.
    fn read_row(&mut self, first: &str, rest: &[&str]) -> Option<()> {
        let colour = CptColour::parse(rest, self.model).map(CptColour::to_colour);
        match first {
            "B" => self.palette.below = Some(colour?),
            "F" => self.palette.above = Some(colour?),
            "N" => self.palette.no_data = Some(colour?),
            _ => {
                let value = parse_number(first)?;
                match self.parse_segment(value, rest) {
                    Some([start, end]) if start.value <= end.value => self.add_segment(start, end),
                    Some([start, end]) => self.add_segment(end, start),
                    None => self.add_category(value, colour?),
                }
            }
        }
        Some(())
    }

    /// The two ends of a segment, from its first value and the tokens after that. None if the row
    /// is not a segment.
    fn parse_segment(&self, first_value: f64, rest: &[&str]) -> Option<[Endpoint; 2]> {
        let tokens_per_colour = match *rest {
            [_, _, _, _, _, _, _] => 3,
            [colour, _, _] if parse_number(colour).is_none() => 1,
            [first, middle, last] if self.is_grey_segment(first_value, [first, middle, last]) => 1,
            _ => return None,
        };
        let (first_colour, rest) = rest.split_at_checked(tokens_per_colour)?;
        let (second_value, second_colour) = rest.split_first()?;
        let start = Endpoint {
            value: first_value,
            colour: CptColour::parse(first_colour, self.model)?,
        };
        let end = Endpoint {
            value: parse_number(second_value)?,
            colour: CptColour::parse(second_colour, self.model)?,
        };
        Some([start, end])
    }

    /// Three numbers after a value may be a grey, a second value and another grey, or they may be
    /// the red, green and blue of a category. They are taken as a segment if the greys are the
    /// same, the values rise, and the table has had no categories or HSV segments.
    fn is_grey_segment(&self, first_value: f64, [first, middle, last]: [&str; 3]) -> bool {
        !self.has_categories
            && !self.has_hsv_segments
            && first == last
            && parse_number(middle).is_some_and(|second_value| second_value > first_value)
    }

    fn add_category(&mut self, value: f64, colour: Colour) {
        self.has_categories = true;
        self.palette.stops.push(Stop {
            value,
            colour,
            end: Some(colour),
        });
    }

    fn add_segment(&mut self, low: Endpoint, high: Endpoint) {
        if let (CptColour::Hsv(from), CptColour::Hsv(to)) = (low.colour, high.colour) {
            self.has_hsv_segments = true;
            let bands = hsv_bands([low.value, high.value], from, to);
            self.palette.stops.extend(bands);
        } else {
            self.palette.stops.push(Stop {
                value: low.value,
                colour: low.colour.to_colour(),
                end: Some(high.colour.to_colour()),
            });
        }
        self.segment_ends.push(Stop {
            value: high.value,
            colour: high.colour.to_colour(),
            end: None,
        });
    }

    fn finish(self) {
        let palette = self.palette;
        // The end of a segment is a stop only where no other begins. Of two stops with the same
        // value the later remains, so the ends go first.
        palette.stops.splice(..0, self.segment_ends);
        palette.sort_stops();
        palette.is_relative = !self.has_categories
            && (is_indexed(&palette.stops) || RELATIVE_EXTENTS.contains(&palette.extent()));
    }
}

/// The tokens of a row, without a label after `;` or a comment after `#`.
fn row_tokens(text: &str) -> Vec<&str> {
    let without_label = text.split(';').next().unwrap_or_default();
    let mut tokens: Vec<&str> = without_label
        .split_whitespace()
        .take_while(|token| *token != "#")
        .collect();
    // A final letter tells GMT to annotate the lower end, the upper end or both.
    tokens.pop_if(|token| matches!(*token, "L" | "U" | "B"));
    tokens
}

/// The stops that stand in for a segment between two HSV colours. All have the opacity of `from`.
fn hsv_bands([low, high]: [f64; 2], from: Hsv, to: Hsv) -> impl Iterator<Item = Stop> {
    let colour_at = move |band: u8| {
        let hsv = Hsv {
            hue_deg: at_start_of_band(from.hue_deg, to.hue_deg, band),
            saturation: at_start_of_band(from.saturation, to.saturation, band),
            value: at_start_of_band(from.value, to.value, band),
            opacity: from.opacity,
        };
        hsv.to_colour()
    };
    (0..BANDS_PER_HSV_SEGMENT).map(move |band| Stop {
        value: at_start_of_band(low, high, band),
        colour: colour_at(band),
        end: Some(colour_at(band + 1)),
    })
}

/// Interpolates a number that runs from `start` to `end` over an HSV segment.
fn at_start_of_band(start: f64, end: f64, band: u8) -> f64 {
    start + (end - start) * f64::from(band) / f64::from(BANDS_PER_HSV_SEGMENT)
}

fn is_indexed(stops: &[Stop]) -> bool {
    stops.len() >= MIN_INDEXED_STOPS
        && (0_u32..)
            .zip(stops)
            .all(|(index, stop)| stop.value == f64::from(index))
}
