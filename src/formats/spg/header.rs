//! The layout of the message header (Figure 3-3) and the description block (Figure 3-6).
//!
//! Reading them lists each value among the product's facts. What the values imply for the
//! product's time and place is in [`description`](super::description).

use std::ops::Range;

use super::dependent::{self, Dependent};
use super::halfwords::{self, HEADER_BYTES, Halfwords};
use super::products::{ProductSpec, Sender, describe_code};
use super::scales::{self, Encoding};
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::meaning::{YES_NO, day_time};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::scene::Product;

/// The halfword that starts each block and layer, and ends each page of text.
pub const DIVIDER: u16 = 0xFFFF;
pub const BLOCK_DIVIDER: Item = halfword("Block divider", Spare);
pub const BZIP2_SIGNATURE: &[u8] = b"BZh";
pub const SECONDS_PER_DAY: i64 = 86_400;
pub const TENTHS_OF_DEGREE: Meaning = Scaled(0.1, "°");
pub const OPERATIONAL_MODE: Meaning = Codes(&[
    (0, "maintenance"),
    (1, "clear air"),
    (2, "precipitation or severe weather"),
]);

const MESSAGE_HEADER_BYTES: usize = 18;
/// Table II reserves no code beyond this.
const MAX_MESSAGE_CODE: i16 = 299;
/// The requests, which may be a header with nothing after it.
const HEADER_ONLY_CODES: [i16; 4] = [0, 4, 8, 13];
/// The halfwords of the description block whose meaning depends on the product.
const DEPENDENT_HALFWORDS: Range<usize> = 27..54;

/// A signed 16-bit field, which is what most fields are.
pub const fn halfword(name: &'static str, meaning: Meaning) -> Item {
    Item::new(name, I16, meaning)
}

pub const MESSAGE_HEADER: [Item; 7] = [
    halfword("Message code", With(describe_code)),
    Item::new("Date of message", U16, Day),
    Item::new("Time of message", I32, SecondOfDay),
    Item::new("Length of message", U32, Unit("bytes")),
    halfword("Source ID", Plain),
    halfword("Destination ID", Plain),
    halfword("Number of blocks", Plain),
];

/// Halfwords 10 to 15.
const RADAR_POSITION: [Item; 4] = [
    BLOCK_DIVIDER,
    Item::new("Latitude of radar", I32, Scaled(0.001, "°")),
    Item::new("Longitude of radar", I32, Scaled(0.001, "°")),
    halfword("Height of radar", Unit("ft")),
];

/// Halfwords 16 to 20.
const IDENTIFICATION: [Item; 5] = [
    halfword("Product code", Plain),
    halfword("Operational mode", OPERATIONAL_MODE),
    halfword("Volume coverage pattern", Plain),
    halfword("Sequence number", Plain),
    halfword("Volume scan number", Plain),
];

/// Halfwords 21 to 26.
const TIMES: [Item; 4] = [
    Item::new("Scan date", U16, Day),
    Item::new("Scan time", I32, SecondOfDay),
    Item::new("Generation date", U16, Day),
    Item::new("Generation time", I32, SecondOfDay),
];

const COMPRESSION: Item = halfword("Compression", Codes(&[(0, "none"), (1, "bzip2")]));
pub const UNPACKED_SIZE: Item = Item::new("Unpacked size", U32, Unit("bytes"));

/// Halfword 54.
const VERSION: [Item; 2] = [
    Item::new("Version", U8, Plain),
    Item::new("Spot blanking", U8, YES_NO),
];

/// Halfwords 55 to 60.
const BLOCK_OFFSETS: [Item; 3] = [
    Item::new("Offset to symbology", U32, Unit("halfwords")),
    Item::new("Offset to graphic", U32, Unit("halfwords")),
    Item::new("Offset to tabular", U32, Unit("halfwords")),
];

/// The values that decoding needs from the part of the description block that all products have.
pub struct Description {
    pub lat_millidegrees: i64,
    pub lon_millidegrees: i64,
    pub height_ft: i64,
    pub product_code: i64,
    pub volume_number: i64,
    /// Day 1 is 1 January 1970.
    pub scan_day: i64,
    pub scan_second: i64,
    pub generation_day: i64,
    pub generation_second: i64,
}

/// The length in bytes that a message states, or `None` if the bytes do not begin like a message.
///
/// The format has no signature, so this checks that the header's values are plausible.
pub fn message_length(bytes: &[u8]) -> Option<usize> {
    let code = halfword_in(bytes, halfwords::MESSAGE_CODE)? as i16;
    let date = halfword_in(bytes, halfwords::MESSAGE_DATE)?;
    let second_of_day = word_in(bytes, halfwords::MESSAGE_TIME)?;
    let length = word_in(bytes, halfwords::LENGTH)? as usize;

    let has_plausible_body = if length == MESSAGE_HEADER_BYTES {
        HEADER_ONLY_CODES.contains(&code) && date > 0
    } else {
        halfword_in(bytes, halfwords::FIRST_DIVIDER)? == DIVIDER
    };
    let is_message = (-MAX_MESSAGE_CODE..=MAX_MESSAGE_CODE).contains(&code)
        && i64::from(second_of_day) <= SECONDS_PER_DAY
        && length >= MESSAGE_HEADER_BYTES
        && has_plausible_body;
    is_message.then_some(length)
}

