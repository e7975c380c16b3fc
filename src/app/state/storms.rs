//! The storm under the cursor, and the one that the user has clicked.
//!
//! A worker joins a scan's products into cards, but only while the pointer is on that scan or the
//! Storms tab is open.

use std::sync::Arc;

use jiff::Timestamp;

use super::{SharedState, Tab, cell_at};
use crate::app::services::{Memo, PanePicture};
use crate::derive::storms::{self, StormCard};
use crate::geo::LatLon;
use crate::workspace::{Resources, Scan, Stacking};

/// The most ground that is shown round a storm, or a town that the pane's radar sees.
pub const STORM_VIEW_KM: f64 = 70.0;
/// The pointer is on a storm if it is this near to its centre or one of its circulations.
const REACH_POINTS: f64 = 10.0;
/// Or if it is on an echo this near to one.
const ECHO_REACH_M: f64 = 12_000.0;
/// The radar uses identifiers again. In another scan, the picked storm must be within this distance
/// and what the fastest storm would have travelled, and no later or earlier than this.
const SAME_STORM_M: f64 = 20_000.0;
const FASTEST_STORM_M_S: f64 = 45.0;
const LONGEST_FOLLOWED_SECONDS: i64 = 3600;

/// The storm that the user has clicked.
#[derive(Clone, Debug, PartialEq)]
pub struct PickedStorm {
    pub site: String,
    pub time: Timestamp,
    position: Option<LatLon>,
    pub identifier: String,
}

impl PickedStorm {
    fn is(&self, storm: ScanStorm<'_>) -> bool {
        let seconds = storm.scan.time.duration_since(self.time).as_secs().abs();
        let reach_m = SAME_STORM_M + FASTEST_STORM_M_S * seconds as f64;
        let is_near = match (self.position, storm.card.positions().next()) {
            (Some(then), Some(now)) => then.metres_to(now) < reach_m,
            _ => seconds == 0,
        };
        storm.scan.site == self.site
            && storm.card.identifier == self.identifier
            && seconds <= LONGEST_FOLLOWED_SECONDS
            && is_near
    }
}

/// One storm of one scan.
#[derive(Clone, Copy)]
pub struct ScanStorm<'a> {
    pub scan: &'a Scan,
    pub card: &'a StormCard,
}

impl ScanStorm<'_> {
    pub fn picked(self) -> PickedStorm {
        PickedStorm {
            site: self.scan.site.clone(),
            time: self.scan.time,
            position: self.card.positions().next(),
            identifier: self.card.identifier.clone(),
        }
    }
}

/// The storm under the cursor.
pub struct PointedStorm<'a> {
    pub storm: ScanStorm<'a>,
    /// False if the cursor is only on its echo.
    pub is_on_symbol: bool,
}

/// The cards of the scan that is wanted.
#[derive(Default)]
pub struct ScanCards {
    wanted: Option<Scan>,
    cards: Memo<Scan, Vec<StormCard>>,
}

impl ScanCards {
    /// Whether any open product lists the storms.
    pub fn has_scan(&self) -> bool {
        self.wanted.is_some()
    }

    /// The newest cards, which in a loop may be a frame behind.
    pub fn latest(&self) -> Option<(&Scan, &[StormCard])> {
        self.wanted.as_ref()?;
        Some((self.cards.key()?, self.cards.latest()?))
    }

    pub fn storms(&self) -> impl Iterator<Item = ScanStorm<'_>> {
        let latest = self.latest().into_iter();
        latest.flat_map(|(scan, cards)| cards.iter().map(move |card| ScanStorm { scan, card }))
    }

    fn is_current(&self) -> bool {
        self.wanted.as_ref() == self.cards.key()
    }
}

/// What the window knows of storms.
#[derive(Default)]
pub struct Storms {
    under_cursor: ScanCards,
    /// Those of the selected pane, while the Storms tab is open.
    pub listed: ScanCards,
    pub picked: Option<PickedStorm>,
    pane_time_when_picked: Option<Timestamp>,
}

impl Storms {
    /// The picked storm as the selected pane's scan has it.
    pub fn picked_now(&self) -> Option<ScanStorm<'_>> {
        let picked = self.picked.as_ref()?;
        self.listed.storms().find(|storm| picked.is(*storm))
    }
}

/// A file that can no longer be read adds nothing. Its layer, if it has one, says why.
fn join_scan(scan: &Scan, resources: &Resources) -> Vec<StormCard> {
    let products = scan
        .entries
        .iter()
        .map(|entry| resources.products.product(entry));
    storms::join(&products.flatten().collect::<Vec<_>>())
}

