//! Reads and writes GRLevelX `.pal` tables.
//!
//! Each line is a keyword and its arguments. Keywords may be in any case, and those that are not
//! known are ignored.
//!
//! ```text
//! Units: KTS                  ; a comment
//! Scale: 1.9438
//! Color: 20 0 255 0 0 100 0   ; a value, its colour, and the colour at the end of its band
//! SolidColor: 50 255 0 0      ; a band of one colour
//! ```

use std::collections::HashSet;

use super::{Palette, ParsePaletteError, Stop, parse_number};
use crate::scene::Colour;
use crate::scene::units::Linear;

/// A file that holds a table for each type of precipitation ends its colour rows with these tags.
const PRECIPITATION_TAGS: [&str; 4] = ["rain", "snow", "sleet", "frzr"];

/// A `Scale` that is no larger than this counts as zero, and is refused.
const MIN_SCALE: f64 = 1e-9;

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

/// One line of a file, without its comment.
struct Statement<'a> {
    /// Counted from 1.
    line: usize,
    /// In lower case.
    keyword: String,
    /// The rest of the line.
    arguments: &'a str,
}

impl<'a> Statement<'a> {
    fn parse(line: usize, text: &'a str) -> Self {
        let text = without_comment(text).trim();
        let (keyword, arguments) = text
            .split_once(':')
            .or_else(|| text.split_once(char::is_whitespace))
            .unwrap_or((text, ""));
        Self {
            line,
            keyword: keyword.trim().to_lowercase(),
            arguments: arguments.trim(),
        }
    }

    /// The arguments, which spaces or commas separate.
    fn tokens(&self) -> impl Iterator<Item = &'a str> {
        self.arguments
            .split(|character: char| character.is_whitespace() || character == ',')
            .filter(|token| !token.is_empty())
    }

    /// The arguments up to the first that is not a number.
    fn numbers(&self) -> Vec<f64> {
        self.tokens().map_while(parse_number).collect()
    }

    fn is_version_3(&self) -> bool {
        self.keyword.starts_with("colortable") || self.keyword.starts_with("color[")
    }

    /// None unless the statement is a colour row.
    fn row_kind(&self) -> Option<RowKind> {
        let (channel_count, is_solid) = match self.keyword.as_str() {
            "color" => (3, false),
            "color4" => (4, false),
            "solidcolor" => (3, true),
            "solidcolor4" => (4, true),
            _ => return None,
        };
        Some(RowKind {
            channel_count,
            is_solid,
        })
    }
}

/// What the keyword of a colour row says about the row.
#[derive(Clone, Copy)]
struct RowKind {
    /// 3 for red, green and blue, or 4 with alpha.
    channel_count: usize,
    /// Whether the row's band has one colour throughout.
    is_solid: bool,
}

/// A comment begins with `;`, `#` or `//`.
fn without_comment(line: &str) -> &str {
    let line = line.split([';', '#']).next().unwrap_or_default();
    line.split("//").next().unwrap_or_default()
}

fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    (1..)
        .zip(text.lines())
        .map(|(line, text)| Statement::parse(line, text))
}

/// Whether the text is a `.pal` table of any version.
pub(super) fn recognises(text: &str) -> bool {
    statements(text).any(|statement| statement.is_version_3() || statement.row_kind().is_some())
}

/// Fills `palette` in from the text. The stops are left in the order of the file.
pub(super) fn read(text: &str, palette: &mut Palette) -> Result<(), ParsePaletteError> {
    let mut parser = PalParser {
        palette,
        has_product: false,
        precipitation_tags: HashSet::new(),
        stop_value_bits: HashSet::new(),
    };
    for statement in statements(text) {
        parser.read_statement(&statement)?;
    }
    Ok(())
}

/// The palette that is being filled in, and what has been seen of the file so far.
struct PalParser<'a> {
    palette: &'a mut Palette,
    /// Whether there has been a `Product` statement.
    has_product: bool,
    precipitation_tags: HashSet<String>,
    /// The values of the stops, as bits because floats cannot be hashed.
    stop_value_bits: HashSet<u64>,
}

