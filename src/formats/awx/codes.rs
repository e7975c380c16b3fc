//! The specification's code lists, including those that only its Chinese edition has.

use std::ops::RangeInclusive;

use crate::formats::meaning::Codes;
use crate::scene::Class;
use crate::scene::Quantity::{self, *};

// The product types whose contents the specification defines.
pub const GEOSTATIONARY_IMAGE: i64 = 1;
pub const POLAR_IMAGE: i64 = 2;
pub const GRID: i64 = 3;
pub const DISCRETE_FIELD: i64 = 4;

/// Table 1.4, note 6.
pub const PRODUCT_TYPES: Codes = &[
    (0, "Undefined product"),
    (GEOSTATIONARY_IMAGE, "Geostationary image"),
    (POLAR_IMAGE, "Polar-orbiter image"),
    (GRID, "Grid"),
    (DISCRETE_FIELD, "Discrete field"),
    (5, "Graphical product"),
];

pub const UNCOMPRESSED: i64 = 0;

/// Table 1.4, note 7. The specification names the methods but does not define their streams.
pub const COMPRESSIONS: Codes = &[
    (UNCOMPRESSED, "none"),
    (1, "run-length"),
    (2, "LZW"),
    (3, "specially compressed"),
];

/// The producer's grade for the data (table 1.4, note 9).
pub const QUALITIES: Codes = &[
    (0, "not checked"),
    (1, "reliable"),
    (2, "basically reliable"),
    (3, "usable, with gaps or errors"),
    (4, "barely usable, for reference only"),
    (5, "unreliable and unusable"),
];

/// The grades in [`QUALITIES`] that call for a warning.
pub const POOR_QUALITIES: [i64; 2] = [4, 5];

// The projections that locate an image.
pub const LAMBERT: i64 = 1;
pub const MERCATOR: i64 = 2;
pub const STEREOGRAPHIC: i64 = 3;
pub const LATITUDE_LONGITUDE: i64 = 4;
pub const EQUAL_AREA: i64 = 5;

/// Table 1.5, note 3, and table 1.11, note 6.
pub const PROJECTIONS: Codes = &[
    (0, "none"),
    (LAMBERT, "Lambert"),
    (MERCATOR, "Mercator"),
    (STEREOGRAPHIC, "stereographic"),
    (LATITUDE_LONGITUDE, "latitude/longitude"),
    (EQUAL_AREA, "equal area"),
    (6, "other"),
];

/// Table 1.5, note 2. The specification does not list dust.
pub const GEOSTATIONARY_CHANNELS: Codes = &[
    (1, "Infrared 10.8 µm"),
    (2, "Water vapour 6.9 µm"),
    (3, "Split window 12 µm"),
    (4, "Visible"),
    (5, "Mid-infrared 3.8 µm"),
    (34, "Dust"),
];

/// What FY-2's file names and users call the channels, which is not in the order of their codes.
pub const FY2_CHANNEL_LABELS: Codes = &[(1, "IR1"), (2, "IR3"), (3, "IR2"), (5, "IR4")];

/// The usual name of the band that a wavelength lies in.
pub fn band_name(wavelength_um: f64) -> &'static str {
    match wavelength_um {
        ..0.75 => "Visible",
        ..1.0 => "Near-infrared",
        ..3.0 => "Shortwave infrared",
        ..5.0 => "Mid-infrared",
        ..8.0 => "Water vapour",
        11.5..12.5 => "Split window",
        _ => "Infrared",
    }
}

// The units of a grid's spacing.
pub const SPACING_IN_HUNDREDTHS: i64 = 0;
pub const SPACING_IN_KILOMETRES: i64 = 1;
pub const SPACING_IN_METRES: i64 = 2;
pub const SPACING_IN_MODEL_STEPS: i64 = 9;

/// Table 1.17, note 6.
pub const SPACING_UNITS: Codes = &[
    (SPACING_IN_HUNDREDTHS, "0.01°"),
    (SPACING_IN_KILOMETRES, "km"),
    (SPACING_IN_METRES, "m"),
    (SPACING_IN_MODEL_STEPS, "0.5625°"),
];

