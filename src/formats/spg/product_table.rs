//! Every known product, by its code: Table III of the ICD, and the WSR-88D's products.
//!
//! Each row calls one of the constructors at the end of the file. Its arguments come in this
//! order, as far as they apply: the name, the size of a gate or cell in kilometres, what is
//! measured, how levels encode it, and the product's halfwords in the description block.

use super::classes::{POWER_REMOVED, RAIN_RATE_METHODS};
use super::dependent::{self as hw, Dependent};
use super::products::{ContentLayout, Measure, ProductSpec};
use super::scales::Encoding::{self, *};
use crate::scene::Quantity;

#[rustfmt::skip]
pub const RADAR_PRODUCTS: &[(i64, ProductSpec)] = &[
    (16, tilt("Base reflectivity (8 levels)", 1.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (17, tilt("Base reflectivity (8 levels, long range)",
        2.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (18, tilt("Base reflectivity (8 levels, 4 km)", 4.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (19, tilt("Base reflectivity (16 levels)", 1.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (20, tilt("Base reflectivity (16 levels, long range)",
        2.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (21, tilt("Base reflectivity (16 levels, 4 km)", 4.0, DBZ, Thresholds, hw::OLD_REFLECTIVITY)),
    (22, tilt("Base velocity (8 levels, short range)",
        0.25, VELOCITY_KT, Thresholds, hw::VELOCITY)),
    (23, tilt("Base velocity (8 levels, 500 m)", 0.5, VELOCITY_KT, Thresholds, hw::VELOCITY)),
    (24, tilt("Base velocity (8 levels)", 1.0, VELOCITY_KT, Thresholds, hw::VELOCITY)),
    (25, tilt("Base velocity (16 levels, short range)",
        0.25, VELOCITY_KT, Thresholds, hw::VELOCITY)),
    (26, tilt("Base velocity (16 levels, 500 m)", 0.5, VELOCITY_KT, Thresholds, hw::VELOCITY)),
    (27, tilt("Base velocity (16 levels)", 1.0, VELOCITY_KT, Thresholds, hw::VELOCITY)),
    (28, tilt("Spectrum width (short range)", 0.25, WIDTH_KT, Thresholds, hw::WIDTH)),
    (29, tilt("Spectrum width (500 m)", 0.5, WIDTH_KT, Thresholds, hw::WIDTH)),
    (30, tilt("Spectrum width (8 levels)", 1.0, WIDTH_KT, Thresholds, hw::WIDTH)),
    (31, rain("User-selectable precipitation", 2.0, Thresholds, hw::SELECTABLE_RAIN)),
    (32, radial("Digital hybrid scan reflectivity", 1.0, DBZ, Stepped, hw::HYBRID)),
    (33, radial("Hybrid scan reflectivity", 1.0, DBZ, Thresholds, hw::HYBRID)),
    (34, radial("Clutter filter control", 1.0, CLASSES, ClutterFilter, hw::CLUTTER)),
    (35, composite("Composite reflectivity (8 levels)", 1.0)),
    (36, composite("Composite reflectivity (8 levels, long range)", 4.0)),
    (37, composite("Composite reflectivity", 1.0)),
    (38, composite("Composite reflectivity (long range)", 4.0)),
    (41, raster("Echo tops", 4.0, TOPS_KFT, Thresholds, hw::ECHO_TOPS)),
    (43, tilt("Severe weather analysis, reflectivity",
        1.0, DBZ, Thresholds, hw::WINDOW_REFLECTIVITY)),
    (44, tilt("Severe weather analysis, velocity",
        0.25, VELOCITY_KT, Thresholds, hw::WINDOW_VELOCITY)),
    (45, tilt("Severe weather analysis, spectrum width",
        0.25, WIDTH_KT, Thresholds, hw::WINDOW_WIDTH)),
    (48, page("VAD wind profile", NO_WINDS, hw::WIND_PROFILE)),
    (55, tilt("Storm-relative velocity (region)",
        0.5, VELOCITY_KT, Thresholds, hw::STORM_RELATIVE_WINDOW)),
    (56, tilt("Storm-relative velocity", 1.0, VELOCITY_KT, Thresholds, hw::STORM_RELATIVE)),
    (57, raster("Vertically integrated liquid", 4.0, VIL, Thresholds, hw::VIL)),
    (58, features("Storm tracks", NO_STORMS, hw::STORM_TRACK)),
    (59, features("Hail index", NO_STORMS, hw::MINI_VOLUME)),
    (60, features("Mesocyclones (legacy)", NO_MESOCYCLONES, &[])),
    (61, features("Tornado vortex signatures", "No tornado vortex signatures detected", hw::TVS)),
    (62, features("Storm structure", NO_STORMS, &[])),
    (63, raster("Layer average reflectivity (low)", 4.0, DBZ, Thresholds, hw::LAYER)),
    (64, raster("Layer average reflectivity (middle)", 4.0, DBZ, Thresholds, hw::LAYER)),
    (65, raster("Layer composite reflectivity (low)", 4.0, DBZ, Thresholds, hw::LAYER)),
    (66, raster("Layer composite reflectivity (middle)", 4.0, DBZ, Thresholds, hw::LAYER)),
    (67, raster("Layer composite reflectivity (AP removed)", 4.0, DBZ, Thresholds, hw::LAYER)),
    (74, text("Radar coded message", &[])),
    (75, text("Free text message", hw::FREE_TEXT)),
    (78, rain("One-hour rainfall", 2.0, Thresholds, hw::HOURLY_RAIN)),
    (79, rain("Three-hour rainfall", 2.0, Thresholds, hw::HOURLY_RAIN)),
    (80, rain("Storm total rainfall", 2.0, Thresholds, hw::STORM_RAIN)),
    (81, image("Hourly digital precipitation array",
        ContentLayout::Hrap, RAIN_MM, Decibels, hw::RAIN_ARRAY)),
    (82, text("Supplemental precipitation data", &[])),
    (84, page("Velocity azimuth display", NO_WINDS, hw::VAD).with_encoding(Thresholds)),
    (89, raster("Layer average reflectivity (high)", 4.0, DBZ, Thresholds, hw::LAYER)),
    (90, raster("Layer composite reflectivity (high)", 4.0, DBZ, Thresholds, hw::LAYER)),
    (93, tilt("ITWS base velocity", 1.0, VELOCITY_M_S, Stepped, hw::VELOCITY)),
    (94, tilt("Base reflectivity", 1.0, DBZ, Stepped, hw::REFLECTIVITY)),
    (95, composite("Composite reflectivity (AP edited, 8 levels)", 1.0)),
    (96, composite("Composite reflectivity (AP edited, 8 levels, long range)", 4.0)),
    (97, composite("Composite reflectivity (AP edited)", 1.0)),
    (98, composite("Composite reflectivity (AP edited, long range)", 4.0)),
    (99, tilt("Base velocity", 0.25, VELOCITY_M_S, Stepped, hw::VELOCITY)),
    (100, text("VAD wind profile parameters", &[])),
    (101, text("Storm track text", &[])),
    (102, text("Hail index text", &[])),
    (103, text("Mesocyclone text", &[])),
    (104, text("Tornado vortex signature text", &[])),
    (107, text("One-hour rainfall text", &[])),
    (108, text("Three-hour rainfall text", &[])),
    (109, text("Storm total rainfall text", &[])),
    (113, tilt("Power removed control", 0.25, CLASSES, Classes(POWER_REMOVED), hw::POWER_REMOVED)),
    (132, tilt("Clutter likelihood, reflectivity", 1.0, PERCENT, Thresholds, hw::ELEVATION)),
    (133, tilt("Clutter likelihood, Doppler", 1.0, PERCENT, Thresholds, hw::ELEVATION)),
    (134, radial("Digital vertically integrated liquid", 1.0, VIL, DigitalVil, hw::DIGITAL_VIL)),
    (135, radial("Enhanced echo tops", 1.0, TOPS_KFT, EnhancedTops, hw::ENHANCED_TOPS)),
    (137, radial("User-selectable layer reflectivity", 1.0, DBZ, Thresholds, hw::SELECTABLE_LAYER)),
    (138, rain("Digital storm total rainfall", 2.0, Hundredths, hw::DIGITAL_STORM_RAIN)),
    (141, features("Mesocyclones", NO_MESOCYCLONES, hw::MESOCYCLONE)),
    (144, snow("One-hour snow water equivalent", hw::HOUR_SNOW_WATER)),
    (145, snow("One-hour snow depth", hw::HOUR_SNOW_DEPTH)),
    (146, snow("Storm total snow water equivalent", hw::STORM_SNOW_WATER)),
    (147, snow("Storm total snow depth", hw::STORM_SNOW_DEPTH)),
    (149, features("Digital mesocyclones",
        NO_MESOCYCLONES, hw::DIGITAL_MESOCYCLONE).at_one_elevation()),
    (150, snow("User-selectable snow water equivalent", hw::SELECTABLE_SNOW)),
    (151, snow("User-selectable snow depth", hw::SELECTABLE_SNOW)),
    (152, text("Status log", &[])),
    (153, tilt("Super-resolution reflectivity", 0.25, DBZ, Stepped, hw::REFLECTIVITY)),
    (154, tilt("Super-resolution velocity", 0.25, VELOCITY_M_S, Stepped, hw::VELOCITY)),
    (155, tilt("Super-resolution spectrum width", 0.25, WIDTH_M_S, SteppedFrom129, hw::WIDTH)),
    (158, tilt("Differential reflectivity (16 levels)", 1.0, ZDR, Thresholds, hw::DIFFERENTIAL)),
    (159, tilt("Differential reflectivity", 0.25, ZDR, FLOATS, hw::DIFFERENTIAL)),
    (160, tilt("Correlation coefficient (16 levels)",
        1.0, CORRELATION, Thresholds, hw::CORRELATION)),
    (161, tilt("Correlation coefficient", 0.25, CORRELATION, FLOATS, hw::CORRELATION)),
    (162, tilt("Specific differential phase (16 levels)",
        1.0, KDP, Thresholds, hw::SPECIFIC_PHASE)),
    (163, tilt("Specific differential phase", 0.25, KDP, FLOATS, hw::SPECIFIC_PHASE)),
    (164, tilt("Hydrometeor class (16 levels)", 1.0, HYDROMETEOR, Thresholds, hw::ELEVATION)),
    (165, tilt("Hydrometeor class", 0.25, HYDROMETEOR, Hydrometeors, hw::ELEVATION)),
    (166, features("Melting layer", "No melting layer found", hw::ELEVATION).at_one_elevation()),
    (167, tilt("Super-resolution correlation coefficient",
        0.25, CORRELATION, FLOATS, hw::CORRELATION)),
    (168, tilt("Super-resolution differential phase",
        0.25, DEGREES, FLOATS, hw::DIFFERENTIAL_PHASE)),
    (169, rain("One-hour accumulation", 2.0, Thresholds, hw::HOUR_ACCUMULATION)),
    (170, rain("Digital one-hour accumulation",
        0.25, FLOAT_HUNDREDTHS, hw::DIGITAL_HOUR_ACCUMULATION)),
    (171, rain("Storm total accumulation", 2.0, Thresholds, hw::STORM_ACCUMULATION)),
    (172, rain("Digital storm total accumulation",
        0.25, FLOAT_HUNDREDTHS, hw::DIGITAL_STORM_ACCUMULATION)),
    (173, rain("User-selectable accumulation",
        0.25, FLOAT_HUNDREDTHS, hw::SELECTABLE_ACCUMULATION)),
    (174, rain("One-hour accumulation difference",
        0.25, FLOAT_HUNDREDTHS, hw::HOUR_DIFFERENCE).measuring(DIFFERENCE_IN)),
    (175, rain("Storm total accumulation difference",
        0.25, FLOAT_HUNDREDTHS, hw::STORM_DIFFERENCE).measuring(DIFFERENCE_IN)),
    (176, rain("Precipitation rate", 0.25, FLOATS, hw::RAIN_RATE).measuring(RATE_IN_H)),
    (177, radial("Hybrid hydrometeor class", 0.25, HYDROMETEOR, Hydrometeors, hw::HYBRID_CLASS)),
    (180, tilt("Base reflectivity", 0.15, DBZ, Stepped, hw::REFLECTIVITY)),
    (181, tilt("Base reflectivity (16 levels)", 0.15, DBZ, Thresholds, hw::REFLECTIVITY)),
    (182, tilt("Base velocity", 0.15, VELOCITY_M_S, Stepped, hw::VELOCITY)),
    (183, tilt("Base velocity (16 levels)", 0.15, VELOCITY_KT, Thresholds, hw::VELOCITY)),
    (184, tilt("Spectrum width", 0.15, WIDTH_M_S, SteppedFrom129, hw::WIDTH)),
    (185, tilt("Spectrum width (8 levels)", 0.15, WIDTH_KT, Thresholds, hw::WIDTH)),
    (186, tilt("Long-range reflectivity", 0.3, DBZ, Stepped, hw::REFLECTIVITY)),
    (187, tilt("Long-range reflectivity (16 levels)", 0.3, DBZ, Thresholds, hw::REFLECTIVITY)),
    (193, tilt("Super-resolution reflectivity (quality edited)",
        0.25, DBZ, SteppedAndEdited, hw::EDITED_REFLECTIVITY)),
    (195, tilt("Base reflectivity (quality edited)", 1.0, DBZ, Stepped, hw::EDITED_REFLECTIVITY)),
    (197, radial("Rain rate class",
        0.25, CLASSES, Classes(RAIN_RATE_METHODS), hw::RAIN_RATE_CLASS)),
];

/// The national mosaics have codes of their own.
#[rustfmt::skip]
pub const NATIONAL_MOSAICS: &[(i64, ProductSpec)] = &[
    (27, national_mosaic("National composite reflectivity (code 27)")),
    (28, national_mosaic("National composite reflectivity (code 28)")),
    (30, national_mosaic("National composite reflectivity")),
    (103, national_mosaic("National composite reflectivity (code 103)")),
];

pub const UNKNOWN: ProductSpec = imageless("Unknown product", ContentLayout::Unknown, NO_DATA, &[]);
pub const ANNOTATION: ProductSpec = features("Annotation", "The annotation is empty", &[]);

/// The products that a WSR-88D can make from a supplemental (SAILS or MRLE) elevation cut.
pub const SUPPLEMENTAL_CUT_CODES: &[i64] = &[
    19, 20, 27, 30, 94, 99, 132, 133, 149, 153, 154, 155, 159, 161, 163, 165, 166, 167, 168,
];

const CLASSES: Measure = measure(Quantity::Classes, "1");
const CORRELATION: Measure = measure(Quantity::Correlation, "1");
const DBZ: Measure = measure(Quantity::Reflectivity, "dBZ");
const DEGREES: Measure = measure(Quantity::Other, "°");
const DIFFERENCE_IN: Measure = measure(Quantity::Difference, "in");
const HYDROMETEOR: Measure = measure(Quantity::Hydrometeor, "1");
const KDP: Measure = measure(Quantity::SpecificPhase, "deg/km");
const PERCENT: Measure = measure(Quantity::Other, "%");
const RAIN_IN: Measure = measure(Quantity::Precipitation, "in");
const RAIN_MM: Measure = measure(Quantity::Precipitation, "mm");
const RATE_IN_H: Measure = measure(Quantity::PrecipitationRate, "in/h");
const TOPS_KFT: Measure = measure(Quantity::EchoTops, "kft");
const UNITLESS: Measure = measure(Quantity::Other, "1");
const VELOCITY_KT: Measure = measure(Quantity::Velocity, "kt");
const VELOCITY_M_S: Measure = measure(Quantity::Velocity, "m/s");
const VIL: Measure = measure(Quantity::Vil, "kg/m2");
const WIDTH_KT: Measure = measure(Quantity::SpectrumWidth, "kt");
const WIDTH_M_S: Measure = measure(Quantity::SpectrumWidth, "m/s");
const ZDR: Measure = measure(Quantity::DifferentialReflectivity, "dB");

const FLOATS: Encoding = FloatScaled { factor: 1.0 };
/// The header's scale and offset give hundredths of the product's unit.
const FLOAT_HUNDREDTHS: Encoding = FloatScaled { factor: 0.01 };

const NO_DATA: &str = "The product holds no data";
const NO_MESOCYCLONES: &str = "No mesocyclones detected";
const NO_STORMS: &str = "No storms detected";
const NO_WINDS: &str = "No winds";

const USUAL_REACH_KM: f64 = 230.0;
const LONG_REACH_KM: f64 = 460.0;

const fn measure(quantity: Quantity, unit: &'static str) -> Measure {
    Measure { quantity, unit }
}

impl ProductSpec {
    const fn at_one_elevation(self) -> Self {
        Self {
            is_tilt: true,
            ..self
        }
    }

    const fn measuring(self, measure: Measure) -> Self {
        Self { measure, ..self }
    }

    const fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    const fn with_empty_notice(self, empty_notice: &'static str) -> Self {
        Self {
            empty_notice,
            ..self
        }
    }
}

/// A product that holds a field of values.
const fn image(
    name: &'static str,
    layout: ContentLayout,
    measure: Measure,
    encoding: Encoding,
    dependent: &'static [Dependent],
) -> ProductSpec {
    ProductSpec {
        name,
        layout,
        measure,
        encoding,
        dependent,
        is_tilt: false,
        describes_cut: false,
        reach_km: USUAL_REACH_KM,
        empty_notice: NO_DATA,
    }
}

/// A sweep that is not of one elevation angle, so that its range counts over the ground.
const fn radial(
    name: &'static str,
    gate_km: f64,
    measure: Measure,
    encoding: Encoding,
    dependent: &'static [Dependent],
) -> ProductSpec {
    let layout = ContentLayout::Radial { gate_km };
    image(name, layout, measure, encoding, dependent)
}

/// A sweep at one elevation angle.
const fn tilt(
    name: &'static str,
    gate_km: f64,
    measure: Measure,
    encoding: Encoding,
    dependent: &'static [Dependent],
) -> ProductSpec {
    radial(name, gate_km, measure, encoding, dependent).at_one_elevation()
}

/// A sweep of rainfall in inches.
const fn rain(
    name: &'static str,
    gate_km: f64,
    encoding: Encoding,
    dependent: &'static [Dependent],
) -> ProductSpec {
    radial(name, gate_km, RAIN_IN, encoding, dependent)
        .with_empty_notice("No precipitation detected")
}

/// A sweep of snow depth or its water equivalent, in inches and with gates of 1 km.
const fn snow(name: &'static str, dependent: &'static [Dependent]) -> ProductSpec {
    rain(name, 1.0, Thresholds, dependent).with_empty_notice("No snow detected")
}

/// A raster centred on the radar.
const fn raster(
    name: &'static str,
    cell_km: f64,
    measure: Measure,
    encoding: Encoding,
    dependent: &'static [Dependent],
) -> ProductSpec {
    let layout = ContentLayout::Raster { cell_km };
    image(name, layout, measure, encoding, dependent)
}

/// A raster of composite reflectivity. The coarse ones reach twice as far.
const fn composite(name: &'static str, cell_km: f64) -> ProductSpec {
    let mut spec = raster(name, cell_km, DBZ, Thresholds, hw::COMPOSITE);
    if cell_km > 1.0 {
        spec.reach_km = LONG_REACH_KM;
    }
    spec
}

const fn national_mosaic(name: &'static str) -> ProductSpec {
    let layout = ContentLayout::Mosaic { cell_km: 4.0 };
    image(name, layout, DBZ, Thresholds, hw::MOSAIC)
}

/// A product that is not expected to hold a field of values.
const fn imageless(
    name: &'static str,
    layout: ContentLayout,
    empty_notice: &'static str,
    dependent: &'static [Dependent],
) -> ProductSpec {
    image(name, layout, UNITLESS, Bare, dependent).with_empty_notice(empty_notice)
}

/// Symbols and lines round the radar.
const fn features(
    name: &'static str,
    empty_notice: &'static str,
    dependent: &'static [Dependent],
) -> ProductSpec {
    imageless(name, ContentLayout::Features, empty_notice, dependent)
}

/// A drawing in screen pixels.
const fn page(
    name: &'static str,
    empty_notice: &'static str,
    dependent: &'static [Dependent],
) -> ProductSpec {
    imageless(name, ContentLayout::Page, empty_notice, dependent)
}

const fn text(name: &'static str, dependent: &'static [Dependent]) -> ProductSpec {
    imageless(
        name,
        ContentLayout::Text,
        "The product holds no text",
        dependent,
    )
}
