//! One row of the browser.

use eframe::egui::text::LayoutJob;
use eframe::egui::{
    Align, Align2, FontId, FontSelection, Label, Layout, Popup, Rect, Response, RichText, Role,
    Sense, StrokeKind, TextStyle, TextWrapMode, Ui, UiBuilder, WidgetInfo, WidgetText, pos2, vec2,
};

use super::tree::{Leaf, Node};
use super::{fitting_series, show_action};
use crate::app::panels::choices;
use crate::app::state::SharedState;
use crate::app::widgets::{self, Fold, Icon, icons};
use crate::render::DisplayOptions;
use crate::text::counted;
use crate::workspace::{Action, Layer, SeriesKey, Stacking};

pub const HEIGHT: f32 = 21.0;
const INDENT: f32 = 8.0;
/// The room for a triangle, a check box or an icon.
const ICON_WIDTH: f32 = 20.0;
/// Rows above one that is scrolled to stay in sight, since they may be its site and date.
const ROWS_OF_CONTEXT: f32 = 2.0;

/// What the user did to a row.
pub enum RowEvent {
    Clicked,
    /// By a button inside it.
    Asked(Action),
}

/// A node, and how it stands.
pub struct Row<'a> {
    pub node: &'a Node,
    pub fold: Fold,
    pub has_cursor: bool,
    /// Whether it is, or leads to, the selected pane's main product.
    pub holds_shown: bool,
}

/// Scrolls no further than it must. The cursor of `ui` is at the row `first_in_sight`.
pub fn scroll_to(index: usize, first_in_sight: usize, ui: &Ui) {
    let top = ui.cursor().top() + (index as f32 - first_in_sight as f32) * HEIGHT;
    let row = Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + HEIGHT);
    if !ui.clip_rect().y_range().contains(row.center().y) {
        ui.scroll_to_rect(row.expand2(vec2(0.0, ROWS_OF_CONTEXT * HEIGHT)), None);
    }
}

