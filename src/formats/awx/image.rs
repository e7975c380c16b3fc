//! Geostationary and polar-orbiter images (sections 4 and 5).
//!
//! The header is followed by up to three blocks: a palette, a calibration table and a positioning
//! block. An image of one channel becomes one calibrated field. An image of three channels becomes
//! a colour composite, and a field of grey levels for each of its planes.

use super::calibration::Calibration;
use super::cells::{RasterSize, read_cells};
use super::image_header::{ImageHeader, Orbit};
use super::{Body, codes, identity};
use crate::formats::budget::check_shape;
use crate::formats::{Reader, Result};
use crate::scene::{Colour, Field, Geometry, Levels, Product, Quantity, Scale};

/// Reads an image's second-level header and its pixels into `product`.
pub fn read(product: &mut Product, body: &mut Body<'_>, orbit: Orbit) -> Result<()> {
    let reader = &mut body.second_header;
    let header = ImageHeader::read(reader, product, orbit)?;
    let palette = reader.data("Palette", header.palette_bytes);
    let mut calibration_block = reader.split(header.calibration_bytes);
    let calibration = Calibration {
        span: calibration_block.ahead(usize::MAX),
        entries: calibration_block.section("Calibration table", read_calibration_entries)?,
        quantity: header.description.quantity,
        orbit,
        is_fy4: identity::is_fy4(&product.source),
        grid_line_pixel: header.grid_line_pixel,
    };
    let positioning_block = reader.split(header.positioning_bytes);

    let Some(data) = &mut body.data else {
        return Ok(());
    };
    let size = header.placement.size;
    check_shape(size.rows, size.columns, header.placement.span)?;
    let location = header.placement.locate(product, positioning_block);

    // A geostationary header has no pixel size, but a record of twice the width implies two bytes.
    let pixel_bytes = if orbit == Orbit::Geostationary && body.record_bytes == 2 * size.columns {
        2
    } else {
        header.description.pixel_bytes
    };
    let data_start = data.here();
    let fields = if let Some(channels) = header.description.rgb_channels {
        read_colour_fields(
            product,
            data,
            size,
            pixel_bytes,
            channels,
            &location.geometry,
        )?
    } else {
        let cells = read_cells(data, product, size, pixel_bytes)?;
        let values = calibration.calibrate(product, &cells.levels);
        let name = product.name.clone();
        let mut field = Field::new(size.shape(), cells.levels, location.geometry)
            .measuring(name, values.quantity, values.unit, values.scale)
            .stored(cells.storage);
        field.embedded_colours = embedded_colours(palette);
        vec![field]
    };
    let data_span = data.since(data_start);
    for field in fields {
        product.add_field(field, location.coordinate_system.clone(), data_span);
    }
    Ok(())
}

fn read_calibration_entries(block: &mut Reader<'_>) -> Result<Vec<u16>> {
    (0..block.len() / 2)
        .map(|index| block.u16(format_args!("Entry {index}")))
        .collect()
}

/// The colours of a palette block, which holds 256 reds, then the greens, then the blues
/// (table 1.7). None if the block does not hold three such runs, or is all black.
fn embedded_colours(palette: &[u8]) -> Option<Vec<Colour>> {
    let ([reds, greens, blues], _) = palette.as_chunks::<256>() else {
        return None;
    };
    if palette.iter().all(|&byte| byte == 0) {
        return None;
    }
    let colours = reds
        .iter()
        .zip(greens)
        .zip(blues)
        .map(|((&red, &green), &blue)| Colour([red, green, blue, 255]));
    Some(colours.collect())
}

/// Reads the red, green and blue planes, which are stored one after another.
///
/// The fields returned are their composite, and then the three planes.
fn read_colour_fields(
    product: &mut Product,
    data: &mut Reader<'_>,
    size: RasterSize,
    pixel_bytes: usize,
    rgb_channels: [i64; 3],
    geometry: &Geometry,
) -> Result<Vec<Field>> {
    // This accounts for the composite. `read_cells` accounts for each plane.
    data.spend_field(size.rows, size.columns)?;
    let mut fields = Vec::new();
    for (colour, channel) in ["Red", "Green", "Blue"].into_iter().zip(rgb_channels) {
        let cells = read_cells(data, product, size, pixel_bytes)?;
        let name = format!("{colour}: {}", codes::polar_channel(channel));
        let plane = Field::new(size.shape(), cells.levels, geometry.clone())
            .measuring(name, Quantity::Grey, "1", Scale::linear(None, 1.0, 0.0))
            .stored(cells.storage);
        fields.push(plane);
    }
    let composite = composite_of(&fields, size, geometry);
    fields.insert(0, composite);
    Ok(fields)
}

fn composite_of(planes: &[Field], size: RasterSize, geometry: &Geometry) -> Field {
    // Pixels of more than a byte are scaled down, so that the brightest of all becomes 255.
    let brightest = planes
        .iter()
        .filter_map(|plane| plane.statistics().max)
        .fold(255.0, f64::max) as u32;
    let pixels = (0..size.rows * size.columns)
        .map_while(|index| composite_pixel(planes, index, brightest))
        .collect();
    let storage = planes
        .first()
        .map(|red| red.storage.clone())
        .unwrap_or_default();
    Field::new(size.shape(), Levels::U32(pixels), geometry.clone())
        .measuring("Colour composite", Quantity::Other, "1", Scale::Rgb)
        .stored(storage)
}

/// One pixel as `0xRRGGBB`. In a file that is cut short, it is None past the end of the red plane,
/// and the other planes count as 0 past theirs.
#[inline]
fn composite_pixel(planes: &[Field], index: usize, brightest: u32) -> Option<u32> {
    let red = planes.first()?;
    red.levels.get(index)?;
    let mut rgb = 0;
    for plane in planes {
        let level = u64::from(plane.levels.get(index).unwrap_or(0));
        rgb = rgb << 8 | (level * 255 / u64::from(brightest)) as u32;
    }
    Some(rgb)
}
