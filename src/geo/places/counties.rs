//! The counties of the United States: their names, and which of them holds a point.

use std::sync::{LazyLock, OnceLock};

use kurbo::{Point, Rect};

use super::regions::Region;
use crate::geo::basemap::{self, layout};
use crate::geo::{LatLon, ring};

/// A county, or a parish, borough or city that counts as one.
pub struct County {
    /// With the word for its kind, as in "Cleveland County".
    pub name: &'static str,
    /// Its row in the table.
    index: usize,
    region_index: usize,
    /// With the longitude as x and the latitude as y, as in the rings.
    pub bounds_deg: Rect,
    rings: OnceLock<Vec<Vec<Point>>>,
}

/// The text that [`COUNTIES`] borrow from.
static TABLE: LazyLock<String> = LazyLock::new(|| basemap::entry_text(layout::COUNTIES_ENTRY));
static COUNTIES: LazyLock<Vec<County>> = LazyLock::new(|| {
    let rows = TABLE.lines().enumerate();
    rows.filter_map(|(index, row)| County::parse(index, row))
        .collect()
});

/// The counties whose bounds touch a box of longitudes (x) and latitudes (y).
pub fn counties_touching(bounds_deg: Rect) -> impl Iterator<Item = &'static County> {
    let counties = COUNTIES.iter();
    counties.filter(move |county| county.bounds_deg.overlaps(bounds_deg))
}

/// The outlines are good to about 200 m. None at sea and outside the United States.
pub fn county_at(position: LatLon) -> Option<&'static County> {
    COUNTIES.iter().find(|county| county.holds(position))
}

impl County {
    fn parse(index: usize, row: &'static str) -> Option<Self> {
        let mut cells = row.split('\t');
        let name = cells.next()?;
        let region_index = cells.next()?.parse().ok()?;
        let mut degrees = || cells.next()?.parse::<f64>().ok();
        Some(Self {
            name,
            index,
            region_index,
            bounds_deg: Rect::new(degrees()?, degrees()?, degrees()?, degrees()?),
            rings: OnceLock::new(),
        })
    }

    pub fn holds(&self, position: LatLon) -> bool {
        if !self.bounds_deg.contains(position.to_point_deg()) {
            return false;
        }
        let unpack = || basemap::county_rings(self.index, self.bounds_deg.origin());
        ring::area_holds(self.rings.get_or_init(unpack), position.to_point_deg())
    }

    pub(super) fn state(&self) -> Option<&'static Region> {
        Region::with_index(self.region_index)
    }
}
