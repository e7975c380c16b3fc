//! The colours of the dark and the light theme.

use serde::{Deserialize, Serialize};

use crate::scene::Colour;

/// Whether pictures have a dark or a light background.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    #[default]
    Dark,
    Light,
}

/// Every colour that a theme decides.
pub struct ThemeColours {
    /// Beyond the edge of the map, and behind a page.
    pub background: Colour,
    pub water: Colour,
    pub land: Colour,
    pub urban: Colour,
    pub river: Colour,
    pub road: Colour,
    /// Runways, and the codes of airports.
    pub airport: Colour,
    /// Coasts, borders and the base map's other lines use this at several opacities.
    pub boundary: Colour,
    /// The names of towns.
    pub place: Colour,
    pub text: Colour,
    pub secondary_text: Colour,
    /// The outline that sets text and lines off from what is beneath them.
    pub halo: Colour,
    /// The panel behind a title, a legend or the scale bar.
    pub overlay: Colour,
    /// Notices, the ruler, the pin and the swipe's divider.
    pub accent: Colour,
    /// The lines of the charts in one pane take these in turn.
    pub charts: [Colour; 6],
}

static DARK: ThemeColours = ThemeColours {
    background: Colour::rgb(0x0B0D11),
    water: Colour::rgb(0x101A26),
    land: Colour::rgb(0x20242A),
    urban: Colour::rgb(0x2C2F35),
    river: Colour::rgb(0x6FA8E6),
    road: Colour::rgb(0xEDB583),
    airport: Colour::rgb(0xDCCBFF),
    boundary: Colour::rgb(0xC3CAD4),
    place: Colour::rgb(0xE9ECF1),
    text: Colour::rgb(0xF0F2F5),
    secondary_text: Colour::rgb(0xA9B1BC),
    halo: Colour::rgb(0x101318),
    overlay: Colour([0x12, 0x15, 0x1A, 0xE0]),
    accent: Colour::rgb(0xFFC53D),
    charts: [
        Colour::rgb(0xF5E08C),
        Colour::rgb(0x6FD6F5),
        Colour::rgb(0xF79AD3),
        Colour::rgb(0x9BE88A),
        Colour::rgb(0xFFA866),
        Colour::rgb(0xC3B1FF),
    ],
};

static LIGHT: ThemeColours = ThemeColours {
    background: Colour::rgb(0xFFFFFF),
    water: Colour::rgb(0xD6E4F0),
    land: Colour::rgb(0xF5F3EE),
    urban: Colour::rgb(0xE8E3D9),
    river: Colour::rgb(0x4C88C0),
    road: Colour::rgb(0x9A5420),
    airport: Colour::rgb(0x4A2A8C),
    boundary: Colour::rgb(0x39404A),
    place: Colour::rgb(0x2B3038),
    text: Colour::rgb(0x14171C),
    secondary_text: Colour::rgb(0x525A66),
    halo: Colour::rgb(0xFFFFFF),
    overlay: Colour([0xFF, 0xFF, 0xFF, 0xE6]),
    accent: Colour::rgb(0xB4500A),
    charts: [
        Colour::rgb(0x5A3A10),
        Colour::rgb(0x0A5FA8),
        Colour::rgb(0xA81E78),
        Colour::rgb(0x1E7828),
        Colour::rgb(0xC2500A),
        Colour::rgb(0x5A3CBE),
    ],
};

impl Theme {
    pub fn colours(self) -> &'static ThemeColours {
        match self {
            Self::Dark => &DARK,
            Self::Light => &LIGHT,
        }
    }

    /// A product's colour, lightened or darkened just enough to be seen on this theme's background.
    pub fn legible(self, colour: Colour) -> Colour {
        let [red, green, blue, alpha] = colour.0;
        // From 0 for black to 1 for white.
        let luma =
            (0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue)) / 255.0;
        match self {
            Self::Dark if luma < 0.28 => {
                let target_luma = 0.45;
                let white = Colour([255, 255, 255, alpha]);
                colour.towards(white, (target_luma - luma) / (1.0 - luma))
            }
            Self::Light if luma > 0.55 => {
                let target_luma = (1.1 - luma).max(0.35);
                let black = Colour([0, 0, 0, alpha]);
                colour.towards(black, 1.0 - target_luma / luma)
            }
            _ => colour,
        }
    }
}
