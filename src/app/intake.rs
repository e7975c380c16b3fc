//! Takes files that have been read into the catalog, and shows what the user opened.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use super::App;
use super::details::Tab;
use super::loading::Reason;
use crate::formats::{Error, ErrorKind};
use crate::workspace::{Entry, Failure, Origin, Pane, Scanned, SeriesKey, Stacking, Stored};

/// More series than this, opened together, would be a heap; only the first is shown.
const MOST_OVERLAID: usize = 6;

type Listed = (SeriesKey, Arc<Entry>);

/// Whether a file that gave products before gives none now, or newly ends early.
fn is_half_written(scanned: &Scanned, before: &[Listed]) -> bool {
    let is_cut = |entry: &Entry| entry.warnings.iter().any(|warning| warning.is_cut_short);
    let old = || {
        before
            .iter()
            .map(|(_, entry)| entry)
            .filter(|entry| entry.origin.path == scanned.path)
    };
    let is_newly_cut =
        scanned.entries.iter().any(|entry| is_cut(entry)) && !old().any(|entry| is_cut(entry));
    old().next().is_some() && (scanned.entries.is_empty() || is_newly_cut)
}

fn paths_of(scans: &[Scanned]) -> HashSet<PathBuf> {
    scans.iter().map(|scanned| scanned.path.clone()).collect()
}

impl App {
    /// `named` are the files that the user gave by name. `to_show` are all the paths given, the first time any has a product.
    pub(super) fn take_in(
        &mut self,
        mut scans: Vec<Scanned>,
        reason: Reason,
        named: &HashSet<PathBuf>,
        to_show: Option<Vec<PathBuf>>,
    ) {
        let scanned_paths = paths_of(&scans);
        let before = self
            .catalog
            .entries()
            .filter(|(_, entry)| scanned_paths.contains(&entry.origin.path));
        let before: Vec<Listed> = before
            .map(|(key, entry)| (key.clone(), Arc::clone(entry)))
            .collect();
        for scanned in scans.extract_if(.., |scanned| is_half_written(scanned, &before)) {
            self.keep_last_good(scanned);
        }
        let replaced = paths_of(&scans);
        self.catalog.remove(|path| replaced.contains(path));
        let mut added = Vec::new();
        for scanned in scans {
            let is_named = named.contains(&scanned.path);
            match scanned.failures.first() {
                Some(failure)
                    if scanned.entries.is_empty() && (is_named || reason == Reason::Workspace) =>
                {
                    self.status = Some((failure.error.to_string(), true));
                    if reason == Reason::Opened {
                        self.details.tab = Some(Tab::Problems);
                    }
                }
                _ if is_named => self.add_source(&scanned.path),
                _ => {}
            }
            added.extend(self.catalog.add(scanned));
        }
        self.follow_rewritten(&before, &added);
        if let Some(paths) = to_show {
            self.show_opened(&paths, &added);
            self.import_waiting_palette();
        } else if reason == Reason::Changed && self.workspace.layers().next().is_none() {
            self.workspace.fill_empty_panes(&self.catalog);
        }
    }

    fn keep_last_good(&mut self, Scanned { path, failures, .. }: Scanned) {
        let why = failures
            .first()
            .map_or("it is cut short", |failure| &failure.error.message);
        let message =
            format!("the last good version is shown, because the file has changed and {why}");
        let error = Error::about_file(ErrorKind::Malformed, path.display(), message);
        self.catalog
            .failures
            .retain(|failure| failure.origin.path != path);
        self.catalog.failures.push(Failure::new(
            Origin {
                path,
                ..Origin::default()
            },
            Stored::File,
            error,
        ));
    }

    /// A layer follows its file when that is rewritten as another product.
    fn follow_rewritten(&mut self, before: &[Listed], added: &[Listed]) {
        let now: BTreeMap<&Origin, &SeriesKey> = added
            .iter()
            .map(|(key, entry)| (&entry.origin, key))
            .collect();
        for (old, entry) in before
            .iter()
            .filter(|(old, _)| self.catalog.frames(old).is_empty())
        {
            let Some(&new) = now.get(&entry.origin) else {
                continue;
            };
            let keys = self.workspace.panes.iter_mut().flat_map(Pane::series_mut);
            keys.chain(&mut self.workspace.timeline.driver)
                .filter(|key| *key == old)
                .for_each(|key| key.clone_from(new));
        }
    }

    /// Lays one series for each path that was opened on the active pane.
    fn show_opened(&mut self, paths: &[PathBuf], added: &[Listed]) {
        let first_of = |path: &PathBuf| {
            added
                .iter()
                .filter(|(_, entry)| entry.origin.path.starts_with(path))
                .min_by_key(|(_, entry)| entry.stacking)
        };
        let mut seen = HashSet::new();
        let mut shown: Vec<_> = paths
            .iter()
            .filter_map(first_of)
            .filter(|(key, _)| seen.insert(key))
            .collect();
        if shown.len() > MOST_OVERLAID {
            shown.truncate(1);
        }
        let has_map = shown
            .iter()
            .any(|(_, entry)| entry.stacking != Stacking::Page);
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
}