impl SharedState {
    pub fn pick_storm(&mut self, storm: Option<PickedStorm>) {
        self.storms.picked = storm;
        self.storms.pane_time_when_picked = self.workspace().time(self.pane(), &self.catalog);
    }

    /// Call it once a frame, after the cursor has moved.
    pub fn refresh_storms(&mut self) {
        self.storms.under_cursor.wanted = self.scan_under_cursor();
        self.storms.listed.wanted = match self.tab {
            Some(Tab::Storms) => self.scan_of_selected_pane(),
            _ => None,
        };
        for ScanCards { wanted, cards } in [&mut self.storms.under_cursor, &mut self.storms.listed]
        {
            if let Some(scan) = wanted.clone() {
                let resources = Arc::clone(&self.resources);
                cards.get(&self.workers, scan, move |scan| {
                    join_scan(&scan, &resources)
                });
            }
        }
    }

    /// The scans of what a picture shows: of its images from the top down, then of its overlays.
    fn scans_of(&self, picture: &PanePicture) -> impl Iterator<Item = Scan> {
        let drawn = picture.prepared.layers.iter().rev();
        let mut entries: Vec<_> = drawn
            .filter(|drawn| !drawn.layer.is_withheld && drawn.layer.product.site.is_some())
            .filter_map(|drawn| drawn.entry.clone())
            .collect();
        entries.sort_by_key(|entry| entry.stacking != Stacking::Image);
        entries
            .into_iter()
            .filter_map(|entry| Scan::of(&entry, &self.catalog))
    }

    fn scan_under_cursor(&self) -> Option<Scan> {
        let cursor = self.cursor.filter(|cursor| cursor.position.is_some())?;
        let picture = self.pictures.picture(cursor.pane)?;
        let hit_layer = picture
            .hit_at(cursor.point)
            .and_then(|hit| picture.prepared.layers.get(hit.layer));
        match hit_layer.and_then(|drawn| drawn.entry.as_ref()) {
            Some(entry) if entry.tells_of_storms => Scan::of(entry, &self.catalog),
            _ => self.scans_of(picture).next(),
        }
    }

    /// Of several, one of the picked storm's radar. Until the time moves, that is the very one in
    /// which it was clicked, which may be an overlay's.
    fn scan_of_selected_pane(&self) -> Option<Scan> {
        let scans = self.scans_of(self.pictures.picture(self.pane().id)?);
        let time = self.workspace().time(self.pane(), &self.catalog);
        let is_same_time = time == self.storms.pane_time_when_picked;
        scans.min_by_key(|scan| match &self.storms.picked {
            Some(picked) => (
                scan.site != picked.site,
                is_same_time && scan.time != picked.time,
            ),
            None => (false, false),
        })
    }

    pub fn pointed_storm(&self) -> Option<PointedStorm<'_>> {
        let cursor = self.cursor?;
        let cards = &self.storms.under_cursor;
        if !cards.is_current() {
            return None;
        }
        let picture = self.pictures.picture(cursor.pane)?;
        if let Some(hit) = picture.hit_at(cursor.point)
            && let Some(drawn) = picture.prepared.layers.get(hit.layer)
            && drawn.layer.product.storm_survey.is_some()
        {
            let product = &drawn.layer.product;
            let row = product.scene.find(hit.node)?.table_row(hit.row)?;
            let identifier = storms::identifier_of_row(product, row)?;
            let storm = cards
                .storms()
                .find(|storm| storm.card.identifier == identifier)?;
            return Some(PointedStorm {
                storm,
                is_on_symbol: true,
            });
        }

        let view = picture.view();
        let here = view.to_earth(cursor.point)?;
        let (scan, _) = cards.latest()?;
        let timeline = &self.workspace().timeline;
        // An overlay of another time is drawn too, but the echoes are not of its storms.
        let is_near_scan = |time: Timestamp| timeline.are_near(time, scan.time);
        let mut layers = picture.prepared.request.layers.iter();
        let is_on_echo = layers.any(|layer| {
            layer.product.site.is_some()
                && layer.product.time.is_some_and(is_near_scan)
                && cell_at(layer, view, cursor.point).is_some_and(|cell| cell.has_value())
        });
        let mut reach_m = REACH_POINTS * view.ground_metres_per_point()?;
        if is_on_echo {
            reach_m = reach_m.max(ECHO_REACH_M);
        }
        let distances = cards.storms().flat_map(|storm| {
            storm
                .card
                .positions()
                .map(move |position| (here.metres_to(position), storm))
        });
        let (distance_m, storm) =
            distances.min_by(|(first, _), (second, _)| first.total_cmp(second))?;
        (distance_m <= reach_m).then_some(PointedStorm {
            storm,
            is_on_symbol: false,
        })
    }
}
