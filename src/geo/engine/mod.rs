//! The libraries that do the arithmetic of a projection.
//!
//! proj4rs is always built in, and reads PROJ strings. With the `proj` feature, the PROJ library
//! itself takes any definition that proj4rs refuses, such as an EPSG code or WKT.

mod built_in;
#[cfg(feature = "proj")]
mod external;

use kurbo::Point;

use super::{LatLon, ProjectionError};
use built_in::BuiltIn;
#[cfg(feature = "proj")]
use external::External;

/// One projection, set up in the library that can handle it.
pub enum Engine {
    BuiltIn(Box<BuiltIn>),
    #[cfg(feature = "proj")]
    External(External),
}

impl Engine {
    pub fn new(definition: &str) -> Result<Self, ProjectionError> {
        match BuiltIn::new(definition) {
            Ok(engine) => Ok(Self::BuiltIn(Box::new(engine))),
            #[cfg(feature = "proj")]
            Err(_) => External::new(definition).map(Self::External),
            #[cfg(not(feature = "proj"))]
            Err(error) => Err(error),
        }
    }

    /// From the earth to metres on the plane.
    pub fn forward(&self, position: LatLon) -> Option<Point> {
        match self {
            Self::BuiltIn(engine) => engine.forward(position),
            #[cfg(feature = "proj")]
            Self::External(engine) => engine.forward(position),
        }
    }

    /// From metres on the plane to the earth.
    pub fn inverse(&self, point: Point) -> Option<LatLon> {
        match self {
            Self::BuiltIn(engine) => engine.inverse(point),
            #[cfg(feature = "proj")]
            Self::External(engine) => engine.inverse(point),
        }
    }
}
