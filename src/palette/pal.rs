//! GRLevelX `.pal` tables.

use std::collections::HashSet;

use super::{Palette, ParsePaletteError, Stop, number};
use crate::scene::Colour;
use crate::scene::units::Linear;

/// Each keyword of a colour row, its channels, and whether its band is flat.
const ROWS: [(&str, usize, bool); 4] = [
    ("color", 3, false),
    ("color4", 4, false),
    ("solidcolor", 3, true),
    ("solidcolor4", 4, true),
];
const TABLE_TAGS: [&str; 4] = ["rain", "snow", "sleet", "frzr"];

/// Units as tables spell them, in lower case, and as wxlens does.
#[rustfmt::skip]
const UNITS: &[(&[&str], &str)] = &[
    (&["dbz"], "dBZ"), (&["db"], "dB"), (&["kt", "kts", "knot", "knots", "kn"], "kt"), (&["mph"], "mph"),
    (&["m/s", "mps", "ms"], "m/s"), (&["km/h", "kph", "kmh"], "km/h"), (&["in", "inch", "inches"], "in"), (&["mm"], "mm"),
    (&["cm"], "cm"), (&["in/h", "in/hr"], "in/h"), (&["mm/h", "mm/hr"], "mm/h"), (&["kft"], "kft"), (&["ft"], "ft"),
    (&["km"], "km"), (&["m"], "m"), (&["%", "percent"], "%"), (&["k", "kelvin"], "K"), (&["c", "°c", "degc"], "°C"),
    (&["f", "°f", "degf"], "°F"), (&["deg/km", "°/km"], "deg/km"), (&["kg/m2", "kg/m²", "kg/m^2"], "kg/m2"),
];

pub fn known_unit(spelling: &str) -> Option<&'static str> {
    let spelling = spelling.to_lowercase();
    UNITS
        .iter()
        .find(|(spellings, _)| spellings.contains(&spelling.as_str()))
        .map(|(_, unit)| *unit)
}

/// Each statement's line number, keyword in lower case, and the rest of its line.
fn statements(text: &str) -> impl Iterator<Item = (usize, String, &str)> {
    (1..).zip(text.lines()).filter_map(|(number, line)| {
        let line = line.split([';', '#']).next()?.split("//").next()?.trim();
        let (keyword, rest) = line
            .split_once(':')
            .or_else(|| line.split_once(char::is_whitespace))
            .unwrap_or((line, ""));
        Some((number, keyword.trim().to_lowercase(), rest.trim()))
    })
}

fn is_version_3(keyword: &str) -> bool {
    keyword.starts_with("colortable") || keyword.starts_with("color[")
}

pub(super) fn recognises(text: &str) -> bool {
    statements(text)
        .any(|(_, keyword, _)| is_version_3(&keyword) || ROWS.iter().any(|row| row.0 == keyword))
}

