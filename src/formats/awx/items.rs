//! Items that occur in the headers of several product types: angles, times and the satellite.

use jiff::Timestamp;

use crate::formats::meaning::{Meaning, civil_time, show_time};
use crate::formats::reader::{Item, Width};
use crate::formats::{Reader, Result};
use crate::scene::Product;
use crate::scene::units::with_unit;

/// Shows a word as [`degrees`] reads it.
pub const HUNDREDTHS_OF_DEGREE: Meaning = Meaning::Scaled(0.01, "°");

/// Shows a word as [`longitude`] reads it.
pub const LONGITUDE: Meaning = Meaning::With(|raw| with_unit(longitude(raw), "°"));

/// The labels of the words of a time.
const TIME_PARTS: [&str; 5] = ["Year", "Month", "Day", "Hour", "Minute"];

/// Describes a signed 16-bit number, which is what most items of a header are.
pub const fn word(name: &'static str, meaning: Meaning) -> Item {
    Item::new(name, Width::I16, meaning)
}

/// An angle from a word of hundredths of a degree.
pub fn degrees(hundredths: i64) -> f64 {
    hundredths as f64 / 100.0
}

/// Degrees east from a word of hundredths of a degree.
///
/// Past 327.67° a signed word wraps round, to a number far below -180°. This undoes that.
pub fn longitude(hundredths: i64) -> f64 {
    const WRAPPED_BELOW: i64 = -25_000;
    if hundredths < WRAPPED_BELOW {
        degrees(hundredths + 65_536)
    } else {
        degrees(hundredths)
    }
}

/// Reads the satellite's name, with which every second-level header begins.
pub fn read_satellite(header: &mut Reader<'_>, product: &mut Product) -> Result<String> {
    header.text_fact(product, "Satellite", 8)
}

/// Reads the start time as a fact, and warns if it is no time.
pub fn read_start_time(
    header: &mut Reader<'_>,
    product: &mut Product,
) -> Result<Option<Timestamp>> {
    let parts = read_time_parts(header, "Start time")?;
    let time = timestamp(parts);
    if time.is_some() {
        product.fact("Start time", show_time(time));
    } else {
        let [year, month, day, hour, minute] = parts;
        product.warn(
            header.behind(2 * TIME_PARTS.len()),
            format!("{year}-{month}-{day} {hour}:{minute} is not a time"),
        );
    }
    Ok(time)
}

/// Reads the end time as a fact. A product need not have one, so there is no warning.
pub fn read_end_time(header: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    let time = timestamp(read_time_parts(header, "End time")?);
    if time.is_some() {
        product.fact("End time", show_time(time));
    }
    Ok(())
}

fn read_time_parts(header: &mut Reader<'_>, label: &str) -> Result<[i64; 5]> {
    let items = TIME_PARTS.map(|part| word(part, Meaning::Plain));
    header.section(label, |header| header.numbers(items))
}

fn timestamp([year, month, day, hour, minute]: [i64; 5]) -> Option<Timestamp> {
    // SAT96 files may give two digits of the year.
    let century = match year {
        1..70 => 2000,
        70..100 => 1900,
        _ => 0,
    };
    civil_time([year + century, month, day, hour, minute])
}
