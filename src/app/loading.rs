//! Opening files, folders and workspaces in the background.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Weak};

use rayon::prelude::*;

use super::App;
use super::document::{Document, WorkspaceFile};
use super::leaving::Destination;
use super::watcher::Watcher;
use super::workers::{Apply, Workers};
use crate::files;
use crate::formats::samples;
use crate::render::DisplayOptions;
use crate::workspace::{Catalog, Library, Scanned, Workspace, store};

/// Files are handed to the window this many at a time.
const BATCH_FILES: usize = 64;

#[derive(Default)]
pub struct Progress {
    pub done: AtomicUsize,
    pub total: AtomicUsize,
    pub cancelled: AtomicBool,
}

pub struct Loader {
    /// Each lives as long as its worker.
    jobs: Vec<Weak<Progress>>,
    pub watcher: Watcher,
    /// Opened together with products, and to be used once they are shown.
    waiting_palette: Option<PathBuf>,
    /// Counts the times that everything was closed, so that late results are dropped.
    generation: usize,
}

impl Loader {
    pub(super) fn new(workers: &Workers) -> Self {
        Self {
            jobs: Vec::new(),
            watcher: Watcher::start(workers.clone()),
            waiting_palette: None,
            generation: 0,
        }
    }

    /// A job counts as loading until this is dropped.
    pub fn begin(&mut self) -> Arc<Progress> {
        let progress = Arc::default();
        self.jobs.retain(|job| job.strong_count() > 0);
        self.jobs.push(Arc::downgrade(&progress));
        progress
    }

    /// The files done and in all, while any are loading.
    pub fn progress(&self) -> Option<(usize, usize)> {
        let counts = self.jobs.iter().filter_map(Weak::upgrade).map(|job| {
            (
                job.done.load(Ordering::Relaxed),
                job.total.load(Ordering::Relaxed),
            )
        });
        counts.reduce(|a, b| (a.0 + b.0, a.1 + b.1))
    }

    pub fn cancel(&self) {
        self.jobs
            .iter()
            .filter_map(Weak::upgrade)
            .for_each(|job| job.cancelled.store(true, Ordering::Relaxed));
    }
}

/// Why files are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    Opened,
    Workspace,
    Changed,
}

/// Paths that were opened together, by kind.
pub(super) struct Opening {
    paths: Vec<PathBuf>,
    workspace: Option<(Workspace, WorkspaceFile)>,
    palette: Option<PathBuf>,
    products: Vec<PathBuf>,
    complaints: Vec<String>,
}

impl Opening {
    fn of(paths: Vec<PathBuf>, usual_look: &DisplayOptions) -> Self {
        let whole = |path: PathBuf| {
            if samples::is_sample(&path) {
                path
            } else {
                files::absolute(&path)
            }
        };
        let (saved, rest): (Vec<_>, Vec<_>) = paths
            .iter()
            .cloned()
            .map(whole)
            .partition(|path| store::is_workspace(path));
        let (palettes, products): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|path| is_palette(path));
        let mut opening = Self {
            paths,
            workspace: None,
            palette: palettes.first().cloned(),
            products,
            complaints: Vec::new(),
        };
        if let Some(path) = saved.first() {
            let file = WorkspaceFile {
                path: path.clone(),
                stamp: files::stamp(path),
            };
            match Workspace::load(path, usual_look) {
                Ok(workspace) => opening.workspace = Some((workspace, file)),
                Err(why) => opening.complaints.push(why),
            }
        }
        let unused: Vec<String> = saved
            .iter()
            .skip(1)
            .chain(palettes.iter().skip(1))
            .map(|path| files::name_of(path))
            .collect();
        if !unused.is_empty() {
            let names = unused.join(", ");
            opening.complaints.push(format!(
                "One workspace and one palette open at a time. Not used: {names}"
            ));
        }
        opening
    }
}

fn is_palette(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["pal", "cpt"]
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    })
}

pub fn scan_all(
    files: &[PathBuf],
    library: &Library,
    progress: &Progress,
    mut hand_over: impl FnMut(Vec<Scanned>),
) {
    progress.total.store(files.len(), Ordering::Relaxed);
    // A pool of its own, so that drawing never queues behind a folder.
    let pool = (files.len() > 1)
        .then(|| rayon::ThreadPoolBuilder::new().build().ok())
        .flatten();
    let scan = |file: &PathBuf| {
        let scanned = (!progress.cancelled.load(Ordering::Relaxed))
            .then(|| library.scan(file, &progress.cancelled));
        progress.done.fetch_add(1, Ordering::Relaxed);
        scanned
    };
    for batch in files.chunks(BATCH_FILES) {
        hand_over(match &pool {
            Some(pool) => pool.install(|| batch.par_iter().filter_map(scan).collect()),
            None => batch.iter().filter_map(scan).collect(),
        });
    }
}

