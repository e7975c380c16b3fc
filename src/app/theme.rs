//! The window's fonts, colours and icon, and conversions to egui's types.

use eframe::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use eframe::egui::{self, Color32, Context, FontData, FontFamily, Pos2, RichText, TextStyle, Ui};

use crate::render::{Theme, fonts};
use crate::scene::Colour;

pub fn install(context: &Context) {
    for (name, bytes, family) in
        [("sans", fonts::SANS, FontFamily::Proportional), ("mono", fonts::MONO, FontFamily::Monospace)]
    {
        // Each fills in the signs that the other lacks.
        let families = [FontFamily::Proportional, FontFamily::Monospace].map(|listed| InsertFontFamily {
            priority: if listed == family { FontPriority::Highest } else { FontPriority::Lowest },
            family: listed,
        });
        context.add_font(FontInsert::new(name, FontData::from_static(bytes), families.into()));
    }
    context.all_styles_mut(|style| {
        let sizes = [
            (TextStyle::Body, 12.5),
            (TextStyle::Button, 12.5),
            (TextStyle::Monospace, 11.5),
            (TextStyle::Small, 10.5),
        ];
        for (text_style, size) in sizes {
            style.text_styles.entry(text_style).and_modify(|font| font.size = size);
        }
        style.spacing.item_spacing = egui::vec2(6.0, 4.0);
        style.spacing.button_padding = egui::vec2(6.0, 2.0);
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        let (is_dark, visuals) = (style.visuals.dark_mode, &mut style.visuals);
        let [text, weak, panel] = if is_dark { [0xD5DAE1, 0x939CA8, 0x191C21] } else { [0x22262C, 0x626A75, 0xF4F5F7] }
            .map(|hex| colour(Colour::rgb(hex)));
        (visuals.widgets.noninteractive.fg_stroke.color, visuals.widgets.inactive.fg_stroke.color) = (text, text);
        (visuals.weak_text_color, visuals.panel_fill, visuals.window_fill) = (Some(weak), panel, panel);
        visuals.warn_fg_color = colour(if is_dark { Theme::Dark } else { Theme::Light }.inks().accent);
    });
}

pub fn follow(context: &Context, theme: Theme) {
    let wanted = if theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light };
    if context.options(|options| options.theme_preference) != wanted.into() {
        context.set_theme(wanted);
        context.request_repaint();
    }
}

pub fn icon() -> egui::IconData {
    eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).unwrap_or_default()
}

pub fn colour(Colour([red, green, blue, alpha]): Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

/// A position in the window as a point of a pane whose corner is `origin`.
pub fn point(position: Pos2, origin: Pos2) -> kurbo::Point {
    kurbo::Point::new((position.x - origin.x).into(), (position.y - origin.y).into())
}

pub fn position(point: kurbo::Point, origin: Pos2) -> Pos2 {
    origin + egui::vec2(point.x as f32, point.y as f32)
}

pub fn rect(rect: kurbo::Rect, origin: Pos2) -> egui::Rect {
    egui::Rect::from_min_max(position(rect.origin(), origin), position((rect.x1, rect.y1).into(), origin))
}

pub fn heading(ui: &mut Ui, words: &str) {
    ui.add_space(4.0);
    ui.label(RichText::new(words).strong().size(13.0));
}

pub fn warning(ui: &mut Ui, words: impl Into<RichText>) {
    ui.colored_label(ui.visuals().warn_fg_color, words);
}

/// A row of a list, as wide as the room, with its words on the left.
pub fn row(ui: &mut Ui, is_chosen: bool, words: impl Into<egui::WidgetText>, tail: &str) -> egui::Response {
    let button = egui::Button::selectable(is_chosen, words.into()).right_text(RichText::new(tail).weak().small());
    ui.add(button.truncate().min_size(egui::vec2(ui.available_width(), 0.0)))
}

/// A button with a sign on it, and words for pointers and screen readers.
pub fn sign_button(ui: &mut Ui, sign: &str, words: &str) -> egui::Response {
    named(ui.add(egui::Button::new(sign).frame_when_inactive(false)), words).on_hover_text(words)
}

/// Gives a widget that shows no words of its own a name for screen readers.
pub fn named(response: egui::Response, name: &str) -> egui::Response {
    response.ctx.accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

pub fn colour_button(ui: &mut Ui, chosen: &mut Colour, name: &str) -> bool {
    named(ui.color_edit_button_srgba_unmultiplied(&mut chosen.0), name).changed()
}

/// The triangle that opens a branch of a tree; with None, the same room left empty. Gives true on a click.
pub fn twisty(ui: &mut Ui, is_open: Option<bool>, name: &str) -> bool {
    let Some(is_open) = is_open else {
        return ui.allocate_exact_size(egui::vec2(12.0, 12.0), egui::Sense::hover()).1.clicked();
    };
    let (_, response) = ui.allocate_exact_size(egui::vec2(12.0, 12.0), egui::Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Fold or unfold {name}")));
    egui::collapsing_header::paint_default_icon(ui, f32::from(u8::from(is_open)), &response);
    response.clicked()
}
