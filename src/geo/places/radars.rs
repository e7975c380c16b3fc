//! The built-in list of radar sites.

use std::sync::LazyLock;

use crate::geo::{LatLon, wrap_degrees};

/// A radar that is nearer than this, about 3 km, stands at a position.
const SAME_SITE_DEG: f64 = 0.03;
/// A radar that is further than this, about 100 km, stands somewhere else.
const OTHER_SITE_DEG: f64 = 1.0;

/// A radar site.
#[derive(Debug)]
pub struct Radar {
    /// Its four letters.
    pub name: &'static str,
    /// The town that it serves.
    pub region: &'static str,
    pub position: LatLon,
}

/// Every WSR-88D and TDWR.
pub static RADARS: LazyLock<Vec<Radar>> =
    LazyLock::new(|| parse_table(include_str!("../../../assets/radar-sites.tsv")));

fn parse_table(table: &'static str) -> Vec<Radar> {
    table.lines().filter_map(Radar::parse).collect()
}

impl Radar {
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

    /// Whether it is an airport's radar, and not a WSR-88D.
    pub fn is_tdwr(&self) -> bool {
        // San Juan's WSR-88D has Puerto Rico's T.
        self.name.starts_with('T') && self.name != "TJUA"
    }

    /// A quick measure of distance: the greater of the differences in latitude and in longitude.
    fn degrees_from(&self, position: LatLon) -> f64 {
        let north_deg = self.position.lat - position.lat;
        let east_deg = wrap_degrees(self.position.lon - position.lon);
        north_deg.abs().max(east_deg.abs())
    }

    /// A radar's identifier without its first letter, which is how products give it.
    pub(super) fn short_identifier(&self) -> Option<&'static str> {
        self.name.get(1..)
    }
}

fn nearest(
    radars: impl Iterator<Item = &'static Radar>,
    position: LatLon,
) -> Option<&'static Radar> {
    radars.min_by(|a, b| {
        a.degrees_from(position)
            .total_cmp(&b.degrees_from(position))
    })
}

/// The radar that stands within about 3 km of a position.
pub fn radar_at(position: LatLon) -> Option<&'static Radar> {
    let close_by = RADARS
        .iter()
        .filter(|radar| radar.degrees_from(position) < SAME_SITE_DEG);
    nearest(close_by, position)
}

/// The radar whose identifier ends in these three letters, unless several do.
pub fn radar_with_letters(letters: &str) -> Option<&'static Radar> {
    let mut with_letters = RADARS
        .iter()
        .filter(|radar| radar.short_identifier() == Some(letters));
    match (with_letters.next(), with_letters.next()) {
        (only, None) => only,
        _ => None,
    }
}

/// The nearest radar whose identifier ends in these three letters, if even that one is more than
/// about 100 km from `position`. It shows that a product's letters and position disagree.
pub fn radar_elsewhere(letters: &str, position: LatLon) -> Option<&'static Radar> {
    let with_letters = RADARS
        .iter()
        .filter(|radar| radar.short_identifier() == Some(letters));
    let radar = nearest(with_letters, position)?;
    (radar.degrees_from(position) > OTHER_SITE_DEG).then_some(radar)
}
