//! The borders of countries, states and counties, as lines that are each drawn once.
//!
//! The sources have an outline for each area. A segment that two outlines share is a border, and
//! any other is a shore.

use std::collections::{BTreeMap, HashMap};

use kurbo::Point;

use crate::sources::{Row, Sources, all_lines};
use crate::{Lines, Result};

/// Countries whose provinces are large enough to show on a map of a continent.
const LARGE_COUNTRIES: [&str; 6] = ["CAN", "CHN", "AUS", "BRA", "IND", "MEX"];
/// Points that are the same to this many parts of a degree count as one.
const KEYS_PER_DEGREE: f64 = 1e6;

/// Every kind of border.
pub struct Boundaries {
    pub countries: Lines,
    /// These come from the counties, so that the two meet exactly.
    pub us_states: Lines,
    pub us_counties: Lines,
    pub large_provinces: Lines,
    pub small_provinces: Lines,
}

impl Boundaries {
    pub fn read(sources: &Sources, provinces: &[Row], counties: &[Row]) -> Result<Self> {
        let countries = sources.natural_earth("cultural/ne_10m_admin_0_boundary_lines_land")?;
        let share_state = |a: &Row, b: &Row| a.text("STATEFP") == b.text("STATEFP");
        let share_country =
            |a: &Row, b: &Row| a.text("adm0_a3") == b.text("adm0_a3") && a.text("adm0_a3") != "USA";
        let is_large = |province: &Row| LARGE_COUNTRIES.contains(&province.text("adm0_a3"));
        Ok(Self {
            countries: join_end_to_end(all_lines(&countries)),
            us_states: between(counties, |a, b| !share_state(a, b)),
            us_counties: between(counties, share_state),
            large_provinces: between(provinces, |a, b| share_country(a, b) && is_large(a)),
            small_provinces: between(provinces, |a, b| share_country(a, b) && !is_large(a)),
        })
    }
}

/// The borders between those pairs of areas that `is_wanted` accepts.
pub fn between(areas: &[Row], is_wanted: impl Fn(&Row, &Row) -> bool) -> Lines {
    let mut first_owners: HashMap<[PointKey; 2], usize> = HashMap::new();
    let mut segments = Vec::new();
    for (index, area) in areas.iter().enumerate() {
        for &[from, to] in area.lines.iter().flat_map(|ring| ring.array_windows()) {
            let mut ends = [key_of(from), key_of(to)];
            ends.sort_unstable();
            let owner = *first_owners.entry(ends).or_insert(index);
            if owner != index && ends[0] != ends[1] && is_wanted(&areas[owner], area) {
                segments.push(vec![from, to]);
            }
        }
    }
    join_end_to_end(segments)
}

type PointKey = [i64; 2];

fn key_of(point: Point) -> PointKey {
    [point.x, point.y].map(|degrees| (degrees * KEYS_PER_DEGREE).round() as i64)
}

/// Joins pieces into longer lines, so that they simplify as one. A line ends where three or more
/// meet, so that the junction stays in its place.
pub fn join_end_to_end(mut pieces: Lines) -> Lines {
    let mut pieces_by_end: BTreeMap<PointKey, Vec<usize>> = BTreeMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        for &end in [piece.first(), piece.last()].into_iter().flatten() {
            pieces_by_end.entry(key_of(end)).or_default().push(index);
        }
    }
    let mut lines = Vec::new();
    for index in 0..pieces.len() {
        let mut line = std::mem::take(&mut pieces[index]);
        for _both_ends in 0..2 {
            line.reverse();
            while let Some(&end) = line.last()
                && let &[a, b] = pieces_by_end[&key_of(end)].as_slice()
                && let Some(next) = [a, b].into_iter().find(|&next| !pieces[next].is_empty())
            {
                let mut piece = std::mem::take(&mut pieces[next]);
                if key_of(piece[0]) != key_of(end) {
                    piece.reverse();
                }
                line.extend_from_slice(&piece[1..]);
            }
        }
        if !line.is_empty() {
            lines.push(line);
        }
    }
    lines
}
