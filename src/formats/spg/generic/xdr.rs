//! Strings and lists in XDR (External Data Representation), where all sizes are multiples of four.

use crate::formats::bytes::printable_lines;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::limits;

pub const WORD_BYTES: usize = 4;

/// Reads a length, then that many characters and their padding.
pub fn read_string(reader: &mut Reader<'_>, name: &str) -> Result<String> {
    let length = reader.count(format_args!("Length of {}", name.to_lowercase()), U32)?;
    let text = printable_lines(reader.characters(name, length)?);
    reader.padding("Padding", length.next_multiple_of(WORD_BYTES) - length);
    Ok(text)
}

/// Reads a count of items of at least a word each, and refuses one that no message has room for.
pub fn read_count(reader: &mut Reader<'_>, name: &str) -> Result<usize> {
    let count = reader.count(name, U32)?;
    if count > limits::RADAR_MESSAGE_BYTES {
        return Err(DecodeError::malformed(
            reader.behind(WORD_BYTES),
            format!("\"{name}\" is {count}, more than a radar message can hold"),
        ));
    }
    Ok(count)
}

/// Reads the start of a list. A list that is not empty gives its count twice.
pub fn read_list_length(reader: &mut Reader<'_>, name: &str) -> Result<usize> {
    let length = read_count(reader, name)?;
    if length > 0 && reader.count("Length of list", U32)? != length {
        return Err(DecodeError::malformed(
            reader.behind(2 * WORD_BYTES),
            format!("the two counts for \"{name}\" differ"),
        ));
    }
    Ok(length)
}
