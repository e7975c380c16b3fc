//! The specification's code lists, with those that only its Chinese edition has.

use crate::formats::meaning::Codes;
use crate::scene::Class;
use crate::scene::Quantity::{self, *};

pub const PRODUCT_TYPES: Codes = &[
    (0, "Undefined product"),
    (1, "Geostationary image"),
    (2, "Polar-orbiter image"),
    (3, "Grid"),
    (4, "Discrete field"),
    (5, "Graphical product"),
];
pub const COMPRESSIONS: Codes = &[
    (0, "none"),
    (1, "run-length"),
    (2, "LZW"),
    (3, "specially compressed"),
];
pub const QUALITIES: Codes = &[
    (0, "not checked"),
    (1, "reliable"),
    (2, "basically reliable"),
    (3, "usable, with gaps or errors"),
    (4, "barely usable, for reference only"),
    (5, "unreliable and unusable"),
];
pub const PROJECTIONS: Codes = &[
    (0, "none"),
    (1, "Lambert"),
    (2, "Mercator"),
    (3, "stereographic"),
    (4, "latitude/longitude"),
    (5, "equal area"),
    (6, "other"),
];
pub const CHANNELS: Codes = &[
    (1, "Infrared 10.8 µm"),
    (2, "Water vapour 6.9 µm"),
    (3, "Split window 12 µm"),
    (4, "Visible"),
    (5, "Mid-infrared 3.8 µm"),
    (34, "Dust"),
];
pub const SPACING_UNITS: Codes = &[(0, "0.01°"), (1, "km"), (2, "m"), (9, "0.5625°")];
pub const QUALITY_LIMITS: Codes = &[
    (0, "none"),
    (1, "upper limit"),
    (2, "lower limit"),
    (3, "both limits"),
];
pub const METHODS: Codes = &[
    (0, "not given"),
    (1, "statistical regression"),
    (2, "physical"),
    (3, "maximum correlation"),
];
pub const FIRST_GUESSES: Codes = &[
    (0, "not given"),
    (1, "climatology"),
    (2, "analysis of soundings"),
    (3, "model forecast"),
    (4, "regression"),
    (5, "T213"),
];

#[rustfmt::skip]
pub const PERIODS: Codes = &[
    (0, "real time"), (1, "daily mean"), (2, "5-day mean"), (3, "10-day mean"), (4, "monthly mean"), (5, "annual mean"),
    (6, "daily total"), (7, "5-day total"), (8, "10-day total"), (9, "monthly total"), (10, "annual total"),
];

pub const TOTAL_PERIODS: std::ops::RangeInclusive<i64> = 6..=10;

#[rustfmt::skip]
pub const POLAR_PRODUCTS: Codes = &[
    (0, "Image"), (1, "Fire"), (2, "Flood"), (3, "Drought"), (4, "Snow"), (5, "Vegetation"), (6, "Sea ice"), (7, "Sea surface temperature"),
    (8, "Land surface temperature"), (9, "Cloud-top height"), (10, "Soil moisture"), (11, "Estuary sediment"), (12, "Urban heat island"), (13, "Ocean colour"),
];

pub fn polar_channel(code: i64) -> String {
    match code {
        0 => "three channels".into(),
        101..=119 => format!("HIRS channel {}", code - 100),
        201..=204 => format!("MSU channel {}", code - 200),
        _ => format!("channel {code}"),
    }
}

/// The specification has no list. Two programs that read FY-2's product agree on the numbers; one gives the names.
pub const CLOUD_CLASSES: &[Class] = &[
    (0, "clear sea", 0x1E4678),
    (1, "clear land", 0x5A7D46),
    (11, "mixed pixel", 0x9696A0),
    (12, "altostratus or nimbostratus", 0x3CB4C8),
    (13, "cirrostratus", 0xC8B4F0),
    (14, "dense cirrus", 0xF5F5FA),
    (15, "cumulonimbus", 0xE63C32),
    (21, "stratocumulus or altocumulus", 0xEBC85A),
];

