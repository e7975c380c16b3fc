//! Writes a palette as a GRLevelX `.pal` table.

use crate::palette::{Palette, Stop};
use crate::scene::Colour;
use crate::scene::units::Linear;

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
    if let Some(colour) = palette.range_folded {
        lines.push(format!("RF: {}", format_flag_colour(colour)));
    }
    if let Some(colour) = palette.no_data {
        lines.push(format!("ND: {}", format_flag_colour(colour)));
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

/// GRLevelX has no alpha for these, so it is written only where it is needed.
fn format_flag_colour(colour: Colour) -> String {
    match colour {
        Colour([red, green, blue, u8::MAX]) => format!("{red} {green} {blue}"),
        _ => format_channels(colour),
    }
}
