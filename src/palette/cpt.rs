//! Reads GMT `.cpt` tables, to the colours that GMT 6 draws.
//!
//! A row is a segment that blends between two values, a category, or one of three special colours.
//! `cpt_colour` reads the colours themselves.
//!
//! ```text
//! # COLOR_MODEL = hsv    ; in lower case or after a plus, segments blend round the colour wheel
//! 0 black 10 200/100/0   ; a segment: a value and a colour for each end
//! 20 red                 ; a category: one value and its colour
//! B black                ; below the table; F is above it, and N is no data
//! ```

use super::cpt_colour::{ColourModel, Hsv};
use super::{Palette, Stop, ValueKind, parse_number};
use crate::text;

/// If a table has this many stops or more and they count 0, 1, 2, its values may be only indices.
const MIN_COUNTED_STOPS: usize = 16;
/// No quantity is banded in ones this far, so such a table is one for grey levels.
const MIN_INDEXED_STOPS: usize = 128;
/// The values of a table that spans exactly one of these ranges are only positions.
const POSITION_EXTENTS: [[f64; 2]; 3] = [[0.0, 1.0], [-1.0, 1.0], [0.0, 255.0]];
/// A blend in HSV is followed by this many blends in RGB, and one more for each corner of hue.
const BANDS_PER_HSV_SEGMENT: u8 = 12;
/// The hues at which one channel stops changing and another starts.
const CORNER_HUES_DEG: [f64; 5] = [60.0, 120.0, 180.0, 240.0, 300.0];

/// Fills `palette` in from the text.
pub fn read(text: &str, palette: &mut Palette) {
    let mut parser = CptParser {
        palette,
        model: ColourModel::Rgb,
        blends_in_hsv: false,
        has_grey_segments: has_grey_segments(text),
        segment_ends: Vec::new(),
        has_categories: false,
    };
    for (line, text) in (1..).zip(text.lines()) {
        parser.read_line(line, text.trim());
    }
    parser.finish();
}

/// Four numbers are two values and two greys to GMT. Other programs write a value and its red,
/// green and blue in that way. Only segments rise, and either have one grey or begin where the row
/// before them ended.
fn has_grey_segments(text: &str) -> bool {
    let mut last_end = None;
    for tokens in text.lines().map(row_tokens) {
        let numbers: Option<Vec<f64>> = tokens.iter().map(|token| parse_number(token)).collect();
        match (tokens.as_slice(), numbers.as_deref()) {
            (_, Some(&[start, first_grey, end, second_grey])) => {
                let is_joined = last_end.is_none_or(|last| last == start);
                if end <= start || !(is_joined || first_grey == second_grey) {
                    return false;
                }
                last_end = Some(end);
            }
            ([] | ["B" | "F" | "N", ..], _) => {}
            _ => last_end = None,
        }
    }
    true
}

/// One end of a segment.
#[derive(Clone, Copy)]
struct Endpoint {
    value: f64,
    colour: Hsv,
}

/// The palette that is being filled in, and what has been seen of the file so far.
struct CptParser<'a> {
    palette: &'a mut Palette,
    model: ColourModel,
    blends_in_hsv: bool,
    has_grey_segments: bool,
    /// A stop for the upper end of each segment.
    segment_ends: Vec<Stop>,
    has_categories: bool,
}

