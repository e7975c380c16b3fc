//! The table of the ways in which a whole file may be compressed.

use std::io::{self, Read};

use ruzstd::decoding::errors::FrameDecoderError;
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder, StreamingDecoder};

use super::unix_compress;
use crate::limits;

/// The bytes that a decoder has not used yet. It moves them on as it is read.
type Packed<'a, 'b> = &'a mut &'b [u8];
type Stream<'a> = Box<dyn Read + 'a>;

/// A way of compressing a whole file.
pub struct Compressor {
    pub name: &'static str,
    /// Whether some bytes begin with one of its streams.
    pub recognises: fn(&[u8]) -> bool,
    /// Makes a decoder of one stream.
    open: for<'a, 'b> fn(Packed<'a, 'b>) -> io::Result<Stream<'a>>,
}

const COMPRESSORS: &[Compressor] = &[
    Compressor {
        name: "gzip",
        recognises: |bytes| matches!(bytes, [0x1F, 0x8B, ..]),
        open: |packed| Ok(Box::new(flate2::bufread::GzDecoder::new(packed))),
    },
    Compressor {
        name: "bzip2",
        recognises: |bytes| matches!(bytes, [b'B', b'Z', b'h', b'1'..=b'9', ..]),
        open: |packed| Ok(Box::new(bzip2::bufread::BzDecoder::new(packed))),
    },
    Compressor {
        name: "Unix compress",
        recognises: |bytes| matches!(bytes, [0x1F, 0x9D, ..]),
        // Its stream has no end of its own, and so takes the rest of the file.
        open: |packed| {
            Ok(Box::new(unix_compress::Decoder::new(std::mem::take(
                packed,
            ))?))
        },
    },
    Compressor {
        name: "xz",
        recognises: |bytes| bytes.starts_with(b"\xFD7zXZ\0"),
        open: open_xz,
    },
    Compressor {
        name: "zstd",
        recognises: |bytes| bytes.starts_with(ZSTD_SIGNATURE) || is_skippable_frame(bytes),
        open: open_zstd,
    },
];

const ZSTD_SIGNATURE: &[u8] = b"\x28\xB5\x2F\xFD";

impl Compressor {
    /// The compressor whose stream some bytes begin with.
    pub fn of(bytes: &[u8]) -> Option<&'static Self> {
        COMPRESSORS
            .iter()
            .find(|compressor| (compressor.recognises)(bytes))
    }

    /// A decoder of one stream. As it is read, it moves `packed` past the bytes that it has used.
    pub fn decoder<'a>(&self, packed: Packed<'a, '_>) -> Stream<'a> {
        match (self.open)(packed) {
            Ok(stream) => stream,
            Err(error) => Box::new(DamagedHeader(error)),
        }
    }
}

/// A stream that fails at its first read, so that damage is reported alike wherever it lies.
struct DamagedHeader(io::Error);

impl Read for DamagedHeader {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::new(self.0.kind(), self.0.to_string()))
    }
}

fn open_xz<'a>(packed: Packed<'a, '_>) -> io::Result<Stream<'a>> {
    /// What the decoder needs besides its dictionary.
    const OVERHEAD_KIB: usize = 1024;

    let limit_kib = limits::DICTIONARY_BYTES / 1024 + OVERHEAD_KIB;
    let reader = lzma_rust2::XzReader::new_mem_limit(packed, true, limit_kib as u32);
    Ok(Box::new(reader))
}

/// Whether some bytes begin with a frame of notes, which `pzstd` writes (RFC 8878, 3.1.2).
fn is_skippable_frame(bytes: &[u8]) -> bool {
    matches!(bytes, [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..])
}

fn open_zstd<'a>(packed: Packed<'a, '_>) -> io::Result<Stream<'a>> {
    if is_skippable_frame(packed) {
        let mut header = [0; 8];
        packed.read_exact(&mut header)?;
        let [_, _, _, _, length @ ..] = header;
        let after_frame = packed.get(u32::from_le_bytes(length) as usize..);
        *packed = after_frame.ok_or(io::ErrorKind::UnexpectedEof)?;
        return Ok(Box::new(io::empty()));
    }
    let limit_bytes = limits::DICTIONARY_BYTES as u64;
    match StreamingDecoder::new_with_max_window_size(packed, limit_bytes) {
        Ok(stream) => Ok(Box::new(ZstdFrame {
            stream,
            is_damaged: false,
        })),
        Err(FrameDecoderError::WindowSizeTooBig { .. }) => Err(io::ErrorKind::OutOfMemory.into()),
        Err(_) => Err(io::Error::other("its header cannot be read")),
    }
}

/// A zstd frame that gives all that comes before any damage, and fails on a wrong checksum.
struct ZstdFrame<R: Read> {
    stream: StreamingDecoder<R, FrameDecoder>,
    is_damaged: bool,
}

impl<R: Read> Read for ZstdFrame<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        /// An empty block that is marked as the last, and room for a checksum.
        const END_OF_FRAME: &[u8] = &[1, 0, 0, 0, 0, 0, 0];

        let length = match self.stream.read(buffer) {
            Ok(length) => length,
            Err(_) => {
                // The decoder holds its last megabytes back until the frame ends.
                self.is_damaged = true;
                let frame = &mut self.stream.decoder;
                frame
                    .decode_blocks(END_OF_FRAME, BlockDecodingStrategy::All)
                    .map_err(io::Error::other)?;
                frame.read(buffer)?
            }
        };
        let frame = &self.stream.decoder;
        let stored_checksum = frame.get_checksum_from_data();
        if length > 0 || buffer.is_empty() {
            Ok(length)
        } else if self.is_damaged {
            Err(io::Error::other("a block cannot be read"))
        } else if stored_checksum.is_some() && stored_checksum != frame.get_calculated_checksum() {
            Err(io::Error::other("its checksum is wrong"))
        } else {
            Ok(0)
        }
    }
}
