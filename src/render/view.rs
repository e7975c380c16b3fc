//! Which part of a map or a page a picture shows.

use kurbo::{Affine, Point, Rect, Size};

use crate::geo::trace::Tracer;
use crate::geo::{Georef, LatLon, Projection, clip};
use crate::scene::{CoordinateSystem, Extent};

/// The share of the picture that a fitted product fills.
const FIT_SHARE: f64 = 0.94;

/// The screen is counted in points, right and down. The plane is a projection's metres or a page's units, y up.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    /// None is a page.
    pub projection: Option<Projection>,
    pub centre: Point,
    pub plane_per_point: f64,
    pub size: Size,
    pub pixels_per_point: f64,
}

impl View {
    /// The least and most plane units that a point of a map can stand for.
    pub const MAP_SCALES: [f64; 2] = [0.25, 2.0e6];

    /// Centred on the plane's origin, at one unit to a point.
    pub fn new(projection: Option<Projection>, size: Size, pixels_per_point: f64) -> Self {
        Self {
            projection,
            centre: Point::ZERO,
            plane_per_point: 1.0,
            size,
            pixels_per_point,
        }
    }

    pub fn rect(&self) -> Rect {
        self.size.to_rect()
    }

    pub fn size_px(&self) -> [usize; 2] {
        [self.size.width, self.size.height]
            .map(|points| ((points * self.pixels_per_point).round() as usize).max(1))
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

    pub fn to_screen(&self, position: LatLon) -> Option<Point> {
        Some(self.screen_from_plane() * self.projection.as_ref()?.forward(position)?)
    }

    pub fn to_earth(&self, screen: Point) -> Option<LatLon> {
        self.projection.as_ref()?.inverse(self.to_plane(screen))
    }

    /// At the centre of the picture, where that is on the earth.
    pub fn ground_metres_per_point(&self) -> Option<f64> {
        Some(
            self.plane_per_point
                / self
                    .projection
                    .as_ref()?
                    .scale_at(self.to_earth(self.rect().center())?)?,
        )
    }

    /// The straight mapping from a frame to the screen, where the frame is the view's own.
    pub fn affine_from(&self, frame: &CoordinateSystem) -> Option<Affine> {
        match (&self.projection, frame.georef()) {
            (None, _) => Some(self.screen_from_plane()),
            (
                Some(shown),
                Some(Georef::Plane {
                    projection,
                    plane_from_own,
                }),
            ) if shown == projection => Some(self.screen_from_plane() * *plane_from_own),
            _ => None,
        }
    }

    pub fn screen_from_local(&self, frame: &CoordinateSystem, own: Point) -> Option<Point> {
        self.affine_from(frame)
            .map_or_else(
                || self.to_screen(frame.to_earth(own)?),
                |affine| Some(affine * own),
            )
            .filter(|point| point.is_finite())
    }

    pub fn local_from_screen(&self, frame: &CoordinateSystem, screen: Point) -> Option<Point> {
        self.affine_from(frame).map_or_else(
            || frame.to_local(self.to_earth(screen)?),
            |affine| Some(affine.inverse() * screen),
        )
    }

    /// Carries lines to the screen, and keeps what is on it or within `margin` points.
    pub fn tracer<F: Fn(Point) -> Option<Point>>(
        &self,
        margin: f64,
        target_from_source: F,
    ) -> Tracer<F> {
        Tracer {
            target_from_source,
            tolerance: 0.25,
            keep: self.rect().inflate(margin, margin),
        }
    }

    /// What a product covers of this view's plane.
    pub fn plane_bounds(&self, extent: &Extent) -> Option<Rect> {
        match (&self.projection, extent.coordinate_system.georef()) {
            (None, _) => Some(extent.bounds),
            (
                Some(shown),
                Some(Georef::Plane {
                    projection,
                    plane_from_own,
                }),
            ) if shown == projection => Some(plane_from_own.transform_rect_bbox(extent.bounds)),
            (Some(shown), _) => {
                // Mercator and the cones run off towards a pole, and would leave the rest of a hemisphere tiny.
                let scaled: Vec<(Point, f64)> = extent
                    .samples()
                    .filter_map(|position| shown.forward(position).zip(shown.scale_at(position)))
                    .collect();
                let least = scaled
                    .iter()
                    .map(|(_, scale)| *scale)
                    .fold(f64::INFINITY, f64::min)
                    .max(1.0);
                clip::bounds_of(
                    scaled
                        .iter()
                        .filter(|(_, scale)| *scale < 6.0 * least)
                        .map(|(point, _)| *point),
                )
            }
        }
    }

    /// The scale at which `bounds` just fit.
    pub fn fitting_scale(&self, bounds: Rect) -> f64 {
        let scale =
            (bounds.width() / self.size.width).max(bounds.height() / self.size.height) / FIT_SHARE;
        self.clamp_scale(if scale.is_normal() { scale } else { 1.0 })
    }

    pub fn clamp_scale(&self, plane_per_point: f64) -> f64 {
        let [least, most] = if self.projection.is_some() {
            Self::MAP_SCALES
        } else {
            [1e-4, 1e6]
        };
        plane_per_point.max(least).min(most)
    }
}
