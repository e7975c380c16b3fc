//! Small modal dialogs.

use eframe::egui::{DragValue, Grid, Id, Modal, ScrollArea, Ui};

use super::choosing::Purpose;
use super::commands::COMMANDS;
use super::pictures::PictureRequest;
use super::saving::Contents;
use super::{App, widgets};
use crate::export::picture::Canvas;
use crate::geo::{LatLon, ProjectionChoice, places};

/// How much ground "go to" shows, at most.
const PLACE_SPAN_KM: f64 = 600.0;

const POINTER_HELP: [(&str, &str); 4] = [
    ("Pan", "Drag"),
    ("Zoom about the cursor", "Wheel, pinch or double click"),
    ("Choose a layer, and its bytes", "Click"),
    ("A feature's attributes", "Point at it"),
];

const ABOUT: &str = "Views FCM (Redbook) charts, SPG (Level III) radar products and AWX satellite products.\n\n\
    MIT licence. The base map is made with Natural Earth and US Census Bureau data, both in the public domain. \
    The fonts are Inter and JetBrains Mono, under the SIL Open Font License.";

pub enum Dialog {
    GoTo(String),
    Projection {
        text: String,
        complaint: Option<String>,
    },
    Picture(PictureRequest),
    Shortcuts,
    About,
}

fn shortcuts(ui: &mut Ui) {
    widgets::heading(ui, "Keys and pointer");
    let keyed = COMMANDS.iter().filter_map(|command| {
        Some((
            command.label.trim_end_matches('…'),
            ui.format_shortcut(&command.shortcut?),
        ))
    });
    let rows: Vec<(&str, String)> = POINTER_HELP
        .map(|(action, how)| (action, how.to_owned()))
        .into_iter()
        .chain(keyed)
        .collect();
    ScrollArea::vertical()
        .max_height(480.0)
        .auto_shrink([false, true])
        .show(ui, |ui| {
            Grid::new("shortcuts")
                .striped(true)
                .min_col_width(190.0)
                .show(ui, |ui| {
                    for (action, how) in rows {
                        ui.label(action);
                        ui.weak(how);
                        ui.end_row();
                    }
                });
        });
}

impl App {
    pub(super) fn dialog_window(&mut self, ui: &Ui) {
        let Some(mut dialog) = self.dialog.take() else {
            return;
        };
        let modal = Modal::new(Id::unique("dialog")).show(ui, |ui| {
            ui.set_width(400.0);
            let mut is_done = false;
            match &mut dialog {
                Dialog::GoTo(query) => is_done = self.go_to_dialog(query, ui),
                Dialog::Projection { text, complaint } => {
                    widgets::heading(ui, "Custom projection");
                    if widgets::prompt(ui, text, "A PROJ string").1 | ui.button("Use").clicked() {
                        *complaint = text
                            .parse::<ProjectionChoice>()
                            .map(|choice| self.set_projection(choice))
                            .err()
                            .map(|error| error.to_string());
                        is_done = complaint.is_none();
                    }
                    if let Some(why) = &complaint {
                        widgets::warning(ui, why);
                    }
                }
                Dialog::Picture(request) => is_done = self.picture_dialog(request, ui),
                Dialog::Shortcuts => shortcuts(ui),
                Dialog::About => {
                    widgets::heading(ui, concat!("wxlens ", env!("CARGO_PKG_VERSION")));
                    ui.label(ABOUT);
                }
            }
            ui.separator();
            is_done | ui.button("Close").clicked()
        });
        self.dialog = (!(modal.inner || modal.should_close())).then_some(dialog);
    }

    fn go_to_dialog(&mut self, query: &mut String, ui: &mut Ui) -> bool {
        widgets::heading(ui, "Go to");
        let (_, is_entered) = widgets::prompt(ui, query, "A town, a radar, or LAT,LON");
        let typed = LatLon::parse(query)
            .ok()
            .map(|position| (position.to_string(), position));
        let named = places::search(query)
            .take(8)
            .map(|place| (format!("{}, {}", place.name, place.region), place.position));
        let found: Vec<(String, LatLon)> = typed.into_iter().chain(named).collect();
        if found.is_empty() && !query.is_empty() {
            ui.weak("No such place is on the built-in map");
        }
        let mut chosen = found
            .first()
            .filter(|_| is_entered)
            .map(|(_, position)| *position);
        for (words, position) in &found {
            chosen = ui
                .selectable_label(false, words)
                .clicked()
                .then_some(*position)
                .or(chosen);
        }
        chosen
            .inspect(|&position| self.go_to(position, PLACE_SPAN_KM))
            .is_some()
    }

    fn picture_dialog(&mut self, request: &mut PictureRequest, ui: &mut Ui) -> bool {
        widgets::heading(ui, "Export a picture");
        ui.horizontal(|ui| {
            for (extension, label) in [("png", "PNG"), ("svg", "SVG"), ("gif", "GIF of the loop")] {
                ui.radio_value(&mut request.extension, extension, label);
            }
        });
        ui.horizontal(|ui| {
            for (pane, label) in [
                (None, "All panes"),
                (Some(self.active_pane), "The active pane"),
            ] {
                if self.views.len() > 1 && ui.radio_value(&mut request.pane, pane, label).changed()
                {
                    let size = self.shown_size(pane) * ui.pixels_per_point();
                    request.pixels = [size.x, size.y].map(|side| side.round() as u32);
                }
            }
        });
        ui.horizontal(|ui| {
            for (side, name) in request.pixels.iter_mut().zip(["Width", "Height"]) {
                let label = ui.label(name);
                ui.add(DragValue::new(side).speed(4.0).suffix(" px"))
                    .labelled_by(label.id);
            }
        });
        if let Err(why) = Canvas::new(request.pixels, None) {
            widgets::warning(ui, why);
            return false;
        }
        let (is_saved, is_copied) = ui
            .horizontal(|ui| {
                (
                    ui.button("Save…").clicked(),
                    ui.button("Copy to the clipboard").clicked(),
                )
            })
            .inner;
        if is_saved {
            self.choose(Purpose::Save(Contents::Picture(*request)));
        } else if is_copied {
            self.copy_picture(*request);
        }
        is_saved || is_copied
    }
}
