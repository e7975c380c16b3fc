//! Reading files within a limit, walking folders, and telling whether a file has changed.

use std::collections::HashSet;
use std::fs::{File, Metadata, ReadDir};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use crate::limits::{self, MIB};

/// A whole file. One longer than `limit_bytes` fails as [`io::ErrorKind::FileTooLarge`].
pub fn read(path: &Path, limit_bytes: usize) -> io::Result<Vec<u8>> {
    let too_large = || {
        let message = format!("the file is past the limit of {} MiB", limit_bytes / MIB);
        io::Error::new(io::ErrorKind::FileTooLarge, message)
    };
    let unreadable =
        |error: io::Error| io::Error::new(error.kind(), format!("cannot be read: {error}"));

    let file = File::open(path).map_err(unreadable)?;
    let length = match usize::try_from(file.metadata().map_err(unreadable)?.len()) {
        Ok(length) if length <= limit_bytes => length,
        _ => return Err(too_large()),
    };
    // A pipe states no length, and a file may grow while it is read.
    let mut bytes = Vec::with_capacity(length + 1);
    file.take(limit_bytes as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() > limit_bytes {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The folder that holds `path`: `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// The last part of a path, for display.
pub fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

/// What tells one version of a file from the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FileVersion {
    bytes: u64,
    modified: Option<SystemTime>,
}

impl FileVersion {
    /// None unless `path` is a file.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(Metadata::is_file)?;
        Some(Self {
            bytes: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }
}

/// Files that are being read, and must not be written over by any path or link that leads to them.
pub struct InputFiles(HashSet<PathBuf>);

/// An output that would replace one of the inputs.
#[derive(Debug, thiserror::Error)]
#[error("{} is an input, and is not written over", .0.display())]
pub struct OutputIsInput(PathBuf);

impl InputFiles {
    pub fn new<'a>(files: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        Self(
            files
                .into_iter()
                .filter_map(|file| file.canonicalize().ok())
                .collect(),
        )
    }

    pub fn contains(&self, path: &Path) -> bool {
        absolute(path)
            .canonicalize()
            .is_ok_and(|real| self.0.contains(&real))
    }

    pub fn check_output(&self, output: &Path) -> Result<(), OutputIsInput> {
        if self.contains(output) {
            return Err(OutputIsInput(output.to_owned()));
        }
        Ok(())
    }
}

/// Whether anything has this name, be it only a link that leads nowhere.
pub fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// The path itself, or all the files below a folder, in order of name. Hidden files are passed
/// over.
///
/// A folder that cannot be listed is returned as it is, so that reading it reports the cause.
pub fn below(path: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    walk(path, &mut Vec::new(), &mut found);
    found
}

/// `ancestors` holds the real paths of the folders above, which shows up a link that leads in a
/// circle.
fn walk(path: &Path, ancestors: &mut Vec<PathBuf>, found: &mut Vec<PathBuf>) {
    let Ok(entries) = std::fs::read_dir(path) else {
        found.push(path.to_owned());
        return;
    };
    let real = path.canonicalize().unwrap_or_default();
    if ancestors.contains(&real) || ancestors.len() > limits::NESTING {
        return;
    }
    ancestors.push(real);
    for child in sorted_visible(entries) {
        match child.metadata() {
            Ok(metadata) if metadata.is_dir() => walk(&child, ancestors, found),
            // Pipes and sockets would never finish reading.
            Ok(metadata) if !metadata.is_file() => {}
            _ => found.push(child),
        }
    }
    ancestors.pop();
}

fn sorted_visible(entries: ReadDir) -> Vec<PathBuf> {
    let is_hidden = |name: &str| name.starts_with('.') || name == "__MACOSX" || name == "Thumbs.db";
    let mut paths: Vec<PathBuf> = entries
        .flatten()
        .filter(|entry| !is_hidden(&entry.file_name().to_string_lossy()))
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    paths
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
    let rooted = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut clean = PathBuf::new();
    for component in rooted.components() {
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
