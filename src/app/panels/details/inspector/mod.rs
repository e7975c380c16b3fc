//! The Bytes tab: a file's structure tree and its bytes, tied to each other and to the map.
//!
//! A worker decodes the file again, this time with a record of every read. A click in the `tree`,
//! in the `hex` view or on the map names a [`Target`]. `links` turns that into a [`ByteSelection`],
//! which all three then show.

mod hex;
mod hex_search;
mod links;
mod tree;

use std::ops::ControlFlow;
use std::sync::Arc;

use eframe::egui::{Label, Sense, StrokeKind, Ui, vec2};
use hex::HexView;
pub use links::ByteSelection;
use tree::StructureTree;

use crate::app::services::Memo;
use crate::app::state::{CellAddress, InspectedFile, InspectedPart, SharedState, Target};
use crate::app::widgets::{self, convert};
use crate::formats::structure::Structure;
use crate::formats::{self, Error};
use crate::render::{DisplayOptions, RenderLayer};
use crate::scene::{Colour, FieldNode, Geometry, Product};
use crate::workspace::Origin;

/// A file decoded again with a record. Its nodes have the same ids as those on the map.
pub struct Inspection {
    pub structure: Structure,
    pub product: Result<Product, Error>,
}

impl Inspection {
    fn of(file: &InspectedFile) -> Result<Arc<Self>, Error> {
        let origin = &file.origin;
        let contents = file.byte_source.read(origin)?;
        let mut product = None;
        let structure = formats::inspect(&contents, &origin.file_name(), |found| {
            if product.is_none() && found.index == origin.index {
                product = Some(found.result);
            }
            ControlFlow::Continue(())
        });
        let product = product.ok_or_else(|| origin.changed_error())?;
        Ok(Arc::new(Self { structure, product }))
    }

    fn first_problem(&self) -> Option<Target> {
        match &self.product {
            Ok(product) => product.warnings.first().map(|warning| Target::Problem {
                message: warning.message.clone(),
                span: warning.span,
            }),
            Err(error) => Some(Target::Problem {
                message: error.message.clone(),
                span: error.span?,
            }),
        }
    }
}

/// Something to select once its file has been inspected.
struct Sought {
    origin: Origin,
    target: Target,
}

/// The Bytes tab's state.
#[derive(Default)]
pub struct Inspector {
    inspection: Memo<InspectedFile, Result<Arc<Inspection>, Error>>,
    /// A file that was reached from a problem, and is shown in place of the selected layer's.
    visited: Option<Origin>,
    sought: Option<Sought>,
    /// The file that the tree and the selection belong to.
    present: Option<InspectedFile>,
    selection: Option<ByteSelection>,
    tree: StructureTree,
    hex: HexView,
}

impl Inspector {
    /// Selects a target as soon as its file is shown, and goes back to following the selected
    /// layer.
    pub fn seek(&mut self, file: &InspectedFile, target: Target) {
        self.sought = Some(Sought {
            origin: file.origin.clone(),
            target,
        });
        self.visited = None;
    }

    /// Shows a target in a file, whichever layer is selected.
    pub fn visit(&mut self, file: InspectedFile, target: Target) {
        self.seek(&file, target);
        self.visited = Some(file.origin);
    }

    pub fn clear_selection(&mut self) {
        self.sought = None;
        self.selection = None;
    }

    pub fn inspected_part(&self) -> Option<InspectedPart> {
        Some(InspectedPart {
            entry: self.present.as_ref()?.id,
            highlight: self.selection.as_ref()?.highlight.clone(),
        })
    }

    pub fn show(&mut self, state: &SharedState, ui: &mut Ui) {
        let layer_file = selected_layer_file(state);
        let Some(file) = self.file_to_show(layer_file.as_ref(), state) else {
            ui.weak(why_no_file(state));
            return;
        };
        widgets::heading(ui, &file.origin.short_name());
        let is_layer_file = layer_file.as_ref() == Some(&file);
        if layer_file.is_some()
            && !is_layer_file
            && ui.button("Back to the selected layer").clicked()
        {
            self.visited = None;
        }

        let inspection = match self
            .inspection
            .get(&state.workers, file.clone(), |file| Inspection::of(&file))
        {
            Some(Ok(inspection)) => Arc::clone(inspection),
            Some(Err(error)) => return widgets::warning(ui, error),
            None => {
                ui.weak(
                    self.inspection
                        .panic()
                        .map_or("Reading…".to_owned(), ToString::to_string),
                );
                return;
            }
        };
        self.turn_to(&file, &inspection);
        if let Err(error) = &inspection.product {
            widgets::warning(ui, &error.message);
        }
        let drawn = if is_layer_file {
            state.selected_drawn_layer()
        } else {
            None
        };
        self.selection_line(
            &inspection,
            drawn.map(|drawn| &drawn.layer),
            state.options(),
            ui,
        );
        ui.separator();
        self.tree_and_bytes(&inspection, state, ui);
    }

    /// The visited file as it is now, or else the selected layer's, or else one that failed.
    fn file_to_show(
        &self,
        layer_file: Option<&InspectedFile>,
        state: &SharedState,
    ) -> Option<InspectedFile> {
        let catalog = &state.catalog;
        if let Some(origin) = &self.visited {
            if let Some(failure) = catalog
                .failures
                .iter()
                .find(|failure| failure.origin == *origin)
            {
                return Some(InspectedFile::of_failure(failure));
            }
            if let Some(entry) = catalog.entries().find(|entry| entry.origin == *origin) {
                return Some(InspectedFile::of_entry(entry));
            }
        }
        match layer_file {
            Some(file) => Some(file.clone()),
            None if is_derived_selected(state) => None,
            None => catalog.failures.first().map(InspectedFile::of_failure),
        }
    }

