//! Writes AWX files, and the sample infrared image of a typhoon.

use rayon::prelude::*;

use super::{bump, texture};

const TOP_HEADER_BYTES: usize = 40;
/// The product type of an image from a geostationary satellite.
const GEOSTATIONARY_IMAGE: i32 = 1;

// The sample covers 105°E to 150°E and 5°N to 41°N.
const COLUMNS: i32 = 901;
const ROWS: i32 = 721;
const PIXELS_PER_DEGREE: f64 = 20.0;
const WEST_LON: f64 = 105.0;
const NORTH_LAT: f64 = 41.0;
const EYE_LON: f64 = 128.0;
const EYE_LAT: f64 = 21.0;

const CALIBRATION_ENTRIES: i32 = 1024;
const SAMPLE_BYTE_ORDER: ByteOrder = ByteOrder::LittleEndian;

/// The order of the two bytes of a word.
#[derive(Clone, Copy, PartialEq)]
pub enum ByteOrder {
    LittleEndian,
    BigEndian,
}

/// The low 16 bits of each number, which AWX calls a word.
pub fn words(numbers: &[i32], byte_order: ByteOrder) -> Vec<u8> {
    let to_bytes = match byte_order {
        ByteOrder::LittleEndian => u16::to_le_bytes,
        ByteOrder::BigEndian => u16::to_be_bytes,
    };
    numbers
        .iter()
        .flat_map(|&number| to_bytes(number as u16))
        .collect()
}

/// A whole file: a top-level header, the second-level header, filling up to a whole number of
/// records, and the data.
pub fn file(
    product_type: i32,
    record_bytes: usize,
    second_header: &[u8],
    data: &[u8],
    byte_order: ByteOrder,
) -> Vec<u8> {
    let unfilled_bytes = TOP_HEADER_BYTES + second_header.len();
    let header_bytes = unfilled_bytes.next_multiple_of(record_bytes);
    let filling_bytes = header_bytes - unfilled_bytes;
    let header_records = header_bytes / record_bytes;
    let data_records = data.len() / record_bytes;
    let numbers = [
        i32::from(byte_order == ByteOrder::BigEndian),
        TOP_HEADER_BYTES as i32,
        second_header.len() as i32,
        filling_bytes as i32,
        record_bytes as i32,
        header_records as i32,
        data_records as i32,
        product_type,
        0, // No compression
    ];

    let mut file = b"SYNTHETI.AWX".to_vec();
    file.extend(words(&numbers, byte_order));
    file.extend(b"SAT2004\0"); // Format
    file.extend([0, 0]); // Quality
    file.extend_from_slice(second_header);
    file.resize(header_bytes, 0);
    file.extend_from_slice(data);
    file
}

/// The sample: an infrared image on a grid of latitude and longitude, with one row to a record.
pub fn typhoon() -> Vec<u8> {
    let pixels: Vec<u8> = (0..ROWS * COLUMNS).into_par_iter().map(pixel).collect();
    file(
        GEOSTATIONARY_IMAGE,
        COLUMNS as usize,
        &typhoon_header(),
        &pixels,
        SAMPLE_BYTE_ORDER,
    )
}

/// The second-level header of the sample, with its calibration table.
fn typhoon_header() -> Vec<u8> {
    // Angles are in hundredths of a degree.
    #[rustfmt::skip]
    let numbers = [
        2025, 8, 1, 6, 0,              // Year, month, day, hour and minute
        1,                             // Channel: infrared
        4,                             // Projection: latitude and longitude
        COLUMNS, ROWS,
        0, 0, 1,                       // First scan line, first pixel and sampling rate
        4100, 500, 10_500, 15_000,     // North, south, west and east
        2300, 12_750,                  // Centre
        0, 0,                          // Standard latitudes
        556, 556,                      // Resolution in hundredths of a kilometre
        0, 0,                          // No grid lines, and their grey
        0, 2 * CALIBRATION_ENTRIES, 0, // Bytes of palette, calibration and positioning
        0,                             // Reserved
    ];
    let hundredths_of_kelvin: Vec<i32> = (0..CALIBRATION_ENTRIES)
        .map(|entry| 33_000 - 15 * entry)
        .collect();

    let mut header = b"DEMO\0\0\0\0".to_vec(); // Satellite
    header.extend(words(&numbers, SAMPLE_BYTE_ORDER));
    header.extend(words(&hundredths_of_kelvin, SAMPLE_BYTE_ORDER));
    header
}

/// The pixel at an index that counts row by row from the north-west corner.
fn pixel(index: i32) -> u8 {
    let lon = WEST_LON + f64::from(index % COLUMNS) / PIXELS_PER_DEGREE;
    let lat = NORTH_LAT - f64::from(index / COLUMNS) / PIXELS_PER_DEGREE;
    // This inverts the calibration table, in which a step of one pixel value is four entries.
    ((330.0 - temperature_k(lon - EYE_LON, lat - EYE_LAT)) / 0.6) as u8
}

/// The brightness temperature at `x` degrees east and `y` degrees north of the eye. The figures
/// are chosen only to look right.
fn temperature_k(x: f64, y: f64) -> f64 {
    let radius = x.hypot(y);
    let spiral_angle = y.atan2(x) + 2.2 * (radius + 0.3).ln();
    let noise = texture(
        radius * spiral_angle.cos() * 0.9,
        radius * spiral_angle.sin() * 0.9,
    );

    // Each kind of cloud runs from 0 for a clear sky to about 1 for the coldest tops.
    let overcast = 1.12 * bump(x, y, 3.4) + 0.04 * noise;
    let bands = (0.5 + 0.5 * (2.0 * spiral_angle).sin() + 0.25 * noise).max(0.0) * bump(x, y, 8.5);
    let front = (0.6 + 0.3 * texture(x / 2.0, y)) * bump(y - 13.0 - 0.35 * x, 0.0, 2.6);
    let eye = bump(x, y, 0.33);
    let cloud = overcast.max(bands).max(front).min(1.03) * (1.0 - eye);

    let sea_k = 299.0 - 0.35 * y;
    let low_cloud_cooling_k = 14.0 * texture(x, y).max(0.0).powi(2) * (1.0 - cloud);
    sea_k - 102.0 * cloud - low_cloud_cooling_k
}
