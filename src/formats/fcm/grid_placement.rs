//! Where a grid lies on the earth, from its definition block 7/20.

use kurbo::{Affine, Point, Rect};

use super::backgrounds::{self, MERCATOR_MESH_DEG, MERCATOR_MESH_M, Window};
use super::{Chart, Guess};
use crate::geo::{Georef, Projection};
use crate::scene::Span;

/// From the pole to the equator on the plane that is true at 60 degrees.
const POLE_TO_EQUATOR_M: f64 = 6_371_200.0 * 1.866_025_403_784_438_6;

pub struct Placing {
    pub span: Span,
    pub pi_set: i64,
    pub gi_set: i64,
    /// The coordinate flag.
    pub flag: i64,
    /// The last column and row, from 0.
    pub last: Point,
    /// M and N: a corner in hundredths of a degree north and west, or a size in pixels.
    pub reference: Point,
    pub start: Point,
    pub pole: Point,
    pub meshes_to_equator: i64,
    pub vertical_lon: f64,
    /// Which corner `reference` is, or the mesh in pixels.
    pub reference_code: i64,
}

/// The lower left grid point and the mesh, in the own coordinates of the georeference.
type Placed = (Point, f64, Georef);

impl Chart {
    pub(super) fn place_grid(&mut self, placing: &Placing) -> Option<Placed> {
        let window = backgrounds::window(placing.pi_set).or_else(|| backgrounds::window(placing.gi_set % 100));
        match placing.flag {
            2 => self.place_in_pixels(placing),
            0 if placing.meshes_to_equator == 0 && window.is_none() => self.place_in_degrees(placing),
            _ => self.place_by_pole(placing, window.as_ref()).or_else(|| self.place_on_window(placing, window?)),
        }
    }

    fn place_in_pixels(&mut self, placing: &Placing) -> Option<Placed> {
        let page = Rect::new(0.0, 0.0, placing.reference.x, placing.reference.y);
        self.place.define(placing.flag, Some(page), placing.span);
        let (projection, plane) = self.map(placing.span)?;
        let georef = Georef::stretched(projection, page, plane)?;
        (placing.reference_code > 0).then_some((placing.start, placing.reference_code as f64, georef))
    }

    fn place_in_degrees(&mut self, placing: &Placing) -> Option<Placed> {
        let mesh_deg = backgrounds::mesh_share(placing.gi_set)? * MERCATOR_MESH_DEG;
        self.guess(Guess::LatLonSpacing, placing.span);
        let down_deg = if placing.reference_code == 1 { placing.last.y * mesh_deg } else { 0.0 };
        let corner = Point::new(-placing.reference.y / 100.0, placing.reference.x / 100.0 - down_deg);
        Some((corner, mesh_deg, Georef::degrees_around(corner.x + placing.last.x * mesh_deg / 2.0)))
    }

    fn place_by_pole(&mut self, placing: &Placing, window: Option<&Window>) -> Option<Placed> {
        let &Placing { pole, last, meshes_to_equator, .. } = placing;
        let is_mercator = meshes_to_equator == 0 && window.is_none_or(|window| window.mesh_m == MERCATOR_MESH_M);
        let whole_mesh_m = if is_mercator { MERCATOR_MESH_M } else { backgrounds::WHOLE_MESH_M };
        let mesh_m = backgrounds::mesh_share(placing.gi_set)
            .map(|share| share * whole_mesh_m)
            .or((meshes_to_equator > 0).then(|| POLE_TO_EQUATOR_M / meshes_to_equator as f64))
            .filter(|_| pole != Point::ZERO)?;
        self.guess(Guess::GridCoordinates, placing.span);
        let (projection, corner) = if is_mercator {
            let central_lon = (pole.x + last.x / 2.0) * mesh_m / MERCATOR_MESH_M * MERCATOR_MESH_DEG;
            (Projection::mercator(central_lon), Point::new(-last.x / 2.0, pole.y))
        } else {
            (Projection::polar_stereographic(placing.vertical_lon, placing.pi_set == 5), Point::new(-pole.x, -pole.y))
        };
        Some((corner, 1.0, Georef::Plane { projection, plane_from_own: Affine::scale(mesh_m) }))
    }

    fn place_on_window(&mut self, placing: &Placing, window: Window) -> Option<Placed> {
        self.guess(window.guess, placing.span);
        let own = Rect::new(0.0, 0.0, placing.last.x, placing.last.y);
        Some((Point::ZERO, 1.0, Georef::stretched(window.projection, own, window.plane)?))
    }
}
