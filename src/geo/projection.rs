//! Map projections.
//!
//! A [`Projection`] is little more than its definition, which is usually a PROJ string. The
//! formulas belong to an [`Engine`], which is set up when the first point is projected.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use kurbo::Point;

use super::engine::Engine;
use super::{EQUATORIAL_RADIUS_M, LatLon, MEAN_RADIUS_M, ProjectionError, wrap_degrees};

/// Beyond this coordinate a projection is running off to infinity, as Mercator does at the poles.
const MAX_COORDINATE_M: f64 = 6.0e7;
/// A point is on the map if going to the earth and back moves it by less than this.
const ROUND_TRIP_TOLERANCE_M: f64 = 100.0;
/// The radius of the sphere that the US weather services use for their grids.
const US_GRID_RADIUS_M: f64 = 6_371_200.0;

/// The pole that a polar stereographic map is centred on.
#[derive(Clone, Copy, PartialEq)]
pub enum Pole {
    North,
    South,
}

/// A map projection between the earth and a plane in metres, with y up. It is cheap to clone.
#[derive(Clone)]
pub struct Projection(Arc<Inner>);

/// What the clones of a [`Projection`] share.
struct Inner {
    definition: String,
    /// Set up on first use, because most decoded products are never projected.
    engine: OnceLock<Result<Engine, ProjectionError>>,
}

impl Projection {
    /// Reads a PROJ string or, with the `proj` feature, any EPSG code or WKT.
    pub fn parse(definition: &str) -> Result<Self, ProjectionError> {
        let projection = Self::unchecked(definition.trim().to_owned());
        if let Err(error) = projection.engine() {
            return Err(error.clone());
        }
        Ok(projection)
    }

    /// If the definition turns out to be unusable, the projection maps no point at all.
    fn unchecked(definition: String) -> Self {
        Self(Arc::new(Inner {
            definition,
            engine: OnceLock::new(),
        }))
    }

    /// Azimuthal equidistant. Distance and bearing from `centre` are true, which suits a radar.
    pub fn azimuthal(centre: LatLon) -> Self {
        let LatLon { lat, lon } = centre;
        Self::unchecked(format!("+proj=aeqd +lat_0={lat} +lon_0={lon} +ellps=WGS84"))
    }

    /// Latitude and longitude on a square grid.
    pub fn plate_carree(central_lon: f64) -> Self {
        let lon = wrap_degrees(central_lon);
        Self::unchecked(format!(
            "+proj=eqc +lon_0={lon:.3} +R={EQUATORIAL_RADIUS_M}"
        ))
    }

    /// Polar stereographic, true to scale at 60 degrees, as the US weather services use it.
    /// `vertical_lon` is the meridian that runs up and down the map.
    pub fn polar_stereographic(vertical_lon: f64, pole: Pole) -> Self {
        let sign = match pole {
            Pole::North => "",
            Pole::South => "-",
        };
        Self::unchecked(format!(
            "+proj=stere +lat_0={sign}90 +lat_ts={sign}60 +lon_0={vertical_lon} \
             +R={US_GRID_RADIUS_M}"
        ))
    }

    /// Mercator, true to scale at the equator.
    pub fn mercator(central_lon: f64) -> Self {
        Self::unchecked(format!(
            "+proj=merc +lon_0={central_lon} +R={EQUATORIAL_RADIUS_M}"
        ))
    }

    /// Lambert conformal conic, with one standard parallel at or near the latitude of `centre`.
    pub(super) fn lambert(centre: LatLon) -> Self {
        let LatLon { lat, lon } = centre;
        // A cone needs a parallel that is away from both the equator and the pole.
        let parallel = lat.abs().clamp(15.0, 60.0).copysign(lat);
        Self::unchecked(format!(
            "+proj=lcc +lat_1={parallel} +lat_2={parallel} +lat_0={parallel} +lon_0={lon} \
             +ellps=WGS84"
        ))
    }

    /// The globe as it looks from far above `centre`.
    pub(super) fn orthographic(centre: LatLon) -> Self {
        let LatLon { lat, lon } = centre;
        Self::unchecked(format!(
            "+proj=ortho +lat_0={lat} +lon_0={lon} +R={MEAN_RADIUS_M}"
        ))
    }

    /// The PROJ string, EPSG code or WKT. Projections are equal if their definitions are.
    pub fn definition(&self) -> &str {
        &self.0.definition
    }

    fn engine(&self) -> Result<&Engine, &ProjectionError> {
        self.0
            .engine
            .get_or_init(|| Engine::new(self.definition()))
            .as_ref()
    }

    /// From the earth to the plane. None for a position that the map does not show.
    pub fn forward(&self, position: LatLon) -> Option<Point> {
        let position = position.on_earth()?;
        let point = self.engine().ok()?.forward(position)?;
        is_within_plane(point).then_some(point)
    }

    /// From the plane to the earth. None for a point that is off the map.
    pub fn inverse(&self, point: Point) -> Option<LatLon> {
        // Inverse formulas wrap round, so the answer is checked by projecting it again.
        let position = self.inverse_unchecked(point)?;
        let error_m = self.forward(position)?.distance(point);
        (error_m < ROUND_TRIP_TOLERANCE_M).then_some(position)
    }

    /// As [`Self::inverse`] but faster. A point that is off the map may still give a position.
    pub fn inverse_unchecked(&self, point: Point) -> Option<LatLon> {
        if !is_within_plane(point) {
            return None;
        }
        self.engine().ok()?.inverse(point)
    }

    /// Metres on the plane for each metre on the ground, along the meridian at `position`. None
    /// off the map, and where the map is extremely distorted.
    pub fn scale_at(&self, position: LatLon) -> Option<f64> {
        const STEP_M: f64 = 100.0;
        const USABLE_SCALES: Range<f64> = 1e-3..1e3;

        let towards_equator_deg = if position.lat > 0.0 { 180.0 } else { 0.0 };
        let nearby = position.travel(towards_equator_deg, STEP_M);
        let step_on_plane = self.forward(nearby)? - self.forward(position)?;
        let scale = step_on_plane.length() / STEP_M;
        USABLE_SCALES.contains(&scale).then_some(scale)
    }
}

fn is_within_plane(point: Point) -> bool {
    point.x.abs() < MAX_COORDINATE_M && point.y.abs() < MAX_COORDINATE_M
}

impl PartialEq for Projection {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.definition() == other.definition()
    }
}

impl fmt::Debug for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.definition())
    }
}
