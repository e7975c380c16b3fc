//! The standard map windows and meshes: the PI and GI sets of Tables C2-1 and C2-3.

use kurbo::{Point, Rect, Vec2};

use super::Guess;
use crate::geo::{Projection, wrap_degrees};

pub const WHOLE_MESH_M: f64 = 381_000.0;
/// The Mercator grid has 97 meshes round the equator.
pub const MERCATOR_MESH_DEG: f64 = 360.0 / 97.0;
pub const MERCATOR_MESH_M: f64 = 6_378_137.0 * std::f64::consts::TAU / 97.0;
/// Marks a Mercator window in place of a vertical meridian.
const MERCATOR: i16 = i16::MAX;

/// The code, the name, the vertical meridian in degrees east, and I and J of the lower left corner.
#[rustfmt::skip]
const WINDOWS: &[(i64, &str, i16, u8, u8)] = &[
    (1, "Northern Hemisphere, US", -80, 9, 57), (2, "Northern Hemisphere, Europe", 10, 57, 57), (3, "Northern Hemisphere, Pacific", -170, 9, 9),
    (4, "Northern Hemisphere, Asia", 100, 57, 9), (5, "Southern Hemisphere", 100, 9, 57),
    (10, "North America", -80, 17, 57), (11, "Atlantic (US)", -80, 29, 53), (12, "Atlantic (Europe)", 10, 53, 53), (13, "Eurasia", 10, 57, 36),
    (14, "North-west Pacific", -170, 9, 9), (15, "North-east Pacific", -170, 9, 25), (16, "Far East", 100, 33, 9),
    (31, "Caribbean", MERCATOR, 69, 19), (32, "Hawaiian Islands", MERCATOR, 47, 19), (33, "Marianas", MERCATOR, 31, 19), (34, "South-east Asia", MERCATOR, 25, 19),
    (40, "Contiguous US", -80, 21, 55), (41, "Eastern US", -80, 25, 57), (42, "Western US", -80, 17, 57), (43, "Northern US", -80, 17, 49), (44, "Canada", -80, 25, 49),
    (45, "Europe", 10, 52, 39), (46, "East Asia", 100, 33, 12), (47, "Alaska", -170, 18, 27), (48, "Hawaii", -170, 7, 31), (49, "Azores", 10, 49, 50),
    (60, "Indian Ocean", MERCATOR, 9, 27), (61, "West Pacific", MERCATOR, 31, 27), (62, "East Pacific", MERCATOR, 53, 27), (63, "Western Hemisphere", MERCATOR, 63, 27),
    (64, "Atlantic", MERCATOR, 73, 27), (65, "Africa", MERCATOR, 90, 27),
    (70, "US north-west", -80, 21, 47), (71, "US west", -80, 19, 50), (72, "US mountain", -80, 22, 50), (73, "US south-west", -80, 22, 53), (74, "US north central", -80, 25, 50),
    (75, "US south central", -80, 25, 53), (76, "US east", -80, 28, 52), (77, "US north-east", -80, 31, 51), (78, "US south-east", -80, 28, 55), (79, "US Pacific", -80, 18, 45),
    (80, "Western Europe", 10, 48, 38), (81, "Iceland", 10, 44, 40), (82, "Spain", 10, 51, 40), (83, "Italy", 10, 51, 36), (84, "Turkey", 10, 51, 31), (85, "USSR", 10, 45, 32),
    (90, "Alaska", -170, 22, 31), (91, "Alaska, Arctic", -170, 26, 27), (92, "Alaska and north-west Canada", -170, 26, 35), (93, "Gulf of Alaska", -170, 18, 35), (94, "Bering Sea", -170, 18, 27),
    (100, "Hawaii", -170, 7, 34), (101, "Hawaii north-west", -170, 16, 31), (102, "Hawaii north-east", -170, 16, 39), (103, "Hawaii east", -170, 7, 39), (104, "Hawaii west", -170, 7, 31),
    (110, "Korea", 100, 30, 15), (111, "Japan", 100, 27, 17), (112, "Okinawa", 100, 28, 12), (113, "Eastern USSR", 100, 33, 20), (114, "North-west Pacific", 100, 25, 20),
    (115, "West central Pacific", 100, 25, 12), (116, "China", 100, 33, 12),
    (120, "Lajes", 10, 49, 46), (121, "North-west Atlantic", 10, 41, 50), (122, "Lajes and Iceland", 10, 41, 42), (123, "North-east Atlantic", 10, 49, 42), (124, "North central Atlantic", 10, 49, 50),
    (130, "Panama", MERCATOR, 72, 14), (131, "Gulf of Mexico", MERCATOR, 70, 12), (132, "Tropical Hawaii", MERCATOR, 51, 13), (133, "Guam", MERCATOR, 35, 14),
    (134, "South China Sea", MERCATOR, 27, 14), (135, "Philippine Sea", MERCATOR, 32, 11),
];

