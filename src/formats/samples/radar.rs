//! Writes SPG radar messages, and the sample loop of a supercell ahead of a squall line.
//!
//! Halfwords are numbered from 1, as in the interface control document (ICD).

use rayon::prelude::*;

use super::{bump, halfwords, texture};

/// A halfword of a message's header: its number, then its value.
type Halfword = (usize, i32);

/// The message header and the product description block together.
const HEADER_HALFWORDS: usize = 60;
/// The halfword that each block and layer begins with.
const DIVIDER: i32 = -1;
/// The first halfwords of the times of the message, the scan and the product's generation.
const TIME_HALFWORDS: [usize; 3] = [3, 22, 25];

const SYMBOLOGY_HEADER_BYTES: usize = 10;
const SWEEP_HEADER_BYTES: usize = 14;
const RADIAL_HEADER_BYTES: usize = 6;
const RADIALS: i32 = 360;
/// The levels below this one are flags, and have no value.
const FIRST_VALUE_LEVEL: u8 = 2;

/// 2025-05-01, counting 1970-01-01 as day 1.
const DAY: i32 = 20_210;
/// 22:00 UTC.
const START_SECOND_OF_DAY: i32 = 22 * 3600;
const GATE_KM: f64 = 0.15;
const BINS: i32 = 600;
/// The sample has no data where the echo is weaker than this.
const WEAKEST_ECHO_DBZ: f64 = 8.0;

/// A product from a TDWR at 35°N 97°W at 22:00 UTC. `changes` replace halfwords of its header.
pub fn message(code: i32, changes: &[Halfword], body: &[u8]) -> Vec<u8> {
    let defaults = default_header(code, 2 * HEADER_HALFWORDS + body.len());
    let mut header = Vec::new();
    for number in 1..=HEADER_HALFWORDS {
        let mut listed = changes.iter().chain(&defaults);
        let found = listed.find(|(listed_number, _)| *listed_number == number);
        header.push(found.map_or(0, |&(_, value)| value));
    }
    [&halfwords(&header), body].concat()
}

/// The halfwords that [`message`] sets unless it is told otherwise. The rest are zero.
fn default_header(code: i32, message_bytes: usize) -> Vec<Halfword> {
    let mut header = vec![
        (1, code),     // Message code
        (2, DAY),      // Date of message
        (7, 3000),     // Source ID
        (9, 3),        // Number of blocks
        (10, DIVIDER), // Start of the product description block
        (15, 1200),    // Height of radar in feet
        (16, code),    // Product code
        (17, 2),       // Operational mode: precipitation
        (18, 80),      // Volume coverage pattern
        (21, DAY),     // Scan date
        (24, DAY),     // Generation date
    ];
    header.extend(word_at(5, message_bytes as i32)); // Length of message
    header.extend(word_at(11, 35_000)); // Latitude in thousandths of a degree
    header.extend(word_at(13, -97_000)); // Longitude in thousandths of a degree
    header.extend(word_at(55, HEADER_HALFWORDS as i32)); // Offset to symbology
    header.extend(times(START_SECOND_OF_DAY));
    header
}

/// The two halfwords of a 32-bit number that begins at halfword `number`.
fn word_at(number: usize, value: i32) -> [Halfword; 2] {
    [(number, value >> 16), (number + 1, value & 0xFFFF)]
}

/// The halfwords that set all three times of a header.
fn times(second_of_day: i32) -> impl Iterator<Item = Halfword> {
    TIME_HALFWORDS
        .into_iter()
        .flat_map(move |number| word_at(number, second_of_day))
}

/// A symbology block. Each of `layers` is the packets of one layer.
pub fn symbology(layers: &[&[u8]]) -> Vec<u8> {
    const BLOCK_ID: i32 = 1;
    let mut body = Vec::new();
    for packets in layers {
        body.extend(halfwords(&[DIVIDER]));
        body.extend((packets.len() as u32).to_be_bytes());
        body.extend_from_slice(packets);
    }
    let mut block = halfwords(&[DIVIDER, BLOCK_ID]);
    block.extend(((SYMBOLOGY_HEADER_BYTES + body.len()) as u32).to_be_bytes());
    block.extend(halfwords(&[layers.len() as i32]));
    block.extend(body);
    block
}

/// Packet 16, with a radial for each degree. `bins` must be even. `level` is given the degree and
/// the bin.
pub fn digital_sweep(bins: i32, level: impl Fn(i32, i32) -> u8 + Sync) -> Vec<u8> {
    let radial = |degree: i32| {
        // The number of bytes, then the start angle and the width in tenths of a degree.
        let mut radial = halfwords(&[bins, 10 * degree, 10]);
        radial.extend((0..bins).map(|bin| level(degree, bin)));
        radial
    };
    // The packet's code, the first bin, the number of bins, the centre's I and J, the scale factor
    // and the number of radials.
    let header = halfwords(&[16, 0, bins, 0, 0, 999, RADIALS]);
    let radials: Vec<u8> = (0..RADIALS).into_par_iter().flat_map_iter(radial).collect();
    [header, radials].concat()
}

/// The sample: five frames of reflectivity six minutes apart, then the same five of velocity.
pub fn storm_loop() -> Vec<u8> {
    let mut file = Vec::new();
    for moment in [Moment::Reflectivity, Moment::Velocity] {
        for minutes in (0..30).step_by(6) {
            let category = moment.category();
            let heading = format!("SDUS54 DEMO 0122{minutes:02}\r\r\n{category}SYN\r\r\n");
            file.extend(heading.bytes());
            file.extend(storm_message(moment, minutes));
        }
    }
    file
}

