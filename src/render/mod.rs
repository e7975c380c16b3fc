//! How a [`RenderRequest`] becomes pixels. One renderer, on the CPU, serves the window, every
//! export and the tests.
//!
//! A request is a snapshot of one pane: a [`View`], the [`DisplayOptions`] and a stack of
//! [`RenderLayer`]s. [`PaneRenderer::draw`] takes it through three steps:
//!
//! 1. `base_map` turns the land, boundaries, graticule and range rings in view into display lists
//!    (`drawing`). They are reused until the view or the options change.
//! 2. `compose` turns the layers into a list of passes, from the bottom up. A field (a radar sweep,
//!    an image or a grid) is a pass of its own. A layer's lines and marks become one display list
//!    (`shapes`). Titles, legends and the scale bar become `overlays`, which hold still while the
//!    map moves.
//! 3. The passes are painted in order onto an [`Image`]: fields by `fields`, which finds the cell
//!    under each pixel, and display lists by `raster`.
//!
//! [`svg::write`] shares the first two steps, and writes the passes as SVG instead.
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
mod base_map;
mod captions;
mod collision;
mod compose;
mod contour_cache;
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
mod style;
pub mod svg;
#[cfg(test)]
mod tests;
mod theme;
mod tools;
mod view;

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

use base_map::{BaseMap, BaseMapImages, BaseMapInputs, TileCache};
use compose::{Composition, Pass};
use contour_cache::ContourCache;
use fields::LookupCache;
use overlays::Overlay;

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
            self.map.composite(&overlay.image, overlay.corner_px);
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
    fn new(overlay: &Overlay, view: &View) -> Self {
        let rect = overlay.rect;
        let size_px = [view.to_px(rect.width()), view.to_px(rect.height())];
        let mut image = Image::filled(size_px, Colour::TRANSPARENT);
        raster::draw(&overlay.drawing, view.pixels_per_point, &mut image);
        Self {
            image,
            corner_px: [view.to_px(rect.x0), view.to_px(rect.y0)],
        }
    }
}

/// Draws one pane again and again, and caches what the next picture is likely to need.
#[derive(Default)]
pub struct PaneRenderer {
    tiles: TileCache,
    /// The base map of the last picture.
    base_map: Option<BaseMap>,
    base_map_images: BaseMapImages,
    lookups: LookupCache,
    contours: ContourCache,
}

/// All that a pane shows, before it becomes pixels or SVG.
struct ComposedPane {
    base_map: BaseMap,
    composition: Composition,
}

impl PaneRenderer {
    pub fn draw(&mut self, request: &RenderRequest) -> RenderedPane {
        let view = &request.view;
        let ComposedPane {
            base_map,
            composition,
        } = self.compose(request);
        rayon::join(
            || self.base_map_images.update(&base_map, view),
            || self.lookups.update(view, composition.field_passes()),
        );

        let (map, overlays) = rayon::join(
            || self.paint(&composition.passes, &base_map, view),
            || {
                let overlays = composition.overlays.iter();
                overlays
                    .map(|overlay| OverlayImage::new(overlay, view))
                    .collect()
            },
        );
        self.base_map = Some(base_map);
        RenderedPane {
            map,
            overlays,
            hit_areas: composition.hit_areas,
            notes: composition.notes,
        }
    }

    /// The third step. The base map's images and the lookups must be up to date.
    fn paint(&self, passes: &[Pass], base_map: &BaseMap, view: &View) -> Image {
        let mut map = self.base_map_images.ground.parallel_clone();
        for pass in passes {
            match pass {
                Pass::Field(field_pass) => field_pass.draw(view, &self.lookups, &mut map),
                Pass::Boundaries => {
                    if !base_map.boundaries.figures.is_empty() {
                        map.composite_contrasting(&self.base_map_images.boundaries);
                    }
                }
                Pass::Fills(fills) => raster::draw_fills(fills, view.pixels_per_point, &mut map),
                Pass::Drawing(drawing) => raster::draw(drawing, view.pixels_per_point, &mut map),
            }
        }
        map
    }

    /// The first two steps of the module's description. The base map moves out of the cache, and
    /// [`Self::draw`] puts it back.
    fn compose(&mut self, request: &RenderRequest) -> ComposedPane {
        let inputs = BaseMapInputs::new(request);
        let base_map = match self.base_map.take() {
            Some(cached) if cached.inputs == inputs => cached,
            _ => {
                self.base_map_images.invalidate();
                BaseMap::new(inputs, &mut self.tiles)
            }
        };
        let mut composition =
            compose::compose(request, base_map.metres_per_point, &mut self.contours);
        // The base map's labels come last, and take whatever room the layers have left.
        let labels = base_map.place_labels(&mut composition.occupied);
        composition.insert_below_tools(labels);
        composition.notes.extend(base_map.note_on_fonts());
        ComposedPane {
            base_map,
            composition,
        }
    }
}
