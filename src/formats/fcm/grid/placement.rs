//! Works out where a grid lies on the earth, from its definition block 7/20.
//!
//! The block can say so in several ways, and [`Chart::place_grid`] chooses among them. The terms PI
//! set, GI set and mesh are explained in `tables::backgrounds`.

use kurbo::{Affine, Point, Rect, Vec2};

use crate::formats::fcm::placement::{Coordinates, position_from_hundredths};
use crate::formats::fcm::tables::backgrounds::{
    EARTH_RADIUS_M, MERCATOR_MESH_DEG, MERCATOR_MESH_M, POLAR_MESH_M, Window, mesh_fraction,
    polar_projection, pole_of_pi_set,
};
use crate::formats::fcm::{Chart, Guess};
use crate::geo::{Georef, LatLon, Projection};
use crate::scene::{CoordinateSystem, Geometry, Span};

/// The distance from the pole to the equator on the stereographic plane that is true at 60°. The
/// factor is 1 + sin 60°.
const POLE_TO_EQUATOR_M: f64 = EARTH_RADIUS_M * 1.866_025_403_784_438_6;
/// The reference code for the upper left corner. Any other is taken for the lower left.
const REFERENCE_AT_UPPER_LEFT: i64 = 1;

/// What block 7/20 says about a grid's size and position (Figure 10-1).
#[derive(Clone, Copy)]
pub struct GridLayout {
    pub definition_span: Span,
    pub rows: usize,
    pub columns: usize,
    pub is_top_down: bool,
    pub pi_set: i64,
    pub gi_set: i64,
    pub coordinates: Coordinates,
    /// A corner's latitude in hundredths of a degree, or the background's width in pixels.
    pub reference_m: i64,
    /// That corner's longitude in hundredths of a degree west, or the background's height.
    pub reference_n: i64,
    /// Which corner the reference point is. For a grid in pixels, the mesh in pixels.
    pub reference_code: i64,
    /// For a grid in pixels, where its lower left point lies on the background.
    pub start: Point,
    /// Where the pole lies, in meshes from the lower left point. On a Mercator map, where that
    /// point lies from Greenwich and the equator (note 15). Zero if it is not given.
    pub pole: Point,
    /// 0 on a Mercator map, or if it is not given.
    pub meshes_to_equator: i64,
    /// In degrees east.
    pub vertical_lon: f64,
}

impl GridLayout {
    pub fn point_count(&self) -> usize {
        self.rows * self.columns
    }

    /// The map background, for a grid in pixels.
    pub fn background_px(&self) -> Rect {
        Rect::new(0.0, 0.0, self.reference_m as f64, self.reference_n as f64)
    }

    /// From the first column to the last.
    fn width_meshes(&self) -> f64 {
        self.columns as f64 - 1.0
    }

    /// From the first row to the last.
    fn height_meshes(&self) -> f64 {
        self.rows as f64 - 1.0
    }

    fn reference_position(&self) -> LatLon {
        position_from_hundredths(self.reference_m, self.reference_n)
    }

    fn meshes_below_reference(&self) -> f64 {
        if self.reference_code == REFERENCE_AT_UPPER_LEFT {
            self.height_meshes()
        } else {
            0.0
        }
    }

    /// The mesh that the GI set gives, or else the one that the meshes to the equator give.
    fn mesh_m(&self, whole_mesh_m: f64) -> Option<f64> {
        if let Some(fraction) = mesh_fraction(self.gi_set) {
            Some(fraction * whole_mesh_m)
        } else if self.meshes_to_equator > 0 {
            Some(POLE_TO_EQUATOR_M / self.meshes_to_equator as f64)
        } else {
            None
        }
    }

    /// Cells that are centred on the grid's points. Both arguments are in local coordinates.
    fn geometry(&self, lower_left: Point, mesh: f64) -> Geometry {
        let (first_point, step) = if self.is_top_down {
            let upper_left = lower_left + (0.0, self.height_meshes() * mesh);
            (upper_left, Vec2::new(mesh, -mesh))
        } else {
            (lower_left, Vec2::new(mesh, mesh))
        };
        Geometry::Grid {
            corner: first_point - step / 2.0,
            step,
        }
    }
}

/// A grid's position on the earth.
struct PlacedGrid {
    georef: Georef,
    /// The lower left grid point, in the local coordinates of `georef`.
    lower_left: Point,
    /// The distance between grid points, in those coordinates.
    mesh: f64,
}

impl PlacedGrid {
    /// A grid whose local coordinates are meshes from the origin of a projection's plane.
    fn in_meshes(projection: Projection, mesh_m: f64, lower_left: Point) -> Self {
        let georef = Georef::Plane {
            projection,
            plane_from_local: Affine::scale(mesh_m),
        };
        Self {
            georef,
            lower_left,
            mesh: 1.0,
        }
    }
}

impl Chart {
    /// Where the grid's cells lie, and in which coordinates.
    ///
    /// This is left until the grid's data have arrived, since a map block may follow its
    /// definition.
    pub(super) fn locate_grid(&mut self, layout: &GridLayout) -> (Geometry, CoordinateSystem) {
        let Some(placed) = self.place_grid(layout) else {
            self.product.warn(
                layout.definition_span,
                "the grid's definition does not say where it lies, so it is shown on a page",
            );
            return (layout.geometry(Point::ZERO, 1.0), CoordinateSystem::Page);
        };
        let geometry = layout.geometry(placed.lower_left, placed.mesh);
        (geometry, placed.georef.into())
    }

