//! Which frame each layer shows: one series drives, and the others take their nearest.

use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Catalog, Entry, LayerChoice, Pane, SeriesKey, Workspace};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Timeline {
    /// None follows the newest frame.
    pub time: Option<Timestamp>,
    pub tolerance_minutes: u32,
    pub frames_per_second: f64,
    /// The extra wait on the last frame.
    pub dwell_seconds: f64,
    /// None is the first series shown that has several frames.
    pub driver: Option<SeriesKey>,
}

impl Default for Timeline {
    fn default() -> Self {
        Self {
            time: None,
            tolerance_minutes: 15,
            frames_per_second: 5.0,
            dwell_seconds: 1.0,
            driver: None,
        }
    }
}

/// A layer's frame at some time.
pub struct Match<'a> {
    pub entry: &'a Arc<Entry>,
    /// Set when the frame is beyond the tolerance: how many seconds later it is.
    pub off_by_seconds: Option<i64>,
}

/// The place of the frame nearest to a time; with no time, of the last.
fn nearest(frames: &[Arc<Entry>], time: Option<Timestamp>) -> Option<usize> {
    let Some(time) = time else {
        return frames.len().checked_sub(1);
    };
    let after = frames.partition_point(|entry| entry.time < Some(time));
    let apart = |index: &usize| {
        frames
            .get(*index)
            .and_then(|entry| Some((entry.time?.as_second() - time.as_second()).abs()))
    };
    (after.saturating_sub(1)..frames.len().min(after + 1))
        .min_by_key(|index| apart(index).unwrap_or(i64::MAX))
}

impl Workspace {
    /// The series that drives a pane: among all linked panes if it is one of them, else among its own layers.
    pub fn driver<'a>(&'a self, pane: &'a Pane, catalog: &Catalog) -> Option<&'a SeriesKey> {
        let panes = self
            .panes
            .iter()
            .filter(|other| std::ptr::eq(*other, pane) || (pane.linked && other.linked));
        let following = panes
            .flat_map(|pane| &pane.layers)
            .filter(|layer| layer.held_at.is_none());
        let timed = following.map(|layer| &layer.series).filter(|key| {
            catalog
                .frames(key)
                .last()
                .is_some_and(|last| last.time.is_some())
        });
        timed.min_by_key(|key| {
            (
                Some(*key) != self.timeline.driver.as_ref(),
                catalog.frames(key).len() < 2,
            )
        })
    }

    /// The frames that drive a pane, and the place of the present one.
    pub fn frames<'a>(&self, pane: &Pane, catalog: &'a Catalog) -> (&'a [Arc<Entry>], usize) {
        let frames = self
            .driver(pane, catalog)
            .map_or(&[][..], |key| catalog.frames(key));
        (
            frames,
            nearest(
                frames,
                if pane.linked {
                    self.timeline.time
                } else {
                    pane.time
                },
            )
            .unwrap_or(0),
        )
    }

    pub fn time(&self, pane: &Pane, catalog: &Catalog) -> Option<Timestamp> {
        let (frames, place) = self.frames(pane, catalog);
        frames.get(place)?.time
    }

    /// Moves a pane, and those linked with it, to a frame of its driver. The last frame stays the newest.
    pub fn go_to_frame(&mut self, pane: usize, place: usize, catalog: &Catalog) {
        let Some((frames, _)) = self.panes.get(pane).map(|pane| self.frames(pane, catalog)) else {
            return;
        };
        let time = frames
            .get(place)
            .filter(|_| place + 1 < frames.len())
            .map(|entry| entry.time.unwrap_or(Timestamp::UNIX_EPOCH));
        match self.panes.get_mut(pane) {
            Some(pane) if !pane.linked => pane.time = time,
            _ => self.timeline.time = time,
        }
    }

    /// Steps back to the newest frame at which every linked loop has a match, if the present one has not.
    pub fn go_to_common_time(&mut self, catalog: &Catalog) {
        let linked = || {
            self.panes
                .iter()
                .enumerate()
                .filter(|(_, pane)| pane.linked)
        };
        let Some((index, (frames, place))) = linked()
            .next()
            .map(|(index, pane)| (index, self.frames(pane, catalog)))
        else {
            return;
        };
        let loops = || {
            linked()
                .flat_map(|(_, pane)| &pane.layers)
                .filter(|layer| catalog.frames(&layer.series).len() > 1)
        };
        let is_matched = |layer, time| {
            self.match_frame(layer, time, catalog)
                .is_none_or(|found| found.off_by_seconds.is_none())
        };
        let newest = frames
            .iter()
            .take(place + 1)
            .rposition(|frame| loops().all(|layer| is_matched(layer, frame.time)));
        if let Some(common) = newest.filter(|common| *common != place) {
            self.go_to_frame(index, common, catalog);
        }
    }

    pub fn match_frame<'a>(
        &self,
        layer: &LayerChoice,
        time: Option<Timestamp>,
        catalog: &'a Catalog,
    ) -> Option<Match<'a>> {
        let (frames, wanted) = (catalog.frames(&layer.series), layer.held_at.or(time));
        let entry = frames.get(nearest(frames, wanted)?)?;
        let seconds = entry
            .time
            .zip(wanted)
            .map(|(own, wanted)| own.as_second() - wanted.as_second());
        // To the nearest minute, as the difference is shown.
        let tolerance_seconds = if layer.held_at.is_some() {
            0
        } else {
            60 * i64::from(self.timeline.tolerance_minutes) + 29
        };
        Some(Match {
            entry,
            off_by_seconds: seconds.filter(|seconds| seconds.abs() > tolerance_seconds),
        })
    }
}

/// Such as "3 h 10 min earlier".
pub fn describe_offset(seconds: i64) -> String {
    let minutes = (seconds.abs() + 30) / 60;
    let amount = match minutes {
        0 => format!("{} s", seconds.abs()),
        1..120 => format!("{minutes} min"),
        120..2880 => format!("{} h {} min", minutes / 60, minutes % 60).replace(" 0 min", ""),
        2880..1_051_200 => format!("{} days", (minutes + 720) / 1440),
        _ => format!("{} years", (minutes + 262_980) / 525_960),
    };
    format!("{amount} {}", if seconds < 0 { "earlier" } else { "later" })
}
