//! Paints the content of the base map's tiles: which parts show at which scale, and how.

use super::BaseMapInputs;
use super::tiles::{TileCache, TileContent};
use super::underlay::{Ink, LineStyle};
use super::visible_area::VisibleArea;
use crate::geo::basemap::Feature;
use crate::render::MapPart;
use crate::render::drawing::Drawing;
use crate::scene::{Colour, Dash};

/// A line has its first look where it comes in, and its second at this share of that scale.
const CLOSE_SHARE: f64 = 0.25;
/// Borders and coasts take their second look at this scale, to stand out from the counties.
const CLOSE_BORDERS_METRES_PER_POINT: f64 = 1000.0;
/// Close in, a runway has its true width, which is about this.
const RUNWAY_WIDTH_M: f64 = 50.0;

/// How one kind of line is drawn. It starts faint and thin, and firms up on zooming in.
struct MapLine {
    part: MapPart,
    content: TileContent,
    ink: Ink,
    widths: [f64; 2],
    opacities: [f64; 2],
}

const fn line(
    part: MapPart,
    content: TileContent,
    ink: Ink,
    widths: [f64; 2],
    opacities: [f64; 2],
) -> MapLine {
    MapLine {
        part,
        content,
        ink,
        widths,
        opacities,
    }
}

/// In drawing order.
#[rustfmt::skip]
const MAP_LINES: [MapLine; 9] = {
    use TileContent::{Coasts, Of};
    [
        line(MapPart::Rivers,   Of(Feature::Rivers),     Ink::Water,    [0.7, 1.1], [0.35, 0.6]),
        line(MapPart::Roads,    Of(Feature::StateRoads), Ink::Road,     [0.7, 0.8], [0.25, 0.5]),
        line(MapPart::Roads,    Of(Feature::MainRoads),  Ink::Road,     [0.7, 1.0], [0.3, 0.6]),
        line(MapPart::Counties, Of(Feature::Counties),   Ink::Division, [0.7, 1.1], [0.22, 0.62]),
        line(MapPart::Roads,    Of(Feature::Highways),   Ink::Road,     [0.8, 1.3], [0.4, 0.75]),
        line(MapPart::States,   Of(Feature::States),     Ink::Division, [0.8, 1.4], [0.42, 0.78]),
        line(MapPart::Borders,  Of(Feature::Borders),    Ink::Boundary, [1.0, 2.0], [0.6, 0.95]),
        line(MapPart::Coasts,   Coasts,                  Ink::Boundary, [0.9, 1.3], [0.6, 0.9]),
        line(MapPart::Airports, Of(Feature::Runways),    Ink::Runway,   [1.0, 2.0], [0.8, 1.0]),
    ]
};

impl MapLine {
    /// None at a scale that is too coarse for it.
    fn style_at(&self, metres_per_point: f64) -> Option<LineStyle> {
        let first_scale = self.content.max_metres_per_point();
        if metres_per_point >= first_scale {
            return None;
        }
        let close_scale = (CLOSE_SHARE * first_scale).min(CLOSE_BORDERS_METRES_PER_POINT);
        // From 0 where the line comes in, to 1 at the close scale.
        let closeness =
            (1.0 - (metres_per_point / close_scale).log(CLOSE_SHARE.recip())).clamp(0.0, 1.0);
        let blend = |[far, close]: [f64; 2]| far + (close - far) * closeness;
        let true_width = match self.ink {
            Ink::Runway => RUNWAY_WIDTH_M / metres_per_point,
            _ => 0.0,
        };
        Some(LineStyle {
            ink: self.ink,
            width: blend(self.widths).max(true_width),
            dash: Dash::Solid,
            opacity: blend(self.opacities) as f32,
        })
    }
}

/// The parts of a base map that come from its tiles.
pub struct Geography {
    /// The colour that the pane is filled with first.
    pub background: Colour,
    /// Water, land and urban areas.
    pub ground: Drawing,
    /// Rivers, roads, counties, states, borders, coasts and runways.
    pub boundaries: Drawing,
}

impl Geography {
    /// `tiles` must have loaded the area.
    pub fn new(tiles: &TileCache, area: &VisibleArea, inputs: &BaseMapInputs) -> Self {
        let colours = inputs.options.theme.colours();
        // Where the map fills the pane, the background can stand in for the water.
        let background = if inputs.options.shows(MapPart::Land) && area.fills_pane {
            colours.water
        } else {
            colours.background
        };
        Self {
            background,
            ground: draw_ground(tiles, area, inputs),
            boundaries: draw_boundaries(tiles, area, inputs),
        }
    }
}

fn draw_ground(tiles: &TileCache, area: &VisibleArea, inputs: &BaseMapInputs) -> Drawing {
    let BaseMapInputs { view, options, .. } = inputs;
    let colours = options.theme.colours();
    let mut drawing = Drawing::default();
    let mut fill = |content, colour| drawing.fill(tiles.area_path(content, view, area), colour);
    if options.shows(MapPart::Land) {
        if !area.fills_pane {
            fill(TileContent::Surface, colours.water);
        }
        fill(TileContent::Of(Feature::Land), colours.land);
    }
    if options.shows(MapPart::UrbanAreas)
        && area.metres_per_point < Feature::UrbanAreas.max_metres_per_point()
    {
        fill(TileContent::Of(Feature::UrbanAreas), colours.urban);
    }
    drawing
}

fn draw_boundaries(tiles: &TileCache, area: &VisibleArea, inputs: &BaseMapInputs) -> Drawing {
    let mut drawing = Drawing::default();
    for line in &MAP_LINES {
        if inputs.options.shows(line.part)
            && let Some(style) = line.style_at(area.metres_per_point)
        {
            let path = tiles.line_path(line.content, &inputs.view, area);
            let theme = inputs.options.theme;
            inputs.underlay.draw_line(path, style, theme, &mut drawing);
        }
    }
    drawing
}