/// Which of a grid's limits are switched on (table 1.17, note 8).
pub const QUALITY_LIMITS: Codes = &[
    (0, "none"),
    (1, "upper limit"),
    (2, "lower limit"),
    (3, "both limits"),
];

/// How a discrete field was retrieved (table 1.18, note 4).
pub const METHODS: Codes = &[
    (0, "not given"),
    (1, "statistical regression"),
    (2, "physical"),
    (3, "maximum correlation"),
];

/// What the retrieval of a discrete field started from (table 1.18, note 5).
pub const FIRST_GUESSES: Codes = &[
    (0, "not given"),
    (1, "climatology"),
    (2, "analysis of soundings"),
    (3, "model forecast"),
    (4, "regression"),
    (5, "T213"),
];

/// The period of a grid that is neither a mean nor a total.
pub const REAL_TIME: i64 = 0;

/// The time that a grid covers (table 1.17, note 5).
pub const PERIODS: Codes = &[
    (REAL_TIME, "real time"),
    (1, "daily mean"),
    (2, "5-day mean"),
    (3, "10-day mean"),
    (4, "monthly mean"),
    (5, "annual mean"),
    (6, "daily total"),
    (7, "5-day total"),
    (8, "10-day total"),
    (9, "monthly total"),
    (10, "annual total"),
];

/// The [`PERIODS`] whose cells are sums over a day or more.
pub const TOTAL_PERIODS: RangeInclusive<i64> = 6..=10;

/// Table 1.11, note 7.
pub const POLAR_PRODUCTS: Codes = &[
    (0, "Image"),
    (1, "Fire"),
    (2, "Flood"),
    (3, "Drought"),
    (4, "Snow"),
    (5, "Vegetation"),
    (6, "Sea ice"),
    (7, "Sea surface temperature"),
    (8, "Land surface temperature"),
    (9, "Cloud-top height"),
    (10, "Soil moisture"),
    (11, "Estuary sediment"),
    (12, "Urban heat island"),
    (13, "Ocean colour"),
];

/// Polar products from this code on are TOVS images.
pub const FIRST_TOVS_PRODUCT: i64 = 100;

/// The channel code of a polar-orbiter image that has a red, a green and a blue plane.
pub const THREE_CHANNELS: i64 = 0;

/// Names a channel of a polar orbiter (table 1.11, note 2).
pub fn polar_channel(code: i64) -> String {
    match code {
        THREE_CHANNELS => "three channels".into(),
        101..=119 => format!("HIRS channel {}", code - 100),
        201..=204 => format!("MSU channel {}", code - 200),
        _ => format!("channel {code}"),
    }
}

/// The classes of the element [`CLOUD_CLASS`].
///
/// The specification has no such list. Two programs that read FY-2's product agree on the numbers,
/// and one of them gives the names.
pub const CLOUD_CLASSES: &[Class] = &[
    Class::new(0, "clear sea", 0x1E4678),
    Class::new(1, "clear land", 0x5A7D46),
    Class::new(11, "mixed pixel", 0x9696A0),
    Class::new(12, "altostratus or nimbostratus", 0x3CB4C8),
    Class::new(13, "cirrostratus", 0xC8B4F0),
    Class::new(14, "dense cirrus", 0xF5F5FA),
    Class::new(15, "cumulonimbus", 0xE63C32),
    Class::new(21, "stratocumulus or altocumulus", 0xEBC85A),
];

/// The levels of ATOVS soundings (table 1.19, note 2).
pub const STANDARD_LEVELS_HPA: [u16; 15] = [
    1000, 850, 700, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10,
];

/// The levels of humidity in cloud, which the table of SAT96 names gives (section 2.1).
const CLOUD_LEVELS_HPA: [u16; 7] = [1000, 925, 850, 700, 500, 400, 300];

