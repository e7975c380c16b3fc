//! Reads GRLevelX `.pal` tables, and the `.wctpal` tables of NOAA's Weather and Climate Toolkit.
//!
//! Each line is a keyword and its arguments. Keywords may be in any case, and those that are not
//! known are ignored. `version_3` reads GRLevelX's newer language, and `writing` writes the older.
//!
//! ```text
//! Units: KTS                  ; a comment
//! Scale: 1.9438
//! Color: 20 0 255 0 0 100 0   ; a value, its colour, and the colour at the end of its band
//! SolidColor: 50 #FF0000      ; a band of one colour
//! Unique: 3 "Ice" 255 176 176 ; the toolkit's: a level, its label and its colour
//! ```

mod statement;
pub(super) mod version_3;
mod writing;

use std::collections::HashSet;

use statement::{RowKind, Statement, hex_colour, leading_numbers, statements};
pub use writing::write;

use super::{Palette, Stop, ValueKind, parse_number};
use crate::scene::Colour;
use crate::scene::units::Linear;

/// A file that holds a table for each type of precipitation ends its colour rows with these tags.
const PRECIPITATION_TAGS: [&str; 4] = ["RAIN", "SNOW", "SLEET", "FRZR"];
/// A `Scale` that is no larger than this counts as zero, and is refused.
const MIN_SCALE: f64 = 1e-9;
/// `Unique` rows whose values are no greater than this name the levels of a product.
const HIGHEST_LEVEL: f64 = 15.0;

/// The unit that a table's `Units` line names, as wxlens spells it.
pub fn known_unit(spelling: &str) -> Option<&'static str> {
    let unit = match spelling.to_lowercase().as_str() {
        "dbz" => "dBZ",
        "db" => "dB",
        "kt" | "kts" | "knot" | "knots" | "kn" => "kt",
        "mph" => "mph",
        "m/s" | "mps" | "ms" => "m/s",
        "km/h" | "kph" | "kmh" => "km/h",
        "in" | "inch" | "inches" => "in",
        "mm" => "mm",
        "cm" => "cm",
        "in/h" | "in/hr" => "in/h",
        "mm/h" | "mm/hr" => "mm/h",
        "kft" => "kft",
        "ft" => "ft",
        "km" => "km",
        "m" => "m",
        "%" | "percent" => "%",
        "k" | "kelvin" => "K",
        "c" | "°c" | "degc" => "°C",
        "f" | "°f" | "degf" => "°F",
        "deg/km" | "°/km" => "deg/km",
        "kg/m2" | "kg/m²" | "kg/m^2" => "kg/m2",
        _ => return None,
    };
    Some(unit)
}

/// Whether the text is a table of keywords.
pub(super) fn recognises(text: &str) -> bool {
    statements(text).any(|row| row.row_kind().is_some() || row.keyword == "unique")
}

/// Fills `palette` in from the first table in the text.
pub(super) fn read(text: &str, palette: &mut Palette) {
    let mut parser = PalParser {
        is_toolkit: is_toolkit_table(text, &palette.name),
        palette,
        has_product: false,
        first_tag: None,
        has_other_tags: false,
        stop_value_bits: HashSet::new(),
        uniques: Vec::new(),
    };
    for statement in statements(text) {
        if statement.keyword == "product" {
            if parser.has_product && !parser.palette.stops.is_empty() {
                parser.palette.warn_of_second_table(statement.line);
                break;
            }
            parser.has_product = true;
        }
        parser.read_statement(&statement);
    }
    parser.add_uniques();
}

/// The toolkit takes a fourth channel as alpha and a repeated value as a step, where GRLevelX
/// ignores the one and overwrites the other. So here the name of the file has a say.
fn is_toolkit_table(text: &str, name: &str) -> bool {
    name.to_lowercase().contains(".wctpal") || statements(text).any(|row| row.keyword == "unique")
}

