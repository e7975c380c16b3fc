//! Plots: along the ruler, at the pin, a sounding, the product's own, and the histogram.

use std::sync::Arc;

use eframe::egui::{ComboBox, Ui};
use egui_plot::{Bar, BarChart, VLine};

use super::chart;
use crate::app::style::{shown_unit, value_box};
use crate::app::workers::{Memo, Same};
use crate::app::{App, theme, widgets};
use crate::geo::LatLon;
use crate::render::{DisplayOptions, LayerField, LayerStyle, RenderLayer, ruler_label};
use crate::scene::units::{format_number, with_unit};
use crate::scene::{Axes, Field, Plot, PlotLine, Product, sampling};
use crate::workspace::{Entry, Library, Stacking};

/// A layer's frames, and the style that says which of their fields are on.
type Track<T> = (Vec<T>, LayerStyle);
/// Where to sample, and what.
type Sampling<P, T> = (P, Vec<Track<T>>, DisplayOptions);

#[derive(Default)]
pub struct Plots {
    subject: String,
    pub sections: Memo<Sampling<[LatLon; 2], Same<Product>>, Vec<Plot>>,
    pub pinned: Memo<Sampling<LatLon, Arc<Entry>>, Vec<Plot>>,
    histogram: Memo<Same<Field>, (Vec<[f64; 2]>, f64)>,
    /// The end of the colour range that is being dragged.
    dragged_end: usize,
}

/// Adds a series to the plot of its unit, converted for display.
fn gather(
    plots: &mut Vec<Plot>,
    model: &Plot,
    (product, field): (&Product, &Field),
    mut points: Vec<[f64; 2]>,
    look: &DisplayOptions,
) {
    let (unit, convert) = shown_unit(&field.unit, field.quantity, look);
    points
        .iter_mut()
        .for_each(|point| point[1] = convert.apply(point[1]));
    let series = PlotLine::new(product.full_title(), points);
    let y_label = if unit.is_empty() {
        field.name.clone()
    } else {
        unit
    };
    match plots.iter_mut().find(|plot| plot.y_label == y_label) {
        Some(plot) => plot.lines.push(series),
        None => plots.push(Plot {
            y_label,
            lines: vec![series],
            ..model.clone()
        }),
    }
}

fn sections((ruler, tracks, look): Sampling<[LatLon; 2], Same<Product>>) -> Vec<Plot> {
    let (mut plots, (unit, from_km)) = (Vec::new(), look.units.for_unit("km"));
    let model = Plot {
        subject: "Section".into(),
        x_label: format!("Distance ({unit})"),
        y_label: String::new(),
        axes: Axes::Plain,
        lines: Vec::new(),
    };
    for layer in tracks.iter().flat_map(|(products, style)| {
        products.iter().map(|product| RenderLayer {
            style: style.clone(),
            ..RenderLayer::new(Arc::clone(&product.0))
        })
    }) {
        for LayerField { node, field } in layer.fields() {
            let points = sampling::section(node, field, ruler)
                .into_iter()
                .map(|[km, value]| [from_km.apply(km), value]);
            gather(
                &mut plots,
                &model,
                (&layer.product, field),
                points.collect(),
                &look,
            );
        }
    }
    plots
}

fn through_time((pin, tracks, look): Sampling<LatLon, Arc<Entry>>, library: &Library) -> Vec<Plot> {
    let mut plots = Vec::new();
    let model = Plot {
        subject: "Pin".into(),
        x_label: String::new(),
        y_label: String::new(),
        axes: Axes::Time,
        lines: Vec::new(),
    };
    for (entries, style) in tracks {
        let (mut points, mut newest) = (Vec::new(), None);
        for entry in &entries {
            let Some(time) = entry.time else { continue };
            // A frame that is empty or cannot be read is a gap.
            let mut value = None;
            if entry.stacking == Stacking::Image
                && let Ok(product) = library.product(entry)
            {
                let layer = RenderLayer {
                    style: style.clone(),
                    ..RenderLayer::new(product)
                };
                if let Some(LayerField { node, field }) = layer.fields().next_back() {
                    value = node
                        .coordinate_system
                        .to_local(pin)
                        .and_then(|own| field.reading_at(own)?.value());
                    newest = Some((Arc::clone(&layer.product), Arc::clone(field)));
                }
            }
            points.push([time.as_second() as f64, value.unwrap_or(f64::NAN)]);
        }
        if let Some((product, field)) = newest {
            gather(&mut plots, &model, (&product, &field), points, &look);
        }
    }
    plots
}

