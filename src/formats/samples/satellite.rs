//! AWX files, and an infrared image of a typhoon.

use rayon::prelude::*;

use super::{bump, texture};

pub fn words(numbers: &[i32], big_endian: bool) -> Vec<u8> {
    let bytes = |&number: &i32| {
        if big_endian {
            (number as u16).to_be_bytes()
        } else {
            (number as u16).to_le_bytes()
        }
    };
    numbers.iter().flat_map(bytes).collect()
}

/// A top-level header, the second-level header filled to whole records, and the data.
pub fn file(
    kind: i32,
    record_bytes: usize,
    second_header: &[u8],
    data: &[u8],
    big_endian: bool,
) -> Vec<u8> {
    let header_bytes = (40 + second_header.len()).next_multiple_of(record_bytes);
    let filling = header_bytes - 40 - second_header.len();
    let sizes = [
        second_header.len(),
        filling,
        record_bytes,
        header_bytes / record_bytes,
        data.len() / record_bytes,
    ];
    let numbers = [
        &[big_endian.into(), 40],
        sizes.map(|size| size as i32).as_slice(),
        &[kind, 0],
    ]
    .concat();
    let top = [
        b"SYNTHETI.AWX".as_slice(),
        &words(&numbers, big_endian),
        b"SAT2004\0",
        &[0, 0],
    ]
    .concat();
    [&top, second_header, &vec![0; filling], data].concat()
}

/// Brightness temperature in kelvin, at degrees east and north of the eye.
fn temperature(x: f64, y: f64) -> f64 {
    let (radius, angle) = (x.hypot(y), y.atan2(x));
    let wound = angle + 2.2 * (radius + 0.3).ln();
    let grain = texture(radius * wound.cos() * 0.9, radius * wound.sin() * 0.9);
    let bands = (0.5 + 0.5 * (2.0 * wound).sin() + 0.25 * grain).max(0.0) * bump(x, y, 8.5);
    let front = (0.6 + 0.3 * texture(x / 2.0, y)) * bump(y - 13.0 - 0.35 * x, 0.0, 2.6);
    let cloud = (1.12 * bump(x, y, 3.4) + 0.04 * grain)
        .max(bands)
        .max(front)
        .min(1.03)
        * (1.0 - bump(x, y, 0.33));
    299.0 - 0.35 * y - 102.0 * cloud - 14.0 * texture(x, y).max(0.0).powi(2) * (1.0 - cloud)
}

/// 105°E to 150°E and 5°N to 41°N, at a twentieth of a degree.
pub fn typhoon() -> Vec<u8> {
    const COLUMNS: i32 = 901;
    const ROWS: i32 = 721;
    let pixel = |index: i32| {
        let lon = 105.0 + f64::from(index % COLUMNS) / 20.0;
        let lat = 41.0 - f64::from(index / COLUMNS) / 20.0;
        ((330.0 - temperature(lon - 128.0, lat - 21.0)) / 0.6) as u8
    };
    #[rustfmt::skip]
    let header = [
        2025, 8, 1, 6, 0, 1, 4, COLUMNS, ROWS, 0, 0, 1, 4100, 500, 10_500, 15_000, 2300, 12_750, 0, 0, 556, 556,
        0, 0, 0, 2048, 0, 0,
    ];
    let hundredths_of_kelvin: Vec<i32> = (0..1024).map(|entry| 33_000 - 15 * entry).collect();
    let second_header = [
        b"DEMO\0\0\0\0".as_slice(),
        &words(&header, false),
        &words(&hundredths_of_kelvin, false),
    ];
    let pixels: Vec<u8> = (0..ROWS * COLUMNS).into_par_iter().map(pixel).collect();
    file(1, COLUMNS as usize, &second_header.concat(), &pixels, false)
}
