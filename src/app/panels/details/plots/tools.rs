//! The plots of the ruler and the pin, which workers sample.
//!
//! They take in every pane, so that fields that stand side by side are plotted together. Lines of
//! one unit share a plot.

use std::sync::Arc;

use eframe::egui::Ui;

use crate::app::services::{Memo, Same};
use crate::app::state::SharedState;
use crate::app::widgets::{self, ShownUnit, chart};
use crate::geo::LatLon;
use crate::render::{DisplayOptions, LayerStyle, RenderLayer, ruler_label};
use crate::scene::{Axes, Field, FieldNode, Plot, PlotLine, Product, sampling};
use crate::workspace::{Resources, TimedLayer};

/// A product, and the style that says which of its fields are on.
#[derive(Clone, PartialEq)]
struct StyledProduct {
    product: Same<Product>,
    style: LayerStyle,
}

/// What the ruler's plots depend on.
#[derive(Clone, PartialEq)]
pub struct RulerQuery {
    ends: [LatLon; 2],
    products: Vec<StyledProduct>,
    options: DisplayOptions,
}

/// What the pin's plots depend on.
#[derive(Clone, PartialEq)]
pub struct PinQuery {
    place: LatLon,
    /// For each layer, its frames.
    loops: Vec<Vec<TimedLayer>>,
    options: DisplayOptions,
}

/// The newest plots of each tool.
#[derive(Default)]
pub struct ToolPlots {
    pub along_ruler: Memo<RulerQuery, Vec<Plot>>,
    pub at_pin: Memo<PinQuery, Vec<Plot>>,
}

impl ToolPlots {
    pub fn show(&mut self, state: &SharedState, ui: &mut Ui) {
        let options = state.options();
        if let Some(ends) = state.workspace().ruler {
            widgets::heading(
                ui,
                &format!("Along the ruler: {}", ruler_label(ends, options)),
            );
            let query = RulerQuery {
                ends,
                products: drawn_products(state),
                options: options.clone(),
            };
            self.along_ruler
                .get(&state.workers, query, |query| sample_along_ruler(&query));
            show_plots(self.along_ruler.latest(), options, ui);
        }
        if let Some(place) = state.workspace().pin {
            widgets::heading(ui, &format!("Through the loop at {place}"));
            let query = PinQuery {
                place,
                loops: visible_loops(state),
                options: options.clone(),
            };
            let resources = Arc::clone(&state.resources);
            self.at_pin.get(&state.workers, query, move |query| {
                sample_through_time(&query, &resources)
            });
            show_plots(self.at_pin.latest(), options, ui);
        }
    }
}

fn drawn_products(state: &SharedState) -> Vec<StyledProduct> {
    let layers = state
        .all_pictures()
        .flat_map(|picture| &picture.prepared.layers)
        .map(|drawn| &drawn.layer);
    layers
        .filter(|layer| !layer.is_withheld)
        .map(|layer| StyledProduct {
            product: Same::of(&layer.product),
            style: layer.style.clone(),
        })
        .collect()
}

fn visible_loops(state: &SharedState) -> Vec<Vec<TimedLayer>> {
    let workspace = state.workspace();
    let layers = workspace
        .panes
        .iter()
        .flat_map(|pane| pane.visible_layers());
    layers
        .map(|layer| workspace.plan_through_time(layer, &state.catalog))
        .collect()
}

fn show_plots(plots: Option<&Vec<Plot>>, options: &DisplayOptions, ui: &mut Ui) {
    for plot in plots.into_iter().flatten() {
        // The chart names its lines only where there are several.
        if let [only] = plot.lines.as_slice() {
            ui.weak(&only.name);
        }
        chart::show(plot, options, ui);
    }
}

/// Gathers lines into one plot for each unit.
struct PlotsByUnit<'a> {
    /// The subject and the horizontal axis that every plot has.
    template: Plot,
    options: &'a DisplayOptions,
    plots: Vec<Plot>,
}

impl<'a> PlotsByUnit<'a> {
    fn new(subject: &str, x_label: String, axes: Axes, options: &'a DisplayOptions) -> Self {
        let template = Plot {
            subject: subject.to_owned(),
            x_label,
            y_label: String::new(),
            axes,
            lines: Vec::new(),
        };
        Self {
            template,
            options,
            plots: Vec::new(),
        }
    }

    /// The points' values are in the field's unit.
    fn add(&mut self, product: &Product, field: &Field, points: impl Iterator<Item = [f64; 2]>) {
        let unit = ShownUnit::of(&field.unit, field.quantity, self.options);
        let line = PlotLine::new(
            product.full_title(),
            points.map(|[x, value]| [x, unit.shown(value)]).collect(),
        );
        let y_label = if unit.name.is_empty() {
            field.name.clone()
        } else {
            unit.name
        };
        match self.plots.iter_mut().find(|plot| plot.y_label == y_label) {
            Some(plot) => plot.lines.push(line),
            None => self.plots.push(Plot {
                y_label,
                lines: vec![line],
                ..self.template.clone()
            }),
        }
    }
}

fn sample_along_ruler(query: &RulerQuery) -> Vec<Plot> {
    let (distance_unit, shown_from_km) = query.options.units.for_unit("km");
    let mut plots = PlotsByUnit::new(
        "Ruler",
        format!("Distance ({distance_unit})"),
        Axes::Plain,
        &query.options,
    );
    for StyledProduct { product, style } in &query.products {
        let layer = RenderLayer {
            style: style.clone(),
            ..RenderLayer::new(Arc::clone(&product.0))
        };
        for FieldNode { node, field } in layer.fields() {
            let samples = sampling::section(node, field, query.ends).into_iter();
            plots.add(
                product,
                field,
                samples.map(|[km, value]| [shown_from_km.apply(km), value]),
            );
        }
    }
    plots.plots
}

fn sample_through_time(query: &PinQuery, resources: &Resources) -> Vec<Plot> {
    let mut plots = PlotsByUnit::new("Pin", String::new(), Axes::Time, &query.options);
    for frames in &query.loops {
        let mut points = Vec::new();
        // The newest frame that has a field gives the line its name and unit.
        let mut newest = None;
        for TimedLayer { time, layer } in frames {
            // A frame that is empty or cannot be read is a gap.
            let mut value = None;
            if layer.is_image()
                && let Ok(drawn) = layer.fetch(&query.options, resources)
                && let Some(FieldNode { node, field }) = drawn.layer.fields().next_back()
            {
                value = node
                    .coordinate_system
                    .to_local(query.place)
                    .and_then(|local| field.reading_at(local)?.value());
                newest = Some((Arc::clone(&drawn.layer.product), Arc::clone(field)));
            }
            points.push([time.as_second() as f64, value.unwrap_or(f64::NAN)]);
        }
        if let Some((product, field)) = newest {
            plots.add(&product, &field, points.into_iter());
        }
    }
    plots.plots
}
