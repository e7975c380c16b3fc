//! How a [`RenderRequest`] becomes pixels. One renderer, on the CPU, serves the window, every
//! export and the tests.
//!
//! A request is a snapshot of one pane: a [`View`], the [`DisplayOptions`] and a stack of
//! [`RenderLayer`]s. [`PaneRenderer::draw`] takes it through three steps, of which the first two
//! run side by side:
//!
//! 1. `base_map` turns the land, boundaries, graticule and range rings in view into display lists
//!    (`drawing`). They are reused until the view or the options change.
//! 2. `compose` turns the layers into a list of passes, from the bottom up. A field (a radar sweep,
//!    an image or a grid) is a pass of its own. A layer's lines and marks become one display list
//!    (`shapes`). Titles, legends and the scale bar become `overlays`, which hold still while the
//!    map moves.
//! 3. The passes are painted in order onto an [`Image`]: fields by `fields`, which finds the cell
//!    under each pixel, and display lists by `raster`. The base map's names then take whatever
//!    room the layers have left, and the tools go on top.
//!
//! [`svg::write`] takes the first two steps, and writes the passes as SVG instead.
//!
//! # Coordinate spaces
//!
//! | Space | Unit | Axes |
//! |---|---|---|
//! | local | the product's own, as its node's `CoordinateSystem` says | y up |
//! | earth | degrees (`LatLon`) | as a `Point`, x is longitude and y latitude |
//! | plane | metres of the view's projection, or the units of a page | y up |
//! | screen | points from the pane's top left corner | y down |
//! | pixels | screen points times [`View::pixels_per_point`] | y down |
//!
//! A position goes local → earth → plane → screen → pixels. A page has no place on the earth, so
//! its local space is the plane. A transform is named `destination_from_source`. Positions, lengths
//! and font sizes are in screen points unless their name or comment says otherwise.
//!
//! This module uses `scene`, `geo` and `palette`. It knows nothing of file formats, the workspace
//! or the window.

mod attribute_colours;
mod banner;
mod base_map;
mod captions;
mod collision;
mod compose;
mod contour_cache;
mod contrast_lines;
mod drawing;
mod fields;
mod fills;
pub mod fonts;
mod glyph_masks;
mod highlight;
mod hit_area;
mod image;
mod label;
mod layer;
mod legend;
mod overlays;
mod raster;
mod request;
mod shapes;
mod simd;
mod style;
pub mod svg;
#[cfg(test)]
mod tests;
mod theme;
mod tools;
mod view;

pub use banner::Banner;
pub use highlight::{CellRun, Highlight};
pub use hit_area::{HitArea, HitShape};
pub use image::{Image, write_png};
pub use layer::{LegendColouring, RenderLayer};
pub use request::{PlacedRequest, RenderRequest, Swipe};
pub use shapes::page_bounds;
pub use style::{DisplayOptions, FieldDisplay, LayerStyle, MapPart};
pub use theme::{Theme, ThemeColours};
pub use tools::ruler_label;
pub use view::View;

use base_map::{BaseMap, BaseMapCache, BaseMapInputs, PaintedMap, TileCache};
use compose::{Composition, Pass};
use contour_cache::ContourCache;
use drawing::Drawing;
use fields::LookupCache;
use overlays::Overlay;
use raster::PreparedDrawing;

use crate::scene::Colour;

/// A finished pane. The overlays are separate images, so that the window can hold them still
/// while it slides the map.
pub struct RenderedPane {
    pub map: Image,
    pub overlays: Vec<OverlayImage>,
    pub hit_areas: Vec<HitArea>,
    /// Messages for the user: what was assumed to make palettes fit, and which layers were too
    /// dense to draw in full.
    pub notes: Vec<String>,
}

impl RenderedPane {
    /// The map with the overlays on it.
    pub fn flattened(mut self) -> Image {
        for overlay in &self.overlays {
            self.map.composite_small(&overlay.image, overlay.corner_px);
        }
        self.map
    }
}

