//! The map block (1/10 or 4/21), which gives a map's four corners but does not name its projection.
//!
//! Each projection that could be meant is tried. The lower left and upper right corners place the
//! chart on it, and the other two corners show how well it fits.

use kurbo::Point;

use super::{DEGREES_NORTH, DEGREES_WEST, ProjectedMap, read_position};
use crate::formats::fcm::tables::backgrounds::{EARTH_RADIUS_M, polar_projection};
use crate::formats::fcm::{Block, Chart};
use crate::formats::meaning::Meaning::Plain;
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I16, U8};
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::{LatLon, Pole, Projection, wrap_degrees};
use crate::scene::Product;

/// Rounding the corners to 0.01° gives a [`CornerFit::misfit`] below this.
const ROUNDING_MISFIT: f64 = 0.002;
/// The worst [`CornerFit::misfit`] that is accepted without a warning. One real map's is 0.004.
const MAX_MISFIT: f64 = 0.02;
/// Two corners whose longitudes or latitudes are this close lie on one meridian or parallel.
const ALIGNED_DEG: f64 = 0.05;

/// The projections that a map block can describe.
#[derive(Clone, Copy, PartialEq)]
enum ProjectionKind {
    Mercator,
    LambertConformal,
    PolarStereographic,
}

impl ProjectionKind {
    fn name(self) -> &'static str {
        match self {
            Self::Mercator => "Mercator",
            Self::LambertConformal => "Lambert conformal",
            Self::PolarStereographic => "polar stereographic",
        }
    }
}

/// One projection, and how well the block's corners fit it.
struct CornerFit {
    kind: ProjectionKind,
    map: ProjectedMap,
    /// How far the upper left or lower right corner lies from where the other two corners put it,
    /// as a fraction of the map's diagonal.
    misfit: f64,
}

impl CornerFit {
    fn is_clearly_better_than(&self, other: &Self) -> bool {
        other.misfit > ROUNDING_MISFIT
            && self.misfit < other.misfit / 2.0
            && self.misfit <= MAX_MISFIT
    }
}

/// The fields of Figure 4-8, in degrees north and east.
struct MapBlock {
    upper_left: LatLon,
    upper_right: LatLon,
    lower_right: LatLon,
    lower_left: LatLon,
    vertical_lon: f64,
    standard_lat: f64,
    second_standard_lat: Option<f64>,
}

fn read_corner(data: &mut Reader<'_>, product: &mut Product, name: &'static str) -> Result<LatLon> {
    let corner = data.section(name, read_position)?;
    product.fact(name, corner.to_string());
    Ok(corner)
}

/// How far a corner lies from where it is expected on the projection's plane.
fn corner_error_m(projection: &Projection, corner: LatLon, expected: Point) -> f64 {
    let is_left_blank = corner == LatLon::new(0.0, 0.0);
    if is_left_blank {
        return 0.0;
    }
    match projection.forward(corner) {
        Some(projected) => projected.distance(expected),
        None => f64::INFINITY,
    }
}

impl MapBlock {
    fn read(data: &mut Reader<'_>, product: &mut Product) -> Result<Self> {
        data.numbers([
            Item::new("Coordinate flag", U8, Plain),
            Item::new("Count of reference points", U8, Plain),
        ])?;
        let upper_left = read_corner(data, product, "Upper left corner")?;
        let upper_right = read_corner(data, product, "Upper right corner")?;
        let lower_right = read_corner(data, product, "Lower right corner")?;
        let lower_left = read_corner(data, product, "Lower left corner")?;
        let hundredths = data.facts(
            product,
            [
                Item::new("Vertical longitude", I16, DEGREES_WEST),
                Item::new("Standard latitude", I16, DEGREES_NORTH),
                Item::new("Second standard latitude", I16, DEGREES_NORTH),
            ],
        )?;
        data.text_fact(product, "Background name", data.len().min(6))?;

        let [vertical_west, standard_lat, second_lat] = hundredths.map(|raw| raw as f64 / 100.0);
        // Real charts fill an unused second latitude with 99.00 or 99.99.
        let has_second_lat = second_lat.abs() < 90.0 && second_lat != 0.0;
        Ok(Self {
            upper_left,
            upper_right,
            lower_right,
            lower_left,
            vertical_lon: -vertical_west,
            standard_lat,
            second_standard_lat: has_second_lat.then_some(second_lat),
        })
    }

