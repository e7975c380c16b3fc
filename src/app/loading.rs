//! Opening files, folders and workspaces in the background, and taking in what they hold.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Weak};

use rayon::prelude::*;

use super::App;
use super::details::Tab;
use super::watcher::Watcher;
use super::workers::Workers;
use crate::formats::{Error, ErrorKind, samples};
use crate::workspace::{
    Camera, Catalog, Entry, Failure, Library, Pane, Scanned, SeriesKey, Stacking, Workspace, store,
};
use crate::{files, limits};

/// Files are handed to the window this many at a time.
const BATCH_FILES: usize = 64;
/// More series than this, opened together, would be a heap; only the first is shown.
const MOST_OVERLAID: usize = 6;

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
        Self { jobs: Vec::new(), watcher: Watcher::start(workers.clone()), waiting_palette: None, generation: 0 }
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
        let counts = self
            .jobs
            .iter()
            .filter_map(Weak::upgrade)
            .map(|job| (job.done.load(Ordering::Relaxed), job.total.load(Ordering::Relaxed)));
        counts.reduce(|a, b| (a.0 + b.0, a.1 + b.1))
    }

    pub fn cancel(&self) {
        self.jobs.iter().filter_map(Weak::upgrade).for_each(|job| job.cancelled.store(true, Ordering::Relaxed));
    }
}

/// Why files are read.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    Opened,
    Workspace,
    Changed,
}

