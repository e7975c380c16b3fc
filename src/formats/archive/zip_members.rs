//! Visits the members of a zip archive.

use std::collections::HashMap;
use std::io::Cursor;

use zip::result::ZipError;
use zip::{CompressionMethod, SUPPORTED_COMPRESSION_METHODS, ZipArchive};

use super::{Nesting, Walk, decode_name, is_clutter};
use crate::formats::{Companions, DecodeContext, DecodeError, Reader, Result, companions};
use crate::limits;
use crate::scene::{Span, Warning};

pub fn recognises(bytes: &[u8]) -> bool {
    // The second signature is that of an empty archive.
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// An archive whose directory has been read.
struct OpenZip<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    context: &'a DecodeContext,
    /// Where errors point.
    signature_span: Span,
    /// The index of each member, by its name in lower case.
    index_by_name: HashMap<String, usize>,
}

/// A member's bytes, as far as they could be unpacked.
struct Unpacked {
    bytes: Vec<u8>,
    damage: Option<Warning>,
}

impl OpenZip<'_> {
    fn unpack(&mut self, index: usize) -> Result<Unpacked> {
        let span = self.signature_span;
        let member = self
            .archive
            .by_index(index)
            .map_err(|error| explain(error, span))?;
        check_method(member.compression(), span)?;
        let mut bytes = Vec::new();
        let damage = self
            .context
            .unpack("zip", member, &mut bytes, limits::FILE_BYTES, span)?;
        Ok(Unpacked { bytes, damage })
    }

    /// A shapefile is not read with a damaged companion, which could misname or misplace it.
    fn companions_of(&mut self, name: &str) -> Result<Companions> {
        Companions::gather(name, |sibling| {
            let Some(&index) = self.index_by_name.get(&sibling.to_lowercase()) else {
                return Ok(None);
            };
            let Unpacked { bytes, damage } = self.unpack(index)?;
            match damage {
                Some(Warning { span, message, .. }) => Err(DecodeError::malformed(
                    span,
                    format!("{sibling}: {message}"),
                )),
                None => Ok(Some(bytes)),
            }
        })
    }
}

fn check_method(method: CompressionMethod, span: Span) -> Result<()> {
    if SUPPORTED_COMPRESSION_METHODS.contains(&method) {
        return Ok(());
    }
    let names = [
        (CompressionMethod::LZMA, "LZMA"),
        (CompressionMethod::XZ, "xz"),
        (CompressionMethod::ZSTD, "zstd"),
        (CompressionMethod::PPMD, "PPMd"),
    ];
    let named = names.into_iter().find(|(listed, _)| *listed == method);
    let name = named.map_or("a rare method", |(_, name)| name);
    let message =
        format!("wxlens does not read zip members that are packed by {name}; unpack it first");
    Err(DecodeError::unsupported(span, message))
}

/// Tells an archive that is sound but cannot be read from one that is damaged.
fn explain(error: ZipError, span: Span) -> DecodeError {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
            DecodeError::unsupported(span, "it is locked with a password; unpack it first")
        }
        _ => {
            let message = format!("the zip archive is cut short or cannot be read ({error})");
            DecodeError::malformed(span, message)
        }
    }
}

impl Walk<'_, '_> {
    pub(super) fn visit_zip(&mut self, mut reader: Reader<'_>, nesting: Nesting<'_>) -> Result<()> {
        let signature_span = reader.ahead(4);
        let bytes = reader.data("Zip archive", usize::MAX);
        let archive =
            ZipArchive::new(Cursor::new(bytes)).map_err(|error| explain(error, signature_span))?;
        let names: Vec<String> = archive.file_names_raw().map(decode_name).collect();
        let mut zip = OpenZip {
            archive,
            context: reader.context,
            signature_span,
            index_by_name: names
                .iter()
                .map(|name| name.to_lowercase())
                .zip(0..)
                .collect(),
        };

        for (index, name) in names.iter().enumerate() {
            let is_file = zip
                .archive
                .by_index_data(index)
                .is_ok_and(|entry| entry.is_file());
            let is_companion = companions::main_file_of(name)
                .is_some_and(|main| zip.index_by_name.contains_key(&main.to_lowercase()));
            if !is_file || is_companion || is_clutter(name) {
                continue;
            }
            if let Err(error) = self.visit_zip_member(&mut zip, index, name, nesting) {
                self.fail_member(name, error, nesting)?;
            }
            if self.is_stopped {
                break;
            }
        }
        Ok(())
    }

    fn visit_zip_member(
        &mut self,
        zip: &mut OpenZip<'_>,
        index: usize,
        name: &str,
        nesting: Nesting<'_>,
    ) -> Result<()> {
        let Unpacked { bytes, damage } = zip.unpack(index)?;
        let companions = zip.companions_of(name)?;
        let outer_damage_count = self.damage.len();
        self.damage.extend(damage);
        let content = zip.context.open(&format!("Member {name}"), &bytes);
        self.visit_member(name, content, companions, nesting);
        self.damage.truncate(outer_damage_count);
        Ok(())
    }
}
