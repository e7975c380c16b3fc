//! Unpacks the containers that files come in: gzip, bzip2, tar and zip.
//!
//! [`walk`] opens a container and visits what it holds, which may be another container. Anything
//! else is a plain file, and goes to [`bulletin`]. Each product is given to the sink as soon as it
//! is decoded, together with any damage that was found in the containers round it.

use std::io::{self, Cursor, Read};
use std::ops::Range;

use super::decoders::Decoded;
use super::{
    DecodeContext, DecodeError, Found, Reader, Result, Sink, bulletin, samples, stop_if,
    text_transfer,
};
use crate::limits;
use crate::scene::{Product, Span, Warning};

/// A tar archive is made of blocks of this size. A member's header is one block.
const TAR_BLOCK_BYTES: usize = 512;
/// Where a tar header keeps its checksum.
const TAR_CHECKSUM_FIELD: Range<usize> = 148..156;

/// Gives `sink` every product in a file, or at least one error. `file` is the file's name.
pub fn walk(context: &DecodeContext, bytes: &[u8], file: &str, sink: &mut Sink<'_>) {
    let mut walk = Walk {
        file,
        sink,
        emitted: 0,
        is_stopped: false,
        damage: Vec::new(),
    };
    let reader = context.open("File", bytes);
    let first_byte = reader.ahead(1);
    walk.visit(reader, Nesting::default());
    if walk.emitted == 0 {
        let error = DecodeError::unsupported(first_byte, "the archive holds no files");
        walk.emit(None, 0, Err(error));
    }
}

/// The state of a walk through one file.
struct Walk<'s, 'k> {
    file: &'s str,
    sink: &'s mut Sink<'k>,
    /// How many products and errors the sink has been given.
    emitted: usize,
    /// The sink wants no more, or the limit on products has been passed.
    is_stopped: bool,
    /// The damage found in the containers that the walk is inside, outermost first.
    damage: Vec<Warning>,
}

/// Where some bytes lie among the containers of the file.
#[derive(Clone, Copy, Default)]
struct Nesting<'a> {
    /// The innermost member of a tar or zip archive that holds them.
    member: Option<Member<'a>>,
    /// How many containers hold them.
    depth: usize,
}

/// A file in a tar or zip archive.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    /// Its path in the archive, after the path of any member that holds that archive.
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// A way of compressing a whole file.
#[derive(Clone, Copy)]
enum Compressor {
    Gzip,
    Bzip2,
}

impl Compressor {
    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
        }
    }

    /// The bytes that each stream begins with.
    fn signature(self) -> &'static [u8] {
        match self {
            Self::Gzip => &[0x1F, 0x8B],
            Self::Bzip2 => b"BZh",
        }
    }

    /// A decoder of one stream. As it is read, it moves `packed` past the bytes that it has used.
    fn decoder<'a>(self, packed: &'a mut &[u8]) -> Box<dyn Read + 'a> {
        match self {
            Self::Gzip => Box::new(flate2::bufread::GzDecoder::new(packed)),
            Self::Bzip2 => Box::new(bzip2::bufread::BzDecoder::new(packed)),
        }
    }
}

impl Walk<'_, '_> {
    /// Emits the products in a container or a plain file, and then any error that ended it.
    fn visit(&mut self, reader: Reader<'_>, nesting: Nesting<'_>) {
        if let Err(error) = self.visit_by_signature(reader, nesting)
            && !self.is_stopped
        {
            self.emit(nesting.member, 0, Err(error));
        }
    }

