//! The kinds of pane, each in its own module behind the trait [`PaneKind`].
//!
//! A kind decides how a [`Camera`] becomes a [`View`], how far the user may move it, and what a
//! point of the pane is called. The editor and the panels use only the trait. The renderer sees
//! only the view: it draws every layer in one that has a projection, and the top layer in a plane.
//!
//! To add a kind, implement the trait in a new module. Give [`KindSetup`] whatever the kind needs
//! to know of its pane, and give the kind its case in [`KindSetup::choose`].

mod map;
mod page;

use std::collections::HashMap;
use std::fmt::Debug;
use std::sync::Arc;

use kurbo::{Point, Size};
use map::MapSetup;

use super::{Camera, Catalog, Pane, PaneId, Workspace};
use crate::geo::LatLon;
use crate::render::{RenderLayer, View};

/// How one kind of pane is framed and moved. It may be slow to make, but its methods are quick.
pub trait PaneKind: Debug + Send + Sync {
    /// Whether a linked pane of this kind uses the workspace's camera in place of its own.
    fn shares_camera(&self) -> bool;

    /// What the camera sees in a pane of this size, in points.
    fn view(&self, camera: &Camera, size: Size, pixels_per_point: f64) -> View;

    /// The nearest scale to `plane_per_point` that the user may zoom this view to.
    fn limit_scale(&self, view: &View, plane_per_point: f64) -> f64 {
        view.clamp_scale(plane_per_point)
    }

    /// The camera for a view that the user has moved. None where the view cannot go.
    fn camera_for(&self, view: &View) -> Option<Camera>;

    /// A camera that is centred on a place, and shows no more than `widest_km` of ground.
    /// None if this kind does not show places.
    fn camera_over(&self, view: &View, place: LatLon, widest_km: f64) -> Option<Camera>;

    /// The coordinates of a point of the pane, as the status bar shows them.
    fn describe_point(&self, view: &View, point: Point) -> Option<String>;
}

/// What a pane's kind is chosen and built from. It is part of a plan, so it is quick to compare.
#[derive(Clone, Debug, PartialEq)]
pub struct KindSetup {
    map: MapSetup,
}

impl KindSetup {
    pub fn of(pane: &Pane, workspace: &Workspace, catalog: &Catalog) -> Self {
        Self {
            map: MapSetup::of(pane, workspace, catalog),
        }
    }

    /// A pane is a map unless its top layer is not on one. What goes wrong is added to `messages`.
    pub fn choose(
        &self,
        top_layer: Option<&RenderLayer>,
        messages: &mut Vec<String>,
    ) -> Arc<dyn PaneKind> {
        match top_layer {
            Some(layer) if !layer.is_on_map() => Arc::new(page::PagePane::of(&layer.product)),
            _ => Arc::new(self.map.build(messages)),
        }
    }
}

/// A pane as it stands on the screen. The actions that move a view need to know this.
#[derive(Clone, Debug)]
pub struct Viewport {
    pub kind: Arc<dyn PaneKind>,
    /// In points.
    pub size: Size,
    pub pixels_per_point: f64,
}

impl Viewport {
    pub fn view(&self, camera: &Camera) -> View {
        self.kind.view(camera, self.size, self.pixels_per_point)
    }
}

/// The viewports of the panes that have been drawn at least once.
pub type Viewports = HashMap<PaneId, Viewport>;
