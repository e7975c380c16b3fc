//! The messages that are not products (Table II): status reports, requests and the like.
//!
//! Apart from external data, they have no picture. Each becomes facts or a table, and a page of
//! text that shows both.

mod external_data;
mod requests;
mod status;
mod tables;

use std::ops::Range;

use super::Decoder;
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{self, name_of};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::TextPage;

/// The message codes that are not products.
pub const CODES: Range<i64> = 0..16;

const PRODUCT_REQUEST: i64 = 0;
const GENERAL_STATUS: i64 = 2;
const REQUEST_RESPONSE: i64 = 3;
const EXTERNAL_DATA: i64 = 5;
const ALERT_PARAMETERS: i64 = 6;
const PRODUCT_LIST: i64 = 8;
const REQUEST_CANCEL: i64 = 13;
const BIAS_TABLE: i64 = 15;

pub const NAMES: meaning::Codes = &[
    (PRODUCT_REQUEST, "Product request"),
    (GENERAL_STATUS, "General status"),
    (REQUEST_RESPONSE, "Request response"),
    (4, "Maximum connection time disable request"),
    (EXTERNAL_DATA, "External data"),
    (ALERT_PARAMETERS, "Alert adaptation parameters"),
    (PRODUCT_LIST, "Product list"),
    (11, "Sign-on request"),
    (REQUEST_CANCEL, "Product request cancel"),
    (BIAS_TABLE, "Bias table"),
];

const BLOCK_LENGTH: Item = Item::new("Length of block", U16, Unit("bytes"));

impl Decoder {
    /// Reads everything after the message header. The page of text is made even if that fails.
    pub(super) fn read_message(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let name = name_of(NAMES, self.code).unwrap_or("Unknown message");
        self.product.name = name.into();
        let header_fact_count = self.product.facts.len();
        let result = reader.section(name, |reader| self.read_message_body(reader));

        let mut text = self.product.facts_text(header_fact_count);
        // The tables of external data have pages of their own.
        if self.code != EXTERNAL_DATA {
            for table in &self.product.tables {
                text.push_str(&table.to_text());
            }
        }
        let title = name.into();
        self.product.pages.insert(0, TextPage { title, text });
        result
    }

    fn read_message_body(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        if reader.is_empty() {
            return Ok(());
        }
        let product = &mut self.product;
        match self.code {
            PRODUCT_REQUEST | REQUEST_CANCEL => requests::read_requests(reader, product),
            GENERAL_STATUS => status::read_general_status(reader, product),
            REQUEST_RESPONSE => requests::read_response(reader, product),
            EXTERNAL_DATA => self.read_external_data(reader),
            ALERT_PARAMETERS => tables::read_alert_parameters(reader, product),
            PRODUCT_LIST => tables::read_product_list(reader, product),
            BIAS_TABLE => tables::read_bias_table(reader, product),
            _ => Err(DecodeError::unsupported(
                reader.ahead(usize::MAX),
                "the ICD does not give this message's contents, so only its header is shown",
            )),
        }
    }
}
