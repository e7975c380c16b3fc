//! Where a grid lies on the earth, from its definition block 7/20.

use kurbo::{Affine, Point, Rect};

use super::backgrounds::{self, MERCATOR_MESH_DEG, MERCATOR_MESH_M, Window};
use super::placement::position;
use super::{Chart, Guess};
use crate::geo::{Georef, LatLon, Projection};
use crate::scene::Span;

/// From the pole to the equator on the plane that is true at 60 degrees.
const POLE_TO_EQUATOR_M: f64 = 6_371_200.0 * 1.866_025_403_784_438_6;

/// What block 7/20 says about a grid's place.
#[derive(Clone, Copy)]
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

impl Placing {
    /// The background, for a grid in pixels.
    pub fn page(&self) -> Rect {
        Rect::new(0.0, 0.0, self.reference.x, self.reference.y)
    }

    fn reference_position(&self) -> LatLon {
        position(self.reference.x as i64, self.reference.y as i64)
    }

    fn rows_below_reference(&self) -> f64 {
        if self.reference_code == 1 {
            self.last.y
        } else {
            0.0
        }
    }

    fn mesh_m(&self, whole_mesh_m: f64) -> Option<f64> {
        let by_count =
            (self.meshes_to_equator > 0).then(|| POLE_TO_EQUATOR_M / self.meshes_to_equator as f64);
        backgrounds::mesh_share(self.gi_set)
            .map(|share| share * whole_mesh_m)
            .or(by_count)
    }
}

/// The lower left grid point and the mesh, in the own coordinates of the georeference.
type Placed = (Point, f64, Georef);

impl Chart {
    pub(super) fn place_grid(&mut self, placing: &Placing) -> Option<Placed> {
        let window = backgrounds::window(placing.pi_set)
            .or_else(|| backgrounds::window(placing.gi_set % 100));
        if placing.flag == 2 {
            return self.place_in_pixels(placing);
        }
        let has_corner =
            placing.flag == 0 && (placing.reference != Point::ZERO || window.is_none());
        if let Some(placed) = self.place_by_pole(placing, window.as_ref()) {
            if has_corner {
                self.check_corner(placing, &placed);
            }
            return Some(placed);
        }
        match window {
            Some(window) if has_corner && window.mesh_m != MERCATOR_MESH_M => {
                self.place_by_corner(placing, window)
            }
            window if has_corner && placing.meshes_to_equator == 0 => self
                .place_in_degrees(placing)
                .or_else(|| self.place_on_window(placing, window?)),
            window => self.place_on_window(placing, window?),
        }
    }

    /// Warns if the reference point's latitude and longitude are not where the pole's place puts that corner.
    fn check_corner(&mut self, placing: &Placing, (lower_left, mesh, georef): &Placed) {
        let corner = *lower_left + (0.0, placing.rows_below_reference() * mesh);
        if georef
            .to_local(placing.reference_position())
            .is_none_or(|stated| stated.distance(corner) > *mesh)
        {
            self.product.warn(
                placing.span,
                "the grid's reference point and the place of its pole disagree; it is placed by the pole",
            );
        }
    }

    /// A polar grid that gives its corner in degrees.
    fn place_by_corner(&mut self, placing: &Placing, window: Window) -> Option<Placed> {
        let mesh_m = placing.mesh_m(window.mesh_m).unwrap_or(window.mesh_m);
        let reference = window
            .projection
            .forward(placing.reference_position())?
            .to_vec2()
            / mesh_m;
        self.guess(Guess::GridCoordinates, placing.span);
        let lower_left = Point::new(reference.x, reference.y - placing.rows_below_reference());
        Some((
            lower_left,
            1.0,
            Georef::Plane {
                projection: window.projection,
                plane_from_own: Affine::scale(mesh_m),
            },
        ))
    }

    fn place_in_pixels(&mut self, placing: &Placing) -> Option<Placed> {
        let (projection, plane) = self.map(placing.span)?;
        let georef = Georef::stretched(projection, placing.page(), plane)?;
        (placing.reference_code > 0).then_some((
            placing.start,
            placing.reference_code as f64,
            georef,
        ))
    }

    fn place_in_degrees(&mut self, placing: &Placing) -> Option<Placed> {
        let mesh_deg = backgrounds::mesh_share(placing.gi_set)? * MERCATOR_MESH_DEG;
        self.guess(Guess::LatLonSpacing, placing.span);
        let down_deg = placing.rows_below_reference() * mesh_deg;
        let corner = Point::new(
            -placing.reference.y / 100.0,
            placing.reference.x / 100.0 - down_deg,
        );
        Some((
            corner,
            mesh_deg,
            Georef::degrees_around(corner.x + placing.last.x * mesh_deg / 2.0),
        ))
    }

    fn place_by_pole(&mut self, placing: &Placing, window: Option<&Window>) -> Option<Placed> {
        let &Placing {
            pole,
            last,
            meshes_to_equator,
            ..
        } = placing;
        let is_mercator =
            meshes_to_equator == 0 && window.is_none_or(|window| window.mesh_m == MERCATOR_MESH_M);
        let whole_mesh_m = if is_mercator {
            MERCATOR_MESH_M
        } else {
            backgrounds::WHOLE_MESH_M
        };
        if pole == Point::ZERO {
            return None;
        }
        let mesh_m = placing.mesh_m(whole_mesh_m)?;
        self.guess(Guess::GridCoordinates, placing.span);
        let (projection, corner) = if is_mercator {
            let central_lon =
                (pole.x + last.x / 2.0) * mesh_m / MERCATOR_MESH_M * MERCATOR_MESH_DEG;
            (
                Projection::mercator(central_lon),
                Point::new(-last.x / 2.0, pole.y),
            )
        } else {
            (
                backgrounds::polar_projection(placing.vertical_lon, placing.pi_set == 5),
                Point::new(-pole.x, -pole.y),
            )
        };
        Some((
            corner,
            1.0,
            Georef::Plane {
                projection,
                plane_from_own: Affine::scale(mesh_m),
            },
        ))
    }

    fn place_on_window(&mut self, placing: &Placing, window: Window) -> Option<Placed> {
        self.guess(window.guess, placing.span);
        let own = Rect::new(0.0, 0.0, placing.last.x, placing.last.y);
        Some((
            Point::ZERO,
            1.0,
            Georef::stretched(window.projection, own, window.plane)?,
        ))
    }
}
