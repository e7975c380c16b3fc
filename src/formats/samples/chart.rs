//! FCM blocks, and a surface analysis of a winter cyclone.

use kurbo::{Point, Vec2};

use super::{bump, halfwords, texture};
use crate::geo::{LatLon, Projection};
use crate::scene::units::Linear;
use crate::scene::{Field, Geometry, Levels, Scale, contour};

const SIZE_PX: [i32; 2] = [2048, 1400];
/// Hundredths of a degree north and west: the lower left and the upper right corner.
const CORNERS: [[i32; 2]; 2] = [[2100, 11_900], [4900, 5800]];
/// Latitude, longitude, hectopascals from the mean, and radius in degrees.
const CENTRES: [(f64, f64, f64, f64); 3] = [
    (44.5, -92.0, -27.0, 7.5),
    (42.0, -114.0, 16.0, 9.0),
    (33.0, -73.0, 12.0, 11.0),
];

/// Each mnemonic, and latitudes and longitudes with the front moving to their left.
#[rustfmt::skip]
const FRONTS: [(&str, &[(f64, f64)]); 5] = [
    ("OFS", &[(44.5, -92.0), (44.2, -89.6), (42.0, -88.0)]),
    ("WFS", &[(42.0, -88.0), (41.2, -84.0), (39.2, -79.5)]),
    ("CFS", &[(42.0, -88.0), (37.5, -89.3), (33.5, -93.5), (31.3, -99.0)]),
    ("SFS", &[(31.3, -99.0), (31.0, -103.5), (32.8, -108.5)]),
    ("TRO", &[(45.5, -94.5), (47.8, -99.0), (51.0, -102.5)]),
];

#[rustfmt::skip]
const STATIONS: [(&str, f64, f64); 24] = [
    ("KSEA", 47.4, -122.3), ("KSFO", 37.6, -122.4), ("KLAX", 33.9, -118.4), ("KBOI", 43.6, -116.2),
    ("KPHX", 33.4, -112.0), ("KSLC", 40.8, -112.0), ("KBIL", 45.8, -108.5), ("KABQ", 35.0, -106.6),
    ("KDEN", 39.9, -104.7), ("KBIS", 46.8, -100.7), ("KOKC", 35.4, -97.6), ("KOMA", 41.3, -95.9),
    ("KIAH", 30.0, -95.3), ("KDLH", 46.8, -92.2), ("KSTL", 38.7, -90.4), ("KMSY", 30.0, -90.3),
    ("KBNA", 36.1, -86.7), ("KATL", 33.6, -84.4), ("KDTW", 42.2, -83.4), ("KMIA", 25.8, -80.3),
    ("KCHS", 32.9, -80.0), ("KBUF", 42.9, -78.7), ("KDCA", 38.9, -77.0), ("KBOS", 42.4, -71.0),
];

/// A block with a length and no checksum, filled to a whole halfword.
pub fn block(mode: u8, submode: u8, data: &[u8]) -> Vec<u8> {
    let length = 2 + data.len().div_ceil(2) as i32;
    [
        &halfwords(&[0x4000 | length]),
        [mode, submode].as_slice(),
        data,
        &vec![0; data.len() % 2],
    ]
    .concat()
}

/// The blocks, between an identification of 2025-01-15 12:00 UTC and an end block.
pub fn product(blocks: &[Vec<u8>]) -> Vec<u8> {
    let identification = [
        b"DEMOU\0\0SYNTHETIC".as_slice(),
        &halfwords(&[2025]),
        &[1, 15, 12, 0],
    ]
    .concat();
    [
        block(1, 1, &identification),
        blocks.concat(),
        block(1, 2, &[]),
    ]
    .concat()
}

