//! Where the name of each county in view could stand.
//!
//! Close in, the middle of a county may be far outside the pane. So the pane is sampled on a grid,
//! and a name goes near the middle of the samples that fall in its county.

use kurbo::{Point, Vec2};

use super::visible_area::VisibleArea;
use crate::geo::places::{self, County};
use crate::geo::{LatLon, Patch};
use crate::render::View;

/// Counties are named at scales finer than this.
const MAX_METRES_PER_POINT: f64 = 230.0;
/// The distance between samples, unless that would take more than this many along a side.
const SAMPLE_SPACING: f64 = 40.0;
const MAX_SAMPLES_ALONG_SIDE: f64 = 48.0;
/// A sample may be misplaced by about 100 m.
const TOLERANCE_DEG: f64 = 0.001;
const MAX_ANCHORS: usize = 12;
/// Capitals say that a name is a county's, so these words are left out.
const KINDS: [&str; 3] = [" County", " Parish", " Municipio"];

/// A county's name, and the points on which it could be centred, the best first.
pub struct CountyName {
    pub text: String,
    pub anchors: Vec<Point>,
}

pub fn in_view(view: &View, area: &VisibleArea) -> Vec<CountyName> {
    let counties: Vec<&County> = match area.bounds_deg() {
        Some(bounds_deg) if area.metres_per_point < MAX_METRES_PER_POINT => {
            places::counties_touching(bounds_deg).collect()
        }
        _ => Vec::new(),
    };
    if counties.is_empty() {
        return Vec::new();
    }
    let to_degrees = |point: Point| Some(view.to_earth(point)?.to_point_deg());
    let patch = Patch::fit(view.rect(), TOLERANCE_DEG, to_degrees);
    let county_under = |point: Point| {
        let position = LatLon::from_point_deg(match &patch {
            Some(patch) => patch.apply(point),
            None => to_degrees(point)?,
        });
        counties.iter().position(|county| county.holds(position))
    };

    let spacing = SAMPLE_SPACING.max(view.size.max_side() / MAX_SAMPLES_ALONG_SIDE);
    let offsets = |length: f64| (0..=(length / spacing) as u32).map(|n| f64::from(n) * spacing);
    let mut anchors = vec![Vec::new(); counties.len()];
    for y in offsets(view.size.height) {
        let row: Vec<Option<usize>> = offsets(view.size.width)
            .map(|x| county_under(Point::new(x, y)))
            .collect();
        // A name is about two steps wide, and must not cross into the next county.
        for (x, &[left, middle, right]) in offsets(view.size.width).skip(1).zip(row.array_windows())
        {
            if let Some(index) = middle
                && left == middle
                && right == middle
            {
                anchors[index].push(Point::new(x, y));
            }
        }
    }

    let mut names = Vec::new();
    for (county, mut anchors) in counties.iter().zip(anchors) {
        let sum: Vec2 = anchors.iter().map(|anchor| anchor.to_vec2()).sum();
        let middle = (sum / anchors.len() as f64).to_point();
        anchors.sort_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));
        anchors.truncate(MAX_ANCHORS);
        let bare_name = KINDS.iter().find_map(|kind| county.name.strip_suffix(kind));
        let text = bare_name.unwrap_or(county.name).to_uppercase();
        names.push(CountyName { text, anchors });
    }
    names
}
