//! From a pane to a request to the renderer, in two steps.
//!
//! 1. [`Workspace::plan`] makes a [`Plan`]: a quick snapshot, fit for the window's thread. It
//!    settles which frame each layer shows. Equal plans give equal pictures, so an unchanged pane
//!    is not drawn again.
//! 2. [`Plan::prepare`] runs on a worker. It fetches products and palettes, runs recipes, and gives
//!    the request.

mod prepare;

use std::sync::Arc;

use jiff::Timestamp;
use kurbo::Size;
pub use prepare::{DrawnLayer, LayerError, Prepared};

use super::pane_kind::KindSetup;
use super::timeline::MatchedFrame;
use super::{
    Camera, Catalog, Compare, Entry, Layer, LayerId, LayerSource, Pane, Picked, Stacking, Workspace,
};
use crate::derive::Recipe;
use crate::geo::LatLon;
use crate::palette::Palette;
use crate::render::{DisplayOptions, Highlight, LayerStyle};

/// What a planned layer shows.
#[derive(Clone, Debug, PartialEq)]
enum PlannedSource {
    Frame(Arc<Entry>),
    /// An input whose series is missing is left out.
    Derived {
        recipe: Recipe,
        inputs: Vec<PlannedLayer>,
    },
}

/// See [`MatchedFrame::is_faded`].
const STALE_OPACITY: f64 = 0.35;

/// One layer at one time.
#[derive(Clone, Debug, PartialEq)]
pub struct PlannedLayer {
    pub id: LayerId,
    source: PlannedSource,
    pub style: LayerStyle,
    held_at: Option<Timestamp>,
    /// Said under the layer's title.
    note: Option<String>,
    /// Its frame is too stale to draw.
    is_withheld: bool,
    is_being_rewritten: bool,
    pub highlight: Highlight,
    /// A palette that is being edited, which overrules the style's.
    pub draft_palette: Option<Arc<Palette>>,
}

impl PlannedLayer {
    fn new(layer: &Layer, source: PlannedSource) -> Self {
        Self {
            id: layer.id,
            source,
            style: layer.style.clone(),
            held_at: layer.held_at,
            note: None,
            is_withheld: false,
            is_being_rewritten: false,
            highlight: Highlight::default(),
            draft_palette: None,
        }
    }

    fn of_frame(layer: &Layer, frame: &MatchedFrame<'_>, catalog: &Catalog) -> Self {
        let mut style = layer.style.clone();
        if frame.is_faded() {
            style.opacity *= STALE_OPACITY;
        }
        Self {
            style,
            note: frame.note(),
            is_being_rewritten: catalog.is_being_rewritten(frame.entry),
            is_withheld: frame.is_withheld,
            ..Self::new(layer, PlannedSource::Frame(Arc::clone(frame.entry)))
        }
    }

    /// None for a derived layer.
    pub fn entry(&self) -> Option<&Arc<Entry>> {
        match &self.source {
            PlannedSource::Frame(entry) => Some(entry),
            PlannedSource::Derived { .. } => None,
        }
    }

    /// The frame that it shows, or that its first input shows.
    pub fn main_entry(&self) -> Option<&Arc<Entry>> {
        match &self.source {
            PlannedSource::Frame(entry) => Some(entry),
            PlannedSource::Derived { inputs, .. } => inputs.first()?.main_entry(),
        }
    }

    pub fn is_image(&self) -> bool {
        self.main_entry()
            .is_some_and(|entry| entry.stacking == Stacking::Image)
    }

    /// Those of its frames, or its inputs' frames, whose files are changing on the disk.
    fn frames_being_rewritten(&self) -> Vec<&Arc<Entry>> {
        match &self.source {
            PlannedSource::Frame(entry) if self.is_being_rewritten => vec![entry],
            PlannedSource::Frame(_) => Vec::new(),
            PlannedSource::Derived { inputs, .. } => inputs
                .iter()
                .flat_map(Self::frames_being_rewritten)
                .collect(),
        }
    }

    fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        if let PlannedSource::Derived { inputs, .. } = &mut self.source {
            for input in inputs {
                input.visit_mut(visit);
            }
        }
    }
}

/// A layer at one time of its loop.
#[derive(Clone, Debug, PartialEq)]
pub struct TimedLayer {
    pub time: Timestamp,
    pub layer: PlannedLayer,
}

/// Which of two blinking layers is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BlinkPhase {
    Upper,
    Lower,
}