/// The pixels of a title, legend or scale bar, to be shown over the map.
pub struct OverlayImage {
    pub image: Image,
    /// The column and row of its top left corner in the pane.
    pub corner_px: [usize; 2],
}

impl OverlayImage {
    fn new(overlay: Overlay, view: &View) -> Self {
        let rect = overlay.rect;
        let size_px = [view.to_px(rect.width()), view.to_px(rect.height())];
        let mut image = Image::filled(size_px, Colour::TRANSPARENT);
        raster::draw(overlay.drawing, view.pixels_per_point, &mut image);
        Self {
            image,
            corner_px: [view.to_px(rect.x0), view.to_px(rect.y0)],
        }
    }
}

/// Draws one pane again and again, and caches what the next picture is likely to need.
#[derive(Default)]
pub struct PaneRenderer {
    base_maps: BaseMapCache,
    lookups: LookupCache,
    contours: ContourCache,
}

impl PaneRenderer {
    pub fn draw(&mut self, request: &RenderRequest) -> RenderedPane {
        // From outside rayon's threads, each parallel step would have to wake them anew.
        rayon::scope(|_| self.draw_in_parallel(request))
    }

    /// Steps that do not depend on each other run side by side.
    fn draw_in_parallel(&mut self, request: &RenderRequest) -> RenderedPane {
        let view = &request.view;
        let (painted_map, mut composition) = rayon::join(
            || self.base_maps.painted(BaseMapInputs::new(request)),
            || {
                let composition = compose::compose(request, &mut self.contours);
                self.lookups.update(view, composition.field_passes());
                composition
            },
        );
        let base_map = &painted_map.base_map;

        let prepare_names = || {
            let names = base_map.place_labels(&mut composition.room);
            PreparedDrawing::new(names, view.pixels_per_point, view.size_px())
        };
        let draw_overlays = || {
            let overlays = composition.overlays.into_iter();
            overlays
                .map(|overlay| OverlayImage::new(overlay, view))
                .collect()
        };
        let paint_passes = || paint(composition.passes, painted_map, &self.lookups, view);
        // The names and overlays cannot be shared among cores, so they start first.
        let (names, (overlays, mut map)) =
            rayon::join(prepare_names, || rayon::join(draw_overlays, paint_passes));
        names.draw(&mut map);
        raster::draw(composition.tools, view.pixels_per_point, &mut map);

        composition.notes.extend(base_map.note_on_fonts());
        RenderedPane {
            map,
            overlays,
            hit_areas: composition.hit_areas,
            notes: composition.notes,
        }
    }
}

/// Paints the passes on a copy of the ground.
fn paint(passes: Vec<Pass>, painted_map: &PaintedMap, lookups: &LookupCache, view: &View) -> Image {
    let mut map = painted_map.ground.parallel_clone();
    for pass in passes {
        match pass {
            Pass::Fields(stack) => fields::draw_stack(&stack, view, lookups, &mut map),
            Pass::Boundaries => painted_map.boundaries.draw(&mut map),
            Pass::Fills(fills) => raster::draw_fills(&fills, view.pixels_per_point, &mut map),
            Pass::Drawing(drawing) => raster::draw(drawing, view.pixels_per_point, &mut map),
        }
    }
    map
}

/// All that a pane shows, as display lists: the first two steps of the module's description.
struct ComposedPane {
    base_map: BaseMap,
    composition: Composition,
    /// The base map's labels, in whatever room the layers have left.
    names: Drawing,
}

impl ComposedPane {
    fn new(request: &RenderRequest) -> Self {
        let base_map = BaseMap::new(BaseMapInputs::new(request), &mut TileCache::default());
        let mut composition = compose::compose(request, &mut ContourCache::default());
        let names = base_map.place_labels(&mut composition.room);
        composition.notes.extend(base_map.note_on_fonts());
        Self {
            base_map,
            composition,
            names,
        }
    }
}
