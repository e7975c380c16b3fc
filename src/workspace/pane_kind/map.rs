//! A map: products that are located on the earth, in one projection.

use std::sync::Arc;

use kurbo::{Point, Rect, Size};

use super::PaneKind;
use crate::geo::{LatLon, Projection, ProjectionChoice, ProjectionError};
use crate::render::View;
use crate::scene::Extent;
use crate::workspace::{Camera, Catalog, Entry, Pane, Workspace};

/// What "fit" shows of the projected plane when there is no product: most of the earth.
const WHOLE_EARTH_M: Rect = Rect::new(-1.6e7, -8e6, 1.6e7, 8e6);
const EARTH_CIRCUMFERENCE_M: f64 = 4e7;
/// The most that the user may zoom out to, across the pane's shorter side.
const WIDEST_VIEW_M: f64 = 2.0 * EARTH_CIRCUMFERENCE_M;

/// A pane's choice of projection, and the product that it is fitted to.
#[derive(Clone, Debug, PartialEq)]
struct MapFit {
    lead: Option<Arc<Entry>>,
    /// What any frame of a chart draws on, so that the view holds still through a loop.
    drawn_bounds: Option<Rect>,
    projection: ProjectionChoice,
    projection_centre: Option<LatLon>,
}

impl MapFit {
    fn of(pane: &Pane, catalog: &Catalog) -> Self {
        Self {
            lead: pane.lead_entry(catalog).cloned(),
            drawn_bounds: drawn_bounds_of_lead(pane, catalog),
            projection: pane.projection.clone(),
            projection_centre: pane.projection_centre,
        }
    }

    fn extent(&self) -> Option<&Extent> {
        self.lead.as_ref()?.extent.as_ref()
    }

    fn fitted_map(&self, projection: Projection) -> MapPane {
        let shown = self.extent().map(|extent| Extent {
            coordinate_system: extent.coordinate_system.clone(),
            bounds: self.drawn_bounds.unwrap_or(extent.bounds),
        });
        MapPane::fitted(projection, shown.as_ref())
    }

    fn is_near(&self, other: &Self) -> bool {
        match (&self.lead, &other.lead) {
            (Some(lead), Some(other_lead)) => lead.shares_view_with(other_lead),
            _ => true,
        }
    }

    fn native_projection(&self) -> Projection {
        self.extent()
            .and_then(Extent::native_projection)
            .unwrap_or_else(|| Projection::plate_carree(0.0))
    }

    /// The map in the chosen projection.
    fn chosen_map(&self) -> Result<MapPane, ProjectionError> {
        let centre = self
            .projection_centre
            .or_else(|| self.extent()?.centre())
            .unwrap_or(LatLon::new(0.0, 0.0));
        let projection = self.projection.resolve(&self.native_projection(), centre)?;
        Ok(MapPane {
            is_globe: self.projection == ProjectionChoice::Globe,
            ..self.fitted_map(projection)
        })
    }
}

/// None unless the lead is a chart, and all its frames lie on the same background.
fn drawn_bounds_of_lead(pane: &Pane, catalog: &Catalog) -> Option<Rect> {
    let lead = pane.lead_entry(catalog)?;
    let mut bounds = lead.drawn_bounds?;
    let area_of = |entry: &Entry| Some(entry.extent.as_ref()?.bounds);
    for frame in catalog.frames(pane.lead_series(catalog)?) {
        if area_of(frame) != area_of(lead) {
            return None;
        }
        bounds = bounds.union(frame.drawn_bounds.unwrap_or(bounds));
    }
    Some(bounds)
}

/// What a [`MapPane`] is built from. It is quick to make and to compare, which a map is not.
#[derive(Clone, Debug, PartialEq)]
pub struct MapSetup {
    fit: MapFit,
    /// The first linked pane's fit, where this pane follows it.
    followed_fit: Option<MapFit>,
}

