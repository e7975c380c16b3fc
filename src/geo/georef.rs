//! Georeferencing: where a product's local coordinates lie on the earth.
//!
//! Local coordinates are those in which a product is stored, such as the pixels of an image or the
//! kilometres from a radar. They always have y up.

use kurbo::{Affine, Point, Rect, Vec2};

use super::{LatLon, Mesh, Projection};

/// A mapping between local coordinates and the earth.
#[derive(Debug, PartialEq)]
pub enum Georef {
    /// x is longitude and y is latitude.
    Degrees {
        /// Longitudes run from this one to 360 degrees east of it.
        west: f64,
    },
    /// The local coordinates are those of a map projection, shifted, scaled or turned.
    Plane {
        projection: Projection,
        /// From local coordinates to metres on the projection's plane.
        plane_from_local: Affine,
    },
    /// There is no formula, only a table of positions.
    Mesh(Mesh),
}

impl Georef {
    /// Kilometres east and north of `centre`, along geodesics.
    pub fn kilometres_from(centre: LatLon) -> Self {
        Self::Plane {
            projection: Projection::azimuthal(centre),
            plane_from_local: Affine::scale(1000.0),
        }
    }

    /// Longitude and latitude, with longitudes within 180 degrees of `central_lon`.
    pub fn degrees_around(central_lon: f64) -> Self {
        Self::Degrees {
            west: central_lon - 180.0,
        }
    }

    /// Maps the rectangle `local` on to the rectangle `plane` of a projection, corner to corner.
    /// None if either has no area.
    pub fn stretched(projection: Projection, local: Rect, plane: Rect) -> Option<Self> {
        let x_scale = plane.width() / local.width();
        let y_scale = plane.height() / local.height();
        if !x_scale.is_normal() || !y_scale.is_normal() {
            return None;
        }
        let x_shift = plane.x0 - local.x0 * x_scale;
        let y_shift = plane.y0 - local.y0 * y_scale;
        Some(Self::Plane {
            projection,
            plane_from_local: Affine::new([x_scale, 0.0, 0.0, y_scale, x_shift, y_shift]),
        })
    }

    /// None for a point that is off the earth.
    pub fn to_earth(&self, local: Point) -> Option<LatLon> {
        match self {
            Self::Degrees { .. } => LatLon::checked(local.y, local.x),
            Self::Plane {
                projection,
                plane_from_local,
            } => projection.inverse_unchecked(*plane_from_local * local),
            Self::Mesh(mesh) => mesh.to_earth(local),
        }
    }

    /// None for a position that the projection or the mesh does not reach.
    pub fn to_local(&self, position: LatLon) -> Option<Point> {
        match self {
            Self::Degrees { west } => {
                let lon = west + (position.lon - west).rem_euclid(360.0);
                Some(Point::new(lon, position.lat))
            }
            Self::Plane {
                projection,
                plane_from_local,
            } => Some(plane_from_local.inverse() * projection.forward(position)?),
            Self::Mesh(mesh) => mesh.to_local(position),
        }
    }

    /// The projection in which a product centred on `centre` looks as its maker drew it.
    pub fn native_projection(&self, centre: LatLon) -> Projection {
        match self {
            Self::Degrees { .. } => Projection::plate_carree(centre.lon),
            Self::Plane { projection, .. } => projection.clone(),
            Self::Mesh(_) => Projection::azimuthal(centre),
        }
    }

    /// The bearing from true north of a direction at a local point. The direction is given
    /// clockwise from "up" in local coordinates.
    pub fn true_bearing_deg(&self, local: Point, local_bearing_deg: f64) -> Option<f64> {
        /// The bearing is measured over this distance, in local units.
        const STEP: f64 = 0.01;

        let (sin, cos) = local_bearing_deg.to_radians().sin_cos();
        let ahead = self.to_earth(local + Vec2::new(STEP * sin, STEP * cos))?;
        Some(self.to_earth(local)?.course_to(ahead).bearing_deg)
    }
}