impl App {
    /// Opens products, folders, a workspace or palettes.
    pub(super) fn open(&mut self, paths: Vec<PathBuf>) {
        if paths.is_empty() {
            return;
        }
        self.status = None;
        let usual_look = self.settings.values.look.clone();
        self.workers.spawn(move |workers| {
            let opening = Opening::of(paths, &usual_look);
            workers.send(move |app| match opening.workspace {
                Some(_) => app.leave(Destination::Workspace(Box::new(opening))),
                None => app.finish_opening(opening),
            });
        });
    }

    pub(super) fn finish_opening(&mut self, opening: Opening) {
        if let Some((workspace, file)) = opening.workspace {
            // The answer to "Save the changes?" may have gone into this very file.
            if files::stamp(&file.path) != file.stamp {
                return self.open(opening.paths);
            }
            self.restore(workspace, file);
        }
        for complaint in opening.complaints {
            self.report(Err(complaint));
        }
        self.loader.waiting_palette = opening.palette;
        if opening.products.is_empty() {
            self.import_waiting_palette();
        }
        self.load(opening.products, Reason::Opened);
    }

    pub(super) fn import_waiting_palette(&mut self) {
        if let Some(path) = self.loader.waiting_palette.take() {
            self.import_palette(path);
        }
    }

    pub(super) fn close_all(&mut self) {
        self.loader.cancel();
        self.loader.generation += 1;
        self.loader.watcher.forget();
        self.set_workspace(Workspace {
            options: self.settings.values.look.clone(),
            ..Workspace::default()
        });
        self.document = Document::default();
        self.catalog = Catalog::default();
        self.history = Default::default();
        self.inspector = Default::default();
        self.details = Default::default();
        (self.chosen_layer, self.playing_since, self.cursor) = (None, None, None);
        (self.views, self.mishaps, self.active_pane) = (Vec::new(), Vec::new(), 0);
    }

    fn set_workspace(&mut self, workspace: Workspace) {
        self.settings.pass_over(&workspace.options);
        self.workspace = workspace;
    }

    fn restore(&mut self, workspace: Workspace, file: WorkspaceFile) {
        self.close_all();
        self.library.palettes.forget();
        self.settings.remember(&file.path);
        self.document.mark_saved(workspace.clone(), file);
        self.set_workspace(workspace);
        self.load(self.workspace.sources.clone(), Reason::Workspace);
    }

    pub(super) fn refresh(&mut self, changed: Vec<PathBuf>, gone: HashSet<PathBuf>) {
        self.catalog.remove(|path| gone.contains(path));
        self.load(changed, Reason::Changed);
    }

    fn load(&mut self, paths: Vec<PathBuf>, reason: Reason) {
        if paths.is_empty() {
            return;
        }
        let (progress, library) = (self.loader.begin(), Arc::clone(&self.library));
        let (watcher, generation) = (self.loader.watcher.clone(), self.loader.generation);
        self.workers.spawn(move |workers| {
            let files = files::below_all(&paths);
            watcher.note(&files);
            let mut unshown = (reason == Reason::Opened).then(|| paths.clone());
            // A folder is a source even while it is empty; a file only once it has given a product.
            let (folders, named): (Vec<_>, Vec<_>) = unshown
                .iter()
                .flatten()
                .cloned()
                .partition(|path| path.is_dir());
            let note = (files.is_empty()).then(|| "There are no files there yet".to_owned());
            let apply = |change: Apply| {
                workers.send(move |app| app.apply_loaded(generation, reason, change))
            };
            apply(Box::new(move |app| {
                folders.iter().for_each(|folder| app.add_source(folder));
                if let Some(note) = note {
                    app.report(Ok(note));
                }
            }));
            let named: Arc<HashSet<PathBuf>> = Arc::new(named.into_iter().collect());
            scan_all(&files, &library, &progress, |scans| {
                let to_show =
                    unshown.take_if(|_| scans.iter().any(|scanned| !scanned.entries.is_empty()));
                let named = Arc::clone(&named);
                apply(Box::new(move |app| {
                    app.take_in(scans, reason, &named, to_show)
                }));
            });
            apply(Box::new(App::migrate_names));
        });
    }

    fn migrate_names(&mut self) {
        if self.workspace.migrate_names(&self.catalog) {
            // Undo would bring the former names back.
            self.history = Default::default();
        }
    }

    fn apply_loaded(&mut self, generation: usize, reason: Reason, change: Apply) {
        if self.loader.generation != generation {
            return;
        }
        // Files that are added to a saved workspace are a change to it.
        if reason == Reason::Opened && self.document.file.is_some() {
            change(self);
        } else {
            self.change_automatically(change);
        }
    }

    pub(super) fn add_source(&mut self, path: &Path) {
        if !self.workspace.sources.iter().any(|source| source == path) {
            self.workspace.sources.push(path.to_owned());
        }
        if !samples::is_sample(path) {
            self.settings.remember(path);
        }
    }
}
