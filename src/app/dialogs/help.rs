//! The two dialogs of the Help menu.

use eframe::egui::{Grid, ScrollArea, Ui};

use super::{Dialog, DialogState};
use crate::app::state::{Actions, SharedState};
use crate::app::{commands, widgets};

/// What the pointer can do, and how.
const POINTER_HELP: [(&str, &str); 6] = [
    ("Pan", "Drag"),
    ("Zoom about the cursor", "Wheel, pinch or double click"),
    ("Select a layer, and its bytes", "Click"),
    ("A feature's attributes", "Point at it"),
    ("A storm's card", "Point at it, or click it"),
    ("A pane's menu", "Right click"),
];

const ABOUT: &str = "Views FCM (Redbook) charts, SPG (Level III) radar products and AWX satellite \
    products.\n\n\
    MIT licence. Towns are from GeoNames (geonames.org), under the licence CC BY 4.0 \
    (creativecommons.org/licenses/by/4.0), and were ranked and shortened for wxlens. The rest of \
    the base map is made with Natural Earth, US Census Bureau and OurAirports data, all in the \
    public domain. The fonts are Inter and JetBrains Mono, under the SIL Open Font License. \
    The icons are Google's Material Symbols, under the Apache License 2.0.";

/// Lists every key, from the table of commands.
pub struct Shortcuts;

fn help_row(ui: &mut Ui, effect: &str, gesture: &str) {
    ui.label(effect);
    ui.weak(gesture);
    ui.end_row();
}

impl Dialog for Shortcuts {
    fn show(&mut self, _: &SharedState, _: &mut Actions, ui: &mut Ui) -> DialogState {
        widgets::heading(ui, "Keys and pointer");
        ScrollArea::vertical()
            .max_height(480.0)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                Grid::new("shortcuts")
                    .striped(true)
                    .min_col_width(190.0)
                    .show(ui, |ui| {
                        for (effect, gesture) in POINTER_HELP {
                            help_row(ui, effect, gesture);
                        }
                        for (shortcut, command) in commands::shortcuts() {
                            let keys = ui.format_shortcut(&shortcut);
                            help_row(ui, command.label.trim_end_matches('…'), &keys);
                        }
                    });
            });
        DialogState::StillOpen
    }
}

/// Gives the version, the licence and the credits.
pub struct About;

impl Dialog for About {
    fn show(&mut self, _: &SharedState, _: &mut Actions, ui: &mut Ui) -> DialogState {
        widgets::heading(ui, concat!("wxlens ", env!("CARGO_PKG_VERSION")));
        ui.label(ABOUT);
        DialogState::StillOpen
    }
}
