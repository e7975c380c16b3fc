//! The active pane's layers, and the style of the chosen one.

use eframe::egui::{Align, CollapsingHeader, ComboBox, DragValue, Grid, Layout, ScrollArea, Slider, Ui};

use super::{App, palettes, theme};
use crate::render::{FieldLook, Layer, Look, Style};
use crate::scene::units::{Linear, pretty_unit};
use crate::scene::{Colour, Content, Geometry, Quantity};

/// The unit in which a layer's values are shown, and how to get there from the stored one.
pub fn shown_unit(unit: &str, quantity: Quantity, look: &Look) -> (String, Linear) {
    let (unit, convert) = look.units.for_unit(unit);
    (
        pretty_unit(unit).to_owned(),
        if quantity == Quantity::Difference { Linear { offset: 0.0, ..convert } } else { convert },
    )
}

/// A number that is stored in one unit and edited in another.
pub fn value_box(ui: &mut Ui, name: &str, value: &mut f64, (unit, convert): &(String, Linear), span: f64) -> bool {
    let mut shown = convert.apply(*value);
    let field = DragValue::new(&mut shown)
        .speed((span * convert.scale).abs() / 200.0)
        .range(-1e9..=1e9)
        .max_decimals(2)
        .suffix(format!(" {unit}"));
    let is_changed = theme::named(ui.add(field), name).changed();
    if is_changed {
        *value = convert.undo(shown);
    }
    is_changed
}

/// A tick box that switches a setting between None and a value.
fn optional<'a, T>(ui: &mut Ui, label: &str, setting: &'a mut Option<T>, usual: T) -> Option<&'a mut T> {
    if ui.checkbox(&mut setting.is_some(), label).clicked() {
        *setting = setting.take().xor(Some(usual));
    }
    setting.as_mut()
}

impl App {
    pub(super) fn move_layer(&mut self, places: isize) {
        let Some(slot) = self.chosen_slot() else { return };
        if let Some(to) = slot.checked_add_signed(places).filter(|to| *to < self.pane().layers.len()) {
            self.pane_mut().layers.swap(slot, to);
            self.chosen_layer = Some(to);
        }
    }

    pub(super) fn remove_layer(&mut self) {
        if let Some(slot) = self.chosen_slot() {
            self.pane_mut().layers.remove(slot);
            self.chosen_layer = None;
        }
    }

    pub(super) fn layer_list(&mut self, ui: &mut Ui) {
        let title = if self.workspace.panes.len() > 1 {
            format!("Layers of pane {}", self.active_pane + 1)
        } else {
            "Layers of the pane".into()
        };
        theme::heading(ui, &title);
        for slot in (0..self.pane().layers.len()).rev() {
            let is_chosen = self.chosen_slot() == Some(slot);
            let is_missing =
                self.pane().layers.get(slot).is_some_and(|layer| self.catalog.frames(&layer.series).is_empty());
            ui.horizontal(|ui| {
                let Some(layer) = self.pane_mut().layers.get_mut(slot) else { return };
                let name = layer.series.to_string();
                theme::named(ui.checkbox(&mut layer.visible, ""), &format!("Draw {name}"));
                let tail = [(is_missing, "missing"), (layer.solo, "solo"), (layer.held_at.is_some(), "held")]
                    .into_iter()
                    .find(|row| row.0);
                if theme::named(
                    theme::row(ui, is_chosen, &name, tail.map_or("", |row| row.1)),
                    &format!("Choose {name}"),
                )
                .clicked()
                {
                    self.chosen_layer = Some(slot);
                }
            });
        }
        if self.chosen_slot().is_some() {
            ui.add_space(2.0);
            ui.horizontal(|ui| self.layer_buttons(ui));
            self.style_controls(ui);
        }
        ui.add_space(4.0);
        CollapsingHeader::new("Base map").show(ui, |ui| self.base_map_choices(ui));
        CollapsingHeader::new("Display units").show(ui, |ui| self.unit_choices(ui));
    }

    fn layer_buttons(&mut self, ui: &mut Ui) {
        let time = self.shown().and_then(|(layer, _)| layer.product.time);
        let Some(layer) = self.choice_mut() else { return };
        ui.toggle_value(&mut layer.solo, "Solo").on_hover_text("Hide the other layers");
        if ui
            .selectable_label(layer.held_at.is_some(), "Hold")
            .on_hover_text("Keep this frame while the time moves. Overlay the series again to compare two times.")
            .clicked()
        {
            layer.held_at = layer.held_at.xor(time);
        }
        let series = layer.series.clone();
        if theme::sign_button(ui, "Fit", "Fit this layer, in its own projection").clicked() {
            self.fit_to(Some(series));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if theme::sign_button(ui, "×", "Remove layer").clicked() {
                self.remove_layer();
            }
            for (sign, words, places) in [("↓", "Lower layer", -1), ("↑", "Raise layer", 1)] {
                if theme::sign_button(ui, sign, words).clicked() {
                    self.move_layer(places);
                }
            }
        });
    }

    fn style_controls(&mut self, ui: &mut Ui) {
        let (look, slot) = (self.workspace.look.clone(), self.chosen_slot());
        let is_drawn = self
            .picture()
            .is_some_and(|picture| picture.prepared.sources.iter().flatten().any(|source| Some(source.0) == slot));
        let shown = self.shown().filter(|_| is_drawn).map(|(layer, _)| layer);
        let mut wants_palette = false;
        let Some(style) = self.choice_mut().map(|layer| &mut layer.style) else { return };
        Grid::new("style").num_columns(2).show(ui, |ui| {
            ui.spacing_mut().slider_width = 100.0;
            let label = ui.label("Opacity");
            ui.add(Slider::new(&mut style.opacity, 0.0..=1.0).max_decimals(2)).labelled_by(label.id);
            ui.end_row();
            if let Some(layer) = &shown {
                wants_palette = value_controls(ui, style, layer, &look);
                line_controls(ui, style, layer);
            }
        });
        shown.iter().for_each(|layer| group_controls(ui, style, layer));
        self.gallery.is_open |= wants_palette;
    }
}

