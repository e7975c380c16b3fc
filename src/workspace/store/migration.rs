//! Matches the series that a workspace names with those of the open files.
//!
//! A workspace of version 1 names a series by its source and title, and has no id for it. Release
//! 0.1.0 gave one title to products that are now told apart, and other titles have since been
//! corrected. The decoders still work out that former name, so a layer can find the product that it
//! showed. From then on it has the product's id, and no title matters to it again.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use jiff::Timestamp;

use crate::scene::units::DisplayUnits;
use crate::workspace::{Catalog, Layer, LayerSource, SeriesFrame, SeriesKey, Workspace};

/// Looks up series by the names that release 0.1.0 gave them.
struct FormerNames<'a> {
    catalog: &'a Catalog,
    sources: Vec<PathBuf>,
}

impl FormerNames<'_> {
    /// The frames that a series had under its former name.
    fn frames(&self, former: &SeriesKey) -> Vec<SeriesFrame> {
        let first_copy = SeriesKey {
            copy: 0,
            ..former.clone()
        };
        let mut frames = self.catalog.list(|entry| entry.former_key == first_copy);
        // Products of one name and time were numbered in the order in which they were read.
        frames.sort_by_cached_key(|listed| {
            let origin = &listed.entry.origin;
            let source_index = self
                .sources
                .iter()
                .position(|source| origin.path.starts_with(source));
            (source_index, origin.clone())
        });
        let mut copies_seen: HashMap<Option<Timestamp>, usize> = HashMap::new();
        frames.retain(|listed| {
            let seen = copies_seen.entry(listed.entry.time).or_default();
            let is_this_copy = *seen == former.copy;
            *seen += 1;
            is_this_copy
        });
        frames
    }

    /// Whether no series has this name today, but one had it in release 0.1.0.
    fn is_former(&self, key: &SeriesKey) -> bool {
        key.id.is_none() && self.catalog.find(key).is_none() && !self.frames(key).is_empty()
    }

    /// The frame that a layer showed at a time; with no time, the newest.
    fn shown_frame(&self, former: &SeriesKey, time: Option<Timestamp>) -> Option<SeriesFrame> {
        let wanted_second = time.unwrap_or(Timestamp::MAX).as_second();
        self.frames(former)
            .into_iter()
            .min_by_key(|listed| match listed.entry.time {
                Some(time) => time.as_second().abs_diff(wanted_second),
                None => u64::MAX,
            })
    }
}

/// Points a layer at a frame's series, and brings the names of its groups up to date.
fn follow_frame(layer: &mut Layer, frame: &SeriesFrame) {
    layer.source = LayerSource::Series(frame.series.clone());
    for group in &frame.entry.renamed_groups {
        if let Some(is_shown) = layer.style.groups.remove(&group.former) {
            layer.style.groups.insert(group.present.clone(), is_shown);
        }
    }
}

impl Workspace {
    /// Gives every series that the catalog holds its id and its present names.
    ///
    /// A series that is missing stays as it is, so that a save loses nothing.
    pub fn resolve_series(&mut self, catalog: &Catalog) {
        let former_names = FormerNames {
            catalog,
            sources: self.sources.clone(),
        };
        // One name that only release 0.1.0 used shows that it wrote the workspace. Every name is
        // then read as that release meant it, since today some belong to other products.
        if self.all_series().any(|key| former_names.is_former(key)) {
            self.replace_former_names(&former_names);
        }

        let resolve = |key: &mut SeriesKey| {
            if let Some(found) = catalog.find(key).or_else(|| catalog.find_loosely(key)) {
                key.clone_from(found);
            }
        };
        for pane in &mut self.panes {
            pane.visit_series_mut(resolve);
        }
        if let Some(driver) = &mut self.timeline.driver {
            resolve(driver);
        }
    }

    /// A contour interval is in the unit that is displayed, which in version 1 was the product's
    /// own unless another had been chosen.
    pub(super) fn keep_units_of_contours(&mut self) {
        if self
            .all_layers()
            .all(|layer| layer.style.contour_interval.is_none())
        {
            return;
        }
        let units = &mut self.options.units;
        for unit in [
            &mut units.temperature,
            &mut units.speed,
            &mut units.distance,
            &mut units.height,
        ] {
            unit.get_or_insert_with(|| DisplayUnits::OWN.to_owned());
        }
    }

    /// Where a series has been split, a layer follows the frame that it showed.
    fn replace_former_names(&mut self, former_names: &FormerNames<'_>) {
        let mut unheld_successors: BTreeMap<SeriesKey, SeriesKey> = BTreeMap::new();
        for pane in &mut self.panes {
            let time = if pane.linked {
                self.timeline.time
            } else {
                pane.time
            };
            let mut lead = pane.lead.take();
            pane.visit_layers_mut(|layer| {
                let Some(former) = layer.series().cloned() else {
                    return;
                };
                let Some(frame) = former_names.shown_frame(&former, layer.held_at.or(time)) else {
                    return;
                };
                follow_frame(layer, &frame);
                if lead.as_ref() == Some(&former) {
                    lead = Some(frame.series.clone());
                }
                if layer.held_at.is_none() {
                    unheld_successors.entry(former).or_insert(frame.series);
                }
            });
            pane.lead = lead;
        }
        if let Some(driver) = &mut self.timeline.driver
            && let Some(successor) = unheld_successors.get(driver)
        {
            driver.clone_from(successor);
        }
    }
}
