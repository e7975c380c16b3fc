//! Every place where the standard's text has lost a figure or is silent, with the reading taken.

/// Steps for direction codes 0 to 7: clockwise from up, as in the older AFOS format.
pub const COMPASS: [(f64, f64); 8] = [
    (0.0, 1.0),
    (1.0, 1.0),
    (1.0, 0.0),
    (1.0, -1.0),
    (0.0, -1.0),
    (-1.0, -1.0),
    (-1.0, 0.0),
    (-1.0, 1.0),
];

#[derive(Clone, Copy)]
pub enum Guess {
    PenCommands,
    ExceptionVectors,
    Octants,
    PolarWindow,
    MercatorWindow,
    GridCoordinates,
    AreaByScale,
    LatLonSpacing,
    ImageNavigation,
}

impl Guess {
    pub fn warning(self) -> String {
        let (lost, taken) = match self {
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
                "I is taken as rightwards and J as upwards, with the corners on those of the PI set",
            ),
            Self::AreaByScale => (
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
        format!("the standard as available does not give {lost}; {taken}")
    }
}
