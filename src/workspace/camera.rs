//! Where a pane looks, in terms that hold in any projection and at any size.

use kurbo::{Point, Rect, Size};
use serde::{Deserialize, Serialize};

use crate::geo::{LatLon, Projection, ProjectionChoice};
use crate::render::View;
use crate::scene::Extent;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Camera {
    /// Linear; 1 fits the product.
    pub zoom: f64,
    /// The ground across the pane's shorter side, at the scale of its centre. Overrules `zoom`.
    pub span_km: Option<f64>,
    /// None is the middle of the product.
    pub centre: Option<LatLon>,
    /// The centre where the pane shows a page, in the page's own units.
    pub page_centre: Option<[f64; 2]>,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            zoom: 1.0,
            span_km: None,
            centre: None,
            page_centre: None,
        }
    }
}

impl Camera {
    /// The camera that gives this view of a map. None if its centre is off the earth.
    pub fn of_map(view: &View) -> Option<Self> {
        let span_km = view.ground_metres_per_point()? * view.size.min_side() / 1000.0;
        Some(Self {
            centre: Some(view.to_earth(view.rect().center())?),
            span_km: Some(span_km),
            ..Self::default()
        })
    }
}

/// A projection and the part of its plane that "fit" shows. Slow to make, quick to take views from.
#[derive(Clone, Debug, PartialEq)]
pub struct Framing {
    /// None is a page.
    projection: Option<Projection>,
    bounds: Rect,
    /// A globe turns to face the camera, where a map slides.
    turns: bool,
    /// The first linked pane's framing, whose fit this one follows.
    pub leader: Option<Box<Framing>>,
}

impl Framing {
    pub fn of_page(bounds: Rect) -> Self {
        Self {
            projection: None,
            bounds,
            turns: false,
            leader: None,
        }
    }

    /// With no home, the whole earth.
    pub fn of_map(
        extent: Option<&Extent>,
        choice: &ProjectionChoice,
        centre: Option<LatLon>,
    ) -> Result<Self, String> {
        const EARTH_M: Rect = Rect::new(-1.6e7, -8e6, 1.6e7, 8e6);
        let native = extent
            .and_then(Extent::native_projection)
            .unwrap_or_else(|| Projection::plate_carree(0.0));
        let centre = centre
            .or_else(|| extent?.centre())
            .unwrap_or(LatLon::new(0.0, 0.0));
        let projection = choice
            .resolve(&native, centre)
            .map_err(|error| error.to_string())?;
        let turns = *choice == ProjectionChoice::Globe;
        let bounds = extent.and_then(|extent| {
            View::new(Some(projection.clone()), Size::ZERO, 1.0).plane_bounds(extent)
        });
        Ok(Self {
            projection: Some(projection),
            bounds: bounds.unwrap_or(EARTH_M),
            turns,
            leader: None,
        })
    }

    pub fn is_page(&self) -> bool {
        self.projection.is_none()
    }

    pub fn view(&self, camera: &Camera, size: Size, pixels_per_point: f64) -> View {
        let mut view = View {
            centre: self.bounds.center(),
            ..View::new(self.projection.clone(), size, pixels_per_point)
        };
        view.plane_per_point = view.clamp_scale(view.fitting_scale(self.bounds) / camera.zoom);
        if self.is_page() {
            view.centre = camera
                .page_centre
                .map_or(view.centre, |[x, y]| Point::new(x, y));
            return view;
        }
        let led = self.leader.as_ref().filter(|_| camera.span_km.is_none());
        let camera = led
            .and_then(|leader| Camera::of_map(&leader.view(camera, size, 1.0)))
            .unwrap_or(*camera);
        if let (Some(centre), Some(projection)) = (camera.centre, &mut view.projection) {
            if self.turns
                && let Ok(turned) = ProjectionChoice::Globe.resolve(projection, centre)
            {
                *projection = turned;
            }
            view.centre = projection.forward(centre).unwrap_or(view.centre);
        }
        if let Some((span_km, metres_per_point)) =
            camera.span_km.zip(view.ground_metres_per_point())
        {
            view.plane_per_point = view.clamp_scale(
                view.plane_per_point * span_km * 1000.0 / size.min_side() / metres_per_point,
            );
        }
        view
    }

    /// The camera for a view that the user has moved. None where it cannot go.
    pub fn camera(&self, view: &View) -> Option<Camera> {
        if !self.is_page() {
            return Camera::of_map(view);
        }
        let centre = Point::new(
            view.centre.x.max(self.bounds.x0).min(self.bounds.x1),
            view.centre.y.max(self.bounds.y0).min(self.bounds.y1),
        );
        let zoom = (view.fitting_scale(self.bounds) / view.plane_per_point).max(0.25);
        Some(Camera {
            zoom,
            page_centre: Some([centre.x, centre.y]),
            ..Camera::default()
        })
    }
}
