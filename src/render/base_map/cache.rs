//! The base map as pixels, kept so that the frames of a loop need not rasterise it again.

use super::{BaseMap, BaseMapInputs, TileCache};
use crate::render::contrast_lines::ContrastLines;
use crate::render::{Image, raster};
use crate::scene::Colour;

/// A base map, with the pixels of all but its labels.
pub struct PaintedMap {
    pub base_map: BaseMap,
    /// The ground on the background colour.
    pub ground: Image,
    pub boundaries: ContrastLines,
}

/// The base map of the last picture, and the tiles of recent ones.
#[derive(Default)]
pub struct BaseMapCache {
    tiles: TileCache,
    last: Option<PaintedMap>,
    /// Where the boundaries are rasterised. It is kept so that a pan need not allocate it.
    scratch: Image,
}

impl BaseMapCache {
    /// Paints a new map, unless the last one had the same inputs.
    pub fn painted(&mut self, inputs: BaseMapInputs) -> &PaintedMap {
        let painted = match self.last.take() {
            Some(last) if last.base_map.inputs == inputs => last,
            Some(last) => self.paint(inputs, last.ground, last.boundaries),
            None => self.paint(inputs, Image::default(), ContrastLines::default()),
        };
        self.last.insert(painted)
    }

    /// Only the memory of `ground` and `boundaries` is used.
    fn paint(
        &mut self,
        inputs: BaseMapInputs,
        mut ground: Image,
        mut boundaries: ContrastLines,
    ) -> PaintedMap {
        let base_map = BaseMap::new(inputs, &mut self.tiles);
        let view = &base_map.inputs.view;
        rayon::join(
            || {
                let figures = &base_map.boundaries.figures;
                if figures.is_empty() {
                    boundaries = ContrastLines::default();
                } else {
                    raster::repaint(figures, Colour::TRANSPARENT, view, &mut self.scratch);
                    boundaries.copy_from(&self.scratch);
                }
            },
            || {
                // The boundaries take longest, so there is time here to find the names.
                base_map.find_names();
                raster::repaint(
                    &base_map.ground.figures,
                    base_map.background,
                    view,
                    &mut ground,
                );
            },
        );
        PaintedMap {
            base_map,
            ground,
            boundaries,
        }
    }
}
