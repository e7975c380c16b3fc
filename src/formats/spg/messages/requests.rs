//! Requests for products (Figure 3-4), and the response when one cannot be met (Figure 3-18).

use super::BLOCK_LENGTH;
use super::tables::read_records;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::spg::header::{BLOCK_DIVIDER, TENTHS_OF_DEGREE, halfword};
use crate::formats::spg::products::describe_code;
use crate::formats::{Reader, Result};
use crate::scene::Product;

const REQUEST_BYTES: usize = 32;
const REQUEST: &[Item] = &[
    BLOCK_DIVIDER,
    Item::new("Length of block", U16, Spare),
    halfword("Product", With(describe_code)),
    Item::new("Priority", U16, With(describe_priority)),
    halfword("Sequence number", Plain),
    halfword("Number of products", With(describe_product_count)),
    halfword("Request interval", Plain),
    halfword("Volume scan date", Day),
    Item::new("Volume scan time", I32, With(describe_requested_time)),
    halfword("Parameter 1", Plain),
    halfword("Parameter 2", Plain),
    halfword("Elevation or altitude", With(describe_requested_elevation)),
    halfword("Parameter 4", Plain),
    halfword("Parameter 5", Plain),
    halfword("Parameter 6", Plain),
];

const RESPONSE: [Item; 8] = [
    BLOCK_DIVIDER,
    BLOCK_LENGTH,
    Item::new("Error", U32, With(describe_errors)),
    halfword("Sequence number", Plain),
    halfword("Product or message code", With(describe_code)),
    halfword("Elevation angle", TENTHS_OF_DEGREE),
    Item::new("Volume scan date", U16, Day),
    Item::new("Volume scan start time", I32, SecondOfDay),
];

/// The name of each error bit, from the most significant, as the ICD numbers them.
const RESPONSE_ERRORS: &[&str] = &[
    "no such message code",
    "no such product code",
    "product not generated",
    "one-time request generation faulted",
    "narrowband loadshed",
    "illegal request",
    "memory loadshed",
    "CPU loadshed",
    "no slots available",
    "task failed",
    "task not loaded",
    "available next volume scan",
    "moment disabled",
    "invalid password",
    "",
    "aborted volume scan",
    "invalid product parameters",
    "data sequence error",
    "task terminated itself",
];

/// A request and its cancellation have the same layout, with one block for each product.
pub fn read_requests(reader: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    let count = reader.len() / REQUEST_BYTES;
    read_records(reader, product, REQUEST, count)
}

pub fn read_response(reader: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    reader.facts(product, RESPONSE)?;
    reader.zeros("Spares");
    Ok(())
}

fn describe_priority(flags: i64) -> String {
    const HIGH_PRIORITY: i64 = 0x8000;
    match flags & HIGH_PRIORITY {
        0 => "low".into(),
        _ => "high".into(),
    }
}

fn describe_product_count(count: i64) -> String {
    match count {
        -1 => "continuous".into(),
        _ => count.to_string(),
    }
}

fn describe_requested_time(second: i64) -> String {
    match second {
        -1 => "current".into(),
        -2 => "latest available".into(),
        _ => SecondOfDay.describe(second),
    }
}

/// Table IIa, note 9: the low 13 bits are an angle or a count, and the next two say how to take it.
fn describe_requested_elevation(raw: i64) -> String {
    let value = raw & 0x1FFF;
    let selection = (raw >> 13) & 0b11;
    // An angle below the horizon is stored as 360 degrees more.
    let tenths = if value > 1800 { value - 3600 } else { value };
    let angle = TENTHS_OF_DEGREE.describe(tenths);
    match selection {
        0 => angle,
        1 => format!("all at or below {angle}"),
        2 if value == 0 => "all elevations".into(),
        2 => format!("all cuts at {angle}"),
        _ => format!("the lowest {value} cuts"),
    }
}

fn describe_errors(bits: i64) -> String {
    Bits(RESPONSE_ERRORS).describe((bits as u32).reverse_bits().into())
}