// The grid elements that have rules of their own.
pub const NORMALISED_VEGETATION_INDEX: i64 = 5;
pub const CLOUD_CLASS: i64 = 21;
pub const CLEAR_SKY_DATA_SET: i64 = 101;

/// The code, name, quantity and unit of each grid element (table 1.17, note 1).
const ELEMENTS: &[(i64, &str, Quantity, &str)] = &[
    (0, "Model forecast", Other, "1"),
    (1, "Sea surface temperature", Temperature, "K"),
    (2, "Sea-ice extent", Classes, "1"),
    (3, "Sea-ice density", Other, "1"),
    (4, "Outgoing longwave radiation", Other, "W/m2"),
    (
        NORMALISED_VEGETATION_INDEX,
        "Normalised vegetation index",
        Vegetation,
        "1",
    ),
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
    (CLOUD_CLASS, "Cloud class", Classes, "1"),
    (22, "Rain estimate, 6 h", Precipitation, "mm"),
    (23, "Rain estimate, 24 h", Precipitation, "mm"),
    (24, "Clear-sky precipitable water", Moisture, "mm"),
    (26, "Incoming solar radiation", Other, "W/m2"),
    (CLEAR_SKY_DATA_SET, "Clear-sky data set", Other, "1"),
    (501, "Stability index", Other, "1"),
    (502, "Clear-sky column water vapour", Moisture, "mm"),
    (503, "Column ozone", Other, "DU"),
    (504, "Outgoing longwave radiation", Other, "W/m2"),
    (505, "Cloud-top height", Other, "hPa"),
    (506, "Cloud-top temperature", Infrared, "K"),
    (507, "Cloud amount", CloudAmount, "%"),
];

/// A grid element that has one code for each of several pressure levels.
struct LevelledElement {
    /// The code of the first level. The others follow in order.
    first_code: i64,
    name: &'static str,
    quantity: Quantity,
    unit: &'static str,
    levels_hpa: &'static [u16],
}

const LEVELLED_ELEMENTS: &[LevelledElement] = &[
    LevelledElement {
        first_code: 31,
        name: "Relative humidity in cloud",
        quantity: Moisture,
        unit: "1",
        levels_hpa: &CLOUD_LEVELS_HPA,
    },
    LevelledElement {
        first_code: 201,
        name: "Temperature",
        quantity: Temperature,
        unit: "K",
        levels_hpa: &STANDARD_LEVELS_HPA,
    },
    LevelledElement {
        first_code: 301,
        name: "Thickness",
        quantity: Other,
        unit: "m",
        levels_hpa: &[
            850, 700, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10,
        ],
    },
    LevelledElement {
        first_code: 401,
        name: "Dew point",
        quantity: Temperature,
        unit: "K",
        levels_hpa: &[1000, 850, 700, 500, 400, 300],
    },
];

/// What a grid measures.
pub struct GridElement {
    pub name: String,
    pub quantity: Quantity,
    /// `"1"` for a number without a unit.
    pub unit: &'static str,
}

/// The lower of the codes of a grid element. Three elements have a second code, for ATOVS data.
pub fn lowest_element_code(code: i64) -> i64 {
    match code {
        504 => 4,  // Outgoing longwave radiation.
        505 => 10, // Cloud-top height.
        506 => 11, // Cloud-top temperature.
        _ => code,
    }
}

/// None for a code that the specification does not list.
pub fn grid_element(code: i64) -> Option<GridElement> {
    for &(listed_code, name, quantity, unit) in ELEMENTS {
        if listed_code == code {
            return Some(GridElement {
                name: name.to_owned(),
                quantity,
                unit,
            });
        }
    }
    for element in LEVELLED_ELEMENTS {
        if let Ok(index) = usize::try_from(code - element.first_code)
            && let Some(level_hpa) = element.levels_hpa.get(index)
        {
            return Some(GridElement {
                name: format!("{} {level_hpa} hPa", element.name),
                quantity: element.quantity,
                unit: element.unit,
            });
        }
    }
    None
}