impl CptParser<'_> {
    fn read_line(&mut self, line: usize, text: &str) {
        if let Some(comment) = text.strip_prefix('#') {
            return self.read_comment(comment);
        }
        let tokens = row_tokens(text);
        let Some((first, rest)) = tokens.split_first() else {
            return;
        };
        let last_end = self.segment_ends.last().map(|stop| stop.value);
        if self.read_row(first, rest).is_none() {
            self.palette.warn(line, describe_bad_row(first, rest));
        } else if let (Some(end), Some(start)) = (last_end, parse_number(first))
            && end < start
            && !self.has_categories
        {
            let message =
                format!("no segment runs from {end} to {start}, so a blend fills the gap");
            self.palette.warn(line, message);
        }
    }

    fn read_comment(&mut self, comment: &str) {
        if comment.trim() == "CYCLIC" {
            self.palette.is_cyclic = true;
        }
        if let Some((_, model)) = comment.split_once("COLOR_MODEL") {
            self.blends_in_hsv = model.contains("hsv") || model.contains("+HSV");
            if model.to_lowercase().contains("hsv") {
                self.model = ColourModel::Hsv;
            }
        }
    }

    /// Reads a row from its first token and the rest. None if it is not understood.
    fn read_row(&mut self, first: &str, rest: &[&str]) -> Option<()> {
        let colour = Hsv::parse(rest, self.model).map(Hsv::to_colour);
        match first {
            "B" => self.palette.below = Some(colour?),
            "F" => self.palette.above = Some(colour?),
            "N" => self.palette.no_data = Some(colour?),
            _ if self.is_segment(rest) => match self.parse_segment(first, rest)? {
                [start, end] if start.value <= end.value => self.add_segment(start, end),
                [start, end] => self.add_segment(end, start),
            },
            _ => {
                let stop = Stop::solid(parse_number(first)?, colour?);
                self.palette.stops.push(stop);
                self.has_categories = true;
            }
        }
        Some(())
    }

    /// Whether the tokens after a row's first are a colour, a value and a colour.
    fn is_segment(&self, rest: &[&str]) -> bool {
        match *rest {
            [first, _, last] => {
                let has_plain_numbers = parse_number(first).and(parse_number(last)).is_some();
                self.has_grey_segments || !has_plain_numbers
            }
            // Each colour is three numbers, or four inks.
            _ => matches!(rest.len(), 7 | 9),
        }
    }

    fn parse_segment(&self, first_value: &str, rest: &[&str]) -> Option<[Endpoint; 2]> {
        let (first_colour, rest) = rest.split_at_checked(rest.len() / 2)?;
        let (second_value, second_colour) = rest.split_first()?;
        let start = Endpoint {
            value: parse_number(first_value)?,
            colour: Hsv::parse(first_colour, self.model)?,
        };
        // A dash at either end makes the whole segment like its start.
        let has_dash = first_colour.contains(&"-") || second_colour.contains(&"-");
        let end = Endpoint {
            value: parse_number(second_value)?,
            colour: if has_dash {
                start.colour
            } else {
                Hsv::parse(second_colour, self.model)?
            },
        };
        Some([start, end])
    }

    fn add_segment(&mut self, low: Endpoint, high: Endpoint) {
        let colour_at = |fraction: f64| low.colour.towards(high.colour, fraction).to_colour();
        let is_flat = colour_at(0.0) == colour_at(0.5) && colour_at(0.5) == colour_at(1.0);
        let fractions = if self.blends_in_hsv && !is_flat {
            hsv_band_edges(low.colour, high.colour)
        } else {
            vec![0.0, 1.0]
        };
        for &[start, end] in fractions.array_windows() {
            self.palette.stops.push(Stop {
                value: low.value + (high.value - low.value) * start,
                colour: colour_at(start),
                end: Some(colour_at(end)),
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
        let ends = || self.segment_ends.iter().map(|stop| stop.value);
        let stop_count = self.segment_ends.len() + 1;
        let counts_in_ones = ends().eq((1_u32..).map(f64::from).take(stop_count - 1));
        // The end of a segment is a stop only where no other begins. Of two stops with the same
        // value the later remains, so the ends go first.
        palette.stops.splice(..0, self.segment_ends);
        palette.sort_stops();

        let [first_value, _] = palette.extent();
        let is_counted = counts_in_ones && first_value == 0.0 && stop_count >= MIN_COUNTED_STOPS;
        palette.values = if self.has_categories {
            ValueKind::Stated
        } else if POSITION_EXTENTS.contains(&palette.extent())
            || (is_counted && stop_count >= MIN_INDEXED_STOPS)
        {
            ValueKind::Positions
        } else if is_counted {
            ValueKind::StatedOrPositions
        } else {
            ValueKind::Stated
        };
    }
}

/// The tokens of a row, without a label after `;` or a comment after `#`.
fn row_tokens(text: &str) -> Vec<&str> {
    if text.trim_start().starts_with('#') {
        return Vec::new();
    }
    let without_label = text.split(';').next().unwrap_or_default();
    let mut tokens: Vec<&str> = without_label
        .split(|mark: char| mark.is_whitespace() || mark == ',')
        .filter(|token| !token.is_empty())
        .take_while(|token| *token != "#")
        .collect();
    // A final letter tells GMT to annotate the lower end, the upper end or both.
    tokens.pop_if(|token| matches!(*token, "L" | "U" | "B"));
    tokens
}

/// Names the word that is at fault, if one is.
fn describe_bad_row(first: &str, rest: &[&str]) -> String {
    let is_bad = |token: &&&str| {
        parse_number(token).is_none() && Hsv::parse(&[token], ColourModel::Rgb).is_none()
    };
    match rest.iter().find(is_bad) {
        Some(token) if parse_number(first).is_some() => {
            let quoted = text::excerpt(token);
            format!("{quoted:?} is not a colour, so the row is left out")
        }
        _ => "this is not a value and a colour, or two of each, so the row is left out".to_owned(),
    }
}

/// Where the bands that stand in for a blend in HSV meet, as fractions of the segment.
fn hsv_band_edges(from: Hsv, to: Hsv) -> Vec<f64> {
    let even =
        (0..=BANDS_PER_HSV_SEGMENT).map(|band| f64::from(band) / f64::from(BANDS_PER_HSV_SEGMENT));
    let corners = CORNER_HUES_DEG
        .into_iter()
        .map(|hue_deg| (hue_deg - from.hue_deg) / (to.hue_deg - from.hue_deg))
        .filter(|fraction| (0.0..1.0).contains(fraction));
    let mut edges: Vec<f64> = even.chain(corners).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup_by(|later, earlier| (*later - *earlier).abs() < 1e-9);
    edges
}
