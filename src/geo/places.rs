//! Named places and radar sites.

use std::sync::LazyLock;

use super::LatLon;

pub struct Place {
    pub name: &'static str,
    /// The country of a town, or the locality of a radar.
    pub region: &'static str,
    pub position: LatLon,
}

static TOWN_TEXT: LazyLock<String> =
    LazyLock::new(|| String::from_utf8(super::basemap::entry(0)).unwrap_or_default());

/// The most prominent first.
pub static TOWNS: LazyLock<Vec<Place>> = LazyLock::new(|| parse(&TOWN_TEXT));

/// Named by their four-letter identifiers.
pub static RADARS: LazyLock<Vec<Place>> =
    LazyLock::new(|| parse(include_str!("../../assets/radar-sites.tsv")));

fn parse(table: &'static str) -> Vec<Place> {
    let place = |line: &'static str| {
        let mut cells = line.split('\t');
        let (name, region) = (cells.next()?, cells.next()?);
        Some(Place {
            name,
            region,
            position: LatLon::new(cells.next()?.parse().ok()?, cells.next()?.parse().ok()?),
        })
    };
    table.lines().filter_map(place).collect()
}

fn degrees_apart(place: &Place, position: LatLon) -> f64 {
    (place.position.lat - position.lat)
        .abs()
        .max(super::wrap_degrees(place.position.lon - position.lon).abs())
}

/// The radar that stands within about 3 km.
pub fn radar_at(position: LatLon) -> Option<&'static Place> {
    let apart_deg = |radar: &Place| degrees_apart(radar, position);
    RADARS
        .iter()
        .filter(|radar| apart_deg(radar) < 0.03)
        .min_by(|a, b| apart_deg(a).total_cmp(&apart_deg(b)))
}

/// A radar whose identifier ends in these three letters, if none that does stands within about 100 km.
pub fn radar_elsewhere(letters: &str, position: LatLon) -> Option<&'static Place> {
    let named = RADARS
        .iter()
        .filter(|radar| radar.name.get(1..) == Some(letters));
    let nearest =
        named.min_by(|a, b| degrees_apart(a, position).total_cmp(&degrees_apart(b, position)));
    nearest.filter(|radar| degrees_apart(radar, position) > 1.0)
}

/// Radars and towns whose names begin with `query`.
pub fn search(query: &str) -> impl Iterator<Item = &'static Place> {
    let fold = |text: &str| {
        text.to_lowercase()
            .replace("saint ", "st ")
            .replace(['.', ' '], "")
    };
    let (for_radars, for_towns) = (fold(query), fold(query));
    let radars = RADARS.iter().filter(move |radar| {
        fold(radar.name) == for_radars
            || radar.name.get(1..).map(fold).as_ref() == Some(&for_radars)
    });
    radars.chain(
        TOWNS
            .iter()
            .filter(move |town| !for_towns.is_empty() && fold(town.name).starts_with(&for_towns)),
    )
}