impl Row<'_> {
    pub fn show(&self, state: &SharedState, ui: &mut Ui) -> Option<RowEvent> {
        let node = self.node;
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
        let product = node.id.product.as_ref().map(|key| (&key.id, key.copy));
        let id = ui.scope_id().with((&node.id.site, node.id.day, product));
        let response = ui.interact(rect, id, Sense::CLICK);
        let layout = Layout::right_to_left(Align::Center);
        let inner = &mut ui.new_child(UiBuilder::new().id_salt(id).max_rect(rect).layout(layout));

        let asked = match (&node.leaf, fitting_series(node, state)) {
            (Some(leaf), Some(series)) => self.product(leaf, series, &response, state, inner),
            _ => {
                self.group(&response, inner);
                None
            }
        };
        if self.has_cursor {
            ui.painter()
                .rect_stroke(rect, 3.0, ui.visuals().selection.stroke, StrokeKind::Inside);
        }
        match asked {
            Some(action) => Some(RowEvent::Asked(action)),
            None => response.clicked().then_some(RowEvent::Clicked),
        }
    }

    fn group(&self, response: &Response, ui: &Ui) {
        let node = self.node;
        let (verb, icon) = match self.fold {
            Fold::Unfolded => ("Fold", icons::ICON_ARROW_DROP_DOWN),
            Fold::Folded | Fold::Leaf => ("Unfold", icons::ICON_ARROW_RIGHT),
        };
        let date = if node.id.day.is_some() {
            node.label.as_str()
        } else {
            ""
        };
        let name = format!("{verb} {} {date}", node.id.site);
        response.widget_info(|| WidgetInfo::labeled(Role::TreeItem, true, name.trim_end()));
        paint_ground(response, self.holds_shown && self.fold == Fold::Folded, ui);
        let label = RichText::new(&node.label);
        self.paint_text(
            icon,
            if node.depth == 0 {
                label.strong()
            } else {
                label
            },
            response.rect.right(),
            ui,
        );
    }

    /// `series` is the tilt that a click would show.
    fn product(
        &self,
        leaf: &Leaf,
        series: &SeriesKey,
        response: &Response,
        state: &SharedState,
        ui: &mut Ui,
    ) -> Option<Action> {
        let is_drawn = state.pane().draws_product(series);
        let is_selected =
            is_drawn && leaf.stacking != Stacking::Lines && self.is_on_shown_day(state);
        let (icon, info) = match leaf.stacking {
            Stacking::Lines => {
                let icon = if is_drawn {
                    icons::ICON_CHECK_BOX
                } else {
                    icons::ICON_CHECK_BOX_OUTLINE_BLANK
                };
                (
                    icon,
                    WidgetInfo::selected(
                        Role::CheckBox,
                        true,
                        is_drawn,
                        format!("Overlay {series}"),
                    ),
                )
            }
            Stacking::Image | Stacking::Page => {
                let icon = match leaf.stacking {
                    Stacking::Page => widgets::stacking_icon(Stacking::Page),
                    _ if is_selected => icons::ICON_RADIO_BUTTON_CHECKED,
                    _ => icons::ICON_RADIO_BUTTON_UNCHECKED,
                };
                (
                    icon,
                    WidgetInfo::selected(
                        Role::RadioButton,
                        true,
                        is_selected,
                        format!("Show {series}"),
                    ),
                )
            }
        };
        response.widget_info(|| info.clone());

        paint_ground(response, is_selected, ui);

        ui.spacing_mut().item_spacing.x = 0.0;
        let mut asked = None;
        let is_held = |layer: &Layer| layer.held_at.is_some() && layer.series() == Some(series);
        if leaf.stacking == Stacking::Image || state.pane().layers.iter().any(is_held) {
            let add = widgets::bare_icon(icons::ICON_ADD, false).sense(Sense::CLICK);
            let add = widgets::add_icon(ui, add, &format!("Add {series}"));
            if add
                .on_hover_text("Add it to the layers that are there")
                .clicked()
            {
                asked = Some(Action::Overlay(series.clone()));
            }
        }
        if let Some(tilt) = self.tilt_list(leaf, series, state, ui) {
            asked = Some(show_action(tilt, self.node));
        }
        self.paint_text(
            icon,
            RichText::new(&self.node.label),
            ui.available_rect_before_wrap().right(),
            ui,
        );
        response
            .clone()
            .on_hover_ui(|ui| self.tooltip(series, state, ui));
        asked
    }

    /// Whether a layer of the product shows a frame of this row's day.
    fn is_on_shown_day(&self, state: &SharedState) -> bool {
        let pane = state.pane();
        let is_of_product = |key: &SeriesKey| {
            self.node
                .id
                .product
                .as_ref()
                .is_some_and(|own| own.is_same_product(key))
        };
        let layers = pane
            .all_layers()
            .filter(|layer| layer.series().is_some_and(is_of_product));
        let mut frames =
            layers.filter_map(|layer| state.workspace().present_frame(layer, pane, &state.catalog));
        frames.any(|frame| match (self.node.id.day, frame.time) {
            (Some(day), Some(time)) => day.contains(time),
            _ => true,
        })
    }

    /// Gives the tilt that the user has chosen from it.
    fn tilt_list<'a>(
        &self,
        leaf: &'a Leaf,
        series: &SeriesKey,
        state: &SharedState,
        ui: &mut Ui,
    ) -> Option<&'a SeriesKey> {
        let text = RichText::new(series.elevation?.to_string()).small();
        if leaf.series.len() == 1 {
            ui.add_space(4.0);
            ui.add(Label::new(text.weak()).selectable(false));
            return None;
        }
        let name = format!("Tilts of {}", series.without_elevation());
        let button = widgets::add_icon(ui, widgets::list_button(text).sense(Sense::CLICK), &name);
        let list =
            |ui: &mut Ui| choices::tilts(&leaf.series, self.node.id.day, state.pane(), state, ui);
        Popup::menu(&button).show(list)?.inner
    }

    /// The icon, the label and the detail, which are cut off at `right`.
    fn paint_text(&self, icon: Icon, label: RichText, right: f32, ui: &Ui) {
        let rect = ui.max_rect();
        let left = rect.left() + INDENT * f32::from(self.node.depth);
        let visuals = ui.visuals();
        let font = FontId::new(widgets::ICON_SIZE - 1.0, icon.font_family());
        let icon_centre = pos2(left + ICON_WIDTH / 2.0, rect.center().y);
        let is_ticked = icon.codepoint == icons::ICON_CHECK_BOX.codepoint;
        let colour = if is_ticked {
            visuals.hyperlink_color
        } else {
            visuals.weak_text_color()
        };
        ui.painter().text(
            icon_centre,
            Align2::CENTER_CENTER,
            icon.codepoint,
            font,
            colour,
        );

        let mut job = LayoutJob::default();
        for text in [
            label,
            RichText::new(format!("  {}", self.node.detail).trim_end()).weak(),
        ] {
            text.append_to(&mut job, ui.style(), FontSelection::Default, Align::Center);
        }
        let width = right - left - ICON_WIDTH;
        let galley = WidgetText::from(job).into_galley(
            ui,
            Some(TextWrapMode::Truncate),
            width,
            TextStyle::Body,
        );
        let corner = pos2(left + ICON_WIDTH, rect.center().y - galley.size().y / 2.0);
        ui.painter().galley(corner, galley, visuals.text_color());
    }

    fn tooltip(&self, series: &SeriesKey, state: &SharedState, ui: &mut Ui) {
        let frames = state.catalog.frames_on(series, self.node.id.day);
        let ends = [frames.first(), frames.last()].map(|frame| frame?.time);
        let times = state
            .options()
            .format_span(ends, DisplayOptions::format_time);

        ui.strong(series.to_string());
        let identifiers = frames
            .last()
            .map(|newest| newest.identifiers())
            .unwrap_or_default();
        for line in [identifiers, times] {
            if !line.is_empty() {
                ui.label(line);
            }
        }
        match frames {
            [only] => ui.weak(only.origin.file_name()),
            _ => ui.weak(counted(frames.len(), "frame")),
        };
    }
}

fn paint_ground(response: &Response, is_selected: bool, ui: &Ui) {
    let visuals = ui.visuals();
    if is_selected {
        ui.painter()
            .rect_filled(response.rect, 3.0, visuals.selection.bg_fill);
    } else if response.contains_pointer() {
        ui.painter().rect_filled(
            response.rect,
            3.0,
            visuals.widgets.hovered.weak_bg_fill.gamma_multiply(0.6),
        );
    }
}
