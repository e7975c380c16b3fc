//! Small pieces of interface that several panels use. They know nothing of the app's state.
//!
//! Every widget has a name for screen readers, which is also how the tests find it.

pub mod chart;
pub mod convert;
mod hodograph;
pub mod panel;
pub mod theme;
mod values;

use std::collections::HashSet;
use std::fmt::Display;
use std::hash::Hash;

use eframe::egui::{
    self, AtomExt, Atoms, Button, Grid, IntoAtoms, Key, Label, Response, RichText, Sense, TextEdit,
    Ui, vec2,
};
pub use egui_material_icons::{MaterialIcon as Icon, icons};
pub use values::{ShownUnit, colour_button, palette_strip};

use crate::scene::Fact;
use crate::workspace::Stacking;

pub const ICON_SIZE: f32 = 17.0;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(4.0);
    ui.label(RichText::new(text).strong().size(13.0));
}

pub fn warning(ui: &mut Ui, message: impl Display) {
    ui.colored_label(ui.visuals().warn_fg_color, message.to_string());
}

/// Gives a widget that shows no text of its own a name for screen readers.
pub fn named(response: Response, name: &str) -> Response {
    response
        .ctx
        .accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

/// A row of a list, as wide as the room, with `text` on the left and `detail` on the right.
pub fn row(
    ui: &mut Ui,
    is_selected: bool,
    text: impl IntoAtoms<'static>,
    detail: &str,
) -> Response {
    let button =
        Button::selectable(is_selected, text).right_text(RichText::new(detail).weak().small());
    ui.add(button.truncate().min_size(vec2(ui.available_width(), 0.0)))
}

/// A series' name for a [`row`]. If it must be cut, the period or channel after its last comma
/// stays.
pub fn series_name(name: &str) -> Atoms<'static> {
    const LONGEST_QUALIFIER: usize = 20;
    match name.rsplit_once(", ") {
        Some((product, qualifier)) if qualifier.len() <= LONGEST_QUALIFIER => Atoms::new((
            format!("{product},").atom_shrink(true),
            qualifier.to_owned(),
        )),
        _ => Atoms::new(name.to_owned()),
    }
}

pub fn stacking_icon(stacking: Stacking) -> Icon {
    match stacking {
        Stacking::Image => icons::ICON_IMAGE,
        Stacking::Lines => icons::ICON_POLYLINE,
        Stacking::Page => icons::ICON_DESCRIPTION,
    }
}

pub fn icon_text(icon: Icon) -> RichText {
    icon.rich_text().size(ICON_SIZE)
}

/// A button that shows only an icon, and has no frame until it is pointed at or selected.
pub fn bare_icon(icon: Icon, is_selected: bool) -> Button<'static> {
    Button::selectable(is_selected, icon_text(icon)).small()
}

/// Adds a button with little room round its icon. `name` is its name for screen readers.
pub fn add_icon(ui: &mut Ui, button: Button<'_>, name: &str) -> Response {
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding.x, 3.0);
    let response = ui.add(button);
    ui.spacing_mut().button_padding.x = padding;
    named(response, name)
}

/// A button that shows an icon. `name` is its tooltip, and its name for screen readers.
pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    add_icon(ui, bare_icon(icon, false), name).on_hover_text(name)
}

/// A tooltip with a name, and a line about it.
pub fn with_help(response: Response, name: &str, help: &str) -> Response {
    let tooltip = |ui: &mut Ui| {
        ui.strong(name);
        if !help.is_empty() {
            ui.label(help);
        }
    };
    response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip)
}

/// A button that opens a list. Its text is cut if there is too little room.
pub fn list_button(text: impl Into<RichText>) -> Button<'static> {
    let arrow = icon_text(icons::ICON_ARROW_DROP_DOWN);
    Button::new((text.into().atom_shrink(true), arrow))
        .gap(0.0)
        .small()
        .truncate()
        .frame_when_inactive(false)
}

/// What a node of a tree shows of its children.
#[derive(Clone, Copy, PartialEq)]
pub enum Fold {
    /// It has none.
    Leaf,
    Folded,
    Unfolded,
}

/// The triangle that unfolds a node of a tree, or for a leaf the same room. Gives true on a click.
pub fn fold_button(ui: &mut Ui, fold: Fold, name: &str) -> bool {
    let size = vec2(12.0, 12.0);
    let openness = match fold {
        Fold::Leaf => {
            ui.allocate_exact_size(size, Sense::hover());
            return false;
        }
        Fold::Folded => 0.0,
        Fold::Unfolded => 1.0,
    };
    let (_, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Fold or unfold {name}"))
    });
    egui::collapsing_header::paint_default_icon(ui, openness, &response);
    response.clicked()
}

/// The nodes of a tree that are unfolded.
#[derive(Default)]
pub struct Unfolded<T>(HashSet<T>);

impl<T: Eq + Hash> Unfolded<T> {
    pub fn contains(&self, node: &T) -> bool {
        self.0.contains(node)
    }

    /// The fold of a node that has children.
    pub fn fold_of(&self, node: &T) -> Fold {
        if self.contains(node) {
            Fold::Unfolded
        } else {
            Fold::Folded
        }
    }

    pub fn unfold(&mut self, node: T) {
        self.0.insert(node);
    }

    pub fn toggle(&mut self, node: T) {
        if !self.0.remove(&node) {
            self.0.insert(node);
        }
    }
}

/// What happened to a line of text in this frame.
pub struct TextLine {
    pub response: Response,
    /// The user pressed Enter in it.
    pub is_entered: bool,
}

/// A line of text, named by its hint, that keeps the keyboard after Enter.
pub fn text_line(ui: &mut Ui, text: &mut String, hint: &str, width: f32) -> TextLine {
    let response = named(
        ui.add(
            TextEdit::singleline(text)
                .hint_text(hint)
                .desired_width(width),
        ),
        hint,
    );
    let is_entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if is_entered {
        response.request_focus();
    }
    TextLine {
        response,
        is_entered,
    }
}

/// As [`text_line`], for a dialog: it takes the keyboard whenever nothing else has it.
pub fn prompt(ui: &mut Ui, text: &mut String, hint: &str) -> TextLine {
    let line = text_line(ui, text, hint, f32::INFINITY);
    if ui.memory(|memory| memory.focused().is_none()) {
        line.response.request_focus();
    }
    line
}

/// The inside of a dialog that asks one question. Gives the answer whose button was clicked.
pub fn question<T: Copy>(
    ui: &mut Ui,
    title: &str,
    explanation: &str,
    answers: &[(&str, T)],
) -> Option<T> {
    ui.set_width(400.0);
    heading(ui, title);
    ui.label(explanation);
    ui.separator();
    let mut clicked = None;
    ui.horizontal(|ui| {
        for &(label, answer) in answers {
            if ui.button(label).clicked() {
                clicked = Some(answer);
            }
        }
    });
    clicked
}

/// Names and values in two columns that wrap.
pub fn fact_grid<'a>(ui: &mut Ui, id: &str, facts: impl Iterator<Item = &'a Fact>) {
    let width = (ui.available_width() - 16.0) / 2.0;
    Grid::new(id)
        .striped(true)
        .min_col_width(width)
        .max_col_width(width)
        .show(ui, |ui| {
            for fact in facts {
                ui.add(Label::new(RichText::new(&*fact.name).weak()).wrap());
                ui.add(Label::new(&fact.value).wrap());
                ui.end_row();
            }
        });
}