pub(super) fn read(text: &str, palette: &mut Palette) -> Result<(), ParsePaletteError> {
    let (mut values, mut tags, mut product) = (HashSet::new(), HashSet::new(), None);
    for (line, keyword, rest) in statements(text) {
        let words: Vec<&str> = rest
            .split(|letter: char| letter.is_whitespace() || letter == ',')
            .filter(|word| !word.is_empty())
            .collect();
        let numbers: Vec<f64> = words.iter().map_while(|word| number(word)).collect();
        match (keyword.as_str(), numbers.as_slice()) {
            _ if is_version_3(&keyword) => {
                return Err(ParsePaletteError::Version3 { line });
            }
            ("product", _) if product.replace(rest).is_some() && !palette.stops.is_empty() => {
                return Err(ParsePaletteError::SecondProduct { line });
            }
            ("units" | "unit", _) => {
                palette.unit = Some(rest.to_owned()).filter(|unit| !unit.is_empty())
            }
            ("scale", &[scale, ..]) if scale.abs() > 1e-9 => {
                palette
                    .table_from_base
                    .get_or_insert(Linear::IDENTITY)
                    .scale = scale
            }
            ("offset", &[offset, ..]) => {
                palette
                    .table_from_base
                    .get_or_insert(Linear::IDENTITY)
                    .offset = offset
            }
            ("step" | "steps", &[step, ..]) => palette.step = Some(step).filter(|&step| step > 0.0),
            ("rf", channels @ [_, _, _, ..]) => {
                palette.range_folded = Some(colour(channels, line, palette))
            }
            ("nd", channels @ [_, _, _, ..]) => {
                palette.no_data = Some(colour(channels, line, palette))
            }
            ("scale" | "offset" | "step" | "rf" | "nd", _) => palette.warn(
                line,
                format_args!("{keyword} lacks a usable number, and is left out"),
            ),
            (keyword, numbers) => {
                let Some(&(_, width, is_flat)) = ROWS.iter().find(|row| row.0 == keyword) else {
                    continue;
                };
                tags.extend(
                    words
                        .last()
                        .map(|word| word.to_lowercase())
                        .filter(|word| TABLE_TAGS.contains(&word.as_str())),
                );
                if tags.len() > 1 {
                    return Err(ParsePaletteError::SeveralPrecipitationTypes { line });
                }
                let Some((&value, channels)) = numbers
                    .split_first()
                    .filter(|(_, channels)| channels.len() >= width)
                else {
                    palette.warn(
                        line,
                        format_args!(
                            "a value and {width} channels are needed, so the row is left out"
                        ),
                    );
                    continue;
                };
                let mut colours = channels
                    .chunks_exact(width)
                    .take(2)
                    .map(|channels| colour(channels, line, palette));
                let (first, second) = (colours.next().unwrap_or_default(), colours.next());
                // Adding zero makes -0 and 0 one value.
                let value = value + 0.0;
                if !values.insert(value.to_bits()) {
                    palette.warn(
                        line,
                        format_args!("{value} is given twice; this row is used"),
                    );
                }
                palette.stops.push(Stop {
                    value,
                    colour: first,
                    end: if is_flat { Some(first) } else { second },
                });
            }
        }
    }
    Ok(())
}

fn colour(channels: &[f64], line: usize, palette: &mut Palette) -> Colour {
    if channels
        .iter()
        .any(|channel| !(0.0..=255.0).contains(channel))
    {
        palette.warn(line, "a channel outside 0 to 255 is clamped");
    }
    Colour(std::array::from_fn(|index| {
        channels
            .get(index)
            .map_or(255, |channel| channel.round() as u8)
    }))
}

/// The text of a table that reads back as `palette`.
pub fn write(palette: &Palette) -> String {
    let channels =
        |Colour([red, green, blue, alpha]): Colour| format!("{red:3} {green:3} {blue:3} {alpha:3}");
    let mut lines = Vec::new();
    lines.extend(palette.unit.as_ref().map(|unit| format!("Units: {unit}")));
    lines.extend(
        palette
            .table_from_base
            .map(|Linear { scale, offset }| format!("Scale: {scale}\nOffset: {offset}")),
    );
    lines.extend(palette.step.map(|step| format!("Step: {step}")));
    for (keyword, colour) in [("RF", palette.range_folded), ("ND", palette.no_data)] {
        lines.extend(
            colour.map(|Colour([red, green, blue, _])| format!("{keyword}: {red} {green} {blue}")),
        );
    }
    lines.extend(palette.stops.iter().map(|stop| match stop.end {
        Some(end) if end == stop.colour => format!("SolidColor4: {} {}", stop.value, channels(end)),
        Some(end) => format!(
            "Color4: {} {}   {}",
            stop.value,
            channels(stop.colour),
            channels(end)
        ),
        None => format!("Color4: {} {}", stop.value, channels(stop.colour)),
    }));
    lines.join("\n") + "\n"
}
