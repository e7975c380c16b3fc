//! A pane: a stack of layers, with its projection and its own camera and time.

use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::store::read_position;
use super::{
    Camera, Catalog, Entry, Layer, LayerId, LayerSource, PaneId, SeriesFrame, SeriesKey, Stacking,
};
use crate::geo::{LatLon, ProjectionChoice};

/// How the top two visible layers of a pane are set against each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Compare {
    #[default]
    Off,
    Swipe,
    Blink,
    /// As a pane's `compare`, this is a pending difference, which is not a layer yet. From
    /// [`Pane::shown_comparison`], it may also be one that has been made.
    Difference,
}

/// One rectangle of the window or of a picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Pane {
    #[serde(skip)]
    pub id: PaneId,
    pub projection: ProjectionChoice,
    /// Whether it shares the workspace's camera and time.
    pub linked: bool,
    pub compare: Compare,
    /// The share of the width at which a swipe stands.
    pub swipe: f64,
    /// Its own time, while it is not linked.
    pub time: Option<Timestamp>,
    /// The series that drives it while it is not linked.
    pub driver: Option<SeriesKey>,
    /// None centres a named projection on the lead product.
    #[serde(alias = "projection_center", deserialize_with = "read_position")]
    pub projection_centre: Option<LatLon>,
    /// The series that is fitted, and whose projection is the native one.
    pub lead: Option<SeriesKey>,
    /// Its own camera, while it is not linked or shows a page.
    pub camera: Camera,
    /// From the bottom up.
    #[serde(rename = "layer")]
    pub layers: Vec<Layer>,
}

impl Default for Pane {
    fn default() -> Self {
        Self {
            id: PaneId::unique(),
            projection: ProjectionChoice::Native,
            linked: true,
            compare: Compare::Off,
            swipe: 0.5,
            time: None,
            driver: None,
            projection_centre: None,
            lead: None,
            camera: Camera::default(),
            layers: Vec::new(),
        }
    }
}

impl Pane {
    /// The layers and their inputs, from the bottom up.
    pub fn all_layers(&self) -> impl DoubleEndedIterator<Item = &Layer> {
        self.layers.iter().flat_map(Layer::with_inputs)
    }

    /// The series of the layers and their inputs, from the bottom up.
    pub fn all_series(&self) -> impl DoubleEndedIterator<Item = &SeriesKey> {
        self.all_layers().filter_map(Layer::series)
    }

    /// A layer or an input.
    pub fn layer(&self, id: LayerId) -> Option<&Layer> {
        self.all_layers().find(|layer| layer.id == id)
    }

    /// Whether a layer is an input of one of this pane's derived layers.
    pub fn is_input(&self, id: LayerId) -> bool {
        self.layers
            .iter()
            .any(|layer| layer.id != id && layer.contains(id))
    }

    /// Whether a derived layer that is drawn has this series as an input that follows the time.
    pub(super) fn derives_from(&self, series: &SeriesKey) -> bool {
        let mut derived = self
            .visible_layers()
            .filter(|layer| layer.recipe().is_some());
        derived.any(|layer| layer.unheld_series().contains(&series))
    }

    /// The layers that are drawn, from the bottom up.
    pub fn visible_layers(&self) -> impl DoubleEndedIterator<Item = &Layer> {
        let has_solo = self.layers.iter().any(|layer| layer.solo);
        self.layers
            .iter()
            .filter(move |layer| if has_solo { layer.solo } else { layer.visible })
    }

    /// The layer that the pane is mainly of: a page on top, or else the top image, or else the top
    /// layer.
    pub fn main_layer(&self, catalog: &Catalog) -> Option<&Layer> {
        let top = self.visible_layers().next_back();
        let page = top.filter(|layer| layer.stacking(catalog) == Some(Stacking::Page));
        page.or_else(|| self.top_image(catalog)).or(top)
    }

    pub fn main_series(&self, catalog: &Catalog) -> Option<&SeriesKey> {
        self.main_layer(catalog)?.main_series()
    }

