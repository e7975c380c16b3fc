//! The controls for how the chosen layer is drawn.

use eframe::egui::{ComboBox, DragValue, Grid, ScrollArea, Slider, SliderClamping, Ui};

use super::{App, palettes, widgets};
use crate::render::{
    DisplayOptions, FieldDisplay, LayerField, LayerStyle, LegendColouring, RenderLayer,
};
use crate::scene::units::{Linear, pretty_unit, round_step};
use crate::scene::{Colour, Node, Quantity};

/// The unit in which a layer's values are shown, and how to get there from the stored one.
pub fn shown_unit(unit: &str, quantity: Quantity, look: &DisplayOptions) -> (String, Linear) {
    let (unit, convert) = look.units.for_quantity(unit, quantity);
    (pretty_unit(unit).to_owned(), convert)
}

/// A number that is stored in one unit and edited in another.
pub fn value_box(
    ui: &mut Ui,
    name: &str,
    value: &mut f64,
    (unit, convert): &(String, Linear),
    span: f64,
) -> bool {
    let mut shown = convert.apply(*value);
    let field = DragValue::new(&mut shown)
        .speed((span * convert.scale).abs() / 200.0)
        .range(-1e9..=1e9)
        .max_decimals(2)
        .suffix(format!(" {unit}"));
    let is_changed = widgets::named(ui.add(field), name).changed();
    if is_changed {
        *value = convert.undo(shown);
    }
    is_changed
}

/// A tick box that switches a setting between None and a value.
fn optional<'a, T>(
    ui: &mut Ui,
    label: &str,
    setting: &'a mut Option<T>,
    usual: T,
) -> Option<&'a mut T> {
    if ui.checkbox(&mut setting.is_some(), label).clicked() {
        *setting = setting.take().xor(Some(usual));
    }
    setting.as_mut()
}

impl App {
    pub(super) fn style_controls(&mut self, ui: &mut Ui) {
        let (look, slot) = (self.workspace.options.clone(), self.chosen_slot());
        let is_drawn = self.picture().is_some_and(|picture| {
            picture
                .prepared
                .sources
                .iter()
                .flatten()
                .any(|source| Some(source.0) == slot)
        });
        let shown = self.shown().filter(|_| is_drawn).map(|(layer, _)| layer);
        let mut wants_palette = false;
        let Some(style) = self.choice_mut().map(|layer| &mut layer.style) else {
            return;
        };
        Grid::new("style").num_columns(2).show(ui, |ui| {
            ui.spacing_mut().slider_width = 100.0;
            let label = ui.label("Opacity");
            ui.add(
                Slider::new(&mut style.opacity, 0.0..=1.0)
                    .clamping(SliderClamping::Edits)
                    .max_decimals(2),
            )
            .labelled_by(label.id);
            ui.end_row();
            if let Some(layer) = &shown {
                wants_palette = value_controls(ui, style, layer, &look);
                line_controls(ui, style, layer);
            }
        });
        if let Some(layer) = &shown {
            group_controls(ui, style, layer);
        }
        self.gallery.is_open |= wants_palette;
    }
}

/// Gives true if the user asks for the gallery.
fn value_controls(
    ui: &mut Ui,
    style: &mut LayerStyle,
    layer: &RenderLayer,
    look: &DisplayOptions,
) -> bool {
    let Some(LegendColouring {
        colouring,
        unit,
        quantity,
    }) = layer.legend_colouring(look)
    else {
        return false;
    };
    let ([low, high], unit) = (colouring.range(), shown_unit(unit, quantity, look));
    ui.label("Palette");
    let wants_palette = widgets::named(
        palettes::strip(ui, &colouring.palette, 150.0),
        "Choose palette",
    )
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
    if let Some(LayerField { field, .. }) = layer
        .fields()
        .next_back()
        .filter(|top| !top.field.is_classes())
    {
        ui.checkbox(&mut style.smooth, "Smooth");
        if field.has_contours() {
            let looks = [
                (FieldDisplay::Colours, "Colours"),
                (FieldDisplay::Contours, "Contours"),
                (FieldDisplay::Both, "Both"),
            ];
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                looks.into_iter().for_each(|(look, label)| {
                    drop(ui.selectable_value(&mut style.field, look, label))
                });
            });
        }
        ui.end_row();
        if style.field != FieldDisplay::Colours {
            let usual = round_step(unit.1.scale.abs() * (high - low) / 12.0);
            if let Some(interval) = optional(ui, "Interval", &mut style.contour_interval, usual) {
                widgets::named(
                    ui.add(
                        DragValue::new(interval)
                            .range(1e-6..=1e9)
                            .speed(usual / 20.0)
                            .suffix(format!(" {}", unit.0)),
                    ),
                    "Contour interval",
                );
            }
            ui.end_row();
        }
    } else if let Some(table) = layer.dotted_table() {
        ui.label("Quantity");
        let present = table
            .drawn_column(style.column.as_deref())
            .map(|(_, column)| column.heading())
            .unwrap_or_default();
        let list = ComboBox::from_id_salt("column")
            .width(150.0)
            .truncate()
            .selected_text(&present)
            .show_ui(ui, |ui| {
                for heading in table
                    .columns
                    .iter()
                    .filter(|column| column.quantity.is_some())
                    .map(|column| column.heading())
                {
                    if ui.selectable_label(heading == present, &heading).clicked() {
                        (style.column, style.range, style.threshold) = (Some(heading), None, None);
                    }
                }
            });
        widgets::named(list.response, "Quantity and level");
        ui.end_row();
    }
    wants_palette
}

fn line_controls(ui: &mut Ui, style: &mut LayerStyle, layer: &RenderLayer) {
    if style.field != FieldDisplay::Colours || layer.product.scene.descendants().any(Node::is_shape)
    {
        if let Some(colour) = optional(
            ui,
            "Line colour",
            &mut style.line_colour,
            Colour::rgb(0x6FD6F5),
        ) {
            widgets::colour_button(ui, colour, "Colour of lines");
        }
        ui.end_row();
        let label = ui.label("Line width");
        ui.add(
            Slider::new(&mut style.line_width, 0.5..=4.0)
                .clamping(SliderClamping::Edits)
                .max_decimals(1)
                .suffix("×"),
        )
        .labelled_by(label.id);
        ui.end_row();
    }
}

fn group_controls(ui: &mut Ui, style: &mut LayerStyle, layer: &RenderLayer) {
    let groups = layer.product.scene.children();
    if groups.len() > 1 || groups.iter().any(|group| !style.shows_group(group)) {
        ui.weak("Parts");
        ScrollArea::vertical()
            .id_salt("groups")
            .max_height(180.0)
            .auto_shrink([false, true])
            .show(ui, |ui| {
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
