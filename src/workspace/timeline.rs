//! Which frame each layer shows.
//!
//! One series, the driver, sets the times that the user steps through. Every other series shows its
//! frame that is nearest to the driver's, if that is within the tolerance.

use std::ops::Range;
use std::sync::Arc;

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::{Catalog, Entry, Layer, Pane, PaneId, SeriesKey, Stacking, Step, Workspace};
use crate::scene::Format;

/// Offsets are shown to the nearest minute, so one that shows as the tolerance must pass.
const ROUNDING_SECONDS: i64 = 29;

/// A span of time, with both its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stretch {
    pub first: Timestamp,
    pub last: Timestamp,
}

impl Stretch {
    /// The whole day that a time falls on.
    pub fn day_of(time: Timestamp, zone: TimeZone) -> Self {
        let local = time.to_zoned_datetime(zone);
        Self {
            first: local.start_of_day().map_or(time, |start| start.timestamp()),
            last: local.end_of_day().map_or(time, |end| end.timestamp()),
        }
    }

    pub fn contains(self, time: Timestamp) -> bool {
        (self.first..=self.last).contains(&time)
    }

    /// The indices of those frames of a series that lie in it.
    pub fn indices_in(self, frames: &[Arc<Entry>]) -> Range<usize> {
        let start = frames.partition_point(|entry| entry.time < Some(self.first));
        let end = frames.partition_point(|entry| entry.time <= Some(self.last));
        start..end.max(start)
    }

    pub fn frames_in(self, frames: &[Arc<Entry>]) -> &[Arc<Entry>] {
        frames.get(self.indices_in(frames)).unwrap_or_default()
    }
}

/// The time of the linked panes, and how a loop plays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Timeline {
    /// None follows the newest frame.
    pub time: Option<Timestamp>,
    /// How far from the driver's time another series' frame may be.
    pub tolerance_minutes: u32,
    pub frames_per_second: f64,
    /// The extra wait on the last frame.
    pub dwell_seconds: f64,
    /// None is the first series shown that has several frames.
    pub driver: Option<SeriesKey>,
    /// The part of a loop that is played and exported. None is all of it.
    pub stretch: Option<Stretch>,
}

impl Default for Timeline {
    fn default() -> Self {
        Self {
            time: None,
            tolerance_minutes: 15,
            frames_per_second: 5.0,
            dwell_seconds: 1.0,
            driver: None,
            stretch: None,
        }
    }
}

/// The numbers of a [`Timeline`] that the user sets directly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LoopOptions {
    pub tolerance_minutes: u32,
    pub frames_per_second: f64,
    pub dwell_seconds: f64,
}

impl Timeline {
    pub fn loop_options(&self) -> LoopOptions {
        LoopOptions {
            tolerance_minutes: self.tolerance_minutes,
            frames_per_second: self.frames_per_second,
            dwell_seconds: self.dwell_seconds,
        }
    }

    /// Whether a frame of one time may stand for another.
    pub fn are_near(&self, first: Timestamp, second: Timestamp) -> bool {
        (first.as_second() - second.as_second()).abs() <= self.tolerance_seconds()
    }

    /// Whether some frame may stand for a time. Any may, if it or the time is not known.
    pub fn has_match(&self, frames: &[Arc<Entry>], time: Option<Timestamp>) -> bool {
        match (nearest_frame(frames, time), time) {
            (Some(frame), Some(time)) => frame.time.is_none_or(|own| self.are_near(own, time)),
            (frame, _) => frame.is_some(),
        }
    }

    fn tolerance_seconds(&self) -> i64 {
        60 * i64::from(self.tolerance_minutes) + ROUNDING_SECONDS
    }

    pub fn set_loop_options(&mut self, options: LoopOptions) {
        self.tolerance_minutes = options.tolerance_minutes;
        self.frames_per_second = options.frames_per_second;
        self.dwell_seconds = options.dwell_seconds;
    }
}

