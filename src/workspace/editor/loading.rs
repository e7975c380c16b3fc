//! What reading files does to the workspace.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::clock::Asked;
use super::{Editor, Refusal};
use crate::workspace::{Catalog, Origin, SeriesFrame, SeriesKey, Stacking, Viewports, Workspace};

impl Editor {
    pub(super) fn add_source(&mut self, path: PathBuf) {
        if !self.workspace.sources.contains(&path) {
            self.workspace.sources.push(path);
        }
    }

    /// Lays one series for each path on the selected pane.
    pub(super) fn show_opened(
        &mut self,
        paths: &[PathBuf],
        added: &[SeriesFrame],
        catalog: &Catalog,
        viewports: &Viewports,
    ) -> Result<(), Refusal> {
        let shown = SeriesFrame::shown_on_opening(paths, added);
        let Some(first) = shown.first() else {
            return Ok(());
        };
        let clock = self.clock(catalog);
        for listed in &shown {
            // A new frame of an input shows in its derived layer, which its own would cover.
            if !self.pane().derives_from(&listed.series) {
                self.add_layer(&listed.series, catalog)?;
            }
        }
        let is_picture = |listed: &&&SeriesFrame| listed.entry.stacking != Stacking::Lines;
        let asked = match shown.iter().find(is_picture) {
            Some(picture) if clock.time.is_some() => Asked::Picture(&picture.series),
            _ => Asked::Nothing,
        };
        self.restore_clock(&clock, asked, catalog);
        self.bring_into_view(&first.series, catalog, viewports);

        // Whoever opens one frame of a loop that is already open wants to see that frame.
        let frames = catalog.frames(&first.series);
        if added.len() == 1 && frames.len() > 1 {
            self.workspace
                .set_driver(self.selection.pane, Some(first.series.clone()));
            let index = frames.partition_point(|frame| frame.time < first.entry.time);
            self.workspace
                .go_to_frame(self.selection.pane, index, catalog);
        }
        Ok(())
    }

    pub(super) fn follow_rewritten(
        &mut self,
        replaced: &[SeriesFrame],
        added: &[SeriesFrame],
        catalog: &Catalog,
    ) {
        let series_now: BTreeMap<&Origin, &SeriesKey> = added
            .iter()
            .map(|listed| (&listed.entry.origin, &listed.series))
            .collect();
        for old in replaced
            .iter()
            .filter(|old| catalog.frames(&old.series).is_empty())
        {
            let Some(&successor) = series_now.get(&old.entry.origin) else {
                continue;
            };
            let follow = |key: &mut SeriesKey| {
                if *key == old.series {
                    key.clone_from(successor);
                }
            };
            for pane in &mut self.workspace.panes {
                pane.visit_series_mut(follow);
            }
            if let Some(driver) = &mut self.workspace.timeline.driver {
                follow(driver);
            }
        }
    }

    /// This is no step of undo, and the earlier steps get the same ids and names.
    pub(super) fn finish_loading(&mut self, catalog: &Catalog) {
        self.end_undo_step();
        let before = self.workspace.clone();
        self.workspace.resolve_series(catalog);
        self.workspace.make_pending_differences(catalog);
        if self.workspace.panes == before.panes {
            return;
        }
        self.history.amend(&self.workspace, |panes| {
            let mut then = Workspace {
                panes: std::mem::take(panes),
                ..before.clone()
            };
            then.resolve_series(catalog);
            *panes = then.panes;
        });
    }
}
