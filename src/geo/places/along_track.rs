//! The towns that something moving will pass, and when.

use std::collections::HashMap;

use kurbo::{Line, ParamCurveNearest, Point};

use super::{Place, PlaceKind, in_tile};
use crate::geo::basemap::TileId;
use crate::geo::basemap::layout::FINEST_LEVEL;
use crate::geo::{LatLon, METRES_PER_DEGREE, wrap_degrees};

/// No storm travels this far in the hour that is forecast, so a longer track is damaged.
const LONGEST_TRACK_DEG: f64 = 5.0;

/// One point of a track.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waypoint {
    pub position: LatLon,
    pub minutes: f64,
}

/// A town near a track.
#[derive(Clone, Copy, Debug)]
pub struct Passing {
    pub town: Place,
    /// When the track comes nearest to it.
    pub minutes: f64,
}

/// The largest towns within `reach_m` of a track, in the order in which they are passed.
pub fn towns_along(track: &[Waypoint], reach_m: f64, most: usize) -> Vec<Passing> {
    let Some(start) = track.first().map(|waypoint| waypoint.position) else {
        return Vec::new();
    };
    // In degrees of latitude from the start, which is flat enough over a track's length.
    let east_scale = start.lat.to_radians().cos();
    let flat = |position: LatLon| {
        let east_deg = wrap_degrees(position.lon - start.lon) * east_scale;
        Point::new(east_deg, position.lat - start.lat)
    };
    let distances_deg = track
        .iter()
        .map(|point| flat(point.position).to_vec2().length());
    let length_deg = distances_deg.fold(0.0, f64::max);
    if length_deg > LONGEST_TRACK_DEG {
        return Vec::new();
    }
    let reach_deg = reach_m / METRES_PER_DEGREE;

    let mut passed = Vec::new();
    let tiles = TileId::touching(FINEST_LEVEL, start.box_around(length_deg + reach_deg));
    for town in tiles
        .flat_map(in_tile)
        .filter(|place| place.kind == PlaceKind::Town)
    {
        let mut least_deg_squared = reach_deg * reach_deg;
        let mut nearest = None;
        for [from, to] in track.array_windows() {
            let leg = Line::new(flat(from.position), flat(to.position));
            let approach = leg.nearest(flat(town.position), 0.0);
            if approach.distance_sq < least_deg_squared {
                least_deg_squared = approach.distance_sq;
                let minutes = from.minutes + approach.t * (to.minutes - from.minutes);
                nearest = Some(Passing { town, minutes });
            }
        }
        passed.extend(nearest);
    }
    let mut passed = in_order_of_interest(passed);
    passed.truncate(most);
    passed.sort_by(|first, second| first.minutes.total_cmp(&second.minutes));
    passed
}

/// The largest first. But the quarters of an hour take turns, so that the suburbs at the start of a
/// track do not fill the list.
fn in_order_of_interest(mut passed: Vec<Passing>) -> Vec<Passing> {
    passed.sort_by_key(|passing| std::cmp::Reverse(passing.town.rank));
    let mut turns_taken: HashMap<i64, usize> = HashMap::new();
    let mut with_turns = Vec::new();
    for passing in passed {
        let turn = turns_taken.entry(passing.minutes as i64 / 15).or_default();
        *turn += 1;
        with_turns.push((*turn, passing));
    }
    with_turns.sort_by_key(|(turn, _)| *turn);
    with_turns.into_iter().map(|(_, passing)| passing).collect()
}
