//! Places a chart's shapes on the earth.
//!
//! A [`definition`] block says what M and N mean, and which area of them the chart covers. If they
//! are latitude and longitude, that is enough. Otherwise the area is stretched over a
//! [`ProjectedMap`], which comes from [`mercator_charts`], from the [`map_block`] or from the PI
//! set, in that order. A chart with no map is shown on a page.

mod definition;
mod map_block;
mod mercator_charts;

use kurbo::{Point, Rect};

use super::tables::backgrounds::{Window, describe_pi_set};
use super::{Chart, Guess};
use crate::formats::meaning::Meaning::{self, Codes, Scaled, With};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I16, U8, U16};
use crate::formats::{Reader, Result};
use crate::geo::{Georef, LatLon, Projection, unwrap_longitudes, wrap_degrees};
use crate::scene::{Content, CoordinateSystem, Extent, Node, Span};

// Fields that the definition blocks of several modes share.
pub const PI_SET: Item = Item::new("PI set", U8, With(describe_pi_set));
pub const COORDINATE_FLAG: Item = Item::new(
    "Coordinate flag",
    U8,
    Codes(&[
        (0, "latitude and longitude"),
        (1, "grid I and J"),
        (2, "pixels"),
    ]),
);
pub const MAP_SCALE: Item = Item::new(
    "Map scale",
    U16,
    With(|raw| format!("1:{}.{} million", raw >> 8, raw & 0xFF)),
);
pub const DEGREES_WEST: Meaning = Scaled(0.01, "° west");
pub const DEGREES_NORTH: Meaning = Scaled(0.01, "° north");

/// What is added round the shapes' bounds, in local units, so that even one point has an area.
const SHAPE_MARGIN: f64 = 0.5;
/// A pole's latitude, with room for [`SHAPE_MARGIN`].
const MAX_LATITUDE_DEG: f64 = 90.6;
/// Shapes more than this many widths or heights outside the chart's area give a warning.
const FAR_OUTSIDE_FACTOR: f64 = 4.0;

/// What M and N are, as the coordinate flag says (Figure 7-1, note 2).
#[derive(Clone, Copy, PartialEq)]
pub enum Coordinates {
    /// Latitude and longitude, in hundredths of a degree north and west.
    Degrees,
    /// I and J of a grid.
    Grid,
    /// Pixels of the map background.
    Pixels,
    /// The flag is not in the standard.
    Unknown,
}

impl Coordinates {
    pub fn from_flag(flag: i64) -> Self {
        match flag {
            0 => Self::Degrees,
            1 => Self::Grid,
            2 => Self::Pixels,
            _ => Self::Unknown,
        }
    }
}

/// A projection, and the part of its plane that a product covers.
#[derive(Clone)]
pub struct ProjectedMap {
    projection: Projection,
    /// In the projection's metres.
    plane: Rect,
}

impl ProjectedMap {
    /// Returns None if a corner cannot be projected, or if the corners are the wrong way round.
    fn between_corners(
        projection: Projection,
        lower_left: LatLon,
        upper_right: LatLon,
    ) -> Option<Self> {
        let min = projection.forward(lower_left)?;
        let max = projection.forward(upper_right)?;
        if min.x < max.x && min.y < max.y {
            Some(Self {
                projection,
                plane: Rect::from_points(min, max),
            })
        } else {
            None
        }
    }

    /// The georeference that stretches an area in local coordinates over the map.
    pub fn georef_for(self, local_area: Rect) -> Option<Georef> {
        Georef::stretched(self.projection, local_area, self.plane)
    }
}

/// Where a chart lies on the whole-mesh grid that it was cut from. It is only listed as a fact.
#[derive(Clone, Copy)]
enum SourceGridPoint {
    LowerLeft(Point),
    Centre(Point),
}

/// The contour levels of block 4/30.
#[derive(Clone, Copy)]
pub struct Contours {
    pub interval: f64,
    /// The value of band index 0.
    pub origin: f64,
    pub unit: &'static str,
}

/// What the definition and map blocks have said so far.
#[derive(Default)]
pub struct Placement {
    pub pi_set: i64,
    /// None until a definition block has been read.
    coordinates: Option<Coordinates>,
    /// The product's area in local coordinates.
    pub area: Option<Rect>,
    /// The definition block, which warnings about the placement point to.
    definition_span: Span,
    /// From block 4/30, or from block 4/20 with area code 24 or 25.
    source_grid_point: Option<SourceGridPoint>,
    /// The map of the map block.
    stated_map: Option<ProjectedMap>,
    /// Whether the last usable map block described a Mercator map.
    is_stated_mercator: bool,
    pub contours: Option<Contours>,
}

impl Placement {
    pub fn is_in_degrees(&self) -> bool {
        self.coordinates == Some(Coordinates::Degrees)
    }

    /// Records a definition block. An empty area counts as none.
    pub fn define(&mut self, coordinates: Coordinates, area: Option<Rect>, span: Span) {
        self.coordinates = Some(coordinates);
        self.area = area.filter(|area| area.area() > 0.0);
        self.definition_span = span;
    }
}

/// Converts hundredths of a degree north and west. The result may not be on the earth.
pub fn position_from_hundredths(north: i64, west: i64) -> LatLon {
    LatLon::new(north as f64 / 100.0, wrap_degrees(-west as f64 / 100.0))
}

pub fn read_position(data: &mut Reader<'_>) -> Result<LatLon> {
    let [north, west] = data.numbers([
        Item::new("Latitude", I16, DEGREES_NORTH),
        Item::new("Longitude", I16, DEGREES_WEST),
    ])?;
    Ok(position_from_hundredths(north, west))
}

