//! The table of decoders. It is the only place where the layers that all formats share name a format.

use super::bytes::{END_OF_TEXT, find};
use super::envelope::{FRAME_END, Heading};
use super::{Reader, Result, awx, fcm, outlines, spg};
use crate::scene::{Format, Product};

/// How one kind of product is recognised and decoded. A format may have more than one.
pub struct FormatDecoder {
    format: Format,
    recognition: Recognition,
    /// Decodes the product that the reader is at, and moves the reader to its end.
    pub decode: fn(&mut Reader<'_>, &Heading) -> Result<Product>,
    /// Adds what the name of the file says to a decoded product. It is given the whole path, which for a member
    /// of an archive ends with the member's name. No value or position may depend on it.
    pub note_file_name: Option<fn(&mut Product, &str)>,
    /// Whether the file is checked for signs of a text-mode transfer if the product has warnings.
    pub checks_text_transfer: bool,
}

/// A test of whether some bytes begin with a kind of product, and how far that test can be trusted.
enum Recognition {
    /// The first bytes leave little doubt. Such a test also serves to find where the next product of a file begins.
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
        recognition: Recognition::Likely(|bytes, _| outlines::recognise(bytes)),
        decode: |reader, _| outlines::decode(reader),
        note_file_name: Some(outlines::note_file_name),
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

/// The format of the product that `bytes` begin with, if it has no envelope and can be recognised for sure.
pub fn bare_format(bytes: &[u8]) -> Option<Format> {
    let decoder = DECODERS.iter().find(|decoder| match decoder.recognition {
        Recognition::Sure(recognise) => recognise(bytes),
        Recognition::Likely(_) => false,
    })?;
    Some(decoder.format)
}

/// Splits off a product of plain text. It states no length, so it runs to the end of its frame or of the file.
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
