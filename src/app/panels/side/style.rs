//! The controls for how the selected layer is drawn.
//!
//! They edit a copy of the layer's style, which becomes one action if it has changed. Which
//! controls there are depends on the product, so a layer that is not drawn has only its opacity.

use eframe::egui::{
    ComboBox, DragValue, Grid, ScrollArea, Slider, SliderClamping, TextWrapMode, Ui,
};

use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets::{self, ShownUnit};
use crate::render::{DisplayOptions, FieldDisplay, LayerStyle, RenderLayer};
use crate::scene::units::round_step;
use crate::scene::{Area, Colour, Field, Node, Table};
use crate::workspace::Action;

const FIELD_DISPLAYS: [(FieldDisplay, &str); 3] = [
    (FieldDisplay::Colours, "Colours"),
    (FieldDisplay::Contours, "Contours"),
    (FieldDisplay::Both, "Both"),
];
/// The interval that is first offered gives about this many contours.
const DEFAULT_CONTOUR_COUNT: f64 = 12.0;
const DEFAULT_LINE_COLOUR: Colour = Colour::rgb(0x6FD6F5);
const MOST_GROUPS: usize = 400;

pub fn show(state: &SharedState, actions: &mut Actions, ui: &mut Ui) {
    let Some(layer) = state.editor.layer() else {
        return;
    };
    let drawn = state.selected_drawn_layer().map(|drawn| &drawn.layer);
    if drawn.is_none() && state.pane().is_input(layer.id) {
        ui.weak("An input is not drawn. Select the layer above it to style the result.");
        return;
    }

    let mut style = layer.style.clone();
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
        if let Some(drawn) = drawn {
            if let Some(table) = drawn.product.attribute_table() {
                attribute_rows(&mut style, table, ui);
                fill_row(&mut style, drawn, ui);
            }
            colour_rows(&mut style, drawn, state.options(), actions, ui);
            line_rows(&mut style, drawn, ui);
        }
    });
    if let Some(drawn) = drawn {
        group_boxes(&mut style, drawn, ui);
    }
    if style != layer.style {
        actions.push(Action::SetStyle {
            layer: layer.id,
            style: Box::new(style),
        });
    }
}

/// A tick box that switches a setting between None and `default`. Gives the value while it is on.
fn optional<'a, T>(
    ui: &mut Ui,
    label: &str,
    setting: &'a mut Option<T>,
    default: T,
) -> Option<&'a mut T> {
    let mut is_on = setting.is_some();
    if ui.checkbox(&mut is_on, label).changed() {
        *setting = is_on.then_some(default);
    }
    setting.as_mut()
}

fn colour_rows(
    style: &mut LayerStyle,
    drawn: &RenderLayer,
    options: &DisplayOptions,
    actions: &mut Actions,
    ui: &mut Ui,
) {
    let Some(legend) = drawn.legend_colouring(options) else {
        return;
    };
    let palette = &legend.colouring.palette;
    ui.label("Palette");
    if widgets::named(widgets::palette_strip(ui, palette), "Choose palette")
        .on_hover_text(&palette.name)
        .clicked()
    {
        actions.push(AppAction::ShowPalettes);
    }
    ui.end_row();

    let unit = ShownUnit::of(legend.unit, legend.quantity, options);
    let [low, high] = legend.colouring.range();
    let span = high - low;
    if let Some([low_end, high_end]) = optional(ui, "Range", &mut style.range, [low, high]) {
        ui.horizontal(|ui| {
            unit.value_box(ui, "Low end", low_end, span);
            unit.value_box(ui, "High end", high_end, span);
        });
    }
    ui.end_row();
    if let Some(threshold) = optional(ui, "Hide below", &mut style.threshold, low.max(0.0)) {
        unit.value_box(ui, "Threshold", threshold, span);
    }
    ui.end_row();

    if let Some(top) = drawn.fields().next_back()
        && !top.field.is_classes()
    {
        field_rows(style, top.field, &unit, span, ui);
    } else if let Some(table) = drawn.dotted_table() {
        column_row(style, table, ui);
    }
}

/// `span` is the width of the colour range, in the stored unit.
fn field_rows(style: &mut LayerStyle, field: &Field, unit: &ShownUnit, span: f64, ui: &mut Ui) {
    ui.checkbox(&mut style.smooth, "Smooth");
    if field.has_contours() {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for (display, label) in FIELD_DISPLAYS {
                ui.selectable_value(&mut style.field, display, label);
            }
        });
    }
    ui.end_row();

    if style.field != FieldDisplay::Colours {
        let default = round_step(unit.shown_from_stored.scale.abs() * span / DEFAULT_CONTOUR_COUNT);
        if let Some(interval) = optional(ui, "Interval", &mut style.contour_interval, default) {
            let number = DragValue::new(interval)
                .range(1e-6..=1e9)
                .speed(default / 20.0)
                .suffix(format!(" {}", unit.name));
            widgets::named(ui.add(number), "Contour interval");
        }
        ui.end_row();
    }
}

