//! The Compare tab: two layers on the map, as a scatter plot, and header by header.

use std::sync::Arc;

use eframe::egui::{Grid, Label, ScrollArea, Ui};
use egui_plot::{Line, Points};

use crate::app::services::Memo;
use crate::app::state::{Actions, SharedState};
use crate::app::widgets::{self, ShownUnit, chart};
use crate::derive::Agreement;
use crate::formats;
use crate::render::DisplayOptions;
use crate::scene::Quantity;
use crate::scene::comparison::{Comparison, compare};
use crate::workspace::{Action, Compare, DrawnLayer, Entry, ProductCache};

const MODES: [(Compare, &str); 4] = [
    (Compare::Off, "Overlay"),
    (Compare::Swipe, "Swipe"),
    (Compare::Blink, "Blink"),
    (Compare::Difference, "Difference"),
];
const MOST_HEADER_ROWS: usize = 1000;

/// The two products that are compared, the upper one first.
type EntryPair = [Arc<Entry>; 2];

/// The comparison of two files, which a worker makes.
#[derive(Default)]
pub struct CompareTab {
    files: Memo<EntryPair, Result<Comparison, formats::Error>>,
}

impl CompareTab {
    pub fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
        widgets::heading(ui, "The top two layers");
        ui.horizontal(|ui| {
            for (mode, label) in MODES {
                if ui
                    .selectable_label(state.pane().shown_comparison() == mode, label)
                    .clicked()
                {
                    actions.push(Action::SetComparison(mode));
                }
            }
        });
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            if let Some(drawn) = drawn_difference(state)
                && let Some(agreement) = &drawn.agreement
            {
                ui.label(&drawn.layer.product.name);
                ui.strong(agreement.summary(&state.options().units));
                scatter_plot(agreement, state.options(), ui);
            }
            self.file_differences(state, ui);
        });
    }

    fn file_differences(&mut self, state: &SharedState, ui: &mut Ui) {
        let Some(pair) = state.editor.frames_to_compare(&state.catalog) else {
            ui.weak("Add a second product with + in the browser, or open a second pane.");
            return;
        };
        let file_names = pair.each_ref().map(|entry| entry.origin.short_name());
        let resources = Arc::clone(&state.resources);
        widgets::heading(ui, "What differs between the files");
        match self.files.get(&state.workers, pair, move |pair| {
            compare_files(&pair, &resources.products)
        }) {
            None => {
                ui.weak("Comparing…");
            }
            Some(Err(error)) => widgets::warning(ui, error),
            Some(Ok(comparison)) => comparison_ui(comparison, &file_names, ui),
        }
    }
}

/// The selected layer if it is a difference, or else the pane's top one that is.
fn drawn_difference(state: &SharedState) -> Option<&DrawnLayer> {
    let layers = &state.pictures.picture(state.pane().id)?.prepared.layers;
    let mut candidates = state
        .selected_drawn_layer()
        .into_iter()
        .chain(layers.iter().rev());
    candidates.find(|drawn| drawn.agreement.is_some())
}

fn compare_files(
    [first, second]: &EntryPair,
    products: &ProductCache,
) -> Result<Comparison, formats::Error> {
    Ok(compare(
        &*products.product(first)?,
        &*products.product(second)?,
    ))
}

fn scatter_plot(agreement: &Agreement, options: &DisplayOptions, ui: &mut Ui) {
    let unit = ShownUnit::of(&agreement.unit, Quantity::Other, options);
    let points: Vec<[f64; 2]> = agreement
        .pairs
        .iter()
        .map(|pair| [unit.shown(pair.second), unit.shown(pair.first)])
        .collect();
    let values = || points.iter().flatten().copied();
    let least = values().reduce(f64::min).unwrap_or(0.0);
    let greatest = values().reduce(f64::max).unwrap_or(0.0);

    let x_label = format!("Lower layer ({})", unit.name);
    let y_label = format!("Upper layer ({})", unit.name);
    let shown = chart::axes("scatter", &x_label, &y_label)
        .height(300.0)
        .data_aspect(1.0)
        .show(ui, |canvas| {
            canvas.points(
                Points::new("", points)
                    .radius(1.2_f32)
                    .color(chart::line_colour(1, options).gamma_multiply(0.5)),
            );
            canvas.line(
                Line::new("Equal", vec![[least, least], [greatest, greatest]])
                    .color(chart::line_colour(0, options)),
            );
        });
    widgets::named(shown.response, "Scatter plot");
}

fn comparison_ui(comparison: &Comparison, [first_name, second_name]: &[String; 2], ui: &mut Ui) {
    if comparison.is_same() {
        ui.label("Nothing: headers and contents agree");
        return;
    }
    for line in &comparison.contents {
        ui.label(line);
    }
    let width = (ui.available_width() - 24.0) / 3.0;
    Grid::new("changes")
        .striped(true)
        .min_col_width(width)
        .max_col_width(width)
        .show(ui, |ui| {
            wrapped_row(["", first_name, second_name], ui);
            for change in comparison.headers.iter().take(MOST_HEADER_ROWS) {
                wrapped_row([&change.name, &change.first, &change.second], ui);
            }
        });
}

fn wrapped_row(cells: [&str; 3], ui: &mut Ui) {
    for cell in cells {
        ui.add(Label::new(cell).wrap());
    }
    ui.end_row();
}
