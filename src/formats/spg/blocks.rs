//! The blocks that follow a product's description block (Figure 3-6).
//!
//! The description block has three offsets. They usually point to the symbology block, which
//! holds the picture, the graphic block, which holds pages of positioned text, and the tabular
//! block, which holds pages of lines. Damage in one block does not stop the next being read.

use super::halfwords::{self, HEADER_BYTES};
use super::header::{self, BLOCK_DIVIDER, BZIP2_SIGNATURE, DIVIDER};
use super::packets::{self, Container};
use super::products::ContentLayout;
use super::{Decoder, codes};
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::limits::{self, MIB};
use crate::scene::{Format, Product};

const SYMBOLOGY_BLOCK_ID: i64 = 1;
const GRAPHIC_BLOCK_ID: i64 = 2;
const TABULAR_BLOCK_ID: i64 = 3;

/// The header's unpacked size is trusted only this far when memory is reserved.
const MAX_RESERVED_BYTES: usize = 4 * MIB;
/// How many lines of text are shown on the picture in place of a missing image.
const MAX_NOTICE_LINES: usize = 3;

/// What one of the three offsets points to.
#[derive(Clone, Copy, PartialEq)]
enum ProductBlock {
    Symbology,
    /// Plain characters in place of the symbology block.
    CodedMessage,
    /// Pages of text in place of the symbology block (Figure 3-16).
    StandAloneText,
    Graphic,
    /// Packets with no block header, in place of the graphic block.
    CellTrends,
    Tabular,
}

impl ProductBlock {
    fn name(self) -> &'static str {
        match self {
            Self::Symbology => "Product symbology block",
            Self::CodedMessage => "Radar coded message",
            Self::StandAloneText => "Stand-alone text",
            Self::Graphic => "Graphic alphanumeric block",
            Self::CellTrends => "Cell trend data",
            Self::Tabular => "Tabular alphanumeric block",
        }
    }

    /// The number of the halfword that holds the block's offset.
    fn offset_halfword(self) -> usize {
        match self {
            Self::Symbology | Self::CodedMessage | Self::StandAloneText => {
                halfwords::SYMBOLOGY_OFFSET
            }
            Self::Graphic | Self::CellTrends => halfwords::GRAPHIC_OFFSET,
            Self::Tabular => halfwords::TABULAR_OFFSET,
        }
    }

    fn is_first(self) -> bool {
        self.offset_halfword() == halfwords::SYMBOLOGY_OFFSET
    }
}

impl Decoder {
    /// Reads everything after the description block, and unpacks it first if it is compressed.
    pub(super) fn read_body(&mut self, body: Reader<'_>) -> Result<()> {
        // Only some products use this halfword for compression, so the signature must agree.
        let is_flagged = self.halfwords.unsigned(halfwords::COMPRESSION) == 1;
        if is_flagged && body.rest().starts_with(BZIP2_SIGNATURE) {
            self.read_compressed_body(body)
        } else {
            self.read_blocks(&body)
        }
    }

    fn read_compressed_body(&mut self, mut reader: Reader<'_>) -> Result<()> {
        let span = reader.ahead(usize::MAX);
        let stated_size = self.halfwords.word(halfwords::UNPACKED_SIZE) as usize;
        let mut unpacked = Vec::with_capacity(stated_size.min(MAX_RESERVED_BYTES) + 1);
        let stream = bzip2::bufread::BzDecoder::new(reader.data("bzip2 stream", usize::MAX));
        let limit = limits::RADAR_MESSAGE_BYTES;
        let context = reader.context;
        let damage = context.unpack("bzip2", stream, &mut unpacked, limit, span)?;

        let size = unpacked.len();
        if let Some(damage) = &damage {
            if unpacked.is_empty() {
                let message = format!("{}, and none of it can be unpacked", damage.message);
                self.product.warn(span, message);
                return Ok(());
            }
            let message = format!("{}; values may be wrong", damage.message);
            self.product.warn(span, message);
        } else if size != stated_size {
            let message =
                format!("the stream unpacks to {size} bytes, not the {stated_size} in the header");
            self.product.warn(span, message);
        }

        let body = context.open("Unpacked bzip2 stream", &unpacked);
        self.read_blocks(&body)?;
        if damage.is_none() {
            body.warn_of_unread(&mut self.product);
        }
        Ok(())
    }

    fn read_blocks(&mut self, body: &Reader<'_>) -> Result<()> {
        for block in self.expected_blocks() {
            let Some(start) = self.locate_block(block, body) else {
                continue;
            };
            let mut reader = body.after(start);
            let result = reader.section(block.name(), |reader| self.read_block(block, reader));
            self.product.tolerate(result)?;
        }
        Ok(())
    }

    /// What the three offsets point to in this product.
    fn expected_blocks(&self) -> [ProductBlock; 3] {
        use ProductBlock::*;
        if !self.sender.is_radar() {
            return [Symbology, Graphic, Tabular];
        }
        match self.code {
            codes::STORM_STRUCTURE => [StandAloneText, CellTrends, Tabular],
            codes::RADAR_CODED_MESSAGE => [CodedMessage, Graphic, Tabular],
            codes::FREE_TEXT | codes::SUPPLEMENTAL_PRECIPITATION => {
                [StandAloneText, Graphic, Tabular]
            }
            code if codes::is_paired_text(code) => [StandAloneText, Graphic, Tabular],
            _ => [Symbology, Graphic, Tabular],
        }
    }

