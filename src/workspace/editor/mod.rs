//! The workspace that the window edits, and the rules of every change to it.
//!
//! Nothing outside can change an [`Editor`]'s workspace except by [`Editor::apply`]. That is one
//! `match` on the [`Action`], which hands each to the file that has its rules: `switching`,
//! `tilts`, `layers`, `compare`, `panes`, `ready_layouts`, `view`, `clock` or `loading`. All are
//! plain code, tested without a window.

mod action;
mod clock;
mod compare;
mod history;
mod layers;
mod loading;
mod panes;
mod ready_layouts;
mod switching;
mod tilts;
mod view;

use std::collections::BTreeMap;

pub use action::{Action, Refusal, Remark, Step, Vertical};
use history::History;
pub use ready_layouts::ReadyLayout;
use switching::{Replacing, Wish};

use super::{Catalog, Layer, LayerId, Pane, PaneId, SeriesKey, Viewports, Workspace};
use crate::render::LayerStyle;

/// The pane that commands work on, and the layer in it that the panels show.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Selection {
    pane: PaneId,
    /// None is whichever visible layer is on top.
    layer: Option<LayerId>,
}

/// A workspace, with what is selected in it and what can be undone.
pub struct Editor {
    workspace: Workspace,
    selection: Selection,
    history: History,
    /// The style that each product had when it was last switched away from.
    former_styles: BTreeMap<SeriesKey, LayerStyle>,
}

