//! Reading files within a limit, writing them whole or not at all, and walking folders.

use std::fs::File;
use std::io::{self, BufWriter, Read};
use std::path::{Component, Path, PathBuf};

use crate::limits::{self, MIB};

/// A whole file. One longer than `limit` fails as [`io::ErrorKind::FileTooLarge`].
pub fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let too_large =
        || io::Error::new(io::ErrorKind::FileTooLarge, format!("the file is past the limit of {} MiB", limit / MIB));
    let unreadable = |error: io::Error| io::Error::new(error.kind(), format!("cannot be read: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let length = usize::try_from(file.metadata().map_err(unreadable)?.len())
        .ok()
        .filter(|&length| length <= limit)
        .ok_or_else(too_large)?;
    let mut bytes = Vec::with_capacity(length + 1);
    file.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

pub type Writer<'a> = BufWriter<&'a File>;

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Fills a file beside `path`, and gives it that name only when `fill` has succeeded.
pub fn write_whole(path: &Path, fill: impl FnOnce(&mut Writer<'_>) -> io::Result<()>) -> Result<(), String> {
    let write = || -> io::Result<()> {
        // A link is written through, not replaced.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file() || existing.permissions().readonly()) {
            return Err(io::Error::other("it is read-only, or not an ordinary file"));
        }
        std::fs::create_dir_all(folder_of(&path))?;
        // Made as any new file is, since a temporary one would be private to its owner.
        let file =
            tempfile::Builder::new().prefix(".wxlens-").make_in(folder_of(&path), |path| File::create_new(path))?;
        existing.map_or(Ok(()), |existing| file.as_file().set_permissions(existing.permissions()))?;
        let mut writer = BufWriter::with_capacity(1 << 16, file.as_file());
        fill(&mut writer)?;
        writer.into_inner()?;
        file.persist(&path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| format!("{}: cannot be written: {error}", path.display()))
}

/// The path itself, or all the files below a folder, in order of name. Hidden files are passed over.
/// A folder that cannot be listed is returned as it is, so that reading it reports the cause.
pub fn below(path: &Path) -> Vec<PathBuf> {
    fn visit(path: &Path, above: &mut Vec<PathBuf>, found: &mut Vec<PathBuf>) {
        let Ok(entries) = std::fs::read_dir(path) else { return found.push(path.to_owned()) };
        let real = path.canonicalize().unwrap_or_default();
        if above.contains(&real) || above.len() > limits::NESTING {
            return;
        }
        above.push(real);
        let is_wanted = |name: &str| !name.starts_with('.') && name != "__MACOSX" && name != "Thumbs.db";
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
    let mut seen = std::collections::HashSet::new();
    paths.iter().flat_map(|path| below(path)).filter(|file| seen.insert(file.clone())).collect()
}

/// From the root, with `.` and `..` worked out. The file need not exist.
pub fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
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
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
