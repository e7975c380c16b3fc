//! A product's pages of text.
//!
//! Text is stored in three ways: as pages of lines (Figure 3-16), as one run of characters in a
//! radar coded message, and as packets that each have a position on the screen.

use super::Decoder;
use super::header::DIVIDER;
use super::packets::Position;
use crate::formats::budget::Budget;
use crate::formats::bytes::printable;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};

/// The width of a character on the ICD's screen.
const CHARACTER_WIDTH_PX: usize = 7;
/// Text is indented no further than this, whatever position a packet gives.
const MAX_COLUMN: usize = 200;
const PAGE_COLUMNS: usize = 80;
const CODED_MESSAGE_COLUMNS: usize = 70;

/// The text of a packet that is part of a page.
pub struct PlacedText {
    /// In screen pixels, from the upper left corner.
    pub position: Position,
    pub text: String,
}

impl Decoder {
    pub(super) fn read_text_pages(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        if reader.u16("Block divider")? != DIVIDER {
            return Err(DecodeError::malformed(
                reader.behind(2),
                "the text pages do not begin with a divider",
            ));
        }
        for number in 1..=reader.u16("Number of pages")? {
            let mut text = String::new();
            let result = reader.section(format_args!("Page {number}"), |reader| {
                read_lines(reader, &mut text)
            });
            // The lines before any damage are still shown.
            let title = format!("Text page {number}");
            self.product.page(title, text.trim_end());
            result?;
        }
        Ok(())
    }

    pub(super) fn read_coded_message(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let characters = reader.characters("Coded message", reader.len())?;
        let lines: Vec<String> = characters
            .chunks(CODED_MESSAGE_COLUMNS)
            .map(printable)
            .collect();
        self.product.page("Radar coded message", join_lines(&lines));
        Ok(())
    }

    /// Lays out the text packets read since the last call as one page, by their positions.
    pub(super) fn take_page_text(&mut self) -> String {
        let mut pieces = std::mem::take(&mut self.page_text);
        pieces.sort_by_key(|piece| (piece.position.j, piece.position.i));

        let mut lines: Vec<String> = Vec::new();
        let mut previous_j = None;
        for PlacedText { position, text } in pieces {
            let left_px = usize::try_from(position.i).unwrap_or(0);
            let column = (left_px / CHARACTER_WIDTH_PX).min(MAX_COLUMN);
            if previous_j == Some(position.j)
                && let Some(line) = lines.last_mut()
                && line.trim_end().len() <= column
            {
                *line = format!("{:column$}{text}", line.trim_end());
            } else if text.len() > 2 * PAGE_COLUMNS {
                // Adaptation data come as one long packet of full lines.
                lines.extend(text.as_bytes().chunks(PAGE_COLUMNS).map(printable));
            } else {
                lines.push(format!("{:column$}{text}", ""));
            }
            previous_j = Some(position.j);
        }
        join_lines(&lines)
    }
}

/// Appends the lines of one page to `text`.
fn read_lines(reader: &mut Reader<'_>, text: &mut String) -> Result<()> {
    while reader.peek_u16(0) != Some(DIVIDER) {
        reader.spend(Budget::Shapes, 1)?;
        let length = reader.count("Number of characters", U16)?;
        let line = printable(reader.characters("Line", length)?);
        text.push_str(line.trim_end());
        text.push('\n');
    }
    reader.u16("End of page")?;
    Ok(())
}

/// Joins lines without their trailing blanks.
fn join_lines(lines: &[String]) -> String {
    let trimmed: Vec<&str> = lines.iter().map(|line| line.trim_end()).collect();
    trimmed.join("\n")
}