    /// The likeliest projection, unless another fits all four corners clearly better.
    fn best_fit(&self) -> Option<CornerFit> {
        if self.has_edges_along_graticule() {
            return self.mercator_fit();
        }
        let pole = if self.standard_lat < 0.0 {
            Pole::South
        } else {
            Pole::North
        };

        // The likeliest comes first.
        let mut fits: Vec<CornerFit> = Vec::new();
        if let Some(second_lat) = self.second_standard_lat {
            fits.extend(self.lambert_fit(second_lat));
        }
        fits.extend(self.polar_fit(self.vertical_lon, pole));
        fits.extend(self.lambert_fit(self.standard_lat));
        if pole == Pole::South {
            // Most software names the meridian that runs up from the south pole, where the
            // standard names the one that runs down.
            fits.extend(self.polar_fit(self.vertical_lon + 180.0, pole));
        }
        fits.into_iter().reduce(|best, next| {
            if next.is_clearly_better_than(&best) {
                next
            } else {
                best
            }
        })
    }

    /// Whether the sides are meridians and the top is a parallel, as only on a Mercator map.
    fn has_edges_along_graticule(&self) -> bool {
        (self.upper_left.lon - self.lower_left.lon).abs() < ALIGNED_DEG
            && (self.upper_right.lon - self.lower_right.lon).abs() < ALIGNED_DEG
            && (self.upper_left.lat - self.upper_right.lat).abs() < ALIGNED_DEG
    }

    fn mercator_fit(&self) -> Option<CornerFit> {
        let width_deg = (self.upper_right.lon - self.lower_left.lon).rem_euclid(360.0);
        let central_lon = wrap_degrees(self.lower_left.lon + width_deg / 2.0);
        self.fit(ProjectionKind::Mercator, Projection::mercator(central_lon))
    }

    fn polar_fit(&self, vertical_lon: f64, pole: Pole) -> Option<CornerFit> {
        self.fit(
            ProjectionKind::PolarStereographic,
            polar_projection(vertical_lon, pole),
        )
    }

    fn lambert_fit(&self, second_lat: f64) -> Option<CornerFit> {
        let first_lat = self.standard_lat;
        let vertical_lon = self.vertical_lon;
        let definition = format!(
            "+proj=lcc +lat_1={first_lat} +lat_2={second_lat} +lat_0={first_lat} \
             +lon_0={vertical_lon} +R={EARTH_RADIUS_M}"
        );
        let projection = Projection::parse(&definition).ok()?;
        self.fit(ProjectionKind::LambertConformal, projection)
    }

    fn fit(&self, kind: ProjectionKind, projection: Projection) -> Option<CornerFit> {
        let map = ProjectedMap::between_corners(projection, self.lower_left, self.upper_right)?;
        let ProjectedMap { projection, plane } = &map;
        let upper_left_error_m =
            corner_error_m(projection, self.upper_left, Point::new(plane.x0, plane.y1));
        let lower_right_error_m =
            corner_error_m(projection, self.lower_right, Point::new(plane.x1, plane.y0));
        let diagonal_m = plane.size().to_vec2().length();
        let misfit = upper_left_error_m.max(lower_right_error_m) / diagonal_m;
        Some(CornerFit { kind, map, misfit })
    }
}

impl Chart {
    /// Block 1/10 (Figure 4-8), or block 4/21, which has the same fields.
    pub fn read_map_background(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let Some(fit) = MapBlock::read(data, &mut self.product)?.best_fit() else {
            self.placement.stated_map = None;
            return Err(DecodeError::malformed(
                block.span,
                "the map block's corners do not make a map",
            ));
        };
        let name = fit.kind.name();
        self.product.fact("Projection", name);
        self.placement.stated_map = Some(fit.map);
        self.placement.is_stated_mercator = fit.kind == ProjectionKind::Mercator;
        if fit.misfit > MAX_MISFIT {
            self.product.warn(
                block.span,
                format!(
                    "the map block's four corners fit no projection; it is read as {name} \
                     from the lower left and upper right, and places may be wrong"
                ),
            );
        }
        Ok(())
    }
}