fn show_all(plots: Option<&Vec<Plot>>, look: &DisplayOptions, ui: &mut Ui) {
    for plot in plots.into_iter().flatten() {
        if let [only] = plot.lines.as_slice() {
            ui.weak(&only.name);
        }
        match plot
            .lines
            .iter()
            .flat_map(|series| &series.points)
            .any(|point| point[1].is_finite())
        {
            true => chart::show(plot, look, ui),
            false => _ = ui.label("No values there"),
        }
    }
}

impl App {
    pub(super) fn plots_tab(&mut self, layer: &RenderLayer, entry: Option<&Entry>, ui: &mut Ui) {
        let look = self.workspace.options.clone();
        self.tool_plots(&look, ui);
        let marked = self
            .details
            .selection
            .row
            .filter(|marked| Some(marked.entry) == entry.map(|entry| entry.id));
        let unit = look.units.temperature.as_deref().unwrap_or("K");
        if let Some(plot) = marked.and_then(|marked| {
            sampling::profile(layer.product.tables.get(marked.table)?, marked.row, unit)
        }) {
            widgets::heading(ui, &plot.subject);
            chart::show(&plot, &look, ui);
        } else if layer.dotted_table().is_some() {
            ui.weak("Click a point on the map for its profile");
        }
        self.product_plots(&layer.product, &look, ui);
        self.histogram(layer, &look, ui);
        if layer.fields().next().is_none() {
            ui.weak("A layer with a field has its histogram here.");
        }
        if self.workspace.ruler.is_none() && self.workspace.pin.is_none() {
            ui.weak("Measure (R) plots the values along a line. Pin (P) plots a point through the loop.");
        }
    }

    /// These take in every pane, so that side-by-side fields are plotted together.
    fn tool_plots(&mut self, look: &DisplayOptions, ui: &mut Ui) {
        if let Some(ruler) = self.workspace.ruler {
            widgets::heading(
                ui,
                &format!("Along the ruler: {}", ruler_label(ruler, look)),
            );
            let layers = self
                .pictures()
                .flat_map(|picture| &picture.prepared.request.layers);
            let tracks = layers
                .filter(|layer| !layer.is_withheld)
                .map(|layer| (vec![Same(Arc::clone(&layer.product))], layer.style.clone()))
                .collect();
            let plots = &mut self.details.plots;
            plots
                .sections
                .get(&self.workers, (ruler, tracks, look.clone()), sections);
            show_all(plots.sections.value(), look, ui);
        }
        if let Some(pin) = self.workspace.pin {
            widgets::heading(ui, &format!("Through the loop at {pin}"));
            let layers = self.workspace.panes.iter().flat_map(|pane| pane.visible());
            let tracks = layers
                .map(|(_, layer)| {
                    (
                        self.catalog.frames(&layer.series).to_vec(),
                        layer.style.clone(),
                    )
                })
                .collect();
            let library = Arc::clone(&self.library);
            let plots = &mut self.details.plots;
            plots
                .pinned
                .get(&self.workers, (pin, tracks, look.clone()), move |key| {
                    through_time(key, &library)
                });
            show_all(plots.pinned.value(), look, ui);
        }
    }

