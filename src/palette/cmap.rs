//! Reads the tables that are only a list of colours: AWIPS's XML, and columns of numbers.
//!
//! ```text
//! <colorMap><color r="0" g="1" b="0" a="1"/></colorMap>   AWIPS
//! 255 255 255                                             red, green and blue
//! 255 255 255 0 320.0                                     those, an index and a temperature
//! 0,255,255,255,255                                       an index, those and alpha
//! ```

use std::ops::RangeInclusive;

use super::{Palette, ParsePaletteError, Stop, ValueKind, parse_number};
use crate::scene::Colour;
use crate::xml::{self, Element};

/// A fifth column whose values all lie here is taken to be in kelvins.
const KELVINS: RangeInclusive<f64> = 100.0..=420.0;

pub fn is_xml(text: &str) -> bool {
    // A `.pal` may begin with a banner such as `<< mine >>`.
    let after_bracket = text.trim_start().strip_prefix('<').unwrap_or_default();
    after_bracket.starts_with(|first: char| first.is_alphabetic() || "?!".contains(first))
        && (text.contains("</") || text.contains("/>"))
}

/// Reads the first `colorMap` of an AWIPS file.
pub fn read_xml(text: &str, palette: &mut Palette) -> Result<(), ParsePaletteError> {
    let document = xml::parse(text);
    // A table that lacks its end would give every colour to the wrong value.
    if let Some(error) = document.error {
        return Err(error.into());
    }
    let is_map = |element: &&Element| element.name.eq_ignore_ascii_case("colorMap");
    let mut maps = document.root.descendants().filter(is_map);
    let map = maps.next().ok_or(ParsePaletteError::NotAwips)?;
    if let Some(second) = maps.next() {
        palette.warn_of_second_table(second.line);
    }

    let mut entries = Vec::new();
    for entry in map.children_named("color") {
        let channel = |name: &str| parse_number(entry.attribute(name)?);
        let (Some(red), Some(green), Some(blue)) = (channel("r"), channel("g"), channel("b"))
        else {
            return Err(ParsePaletteError::BadEntry { line: entry.line });
        };
        entries.push(([red, green, blue], channel("a")));
    }
    // Some tables overshoot 1 a little, and AWIPS clamps them.
    let mut channels = entries.iter().flat_map(|(channels, _)| channels);
    let full = if channels.any(|channel| *channel > 2.0) {
        255.0
    } else {
        1.0
    };
    let colours = entries.iter().map(|&([red, green, blue], alpha)| {
        let opacity = match alpha {
            Some(alpha) if alpha > 2.0 => alpha / 255.0,
            _ => alpha.unwrap_or(1.0),
        };
        Colour::from_shares([red / full, green / full, blue / full, opacity])
    });
    set_equal_bands(palette, colours.collect());
    palette.values = ValueKind::AwipsEntries;
    Ok(())
}

/// Gives colour n the band from n to n + 1.
fn set_equal_bands(palette: &mut Palette, colours: Vec<Colour>) {
    let last_again = colours.last().copied();
    for (index, colour) in (0_u32..).zip(colours.into_iter().chain(last_again)) {
        palette.stops.push(Stop::solid(index.into(), colour));
    }
}

/// Reads a table of columns. None if the text is not one.
pub fn read_columns(text: &str) -> Option<Palette> {
    let is_row =
        |line: &&str| line.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    let lines: Vec<&str> = text.lines().map(str::trim).filter(is_row).collect();
    let mut rows = Vec::new();
    for line in &lines {
        let words = line.split(|mark: char| mark.is_whitespace() || mark == ',');
        let mut words = words.filter(|word| !word.is_empty()).peekable();
        let mut numbers = Vec::new();
        while let Some(number) = words.peek().and_then(|word| parse_number(word)) {
            numbers.push(number);
            words.next();
        }
        // The rows of NOAA's toolkit may end in "NO DATA" or "counts". Any other word would be a
        // colour of a `.cpt` row.
        if !words
            .next()
            .is_none_or(|word| word == "NO" || word == "counts" || word.starts_with('#'))
        {
            return None;
        }
        rows.push(numbers);
    }
    let has_commas = lines.iter().all(|line| line.contains(','));
    let counts_levels = lines.iter().any(|line| line.ends_with("counts"));
    let widest = rows.iter().map(Vec::len).max();
    match widest {
        Some(3) => plain_list(&rows),
        Some(4) if counts_levels => plain_list(&rows),
        Some(5) if has_commas => indexed_list(&rows).or_else(|| list_with_values(&rows)),
        Some(5) => list_with_values(&rows),
        _ => None,
    }
}

/// None if a channel is outside 0 to `full`.
fn colour_of(channels: &[f64], full: f64) -> Option<Colour> {
    let mut shares = [1.0; 4];
    for (share, channel) in shares.iter_mut().zip(channels) {
        *share = Some(channel / full).filter(|share| (0.0..=1.0).contains(share))?;
    }
    Some(Colour::from_shares(shares))
}

/// Rows that begin with red, green and blue, from 0 to 255 or from 0 to 1.
fn plain_list(rows: &[Vec<f64>]) -> Option<Palette> {
    let rows: Vec<&[f64]> = rows.iter().map(|row| row.get(..3)).collect::<Option<_>>()?;
    let is_within_one = rows
        .iter()
        .copied()
        .flatten()
        .all(|channel| *channel <= 1.0);
    let full = if is_within_one { 1.0 } else { 255.0 };
    let colours = rows.iter().map(|row| colour_of(row, full));
    let mut table = Palette {
        values: ValueKind::Positions,
        ..Palette::default()
    };
    set_equal_bands(&mut table, colours.collect::<Option<_>>()?);
    Some(table)
}

/// Rows of a rising index, red, green, blue and alpha, as Polar2Grid writes them.
fn indexed_list(rows: &[Vec<f64>]) -> Option<Palette> {
    let mut table = Palette {
        values: ValueKind::Positions,
        ..Palette::default()
    };
    for row in rows {
        let (&value, channels @ [_, _, _, _]) = row.split_first()? else {
            return None;
        };
        let colour = colour_of(channels, 255.0)?;
        table.stops.push(Stop {
            value,
            colour,
            end: None,
        });
    }
    let rises = table.stops.is_sorted_by(|a, b| a.value < b.value);
    rises.then_some(table)
}

/// Rows of red, green, blue, a rising index and a value, as NOAA's toolkit has for satellites.
fn list_with_values(rows: &[Vec<f64>]) -> Option<Palette> {
    let mut table = Palette::default();
    let mut indices = Vec::new();
    for row in rows {
        // A shorter row is the colour of "NO DATA".
        if let [channels @ .., index, value] = row.as_slice()
            && channels.len() == 3
        {
            indices.push(*index);
            table.stops.push(Stop {
                value: *value,
                colour: colour_of(channels, 255.0)?,
                end: None,
            });
        }
    }
    if table.stops.iter().all(|stop| KELVINS.contains(&stop.value)) {
        table.unit = Some("K".to_owned());
    }
    let counts_on = indices.array_windows().all(|[a, b]| (b - a).abs() == 1.0);
    counts_on.then_some(table)
}