/// Applies `Scale`, `Offset` or `Step`, which both versions of the format have.
fn apply_number_setting(palette: &mut Palette, keyword: &str, number: Option<f64>, line: usize) {
    let conversion = palette.table_from_base.unwrap_or(Linear::IDENTITY);
    match (keyword, number) {
        ("scale", Some(scale)) if scale.abs() > MIN_SCALE => {
            palette.table_from_base = Some(Linear {
                scale,
                ..conversion
            });
        }
        ("offset", Some(offset)) => {
            palette.table_from_base = Some(Linear {
                offset,
                ..conversion
            })
        }
        ("step" | "steps", Some(step)) => palette.step = (step > 0.0).then_some(step),
        _ => palette.warn(
            line,
            format_args!("{keyword} lacks a usable number, and is left out"),
        ),
    }
}

/// `next` has the value of the last of `stops`. Whichever of the two ends the band below is moved
/// just under that value.
fn make_step(stops: &mut [Stop], next: &mut Stop) {
    /// The two sides of a step are this far apart, as a fraction of its value.
    const STEP_WIDTH: f64 = 1e-7;

    let lower = match stops {
        [first, .., last] if first.value < last.value => last,
        _ => next,
    };
    lower.value -= STEP_WIDTH * lower.value.abs().max(1.0);
}

/// A row that colours one value alone.
struct UniqueRow {
    line: usize,
    value: f64,
    /// Its label, if that is a number. It is then the value that the level stands for.
    labelled_value: Option<f64>,
    colour: Colour,
}

/// The palette that is being filled in, and what has been seen of the file so far.
struct PalParser<'a> {
    palette: &'a mut Palette,
    is_toolkit: bool,
    /// Whether there has been a `Product` statement.
    has_product: bool,
    /// The type of precipitation whose rows are read.
    first_tag: Option<&'static str>,
    has_other_tags: bool,
    /// The values of the stops, as bits because floats cannot be hashed.
    stop_value_bits: HashSet<u64>,
    uniques: Vec<UniqueRow>,
}

