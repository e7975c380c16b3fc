//! What the pointer does on one pane: panning, zooming, swiping, and the tool in use.

use eframe::egui::{self, CursorIcon, PointerButton, Rect, Response, Sense, Ui, Vec2};
use kurbo::Point;

use super::picking;
use crate::app::state::{Actions, AppAction, Cursor, SharedState, Tab, Tool};
use crate::app::widgets::convert;
use crate::workspace::{Action, Compare, Pane};

/// The wheel's travel that doubles the zoom, in points.
const DOUBLING_SCROLL: f64 = 130.0;
const DOUBLE_CLICK_ZOOM: f64 = 2.0;
/// How far to either side a swipe's line can be grabbed, in points.
const SWIPE_REACH: f32 = 6.0;

/// Gives the cursor if the pointer is on this pane. `index` is its place in the layout.
pub fn take(
    pane: &Pane,
    index: usize,
    state: &SharedState,
    actions: &mut Actions,
    ui: &mut Ui,
) -> Option<Cursor> {
    let rect = state.pictures.rect(pane.id)?;
    let response = ui.interact(
        rect,
        ui.scope_id().with(("pane", pane.id)),
        Sense::CLICK | Sense::DRAG,
    );
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Pane {}", index + 1))
    });
    if response.is_pointer_button_down_on() || response.clicked() {
        actions.push(Action::SelectPane(pane.id));
    }
    if pane.compare == Compare::Swipe {
        drag_swipe(pane, rect, actions, ui);
    }

    let pointer = response.hover_pos().or(response.interact_pointer_pos())?;
    let point = convert::pane_from_window(pointer, rect.min);
    let position = state.view(pane).and_then(|view| view.to_earth(point));
    let cursor = Cursor {
        pane: pane.id,
        point,
        position,
    };

    let is_measuring = state.tool == Tool::Ruler && response.dragged_by(PointerButton::Primary);
    let drag = if is_measuring {
        Vec2::ZERO
    } else {
        response.drag_delta()
    };
    move_view(pane, point, drag, &response, actions, ui);
    match state.tool {
        Tool::Pan if response.clicked() => picking::pick(pane, point, state, actions),
        Tool::Pan => {}
        Tool::Ruler => drag_ruler(pane, cursor, &response, state, actions, ui),
        Tool::Pin => place_pin(cursor, &response, actions),
    }
    if !response.dragged() {
        picking::show_attributes(pane, point, &response, state);
    }
    ui.set_cursor_icon(if response.dragged() && !is_measuring {
        CursorIcon::Grabbing
    } else {
        CursorIcon::Crosshair
    });
    Some(cursor)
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
        && let Some(start) = view.to_earth(convert::pane_from_window(pressed_at, response.rect.min))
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
    let handle_rect = Rect::from_x_y_ranges(x - SWIPE_REACH..=x + SWIPE_REACH, rect.y_range());
    let handle = ui.interact(
        handle_rect,
        ui.scope_id().with(("swipe", pane.id)),
        Sense::DRAG,
    );
    if let Some(pointer) = handle
        .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal)
        .interact_pointer_pos()
    {
        let share = f64::from((pointer.x - rect.left()) / rect.width()).clamp(0.01, 0.99);
        actions.push(Action::SetSwipe {
            pane: pane.id,
            share,
        });
    }
}
