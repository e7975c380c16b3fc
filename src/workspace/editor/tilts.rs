//! Going from one tilt of a radar's product to another.

use super::clock::Asked;
use super::{Editor, Refusal, Remark, Vertical};
use crate::workspace::{Catalog, Elevation, Layer, Pane, SeriesKey, Stretch, Workspace};

impl Workspace {
    /// Of the series of one product, the one to show in a pane so that least else changes.
    ///
    /// That is one with a frame near the pane's time, and of those the nearest to its tilt. With
    /// `day`, only the frames of that day count.
    pub fn fitting_series<'a>(
        &self,
        pane: &Pane,
        tilts: &'a [SeriesKey],
        day: Option<Stretch>,
        catalog: &Catalog,
    ) -> Option<&'a SeriesKey> {
        let time = self.time(pane, catalog);
        let image = pane.top_image(catalog).and_then(Layer::main_series);
        let elevation = image.and_then(|key| key.elevation);
        tilts.iter().min_by_key(|key| {
            let frames = catalog.frames_on(key, day);
            (
                !self.timeline.has_match(frames, time),
                tenths_apart(key, elevation),
            )
        })
    }

    /// The tilts of a product that have a frame near the pane's time, from the lowest up.
    pub fn tilts_now(&self, pane: &Pane, key: &SeriesKey, catalog: &Catalog) -> Vec<SeriesKey> {
        // A held layer, or a lone frame of another time, goes by its own.
        let layer = pane.all_layers().find(|layer| layer.series() == Some(key));
        let time = match layer.and_then(|layer| self.present_frame(layer, pane, catalog)) {
            Some(frame) => frame.time,
            None => self.time(pane, catalog),
        };
        let mut tilts = catalog.tilts_of(key);
        tilts.retain(|tilt| self.timeline.has_match(catalog.frames(tilt), time));
        tilts
    }
}

/// 0 if either has no elevation.
fn tenths_apart(key: &SeriesKey, elevation: Option<Elevation>) -> u32 {
    match (key.elevation, elevation) {
        (Some(own), Some(other)) => own.tenths_from(other),
        _ => 0,
    }
}

/// Of two that are as near, the lower.
fn nearest_tilt(tilts: &[SeriesKey], elevation: Option<Elevation>) -> Option<&SeriesKey> {
    tilts.iter().min_by_key(|key| tenths_apart(key, elevation))
}

impl Editor {
    pub(super) fn change_elevation(
        &mut self,
        direction: Vertical,
        catalog: &Catalog,
    ) -> Result<Option<Remark>, Refusal> {
        let from = self
            .series_with_elevation(catalog)
            .ok_or(Refusal::NoTilts)?
            .clone();
        let tilts = self.workspace.tilts_now(self.pane(), &from, catalog);
        let mut elevations = tilts.iter().filter_map(|tilt| tilt.elevation);
        let product = from.product.clone();
        let elevation = match direction {
            Vertical::Up => elevations
                .find(|next| Some(*next) > from.elevation)
                .ok_or(Refusal::NoHigherElevation { product })?,
            Vertical::Down => elevations
                .rfind(|next| Some(*next) < from.elevation)
                .ok_or(Refusal::NoLowerElevation { product })?,
        };
        self.set_elevation(&from, elevation, catalog)
    }

    /// In the linked panes, each series of that radar that is as near to `from` in tilt as it can
    /// be goes as near to the new tilt as it can.
    pub(super) fn set_elevation(
        &mut self,
        from: &SeriesKey,
        elevation: Elevation,
        catalog: &Catalog,
    ) -> Result<Option<Remark>, Refusal> {
        let wanted = SeriesKey {
            elevation: Some(elevation),
            ..from.clone()
        };
        let Some(to) = catalog.find(&wanted) else {
            return Ok(None);
        };
        let move_series = |key: &mut SeriesKey, pane: &Pane| {
            if key == from {
                key.clone_from(to);
            } else if key.source == from.source && key.elevation.is_some() {
                let tilts = self.workspace.tilts_now(pane, key, catalog);
                if nearest_tilt(&tilts, from.elevation) == Some(key)
                    && let Some(next) = nearest_tilt(&tilts, to.elevation)
                {
                    key.clone_from(next);
                }
            }
        };
        let mut panes = self.workspace.panes.clone();
        for (moved, pane) in panes.iter_mut().zip(&self.workspace.panes) {
            let goes_along =
                self.pane().linked && pane.linked && !compares_tilts(self.pane(), pane, catalog);
            if pane.id == self.selection.pane || goes_along {
                moved.visit_series_mut(|key| move_series(key, pane));
            }
        }
        // A tilt minus itself is all zero, and no later change of elevation would part the two.
        if count_repeated_inputs(&panes) > count_repeated_inputs(&self.workspace.panes) {
            return Err(Refusal::SameInputs);
        }

        let clock = self.clock(catalog);
        let mut driver = self.workspace.driver(self.pane(), catalog).cloned();
        if let Some(driver) = &mut driver {
            move_series(driver, self.pane());
        }
        self.workspace.panes = panes;
        let is_held = !self
            .workspace
            .possible_drivers(self.pane(), catalog)
            .contains(&to);
        let asked = if is_held {
            Asked::Nothing
        } else {
            Asked::Picture(to)
        };
        let remark = self.restore_clock(&clock, asked, catalog);
        if remark.is_none() {
            self.workspace.set_driver(self.selection.pane, driver);
        }
        Ok(remark)
    }

    /// The selected layer's series if it is an image with an elevation, or else the main layer's,
    /// or else the top one that has.
    fn series_with_elevation(&self, catalog: &Catalog) -> Option<&SeriesKey> {
        let main = self.pane().main_layer(catalog);
        let is_like_main = |layer: &&Layer| {
            main.is_none_or(|main| main.stacking(catalog) == layer.stacking(catalog))
        };
        let layers = self.layer().filter(is_like_main).into_iter().chain(main);
        let first = layers.filter_map(Layer::main_series);
        first
            .chain(self.pane().all_series().rev())
            .find(|key| key.elevation.is_some())
    }
}

/// Two panes of one product and time are there to show two tilts, so neither takes the other along.
fn compares_tilts(first: &Pane, second: &Pane, catalog: &Catalog) -> bool {
    let (Some(first), Some(second)) = (first.main_layer(catalog), second.main_layer(catalog))
    else {
        return false;
    };
    match (first.series(), second.series()) {
        (Some(own), Some(other)) => own.is_same_product(other) && first.held_at == second.held_at,
        _ => false,
    }
}

fn count_repeated_inputs(panes: &[Pane]) -> usize {
    panes
        .iter()
        .flat_map(Pane::all_layers)
        .filter(|layer| layer.has_repeated_input())
        .count()
}
