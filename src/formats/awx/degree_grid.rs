//! Places a raster whose cells are evenly spaced in latitude and longitude.
//!
//! All grids are of this kind, and so are images in the latitude/longitude projection.

use kurbo::{Point, Vec2};

use super::cells::RasterSize;
use crate::geo::Georef;
use crate::scene::{CoordinateSystem, Geometry};

/// Where the cells of a raster lie.
pub struct RasterLocation {
    /// From rows and columns to local coordinates.
    pub geometry: Geometry,
    /// From local coordinates to the earth or the page.
    pub coordinate_system: CoordinateSystem,
}

impl RasterLocation {
    /// The fallback for a raster that cannot be put on the earth.
    pub fn on_page(size: RasterSize) -> Self {
        Self {
            geometry: Geometry::image(size.rows),
            coordinate_system: CoordinateSystem::Page,
        }
    }
}

/// Where the cells of a raster lie, for one that is known to be on the earth.
pub struct EarthLocation {
    /// From rows and columns to local coordinates.
    pub geometry: Geometry,
    /// From local coordinates to the earth.
    pub georef: Georef,
}

impl From<EarthLocation> for RasterLocation {
    fn from(location: EarthLocation) -> Self {
        Self {
            geometry: location.geometry,
            coordinate_system: location.georef.into(),
        }
    }
}

/// The limits of an area, in degrees. The specification calls those of an image its scope.
#[derive(Clone, Copy)]
pub struct Scope {
    pub north: f64,
    pub south: f64,
    pub west: f64,
    pub east: f64,
}

impl Scope {
    /// The width in degrees, eastwards from `west`. The area may cross the date line.
    pub fn width_deg(self) -> f64 {
        if self.east < self.west {
            self.east + 360.0 - self.west
        } else {
            self.east - self.west
        }
    }
}

/// Spreads a raster so that the centres of its outer cells lie on `scope`.
///
/// The first row is at `scope.north`. None if no raster can have these limits.
pub fn locate(scope: Scope, RasterSize { rows, columns }: RasterSize) -> Option<EarthLocation> {
    let width_deg = scope.width_deg();
    let across_deg = width_deg / (columns.max(2) - 1) as f64;
    let down_deg = (scope.south - scope.north) / (rows.max(2) - 1) as f64;
    // A single row or column has no spacing of its own, so its cells are made square.
    let step = Vec2::new(
        if columns == 1 {
            down_deg.abs()
        } else {
            across_deg
        },
        if rows == 1 { -across_deg } else { down_deg },
    );
    let is_possible = scope.north.abs().max(scope.south.abs()) <= 90.0
        && width_deg <= 360.0
        && step.x > 0.0
        && step.y != 0.0;
    if !is_possible {
        return None;
    }

    let corner = Point::new(scope.west, scope.north) - step / 2.0;
    // Local longitudes wrap round in the middle of the gap that the raster leaves.
    let gap_deg = (360.0 - step.x * columns as f64).max(0.0);
    Some(EarthLocation {
        geometry: Geometry::Grid { corner, step },
        georef: Georef::Degrees {
            west: corner.x - gap_deg / 2.0,
        },
    })
}
