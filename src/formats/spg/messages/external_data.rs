//! The external data message (Figure 3-23), which brings model output to the radar.
//!
//! Its contents are packets, which may be compressed.

use std::io::Read;

use crate::formats::meaning::Meaning::{self, *};
use crate::formats::reader::Item;
use crate::formats::spg::Decoder;
use crate::formats::spg::header::{BLOCK_DIVIDER, UNPACKED_SIZE, halfword};
use crate::formats::spg::packets::Container;
use crate::formats::{DecodeError, Reader, Result};
use crate::limits;
use crate::scene::Span;

const UNCOMPRESSED: i64 = 0;
const BZIP2: i64 = 1;
const ZLIB: i64 = 2;
const COMPRESSION: Meaning = Codes(&[(UNCOMPRESSED, "none"), (BZIP2, "bzip2"), (ZLIB, "zlib")]);

const BLOCK_HEADER: [Item; 5] = [
    BLOCK_DIVIDER,
    halfword("Block ID", Codes(&[(4, "model data")])),
    halfword("Spare", Spare),
    halfword("Compression", COMPRESSION),
    UNPACKED_SIZE,
];

impl Decoder {
    pub(super) fn read_external_data(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let [.., compression, _] = reader.facts(&mut self.product, BLOCK_HEADER)?;
        let span = reader.ahead(usize::MAX);
        let result = match compression {
            UNCOMPRESSED => self.read_packets(reader, Container::Layer),
            BZIP2 => {
                let stream = reader.data("bzip2 stream", usize::MAX);
                self.read_compressed_packets(reader, bzip2::bufread::BzDecoder::new(stream), span)
            }
            ZLIB => {
                let stream = reader.data("zlib stream", usize::MAX);
                let stream = flate2::bufread::ZlibDecoder::new(stream);
                self.read_compressed_packets(reader, stream, span)
            }
            _ => {
                let message = format!("compression type {compression} is not known");
                return Err(DecodeError::unsupported(span, message));
            }
        };
        if self.product.extent.is_none() {
            let coordinate_system = self.coordinate_system.clone();
            self.product.fit_extent_to_scene(coordinate_system);
        }
        result
    }

    fn read_compressed_packets(
        &mut self,
        reader: &Reader<'_>,
        stream: impl Read,
        span: Span,
    ) -> Result<()> {
        let context = reader.context;
        let mut unpacked = Vec::new();
        let limit = limits::RADAR_MESSAGE_BYTES;
        if let Some(damage) = context.unpack("packed", stream, &mut unpacked, limit, span)? {
            self.product.warnings.push(damage);
        }
        let body = context.open("Unpacked external data", &unpacked);
        self.read_packets(&mut body.clone(), Container::Layer)?;
        body.warn_of_unread(&mut self.product);
        Ok(())
    }
}
