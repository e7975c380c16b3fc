//! Writing a file whole or not at all.
//!
//! The bytes first go into a file with no name, which vanishes however the program ends. Only a
//! complete result is copied to a hidden file beside its destination, and renamed.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use tempfile::NamedTempFile;

use crate::files;
use crate::panics::locked;

/// A file that could not be written. Whatever had its name is as it was.
#[derive(Debug, thiserror::Error)]
#[error("{}: cannot be written: {source}", path.display())]
pub struct WriteError {
    pub path: PathBuf,
    pub source: io::Error,
}

/// What to do about a file that already has the output's name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Existing {
    Replace,
    /// The write fails.
    Keep,
}

/// Lets another thread stop a write.
#[derive(Clone, Debug, Default)]
pub struct StopSignal(Arc<Mutex<bool>>);

impl StopSignal {
    /// Once this returns, the write has either finished or will leave nothing on the disk.
    pub fn stop(&self) {
        *locked(&self.0) = true;
    }

    pub fn is_stopped(&self) -> bool {
        *locked(&self.0)
    }

    /// Does `work` unless the write was stopped, and holds off a stop until it is done.
    fn unless_stopped<T>(&self, work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let is_stopped = locked(&self.0);
        if *is_stopped {
            Err(io::Error::other("it was stopped"))
        } else {
            work()
        }
    }
}

/// The unnamed file that an output is put together in.
pub struct Draft {
    file: File,
    stop: StopSignal,
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stop.unless_stopped(|| self.file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for Draft {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

/// A file to be written.
#[derive(Clone, Debug)]
pub struct Output {
    pub path: PathBuf,
    pub existing: Existing,
    pub stop: StopSignal,
}

impl Output {
    /// An output that replaces any file of its name, and that nothing will stop.
    pub fn replacing(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            existing: Existing::Replace,
            stop: StopSignal::default(),
        }
    }

    /// Gives the output its name only when `fill` has succeeded.
    pub fn write(
        &self,
        fill: impl FnOnce(&mut BufWriter<Draft>) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        self.with_destination(|destination| {
            let file = tempfile::tempfile_in(files::folder_of(destination))?;
            let mut writer = BufWriter::with_capacity(
                1 << 16,
                Draft {
                    file,
                    stop: self.stop.clone(),
                },
            );
            fill(&mut writer)?;
            let mut draft = writer.into_inner()?.file;
            draft.rewind()?;
            self.put_in_place(destination, |file| io::copy(&mut draft, file).map(drop))
        })
    }

    /// For what the user made by hand: the text is on the disk before it takes the old file's
    /// place.
    pub fn write_text(&self, text: &str) -> Result<(), WriteError> {
        self.with_destination(|destination| {
            self.put_in_place(destination, |file| {
                file.write_all(text.as_bytes())?;
                file.sync_all()
            })
        })
    }

    /// Follows links, refuses what must not be replaced and makes the folders, then calls `write`.
    fn with_destination(
        &self,
        write: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        // A link is written through, not replaced.
        let destination = self
            .path
            .canonicalize()
            .unwrap_or_else(|_| self.path.clone());
        let written = match destination.metadata() {
            Ok(old) if !old.is_file() || old.permissions().readonly() => {
                Err(io::Error::other("it is read-only, or not an ordinary file"))
            }
            _ if destination.ancestors().skip(1).any(Path::is_file) => Err(io::Error::other(
                "a file has the name of one of its folders",
            )),
            _ => std::fs::create_dir_all(files::folder_of(&destination))
                .and_then(|()| write(&destination)),
        };
        written.map_err(|source| WriteError {
            path: self.path.clone(),
            source,
        })
    }

    /// Fills a hidden file beside the destination, and renames it.
    fn put_in_place(
        &self,
        destination: &Path,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> io::Result<()> {
        self.stop.unless_stopped(|| {
            // Made as any new file is, since a temporary one would be private to its owner.
            let mut hidden = tempfile::Builder::new()
                .prefix(".wxlens-")
                .make_in(files::folder_of(destination), |path| File::create_new(path))?;
            if let Ok(old) = destination.metadata() {
                hidden.as_file().set_permissions(old.permissions())?;
            }
            fill(hidden.as_file_mut())?;
            match self.existing {
                Existing::Replace => hidden
                    .persist(destination)
                    .map(drop)
                    .map_err(io::Error::from),
                Existing::Keep => rename_unless_taken(hidden, destination),
            }
        })
    }
}

fn rename_unless_taken(hidden: NamedTempFile, destination: &Path) -> io::Result<()> {
    let Err(refusal) = hidden.persist_noclobber(destination) else {
        return Ok(());
    };
    if files::is_taken(destination) {
        return Err(io::Error::other(
            "another file has taken its name, and is left as it is",
        ));
    }
    // Some file systems have only the plain rename.
    refusal
        .file
        .persist(destination)
        .map(drop)
        .map_err(io::Error::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names_in(folder: &Path) -> Vec<String> {
        std::fs::read_dir(folder)
            .unwrap()
            .map(|entry| files::name_of(&entry.unwrap().path()))
            .collect()
    }

    #[test]
    fn a_file_that_appears_during_the_write_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let output = Output {
            existing: Existing::Keep,
            ..Output::replacing(&folder.path().join("a"))
        };
        let written = output.write(|out| {
            std::fs::write(&output.path, "theirs")?;
            out.write_all(b"ours")
        });
        assert!(
            written
                .unwrap_err()
                .to_string()
                .contains("another file has taken its name")
        );
        assert_eq!(std::fs::read(&output.path).unwrap(), b"theirs");
        assert_eq!(names_in(folder.path()), ["a"]);
    }

    #[cfg(unix)]
    #[test]
    fn nothing_has_a_name_while_it_is_written_or_once_it_is_stopped() {
        let folder = tempfile::tempdir().unwrap();
        let output = Output::replacing(&folder.path().join("a"));
        let written = output.write(|out| {
            out.write_all(&[0; 200_000])?;
            assert_eq!(names_in(folder.path()), [""; 0]);
            output.stop.stop();
            Ok(())
        });
        assert!(written.unwrap_err().to_string().contains("it was stopped"));
        assert_eq!(names_in(folder.path()), [""; 0]);
    }
}
