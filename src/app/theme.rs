//! The window's fonts, colours and icon, and conversions to egui's types.

use eframe::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use eframe::egui::{self, Color32, Context, FontData, FontFamily, Pos2, TextStyle};

use crate::render::{Theme, fonts};
use crate::scene::Colour;

pub fn install(context: &Context) {
    for (name, bytes, family) in [
        ("sans", fonts::SANS, FontFamily::Proportional),
        ("mono", fonts::MONO, FontFamily::Monospace),
    ] {
        // Each fills in the signs that the other lacks.
        let families =
            [FontFamily::Proportional, FontFamily::Monospace].map(|listed| InsertFontFamily {
                priority: if listed == family {
                    FontPriority::Highest
                } else {
                    FontPriority::Lowest
                },
                family: listed,
            });
        context.add_font(FontInsert::new(
            name,
            FontData::from_static(bytes),
            families.into(),
        ));
    }
    context.all_styles_mut(|style| {
        let sizes = [
            (TextStyle::Body, 12.5),
            (TextStyle::Button, 12.5),
            (TextStyle::Monospace, 11.5),
            (TextStyle::Small, 10.5),
        ];
        for (text_style, size) in sizes {
            style
                .text_styles
                .entry(text_style)
                .and_modify(|font| font.size = size);
        }
        style.spacing.item_spacing = egui::vec2(6.0, 4.0);
        style.spacing.button_padding = egui::vec2(6.0, 2.0);
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        let (is_dark, visuals) = (style.visuals.dark_mode, &mut style.visuals);
        let [text, weak, panel] = if is_dark {
            [0xD5DAE1, 0x939CA8, 0x191C21]
        } else {
            [0x22262C, 0x626A75, 0xF4F5F7]
        }
        .map(|hex| colour(Colour::rgb(hex)));
        (
            visuals.widgets.noninteractive.fg_stroke.color,
            visuals.widgets.inactive.fg_stroke.color,
        ) = (text, text);
        (
            visuals.weak_text_color,
            visuals.panel_fill,
            visuals.window_fill,
        ) = (Some(weak), panel, panel);
        visuals.warn_fg_color = colour(
            if is_dark { Theme::Dark } else { Theme::Light }
                .colours()
                .accent,
        );
    });
}

pub fn follow(context: &Context, theme: Theme) {
    let wanted = if theme == Theme::Dark {
        egui::Theme::Dark
    } else {
        egui::Theme::Light
    };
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
    kurbo::Point::new(
        (position.x - origin.x).into(),
        (position.y - origin.y).into(),
    )
}

pub fn position(point: kurbo::Point, origin: Pos2) -> Pos2 {
    origin + egui::vec2(point.x as f32, point.y as f32)
}

pub fn rect(rect: kurbo::Rect, origin: Pos2) -> egui::Rect {
    egui::Rect::from_min_max(
        position(rect.origin(), origin),
        position((rect.x1, rect.y1).into(), origin),
    )
}
