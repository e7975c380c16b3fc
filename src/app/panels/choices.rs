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
        let own = DisplayUnits::OWN;
        let rows: [(_, _, _, &[&str]); 5] = [
            (
                "Temperature",
                &mut units.temperature,
                DisplayUnits::DEFAULT_TEMPERATURE,
                &["°C", "°F", "K", own],
            ),
            (
                "Speed",
                &mut units.speed,
                DisplayUnits::DEFAULT_SPEED,
                &["kt", "m/s", "mph", "km/h", own],
            ),
            (
                "Depth",
                &mut units.depth,
                DisplayUnits::DEFAULT_DEPTH,
                &["mm", "in", own],
            ),
            (
                "Distance",
                &mut units.distance,
                DisplayUnits::DEFAULT_DISTANCE,
                &["km", "nmi", "mi"],
            ),
            (
                "Height",
                &mut units.height,
                DisplayUnits::DEFAULT_HEIGHT,
                &["kft", "km"],
            ),
        ];
        for (quantity, chosen, default, offered) in rows {
            ui.weak(quantity);
            unit_buttons(chosen, default, offered, ui);
            ui.end_row();
        }
    });
    if options != *state.options() {
        actions.push(Action::SetDisplayOptions(options));
    }
}

fn unit_buttons(chosen: &mut Option<String>, default: &str, offered: &[&str], ui: &mut Ui) {
    ui.horizontal_wrapped(|ui| {
        for &unit in offered {
            let is_chosen = chosen.as_deref().unwrap_or(default) == unit;
            let mut button = ui.selectable_label(is_chosen, unit);
            if unit == DisplayUnits::OWN {
                button = button.on_hover_text("Each product's own unit");
            }
            if button.clicked() {
                *chosen = Some(unit.to_owned());
            }
        }
    });
}