    /// The newest frame of its main series, which tells its site and kind.
    pub fn newest_frame<'a>(&self, catalog: &'a Catalog) -> Option<&'a Arc<Entry>> {
        catalog.frames(self.main_series(catalog)?).last()
    }

    /// Of the layers that are drawn, or would be but for a page.
    pub(super) fn top_image(&self, catalog: &Catalog) -> Option<&Layer> {
        self.visible_layers()
            .rfind(|layer| layer.stacking(catalog) == Some(Stacking::Image))
    }

    /// Whether a layer that is drawn shows this series, at any tilt.
    pub fn draws_product(&self, key: &SeriesKey) -> bool {
        let mut drawn = self.visible_layers().flat_map(Layer::all_series);
        drawn.any(|other| other.is_same_product(key))
    }

    /// Visits every layer and input.
    pub fn visit_layers_mut(&mut self, mut visit: impl FnMut(&mut Layer)) {
        for layer in &mut self.layers {
            layer.visit_mut(&mut visit);
        }
    }

    /// Visits every mention of a series.
    pub fn visit_series_mut(&mut self, mut visit: impl FnMut(&mut SeriesKey)) {
        self.visit_layers_mut(|layer| {
            if let LayerSource::Series(key) = &mut layer.source {
                visit(key);
            }
        });
        for key in [&mut self.lead, &mut self.driver].into_iter().flatten() {
            visit(key);
        }
    }

    /// The comparison as the user sees it: a difference that is drawn counts as one.
    pub fn shown_comparison(&self) -> Compare {
        let has_difference = self.visible_differences().next().is_some();
        if self.compare == Compare::Off && has_difference {
            Compare::Difference
        } else {
            self.compare
        }
    }

    /// The series that is fitted: the `lead` if a layer has it, or else the bottom one on the map.
    pub(super) fn lead_series(&self, catalog: &Catalog) -> Option<&SeriesKey> {
        let lead = self
            .all_series()
            .find(|key| Some(*key) == self.lead.as_ref());
        let mut candidates = lead.into_iter().chain(self.all_series());
        candidates.find(|key| {
            catalog
                .frames(key)
                .iter()
                .any(|entry| entry.footprint.is_some())
        })
    }

    /// The frame that is fitted. It is the same at any time, so that the map holds still in a loop.
    ///
    /// That is the first, or of images that cover different areas, the first that is like the newest.
    pub fn lead_entry<'a>(&self, catalog: &'a Catalog) -> Option<&'a Arc<Entry>> {
        let frames = catalog.frames(self.lead_series(catalog)?);
        let centre_of = |entry: &Entry| Some(entry.footprint?.centre);
        let mut placed = frames.iter().filter(|entry| entry.footprint.is_some());
        let newest = placed.clone().next_back()?;
        placed.find(|entry| {
            newest.stacking != Stacking::Image || centre_of(entry) == centre_of(newest)
        })
    }

    /// Adds a layer, with lines above images and pages on top.
    pub fn add(&mut self, layer: Layer, catalog: &Catalog) -> LayerId {
        let id = layer.id;
        let stacking = layer.stacking(catalog);
        let below = self
            .layers
            .iter()
            .rposition(|other| other.stacking(catalog) <= stacking);
        if self.lead_entry(catalog).is_none() {
            self.lead = layer.main_series().cloned();
        }
        self.layers
            .insert(below.map_or(0, |index| index + 1), layer);
        id
    }

    /// Adds a layer that shows a series and follows the timeline.
    pub fn add_series(&mut self, key: &SeriesKey, catalog: &Catalog) -> LayerId {
        self.add(Layer::of_series(key), catalog)
    }

    /// Adds exactly these frames. A page goes beneath any map, which it would hide.
    pub fn add_frames(&mut self, frames: &[SeriesFrame], catalog: &Catalog) {
        for frame in frames {
            self.add(frame.held_layer(catalog), catalog);
        }
        self.layers
            .sort_by_key(|layer| layer.stacking(catalog) != Some(Stacking::Page));
    }
}
