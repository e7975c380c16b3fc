//! The standard's map backgrounds and grids.
//!
//! A *PI set* (projection indicator, Table C2-1) is the code of a square window on a polar
//! stereographic or Mercator map. A *GI set* (grid indicator, Table C2-3) is the code of a grid in
//! such a window. A *mesh* is the distance between grid points. Windows are measured in the meshes
//! of the coarsest grid, which are called whole meshes.

use kurbo::{Affine, Point, Rect};

use crate::formats::fcm::guesses::Guess;
use crate::geo::{Pole, Projection, wrap_degrees};

/// The radius of the sphere that charts are drawn on.
pub const EARTH_RADIUS_M: f64 = 6_371_200.0;

/// The whole mesh of the polar stereographic grid.
pub const POLAR_MESH_M: f64 = 381_000.0;
/// I and J of the pole on that grid.
const POLE_INDEX: f64 = 33.0;
/// The meridian that points down from the north pole on that grid, in degrees west.
const GRID_VERTICAL_WEST_DEG: f64 = 80.0;
/// The one window on the south pole.
const SOUTHERN_HEMISPHERE_PI_SET: i64 = 5;

const MERCATOR_MESHES_ROUND_EQUATOR: f64 = 97.0;
/// The whole mesh of the Mercator grid, in longitude.
pub const MERCATOR_MESH_DEG: f64 = 360.0 / MERCATOR_MESHES_ROUND_EQUATOR;
/// The same on the plane of [`Projection::mercator`].
pub const MERCATOR_MESH_M: f64 =
    6_378_137.0 * std::f64::consts::TAU / MERCATOR_MESHES_ROUND_EQUATOR;
/// I of the Greenwich meridian on the Mercator grid.
const GREENWICH_COLUMN: f64 = 1.0;
/// J of the equator on the Mercator grid.
const EQUATOR_ROW: f64 = 15.0;

/// The pole that the polar stereographic map of a PI set is centred on.
pub fn pole_of_pi_set(pi_set: i64) -> Pole {
    if pi_set == SOUTHERN_HEMISPHERE_PI_SET {
        Pole::South
    } else {
        Pole::North
    }
}

/// The polar stereographic projection with the standard's vertical meridian, in degrees east.
///
/// That meridian runs from the base of a chart to the pole, in either hemisphere (Figure 7-2,
/// note 4). A southern projection's central meridian runs from the pole to the top instead.
pub fn polar_projection(vertical_lon: f64, pole: Pole) -> Projection {
    let offset_deg = match pole {
        Pole::North => 0.0,
        Pole::South => 180.0,
    };
    Projection::polar_stereographic(wrap_degrees(vertical_lon + offset_deg), pole)
}

/// A row of Table C2-1.
struct PiSet {
    code: i64,
    name: &'static str,
    /// The vertical meridian in degrees east. None for a Mercator window.
    vertical_lon: Option<i16>,
    /// The column of the lower left corner.
    i: u8,
    /// The row of the lower left corner, counted downwards.
    j: u8,
}

const fn polar(code: i64, name: &'static str, vertical_lon: i16, i: u8, j: u8) -> PiSet {
    PiSet {
        code,
        name,
        vertical_lon: Some(vertical_lon),
        i,
        j,
    }
}

const fn mercator(code: i64, name: &'static str, i: u8, j: u8) -> PiSet {
    PiSet {
        code,
        name,
        vertical_lon: None,
        i,
        j,
    }
}

