//! Synthetic products that a new user can open without having any files.
//!
//! A sample is written out byte by byte when its path, such as `sample:radar`, is opened, and is
//! then decoded like any file. There is a module for each format. Each also offers the functions
//! that frame its headers and blocks, with which the tests build their own small products.
//!
//! The weather is made of two functions: [`bump`] for its shapes and [`texture`] for its detail.

pub mod chart;
pub mod radar;
pub mod satellite;

use std::path::Path;

/// A path that begins with this names a sample, not a file.
const PREFIX: &str = "sample:";

/// The notice that every sample carries.
pub const NOTICE: &str = "Synthetic sample, not real weather";

/// A synthetic file.
pub struct Sample {
    /// The path that opens it.
    pub path: &'static str,
    /// Its name on the welcome screen.
    pub title: &'static str,
    /// Writes its bytes.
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

/// Whether a path has the form of a sample's. There may be no such sample.
pub fn is_sample(path: impl AsRef<Path>) -> bool {
    path.as_ref().to_string_lossy().starts_with(PREFIX)
}

/// The bytes of the sample with this path.
pub fn bytes(path: &str) -> Option<Vec<u8>> {
    let sample = SAMPLES.iter().find(|sample| sample.path == path)?;
    Some((sample.make)())
}

/// The low 16 bits of each number, big-endian. Negative numbers become two's complement.
pub fn halfwords(numbers: &[i32]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|&number| (number as u16).to_be_bytes())
        .collect()
}

/// A Gaussian hill, which is 1 at the origin and 1/e at `radius` from it.
fn bump(x: f64, y: f64, radius: f64) -> f64 {
    (-(x * x + y * y) / (radius * radius)).exp()
}

/// Repeatable noise from about -1 to 1, with features about a unit across.
fn texture(x: f64, y: f64) -> f64 {
    0.8 * (0..5).map(|octave| wave(x, y, octave)).sum::<f64>()
}

/// One octave of [`texture`]. Each is finer and weaker than the last, and runs another way.
fn wave(x: f64, y: f64, octave: u8) -> f64 {
    let frequency = 1.7_f64.powi(octave.into());
    let (sin, cos) = (2.4 * f64::from(octave)).sin_cos();
    let along = frequency * (x * cos + y * sin);
    let across = frequency * (y * cos - x * sin);
    (along + 1.3 * across.sin()).sin() * (across + f64::from(octave)).cos() / frequency.sqrt()
}
