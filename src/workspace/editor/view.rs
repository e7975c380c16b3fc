//! Fitting, moving and projecting a pane's view.
//!
//! A linked map moves the camera that the workspace shares. Any other pane moves its own.

use kurbo::{Point, Rect, Vec2};

use super::Editor;
use crate::geo::{LatLon, ProjectionChoice};
use crate::render::View;
use crate::workspace::pane_kind::KindSetup;
use crate::workspace::{
    Camera, Catalog, Entry, LayerId, Pane, PaneId, SeriesKey, Stacking, Viewport, Viewports,
    nearest_frame,
};

/// Further than this from its centre, a product's own projection is too bent to read.
const FARTHEST_READABLE_M: f64 = 3e6;

/// An image is lost in a view that is this many times as wide.
const LOST_IN_VIEW: f64 = 12.0;
/// An image whose middle is outside this share of the pane is cut off, or under the titles.
const INNER_SHARE: f64 = 0.7;

impl Editor {
    /// What the selected pane's map shows, or would show but for a page. None before it is drawn.
    fn map_view(&self, catalog: &Catalog, viewports: &Viewports) -> Option<View> {
        let pane = self.pane();
        let viewport = Viewport {
            kind: KindSetup::of(pane, &self.workspace, catalog).choose(None, &mut Vec::new()),
            ..*viewports.get(&pane.id)?
        };
        Some(self.workspace.view(pane, &viewport))
    }

    /// Fixes a map that is fitted to its product, so that it stays as it is for the next one.
    pub(super) fn hold_view(&mut self, catalog: &Catalog, viewports: &Viewports) {
        let pane = self.pane();
        let Some(lead) = pane.lead_entry(catalog) else {
            return;
        };
        // Linked panes of distant places each show their own, until they are given one camera.
        let is_distant = |other: &Pane| {
            other
                .lead_entry(catalog)
                .is_some_and(|other| !other.shares_view_with(lead))
        };
        if self.workspace.linked_with(pane).any(is_distant) {
            return;
        }
        let view = self.map_view(catalog, viewports);
        let Some(held) = view.as_ref().and_then(Camera::of_map) else {
            return;
        };
        let camera = if self.pane().linked {
            &mut self.workspace.camera
        } else {
            &mut self.pane_mut().camera
        };
        if camera.span_km.is_none() {
            camera.centre = held.centre;
            camera.span_km = held.span_km;
        }
    }

    /// Holds the view before a layer goes, if all the others can be seen in it.
    pub(super) fn hold_view_for_other_layers(&mut self, catalog: &Catalog, viewports: &Viewports) {
        if self.pane().layers.len() < 2 {
            return;
        }
        let Some(view) = self.map_view(catalog, viewports) else {
            return;
        };
        let is_seen = |key: &SeriesKey| {
            let newest = catalog.frames(key).last();
            newest.is_none_or(|frame| is_seen_in(&view, frame))
        };
        if self.pane().all_series().all(is_seen) {
            self.hold_view(catalog, viewports);
        }
    }

    /// Fits a series that is out of sight, or an image that is too small to see.
    pub(super) fn bring_into_view(
        &mut self,
        series: &SeriesKey,
        catalog: &Catalog,
        viewports: &Viewports,
    ) {
        let time = self.workspace.time(self.pane(), catalog);
        let Some(frame) = nearest_frame(catalog.frames(series), time) else {
            return;
        };
        let is_seen = match (
            self.map_view(catalog, viewports),
            self.pane().lead_entry(catalog),
        ) {
            (Some(view), _) => is_seen_in(&view, frame),
            (None, Some(lead)) => frame.footprint.is_none() || lead.overlaps(frame),
            (None, None) => true,
        };
        if !is_seen {
            self.fit_series(series.clone());
        }
    }

    /// Fitting a page leaves the linked maps alone.
    pub(super) fn fit(&mut self, viewports: &Viewports) {
        let shares_camera = viewports
            .get(&self.selection.pane)
            .is_none_or(|viewport| viewport.kind.shares_camera());
        self.reset_pane_camera();
        if shares_camera {
            self.reset_shared_camera();
        }
    }

    pub(super) fn fit_layer(&mut self, id: LayerId) {
        if let Some(series) = self.pane().layer(id).and_then(|layer| layer.main_series()) {
            self.fit_series(series.clone());
        }
    }

