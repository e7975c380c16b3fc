//! Lists of choices that appear in more than one place.

use eframe::egui::{Atom, Button, Grid, RichText, Ui};

use crate::app::commands::Command;
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets;
use crate::files;
use crate::scene::units::DisplayUnits;
use crate::workspace::{Action, Pane, SeriesKey, Stretch, nearest_frame};

/// Commands as the items of a menu, with a line between one group and the next.
pub fn commands(groups: &[&[Command]], state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for command in *group {
            menu_item(command, state, actions, ui);
        }
    }
}

fn menu_item(command: &Command, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let keys = command
        .shortcut
        .map(|shortcut| ui.format_shortcut(&shortcut))
        .unwrap_or_default();
    let item = |ui: &mut Ui| match command.is_ticked {
        Some(is_ticked) => ui.checkbox(
            &mut is_ticked(state),
            (command.label, Atom::grow(), RichText::new(&keys).weak()),
        ),
        None => ui.add(Button::new(command.label).shortcut_text(&keys)),
    };
    let mut response = widgets::named(
        ui.add_enabled((command.is_enabled)(state), item),
        command.label,
    );
    if !command.help.is_empty() {
        response = response
            .on_hover_text(command.help)
            .on_disabled_hover_text(command.help);
    }
    if response.clicked() {
        actions.push((command.action)(state));
    }
}

/// The time of a series' nearest frame, if that is not near the pane's. Empty otherwise.
pub fn other_time(
    key: &SeriesKey,
    day: Option<Stretch>,
    pane: &Pane,
    state: &SharedState,
) -> String {
    let time = state.workspace().time(pane, &state.catalog);
    let frames = state.catalog.frames_on(key, day);
    match nearest_frame(frames, time).and_then(|frame| frame.time) {
        Some(own) if !state.workspace().timeline.has_match(frames, time) => {
            state.options().format_time(own)
        }
        _ => String::new(),
    }
}

/// The tilts of a product as the items of a menu, with the highest on top. Gives the one clicked.
pub fn tilts<'a>(
    tilts: &'a [SeriesKey],
    day: Option<Stretch>,
    pane: &Pane,
    state: &SharedState,
    ui: &mut Ui,
) -> Option<&'a SeriesKey> {
    let mut clicked = None;
    for key in tilts.iter().rev() {
        let Some(elevation) = key.elevation else {
            continue;
        };
        let is_shown = pane
            .visible_layers()
            .any(|layer| layer.main_series() == Some(key));
        let time = RichText::new(other_time(key, day, pane, state))
            .weak()
            .small();
        let item = Button::selectable(is_shown, elevation.to_string()).right_text(time);
        if widgets::named(ui.add(item), &format!("Tilt {elevation}")).clicked() {
            clicked = Some(key);
        }
    }
    clicked
}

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
