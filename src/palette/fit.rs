//! Works out how the values of a field map to the values of a palette.
//!
//! The first of these that applies is used:
//!
//! 1. The user chose a range, and the palette is stretched over it.
//! 2. The palette's `Scale` or `Units` give a conversion. With neither, values are not converted,
//!    but for kelvins in a table that can only be in degrees Celsius.
//! 3. The palette is for another kind of unit, or its values are only positions. It is stretched
//!    over the range that is usual for the quantity.

use std::ops::RangeInclusive;

use super::{Palette, PaletteSet, ValueKind, built_in, default_for, pal};
use crate::scene::units::{Linear, base_unit, conversion, format_number, round_step, with_unit};
use crate::scene::{Quantity, Scale};

/// `Scale` and `Units` agree if the factors that they give differ by no more than this fraction.
const SCALE_TOLERANCE: f64 = 0.01;
/// The significant figures of the values in a note.
pub(super) const NOTE_DIGITS: i32 = 4;
/// A range is widened to multiples of a round step that divides it into at most this many parts.
const ROUNDING_STEPS: f64 = 20.0;
/// A range of one value is widened on each side by this fraction of the value, or by at least 1.
const SINGLE_VALUE_MARGIN: f64 = 0.01;
/// The temperatures of weather, in °C. No table in kelvins lies among them.
const CELSIUS: RangeInclusive<f64> = -130.0..=80.0;

/// What a palette is fitted to: the values of a field, or of a column of a table.
#[derive(Clone, Copy)]
pub struct Measurement<'a> {
    pub quantity: Quantity,
    pub unit: &'a str,
    /// Gives the least and the greatest value. It is not called for a default palette that fits.
    pub extremes: &'a dyn Fn() -> Option<[f64; 2]>,
    /// None unless the values are those of a field.
    pub scale: Option<&'a Scale>,
}

/// How a palette is made to fit a measurement.
pub(super) struct Fit {
    pub table_from_value: Linear,
    /// Tells the user what was assumed.
    pub note: Option<String>,
    /// Whether the range comes from the quantity or the data, and not from the table or the user.
    pub is_stretched: bool,
}

impl Fit {
    pub fn new(
        palette: &Palette,
        measurement: Measurement<'_>,
        chosen_range: Option<[f64; 2]>,
    ) -> Self {
        if let Some([low, high]) = chosen_range
            && low < high
        {
            return Self::without_note(Linear::between([low, high], palette.extent()));
        }
        if let Some(fit) = Self::in_celsius(palette, measurement) {
            return fit;
        }
        if has_usable_values(palette, measurement)
            && let Some(fit) = Self::by_units(palette, measurement.unit)
        {
            return fit;
        }
        Self::over_usual_range(palette, measurement)
    }

    fn without_note(table_from_value: Linear) -> Self {
        Self {
            table_from_value,
            note: None,
            is_stretched: false,
        }
    }

    /// None unless the field is in kelvins, and the table has no unit and could only be in °C.
    fn in_celsius(palette: &Palette, measurement: Measurement<'_>) -> Option<Self> {
        let [low, high] = palette.extent();
        let may_be_celsius = match measurement.quantity {
            // Cloud tops are far below freezing, so such a table is one of levels.
            Quantity::Infrared | Quantity::MidInfrared | Quantity::WaterVapour => low < 0.0,
            Quantity::Temperature => true,
            _ => false,
        };
        let is_bare = palette.unit.is_none() && palette.table_from_base.is_none();
        let has_values = matches!(
            palette.values,
            ValueKind::Stated | ValueKind::StatedOrPositions
        );
        let fits = CELSIUS.contains(&low) && CELSIUS.contains(&high);
        if !(may_be_celsius && is_bare && has_values && fits && measurement.unit == "K") {
            return None;
        }
        let name = &palette.name;
        Some(Self {
            note: Some(format!(
                "the palette {name} has no unit and runs from {low} to {high}, so it is taken as °C"
            )),
            ..Self::without_note(conversion("K", "°C")?)
        })
    }

