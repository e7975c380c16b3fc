//! The menu bar, with the most used choices beside it.

use eframe::egui::{Align, Atom, Button, ComboBox, Layout, MenuBar, RichText, Ui};

use super::commands::{COMMANDS, MENUS, toggle};
use super::details::Tab;
use super::dialogs::Dialog;
use super::{App, Tool, widgets};
use crate::files;
use crate::geo::ProjectionChoice;
use crate::render::MapPart;

const MAP_PARTS: [(MapPart, &str); 10] = [
    (MapPart::Land, "Land and water"),
    (MapPart::Coasts, "Coasts and lakes"),
    (MapPart::Rivers, "Rivers"),
    (MapPart::Borders, "Borders"),
    (MapPart::States, "States and provinces"),
    (MapPart::Counties, "US counties"),
    (MapPart::Places, "Place names"),
    (MapPart::Graticule, "Graticule"),
    (MapPart::RangeRings, "Range rings"),
    (MapPart::ScaleBar, "Scale bar"),
];

impl App {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        MenuBar::new().ui(ui, |ui| {
            for menu in MENUS {
                ui.menu_button(menu, |ui| self.menu(menu, ui));
            }
            ui.separator();
            self.projection_choice(ui);
            if ui.available_width() > 680.0 {
                ui.weak("Panes");
                for count in [1, 2, 4] {
                    let button =
                        ui.selectable_label(self.workspace.panes.len() == count, count.to_string());
                    if widgets::named(button, &format!("{count}-pane layout")).clicked() {
                        self.set_panes(count);
                    }
                }
                ui.separator();
                for (tool, label, help) in [
                    (
                        Tool::Ruler,
                        "Measure",
                        "Drag on the map for distance, bearing and the values along the line",
                    ),
                    (
                        Tool::Pin,
                        "Pin",
                        "Click the map to plot a point's values through the loop",
                    ),
                ] {
                    if ui
                        .selectable_label(self.tool == tool, label)
                        .on_hover_text(help)
                        .clicked()
                    {
                        toggle(&mut self.tool, tool);
                    }
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if ui.available_width() > 420.0 {
                    Tab::ALL
                        .into_iter()
                        .rev()
                        .for_each(|tab| self.tab_button(tab, ui));
                } else {
                    ui.menu_button("Details", |ui| {
                        Tab::ALL
                            .into_iter()
                            .for_each(|tab| self.tab_button(tab, ui))
                    });
                }
            });
        });
    }

    fn tab_button(&mut self, (tab, label): (Tab, &str), ui: &mut Ui) {
        let is_open = self.details.tab == Some(tab);
        if ui.selectable_label(is_open, label).clicked() {
            self.details.tab = (!is_open).then_some(tab);
        }
    }

    fn menu(&mut self, menu: &str, ui: &mut Ui) {
        for command in COMMANDS.iter().filter(|command| command.menu == menu) {
            if command.begins_group {
                ui.separator();
            }
            let keys = command
                .shortcut
                .map(|shortcut| ui.format_shortcut(&shortcut))
                .unwrap_or_default();
            let item = |ui: &mut Ui| match command.is_ticked {
                Some(is_ticked) => ui.checkbox(
                    &mut is_ticked(self),
                    (command.label, Atom::grow(), RichText::new(&keys).weak()),
                ),
                None => ui.add(Button::new(command.label).shortcut_text(&keys)),
            };
            if widgets::named(
                ui.add_enabled((command.is_enabled)(self), item),
                command.label,
            )
            .clicked()
            {
                (command.run)(self);
            }
        }
        if menu == "File" && !self.settings.values.recent.is_empty() {
            ui.separator();
            ui.menu_button("Recent", |ui| self.recent_list(ui));
        } else if menu == "View" {
            ui.separator();
            ui.menu_button("Units", |ui| self.unit_choices(ui));
        }
    }

    pub(super) fn recent_list(&mut self, ui: &mut Ui) {
        for path in self.settings.values.recent.clone() {
            if ui
                .add(Button::new(files::name_of(&path)).frame_when_inactive(false))
                .on_hover_text(path.display().to_string())
                .clicked()
            {
                self.open(vec![path]);
            }
        }
    }

    pub(super) fn unit_choices(&mut self, ui: &mut Ui) {
        let units = &mut self.workspace.options.units;
        let kinds: [(&str, _, &[&str]); 4] = [
            ("Temperature", &mut units.temperature, &["K", "°C", "°F"]),
            ("Speed", &mut units.speed, &["m/s", "kt", "mph"]),
            ("Depth", &mut units.depth, &["mm", "in"]),
            ("Distance", &mut units.distance, &["km", "nmi"]),
        ];
        eframe::egui::Grid::new("units").show(ui, |ui| {
            for (kind, chosen, names) in kinds {
                ui.weak(kind);
                ui.horizontal(|ui| {
                    ui.selectable_value(chosen, None, "own")
                        .on_hover_text("The product's own unit");
                    names.iter().for_each(|&name| {
                        drop(ui.selectable_value(chosen, Some(name.to_owned()), name))
                    });
                });
                ui.end_row();
            }
        });
    }

    pub(super) fn base_map_choices(&mut self, ui: &mut Ui) {
        let hidden = &mut self.workspace.options.hidden_map_parts;
        for (part, label) in MAP_PARTS {
            if ui.checkbox(&mut !hidden.contains(&part), label).clicked() && !hidden.remove(&part) {
                hidden.insert(part);
            }
        }
    }

    fn projection_choice(&mut self, ui: &mut Ui) {
        let present = self.pane().projection.clone();
        let label = ProjectionChoice::NAMED
            .into_iter()
            .find(|row| row.2 == present)
            .map_or("Custom projection", |row| row.1);
        let list = ComboBox::from_id_salt("projection")
            .width(90.0)
            .height(400.0)
            .selected_text(label)
            .show_ui(ui, |ui| {
                for (_, label, choice) in ProjectionChoice::NAMED {
                    if ui.selectable_label(choice == present, label).clicked() {
                        self.set_projection(choice);
                    }
                }
                if ui.selectable_label(false, "PROJ string…").clicked() {
                    let text = if let ProjectionChoice::Custom(text) = present {
                        text
                    } else {
                        "+proj=moll +lon_0=0".into()
                    };
                    self.dialog = Some(Dialog::Projection {
                        text,
                        complaint: None,
                    });
                }
            });
        widgets::named(list.response, "Projection").on_hover_text("The active pane's projection");
    }
}
