//! Wrappers round whole files: gzip, bzip2, tar and zip.

use std::io::{Cursor, Read};

use super::{DecodeContext, DecodeError, Found, Reader, Result, Sink, bulletin, identify};
use crate::limits;
use crate::scene::{Product, Span, Warning};

struct Walk<'s, 'k> {
    file: &'s str,
    sink: &'s mut Sink<'k>,
    found: usize,
    stopped: bool,
    /// Damage to a wrapper, which every product inside it is told of.
    damage: Vec<Warning>,
}

type Member<'a> = Option<(&'a str, &'a [u8])>;

#[derive(Clone, Copy)]
enum Packer {
    Gzip,
    Bzip2,
}

impl Packer {
    fn name_and_signature(self) -> (&'static str, &'static [u8]) {
        match self {
            Self::Gzip => ("gzip", &[0x1F, 0x8B]),
            Self::Bzip2 => ("bzip2", b"BZh"),
        }
    }

    /// Unpacks one stream, and moves `packed` past it.
    fn decoder<'a>(self, packed: &'a mut &[u8]) -> Box<dyn Read + 'a> {
        match self {
            Self::Gzip => Box::new(flate2::bufread::GzDecoder::new(packed)),
            Self::Bzip2 => Box::new(bzip2::bufread::BzDecoder::new(packed)),
        }
    }
}

pub fn walk(context: &DecodeContext, bytes: &[u8], file: &str, sink: &mut Sink<'_>) {
    let mut walk = Walk {
        file,
        sink,
        found: 0,
        stopped: false,
        damage: Vec::new(),
    };
    let reader = context.open("File", bytes);
    walk.visit(reader.clone(), None, 0);
    if walk.found == 0 {
        walk.emit(
            None,
            0,
            Err(DecodeError::unsupported(
                reader.ahead(1),
                "the archive holds no files",
            )),
        );
    }
}

fn is_tar(bytes: &[u8]) -> bool {
    // Old archives have no signature, so go by the header's checksum, which counts its own field as spaces.
    let sum = |header: &[u8]| {
        header
            .iter()
            .enumerate()
            .map(|(at, &byte)| {
                if (148..156).contains(&at) {
                    32
                } else {
                    u32::from(byte)
                }
            })
            .sum()
    };
    bytes.get(..512).is_some_and(|header| {
        tar::Header::from_byte_slice(header).cksum().ok() == Some(sum(header))
    })
}

/// Files that a desktop adds to an archive unasked.
fn is_clutter(name: &str) -> bool {
    name.split('/')
        .any(|part| part == "__MACOSX" || part == ".DS_Store" || part.starts_with("._"))
}

impl Walk<'_, '_> {
    fn emit(&mut self, member: Member<'_>, index: usize, result: Result<Product>) {
        let name = member.map_or_else(
            || self.file.to_owned(),
            |(name, _)| format!("{}/{name}", self.file),
        );
        self.found += 1;
        let result = match result {
            _ if self.found > limits::PRODUCTS => Err(DecodeError::too_large(
                Span::default(),
                format!(
                    "the file is past the limit of {} products",
                    limits::PRODUCTS
                ),
            )),
            Ok(mut product) => {
                product.warnings.splice(..0, self.damage.iter().cloned());
                super::note_file_name(&mut product, &name);
                Ok(product)
            }
            Err(fault) => Err(self.damage.first().map_or(fault, |damage| {
                DecodeError::malformed(damage.span, damage.message.clone())
            })),
        };
        let flow = (self.sink)(Found {
            member,
            index,
            result: result.map_err(|fault| fault.in_file(&name)),
        });
        self.stopped = flow.is_break() || self.found > limits::PRODUCTS;
    }

    fn visit(&mut self, reader: Reader<'_>, member: Member<'_>, depth: usize) {
        if let Err(fault) = reader
            .check_depth(depth, "envelopes")
            .and_then(|()| self.unwrap(reader, member, depth))
            && !self.stopped
        {
            self.emit(member, 0, Err(fault));
        }
    }