/// What a sweep of the sample measures. Its levels are half a dBZ, or half a m/s, apart.
#[derive(Clone, Copy)]
enum Moment {
    Reflectivity,
    Velocity,
}

impl Moment {
    fn product_code(self) -> i32 {
        match self {
            Self::Reflectivity => 180,
            Self::Velocity => 182,
        }
    }

    /// The first half of the product identifier. The second half names the radar.
    fn category(self) -> &'static str {
        match self {
            Self::Reflectivity => "TZ0",
            Self::Velocity => "TV0",
        }
    }

    /// The value of [`FIRST_VALUE_LEVEL`], in tenths of a dBZ or of a m/s.
    fn lowest_tenths(self) -> i32 {
        match self {
            Self::Reflectivity => -320,
            Self::Velocity => -635,
        }
    }

    fn level_of(self, value: f64) -> u8 {
        (f64::from(FIRST_VALUE_LEVEL) + 2.0 * value - f64::from(self.lowest_tenths()) / 5.0) as u8
    }

    fn value_of(self, level: u8) -> f64 {
        f64::from(self.lowest_tenths()) / 10.0 + f64::from(level - FIRST_VALUE_LEVEL) / 2.0
    }
}

/// One frame of the sample, `minutes` after the first.
fn storm_message(moment: Moment, minutes: i32) -> Vec<u8> {
    let sweep = digital_sweep(BINS, |degree, bin| {
        storm_level(moment, minutes, degree, bin)
    });
    let mut changes = vec![
        (29, 1),                      // Elevation number
        (30, 5),                      // Elevation angle in tenths of a degree
        (31, moment.lowest_tenths()), // Lowest value in tenths
        (32, 5),                      // Step between levels in tenths
        (33, 254),                    // Number of levels
    ];
    changes.extend(times(START_SECOND_OF_DAY + 60 * minutes));

    // The header also states the extremes of the sweep.
    let value = |level: Option<u8>| level.map_or(0.0, |level| moment.value_of(level));
    let least = value(value_levels(&sweep).min());
    let greatest = value(value_levels(&sweep).max());
    match moment {
        Moment::Reflectivity => changes.push((47, greatest as i32)),
        Moment::Velocity => changes.extend([(47, whole_knots(least)), (48, whole_knots(greatest))]),
    }
    message(moment.product_code(), &changes, &symbology(&[&sweep]))
}

/// The level of one bin of the sample.
fn storm_level(moment: Moment, minutes: i32, degree: i32, bin: i32) -> u8 {
    let (sin, cos) = (f64::from(degree) + 0.5).to_radians().sin_cos();
    let range_km = GATE_KM * f64::from(bin);
    let weather = weather_at(range_km * sin, range_km * cos, minutes.into());
    if weather.reflectivity_dbz < WEAKEST_ECHO_DBZ {
        return 0;
    }
    moment.level_of(match moment {
        Moment::Reflectivity => weather.reflectivity_dbz,
        Moment::Velocity => weather.eastward_m_s * sin + weather.northward_m_s * cos,
    })
}

/// The levels that have a value, in a [`digital_sweep`] of [`BINS`] bins.
fn value_levels(sweep: &[u8]) -> impl Iterator<Item = u8> {
    let radials = sweep.get(SWEEP_HEADER_BYTES..).unwrap_or_default();
    radials
        .chunks(RADIAL_HEADER_BYTES + BINS as usize)
        .flat_map(|radial| radial.iter().skip(RADIAL_HEADER_BYTES))
        .copied()
        .filter(|&level| level >= FIRST_VALUE_LEVEL)
}

fn whole_knots(speed_m_s: f64) -> i32 {
    const METRES_PER_NAUTICAL_MILE: f64 = 1852.0;
    (speed_m_s * 3600.0 / METRES_PER_NAUTICAL_MILE).round() as i32
}

/// The echo and the wind at one place.
struct Weather {
    reflectivity_dbz: f64,
    eastward_m_s: f64,
    northward_m_s: f64,
}

/// The weather at a place east and north of the radar. The figures are chosen only to look right.
fn weather_at(east_km: f64, north_km: f64, minutes: f64) -> Weather {
    // These are kilometres from the mesocyclone, which drifts east-north-east.
    let x = east_km + 8.0 - 0.7 * minutes;
    let y = north_km - 18.0 - 0.3 * minutes;

    let core_dbz = 66.0 * bump((x - 5.0 - 0.4 * y) / 1.7, y - 7.0, 12.0);
    // The hook is a ring round the mesocyclone that fades out on its south-east side.
    let hook_dbz = 52.0
        * bump(x.hypot(y) - 4.0, 0.0, 2.2)
        * (0.55 - 0.45 * (x - y) / x.hypot(y).max(0.1) / 1.42);
    let behind_line_km = -(x + 48.0 - 0.35 * y + 0.002 * y * y);
    let trailing_rain = 0.62 * bump(behind_line_km - 14.0, 0.0, 20.0);
    let line_dbz = 52.0 * bump(behind_line_km, 0.0, 7.0).max(trailing_rain);
    let echo_dbz = core_dbz.max(hook_dbz).max(line_dbz);

    let spin = 9.0 * bump(x, y, 5.0);
    let noise = texture(x / 3.0, y / 3.0);
    Weather {
        reflectivity_dbz: echo_dbz + (1.0 + echo_dbz / 14.0) * noise,
        eastward_m_s: 12.0 - spin * y + 2.0 * noise,
        northward_m_s: 14.0 + spin * x,
    }
}