/// Which column of a table of soundings colours its dots.
fn column_row(style: &mut LayerStyle, table: &Table, ui: &mut Ui) {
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
            for column in table
                .columns
                .iter()
                .filter(|column| column.quantity.is_some())
            {
                let heading = column.heading();
                if ui.selectable_label(heading == present, &heading).clicked() {
                    style.column = Some(heading);
                    // These were in the unit of the last column.
                    style.range = None;
                    style.threshold = None;
                }
            }
        });
    widgets::named(list.response, "Quantity and level");
    ui.end_row();
}

/// Which attributes colour and label a map layer.
fn attribute_rows(style: &mut LayerStyle, table: &Table, ui: &mut Ui) {
    if table.columns.is_empty() {
        return;
    }
    let colour_choices = [(None, "The file's colours")];
    if attribute_list(
        ui,
        "Colour by",
        &mut style.colour_by,
        &colour_choices,
        table,
    ) {
        // These were for the numbers of the last attribute.
        style.range = None;
        style.threshold = None;
    }
    let label_choices = [(None, "Name"), (Some(String::new()), "No labels")];
    attribute_list(ui, "Label by", &mut style.label_by, &label_choices, table);
}

/// A row with a list of `first_choices` and then the attributes. Returns whether it was changed.
fn attribute_list(
    ui: &mut Ui,
    title: &str,
    setting: &mut Option<String>,
    first_choices: &[(Option<String>, &str)],
    table: &Table,
) -> bool {
    let before = setting.clone();
    let present = match first_choices.iter().find(|(choice, _)| *choice == before) {
        Some((_, text)) => text,
        None => before.as_deref().unwrap_or_default(),
    };
    ui.label(title);
    let list = ComboBox::from_id_salt(title)
        .width(150.0)
        .truncate()
        .selected_text(present)
        .show_ui(ui, |ui| {
            for (choice, text) in first_choices {
                ui.selectable_value(setting, choice.clone(), *text);
            }
            ui.separator();
            for column in &table.columns {
                ui.selectable_value(setting, Some(column.name.clone()), &column.name);
            }
        });
    widgets::named(list.response, &format!("{title} attribute"));
    ui.end_row();
    *setting != before
}

/// The box shows whether the areas are filled, be it by the file's wish or the user's.
fn fill_row(style: &mut LayerStyle, drawn: &RenderLayer, ui: &mut Ui) {
    let mut areas = drawn
        .product
        .scene
        .descendants()
        .filter_map(Node::area)
        .peekable();
    if areas.peek().is_none() {
        return;
    }
    let mut opacity = match style.fill {
        Some(chosen) => chosen,
        None if style.colour_by.is_some() => Area::USUAL_FILL_OPACITY,
        None => areas
            .find_map(|area| area.fill)
            .map_or(0.0, |fill| fill.opacity()),
    };
    let mut is_filled = opacity > 0.0;
    if ui.checkbox(&mut is_filled, "Fill").changed() {
        style.fill = Some(if is_filled {
            Area::USUAL_FILL_OPACITY
        } else {
            0.0
        });
    }
    let slider = Slider::new(&mut opacity, 0.0..=1.0)
        .clamping(SliderClamping::Edits)
        .max_decimals(2);
    if widgets::named(ui.add(slider), "Fill opacity").changed() {
        style.fill = Some(opacity);
    }
    ui.end_row();
}

fn line_rows(style: &mut LayerStyle, drawn: &RenderLayer, ui: &mut Ui) {
    let has_lines = style.field != FieldDisplay::Colours
        || drawn.product.scene.descendants().any(Node::is_shape);
    if !has_lines {
        return;
    }
    if let Some(colour) = optional(
        ui,
        "Line colour",
        &mut style.line_colour,
        DEFAULT_LINE_COLOUR,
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

/// A tick box for each top-level group of the scene, unless there is only one and it is on.
fn group_boxes(style: &mut LayerStyle, drawn: &RenderLayer, ui: &mut Ui) {
    let groups = drawn.product.scene.children();
    if groups.len() <= 1 && groups.iter().all(|group| style.shows_group(group)) {
        return;
    }
    ui.weak("Parts");
    ScrollArea::vertical()
        .id_salt("groups")
        .max_height(180.0)
        .auto_shrink([false, true])
        .show(ui, |ui| {
            ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
            for group in groups.iter().take(MOST_GROUPS) {
                let mut is_shown = style.shows_group(group);
                if ui.checkbox(&mut is_shown, group.name()).changed() {
                    style.groups.insert(group.name().to_owned(), is_shown);
                }
            }
        });
}