pub struct Window {
    pub projection: Projection,
    /// In the projection's metres.
    pub plane: Rect,
    pub mesh_m: f64,
    pub guess: Guess,
}

pub fn describe_pi(code: i64) -> String {
    let name = WINDOWS.iter().find(|row| row.0 == code).map(|row| row.1);
    format!(
        "{code} ({})",
        name.unwrap_or(match code {
            0 => "no background",
            150..=152 => "local area, by agreement",
            255 => "given by a map block",
            _ => "not assigned",
        })
    )
}

/// The standard's vertical meridian runs from the base of a chart to the pole, in either hemisphere (Figure 7-2,
/// note 4). A southern projection's own runs from the pole to the top.
pub fn polar_projection(vertical_lon: f64, southern: bool) -> Projection {
    Projection::polar_stereographic(
        wrap_degrees(vertical_lon + if southern { 180.0 } else { 0.0 }),
        southern,
    )
}

pub fn window(pi_set: i64) -> Option<Window> {
    let &(_, _, vertical_lon, i, j) = WINDOWS.iter().find(|row| row.0 == pi_set)?;
    let meshes = match pi_set {
        ..=5 => 48.0,
        10..=16 | 60..=65 => 24.0,
        31..=49 => 16.0,
        _ => 8.0,
    };
    let (i, j) = (f64::from(i), f64::from(j));
    let square = |corner: Point, mesh_m: f64| {
        Rect::from_origin_size(corner, (meshes, meshes)).scale_from_origin(mesh_m)
    };
    if vertical_lon == MERCATOR {
        let projection =
            Projection::mercator(wrap_degrees((i - 1.0 + meshes / 2.0) * MERCATOR_MESH_DEG));
        return Some(Window {
            projection,
            plane: square(Point::new(-meshes / 2.0, 15.0 - j), MERCATOR_MESH_M),
            mesh_m: MERCATOR_MESH_M,
            guess: Guess::MercatorWindow,
        });
    }
    // The grid stands with 80 W pointing down; each window is turned to its own meridian.
    let turn = if pi_set == 5 {
        0.0
    } else {
        -(f64::from(vertical_lon) + 80.0).to_radians()
    };
    let corner = (kurbo::Affine::rotate(turn) * Vec2::new(i - 33.0, 33.0 - j).to_point()).round();
    let projection = polar_projection(vertical_lon.into(), pi_set == 5);
    Some(Window {
        projection,
        plane: square(corner, WHOLE_MESH_M),
        mesh_m: WHOLE_MESH_M,
        guess: Guess::PolarWindow,
    })
}

/// A GI set's share of a whole mesh.
pub fn mesh_share(gi_set: i64) -> Option<f64> {
    [1.0, 0.5, 0.125]
        .get(gi_set as usize / 100)
        .copied()
        .filter(|_| matches!(gi_set % 100, 31..=34 | 40..=49))
}

/// Charts whose map block claims to be stereographic but are Mercator:
/// their headings and AFOS codes, central longitude, and latitude and longitude of the lower left and upper right corners.
#[rustfmt::skip]
pub const MERCATOR_CHARTS: [(&[ChartCodes], f64, [f64; 4]); 5] = [
    (&[("PWAA00", "LWB"), ("PWAA20", "LWD"), ("PWAA65", "LWM"), ("PWAA85", "LWA")], -80.0, [-3.4581, -121.0959, 45.0, -38.9041]),
    (&[("PWDA00", "LWL"), ("PWDA65", "LWS")], -120.0, [-4.3808, -160.0, 45.5722, -75.0]),
    (&[("PYNA98", "TSA")], -80.0, [-21.7022, -155.0, 51.1567, -30.0]),
    (&[("PWEA88", "RC0"), ("PWEC88", "RC2"), ("PWEE88", "RC4"), ("PWEG88", "RC6")], -75.0, [-30.0, -160.0, 59.0, 0.0]),
    (&[("PWBA88", "LP0")], -115.0, [-30.0, -160.0, 59.0, 0.0]),
];

/// A WMO heading, and the AFOS code of the same chart.
pub type ChartCodes = (&'static str, &'static str);
