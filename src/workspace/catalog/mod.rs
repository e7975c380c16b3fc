//! The products that are open, grouped into series and ordered by time.
//!
//! The catalog holds a small [`Entry`] for each product, and not the product. `series` says which
//! products form one series, and `intake` what happens when a file is read a second time. `listing`
//! gathers series into the products that users choose from, and `words` finds them by name.

mod entry;
mod intake;
mod listing;
mod series;
mod words;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use entry::{Entry, Failure, Origin, Stacking};
pub use intake::{CatalogChanges, FileOutcome};
use jiff::Timestamp;
pub use listing::ListedProduct;
pub use series::{Elevation, SeriesKey};
pub use words::{Match, Words};

use super::{ByteSource, Layer, LayerSource, Revision, Stretch};
use crate::formats::PassedOver;
use crate::scene::Product;
use crate::text;

/// All that one file gave.
#[derive(Debug, Default)]
pub struct ScannedFile {
    pub path: PathBuf,
    pub entries: Vec<Arc<Entry>>,
    pub failures: Vec<Failure>,
    /// The members of an archive that are not products.
    pub passed_over: PassedOver,
}

/// A product, and the series that the catalog lists it under.
#[derive(Clone, Debug)]
pub struct SeriesFrame {
    pub series: SeriesKey,
    pub entry: Arc<Entry>,
}

impl SeriesFrame {
    /// More series than this, opened together, would be a heap, so only one is shown.
    pub const MOST_OVERLAID: usize = 6;

    /// One of these products for each path that was opened, and each series once.
    pub fn shown_on_opening<'a>(paths: &[PathBuf], added: &'a [Self]) -> Vec<&'a Self> {
        let mut seen = BTreeSet::new();
        let mut shown = Vec::new();
        for path in paths {
            let of_path = added
                .iter()
                .filter(|listed| listed.entry.origin.path.starts_with(path));
            if let Some(first) = of_path.min_by_key(|listed| listed.entry.opening_order())
                && seen.insert(&first.series)
            {
                shown.push(first);
            }
        }
        if shown.len() > Self::MOST_OVERLAID {
            shown.sort_by_key(|listed| listed.entry.opening_order());
            shown.truncate(1);
        }
        // A page would hide the map.
        let is_on_map = |listed: &&Self| listed.entry.stacking != Stacking::Page;
        if shown.iter().any(is_on_map) {
            shown.retain(is_on_map);
        }
        shown
    }

    /// A layer that shows this very frame.
    pub fn held_layer(&self, catalog: &Catalog) -> Layer {
        let mut layer = Layer::new(LayerSource::Series(self.series.clone()));
        if catalog.frames(&self.series).len() > 1 {
            layer.held_at = self.entry.time;
        }
        layer
    }
}

/// Everything that the open files gave.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    /// No series is empty, and each is in order of time.
    series: BTreeMap<SeriesKey, Vec<Arc<Entry>>>,
    pub failures: Vec<Failure>,
    /// Every file that has been added, so that a new one is known without going through them all.
    paths: HashSet<PathBuf>,
    /// The files that have changed on the disk, and whose last good version is still listed.
    being_rewritten: HashSet<PathBuf>,
    revision: Revision,
}