    /// Keeps the selection when the same file has been read again. Another opens at its first
    /// problem.
    fn turn_to(&mut self, file: &InspectedFile, inspection: &Inspection) {
        if self.present.as_ref() != Some(file) {
            let previous = self.present.replace(file.clone());
            let is_same_file = previous.is_some_and(|previous| previous.origin == file.origin);
            let target = match self.selection.take() {
                Some(selection) if is_same_file => Some(selection.target),
                _ => inspection.first_problem(),
            };
            self.tree = StructureTree::new(&inspection.structure);
            if let Some(target) = target {
                self.select(inspection, &target);
            }
        }
        if let Some(sought) = self.sought.take_if(|sought| sought.origin == file.origin) {
            self.select(inspection, &sought.target);
        }
    }

    fn select(&mut self, inspection: &Inspection, target: &Target) {
        self.selection = links::resolve(inspection, target);
        if let Some(selection) = &self.selection {
            self.tree.reveal(&inspection.structure, selection.part);
            self.hex.reveal(selection.span);
        }
    }

    /// One line on what is selected. `layer` is the one that draws this file, if any.
    fn selection_line(
        &self,
        inspection: &Inspection,
        layer: Option<&RenderLayer>,
        options: &DisplayOptions,
        ui: &mut Ui,
    ) {
        let selection = self.selection.as_ref();
        let cell = selection.and_then(|selection| CellTrace::of(layer?, selection.cell?, options));
        ui.horizontal(|ui| {
            let text = match cell {
                Some(cell) => {
                    let (swatch, _) = ui.allocate_exact_size(vec2(14.0, 14.0), Sense::hover());
                    ui.painter().rect(
                        swatch,
                        2.0,
                        convert::colour(cell.colour),
                        (1.0, ui.visuals().weak_text_color()),
                        StrokeKind::Inside,
                    );
                    cell.text
                }
                None => describe_selection(selection, &inspection.structure),
            };
            ui.add(Label::new(text).truncate());
        });
    }

    fn tree_and_bytes(&mut self, inspection: &Arc<Inspection>, state: &SharedState, ui: &mut Ui) {
        let selected_part = self.selection.as_ref().map(|selection| selection.part);
        let selected_span = self.selection.as_ref().map(|selection| selection.span);
        let clicked_part = self.tree.show(
            &inspection.structure,
            selected_part,
            0.5 * ui.available_height(),
            ui,
        );
        ui.separator();
        let clicked_span = self.hex.show(inspection, selected_span, &state.workers, ui);
        if let Some(target) = clicked_part
            .map(Target::Part)
            .or(clicked_span.map(Target::Bytes))
        {
            self.select(inspection, &target);
            // The tree and the line above it have been laid out with the old selection.
            ui.request_repaint();
        }
    }
}

#[cfg(test)]
impl Inspector {
    pub fn inspection(&self) -> &Inspection {
        self.inspection.latest().unwrap().as_ref().unwrap()
    }

    pub fn selection(&self) -> &ByteSelection {
        self.selection.as_ref().unwrap()
    }

    pub fn byte_position(&self, offset: usize) -> eframe::egui::Pos2 {
        self.hex.position_of(offset)
    }
}

/// The file of the selected layer's frame. A layer that is hidden, or is an input, has one too.
fn selected_layer_file(state: &SharedState) -> Option<InspectedFile> {
    let entry = match state.selected_drawn_layer() {
        Some(drawn) => drawn.entry.as_ref()?,
        None => {
            state
                .workspace()
                .present_frame(state.editor.layer()?, state.pane(), &state.catalog)?
        }
    };
    Some(InspectedFile::of_entry(entry))
}

fn is_derived_selected(state: &SharedState) -> bool {
    state
        .editor
        .layer()
        .is_some_and(|layer| layer.recipe().is_some())
}

fn why_no_file(state: &SharedState) -> &'static str {
    if is_derived_selected(state) {
        "A derived layer has no file. Select one of its inputs in the list of layers."
    } else {
        "No file is shown in this pane"
    }
}

fn describe_selection(selection: Option<&ByteSelection>, structure: &Structure) -> String {
    if let Some(selection) = selection {
        if let Target::Problem { message, .. } = &selection.target {
            return format!("Problem: {message}");
        }
        if let Some(part) = structure.parts.get(selection.part) {
            return format!("{} {}", part.record.name, part.record.value());
        }
    }
    "Click the map, a row of the tree or a byte".to_owned()
}

/// One cell's way from its stored level to its value and its colour.
struct CellTrace {
    text: String,
    colour: Colour,
}

impl CellTrace {
    fn of(layer: &RenderLayer, cell: CellAddress, options: &DisplayOptions) -> Option<Self> {
        let CellAddress { row, column, .. } = cell;
        let FieldNode { field, .. } = layer
            .product
            .field_nodes()
            .find(|found| found.node.id == cell.node)?;
        let level = field.level(row, column)?;
        let colour = layer.field_paint(field, options).colour_of(level);

        let place = match field.geometry {
            Geometry::Sweep(_) => format!("Radial {row}, bin {column}"),
            _ => format!("Row {row}, column {column}"),
        };
        let stored = field.scale.stored_number(level);
        let value = field.describe(&field.reading(row, column), &options.units);
        let Colour([.., alpha]) = colour;
        let colour_name = if alpha == 0 {
            "clear".to_owned()
        } else {
            String::from(colour)
        };
        Some(Self {
            text: format!("{place}: level {stored} → {value} → {colour_name}"),
            colour,
        })
    }
}
