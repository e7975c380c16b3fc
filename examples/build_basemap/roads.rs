//! Natural Earth's roads, in three classes, and the points at which their numbers are written.

use std::collections::HashMap;

use kurbo::Point;

use crate::boundaries::join_end_to_end;
use crate::layout::{Feature, PlaceKind};
use crate::nearby::{PointGrid, densified};
use crate::sources::{Row, Sources};
use crate::tiles::Place;
use crate::{Lines, Result};

/// The finer file for North America covers these countries.
const NORTH_AMERICA: [&str; 3] = ["USA", "CAN", "MEX"];
/// Elsewhere, a road of no stated type is a highway if its rank is no more than this.
const HIGHWAY_RANK: f64 = 4.0;
/// A road's number is offered about this many screen points apart, but never within the distance,
/// or for a state road twice that.
const NUMBER_SPACING_POINTS: f64 = 100.0;
const MIN_NUMBER_SPACING_M: f64 = 8000.0;
/// Highways are drawn from further out than their numbers.
const NUMBERS_METRES_PER_POINT: f64 = 725.0;
const SAMPLE_STEP_M: f64 = 700.0;
const SAMPLES_NEAR_JUNCTION: usize = 6;

/// One stretch of a road.
struct Road {
    class: Feature,
    /// As it is written on the map, such as `I-35`. Empty if it has none.
    number: String,
    lines: Lines,
}

/// The roads of the world.
pub struct Roads(Vec<Road>);

impl Roads {
    pub fn read(sources: &Sources) -> Result<Self> {
        let north_america = sources.natural_earth("cultural/ne_10m_roads_north_america")?;
        let world = sources.natural_earth("cultural/ne_10m_roads")?;
        let mut roads = Vec::new();
        roads.extend(north_america.into_iter().filter_map(north_american_road));
        roads.extend(world.into_iter().filter_map(world_road));
        Ok(Self(roads))
    }

    pub fn lines(&self, class: Feature) -> Lines {
        let roads = self.0.iter().filter(|road| road.class == class);
        join_end_to_end(roads.flat_map(|road| road.lines.clone()).collect())
    }

    /// Each doubling of the scale adds points between those of the scales before it.
    pub fn route_numbers(&self) -> Vec<Place> {
        let mut places = Vec::new();
        let mut written: HashMap<&str, PointGrid> = HashMap::new();
        let mut metres_per_point = NUMBERS_METRES_PER_POINT;
        while metres_per_point * NUMBER_SPACING_POINTS >= MIN_NUMBER_SPACING_M {
            let spacing_m = metres_per_point * NUMBER_SPACING_POINTS;
            for road in &self.0 {
                let rank = road.rank();
                let is_shown = metres_per_point <= road.class.max_metres_per_point();
                if road.number.is_empty() || !is_shown {
                    continue;
                }
                let spacing_m = match road.class {
                    Feature::StateRoads => 2.0 * spacing_m,
                    _ => spacing_m,
                };
                let others = written.entry(&road.number);
                let others = others.or_insert_with(|| PointGrid::new(50_000.0));
                for position in road.points_between_junctions() {
                    if others.clearance_m(position, spacing_m) >= spacing_m {
                        others.insert(position);
                        places.push(Place {
                            kind: PlaceKind::Route,
                            name: road.number.clone(),
                            alias: String::new(),
                            other_names: Vec::new(),
                            region: None,
                            rank,
                            max_metres_per_point: metres_per_point,
                            position,
                        });
                    }
                }
            }
            metres_per_point /= 2.0;
        }
        places
    }
}

impl Road {
    fn rank(&self) -> u8 {
        match self.class {
            Feature::Highways => 3,
            Feature::MainRoads => 2,
            _ => 1,
        }
    }

    /// At a junction, a number could be taken for that of the other road.
    fn points_between_junctions(&self) -> Vec<Point> {
        let mut points = Vec::new();
        for line in &self.lines {
            let samples = densified(line, SAMPLE_STEP_M);
            let near_end = (samples.len() / 4).min(SAMPLES_NEAR_JUNCTION);
            if near_end > 0 {
                points.extend_from_slice(&samples[near_end..samples.len() - near_end]);
            }
        }
        points
    }
}

fn north_american_road(row: Row) -> Option<Road> {
    let is_us = row.text("country") == "United States";
    let is_motorway = matches!(row.text("type"), "Freeway" | "Tollway");
    let class = match (row.text("class"), row.text("type")) {
        ("U/C" | "Closed", _) | (_, "Ferry" | "Winter" | "Trail") => return None,
        ("Interstate", _) => Feature::Highways,
        _ if is_motorway && !is_us => Feature::Highways,
        ("Federal", _) => Feature::MainRoads,
        _ if is_motorway => Feature::MainRoads,
        ("State", "Primary" | "Secondary") if !is_us => Feature::MainRoads,
        ("State", _) => Feature::StateRoads,
        _ => return None,
    };
    let number = row.text("number");
    let number = match row.text("prefix") {
        // A business loop, such as BUS25, would pass for the road that it leaves.
        _ if !is_route_number(number) || !number.starts_with(char::is_numeric) => String::new(),
        "I" => format!("I-{number}"),
        "US" => format!("US {number}"),
        _ => number.to_owned(),
    };
    let lines = row.lines;
    Some(Road {
        class,
        number,
        lines,
    })
}

fn world_road(row: Row) -> Option<Road> {
    let kind = row.text("type");
    if NORTH_AMERICA.contains(&row.text("sov_a3")) || kind.starts_with("Ferry") || kind == "Track" {
        return None;
    }
    let is_highway = kind == "Major Highway"
        || row.number("expressway") == 1.0
        || row.number("scalerank") <= HIGHWAY_RANK;
    let class = if is_highway {
        Feature::Highways
    } else {
        Feature::MainRoads
    };
    let number = match row.text("label") {
        label if is_route_number(label) => label.to_owned(),
        _ => String::new(),
    };
    let lines = row.lines;
    Some(Road {
        class,
        number,
        lines,
    })
}

/// The columns of numbers also hold names and remarks.
fn is_route_number(text: &str) -> bool {
    let is_short_code = text.len() <= 5 && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_short_code && text.bytes().any(|byte| matches!(byte, b'1'..=b'9'))
}