/// Colour 0 is the layer's own.
pub fn plot_parameters(zoom_threshold: u8, mnemonic: &str) -> Vec<u8> {
    let character = if mnemonic.is_empty() { 0 } else { 5 };
    block(
        1,
        4,
        &[
            &[0x80 | zoom_threshold, 0, 0, 0, character, 0],
            format!("{mnemonic:4}").as_bytes(),
        ]
        .concat(),
    )
}

pub fn characters([m, n]: [i32; 2], text: &[u8]) -> Vec<u8> {
    block(
        5,
        1,
        &[halfwords(&[m, n]).as_slice(), &[0, 0, 0], text].concat(),
    )
}

fn pressure_hpa(lat: f64, lon: f64) -> f64 {
    let from_centre =
        |(north, east, hpa, radius)| hpa * bump(0.75 * (lon - east), lat - north, radius);
    let trough = 5.0
        * bump(lon + 88.0 + 0.085 * (lat - 42.0).powi(2), 0.0, 4.0)
        * bump(lat - 37.0, 0.0, 7.0);
    1014.0 + CENTRES.map(from_centre).iter().sum::<f64>() - trough
        + 0.5 * texture(lon / 9.0, lat / 7.0)
}

/// Isobars every 4 hPa, and those between them from twice the zoom.
fn isobars(pixel: &impl Fn(f64, f64) -> [i32; 2]) -> Vec<Vec<u8>> {
    let (corner, step) = (Point::new(-128.0, 53.0), Vec2::new(0.5, -0.5));
    let level = |index: i32| {
        let lat = corner.y + step.y * (f64::from(index / 124) + 0.5);
        let lon = corner.x + step.x * (f64::from(index % 124) + 0.5);
        (pressure_hpa(lat, lon) as f32).to_bits()
    };
    let mut field = Field::new(
        [58, 124],
        Levels::U32((0..58 * 124).map(level).collect()),
        Geometry::Grid { corner, step },
    );
    field.scale = Scale::Float;
    let mut blocks = Vec::new();
    for line in contour::contours(&field, Linear::IDENTITY, Some(2.0)) {
        let label = line.label.unwrap_or_default();
        let is_main = label.parse::<u32>().is_ok_and(|hpa| hpa % 4 == 0);
        blocks.push(plot_parameters(
            if is_main { 0 } else { 4 },
            if is_main { "PPP" } else { "AUX" },
        ));
        for part in &line.parts {
            let beam = |(index, [m, n]): (usize, [i32; 2])| {
                [m, n.max(0) | if index > 0 { 0x8000 } else { 0 }]
            };
            let points: Vec<i32> = part
                .iter()
                .map(|point| pixel(point.y, point.x))
                .enumerate()
                .flat_map(beam)
                .collect();
            blocks.extend([
                block(1, 7, label.as_bytes()),
                block(4, 1, &halfwords(&points)),
            ]);
        }
    }
    blocks
}

