//! The panel on the right, whose tabs tell of the chosen layer.

mod chart;
mod compare;
mod plots;
mod problems;
mod scene;
mod tables;
mod text;

use eframe::egui::{Grid, Label, Panel, ScrollArea, Ui};

use super::App;
use crate::app::widgets;
use crate::render::{LayerField, RenderLayer};
use crate::scene::units::format_number;
use crate::workspace::{Entry, Selection};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Info,
    Text,
    Tables,
    Plots,
    Compare,
    Scene,
    Bytes,
    Problems,
}

impl Tab {
    pub const ALL: [(Self, &str); 8] = [
        (Self::Info, "Info"),
        (Self::Text, "Text"),
        (Self::Tables, "Tables"),
        (Self::Plots, "Plots"),
        (Self::Compare, "Compare"),
        (Self::Scene, "Scene"),
        (Self::Bytes, "Bytes"),
        (Self::Problems, "Problems"),
    ];
}

#[derive(Default)]
pub(super) struct Details {
    /// None folds the panel away.
    pub tab: Option<Tab>,
    pub selection: Selection,
    text: text::Pages,
    tables: tables::Tables,
    pub plots: plots::Plots,
    pub compare: compare::Comparer,
    scene: scene::SceneTree,
}

/// Names and values in two columns that wrap.
pub fn fact_grid<'a>(ui: &mut Ui, id: &str, facts: impl Iterator<Item = (&'a str, &'a str)>) {
    let width = (ui.available_width() - 16.0) / 2.0;
    Grid::new(id)
        .striped(true)
        .min_col_width(width)
        .max_col_width(width)
        .show(ui, |ui| {
            for (name, value) in facts {
                ui.add(Label::new(eframe::egui::RichText::new(name).weak()).wrap());
                ui.add(Label::new(value).wrap());
                ui.end_row();
            }
        });
}

impl App {
    pub(super) fn details_panel(&mut self, ui: &mut Ui) {
        let Some(tab) = self.details.tab else { return };
        let is_wide = matches!(tab, Tab::Text | Tab::Tables | Tab::Bytes);
        let widest = (0.7 * ui.available_width()).max(280.0);
        let panel = Panel::right(("details", is_wide))
            .default_size(if is_wide { 590.0_f32 } else { 390.0 }.min(0.8 * widest));
        panel.size_range(270.0..=widest).show(ui, |ui| {
            ui.take_available_space();
            match (tab, self.shown()) {
                (Tab::Problems, _) => self.problems_tab(ui),
                (Tab::Bytes, shown) => self.bytes_tab(shown, ui),
                (Tab::Compare, _) => self.compare_tab(ui),
                (_, None) => _ = ui.weak("No layer is shown in this pane"),
                (_, Some((layer, entry))) => {
                    widgets::heading(ui, &layer.product.full_title());
                    match tab {
                        Tab::Text => self.details.text.show(&layer.product, ui),
                        Tab::Tables => self.tables_tab(&layer, entry.as_deref(), ui),
                        Tab::Plots => {
                            _ = ScrollArea::vertical()
                                .auto_shrink(false)
                                .show(ui, |ui| self.plots_tab(&layer, entry.as_deref(), ui))
                        }
                        Tab::Scene => self.scene_tab(&layer, entry.as_deref(), ui),
                        _ => self.info_tab(&layer, entry.as_deref(), ui),
                    }
                }
            }
        });
    }

    fn info_tab(&self, layer: &RenderLayer, entry: Option<&Entry>, ui: &mut Ui) {
        let (product, look) = (&layer.product, &self.workspace.options);
        let mut rows: Vec<(&str, String)> = entry
            .map(|entry| ("File", entry.origin.file_name()))
            .into_iter()
            .collect();
        rows.extend(
            product
                .time_label(|time| look.format_time(time))
                .map(|words| ("Time", words)),
        );
        rows.extend(
            product
                .notices
                .iter()
                .map(|notice| ("Notice", notice.clone())),
        );
        rows.extend(layer.fields().map(|LayerField { field, .. }| {
            (
                "Field",
                format!("{}, {} × {}", field.name, field.rows, field.columns),
            )
        }));
        rows.extend(product.site.map(|site| {
            (
                "Radar position",
                format!(
                    "{:.3}, {} m",
                    site.position,
                    format_number(site.height_m, 1)
                ),
            )
        }));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            fact_grid(
                ui,
                "facts",
                rows.iter()
                    .map(|(name, value)| (*name, value.as_str()))
                    .chain(product.facts().take(2000)),
            );
        });
    }
}
