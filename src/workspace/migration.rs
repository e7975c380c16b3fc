//! Brings the series that an older workspace names up to date.
//!
//! Release 0.1.0 gave one name to products that are now told apart, and other names have since been corrected. The
//! decoders still work out that former name, so a workspace's layer can find the product that it showed.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use jiff::Timestamp;

use super::{Catalog, Entry, SeriesKey, Workspace};

/// A product, and the series that it belongs to today.
type Listed<'a> = (&'a SeriesKey, &'a Arc<Entry>);

impl Workspace {
    /// The frames that the series `former` had under its old name.
    fn former_frames<'a>(&self, former: &SeriesKey, catalog: &'a Catalog) -> Vec<Listed<'a>> {
        let first_copy = SeriesKey {
            copy: 0,
            ..former.clone()
        };
        let mut frames: Vec<Listed<'a>> = catalog
            .entries()
            .filter(|(_, entry)| entry.former_key == first_copy)
            .collect();
        // Products of one name and time were numbered in the order in which they were read.
        frames.sort_by_cached_key(|(_, entry)| {
            (
                self.sources
                    .iter()
                    .position(|source| entry.origin.path.starts_with(source)),
                entry.origin.clone(),
            )
        });
        let mut copies: HashMap<Option<Timestamp>, usize> = HashMap::new();
        frames.retain(|(_, entry)| {
            let seen = copies.entry(entry.time).or_default();
            *seen += 1;
            *seen - 1 == former.copy
        });
        frames
    }

    /// Whether a layer names a series that no open file holds, but one held in release 0.1.0.
    fn has_former_names(&self, catalog: &Catalog) -> bool {
        let is_former = |key: &SeriesKey| {
            catalog.frames(key).is_empty() && !self.former_frames(key, catalog).is_empty()
        };
        self.layers().any(|layer| is_former(&layer.series))
    }

    /// Renames the series of a workspace that has former names. All are renamed, since a name that is still in use
    /// may have passed to another product. Where a series has been split, a layer follows the frame that it showed.
    /// Gives false if there was nothing to rename.
    pub fn migrate_names(&mut self, catalog: &Catalog) -> bool {
        if !self.has_former_names(catalog) {
            return false;
        }
        let before = self.clone();
        let successor = |key: &SeriesKey, time: Option<Timestamp>| {
            // With no time, the newest frame is shown.
            let wanted = time.unwrap_or(Timestamp::MAX).as_second();
            let seconds_off = |entry: &Entry| {
                entry
                    .time
                    .map_or(u64::MAX, |time| time.as_second().abs_diff(wanted))
            };
            before
                .former_frames(key, catalog)
                .into_iter()
                .min_by_key(|(_, entry)| seconds_off(entry))
        };
        let mut renamed: BTreeMap<SeriesKey, SeriesKey> = BTreeMap::new();
        for pane in &mut self.panes {
            let time = if pane.linked {
                self.timeline.time
            } else {
                pane.time
            };
            for layer in &mut pane.layers {
                let Some((key, entry)) = successor(&layer.series, layer.held_at.or(time)) else {
                    continue;
                };
                if pane.lead.as_ref() == Some(&layer.series) {
                    pane.lead = Some(key.clone());
                }
                for (old, new) in &entry.renamed_groups {
                    if let Some(is_shown) = layer.style.groups.remove(old) {
                        layer.style.groups.insert(new.clone(), is_shown);
                    }
                }
                let former = std::mem::replace(&mut layer.series, key.clone());
                if layer.held_at.is_none() {
                    renamed.entry(former).or_insert_with(|| key.clone());
                }
            }
        }
        if let Some(driver) = &mut self.timeline.driver
            && let Some(key) = renamed.get(driver)
        {
            driver.clone_from(key);
        }
        true
    }
}