    /// The conversion from `unit` that the palette's `Scale` and `Units` call for. None if the
    /// palette is for another kind of unit.
    fn by_units(palette: &Palette, unit: &str) -> Option<Self> {
        let table_unit = palette.unit.as_deref().and_then(pal::known_unit);
        let unit_conversion = match table_unit {
            Some(table_unit) => Some(conversion(unit, table_unit)?),
            None => None,
        };

        if let Some(table_from_base) = palette.table_from_base
            && table_from_base != Linear::IDENTITY
        {
            return Some(Self::by_scale(
                palette,
                unit,
                table_from_base,
                unit_conversion,
            ));
        }
        if let Some(table_unit) = table_unit
            && let Some(table_from_value) = unit_conversion
            && table_from_value != Linear::IDENTITY
        {
            let name = &palette.name;
            let note = format!(
                "the palette {name} has no Scale, so {unit} is converted to its Units, {table_unit}"
            );
            return Some(Self {
                note: Some(note),
                ..Self::without_note(table_from_value)
            });
        }
        Some(Self::without_note(
            unit_conversion.unwrap_or(Linear::IDENTITY),
        ))
    }

    /// Follows the palette's `Scale` and `Offset`, with a note if they disagree with
    /// `unit_conversion`, which is what its `Units` call for.
    fn by_scale(
        palette: &Palette,
        unit: &str,
        table_from_base: Linear,
        unit_conversion: Option<Linear>,
    ) -> Self {
        // `Scale` applies to m/s, km, mm or a ratio, whatever unit the product came in.
        let base_from_value = base_unit(unit)
            .and_then(|base| conversion(unit, base))
            .unwrap_or(Linear::IDENTITY);
        let mut fit = Self::without_note(base_from_value.then(table_from_base));
        if let Some(expected) = unit_conversion
            && (expected.scale / fit.table_from_value.scale - 1.0).abs() > SCALE_TOLERANCE
        {
            fit.note = Some(format!(
                "the Scale of the palette {} does not match its Units; Scale is used",
                palette.name
            ));
        }
        fit
    }

    fn over_usual_range(palette: &Palette, measurement: Measurement<'_>) -> Self {
        // The default palette's range is preferred to the data's, so that a value keeps its colour
        // from one frame of a loop to the next.
        let [low, high] =
            default_palette_range(measurement).unwrap_or_else(|| rounded_data_range(measurement));
        let reason = match (palette.values, &palette.unit) {
            (ValueKind::Stated, Some(unit)) => format!("is in {unit}"),
            _ => "has only positions for values".to_owned(),
        };
        let note = format!(
            "the palette {} {reason}, so it is stretched from {} to {}",
            palette.name,
            format_number(low, NOTE_DIGITS),
            with_unit(format_number(high, NOTE_DIGITS), measurement.unit)
        );
        Self {
            table_from_value: Linear::between([low, high], palette.extent()),
            note: Some(note),
            is_stretched: true,
        }
    }
}

/// Whether a table's values can be taken as written for this measurement.
fn has_usable_values(palette: &Palette, measurement: Measurement<'_>) -> bool {
    let [low, high] = palette.extent();
    match palette.values {
        ValueKind::Stated => true,
        ValueKind::StatedOrPositions => default_palette_range(measurement)
            .is_none_or(|[usual_low, usual_high]| low < usual_high && usual_low < high),
        // A table that ends at 1 means what it says for a ratio.
        ValueKind::Positions => {
            let is_ratio = matches!(
                measurement.quantity,
                Quantity::Correlation | Quantity::Vegetation
            );
            is_ratio && high == 1.0 && built_in(&palette.name).is_none()
        }
        ValueKind::AwipsEntries | ValueKind::Levels => false,
    }
}

/// The range of the quantity's default palette, in the measurement's unit. None if that palette
/// would have to be stretched too.
fn default_palette_range(measurement: Measurement<'_>) -> Option<[f64; 2]> {
    let palette = built_in(default_for(
        measurement.quantity,
        measurement.unit,
        PaletteSet::Usual,
    ))?;
    if palette.values != ValueKind::Stated {
        return None;
    }
    let table_from_value = Fit::by_units(&palette, measurement.unit)?.table_from_value;
    Some(palette.extent().map(|value| table_from_value.undo(value)))
}

/// The range of the data, widened to round numbers. That of a difference is centred on zero.
fn rounded_data_range(measurement: Measurement<'_>) -> [f64; 2] {
    let [mut low, mut high] = (measurement.extremes)().unwrap_or([0.0, 1.0]);
    if measurement.quantity == Quantity::Difference {
        let largest_magnitude = high.max(-low);
        low = -largest_magnitude;
        high = largest_magnitude;
    }
    if low >= high {
        let margin = (SINGLE_VALUE_MARGIN * low.abs()).max(1.0);
        return [low - margin, high + margin];
    }
    if measurement.quantity == Quantity::Classes {
        return [low, high];
    }
    let step = round_step((high - low) / ROUNDING_STEPS);
    [(low / step).floor() * step, (high / step).ceil() * step]
}