impl Catalog {
    /// It changes whenever a product comes or goes.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn has_products(&self) -> bool {
        !self.series.is_empty()
    }

    /// The catalog's own key for a series, which has its id and its present names.
    pub fn find(&self, key: &SeriesKey) -> Option<&SeriesKey> {
        if key.id.is_some() {
            self.series.get_key_value(key).map(|(found, _)| found)
        } else {
            self.series
                .keys()
                .find(|listed| listed.cmp_by_name(key).is_eq())
        }
    }

    /// The one series that a key written by hand can mean, though it is not spelt as listed.
    pub fn find_loosely(&self, written: &SeriesKey) -> Option<&SeriesKey> {
        let mut meant = self.series.keys().filter(|key| written.may_mean(key));
        match (meant.next(), meant.next()) {
            (only, None) => only,
            _ => None,
        }
    }

    /// Says that no file holds a series, and which are most like it.
    pub fn describe_missing(&self, key: &SeriesKey) -> String {
        const MOST_SUGGESTIONS: usize = 3;

        let message = format!("{key} is missing: no open file holds it");
        let names = self.series.keys().map(SeriesKey::to_string).collect();
        match text::most_alike(&key.to_string(), names, MOST_SUGGESTIONS).as_slice() {
            [] => message,
            [only] => format!("{message}. The nearest is {only}"),
            several => format!("{message}. The nearest are {}", several.join("; ")),
        }
    }

    /// The frames of a series in order of time. Empty if no open file holds it.
    pub fn frames(&self, key: &SeriesKey) -> &[Arc<Entry>] {
        match self.find(key).and_then(|found| self.series.get(found)) {
            Some(frames) => frames,
            None => &[],
        }
    }

    /// Those of one day, or with no day all of them.
    pub fn frames_on(&self, key: &SeriesKey, day: Option<Stretch>) -> &[Arc<Entry>] {
        match day {
            Some(day) => day.frames_in(self.frames(key)),
            None => self.frames(key),
        }
    }

    /// A loop of images stacks as an image even if some of its frames are empty.
    pub fn stacking(&self, key: &SeriesKey) -> Option<Stacking> {
        let stackings = self.frames(key).iter().map(|entry| entry.stacking);
        // Nothing stacks lower, so a long loop need not be gone through.
        let image = stackings
            .clone()
            .find(|stacking| *stacking == Stacking::Image);
        image.or_else(|| stackings.min())
    }

    /// Every series, by source and product.
    pub fn series_by_name(&self) -> Vec<&SeriesKey> {
        let mut keys: Vec<&SeriesKey> = self.series.keys().collect();
        keys.sort_by(|first, second| first.cmp_by_name(second));
        keys
    }

    /// The frames of each series.
    pub fn all_frames(&self) -> impl Iterator<Item = &[Arc<Entry>]> {
        self.series.values().map(Vec::as_slice)
    }

    /// Every product, series by series.
    pub fn entries(&self) -> impl Iterator<Item = &Arc<Entry>> {
        self.series.values().flatten()
    }

    /// The products for which `is_wanted` holds, each with its series.
    pub fn list(&self, is_wanted: impl Fn(&Entry) -> bool) -> Vec<SeriesFrame> {
        let mut listed = Vec::new();
        for (key, frames) in &self.series {
            for entry in frames.iter().filter(|entry| is_wanted(entry)) {
                listed.push(SeriesFrame {
                    series: key.clone(),
                    entry: Arc::clone(entry),
                });
            }
        }
        listed
    }

    /// Forgets the files for which `is_gone` holds.
    pub fn remove(&mut self, is_gone: impl Fn(&Path) -> bool) {
        self.revision = Revision::unique();
        self.paths.retain(|path| !is_gone(path));
        self.being_rewritten.retain(|path| !is_gone(path));
        self.failures
            .retain(|failure| !is_gone(&failure.origin.path));
        self.series.retain(|_, frames| {
            frames.retain(|entry| !is_gone(&entry.origin.path));
            !frames.is_empty()
        });
    }

    /// Takes in a file that is not here yet. Returns its products in the file's order.
    pub fn add(&mut self, scanned: ScannedFile) -> Vec<SeriesFrame> {
        self.add_as_copy(scanned, 0)
    }

    /// A copy number above those of all series. Files added with it join none that is here.
    pub fn unused_copy(&self) -> usize {
        let highest = self.series.keys().map(|key| key.copy).max();
        highest.map_or(0, |copy| copy + 1)
    }

    /// Like [`Self::add`], but its products join no series whose copy is below `lowest_copy`.
    pub fn add_as_copy(&mut self, scanned: ScannedFile, lowest_copy: usize) -> Vec<SeriesFrame> {
        self.paths.insert(scanned.path);
        self.failures.extend(scanned.failures);
        scanned
            .entries
            .into_iter()
            .map(|entry| self.insert(entry, lowest_copy))
            .collect()
    }

    /// Takes in products that are already decoded, and stay in memory.
    pub fn add_decoded(
        &mut self,
        products: impl IntoIterator<Item = Arc<Product>>,
    ) -> Vec<SeriesFrame> {
        let mut added = Vec::new();
        for product in products {
            let entry = Entry::new(
                &product,
                Origin::default(),
                ByteSource::InMemory(Arc::clone(&product)),
            );
            added.push(self.insert(Arc::new(entry), 0));
        }
        added
    }

    fn insert(&mut self, entry: Arc<Entry>, lowest_copy: usize) -> SeriesFrame {
        let series = SeriesKey {
            copy: self.first_free_copy(&entry.key, entry.time, lowest_copy),
            ..entry.key.clone()
        };
        self.revision = Revision::unique();
        let frames = self.series.entry(series.clone()).or_default();
        let index = frames.partition_point(|frame| frame.time < entry.time);
        frames.insert(index, Arc::clone(&entry));
        SeriesFrame { series, entry }
    }

    /// The first copy of a series, from `lowest` on, that has no frame of this time.
    fn first_free_copy(&self, key: &SeriesKey, time: Option<Timestamp>, lowest: usize) -> usize {
        let is_taken = |copy: usize| {
            let frames = self.frames(&SeriesKey {
                copy,
                ..key.clone()
            });
            frames
                .binary_search_by_key(&time, |frame| frame.time)
                .is_ok()
        };
        if !is_taken(lowest) {
            return lowest;
        }
        // A binary search, since a feed may repeat one product thousands of times.
        let mut low = lowest;
        let mut high = lowest + self.series.len();
        while low < high {
            let middle = low.midpoint(high);
            if is_taken(middle) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}
