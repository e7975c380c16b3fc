//! The control blocks (mode 1) that describe the product as a whole: 1/1, 1/2, 1/3 and 1/6.

use jiff::Timestamp;

use super::text::read_seven_bit_text;
use super::{Block, Chart};
use crate::formats::bytes::printable;
use crate::formats::meaning::Meaning::{Codes, Plain, With};
use crate::formats::meaning::{self, civil_time, name_of, show_time};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{U8, U16};
use crate::formats::{Reader, Result};

const UNCLASSIFIED: i64 = b'U' as i64;
const CLASSIFICATIONS: meaning::Codes = &[
    (UNCLASSIFIED, "Unclassified"),
    (b'C' as i64, "CONFIDENTIAL"),
    (b'S' as i64, "SECRET"),
    (b'T' as i64, "TOP SECRET"),
    (b'E' as i64, "ENCRYPT FOR TRANSMISSION ONLY"),
];
/// Once the picture has this many notices, further classifications are listed only as facts.
const MAX_NOTICES: usize = 4;

/// The agency that a file indicator belongs to (Table D-1).
fn describe_file_indicator(code: i64) -> String {
    let agency = match code {
        ..=0o100 => "by interagency agreement",
        0o101..=0o107 => "Air Force",
        0o110..=0o115 => "National Weather Service",
        0o116..=0o123 => "FAA",
        0o124..=0o132 => "Navy",
        0o177 => "internal use",
        _ => "not assigned",
    };
    agency.into()
}

fn describe_retention(days: i64) -> String {
    match days {
        0 | 0xFF => "not given".into(),
        _ => format!("{days} days"),
    }
}

fn read_file_time(data: &mut Reader<'_>) -> Result<Option<Timestamp>> {
    let parts = data.numbers([
        Item::new("Year", U16, Plain),
        Item::new("Month", U8, Plain),
        Item::new("Day", U8, Plain),
        Item::new("Hour", U8, Plain),
        Item::new("Minute", U8, Plain),
    ])?;
    Ok(civil_time(parts))
}

/// Parses the characters HHDDMMYY. Years run from 1970 to 2069.
fn parse_base_time(characters: &[u8]) -> Option<Timestamp> {
    // Leading zeros may be spaces.
    let digits = printable(characters).replace(' ', "0");
    let two_digits = |start: usize| digits.get(start..start + 2)?.parse::<i64>().ok();
    let hour = two_digits(0)?;
    let day = two_digits(2)?;
    let month = two_digits(4)?;
    let year = two_digits(6)?;
    let century = if year < 70 { 2000 } else { 1900 };
    civil_time([century + year, month, day, hour, 0])
}

impl Chart {
    /// Block 1/1 (Figure 4-1).
    pub fn read_identification(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let product = &mut self.product;

        // GEMPAK puts NULs in place of the originator, and some writers the product's length.
        let originator = data.characters("Originator", 4)?;
        self.is_from_gempak = originator == [0; 4];
        product.source = if originator.iter().all(u8::is_ascii_alphanumeric) {
            printable(originator)
        } else {
            self.heading.centre().to_owned()
        };

        let [classification, _, _] = data.facts(
            product,
            [
                Item::new("Classification", U8, Codes(CLASSIFICATIONS)),
                Item::new("Retention time", U8, With(describe_retention)),
                Item::new("File indicator", U8, With(describe_file_indicator)),
            ],
        )?;
        if classification != UNCLASSIFIED
            && let Some(name) = name_of(CLASSIFICATIONS, classification)
        {
            product.notices.push(name.to_owned());
        }

        let identifier = &mut self.identity.identifier;
        identifier.code = data.text_fact(product, "Product identifier", 9)?;
        self.times.filed = data.section("File time", read_file_time)?;
        product.fact("File time", show_time(self.times.filed));
        identifier.parameter =
            data.text_fact(product, "Identifier continuation", data.len().min(6))?;
        Ok(())
    }

    /// Block 1/2 (Figure 4-2).
    pub fn read_end_of_product(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        data.padding("Not used", usize::MAX);
        Ok(())
    }

    /// Block 1/3 (Figure 4-3).
    pub fn read_classification(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let text = read_seven_bit_text(data, "Classification")?;
        if self.product.notices.len() < MAX_NOTICES {
            self.product.notices.push(text.clone());
        }
        self.product.fact("Further classification", text);
        Ok(())
    }

    /// Block 1/6 (Figure 4-6).
    pub fn read_product_information(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        self.times.base = parse_base_time(data.characters("Base time (HHDDMMYY)", 8)?);
        self.product.fact("Base time", show_time(self.times.base));
        data.text_fact(&mut self.product, "Model or program", data.len())?;
        Ok(())
    }
}
