//! The gallery of palettes, and the editor.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, Align2, DragValue, Grid, Response, ScrollArea, Sense, Ui, vec2};

use super::choosing::Purpose;
use super::saving::Contents;
use super::workers::Memo;
use super::{App, theme, widgets};
use crate::export::tidy;
use crate::files;
use crate::palette::{BUILT_IN, Palette, Stop};
use crate::scene::units::{base_unit, conversion};
use crate::workspace::{Palettes, is_path};

type Listed = Vec<(String, Result<Arc<Palette>, String>)>;

#[derive(Default)]
pub(super) struct Gallery {
    pub is_open: bool,
    /// Counts the times that palettes were read afresh.
    pub revision: usize,
    /// The palette in the editor, with its stops as the user has ordered them.
    editing: Option<Palette>,
    /// What the editor began with.
    unedited: Option<Palette>,
    listed: Memo<(usize, Vec<String>), Listed>,
}

impl Gallery {
    fn edited(&self) -> Option<Arc<Palette>> {
        let mut palette = self.editing.clone()?;
        palette.sort_stops();
        Some(Arc::new(palette))
    }

    /// The palette that the map shows while the editor is open.
    pub fn draft(&self) -> Option<Arc<Palette>> {
        if self.is_open { self.edited() } else { None }
    }

    /// The palette in the editor, if the user has changed it.
    pub fn unsaved(&self) -> Option<Arc<Palette>> {
        if self.editing == self.unedited {
            None
        } else {
            self.edited()
        }
    }
}

/// The palette from end to end, to be clicked.
pub fn strip(ui: &mut Ui, palette: &Palette, width: f32) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 16.0), Sense::click());
    let ([low, high], mut mesh) = (palette.extent(), egui::Mesh::default());
    let is_banded = palette
        .stops
        .iter()
        .all(|stop| stop.end == Some(stop.colour));
    for step in 0..width as u16 {
        let share = f64::from(step) / f64::from(width);
        let band = palette
            .stops
            .get((share * palette.stops.len() as f64) as usize)
            .map(|stop| stop.colour);
        let colour = if is_banded {
            band
        } else {
            palette.colour_at(low + (high - low) * share)
        }
        .unwrap_or_default();
        mesh.add_colored_rect(
            egui::Rect::from_min_size(rect.min + vec2(step.into(), 0.0), vec2(1.0, 16.0)),
            theme::colour(colour),
        );
    }
    ui.painter().add(mesh);
    ui.painter().rect_stroke(
        rect,
        0.0,
        ui.style().interact(&response).bg_stroke,
        egui::StrokeKind::Outside,
    );
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::Role::Button,
            true,
            format!("Colours of {}", palette.name),
        )
    });
    response
}

/// Those in use, the user's own, then the built-in ones.
fn list(palettes: &Palettes, in_use: Vec<String>) -> Listed {
    let own = palettes.users_own();
    let names = in_use
        .into_iter()
        .chain(own.keys().cloned())
        .chain(BUILT_IN.map(|(name, _)| name.to_owned()));
    let mut seen = std::collections::HashSet::new();
    names
        .filter(|name| seen.insert(name.clone()))
        .map(|name| (name.clone(), palettes.get(&name)))
        .collect()
}

fn edit_stops(ui: &mut Ui, palette: &mut Palette) {
    let ([low, high], count, mut change) = (palette.extent(), palette.stops.len(), None);
    Grid::new("stops").striped(true).show(ui, |ui| {
        for (index, stop) in palette.stops.iter_mut().enumerate().rev() {
            let number = index + 1;
            widgets::named(
                ui.add(
                    DragValue::new(&mut stop.value)
                        .speed((high - low).abs() / 400.0)
                        .range(-1e9..=1e9)
                        .max_decimals(3),
                ),
                &format!("Value of stop {number}"),
            );
            let mut is_solid = stop.end == Some(stop.colour);
            let is_recoloured =
                widgets::colour_button(ui, &mut stop.colour, &format!("Colour of stop {number}"));
            if ui.checkbox(&mut is_solid, "Solid").changed() || (is_recoloured && is_solid) {
                stop.end = is_solid.then_some(stop.colour);
            }
            match stop.end.as_mut().filter(|_| !is_solid) {
                Some(end) => {
                    _ = widgets::colour_button(ui, end, &format!("Upper colour of stop {number}"))
                }
                None => _ = ui.label(""),
            }
            ui.horizontal(|ui| {
                if widgets::sign_button(ui, "+", &format!("Add a stop above stop {number}"))
                    .clicked()
                {
                    change = Some((index, true));
                }
                if count > 2
                    && widgets::sign_button(ui, "×", &format!("Remove stop {number}")).clicked()
                {
                    change = Some((index, false));
                }
            });
            ui.end_row();
        }
    });
    match change {
        Some((index, true)) => {
            let (below, above) = (palette.stops[index], palette.stops.get(index + 1));
            let value = above.map_or(below.value + (high - low) / 10.0, |above| {
                below.value.midpoint(above.value)
            });
            palette.stops.insert(
                index + 1,
                Stop {
                    value,
                    colour: palette.colour_at(value).unwrap_or(below.colour),
                    ..below
                },
            );
        }
        Some((index, false)) => _ = palette.stops.remove(index),
        None => {}
    }
}

impl App {
    /// Passes over a chosen layer that has only lines, to the top one that a palette can colour.
    fn choose_coloured_layer(&mut self) -> Option<()> {
        let (prepared, chosen) = (&self.picture()?.prepared, self.chosen_slot());
        let layers = prepared.request.layers.iter().zip(&prepared.sources).rev();
        let coloured = layers
            .filter(|(layer, _)| layer.fields().next().is_some() || layer.dotted_table().is_some());
        let slots = coloured.filter_map(|(_, source)| Some(source.as_ref()?.0));
        self.chosen_layer = Some(slots.min_by_key(|slot| Some(*slot) != chosen)?);
        Some(())
    }

