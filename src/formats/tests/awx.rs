//! Tests of the AWX decoder, on products that [`builders`] puts together byte by byte.

mod builders;
mod calibration;
mod grids;
mod images;
mod places;
mod series;
mod titles;
pub mod values;
mod winds_and_soundings;

use self::builders::{FY2G, Image, NINE_PIXELS};
pub use self::builders::{discrete, grid, soundings};
use super::{assert_warns, decoded};
use crate::formats::samples::satellite::file;

#[test]
fn what_the_specification_leaves_undefined_shows_its_headers() {
    const COMPRESSION_OFFSET: usize = 28;
    const GRAPHICAL_PRODUCT: i32 = 5;
    let mut compressed = Image::default().geostationary(&NINE_PIXELS);
    compressed[COMPRESSION_OFFSET] = 1;
    let graphical = file(GRAPHICAL_PRODUCT, 8, FY2G, &[0; 8], false);

    for bytes in [compressed, graphical] {
        let product = decoded(&bytes);
        assert_warns(&product, "does not define");
        assert_eq!(product.source(), "FY2G");
        assert_eq!(product.fields().count(), 0);
    }
}
