//! The names on the built-in map: towns, airports, the numbers of roads, counties and radars.
//!
//! [`in_tile`] gives the places of one tile of the base map, which is unpacked when it is first
//! asked for. [`Whereabouts`] goes from a position to words, and [`search`] and [`locate`] from
//! words to a position.

mod along_track;
mod counties;
mod locate;
mod radars;
mod regions;
mod search;
#[cfg(test)]
mod tests;
mod whereabouts;

use std::sync::{LazyLock, OnceLock};

use kurbo::{Point, Vec2};

pub use super::basemap::layout::PlaceKind;
pub use along_track::{Passing, Waypoint, towns_along};
pub use counties::{County, counties_touching};
pub use locate::{LocateError, Location, locate};
pub use radars::{RADARS, Radar, radar_at, radar_elsewhere, radar_with_letters};
pub use search::search;
pub use whereabouts::Whereabouts;

use super::LatLon;
use super::basemap::layout::{
    LEVELS, PLACE_UNITS_PER_DEGREE, RANKS_PER_TENFOLD, ZOOM_STEPS_PER_DOUBLING, tile_count,
};
use super::basemap::{self, TileId};
use regions::Region;

/// Which of a town's names to use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    English,
    /// Chinese, Japanese and Korean names in those countries. The others are as in English.
    Local,
}

/// A town, an airport, or a point at which to write a road's number.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub kind: PlaceKind,
    pub name: &'static str,
    /// See [`PlaceKind`].
    alias: &'static str,
    /// With tabs between them. Only a city has any.
    other_names: &'static str,
    /// An index into the table of regions.
    region_index: Option<usize>,
    /// Higher for a more prominent place of its kind.
    pub rank: u8,
    /// See [`ZOOM_STEPS_PER_DOUBLING`].
    zoom: u8,
    pub position: LatLon,
}

/// The places of a tile: towns, then airports, then numbers, each with the most prominent first.
/// Once a tile's text is unpacked it is kept.
pub fn in_tile(tile: TileId) -> impl Iterator<Item = Place> {
    static TEXTS: LazyLock<Vec<OnceLock<String>>> =
        LazyLock::new(|| vec![OnceLock::new(); tile_count(&LEVELS)]);

    let text = TEXTS[tile.index()].get_or_init(|| basemap::entry_text(tile.places_entry()));
    let corner_deg = tile.bounds_deg().origin();
    text.lines()
        .filter_map(move |row| Place::parse(row, corner_deg))
}

impl Place {
    fn parse(row: &'static str, corner_deg: Point) -> Option<Self> {
        let mut cells = row.splitn(9, '\t');
        let letter = cells.next()?.as_bytes();
        let kinds = [PlaceKind::Town, PlaceKind::Airport, PlaceKind::Route];
        let kind = kinds.into_iter().find(|kind| letter == [*kind as u8])?;
        let name = cells.next()?;
        let alias = cells.next()?;
        let region_index = cells.next()?.parse().ok();
        let rank = cells.next()?.parse().ok()?;
        let zoom = cells.next()?.parse().ok()?;
        let east: u32 = cells.next()?.parse().ok()?;
        let north: u32 = cells.next()?.parse().ok()?;
        // Dividing last gives the very number that its four decimals spell.
        let units = corner_deg.to_vec2() * PLACE_UNITS_PER_DEGREE
            + Vec2::new(f64::from(east), f64::from(north));
        Some(Self {
            kind,
            name,
            alias,
            other_names: cells.next().unwrap_or_default(),
            region_index,
            rank,
            zoom,
            position: LatLon::new(
                units.y / PLACE_UNITS_PER_DEGREE,
                units.x / PLACE_UNITS_PER_DEGREE,
            ),
        })
    }

    /// The coarsest scale at which it is worth naming.
    pub fn max_metres_per_point(&self) -> f64 {
        (f64::from(self.zoom) / ZOOM_STEPS_PER_DOUBLING).exp2()
    }

    /// To within about a tenth. A capital counts as larger than it is.
    pub fn population(&self) -> f64 {
        10_f64.powf(f64::from(self.rank) / RANKS_PER_TENFOLD)
    }

    pub fn name_in(&self, language: Language) -> &'static str {
        let has_local_name = self.kind == PlaceKind::Town && !self.alias.is_empty();
        if language == Language::Local && has_local_name {
            self.alias
        } else {
            self.name
        }
    }

    /// An airport's codes, with the one that weather reports use first.
    pub fn codes(&self) -> impl Iterator<Item = &'static str> + use<> {
        let is_airport = self.kind == PlaceKind::Airport;
        let codes = if is_airport { self.alias } else { "" };
        codes.split_whitespace()
    }

    fn region(&self) -> Option<&'static Region> {
        Region::with_index(self.region_index?)
    }
}