/// Gives true if the user asks for the gallery.
fn value_controls(ui: &mut Ui, style: &mut Style, layer: &Layer, look: &Look) -> bool {
    let Some((colouring, unit, quantity)) = layer.legend_colouring(look) else { return false };
    let ([low, high], unit) = (colouring.range(), shown_unit(unit, quantity, look));
    ui.label("Palette");
    let wants_palette = theme::named(palettes::strip(ui, &colouring.palette, 150.0), "Choose palette")
        .on_hover_text(&colouring.palette.name)
        .clicked();
    ui.end_row();
    if let Some(range) = optional(ui, "Range", &mut style.range, [low, high]) {
        ui.horizontal(|ui| {
            range
                .iter_mut()
                .zip(["Low end", "High end"])
                .for_each(|(end, name)| _ = value_box(ui, name, end, &unit, high - low))
        });
    }
    ui.end_row();
    if let Some(threshold) = optional(ui, "Hide below", &mut style.threshold, low.max(0.0)) {
        value_box(ui, "Threshold", threshold, &unit, high - low);
    }
    ui.end_row();
    if let Some((_, field)) = layer.fields().next_back().filter(|(_, field)| !field.is_classes()) {
        ui.checkbox(&mut style.smooth, "Smooth");
        if matches!(field.geometry, Geometry::Grid { .. }) {
            let looks = [(FieldLook::Colours, "Colours"), (FieldLook::Contours, "Contours"), (FieldLook::Both, "Both")];
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                looks.into_iter().for_each(|(look, label)| drop(ui.selectable_value(&mut style.field, look, label)));
            });
        }
        ui.end_row();
        if style.field != FieldLook::Colours {
            let usual = crate::scene::units::round_step(unit.1.scale.abs() * (high - low) / 12.0);
            if let Some(interval) = optional(ui, "Interval", &mut style.contour_interval, usual) {
                theme::named(
                    ui.add(
                        DragValue::new(interval).range(1e-6..=1e9).speed(usual / 20.0).suffix(format!(" {}", unit.0)),
                    ),
                    "Contour interval",
                );
            }
            ui.end_row();
        }
    } else if let Some(table) = layer.dotted_table() {
        ui.label("Quantity");
        let present =
            table.drawn_column(style.column.as_deref()).map(|(_, column)| column.heading()).unwrap_or_default();
        let list = ComboBox::from_id_salt("column").width(150.0).truncate().selected_text(&present).show_ui(ui, |ui| {
            for heading in
                table.columns.iter().filter(|column| column.quantity.is_some()).map(|column| column.heading())
            {
                if ui.selectable_label(heading == present, &heading).clicked() {
                    (style.column, style.range, style.threshold) = (Some(heading), None, None);
                }
            }
        });
        theme::named(list.response, "Quantity and level");
        ui.end_row();
    }
    wants_palette
}

fn line_controls(ui: &mut Ui, style: &mut Style, layer: &Layer) {
    let is_drawn = |node: &crate::scene::Node| matches!(node.content, Content::Line(_) | Content::Mark(_));
    if style.field != FieldLook::Colours || layer.product.scene.descendants().any(is_drawn) {
        if let Some(colour) = optional(ui, "Line colour", &mut style.line_colour, Colour::rgb(0x6FD6F5)) {
            theme::colour_button(ui, colour, "Colour of lines");
        }
        ui.end_row();
        let label = ui.label("Line width");
        ui.add(Slider::new(&mut style.line_width, 0.5..=4.0).max_decimals(1).suffix("×")).labelled_by(label.id);
        ui.end_row();
    }
}

fn group_controls(ui: &mut Ui, style: &mut Style, layer: &Layer) {
    let groups = layer.product.scene.children();
    if groups.len() > 1 || groups.iter().any(|group| !style.shows_group(group)) {
        ui.weak("Parts");
        ScrollArea::vertical().id_salt("groups").max_height(180.0).auto_shrink([false, true]).show(ui, |ui| {
            ui.style_mut().wrap_mode = Some(eframe::egui::TextWrapMode::Truncate);
            for group in groups.iter().take(400) {
                let mut is_shown = style.shows_group(group);
                if ui.checkbox(&mut is_shown, group.name()).changed() {
                    style.groups.insert(group.name().to_owned(), is_shown);
                }
            }
        });
    }
}
