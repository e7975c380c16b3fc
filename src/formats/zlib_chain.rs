//! Unpacks a body that a feed has cut into pieces and compressed as one zlib stream after another.
//!
//! The last piece may be stored raw, and nothing marks where it ends. If the body is a radar
//! message, the length in the message's header tells how many bytes are still to come. Otherwise
//! the piece runs to the end of the frame.

use flate2::bufread::ZlibDecoder;

use super::bytes::{find, prefix};
use super::envelope::{self, FRAME_END, FRAME_START};
use super::{Reader, Result, spg};
use crate::limits;
use crate::scene::Warning;

/// The first byte of a zlib stream that uses deflate with a window of 32 KiB (RFC 1950).
const DEFLATE_METHOD: u8 = 0x78;
/// The flag in the second byte that asks for a preset dictionary.
const PRESET_DICTIONARY: u8 = 0x20;

/// The pieces of a chain, unpacked and joined.
pub struct UnpackedChain {
    pub bytes: Vec<u8>,
    /// Set if a stream is damaged. `bytes` then end where the damage begins.
    pub damage: Option<Warning>,
}

/// Whether `bytes` begin with a zlib header. As one number, its two bytes are a multiple of 31.
pub fn begins_stream(bytes: &[u8]) -> bool {
    let [DEFLATE_METHOD, flags, ..] = *bytes else {
        return false;
    };
    u16::from_be_bytes([DEFLATE_METHOD, flags]).is_multiple_of(31) && flags & PRESET_DICTIONARY == 0
}

/// Reads a chain to its end.
pub fn unpack(reader: &mut Reader<'_>) -> Result<UnpackedChain> {
    reader.section("Chain of zlib streams", unpack_pieces)
}

fn unpack_pieces(reader: &mut Reader<'_>) -> Result<UnpackedChain> {
    let mut bytes = Vec::new();
    let mut decoder = ZlibDecoder::new(reader.rest());
    while begins_stream(reader.rest()) {
        let length_before = bytes.len();
        decoder.reset(reader.rest());
        let damage = reader.context.unpack(
            "zlib",
            &mut decoder,
            &mut bytes,
            limits::RADAR_MESSAGE_BYTES,
            reader.ahead(2),
        )?;
        if damage.is_some() {
            let length = envelope::length_to_frame_end(reader.rest());
            // A raw piece may begin like a stream by chance. It is known by being just what the
            // message lacks.
            if missing_bytes(prefix(&bytes, length_before)) == Some(length) {
                bytes.truncate(length_before);
                break;
            }
            reader.data("Damaged zlib stream", length);
            return Ok(UnpackedChain { bytes, damage });
        }
        let packed_length = reader.len() - decoder.get_ref().len();
        reader.data("zlib stream", packed_length);
    }
    let length = raw_piece_length(reader.rest(), missing_bytes(&bytes));
    bytes.extend_from_slice(reader.data("Last piece, stored raw", length));
    Ok(UnpackedChain {
        bytes,
        damage: None,
    })
}

/// How many bytes the radar message in `unpacked` still lacks. None if it holds no radar message.
fn missing_bytes(unpacked: &[u8]) -> Option<usize> {
    let message = unpacked.get(envelope::length(unpacked)..)?;
    Some(spg::message_length(message)?.saturating_sub(message.len()))
}

/// The length of the raw piece that `rest` begins with, if any. It never reaches into the next
/// product's frame.
fn raw_piece_length(rest: &[u8], missing_bytes: Option<usize>) -> usize {
    match missing_bytes {
        // The frame has ended, and the rest of the message is lost.
        Some(missing) if missing > FRAME_END.len() && rest.starts_with(FRAME_END) => 0,
        Some(missing) => {
            let between_frames = [FRAME_END, FRAME_START].concat();
            let searched = prefix(rest, missing.saturating_add(between_frames.len()));
            find(searched, &between_frames).map_or(missing, |offset| offset.min(missing))
        }
        None if envelope::begins_envelope(rest.trim_ascii_start()) => 0,
        None => envelope::length_to_frame_end(rest),
    }
}