impl MapSetup {
    pub fn of(pane: &Pane, workspace: &Workspace, catalog: &Catalog) -> Self {
        let fit = MapFit::of(pane, catalog);
        let mut followed_fit = None;
        if pane.linked {
            let mut linked_fits = workspace
                .panes
                .iter()
                .filter(|other| other.linked)
                .map(|other| MapFit::of(other, catalog));
            let first = linked_fits.find(|other| other.lead.is_some());
            // Following the fit of a distant product would show an empty map.
            followed_fit = first.filter(|first| *first != fit && fit.is_near(first));
        }
        Self { fit, followed_fit }
    }

    /// A projection that cannot be used gives way to the native one, with a message.
    pub(super) fn build(&self, messages: &mut Vec<String>) -> MapPane {
        let mut map = self.fit.chosen_map().unwrap_or_else(|error| {
            messages.push(error.to_string());
            self.fit.fitted_map(self.fit.native_projection())
        });
        if let Some(fit) = &self.followed_fit {
            map.followed = fit.chosen_map().ok().map(Box::new);
        }
        map
    }
}

/// A pane that shows a map.
#[derive(Debug)]
pub struct MapPane {
    projection: Projection,
    /// What "fit" shows, in the projection's metres.
    bounds: Rect,
    /// A globe turns to face the camera, where any other map slides.
    is_globe: bool,
    /// The first linked pane's map. Until the user moves the camera, this one shows the same
    /// ground.
    followed: Option<Box<MapPane>>,
}

impl MapPane {
    fn fitted(projection: Projection, extent: Option<&Extent>) -> Self {
        let plane = View::new(Some(projection.clone()), Size::ZERO, 1.0);
        let bounds = extent
            .and_then(|extent| plane.plane_bounds(extent))
            .unwrap_or(WHOLE_EARTH_M);
        Self {
            projection,
            bounds,
            is_globe: false,
            followed: None,
        }
    }

    /// `camera` as the followed map sees it, if it is still relative to a fit.
    fn effective_camera(&self, camera: &Camera, size: Size) -> Camera {
        match &self.followed {
            Some(followed) if camera.span_km.is_none() => {
                Camera::of_map(&followed.view(camera, size, 1.0)).unwrap_or(*camera)
            }
            _ => *camera,
        }
    }
}

impl PaneKind for MapPane {
    fn shares_camera(&self) -> bool {
        true
    }

    fn view(&self, camera: &Camera, size: Size, pixels_per_point: f64) -> View {
        let mut view = View::new(Some(self.projection.clone()), size, pixels_per_point);
        view.centre = self.bounds.center();
        view.plane_per_point = view.clamp_scale(view.fitting_scale(self.bounds) / camera.zoom);

        let camera = self.effective_camera(camera, size);
        if let Some(centre) = camera.centre
            && let Some(projection) = &mut view.projection
        {
            if self.is_globe
                && let Ok(turned) = ProjectionChoice::Globe.resolve(projection, centre)
            {
                *projection = turned;
            }
            view.centre = projection.forward(centre).unwrap_or(view.centre);
        }
        if let Some(span_km) = camera.span_km
            && let Some(metres_per_point) = view.ground_metres_per_point()
        {
            view.plane_per_point = view.clamp_scale(
                view.plane_per_point * span_km * 1000.0 / size.min_side() / metres_per_point,
            );
        }
        view
    }

    fn limit_scale(&self, view: &View, plane_per_point: f64) -> f64 {
        view.clamp_scale(plane_per_point)
            .min(WIDEST_VIEW_M / view.size.min_side())
    }

    fn camera_for(&self, view: &View) -> Option<Camera> {
        Camera::of_map(view)
    }

    fn camera_over(&self, view: &View, place: LatLon, widest_km: f64) -> Option<Camera> {
        let present_km = Camera::of_map(view).and_then(|camera| camera.span_km);
        let span_km = present_km.unwrap_or(widest_km).min(widest_km);
        Some(Camera {
            centre: Some(place),
            span_km: Some(span_km),
            ..Camera::default()
        })
    }

    fn describe_point(&self, view: &View, point: Point) -> Option<String> {
        let position = view.to_earth(point)?;
        Some(format!("{position:.3}"))
    }
}
