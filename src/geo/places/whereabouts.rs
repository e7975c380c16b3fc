//! Says where a point is, as a storm report does: "4 km SW of Moore, Cleveland County".

use super::counties::{County, county_at};
use super::{Language, Place, PlaceKind, in_tile};
use crate::geo::basemap::TileId;
use crate::geo::basemap::layout::FINEST_LEVEL;
use crate::geo::{Course, LatLon, METRES_PER_DEGREE, wrap_degrees};

/// The nearby towns are tried first. One beyond the last distance says nothing of a point.
const REACHES_M: [f64; 2] = [30_000.0, 300_000.0];
/// A larger town is the better landmark. With this exponent on its population, one that is a
/// hundred times as large may be 1.7 times as far away.
const SIZE_EXPONENT: f64 = 0.12;
const COMPASS_POINTS: [&str; 8] = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

/// Where a point is from a town.
pub struct Whereabouts {
    town: Place,
    /// From the town's centre to the point.
    course: Course,
    /// The county of the point, which need not be the town's.
    county: Option<&'static County>,
}

impl Whereabouts {
    /// None if no town is within 300 km.
    pub fn of(position: LatLon) -> Option<Self> {
        let position = position.on_earth()?;
        let mut reaches_m = REACHES_M.into_iter();
        let town = reaches_m.find_map(|reach_m| landmark(position, reach_m))?;
        Some(Self {
            town,
            course: town.position.course_to(position),
            county: county_at(position),
        })
    }

    /// `distance_from_km` converts to `unit`.
    pub fn describe(
        &self,
        language: Language,
        unit: &str,
        distance_from_km: impl Fn(f64) -> f64,
    ) -> String {
        let town = self.town.name_in(language);
        let distance = distance_from_km(self.course.length_m / 1000.0).round();
        let from_town = if distance == 0.0 {
            town.to_owned()
        } else {
            let sector = (self.course.bearing_deg / 45.0).round() as usize % COMPASS_POINTS.len();
            format!("{distance} {unit} {} of {town}", COMPASS_POINTS[sector])
        };
        match (self.county, self.town.region()) {
            (Some(county), _) if county.holds(self.town.position) => {
                format!("{from_town}, {}", county.name)
            }
            (Some(county), _) => format!("{from_town}, in {}", county.name),
            (None, Some(region)) => format!("{from_town}, {}", region.short_name(language)),
            (None, None) => from_town,
        }
    }
}

/// The town within reach that best tells where a point is.
fn landmark(position: LatLon, reach_m: f64) -> Option<Place> {
    let reach_deg = reach_m / METRES_PER_DEGREE;
    let east_scale = position.lat.to_radians().cos();
    let mut best = None;
    let mut least_cost = f64::INFINITY;
    for town in TileId::touching(FINEST_LEVEL, position.box_around(reach_deg)).flat_map(in_tile) {
        let east_deg = wrap_degrees(town.position.lon - position.lon) * east_scale;
        let distance_deg = east_deg.hypot(town.position.lat - position.lat);
        if town.kind != PlaceKind::Town || distance_deg > reach_deg {
            continue;
        }
        let cost = distance_deg / town.population().powf(SIZE_EXPONENT);
        if cost < least_cost {
            least_cost = cost;
            best = Some(town);
        }
    }
    best
}
