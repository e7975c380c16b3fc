//! The menu bar, with the most used choices beside the menus.

use eframe::egui::{Align, Atom, Button, ComboBox, Layout, MenuBar, RichText, Ui};

use super::choices;
use crate::app::commands::{Command, MENUS, Menu, Submenu};
use crate::app::state::{Actions, AppAction, DialogKind, SharedState, Tab, Tool};
use crate::app::widgets;
use crate::geo::ProjectionChoice;
use crate::workspace::Action;

/// With less room than this, the buttons for panes and tools are left to the menus.
const TOOLBAR_ROOM_POINTS: f32 = 680.0;
/// With less room than this, the buttons of the tabs fold into a menu.
const TABS_ROOM_POINTS: f32 = 420.0;

/// A button for a tool.
struct ToolButton {
    tool: Tool,
    label: &'static str,
    help: &'static str,
}

const TOOL_BUTTONS: [ToolButton; 2] = [
    ToolButton {
        tool: Tool::Ruler,
        label: "Ruler",
        help: "Drag on the map for distance, bearing and the values along the line",
    },
    ToolButton {
        tool: Tool::Pin,
        label: "Pin",
        help: "Click the map to plot a point's values through the loop",
    },
];

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    MenuBar::new().ui(ui, |ui| {
        for menu in MENUS {
            ui.menu_button(menu.title, |ui| menu_ui(menu, state, actions, ui));
        }
        ui.separator();
        projection_list(state, actions, ui);
        if ui.available_width() > TOOLBAR_ROOM_POINTS {
            toolbar(state, actions, ui);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.available_width() > TABS_ROOM_POINTS {
                tab_buttons(Tab::ALL.into_iter().rev(), state, actions, ui);
            } else {
                ui.menu_button("Details", |ui| {
                    tab_buttons(Tab::ALL.into_iter(), state, actions, ui)
                });
            }
        });
    });
}

fn menu_ui(menu: &Menu, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    for (index, group) in menu.groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for command in *group {
            menu_item(command, state, actions, ui);
        }
    }
    match menu.submenu {
        Some(Submenu::RecentFiles) if !state.settings.values.recent.is_empty() => {
            ui.separator();
            ui.menu_button("Recent", |ui| choices::recent_files(state, actions, ui));
        }
        Some(Submenu::Units) => {
            ui.separator();
            ui.menu_button("Units", |ui| choices::display_units(state, actions, ui));
        }
        Some(Submenu::RecentFiles) | None => {}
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
    let response = ui.add_enabled((command.is_enabled)(state), item);
    if widgets::named(response, command.label).clicked() {
        actions.push((command.action)(state));
    }
}

fn projection_list(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let present = &state.pane().projection;
    let present_label = match ProjectionChoice::NAMED
        .into_iter()
        .find(|named| named.choice == *present)
    {
        Some(named) => named.label,
        None => "Custom projection",
    };
    let list = ComboBox::from_id_salt("projection")
        .width(90.0)
        .height(400.0)
        .selected_text(present_label)
        .show_ui(ui, |ui| {
            for named in ProjectionChoice::NAMED {
                let is_present = named.choice == *present;
                if ui.selectable_label(is_present, named.label).clicked() {
                    actions.push(Action::SetProjection(named.choice));
                }
            }
            if ui.selectable_label(false, "PROJ string…").clicked() {
                actions.push(AppAction::ShowDialog(DialogKind::CustomProjection));
            }
        });
    widgets::named(list.response, "Projection").on_hover_text("The selected pane's projection");
}

fn toolbar(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.weak("Panes");
    for count in [1, 2, 4] {
        let button = ui.selectable_label(state.workspace().panes.len() == count, count.to_string());
        if widgets::named(button, &format!("{count}-pane layout")).clicked() {
            actions.push(Action::SetPaneCount(count));
        }
    }
    ui.separator();
    for ToolButton { tool, label, help } in TOOL_BUTTONS {
        if ui
            .selectable_label(state.tool == tool, label)
            .on_hover_text(help)
            .clicked()
        {
            actions.push(state.toggle_tool(tool));
        }
    }
}

fn tab_buttons(
    tabs: impl Iterator<Item = (Tab, &'static str)>,
    state: &SharedState,
    actions: &mut Actions,
    ui: &mut Ui,
) {
    for (tab, label) in tabs {
        if ui.selectable_label(state.tab == Some(tab), label).clicked() {
            actions.push(state.toggle_tab(tab));
        }
    }
}
