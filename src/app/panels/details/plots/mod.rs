//! The Plots tab: along the ruler, at the pin, a sounding, the product's own, and the histogram.
//!
//! `tools` has the first two, which take in every pane. The others are of the selected layer. All
//! but the histogram are a [`Plot`], which `widgets::chart` draws.

mod histogram;
mod tools;

use eframe::egui::{ComboBox, ScrollArea, Ui};
use histogram::HistogramPlot;
use tools::ToolPlots;

use crate::app::state::{Actions, SharedState};
use crate::app::widgets::{self, chart};
use crate::render::DisplayOptions;
use crate::scene::{Plot, Product, sampling};
use crate::workspace::DrawnLayer;

const MOST_PRODUCT_PLOTS: usize = 20;
const TOOLS_HINT: &str =
    "Ruler (R) plots the values along a line. Pin (P) plots a point through the loop.";

/// The Plots tab's state.
#[derive(Default)]
pub struct PlotsTab {
    pub tools: ToolPlots,
    /// Whose plots are shown, where a product has plots of several subjects such as storm cells.
    subject: String,
    histogram: HistogramPlot,
}

impl PlotsTab {
    /// `drawn` is the selected layer, if it is drawn.
    pub fn show(
        &mut self,
        drawn: Option<&DrawnLayer>,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.tools.show(state, ui);
            if let Some(drawn) = drawn {
                sounding(drawn, state, ui);
                self.product_plots(&drawn.layer.product, state.options(), ui);
                self.histogram.show(drawn, state, actions, ui);
            }
            if state.workspace().ruler.is_none() && state.workspace().pin.is_none() {
                ui.weak(TOOLS_HINT);
            }
        });
    }

    fn product_plots(&mut self, product: &Product, options: &DisplayOptions, ui: &mut Ui) {
        let mut subjects: Vec<&String> = product.plots.iter().map(|plot| &plot.subject).collect();
        subjects.dedup();
        let Some(&subject) = subjects
            .iter()
            .find(|subject| ***subject == self.subject)
            .or(subjects.first())
        else {
            return;
        };
        let list = ComboBox::from_id_salt("subject")
            .width(200.0)
            .selected_text(subject)
            .show_ui(ui, |ui| {
                for &offered in &subjects {
                    ui.selectable_value(&mut self.subject, offered.clone(), offered);
                }
            });
        widgets::named(list.response, "Subject of the plots");
        for plot in product
            .plots
            .iter()
            .filter(|plot| plot.subject == *subject)
            .take(MOST_PRODUCT_PLOTS)
        {
            chart::show(plot, options, ui);
        }
    }
}

fn sounding(drawn: &DrawnLayer, state: &SharedState, ui: &mut Ui) {
    if let Some(plot) = picked_profile(drawn, state) {
        widgets::heading(ui, &plot.subject);
        chart::show(&plot, state.options(), ui);
    } else if drawn.layer.dotted_table().is_some() {
        ui.weak("Click a point on the map for its profile");
    }
}

fn picked_profile(drawn: &DrawnLayer, state: &SharedState) -> Option<Plot> {
    let picked = state.picked.row_in(drawn.entry.as_ref()?.id)?.index;
    let (unit, _) = state.options().units.for_unit("K");
    sampling::profile(
        drawn.layer.product.tables.get(picked.table)?,
        picked.row,
        unit,
    )
}
