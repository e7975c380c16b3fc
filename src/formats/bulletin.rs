//! The products of one unwrapped file, each in its envelope, chosen by content.

use std::ops::ControlFlow;

use super::envelope::{self, FRAME_END, FRAME_START, Heading};
use super::reader::find;
use super::{DecodeError, Reader, Result, awx, fcm, identify, outlines, spg};
use crate::scene::{Format, Product};

/// The format of a product that begins here, with no envelope.
pub fn bare_format(bytes: &[u8]) -> Option<Format> {
    let format = fcm::recognise(bytes)
        .then_some(Format::Fcm)
        .or_else(|| awx::recognise(bytes).then_some(Format::Awx));
    format.or_else(|| spg::message_length(bytes).map(|_| Format::Spg))
}

fn begins_product(bytes: &[u8]) -> bool {
    envelope::begins_envelope(bytes) || bare_format(bytes).is_some()
}

pub fn read_all(mut reader: Reader<'_>, emit: &mut dyn FnMut(Result<Product>) -> ControlFlow<()>) {
    loop {
        let start = reader.here();
        let mut result = read_one(&mut reader, Heading::default(), false);
        if result.is_err() {
            // Only a frame tells where the next product begins.
            let skipped = usize::from(reader.here() == start);
            reader.split(
                find(reader.after(skipped).rest(), FRAME_START)
                    .map_or(usize::MAX, |at| at + skipped),
            );
        }
        let junk = read_trailer(&mut reader);
        if let (Ok(product), Some(junk)) = (&mut result, junk) {
            product.warn(junk.span(), junk.message());
        }
        reader.group(
            result
                .as_ref()
                .map_or_else(|_| "Unreadable product".into(), Product::title),
            reader.since(start),
        );
        if emit(result).is_break() || reader.is_empty() {
            return;
        }
    }
}

/// Moves to the next product. Gives a complaint if there was more than filler in the way.
fn read_trailer(reader: &mut Reader<'_>) -> Option<DecodeError> {
    let bytes = reader.rest();
    let is_filler = |at: usize| {
        matches!(
            bytes.get(at),
            Some(b'\r' | b'\n' | 3 | 0 | b' ' | b'@' | 0x1A)
        )
    };
    let begins = |at: usize| bytes.get(at..).is_some_and(begins_product);
    reader.padding(
        "Trailer",
        (0..bytes.len())
            .find(|&at| !is_filler(at) || begins(at))
            .unwrap_or(bytes.len()),
    );
    let mut probe = reader.quiet();
    if reader.is_empty()
        || begins_product(reader.rest())
        || (envelope::read(&mut probe, &mut Heading::default()).is_ok()
            && begins_product(probe.rest()))
    {
        return None;
    }
    let junk = reader.split(
        find(reader.rest(), FRAME_START)
            .unwrap_or(usize::MAX)
            .max(1),
    );
    Some(DecodeError::malformed(
        junk.ahead(usize::MAX),
        format!("{} bytes after the product are ignored", junk.len()),
    ))
}

fn read_one(reader: &mut Reader<'_>, mut heading: Heading, unpacked: bool) -> Result<Product> {
    envelope::read(reader, &mut heading)?;
    let uuencoded = heading.product_id == "RDBOOK" && !fcm::recognise(reader.rest());
    if !unpacked && (uuencoded || envelope::is_zlib(reader.rest())) {
        let (bytes, damage) = if uuencoded {
            (envelope::uudecode(reader), None)
        } else {
            envelope::inflate_chain(reader)?
        };
        let mut inner = reader.context.open(
            if uuencoded {
                "Uudecoded body"
            } else {
                "Unpacked zlib streams"
            },
            &bytes,
        );
        let result = read_one(&mut inner, heading, true);
        read_trailer(&mut inner);
        return match (result, damage) {
            (Ok(mut product), damage) => {
                product.warnings.splice(..0, damage);
                Ok(product)
            }
            (Err(_), Some(damage)) => Err(DecodeError::malformed(damage.span, damage.message)),
            (error, None) => error,
        };
    }

    reader.context.begin_product();
    let mut start = reader.clone();
    let bytes = reader.rest();
    let mut product = match bare_format(bytes) {
        Some(Format::Fcm) => fcm::decode(reader, &heading)?,
        Some(Format::Awx) => awx::decode(reader)?,
        Some(_) => spg::decode(reader, &heading)?,
        None if spg::is_free_text(bytes, &heading) => {
            let length = find(bytes, FRAME_END)
                .or_else(|| bytes.iter().position(|&byte| byte == 3))
                .unwrap_or(bytes.len());
            spg::decode_free_text(&mut reader.split(length), &heading)?
        }
        None if outlines::recognise(bytes) => outlines::decode(reader)?,
        None => return Err(identify::explain(reader, &heading)),
    };
    if !heading.wmo.is_empty() {
        product.fact(
            "WMO heading",
            format!("{} {}", heading.wmo, heading.product_id).trim_end(),
        );
    }
    let whole = start.split(start.len() - reader.len());
    whole.warn_of_unread(&mut product);
    product.finish(whole.ahead(usize::MAX));
    Ok(product)
}
