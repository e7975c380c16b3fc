//! Table III of the ICD, and the WSR-88D products that share the format.

use super::halfwords::{self as hw, Dependent};
use super::scales::Levels::{self, *};
use super::scales::{POWER_REMOVED, RAIN_RATE_METHODS};
use crate::scene::Quantity::{self, *};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// With its gate size in kilometres. The packets' own scale factor is not one.
    Radial(f64),
    /// With its cell size in kilometres, centred on the radar.
    Raster(f64),
    /// A mosaic of many radars, with its cell size in kilometres.
    Mosaic(f64),
    /// The national rainfall grid.
    Hrap,
    /// Symbols and lines round the radar.
    Features,
    /// A drawing in screen pixels.
    Page,
    Text,
    Unknown,
}

use Layout::*;

/// What made a product. Each kind gives its own meaning to some codes and halfwords.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sender {
    Wsr88d,
    Tdwr,
    NationalMosaic,
    RegionalMosaic,
}

impl Sender {
    pub fn of(source_id: u16) -> Self {
        match source_id {
            3000..=3099 => Self::Tdwr,
            10_000 => Self::NationalMosaic,
            10_001..=10_099 => Self::RegionalMosaic,
            _ => Self::Wsr88d,
        }
    }

    pub fn is_radar(self) -> bool {
        matches!(self, Self::Wsr88d | Self::Tdwr)
    }
}

/// How one product code is read.
#[derive(Clone, Copy)]
pub struct Spec {
    pub name: &'static str,
    pub layout: Layout,
    pub quantity: Quantity,
    pub unit: &'static str,
    pub levels: Levels,
    pub dependent: &'static [Dependent],
    /// Halfword 30 is an elevation, and range counts along the beam.
    pub tilt: bool,
    /// Halfword 50 tells when and why the cut was scanned.
    pub describes_cut: bool,
    pub reach_km: f64,
    pub when_empty: &'static str,
}

