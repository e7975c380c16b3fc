//! The strip above a pane, with its site, product and tilt as controls.

use eframe::egui::{
    Align, Button, Layout, Popup, Rect, Response, RichText, Sense, Ui, UiBuilder, vec2,
};

use super::menus;
use crate::app::state::{Actions, SharedState};
use crate::app::widgets::{self, icons};
use crate::text::capitalised;
use crate::workspace::{Action, Layer, LayerSource, Pane, SeriesKey};

pub const HEIGHT: f32 = 24.0;
// Widths in points. A narrow pane gives up its buttons, and then its site.
const ROOM_FOR_BUTTONS: f32 = 330.0;
const ROOM_FOR_SITE: f32 = 280.0;
const TILT_WIDTH: f32 = 54.0;
const ARROWS_WIDTH: f32 = 48.0;

/// The header of one pane.
struct Header<'a> {
    pane: &'a Pane,
    /// From 1.
    number: usize,
    width: f32,
    state: &'a SharedState,
}

/// `index` is the pane's place in the layout.
pub fn show(pane: &Pane, index: usize, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let Some(picture) = state.pictures.rect(pane.id) else {
        return;
    };
    let rect = Rect::from_min_max(picture.min - vec2(0.0, HEIGHT), picture.right_top());
    ui.painter().rect_filled(rect, 0.0, ui.visuals().panel_fill);
    if ui
        .interact(rect, ui.scope_id().with(("header", pane.id)), Sense::CLICK)
        .clicked()
    {
        actions.push(Action::SelectPane(pane.id));
    }

    let inside = UiBuilder::new()
        .id_salt(pane.id)
        .max_rect(rect.shrink2(vec2(3.0, 0.0)))
        .layout(Layout::right_to_left(Align::Center));
    let ui = &mut ui.new_child(inside);
    ui.shrink_clip_rect(rect);
    ui.spacing_mut().item_spacing.x = 0.0;
    let header = Header {
        pane,
        number: index + 1,
        width: rect.width(),
        state,
    };
    header.buttons(actions, ui);
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        header.lists(actions, ui)
    });
}

impl Header<'_> {
    /// Adds a control. Using it selects the pane, so that its actions go there.
    fn control(
        &self,
        button: Button<'_>,
        name: &str,
        actions: &mut Actions,
        ui: &mut Ui,
    ) -> Response {
        let response = widgets::add_icon(ui, button, &format!("{name} of pane {}", self.number));
        if response.clicked() {
            actions.push(Action::SelectPane(self.pane.id));
        }
        response
    }

    /// From right to left.
    fn buttons(&self, actions: &mut Actions, ui: &mut Ui) {
        let has_room = self.width >= ROOM_FOR_BUTTONS;
        if has_room {
            let button = self.control(
                widgets::bare_icon(icons::ICON_MORE_VERT, false),
                "Menu",
                actions,
                ui,
            );
            Popup::menu(&button.on_hover_text("This pane's menu, which a right click also opens"))
                .show(|ui| menus::pane_menu(self.pane, None, self.state, actions, ui));
        }
        let is_linked = self.pane.linked;
        if !is_linked || (has_room && self.state.workspace().panes.len() > 1) {
            let (icon, name, help) = if is_linked {
                (
                    icons::ICON_LINK,
                    "Linked",
                    "Click to give this pane a view and a time of its own",
                )
            } else {
                (
                    icons::ICON_LINK_OFF,
                    "Not linked",
                    "Click to share the view and the time of the other panes",
                )
            };
            let button = self.control(widgets::bare_icon(icon, !is_linked), "Link", actions, ui);
            if widgets::with_help(button, name, help).clicked() {
                actions.push(Action::ToggleLink);
            }
        }
    }

    fn lists(&self, actions: &mut Actions, ui: &mut Ui) {
        let Self { pane, state, .. } = *self;
        let layer = pane.main_layer(&state.catalog);
        let series = layer.and_then(Layer::main_series);
        let frame = series.and_then(|key| state.catalog.frames(key).last());
        if let Some(frame) = frame
            && self.width >= ROOM_FOR_SITE
            && !frame.site_name().is_empty()
        {
            let button = widgets::list_button(RichText::new(frame.site_name()).strong());
            let button = self
                .control(button, "Site", actions, ui)
                .on_hover_text(frame.site_heading());
            Popup::menu(&button).show(|ui| menus::sites(pane, state, actions, ui));
        }

        let with_tilt = series.filter(|key| key.elevation.is_some());
        let tilt_width = if with_tilt.is_some() { TILT_WIDTH } else { 0.0 };
        ui.scope(|ui| {
            ui.set_max_width((ui.available_width() - tilt_width).max(0.0));
            let title = product_title(layer);
            let button = self.control(
                widgets::list_button(RichText::new(&title).strong()),
                "Product",
                actions,
                ui,
            );
            Popup::menu(&button).show(|ui| menus::products(pane, state, actions, ui));
        });
        if let Some(series) = with_tilt {
            self.tilt(series, actions, ui);
        }
    }

    fn tilt(&self, series: &SeriesKey, actions: &mut Actions, ui: &mut Ui) {
        let Self { pane, state, .. } = *self;
        let Some(elevation) = series.elevation else {
            return;
        };
        let button = widgets::list_button(RichText::new(elevation.to_string()).strong());
        Popup::menu(&self.control(button, "Tilt", actions, ui))
            .show(|ui| menus::tilts(series, pane, state, actions, ui));
        if ui.available_width() < ARROWS_WIDTH {
            return;
        }

        let tilts = state.workspace().tilts_now(pane, series, &state.catalog);
        let arrows = [
            (
                icons::ICON_ARROW_UPWARD,
                "Higher tilt",
                "Or press Up",
                tilts.iter().find(|tilt| *tilt > series),
            ),
            (
                icons::ICON_ARROW_DOWNWARD,
                "Lower tilt",
                "Or press Down",
                tilts.iter().rfind(|tilt| *tilt < series),
            ),
        ];
        for (icon, name, help, next) in arrows {
            let arrow =
                |ui: &mut Ui| self.control(widgets::bare_icon(icon, false), name, actions, ui);
            if widgets::with_help(ui.add_enabled(next.is_some(), arrow), name, help).clicked()
                && let Some(elevation) = next.and_then(|tilt| tilt.elevation)
            {
                actions.push(Action::SetElevation(series.clone(), elevation));
            }
        }
    }
}

/// Without the site and the tilt, which have controls of their own.
fn product_title(layer: Option<&Layer>) -> String {
    match layer.map(|layer| &layer.source) {
        Some(LayerSource::Series(key)) => key.without_elevation().title(),
        Some(LayerSource::Derived { recipe, .. }) => capitalised(recipe.name),
        None => "Choose a product".to_owned(),
    }
}
