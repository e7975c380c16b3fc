//! The list of open products, by source, product and elevation.

use eframe::egui::{Align, Layout, RichText, ScrollArea, TextEdit, Ui};

use super::{App, widgets};
use crate::workspace::{SeriesKey, Stacking};

impl App {
    pub(super) fn product_list(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.label(RichText::new("Products").strong().size(13.0));
            widgets::named(
                ui.add(
                    TextEdit::singleline(&mut self.product_filter)
                        .hint_text("Filter")
                        .desired_width(f32::INFINITY),
                ),
                "Filter products",
            );
        });
        let filter = self.product_filter.to_lowercase();
        let matches = |key: &&SeriesKey| {
            filter
                .split_whitespace()
                .all(|word| key.to_string().to_lowercase().contains(word))
        };
        let keys: Vec<&SeriesKey> = self.catalog.series.keys().filter(matches).collect();
        // A source's heading is a row like the others, so that only the rows in sight are laid out.
        let with_heading = |group: &[&'_ SeriesKey]| {
            (0..=group.len())
                .map(|place| (group[place.saturating_sub(1)].clone(), place == 0))
                .collect::<Vec<_>>()
        };
        let rows: Vec<(SeriesKey, bool)> = keys
            .chunk_by(|a, b| a.source == b.source)
            .flat_map(with_heading)
            .collect();
        let height = ui.spacing().interact_size.y + 2.0;
        let area = ScrollArea::vertical()
            .id_salt("products")
            .max_height(0.38 * ui.available_height());
        area.auto_shrink([false, true])
            .show_rows(ui, height, rows.len(), |ui, range| {
                for (key, is_heading) in &rows[range] {
                    let layout = if *is_heading {
                        Layout::left_to_right(Align::Center)
                    } else {
                        Layout::right_to_left(Align::Center)
                    };
                    ui.allocate_ui_with_layout(
                        [ui.available_width(), height].into(),
                        layout,
                        |ui| {
                            ui.set_min_height(height);
                            if *is_heading {
                                drop(ui.weak(if key.source.is_empty() {
                                    "Maps"
                                } else {
                                    &key.source
                                }))
                            } else {
                                self.product_row(key, ui)
                            }
                        },
                    );
                }
            });
        if rows.is_empty() && !filter.is_empty() {
            ui.weak("No product matches the filter");
        }
    }

    fn product_row(&mut self, key: &SeriesKey, ui: &mut Ui) {
        if widgets::sign_button(ui, "+", &format!("Overlay {key}")).clicked() {
            self.add_layer(key, true);
            self.workspace.go_to_common_time(&self.catalog);
        }
        let (frames, look) = (self.catalog.frames(key), &self.workspace.options);
        let count = if frames.len() > 1 {
            frames.len().to_string()
        } else {
            String::new()
        };
        let is_shown = self.pane().layers.iter().any(|layer| layer.series == *key);
        let row = ui
            .with_layout(Layout::left_to_right(Align::Center), |ui| {
                widgets::row(ui, is_shown, widgets::series_name(&key.title()), &count)
            })
            .inner;
        let row = widgets::named(row, &format!("Show {key}")).on_hover_ui(|ui| {
            ui.strong(key.to_string());
            let mut times: Vec<String> = [frames.first(), frames.last()]
                .into_iter()
                .filter_map(|entry| Some(look.format_time(entry?.time?)))
                .collect();
            times.dedup();
            ui.label(times.join(" to "));
            ui.weak(if let [only] = frames {
                only.origin.file_name()
            } else {
                format!("{} frames", frames.len())
            });
        });
        if row.clicked() {
            self.show_instead(key);
        }
    }

    /// Replaces the pane's layers of the same kind. Others stay if they are of the same place.
    fn show_instead(&mut self, key: &SeriesKey) {
        let Some(entry) = self.catalog.frames(key).first().cloned() else {
            return;
        };
        let (index, catalog) = (self.active_index(), &self.catalog);
        let pane = &mut self.workspace.panes[index];
        let was_near = pane
            .lead_entry(catalog)
            .is_none_or(|lead| lead.overlaps(&entry));
        let stacking = catalog.stacking(key);
        let is_page = stacking == Some(Stacking::Page);
        let stays = |other: &SeriesKey| {
            let is_of_other_kind = catalog.stacking(other) != stacking;
            catalog
                .frames(other)
                .first()
                .is_none_or(|other| is_of_other_kind && (is_page || other.overlaps(&entry)))
        };
        pane.layers
            .retain(|layer| layer.series == *key || stays(&layer.series));
        self.add_layer(key, true);
        if !was_near && !is_page {
            self.fit_to(Some(key.clone()));
        }
    }
}
