//! A temporary file that holds copies of archives' members.
//!
//! A product that has left the cache is decoded again from here, without unpacking its archive.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use crate::formats::{Companion, Companions, FileContents, Member};
use crate::panics::locked;

/// The file, and which parts of it are in use.
#[derive(Debug, Default)]
struct Space {
    /// Made when it is first needed. It has no name, so it goes with the program.
    file: Option<File>,
    end: u64,
    /// The length of each unused stretch before the end, by its offset. No two touch.
    gaps: BTreeMap<u64, u64>,
}

impl Space {
    /// The file, positioned at an offset.
    fn file_at(&mut self, offset: u64) -> io::Result<&mut File> {
        let file = match self.file.take() {
            Some(file) => self.file.insert(file),
            None => self.file.insert(tempfile::tempfile()?),
        };
        file.seek(SeekFrom::Start(offset))?;
        Ok(file)
    }

    /// The offset of the first room for `length` bytes.
    fn claim(&mut self, length: u64) -> u64 {
        let Some((&offset, &gap)) = self.gaps.iter().find(|(_, gap)| **gap >= length) else {
            self.end += length;
            return self.end - length;
        };
        self.gaps.remove(&offset);
        if gap > length {
            self.gaps.insert(offset + length, gap - length);
        }
        offset
    }

    /// Frees a stretch and joins it to any gap beside it. One at the end shortens the file.
    fn release(&mut self, mut offset: u64, length: u64) {
        let end = offset + length + self.gaps.remove(&(offset + length)).unwrap_or(0);
        if let Some((&before, &gap)) = self.gaps.range(..offset).next_back()
            && before + gap == offset
        {
            self.gaps.remove(&before);
            offset = before;
        }
        if end < self.end {
            self.gaps.insert(offset, end - offset);
            return;
        }
        self.end = offset;
        if let Some(file) = &self.file {
            // If the file will not shrink, its end is used again all the same.
            file.set_len(offset).ok();
        }
    }
}

/// The handle through which all threads store members.
#[derive(Default)]
pub struct Spool(Arc<Mutex<Space>>);

/// One member, with the companions that it needs to be decoded.
#[derive(Debug)]
pub struct SpooledMember {
    bytes: Spooled,
    /// By their extensions.
    companions: BTreeMap<&'static str, Spooled>,
}

impl SpooledMember {
    pub fn read(&self) -> io::Result<FileContents> {
        let mut companions = Vec::new();
        for (&extension, spooled) in &self.companions {
            let bytes = spooled.read()?;
            companions.push(Companion { extension, bytes });
        }
        Ok(FileContents {
            bytes: self.bytes.read()?,
            companions: Rc::new(Companions(companions)),
        })
    }
}

/// One file's bytes. Their room is given back when this is dropped.
#[derive(Debug)]
pub struct Spooled {
    space: Arc<Mutex<Space>>,
    offset: u64,
    length: usize,
}

impl Spool {
    pub fn store_member(&self, member: Member<'_>) -> io::Result<SpooledMember> {
        let mut companions = BTreeMap::new();
        for companion in &member.companions.0 {
            companions.insert(companion.extension, self.store(&companion.bytes)?);
        }
        Ok(SpooledMember {
            bytes: self.store(member.bytes)?,
            companions,
        })
    }

    pub fn store(&self, bytes: &[u8]) -> io::Result<Spooled> {
        let offset = locked(&self.0).claim(room_for(bytes.len()));
        let spooled = Spooled {
            space: Arc::clone(&self.0),
            offset,
            length: bytes.len(),
        };
        let written = locked(&self.0)
            .file_at(offset)
            .and_then(|file| file.write_all(bytes));
        written.map(|()| spooled)
    }

    #[cfg(test)]
    pub fn file_bytes(&self) -> u64 {
        locked(&self.0)
            .file
            .as_ref()
            .map_or(0, |file| file.metadata().unwrap().len())
    }
}

/// An empty member takes a byte, so that no two have one offset.
fn room_for(length: usize) -> u64 {
    length.max(1) as u64
}

impl Spooled {
    pub fn read(&self) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; self.length];
        locked(&self.space)
            .file_at(self.offset)?
            .read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

impl Drop for Spooled {
    fn drop(&mut self) {
        locked(&self.space).release(self.offset, room_for(self.length));
    }
}