    /// Makes a series the pane's lead, and fits it.
    pub(super) fn fit_series(&mut self, series: SeriesKey) {
        self.pane_mut().lead = Some(series);
        self.reset_pane_camera();
        self.reset_shared_camera();
    }

    fn reset_pane_camera(&mut self) {
        let pane = self.pane_mut();
        pane.projection_centre = None;
        pane.camera = Camera::default();
    }

    fn reset_shared_camera(&mut self) {
        if self.pane().linked {
            self.workspace.camera = Camera::default();
        }
    }

    pub(super) fn zoom(&mut self, factor: f64, viewports: &Viewports) {
        let pane = self.selection.pane;
        if let Some(viewport) = viewports.get(&pane) {
            let centre = viewport.size.to_rect().center();
            self.move_view(pane, Vec2::ZERO, factor, centre, viewports);
        }
    }

    pub(super) fn move_view(
        &mut self,
        id: PaneId,
        shift: Vec2,
        factor: f64,
        about: Point,
        viewports: &Viewports,
    ) {
        let (Some(pane), Some(viewport)) = (self.workspace.pane(id), viewports.get(&id)) else {
            return;
        };
        let before = self.workspace.view(pane, viewport);
        let zoomed = View {
            plane_per_point: viewport
                .kind
                .limit_scale(&before, before.plane_per_point / factor),
            ..before.clone()
        };
        // What was under the pointer before the shift stays under it.
        let grabbed = before.to_plane(about - shift);
        let moved = View {
            centre: zoomed.centre + (grabbed - zoomed.to_plane(about)),
            ..zoomed.clone()
        };

        // At the edge of the world the map stops, but still zooms.
        if let Some(camera) = viewport
            .kind
            .camera_for(&moved)
            .or_else(|| viewport.kind.camera_for(&zoomed))
        {
            self.set_camera(id, camera, viewport);
        }
    }

    pub(super) fn go_to(&mut self, place: LatLon, widest_km: f64, viewports: &Viewports) {
        let id = self.selection.pane;
        let Some(viewport) = viewports.get(&id) else {
            return;
        };
        let view = self.workspace.view(self.pane(), viewport);
        let Some(camera) = viewport.kind.camera_over(&view, place, widest_km) else {
            return;
        };
        self.set_camera(id, camera, viewport);

        let is_in_sight = view
            .to_screen(place)
            .is_some_and(|point| view.rect().contains(point));
        let is_far = view
            .to_earth(view.rect().center())
            .is_none_or(|centre| centre.metres_to(place) > FARTHEST_READABLE_M);
        if is_far && !is_in_sight {
            let pane = self.pane_mut();
            pane.projection_centre = Some(place);
            if pane.projection == ProjectionChoice::Native {
                pane.projection = ProjectionChoice::Azimuthal;
            }
        }
    }

    /// The new projection is centred on what the pane is looking at.
    pub(super) fn set_projection(&mut self, choice: ProjectionChoice) {
        let shared_centre = self.workspace.camera.centre;
        let pane = self.pane_mut();
        pane.projection = choice;
        pane.projection_centre = if pane.linked {
            shared_centre
        } else {
            pane.camera.centre
        };
    }

    fn set_camera(&mut self, id: PaneId, camera: Camera, viewport: &Viewport) {
        let Some(pane) = self.workspace.pane_mut(id) else {
            return;
        };
        if pane.linked && viewport.kind.shares_camera() {
            self.workspace.camera = camera;
        } else {
            pane.camera = camera;
        }
    }
}

/// True for what has no place, since no view would do better.
fn is_seen_in(view: &View, frame: &Entry) -> bool {
    let Some(footprint) = frame.footprint else {
        return true;
    };
    let span_km = Camera::of_map(view).and_then(|camera| camera.span_km);
    let is_lost = span_km.is_some_and(|km| 1000.0 * km > LOST_IN_VIEW * 2.0 * footprint.radius_m);
    if is_lost && frame.stacking == Stacking::Image {
        return false;
    }
    let in_sight = match frame.stacking {
        Stacking::Image => {
            Rect::from_center_size(view.rect().center(), INNER_SHARE * view.rect().size())
        }
        Stacking::Lines | Stacking::Page => view.rect(),
    };
    let middle_on_screen = view.to_screen(footprint.centre);
    middle_on_screen.is_some_and(|point| in_sight.contains(point))
        || view
            .to_earth(view.rect().center())
            .is_some_and(|place| frame.covers(place))
}