    fn place_grid(&mut self, layout: &GridLayout) -> Option<PlacedGrid> {
        if layout.coordinates == Coordinates::Pixels {
            return self.place_grid_in_pixels(layout);
        }
        let window = Window::of_pi_set(layout.pi_set).or_else(|| Window::of_gi_set(layout.gi_set));
        // A reference point of 0, 0 is taken as left blank, unless there is nothing else to go by.
        let is_reference_blank = layout.reference_m == 0 && layout.reference_n == 0;
        let has_corner =
            layout.coordinates == Coordinates::Degrees && (!is_reference_blank || window.is_none());
        let is_polar_window = window.as_ref().is_some_and(|window| !window.is_mercator);

        let is_mercator = !is_polar_window && layout.meshes_to_equator == 0;
        let by_pole = if is_mercator {
            self.place_mercator_grid(layout)
        } else {
            self.place_grid_by_pole(layout)
        };
        if let Some(placed) = by_pole {
            if has_corner {
                self.warn_if_corner_disagrees(layout, &placed);
            }
            return Some(placed);
        }
        if has_corner && is_polar_window {
            return self.place_grid_by_corner(layout, window?);
        }
        if has_corner
            && is_mercator
            && let Some(placed) = self.place_grid_in_degrees(layout)
        {
            return Some(placed);
        }
        self.place_grid_on_window(layout, window?)
    }

    /// A grid that lies on the pixels of the chart's map.
    fn place_grid_in_pixels(&mut self, layout: &GridLayout) -> Option<PlacedGrid> {
        let map = self.choose_map(layout.definition_span)?;
        let georef = map.georef_for(layout.background_px())?;
        let mesh_px = layout.reference_code;
        if mesh_px == 0 {
            return None;
        }
        Some(PlacedGrid {
            georef,
            lower_left: layout.start,
            mesh: mesh_px as f64,
        })
    }

    /// A polar grid that says where the pole lies in it.
    fn place_grid_by_pole(&mut self, layout: &GridLayout) -> Option<PlacedGrid> {
        if layout.pole == Point::ZERO {
            return None;
        }
        let mesh_m = layout.mesh_m(POLAR_MESH_M)?;
        self.warn_of_guess(Guess::GridCoordinates, layout.definition_span);
        let projection = polar_projection(layout.vertical_lon, pole_of_pi_set(layout.pi_set));
        let lower_left = Point::new(-layout.pole.x, -layout.pole.y);
        Some(PlacedGrid::in_meshes(projection, mesh_m, lower_left))
    }

    /// A Mercator grid that says where it lies from Greenwich and the equator.
    fn place_mercator_grid(&mut self, layout: &GridLayout) -> Option<PlacedGrid> {
        if layout.pole == Point::ZERO {
            return None;
        }
        let mesh_m = layout.mesh_m(MERCATOR_MESH_M)?;
        self.warn_of_guess(Guess::GridCoordinates, layout.definition_span);
        let half_width = layout.width_meshes() / 2.0;
        let central_lon =
            (layout.pole.x + half_width) * mesh_m / MERCATOR_MESH_M * MERCATOR_MESH_DEG;
        let lower_left = Point::new(-half_width, layout.pole.y);
        Some(PlacedGrid::in_meshes(
            Projection::mercator(central_lon),
            mesh_m,
            lower_left,
        ))
    }

    /// Warns if the reference point is more than a mesh from where `placed` puts that corner.
    fn warn_if_corner_disagrees(&mut self, layout: &GridLayout, placed: &PlacedGrid) {
        let corner = placed.lower_left + (0.0, layout.meshes_below_reference() * placed.mesh);
        let stated = placed.georef.to_local(layout.reference_position());
        if stated.is_none_or(|stated| stated.distance(corner) > placed.mesh) {
            self.product.warn(
                layout.definition_span,
                "the grid's reference point and the place of its pole disagree; \
                 it is placed by the pole",
            );
        }
    }

    /// A polar grid that gives a corner in degrees.
    fn place_grid_by_corner(&mut self, layout: &GridLayout, window: Window) -> Option<PlacedGrid> {
        let mesh_m = layout.mesh_m(POLAR_MESH_M).unwrap_or(POLAR_MESH_M);
        let on_plane = window.projection.forward(layout.reference_position())?;
        let reference = on_plane.to_vec2() / mesh_m;
        self.warn_of_guess(Guess::GridCoordinates, layout.definition_span);
        let lower_left = Point::new(reference.x, reference.y - layout.meshes_below_reference());
        Some(PlacedGrid::in_meshes(window.projection, mesh_m, lower_left))
    }

    /// A grid that is evenly spaced in latitude and longitude from a corner.
    fn place_grid_in_degrees(&mut self, layout: &GridLayout) -> Option<PlacedGrid> {
        let mesh_deg = mesh_fraction(layout.gi_set)? * MERCATOR_MESH_DEG;
        self.warn_of_guess(Guess::LatLonSpacing, layout.definition_span);
        let west_edge_lon = -(layout.reference_n as f64) / 100.0;
        let reference_lat = layout.reference_m as f64 / 100.0;
        let south_edge_lat = reference_lat - layout.meshes_below_reference() * mesh_deg;
        let central_lon = west_edge_lon + layout.width_meshes() * mesh_deg / 2.0;
        Some(PlacedGrid {
            georef: Georef::degrees_around(central_lon),
            lower_left: Point::new(west_edge_lon, south_edge_lat),
            mesh: mesh_deg,
        })
    }

    /// A grid whose corners are those of its window.
    fn place_grid_on_window(&mut self, layout: &GridLayout, window: Window) -> Option<PlacedGrid> {
        self.warn_of_guess(window.guess(), layout.definition_span);
        let area = Rect::new(0.0, 0.0, layout.width_meshes(), layout.height_meshes());
        Some(PlacedGrid {
            georef: Georef::stretched(window.projection, area, window.plane)?,
            lower_left: Point::ZERO,
            mesh: 1.0,
        })
    }
}
