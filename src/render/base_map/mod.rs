//! The base map: ground to go under the fields, and boundaries, guides and names to go over them.
//!
//! [`visible_area`] finds the tiles in view, [`tiles`] projects them and makes paths, and
//! [`geography`] paints those. [`graticule`], [`range_rings`] and [`names`] add the guides.
//! [`cache`] keeps the result as pixels.

mod cache;
mod county_names;
mod geography;
mod graticule;
mod names;
mod range_rings;
mod tiles;
mod underlay;
mod visible_area;

pub use cache::{BaseMapCache, PaintedMap};
pub use tiles::TileCache;
pub use underlay::Underlay;

use std::sync::OnceLock;

use geography::Geography;
use names::Names;
use visible_area::VisibleArea;

use super::collision::Room;
use super::drawing::Drawing;
use super::label::Label;
use super::{DisplayOptions, MapPart, RenderRequest, View};
use crate::scene::{Colour, Site};

/// All that a base map depends on.
#[derive(PartialEq)]
pub struct BaseMapInputs {
    view: View,
    options: DisplayOptions,
    /// The radar that gets range rings. Rings around several would be a tangle, so it is the
    /// bottom one.
    site: Option<Site>,
    underlay: Underlay,
}

impl BaseMapInputs {
    pub fn new(request: &RenderRequest) -> Self {
        Self {
            view: request.view.clone(),
            options: request.options.clone(),
            site: request.layers_on_map().find_map(|layer| layer.product.site),
            underlay: Underlay::of_request(request),
        }
    }
}

/// The base map of one view, as display lists. For a page or a bare picture they are empty.
pub struct BaseMap {
    pub inputs: BaseMapInputs,
    /// The colour that the pane is filled with first.
    pub background: Colour,
    /// Water, land and urban areas.
    pub ground: Drawing,
    /// Coasts, borders, roads, range rings and the graticule, without labels.
    pub boundaries: Drawing,
    /// The labels of the range rings and the graticule, which are drawn only where there is room.
    guide_labels: Vec<Label>,
    /// None if no map is drawn.
    area: Option<VisibleArea>,
    names: OnceLock<Names>,
}

impl BaseMap {
    pub fn new(inputs: BaseMapInputs, tiles: &mut TileCache) -> Self {
        let view = &inputs.view;
        let options = &inputs.options;
        if options.bare {
            return Self::blank(inputs, Colour::TRANSPARENT);
        }
        let Some(projection) = &view.projection else {
            let background = options.theme.colours().background;
            return Self::blank(inputs, background);
        };

        let area = VisibleArea::new(view);
        let (geography, guides) = rayon::join(
            || {
                tiles.load(projection, &area);
                Geography::new(tiles, &area, &inputs)
            },
            || draw_guides(&area, &inputs),
        );
        let mut boundaries = geography.boundaries;
        boundaries.figures.extend(guides.figures);
        Self {
            inputs,
            background: geography.background,
            ground: geography.ground,
            boundaries,
            guide_labels: guides.labels,
            area: Some(area),
            names: OnceLock::new(),
        }
    }

    fn blank(inputs: BaseMapInputs, background: Colour) -> Self {
        Self {
            inputs,
            background,
            ground: Drawing::default(),
            boundaries: Drawing::default(),
            guide_labels: Vec::new(),
            area: None,
            names: OnceLock::new(),
        }
    }

    /// Finds the names now, so that [`Self::place_labels`] need not.
    fn find_names(&self) {
        self.names();
    }

    /// They are found when first asked for, so that the lines need not wait for them. Finding them
    /// must not use rayon: a thread that waits there takes on other tasks, which may ask for them.
    fn names(&self) -> &Names {
        self.names.get_or_init(|| match &self.area {
            Some(area) => Names::in_view(area, &self.inputs),
            None => Names::default(),
        })
    }

    /// The labels of places and guides for which there is room. They then occupy it.
    pub fn place_labels(&self, room: &mut Room) -> Drawing {
        let view = &self.inputs.view;
        let mut drawing = self.names().place(&self.inputs, room);
        for label in &self.guide_labels {
            let bounds = label.bounds();
            if view.rect().contains_rect(bounds)
                && room.occupied.try_occupy(bounds.inflate(2.0, 1.0))
            {
                drawing.labels.push(label.clone());
            }
        }
        drawing
    }

    /// The boundaries for SVG, where a line cannot change its shade with what lies beneath it. Over
    /// a field, each lies on a wider line of the opposite shade instead.
    pub fn cased_boundaries(&self) -> Drawing {
        let mut boundaries = self.boundaries.clone();
        let underlay = self.inputs.underlay;
        if underlay != Underlay::Ground {
            let colours = underlay.line_colours(self.inputs.options.theme);
            boundaries.add_casings(colours.halo);
        }
        boundaries
    }

    /// Says why towns have their English names, where their local ones were asked for.
    pub fn note_on_fonts(&self) -> Option<String> {
        self.names().lacks_font(&self.inputs).then(|| {
            "no font has the local names of towns, so they are in English; install a font such \
             as Noto Sans CJK"
                .to_owned()
        })
    }
}

/// Range rings and the graticule, with all their labels.
fn draw_guides(area: &VisibleArea, inputs: &BaseMapInputs) -> Drawing {
    let BaseMapInputs { view, options, .. } = inputs;
    let mut drawing = Drawing::default();
    if let Some(site) = inputs.site
        && options.shows(MapPart::RangeRings)
    {
        drawing.append(range_rings::draw(site, area.metres_per_point, inputs));
    }
    if options.shows(MapPart::Graticule) {
        drawing.append(graticule::draw(view, area, options.theme.colours()));
    }
    drawing
}
