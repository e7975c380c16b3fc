//! The station reports of the sample chart, as a description block and a block of binary data.

use super::block;
use super::weather::{pressure_gradient, pressure_hpa, temperature_c};
use crate::formats::samples::halfwords;

/// Each station's call sign, latitude and longitude.
#[rustfmt::skip]
const STATIONS: [(&str, f64, f64); 24] = [
    ("KSEA", 47.4, -122.3), ("KSFO", 37.6, -122.4), ("KLAX", 33.9, -118.4), ("KBOI", 43.6, -116.2),
    ("KPHX", 33.4, -112.0), ("KSLC", 40.8, -112.0), ("KBIL", 45.8, -108.5), ("KABQ", 35.0, -106.6),
    ("KDEN", 39.9, -104.7), ("KBIS", 46.8, -100.7), ("KOKC", 35.4, -97.6), ("KOMA", 41.3, -95.9),
    ("KIAH", 30.0, -95.3), ("KDLH", 46.8, -92.2), ("KSTL", 38.7, -90.4), ("KMSY", 30.0, -90.3),
    ("KBNA", 36.1, -86.7), ("KATL", 33.6, -84.4), ("KDTW", 42.2, -83.4), ("KMIA", 25.8, -80.3),
    ("KCHS", 32.9, -80.0), ("KBUF", 42.9, -78.7), ("KDCA", 38.9, -77.0), ("KBOS", 42.4, -71.0),
];

// The standard's codes for units.
const CELSIUS: u8 = 2;
const KNOTS: u8 = 5;
const HECTOPASCALS: u8 = 7;
const NO_UNIT: u8 = 0o20;
const DEGREES_OF_DIRECTION: u8 = 0o37;
const DEGREES_OF_POSITION: u8 = 0o55;
const OKTAS: u8 = 0o56;

// The WMO's codes for present weather.
const NO_WEATHER: f64 = 0.0;
const MODERATE_RAIN: f64 = 63.0;
const MODERATE_SNOW: f64 = 73.0;

/// One value in each report.
struct ReportedElement {
    mnemonic: &'static str,
    bytes: u8,
    units_code: u8,
    /// The stored number is multiplied by this, times ten to the `exponent`. It is 0 for text.
    mantissa: u8,
    exponent: i8,
}

impl ReportedElement {
    const fn text(mnemonic: &'static str, bytes: u8) -> Self {
        Self {
            mnemonic,
            bytes,
            units_code: NO_UNIT,
            mantissa: 0,
            exponent: 0,
        }
    }

    const fn halfword(mnemonic: &'static str, units_code: u8, exponent: i8) -> Self {
        Self {
            mnemonic,
            bytes: 2,
            units_code,
            mantissa: 1,
            exponent,
        }
    }
}

/// The elements in the order in which [`report`] writes them.
const ELEMENTS: [ReportedElement; 10] = [
    ReportedElement::text("CAL", 4),
    ReportedElement::halfword("LAT", DEGREES_OF_POSITION, -2),
    ReportedElement::halfword("LON", DEGREES_OF_POSITION, -2),
    ReportedElement::halfword("TMP", CELSIUS, 0),
    ReportedElement::halfword("DPT", CELSIUS, 0),
    ReportedElement::halfword("PPP", HECTOPASCALS, -1),
    ReportedElement::halfword("DIR", DEGREES_OF_DIRECTION, 0),
    ReportedElement::halfword("SPD", KNOTS, 0),
    ReportedElement::halfword("SKY", OKTAS, 0),
    ReportedElement::halfword("WW1", NO_UNIT, 0),
];

/// Block 3/21, which says how a report is laid out.
pub fn description_block() -> Vec<u8> {
    let report_bytes: u8 = ELEMENTS.iter().map(|element| element.bytes).sum();
    let mut data = vec![ELEMENTS.len() as u8, report_bytes];
    data.extend(halfwords(&[STATIONS.len() as i32]));
    // Start bytes count from the start of the data block, whose header takes four.
    let mut start_byte = 4;
    for element in ELEMENTS {
        data.extend(format!("{:4}", element.mnemonic).bytes());
        data.extend([start_byte, element.bytes, 0, element.units_code]);
        data.extend([element.mantissa, element.exponent as u8]);
        data.extend(halfwords(&[0])); // Additive constant
        start_byte += element.bytes;
    }
    block(3, 0o21, &data)
}

/// Block 3/1, which holds the reports.
pub fn data_block() -> Vec<u8> {
    let mut data = Vec::new();
    for (call_sign, lat, lon) in STATIONS {
        data.extend(report(call_sign, lat, lon));
    }
    block(3, 1, &data)
}

fn report(call_sign: &str, lat: f64, lon: f64) -> Vec<u8> {
    let hpa = pressure_hpa(lat, lon);
    let celsius = temperature_c(lat, lon);

    // The wind blows nearly along the isobars, turned a little towards low pressure.
    let gradient = pressure_gradient(lat, lon);
    let direction_deg = (gradient.x.atan2(gradient.y).to_degrees() + 70.0).rem_euclid(360.0);
    let speed_kt = 4.0 + 8.0 * gradient.length();

    let oktas = ((1026.0 - hpa) / 2.5).clamp(0.0, 8.0);
    let dew_point_c = celsius - 9.0 + oktas;
    let present_weather = if oktas < 7.0 {
        NO_WEATHER
    } else if celsius < 0.0 {
        MODERATE_SNOW
    } else {
        MODERATE_RAIN
    };

    let numbers = [
        100.0 * lat,
        // The standard counts longitude towards the west.
        -100.0 * lon,
        celsius,
        dew_point_c,
        10.0 * hpa,
        direction_deg,
        speed_kt,
        oktas,
        present_weather,
    ];
    let mut report = call_sign.as_bytes().to_vec();
    report.extend(halfwords(&numbers.map(|number| number.round() as i32)));
    report
}