impl Chart {
    /// Chooses the product's map. If the map has to be guessed, there is a warning at `span`.
    pub fn choose_map(&mut self, span: Span) -> Option<ProjectedMap> {
        if !self.placement.is_stated_mercator
            && let Some(family) =
                mercator_charts::find(self.heading.designator(), &self.identity.afos_code)
        {
            self.product.warn(
                span,
                "charts with this heading or AFOS name are Mercator whatever their map block says; \
                 its corners come from other decoders' tables, and are not checked on a real file",
            );
            return family.map();
        }
        if let Some(map) = &self.placement.stated_map {
            return Some(map.clone());
        }
        let window = Window::of_pi_set(self.placement.pi_set)?;
        self.warn_of_guess(window.guess(), span);
        Some(ProjectedMap {
            projection: window.projection,
            plane: window.plane,
        })
    }

    /// Gives every shape so far its coordinate system, and the product its extent if it has none.
    ///
    /// Warnings point to the definition block, or to `fallback_span` if there is none.
    pub fn place_shapes(&mut self, fallback_span: Span) {
        let is_defined = self.placement.coordinates.is_some();
        let has_shapes = self.product.scene.descendants().any(Node::is_shape);
        let needs_extent = is_defined && self.product.extent.is_none();
        if !has_shapes && !needs_extent {
            return;
        }
        let span = if is_defined {
            self.placement.definition_span
        } else {
            fallback_span
        };
        let scene_bounds = self.product.scene.local_bounds(&[]);
        let drawn = scene_bounds.map(|bounds| bounds.inflate(SHAPE_MARGIN, SHAPE_MARGIN));
        let Some(area) = self.placement.area.or(drawn) else {
            return;
        };

        let coordinate_system = if self.placement.is_in_degrees() {
            self.unwrap_line_longitudes();
            self.warn_if_beyond_poles(drawn, span);
            CoordinateSystem::from(Georef::degrees_around(area.center().x))
        } else {
            let georef = self.georef_from_map(area, span);
            self.list_source_grid_point();
            self.warn_if_far_outside(area, drawn, span);
            CoordinateSystem::from(georef)
        };
        self.product.scene.each_mut(&mut |node| {
            if node.is_shape() {
                node.coordinate_system = coordinate_system.clone();
            }
        });
        self.product.extent.get_or_insert(Extent {
            coordinate_system,
            bounds: area,
        });
    }

    /// Notes which part of the chart is drawn on, so that it opens on that. Charts of the United
    /// States, for one, come on a background of all North America.
    pub fn measure_drawing(&mut self) {
        /// The room round the drawing, and the least that is shown, as fractions of the chart.
        const MARGIN_FRACTION: f64 = 0.012;
        const LEAST_FRACTION: f64 = 0.25;

        let product = &mut self.product;
        let Some(area) = product.extent.as_ref().map(|extent| extent.bounds) else {
            return;
        };
        if product.fields().next().is_some() {
            return;
        }
        let shown_groups = product.scene.children().iter().filter(|group| group.shown);
        let bounds = shown_groups.filter_map(|group| group.local_bounds(&product.tables));
        if let Some(drawn) = bounds.reduce(|all, next| all.union(next))
            && drawn.overlaps(area)
        {
            let margin = MARGIN_FRACTION * area.size().max_side();
            let drawn = drawn.intersect(area).inflate(margin, margin);
            let least = Rect::from_center_size(drawn.center(), area.size() * LEAST_FRACTION);
            product.drawn_bounds = Some(drawn.union(least));
        }
    }

    /// Makes each line continuous where it crosses the date line.
    fn unwrap_line_longitudes(&mut self) {
        self.product.scene.each_mut(&mut |node| {
            if let Content::Line(line) = &mut node.content {
                for part in &mut line.parts {
                    unwrap_longitudes(part);
                }
            }
        });
    }

    /// Stretches `area` over the chart's map, with a warning for whatever had to be guessed.
    fn georef_from_map(&mut self, area: Rect, span: Span) -> Option<Georef> {
        let is_defined = self.placement.coordinates.is_some();
        let map = if is_defined {
            self.choose_map(span)
        } else {
            None
        };
        let Some(map) = map else {
            self.product.warn(
                span,
                "the chart has no map block and no known PI set, \
                 so it cannot be located and is shown on a page",
            );
            return None;
        };
        if self.placement.area.is_none() {
            self.warn_of_guess(Guess::ProductSize, span);
        } else if self.placement.coordinates == Some(Coordinates::Grid) {
            self.warn_of_guess(Guess::GridCoordinates, span);
        }
        map.georef_for(area)
    }

    fn list_source_grid_point(&mut self) {
        let (name, point) = match self.placement.source_grid_point {
            Some(SourceGridPoint::LowerLeft(point)) => ("Lower left on the source grid", point),
            Some(SourceGridPoint::Centre(point)) => ("Centre on the source grid", point),
            None => return,
        };
        self.product.fact(name, format!("{}, {}", point.x, point.y));
    }

    fn warn_if_beyond_poles(&mut self, drawn: Option<Rect>, span: Span) {
        if let Some(drawn) = drawn
            && (drawn.y0 < -MAX_LATITUDE_DEG || drawn.y1 > MAX_LATITUDE_DEG)
        {
            self.product.warn(
                span,
                "some latitudes are beyond the poles; those shapes are not drawn",
            );
        }
    }

    fn warn_if_far_outside(&mut self, area: Rect, drawn: Option<Rect>, span: Span) {
        let surroundings = area.inflate(
            FAR_OUTSIDE_FACTOR * area.width(),
            FAR_OUTSIDE_FACTOR * area.height(),
        );
        if let Some(drawn) = drawn
            && !surroundings.contains_rect(drawn)
        {
            self.product
                .warn(span, "some shapes lie far outside the chart's own area");
        }
    }
}