const PI_SETS: &[PiSet] = &[
    polar(1, "Northern Hemisphere, US", -80, 9, 57),
    polar(2, "Northern Hemisphere, Europe", 10, 57, 57),
    polar(3, "Northern Hemisphere, Pacific", -170, 9, 9),
    polar(4, "Northern Hemisphere, Asia", 100, 57, 9),
    polar(5, "Southern Hemisphere", 100, 9, 57),
    polar(10, "North America", -80, 17, 57),
    polar(11, "Atlantic (US)", -80, 29, 53),
    polar(12, "Atlantic (Europe)", 10, 53, 53),
    polar(13, "Eurasia", 10, 57, 36),
    polar(14, "North-west Pacific", -170, 9, 9),
    polar(15, "North-east Pacific", -170, 9, 25),
    polar(16, "Far East", 100, 33, 9),
    mercator(31, "Caribbean", 69, 19),
    mercator(32, "Hawaiian Islands", 47, 19),
    mercator(33, "Marianas", 31, 19),
    mercator(34, "South-east Asia", 25, 19),
    polar(40, "Contiguous US", -80, 21, 55),
    polar(41, "Eastern US", -80, 25, 57),
    polar(42, "Western US", -80, 17, 57),
    polar(43, "Northern US", -80, 17, 49),
    polar(44, "Canada", -80, 25, 49),
    polar(45, "Europe", 10, 52, 39),
    polar(46, "East Asia", 100, 33, 12),
    polar(47, "Alaska", -170, 18, 27),
    polar(48, "Hawaii", -170, 7, 31),
    polar(49, "Azores", 10, 49, 50),
    mercator(60, "Indian Ocean", 9, 27),
    mercator(61, "West Pacific", 31, 27),
    mercator(62, "East Pacific", 53, 27),
    mercator(63, "Western Hemisphere", 63, 27),
    mercator(64, "Atlantic", 73, 27),
    mercator(65, "Africa", 90, 27),
    polar(70, "US north-west", -80, 21, 47),
    polar(71, "US west", -80, 19, 50),
    polar(72, "US mountain", -80, 22, 50),
    polar(73, "US south-west", -80, 22, 53),
    polar(74, "US north central", -80, 25, 50),
    polar(75, "US south central", -80, 25, 53),
    polar(76, "US east", -80, 28, 52),
    polar(77, "US north-east", -80, 31, 51),
    polar(78, "US south-east", -80, 28, 55),
    polar(79, "US Pacific", -80, 18, 45),
    polar(80, "Western Europe", 10, 48, 38),
    polar(81, "Iceland", 10, 44, 40),
    polar(82, "Spain", 10, 51, 40),
    polar(83, "Italy", 10, 51, 36),
    polar(84, "Turkey", 10, 51, 31),
    polar(85, "USSR", 10, 45, 32),
    polar(90, "Alaska", -170, 22, 31),
    polar(91, "Alaska, Arctic", -170, 26, 27),
    polar(92, "Alaska and north-west Canada", -170, 26, 35),
    polar(93, "Gulf of Alaska", -170, 18, 35),
    polar(94, "Bering Sea", -170, 18, 27),
    polar(100, "Hawaii", -170, 7, 34),
    polar(101, "Hawaii north-west", -170, 16, 31),
    polar(102, "Hawaii north-east", -170, 16, 39),
    polar(103, "Hawaii east", -170, 7, 39),
    polar(104, "Hawaii west", -170, 7, 31),
    polar(110, "Korea", 100, 30, 15),
    polar(111, "Japan", 100, 27, 17),
    polar(112, "Okinawa", 100, 28, 12),
    polar(113, "Eastern USSR", 100, 33, 20),
    polar(114, "North-west Pacific", 100, 25, 20),
    polar(115, "West central Pacific", 100, 25, 12),
    polar(116, "China", 100, 33, 12),
    polar(120, "Lajes", 10, 49, 46),
    polar(121, "North-west Atlantic", 10, 41, 50),
    polar(122, "Lajes and Iceland", 10, 41, 42),
    polar(123, "North-east Atlantic", 10, 49, 42),
    polar(124, "North central Atlantic", 10, 49, 50),
    mercator(130, "Panama", 72, 14),
    mercator(131, "Gulf of Mexico", 70, 12),
    mercator(132, "Tropical Hawaii", 51, 13),
    mercator(133, "Guam", 35, 14),
    mercator(134, "South China Sea", 27, 14),
    mercator(135, "Philippine Sea", 32, 11),
];

