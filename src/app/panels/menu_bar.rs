//! The menu bar, with the most used commands, the search and the tabs beside the menus.

use eframe::egui::containers::menu::MenuButton;
use eframe::egui::{Align, Button, Layout, MenuBar, Popup, RichText, Ui, vec2};

use super::choices;
use crate::app::commands::{Command, MENUS, Menu, READY_LAYOUTS, Submenu, TOOLBAR};
use crate::app::state::{Actions, AppAction, DialogKind, SharedState, Tab};
use crate::app::widgets::{self, icons};
use crate::geo::ProjectionChoice;
use crate::workspace::Action;

// Widths in points. As the window narrows, the tabs fold into a menu, and then the toolbar goes.
const TOOLBAR_WIDTH: f32 = 260.0;
const SEARCH_WIDTH: f32 = 130.0;
const TABS_WIDTH: f32 = 440.0;
const FOLDED_TABS_WIDTH: f32 = 70.0;

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for menu in MENUS {
            ui.menu_button(menu.title, |ui| menu_ui(menu, state, actions, ui));
        }
        ui.separator();
        projection_menu(state, actions, ui);
        let layouts = ui.add(widgets::list_button("Layouts"));
        let layouts = widgets::named(layouts, "Layouts").on_hover_text("Fill four panes at once");
        Popup::menu(&layouts).show(|ui| choices::commands(&[READY_LAYOUTS], state, actions, ui));
        if ui.available_width() > TOOLBAR_WIDTH + SEARCH_WIDTH + FOLDED_TABS_WIDTH {
            toolbar(state, actions, ui);
        }
        search_button(actions, ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.available_width() > TABS_WIDTH {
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
    choices::commands(menu.groups, state, actions, ui);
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

fn projection_menu(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let present = &state.pane().projection;
    let button = widgets::bare_icon(icons::ICON_LANGUAGE, false);
    let (response, _) = MenuButton::from_button(button).ui(ui, |ui| {
        for named in ProjectionChoice::NAMED {
            if ui
                .selectable_label(named.choice == *present, named.label)
                .clicked()
            {
                actions.push(Action::SetProjection(named.choice));
            }
        }
        let is_custom = matches!(present, ProjectionChoice::Custom(_));
        if ui.selectable_label(is_custom, "PROJ string…").clicked() {
            actions.push(AppAction::ShowDialog(DialogKind::CustomProjection));
        }
    });
    widgets::named(response, "Projection").on_hover_text("The selected pane's projection");
}

fn toolbar(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for group in TOOLBAR {
            for command in *group {
                tool_button(command, state, actions, ui);
            }
            ui.separator();
        }
    });
}

fn tool_button(command: &Command, state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let Some(icon) = command.icon else { return };
    let is_on = command.is_ticked.is_some_and(|is_ticked| is_ticked(state));
    let button =
        |ui: &mut Ui| widgets::add_icon(ui, widgets::bare_icon(icon, is_on), command.label);
    let name = match command.shortcut {
        Some(shortcut) => format!("{} ({})", command.label, ui.format_shortcut(&shortcut)),
        None => command.label.to_owned(),
    };
    let response = ui.add_enabled((command.is_enabled)(state), button);
    if widgets::with_help(response, &name, command.help).clicked() {
        actions.push((command.action)(state));
    }
}

/// It looks like the field that it opens.
fn search_button(actions: &mut Actions, ui: &mut Ui) {
    let keys = if ui.os().is_mac() { "⌘K" } else { "Ctrl+K" };
    let button = Button::new((
        widgets::icon_text(icons::ICON_SEARCH).weak(),
        RichText::new("Search").weak(),
    ))
    .right_text(RichText::new(keys).weak().small())
    .small()
    .fill(ui.visuals().extreme_bg_color)
    .min_size(vec2(SEARCH_WIDTH, 0.0));
    let response = widgets::named(ui.add(button), "Search");
    if response
        .on_hover_text("Find a product, a place or a command")
        .clicked()
    {
        actions.push(AppAction::ShowDialog(DialogKind::Search));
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
