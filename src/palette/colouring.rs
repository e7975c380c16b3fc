//! A palette fitted to one field: units converted once, and flags given their colours.

use std::sync::Arc;

use super::{Palette, built_in, default_for, pal};
use crate::scene::units::{Linear, base_unit, conversion, format_number, round_step, with_unit};
use crate::scene::{Colour, Flag, Quantity, Reading};

const RANGE_FOLDED: Colour = Colour::rgb(0x8C32A0);

/// What is being coloured.
#[derive(Clone, Copy)]
pub struct Measurement<'a> {
    pub quantity: Quantity,
    pub unit: &'a str,
    /// The least and greatest value. Asked for only when a palette has to be stretched.
    pub extremes: &'a dyn Fn() -> Option<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub struct Colouring {
    pub palette: Arc<Palette>,
    pub table_from_value: Linear,
    /// Values smaller than this are left clear. Speeds and differences go by their size.
    pub threshold: Option<f64>,
    /// What was assumed to make the palette fit.
    pub note: Option<String>,
    quantity: Quantity,
}

impl Colouring {
    /// `range`, in the subject's unit, stretches the whole palette over those values.
    pub fn new(palette: Arc<Palette>, subject: Measurement<'_>, range: Option<[f64; 2]>) -> Self {
        let stretch = |range: [f64; 2]| Linear::between(range, palette.extent());
        let (table_from_value, note) = match (
            range.filter(|[low, high]| low < high),
            by_units(&palette, subject.unit),
        ) {
            (Some(range), _) => (stretch(range), None),
            (None, Some(fitted)) if !palette.is_relative => fitted,
            (None, _) => {
                let [low, high] = usual_range(subject);
                let why = if palette.is_relative {
                    "has no unit".into()
                } else {
                    format!("is in {}", palette.unit.as_deref().unwrap_or_default())
                };
                let range = format!(
                    "{} to {}",
                    format_number(low, 4),
                    with_unit(format_number(high, 4), subject.unit)
                );
                (
                    stretch([low, high]),
                    Some(format!(
                        "the palette {} {why}, so it is stretched from {range}",
                        palette.name
                    )),
                )
            }
        };
        // The built-in tables are made to be converted and stretched.
        let note = note.filter(|_| built_in(&palette.name).is_none());
        Self {
            palette,
            table_from_value,
            threshold: None,
            note,
            quantity: subject.quantity,
        }
    }

    /// The values at the two ends of the palette, the lesser first.
    pub fn range(&self) -> [f64; 2] {
        let [first, last] = self
            .palette
            .extent()
            .map(|value| self.table_from_value.undo(value));
        [first.min(last), first.max(last)]
    }

    pub fn of_value(&self, value: f64) -> Colour {
        use Quantity::*;
        let is_signed = matches!(self.quantity, Velocity | Difference);
        if self
            .threshold
            .is_some_and(|threshold| (if is_signed { value.abs() } else { value }) < threshold)
        {
            return Colour::CLEAR;
        }
        self.palette
            .colour_at(self.table_from_value.apply(value))
            .or(self.palette.below)
            .unwrap_or_else(|| match self.quantity {
                // Here a table leaves weak returns out on purpose. Elsewhere a strong wind or a cold top must not vanish.
                Reflectivity | Precipitation | PrecipitationRate | Vil | EchoTops | Hydrometeor => {
                    Colour::CLEAR
                }
                _ => self
                    .palette
                    .stops
                    .first()
                    .map_or(Colour::CLEAR, |stop| stop.colour),
            })
    }

    pub fn of_reading(&self, reading: &Reading) -> Colour {
        match reading {
            // "More than nothing" is rain, so it must not take the colour of none.
            Reading::Above(value) if *value == 0.0 => self.of_value(0.001),
            Reading::Value(value)
            | Reading::Above(value)
            | Reading::Below(value)
            | Reading::Class(value, _) => self.of_value(*value),
            Reading::Colour(colour) => *colour,
            Reading::Flag(Flag::BelowThreshold) => Colour::CLEAR,
            Reading::Flag(Flag::NoData) => self.palette.no_data.unwrap_or(Colour::CLEAR),
            Reading::Flag(Flag::RangeFolded) => self.palette.range_folded.unwrap_or(RANGE_FOLDED),
            Reading::Flag(Flag::Land) => Colour::rgb(0x6E6450),
            Reading::Flag(Flag::Cloud) => Colour::rgb(0xB4B4B9),
            Reading::Flag(Flag::Water) => Colour::rgb(0x23415F),
            Reading::Flag(Flag::Ice) => Colour::rgb(0xD7F0F5),
            Reading::Flag(Flag::GridLine) => Colour::rgb(0xC8B478),
            Reading::Flag(Flag::Other(_)) => Colour::rgb(0x786E82).faded(0.6),
        }
    }
}

/// The conversion that the table's own statements call for. None if it is a table for something else.
fn by_units(palette: &Palette, unit: &str) -> Option<(Linear, Option<String>)> {
    let table_unit = palette.unit.as_deref().and_then(pal::known_unit);
    let by_name = table_unit.map(|table_unit| conversion(unit, table_unit));
    match (
        palette
            .table_from_base
            .filter(|stated| *stated != Linear::IDENTITY),
        by_name,
    ) {
        (_, Some(None)) => None,
        // Scale presumes m/s, km, mm or a ratio, whatever unit the product came in.
        (Some(stated), _) => {
            let scaled = base_unit(unit)
                .and_then(|base| conversion(unit, base))
                .unwrap_or(Linear::IDENTITY)
                .then(stated);
            let disagrees = by_name
                .flatten()
                .is_some_and(|named| (named.scale / scaled.scale - 1.0).abs() > 0.01);
            Some((
                scaled,
                disagrees.then(|| {
                    format!(
                        "the Scale of the palette {} does not match its Units; Scale is used",
                        palette.name
                    )
                }),
            ))
        }
        (None, Some(Some(named))) => {
            let note = format!(
                "the palette {} has no Scale, so {unit} is converted to its Units, {}",
                palette.name,
                table_unit.unwrap_or_default()
            );
            Some((named, (named != Linear::IDENTITY).then_some(note)))
        }
        (None, None) => Some((Linear::IDENTITY, None)),
    }
}

/// The range of the quantity's own palette, so that colours hold still through a loop; failing that, the data's.
fn usual_range(subject: Measurement<'_>) -> [f64; 2] {
    if let Some(usual) =
        built_in(default_for(subject.quantity, false)).filter(|usual| !usual.is_relative)
        && let Some((table_from_value, _)) = by_units(&usual, subject.unit)
    {
        return usual.extent().map(|value| table_from_value.undo(value));
    }
    let [low, high] = (subject.extremes)().unwrap_or([0.0, 1.0]);
    let [low, high] = if subject.quantity == Quantity::Difference {
        [-high.max(-low), high.max(-low)]
    } else {
        [low, high]
    };
    if low >= high {
        let margin = (0.01 * low.abs()).max(1.0);
        return [low - margin, high + margin];
    }
    let step = round_step((high - low) / 20.0);
    if subject.quantity == Quantity::Classes {
        [low, high]
    } else {
        [(low / step).floor() * step, (high / step).ceil() * step]
    }
}
