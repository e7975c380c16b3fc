//! Reading files within a limit, and walking folders.

use std::collections::HashSet;
use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use crate::limits::{self, MIB};

/// A whole file. One longer than `limit` fails as [`io::ErrorKind::FileTooLarge`].
pub fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let too_large = || {
        io::Error::new(
            io::ErrorKind::FileTooLarge,
            format!("the file is past the limit of {} MiB", limit / MIB),
        )
    };
    let unreadable =
        |error: io::Error| io::Error::new(error.kind(), format!("cannot be read: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let length = usize::try_from(file.metadata().map_err(unreadable)?.len())
        .ok()
        .filter(|&length| length <= limit)
        .ok_or_else(too_large)?;
    let mut bytes = Vec::with_capacity(length + 1);
    file.take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() > limit {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// What tells one version of a file from the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    bytes: u64,
    modified: Option<SystemTime>,
}

/// None unless `path` is a file.
pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok().filter(Metadata::is_file)?;
    Some(Stamp {
        bytes: metadata.len(),
        modified: metadata.modified().ok(),
    })
}

/// Files that are being read, and must not be written over by any path or link that leads to them.
pub struct Inputs(HashSet<PathBuf>);

impl Inputs {
    pub fn new<'a>(files: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        Self(
            files
                .into_iter()
                .filter_map(|file| file.canonicalize().ok())
                .collect(),
        )
    }

    pub fn holds(&self, path: &Path) -> bool {
        absolute(path)
            .canonicalize()
            .is_ok_and(|real| self.0.contains(&real))
    }

    pub fn refuse(&self, output: &Path) -> Result<(), String> {
        if self.holds(output) {
            return Err(format!(
                "{} is an input, and is not written over",
                output.display()
            ));
        }
        Ok(())
    }
}

/// Whether anything has this name, be it only a link that leads nowhere.
pub fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// The path itself, or all the files below a folder, in order of name. Hidden files are passed over.
/// A folder that cannot be listed is returned as it is, so that reading it reports the cause.
pub fn below(path: &Path) -> Vec<PathBuf> {
    fn visit(path: &Path, above: &mut Vec<PathBuf>, found: &mut Vec<PathBuf>) {
        let Ok(entries) = std::fs::read_dir(path) else {
            return found.push(path.to_owned());
        };
        let real = path.canonicalize().unwrap_or_default();
        if above.contains(&real) || above.len() > limits::NESTING {
            return;
        }
        above.push(real);
        let is_wanted =
            |name: &str| !name.starts_with('.') && name != "__MACOSX" && name != "Thumbs.db";
        let mut paths: Vec<PathBuf> = entries
            .flatten()
            .filter(|entry| is_wanted(&entry.file_name().to_string_lossy()))
            .map(|entry| entry.path())
            .collect();
        paths.sort();
        for path in paths {
            // Pipes and sockets would never finish reading.
            match path.metadata() {
                Ok(metadata) if metadata.is_dir() => visit(&path, above, found),
                Ok(metadata) if !metadata.is_file() => {}
                _ => found.push(path),
            }
        }
        above.pop();
    }
    let mut found = Vec::new();
    visit(path, &mut Vec::new(), &mut found);
    found
}

/// The files of several paths, each once.
pub fn below_all(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut seen = HashSet::new();
    paths
        .iter()
        .flat_map(|path| below(path))
        .filter(|file| seen.insert(file.clone()))
        .collect()
}

/// From the root, with `.` and `..` worked out. The file need not exist.
pub fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in std::path::absolute(path)
        .unwrap_or_else(|_| path.to_owned())
        .components()
    {
        if component == Component::ParentDir {
            // The parent of a link is the parent of its target.
            clean = clean.canonicalize().unwrap_or(clean);
            clean.pop();
        } else {
            clean.push(component);
        }
    }
    clean
}

pub fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}
