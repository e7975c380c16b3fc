//! Radar messages, and a loop of a supercell ahead of a squall line.

use rayon::prelude::*;

use super::{bump, halfwords, texture};

/// 2025-05-01, counting 1970-01-01 as day 1.
const DAY: i32 = 20_210;
const GATE_KM: f64 = 0.15;
const BINS: i32 = 600;

fn word(number: usize) -> [i32; 2] {
    [(number >> 16) as i32, (number & 0xFFFF) as i32]
}

/// A product from a TDWR at 35°N 97°W at 22:00 UTC. `changes` are halfwords by their numbers in the ICD.
pub fn message(code: i32, changes: &[(usize, i32)], body: &[u8]) -> Vec<u8> {
    let ([length_high, length_low], [hour_high, hour_low]) =
        (word(120 + body.len()), word(22 * 3600));
    #[rustfmt::skip]
    let usual = [
        (1, code), (2, DAY), (3, hour_high), (4, hour_low), (5, length_high), (6, length_low), (7, 3000), (9, 3),
        (10, -1), (12, 35_000), (13, -97_000 >> 16), (14, -97_000), (15, 1200), (16, code), (17, 2), (18, 80),
        (21, DAY), (22, hour_high), (23, hour_low), (24, DAY), (25, hour_high), (26, hour_low), (56, 60),
    ];
    let value = |number: usize| {
        changes
            .iter()
            .chain(&usual)
            .find(|row| row.0 == number)
            .map_or(0, |row| row.1)
    };
    [&halfwords(&(1..=60).map(value).collect::<Vec<_>>()), body].concat()
}

/// A symbology block with a layer for each run of packets.
pub fn symbology(layers: &[&[u8]]) -> Vec<u8> {
    let layer = |packets: &&[u8]| {
        [
            &halfwords(&[-1]),
            &halfwords(&word(packets.len())),
            *packets,
        ]
        .concat()
    };
    let body: Vec<u8> = layers.iter().flat_map(layer).collect();
    [
        halfwords(&[-1, 1]),
        halfwords(&word(10 + body.len())),
        halfwords(&[layers.len() as i32]),
        body,
    ]
    .concat()
}

/// Packet 16: 360 radials of an even number of bins.
pub fn digital_sweep(bins: i32, level: impl Fn(i32, i32) -> u8 + Sync) -> Vec<u8> {
    let radial = |degree: i32| {
        [
            halfwords(&[bins, 10 * degree, 10]),
            (0..bins).map(|bin| level(degree, bin)).collect(),
        ]
        .concat()
    };
    [
        halfwords(&[16, 0, bins, 0, 0, 999, 360]),
        (0..360).into_par_iter().flat_map_iter(radial).collect(),
    ]
    .concat()
}

/// Reflectivity in dBZ and the wind towards the east and north in m/s, at kilometres from the radar.
fn weather(east: f64, north: f64, minutes: f64) -> (f64, [f64; 2]) {
    let (x, y) = (east + 8.0 - 0.7 * minutes, north - 18.0 - 0.3 * minutes);
    let cell = 66.0 * bump((x - 5.0 - 0.4 * y) / 1.7, y - 7.0, 12.0);
    let hook = 52.0
        * bump(x.hypot(y) - 4.0, 0.0, 2.2)
        * (0.55 - 0.45 * (x - y) / x.hypot(y).max(0.1) / 1.42);
    let behind_line = -(x + 48.0 - 0.35 * y + 0.002 * y * y);
    let line = 52.0 * bump(behind_line, 0.0, 7.0).max(0.62 * bump(behind_line - 14.0, 0.0, 20.0));
    let echo = cell.max(hook).max(line);
    let spin = 9.0 * bump(x, y, 5.0);
    let grain = texture(x / 3.0, y / 3.0);
    (
        echo + (1.0 + echo / 14.0) * grain,
        [12.0 - spin * y + 2.0 * grain, 14.0 + spin * x],
    )
}

/// The least and greatest values of a sweep of [`BINS`] whose levels are half a unit apart.
fn extremes(sweep: &[u8], lowest_tenths: i32) -> [f64; 2] {
    let (packet_header_bytes, radial_header_bytes) = (14, 6);
    let radials = sweep
        .get(packet_header_bytes..)
        .unwrap_or_default()
        .chunks(radial_header_bytes + BINS as usize);
    let levels = radials
        .flat_map(|radial| radial.iter().skip(radial_header_bytes))
        .filter(|level| **level >= 2);
    let value = |level: &u8| f64::from(lowest_tenths) / 10.0 + f64::from(level - 2) / 2.0;
    [levels.clone().min(), levels.max()].map(|level| level.map_or(0.0, value))
}

pub fn storm_loop() -> Vec<u8> {
    let mut file = Vec::new();
    for (code, name, lowest_tenths) in [(180, "TZ0", -320), (182, "TV0", -635)] {
        for minutes in (0..30).step_by(6) {
            let sweep = digital_sweep(BINS, |degree, bin| {
                let (sin, cos) = (f64::from(degree) + 0.5).to_radians().sin_cos();
                let km = GATE_KM * f64::from(bin);
                let (dbz, [eastward, northward]) = weather(km * sin, km * cos, minutes.into());
                let value = if code == 180 {
                    dbz
                } else {
                    eastward * sin + northward * cos
                };
                if dbz < 8.0 {
                    0
                } else {
                    (2.0 + 2.0 * value - f64::from(lowest_tenths) / 5.0) as u8
                }
            });
            let [high, low] = word(22 * 3600 + 60 * minutes as usize);
            let mut changes = vec![(29, 1), (30, 5), (31, lowest_tenths), (32, 5), (33, 254)];
            // The times of the message, the scan and the product's generation.
            changes.extend(
                [3, 22, 25]
                    .into_iter()
                    .flat_map(|number| [(number, high), (number + 1, low)]),
            );
            let [least, most] = extremes(&sweep, lowest_tenths);
            let knots = |metres_a_second: f64| (metres_a_second * 3600.0 / 1852.0).round() as i32;
            changes.extend(if code == 180 {
                vec![(47, most as i32)]
            } else {
                vec![(47, knots(least)), (48, knots(most))]
            });
            file.extend(format!("SDUS54 DEMO 0122{minutes:02}\r\r\n{name}SYN\r\r\n").bytes());
            file.extend(message(code, &changes, &symbology(&[&sweep])));
        }
    }
    file
}
