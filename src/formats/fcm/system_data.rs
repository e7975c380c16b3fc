//! System data (mode 2), whose content the standard leaves to each sender.
//!
//! The submodes that the National Weather Service uses are read if their bytes look right. AWIPS is
//! that service's processing system, and AFOS is the one that came before it.

use std::ops::Range;

use super::{Block, Chart};
use crate::formats::meaning::Meaning::{MinuteOfDay, Plain};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U8;
use crate::formats::{Reader, Result};

// The submodes of the National Weather Service.
const AWIPS_PRODUCT_NUMBER: u8 = 1;
const AFOS_HEADER: u8 = 2;
const UPPER_AIR_TEXT: u8 = 3;
const ENCODER_VERSION: u8 = 5;

/// Where an AFOS header has the product's name, such as `NMCGPH96E`.
const AFOS_NAME_BYTES: Range<usize> = 7..16;
/// What comes before a graphic's three-character code in its AFOS name.
const AFOS_GRAPHIC_PREFIX: &str = "NMCGPH";
const MAX_SHORT_TEXT_BYTES: usize = 32;
/// Once the product has this many facts, unknown system blocks are no longer listed among them.
const MAX_FACTS: usize = 200;
const MINUTES_PER_DAY: i64 = 1440;

fn is_short_text(bytes: &[u8]) -> bool {
    bytes.len() <= MAX_SHORT_TEXT_BYTES && bytes.iter().all(|byte| matches!(byte, 0 | b' '..=b'~'))
}

fn begins_with_afos_header(bytes: &[u8]) -> bool {
    bytes
        .get(AFOS_NAME_BYTES)
        .is_some_and(|name| name.iter().all(u8::is_ascii_alphanumeric))
}

impl Chart {
    /// Any block of mode 2 (Figure 5-1).
    pub fn read_system_data(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let bytes = data.rest();
        match block.code.submode {
            AWIPS_PRODUCT_NUMBER if is_short_text(bytes) => {
                data.text_fact(&mut self.product, "AWIPS product number", bytes.len())?;
            }
            ENCODER_VERSION if is_short_text(bytes) => {
                data.text_fact(&mut self.product, "Encoder version", bytes.len())?;
            }
            AFOS_HEADER if begins_with_afos_header(bytes) => self.read_afos_header(data)?,
            // Only the first block of the text has the header.
            UPPER_AIR_TEXT if begins_with_afos_header(bytes) || self.upper_air_text.has_begun() => {
                self.upper_air_text.append(data)?;
            }
            _ => {
                data.data("System data", usize::MAX);
                if self.product.facts.len() < MAX_FACTS {
                    let size = format!("{} bytes", bytes.len());
                    self.product.fact(format!("System block {block}"), size);
                }
            }
        }
        Ok(())
    }

    fn read_afos_header(&mut self, data: &mut Reader<'_>) -> Result<()> {
        data.data("Routing and priority", AFOS_NAME_BYTES.start);
        let name = data.text_fact(&mut self.product, "AFOS name", AFOS_NAME_BYTES.len())?;
        let code = name.strip_prefix(AFOS_GRAPHIC_PREFIX).unwrap_or_default();
        self.identity.afos_code = code.to_owned();

        let mut minutes = 0;
        for digit in data.numbers([Item::new("Minutes into the year, 7 bits", U8, Plain); 3])? {
            minutes = (minutes << 7) | (digit & 0x7F);
        }
        let day = minutes / MINUTES_PER_DAY + 1;
        let time_of_day = MinuteOfDay.describe(minutes % MINUTES_PER_DAY);
        self.product
            .fact("AFOS time", format!("day {day}, {time_of_day}"));

        data.data("AFOS header", usize::MAX);
        Ok(())
    }
}