/// The frames of a pane's driver, and which of them is shown.
#[derive(Clone, Copy)]
pub struct Loop<'a> {
    /// Empty if the pane has no driver.
    pub frames: &'a [Arc<Entry>],
    pub index: usize,
    /// None if no stretch has been chosen, or the one chosen holds none of the frames.
    pub stretch: Option<Stretch>,
}

impl<'a> Loop<'a> {
    /// The indices of the frames that are played.
    pub fn played(&self) -> Range<usize> {
        match self.stretch {
            Some(stretch) => stretch.indices_in(self.frames),
            None => 0..self.frames.len(),
        }
    }

    pub fn played_frames(&self) -> &'a [Arc<Entry>] {
        self.frames.get(self.played()).unwrap_or_default()
    }

    /// The index of the frame after a step, which goes round within the frames that are played.
    pub fn index_after(&self, step: Step) -> usize {
        let played = self.played();
        let (next, after_turning) = match step {
            Step::Forward => (self.index.checked_add(1), played.start),
            Step::Back => (self.index.checked_sub(1), played.end.saturating_sub(1)),
        };
        next.filter(|next| played.contains(next))
            .unwrap_or(after_turning)
    }

    /// A stretch of this length that ends at the present frame, or begins at the first one if
    /// there is less than that before.
    pub fn stretch_of(&self, length: SignedDuration) -> Option<Stretch> {
        let earliest = self.frames.iter().find_map(|entry| entry.time)?;
        let present = self.frames.get(self.index)?.time?;
        let first = present.checked_sub(length).ok()?.max(earliest);
        let last = first.checked_add(length).ok()?;
        Some(Stretch { first, last })
    }
}

/// The frame that a series shows at some time.
pub struct MatchedFrame<'a> {
    pub entry: &'a Arc<Entry>,
    /// How many seconds late the frame is, if that is beyond the tolerance.
    pub off_by_seconds: Option<i64>,
    /// A stale frame of a loop would mislead, so it is not drawn. A lone product is, since the user
    /// laid it there on purpose.
    pub is_withheld: bool,
}

impl MatchedFrame<'_> {
    /// Storm symbols of another time would seem to belong to the echoes beneath them.
    pub fn is_faded(&self) -> bool {
        let is_radar_overlay =
            self.entry.stacking == Stacking::Lines && self.entry.format == Format::Spg;
        is_radar_overlay && self.off_by_seconds.is_some() && !self.is_withheld
    }

    /// What is said under the layer's title about a frame that is beyond the tolerance.
    pub fn note(&self) -> Option<String> {
        let offset = describe_offset(self.off_by_seconds?);
        if self.is_withheld {
            Some(format!(
                "No match in time: the nearest frame is {offset}, and is not drawn"
            ))
        } else if self.is_faded() {
            Some(format!("No match in time: {offset}, so it is faded"))
        } else {
            Some(format!("No match in time: {offset}"))
        }
    }
}

/// The index of the frame nearest to a time; with no time, of the last.
fn nearest_index(frames: &[Arc<Entry>], time: Option<Timestamp>) -> Option<usize> {
    let Some(time) = time else {
        return frames.len().checked_sub(1);
    };
    let seconds_apart = |index: &usize| match frames.get(*index).and_then(|entry| entry.time) {
        Some(frame_time) => frame_time.as_second().abs_diff(time.as_second()),
        None => u64::MAX,
    };
    let after = frames.partition_point(|entry| entry.time < Some(time));
    let neighbours = after.saturating_sub(1)..frames.len().min(after + 1);
    neighbours.min_by_key(seconds_apart)
}

/// The frame nearest to a time; with no time, the last.
pub fn nearest_frame(frames: &[Arc<Entry>], time: Option<Timestamp>) -> Option<&Arc<Entry>> {
    frames.get(nearest_index(frames, time)?)
}

