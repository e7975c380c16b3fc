//! Positions on the earth, and the distances and bearings between them.

use std::fmt;
use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use kurbo::{Point, Rect};

use super::wrap_degrees;

static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// A longitude may have been counted on round the earth, but not for more than three turns.
const MAX_LONGITUDE_DEG: f64 = 3.0 * 360.0;

/// A position on the earth.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct LatLon {
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
}

/// The way from one position to another, along the WGS84 geodesic.
#[derive(Clone, Copy, Debug)]
pub struct Course {
    pub length_m: f64,
    /// The bearing at the start, from 0 to 360.
    pub bearing_deg: f64,
}

impl LatLon {
    /// A position from degrees north and degrees east.
    pub const fn new(lat: f64, lon: f64) -> Self {
        Self { lat, lon }
    }

    /// The position with its longitude wrapped to -180..=180. None if either angle is out of range
    /// or is not a number.
    pub(crate) fn checked(lat: f64, lon: f64) -> Option<Self> {
        if lat.abs() <= 90.0 && lon.abs() <= MAX_LONGITUDE_DEG {
            Some(Self::new(lat, wrap_degrees(lon)))
        } else {
            None
        }
    }

    /// As [`Self::checked`], for a position that has been made already.
    pub(crate) fn on_earth(self) -> Option<Self> {
        Self::checked(self.lat, self.lon)
    }

    pub(crate) fn course_to(self, other: Self) -> Course {
        let (length_m, bearing_deg, _, _): (f64, f64, f64, f64) =
            WGS84.inverse(self.lat, self.lon, other.lat, other.lon);
        Course {
            length_m,
            bearing_deg: bearing_deg.rem_euclid(360.0),
        }
    }

    pub(crate) fn metres_to(self, other: Self) -> f64 {
        self.course_to(other).length_m
    }

    /// The end of the geodesic that starts here with this bearing and has this length.
    pub(crate) fn travel(self, bearing_deg: f64, metres: f64) -> Self {
        let (lat, lon): (f64, f64) = WGS84.direct(self.lat, self.lon, bearing_deg, metres);
        Self { lat, lon }
    }

    /// A box of the longitudes (x) and latitudes (y) within `radius_deg` of arc of the position.
    pub(crate) fn box_around(self, radius_deg: f64) -> Rect {
        let poleward_lat = (self.lat.abs() + radius_deg).min(89.9);
        let lon_radius_deg = (radius_deg / poleward_lat.to_radians().cos()).min(180.0);
        Rect::from_center_size(
            self.to_point_deg(),
            (2.0 * lon_radius_deg, 2.0 * radius_deg),
        )
    }

    /// A point with the longitude as x and the latitude as y.
    pub(crate) fn to_point_deg(self) -> Point {
        Point::new(self.lon, self.lat)
    }

    /// The inverse of [`Self::to_point_deg`].
    pub(crate) fn from_point_deg(point: Point) -> Self {
        Self::new(point.y, point.x)
    }
}

/// Writes a position as `38.80°N 90.50°W`. A precision sets the number of decimals.
impl fmt::Display for LatLon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = f.precision().unwrap_or(2);
        let lon = wrap_degrees(self.lon);
        let north_south = if self.lat < 0.0 { 'S' } else { 'N' };
        let east_west = if lon < 0.0 { 'W' } else { 'E' };
        write!(
            f,
            "{:.decimals$}°{north_south} {:.decimals$}°{east_west}",
            self.lat.abs(),
            lon.abs()
        )
    }
}