const fn image(
    name: &'static str,
    layout: Layout,
    (quantity, unit): (Quantity, &'static str),
    levels: Levels,
    dependent: &'static [Dependent],
) -> Spec {
    Spec {
        name,
        layout,
        quantity,
        unit,
        levels,
        dependent,
        tilt: false,
        describes_cut: false,
        reach_km: 230.0,
        when_empty: "The product holds no data",
    }
}

const fn tilt(
    name: &'static str,
    gate_km: f64,
    measure: (Quantity, &'static str),
    levels: Levels,
    dependent: &'static [Dependent],
) -> Spec {
    Spec {
        tilt: true,
        ..image(name, Radial(gate_km), measure, levels, dependent)
    }
}

const fn other(
    name: &'static str,
    layout: Layout,
    when_empty: &'static str,
    dependent: &'static [Dependent],
) -> Spec {
    Spec {
        when_empty,
        ..image(name, layout, (Other, "1"), Bare, dependent)
    }
}

const fn rain(
    name: &'static str,
    gate_km: f64,
    levels: Levels,
    dependent: &'static [Dependent],
) -> Spec {
    Spec {
        when_empty: "No precipitation detected",
        ..image(
            name,
            Radial(gate_km),
            (Precipitation, "in"),
            levels,
            dependent,
        )
    }
}

const fn composite(cell_km: f64, name: &'static str) -> Spec {
    Spec {
        reach_km: if cell_km > 1.0 { 460.0 } else { 230.0 },
        ..image(name, Raster(cell_km), DBZ, Thresholds, hw::COMPOSITE)
    }
}

const fn snow(name: &'static str, dependent: &'static [Dependent]) -> Spec {
    Spec {
        when_empty: "No snow detected",
        ..rain(name, 1.0, Thresholds, dependent)
    }
}

const fn national(name: &'static str) -> Spec {
    image(name, Mosaic(4.0), DBZ, Thresholds, hw::MOSAIC)
}

const CLASSES: (Quantity, &str) = (Classes, "1");
const PERCENT: (Quantity, &str) = (Other, "%");
const DBZ: (Quantity, &str) = (Reflectivity, "dBZ");
const KNOTS: (Quantity, &str) = (Velocity, "kt");
const METRES_A_SECOND: (Quantity, &str) = (Velocity, "m/s");
const WIDTH: (Quantity, &str) = (SpectrumWidth, "kt");
const NO_STORMS: &str = "No storms detected";
const NO_TEXT: &str = "The product holds no text";

#[rustfmt::skip]
const PRODUCTS: &[(i64, Spec)] = &[
    (16, tilt("Base reflectivity (8 levels)", 1.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (17, tilt("Base reflectivity (8 levels, long range)", 2.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (18, tilt("Base reflectivity (8 levels, 4 km)", 4.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (19, tilt("Base reflectivity (16 levels)", 1.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (20, tilt("Base reflectivity (16 levels, long range)", 2.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (21, tilt("Base reflectivity (16 levels, 4 km)", 4.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (22, tilt("Base velocity (8 levels, short range)", 0.25, KNOTS, Thresholds, hw::VELOCITY)),
    (23, tilt("Base velocity (8 levels, 500 m)", 0.5, KNOTS, Thresholds, hw::VELOCITY)),
    (24, tilt("Base velocity (8 levels)", 1.0, KNOTS, Thresholds, hw::VELOCITY)),
    (25, tilt("Base velocity (16 levels, short range)", 0.25, KNOTS, Thresholds, hw::VELOCITY)),
    (26, tilt("Base velocity (16 levels, 500 m)", 0.5, KNOTS, Thresholds, hw::VELOCITY)),
    (27, tilt("Base velocity (16 levels)", 1.0, KNOTS, Thresholds, hw::VELOCITY)),
    (28, tilt("Spectrum width (short range)", 0.25, WIDTH, Thresholds, hw::WIDTH)),
    (29, tilt("Spectrum width (500 m)", 0.5, WIDTH, Thresholds, hw::WIDTH)),
    (30, tilt("Spectrum width (8 levels)", 1.0, WIDTH, Thresholds, hw::WIDTH)),
    (31, rain("User-selectable precipitation", 2.0, Thresholds, hw::SELECTABLE_RAIN)),
    (32, image("Digital hybrid scan reflectivity", Radial(1.0), DBZ, Stepped, hw::HYBRID)),
    (33, image("Hybrid scan reflectivity", Radial(1.0), DBZ, Thresholds, hw::HYBRID)),
    (34, image("Clutter filter control", Radial(1.0), CLASSES, ClutterFilter, hw::CLUTTER)),
    (35, composite(1.0, "Composite reflectivity (8 levels)")),
    (36, composite(4.0, "Composite reflectivity (8 levels, long range)")),
    (37, composite(1.0, "Composite reflectivity")),
    (38, composite(4.0, "Composite reflectivity (long range)")),
    (41, image("Echo tops", Raster(4.0), (EchoTops, "kft"), Thresholds, hw::ECHO_TOPS)),
    (43, tilt("Severe weather analysis, reflectivity", 1.0, DBZ, Thresholds, hw::WINDOW_REFLECTIVITY)),
    (44, tilt("Severe weather analysis, velocity", 0.25, KNOTS, Thresholds, hw::WINDOW_VELOCITY)),
    (45, tilt("Severe weather analysis, spectrum width", 0.25, WIDTH, Thresholds, hw::WINDOW_WIDTH)),
    (48, other("VAD wind profile", Page, "No winds", hw::WIND_PROFILE)),
    (55, tilt("Storm-relative velocity (region)", 0.5, KNOTS, Thresholds, hw::STORM_RELATIVE_WINDOW)),
    (56, tilt("Storm-relative velocity", 1.0, KNOTS, Thresholds, hw::STORM_RELATIVE)),
    (57, image("Vertically integrated liquid", Raster(4.0), (Vil, "kg/m2"), Thresholds, hw::VIL)),
    (58, other("Storm tracks", Features, NO_STORMS, hw::STORM_TRACK)),
    (59, other("Hail index", Features, NO_STORMS, hw::MINI_VOLUME)),
    (60, other("Mesocyclones (legacy)", Features, "No mesocyclones detected", &[])),
    (61, other("Tornado vortex signatures", Features, "No tornado vortex signatures detected", hw::TVS)),
    (62, other("Storm structure", Features, NO_STORMS, &[])),
    (63, image("Layer average reflectivity (low)", Raster(4.0), DBZ, Thresholds, hw::LAYER)),
    (64, image("Layer average reflectivity (middle)", Raster(4.0), DBZ, Thresholds, hw::LAYER)),
    (65, image("Layer composite reflectivity (low)", Raster(4.0), DBZ, Thresholds, hw::LAYER)),
    (66, image("Layer composite reflectivity (middle)", Raster(4.0), DBZ, Thresholds, hw::LAYER)),
    (67, image("Layer composite reflectivity (AP removed)", Raster(4.0), DBZ, Thresholds, hw::LAYER)),
    (74, other("Radar coded message", Text, NO_TEXT, &[])),
    (75, other("Free text message", Text, NO_TEXT, hw::FREE_TEXT)),
    (78, rain("One-hour rainfall", 2.0, Thresholds, hw::HOURLY_RAIN)),
    (79, rain("Three-hour rainfall", 2.0, Thresholds, hw::HOURLY_RAIN)),
    (80, rain("Storm total rainfall", 2.0, Thresholds, hw::STORM_RAIN)),
    (81, image("Hourly digital precipitation array", Hrap, (Precipitation, "mm"), Decibels, hw::RAIN_ARRAY)),
    (82, other("Supplemental precipitation data", Text, NO_TEXT, &[])),
    (84, Spec { levels: Thresholds, ..other("Velocity azimuth display", Page, "No winds", hw::VAD) }),
    (89, image("Layer average reflectivity (high)", Raster(4.0), DBZ, Thresholds, hw::LAYER)),
    (90, image("Layer composite reflectivity (high)", Raster(4.0), DBZ, Thresholds, hw::LAYER)),
    (93, tilt("ITWS base velocity", 1.0, METRES_A_SECOND, Stepped, hw::VELOCITY)),
    (94, tilt("Base reflectivity", 1.0, DBZ, Stepped, hw::REFLECTIVITY)),
    (95, composite(1.0, "Composite reflectivity (AP edited, 8 levels)")),
    (96, composite(4.0, "Composite reflectivity (AP edited, 8 levels, long range)")),
    (97, composite(1.0, "Composite reflectivity (AP edited)")),
    (98, composite(4.0, "Composite reflectivity (AP edited, long range)")),
    (99, tilt("Base velocity", 0.25, METRES_A_SECOND, Stepped, hw::VELOCITY)),
    (100, other("VAD wind profile parameters", Text, NO_TEXT, &[])),
    (101, other("Storm track text", Text, NO_TEXT, &[])),
    (102, other("Hail index text", Text, NO_TEXT, &[])),
    (103, other("Mesocyclone text", Text, NO_TEXT, &[])),
    (104, other("Tornado vortex signature text", Text, NO_TEXT, &[])),
    (107, other("One-hour rainfall text", Text, NO_TEXT, &[])),
    (108, other("Three-hour rainfall text", Text, NO_TEXT, &[])),
    (109, other("Storm total rainfall text", Text, NO_TEXT, &[])),
    (113, tilt("Power removed control", 0.25, CLASSES, Listed(POWER_REMOVED), hw::POWER_REMOVED)),
    (132, tilt("Clutter likelihood, reflectivity", 1.0, PERCENT, Thresholds, hw::ELEVATION)),
    (133, tilt("Clutter likelihood, Doppler", 1.0, PERCENT, Thresholds, hw::ELEVATION)),
    (134, image("Digital vertically integrated liquid", Radial(1.0), (Vil, "kg/m2"), DigitalVil, hw::DIGITAL_VIL)),
    (135, image("Enhanced echo tops", Radial(1.0), (EchoTops, "kft"), EnhancedTops, hw::ENHANCED_TOPS)),
    (137, image("User-selectable layer reflectivity", Radial(1.0), DBZ, Thresholds, hw::SELECTABLE_LAYER)),
    (138, rain("Digital storm total rainfall", 2.0, Hundredths, hw::DIGITAL_STORM_RAIN)),
    (141, other("Mesocyclones", Features, "No mesocyclones detected", hw::MESOCYCLONE)),
    (144, snow("One-hour snow water equivalent", hw::HOUR_SNOW_WATER)),
    (145, snow("One-hour snow depth", hw::HOUR_SNOW_DEPTH)),
    (146, snow("Storm total snow water equivalent", hw::STORM_SNOW_WATER)),
    (147, snow("Storm total snow depth", hw::STORM_SNOW_DEPTH)),
    (149, Spec { tilt: true, ..other("Digital mesocyclones", Features, "No mesocyclones detected", hw::DIGITAL_MESOCYCLONE) }),
    (150, snow("User-selectable snow water equivalent", hw::SELECTABLE_SNOW)),
    (151, snow("User-selectable snow depth", hw::SELECTABLE_SNOW)),
    (152, other("Status log", Text, NO_TEXT, &[])),
    (153, tilt("Super-resolution reflectivity", 0.25, DBZ, Stepped, hw::REFLECTIVITY)),
    (154, tilt("Super-resolution velocity", 0.25, METRES_A_SECOND, Stepped, hw::VELOCITY)),
    (155, tilt("Super-resolution spectrum width", 0.25, (SpectrumWidth, "m/s"), UpperHalf, hw::WIDTH)),
    (158, tilt("Differential reflectivity (16 levels)", 1.0, (DifferentialReflectivity, "dB"), Thresholds, hw::DIFFERENTIAL)),
    (159, tilt("Differential reflectivity", 0.25, (DifferentialReflectivity, "dB"), Floats(1.0), hw::DIFFERENTIAL)),
    (160, tilt("Correlation coefficient (16 levels)", 1.0, (Correlation, "1"), Thresholds, hw::CORRELATION)),
    (161, tilt("Correlation coefficient", 0.25, (Correlation, "1"), Floats(1.0), hw::CORRELATION)),
    (162, tilt("Specific differential phase (16 levels)", 1.0, (SpecificPhase, "deg/km"), Thresholds, hw::SPECIFIC_PHASE)),
    (163, tilt("Specific differential phase", 0.25, (SpecificPhase, "deg/km"), Floats(1.0), hw::SPECIFIC_PHASE)),
    (164, tilt("Hydrometeor class (16 levels)", 1.0, (Hydrometeor, "1"), Thresholds, hw::ELEVATION)),
    (165, tilt("Hydrometeor class", 0.25, (Hydrometeor, "1"), Hydrometeors, hw::ELEVATION)),
    (166, Spec { tilt: true, ..other("Melting layer", Features, "No melting layer found", hw::ELEVATION) }),
    (167, tilt("Super-resolution correlation coefficient", 0.25, (Correlation, "1"), Floats(1.0), hw::CORRELATION)),
    (168, tilt("Super-resolution differential phase", 0.25, (Other, "°"), Floats(1.0), hw::DIFFERENTIAL_PHASE)),
    (169, rain("One-hour accumulation", 2.0, Thresholds, hw::HOUR_ACCUMULATION)),
    (170, rain("Digital one-hour accumulation", 0.25, Floats(0.01), hw::DIGITAL_HOUR_ACCUMULATION)),
    (171, rain("Storm total accumulation", 2.0, Thresholds, hw::STORM_ACCUMULATION)),
    (172, rain("Digital storm total accumulation", 0.25, Floats(0.01), hw::DIGITAL_STORM_ACCUMULATION)),
    (173, rain("User-selectable accumulation", 0.25, Floats(0.01), hw::SELECTABLE_ACCUMULATION)),
    (174, Spec { quantity: Difference, ..rain("One-hour accumulation difference", 0.25, Floats(0.01), hw::HOUR_DIFFERENCE) }),
    (175, Spec { quantity: Difference, ..rain("Storm total accumulation difference", 0.25, Floats(0.01), hw::STORM_DIFFERENCE) }),
    (176, Spec { quantity: PrecipitationRate, unit: "in/h", ..rain("Precipitation rate", 0.25, Floats(1.0), hw::RAIN_RATE) }),
    (177, image("Hybrid hydrometeor class", Radial(0.25), (Hydrometeor, "1"), Hydrometeors, hw::HYBRID_CLASS)),
    (180, tilt("Base reflectivity", 0.15, DBZ, Stepped, hw::REFLECTIVITY)),
    (181, tilt("Base reflectivity (16 levels)", 0.15, DBZ, Thresholds, hw::REFLECTIVITY)),
    (182, tilt("Base velocity", 0.15, METRES_A_SECOND, Stepped, hw::VELOCITY)),
    (183, tilt("Base velocity (16 levels)", 0.15, KNOTS, Thresholds, hw::VELOCITY)),
    (184, tilt("Spectrum width", 0.15, (SpectrumWidth, "m/s"), UpperHalf, hw::WIDTH)),
    (185, tilt("Spectrum width (8 levels)", 0.15, WIDTH, Thresholds, hw::WIDTH)),
    (186, tilt("Long-range reflectivity", 0.3, DBZ, Stepped, hw::REFLECTIVITY)),
    (187, tilt("Long-range reflectivity (16 levels)", 0.3, DBZ, Thresholds, hw::REFLECTIVITY)),
    (193, tilt("Super-resolution reflectivity (quality edited)", 0.25, DBZ, SteppedAndEdited, hw::EDITED_REFLECTIVITY)),
    (195, tilt("Base reflectivity (quality edited)", 1.0, DBZ, Stepped, hw::EDITED_REFLECTIVITY)),
    (197, image("Rain rate class", Radial(0.25), CLASSES, Listed(RAIN_RATE_METHODS), hw::RAIN_RATE_CLASS)),
];

/// The national mosaics have codes of their own.
const NATIONAL_PRODUCTS: &[(i64, Spec)] = &[
    (27, national("National composite reflectivity (code 27)")),
    (28, national("National composite reflectivity (code 28)")),
    (30, national("National composite reflectivity")),
    (103, national("National composite reflectivity (code 103)")),
];

/// The products that can come from a supplemental cut.
const CUT_CODES: &[i64] = &[
    19, 20, 27, 30, 94, 99, 132, 133, 149, 153, 154, 155, 159, 161, 163, 165, 166, 167, 168,
];

/// A negative code annotates the product of the same magnitude.
pub fn find(code: i64, sender: Sender) -> Spec {
    let table = match sender {
        Sender::Wsr88d | Sender::Tdwr => PRODUCTS,
        Sender::NationalMosaic => NATIONAL_PRODUCTS,
        Sender::RegionalMosaic => &[],
    };
    let Some(&(_, spec)) = table.iter().find(|(listed, _)| *listed == code.abs()) else {
        return other("Unknown product", Unknown, "The product holds no data", &[]);
    };
    if code < 0 {
        return other("Annotation", Features, "The annotation is empty", &[]);
    }
    // Table V is the TDWR's. A WSR-88D has no mini-volumes, and uses that halfword otherwise.
    let dependent = match (code, sender) {
        (141, Sender::Wsr88d) => hw::WSR88D_MESOCYCLONE,
        (149, Sender::Wsr88d) => hw::WSR88D_DIGITAL_MESOCYCLONE,
        _ => spec.dependent,
    };
    Spec {
        dependent,
        describes_cut: sender == Sender::Wsr88d && CUT_CODES.contains(&code),
        ..spec
    }
}

pub fn describe_code(code: i64) -> String {
    format!(
        "{code} ({})",
        super::meaning::name_of(super::messages::NAMES, code)
            .unwrap_or(find(code, Sender::Wsr88d).name)
    )
}
