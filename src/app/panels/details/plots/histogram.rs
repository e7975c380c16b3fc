//! The histogram of a layer's top field, with two lines that stretch its palette.

use eframe::egui::{Color32, Ui};
use egui_plot::{Bar, BarChart, PlotResponse, VLine};

use crate::app::services::{Memo, Same};
use crate::app::state::{Actions, SharedState};
use crate::app::widgets::{self, ShownUnit, chart, convert};
use crate::palette::Colouring;
use crate::render::LayerStyle;
use crate::scene::Field;
use crate::scene::sampling::{self, Histogram};
use crate::scene::units::{format_number, with_unit};
use crate::workspace::{Action, DrawnLayer};

/// One end of the colour range.
#[derive(Clone, Copy, Default)]
enum RangeEnd {
    #[default]
    Low,
    High,
}

/// The histogram, which a worker counts, and the state of a drag on it.
#[derive(Default)]
pub struct HistogramPlot {
    counted: Memo<Same<Field>, Histogram>,
    dragged_end: RangeEnd,
}

impl HistogramPlot {
    pub fn show(
        &mut self,
        drawn: &DrawnLayer,
        state: &SharedState,
        actions: &mut Actions,
        ui: &mut Ui,
    ) {
        let Some(top) = drawn.layer.fields().next_back() else {
            ui.weak("A layer with a field has its histogram here.");
            return;
        };
        self.counted
            .get(&state.workers, Same::of(top.field), |field| {
                sampling::histogram(&field)
            });
        let Some(histogram) = self
            .counted
            .latest()
            .filter(|histogram| !histogram.bins.is_empty())
        else {
            return;
        };
        // The picture may lag a drag, so the range comes from the workspace.
        let Some(layer) = state.pane().layer(drawn.id) else {
            return;
        };
        let colouring = drawn
            .layer
            .field_paint(top.field, state.options())
            .colouring;
        let unit = ShownUnit::of(&top.field.unit, top.field.quantity, state.options());
        let present_range = layer.style.range.unwrap_or(colouring.range());

        widgets::heading(ui, "Histogram");
        let bars = bars(histogram, &colouring, &unit, ui.visuals().weak_text_color());
        let plot = draw(bars, present_range, &unit, ui);
        let mut range = present_range;
        self.drag_range(&plot, &unit, &mut range);
        widgets::named(plot.response, "Histogram of values");
        let is_reset = ui.horizontal(|ui| range_boxes(&mut range, &unit, ui)).inner;
        ui.weak("Drag either line to stretch the palette.");

        let [low, high] = range;
        if is_reset || (range != present_range && low < high) {
            let style = LayerStyle {
                range: if is_reset { None } else { Some(range) },
                ..layer.style.clone()
            };
            actions.push(Action::SetStyle {
                layer: drawn.id,
                style: Box::new(style),
            });
        }
    }

    /// A drag moves the end that was nearer when it began.
    fn drag_range(
        &mut self,
        plot: &PlotResponse<()>,
        unit: &ShownUnit,
        [low, high]: &mut [f64; 2],
    ) {
        if !plot.response.dragged() {
            return;
        }
        let Some(pointer) = plot.response.interact_pointer_pos() else {
            return;
        };
        let value = unit
            .shown_from_stored
            .undo(plot.transform.value_from_position(pointer).x);
        if plot.response.drag_started() {
            self.dragged_end = if value > low.midpoint(*high) {
                RangeEnd::High
            } else {
                RangeEnd::Low
            };
        }
        match self.dragged_end {
            RangeEnd::Low => *low = value,
            RangeEnd::High => *high = value,
        }
    }
}

/// Each bar has the colour that its values have on the map.
fn bars(
    histogram: &Histogram,
    colouring: &Colouring,
    unit: &ShownUnit,
    outline: Color32,
) -> Vec<Bar> {
    let mut bars = Vec::new();
    for &[value, count] in &histogram.bins {
        let shown = unit.shown(value);
        let bar = Bar::new(shown, count)
            .name(with_unit(format_number(shown, 4), &unit.name))
            .width(histogram.bin_width * unit.shown_from_stored.scale)
            .fill(convert::colour(colouring.of_value(value)))
            .stroke((0.5, outline));
        bars.push(bar);
    }
    bars
}

fn draw(bars: Vec<Bar>, range: [f64; 2], unit: &ShownUnit, ui: &mut Ui) -> PlotResponse<()> {
    let line_colour = ui.visuals().warn_fg_color;
    chart::axes("histogram", &unit.name, "Cells").show(ui, |canvas| {
        // The axes hold still during a drag, or the line would run from the pointer.
        if canvas.response().dragged() {
            canvas.set_plot_bounds(canvas.plot_bounds());
        } else {
            canvas.set_auto_bounds(true);
        }
        canvas.bar_chart(BarChart::new("", bars));
        for end in range {
            canvas.vline(
                VLine::new("Colour range", unit.shown(end))
                    .color(line_colour)
                    .width(2.0_f32),
            );
        }
    })
}

/// Gives true if the user has asked for the palette's own range again.
fn range_boxes([low, high]: &mut [f64; 2], unit: &ShownUnit, ui: &mut Ui) -> bool {
    let span = *high - *low;
    ui.label("Colour range");
    unit.value_box(ui, "Lowest colour", low, span);
    unit.value_box(ui, "Highest colour", high, span);
    ui.button("Reset").clicked()
}
