//! The built-in lists of towns and radar sites, and searches in them.

use std::sync::LazyLock;

use super::{LatLon, basemap, wrap_degrees};

/// A radar that is nearer than this, about 3 km, stands at a position.
const SAME_SITE_DEG: f64 = 0.03;
/// A radar that is further than this, about 100 km, stands somewhere else.
const OTHER_SITE_DEG: f64 = 1.0;

/// A town or a radar site.
pub struct Place {
    pub name: &'static str,
    /// The country of a town, or the locality of a radar.
    pub region: &'static str,
    pub position: LatLon,
}

/// The text that the names in [`TOWNS`] borrow from.
static TOWN_TABLE: LazyLock<String> = LazyLock::new(basemap::town_table);

/// The towns, the most prominent first.
pub static TOWNS: LazyLock<Vec<Place>> = LazyLock::new(|| parse_table(&TOWN_TABLE));

/// The radar sites, named by their four-letter identifiers.
pub static RADARS: LazyLock<Vec<Place>> =
    LazyLock::new(|| parse_table(include_str!("../../assets/radar-sites.tsv")));

fn parse_table(table: &'static str) -> Vec<Place> {
    table.lines().filter_map(Place::parse).collect()
}

impl Place {
    /// Reads a name, a region, a latitude and a longitude, with tabs between them.
    fn parse(line: &'static str) -> Option<Self> {
        let mut cells = line.split('\t');
        let name = cells.next()?;
        let region = cells.next()?;
        let lat = cells.next()?.parse().ok()?;
        let lon = cells.next()?.parse().ok()?;
        Some(Self {
            name,
            region,
            position: LatLon::new(lat, lon),
        })
    }

    /// A quick measure of distance: the greater of the differences in latitude and in longitude.
    fn degrees_from(&self, position: LatLon) -> f64 {
        let north_deg = self.position.lat - position.lat;
        let east_deg = wrap_degrees(self.position.lon - position.lon);
        north_deg.abs().max(east_deg.abs())
    }

    /// A radar's identifier without its first letter, which is how products give it.
    fn short_identifier(&self) -> Option<&'static str> {
        self.name.get(1..)
    }
}

fn nearest(
    places: impl Iterator<Item = &'static Place>,
    position: LatLon,
) -> Option<&'static Place> {
    places.min_by(|a, b| {
        a.degrees_from(position)
            .total_cmp(&b.degrees_from(position))
    })
}

/// The radar that stands within about 3 km of a position.
pub fn radar_at(position: LatLon) -> Option<&'static Place> {
    let close_by = RADARS
        .iter()
        .filter(|radar| radar.degrees_from(position) < SAME_SITE_DEG);
    nearest(close_by, position)
}

/// The nearest radar whose identifier ends in these three letters, if even that one is more than
/// about 100 km from `position`. It shows that a product's letters and position disagree.
pub fn radar_elsewhere(letters: &str, position: LatLon) -> Option<&'static Place> {
    let with_letters = RADARS
        .iter()
        .filter(|radar| radar.short_identifier() == Some(letters));
    let radar = nearest(with_letters, position)?;
    (radar.degrees_from(position) > OTHER_SITE_DEG).then_some(radar)
}

/// The radars whose three or four letters are `query`, then the towns whose names begin with it.
pub fn search(query: &str) -> impl Iterator<Item = &'static Place> {
    let radar_key = search_key(query);
    let town_key = radar_key.clone();
    let radars = RADARS.iter().filter(move |radar| {
        let matches = |identifier: &str| search_key(identifier) == radar_key;
        matches(radar.name) || radar.short_identifier().is_some_and(matches)
    });
    let towns = TOWNS
        .iter()
        .filter(move |town| !town_key.is_empty() && search_key(town.name).starts_with(&town_key));
    radars.chain(towns)
}

/// A form of a name in which "St. Louis" and "saint louis" are the same.
fn search_key(name: &str) -> String {
    name.to_lowercase()
        .replace("saint ", "st ")
        .replace(['.', ' '], "")
}
