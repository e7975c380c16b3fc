//! The positioning block of an image (section 4.4).
//!
//! The block describes a graticule, and lists the line and pixel at which each of its crossings
//! falls, from north to south and from west to east.

use kurbo::Point;

use super::items::{HUNDREDTHS_OF_DEGREE, LONGITUDE, degrees, longitude, word};
use super::placement::ImagePlacement;
use crate::formats::meaning::Codes;
use crate::formats::meaning::Meaning::{self, Plain, Spare};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U16;
use crate::formats::{Reader, Result};
use crate::geo::{LatLon, Mesh};
use crate::scene::Product;

const SATELLITE_COORDINATES: i64 = 1;

/// Whose lines and pixels the block counts in (table 1.10, note 1).
const COORDINATES: Codes = &[
    (0, "of the image"),
    (SATELLITE_COORDINATES, "of the satellite"),
];

/// Where the crossings came from (table 1.10, note 2).
const SOURCES: Codes = &[
    (0, "computed with the product"),
    (1, "broadcast or pre-processed"),
];

/// None if the block is empty or locates nothing. A block that is cut short also gives a warning.
pub fn read(
    mut block: Reader<'_>,
    product: &mut Product,
    placement: &ImagePlacement,
) -> Option<Mesh> {
    if block.is_empty() {
        return None;
    }
    match block.section("Positioning block", |block| read_mesh(block, placement)) {
        Ok(mesh) => mesh,
        Err(error) => {
            product.warn(error.span(), error.message());
            None
        }
    }
}

/// Reads table 1.10 and the crossings that follow it.
fn read_mesh(block: &mut Reader<'_>, placement: &ImagePlacement) -> Result<Option<Mesh>> {
    let [coordinates, _, spacing, lat, lon, columns, rows, _] = block.numbers([
        word("Coordinates", Meaning::Codes(COORDINATES)),
        word("Source", Meaning::Codes(SOURCES)),
        word("Spacing", HUNDREDTHS_OF_DEGREE),
        word("First latitude", HUNDREDTHS_OF_DEGREE),
        word("First longitude", LONGITUDE),
        Item::new("Points across", U16, Plain),
        Item::new("Points down", U16, Plain),
        word("Reserved", Spare),
    ])?;
    let mut crossings = Vec::new();
    for index in 0..rows * columns {
        let crossing = block.section(format_args!("Point {index}"), |block| {
            read_crossing(block, coordinates, placement)
        })?;
        crossings.push(crossing);
    }

    let Some(north_west) = LatLon::checked(degrees(lat), longitude(lon)) else {
        return Ok(None);
    };
    let mesh = Mesh {
        north_west,
        step_deg: degrees(spacing),
        columns: columns as usize,
        crossings,
    };
    Ok(mesh.locates_anything().then_some(mesh))
}

/// Reads one crossing, as the centre of its pixel from the image's lower left corner.
///
/// None for a crossing outside the image, which the block marks with -1.
fn read_crossing(
    block: &mut Reader<'_>,
    coordinates: i64,
    placement: &ImagePlacement,
) -> Result<Option<Point>> {
    let mut line = f64::from(block.i16("Line")?);
    let mut pixel = f64::from(block.i16("Pixel")?);
    if line < 0.0 || pixel < 0.0 {
        return Ok(None);
    }
    if coordinates == SATELLITE_COORDINATES {
        line = (line - placement.first_line) * placement.pixels_per_satellite_pixel;
        pixel = (pixel - placement.first_pixel) * placement.pixels_per_satellite_pixel;
    }
    let rows = placement.size.rows as f64;
    Ok(Some(Point::new(pixel + 0.5, rows - line - 0.5)))
}
