//! Notices files that arrive, change or go. It polls, which works on network folders too.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::workers::Workers;
use crate::files::{self, Stamp, stamp};
use crate::panics::locked;
use crate::workspace::Workspace;

const INTERVAL: Duration = Duration::from_millis(if cfg!(test) { 40 } else { 700 });

#[derive(Default)]
struct Watched {
    /// The sources whose new files are taken in.
    folders: Vec<PathBuf>,
    /// As each file was when it was handed over to be read.
    known: HashMap<PathBuf, Option<Stamp>>,
}

#[derive(Clone)]
pub struct Watcher(Arc<Mutex<Watched>>);

impl Watcher {
    pub(super) fn start(workers: Workers) -> Self {
        let watched = Arc::new(Mutex::default());
        let weak = Arc::downgrade(&watched);
        std::thread::spawn(move || {
            let mut unsettled = HashMap::new();
            while let Some(watcher) = weak.upgrade().map(Self) {
                let started = Instant::now();
                let (changed, gone) = watcher.poll(&mut unsettled);
                drop(watcher);
                if !(changed.is_empty() && gone.is_empty()) {
                    workers.send(|app| app.refresh(changed, gone));
                }
                // A large folder is looked at less often, so that watching takes no more than a two-hundredth of a core.
                std::thread::sleep(INTERVAL.max(200 * started.elapsed()).min(20 * INTERVAL));
            }
        });
        Self(watched)
    }

    pub fn follow(&self, workspace: &Workspace) {
        let folders = if workspace.watch_folders {
            workspace.sources.as_slice()
        } else {
            &[]
        };
        let mut watched = locked(&self.0);
        if watched.folders != folders {
            watched.folders = folders.to_vec();
        }
    }

    pub fn note(&self, files: &[PathBuf]) {
        let stamps: Vec<(PathBuf, Option<Stamp>)> = files
            .iter()
            .map(|file| (file.clone(), stamp(file)))
            .collect();
        locked(&self.0).known.extend(stamps);
    }

    pub fn forget(&self) {
        *locked(&self.0) = Watched::default();
    }

    /// The files that differ from what is known and have held still since the last look: those to read, and those gone.
    fn poll(
        &self,
        unsettled: &mut HashMap<PathBuf, Option<Stamp>>,
    ) -> (Vec<PathBuf>, HashSet<PathBuf>) {
        let folders = locked(&self.0).folders.clone();
        let folders: Vec<PathBuf> = folders.into_iter().filter(|path| path.is_dir()).collect();
        let is_finished = |file: &PathBuf| {
            !file.extension().is_some_and(|extension| {
                ["part", "tmp", "crdownload"]
                    .iter()
                    .any(|partial| extension == *partial)
            })
        };
        let mut paths: HashSet<PathBuf> = files::below_all(&folders)
            .into_iter()
            .filter(is_finished)
            .collect();
        paths.extend(locked(&self.0).known.keys().cloned());
        let stamps: Vec<(Option<Stamp>, PathBuf)> =
            paths.into_iter().map(|path| (stamp(&path), path)).collect();
        let mut changed = Vec::new();
        let mut gone = HashSet::new();
        let before = std::mem::take(unsettled);
        let mut watched = locked(&self.0);
        for (now, path) in stamps {
            if watched.known.get(&path).copied().flatten() == now {
                continue;
            } else if before.get(&path) != Some(&now) {
                unsettled.insert(path, now);
            } else if now.is_some() {
                watched.known.insert(path.clone(), now);
                changed.push(path);
            } else if folders.iter().any(|folder| path.starts_with(folder)) {
                watched.known.remove(&path);
                gone.insert(path);
            }
        }
        changed.sort();
        (changed, gone)
    }
}
