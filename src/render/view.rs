//! Which part of a map or a page a pane shows, and the conversions between the coordinate spaces
//! that the [parent module](super) describes.

use kurbo::{Affine, Point, Rect, Size};

use crate::geo::trace::Tracer;
use crate::geo::{Georef, LatLon, Projection, clip};
use crate::scene::{CoordinateSystem, Extent};

/// The share of the pane that a fitted product fills.
const FIT_SHARE: f64 = 0.94;
/// How far a traced line may stray from the true curve, in points.
pub const TRACE_TOLERANCE: f64 = 0.25;

/// A rectangle of the plane, and the size at which it is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    /// None if the pane shows a page rather than a map.
    pub projection: Option<Projection>,
    /// The point of the plane that is in the middle of the pane.
    pub centre: Point,
    /// The scale: units of the plane for each screen point.
    pub plane_per_point: f64,
    /// The size of the pane, in points.
    pub size: Size,
    pub pixels_per_point: f64,
}

impl View {
    /// The least and greatest [`Self::plane_per_point`] of a map.
    pub const MAP_SCALES: [f64; 2] = [0.25, 2.0e6];
    /// The least and greatest [`Self::plane_per_point`] of a page.
    const PAGE_SCALES: [f64; 2] = [1e-4, 1e6];

    /// A view that is centred on the plane's origin, at one unit to a point.
    pub fn new(projection: Option<Projection>, size: Size, pixels_per_point: f64) -> Self {
        Self {
            projection,
            centre: Point::ZERO,
            plane_per_point: 1.0,
            size,
            pixels_per_point,
        }
    }

    /// The whole pane, in screen points.
    pub fn rect(&self) -> Rect {
        self.size.to_rect()
    }

    /// The width and height of the pane's image. Neither is ever zero.
    pub fn size_px(&self) -> [usize; 2] {
        [self.size.width, self.size.height].map(|points| self.to_px(points).max(1))
    }

    /// The nearest whole number of pixels.
    pub(super) fn to_px(&self, points: f64) -> usize {
        (points * self.pixels_per_point).round() as usize
    }

    pub fn screen_from_plane(&self) -> Affine {
        let scale = 1.0 / self.plane_per_point;
        Affine::translate(self.rect().center().to_vec2())
            * Affine::scale_non_uniform(scale, -scale)
            * Affine::translate(-self.centre.to_vec2())
    }

    pub fn to_plane(&self, screen: Point) -> Point {
        let from_centre = (screen - self.rect().center()) * self.plane_per_point;
        self.centre + (from_centre.x, -from_centre.y)
    }

    /// None on a page, or if the projection does not show the position. It may be outside the pane.
    pub fn to_screen(&self, position: LatLon) -> Option<Point> {
        let plane = self.projection.as_ref()?.forward(position)?;
        Some(self.screen_from_plane() * plane)
    }

    /// As [`Self::to_screen`], but also None outside the pane.
    pub(super) fn to_visible_point(&self, position: LatLon) -> Option<Point> {
        let screen = self.to_screen(position)?;
        self.rect().contains(screen).then_some(screen)
    }

    /// None on a page, or beyond the edge of the map.
    pub fn to_earth(&self, screen: Point) -> Option<LatLon> {
        self.projection.as_ref()?.inverse(self.to_plane(screen))
    }

    /// The true scale at the centre of the pane. None if that is not on the earth.
    pub fn ground_metres_per_point(&self) -> Option<f64> {
        let centre = self.to_earth(self.rect().center())?;
        let scale_factor = self.projection.as_ref()?.scale_at(centre)?;
        Some(self.plane_per_point / scale_factor)
    }

    /// The scale that the base map goes by: the true one, or failing that the plane's.
    pub(super) fn map_metres_per_point(&self) -> f64 {
        self.ground_metres_per_point()
            .unwrap_or(self.plane_per_point)
    }

