//! The area that a product covers, from which a view takes its first centre, scale and projection.

use kurbo::{Rect, Vec2};

use super::CoordinateSystem;
use crate::geo::{LatLon, Projection};

/// The number of steps along each side of the lattice in [`Extent::samples`].
const LATTICE_STEPS: u8 = 16;

/// The area that a product is about, which is what "fit" shows.
#[derive(Clone, Debug)]
pub struct Extent {
    pub coordinate_system: CoordinateSystem,
    /// In the local coordinates of `coordinate_system`.
    pub bounds: Rect,
}

impl Extent {
    /// The points of an even lattice over the bounds, leaving out those that are off the earth.
    pub fn samples(&self) -> impl Iterator<Item = LatLon> {
        (0..=LATTICE_STEPS).flat_map(move |row| {
            (0..=LATTICE_STEPS).filter_map(move |column| self.sample(column, row))
        })
    }

    fn sample(&self, column: u8, row: u8) -> Option<LatLon> {
        let fraction = |step: u8| f64::from(step) / f64::from(LATTICE_STEPS);
        let offset = Vec2::new(
            self.bounds.width() * fraction(column),
            self.bounds.height() * fraction(row),
        );
        self.coordinate_system
            .to_earth(self.bounds.origin() + offset)
    }

    /// The middle of the bounds or, if that is off the earth, the first sample that is on it.
    pub fn centre(&self) -> Option<LatLon> {
        self.coordinate_system
            .to_earth(self.bounds.center())
            .or_else(|| self.samples().next())
    }

    /// The projection in which the product looks as its maker drew it. None if it is on a page.
    pub fn native_projection(&self) -> Option<Projection> {
        let georef = self.coordinate_system.georef()?;
        Some(georef.native_projection(self.centre()?))
    }
}
