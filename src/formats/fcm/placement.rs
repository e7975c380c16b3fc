//! Where a chart lies on the earth: definition blocks 4/20 and 4/30, and the choice of its map.

use kurbo::{Point, Rect};

use super::backgrounds::{self, MERCATOR_CHARTS, describe_pi};
use super::map_block::map_between;
use super::{Block, Chart, Guess, mnemonics};
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::geo::{Georef, LatLon, Projection, unwrap_longitudes, wrap_degrees};
use crate::scene::{Content, CoordinateSystem, Extent, Node, Span};

pub const PI_SET: Item = ("PI set", U8, With(describe_pi));
pub const COORDINATE_FLAG: Item = (
    "Coordinate flag",
    U8,
    Codes(&[
        (0, "latitude and longitude"),
        (1, "grid I and J"),
        (2, "pixels"),
    ]),
);
pub const SCALE_FACTOR: Item = (
    "Map scale",
    U16,
    With(|raw| format!("1:{}.{} million", raw >> 8, raw & 0xFF)),
);
pub const DEGREES_WEST: Meaning = Scaled(0.01, "° west");
pub const DEGREES_NORTH: Meaning = Scaled(0.01, "° north");

#[rustfmt::skip]
const AREA_CODES: Meaning = Codes(&[
    (11, "upper left corner"), (12, "lower left corner"), (13, "centre"), (21, "upper left and upper right"), (22, "lower left and upper right"), (23, "upper left and centre"),
    (24, "lower left and size"), (25, "centre and size"), (33, "upper left, upper right and lower right"), (34, "lower left, upper right and the display's upper right"),
]);

/// A projection, and the part of its plane that a product covers.
pub type Map = (Projection, Rect);

#[derive(Default)]
pub struct Place {
    pub pi_set: i64,
    /// None until a definition block gives it.
    flag: Option<i64>,
    /// The product's area in its own coordinates.
    pub extent: Option<Rect>,
    /// For area codes 24 and 25 and block 4/30: a point of the whole-mesh grid, and whether it is the centre.
    grid_anchor: Option<(Point, bool)>,
    /// From the map block.
    pub map: Option<Map>,
    pub is_stated_mercator: bool,
    definition: Span,
    /// The contour interval, origin and unit.
    pub contours: Option<(f64, f64, &'static str)>,
}

impl Place {
    pub fn is_in_degrees(&self) -> bool {
        self.flag == Some(0)
    }

    pub fn define(&mut self, flag: i64, extent: Option<Rect>, span: Span) {
        (self.flag, self.extent, self.definition) = (
            Some(flag),
            extent.filter(|extent| extent.area() > 0.0),
            span,
        );
    }
}

/// From hundredths of a degree north and west. It may not be on the earth.
pub fn position(north: i64, west: i64) -> LatLon {
    LatLon::new(north as f64 / 100.0, wrap_degrees(-west as f64 / 100.0))
}

pub fn read_position(data: &mut Reader<'_>) -> Result<LatLon> {
    let [north, west] = data.numbers([
        ("Latitude", I16, DEGREES_NORTH),
        ("Longitude", I16, DEGREES_WEST),
    ])?;
    Ok(position(north, west))
}

impl Chart {
    pub(super) fn graphic_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [pi_set, flag, _, area, _] = data.facts(
            &mut self.product,
            [
                PI_SET,
                COORDINATE_FLAG,
                SCALE_FACTOR,
                ("Area code", U8, AREA_CODES),
                ("Label code", U8, Plain),
            ],
        )?;
        let points = (0..(data.len().saturating_sub(8) / 4).min(3))
            .map(|_| data.numbers([("Reference M", I16, Plain), ("Reference N", I16, Plain)]));
        let stored: Vec<Point> = points
            .map(|point| point.map(|[m, n]| Point::new(m as f64, n as f64)))
            .collect::<Result<_>>()?;
        // One known writer gives flag 0 and area code 0 for pixels.
        let flag = if area == 0
            && flag == 0
            && stored.first().is_some_and(|first| first.x == 0.0)
            && stored.last().is_some_and(|last| last.y == 0.0)
        {
            2
        } else {
            flag
        };
        self.place.define(flag, None, block.span);
        let mut points: Vec<Point> = stored
            .iter()
            .map(|point| self.point(point.x, point.y))
            .collect();
        if flag == 0 {
            // Each later point lies to the east of the first.
            let west = points.first().map_or(0.0, |first| first.x);
            points
                .iter_mut()
                .for_each(|point| point.x = west + (point.x - west).rem_euclid(360.0));
        }
        let extent = match (area, points.as_slice(), stored.as_slice()) {
            (24 | 25, _, &[anchor, size, ..]) => {
                self.place.grid_anchor = Some((anchor, area == 25)).filter(|_| flag != 0);
                Some(Rect::from_points(Point::ZERO, size)).filter(|_| flag != 0)
            }
            (33 | 0, &[upper_left, _, lower_right], _) => {
                Some(Rect::from_points(upper_left, lower_right))
            }
            (22 | 34, &[lower_left, upper_right, ..], _) => {
                Some(Rect::from_points(lower_left, upper_right))
            }
            (23, &[upper_left, centre, ..], _) => Some(Rect::from_points(
                upper_left,
                centre + (centre - upper_left),
            )),
            (21, &[upper_left, upper_right, ..], _) if flag == 2 => {
                Some(Rect::new(upper_left.x, 0.0, upper_right.x, upper_left.y))
            }
            (13, &[centre, ..], _) if flag == 2 => {
                Some(Rect::new(0.0, 0.0, 2.0 * centre.x, 2.0 * centre.y))
            }
            _ => None,
        };
        self.place.define(flag, extent, block.span);
        self.place.pi_set = pi_set;
        self.valid_period(data)
    }

