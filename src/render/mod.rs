//! From products and a view to a display list, and from that to pixels. One renderer serves the window and every export.

mod base;
mod captions;
mod cards;
mod compose;
mod crowd;
mod drawing;
mod fields;
pub mod fonts;
mod guides;
mod highlight;
mod image;
mod lattice;
mod legend;
mod lines;
mod lookup;
mod marks;
mod precedence;
mod raster;
mod request;
mod shapes;
mod style;
pub mod svg;
mod symbols;
mod view;

use kurbo::Point;
use rayon::prelude::*;

use base::{BaseMap, Coverage};
use compose::{Composition, Contoured, Pass, Surroundings};
use drawing::{Drawing, Label};
use fields::FieldPaint;
pub use guides::ruler_label;
pub use image::{Image, write_png};
use lookup::{Lookup, Placing};
pub use request::{
    CellRun, Highlight, HitArea, HitShape, LayerField, LegendColouring, PlacedRequest, RenderLayer,
    RenderRequest, Swipe, TableRowIndex,
};
pub use shapes::page_bounds;
pub use style::{DisplayOptions, FieldDisplay, LayerStyle, MapPart, Theme};
pub use view::View;

use crate::scene::{Colour, CoordinateSystem};

/// The pixels of a title, legend or scale bar, to be shown over the map.
pub struct OverlayImage {
    pub image: Image,
    /// The column and row of its top left corner in the pane.
    pub corner_px: [usize; 2],
}

/// A finished picture. The overlays are apart, so that the window can hold them still while the map moves.
pub struct RenderedPane {
    pub map: Image,
    pub overlays: Vec<OverlayImage>,
    pub hit_areas: Vec<HitArea>,
    /// What was assumed to make palettes fit.
    pub notes: Vec<String>,
}

impl RenderedPane {
    pub fn flattened(mut self) -> Image {
        for overlay in &self.overlays {
            self.map.composite(&overlay.image, overlay.corner_px);
        }
        self.map
    }
}

/// The base map for one view, as display lists.
struct BaseMapDrawing {
    background: Colour,
    ground: Drawing,
    boundaries: Drawing,
    /// Of rings and the graticule, to be placed where there is room.
    labels: Vec<Label>,
    towns: Vec<(Point, &'static str)>,
    coverage: Option<Coverage>,
}

/// Draws sheets, and keeps what the next one is likely to need again.
#[derive(Default)]
pub struct PaneRenderer {
    base_map: BaseMap,
    scenery: Option<((View, DisplayOptions, Surroundings), BaseMapDrawing)>,
    /// The scenery's ground and boundaries as pixels, unless `has_pixels` is false.
    ground: Image,
    boundaries: Image,
    has_pixels: bool,
    lookups: Vec<Lookup>,
    contoured: Vec<Contoured>,
}

impl BaseMapDrawing {
    fn new(
        base_map: &mut BaseMap,
        view: &View,
        look: &DisplayOptions,
        surroundings: &Surroundings,
    ) -> Self {
        let background = if look.bare {
            Colour::CLEAR
        } else {
            look.theme.colours().background
        };
        let mut scenery = Self {
            background,
            ground: Drawing::default(),
            boundaries: Drawing::default(),
            labels: Vec::new(),
            towns: Vec::new(),
            coverage: None,
        };
        let Some(projection) = view.projection.as_ref().filter(|_| !look.bare) else {
            return scenery;
        };
        let coverage = Coverage::of(view);
        let (ground_and_lines, (guides, towns)) = rayon::join(
            || {
                base_map.prepare(projection, &coverage);
                (
                    base_map.ground(view, &coverage, look),
                    base_map.boundaries(view, &coverage, look, surroundings.backdrop),
                )
            },
            || {
                let mut guides = Drawing::default();
                if let Some(site) = surroundings
                    .site
                    .filter(|_| look.shows(MapPart::RangeRings))
                {
                    guides.append(guides::range_rings(
                        view,
                        site,
                        coverage.metres_per_point,
                        look,
                        surroundings.backdrop,
                    ));
                }
                if look.shows(MapPart::Graticule) {
                    guides.append(guides::graticule(view, &coverage, look));
                }
                (
                    guides,
                    if look.shows(MapPart::Places) {
                        guides::towns(view, &coverage)
                    } else {
                        Vec::new()
                    },
                )
            },
        );
        ((scenery.background, scenery.ground), scenery.boundaries) = ground_and_lines;
        scenery.boundaries.figures.extend(guides.figures);
        Self {
            labels: guides.labels,
            towns,
            coverage: Some(coverage),
            ..scenery
        }
    }
}

impl PaneRenderer {
    /// Brings the scenery up to date, and lays out everything else.
    fn compose(
        &mut self,
        request: &RenderRequest,
    ) -> (
        Composition,
        BaseMapDrawing,
        (View, DisplayOptions, Surroundings),
    ) {
        let key = (
            request.view.clone(),
            request.options.clone(),
            Surroundings::of(request),
        );
        let kept = self.scenery.take().filter(|(kept, _)| *kept == key);
        self.has_pixels &= kept.is_some();
        let scenery = kept.map_or_else(
            || BaseMapDrawing::new(&mut self.base_map, &key.0, &key.1, &key.2),
            |(_, scenery)| scenery,
        );
        let mut made = compose::compose(request, scenery.coverage.as_ref(), &mut self.contoured);
        let has_room = |label: &&Label| {
            request.view.rect().contains_rect(label.bounds())
                && made.crowd.claim(label.bounds().inflate(2.0, 1.0))
        };
        let mut names = Drawing {
            labels: scenery.labels.iter().filter(has_room).cloned().collect(),
            ..Drawing::default()
        };
        names.append(guides::name_towns(
            &scenery.towns,
            &request.view,
            &request.options,
            &mut made.crowd,
        ));
        let above_boundaries = made
            .passes
            .iter()
            .position(|pass| matches!(pass, Pass::Boundaries))
            .map_or(0, |index| index + 1);
        made.passes.insert(above_boundaries, Pass::Shapes(names));
        (made, scenery, key)
    }

