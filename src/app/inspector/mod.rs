//! The structure tree and the bytes, tied to each other and to the map.

mod hex;
mod links;
mod tree;

use std::ops::ControlFlow;
use std::sync::Arc;

use eframe::egui::{Label, Sense, Ui, vec2};
pub use links::{Selection, Wanted};

use super::workers::Memo;
use super::{App, theme};
use crate::app::widgets;
use crate::formats::structure::Structure;
use crate::formats::{self, Error};
use crate::render::{Highlight, RenderLayer};
use crate::scene::{Geometry, Product, Span};
use crate::workspace::{Entry, Failure, Library, Origin, Stored};

/// One reading of one product, or of a file that gave none.
#[derive(Clone)]
pub struct Subject {
    id: u64,
    pub origin: Origin,
    stored: Stored,
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl From<&Entry> for Subject {
    fn from(entry: &Entry) -> Self {
        Self {
            id: entry.id,
            origin: entry.origin.clone(),
            stored: entry.stored.clone(),
        }
    }
}

impl From<&Failure> for Subject {
    fn from(failure: &Failure) -> Self {
        Self {
            id: failure.id,
            origin: failure.origin.clone(),
            stored: failure.stored.clone(),
        }
    }
}

/// The subject decoded again with a record. Its nodes have the same numbers as those on the map.
pub struct Inspected {
    pub structure: Structure,
    pub product: Result<Product, Error>,
}

impl Inspected {
    fn first_problem(&self) -> Option<Wanted> {
        let (message, span) = match &self.product {
            Ok(product) => product
                .warnings
                .first()
                .map(|warning| (&warning.message, warning.span))?,
            Err(error) => (&error.message, error.span?),
        };
        Some(Wanted::Problem {
            message: message.clone(),
            span,
        })
    }
}

fn inspect(
    Subject { origin, stored, .. }: &Subject,
    library: &Library,
) -> Result<Arc<Inspected>, String> {
    let bytes = library
        .bytes(origin, stored)
        .map_err(|error| error.to_string())?;
    let mut wanted = None;
    let structure = formats::inspect(&bytes, &origin.file_name(), |found| {
        if wanted.is_none() && found.index == origin.index {
            wanted = Some(found.result);
        }
        ControlFlow::Continue(())
    });
    Ok(Arc::new(Inspected {
        structure,
        product: wanted.ok_or("the file has changed since it was opened")?,
    }))
}

#[derive(Default)]
pub(super) struct Inspector {
    inspected: Memo<Subject, Result<Arc<Inspected>, String>>,
    /// A file reached from a problem, which is shown in place of the chosen layer's.
    pub visited: Option<Subject>,
    /// What to select once that product has been inspected.
    wanted: Option<(Origin, Wanted)>,
    /// What the tree and the selection belong to.
    present: Option<Subject>,
    pub selection: Option<Selection>,
    tree: tree::Tree,
    pub hex: hex::Hex,
}

impl Inspector {
    pub fn want(&mut self, subject: Subject, wanted: Wanted) {
        (self.wanted, self.visited) = (Some((subject.origin, wanted)), None);
    }

    pub fn clear(&mut self) {
        (self.wanted, self.selection) = (None, None);
    }

    pub fn highlight_for(&self, entry: &Entry) -> Highlight {
        let is_present = self
            .present
            .as_ref()
            .is_some_and(|subject| subject.id == entry.id);
        self.selection
            .as_ref()
            .filter(|_| is_present)
            .map(|selection| selection.highlight.clone())
            .unwrap_or_default()
    }

    #[cfg(test)]
    pub fn inspected(&self) -> &Inspected {
        self.inspected.value().unwrap().as_ref().unwrap()
    }

    fn select(&mut self, inspected: &Inspected, wanted: &Wanted) {
        self.selection = links::resolve(inspected, wanted);
        if let Some(selection) = &self.selection {
            self.tree.reveal(&inspected.structure, selection.part);
            self.hex.reveal(selection.span);
        }
    }

