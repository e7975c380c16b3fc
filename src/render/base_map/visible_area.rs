//! Which part of the earth a view shows.
//!
//! No formula gives this for every projection. So a grid of screen points is carried back to the
//! earth, and the tiles near each of them are taken.

use std::collections::BTreeSet;

use kurbo::{Point, Rect};

use crate::geo::basemap::{self, TileId};
use crate::geo::{LatLon, METRES_PER_DEGREE, Patch, WORLD_DEG};
use crate::render::View;

/// The greatest distance between samples, unless that would take more than [`MAX_INTERVALS`].
const SAMPLE_SPACING: f64 = 96.0;
/// The most intervals between samples along a side of the pane.
const MAX_INTERVALS: f64 = 64.0;
/// A map that spans more than this is much distorted far from its centre.
const WIDE_MAP_M: f64 = 5.0e6;
/// How far a place may be from its true point on the screen.
const PLACE_TOLERANCE: f64 = 0.05;

/// The scale of a view, and the base map's tiles that it needs.
pub struct VisibleArea {
    /// At the centre of the pane.
    pub metres_per_point: f64,
    pub tiles: Vec<TileId>,
    /// The map covers the whole pane, so that none of its edges shows.
    pub fills_pane: bool,
    /// A box of longitudes (x) and latitudes (y) that holds all of the view.
    sampled_deg: Rect,
    /// Stands in for the projection within that box, where it is smooth enough.
    screen_from_deg: Option<Patch>,
}

impl VisibleArea {
    pub fn new(view: &View) -> Self {
        let metres_per_point = view.map_metres_per_point();
        let spacing = SAMPLE_SPACING.max(view.size.max_side() / MAX_INTERVALS);
        let spacing_deg = spacing * metres_per_point / METRES_PER_DEGREE;

        let mut fills_pane = true;
        let level = basemap::level_for(metres_per_point);
        let mut tiles = BTreeSet::new();
        let mut sampled_deg: Option<Rect> = None;
        for y in sample_offsets(view.size.height) {
            for x in sample_offsets(view.size.width) {
                match view.to_earth(Point::new(x, y)) {
                    Some(position) => {
                        let around_deg = position.box_around(spacing_deg);
                        sampled_deg = Some(sampled_deg.unwrap_or(around_deg).union(around_deg));
                        tiles.extend(TileId::touching(level, around_deg));
                    }
                    None => fills_pane = false,
                }
            }
        }

        // Towards a globe's limb, or far from the centre of a wide map, tiles are narrower than
        // the spacing of the samples.
        let may_miss_tiles = !fills_pane || metres_per_point * view.size.max_side() > WIDE_MAP_M;
        if may_miss_tiles {
            let all_tiles = TileId::all_of_level(level);
            tiles.extend(all_tiles.filter(|tile| has_corner_in_view(*tile, view)));
        }
        let sampled_deg = match sampled_deg {
            Some(bounds) if !may_miss_tiles && WORLD_DEG.contains_rect(bounds) => bounds,
            _ => WORLD_DEG,
        };
        let to_screen = |point_deg| view.to_screen(LatLon::from_point_deg(point_deg));
        Self {
            metres_per_point,
            tiles: tiles.into_iter().collect(),
            fills_pane,
            sampled_deg,
            screen_from_deg: Patch::fit(sampled_deg, PLACE_TOLERANCE, to_screen),
        }
    }

    /// As [`View::to_visible_point`], but fast enough for thousands of places. `view` must be the
    /// one that the area was made for.
    pub fn to_visible_point(&self, position: LatLon, view: &View) -> Option<Point> {
        let point_deg = position.to_point_deg();
        if !self.sampled_deg.contains(point_deg) {
            return None;
        }
        match &self.screen_from_deg {
            Some(patch) => {
                Some(patch.apply(point_deg)).filter(|point| view.rect().contains(*point))
            }
            None => view.to_visible_point(position),
        }
    }

    /// A box of longitudes (x) and latitudes (y) around all the tiles.
    pub fn bounds_deg(&self) -> Option<Rect> {
        self.tiles
            .iter()
            .map(|tile| tile.bounds_deg())
            .reduce(|a, b| a.union(b))
    }
}

/// Evenly spaced offsets from 0 to `length`, both included.
fn sample_offsets(length: f64) -> impl Iterator<Item = f64> {
    let intervals = (length / SAMPLE_SPACING).ceil().clamp(1.0, MAX_INTERVALS);
    (0..=intervals as u32).map(move |index| length * f64::from(index) / intervals)
}

fn has_corner_in_view(tile: TileId, view: &View) -> bool {
    let bounds = tile.bounds_deg();
    let corners = [
        LatLon::new(bounds.y0, bounds.x0),
        LatLon::new(bounds.y0, bounds.x1),
        LatLon::new(bounds.y1, bounds.x0),
        LatLon::new(bounds.y1, bounds.x1),
    ];
    corners
        .into_iter()
        .any(|corner| view.to_visible_point(corner).is_some())
}

#[cfg(test)]
mod tests {
    use kurbo::Size;

    use super::*;
    use crate::geo::Projection;

    #[test]
    fn places_are_where_the_projection_puts_them() {
        let mut patched_count = 0;
        for centre in [
            LatLon::new(35.3, -97.5),
            LatLon::new(64.0, 179.0),
            LatLon::new(-88.0, 20.0),
        ] {
            for projection in [
                Projection::azimuthal(centre),
                Projection::mercator(0.0),
                Projection::plate_carree(-1.0),
            ] {
                for plane_per_point in [20.0, 300.0, 1000.0, 3000.0, 30_000.0] {
                    let mut view =
                        View::new(Some(projection.clone()), Size::new(1200.0, 900.0), 1.0);
                    view.centre = projection.forward(centre).unwrap();
                    view.plane_per_point = plane_per_point;
                    let area = VisibleArea::new(&view);
                    patched_count += usize::from(area.screen_from_deg.is_some());
                    if plane_per_point < 5000.0
                        && let Some(beyond) = view.to_earth(Point::new(600.0, 903.0))
                    {
                        assert_eq!(area.to_visible_point(beyond, &view), None);
                    }
                    for index in 0..400 {
                        let screen = Point::new(
                            f64::from(index % 20) * 63.0 + 1.0,
                            f64::from(index / 20) * 47.0 + 1.0,
                        );
                        let Some(position) = view.to_earth(screen) else {
                            continue;
                        };
                        let found = area.to_visible_point(position, &view);
                        // A patch may stray a little more between the points that check it.
                        let is_near = found
                            .is_some_and(|found| found.distance(screen) < 2.0 * PLACE_TOLERANCE);
                        assert!(
                            is_near,
                            "{projection:?} at {plane_per_point}: {screen:?}, {found:?}"
                        );
                    }
                }
            }
        }
        assert!(patched_count > 10, "{patched_count}");
    }
}
