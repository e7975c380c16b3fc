//! Whether a node lies on the earth or on a page, and the way between its coordinates and the
//! earth's.

use std::sync::Arc;

use kurbo::Point;

use crate::geo::{Georef, LatLon};

/// Where a node's local coordinates lie. They always have y up.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum CoordinateSystem {
    /// A drawing with no place on the earth.
    #[default]
    Page,
    Earth(Arc<Georef>),
}

impl CoordinateSystem {
    /// None on a page.
    pub fn georef(&self) -> Option<&Georef> {
        match self {
            Self::Page => None,
            Self::Earth(georef) => Some(georef),
        }
    }

    /// None on a page, and for a point that is off the earth.
    pub fn to_earth(&self, local: Point) -> Option<LatLon> {
        self.georef()?.to_earth(local)
    }

    /// None on a page, and for a position that the local coordinates do not reach.
    pub fn to_local(&self, position: LatLon) -> Option<Point> {
        self.georef()?.to_local(position)
    }
}

impl From<Georef> for CoordinateSystem {
    fn from(georef: Georef) -> Self {
        Self::Earth(Arc::new(georef))
    }
}

impl From<Option<Georef>> for CoordinateSystem {
    fn from(georef: Option<Georef>) -> Self {
        georef.map_or(Self::Page, Self::from)
    }
}