/// A description block and a data block. Winds blow nearly along the isobars.
fn stations() -> [Vec<u8>; 2] {
    // Each mnemonic, its units code and its power of ten.
    let elements = [
        ("LAT", 0o55, -2),
        ("LON", 0o55, -2),
        ("TMP", 2, 0),
        ("DPT", 2, 0),
        ("PPP", 7, -1),
        ("DIR", 0o37, 0),
        ("SPD", 5, 0),
        ("SKY", 0o56, 0),
        ("WW1", 0o20, 0),
    ];
    let mut description = [
        [10, 22, 0, STATIONS.len() as u8].as_slice(),
        b"CAL ",
        &[4, 4, 0, 0o20, 0, 0, 0, 0],
    ]
    .concat();
    for (start, (mnemonic, units, power)) in (8..).step_by(2).zip(elements) {
        description.extend(
            [
                format!("{mnemonic:4}").as_bytes(),
                &[start, 2, 0, units, 1, power as u8, 0, 0],
            ]
            .concat(),
        );
    }
    let report = |(name, lat, lon): (&str, f64, f64)| {
        let hpa = pressure_hpa(lat, lon);
        let gradient = Vec2::new(
            (pressure_hpa(lat, lon + 1.0) - hpa) / 0.75,
            pressure_hpa(lat + 1.0, lon) - hpa,
        );
        let direction = (gradient.x.atan2(gradient.y).to_degrees() + 70.0).rem_euclid(360.0);
        let celsius = 44.0 - 1.05 * lat + 7.0 * bump(lon + 85.0, lat - 35.0, 7.0)
            - 11.0 * bump(lon + 101.0, lat - 42.0, 9.0);
        let oktas = ((1026.0 - hpa) / 2.5).clamp(0.0, 8.0);
        let weather = if oktas < 7.0 {
            0.0
        } else if celsius < 0.0 {
            73.0
        } else {
            63.0
        };
        let knots = 4.0 + 8.0 * gradient.length();
        let numbers = [
            100.0 * lat,
            -100.0 * lon,
            celsius,
            celsius - 9.0 + oktas,
            10.0 * hpa,
            direction,
            knots,
            oktas,
            weather,
        ];
        [
            name.as_bytes(),
            &halfwords(&numbers.map(|number| number.round() as i32)),
        ]
        .concat()
    };
    [
        block(3, 0o21, &description),
        block(3, 1, &STATIONS.map(report).concat()),
    ]
}

pub fn surface_analysis() -> Vec<u8> {
    let projection = Projection::polar_stereographic(-97.0, false);
    let plane = |lat: f64, lon: f64| {
        projection
            .forward(LatLon::new(lat, lon))
            .unwrap_or_default()
    };
    let [from, to] =
        CORNERS.map(|[north, west]| plane(f64::from(north) / 100.0, -f64::from(west) / 100.0));
    let ([width, height], [lower_left, upper_right]) = (SIZE_PX, CORNERS);
    let pixel = |lat: f64, lon: f64| {
        let (offset, size) = (plane(lat, lon) - from, to - from);
        [
            offset.x / size.x * f64::from(width),
            offset.y / size.y * f64::from(height),
        ]
        .map(|pixels| pixels.round() as i32)
    };
    let corner = |x: f64, y: f64| {
        let position = projection.inverse(Point::new(x, y));
        position.map_or([0, 0], |position| {
            [position.lat, -position.lon].map(|degrees| (100.0 * degrees).round() as i32)
        })
    };
    let corners = [
        [0x0004].as_slice(),
        &corner(from.x, to.y),
        &upper_right,
        &corner(to.x, from.y),
        &lower_left,
        &[9700, 6000, 9900],
    ];
    let mut blocks = vec![
        block(
            4,
            0o20,
            &[
                halfwords(&[2, 20 << 8, 22 << 8, 0, 0, width, height]),
                vec![1, 15, 12, 0, 0, 0, 0, 0],
            ]
            .concat(),
        ),
        block(
            4,
            0o21,
            &[halfwords(&corners.concat()).as_slice(), b"SAMPLE"].concat(),
        ),
    ];
    blocks.extend(isobars(&pixel));
    for (mnemonic, points) in FRONTS {
        let points: Vec<i32> = points
            .iter()
            .flat_map(|&(lat, lon)| pixel(lat, lon))
            .collect();
        blocks.extend([
            plot_parameters(0, mnemonic),
            block(4, 0o12, &halfwords(&points)),
        ]);
    }
    blocks.push(plot_parameters(0, ""));
    for (lat, lon, hpa, _) in CENTRES {
        let text = format!(
            "\x12{}\x11\r{:.0}",
            if hpa > 0.0 { '\x5A' } else { '\x5B' },
            pressure_hpa(lat, lon)
        );
        blocks.push(characters(pixel(lat, lon), text.as_bytes()));
    }
    blocks.push(characters(
        [40, 60],
        b"SURFACE ANALYSIS VALID 12Z 15 JAN 2025",
    ));
    blocks.extend(stations());
    product(&blocks)
}
