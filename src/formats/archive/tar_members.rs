//! Visits the members of a tar archive.

use std::collections::HashMap;
use std::io::{self, Cursor};
use std::ops::Range;

use super::{Nesting, Walk, decode_name};
use crate::formats::{Companions, DecodeError, Reader, Result, companions};
use crate::limits;

/// A tar archive is made of blocks of this size. A member's header is one block.
const BLOCK_BYTES: usize = 512;
/// Where a header keeps its checksum.
const CHECKSUM_FIELD: Range<usize> = 148..156;

/// Old tar archives have no signature, so this tests the checksum of the first header.
pub fn recognises(bytes: &[u8]) -> bool {
    let Some(header) = bytes.get(..BLOCK_BYTES) else {
        return false;
    };
    let Ok(checksum) = tar::Header::from_byte_slice(header).cksum() else {
        return false;
    };
    let mut sum = 0;
    for (offset, &byte) in header.iter().enumerate() {
        // The checksum is worked out with spaces in its own field.
        let is_in_checksum = CHECKSUM_FIELD.contains(&offset);
        sum += u32::from(if is_in_checksum { b' ' } else { byte });
    }
    sum == checksum
}

/// One entry, by its offsets from the start of the archive.
struct ListedEntry {
    name: String,
    /// False for a folder or a link.
    is_file: bool,
    header_offset: usize,
    content_offset: usize,
    length: usize,
}

/// The entries of an archive, as far as they can be read.
#[derive(Default)]
struct Listing {
    entries: Vec<ListedEntry>,
    /// Where the last entry ends.
    end_offset: usize,
}

impl Listing {
    /// On an error, the entries before it are kept.
    fn read(&mut self, bytes: &[u8]) -> io::Result<()> {
        for entry in tar::Archive::new(Cursor::new(bytes)).entries_with_seek()? {
            let entry = entry?;
            let listed = ListedEntry {
                name: decode_name(&entry.path_bytes()),
                is_file: entry.header().entry_type().is_file(),
                header_offset: self.end_offset,
                content_offset: entry.raw_file_position() as usize,
                length: entry.size().min(limits::FILE_BYTES as u64) as usize,
            };
            self.end_offset = listed.content_offset + listed.length.next_multiple_of(BLOCK_BYTES);
            self.entries.push(listed);
        }
        Ok(())
    }
}

impl Walk<'_, '_> {
    pub(super) fn visit_tar(&mut self, reader: Reader<'_>, nesting: Nesting<'_>) -> Result<()> {
        let mut listing = Listing::default();
        let outcome = listing.read(reader.rest());
        let files = listing.entries.iter().filter(|entry| entry.is_file);
        let by_name: HashMap<String, &ListedEntry> = files
            .map(|entry| (entry.name.to_lowercase(), entry))
            .collect();
        let read_sibling = |name: &str| {
            let Some(entry) = by_name.get(&name.to_lowercase()) else {
                return Ok(None);
            };
            let content = reader.after(entry.content_offset).split(entry.length);
            // Many members could name one large companion.
            reader
                .context
                .charge_unpacked(content.len(), content.ahead(1))?;
            Ok(Some(content.rest().to_vec()))
        };

        for entry in &listing.entries {
            let name = &entry.name;
            let is_companion = companions::main_file_of(name)
                .is_some_and(|main| by_name.contains_key(&main.to_lowercase()));
            let mut entry_reader = reader.after(entry.header_offset);
            entry_reader.section(format_args!("Member {name}"), |reader| -> Result<()> {
                let header_bytes = entry.content_offset.saturating_sub(entry.header_offset);
                reader.data("Tar header", header_bytes);
                let mut content = reader.split(entry.length);
                let padded_length = entry.length.next_multiple_of(BLOCK_BYTES);
                reader.padding("Padding", padded_length - entry.length);
                if is_companion {
                    content.data("Part of a shapefile", usize::MAX);
                } else if entry.is_file {
                    let companions = Companions::gather(name, read_sibling)?;
                    self.visit_member(name, content, companions, nesting);
                }
                Ok(())
            })?;
            if self.is_stopped {
                return Ok(());
            }
        }

        let mut end = reader.after(listing.end_offset);
        if let Err(error) = outcome {
            let message = format!("the tar archive is cut short or damaged ({error})");
            return Err(DecodeError::malformed(end.ahead(BLOCK_BYTES), message));
        }
        end.padding("End of archive", usize::MAX);
        Ok(())
    }
}
