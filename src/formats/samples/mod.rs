//! Synthetic products for the first run, written out byte by byte and then decoded like any file.

pub mod chart;
pub mod radar;
pub mod satellite;

use std::path::Path;

/// A path that begins with this names a sample, not a file.
const PREFIX: &str = "sample:";
pub const NOTICE: &str = "Synthetic sample, not real weather";

pub struct Sample {
    pub path: &'static str,
    pub title: &'static str,
    make: fn() -> Vec<u8>,
}

pub const SAMPLES: [Sample; 3] = [
    Sample {
        path: "sample:radar",
        title: "Radar loop (SPG)",
        make: radar::storm_loop,
    },
    Sample {
        path: "sample:satellite",
        title: "Infrared typhoon (AWX)",
        make: satellite::typhoon,
    },
    Sample {
        path: "sample:chart",
        title: "Surface analysis (FCM)",
        make: chart::surface_analysis,
    },
];

pub fn is_sample(path: impl AsRef<Path>) -> bool {
    path.as_ref().to_string_lossy().starts_with(PREFIX)
}

pub fn bytes(path: &str) -> Option<Vec<u8>> {
    SAMPLES
        .iter()
        .find(|sample| sample.path == path)
        .map(|sample| (sample.make)())
}

/// Big-endian halfwords. Negative numbers become two's complement.
pub fn halfwords(numbers: &[i32]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|&number| (number as u16).to_be_bytes())
        .collect()
}

/// 1 at the origin, falling away over `radius`.
fn bump(x: f64, y: f64, radius: f64) -> f64 {
    (-(x * x + y * y) / (radius * radius)).exp()
}

/// A repeatable texture of about -1 to 1, with features about a unit across.
fn texture(x: f64, y: f64) -> f64 {
    let wave = |octave: u8| {
        let (scale, (sin, cos)) = (
            1.7_f64.powi(octave.into()),
            (2.4 * f64::from(octave)).sin_cos(),
        );
        let (along, across) = (scale * (x * cos + y * sin), scale * (y * cos - x * sin));
        (along + 1.3 * across.sin()).sin() * (across + f64::from(octave)).cos() / scale.sqrt()
    };
    0.8 * (0..5).map(wave).sum::<f64>()
}