fn is_palette(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["pal", "cpt"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

pub fn scan_all(files: &[PathBuf], library: &Library, progress: &Progress, mut hand_over: impl FnMut(Vec<Scanned>)) {
    progress.total.store(files.len(), Ordering::Relaxed);
    // A pool of its own, so that drawing never queues behind a folder.
    let pool = (files.len() > 1).then(|| rayon::ThreadPoolBuilder::new().build().ok()).flatten();
    let scan = |file: &PathBuf| {
        let scanned = (!progress.cancelled.load(Ordering::Relaxed)).then(|| library.scan(file, &progress.cancelled));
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
        self.workers.spawn(|workers| {
            let whole = |path: PathBuf| {
                if path.to_string_lossy().starts_with(samples::PREFIX) { path } else { files::absolute(&path) }
            };
            let (saved, rest): (Vec<_>, Vec<_>) =
                paths.into_iter().map(whole).partition(|path| store::is_workspace(path));
            let (palettes, products): (Vec<_>, Vec<_>) = rest.into_iter().partition(|path| is_palette(path));
            let unused = saved.iter().skip(1).chain(palettes.iter().skip(1));
            let unused: Vec<String> = unused.map(|path| files::name_of(path)).collect();
            let saved = saved.into_iter().next().map(|path| (Workspace::load(&path), path));
            workers.send(move |app| {
                match saved {
                    Some((Ok(workspace), path)) => app.restore(workspace, path),
                    Some((Err(why), _)) => app.report(Err(why)),
                    None => {}
                }
                if !unused.is_empty() {
                    let names = unused.join(", ");
                    app.report(Err(format!("One workspace and one palette open at a time. Not used: {names}")));
                }
                app.loader.waiting_palette = palettes.into_iter().next();
                if products.is_empty() {
                    app.import_waiting_palette();
                }
                app.load(products, Reason::Opened);
            });
        });
    }

    fn import_waiting_palette(&mut self) {
        self.loader.waiting_palette.take().into_iter().for_each(|path| self.import_palette(path));
    }

    pub(super) fn close_all(&mut self) {
        self.loader.cancel();
        self.loader.generation += 1;
        self.loader.watcher.forget();
        self.workspace = Workspace { look: self.workspace.look.clone(), ..Workspace::default() };
        (self.catalog, self.history, self.inspector, self.details) =
            (Catalog::default(), Default::default(), Default::default(), Default::default());
        (self.workspace_path, self.chosen_layer, self.playing_since, self.cursor) = (None, None, None, None);
        (self.views, self.mishaps, self.active_pane) = (Vec::new(), Vec::new(), 0);
    }

    fn restore(&mut self, workspace: Workspace, path: PathBuf) {
        self.close_all();
        self.library.palettes.forget();
        self.settings.remember(&path);
        (self.workspace, self.workspace_path) = (workspace, Some(path));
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
            let (folders, named): (Vec<_>, Vec<_>) = unshown.iter().flatten().cloned().partition(|path| path.is_dir());
            let note = (files.is_empty()).then(|| "There are no files there yet".to_owned());
            workers.send(move |app| {
                if app.loader.generation == generation {
                    folders.iter().for_each(|folder| app.add_source(folder));
                    note.into_iter().for_each(|note| app.report(Ok(note)));
                }
            });
            let named: Arc<HashSet<PathBuf>> = Arc::new(named.into_iter().collect());
            scan_all(&files, &library, &progress, |scans| {
                let (to_show, named) =
                    (unshown.take_if(|_| scans.iter().any(|scanned| !scanned.entries.is_empty())), Arc::clone(&named));
                workers.send(move |app| {
                    if app.loader.generation == generation {
                        app.take_in(scans, reason, &named, to_show);
                    }
                });
            });
        });
    }

    fn add_source(&mut self, path: &Path) {
        if !self.workspace.sources.iter().any(|source| source == path) {
            self.workspace.sources.push(path.to_owned());
        }
        if !path.to_string_lossy().starts_with(samples::PREFIX) {
            self.settings.remember(path);
        }
    }

    /// A file that is being written over keeps its last good products.
    fn keep_last_good(&mut self, scans: &mut Vec<Scanned>, before: &[(SeriesKey, Arc<Entry>)]) {
        let is_cut = |entry: &Entry| entry.warnings.iter().any(|warning| warning.is_cut_short);
        let is_worse = |scanned: &mut Scanned| {
            let mut old = before.iter().filter(|(_, entry)| entry.origin.path == scanned.path).peekable();
            old.peek().is_some()
                && (scanned.entries.is_empty()
                    || (scanned.entries.iter().any(|entry| is_cut(entry)) && !old.any(|(_, entry)| is_cut(entry))))
        };
        for scanned in scans.extract_if(.., is_worse) {
            let why = scanned.failures.first().map_or("it is cut short", |failure| &failure.error.message);
            let error = Error::about_file(
                ErrorKind::Malformed,
                scanned.path.display(),
                format!("the last good version is shown, because the file has changed and {why}"),
            );
            let origin = crate::workspace::Origin { path: scanned.path.clone(), ..Default::default() };
            self.catalog.failures.retain(|failure| failure.origin.path != scanned.path);
            self.catalog.failures.push(Failure::new(origin, crate::workspace::Stored::File, error));
        }
    }

    fn take_in(
        &mut self,
        mut scans: Vec<Scanned>,
        reason: Reason,
        named: &HashSet<PathBuf>,
        to_show: Option<Vec<PathBuf>>,
    ) {
        let paths = |scans: &[Scanned]| scans.iter().map(|scanned| scanned.path.clone()).collect::<HashSet<_>>();
        let scanned_paths = paths(&scans);
        let before = self.catalog.entries().filter(|(_, entry)| scanned_paths.contains(&entry.origin.path));
        let before: Vec<_> = before.map(|(key, entry)| (key.clone(), Arc::clone(entry))).collect();
        self.keep_last_good(&mut scans, &before);
        let replaced = paths(&scans);
        self.catalog.remove(|path| replaced.contains(path));
        let mut added = Vec::new();
        for scanned in scans {
            match scanned.failures.first() {
                Some(failure)
                    if scanned.entries.is_empty() && (named.contains(&scanned.path) || reason == Reason::Workspace) =>
                {
                    self.status = Some((failure.error.to_string(), true));
                    if reason == Reason::Opened {
                        self.details.tab = Some(Tab::Problems);
                    }
                }
                _ if named.contains(&scanned.path) => self.add_source(&scanned.path),
                _ => {}
            }
            added.extend(self.catalog.add(scanned));
        }
        // A layer follows its file when that is rewritten as another product.
        let now: HashMap<_, _> =
            added.iter().map(|(key, entry)| ((entry.origin.file_name(), entry.origin.index), key)).collect();
        for (old, entry) in before.iter().filter(|(old, _)| self.catalog.frames(old).is_empty()) {
            let Some(&new) = now.get(&(entry.origin.file_name(), entry.origin.index)) else { continue };
            let keys = self.workspace.panes.iter_mut().flat_map(Pane::series_mut);
            keys.chain(&mut self.workspace.timeline.driver)
                .filter(|key| *key == old)
                .for_each(|key| key.clone_from(new));
        }
        match to_show {
            Some(paths) => {
                self.show_opened(&paths, &added);
                self.import_waiting_palette();
            }
            None if reason == Reason::Changed && self.workspace.layers().next().is_none() => {
                self.workspace.fill_empty_panes(&self.catalog)
            }
            None => {}
        }
    }

    /// Lays one series for each path that was opened on the active pane.
    fn show_opened(&mut self, paths: &[PathBuf], added: &[(SeriesKey, Arc<Entry>)]) {
        let first_of = |path: &PathBuf| {
            added
                .iter()
                .filter(|(_, entry)| entry.origin.path.starts_with(path))
                .min_by_key(|(_, entry)| entry.stacking)
        };
        let mut seen = HashSet::new();
        let mut shown: Vec<_> = paths.iter().filter_map(first_of).filter(|(key, _)| seen.insert(key)).collect();
        if shown.len() > MOST_OVERLAID {
            shown.truncate(1);
        }
        let has_map = shown.iter().any(|(_, entry)| entry.stacking != Stacking::Page);
        shown.retain(|(_, entry)| entry.stacking != Stacking::Page || !has_map);
        for (index, (key, _)) in shown.iter().enumerate() {
            self.add_layer(key, index == 0);
        }
        if let ([(key, entry)], 1) = (shown.as_slice(), added.len())
            && let frames @ [_, _, ..] = self.catalog.frames(key)
        {
            self.workspace.timeline.driver = Some(key.clone());
            self.workspace.go_to_frame(
                self.active_pane,
                frames.partition_point(|frame| frame.time < entry.time),
                &self.catalog,
            );
        }
    }

    /// Overlays a series on the active pane. With `may_move`, the view goes to it if it lies elsewhere.
    pub(super) fn add_layer(&mut self, key: &SeriesKey, may_move: bool) {
        let Some(entry) = self.catalog.frames(key).first().cloned() else { return };
        if self.pane().layers.len() >= limits::LAYERS {
            return self.report(Err(format!("A pane holds at most {} layers", limits::LAYERS)));
        }
        let is_elsewhere =
            self.pane().lead_entry(&self.catalog).is_some_and(|lead| entry.circle.is_some() && !lead.overlaps(&entry));
        let (catalog, index) = (&self.catalog, self.active_index());
        let pane = &mut self.workspace.panes[index];
        // A page would hide what has just been asked for.
        let is_page = |key: &SeriesKey| catalog.stacking(key) == Some(Stacking::Page);
        pane.layers.iter_mut().filter(|layer| is_page(&layer.series)).for_each(|layer| layer.visible = false);
        let slot = pane
            .layers
            .iter()
            .position(|layer| layer.series == *key && layer.held_at.is_none())
            .unwrap_or_else(|| pane.add(key.clone(), None, catalog));
        pane.layers.iter_mut().for_each(|layer| layer.solo = false);
        pane.layers.iter_mut().skip(slot).take(1).for_each(|layer| layer.visible = true);
        self.chosen_layer = Some(slot);
        if is_page(key) {
            pane.camera = Camera::default();
        } else if is_elsewhere && may_move {
            self.fit_to(Some(key.clone()));
        }
    }
}
