//! Projections by proj4rs, which is written in Rust.

use kurbo::Point;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use crate::geo::{EQUATORIAL_RADIUS_M, LatLon, ProjectionError};

/// This names no datum, so that latitudes and longitudes pass through without a datum shift.
const GEOGRAPHIC: &str = "+proj=longlat +ellps=WGS84";

/// The two coordinate systems between which proj4rs transforms.
pub struct BuiltIn {
    plane: Proj,
    /// Longitude and latitude, in radians.
    geographic: Proj,
    /// The size of one unit of `plane`.
    metres_per_unit: f64,
}

impl BuiltIn {
    pub fn new(definition: &str) -> Result<Self, ProjectionError> {
        if !definition.contains("proj=") {
            let definition = definition.to_owned();
            return Err(ProjectionError::Unrecognised { definition });
        }
        let rejected = |error: proj4rs::errors::Error| ProjectionError::rejected(definition, error);
        let plane = Proj::from_proj_string(definition).map_err(rejected)?;
        if plane.is_geocent() || !plane.has_inverse() || !plane.has_forward() {
            let definition = definition.to_owned();
            return Err(ProjectionError::NotInvertible { definition });
        }
        let geographic = Proj::from_proj_string(GEOGRAPHIC).map_err(rejected)?;
        // The unit of a plane of longitudes and latitudes is the radian.
        let metres_per_unit = if plane.is_latlong() {
            EQUATORIAL_RADIUS_M
        } else {
            plane.to_meter()
        };
        Ok(Self {
            plane,
            geographic,
            metres_per_unit,
        })
    }

    pub fn forward(&self, position: LatLon) -> Option<Point> {
        let lon_rad = position.lon.to_radians();
        let lat_rad = position.lat.to_radians();
        let (x, y) = transform_xy(&self.geographic, &self.plane, lon_rad, lat_rad).ok()?;
        Some(Point::new(
            x * self.metres_per_unit,
            y * self.metres_per_unit,
        ))
    }

    pub fn inverse(&self, point: Point) -> Option<LatLon> {
        let x = point.x / self.metres_per_unit;
        let y = point.y / self.metres_per_unit;
        let (lon_rad, lat_rad) = transform_xy(&self.plane, &self.geographic, x, y).ok()?;
        LatLon::checked(lat_rad.to_degrees(), lon_rad.to_degrees())
    }
}
