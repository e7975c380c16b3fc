//! GeoNames' towns of 500 people or more, ranked, each with the scale from which it is named.

use std::collections::{BTreeMap, HashMap};

use kurbo::Point;
use serde::Deserialize;

use crate::layout::{PlaceKind, RANKS_PER_TENFOLD};
use crate::nearby::PointGrid;
use crate::regions::Regions;
use crate::sources::Sources;
use crate::tiles::Place;
use crate::{Result, local_names};

/// Seats of government are listed even if their population is not known.
const LEAST_POPULATION: f64 = 500.0;
/// A capital counts as this many times as large as it is, and as having at least this many people.
const CAPITAL_FACTOR: f64 = 5.0;
const LEAST_CAPITAL_POPULATION: f64 = 150_000.0;
/// A city of this size can be found by its other names too, as Mumbai can by Bombay.
const OTHER_NAMES_POPULATION: f64 = 400_000.0;
/// A town is named once every larger one of its country is this many screen points away.
const CLEARANCE_POINTS: f64 = 48.0;
/// However empty the map, a town waits for a scale of this many metres per point, times the
/// square root of its population: 7 km for 250,000 people and 310 m for 500.
const SCALE_PER_ROOT_POPULATION: f64 = 14.0;
/// GeoNames' division is taken for one of Natural Earth's if this share of its towns lie in that.
const AGREEING_SHARE: f64 = 0.8;
/// GeoNames gives these districts their whole city's population, so they would displace its name.
const INFLATED_DISTRICTS: [&str; 6] = [
    "New South Memphis",
    "South Boston",
    "West Raleigh",
    "Lexington-Fayette",
    "Meads",
    "Tri-Cities",
];

/// A row of GeoNames' list.
#[derive(Deserialize)]
struct Town {
    name: String,
    latitude: f64,
    longitude: f64,
    countrycode: String,
    admin1code: String,
    population: f64,
    alternatenames: Vec<String>,
}

impl Town {
    fn position(&self) -> Point {
        Point::new(self.longitude, self.latitude)
    }

    fn division(&self) -> [&str; 2] {
        [&self.countrycode, &self.admin1code]
    }
}

/// The most prominent first.
pub fn read(sources: &Sources, regions: &mut Regions) -> Result<Vec<Place>> {
    let by_id: BTreeMap<String, Town> = sources.geonames("cities500")?;
    let mut towns: Vec<Town> = by_id.into_values().collect();
    for town in &mut towns {
        if town.countrycode == "US" && INFLATED_DISTRICTS.contains(&town.name.as_str()) {
            town.population = LEAST_POPULATION;
        }
    }
    sort_by_population(&mut towns);
    raise_capitals(&mut towns, regions);
    sort_by_population(&mut towns);

    // A town across a border does not stand for this one, as Juárez does not for El Paso.
    let mut larger_by_country: HashMap<&str, PointGrid> = HashMap::new();
    let mut places = Vec::new();
    for (town, region) in towns.iter().zip(regions_of(&towns, regions)) {
        let population = town.population.max(LEAST_POPULATION);
        let reach_m = SCALE_PER_ROOT_POPULATION * population.sqrt() * CLEARANCE_POINTS;
        let larger_towns = larger_by_country
            .entry(&town.countrycode)
            .or_insert_with(|| PointGrid::new(30_000.0));
        let clearance_m = larger_towns.clearance_m(town.position(), reach_m);
        larger_towns.insert(town.position());
        let local_name = local_names::choose(&town.countrycode, &town.name, &town.alternatenames);
        places.push(Place {
            kind: PlaceKind::Town,
            name: local_names::writable(&town.name),
            alias: local_name.unwrap_or_default().to_owned(),
            other_names: if population >= OTHER_NAMES_POPULATION {
                local_names::others(&town.alternatenames)
            } else {
                Vec::new()
            },
            region: Some(region),
            rank: (RANKS_PER_TENFOLD * population.log10()).round() as u8,
            max_metres_per_point: clearance_m / CLEARANCE_POINTS,
            position: town.position(),
        });
    }
    Ok(places)
}

fn sort_by_population(towns: &mut [Town]) {
    towns.sort_by(|a, b| b.population.total_cmp(&a.population));
}

/// A country's capital is its largest town of that name.
fn raise_capitals(towns: &mut [Town], regions: &Regions) {
    for (code, country) in &regions.countries {
        let capital = country.capital.trim();
        let is_capital = |town: &&mut Town| {
            town.countrycode == *code
                && !capital.is_empty()
                && (town.name == capital || town.alternatenames.iter().any(|name| name == capital))
        };
        if let Some(town) = towns.iter_mut().find(is_capital) {
            town.population = (town.population * CAPITAL_FACTOR).max(LEAST_CAPITAL_POPULATION);
        }
    }
}

/// The region of each town. GeoNames gives a code for it, but outside the United States no name.
/// Natural Earth has names, but its outlines are too coarse to trust for a town beside a border.
fn regions_of(towns: &[Town], regions: &mut Regions) -> Vec<usize> {
    let mut found = Vec::new();
    let mut by_division: HashMap<[&str; 2], Vec<usize>> = HashMap::new();
    for town in towns {
        let region = match town.countrycode.as_str() {
            "US" => regions.us_state(&town.admin1code),
            country => regions.at(country, town.position()),
        };
        found.push(region);
        if region != regions.whole_country(&town.countrycode) {
            by_division.entry(town.division()).or_default().push(region);
        }
    }

    let mut agreed = HashMap::new();
    for (division, mut votes) in by_division {
        votes.sort_unstable();
        let most_votes = votes.chunk_by(usize::eq).max_by_key(|same| same.len());
        if let Some(most_votes) = most_votes
            && most_votes.len() as f64 >= AGREEING_SHARE * votes.len() as f64
        {
            agreed.insert(division, most_votes[0]);
        }
    }
    for (town, region) in towns.iter().zip(&mut found) {
        if let Some(&agreed_region) = agreed.get(&town.division()) {
            *region = agreed_region;
        }
    }
    found
}
