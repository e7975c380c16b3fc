//! Keeping the time while the series that are shown change.
//!
//! The pictures (images and pages) drive the clock, and an overlay does so only where there is no
//! picture or the user has said so. The time moves only for a picture that has no frame near it.

use jiff::Timestamp;

use super::{Editor, Remark, Step};
use crate::workspace::{Catalog, SeriesKey, Stacking, Stretch, nearest_frame};

/// The selected pane's clock before a change.
pub(super) struct Clock {
    pub time: Option<Timestamp>,
    driver: Option<SeriesKey>,
    /// Whether a picture could have driven it. If so, an overlay that did was the user's choice.
    had_picture: bool,
}

/// What the user has just asked to see.
#[derive(Clone, Copy)]
pub(super) enum Asked<'a> {
    Nothing,
    /// It must be seen, even if that takes another time.
    Picture(&'a SeriesKey),
    PictureOn(&'a SeriesKey, Stretch),
    /// It must make do with the present time.
    Overlay(&'a SeriesKey),
}

fn is_overlay(key: &SeriesKey, catalog: &Catalog) -> bool {
    catalog.stacking(key) == Some(Stacking::Lines)
}

impl Editor {
    pub(super) fn clock(&self, catalog: &Catalog) -> Clock {
        let candidates = self.workspace.possible_drivers(self.pane(), catalog);
        Clock {
            had_picture: candidates.iter().any(|key| !is_overlay(key, catalog)),
            time: self.workspace.time(self.pane(), catalog),
            driver: self.workspace.driver(self.pane(), catalog).cloned(),
        }
    }

    /// Makes a change that brings in nothing that the user has named, and keeps the time.
    pub(super) fn keeping_time(&mut self, catalog: &Catalog, change: impl FnOnce(&mut Self)) {
        let before = self.clock(catalog);
        let was_linked = self.pane().linked;
        let pane_before = self.selection.pane;
        change(self);
        let has_same_clock = if was_linked {
            self.pane().linked
        } else {
            !self.pane().linked && self.selection.pane == pane_before
        };
        if has_same_clock {
            self.restore_clock(&before, Asked::Nothing, catalog);
        }
    }

    /// Chooses the driver after a change, and sets it as near to the time before as it can be.
    pub(super) fn restore_clock(
        &mut self,
        before: &Clock,
        asked: Asked<'_>,
        catalog: &Catalog,
    ) -> Option<Remark> {
        let pane = self.selection.pane;
        if let Asked::PictureOn(series, day) = asked {
            let frame = nearest_frame(day.frames_in(catalog.frames(series)), before.time)?;
            let present = nearest_frame(catalog.frames(series), before.time);
            let matches = self
                .workspace
                .timeline
                .has_match(catalog.frames(series), before.time);
            if present != Some(frame) || !matches {
                self.workspace.set_driver(pane, Some(series.clone()));
                self.workspace.set_wanted_time(pane, frame.time);
                // Whoever chooses another day expects the time to move.
                let time = before.time.filter(|time| day.contains(*time))?;
                return self.remark_on_time(time, asked, catalog);
            }
        }

        let driver = self.best_driver(before, asked, catalog)?;
        if let Some(time) = before.time
            && before.driver.as_ref() != Some(&driver)
        {
            let wanted = self.time_to_keep(time, &driver, catalog);
            self.workspace.set_wanted_time(pane, wanted);
        }
        self.workspace.set_driver(pane, Some(driver));
        self.remark_on_time(before.time?, asked, catalog)
    }

    fn best_driver(
        &self,
        before: &Clock,
        asked: Asked<'_>,
        catalog: &Catalog,
    ) -> Option<SeriesKey> {
        let candidates = self.workspace.possible_drivers(self.pane(), catalog);
        let matches = |key: &SeriesKey| {
            let timeline = &self.workspace.timeline;
            timeline.has_match(catalog.frames(key), before.time)
        };
        let is_loop = |key: &SeriesKey| catalog.frames(key).len() > 1;
        let picture = match asked {
            Asked::Picture(series) | Asked::PictureOn(series, _) => Some(series),
            Asked::Nothing | Asked::Overlay(_) => None,
        };
        // A stale frame of a loop is not drawn, so only driving can show it.
        if let Some(series) = picture
            && is_loop(series)
            && !matches(series)
        {
            return Some(series.clone());
        }

        let best = candidates.into_iter().min_by_key(|&key| {
            let was_driver = before.driver.as_ref() == Some(key);
            let was_chosen = was_driver && before.had_picture && picture.is_none();
            let must_yield = is_overlay(key, catalog) && !was_chosen;
            (
                must_yield,
                !matches(key),
                !is_loop(key),
                !was_driver,
                Some(key) != picture,
            )
        });
        best.cloned()
    }

    /// What to set the clock to, so that a new driver shows its frame nearest to `shown`.
    fn time_to_keep(
        &self,
        shown: Timestamp,
        driver: &SeriesKey,
        catalog: &Catalog,
    ) -> Option<Timestamp> {
        let frames = catalog.frames(driver);
        let timeline = &self.workspace.timeline;
        match self.workspace.wanted_time(self.pane()) {
            // This way, going to another product and back gives the same frame.
            Some(wanted)
                if timeline.are_near(wanted, shown) && timeline.has_match(frames, Some(wanted)) =>
            {
                Some(wanted)
            }
            // It goes on following new files.
            None if nearest_frame(frames, Some(shown)) == frames.last()
                && timeline.has_match(frames, Some(shown)) =>
            {
                None
            }
            _ => Some(shown),
        }
    }

    fn remark_on_time(
        &self,
        before: Timestamp,
        asked: Asked<'_>,
        catalog: &Catalog,
    ) -> Option<Remark> {
        let series = match asked {
            Asked::Nothing => return None,
            Asked::Picture(series) | Asked::PictureOn(series, _) | Asked::Overlay(series) => series,
        };
        let timeline = &self.workspace.timeline;
        let now = self.workspace.time(self.pane(), catalog)?;
        let own = nearest_frame(catalog.frames(series), Some(now))?.time?;
        // A page is seen alone, so there is nothing for it to match.
        let is_page = catalog.stacking(series) == Some(Stacking::Page);
        let series = series.clone();
        if !timeline.are_near(own, now) && !is_page {
            let seconds = own.duration_since(now).as_secs();
            Some(Remark::NoMatchInTime { series, seconds })
        } else if !timeline.are_near(now, before) {
            let seconds = now.duration_since(before).as_secs();
            Some(Remark::TimeMoved { series, seconds })
        } else {
            None
        }
    }

    /// The user's own choice of driver, which takes the time to its nearest frame.
    pub(super) fn choose_driver(&mut self, series: SeriesKey, catalog: &Catalog) {
        let pane = self.selection.pane;
        if let Some(shown) = self.workspace.time(self.pane(), catalog) {
            let wanted = self.time_to_keep(shown, &series, catalog);
            self.workspace.set_wanted_time(pane, wanted);
        }
        self.workspace.set_driver(pane, Some(series));
    }

    pub(super) fn go_to_time_of(&mut self, series: SeriesKey, catalog: &Catalog) {
        let picture = self.workspace.driver(self.pane(), catalog).cloned();
        self.choose_driver(series, catalog);
        let time = self.workspace.time(self.pane(), catalog);
        if let Some(picture) = picture
            && self
                .workspace
                .timeline
                .has_match(catalog.frames(&picture), time)
        {
            self.choose_driver(picture, catalog);
        }
    }

    pub(super) fn step_frame(&mut self, step: Step, catalog: &Catalog) {
        let index = self
            .workspace
            .loop_of(self.pane(), catalog)
            .index_after(step);
        self.workspace
            .go_to_frame(self.selection.pane, index, catalog);
    }

    /// A frame outside the stretch gives way to the nearest one inside.
    pub(super) fn set_stretch(&mut self, stretch: Option<Stretch>, catalog: &Catalog) {
        self.workspace.timeline.stretch = stretch;
        let present = self.workspace.loop_of(self.pane(), catalog);
        let played = present.played();
        if !played.is_empty() && !played.contains(&present.index) {
            let index = present.index.clamp(played.start, played.end - 1);
            self.workspace
                .go_to_frame(self.selection.pane, index, catalog);
        }
    }
}