    /// How many bytes into `body` the block starts, or `None` if it is not there.
    fn locate_block(&mut self, block: ProductBlock, body: &Reader<'_>) -> Option<usize> {
        let offset_bytes = 2 * self.halfwords.word(block.offset_halfword()) as usize;
        let Some(mut start) = offset_bytes.checked_sub(HEADER_BYTES) else {
            // The offset of a radar coded message is not always filled in.
            let is_text_without_offset = block.is_first()
                && self.spec.layout == ContentLayout::Text
                && !body.is_empty()
                && self.halfwords.word(halfwords::TABULAR_OFFSET) == 0;
            return is_text_without_offset.then_some(0);
        };

        // Real storm structure products point one halfword past their first packet.
        if block == ProductBlock::CellTrends
            && start >= 2
            && body.peek_u16(start - 2) == Some(packets::code::TREND_TIMES)
        {
            start -= 2;
        }
        if start < body.len() {
            return Some(start);
        }

        // Some writers point at the very end for a block that they leave out.
        let is_left_out =
            block == ProductBlock::CellTrends || (!block.is_first() && start == body.len());
        if !is_left_out {
            let name = block.name().to_lowercase();
            let message = format!("the {name} lies past the end of the message");
            self.product.warn(body.after(start).behind(1), message);
        }
        None
    }

    fn read_block(&mut self, block: ProductBlock, reader: &mut Reader<'_>) -> Result<()> {
        match block {
            ProductBlock::Symbology => self.read_symbology_block(reader),
            ProductBlock::CodedMessage => self.read_coded_message(reader),
            ProductBlock::StandAloneText => self.read_text_pages(reader),
            ProductBlock::Graphic => self.read_graphic_block(reader),
            ProductBlock::CellTrends => self.read_packets(reader, Container::Layer),
            ProductBlock::Tabular => self.read_tabular_block(reader),
        }
    }

    fn read_symbology_block(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        read_block_header(reader, SYMBOLOGY_BLOCK_ID)?;
        for number in 1..=reader.u16("Number of layers")? {
            reader.section(format_args!("Layer {number}"), |reader| {
                self.read_layer(reader, number)
            })?;
        }

        let text = self.take_page_text();
        if !self.has_field() {
            // A product that has no image may hold text that says why.
            let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
            for line in lines.take(MAX_NOTICE_LINES) {
                self.product.notices.push(line.to_owned());
            }
        }
        if !text.is_empty() {
            self.product.page("Supplemental text", text);
        }
        Ok(())
    }

    fn read_layer(&mut self, reader: &mut Reader<'_>, number: u16) -> Result<()> {
        if reader.u16("Layer divider")? != DIVIDER {
            return Err(DecodeError::malformed(
                reader.behind(2),
                format!("layer {number} does not begin with a divider"),
            ));
        }
        let length = reader.count("Length of data layer", U32)?;

        // After its image, a mosaic lists the numbers of its radars under a length that is wrong.
        let is_mosaic = matches!(self.spec.layout, ContentLayout::Mosaic { .. });
        if is_mosaic && number > 1 && length > reader.len() {
            reader.data("Radars in the mosaic", usize::MAX);
            return Ok(());
        }
        let result = self.read_packets(&mut reader.split(length), Container::Layer);
        self.product.tolerate(result)?;
        Ok(())
    }

    fn read_graphic_block(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        read_block_header(reader, GRAPHIC_BLOCK_ID)?;
        for number in 1..=reader.u16("Number of pages")? {
            reader.section(format_args!("Page {number}"), |reader| {
                self.read_graphic_page(reader, number)
            })?;
        }
        Ok(())
    }

    fn read_graphic_page(&mut self, reader: &mut Reader<'_>, number: u16) -> Result<()> {
        reader.u16("Page number")?;
        let length = reader.count("Length of page", U16)?;
        let result = self.read_packets(&mut reader.split(length), Container::GraphicPage);
        let text = self.take_page_text();
        self.product.page(format!("Graphic page {number}"), text);
        self.product.tolerate(result)?;
        Ok(())
    }

    /// The block repeats the header and the description block, which only the inspector shows.
    fn read_tabular_block(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        read_block_header(reader, TABULAR_BLOCK_ID)?;
        reader.section("Second message header", |reader| {
            reader.numbers(header::MESSAGE_HEADER)
        })?;
        reader.section("Second description block", |reader| {
            let mut discarded = Product::new(Format::Spg);
            header::read_description_block(reader, &mut discarded, &self.spec, &self.halfwords)
        })?;
        self.read_text_pages(reader)
    }
}

fn read_block_header(reader: &mut Reader<'_>, expected_id: i64) -> Result<()> {
    let span = reader.ahead(4);
    let [divider, id, _] = reader.numbers([
        BLOCK_DIVIDER,
        Item::new("Block ID", I16, Plain),
        Item::new("Length of block", U32, Unit("bytes")),
    ])?;
    if divider as u16 != DIVIDER || id != expected_id {
        return Err(DecodeError::malformed(
            span,
            format!("block {expected_id} is not where the header's offset points"),
        ));
    }
    Ok(())
}