impl PalParser<'_> {
    fn read_statement(&mut self, statement: &Statement<'_>) -> Result<(), ParsePaletteError> {
        let line = statement.line;
        if statement.is_version_3() {
            return Err(ParsePaletteError::Version3 { line });
        }
        if statement.keyword == "product" {
            if self.has_product && !self.palette.stops.is_empty() {
                return Err(ParsePaletteError::SecondProduct { line });
            }
            self.has_product = true;
        } else if let Some(kind) = statement.row_kind() {
            self.check_precipitation_tag(statement)?;
            self.read_colour_row(statement, kind);
        } else {
            self.read_setting(statement);
        }
        Ok(())
    }

    /// Reads a statement that applies to the whole table.
    fn read_setting(&mut self, statement: &Statement<'_>) {
        let line = statement.line;
        let keyword = statement.keyword.as_str();
        match (keyword, statement.numbers().as_slice()) {
            ("units" | "unit", _) => {
                self.palette.unit = match statement.arguments {
                    "" => None,
                    unit => Some(unit.to_owned()),
                };
            }
            ("scale", &[scale, ..]) if scale.abs() > MIN_SCALE => {
                self.table_from_base().scale = scale;
            }
            ("offset", &[offset, ..]) => self.table_from_base().offset = offset,
            ("step" | "steps", &[step, ..]) => self.palette.step = (step > 0.0).then_some(step),
            ("rf", channels @ [_, _, _, ..]) => {
                self.palette.range_folded = Some(self.read_colour(channels, line));
            }
            ("nd", channels @ [_, _, _, ..]) => {
                self.palette.no_data = Some(self.read_colour(channels, line));
            }
            ("scale" | "offset" | "step" | "rf" | "nd", _) => self.palette.warn(
                line,
                format_args!("{keyword} lacks a usable number, and is left out"),
            ),
            _ => {}
        }
    }

    fn table_from_base(&mut self) -> &mut Linear {
        self.palette.table_from_base.get_or_insert(Linear::IDENTITY)
    }

    /// Fails if this row is tagged with another type of precipitation than an earlier one.
    fn check_precipitation_tag(&mut self, row: &Statement<'_>) -> Result<(), ParsePaletteError> {
        let last_token = row.tokens().last().unwrap_or_default().to_lowercase();
        if PRECIPITATION_TAGS.contains(&last_token.as_str()) {
            self.precipitation_tags.insert(last_token);
        }
        if self.precipitation_tags.len() > 1 {
            return Err(ParsePaletteError::SeveralPrecipitationTypes { line: row.line });
        }
        Ok(())
    }

    /// Adds the stop of a row that holds a value and one or two colours.
    fn read_colour_row(&mut self, row: &Statement<'_>, kind: RowKind) {
        let line = row.line;
        let channel_count = kind.channel_count;
        let numbers = row.numbers();
        let mut colours = numbers
            .get(1..)
            .unwrap_or_default()
            .chunks_exact(channel_count);
        let (Some(&value), Some(first_channels)) = (numbers.first(), colours.next()) else {
            self.palette.warn(
                line,
                format_args!(
                    "a value and {channel_count} channels are needed, so the row is left out"
                ),
            );
            return;
        };
        let colour = self.read_colour(first_channels, line);
        let second_colour = colours
            .next()
            .map(|channels| self.read_colour(channels, line));

        // Adding zero turns -0 into 0, so that they count as the same value.
        let value = value + 0.0;
        let is_repeated = !self.stop_value_bits.insert(value.to_bits());
        if is_repeated {
            self.palette.warn(
                line,
                format_args!("{value} is given twice; this row is used"),
            );
        }
        let end = if kind.is_solid {
            Some(colour)
        } else {
            second_colour
        };
        self.palette.stops.push(Stop { value, colour, end });
    }

    /// A colour from red, green, blue and perhaps alpha. It is opaque if there is no alpha.
    fn read_colour(&mut self, channels: &[f64], line: usize) -> Colour {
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
        Colour(rgba)
    }
}

/// The text of a table that reads back as `palette`.
pub fn write(palette: &Palette) -> String {
    let mut lines = Vec::new();
    if let Some(unit) = &palette.unit {
        lines.push(format!("Units: {unit}"));
    }
    if let Some(Linear { scale, offset }) = palette.table_from_base {
        lines.push(format!("Scale: {scale}"));
        lines.push(format!("Offset: {offset}"));
    }
    if let Some(step) = palette.step {
        lines.push(format!("Step: {step}"));
    }
    if let Some(Colour([red, green, blue, _])) = palette.range_folded {
        lines.push(format!("RF: {red} {green} {blue}"));
    }
    if let Some(Colour([red, green, blue, _])) = palette.no_data {
        lines.push(format!("ND: {red} {green} {blue}"));
    }
    lines.extend(palette.stops.iter().map(format_stop));
    lines.join("\n") + "\n"
}

fn format_stop(stop: &Stop) -> String {
    let value = stop.value;
    let colour = format_channels(stop.colour);
    match stop.end {
        Some(end) if end == stop.colour => format!("SolidColor4: {value} {colour}"),
        Some(end) => format!("Color4: {value} {colour}   {}", format_channels(end)),
        None => format!("Color4: {value} {colour}"),
    }
}

fn format_channels(Colour([red, green, blue, alpha]): Colour) -> String {
    format!("{red:3} {green:3} {blue:3} {alpha:3}")
}
