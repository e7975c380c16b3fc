//! The products that are open, grouped into series and ordered by time.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::library::Stored;
use crate::files;
use crate::formats::{Error, Found};
use crate::geo::LatLon;
use crate::scene::{Extent, Product, Warning};

/// Where a product was found.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub path: PathBuf,
    /// Its name in an archive.
    pub member: Option<String>,
    /// Its place in the file or member, from 0.
    pub index: usize,
}

impl Origin {
    pub fn of(path: &Path, found: &Found<'_>) -> Self {
        Self {
            path: path.to_owned(),
            member: found.member.map(|(name, _)| name.to_owned()),
            index: found.index,
        }
    }

    /// The file's or member's name without its folders.
    pub fn short_name(&self) -> String {
        files::name_of(self.file_name().as_ref())
    }

    pub fn file_name(&self) -> String {
        let member = self
            .member
            .as_ref()
            .map(|member| format!("/{member}"))
            .unwrap_or_default();
        format!("{}{member}", self.path.display())
    }
}

/// An elevation in tenths of a degree, stored as degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "f64", into = "f64")]
pub struct Elevation(i32);

impl From<f64> for Elevation {
    fn from(degrees: f64) -> Self {
        Self((degrees * 10.0).round() as i32)
    }
}

impl From<Elevation> for f64 {
    fn from(elevation: Elevation) -> Self {
        Self::from(elevation.0) / 10.0
    }
}

/// What the frames of a loop have in common. Workspaces store these, so a new name needs a `FormerName`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SeriesKey {
    pub source: String,
    pub product: String,
    /// Tells apart products that agree in all else, and in time too.
    #[serde(skip_serializing_if = "is_zero")]
    pub copy: usize,
    pub elevation: Option<Elevation>,
}

fn is_zero(number: &usize) -> bool {
    *number == 0
}

impl SeriesKey {
    pub fn title(&self) -> String {
        let elevation = self
            .elevation
            .map(|tenths| format!(" {:.1}°", f64::from(tenths)))
            .unwrap_or_default();
        let copy = if self.copy == 0 {
            String::new()
        } else {
            format!(" ({})", self.copy.saturating_add(1))
        };
        format!("{}{elevation}{copy}", self.product)
    }
}

impl fmt::Display for SeriesKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} {}", self.source, self.title()).trim())
    }
}

/// How a product stacks with others, from the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stacking {
    Image,
    Lines,
    Page,
}

/// What is remembered of a product while the product itself may be out of memory.
#[derive(Debug)]
pub struct Entry {
    /// New each time that a file is read.
    pub id: u64,
    pub origin: Origin,
    pub key: SeriesKey,
    /// The key that release 0.1.0 gave it, which workspaces may hold.
    pub former_key: SeriesKey,
    /// The former and the present name of each group of its scene that was renamed with it.
    pub renamed_groups: Vec<(String, String)>,
    pub time: Option<Timestamp>,
    pub stacking: Stacking,
    pub extent: Option<Extent>,
    /// A circle round the home: its centre, and its radius in metres.
    pub circle: Option<(LatLon, f64)>,
    pub warnings: Vec<Warning>,
    pub stored: Stored,
}

impl Entry {
    pub fn overlaps(&self, other: &Self) -> bool {
        let circles = self.circle.zip(other.circle);
        circles.is_some_and(|((here, reach_m), (there, other_m))| {
            here.metres_to(there) < reach_m + other_m
        })
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// A file, or a part of one, that gave no product.
#[derive(Clone, Debug)]
pub struct Failure {
    /// Counted with the entries' numbers.
    pub id: u64,
    pub origin: Origin,
    pub stored: Stored,
    pub error: Error,
}

/// All that one file gave.
#[derive(Debug, Default)]
pub struct Scanned {
    pub path: PathBuf,
    pub entries: Vec<Arc<Entry>>,
    pub failures: Vec<Failure>,
}

#[derive(Clone, Debug, Default)]
pub struct Catalog {
    /// None is empty, and each is in order of time.
    pub series: BTreeMap<SeriesKey, Vec<Arc<Entry>>>,
    pub failures: Vec<Failure>,
}

impl Catalog {
    pub fn frames(&self, key: &SeriesKey) -> &[Arc<Entry>] {
        self.series.get(key).map_or(&[], Vec::as_slice)
    }

    /// A loop of images stacks as one even if some of its frames are empty.
    pub fn stacking(&self, key: &SeriesKey) -> Option<Stacking> {
        self.frames(key).iter().map(|entry| entry.stacking).min()
    }

    pub fn entries(&self) -> impl Iterator<Item = (&SeriesKey, &Arc<Entry>)> {
        self.series
            .iter()
            .flat_map(|(key, frames)| frames.iter().map(move |entry| (key, entry)))
    }

    /// Forgets the files for which `is_gone` holds.
    pub fn remove(&mut self, is_gone: impl Fn(&Path) -> bool) {
        self.failures
            .retain(|failure| !is_gone(&failure.origin.path));
        self.series.retain(|_, frames| {
            frames.retain(|entry| !is_gone(&entry.origin.path));
            !frames.is_empty()
        });
    }

    /// Takes in a file that is not here yet. Returns the series of each of its products.
    pub fn add(&mut self, scanned: Scanned) -> Vec<(SeriesKey, Arc<Entry>)> {
        self.failures.extend(scanned.failures);
        let insert = |entry: Arc<Entry>| {
            let numbered = |copy: usize| SeriesKey {
                copy,
                ..entry.key.clone()
            };
            let is_taken = |copy| {
                self.frames(&numbered(copy))
                    .binary_search_by_key(&entry.time, |frame| frame.time)
                    .is_ok()
            };
            // By halving, since a feed may repeat one product thousands of times.
            let mut copies = 0..if is_taken(0) { self.series.len() } else { 0 };
            while !copies.is_empty() {
                let middle = copies.start.midpoint(copies.end);
                copies = if is_taken(middle) {
                    middle + 1..copies.end
                } else {
                    copies.start..middle
                };
            }
            let key = numbered(copies.start);
            let frames = self.series.entry(key.clone()).or_default();
            frames.insert(
                frames.partition_point(|frame| frame.time < entry.time),
                Arc::clone(&entry),
            );
            (key, entry)
        };
        scanned.entries.into_iter().map(insert).collect()
    }

    /// Takes in products that are already decoded, and stay in memory.
    pub fn hold(
        &mut self,
        products: impl IntoIterator<Item = Arc<Product>>,
    ) -> Vec<(SeriesKey, Arc<Entry>)> {
        let entry = |product: Arc<Product>| {
            Arc::new(Entry::new(
                &product,
                Origin::default(),
                Stored::Held(Arc::clone(&product)),
            ))
        };
        self.add(Scanned {
            entries: products.into_iter().map(entry).collect(),
            ..Scanned::default()
        })
    }

    /// The same product at the next elevation up or down.
    pub fn next_elevation(&self, key: &SeriesKey, upwards: bool) -> Option<&SeriesKey> {
        let is_sibling = |other: &&SeriesKey| {
            (&other.source, &other.product, other.copy) == (&key.source, &key.product, key.copy)
        };
        let mut siblings = self.series.keys().filter(is_sibling);
        if upwards {
            siblings.find(|other| *other > key)
        } else {
            siblings.rfind(|other| *other < key)
        }
    }
}