/// All that a pane's picture depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// The visible layers, from the bottom up.
    pub layers: Vec<PlannedLayer>,
    /// The time of the driver's frame.
    pub time: Option<Timestamp>,
    /// None draws both layers of a pane that blinks, as a still picture must.
    pub blink: Option<BlinkPhase>,
    /// The layer that the window names above the pane, so that the picture need not.
    pub named_above: Option<LayerId>,
    kind: KindSetup,
    /// The workspace's camera, if the pane is linked.
    shared_camera: Option<Camera>,
    pane_camera: Camera,
    size: Size,
    pixels_per_point: f64,
    options: DisplayOptions,
    compare: Compare,
    swipe_share: f64,
    ruler: Option<[LatLon; 2]>,
    pin: Option<LatLon>,
    messages: Vec<String>,
}

impl Plan {
    /// Visits every layer and input.
    pub fn visit_layers_mut(&mut self, mut visit: impl FnMut(&mut PlannedLayer)) {
        for layer in &mut self.layers {
            layer.visit_mut(&mut visit);
        }
    }

    /// Has the shapes that the user has clicked drawn, even where crowded ones are left out.
    pub fn keep_from_thinning(&mut self, picked: Picked) {
        self.visit_layers_mut(|layer| {
            if let PlannedSource::Frame(entry) = &layer.source {
                picked.keep_from_thinning(entry.id, &mut layer.highlight);
            }
        });
    }
}

impl Workspace {
    /// A snapshot of a pane, for a picture of `size` points.
    pub fn plan(&self, pane: &Pane, catalog: &Catalog, size: Size, pixels_per_point: f64) -> Plan {
        let time = self.time(pane, catalog);
        let mut layers = Vec::new();
        let mut messages = Vec::new();
        let drawn = self.with_pending_difference(pane, catalog);
        for layer in drawn.visible_layers() {
            for key in layer
                .all_series()
                .filter(|key| catalog.frames(key).is_empty())
            {
                messages.push(catalog.describe_missing(key));
            }
            layers.extend(self.plan_layer(layer, time, catalog));
        }
        Plan {
            layers,
            time,
            blink: None,
            named_above: None,
            kind: KindSetup::of(pane, self, catalog),
            shared_camera: pane.linked.then_some(self.camera),
            pane_camera: pane.camera,
            size,
            pixels_per_point,
            options: self.options.clone(),
            compare: drawn.compare,
            swipe_share: pane.swipe,
            ruler: self.ruler,
            pin: self.pin,
            messages,
        }
    }

    /// A layer at each time of its loop, in order. Holding the layer does not stop this.
    pub fn plan_through_time(&self, layer: &Layer, catalog: &Catalog) -> Vec<TimedLayer> {
        let unheld = Layer {
            held_at: None,
            ..layer.clone()
        };
        // A difference between a loop and one frame goes through the times of the loop.
        let mut first_to_last = unheld.unheld_series().into_iter().rev();
        let first_loop = first_to_last.find(|key| catalog.frames(key).len() > 1);
        let Some(series) = first_loop.or(unheld.main_series()) else {
            return Vec::new();
        };
        let times = catalog.frames(series).iter().filter_map(|entry| entry.time);
        let mut frames = Vec::new();
        for time in times {
            if let Some(layer) = self.plan_layer(&unheld, Some(time), catalog) {
                frames.push(TimedLayer { time, layer });
            }
        }
        frames
    }

    /// A layer at one time. None if its series is missing.
    pub fn plan_layer(
        &self,
        layer: &Layer,
        time: Option<Timestamp>,
        catalog: &Catalog,
    ) -> Option<PlannedLayer> {
        match &layer.source {
            LayerSource::Series(_) => {
                let frame = self.match_frame(layer, time, catalog)?;
                Some(PlannedLayer::of_frame(layer, &frame, catalog))
            }
            LayerSource::Derived { recipe, inputs } => {
                let inputs_time = layer.held_at.or(time);
                let inputs = inputs
                    .iter()
                    .filter_map(|input| self.plan_input(input, inputs_time, catalog))
                    .collect();
                let recipe = *recipe;
                Some(PlannedLayer::new(
                    layer,
                    PlannedSource::Derived { recipe, inputs },
                ))
            }
        }
    }

    /// No other frame may stand in for one that an input holds, since the result would look right.
    fn plan_input(
        &self,
        input: &Layer,
        time: Option<Timestamp>,
        catalog: &Catalog,
    ) -> Option<PlannedLayer> {
        let Some(mut frame) = self.match_frame(input, time, catalog) else {
            return self.plan_layer(input, time, catalog);
        };
        if input.held_at.is_some() && frame.off_by_seconds.is_some() {
            frame.is_withheld = true;
        }
        Some(PlannedLayer::of_frame(input, &frame, catalog))
    }
}