fn halfword_in(message: &[u8], number: usize) -> Option<u16> {
    let bytes = message.get(halfwords::offset_of(number)..)?;
    Some(u16::from_be_bytes(*bytes.first_chunk()?))
}

fn word_in(message: &[u8], number: usize) -> Option<u32> {
    let bytes = message.get(halfwords::offset_of(number)..)?;
    Some(u32::from_be_bytes(*bytes.first_chunk()?))
}

/// Reads halfwords 1 to 9, sets the product's code and time from them, and returns the code.
pub fn read_message_header(
    reader: &mut Reader<'_>,
    product: &mut Product,
    sender: Sender,
) -> Result<i64> {
    let mut items = MESSAGE_HEADER;
    if !sender.is_radar() {
        // Mosaics use codes differently, so the name of the radar product would mislead.
        items[0] = halfword("Message code", Plain);
    }
    let [code, day, second, ..] =
        reader.section("Message header", |reader| reader.facts(product, items))?;
    product.code = Some(code as i32);
    product.time = day_time(day, second);
    Ok(code)
}

/// Reads halfwords 10 to 60.
pub fn read_description_block(
    reader: &mut Reader<'_>,
    product: &mut Product,
    spec: &ProductSpec,
    halfwords: &Halfwords,
) -> Result<Description> {
    let [_, lat_millidegrees, lon_millidegrees, height_ft] =
        reader.facts(product, RADAR_POSITION)?;
    let [product_code, .., volume_number] = reader.facts(product, IDENTIFICATION)?;
    let [scan_day, scan_second, generation_day, generation_second] =
        reader.facts(product, TIMES)?;
    read_dependent_halfwords(reader, product, spec, halfwords)?;
    reader.facts(product, VERSION)?;
    reader.numbers(BLOCK_OFFSETS)?;
    Ok(Description {
        lat_millidegrees,
        lon_millidegrees,
        height_ft,
        product_code,
        volume_number,
        scan_day,
        scan_second,
        generation_day,
        generation_second,
    })
}

/// Reads halfwords 27 to 53, with the meanings that this product gives them.
fn read_dependent_halfwords(
    reader: &mut Reader<'_>,
    product: &mut Product,
    spec: &ProductSpec,
    halfwords: &Halfwords,
) -> Result<()> {
    let bytes_to_body = HEADER_BYTES - halfwords::offset_of(DEPENDENT_HALFWORDS.start);
    let body = reader.after(bytes_to_body).rest();
    let is_compressed = body.starts_with(BZIP2_SIGNATURE);
    let thresholds = halfwords::FIRST_THRESHOLD..=halfwords::LAST_THRESHOLD;

    let mut number = DEPENDENT_HALFWORDS.start;
    while number < DEPENDENT_HALFWORDS.end {
        let start = reader.here();
        if number == halfwords::ELEVATION_NUMBER {
            reader.fact(product, halfword("Elevation number", Plain))?;
        } else if is_compressed && number == halfwords::COMPRESSION {
            reader.fact(product, COMPRESSION)?;
        } else if is_compressed && number == halfwords::UNPACKED_SIZE {
            reader.fact(product, UNPACKED_SIZE)?;
        } else if let Some(row) = spec.dependent_halfword(number) {
            read_dependent(reader, product, row, halfwords)?;
        } else if spec.encoding == Encoding::Thresholds && thresholds.contains(&number) {
            let level = number - halfwords::FIRST_THRESHOLD;
            let meaning = With(scales::describe_threshold);
            reader.number(format_args!("Threshold of level {level}"), U16, meaning)?;
        } else {
            reader.number(format_args!("Halfword {number}, not used"), I16, Spare)?;
        }
        // Some values take two halfwords.
        number += reader.since(start).length / 2;
    }
    Ok(())
}

/// Reads one value of Table V, and lists it among the product's facts.
fn read_dependent(
    reader: &mut Reader<'_>,
    product: &mut Product,
    row: &Dependent,
    halfwords: &Halfwords,
) -> Result<()> {
    let width = match row.meaning {
        Float(_) => U32,
        Day | Bits(_) => U16,
        _ => I16,
    };
    if row.is_valid(halfwords) {
        reader.fact(product, Item::new(row.name, width, row.meaning))?;
    } else {
        reader.number(row.name, width, row.meaning)?;
        product.fact(row.name, dependent::NOT_AVAILABLE);
    }
    Ok(())
}