    fn product_plots(&mut self, product: &Product, look: &DisplayOptions, ui: &mut Ui) {
        let chosen = &mut self.details.plots.subject;
        let Some(subject) = product
            .plots
            .iter()
            .find(|plot| plot.subject == *chosen)
            .or(product.plots.first())
            .map(|plot| &plot.subject)
        else {
            return;
        };
        let list = ComboBox::from_id_salt("subject")
            .width(200.0)
            .selected_text(subject)
            .show_ui(ui, |ui| {
                for plot in product
                    .plots
                    .chunk_by(|a, b| a.subject == b.subject)
                    .filter_map(<[Plot]>::first)
                {
                    ui.selectable_value(chosen, plot.subject.clone(), &plot.subject);
                }
            });
        widgets::named(list.response, "Subject of the plots");
        product
            .plots
            .iter()
            .filter(|plot| plot.subject == *subject)
            .take(20)
            .for_each(|plot| chart::show(plot, look, ui));
    }

    fn histogram(&mut self, layer: &RenderLayer, look: &DisplayOptions, ui: &mut Ui) {
        let Some(LayerField { field, .. }) = layer.fields().next_back() else {
            return;
        };
        let plots = &mut self.details.plots;
        let colouring = layer.field_paint(field, look).colouring;
        let unit = shown_unit(&field.unit, field.quantity, look);
        plots
            .histogram
            .get(&self.workers, Same(Arc::clone(field)), |field| {
                sampling::histogram(&field.0)
            });
        let Some((bins, width)) = plots.histogram.value().filter(|(bins, _)| !bins.is_empty())
        else {
            return;
        };
        widgets::heading(ui, "Histogram");
        let (convert, usual, dragged_end) = (unit.1, colouring.range(), &mut plots.dragged_end);
        let bar = |&[value, count]: &[f64; 2]| {
            let words = with_unit(format_number(convert.apply(value), 4), &unit.0);
            Bar::new(convert.apply(value), count)
                .name(words)
                .width(width * convert.scale)
                .fill(theme::colour(colouring.of_value(value)))
                .stroke((0.5, ui.visuals().weak_text_color()))
        };
        let (bars, mut range) = (
            bins.iter().map(bar).collect(),
            layer.style.range.unwrap_or(usual),
        );
        let accent = ui.visuals().warn_fg_color;
        // The axes hold still during a drag, or the line would run from the pointer.
        let drawn = chart::frame("histogram", &unit.0, "Cells").show(ui, |canvas| {
            if canvas.response().dragged() {
                canvas.set_plot_bounds(canvas.plot_bounds());
            } else {
                canvas.set_auto_bounds(true);
            }
            canvas.bar_chart(BarChart::new("", bars));
            range.into_iter().for_each(|end| {
                canvas.vline(
                    VLine::new("Colour range", convert.apply(end))
                        .color(accent)
                        .width(2.0_f32),
                )
            });
        });
        let mut is_changed = false;
        if let Some(at) = drawn
            .response
            .interact_pointer_pos()
            .filter(|_| drawn.response.dragged())
        {
            let value = convert.undo(drawn.transform.value_from_position(at).x);
            if drawn.response.drag_started() {
                *dragged_end = usize::from(value > range[0].midpoint(range[1]));
            }
            (range[*dragged_end], is_changed) = (value, true);
        }
        widgets::named(drawn.response, "Histogram of values");
        let is_reset = ui.horizontal(|ui| {
            ui.label("Colour range");
            range
                .iter_mut()
                .zip(["Lowest colour", "Highest colour"])
                .for_each(|(end, name)| {
                    is_changed |= value_box(ui, name, end, &unit, usual[1] - usual[0])
                });
            ui.button("Reset").clicked()
        });
        ui.weak("Drag either line to stretch the palette.");
        if let Some(choice) = self
            .choice_mut()
            .filter(|_| is_reset.inner || (is_changed && range[0] < range[1]))
        {
            choice.style.range = (!is_reset.inner).then_some(range);
        }
    }
}