    fn unwrap(&mut self, reader: Reader<'_>, member: Member<'_>, depth: usize) -> Result<()> {
        match reader.rest() {
            [0x1F, 0x8B, ..] => self.streams(Packer::Gzip, reader, member, depth),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                self.streams(Packer::Bzip2, reader, member, depth)
            }
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => self.zip(reader, member, depth),
            bytes if is_tar(bytes) => self.tar(reader, member, depth),
            bytes => {
                let mut index = 0;
                bulletin::read_all(reader, &mut |result| {
                    self.emit(member, index, identify::blame_transfer(result, bytes));
                    index += 1;
                    super::stop_if(self.stopped)
                });
                Ok(())
            }
        }
    }

    /// Joins the streams that follow one another, and visits what they hold.
    fn streams(
        &mut self,
        packer: Packer,
        mut reader: Reader<'_>,
        member: Member<'_>,
        depth: usize,
    ) -> Result<()> {
        let (name, signature) = packer.name_and_signature();
        let (context, known) = (reader.context, self.damage.len());
        let mut unpacked = Vec::new();
        while reader.rest().starts_with(signature) {
            let (mut rest, span) = (reader.rest(), reader.ahead(signature.len()));
            let damage = context.unpack(
                name,
                packer.decoder(&mut rest),
                &mut unpacked,
                limits::FILE_BYTES,
                span,
            )?;
            let length = if damage.is_some() {
                usize::MAX
            } else {
                reader.len() - rest.len()
            };
            reader.data(format_args!("{name} stream"), length);
            self.damage.extend(damage);
        }
        if reader.rest().iter().any(|&byte| byte != 0) {
            let message = format!("{} bytes after the {name} stream are ignored", reader.len());
            self.damage
                .push(Warning::new(reader.ahead(usize::MAX), message));
        }
        self.visit(
            context.open(&format!("Unpacked {name} stream"), &unpacked),
            member,
            depth + 1,
        );
        self.damage.truncate(known);
        Ok(())
    }

    fn enter(&mut self, outer: Member<'_>, name: &str, reader: Reader<'_>, depth: usize) {
        let name = outer.map_or_else(|| name.to_owned(), |(outer, _)| format!("{outer}/{name}"));
        self.visit(reader.clone(), Some((&name, reader.rest())), depth + 1);
    }

    fn tar(&mut self, reader: Reader<'_>, member: Member<'_>, depth: usize) -> Result<()> {
        let mut archive = tar::Archive::new(Cursor::new(reader.rest()));
        let damaged = |offset: usize, error: std::io::Error| {
            DecodeError::malformed(
                reader.after(offset).ahead(512),
                format!("the tar archive is cut short or damaged ({error})"),
            )
        };
        let mut end = 0;
        for entry in archive
            .entries_with_seek()
            .map_err(|error| damaged(0, error))?
        {
            let entry = entry.map_err(|error| damaged(end, error))?;
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            let start = entry.raw_file_position() as usize;
            let length = entry.size().min(limits::FILE_BYTES as u64) as usize;
            let mut part = reader.after(end);
            part.section(format_args!("Member {name}"), |part| {
                part.data("Tar header", start.saturating_sub(end));
                let content = part.split(length);
                part.padding("Padding", length.next_multiple_of(512) - length);
                if entry.header().entry_type().is_file() && !is_clutter(&name) {
                    self.enter(member, &name, content, depth);
                }
            });
            end = start + length.next_multiple_of(512);
            if self.stopped {
                return Ok(());
            }
        }
        reader.after(end).padding("End of archive", usize::MAX);
        Ok(())
    }

    fn zip(&mut self, mut reader: Reader<'_>, member: Member<'_>, depth: usize) -> Result<()> {
        let span = reader.ahead(4);
        let damaged = |error: zip::result::ZipError| {
            DecodeError::malformed(
                span,
                format!("the zip archive is cut short or cannot be read ({error})"),
            )
        };
        let mut archive = zip::ZipArchive::new(Cursor::new(reader.data("Zip archive", usize::MAX)))
            .map_err(damaged)?;
        for index in 0..archive.len() {
            let (mut unpacked, known) = (Vec::new(), self.damage.len());
            match archive.by_index(index) {
                Ok(entry) => {
                    let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
                    if entry.is_file() && !is_clutter(&name) {
                        self.damage.extend(reader.context.unpack(
                            "zip",
                            entry,
                            &mut unpacked,
                            limits::FILE_BYTES,
                            span,
                        )?);
                        self.enter(
                            member,
                            &name,
                            reader.context.open(&format!("Member {name}"), &unpacked),
                            depth,
                        );
                        self.damage.truncate(known);
                    }
                }
                Err(error) => self.emit(member, index, Err(damaged(error))),
            }
            if self.stopped {
                break;
            }
        }
        Ok(())
    }
}
