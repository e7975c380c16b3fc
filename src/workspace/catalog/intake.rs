//! Taking in files that may have been read before.
//!
//! A new version of a file replaces the old one, unless it seems to have been caught half written.

use std::collections::HashSet;
use std::path::PathBuf;

use super::{Catalog, Entry, Failure, Origin, ScannedFile, SeriesFrame};
use crate::formats::{Error, ErrorKind};
use crate::workspace::ByteSource;

/// What became of one file.
pub struct FileOutcome {
    pub path: PathBuf,
    /// The first error of a file that gave no product at all.
    pub error: Option<Error>,
}

/// What a batch of files changed in the catalog.
#[derive(Default)]
pub struct CatalogChanges {
    /// It leaves out the files whose last good version was kept.
    pub files: Vec<FileOutcome>,
    /// What the same files had given before.
    pub replaced: Vec<SeriesFrame>,
    pub added: Vec<SeriesFrame>,
}

fn paths_of(scans: &[ScannedFile]) -> HashSet<PathBuf> {
    scans.iter().map(|scanned| scanned.path.clone()).collect()
}

/// Whether a file that gave products before gives none now, or newly ends early.
fn is_half_written(scanned: &ScannedFile, before: &[SeriesFrame]) -> bool {
    let old: Vec<&SeriesFrame> = before
        .iter()
        .filter(|listed| listed.entry.origin.path == scanned.path)
        .collect();
    if old.is_empty() {
        return false;
    }
    let was_cut = old.iter().any(|listed| listed.entry.is_cut_short());
    let is_cut = scanned.entries.iter().any(|entry| entry.is_cut_short());
    scanned.entries.is_empty() || (is_cut && !was_cut)
}

impl Catalog {
    pub fn take_in(&mut self, mut scans: Vec<ScannedFile>) -> CatalogChanges {
        let mut changes = CatalogChanges::default();
        if scans.iter().any(|file| self.paths.contains(&file.path)) {
            changes.replaced = self.make_way_for(&mut scans);
        }
        for scanned in scans {
            let error = match scanned.failures.first() {
                Some(failure) if scanned.entries.is_empty() => Some(failure.error.clone()),
                _ => None,
            };
            changes.files.push(FileOutcome {
                path: scanned.path.clone(),
                error,
            });
            self.being_rewritten.remove(&scanned.path);
            changes.added.extend(self.add(scanned));
        }
        changes
    }

    /// Gives what the files held before, and forgets it. Half-written files leave `scans` instead.
    fn make_way_for(&mut self, scans: &mut Vec<ScannedFile>) -> Vec<SeriesFrame> {
        let scanned_paths = paths_of(scans);
        let before = self.list(|entry| scanned_paths.contains(&entry.origin.path));
        for scanned in scans.extract_if(.., |scanned| is_half_written(scanned, &before)) {
            self.keep_last_good_version(scanned);
        }
        let replaced_paths = paths_of(scans);
        self.remove(|path| replaced_paths.contains(path));
        before
    }

    /// Notes that files have begun to change. That lasts until they are taken in whole, or go.
    pub fn mark_being_rewritten(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.being_rewritten.extend(paths);
    }

    pub fn is_being_rewritten(&self, entry: &Entry) -> bool {
        self.being_rewritten.contains(&entry.origin.path)
    }

    /// Leaves the file's old products in place, and lists a failure that says so.
    fn keep_last_good_version(&mut self, scanned: ScannedFile) {
        let reason = match scanned.failures.first() {
            Some(failure) => failure.error.message.as_str(),
            None => "it is cut short",
        };
        let message =
            format!("the last good version is shown, because the file has changed and {reason}");
        let error = Error::about_file(ErrorKind::Malformed, scanned.path.display(), message);
        self.failures
            .retain(|failure| failure.origin.path != scanned.path);
        self.being_rewritten.insert(scanned.path.clone());
        let origin = Origin {
            path: scanned.path,
            ..Origin::default()
        };
        self.failures
            .push(Failure::new(origin, ByteSource::File, error));
    }
}
