//! The workspace: everything that the user has arranged, and that a saved file holds.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::store::read_position;
use super::{
    Camera, Catalog, Direction, Layer, LayerId, LayerSource, Layout, Pane, PaneId, SeriesFrame,
    SeriesKey, Timeline, Viewport,
};
use crate::geo::LatLon;
use crate::limits;
use crate::render::{DisplayOptions, View};

/// The panes with their layers, and what they share. It always has at least one pane.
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
    #[serde(deserialize_with = "read_position")]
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

impl Workspace {
    pub fn pane(&self, id: PaneId) -> Option<&Pane> {
        self.panes.iter().find(|pane| pane.id == id)
    }

    pub fn pane_mut(&mut self, id: PaneId) -> Option<&mut Pane> {
        self.panes.iter_mut().find(|pane| pane.id == id)
    }

    /// The pane's place in the layout, from 0.
    pub fn pane_index(&self, id: PaneId) -> Option<usize> {
        self.panes.iter().position(|pane| pane.id == id)
    }

    /// A pane, and those that share their camera and time with it.
    pub fn linked_with<'a>(&'a self, pane: &'a Pane) -> impl Iterator<Item = &'a Pane> {
        self.panes
            .iter()
            .filter(|other| other.id == pane.id || (pane.linked && other.linked))
    }

    /// The layers of every pane, and their inputs.
    pub fn all_layers(&self) -> impl Iterator<Item = &Layer> {
        self.panes.iter().flat_map(Pane::all_layers)
    }

    /// The series of every layer and input.
    pub fn all_series(&self) -> impl Iterator<Item = &SeriesKey> {
        self.panes.iter().flat_map(Pane::all_series)
    }

    pub fn has_layers(&self) -> bool {
        self.panes.iter().any(|pane| !pane.layers.is_empty())
    }

    /// A layer or an input, in any pane.
    pub fn layer_mut(&mut self, id: LayerId) -> Option<&mut Layer> {
        let mut layers = self.panes.iter_mut().flat_map(|pane| &mut pane.layers);
        layers.find_map(|layer| layer.find_mut(id))
    }

    /// What a pane's camera sees in its viewport.
    pub fn view(&self, pane: &Pane, viewport: &Viewport) -> View {
        if pane.linked && viewport.kind.shares_camera() {
            viewport.view(&self.camera)
        } else {
            viewport.view(&pane.camera)
        }
    }

    /// Keeps the first panes, and lays out that many in a grid.
    pub fn set_pane_count(&mut self, count: usize) {
        let projection = self
            .panes
            .first()
            .map(|pane| pane.projection.clone())
            .unwrap_or_default();
        let new_pane = || Pane {
            projection: projection.clone(),
            ..Pane::default()
        };
        self.panes
            .resize_with(count.clamp(1, limits::PANES), new_pane);
        self.layout = Layout::grid(self.panes.len());
    }

    /// Puts an empty pane after this one, unless there are already as many as there may be.
    pub fn split_pane(&mut self, id: PaneId, direction: Direction) {
        if self.panes.len() >= limits::PANES {
            return;
        }
        if let Some(index) = self.pane_index(id) {
            let projection = self.panes[index].projection.clone();
            self.panes.insert(
                index + 1,
                Pane {
                    projection,
                    ..Pane::default()
                },
            );
            self.layout.split(index, direction);
        }
    }

    /// The last pane cannot be closed.
    pub fn close_pane(&mut self, id: PaneId) {
        if self.panes.len() > 1
            && let Some(index) = self.pane_index(id)
        {
            self.panes.remove(index);
            self.layout.close(index);
        }
    }

    /// Gives each empty pane a series that no pane shows yet, images first.
    pub fn fill_empty_panes(&mut self, catalog: &Catalog) {
        let shown: Vec<&SeriesKey> = self.all_series().collect();
        let mut unseen = catalog.series_by_name();
        unseen.retain(|key| !shown.contains(key));
        unseen.sort_by_cached_key(|key| catalog.stacking(key));

        let empty_panes = self.panes.iter_mut().filter(|pane| pane.layers.is_empty());
        for (pane, key) in empty_panes.zip(unseen) {
            pane.add_series(key, catalog);
        }
        self.go_to_common_time(catalog);
    }

    /// If the workspace names no layer at all, shows a series of each source, in the panes by turns.
    pub fn show_sources_if_empty(&mut self, catalog: &Catalog) {
        if self.has_layers() {
            return;
        }
        let listed = catalog.list(|_| true);
        let shown = SeriesFrame::shown_on_opening(&self.sources, &listed);
        let pane_count = self.panes.len();
        for (index, pane) in self.panes.iter_mut().enumerate() {
            for frame in shown.iter().skip(index).step_by(pane_count) {
                pane.add_series(&frame.series, catalog);
            }
        }
        self.fill_empty_panes(catalog);
    }

    /// A copy to compare with another by contents alone, since a file that is read gives new ids.
    pub fn without_ids(&self) -> Self {
        let mut copy = self.clone();
        for pane in &mut copy.panes {
            pane.id = PaneId::BLANK;
            pane.visit_layers_mut(|layer| {
                layer.id = LayerId::BLANK;
                layer.last_input_was_below = None;
            });
        }
        copy
    }

    /// A copy to compare with another by what the user has built.
    ///
    /// It leaves out what mere browsing changes (the products shown, the view and the time), and
    /// the display options, which the settings keep.
    pub fn arrangement(&self) -> Self {
        let mut copy = self.without_ids();
        copy.options = DisplayOptions::default();
        copy.camera = Camera::default();
        copy.timeline.time = None;
        copy.timeline.driver = None;
        copy.timeline.stretch = None;
        for pane in &mut copy.panes {
            pane.camera = Camera::default();
            pane.time = None;
            pane.driver = None;
            pane.lead = None;
            pane.visit_layers_mut(|layer| {
                if let LayerSource::Series(key) = &mut layer.source {
                    *key = SeriesKey::default();
                }
            });
        }
        copy
    }
}
