//! What the pointer does on one pane: panning, zooming, swiping, and the tool in use.

use eframe::egui::{self, CursorIcon, PointerButton, Popup, Rect, Response, Sense, Ui, Vec2};
use kurbo::Point;

use super::storms::{self, StormClick};
use super::{menus, picking};
use crate::app::state::{Actions, AppAction, Cursor, SharedState, Tab, Tool};
use crate::app::widgets::convert;
use crate::geo::LatLon;
use crate::render::Swipe;
use crate::workspace::{Action, Compare, Pane};

/// The wheel's travel that doubles the zoom, in points.
const DOUBLING_SCROLL: f64 = 130.0;
const DOUBLE_CLICK_ZOOM: f64 = 2.0;
/// How far to either side a swipe's line can be grabbed, in points.
const SWIPE_REACH: f32 = 6.0;

/// What is remembered of the pointer between frames.
#[derive(Default)]
pub struct PanePointer {
    /// Where the menu of a pane was opened. None if that is not on the earth.
    menu_place: Option<LatLon>,
    pub storm_click: StormClick,
}

impl PanePointer {
    /// Gives the cursor if the pointer is on this pane. `index` is its place in the layout.
    pub fn take(
        &mut self,
        pane: &Pane,
        index: usize,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) -> Option<Cursor> {
        let rect = state.pictures.rect(pane.id)?;
        // A side panel's edge can be grabbed from this side too.
        let edge = ui.style().interaction.resize_grab_radius_side;
        let response = ui.interact(
            rect.shrink2(Vec2::new(edge, 0.0)),
            ui.scope_id().with(("pane", pane.id)),
            Sense::CLICK | Sense::DRAG,
        );
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Pane {}", index + 1))
        });
        if response.is_pointer_button_down_on()
            || response.clicked()
            || response.secondary_clicked()
        {
            actions.push(Action::SelectPane(pane.id));
        }
        if pane.compare == Compare::Swipe {
            drag_swipe(pane, rect, actions, ui);
        }

        let cursor = response
            .hover_pos()
            .or(response.interact_pointer_pos())
            .map(|pointer| {
                let point = convert::pane_from_window(pointer, rect.min);
                let position = state.view(pane).and_then(|view| view.to_earth(point));
                Cursor {
                    pane: pane.id,
                    point,
                    position,
                }
            });
        if response.secondary_clicked() {
            self.menu_place = cursor.and_then(|cursor| cursor.position);
        }
        response.context_menu(|ui| menus::pane_menu(pane, self.menu_place, state, actions, ui));
        self.use_tool(pane, cursor?, &response, state, actions, ui);
        cursor
    }

    fn use_tool(
        &mut self,
        pane: &Pane,
        cursor: Cursor,
        response: &Response,
        state: &SharedState,
        actions: &mut Actions,
        ui: &Ui,
    ) {
        let is_measuring = state.tool == Tool::Ruler && response.dragged_by(PointerButton::Primary);
        let drag = if is_measuring {
            Vec2::ZERO
        } else {
            response.drag_delta()
        };
        move_view(pane, cursor.point, drag, response, actions, ui);
        match state.tool {
            Tool::Pan if response.clicked() => {
                picking::pick(pane, cursor.point, state, actions);
                self.storm_click.take(response, state, actions);
            }
            Tool::Pan => {}
            Tool::Ruler => drag_ruler(pane, cursor, response, state, actions, ui),
            Tool::Pin => place_pin(cursor, response, actions),
        }
        if !response.dragged() && !Popup::is_any_open(ui) {
            // A developer wants the shape's own attributes.
            if state.tab != Some(Tab::Bytes)
                && let Some(pointed) = state.pointed_storm()
            {
                storms::show_tooltip(&pointed, response, state);
            } else {
                picking::show_attributes(pane, cursor.point, response, state);
            }
        }
        ui.set_cursor_icon(if response.dragged() && !is_measuring {
            CursorIcon::Grabbing
        } else {
            CursorIcon::Crosshair
        });
    }
}

fn move_view(
    pane: &Pane,
    about: Point,
    drag: Vec2,
    response: &Response,
    actions: &mut Actions,
    ui: &Ui,
) {
    let pinch = f64::from(ui.input(|input| input.zoom_delta()));
    let scroll = f64::from(ui.input(|input| input.smooth_scroll_delta().y));
    let mut factor = pinch * (scroll / DOUBLING_SCROLL).exp2();
    if response.double_clicked() {
        factor *= DOUBLE_CLICK_ZOOM;
    }
    if drag != Vec2::ZERO || factor != 1.0 {
        let shift = kurbo::Vec2::new(drag.x.into(), drag.y.into());
        actions.push(Action::MoveView {
            pane: pane.id,
            shift,
            factor,
            about,
        });
    }
}

fn drag_ruler(
    pane: &Pane,
    cursor: Cursor,
    response: &Response,
    state: &SharedState,
    actions: &mut Actions,
    ui: &Ui,
) {
    if response.dragged_by(PointerButton::Primary)
        && let Some(pressed_at) = ui.input(|input| input.pointer.press_origin())
        && let Some(view) = state.view(pane)
        && let Some(rect) = state.pictures.rect(pane.id)
        && let Some(start) = view.to_earth(convert::pane_from_window(pressed_at, rect.min))
        && let Some(end) = cursor.position
    {
        actions.push(Action::SetRuler(Some([start, end])));
    }
    if response.drag_stopped_by(PointerButton::Primary) {
        actions.push(AppAction::ShowTab(Some(Tab::Plots)));
    }
}

fn place_pin(cursor: Cursor, response: &Response, actions: &mut Actions) {
    if response.clicked() {
        actions.push(Action::SetPin(cursor.position));
        actions.push(AppAction::ShowTab(Some(Tab::Plots)));
    }
}

fn drag_swipe(pane: &Pane, rect: Rect, actions: &mut Actions, ui: &Ui) {
    let x = rect.left() + pane.swipe as f32 * rect.width();
    let line = Rect::from_x_y_ranges(x - SWIPE_REACH..=x + SWIPE_REACH, rect.y_range());
    let knob = Rect::from_center_size(
        line.center(),
        Vec2::splat(2.0 * Swipe::HANDLE_RADIUS as f32),
    );
    for (name, area) in [("Swipe line", line), ("Swipe handle", knob)] {
        let handle = ui.interact(area, ui.scope_id().with((name, pane.id)), Sense::DRAG);
        handle.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
        let handle = handle.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        if let Some(pointer) = handle.interact_pointer_pos() {
            let share = f64::from((pointer.x - rect.left()) / rect.width()).clamp(0.01, 0.99);
            actions.push(Action::SetSwipe {
                pane: pane.id,
                share,
            });
        }
    }
}