    pub(super) fn open_gallery(&mut self) {
        self.choose_coloured_layer();
        self.gallery.is_open = true;
    }

    fn use_palette(&mut self, name: Option<String>) {
        if let Some(layer) = self.choice_mut() {
            layer.style.palette.clone_from(&name);
        }
    }

    /// Gives the chosen layer the palette in a file, unless that cannot be used.
    pub(super) fn import_palette(&mut self, path: PathBuf) {
        let library = Arc::clone(&self.library);
        self.workers.spawn(move |workers| {
            library.palettes.forget();
            let name = path.to_string_lossy().into_owned();
            let loaded = library.palettes.get(&name);
            workers.send(move |app| {
                app.gallery.revision += 1;
                app.choose_coloured_layer();
                let has_layer = app.chosen_slot().is_some();
                let usable = loaded.and_then(|palette| {
                    if has_layer {
                        Ok(palette)
                    } else {
                        Err(format!(
                            "{name}: open a product first, for the palette to colour"
                        ))
                    }
                });
                if usable.is_ok() {
                    app.use_palette(Some(name));
                }
                app.report(usable.map(|palette| format!("The layer now uses {}", palette.name)));
            });
        });
    }

    pub(super) fn palette_saved(&mut self, path: PathBuf) {
        self.gallery.editing = None;
        self.import_palette(path);
    }

    /// The layer's palette as it is drawn, restated in the layer's own unit.
    fn begin_editing(&mut self) -> Option<()> {
        let (layer, _) = self.shown()?;
        let crate::render::LegendColouring {
            colouring, unit, ..
        } = layer.legend_colouring(&self.workspace.options)?;
        let restated = |stop: &Stop| Stop {
            value: tidy(colouring.table_from_value.undo(stop.value)),
            ..*stop
        };
        self.gallery.editing = Some(Palette {
            name: "draft".into(),
            unit: Some(unit.to_owned()).filter(|unit| unit != "1"),
            table_from_base: base_unit(unit).and_then(|base| conversion(base, unit)),
            stops: colouring.palette.stops.iter().map(restated).collect(),
            range_folded: colouring.palette.range_folded,
            no_data: colouring.palette.no_data,
            ..Palette::default()
        });
        self.gallery.unedited.clone_from(&self.gallery.editing);
        self.choice_mut()?.style.range = None;
        Some(())
    }

    pub(super) fn palette_window(&mut self, ui: &Ui) {
        let mut is_open = self.gallery.is_open;
        let window = egui::Window::new("Palettes")
            .open(&mut is_open)
            .collapsible(false)
            .resizable([false, true])
            .default_height(460.0);
        window
            .pivot(Align2::LEFT_TOP)
            .default_pos([310.0, 90.0])
            .show(ui, |ui| {
                if self.gallery.editing.is_some() {
                    self.editor(ui)
                } else {
                    self.gallery(ui)
                }
            });
        self.gallery.is_open = is_open;
    }

    fn gallery(&mut self, ui: &mut Ui) {
        let present = self
            .choice_mut()
            .and_then(|layer| layer.style.palette.clone());
        let has_colours = self
            .shown()
            .is_some_and(|(layer, _)| layer.legend_colouring(&self.workspace.options).is_some());
        ui.add_enabled_ui(has_colours, |ui| {
            ui.horizontal(|ui| {
                if ui
                    .selectable_label(present.is_none(), "Usual for the quantity")
                    .clicked()
                {
                    self.use_palette(None);
                }
                if ui.button("Import…").clicked() {
                    self.choose(Purpose::ImportPalette);
                }
                if ui.button("Edit").clicked() {
                    self.begin_editing();
                }
            });
        });
        let in_use = self
            .workspace
            .layers()
            .filter_map(|layer| layer.style.palette.clone())
            .filter(|name| is_path(name))
            .collect();
        let library = Arc::clone(&self.library);
        self.gallery.listed.get(
            &self.workers,
            (self.gallery.revision, in_use),
            move |(_, in_use)| list(&library.palettes, in_use),
        );
        let listed = self.gallery.listed.value().cloned().unwrap_or_default();
        ScrollArea::vertical().show(ui, |ui| {
            for (name, palette) in listed {
                let label = files::name_of(name.as_ref());
                ui.horizontal(|ui| match palette {
                    Ok(palette) => {
                        if (strip(ui, &palette, 150.0)
                            | ui.selectable_label(present.as_ref() == Some(&name), label))
                        .clicked()
                            && has_colours
                        {
                            self.use_palette(Some(name));
                        }
                    }
                    Err(why) => {
                        _ = ui
                            .colored_label(
                                ui.visuals().warn_fg_color,
                                format!("{label} cannot be used"),
                            )
                            .on_hover_text(why)
                    }
                });
            }
        });
    }

    fn editor(&mut self, ui: &mut Ui) {
        let Some(draft) = self.gallery.draft() else {
            return;
        };
        ui.horizontal(|ui| {
            strip(ui, &draft, 150.0);
            if ui.button("Save as .pal…").clicked() {
                self.choose(Purpose::Save(Contents::Palette(Arc::clone(&draft))));
            }
            if ui.button("Discard").clicked() {
                self.gallery.editing = None;
            }
        });
        ui.weak(format!(
            "Values in {}. The map shows each change.",
            draft.unit.as_deref().unwrap_or("the product's own numbers")
        ));
        if let Some(palette) = &mut self.gallery.editing {
            ScrollArea::vertical()
                .id_salt("stops")
                .show(ui, |ui| edit_stops(ui, palette));
        }
    }
}