    pub(super) fn graphic_parameters(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [pi_set, flag, ..] = data.facts(
            &mut self.product,
            [
                PI_SET,
                COORDINATE_FLAG,
                SCALE_FACTOR,
                ("Vertical longitude", I16, DEGREES_WEST),
            ],
        )?;
        let [interval, origin] = data.facts(
            &mut self.product,
            ["Contour interval", "Contour origin"]
                .map(|name| (name, I32, Scaled(1.0 / 65_536.0, ""))),
        )?;
        let [width, height, m, n, units] = data.numbers([
            ("M maximum", U16, Plain),
            ("N maximum", U16, Plain),
            ("M centre", U8, Plain),
            ("N centre", U8, Plain),
            mnemonics::UNITS_CODE,
        ])?;
        self.place.define(
            flag,
            (flag != 0).then(|| Rect::new(0.0, 0.0, width as f64, height as f64)),
            block.span,
        );
        self.place.pi_set = pi_set;
        self.place.contours = Some((
            interval as f64 / 65_536.0,
            origin as f64 / 65_536.0,
            mnemonics::unit(units),
        ));
        self.place.grid_anchor = Some((Point::new(m as f64, n as f64), true));
        let length = data.count("Number of characters", U8)?;
        self.identity.title = data.text_fact(&mut self.product, "Title", length)?;
        Ok(())
    }

    /// The map that the heading, the map block or the PI set gives.
    pub(super) fn map(&mut self, span: Span) -> Option<Map> {
        let is_this_chart = |&(heading, afos_code): &(&str, &str)| {
            heading == self.heading.designator() || afos_code == self.identity.afos_code
        };
        let listed = MERCATOR_CHARTS
            .iter()
            .find(|(charts, ..)| charts.iter().any(is_this_chart));
        if let Some(&(_, central_lon, [south, west, north, east])) = listed
            && !self.place.is_stated_mercator
        {
            self.product.warn(span, "charts with this heading or AFOS name are Mercator whatever their map block says; its corners come from other decoders' tables, and are not checked on a real file");
            return map_between(
                Projection::mercator(central_lon),
                LatLon::new(south, west),
                LatLon::new(north, east),
            );
        }
        if self.place.map.is_some() {
            return self.place.map.clone();
        }
        let window = backgrounds::window(self.place.pi_set)?;
        self.guess(window.guess, span);
        Some((window.projection, window.plane))
    }

    /// Gives every shape so far its frame, and the product its home.
    pub(super) fn place_drawing(&mut self, whole: Span) {
        if !self.product.scene.descendants().any(Node::is_shape)
            && (self.place.flag.is_none() || self.product.extent.is_some())
        {
            return;
        }
        let span = if self.place.flag.is_some() {
            self.place.definition
        } else {
            whole
        };
        let drawn = self
            .product
            .scene
            .local_bounds(&[])
            .map(|bounds| bounds.inflate(0.5, 0.5));
        let Some(bounds) = self.place.extent.or(drawn) else {
            return;
        };
        let frame: CoordinateSystem = if self.place.is_in_degrees() {
            self.product.scene.each_mut(&mut |node| {
                if let Content::Line(line) = &mut node.content {
                    line.parts
                        .iter_mut()
                        .for_each(|part| unwrap_longitudes(part));
                }
            });
            if drawn.is_some_and(|drawn| drawn.y0 < -90.6 || drawn.y1 > 90.6) {
                self.product.warn(
                    span,
                    "some latitudes are beyond the poles; those shapes are not drawn",
                );
            }
            Georef::degrees_around(bounds.center().x).into()
        } else {
            let map = self.place.flag.and_then(|_| self.map(span));
            match (&map, self.place.extent, self.place.flag) {
                (None, ..) => self.product.warn(
                    span,
                    "the chart has no map block and no known PI set, so it cannot be located and is shown on a page",
                ),
                (_, None, _) => self.guess(Guess::AreaByScale, span),
                (.., Some(1)) => self.guess(Guess::GridCoordinates, span),
                _ => {}
            }
            if let Some((anchor, is_centre)) = self.place.grid_anchor {
                self.product.fact(
                    if is_centre {
                        "Centre on the source grid"
                    } else {
                        "Lower left on the source grid"
                    },
                    format!("{}, {}", anchor.x, anchor.y),
                );
            }
            map.and_then(|(projection, plane)| Georef::stretched(projection, bounds, plane))
                .into()
        };
        if !self.place.is_in_degrees()
            && drawn.is_some_and(|drawn| {
                !bounds
                    .inflate(4.0 * bounds.width(), 4.0 * bounds.height())
                    .contains_rect(drawn)
            })
        {
            self.product
                .warn(span, "some shapes lie far outside the chart's own area");
        }
        self.product.scene.each_mut(&mut |node| {
            if node.is_shape() {
                node.coordinate_system = frame.clone();
            }
        });
        self.product.extent.get_or_insert(Extent {
            coordinate_system: frame,
            bounds,
        });
    }
}
