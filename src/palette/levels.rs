//! Gives values to the tables whose colours stand only for levels, as their own programs do.
//!
//! An AWIPS table has no values. AWIPS keeps them in style rules, one for each product, so here the
//! field's quantity picks the rule. A table of NOAA's toolkit may name the levels of a product of
//! sixteen, whose values are in the product's header.

use super::{Measurement, Palette, Stop, ValueKind};
use crate::scene::{Flag, Quantity, Reading, Scale};

/// The older radar products have this many levels.
const FEW_LEVELS: usize = 16;
/// The number of entries for which [`RULES`] are written.
const RULE_ENTRIES: f64 = 256.0;
/// The entry that AWIPS keeps for range folding.
const RANGE_FOLDED_ENTRY: usize = 1;
/// A hydrometeor class's value is this many times its level in a table.
const VALUES_PER_CLASS: f64 = 10.0;
const LAST_INFRARED_BAND_K: f64 = 1.0;

/// How AWIPS spreads a table of 256 entries over one quantity.
struct StyleRule {
    quantities: &'static [Quantity],
    unit: Option<&'static str>,
    /// Some entries, in rising order, each with its value. Those between are interpolated.
    anchors: &'static [(f64, f64)],
}

/// From `radarImageryStyleRules.xml` and `IRPixelToTempConverter` in Unidata's AWIPS.
#[rustfmt::skip]
const RULES: &[StyleRule] = &[
    StyleRule {
        quantities: &[Quantity::Reflectivity],
        unit: Some("dBZ"),
        anchors: &[(16.0, -32.5), (33.0, -20.0), (240.0, 75.0), (255.0, 94.5)],
    },
    StyleRule {
        quantities: &[Quantity::Velocity],
        unit: Some("kt"),
        anchors: &[(2.0, -247.0), (26.0, -100.0), (232.0, 100.0), (255.0, 245.0)],
    },
    StyleRule {
        quantities: &[Quantity::SpectrumWidth],
        unit: Some("kt"),
        anchors: &[(16.0, 0.0), (96.0, 20.0), (112.0, 35.0), (127.0, 80.0)],
    },
    StyleRule {
        quantities: &[Quantity::DifferentialReflectivity],
        unit: Some("dB"),
        anchors: &[
            (16.0, -4.0), (32.0, -2.0), (48.0, -0.5), (64.0, 0.0), (96.0, 0.5), (176.0, 3.0),
            (224.0, 6.0), (240.0, 8.0),
        ],
    },
    StyleRule {
        quantities: &[Quantity::Correlation],
        unit: None,
        anchors: &[
            (16.0, 0.2), (32.0, 0.45), (48.0, 0.65), (64.0, 0.75), (112.0, 0.9), (128.0, 0.93),
            (144.0, 0.95), (224.0, 1.0), (240.0, 1.05),
        ],
    },
    StyleRule {
        quantities: &[Quantity::SpecificPhase],
        unit: Some("deg/km"),
        anchors: &[
            (16.0, -2.0), (32.0, -1.0), (64.0, 0.0), (96.0, 0.5), (176.0, 3.0), (208.0, 5.0),
            (224.0, 7.0), (240.0, 10.0),
        ],
    },
    StyleRule {
        quantities: &[Quantity::Hydrometeor],
        unit: None,
        anchors: &[(24.0, 10.0), (232.0, 140.0)],
    },
    StyleRule {
        quantities: THERMAL_CHANNELS,
        unit: Some("K"),
        anchors: &[(0.0, 328.15), (180.0, 238.15), (255.0, 163.15)],
    },
];

const THERMAL_CHANNELS: &[Quantity] = &[
    Quantity::Infrared,
    Quantity::MidInfrared,
    Quantity::WaterVapour,
];

/// The rule for infrared tables of any other length, which is that of GOES-R: from 55 to -109 °C.
const LONG_INFRARED_RULE: StyleRule = StyleRule {
    quantities: THERMAL_CHANNELS,
    unit: Some("K"),
    anchors: &[(0.0, 328.15), (RULE_ENTRIES, 164.15)],
};

impl StyleRule {
    /// None outside the anchors.
    fn value_at(&self, entry: f64) -> Option<f64> {
        let mut spans = self.anchors.array_windows();
        let &[(first, first_value), (last, last_value)] =
            spans.find(|[(first, _), (last, _)]| (*first..=*last).contains(&entry))?;
        Some(first_value + (last_value - first_value) * (entry - first) / (last - first))
    }