    /// Keeps the selection when the same file has been read again. Another file opens at its first problem.
    fn turn_to(&mut self, subject: &Subject, inspected: &Inspected) {
        if self.present.as_ref() != Some(subject) {
            let is_reloaded = self
                .present
                .replace(subject.clone())
                .is_some_and(|before| before.origin == subject.origin);
            let kept = self.selection.take().filter(|_| is_reloaded);
            self.tree = tree::Tree::new(&inspected.structure);
            let wanted = kept
                .map(|selection| selection.wanted)
                .or_else(|| inspected.first_problem());
            if let Some(wanted) = wanted {
                self.select(inspected, &wanted);
            }
        }
        if let Some((_, wanted)) = self.wanted.take_if(|(origin, _)| *origin == subject.origin) {
            self.select(inspected, &wanted);
        }
    }
}

/// From the stored level to the value to the colour.
fn cell_path(
    layer: &RenderLayer,
    (node, row, column): (u32, usize, usize),
    app: &App,
    ui: &mut Ui,
) -> Option<()> {
    let look = &app.workspace.options;
    let (_, field) = layer
        .product
        .field_nodes()
        .find(|(found, _)| found.id == node)?;
    let level = field.level(row, column)?;
    let colour = layer.field_paint(field, look).colour_of(level);
    let value = field.describe(&field.reading(row, column), &look.units);
    let place = if let Geometry::Sweep(_) = field.geometry {
        format!("Radial {row}, bin {column}")
    } else {
        format!("Row {row}, column {column}")
    };
    let ink = if colour.0[3] == 0 {
        "clear".into()
    } else {
        String::from(colour)
    };
    ui.horizontal(|ui| {
        let (swatch, _) = ui.allocate_exact_size(vec2(14.0, 14.0), Sense::hover());
        ui.painter().rect(
            swatch,
            2.0,
            theme::colour(colour),
            (1.0, ui.visuals().weak_text_color()),
            eframe::egui::StrokeKind::Inside,
        );
        ui.add(
            Label::new(format!(
                "{place}: level {} → {value} → {ink}",
                field.scale.stored_number(level)
            ))
            .truncate(),
        );
    });
    Some(())
}

impl App {
    /// The visited file as it is now, if it has been read again since.
    fn visited_subject(&self) -> Option<Subject> {
        let origin = &self.inspector.visited.as_ref()?.origin;
        let failure = self
            .catalog
            .failures
            .iter()
            .find(|failure| failure.origin == *origin)
            .map(Subject::from);
        failure.or_else(|| {
            self.catalog
                .entries()
                .find(|(_, entry)| entry.origin == *origin)
                .map(|(_, entry)| entry.as_ref().into())
        })
    }

    pub(super) fn bytes_tab(
        &mut self,
        shown: Option<(RenderLayer, Option<Arc<Entry>>)>,
        ui: &mut Ui,
    ) {
        let of_layer = shown
            .as_ref()
            .and_then(|(_, entry)| entry.as_deref())
            .map(Subject::from);
        let Some(subject) = self.visited_subject().or(of_layer.clone()).or(self
            .catalog
            .failures
            .first()
            .map(Subject::from))
        else {
            return drop(ui.weak("No file is shown in this pane"));
        };
        widgets::heading(ui, &subject.origin.short_name());
        if of_layer.as_ref().is_some_and(|own| *own != subject)
            && ui.button("Back to the chosen layer").clicked()
        {
            self.inspector.visited = None;
        }
        let library = Arc::clone(&self.library);
        let inspected = match self
            .inspector
            .inspected
            .get(&self.workers, subject.clone(), move |subject| {
                inspect(&subject, &library)
            })
            .cloned()
        {
            Some(Ok(inspected)) => inspected,
            Some(Err(why)) => return widgets::warning(ui, why),
            None => {
                return drop(
                    ui.weak(
                        self.inspector
                            .inspected
                            .panic()
                            .map_or("Reading…", String::as_str),
                    ),
                );
            }
        };
        self.inspector.turn_to(&subject, &inspected);
        if let Err(error) = &inspected.product {
            widgets::warning(ui, &error.message);
        }
        let (structure, selection) = (&inspected.structure, self.inspector.selection.as_ref());
        let cell = selection
            .and_then(|selection| selection.cell)
            .zip(shown.filter(|_| of_layer == Some(subject)));
        if cell
            .and_then(|(cell, (layer, _))| cell_path(&layer, cell, self, ui))
            .is_none()
        {
            let words = match selection
                .map(|selection| (&selection.wanted, structure.parts.get(selection.part)))
            {
                Some((Wanted::Problem { message, .. }, _)) => format!("Problem: {message}"),
                Some((_, Some(part))) => format!("{} {}", part.record.name, part.record.value()),
                _ => "Click the map, a row of the tree or a byte".into(),
            };
            ui.horizontal(|ui| ui.add(Label::new(words).truncate()));
        }
        ui.separator();
        let chosen = selection.map(|selection| (selection.part, selection.span));
        let inspector = &mut self.inspector;
        let from_tree = inspector
            .tree
            .show(
                structure,
                chosen.map(|chosen| chosen.0),
                0.5 * ui.available_height(),
                ui,
            )
            .map(Wanted::Part);
        ui.separator();
        let from_bytes = inspector
            .hex
            .show(&inspected, chosen.map(|chosen| chosen.1), &self.workers, ui)
            .map(Wanted::Bytes);
        if let Some(wanted) = from_tree.or(from_bytes) {
            inspector.select(&inspected, &wanted);
        }
    }

    fn select_found(&mut self, span: Span) {
        self.inspector.wanted = self
            .inspector
            .present
            .as_ref()
            .map(|subject| (subject.origin.clone(), Wanted::Bytes(span)));
    }
}
