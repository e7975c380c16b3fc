//! Reads files and folders on workers, and hands them to the window in batches.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Weak};

use rayon::prelude::*;

use super::watcher::{FileChanges, Watcher};
use super::workers::MailSender;
use super::{Mailbox, Opening, Workers};
use crate::files;
use crate::formats::{self, PassedOver, SiftedFiles};
use crate::render::DisplayOptions;
use crate::workspace::{Resources, ScannedFile, Workspace};

/// Files are handed to the window this many at a time.
const BATCH_FILES: usize = 64;

/// Why files are read.
#[derive(Clone, Copy, PartialEq)]
pub enum LoadReason {
    /// The user opened them.
    Opened,
    /// They are the sources of a workspace that was opened.
    Workspace,
    /// The watcher saw them change, and they had given products.
    Changed,
    /// The watcher saw them, and they had given no product before.
    Arrived,
}

/// Some files that have been read.
pub struct ScannedBatch {
    pub scans: Vec<ScannedFile>,
    /// The files that the user gave by name, and not as part of a folder.
    pub named_files: Arc<HashSet<PathBuf>>,
    /// The paths that the user opened. Only the first batch that has a product carries them.
    pub paths_to_show: Option<Vec<PathBuf>>,
}

/// One step of a load. They come in this order.
pub enum LoadStep {
    FilesFound {
        /// The folders that the user opened.
        folders: Vec<PathBuf>,
        file_count: usize,
        passed_over: PassedOver,
    },
    Read(ScannedBatch),
    Finished,
}

/// Something that the loader has for the window.
pub enum LoadEvent {
    /// The paths that the user opened have been sorted by kind.
    Sorted(Box<Opening>),
    Step {
        reason: LoadReason,
        step: LoadStep,
        /// The loader's generation when the load began.
        generation: usize,
    },
    FilesChanged(FileChanges),
}

/// How far one load has come.
#[derive(Default)]
struct Job {
    done: AtomicUsize,
    total: AtomicUsize,
    is_cancelled: AtomicBool,
}

/// How far all the loads together have come, in files.
#[derive(Default)]
pub struct LoadProgress {
    pub done: usize,
    pub total: usize,
}

/// Starts loads, and watches what has been loaded.
pub struct Loader {
    workers: Workers,
    events: Mailbox<LoadEvent>,
    /// Each lives as long as its worker.
    jobs: Vec<Weak<Job>>,
    watcher: Watcher,
    /// Counts the times that everything was closed, so that late results can be dropped.
    generation: usize,
}

impl Loader {
    pub fn new(workers: &Workers) -> Self {
        let events = Mailbox::new(workers.context());
        let sender = events.sender();
        let watcher = Watcher::start(move |changes| sender.send(LoadEvent::FilesChanged(changes)));
        Self {
            workers: workers.clone(),
            events,
            jobs: Vec::new(),
            watcher,
            generation: 0,
        }
    }

    pub fn next_event(&self) -> Option<LoadEvent> {
        loop {
            match self.events.take()? {
                LoadEvent::Step { generation, .. } if generation != self.generation => {}
                event => return Some(event),
            }
        }
    }

    /// Sorts paths by kind, which takes a look at each file.
    pub fn sort(&self, paths: Vec<PathBuf>, default_options: DisplayOptions) {
        let sender = self.events.sender();
        self.workers.spawn(move || {
            sender.send(LoadEvent::Sorted(Box::new(Opening::of(
                paths,
                &default_options,
            ))))
        });
    }

    /// Reads these files, and those below these folders.
    pub fn load(&mut self, paths: Vec<PathBuf>, reason: LoadReason, resources: &Arc<Resources>) {
        if paths.is_empty() {
            return;
        }
        let job = Arc::new(Job::default());
        self.jobs.retain(|job| job.strong_count() > 0);
        self.jobs.push(Arc::downgrade(&job));
        let load = Load {
            reason,
            generation: self.generation,
            job,
            resources: Arc::clone(resources),
            watcher: self.watcher.clone(),
            sender: self.events.sender(),
        };
        self.workers.spawn(move || load.run(paths));
    }

