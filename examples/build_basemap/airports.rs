//! OurAirports' airports and their runways.

use std::collections::HashMap;

use kurbo::Point;
use serde::Deserialize;

use crate::layout::PlaceKind;
use crate::nearby::metres_between;
use crate::regions::Regions;
use crate::sources::Sources;
use crate::tiles::Place;
use crate::{Lines, Result, local_names};

const METRES_PER_FOOT: f64 = 0.3048;
/// The list has slips of the pen. A runway is left out if an end is further than this from its
/// airport, or if its stated length and that between its ends differ by more than this share.
const MAX_FROM_AIRPORT_M: f64 = 8000.0;
const MAX_LENGTH_ERROR: f64 = 0.3;

/// A row of `airports.csv`.
#[derive(Deserialize)]
struct Airport {
    id: u32,
    ident: String,
    #[serde(rename = "type")]
    kind: String,
    name: String,
    latitude_deg: f64,
    longitude_deg: f64,
    iso_country: String,
    iso_region: String,
    scheduled_service: String,
    gps_code: String,
    iata_code: String,
    local_code: String,
}

/// A row of `runways.csv`, with its low and its high end.
#[derive(Deserialize)]
struct Runway {
    airport_ref: u32,
    length_ft: Option<f64>,
    closed: u8,
    le_latitude_deg: Option<f64>,
    le_longitude_deg: Option<f64>,
    he_latitude_deg: Option<f64>,
    he_longitude_deg: Option<f64>,
}

/// The airports that have scheduled flights, a fair size or a runway whose ends are known.
pub struct Airports {
    /// The largest first.
    pub places: Vec<Place>,
    pub runways: Lines,
}

/// How prominent an airport is. Its rank is that of a town of the same interest.
struct Prominence {
    rank: u8,
    max_metres_per_point: f64,
}

pub fn read(sources: &Sources, regions: &mut Regions) -> Result<Airports> {
    let mut runways_by_airport: HashMap<u32, Vec<Runway>> = HashMap::new();
    for runway in sources.our_airports::<Runway>("runways")? {
        let of_airport = runways_by_airport.entry(runway.airport_ref).or_default();
        of_airport.push(runway);
    }
    let mut airports = Airports {
        places: Vec::new(),
        runways: Vec::new(),
    };
    for airport in sources.our_airports::<Airport>("airports")? {
        let position = Point::new(airport.longitude_deg, airport.latitude_deg);
        let runways = runways_by_airport.get(&airport.id).into_iter().flatten();
        let runways: Lines = runways.filter_map(|runway| runway.line(position)).collect();
        let Some(prominence) = airport.prominence(&runways) else {
            continue;
        };
        let region = match airport.iso_region.strip_prefix("US-") {
            Some(state) => regions.us_state(state),
            None => regions.at(&airport.iso_country, position),
        };
        airports.runways.extend(runways);
        airports.places.push(Place {
            kind: PlaceKind::Airport,
            name: local_names::writable(&airport.name),
            alias: airport.codes().join(" "),
            other_names: Vec::new(),
            region: Some(region),
            rank: prominence.rank,
            max_metres_per_point: prominence.max_metres_per_point,
            position,
        });
    }
    let places = &mut airports.places;
    places.sort_by_key(|place| std::cmp::Reverse(place.rank));
    Ok(airports)
}

impl Airport {
    /// None for an airport that is left out.
    fn prominence(&self, runways: &Lines) -> Option<Prominence> {
        let is_scheduled = self.scheduled_service == "yes";
        let (rank, max_metres_per_point) = match self.kind.as_str() {
            "large_airport" => (50, 450.0),
            "medium_airport" => (40, 200.0),
            "small_airport" if is_scheduled || !runways.is_empty() => (25, 80.0),
            _ => return None,
        };
        Some(Prominence {
            rank,
            max_metres_per_point,
        })
    }

    /// The code that weather reports use comes first. OurAirports' own, such as US-0123, are not
    /// codes that anyone knows.
    fn codes(&self) -> Vec<&str> {
        let mut listed = vec![&self.gps_code, &self.ident, &self.iata_code];
        if self.iso_country == "US" {
            listed.push(&self.local_code);
        }
        let mut codes = Vec::new();
        for code in listed {
            let is_code = (3..=4).contains(&code.len())
                && code.bytes().all(|byte| byte.is_ascii_alphanumeric());
            if is_code && !codes.contains(&code.as_str()) {
                codes.push(code);
            }
        }
        codes
    }
}

impl Runway {
    /// None if it is closed, or if its ends are missing or not to be believed.
    fn line(&self, airport: Point) -> Option<Vec<Point>> {
        let low_end = Point::new(self.le_longitude_deg?, self.le_latitude_deg?);
        let high_end = Point::new(self.he_longitude_deg?, self.he_latitude_deg?);
        let stated_m = self.length_ft? * METRES_PER_FOOT;
        let error_m = (metres_between(low_end, high_end) - stated_m).abs();
        let is_at_airport = |end: Point| metres_between(end, airport) < MAX_FROM_AIRPORT_M;
        let is_sound = self.closed == 0
            && error_m < MAX_LENGTH_ERROR * stated_m
            && is_at_airport(low_end)
            && is_at_airport(high_end);
        is_sound.then(|| vec![low_end, high_end])
    }
}
