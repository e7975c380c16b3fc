//! The parts of the header that all product types share: the top-level header (section 3.3) and
//! the extended segment (section 8).

use super::codes;
use super::items::word;
use crate::formats::meaning::Meaning::{Codes, Plain, Unit, With};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U16;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::Product;

const TOP_HEADER_BYTES: usize = 40;
const EXTENDED_SEGMENT_BYTES: usize = 128;

/// The offset of the word in which the top-level header states its own length.
const HEADER_LENGTH_OFFSET: usize = 14;

/// The label of the fact that holds [`StoredNames::sat96`].
pub const SAT96_NAME_FACT: &str = "SAT96 file name";

/// Names that the producer stored in the file. Those that are absent are empty.
#[derive(Default)]
pub struct StoredNames {
    /// The file name in the top-level header, such as `TWDL0153.AWX`.
    pub sat96: String,
    /// The file name in the extended segment. It may be a whole path on the producer's server.
    pub sat2004: String,
    /// The satellite's name in the extended segment.
    pub satellite: String,
}

/// Everything that comes before the data.
pub struct FileHeader<'a> {
    /// One of [`codes::PRODUCT_TYPES`].
    pub product_type: i64,
    /// One of [`codes::COMPRESSIONS`].
    pub compression: i64,
    pub record_bytes: usize,
    pub stored_names: StoredNames,
    /// Left unread, for the module of the product type.
    pub second_header: Reader<'a>,
}

impl<'a> FileHeader<'a> {
    /// Sets the byte order of `file`, and moves it to the start of the data.
    pub fn read(file: &mut Reader<'a>, product: &mut Product) -> Result<Self> {
        // The header's length is always 40, so that byte comes first in a little-endian file.
        file.little_endian = file.rest().get(HEADER_LENGTH_OFFSET) == Some(&40);
        let top_span = file.ahead(TOP_HEADER_BYTES);
        file.group("Top-level header", top_span);

        // Table 1.4. Lengths and counts are read as unsigned, because real ones pass 32767.
        let mut stored_names = StoredNames {
            sat96: file.text_fact(product, SAT96_NAME_FACT, 12)?,
            ..StoredNames::default()
        };
        let mut fact = |item| file.fact(product, item);
        let byte_order = fact(word("Byte order", With(describe_byte_order)))?;
        fact(Item::new("Top-level header length", U16, Unit("bytes")))?;
        let second_bytes =
            fact(Item::new("Second-level header length", U16, Unit("bytes")))? as usize;
        let filling_bytes = fact(Item::new("Filling length", U16, Unit("bytes")))? as usize;
        let record_bytes = fact(Item::new("Record length", U16, Unit("bytes")))? as usize;
        let header_records = fact(Item::new("Header records", U16, Plain))? as usize;
        fact(Item::new("Data records", U16, Plain))?;
        let product_type = fact(word("Product type", Codes(codes::PRODUCT_TYPES)))?;
        let compression = fact(word("Compression", Codes(codes::COMPRESSIONS)))?;
        file.text_fact(product, "Format", 8)?;
        let quality = file.fact(product, word("Quality", Codes(codes::QUALITIES)))?;

        if (byte_order == 0) != file.little_endian {
            product.warn(
                top_span,
                "the byte order flag contradicts the header's own length, \
                 which is followed instead",
            );
        }
        if codes::POOR_QUALITIES.contains(&quality) {
            let grade = Codes(codes::QUALITIES).describe(quality);
            product.warn(
                file.behind(2),
                format!("the producer grades these data as {grade}"),
            );
        }

        let data_start = record_bytes * header_records;
        let Some(tail_bytes) = data_start.checked_sub(TOP_HEADER_BYTES + second_bytes) else {
            return Err(DecodeError::malformed(
                top_span,
                format!(
                    "the header records end at byte {data_start}, inside the second-level header"
                ),
            ));
        };
        file.group("Second-level header", file.ahead(second_bytes));
        let second_header = file.split(second_bytes);

        // No field says whether there is an extended segment. There is one if there is room.
        let mut tail = file.split(tail_bytes);
        tail.padding("Filling segment", filling_bytes);
        if tail.len() >= EXTENDED_SEGMENT_BYTES {
            tail.section("Extended segment", |segment| {
                read_extended_segment(segment, product, &mut stored_names)
            })?;
        }
        tail.padding("Filling", usize::MAX);

        Ok(Self {
            product_type,
            compression,
            record_bytes,
            stored_names,
            second_header,
        })
    }
}

fn describe_byte_order(code: i64) -> String {
    match code {
        0 => "little-endian".into(),
        _ => "big-endian".into(),
    }
}

/// Reads the texts of section 8.2 as facts, and keeps those that identify the product.
fn read_extended_segment(
    segment: &mut Reader<'_>,
    product: &mut Product,
    stored_names: &mut StoredNames,
) -> Result<()> {
    stored_names.sat2004 = segment.text_fact(product, "SAT2004 file name", 64)?;
    segment.text_fact(product, "Format version", 8)?;
    segment.text_fact(product, "Producer", 8)?;
    stored_names.satellite = segment.text_fact(product, "Satellite in extended segment", 8)?;
    segment.text_fact(product, "Instrument", 8)?;
    segment.text_fact(product, "Program version", 8)?;
    segment.text_fact(product, "Reserved", 8)?;
    segment.text_fact(product, "Copyright", 8)?;
    segment.text_fact(product, "Filling length of extended segment", 8)?;
    Ok(())
}
