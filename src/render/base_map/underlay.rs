//! What lies under the base map's lines, which decides how they must be drawn to show.

use kurbo::BezPath;

use crate::render::drawing::{Drawing, Paint};
use crate::render::theme::ThemeColours;
use crate::render::{FieldDisplay, RenderLayer, RenderRequest};
use crate::scene::{Field, Quantity, Scale};

/// What boundaries are drawn over. Where fields differ, the variant that is listed last wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Underlay {
    /// Mostly the base map's land and water.
    Ground,
    /// A field that may have any colour, even that of the lines, so they need a halo.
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
                underlay = underlay.max(Self::of_field(layer, shown.field));
            }
        }
        underlay
    }

    fn of_field(layer: &RenderLayer, field: &Field) -> Self {
        if field.scale == Scale::Rgb {
            return Self::Cloud;
        }
        match field.quantity {
            Quantity::Infrared
            | Quantity::Visible
            | Quantity::WaterVapour
            | Quantity::Grey
            | Quantity::CloudAmount => Self::Cloud,
            Quantity::Difference => Self::Colours,
            // Radar echoes leave most of the ground clear.
            _ if layer.product.site.is_some() => Self::Ground,
            _ => Self::Colours,
        }
    }

    /// Draws a line in the theme's boundary colour, with a halo if this underlay needs one.
    pub fn draw_line(
        self,
        path: BezPath,
        paint: Paint,
        opacity: f32,
        colours: &ThemeColours,
        drawing: &mut Drawing,
    ) {
        if self == Self::Colours {
            let halo_colour = colours.land.faded(opacity * 1.4);
            drawing.add_figure(path.clone(), paint.halo(0.8), halo_colour);
        }
        drawing.add_figure(path, paint, colours.boundary.faded(opacity));
    }
}
