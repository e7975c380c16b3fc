//! The symbology, graphic and tabular blocks of a product.

use super::products::Layout;
use super::{BLOCK_DIVIDER, DIVIDER, Decoder, HEADER_BYTES, halfwords};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::reader::printable;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{Format, Product};

/// The width of a character on the ICD's screen.
const CHARACTER_PIXELS: usize = 7;
const CODED_MESSAGE_COLUMNS: usize = 70;

type BlockReader = fn(&mut Decoder, &mut Reader<'_>) -> Result<()>;

impl Decoder {
    /// `body` starts after the description block.
    pub(super) fn blocks(&mut self, body: &Reader<'_>) -> Result<()> {
        let is_structure = self.product.code == Some(62) && self.sender.is_radar();
        let first: (&str, BlockReader) = match self.product.code {
            _ if !self.sender.is_radar() => ("Product symbology block", Self::symbology),
            Some(74) => ("Radar coded message", Self::coded_message),
            Some(62 | 75 | 82 | 100..=109) => ("Stand-alone text", Self::text_pages),
            _ => ("Product symbology block", Self::symbology),
        };
        let second: (&str, BlockReader) = if is_structure {
            ("Cell trend data", Self::cell_trends)
        } else {
            ("Graphic alphanumeric block", Self::graphic)
        };
        for (number, (name, read)) in [
            (55, first),
            (57, second),
            (59, ("Tabular alphanumeric block", Self::tabular)),
        ] {
            let offset = 2 * self.halfwords.word(number) as usize;
            let Some(mut skip) = offset.checked_sub(HEADER_BYTES) else {
                // The coded message's offset is not always filled in.
                if number == 55
                    && self.spec.layout == Layout::Text
                    && !body.is_empty()
                    && self.halfwords.word(59) == 0
                {
                    let result = body.clone().section(name, |reader| read(self, reader));
                    self.product.tolerate(result)?;
                }
                continue;
            };
            // Real storm structure products point one halfword past their first packet.
            if is_structure && number == 57 && skip >= 2 && body.peek_u16(skip - 2) == Some(22) {
                skip -= 2;
            }
            if skip >= body.len() {
                // Some writers point at the very end for a block that they leave out.
                let is_left_out =
                    (is_structure && number == 57) || (number != 55 && skip == body.len());
                if !is_left_out {
                    self.product.warn(
                        body.after(skip).behind(1),
                        format!(
                            "the {} lies past the end of the message",
                            name.to_lowercase()
                        ),
                    );
                }
                continue;
            }
            let result = body.after(skip).section(name, |reader| read(self, reader));
            self.product.tolerate(result)?;
        }
        Ok(())
    }

    fn block_header(reader: &mut Reader<'_>, id: i64) -> Result<()> {
        let span = reader.ahead(4);
        let [divider, found, _] = reader.numbers([
            BLOCK_DIVIDER,
            ("Block ID", I16, Plain),
            ("Length of block", U32, Unit("bytes")),
        ])?;
        if (divider, found) == (-1, id) {
            Ok(())
        } else {
            Err(DecodeError::malformed(
                span,
                format!("block {id} is not where the header's offset points"),
            ))
        }
    }

    fn symbology(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        Self::block_header(reader, 1)?;
        for number in 1..=reader.u16("Number of layers")? {
            reader.section(format_args!("Layer {number}"), |reader| {
                if reader.u16("Layer divider")? != DIVIDER {
                    return Err(DecodeError::malformed(
                        reader.behind(2),
                        format!("layer {number} does not begin with a divider"),
                    ));
                }
                let length = reader.count("Length of data layer", U32)?;
                // A mosaic's image is followed by the numbers of its radars, under a length that is not theirs.
                if number > 1
                    && matches!(self.spec.layout, Layout::Mosaic(_))
                    && length > reader.len()
                {
                    reader.data("Radars in the mosaic", usize::MAX);
                    return Ok(None);
                }
                let read = self.packets(&mut reader.split(length), 0, false);
                self.product.tolerate(read)
            })?;
        }
        let text = self.take_page_text();
        if self.product.field_nodes().next().is_none() {
            self.product.notices.extend(
                text.lines()
                    .map(str::trim)
                    .filter(|line| !line.is_empty())
                    .take(3)
                    .map(str::to_owned),
            );
        }
        if !text.is_empty() {
            self.product.page("Supplemental text", text);
        }
        Ok(())
    }

    fn cell_trends(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        self.packets(reader, 0, false)
    }

    fn graphic(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        Self::block_header(reader, 2)?;
        for page in 1..=reader.u16("Number of pages")? {
            reader.section(format_args!("Page {page}"), |reader| {
                reader.u16("Page number")?;
                let length = reader.count("Length of page", U16)?;
                let read = self.packets(&mut reader.split(length), 0, true);
                let text = self.take_page_text();
                self.product.page(format!("Graphic page {page}"), text);
                self.product.tolerate(read)
            })?;
        }
        Ok(())
    }

    /// Lays the text packets out as lines, by their screen positions.
    pub(super) fn take_page_text(&mut self) -> String {
        let mut pieces = std::mem::take(&mut self.page_text);
        pieces.sort_by_key(|&(i, j, _)| (j, i));
        let mut lines: Vec<String> = Vec::new();
        let mut last = None;
        for (i, j, words) in pieces {
            let column = (usize::try_from(i).unwrap_or(0) / CHARACTER_PIXELS).min(200);
            match lines
                .last_mut()
                .filter(|line| last == Some(j) && line.trim_end().len() <= column)
            {
                Some(line) => *line = format!("{:column$}{words}", line.trim_end()),
                // Adaptation data come as one long packet of 80-column lines.
                None if words.len() > 160 => {
                    lines.extend(words.as_bytes().chunks(80).map(printable))
                }
                None => lines.push(format!("{:column$}{words}", "")),
            }
            last = Some(j);
        }
        lines
            .iter()
            .map(|line| line.trim_end())
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn tabular(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        Self::block_header(reader, 3)?;
        reader.section("Second message header", |reader| {
            reader.numbers(halfwords::MESSAGE_HEADER)
        })?;
        reader.section("Second description block", |reader| {
            halfwords::description(reader, &mut Product::new(Format::Spg), &self.spec)
        })?;
        self.text_pages(reader)
    }

    fn text_pages(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        if reader.u16("Block divider")? != DIVIDER {
            return Err(DecodeError::malformed(
                reader.behind(2),
                "the text pages do not begin with a divider",
            ));
        }
        for page in 1..=reader.u16("Number of pages")? {
            let mut text = String::new();
            let read = reader.section(format_args!("Page {page}"), |reader| {
                while reader.peek_u16(0) != Some(DIVIDER) {
                    reader.spend(Budget::Shapes, 1)?;
                    let length = reader.count("Number of characters", U16)?;
                    text += printable(reader.characters("Line", length)?).trim_end();
                    text.push('\n');
                }
                reader.u16("End of page").map(drop)
            });
            self.product
                .page(format!("Text page {page}"), text.trim_end());
            read?;
        }
        Ok(())
    }

    fn coded_message(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let lines = reader
            .characters("Coded message", reader.len())?
            .chunks(CODED_MESSAGE_COLUMNS);
        self.product.page(
            "Radar coded message",
            lines
                .map(|line| printable(line).trim_end().to_owned())
                .collect::<Vec<_>>()
                .join("\n"),
        );
        Ok(())
    }
}