impl Editor {
    pub fn new(workspace: Workspace) -> Self {
        let first_pane = workspace
            .panes
            .first()
            .map_or(PaneId::BLANK, |pane| pane.id);
        let selection = Selection {
            pane: first_pane,
            layer: None,
        };
        let history = History::starting_at(&workspace, selection);
        Self {
            workspace,
            selection,
            history,
            former_styles: BTreeMap::new(),
        }
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// The selected pane's place in the layout, from 0.
    pub fn pane_index(&self) -> usize {
        self.workspace.pane_index(self.selection.pane).unwrap_or(0)
    }

    /// The selected pane.
    pub fn pane(&self) -> &Pane {
        &self.workspace.panes[self.pane_index()]
    }

    fn pane_mut(&mut self) -> &mut Pane {
        let index = self.pane_index();
        &mut self.workspace.panes[index]
    }

    /// The selected layer, which may be hidden or an input. None only if the pane is empty.
    pub fn layer(&self) -> Option<&Layer> {
        let pane = self.pane();
        let selected = self.selection.layer.and_then(|id| pane.layer(id));
        selected
            .or_else(|| pane.visible_layers().next_back())
            .or(pane.layers.last())
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// Makes one step of undo out of the actions since the last call, such as those of one drag.
    pub fn end_undo_step(&mut self) {
        self.history.record(&self.workspace, self.selection);
    }

    pub fn apply(
        &mut self,
        action: Action,
        catalog: &Catalog,
        viewports: &Viewports,
    ) -> Result<Option<Remark>, Refusal> {
        match action {
            Action::Undo => self.keeping_time(catalog, Self::undo),
            Action::Redo => self.keeping_time(catalog, Self::redo),
            Action::SelectPane(pane) => self.select_pane(pane),
            Action::SelectLayer(layer) => self.select_layer(layer),
            Action::SelectColouredLayer => self.select_coloured_layer(catalog),

            Action::Show(series) => return self.show(Wish::new(&series), catalog, viewports),
            Action::ShowOn(series, day) => {
                let wish = Wish {
                    day: Some(day),
                    ..Wish::new(&series)
                };
                return self.show(wish, catalog, viewports);
            }
            Action::SwitchTo(series) => {
                let wish = Wish {
                    replacing: Replacing::TopImage,
                    ..Wish::new(&series)
                };
                return self.show(wish, catalog, viewports);
            }
            Action::Overlay(series) => return self.overlay(&series, catalog, viewports),
            Action::RemoveProduct(series) => {
                self.hold_view_for_other_layers(catalog, viewports);
                self.keeping_time(catalog, |editor| editor.remove_product(&series))
            }
            Action::RemoveLayer => {
                self.hold_view_for_other_layers(catalog, viewports);
                self.keeping_time(catalog, |editor| editor.remove_layer(catalog))
            }
            Action::MoveLayer(direction) => self.move_layer(direction),
            Action::PlaceLayer { layer, in_place_of } => self.place_layer(layer, in_place_of),
            Action::ToggleVisible(id) => {
                self.edit_layer(id, catalog, |layer| layer.visible = !layer.visible)
            }
            Action::ToggleSolo(id) => {
                self.edit_layer(id, catalog, |layer| layer.solo = !layer.solo)
            }
            Action::ToggleHold(id) => {
                self.keeping_time(catalog, |editor| editor.toggle_hold(id, catalog))
            }
            Action::SetStyle { layer, style } => {
                self.edit_layer(layer, catalog, |layer| layer.style = *style)
            }
            Action::SetPalette { layer, name } => {
                self.edit_layer(layer, catalog, |layer| layer.style.palette = name)
            }
            Action::SetComparison(compare) => self.set_comparison(compare, catalog),
            Action::SetSwipe { pane, share } => self.set_swipe(pane, share),

            Action::SetPaneCount(count) => self.set_pane_count(count, catalog),
            Action::ApplyLayout(layout) => return self.apply_layout(layout, catalog, viewports),
            Action::SplitPane(direction) => self.split_pane(direction, catalog),
            Action::ClosePane => self.keeping_time(catalog, Self::close_pane),
            Action::MoveDivider { after, share } => self.move_divider(after, share),
            Action::ToggleLink => self.toggle_link(catalog, viewports),

            Action::Fit => self.fit(viewports),
            Action::FitLayer(id) => self.fit_layer(id),
            Action::Zoom(factor) => self.zoom(factor, viewports),
            Action::MoveView {
                pane,
                shift,
                factor,
                about,
            } => self.move_view(pane, shift, factor, about, viewports),
            Action::GoTo { place, widest_km } => self.go_to(place, widest_km, viewports),
            Action::SetProjection(choice) => self.set_projection(choice),

            Action::GoToFrame(index) => {
                self.workspace
                    .go_to_frame(self.selection.pane, index, catalog)
            }
            Action::StepFrame(step) => self.step_frame(step, catalog),
            Action::SetStretch(stretch) => self.set_stretch(stretch, catalog),
            Action::ChangeElevation(direction) => return self.change_elevation(direction, catalog),
            Action::SetElevation(series, elevation) => {
                return self.set_elevation(&series, elevation, catalog);
            }
            Action::SetDriver(series) => self.choose_driver(series, catalog),
            Action::GoToTimeOf(series) => self.go_to_time_of(series, catalog),
            Action::SetLoopOptions(options) => self.workspace.timeline.set_loop_options(options),

            Action::SetRuler(ends) => self.workspace.ruler = ends,
            Action::SetPin(place) => self.workspace.pin = place,
            Action::SetDisplayOptions(options) => self.workspace.options = options,
            Action::ToggleWatchFolders => {
                self.workspace.watch_folders = !self.workspace.watch_folders
            }

            Action::AddSource(path) => self.add_source(path),
            Action::ShowOpened { paths, added } => {
                self.show_opened(&paths, &added, catalog, viewports)?
            }
            Action::FollowRewritten { replaced, added } => {
                self.follow_rewritten(&replaced, &added, catalog)
            }
            Action::FillEmptyPanes => self.workspace.fill_empty_panes(catalog),
            Action::ShowSourcesIfEmpty => self.workspace.show_sources_if_empty(catalog),
            Action::FinishLoading => self.finish_loading(catalog),
        }
        Ok(None)
    }

    fn undo(&mut self) {
        self.history.undo(&mut self.workspace, &mut self.selection);
    }

    fn redo(&mut self) {
        self.history.redo(&mut self.workspace, &mut self.selection);
    }

    fn select_pane(&mut self, pane: PaneId) {
        if pane != self.selection.pane && self.workspace.pane(pane).is_some() {
            self.selection = Selection { pane, layer: None };
        }
    }

    /// Selects the layer's pane too.
    fn select_layer(&mut self, id: LayerId) {
        if let Some(pane) = self
            .workspace
            .panes
            .iter()
            .find(|pane| pane.layer(id).is_some())
        {
            self.selection = Selection {
                pane: pane.id,
                layer: Some(id),
            };
        }
    }

    fn edit_layer(&mut self, id: LayerId, catalog: &Catalog, edit: impl FnOnce(&mut Layer)) {
        if let Some(layer) = self.workspace.layer_mut(id) {
            edit(layer);
        }
        // The edit may have shown the second field that a pending difference needs.
        self.make_and_select_pending_difference(catalog);
    }
}
