//! Notices files that arrive, change or go. It polls, which works on network folders too.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use crate::files::{self, FileVersion};
use crate::panics::locked;

const SHORTEST_INTERVAL: Duration = Duration::from_millis(if cfg!(test) { 40 } else { 700 });
const LONGEST_INTERVAL: Duration = SHORTEST_INTERVAL.saturating_mul(20);
/// The wait is this many times as long as the last poll took, so a large folder costs little.
const WAIT_PER_POLL: u32 = 200;
/// The extensions that downloads have until they are complete.
const PARTIAL_EXTENSIONS: [&str; 3] = ["part", "tmp", "crdownload"];

/// Each file's version, or None where there is no file.
type Versions = HashMap<PathBuf, Option<FileVersion>>;

/// The files that differ from when they were read, and have held still since the poll before.
#[derive(Default)]
pub struct FileChanges {
    /// New or rewritten.
    pub changed: Vec<PathBuf>,
    pub gone: HashSet<PathBuf>,
    /// Those that have only now begun to differ, and may still be being written.
    pub changing: Vec<PathBuf>,
}

/// What the window and the watching thread share.
#[derive(Default)]
struct Watched {
    /// The sources whose new files are taken in.
    folders: Vec<PathBuf>,
    /// As each file was when it was handed over to be read.
    known: Versions,
}

/// A handle on the watching thread, which ends when the last handle is dropped.
#[derive(Clone)]
pub struct Watcher(Arc<Mutex<Watched>>);

impl Watcher {
    pub fn start(report: impl Fn(FileChanges) + Send + 'static) -> Self {
        let watched = Arc::new(Mutex::default());
        let weak = Arc::downgrade(&watched);
        std::thread::spawn(move || watch(&weak, report));
        Self(watched)
    }

    pub fn set_folders(&self, folders: &[PathBuf]) {
        let mut watched = locked(&self.0);
        if watched.folders != folders {
            watched.folders = folders.to_vec();
        }
    }

    /// Records files as they are now, just before they are read.
    pub fn add_files(&self, files: &[PathBuf]) {
        let versions = versions_of(files.iter().cloned());
        locked(&self.0).known.extend(versions);
    }

    pub fn forget_all(&self) {
        *locked(&self.0) = Watched::default();
    }
}

fn versions_of(paths: impl IntoIterator<Item = PathBuf>) -> Versions {
    let mut versions = Versions::new();
    for path in paths {
        let version = FileVersion::of(&path);
        versions.insert(path, version);
    }
    versions
}

fn is_partial(file: &Path) -> bool {
    file.extension().is_some_and(|extension| {
        PARTIAL_EXTENSIONS
            .iter()
            .any(|partial| extension == *partial)
    })
}

fn watch(weak: &Weak<Mutex<Watched>>, report: impl Fn(FileChanges)) {
    let mut unsettled = Versions::new();
    while let Some(watched) = weak.upgrade() {
        let started = Instant::now();
        let changes = poll(&watched, &mut unsettled);
        drop(watched);
        if !(changes.changed.is_empty() && changes.gone.is_empty() && changes.changing.is_empty()) {
            report(changes);
        }
        std::thread::sleep(
            (WAIT_PER_POLL * started.elapsed()).clamp(SHORTEST_INTERVAL, LONGEST_INTERVAL),
        );
    }
}

/// `unsettled` carries the files that differed at the last poll, which may still be being written.
fn poll(watched: &Mutex<Watched>, unsettled: &mut Versions) -> FileChanges {
    // The disk is never touched under the lock, which the window's thread takes every frame.
    let mut folders = locked(watched).folders.clone();
    folders.retain(|path| path.is_dir());
    let mut paths: HashSet<PathBuf> = files::below_all(&folders)
        .into_iter()
        .filter(|file| !is_partial(file))
        .collect();
    paths.extend(locked(watched).known.keys().cloned());
    let versions = versions_of(paths);

    let at_last_poll = std::mem::take(unsettled);
    let mut changes = FileChanges::default();
    let known = &mut locked(watched).known;
    for (path, version) in versions {
        if known.get(&path).copied().flatten() == version {
            continue;
        }
        if at_last_poll.get(&path) != Some(&version) {
            if version.is_some() && known.contains_key(&path) && !at_last_poll.contains_key(&path) {
                changes.changing.push(path.clone());
            }
            unsettled.insert(path, version);
        } else if version.is_some() {
            known.insert(path.clone(), version);
            changes.changed.push(path);
        } else if folders.iter().any(|folder| path.starts_with(folder)) {
            // A file that was opened by name stays on show when it goes.
            known.remove(&path);
            changes.gone.insert(path);
        }
    }
    changes.changed.sort();
    changes
}
