//! Paints the content of the base map's tiles: which parts show at which scale, and how.

use super::BaseMapInputs;
use super::tiles::{TileCache, TileContent};
use super::underlay::Underlay;
use super::visible_area::VisibleArea;
use crate::render::MapPart;
use crate::render::drawing::{Drawing, Paint};
use crate::scene::{Colour, Dash};

/// Rivers and counties show only at scales finer than these.
const RIVERS_METRES_PER_POINT: f64 = 6000.0;
const COUNTIES_METRES_PER_POINT: f64 = 1500.0;
const RIVER_WIDTH: f64 = 0.9;
const BOUNDARY_OVER_CLOUD: Colour = Colour::rgb(0xFFD98C);

/// How one kind of boundary is drawn.
struct BoundaryStyle {
    part: MapPart,
    content: TileContent,
    /// It shows only at scales finer than this.
    max_metres_per_point: f64,
    width: f64,
    opacity: f32,
}

/// In drawing order.
const BOUNDARY_STYLES: [BoundaryStyle; 4] = [
    BoundaryStyle {
        part: MapPart::Counties,
        content: TileContent::Counties,
        max_metres_per_point: COUNTIES_METRES_PER_POINT,
        width: 0.7,
        opacity: 0.24,
    },
    BoundaryStyle {
        part: MapPart::States,
        content: TileContent::States,
        max_metres_per_point: 22_000.0,
        width: 0.9,
        opacity: 0.42,
    },
    BoundaryStyle {
        part: MapPart::Borders,
        content: TileContent::Borders,
        max_metres_per_point: f64::INFINITY,
        width: 1.0,
        opacity: 0.55,
    },
    BoundaryStyle {
        part: MapPart::Coasts,
        content: TileContent::Coasts,
        max_metres_per_point: f64::INFINITY,
        width: 0.9,
        opacity: 0.55,
    },
];

/// The parts of a base map that come from its tiles.
pub struct Geography {
    /// The colour that the pane is filled with first.
    pub background: Colour,
    /// Water, land and rivers.
    pub ground: Drawing,
    /// Counties, states, borders and coasts.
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
    if options.shows(MapPart::Land) {
        if !area.fills_pane {
            drawing.fill(
                tiles.area_path(TileContent::Surface, view, area),
                colours.water,
            );
        }
        drawing.fill(tiles.area_path(TileContent::Land, view, area), colours.land);
    }
    if options.shows(MapPart::Rivers) && area.metres_per_point < RIVERS_METRES_PER_POINT {
        let rivers = tiles.line_path(TileContent::Rivers, view, area);
        drawing.stroke(rivers, RIVER_WIDTH, colours.river);
    }
    drawing
}

fn draw_boundaries(tiles: &TileCache, area: &VisibleArea, inputs: &BaseMapInputs) -> Drawing {
    let colours = inputs.options.theme.colours();
    let mut drawing = Drawing::default();
    for mut style in BOUNDARY_STYLES {
        let is_shown =
            inputs.options.shows(style.part) && area.metres_per_point < style.max_metres_per_point;
        if !is_shown {
            continue;
        }
        // Close in, the other boundaries have to stand out from the counties.
        if style.part != MapPart::Counties && area.metres_per_point < COUNTIES_METRES_PER_POINT {
            style.width += 0.3;
            style.opacity = 0.7;
        }
        let path = tiles.line_path(style.content, &inputs.view, area);
        let paint = Paint::stroke(style.width, Dash::Solid);
        match inputs.underlay {
            Underlay::Cloud => {
                drawing.add_figure(path, paint, BOUNDARY_OVER_CLOUD.faded(style.opacity * 1.5))
            }
            underlay => underlay.draw_line(path, paint, style.opacity, colours, &mut drawing),
        }
    }
    drawing
}
