//! The area that the panes share.
//!
//! A frame goes through it in four steps: [`PaneArea::lay_out`] finds each pane's rectangle,
//! [`PaneArea::take_input`] turns the pointer into actions, [`PaneArea::paint`] shows the newest
//! pictures under the cameras that those actions have moved, and [`PaneArea::show_headers`] puts
//! each pane's controls above it.

mod header;
mod input;
mod menus;
mod paint;
mod picking;
mod storms;

use eframe::egui::emath::GuiRounding;
use eframe::egui::{CursorIcon, Pos2, Sense, Stroke, StrokeKind, Ui};

use crate::app::services::PlacedPane;
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets::convert;
use crate::workspace::{Action, Direction, Divider, Pane, Workspace};

/// A divider cannot be dragged nearer to either end than this share of its room.
const LEAST_DRAGGED_SHARE: f64 = 0.1;
/// How far outside its gap a divider can be grabbed, in points.
const DIVIDER_REACH: f32 = 2.0;

/// Where the panes' area is in the window.
#[derive(Default)]
pub struct PaneArea {
    corner: Pos2,
    /// In points from the corner.
    area: kurbo::Rect,
    pointer: input::PanePointer,
}

impl PaneArea {
    pub fn lay_out(&mut self, workspace: &Workspace, ui: &Ui) -> Vec<PlacedPane> {
        let room = ui.max_rect();
        self.corner = room.min;
        self.area = kurbo::Rect::new(
            0.0,
            0.0,
            room.width().floor().into(),
            room.height().floor().into(),
        );

        let mut placed = Vec::new();
        for (pane, rect) in workspace
            .panes
            .iter()
            .zip(workspace.layout.rects(self.area))
        {
            // Off whole pixels, the picture would be blurred.
            let mut rect = convert::window_rect(rect, self.corner);
            rect.min.y = (rect.min.y + header::HEIGHT).min(rect.max.y);
            let rect = rect.round_to_pixels(ui.pixels_per_point());
            placed.push(PlacedPane { id: pane.id, rect });
        }
        placed
    }

    pub fn take_input(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        let workspace = state.workspace();
        let mut cursor = None;
        for (index, pane) in workspace.panes.iter().enumerate() {
            if let Some(in_this_pane) = self.pointer.take(pane, index, state, actions, ui) {
                cursor = Some(in_this_pane);
            }
        }
        self.pointer.storm_click.open_card_when_due(actions, ui);
        if cursor != state.cursor {
            actions.push(AppAction::MoveCursor(cursor));
            // The status bar has been laid out already, with the old readout.
            ui.request_repaint();
        }
        for (pane, divider) in workspace
            .panes
            .iter()
            .zip(workspace.layout.dividers(self.area))
        {
            self.drag_divider(pane, &divider, actions, ui);
        }
    }

    /// `pane` is the one before the divider.
    fn drag_divider(&self, pane: &Pane, divider: &Divider, actions: &mut Actions, ui: &Ui) {
        let handle_rect = convert::window_rect(divider.gap, self.corner).expand(DIVIDER_REACH);
        let icon = match divider.direction {
            Direction::SideBySide => CursorIcon::ResizeHorizontal,
            Direction::Stacked => CursorIcon::ResizeVertical,
        };
        let handle = ui
            .interact(
                handle_rect,
                ui.scope_id().with(("divider", pane.id)),
                Sense::DRAG,
            )
            .on_hover_and_drag_cursor(icon);
        let Some(pointer) = handle.interact_pointer_pos() else {
            return;
        };
        let offset = convert::pane_from_window(pointer, self.corner) - divider.whole.origin();
        let share = match divider.direction {
            Direction::SideBySide => offset.x / divider.whole.width(),
            Direction::Stacked => offset.y / divider.whole.height(),
        };
        actions.push(Action::MoveDivider {
            after: pane.id,
            share: share.clamp(LEAST_DRAGGED_SHARE, 1.0 - LEAST_DRAGGED_SHARE),
        });
    }

    pub fn paint(&self, state: &SharedState, ui: &Ui) {
        // This shows in the gaps between the panes.
        let colours = state.options().theme.colours();
        let gap_colour = colours.background.towards(colours.secondary_text, 0.6);
        ui.painter()
            .rect_filled(ui.max_rect(), 0.0, convert::colour(gap_colour));
        let panes = &state.workspace().panes;
        for pane in panes {
            paint::pane(pane, state, ui);
        }
    }

    pub fn show_headers(&self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        let panes = &state.workspace().panes;
        for (index, pane) in panes.iter().enumerate() {
            header::show(pane, index, state, actions, ui);
        }
        if panes.len() > 1
            && let Some(selected) = state.pictures.rect(state.pane().id)
        {
            ui.painter().rect_stroke(
                selected.with_min_y(selected.top() - header::HEIGHT),
                0.0,
                Stroke::new(1.5, ui.visuals().hyperlink_color),
                StrokeKind::Inside,
            );
        }
    }
}