    /// None while nothing is loading.
    pub fn progress(&self) -> Option<LoadProgress> {
        let mut sum: Option<LoadProgress> = None;
        for job in self.jobs.iter().filter_map(Weak::upgrade) {
            let sum = sum.get_or_insert_default();
            sum.done += job.done.load(Ordering::Relaxed);
            sum.total += job.total.load(Ordering::Relaxed);
        }
        sum
    }

    /// Stops reading. What has been read stays.
    pub fn cancel(&self) {
        for job in self.jobs.iter().filter_map(Weak::upgrade) {
            job.is_cancelled.store(true, Ordering::Relaxed);
        }
    }

    /// Stops reading and watching, and drops whatever is still on its way.
    pub fn reset(&mut self) {
        self.cancel();
        self.generation += 1;
        self.watcher.forget_all();
    }

    /// Watches the workspace's folders for new files, if it asks for that.
    pub fn watch(&self, workspace: &Workspace) {
        self.watcher.set_folders(if workspace.watch_folders {
            &workspace.sources
        } else {
            &[]
        });
    }
}

/// One load, as its worker sees it.
struct Load {
    reason: LoadReason,
    generation: usize,
    job: Arc<Job>,
    resources: Arc<Resources>,
    watcher: Watcher,
    sender: MailSender<LoadEvent>,
}

impl Load {
    fn run(self, paths: Vec<PathBuf>) {
        let SiftedFiles {
            kept: files,
            passed_over,
        } = self.find_files(&paths);
        self.job.total.store(files.len(), Ordering::Relaxed);

        let mut unshown_paths = (self.reason == LoadReason::Opened).then_some(paths);
        let (folders, named_files): (Vec<_>, Vec<_>) = unshown_paths
            .iter()
            .flatten()
            .cloned()
            .partition(|path| path.is_dir());
        self.send(LoadStep::FilesFound {
            folders,
            file_count: files.len(),
            passed_over,
        });

        let named_files = Arc::new(HashSet::from_iter(named_files));
        // The load has a pool of its own, so that drawing never queues behind a folder.
        let pool = if files.len() > 1 {
            rayon::ThreadPoolBuilder::new().build().ok()
        } else {
            None
        };
        for batch in files.chunks(BATCH_FILES) {
            let scans: Vec<ScannedFile> = match &pool {
                Some(pool) => pool.install(|| {
                    batch
                        .par_iter()
                        .filter_map(|file| self.scan(file))
                        .collect()
                }),
                None => batch.iter().filter_map(|file| self.scan(file)).collect(),
            };
            let has_product = scans.iter().any(|scanned| !scanned.entries.is_empty());
            let paths_to_show = if has_product {
                unshown_paths.take()
            } else {
                None
            };
            self.send(LoadStep::Read(ScannedBatch {
                scans,
                named_files: Arc::clone(&named_files),
                paths_to_show,
            }));
        }
        self.send(LoadStep::Finished);
    }

    /// The files to read. The others are watched too, and so are a shapefile's companions.
    fn find_files(&self, paths: &[PathBuf]) -> SiftedFiles {
        let files = files::below_all(paths);
        self.watcher.add_files(&files);
        self.watcher.add_files(&formats::companions_on_disk(&files));
        // What the watcher finds in a folder was not named by the user.
        let named: HashSet<&Path> = match self.reason {
            LoadReason::Arrived => HashSet::new(),
            _ => paths.iter().map(PathBuf::as_path).collect(),
        };
        formats::sift(files, |file| named.contains(file))
    }

    /// None once the load has been cancelled.
    fn scan(&self, file: &Path) -> Option<ScannedFile> {
        if self.job.is_cancelled.load(Ordering::Relaxed) {
            return None;
        }
        let scanned = self.resources.products.scan(file, &self.job.is_cancelled);
        self.job.done.fetch_add(1, Ordering::Relaxed);
        Some(scanned)
    }

    fn send(&self, step: LoadStep) {
        self.sender.send(LoadEvent::Step {
            reason: self.reason,
            step,
            generation: self.generation,
        });
    }
}
