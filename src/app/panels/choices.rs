//! Lists of choices that appear in more than one place.

use eframe::egui::{Button, Grid, Ui};

use crate::app::state::{Actions, AppAction, SharedState};
use crate::files;
use crate::scene::units::DisplayUnits;
use crate::workspace::Action;

pub fn recent_files(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    for path in &state.settings.values.recent {
        let button = Button::new(files::name_of(path)).frame_when_inactive(false);
        if ui
            .add(button)
            .on_hover_text(path.display().to_string())
            .clicked()
        {
            actions.push(AppAction::Open(vec![path.clone()]));
        }
    }
}

pub fn display_units(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let mut options = state.options().clone();
    let units = &mut options.units;
    Grid::new("units").show(ui, |ui| {
        TEMPERATURE.show(&mut units.temperature, ui);
        SPEED.show(&mut units.speed, ui);
        DEPTH.show(&mut units.depth, ui);
        DISTANCE.show(&mut units.distance, ui);
        HEIGHT.show(&mut units.height, ui);
    });
    if options != *state.options() {
        actions.push(Action::SetDisplayOptions(options));
    }
}

/// The units that are offered for one kind of value.
struct UnitRow {
    label: &'static str,
    default: &'static str,
    offered: &'static [&'static str],
}

const TEMPERATURE: UnitRow = UnitRow {
    label: "Temperature",
    default: DisplayUnits::DEFAULT_TEMPERATURE,
    offered: &["°C", "°F", "K", DisplayUnits::OWN],
};
const SPEED: UnitRow = UnitRow {
    label: "Speed",
    default: DisplayUnits::DEFAULT_SPEED,
    offered: &["kt", "m/s", "mph", "km/h", DisplayUnits::OWN],
};
const DEPTH: UnitRow = UnitRow {
    label: "Depth",
    default: DisplayUnits::DEFAULT_DEPTH,
    offered: &["mm", "in", DisplayUnits::OWN],
};
const DISTANCE: UnitRow = UnitRow {
    label: "Distance",
    default: DisplayUnits::DEFAULT_DISTANCE,
    offered: &["km", "nmi", "mi"],
};
const HEIGHT: UnitRow = UnitRow {
    label: "Height",
    default: DisplayUnits::DEFAULT_HEIGHT,
    offered: &["kft", "km"],
};

impl UnitRow {
    fn show(&self, chosen: &mut Option<String>, ui: &mut Ui) {
        ui.weak(self.label);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for &unit in self.offered {
                let is_chosen = chosen.as_deref().unwrap_or(self.default) == unit;
                let mut button = ui.selectable_label(is_chosen, unit);
                if unit == DisplayUnits::OWN {
                    button = button.on_hover_text("Each product's own unit");
                }
                if button.clicked() {
                    *chosen = Some(unit.to_owned());
                }
            }
        });
        ui.end_row();
    }
}
