//! What the decoder assumes where the available text of the standard has lost a figure or is
//! silent. A product that depends on one of these guesses gets a warning.

use kurbo::Vec2;

/// The step in M and N for a direction code, which counts modulo 8.
///
/// Directions are taken to run clockwise from up, as in the older AFOS format.
pub fn compass_step(direction: usize) -> Vec2 {
    match direction % 8 {
        0 => Vec2::new(0.0, 1.0),
        1 => Vec2::new(1.0, 1.0),
        2 => Vec2::new(1.0, 0.0),
        3 => Vec2::new(1.0, -1.0),
        4 => Vec2::new(0.0, -1.0),
        5 => Vec2::new(-1.0, -1.0),
        6 => Vec2::new(-1.0, 0.0),
        _ => Vec2::new(-1.0, 1.0),
    }
}

/// A gap in the standard. [`Guess::warning`] says what each is, and how it is filled.
#[derive(Clone, Copy)]
pub enum Guess {
    PenCommands,
    ExceptionVectors,
    Octants,
    PolarWindow,
    MercatorWindow,
    GridCoordinates,
    ProductSize,
    LatLonSpacing,
    ImageNavigation,
}

impl Guess {
    pub fn warning(self) -> String {
        let (missing, assumption) = match self {
            Self::PenCommands => (
                "the directions of pen command vectors (Figure 7-5)",
                "0 is taken as up, counting clockwise",
            ),
            Self::ExceptionVectors => (
                "the directions of variable exception vectors (Figure 7-6)",
                "0 is taken as up, counting clockwise",
            ),
            Self::Octants => (
                "the octants of point-slope vectors (Figure 7-8)",
                "0 is taken as the one right of up, counting clockwise",
            ),
            Self::PolarWindow => (
                "the origin of the grid that places a PI set",
                "the pole is taken at point 33, 33 of a 381 km mesh",
            ),
            Self::MercatorWindow => (
                "the origin of the Mercator grid that places a PI set",
                "column 1 is taken as Greenwich and row 15 as the equator",
            ),
            Self::GridCoordinates => (
                "each agency's I, J convention",
                "I is taken as rightwards and J as upwards, \
                 with the corners on those of the PI set",
            ),
            Self::ProductSize => (
                "the size of a product with one reference point",
                "the extent of what is drawn is used",
            ),
            Self::LatLonSpacing => (
                "the spacing of a latitude/longitude grid",
                "the mesh of the GI set is used",
            ),
            Self::ImageNavigation => (
                "the word sizes and scan geometry of image navigation",
                "the image is placed from its subpoint and resolution alone",
            ),
        };
        format!("the standard as available does not give {missing}; {assumption}")
    }
}