impl Workspace {
    /// The series that drives a pane, among its layers and those of the panes linked with it.
    ///
    /// That is the one that has been chosen, or else the first with several frames.
    pub fn driver<'a>(&'a self, pane: &'a Pane, catalog: &Catalog) -> Option<&'a SeriesKey> {
        let candidates = self.possible_drivers(pane, catalog);
        let choice = match &pane.driver {
            Some(own) if !pane.linked => Some(own),
            _ => self.timeline.driver.as_ref(),
        };
        let chosen = candidates.iter().find(|key| Some(**key) == choice);
        let first_loop = || candidates.iter().find(|key| catalog.frames(key).len() > 1);
        chosen.or_else(first_loop).or(candidates.first()).copied()
    }

    /// The series that have times and follow the pane's, pane by pane and from the bottom up.
    pub fn possible_drivers<'a>(&'a self, pane: &'a Pane, catalog: &Catalog) -> Vec<&'a SeriesKey> {
        let has_times = |key: &&SeriesKey| {
            catalog
                .frames(key)
                .last()
                .is_some_and(|last| last.time.is_some())
        };
        let layers = self.linked_with(pane).flat_map(|pane| &pane.layers);
        layers
            .flat_map(Layer::unheld_series)
            .filter(has_times)
            .collect()
    }

    pub(super) fn set_driver(&mut self, id: PaneId, driver: Option<SeriesKey>) {
        match self.pane_mut(id) {
            Some(pane) if !pane.linked => pane.driver = driver,
            _ => self.timeline.driver = driver,
        }
    }

    /// The time that a pane has been set to, which need not be a frame's. None is the newest.
    pub(super) fn wanted_time(&self, pane: &Pane) -> Option<Timestamp> {
        if pane.linked {
            self.timeline.time
        } else {
            pane.time
        }
    }

    pub(super) fn set_wanted_time(&mut self, id: PaneId, time: Option<Timestamp>) {
        match self.pane_mut(id) {
            Some(pane) if !pane.linked => pane.time = time,
            _ => self.timeline.time = time,
        }
    }

