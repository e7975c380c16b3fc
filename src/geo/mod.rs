//! Positions on the earth, projections, beam geometry and the base map.

pub mod basemap;
pub mod beam;
pub mod clip;
mod error;
mod georef;
mod mesh;
pub mod places;
mod projection;
pub mod trace;

use std::fmt;
use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use kurbo::Point;

pub use error::{ParseLatLonError, ProjectionError};
pub use georef::Georef;
pub use mesh::Mesh;
pub use projection::{Projection, ProjectionChoice};

/// The length of a degree of latitude, for estimates.
pub const METRES_PER_DEGREE: f64 = 111_195.0;

static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// A position on the earth.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct LatLon {
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
}

impl LatLon {
    /// A position from degrees north and degrees east.
    pub const fn new(lat: f64, lon: f64) -> Self {
        Self { lat, lon }
    }

    /// The position with its longitude in -180..=180, unless it is not on the earth.
    pub(crate) fn checked(lat: f64, lon: f64) -> Option<Self> {
        (lat.abs() <= 90.0 && lon.abs() <= 1080.0).then(|| Self::new(lat, wrap_degrees(lon)))
    }

    pub(crate) fn on_earth(self) -> Option<Self> {
        Self::checked(self.lat, self.lon)
    }

    /// The length in metres and the initial bearing (0..360) of the WGS84 geodesic to `other`.
    pub(crate) fn metres_and_bearing_to(self, other: Self) -> (f64, f64) {
        let (metres, bearing_deg, _, _): (f64, f64, f64, f64) =
            WGS84.inverse(self.lat, self.lon, other.lat, other.lon);
        (metres, bearing_deg.rem_euclid(360.0))
    }

    pub(crate) fn metres_to(self, other: Self) -> f64 {
        self.metres_and_bearing_to(other).0
    }

    pub(crate) fn travel(self, bearing_deg: f64, metres: f64) -> Self {
        let (lat, lon): (f64, f64) = WGS84.direct(self.lat, self.lon, bearing_deg, metres);
        Self { lat, lon }
    }

    /// Longitude as x, and latitude as y.
    pub(crate) fn to_point_deg(self) -> Point {
        Point::new(self.lon, self.lat)
    }

    pub(crate) fn from_point_deg(point: Point) -> Self {
        Self::new(point.y, point.x)
    }

    /// Reads `LAT,LON` in signed degrees.
    pub(crate) fn parse(text: &str) -> Result<Self, ParseLatLonError> {
        let (lat, lon) = text.split_once(',').ok_or(ParseLatLonError::MissingComma)?;
        let degrees = |part: &str| {
            part.trim()
                .parse::<f64>()
                .map_err(|_| ParseLatLonError::NotANumber(part.trim().to_owned()))
        };
        let (lat, lon) = (degrees(lat)?, degrees(lon)?);
        if lat.abs() <= 90.0 && lon.abs() <= 360.0 {
            Ok(Self::new(lat, lon))
        } else {
            Err(ParseLatLonError::OutOfRange)
        }
    }
}

impl fmt::Display for LatLon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lon, digits) = (wrap_degrees(self.lon), f.precision().unwrap_or(2));
        let north_south = if self.lat < 0.0 { 'S' } else { 'N' };
        let east_west = if lon < 0.0 { 'W' } else { 'E' };
        write!(
            f,
            "{:.digits$}°{north_south} {:.digits$}°{east_west}",
            self.lat.abs(),
            lon.abs()
        )
    }
}

/// The same angle in -180..=180.
pub fn wrap_degrees(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 {
        degrees
    } else {
        (degrees + 180.0).rem_euclid(360.0) - 180.0
    }
}

/// Shifts longitudes (`x`) by whole turns so that each step takes the short way round.
pub fn unwrap_longitudes(points: &mut [Point]) {
    let steps: Vec<f64> = points
        .array_windows()
        .map(|[from, to]| to.x - from.x)
        .collect();
    let mut turns = turns_to_add(&steps, Neighbours::Sideways);
    // A ring that would not close runs along the edge of the map, as Antarctica's does.
    if points.first() == points.last() && turns.iter().sum::<f64>() != 0.0 {
        turns = turns_to_add(&steps, Neighbours::Adjacent);
    }
    let mut shift = 0.0;
    for (point, turns) in points.iter_mut().skip(1).zip(turns) {
        shift += 360.0 * turns;
        point.x += shift;
    }
}

/// Which steps tell whether a line runs on through the date line.
#[derive(Clone, Copy, PartialEq)]
enum Neighbours {
    /// The step before and the step after.
    Adjacent,
    /// The nearest each way that go east or west, of those that there are.
    Sideways,
}

/// For each step of longitude, the whole turns that make it the short way round.
fn turns_to_add(steps: &[f64], neighbours: Neighbours) -> Vec<f64> {
    let counted: Vec<(usize, f64)> = steps
        .iter()
        .copied()
        .enumerate()
        .filter(|(_, step)| *step != 0.0 || neighbours == Neighbours::Adjacent)
        .collect();
    let mut turns = vec![0.0; steps.len()];
    for (place, &(index, step)) in counted.iter().enumerate() {
        let runs_against = |place: usize| {
            counted
                .get(place)
                .map(|(_, other)| other * step < 0.0 && other.abs() < 90.0)
        };
        let runs_on = match [runs_against(place.wrapping_sub(1)), runs_against(place + 1)] {
            [Some(before), Some(after)] => before && after,
            [Some(only), None] | [None, Some(only)] => only && neighbours == Neighbours::Sideways,
            [None, None] => false,
        };
        // A step of a full turn is the edge of a map of the world, unless the line runs on through it.
        let is_edge = (step.abs() - 360.0).abs() <= 1e-9 && !runs_on;
        if !is_edge && let Some(turns) = turns.get_mut(index) {
            *turns = ((wrap_degrees(step) - step) / 360.0).round();
        }
    }
    turns
}

#[cfg(test)]
mod tests;
