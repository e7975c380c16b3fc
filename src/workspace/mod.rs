//! What is shown where: panes, layers and time, as plain state that the window and the command line share.

mod camera;
mod catalog;
mod layout;
mod library;
mod migration;
mod palettes;
mod plan;
mod selection;
mod spool;
pub mod store;
mod timeline;

use std::path::PathBuf;
use std::sync::Arc;

pub use camera::{Camera, Framing};
pub use catalog::{Catalog, Entry, Failure, Origin, Scanned, SeriesKey, Stacking};
use jiff::Timestamp;
pub use layout::{Direction, Layout};
pub use library::{Library, Stored};
pub use palettes::{Palettes, is_path};
pub use plan::{Plan, Prepared};
pub use selection::{ClickedShape, MarkedRow, Selection};
use serde::{Deserialize, Serialize};
pub use timeline::Timeline;

use crate::geo::{LatLon, ProjectionChoice};
use crate::limits;
use crate::render::{DisplayOptions, LayerStyle};

/// Where settings and the user's own palettes are kept.
pub fn settings_folder() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("wxlens"))
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayerChoice {
    pub series: SeriesKey,
    pub visible: bool,
    /// While any layer of a pane is solo, the others are hidden.
    pub solo: bool,
    /// Holds the frame of this time, whatever the timeline says.
    pub held_at: Option<Timestamp>,
    pub style: LayerStyle,
}

impl Default for LayerChoice {
    fn default() -> Self {
        Self {
            series: SeriesKey::default(),
            visible: true,
            solo: false,
            held_at: None,
            style: LayerStyle::default(),
        }
    }
}

/// How the top two visible layers of a pane are set against each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Compare {
    #[default]
    Off,
    Swipe,
    Blink,
    Difference,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Pane {
    pub projection: ProjectionChoice,
    /// Whether it shares the workspace's camera and time.
    pub linked: bool,
    pub compare: Compare,
    /// The share of the width at which a swipe stands.
    pub swipe: f64,
    /// Its own time, while it is not linked.
    pub time: Option<Timestamp>,
    /// None centres a named projection on the lead product.
    pub projection_centre: Option<LatLon>,
    /// The series that is fitted, and whose projection is the native one.
    pub lead: Option<SeriesKey>,
    /// Its own camera, while it is not linked or shows a page.
    pub camera: Camera,
    /// From the bottom up.
    #[serde(rename = "layer")]
    pub layers: Vec<LayerChoice>,
}