    pub fn draw(&mut self, request: &RenderRequest) -> RenderedPane {
        let (view, (made, scenery, key)) = (&request.view, self.compose(request));
        let fields = made.passes.iter().filter_map(|pass| {
            if let Pass::Field { paint, frame, .. } = pass {
                Some((paint, frame))
            } else {
                None
            }
        });
        let (ground, boundaries, lookups) =
            (&mut self.ground, &mut self.boundaries, &mut self.lookups);
        let stale = [
            (ground, scenery.background, &scenery.ground),
            (boundaries, Colour::CLEAR, &scenery.boundaries),
        ]
        .into_par_iter()
        .filter(|_| !self.has_pixels);
        let repaint = |(image, background, drawing): (&mut Image, Colour, &Drawing)| {
            image.reset(view.size_px(), background);
            raster::draw(drawing, view.pixels_per_point, image);
        };
        rayon::join(
            || stale.for_each(repaint),
            || keep_lookups(lookups, view, fields),
        );
        self.has_pixels = true;

        let mut map = self.ground.copy();
        for pass in &made.passes {
            match pass {
                Pass::Field {
                    paint,
                    frame,
                    across,
                } => self.draw_field(view, paint, frame, across, &mut map),
                Pass::Boundaries if scenery.boundaries.figures.is_empty() => {}
                Pass::Boundaries => map.composite(&self.boundaries, [0, 0]),
                Pass::Shapes(drawing) => raster::draw(drawing, view.pixels_per_point, &mut map),
            }
        }
        let pixels = |points: f64| (points * view.pixels_per_point).round() as usize;
        let card = |card: &cards::Card| {
            let mut image = Image::filled(
                [card.rect.width(), card.rect.height()].map(pixels),
                Colour::CLEAR,
            );
            raster::draw(&card.drawing, view.pixels_per_point, &mut image);
            OverlayImage {
                image,
                corner_px: [card.rect.x0, card.rect.y0].map(pixels),
            }
        };
        self.scenery = Some((key, scenery));
        RenderedPane {
            map,
            overlays: made.cards.iter().map(card).collect(),
            hit_areas: made.hit_areas,
            notes: made.notes,
        }
    }

    fn draw_field(
        &mut self,
        view: &View,
        paint: &FieldPaint,
        frame: &CoordinateSystem,
        across: &std::ops::Range<f64>,
        image: &mut Image,
    ) {
        let placing = Placing::new(view, frame, &paint.field);
        let columns = [across.start, across.end]
            .map(|points| (points * view.pixels_per_point).round() as usize);
        match self.lookups.iter().find(|lookup| lookup.placing == placing) {
            Some(lookup) => paint.draw(lookup, columns, image),
            None => paint.draw(&placing.look_up(Vec::new()), columns, image),
        }
    }
}

/// Leaves `lookups` holding one for each of the first few fields, and reuses the memory of the old ones.
fn keep_lookups<'a>(
    lookups: &mut Vec<Lookup>,
    view: &View,
    fields: impl Iterator<Item = (&'a FieldPaint, &'a CoordinateSystem)>,
) {
    const MOST_KEPT: usize = 4;
    let wanted: Vec<Placing> = fields
        .take(MOST_KEPT)
        .map(|(paint, frame)| Placing::new(view, frame, &paint.field))
        .collect();
    let mut spare: Vec<Lookup> = lookups
        .extract_if(.., |lookup| !wanted.contains(&lookup.placing))
        .collect();
    for placing in wanted {
        if lookups.iter().all(|lookup| lookup.placing != placing) {
            lookups
                .push(placing.look_up(spare.pop().map(|lookup| lookup.cells).unwrap_or_default()));
        }
    }
}

#[cfg(test)]
mod tests;
