//! Lists of choices that appear in more than one place.

use eframe::egui::{Button, Grid, Ui};

use crate::app::state::{Actions, AppAction, SharedState};
use crate::files;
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
        unit_row(
            "Temperature",
            &mut units.temperature,
            &["K", "°C", "°F"],
            ui,
        );
        unit_row("Speed", &mut units.speed, &["m/s", "kt", "mph"], ui);
        unit_row("Depth", &mut units.depth, &["mm", "in"], ui);
        unit_row("Distance", &mut units.distance, &["km", "nmi"], ui);
    });
    if options != *state.options() {
        actions.push(Action::SetDisplayOptions(options));
    }
}

fn unit_row(quantity: &str, chosen: &mut Option<String>, units: &[&str], ui: &mut Ui) {
    ui.weak(quantity);
    ui.horizontal(|ui| {
        ui.selectable_value(chosen, None, "own")
            .on_hover_text("The product's own unit");
        for &unit in units {
            ui.selectable_value(chosen, Some(unit.to_owned()), unit);
        }
    });
    ui.end_row();
}
