//! Steps through the bulletins of a plain file, which is one that is not an archive.
//!
//! A bulletin is an envelope, a product and a trailer of filler. A file saved from a feed holds
//! many, one after another, and a bare product is a bulletin whose envelope and trailer are empty.
//! If one bulletin cannot be read, reading goes on from the next frame.

use std::ops::ControlFlow;

use super::bytes::{END_OF_TEXT, find};
use super::decoders::{Decoded, bare_format, decoder_for};
use super::envelope::{self, FRAME_START, Heading};
use super::{DecodeError, Reader, Result, identify, uuencode, zlib_chain};
use crate::scene::Warning;

/// The character with which DOS ends a text file.
const DOS_END_OF_FILE: u8 = 0x1A;

/// Gives `emit` the product of each bulletin, or its error, until the file ends or `emit` says to
/// stop.
pub fn read_all(mut reader: Reader<'_>, emit: &mut dyn FnMut(Result<Decoded>) -> ControlFlow<()>) {
    loop {
        let start = reader.here();
        let mut result = read_product(&mut reader);
        if result.is_err() {
            // After an error, only a frame can tell where the next product begins. If nothing was
            // read, the search skips a byte so that the loop always moves on.
            let skip = if reader.here() == start { 1 } else { 0 };
            let next_frame = find(reader.after(skip).rest(), FRAME_START);
            reader.split(next_frame.map_or(usize::MAX, |offset| skip + offset));
        }
        let stray_bytes = read_trailer(&mut reader);
        let title = match &mut result {
            Ok(Decoded { product, .. }) => {
                if let Some(warning) = stray_bytes {
                    product.warn(warning.span, warning.message);
                }
                product.title()
            }
            Err(_) => "Unreadable product".to_owned(),
        };
        reader.group(title, reader.since(start));
        if emit(result).is_break() || reader.is_empty() {
            return;
        }
    }
}

/// Reads an envelope and the product in it, which is unpacked first if the feed packed it.
fn read_product(reader: &mut Reader<'_>) -> Result<Decoded> {
    let context = reader.context;
    let mut heading = Heading::default();
    envelope::read(reader, &mut heading)?;

    if uuencode::is_uuencoded(reader.rest(), &heading) {
        let body = uuencode::decode(reader);
        read_unpacked(context.open("Uudecoded body", &body), heading)
    } else if zlib_chain::begins_stream(reader.rest()) {
        let body = zlib_chain::unpack(reader)?;
        let result = read_unpacked(context.open("Unpacked zlib streams", &body.bytes), heading);
        let Some(damage) = body.damage else {
            return result;
        };
        // The damage is reported first, because any other problem probably follows from it.
        let Ok(mut decoded) = result else {
            return Err(DecodeError::malformed(damage.span, damage.message));
        };
        decoded.product.warnings.insert(0, damage);
        Ok(decoded)
    } else {
        decode_body(reader, &heading)
    }
}

/// Reads the product in an unpacked body, which may have another envelope but is not unpacked
/// again.
fn read_unpacked(mut reader: Reader<'_>, mut heading: Heading) -> Result<Decoded> {
    let result =
        envelope::read(&mut reader, &mut heading).and_then(|()| decode_body(&mut reader, &heading));
    // This labels the filler for the inspector. Stray bytes in an unpacked body raise no warning.
    read_trailer(&mut reader);
    result
}

/// Decodes the bare product that the reader is at.
fn decode_body(reader: &mut Reader<'_>, heading: &Heading) -> Result<Decoded> {
    reader.context.begin_product();
    let Some(decoder) = decoder_for(reader.rest(), heading) else {
        return Err(identify::explain(reader, heading));
    };
    let mut from_start = reader.clone();
    let mut product = (decoder.decode)(reader, heading)?;
    if !heading.wmo.is_empty() {
        let lines = format!("{} {}", heading.wmo, heading.product_id);
        product.fact("WMO heading", lines.trim_end());
        product.keywords.push(heading.designator().to_owned());
        product.keywords.push(heading.product_id.clone());
    }
    let whole_product = from_start.split(from_start.len() - reader.len());
    whole_product.warn_of_unread(&mut product);
    product.finish(whole_product.ahead(usize::MAX));
    Ok(Decoded { product, decoder })
}

/// Moves to the next bulletin. Gives a warning if there were bytes other than filler on the way.
fn read_trailer(reader: &mut Reader<'_>) -> Option<Warning> {
    reader.padding("Trailer", filler_length(reader.rest()));
    if reader.is_empty() || begins_bulletin(reader.rest()) || begins_after_envelope(reader) {
        return None;
    }
    let next_frame = find(reader.rest(), FRAME_START).unwrap_or(usize::MAX);
    let stray = reader.split(next_frame.max(1));
    Some(Warning::new(
        stray.ahead(usize::MAX),
        format!("{} bytes after the product are ignored", stray.len()),
    ))
}

/// How many bytes of filler `bytes` begin with.
fn filler_length(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    // A bulletin can begin with a byte that is also used as filler, so each position is tested.
    while let [first, others @ ..] = rest
        && is_filler(*first)
        && !begins_bulletin(rest)
    {
        rest = others;
    }
    bytes.len() - rest.len()
}

fn is_filler(byte: u8) -> bool {
    matches!(
        byte,
        0 | b'\r' | b'\n' | b' ' | b'@' | END_OF_TEXT | DOS_END_OF_FILE
    )
}

/// Whether `bytes` are sure to begin with an envelope or a product.
fn begins_bulletin(bytes: &[u8]) -> bool {
    envelope::begins_envelope(bytes) || bare_format(bytes).is_some()
}

/// Whether a bulletin begins once any envelope has been read. This finds one whose envelope starts
/// with a sequence number, which alone is not a sure sign.
fn begins_after_envelope(reader: &Reader<'_>) -> bool {
    let mut probe = reader.quiet();
    envelope::read(&mut probe, &mut Heading::default()).is_ok() && begins_bulletin(probe.rest())
}
