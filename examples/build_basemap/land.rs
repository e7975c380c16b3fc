//! The land, from the Census Bureau in the United States and from Natural Earth elsewhere, and the
//! urban areas on it.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use kurbo::{Point, Vec2};

use crate::sources::{Row, Sources, all_lines};
use crate::{Lines, Result, boundaries, simplify};

/// Natural Earth's code for the United States with its territories.
pub const US_SOVEREIGN: &str = "US1";
/// The Census Bureau has better shores for these than Natural Earth.
const GREAT_LAKES: [&str; 6] = [
    "Lake Superior",
    "Lake Michigan",
    "Lake Huron",
    "Lake Saint Clair",
    "Lake Erie",
    "Lake Ontario",
];
/// The two sources put the land borders of the United States up to this far apart.
const BORDER_GAP_DEG: f64 = 0.025;
/// Urban areas were traced from a picture with cells of about a kilometre.
const URBAN_TOLERANCE_DEG: f64 = 0.006;

/// Closed rings. Those of lakes wind anticlockwise.
pub fn read(sources: &Sources, us_counties: &[Row]) -> Result<Lines> {
    let countries = sources.natural_earth("cultural/ne_10m_admin_0_countries_lakes")?;
    let is_us = |country: &Row| country.text("SOV_A3") == US_SOVEREIGN;
    let mut abroad = all_lines(countries.iter().filter(|country| !is_us(country)));
    // Without a strip of land under the border, the gaps between the sources would be lakes.
    let us_borders = boundaries::between(&countries, |a, b| is_us(a) != is_us(b));
    let segments = us_borders.iter().flat_map(|line| line.array_windows());
    let strips: Lines = segments.map(|&[from, to]| strip_along(from, to)).collect();
    // Where a border reaches the shore, the strip must not run on into the water.
    abroad.extend(combine(
        &strips,
        OverlayRule::Intersect,
        &all_lines(&countries),
    ));
    let land = combine(&abroad, OverlayRule::Union, &all_lines(us_counties));

    let mut lakes = sources.natural_earth("physical/ne_10m_lakes")?;
    lakes.retain(|lake| !GREAT_LAKES.contains(&lake.text("name")));
    Ok(combine(&land, OverlayRule::Difference, &all_lines(&lakes)))
}

/// Cut to the shore, since they are far coarser than it.
pub fn urban_areas(sources: &Sources, land: &Lines) -> Result<Lines> {
    let areas = all_lines(&sources.natural_earth("cultural/ne_10m_urban_areas")?);
    let simplified = simplify::rings(&areas, URBAN_TOLERANCE_DEG);
    let areas: Lines = simplified.into_iter().map(|ring| ring.points).collect();
    Ok(combine(&areas, OverlayRule::Intersect, land))
}

/// A clockwise rectangle round a segment.
fn strip_along(from: Point, to: Point) -> Vec<Point> {
    let ahead = (to - from).normalize() * BORDER_GAP_DEG;
    let left = Vec2::new(-ahead.y, ahead.x);
    let start = from - ahead / 2.0;
    let end = to + ahead / 2.0;
    vec![start + left, end + left, end - left, start - left]
}

/// The rings of the result are closed, and wind as a shapefile's do.
fn combine(first: &Lines, rule: OverlayRule, second: &Lines) -> Lines {
    let as_arrays = |rings: &Lines| -> Vec<Vec<[f64; 2]>> {
        let arrays = |ring: &Vec<Point>| ring.iter().map(|point| [point.x, point.y]).collect();
        rings.iter().map(arrays).collect()
    };
    let shapes = as_arrays(first).overlay(&as_arrays(second), rule, FillRule::NonZero);
    let mut rings = Vec::new();
    for ring in shapes.iter().flatten() {
        let closed = ring.iter().chain(ring.first());
        rings.push(closed.rev().map(|&[x, y]| Point::new(x, y)).collect());
    }
    rings
}