pub const STANDARD_LEVELS_HPA: [u16; 15] = [
    1000, 850, 700, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10,
];
const CLOUD_LEVELS_HPA: [u16; 7] = [1000, 925, 850, 700, 500, 400, 300];

const ELEMENTS: [(i64, &str, Quantity, &str); 34] = [
    (0, "Model forecast", Other, "1"),
    (1, "Sea surface temperature", Temperature, "K"),
    (2, "Sea-ice extent", Classes, "1"),
    (3, "Sea-ice density", Other, "1"),
    (4, "Outgoing longwave radiation", Other, "W/m2"),
    (5, "Normalised vegetation index", Vegetation, "1"),
    (6, "Ratio vegetation index", Vegetation, "1"),
    (7, "Snow cover", Classes, "1"),
    (8, "Soil moisture", Moisture, "kg/m3"),
    (9, "Sunshine", Other, "h"),
    (10, "Cloud-top height", Other, "hPa"),
    (11, "Cloud-top temperature", Infrared, "K"),
    (12, "Low cloud amount", CloudAmount, "%"),
    (13, "High cloud amount", CloudAmount, "%"),
    (14, "Precipitation index, 1 h", Precipitation, "mm"),
    (15, "Precipitation index, 6 h", Precipitation, "mm"),
    (16, "Precipitation index, 12 h", Precipitation, "mm"),
    (17, "Precipitation index, 24 h", Precipitation, "mm"),
    (18, "Upper-troposphere humidity", Moisture, "1"),
    (19, "Brightness temperature", Infrared, "K"),
    (20, "Total cloud amount", CloudAmount, "%"),
    (21, "Cloud class", Classes, "1"),
    (22, "Rain estimate, 6 h", Precipitation, "mm"),
    (23, "Rain estimate, 24 h", Precipitation, "mm"),
    (24, "Clear-sky precipitable water", Moisture, "mm"),
    (26, "Incoming solar radiation", Other, "W/m2"),
    (101, "Clear-sky data set", Other, "1"),
    (501, "Stability index", Other, "1"),
    (502, "Clear-sky column water vapour", Moisture, "mm"),
    (503, "Column ozone", Other, "DU"),
    (504, "Outgoing longwave radiation", Other, "W/m2"),
    (505, "Cloud-top height", Other, "hPa"),
    (506, "Cloud-top temperature", Infrared, "K"),
    (507, "Cloud amount", CloudAmount, "%"),
];

/// The first code, the name, the quantity, the unit, and the level of each code from the first.
const LEVELLED_ELEMENTS: [(i64, &str, Quantity, &str, &[u16]); 4] = [
    (
        31,
        "Relative humidity in cloud",
        Moisture,
        "1",
        &CLOUD_LEVELS_HPA,
    ),
    (201, "Temperature", Temperature, "K", &STANDARD_LEVELS_HPA),
    (
        301,
        "Thickness",
        Other,
        "m",
        STANDARD_LEVELS_HPA.split_at(1).1,
    ),
    (
        401,
        "Dew point",
        Temperature,
        "K",
        STANDARD_LEVELS_HPA.split_at(6).0,
    ),
];

pub fn element(code: i64) -> Option<(String, Quantity, &'static str)> {
    let plain = ELEMENTS
        .iter()
        .find(|row| row.0 == code)
        .map(|&(_, name, quantity, unit)| (name.to_owned(), quantity, unit));
    plain.or_else(|| {
        LEVELLED_ELEMENTS
            .iter()
            .find_map(|&(first, name, quantity, unit, levels)| {
                Some((
                    format!(
                        "{name} {} hPa",
                        levels.get(usize::try_from(code - first).ok()?)?
                    ),
                    quantity,
                    unit,
                ))
            })
    })
}