impl PiSet {
    fn find(code: i64) -> Option<&'static Self> {
        PI_SETS.iter().find(|pi_set| pi_set.code == code)
    }

    /// The length of the window's sides, in whole meshes.
    fn side_meshes(&self) -> f64 {
        match self.code {
            ..=5 => 48.0,
            10..=16 | 60..=65 => 24.0,
            31..=49 => 16.0,
            _ => 8.0,
        }
    }

    /// The window in metres, from its lower left corner in meshes.
    fn square_m(&self, lower_left: Point, mesh_m: f64) -> Rect {
        let side = self.side_meshes();
        Rect::from_origin_size(lower_left, (side, side)).scale_from_origin(mesh_m)
    }

    fn mercator_window(&self) -> Window {
        let side = self.side_meshes();
        let central_lon = (f64::from(self.i) - GREENWICH_COLUMN + side / 2.0) * MERCATOR_MESH_DEG;
        let lower_left = Point::new(-side / 2.0, EQUATOR_ROW - f64::from(self.j));
        Window {
            projection: Projection::mercator(wrap_degrees(central_lon)),
            plane: self.square_m(lower_left, MERCATOR_MESH_M),
            is_mercator: true,
        }
    }

    fn polar_window(&self, vertical_lon: f64) -> Window {
        let pole = pole_of_pi_set(self.code);
        // The corner is given on the one grid, but each window is turned to its vertical meridian.
        let rotation_rad = match pole {
            Pole::North => -(vertical_lon + GRID_VERTICAL_WEST_DEG).to_radians(),
            Pole::South => 0.0,
        };
        let from_pole = Point::new(
            f64::from(self.i) - POLE_INDEX,
            POLE_INDEX - f64::from(self.j),
        );
        let lower_left = (Affine::rotate(rotation_rad) * from_pole).round();
        Window {
            projection: polar_projection(vertical_lon, pole),
            plane: self.square_m(lower_left, POLAR_MESH_M),
            is_mercator: false,
        }
    }
}

/// The part of a map that a PI set stands for.
pub struct Window {
    pub projection: Projection,
    /// In the projection's metres.
    pub plane: Rect,
    /// False for a polar stereographic window.
    pub is_mercator: bool,
}

impl Window {
    pub fn of_pi_set(code: i64) -> Option<Self> {
        let pi_set = PiSet::find(code)?;
        Some(match pi_set.vertical_lon {
            Some(vertical_lon) => pi_set.polar_window(vertical_lon.into()),
            None => pi_set.mercator_window(),
        })
    }

    /// The window that a GI set's grid lies in, whose code is the GI set's last two digits.
    pub fn of_gi_set(code: i64) -> Option<Self> {
        Self::of_pi_set(code % 100)
    }

    /// The guess that the window's position rests on.
    pub fn guess(&self) -> Guess {
        if self.is_mercator {
            Guess::MercatorWindow
        } else {
            Guess::PolarWindow
        }
    }
}

pub fn describe_pi_set(code: i64) -> String {
    let name = match (PiSet::find(code), code) {
        (Some(pi_set), _) => pi_set.name,
        (None, 0) => "no background",
        (None, 150..=152) => "local area, by agreement",
        (None, 255) => "given by a map block",
        (None, _) => "not assigned",
    };
    format!("{code} ({name})")
}

/// A GI set's mesh as a fraction of the whole mesh. None for a code that is not known.
pub fn mesh_fraction(gi_set: i64) -> Option<f64> {
    if !matches!(gi_set % 100, 31..=34 | 40..=49) {
        return None;
    }
    match gi_set / 100 {
        0 => Some(1.0),
        1 => Some(0.5),
        2 => Some(0.125),
        _ => None,
    }
}
