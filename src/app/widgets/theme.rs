//! The window's fonts, colours and icon.

use eframe::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use eframe::egui::{self, Context, FontData, FontFamily, Style, TextStyle};

use super::convert;
use crate::render::{Theme, fonts};
use crate::scene::Colour;

const FONT_SIZES: [(TextStyle, f32); 4] = [
    (TextStyle::Body, 12.5),
    (TextStyle::Button, 12.5),
    (TextStyle::Monospace, 11.5),
    (TextStyle::Small, 10.5),
];

/// The colours of the panels round the map.
struct PanelColours {
    text: Colour,
    weak_text: Colour,
    fill: Colour,
}

const DARK: PanelColours = PanelColours {
    text: Colour::rgb(0xD5DAE1),
    weak_text: Colour::rgb(0x939CA8),
    fill: Colour::rgb(0x191C21),
};
const LIGHT: PanelColours = PanelColours {
    text: Colour::rgb(0x22262C),
    weak_text: Colour::rgb(0x626A75),
    fill: Colour::rgb(0xF4F5F7),
};

pub fn install(context: &Context) {
    add_font(context, "sans", fonts::SANS, &FontFamily::Proportional);
    add_font(context, "mono", fonts::MONO, &FontFamily::Monospace);
    context.add_font(egui_material_icons::font_insert());
    context.all_styles_mut(adjust_style);
}

/// The font leads its own family. In the other one, it fills in the characters that are lacking.
fn add_font(context: &Context, name: &str, bytes: &'static [u8], main_family: &FontFamily) {
    let families = [FontFamily::Proportional, FontFamily::Monospace].map(|family| {
        let priority = if family == *main_family {
            FontPriority::Highest
        } else {
            FontPriority::Lowest
        };
        InsertFontFamily { family, priority }
    });
    context.add_font(FontInsert::new(
        name,
        FontData::from_static(bytes),
        families.into(),
    ));
}

fn adjust_style(style: &mut Style) {
    for (text_style, size) in FONT_SIZES {
        if let Some(font) = style.text_styles.get_mut(&text_style) {
            font.size = size;
        }
    }
    style.spacing.item_spacing = egui::vec2(6.0, 4.0);
    style.spacing.button_padding = egui::vec2(6.0, 2.0);
    style.spacing.scroll = egui::style::ScrollStyle::thin();

    let visuals = &mut style.visuals;
    let theme = if visuals.dark_mode {
        Theme::Dark
    } else {
        Theme::Light
    };
    let colours = match theme {
        Theme::Dark => DARK,
        Theme::Light => LIGHT,
    };
    visuals.widgets.noninteractive.fg_stroke.color = convert::colour(colours.text);
    visuals.widgets.inactive.fg_stroke.color = convert::colour(colours.text);
    visuals.weak_text_color = Some(convert::colour(colours.weak_text));
    visuals.panel_fill = convert::colour(colours.fill);
    visuals.window_fill = convert::colour(colours.fill);
    visuals.warn_fg_color = convert::colour(theme.colours().accent);
}

/// Switches egui to the map's theme.
pub fn follow(context: &Context, theme: Theme) {
    let wanted = match theme {
        Theme::Dark => egui::Theme::Dark,
        Theme::Light => egui::Theme::Light,
    };
    if context.options(|options| options.theme_preference) != wanted.into() {
        context.set_theme(wanted);
        context.request_repaint();
    }
}

pub fn icon() -> egui::IconData {
    eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/icon.png"))
        .unwrap_or_default()
}
