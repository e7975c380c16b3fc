//! The list of open products, by source, product and elevation.

use eframe::egui::{Align, Layout, RichText, ScrollArea, TextEdit, Ui, vec2};

use crate::app::state::{Actions, SharedState};
use crate::app::widgets;
use crate::workspace::{Action, Catalog, SeriesKey};

/// The list takes at most this share of the side panel's height.
const HEIGHT_SHARE: f32 = 0.38;

/// One row of the list. A heading is a row like the others, so that only those in sight are laid
/// out.
enum ListRow<'a> {
    Source(&'a str),
    Series(&'a SeriesKey),
}

/// The list's state.
#[derive(Default)]
pub struct ProductList {
    /// A series is listed if its name holds every word of this.
    filter: String,
}

impl ProductList {
    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.label(RichText::new("Products").strong().size(13.0));
            let filter = TextEdit::singleline(&mut self.filter)
                .hint_text("Filter")
                .desired_width(f32::INFINITY);
            widgets::named(ui.add(filter), "Filter products");
        });

        let rows = self.rows(&state.catalog);
        let row_height = ui.spacing().interact_size.y + 2.0;
        let area = ScrollArea::vertical()
            .id_salt("products")
            .max_height(HEIGHT_SHARE * ui.available_height())
            .auto_shrink([false, true]);
        area.show_rows(ui, row_height, rows.len(), |ui, in_sight| {
            for row in &rows[in_sight] {
                row_ui(row, row_height, state, actions, ui);
            }
        });
        if rows.is_empty() && !self.filter.is_empty() {
            ui.weak("No product matches the filter");
        }
    }

    fn rows<'a>(&self, catalog: &'a Catalog) -> Vec<ListRow<'a>> {
        let filter = self.filter.to_lowercase();
        let mut keys = catalog.series_by_name();
        keys.retain(|key| {
            filter
                .split_whitespace()
                .all(|word| key.to_string().to_lowercase().contains(word))
        });

        let mut rows = Vec::new();
        let mut previous_source = None;
        for key in keys {
            if previous_source != Some(&key.source) {
                rows.push(ListRow::Source(if key.source.is_empty() {
                    "Maps"
                } else {
                    &key.source
                }));
                previous_source = Some(&key.source);
            }
            rows.push(ListRow::Series(key));
        }
        rows
    }
}

fn row_ui(row: &ListRow<'_>, height: f32, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let layout = match row {
        ListRow::Source(_) => Layout::left_to_right(Align::Center),
        ListRow::Series(_) => Layout::right_to_left(Align::Center),
    };
    ui.allocate_ui_with_layout(vec2(ui.available_width(), height), layout, |ui| {
        ui.set_min_height(height);
        match row {
            ListRow::Source(name) => {
                ui.weak(*name);
            }
            ListRow::Series(key) => series_row(key, state, actions, ui),
        }
    });
}

fn series_row(key: &SeriesKey, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    if widgets::icon_button(ui, "+", &format!("Overlay {key}")).clicked() {
        actions.push(Action::Overlay(key.clone()));
    }
    let frame_count = state.catalog.frames(key).len();
    let detail = if frame_count > 1 {
        frame_count.to_string()
    } else {
        String::new()
    };
    let is_shown = state.pane().all_series().any(|shown| shown == key);
    let row = ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        widgets::row(ui, is_shown, widgets::series_name(&key.title()), &detail)
    });
    let row =
        widgets::named(row.inner, &format!("Show {key}")).on_hover_ui(|ui| tooltip(key, state, ui));
    if row.clicked() {
        actions.push(Action::Show(key.clone()));
    }
}

fn tooltip(key: &SeriesKey, state: &SharedState, ui: &mut Ui) {
    let frames = state.catalog.frames(key);
    let ends = [frames.first(), frames.last()].into_iter().flatten();
    let mut times: Vec<String> = ends
        .filter_map(|entry| entry.time)
        .map(|time| state.options().format_time(time))
        .collect();
    times.dedup();

    ui.strong(key.to_string());
    ui.label(times.join(" to "));
    match frames {
        [only] => ui.weak(only.origin.file_name()),
        _ => ui.weak(format!("{} frames", frames.len())),
    };
}