    fn visit_by_signature(&mut self, reader: Reader<'_>, nesting: Nesting<'_>) -> Result<()> {
        reader.check_depth(nesting.depth, "envelopes")?;
        match reader.rest() {
            [0x1F, 0x8B, ..] => self.visit_compressed(Compressor::Gzip, reader, nesting),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                self.visit_compressed(Compressor::Bzip2, reader, nesting)
            }
            // The second signature is that of an empty archive.
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => self.visit_zip(reader, nesting),
            bytes if is_tar(bytes) => self.visit_tar(reader, nesting),
            _ => {
                self.visit_plain(reader, nesting.member);
                Ok(())
            }
        }
    }

    fn visit_plain(&mut self, reader: Reader<'_>, member: Option<Member<'_>>) {
        let bytes = reader.rest();
        let mut index = 0;
        bulletin::read_all(reader, &mut |result| {
            self.emit(member, index, text_transfer::blame(result, bytes));
            index += 1;
            stop_if(self.is_stopped)
        });
    }

    /// Unpacks the streams that follow one another, and visits them as one file.
    fn visit_compressed(
        &mut self,
        compressor: Compressor,
        mut reader: Reader<'_>,
        nesting: Nesting<'_>,
    ) -> Result<()> {
        let name = compressor.name();
        let signature = compressor.signature();
        let context = reader.context;
        let outer_damage_count = self.damage.len();

        let mut unpacked = Vec::new();
        while reader.rest().starts_with(signature) {
            let mut after_stream = reader.rest();
            let damage = context.unpack(
                name,
                compressor.decoder(&mut after_stream),
                &mut unpacked,
                limits::FILE_BYTES,
                reader.ahead(signature.len()),
            )?;
            let mut packed_length = reader.len() - after_stream.len();
            if let Some(damage) = damage {
                self.damage.push(damage);
                // The end of a damaged stream is not known, so it takes all that is left.
                packed_length = reader.len();
            }
            reader.data(format_args!("{name} stream"), packed_length);
        }
        if reader.rest().iter().any(|&byte| byte != 0) {
            let message = format!("{} bytes after the {name} stream are ignored", reader.len());
            let warning = Warning::new(reader.ahead(usize::MAX), message);
            self.damage.push(warning);
        }

        let content = context.open(&format!("Unpacked {name} stream"), &unpacked);
        let depth = nesting.depth + 1;
        self.visit(content, Nesting { depth, ..nesting });
        self.damage.truncate(outer_damage_count);
        Ok(())
    }

    fn visit_tar(&mut self, reader: Reader<'_>, nesting: Nesting<'_>) -> Result<()> {
        let damaged_at = |offset: usize, error: io::Error| {
            DecodeError::malformed(
                reader.after(offset).ahead(TAR_BLOCK_BYTES),
                format!("the tar archive is cut short or damaged ({error})"),
            )
        };
        let mut archive = tar::Archive::new(Cursor::new(reader.rest()));
        let entries = archive
            .entries_with_seek()
            .map_err(|error| damaged_at(0, error))?;
        let mut header_offset = 0;
        for entry in entries {
            let entry = entry.map_err(|error| damaged_at(header_offset, error))?;
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            let content_offset = entry.raw_file_position() as usize;
            let length = entry.size().min(limits::FILE_BYTES as u64) as usize;
            let padded_length = length.next_multiple_of(TAR_BLOCK_BYTES);

            let mut entry_reader = reader.after(header_offset);
            entry_reader.section(format_args!("Member {name}"), |reader| {
                reader.data("Tar header", content_offset.saturating_sub(header_offset));
                let content = reader.split(length);
                reader.padding("Padding", padded_length - length);
                if entry.header().entry_type().is_file() && !is_clutter(&name) {
                    self.visit_member(&name, content, nesting);
                }
            });
            if self.is_stopped {
                return Ok(());
            }
            header_offset = content_offset + padded_length;
        }
        reader
            .after(header_offset)
            .padding("End of archive", usize::MAX);
        Ok(())
    }

    fn visit_zip(&mut self, mut reader: Reader<'_>, nesting: Nesting<'_>) -> Result<()> {
        let context = reader.context;
        let signature_span = reader.ahead(4);
        let damaged = |error: zip::result::ZipError| {
            DecodeError::malformed(
                signature_span,
                format!("the zip archive is cut short or cannot be read ({error})"),
            )
        };
        let bytes = reader.data("Zip archive", usize::MAX);
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        for index in 0..archive.len() {
            if self.is_stopped {
                break;
            }
            let entry = match archive.by_index(index) {
                Ok(entry) => entry,
                Err(error) => {
                    self.emit(nesting.member, index, Err(damaged(error)));
                    continue;
                }
            };
            let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
            if !entry.is_file() || is_clutter(&name) {
                continue;
            }
            let outer_damage_count = self.damage.len();
            let mut unpacked = Vec::new();
            let limit = limits::FILE_BYTES;
            if let Some(damage) =
                context.unpack("zip", entry, &mut unpacked, limit, signature_span)?
            {
                self.damage.push(damage);
            }
            let content = context.open(&format!("Member {name}"), &unpacked);
            self.visit_member(&name, content, nesting);
            self.damage.truncate(outer_damage_count);
        }
        Ok(())
    }

    /// Visits a member of the archive that lies at `archive`.
    fn visit_member(&mut self, name: &str, content: Reader<'_>, archive: Nesting<'_>) {
        let name = match archive.member {
            Some(outer) => format!("{}/{name}", outer.name),
            None => name.to_owned(),
        };
        let nesting = Nesting {
            member: Some(Member {
                name: &name,
                bytes: content.rest(),
            }),
            depth: archive.depth + 1,
        };
        self.visit(content, nesting);
    }

    /// Gives the sink a product or an error. `index` is its place in the file or member.
    fn emit(&mut self, member: Option<Member<'_>>, index: usize, result: Result<Decoded>) {
        let path = match member {
            Some(member) => format!("{}/{}", self.file, member.name),
            None => self.file.to_owned(),
        };
        self.emitted += 1;
        let is_past_limit = self.emitted > limits::PRODUCTS;
        let result = if is_past_limit {
            let limit = limits::PRODUCTS;
            let message = format!("the file is past the limit of {limit} products");
            Err(DecodeError::too_large(Span::default(), message))
        } else {
            match result {
                Ok(decoded) => Ok(self.complete(decoded, &path)),
                Err(error) => Err(self.root_cause(error)),
            }
        };
        let flow = (self.sink)(Found {
            member,
            index,
            result: result.map_err(|error| error.in_file(&path)),
        });
        self.is_stopped = flow.is_break() || is_past_limit;
    }

    /// Adds what a decoder cannot know: the damage to the containers, and what the file's name
    /// says.
    fn complete(&self, decoded: Decoded, path: &str) -> Product {
        let mut product = decoded.product;
        product.warnings.splice(..0, self.damage.iter().cloned());
        if samples::is_sample(path) {
            product.notices.push(samples::NOTICE.into());
        } else if let Some(note_file_name) = decoded.decoder.note_file_name {
            note_file_name(&mut product, path);
        }
        product
    }

    /// An error inside a damaged container probably follows from the damage, which is reported in
    /// its place.
    fn root_cause(&self, error: DecodeError) -> DecodeError {
        match self.damage.first() {
            Some(damage) => DecodeError::malformed(damage.span, damage.message.clone()),
            None => error,
        }
    }
}

/// Old tar archives have no signature, so this tests the checksum of the first header.
fn is_tar(bytes: &[u8]) -> bool {
    let Some(header) = bytes.get(..TAR_BLOCK_BYTES) else {
        return false;
    };
    let Ok(checksum) = tar::Header::from_byte_slice(header).cksum() else {
        return false;
    };
    let mut sum = 0;
    for (offset, &byte) in header.iter().enumerate() {
        // The checksum is worked out with spaces in its own field.
        let is_in_checksum = TAR_CHECKSUM_FIELD.contains(&offset);
        sum += u32::from(if is_in_checksum { b' ' } else { byte });
    }
    sum == checksum
}

/// Whether a member is one of the files that macOS adds to an archive unasked.
fn is_clutter(name: &str) -> bool {
    name.split('/')
        .any(|part| part == "__MACOSX" || part == ".DS_Store" || part.starts_with("._"))
}