impl PalParser<'_> {
    fn read_statement(&mut self, statement: &Statement<'_>) {
        let line = statement.line;
        let tokens = statement.tokens();
        if let Some(kind) = statement.row_kind() {
            if self.is_of_first_table(&tokens, line) {
                self.read_colour_row(&tokens, kind, line);
            }
            return;
        }
        match statement.keyword.as_str() {
            "unique" => self.read_unique_row(&tokens, line),
            "units" | "unit" => {
                let unit = statement.arguments;
                self.palette.unit = (!unit.is_empty()).then(|| unit.to_owned());
            }
            keyword @ ("scale" | "offset" | "step" | "steps") => {
                let number = tokens.first().and_then(|token| parse_number(token));
                apply_number_setting(self.palette, keyword, number, line);
            }
            "rf" => self.palette.range_folded = self.read_lone_colour(&tokens, line),
            "nd" => self.palette.no_data = self.read_lone_colour(&tokens, line),
            _ => {}
        }
    }

    /// False if the row is tagged with another type of precipitation than the first tagged row.
    fn is_of_first_table(&mut self, tokens: &[&str], line: usize) -> bool {
        let last_token = tokens.last().copied().unwrap_or_default();
        let mut tags = PRECIPITATION_TAGS.into_iter();
        let Some(tag) = tags.find(|tag| tag.eq_ignore_ascii_case(last_token)) else {
            return true;
        };
        let first_tag = *self.first_tag.get_or_insert(tag);
        if tag != first_tag && !self.has_other_tags {
            self.has_other_tags = true;
            let message = format!("the file holds several tables; the first, {first_tag}, is used");
            self.palette.warn(line, message);
        }
        tag == first_tag
    }

    /// Adds the stop of a row that holds a value and one or two colours.
    fn read_colour_row(&mut self, tokens: &[&str], kind: RowKind, line: usize) {
        let (value_token, colour_tokens) = tokens.split_first().unwrap_or((&"", &[]));
        let has_alpha = self.is_toolkit && leading_numbers(colour_tokens).len() == 4;
        let channel_count = if has_alpha { 4 } else { kind.channel_count };
        let colours = self.read_colours(colour_tokens, channel_count, line);
        let value = if *value_token == "NA" {
            // Such rows run down from the top of whatever range the data have.
            self.palette.values = ValueKind::Positions;
            Some(-(self.palette.stops.len() as f64))
        } else {
            parse_number(value_token)
        };
        let (Some(value), Some(&colour)) = (value, colours.first()) else {
            let message = format!(
                "a value and {channel_count} channels or #rrggbb are needed, so the row is left out"
            );
            return self.palette.warn(line, message);
        };
        let end = if kind.is_solid {
            Some(colour)
        } else {
            colours.get(1).copied()
        };
        // Adding zero turns -0 into 0, so that they count as the same value.
        let value = value + 0.0;
        self.add_stop(Stop { value, colour, end }, line);
    }

    fn add_stop(&mut self, mut stop: Stop, line: usize) {
        let value = stop.value;
        if !self.stop_value_bits.insert(value.to_bits()) {
            let stops = &mut self.palette.stops;
            if self.is_toolkit && stops.last().is_some_and(|last| last.value == value) {
                make_step(stops, &mut stop);
            } else {
                let message = format!("{value} is given twice; this row is used");
                self.palette.warn(line, message);
            }
        }
        self.palette.stops.push(stop);
    }

    fn read_unique_row(&mut self, tokens: &[&str], line: usize) {
        let (value, label, colour_tokens) = match tokens {
            [value, label, rest @ ..] => (parse_number(value), *label, rest),
            _ => (None, "", tokens),
        };
        let Some(value) = value else {
            let message = "a value, a label and a colour are needed, so the row is left out";
            return self.palette.warn(line, message);
        };
        let Some(colour) = self.read_lone_colour(colour_tokens, line) else {
            return;
        };
        match label.to_lowercase().as_str() {
            "rf" => self.palette.range_folded = Some(colour),
            // The toolkit lists this colour in its legend, but leaves the cells clear.
            "nd" | "no data" => {}
            _ => self.uniques.push(UniqueRow {
                line,
                value,
                labelled_value: parse_number(label),
                colour,
            }),
        }
    }

    /// Makes the `Unique` rows the table, unless it has rows of `Color`.
    fn add_uniques(self) {
        let palette = self.palette;
        let rows = self.uniques;
        if !palette.stops.is_empty() {
            for row in rows {
                let message = "a Unique row among Color rows is left out, unless it is for RF";
                palette.warn(row.line, message);
            }
            return;
        }
        let are_levels = rows
            .iter()
            .all(|row| row.value.fract() == 0.0 && (0.0..=HIGHEST_LEVEL).contains(&row.value));
        let has_labelled_values = rows.iter().all(|row| row.labelled_value.is_some());
        for row in &rows {
            let value = match row.labelled_value {
                Some(labelled) if are_levels && has_labelled_values => labelled,
                _ => row.value,
            };
            palette.stops.push(Stop::solid(value, row.colour));
        }
        if are_levels && !has_labelled_values {
            palette.values = ValueKind::Levels;
        }
    }

    /// One colour of three or four channels. None, with a warning, if there is none.
    fn read_lone_colour(&mut self, tokens: &[&str], line: usize) -> Option<Colour> {
        let channel_count = leading_numbers(tokens).len().clamp(3, 4);
        let colours = self.read_colours(tokens, channel_count, line);
        if colours.is_empty() {
            self.palette
                .warn(line, "a colour is needed, so the row is left out");
        }
        colours.first().copied()
    }

    /// The colours that some tokens begin with, in hexadecimal or as so many numbers each.
    fn read_colours(&mut self, tokens: &[&str], channel_count: usize, line: usize) -> Vec<Colour> {
        let mut colours: Vec<Colour> = tokens.iter().map_while(|token| hex_colour(token)).collect();
        for channels in leading_numbers(tokens).chunks_exact(channel_count).take(2) {
            if channels
                .iter()
                .any(|channel| !(0.0..=255.0).contains(channel))
            {
                self.palette
                    .warn(line, "a channel outside 0 to 255 is clamped");
            }
            let mut rgba = [u8::MAX; 4];
            for (byte, channel) in rgba.iter_mut().zip(channels) {
                *byte = channel.round() as u8;
            }
            colours.push(Colour(rgba));
        }
        colours
    }
}