    pub fn loop_of<'a>(&self, pane: &Pane, catalog: &'a Catalog) -> Loop<'a> {
        let frames = match self.driver(pane, catalog) {
            Some(key) => catalog.frames(key),
            None => &[],
        };
        let stretch = self.timeline.stretch;
        Loop {
            frames,
            index: nearest_index(frames, self.wanted_time(pane)).unwrap_or(0),
            stretch: stretch.filter(|stretch| !stretch.indices_in(frames).is_empty()),
        }
    }

    /// The time of the frame that the pane's driver shows.
    pub fn time(&self, pane: &Pane, catalog: &Catalog) -> Option<Timestamp> {
        let Loop { frames, index, .. } = self.loop_of(pane, catalog);
        frames.get(index)?.time
    }

    /// Moves a pane, and those linked with it, to a frame of its driver.
    ///
    /// Going to the last frame, or past it, follows the newest from then on.
    pub fn go_to_frame(&mut self, id: PaneId, index: usize, catalog: &Catalog) {
        let Some(pane) = self.pane(id) else { return };
        let frames = self.loop_of(pane, catalog).frames;
        let time = match frames.get(index) {
            Some(entry) if index + 1 < frames.len() => {
                Some(entry.time.unwrap_or(Timestamp::UNIX_EPOCH))
            }
            _ => None,
        };
        self.set_wanted_time(id, time);
    }

    /// Steps back to the newest frame at which every linked loop has a match, if the present has
    /// not.
    pub fn go_to_common_time(&mut self, catalog: &Catalog) {
        let Some(first_linked) = self.panes.iter().find(|pane| pane.linked) else {
            return;
        };
        let Loop { frames, index, .. } = self.loop_of(first_linked, catalog);
        let are_all_matched = |frame: &Arc<Entry>| {
            let mut layers = self.linked_with(first_linked).flat_map(|pane| &pane.layers);
            layers.all(|layer| !self.is_withheld(layer, frame.time, catalog))
        };
        let common = frames.iter().take(index + 1).rposition(are_all_matched);
        if let Some(common) = common
            && common != index
        {
            self.go_to_frame(first_linked.id, common, catalog);
        }
    }

    /// The frame of a layer's series at a time. None if the layer is derived or its series missing.
    pub fn match_frame<'a>(
        &self,
        layer: &Layer,
        time: Option<Timestamp>,
        catalog: &'a Catalog,
    ) -> Option<MatchedFrame<'a>> {
        let frames = catalog.frames(layer.series()?);
        let wanted = layer.held_at.or(time);
        let entry = nearest_frame(frames, wanted)?;

        let tolerance_seconds = match layer.held_at {
            Some(_) => 0,
            None => self.timeline.tolerance_seconds(),
        };
        let off_by_seconds = match (entry.time, wanted) {
            (Some(found), Some(wanted)) => Some(found.as_second() - wanted.as_second())
                .filter(|seconds| seconds.abs() > tolerance_seconds),
            _ => None,
        };
        Some(MatchedFrame {
            entry,
            off_by_seconds,
            is_withheld: off_by_seconds.is_some() && frames.len() > 1,
        })
    }

    /// Whether a layer, or one of its inputs, has only a stale frame at this time.
    pub(super) fn is_withheld(
        &self,
        layer: &Layer,
        time: Option<Timestamp>,
        catalog: &Catalog,
    ) -> bool {
        let inputs_time = layer.held_at.or(time);
        self.match_frame(layer, time, catalog)
            .is_some_and(|found| found.is_withheld)
            || layer
                .inputs()
                .iter()
                .any(|input| self.is_withheld(input, inputs_time, catalog))
    }

    /// The time that a layer or an input of this pane follows, unless it is held itself.
    ///
    /// That is the pane's time, or the time at which a derived layer above the input is held.
    pub(super) fn time_followed_by(
        &self,
        layer: &Layer,
        pane: &Pane,
        catalog: &Catalog,
    ) -> Option<Timestamp> {
        let is_above = |other: &&Layer| other.id != layer.id && other.contains(layer.id);
        let nearest_hold = pane
            .all_layers()
            .filter(is_above)
            .rev()
            .find_map(|above| above.held_at);
        nearest_hold.or_else(|| self.time(pane, catalog))
    }

    /// The frame that a layer or an input of this pane shows now, or would show if it were visible.
    pub fn present_frame<'a>(
        &self,
        layer: &Layer,
        pane: &Pane,
        catalog: &'a Catalog,
    ) -> Option<&'a Arc<Entry>> {
        let time = self.time_followed_by(layer, pane, catalog);
        Some(self.match_frame(layer, time, catalog)?.entry)
    }
}

/// Such as "3 h 10 min earlier".
pub(super) fn describe_offset(seconds: i64) -> String {
    let direction = if seconds < 0 { "earlier" } else { "later" };
    format!("{} {direction}", describe_duration(seconds))
}

/// Such as "3 h 10 min", whatever the sign.
pub fn describe_duration(seconds: i64) -> String {
    const HOUR_MINUTES: i64 = 60;
    const DAY_MINUTES: i64 = 24 * HOUR_MINUTES;
    const YEAR_MINUTES: i64 = 365 * DAY_MINUTES + 6 * HOUR_MINUTES;

    let minutes = (seconds.abs() + 30) / 60;
    if minutes == 0 {
        format!("{} s", seconds.abs())
    } else if minutes < 2 * HOUR_MINUTES {
        format!("{minutes} min")
    } else if minutes < 2 * DAY_MINUTES {
        match minutes % HOUR_MINUTES {
            0 => format!("{} h", minutes / HOUR_MINUTES),
            rest => format!("{} h {rest} min", minutes / HOUR_MINUTES),
        }
    } else if minutes < 730 * DAY_MINUTES {
        format!("{} days", (minutes + DAY_MINUTES / 2) / DAY_MINUTES)
    } else {
        format!("{} years", (minutes + YEAR_MINUTES / 2) / YEAR_MINUTES)
    }
}
