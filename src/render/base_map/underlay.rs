//! What lies under the base map's lines, which decides how they must be drawn to show.

use kurbo::BezPath;

use crate::render::drawing::{Drawing, Paint};
use crate::render::{FieldDisplay, RenderRequest, Theme, ThemeColours};
use crate::scene::{Colour, Dash, Field, Quantity, Scale};

const BOUNDARY_OVER_CLOUD: Colour = Colour::rgb(0xFFD98C);

/// What a line of the base map stands for, which decides its colour.
#[derive(Clone, Copy)]
pub enum Ink {
    /// Coasts, borders and range rings.
    Boundary,
    /// The borders within a country.
    Division,
    Water,
    Road,
    Runway,
}

/// How a line of the base map is drawn at the present scale.
#[derive(Clone, Copy)]
pub struct LineStyle {
    pub ink: Ink,
    pub width: f64,
    pub dash: Dash,
    pub opacity: f32,
}

/// What boundaries are drawn over. Where fields differ, the variant that is listed last wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Underlay {
    /// Only the base map's land and water.
    Ground,
    /// A field that may have any colour, even that of the lines, so they are drawn more firmly.
    Colours,
    /// A mostly grey satellite image, over which boundaries are yellow.
    Cloud,
}

impl Underlay {
    pub fn of_request(request: &RenderRequest) -> Self {
        let mut underlay = Self::Ground;
        for layer in request.layers_on_map() {
            if layer.style.field == FieldDisplay::Contours {
                continue;
            }
            for shown in layer.fields() {
                underlay = underlay.max(Self::of_field(shown.field));
            }
        }
        underlay
    }

    fn of_field(field: &Field) -> Self {
        if field.scale == Scale::Rgb {
            return Self::Cloud;
        }
        match field.quantity {
            Quantity::Infrared
            | Quantity::MidInfrared
            | Quantity::Visible
            | Quantity::WaterVapour
            | Quantity::Grey
            | Quantity::CloudAmount => Self::Cloud,
            _ => Self::Colours,
        }
    }

    /// Cloud is as white, and clear ground as dark, in the one theme as in the other.
    pub fn line_colours(self, theme: Theme) -> &'static ThemeColours {
        match self {
            Self::Cloud => Theme::Dark.colours(),
            Self::Ground | Self::Colours => theme.colours(),
        }
    }

    pub fn draw_line(self, path: BezPath, style: LineStyle, theme: Theme, drawing: &mut Drawing) {
        let colours = self.line_colours(theme);
        let colour = match (style.ink, self) {
            (Ink::Boundary, Self::Cloud) => BOUNDARY_OVER_CLOUD,
            (Ink::Division, Self::Cloud) => BOUNDARY_OVER_CLOUD.faded(0.85),
            (Ink::Boundary | Ink::Division, _) => colours.boundary,
            // Over cloud, roads would pass for the yellow boundaries.
            (Ink::Road, Self::Cloud) => colours.road.faded(0.45),
            (Ink::Road, _) => colours.road,
            (Ink::Water, _) => colours.river,
            (Ink::Runway, _) => colours.airport,
        };
        let opacity = match self {
            Self::Ground => style.opacity,
            Self::Colours => style.opacity * 1.15,
            Self::Cloud => style.opacity * 1.25,
        };
        let paint = Paint::stroke(style.width, style.dash);
        drawing.add_figure(path, paint, colour.faded(opacity.min(1.0)));
    }
}
