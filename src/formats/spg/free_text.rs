//! Free text messages as the data feeds carry them: plain text, with no binary header.

use jiff::Timestamp;

use super::radar_letters;
use crate::formats::bytes::printable_lines;
use crate::formats::envelope::Heading;
use crate::formats::meaning::show_time;
use crate::formats::{Reader, Result};
use crate::scene::{Format, Product};

const NAME: &str = "Free text message";
/// What starts the line that gives a message's time.
const DATE_LABEL: &str = "Message Date:";
/// The control character ETX, which ends a message in a feed.
const END_OF_TEXT: u8 = 3;
/// How much of a message is examined to tell whether it is text.
const SNIFFED_BYTES: usize = 64;

/// Whether the bytes are text, and either their heading or their first line marks a radar's notice.
pub fn is_free_text(bytes: &[u8], heading: &Heading) -> bool {
    let is_text = !bytes.is_empty() && bytes.iter().copied().take(SNIFFED_BYTES).all(is_text_byte);
    let has_notice_heading = heading.wmo.starts_with("NO") || heading.product_id.starts_with("FTM");
    is_text && (has_notice_heading || bytes.trim_ascii_start().starts_with(DATE_LABEL.as_bytes()))
}

fn is_text_byte(byte: u8) -> bool {
    byte.is_ascii_graphic() || byte.is_ascii_whitespace() || byte == END_OF_TEXT
}

/// Decodes all that is left in `reader` as one page of text.
pub fn decode_free_text(reader: &mut Reader<'_>, heading: &Heading) -> Result<Product> {
    let text = printable_lines(reader.characters("Free text", reader.len())?);
    let source = radar_letters(heading).unwrap_or(heading.centre());

    let mut product = Product::new(Format::Spg);
    product.time = time_sent(&text);
    product.source = source.to_owned();
    product.name = NAME.into();
    product.fact("Sent", show_time(product.time));
    product.page(NAME, text);
    Ok(product)
}

/// The time in a line such as `Message Date:  May 01 2025 22:00:00`, which is in UTC.
fn time_sent(text: &str) -> Option<Timestamp> {
    let date = text
        .lines()
        .find_map(|line| line.trim().strip_prefix(DATE_LABEL))?;
    let single_spaced = date.split_whitespace().collect::<Vec<_>>().join(" ");
    let time = jiff::civil::DateTime::strptime("%b %d %Y %H:%M:%S", single_spaced).ok()?;
    jiff::tz::Offset::UTC.to_timestamp(time).ok()
}