    fn apply(&self, palette: &Palette, entry_count: usize) -> Palette {
        let width = RULE_ENTRIES / entry_count as f64;
        let mut stops = Vec::new();
        for stop in palette.stops.iter().take(entry_count) {
            // A stop is at the lower end of its band, which is the far end if the values fall.
            let ends = [stop.value, stop.value + 1.0].map(|entry| self.value_at(entry * width));
            let value = match ends {
                [Some(start), Some(end)] => start.min(end),
                [Some(start), None] if self.rises() => start,
                // The last band of a falling table is as wide as the one before it.
                [Some(start), None] => start - LAST_INFRARED_BAND_K,
                [None, _] => continue,
            };
            stops.push(Stop::solid(value, stop.colour));
        }
        let keeps_entry_for_folding = self.value_at(RANGE_FOLDED_ENTRY as f64).is_none();
        let range_folded = match palette.stops.get(RANGE_FOLDED_ENTRY) {
            Some(stop) if keeps_entry_for_folding && stop.colour.is_visible() => Some(stop.colour),
            _ => None,
        };
        Palette {
            unit: self.unit.map(str::to_owned),
            range_folded,
            ..with_values(palette, stops)
        }
    }

    fn rises(&self) -> bool {
        self.anchors.is_sorted_by(|(_, a), (_, b)| a < b)
    }
}

/// A table with values for this field, and how it got them.
pub struct ValuedPalette {
    pub palette: Palette,
    /// It completes "so it is applied".
    pub method: &'static str,
}

/// None if the table has values of its own, or nothing is known but to stretch it.
pub fn give_values(palette: &Palette, measurement: Measurement<'_>) -> Option<ValuedPalette> {
    let valued = match palette.values {
        ValueKind::AwipsEntries => by_awips_rule(palette, measurement)?,
        ValueKind::Levels => ValuedPalette {
            palette: by_level(palette, measurement)?,
            method: "level by level",
        },
        _ => return None,
    };
    (!valued.palette.stops.is_empty()).then_some(valued)
}

fn by_awips_rule(palette: &Palette, measurement: Measurement<'_>) -> Option<ValuedPalette> {
    // The last stop only ends the last band.
    let entry_count = palette.stops.len().checked_sub(1)?;
    if entry_count == FEW_LEVELS
        && let Some(palette) = by_level(palette, measurement)
    {
        let method = "level by level";
        return Some(ValuedPalette { palette, method });
    }
    let rules = if entry_count as f64 == RULE_ENTRIES {
        RULES
    } else {
        &[LONG_INFRARED_RULE]
    };
    let rule = rules
        .iter()
        .find(|rule| rule.quantities.contains(&measurement.quantity))?;
    Some(ValuedPalette {
        palette: rule.apply(palette, entry_count),
        method: "by the rule that AWIPS has for this quantity",
    })
}

/// None unless the field has few levels, or is one of classes.
fn by_level(palette: &Palette, measurement: Measurement<'_>) -> Option<Palette> {
    let at_values = |values_per_level: f64| {
        let stops = palette.stops.iter();
        let stops = stops.map(|stop| Stop::solid(stop.value * values_per_level, stop.colour));
        Some(with_values(palette, stops.collect()))
    };
    let readings = match (measurement.quantity, measurement.scale) {
        (_, Some(Scale::Table(readings))) if readings.len() <= FEW_LEVELS => readings,
        (Quantity::Hydrometeor, _) => return at_values(VALUES_PER_CLASS),
        (Quantity::Classes, _) => return at_values(1.0),
        _ => return None,
    };
    let mut stops = Vec::new();
    let mut range_folded = palette.range_folded;
    for (level, reading) in (0_u8..).zip(readings) {
        let Some(stop) = palette
            .stops
            .iter()
            .find(|stop| stop.value == f64::from(level))
        else {
            continue;
        };
        if *reading == Reading::Flag(Flag::RangeFolded) {
            range_folded = Some(stop.colour);
        } else if let Some(value) = super::colouring::coloured_value(reading) {
            stops.push(Stop::solid(value, stop.colour));
        }
    }
    Some(Palette {
        range_folded,
        ..with_values(palette, stops)
    })
}

/// The table with these stops, whose values are in the field's own unit.
fn with_values(palette: &Palette, stops: Vec<Stop>) -> Palette {
    let mut valued = Palette {
        name: palette.name.clone(),
        stops,
        range_folded: palette.range_folded,
        no_data: palette.no_data,
        ..Palette::default()
    };
    valued.sort_stops();
    valued
}
