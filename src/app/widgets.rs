//! Small widgets that several panels use.

use eframe::egui::{self, AtomExt, Atoms, IntoAtoms, Key, RichText, TextEdit, Ui};

use crate::scene::Colour;

pub fn heading(ui: &mut Ui, words: &str) {
    ui.add_space(4.0);
    ui.label(RichText::new(words).strong().size(13.0));
}

pub fn warning(ui: &mut Ui, words: impl Into<RichText>) {
    ui.colored_label(ui.visuals().warn_fg_color, words);
}

/// A row of a list, as wide as the room, with its words on the left.
pub fn row(
    ui: &mut Ui,
    is_chosen: bool,
    words: impl IntoAtoms<'static>,
    tail: &str,
) -> egui::Response {
    let button =
        egui::Button::selectable(is_chosen, words).right_text(RichText::new(tail).weak().small());
    ui.add(
        button
            .truncate()
            .min_size(egui::vec2(ui.available_width(), 0.0)),
    )
}

/// A series' name for a [`row`]. If it must be cut, the period, layer or channel after its last comma stays.
pub fn series_name(name: &str) -> Atoms<'static> {
    const LONGEST_QUALIFIER: usize = 20;
    match name.rsplit_once(", ") {
        Some((subject, qualifier)) if qualifier.len() <= LONGEST_QUALIFIER => Atoms::new((
            format!("{subject},").atom_shrink(true),
            qualifier.to_owned(),
        )),
        _ => Atoms::new(name.to_owned()),
    }
}

/// A button with a sign on it, and words for pointers and screen readers.
pub fn sign_button(ui: &mut Ui, sign: &str, words: &str) -> egui::Response {
    named(
        ui.add(egui::Button::new(sign).frame_when_inactive(false)),
        words,
    )
    .on_hover_text(words)
}

/// Gives a widget that shows no words of its own a name for screen readers.
pub fn named(response: egui::Response, name: &str) -> egui::Response {
    response
        .ctx
        .accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

pub fn colour_button(ui: &mut Ui, chosen: &mut Colour, name: &str) -> bool {
    // egui rounds a translucent colour each time that it shows it.
    let mut shown = chosen.0;
    let is_changed = named(ui.color_edit_button_srgba_unmultiplied(&mut shown), name).changed();
    if is_changed {
        chosen.0 = shown;
    }
    is_changed
}

/// The triangle that opens a branch of a tree; with None, the same room left empty. Gives true on a click.
pub fn twisty(ui: &mut Ui, is_open: Option<bool>, name: &str) -> bool {
    let Some(is_open) = is_open else {
        return ui
            .allocate_exact_size(egui::vec2(12.0, 12.0), egui::Sense::hover())
            .1
            .clicked();
    };
    let (_, response) = ui.allocate_exact_size(egui::vec2(12.0, 12.0), egui::Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Fold or unfold {name}"))
    });
    egui::collapsing_header::paint_default_icon(ui, f32::from(u8::from(is_open)), &response);
    response.clicked()
}

/// A line of text, named by its hint, that keeps the keyboard after Enter. Also gives true on Enter.
pub fn text_line(ui: &mut Ui, text: &mut String, hint: &str, width: f32) -> (egui::Response, bool) {
    let field = named(
        ui.add(
            TextEdit::singleline(text)
                .hint_text(hint)
                .desired_width(width),
        ),
        hint,
    );
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if is_entered {
        field.request_focus();
    }
    (field, is_entered)
}

/// As [`text_line`], for a dialog: it takes the keyboard whenever nothing else has it.
pub fn prompt(ui: &mut Ui, text: &mut String, hint: &str) -> (egui::Response, bool) {
    let (field, is_entered) = text_line(ui, text, hint, f32::INFINITY);
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    (field, is_entered)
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
    let mut chosen = None;
    ui.horizontal(|ui| {
        for &(label, answer) in answers {
            if ui.button(label).clicked() {
                chosen = Some(answer);
            }
        }
    });
    chosen
}
