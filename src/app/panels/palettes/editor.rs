//! Edits a palette stop by stop, while the map shows each change.

use std::path::Path;
use std::sync::Arc;

use eframe::egui::{DragValue, Grid, ScrollArea, Ui};

use crate::app::services::{Contents, Purpose};
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets::{self, icons};
use crate::export::tidy;
use crate::palette::{Palette, Stop};
use crate::render::LegendColouring;
use crate::scene::units::{base_unit, conversion};
use crate::workspace::LayerId;

const FEWEST_STOPS: usize = 2;
/// Dragging this many points moves a stop across the whole palette.
const DRAG_POINTS: f64 = 400.0;

/// Whether the user is still editing.
#[derive(PartialEq)]
pub enum EditorOutcome {
    Editing,
    Discarded,
}

/// A change to the number of stops, which waits until the rows have been laid out.
#[derive(Clone, Copy)]
enum StopChange {
    AddAbove(usize),
    Remove(usize),
}

/// A palette that is being edited.
pub struct PaletteEditor {
    /// Its stops stay in their rows, even when one is dragged past another.
    draft: Palette,
    original: Palette,
    /// The layer that the edit is for, whichever is selected later.
    pub layer: LayerId,
    layer_title: String,
}

impl PaletteEditor {
    /// Starts from the selected layer's palette as it is drawn. None if that layer has no colours.
    pub fn begin(state: &SharedState) -> Option<Self> {
        let legend = state
            .selected_drawn_layer()?
            .layer
            .legend_colouring(state.options())?;
        let draft = in_layer_unit(&legend);
        let layer = state.editor.layer()?;
        Some(Self {
            layer: layer.id,
            layer_title: layer.title(),
            original: draft.clone(),
            draft,
        })
    }

    pub fn palette(&self) -> Arc<Palette> {
        let mut palette = self.draft.clone();
        palette.sort_stops();
        Arc::new(palette)
    }

    pub fn is_changed(&self) -> bool {
        self.draft != self.original
    }

    pub fn show(&mut self, actions: &mut Actions, ui: &mut Ui) -> EditorOutcome {
        let palette = self.palette();
        let mut outcome = EditorOutcome::Editing;
        ui.horizontal(|ui| {
            widgets::palette_strip(ui, &palette);
            let help = "Keep it among your own palettes, and give it to the layer";
            if ui.button("Apply").on_hover_text(help).clicked() {
                actions.push(AppAction::ApplyPalette(Arc::clone(&palette)));
            }
            if ui.button("Save as .pal…").clicked() {
                actions.push(AppAction::ChooseFiles(Purpose::Save(Contents::Palette(
                    Arc::clone(&palette),
                ))));
            }
            if ui.button("Discard").clicked() {
                outcome = EditorOutcome::Discarded;
            }
        });
        let unit = palette
            .unit
            .as_deref()
            .unwrap_or("the product's own numbers");
        ui.label(format!("For {}", self.layer_title));
        ui.weak(format!("Values in {unit}. The map shows each change."));
        ScrollArea::vertical()
            .id_salt("stops")
            .show(ui, |ui| self.stops_grid(ui));
        outcome
    }

    fn stops_grid(&mut self, ui: &mut Ui) {
        let [low, high] = self.draft.extent();
        let can_remove = self.draft.stops.len() > FEWEST_STOPS;
        let mut change = None;
        Grid::new("stops").striped(true).show(ui, |ui| {
            for (index, stop) in self.draft.stops.iter_mut().enumerate().rev() {
                let number = index + 1;
                stop_cells(stop, number, (high - low).abs(), ui);
                ui.horizontal(|ui| {
                    if widgets::icon_button(
                        ui,
                        icons::ICON_ADD,
                        &format!("Add a stop above stop {number}"),
                    )
                    .clicked()
                    {
                        change = Some(StopChange::AddAbove(index));
                    }
                    if can_remove
                        && widgets::icon_button(
                            ui,
                            icons::ICON_CLOSE,
                            &format!("Remove stop {number}"),
                        )
                        .clicked()
                    {
                        change = Some(StopChange::Remove(index));
                    }
                });
                ui.end_row();
            }
        });
        match change {
            Some(StopChange::AddAbove(index)) => self.add_stop_above(index, high - low),
            Some(StopChange::Remove(index)) => {
                self.draft.stops.remove(index);
            }
            None => {}
        }
    }

    /// Halfway to the next stop, or a tenth of the palette's `span` above the last.
    fn add_stop_above(&mut self, index: usize, span: f64) {
        let below = self.draft.stops[index];
        let value = match self.draft.stops.get(index + 1) {
            Some(above) => below.value.midpoint(above.value),
            None => below.value + span / 10.0,
        };
        let colour = self.draft.colour_at(value).unwrap_or(below.colour);
        self.draft.stops.insert(
            index + 1,
            Stop {
                value,
                colour,
                ..below
            },
        );
    }
}

/// The palette that a legend shows, with its stops restated in the unit of the layer's values.
fn in_layer_unit(legend: &LegendColouring<'_>) -> Palette {
    let LegendColouring {
        colouring, unit, ..
    } = legend;
    let restate = |stop: &Stop| Stop {
        value: tidy(colouring.table_from_value.undo(stop.value)),
        ..*stop
    };
    let is_dimensionless = *unit == "1";
    Palette {
        name: edited_name(&colouring.palette.name),
        unit: if is_dimensionless {
            None
        } else {
            Some((*unit).to_owned())
        },
        table_from_base: base_unit(unit).and_then(|base| conversion(base, unit)),
        stops: colouring.palette.stops.iter().map(restate).collect(),
        range_folded: colouring.palette.range_folded,
        no_data: colouring.palette.no_data,
        ..Palette::default()
    }
}

/// It is never a built-in palette's name, which would replace that palette everywhere.
fn edited_name(name: &str) -> String {
    const SUFFIX: &str = "-edited";

    let stem = Path::new(name)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let (original, _) = stem.split_once(SUFFIX).unwrap_or((&stem, ""));
    format!("{original}{SUFFIX}")
}

/// The value, the colour, whether the band above is solid, and the colour that the band ends in.
fn stop_cells(stop: &mut Stop, number: usize, span: f64, ui: &mut Ui) {
    let value = DragValue::new(&mut stop.value)
        .speed(span / DRAG_POINTS)
        .range(-1e9..=1e9)
        .max_decimals(3);
    widgets::named(ui.add(value), &format!("Value of stop {number}"));

    let mut is_solid = stop.end == Some(stop.colour);
    widgets::colour_button(ui, &mut stop.colour, &format!("Colour of stop {number}"));
    let is_toggled = ui.checkbox(&mut is_solid, "Solid").changed();
    if is_solid {
        stop.end = Some(stop.colour);
    } else if is_toggled {
        stop.end = None;
    }

    if !is_solid && let Some(end) = &mut stop.end {
        widgets::colour_button(ui, end, &format!("Upper colour of stop {number}"));
    } else {
        ui.label("");
    }
}
