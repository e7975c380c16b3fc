//! Fitting, moving and projecting a pane's view.
//!
//! A linked map moves the camera that the workspace shares. Any other pane moves its own.

use kurbo::{Point, Vec2};

use super::Editor;
use crate::geo::{LatLon, ProjectionChoice};
use crate::render::View;
use crate::workspace::{Camera, LayerId, PaneId, SeriesKey, Viewport, Viewports};

/// Further than this from its centre, a product's own projection is too bent to read.
const FARTHEST_READABLE_M: f64 = 3e6;

impl Editor {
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
