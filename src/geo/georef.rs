//! How a product's own coordinates (always y up) lie on the earth.

use kurbo::{Affine, Point, Rect};

use super::{LatLon, Mesh, Projection};

#[derive(Debug, PartialEq)]
pub enum Georef {
    /// x is longitude, counted in the full turn that begins at `west`; y is latitude.
    Degrees {
        west: f64,
    },
    Plane {
        projection: Projection,
        plane_from_own: Affine,
    },
    Mesh(Mesh),
}

impl Georef {
    /// Kilometres east and north of `centre`, along geodesics.
    pub fn kilometres_from(centre: LatLon) -> Self {
        Self::Plane {
            projection: Projection::azimuthal(centre),
            plane_from_own: Affine::scale(1000.0),
        }
    }

    pub fn degrees_around(central_lon: f64) -> Self {
        Self::Degrees {
            west: central_lon - 180.0,
        }
    }

    /// Lays the rectangle `own` over `plane`, corner on corner. None if either has no area.
    pub fn stretched(projection: Projection, own: Rect, plane: Rect) -> Option<Self> {
        let (x_scale, y_scale) = (plane.width() / own.width(), plane.height() / own.height());
        let plane_from_own = Affine::new([
            x_scale,
            0.0,
            0.0,
            y_scale,
            plane.x0 - own.x0 * x_scale,
            plane.y0 - own.y0 * y_scale,
        ]);
        (x_scale.is_normal() && y_scale.is_normal()).then_some(Self::Plane {
            projection,
            plane_from_own,
        })
    }

    pub fn to_earth(&self, own: Point) -> Option<LatLon> {
        match self {
            Self::Degrees { .. } => LatLon::checked(own.y, own.x),
            Self::Plane {
                projection,
                plane_from_own,
            } => projection.inverse_unchecked(*plane_from_own * own),
            Self::Mesh(mesh) => mesh.to_earth(own),
        }
    }

    pub fn to_local(&self, position: LatLon) -> Option<Point> {
        match self {
            Self::Degrees { west } => Some(Point::new(
                west + (position.lon - west).rem_euclid(360.0),
                position.lat,
            )),
            Self::Plane {
                projection,
                plane_from_own,
            } => Some(plane_from_own.inverse() * projection.forward(position)?),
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

    /// The true bearing of a direction given clockwise from the product's own "up".
    pub fn true_bearing_deg(&self, own: Point, own_bearing_deg: f64) -> Option<f64> {
        let (sin, cos) = own_bearing_deg.to_radians().sin_cos();
        let ahead = self.to_earth(own + (0.01 * sin, 0.01 * cos))?;
        Some(self.to_earth(own)?.metres_and_bearing_to(ahead).1)
    }
}