    /// The transform from local coordinates to the screen, if it is affine. It is for a page, and
    /// for a product that is shown in its native projection.
    pub fn affine_from(&self, system: &CoordinateSystem) -> Option<Affine> {
        if self.projection.is_none() {
            return Some(self.screen_from_plane());
        }
        let plane_from_local = self.native_plane_from_local(system)?;
        Some(self.screen_from_plane() * plane_from_local)
    }

    /// None unless the coordinate system lies on the plane of this view's projection.
    fn native_plane_from_local(&self, system: &CoordinateSystem) -> Option<Affine> {
        match system.georef()? {
            Georef::Plane {
                projection,
                plane_from_local,
            } if self.projection.as_ref() == Some(projection) => Some(*plane_from_local),
            _ => None,
        }
    }

    pub fn screen_from_local(&self, system: &CoordinateSystem, local: Point) -> Option<Point> {
        let screen = match self.affine_from(system) {
            Some(screen_from_local) => screen_from_local * local,
            None => self.to_screen(system.to_earth(local)?)?,
        };
        screen.is_finite().then_some(screen)
    }

    pub fn local_from_screen(&self, system: &CoordinateSystem, screen: Point) -> Option<Point> {
        match self.affine_from(system) {
            Some(screen_from_local) => Some(screen_from_local.inverse() * screen),
            None => system.to_local(self.to_earth(screen)?),
        }
    }

    /// A tracer that carries lines to the screen, and cuts them `margin` points outside the pane.
    pub fn tracer<F: Fn(Point) -> Option<Point>>(
        &self,
        margin: f64,
        screen_from_source: F,
    ) -> Tracer<F> {
        Tracer {
            target_from_source: screen_from_source,
            tolerance: TRACE_TOLERANCE,
            clip_rect: self.rect().inflate(margin, margin),
        }
    }

    /// What a product covers of this view's plane.
    pub fn plane_bounds(&self, extent: &Extent) -> Option<Rect> {
        let Some(projection) = &self.projection else {
            return Some(extent.bounds);
        };
        match self.native_plane_from_local(&extent.coordinate_system) {
            Some(plane_from_local) => Some(plane_from_local.transform_rect_bbox(extent.bounds)),
            None => reprojected_bounds(extent, projection),
        }
    }

    /// The [`Self::plane_per_point`] at which a rectangle of the plane just fits the pane.
    pub fn fitting_scale(&self, bounds: Rect) -> f64 {
        let to_fit_width = bounds.width() / self.size.width;
        let to_fit_height = bounds.height() / self.size.height;
        let scale = to_fit_width.max(to_fit_height) / FIT_SHARE;
        self.clamp_scale(if scale.is_normal() { scale } else { 1.0 })
    }

    /// Brings a scale within the limits of zooming. NaN becomes the least scale.
    pub fn clamp_scale(&self, plane_per_point: f64) -> f64 {
        let [least, greatest] = if self.projection.is_some() {
            Self::MAP_SCALES
        } else {
            Self::PAGE_SCALES
        };
        plane_per_point.max(least).min(greatest)
    }
}

/// The bounds of an extent in a projection that is not its native one.
///
/// Mercator and the conic projections grow without limit towards a pole, which would leave the
/// rest of a hemisphere tiny. So the parts that are most enlarged are left out.
fn reprojected_bounds(extent: &Extent, projection: &Projection) -> Option<Rect> {
    /// Relative to the part that is least enlarged.
    const MAX_ENLARGEMENT: f64 = 6.0;

    /// A sample of the extent, with the projection's scale factor there.
    struct ProjectedSample {
        plane: Point,
        scale_factor: f64,
    }

    let mut samples = Vec::new();
    let mut least_factor = f64::INFINITY;
    for position in extent.samples() {
        if let Some(plane) = projection.forward(position)
            && let Some(scale_factor) = projection.scale_at(position)
        {
            least_factor = least_factor.min(scale_factor);
            samples.push(ProjectedSample {
                plane,
                scale_factor,
            });
        }
    }
    let factor_limit = MAX_ENLARGEMENT * least_factor.max(1.0);
    samples.retain(|sample| sample.scale_factor < factor_limit);
    clip::bounds_of(samples.iter().map(|sample| sample.plane))
}
