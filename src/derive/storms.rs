//! Joins what the products of one radar scan say about each storm, by the storms' identifiers.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::geo::LatLon;
use crate::geo::places::{self, Passing, Waypoint};
use crate::scene::storm::{Aspect, Circulation, Finding, Storm, StormSurvey, Trend};
use crate::scene::{Plot, Product, TableRowIndex};

/// A town is on a storm's track if it is this near to it.
pub const TOWN_REACH_KM: f64 = 5.0;
const MOST_TOWNS: usize = 8;
/// Two products that put one identifier further apart than this do not mean the same storm.
const SAME_STORM_M: f64 = 15_000.0;

/// How far from the radar each hazard is looked for, unless its site has set otherwise. Real
/// TVS products state 100 km, and real mesocyclone products list circulations out to 295 km.
const SEARCHED_RANGES_M: [(Aspect, f64); 2] = [
    (Aspect::Vortex, 100_000.0),
    (Aspect::Mesocyclone, 300_000.0),
];

/// All that is known of one storm.
#[derive(Debug, Default)]
pub struct StormCard {
    pub identifier: String,
    /// None if only its circulations are placed.
    pub centre: Option<LatLon>,
    pub circulations: Vec<Circulation>,
    pub maximum_dbz: Option<f64>,
    /// An aspect that no product tells of is left out.
    pub findings: BTreeMap<Aspect, Finding>,
    /// From the centre now through its forecast positions. Empty if there is no forecast.
    pub track: Vec<Waypoint>,
    pub towns: Vec<Passing>,
    pub trends: Vec<Trend>,
    pub plots: Vec<Plot>,
    /// The titles of the products that list it.
    pub sources: Vec<String>,
}

impl StormCard {
    /// Its centre and its circulations.
    pub fn positions(&self) -> impl Iterator<Item = LatLon> {
        let circulations = self.circulations.iter().map(|found| found.position);
        self.centre.into_iter().chain(circulations)
    }

    pub fn has(&self, hazard: Aspect) -> bool {
        matches!(self.findings.get(&hazard), Some(Finding::Found(_)))
    }

    /// The tables say "none" even where the radar did not look.
    fn doubt_absences_out_of_range(&mut self, radar: LatLon) {
        let Some(position) = self.positions().next() else {
            return;
        };
        for (hazard, searched_m) in SEARCHED_RANGES_M {
            if let Some(finding @ Finding::Absent) = self.findings.get_mut(&hazard)
                && radar.metres_to(position) > searched_m
            {
                *finding = Finding::Unknown("none is listed, but it is beyond the usual range");
            }
        }
    }

    /// What is known already stays, so the fuller products must come first.
    fn take_in(&mut self, storm: &Storm, product: &Product) {
        if let (Some(known), Some(listed)) = (self.centre, storm.centre)
            && known.metres_to(listed) > SAME_STORM_M
        {
            return;
        }
        self.centre = self.centre.or(storm.centre);
        self.maximum_dbz = self.maximum_dbz.or(storm.maximum_dbz);
        self.circulations.extend(&storm.circulations);
        for (aspect, finding) in &storm.findings {
            self.findings.entry(*aspect).or_insert(finding.clone());
        }
        if self.track.is_empty() {
            self.track = track_of(storm);
        }
        if self.trends.is_empty() {
            self.trends.clone_from(&storm.trends);
            let plots = product.plots.iter();
            let own = plots.filter(|plot| Some(&plot.subject) == storm.plot_subject.as_ref());
            self.plots = own.cloned().collect();
        }
        if !self.sources.contains(&product.name) {
            self.sources.push(product.name.clone());
        }
    }
}

fn track_of(storm: &Storm) -> Vec<Waypoint> {
    match storm.centre {
        Some(position) if !storm.forecasts.is_empty() => {
            let mut track = vec![Waypoint {
                position,
                minutes: 0.0,
            }];
            track.extend(&storm.forecasts);
            track
        }
        _ => Vec::new(),
    }
}

/// A card for each storm that the products list. The worst hazards come first, and then the
/// strongest echoes.
pub fn join(products: &[Arc<Product>]) -> Vec<StormCard> {
    let mut surveys: Vec<(&Product, &StormSurvey)> = products
        .iter()
        .filter_map(|product| Some((&**product, product.storm_survey.as_ref()?)))
        .collect();
    surveys.sort_by_key(|(_, survey)| survey.depth);

    let mut cards: BTreeMap<&str, StormCard> = BTreeMap::new();
    for (product, survey) in &surveys {
        for storm in &survey.storms {
            let card = cards.entry(&storm.identifier).or_default();
            card.identifier.clone_from(&storm.identifier);
            card.take_in(storm, product);
        }
    }
    let mut cards: Vec<StormCard> = cards.into_values().collect();
    for card in &mut cards {
        for hazard in surveys.iter().filter_map(|(_, survey)| survey.complete_for) {
            card.findings.entry(hazard).or_insert(Finding::Absent);
        }
        if let Some(site) = products.iter().find_map(|product| product.site) {
            card.doubt_absences_out_of_range(site.position);
        }
        card.towns = places::towns_along(&card.track, 1000.0 * TOWN_REACH_KM, MOST_TOWNS);
    }
    let dbz = |card: &StormCard| card.maximum_dbz.unwrap_or(f64::MIN);
    cards.sort_by(|first, second| dbz(second).total_cmp(&dbz(first)));
    cards.sort_by_key(|card| {
        [Aspect::Vortex, Aspect::Mesocyclone, Aspect::Hail].map(|hazard| !card.has(hazard))
    });
    cards
}

/// The identifier of the storm that a row of a product's tables tells of.
pub fn identifier_of_row(product: &Product, row: TableRowIndex) -> Option<&str> {
    let mut storms = product.storm_survey.as_ref()?.storms.iter();
    Some(&storms.find(|storm| storm.rows.contains(&row))?.identifier)
}