impl Default for Pane {
    fn default() -> Self {
        Self {
            projection: ProjectionChoice::Native,
            linked: true,
            compare: Compare::Off,
            swipe: 0.5,
            time: None,
            projection_centre: None,
            lead: None,
            camera: Camera::default(),
            layers: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Workspace {
    /// The files and folders that were opened.
    pub sources: Vec<PathBuf>,
    /// Whether new files in those folders are taken in.
    pub watch_folders: bool,
    #[serde(rename = "look")]
    pub options: DisplayOptions,
    pub timeline: Timeline,
    /// Shared by the linked panes.
    pub camera: Camera,
    pub ruler: Option<[LatLon; 2]>,
    pub pin: Option<LatLon>,
    #[serde(skip_serializing_if = "Layout::is_single")]
    pub layout: Layout,
    /// One for each leaf of the layout.
    #[serde(rename = "pane")]
    pub panes: Vec<Pane>,
}

impl Default for Workspace {
    fn default() -> Self {
        Self {
            sources: Vec::new(),
            watch_folders: true,
            options: DisplayOptions::default(),
            timeline: Timeline::default(),
            camera: Camera::default(),
            ruler: None,
            pin: None,
            layout: Layout::default(),
            panes: vec![Pane::default()],
        }
    }
}

impl Pane {
    /// Adds a layer, with lines above images and pages on top. Returns its place.
    pub fn add(
        &mut self,
        series: SeriesKey,
        held_at: Option<Timestamp>,
        catalog: &Catalog,
    ) -> usize {
        let stacking = catalog.stacking(&series);
        let is_beneath = |layer: &LayerChoice| catalog.stacking(&layer.series) <= stacking;
        let place = self
            .layers
            .iter()
            .rposition(is_beneath)
            .map_or(0, |below| below + 1);
        if self.lead_entry(catalog).is_none() {
            self.lead = Some(series.clone());
        }
        self.layers.insert(
            place,
            LayerChoice {
                series,
                held_at,
                ..LayerChoice::default()
            },
        );
        place
    }

    /// Adds exactly these frames. A page goes beneath any map, which it would hide.
    pub fn overlay(&mut self, products: &[(SeriesKey, Arc<Entry>)], catalog: &Catalog) {
        for (key, entry) in products {
            self.add(
                key.clone(),
                entry.time.filter(|_| catalog.frames(key).len() > 1),
                catalog,
            );
        }
        let is_on_map =
            |layer: &LayerChoice| catalog.stacking(&layer.series) != Some(Stacking::Page);
        self.layers.sort_by_key(is_on_map);
    }

    /// The layers that are drawn, with their places, from the bottom up.
    pub fn visible(&self) -> impl DoubleEndedIterator<Item = (usize, &LayerChoice)> {
        let has_solo = self.layers.iter().any(|layer| layer.solo);
        self.layers
            .iter()
            .enumerate()
            .filter(move |(_, layer)| if has_solo { layer.solo } else { layer.visible })
    }

    /// Every mention of a series.
    pub fn series_mut(&mut self) -> impl Iterator<Item = &mut SeriesKey> {
        self.layers
            .iter_mut()
            .map(|layer| &mut layer.series)
            .chain(&mut self.lead)
    }

    /// The first frame of the lead series, or else of the bottom layer on the map. It holds still through a loop.
    pub fn lead_entry<'a>(&self, catalog: &'a Catalog) -> Option<&'a Arc<Entry>> {
        let keys = || self.layers.iter().map(|layer| &layer.series);
        let mut candidates = keys()
            .filter(|key| Some(*key) == self.lead.as_ref())
            .chain(keys());
        candidates.find_map(|key| {
            catalog
                .frames(key)
                .iter()
                .find(|entry| entry.circle.is_some())
        })
    }
}

impl Workspace {
    pub fn layers(&self) -> impl Iterator<Item = &LayerChoice> {
        self.panes.iter().flat_map(|pane| &pane.layers)
    }

    /// Keeps the first panes, and lays out that many in a grid.
    pub fn set_pane_count(&mut self, count: usize) {
        let projection = self
            .panes
            .first()
            .map(|pane| pane.projection.clone())
            .unwrap_or_default();
        self.panes.resize(
            count.clamp(1, limits::PANES),
            Pane {
                projection,
                ..Pane::default()
            },
        );
        self.layout = Layout::grid(self.panes.len());
    }

    pub fn split_pane(&mut self, index: usize, direction: Direction) {
        if let Some(pane) = self
            .panes
            .get(index)
            .filter(|_| self.panes.len() < limits::PANES)
        {
            self.panes.insert(
                index + 1,
                Pane {
                    projection: pane.projection.clone(),
                    ..Pane::default()
                },
            );
            self.layout.split(index, direction);
        }
    }

    pub fn close_pane(&mut self, index: usize) {
        if self.panes.len() > 1 && index < self.panes.len() {
            self.panes.remove(index);
            self.layout.close(index);
        }
    }

    /// Gives each empty pane a series that no pane shows yet, images first.
    pub fn fill_empty_panes(&mut self, catalog: &Catalog) {
        let is_unseen = |key: &&SeriesKey| self.layers().all(|layer| layer.series != **key);
        let mut unseen: Vec<&SeriesKey> = catalog.series.keys().filter(is_unseen).collect();
        unseen.sort_by_cached_key(|key| catalog.stacking(key));
        for (pane, key) in self
            .panes
            .iter_mut()
            .filter(|pane| pane.layers.is_empty())
            .zip(unseen)
        {
            pane.add(key.clone(), None, catalog);
        }
        self.go_to_common_time(catalog);
    }
}

#[cfg(test)]
pub mod tests;
