//! The table of decoders. Each row says how one kind of product is recognised and decoded.
//!
//! The shared layers choose a decoder only through this table, so a new format needs no other
//! change to them. The tests at the end fail to compile for a [`Format`] that has no example, and
//! fail to pass for one that has no row.

use super::bytes::{END_OF_TEXT, find};
use super::envelope::{FRAME_END, Heading};
use super::{Reader, Result, awx, fcm, map_layers, spg};
use crate::scene::{Format, Product};

/// How one kind of product is recognised and decoded. A format may have more than one.
pub struct FormatDecoder {
    format: Format,
    recognition: Recognition,
    /// Decodes the product that the reader is at, and moves the reader to its end.
    pub decode: fn(&mut Reader<'_>, &Heading) -> Result<Product>,
    /// Adds what the name of the file says to a decoded product. It is given the whole path, which
    /// for a member of an archive ends with the member's name. No value or position may depend on
    /// it.
    pub note_file_name: Option<fn(&mut Product, &str)>,
    /// Whether the file is checked for signs of a text-mode transfer if the product has warnings.
    pub checks_text_transfer: bool,
}

/// A test of whether some bytes begin with a kind of product, and how far that test can be trusted.
enum Recognition {
    /// The first bytes leave little doubt. Such a test also serves to find where the next product
    /// of a file begins.
    Sure(fn(&[u8]) -> bool),
    /// Stray bytes could pass the test too, so it is used only where a product is known to begin.
    Likely(fn(&[u8], &Heading) -> bool),
}

/// The first row that recognises a product decodes it, so the sure rows come first.
const DECODERS: &[FormatDecoder] = &[
    FormatDecoder {
        format: Format::Fcm,
        recognition: Recognition::Sure(fcm::recognise),
        decode: fcm::decode,
        note_file_name: None,
        checks_text_transfer: true,
    },
    FormatDecoder {
        format: Format::Awx,
        recognition: Recognition::Sure(awx::recognise),
        decode: |reader, _| awx::decode(reader),
        note_file_name: Some(|product, path| awx::note_file_name(product, last_component(path))),
        checks_text_transfer: true,
    },
    FormatDecoder {
        format: Format::Spg,
        recognition: Recognition::Sure(|bytes| spg::message_length(bytes).is_some()),
        decode: spg::decode,
        note_file_name: None,
        checks_text_transfer: true,
    },
    FormatDecoder {
        format: Format::Spg,
        recognition: Recognition::Likely(spg::is_free_text),
        decode: |reader, heading| spg::decode_free_text(&mut split_text(reader), heading),
        note_file_name: None,
        checks_text_transfer: true,
    },
    FormatDecoder {
        format: Format::Map,
        recognition: Recognition::Likely(|bytes, _| map_layers::recognise(bytes)),
        decode: |reader, _| map_layers::decode(reader),
        note_file_name: Some(map_layers::note_file_name),
        checks_text_transfer: false,
    },
];

/// A product, and the row that decoded it.
pub struct Decoded {
    pub product: Product,
    pub decoder: &'static FormatDecoder,
}

/// The decoder for the product that `bytes` begin with. `heading` is from the envelope before them.
pub fn decoder_for(bytes: &[u8], heading: &Heading) -> Option<&'static FormatDecoder> {
    DECODERS.iter().find(|decoder| match decoder.recognition {
        Recognition::Sure(recognise) => recognise(bytes),
        Recognition::Likely(recognise) => recognise(bytes, heading),
    })
}

/// The format of the product that `bytes` begin with, if it has no envelope and can be recognised
/// for sure.
pub fn bare_format(bytes: &[u8]) -> Option<Format> {
    let decoder = DECODERS.iter().find(|decoder| match decoder.recognition {
        Recognition::Sure(recognise) => recognise(bytes),
        Recognition::Likely(_) => false,
    })?;
    Some(decoder.format)
}

/// Splits off a product of plain text. It states no length, so it runs to the end of its frame or
/// of the file.
fn split_text<'a>(reader: &mut Reader<'a>) -> Reader<'a> {
    let bytes = reader.rest();
    let length = find(bytes, FRAME_END)
        .or_else(|| find(bytes, &[END_OF_TEXT]))
        .unwrap_or(bytes.len());
    reader.split(length)
}

/// What follows the last slash or backslash.
fn last_component(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::samples::{chart, satellite};
    use crate::formats::tests::envelopes::bare_message;

    /// Pairs each format with the bytes of a product. It does not compile if a format is left out.
    macro_rules! for_every_format {
        ($($format:path => $bytes:expr,)+) => {{
            let example = |format: Format| match format {
                $($format => $bytes,)+
            };
            [$(($format, example($format)),)+]
        }};
    }

    #[test]
    fn every_format_has_a_row_that_decodes_it() {
        let examples = for_every_format! {
            Format::Fcm => chart::surface_analysis(),
            Format::Spg => bare_message(),
            Format::Awx => satellite::typhoon(),
            Format::Map => br#"{"type":"LineString","coordinates":[[8,47],[9,48]]}"#.to_vec(),
        };
        for (format, bytes) in examples {
            let Some(decoder) = decoder_for(&bytes, &Heading::default()) else {
                panic!("no row of DECODERS recognises the example of {format:?}");
            };
            assert_eq!(decoder.format, format, "the wrong row recognises it");
            assert_eq!(crate::decode(&bytes, "test").unwrap()[0].format, format);
        }
    }

    #[test]
    fn the_sure_rows_come_first() {
        let is_likely = |row: &FormatDecoder| matches!(row.recognition, Recognition::Likely(_));
        assert!(DECODERS.iter().map(is_likely).is_sorted());
    }
}
