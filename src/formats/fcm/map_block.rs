//! The map block (1/10 or 4/21), which does not name its projection. Two opposite corners place the chart, and the
//! other two tell which projection is meant.

use kurbo::{Point, Rect};

use super::backgrounds::polar_projection;
use super::placement::{DEGREES_NORTH, DEGREES_WEST, Map, read_position};
use super::{Block, Chart};
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::{LatLon, Projection, wrap_degrees};

/// Misfits are shares of the map's diagonal. Corners rounded to 0.01° stay under the first; one real map has a
/// corner 0.004 out.
const ROUNDING_MISFIT: f64 = 0.002;
const GREATEST_MISFIT: f64 = 0.02;
const MERCATOR: &str = "Mercator";

/// A plane's rectangle between two corners.
pub fn map_between(projection: Projection, lower_left: LatLon, upper_right: LatLon) -> Option<Map> {
    let (from, to) = (
        projection.forward(lower_left)?,
        projection.forward(upper_right)?,
    );
    (from.x < to.x && from.y < to.y).then(|| (projection, Rect::from_points(from, to)))
}

/// Figure 4-8, in degrees north and east.
struct MapBlock {
    upper_left: LatLon,
    upper_right: LatLon,
    lower_right: LatLon,
    lower_left: LatLon,
    vertical_lon: f64,
    standard_lat: f64,
    second_lat: Option<f64>,
}

/// One reading of the block.
struct Reading {
    name: &'static str,
    map: Map,
    /// How far the upper left or lower right corner lies from where the other two put it.
    misfit: f64,
}

impl MapBlock {
    fn lambert(&self, second_lat: f64) -> Option<Projection> {
        let Self {
            standard_lat: first_lat,
            vertical_lon,
            ..
        } = self;
        Projection::parse(&format!(
            "+proj=lcc +lat_1={first_lat} +lat_2={second_lat} +lat_0={first_lat} +lon_0={vertical_lon} +R=6371200"
        ))
        .ok()
    }

    /// The likeliest first.
    fn projections(&self) -> Vec<(&'static str, Option<Projection>)> {
        let is_upright = (self.upper_left.lon - self.lower_left.lon).abs() < 0.05
            && (self.upper_right.lon - self.lower_right.lon).abs() < 0.05
            && (self.upper_left.lat - self.upper_right.lat).abs() < 0.05;
        if is_upright {
            let width_deg = (self.upper_right.lon - self.lower_left.lon).rem_euclid(360.0);
            return vec![(
                MERCATOR,
                Some(Projection::mercator(wrap_degrees(
                    self.lower_left.lon + width_deg / 2.0,
                ))),
            )];
        }
        let southern = self.standard_lat < 0.0;
        let mut projections = Vec::new();
        projections.extend(
            self.second_lat
                .map(|second_lat| ("Lambert conformal", self.lambert(second_lat))),
        );
        projections.push((
            "polar stereographic",
            Some(polar_projection(self.vertical_lon, southern)),
        ));
        projections.push(("Lambert conformal", self.lambert(self.standard_lat)));
        // Most software names the meridian that runs up from the south pole, not the one that runs down.
        if southern {
            projections.push((
                "polar stereographic",
                Some(polar_projection(self.vertical_lon + 180.0, true)),
            ));
        }
        projections
    }

    fn reading(&self, name: &'static str, projection: Projection) -> Option<Reading> {
        let (projection, plane) = map_between(projection, self.lower_left, self.upper_right)?;
        let miss = |corner: LatLon, place: Point| match projection.forward(corner) {
            // Left blank.
            _ if corner == LatLon::new(0.0, 0.0) => 0.0,
            Some(found) => found.distance(place),
            None => f64::INFINITY,
        };
        let miss_m = miss(self.upper_left, Point::new(plane.x0, plane.y1))
            .max(miss(self.lower_right, Point::new(plane.x1, plane.y0)));
        Some(Reading {
            name,
            misfit: miss_m / plane.size().to_vec2().length(),
            map: (projection, plane),
        })
    }

    /// The likeliest, unless another fits all four corners clearly better.
    fn best_reading(&self) -> Option<Reading> {
        let readings = self
            .projections()
            .into_iter()
            .filter_map(|(name, projection)| self.reading(name, projection?));
        readings.reduce(|best, next| {
            let is_better = best.misfit > ROUNDING_MISFIT
                && next.misfit < best.misfit / 2.0
                && next.misfit <= GREATEST_MISFIT;
            if is_better { next } else { best }
        })
    }
}

impl Chart {
    fn read_map_block(&mut self, data: &mut Reader<'_>) -> Result<MapBlock> {
        data.numbers([
            ("Coordinate flag", U8, Plain),
            ("Count of reference points", U8, Plain),
        ])?;
        let mut corner = |name: &'static str| {
            data.section(name, read_position)
                .inspect(|corner| self.product.fact(name, corner.to_string()))
        };
        let upper_left = corner("Upper left corner")?;
        let upper_right = corner("Upper right corner")?;
        let lower_right = corner("Lower right corner")?;
        let lower_left = corner("Lower left corner")?;
        let items = [
            ("Vertical longitude", I16, DEGREES_WEST),
            ("Standard latitude", I16, DEGREES_NORTH),
            ("Second standard latitude", I16, DEGREES_NORTH),
        ];
        let [west, standard_lat, second] = data
            .facts(&mut self.product, items)?
            .map(|raw| raw as f64 / 100.0);
        data.text_fact(&mut self.product, "Background name", data.len().min(6))?;
        let second_lat = (second.abs() < 90.0 && second != 0.0).then_some(second);
        Ok(MapBlock {
            upper_left,
            upper_right,
            lower_right,
            lower_left,
            vertical_lon: -west,
            standard_lat,
            second_lat,
        })
    }

    pub(super) fn map_background(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let Some(Reading { name, map, misfit }) = self.read_map_block(data)?.best_reading() else {
            self.place.map = None;
            return Err(DecodeError::malformed(
                block.span,
                "the map block's corners do not make a map",
            ));
        };
        self.product.fact("Projection", name);
        self.place.map = Some(map);
        self.place.is_stated_mercator = name == MERCATOR;
        if misfit > GREATEST_MISFIT {
            self.product.warn(
                block.span,
                format!("the map block's four corners fit no projection; it is read as {name} from the lower left and upper right, and places may be wrong"),
            );
        }
        Ok(())
    }
}
