//! A field's values as a compressed float32 GeoTIFF.

use std::io::{self, Seek, Write};
use std::sync::Arc;

use kurbo::{Point, Rect, Vec2};
use rayon::prelude::*;
use tiff::encoder::TiffEncoder;
use tiff::tags::Tag;

use super::geokeys::GeoKeys;
use crate::geo::{Georef, LatLon, clip, unwrap_longitudes};
use crate::limits;
use crate::scene::{Extent, Field, Geometry, Node, Product};
use crate::text::for_xml;

const STRIP_ROWS: usize = 32;
/// With the first, the pixel that holds a bin's centre has its own centre at that range. Near the radar,
/// radials are far narrower than a gate is long, so the second is used as far as [`USUAL_SIDE`] allows.
const PIXELS_PER_GATE: [f64; 2] = [1.5, 16.0];
const USUAL_SIDE: usize = 5120;
const GDAL_METADATA_TAG: u16 = 42112;

/// The output's grid, north up.
struct Grid<'a> {
    keys: GeoKeys,
    bounds: Rect,
    shape: [usize; 2],
    /// The field's row and column at a point of the grid.
    cell_at: Box<dyn Fn(Point) -> Option<(usize, usize)> + Sync + 'a>,
}

fn grid_of<'a>(node: &'a Node, field: &'a Field) -> Option<Grid<'a>> {
    let (georef, own, find) = (
        node.coordinate_system.georef()?,
        field.local_bounds(),
        field.cell_finder(),
    );
    let shape = match &field.geometry {
        Geometry::Grid { .. } => field.shape(),
        Geometry::Sweep(sweep) => {
            let gate_km =
                sweep.ground_km(field.columns as f64) - sweep.ground_km(field.columns as f64 - 1.0);
            let [least, finest] =
                PIXELS_PER_GATE.map(|pixels| (pixels * own.width() / gate_km).ceil() as usize);
            [finest
                .min(USUAL_SIDE)
                .max(least)
                .clamp(1, limits::CELLS_ACROSS); 2]
        }
    };
    if let Georef::Degrees { .. } = georef {
        return Some(Grid {
            keys: GeoKeys::geographic(),
            bounds: own,
            shape,
            cell_at: Box::new(find),
        });
    } else if let Georef::Plane {
        projection,
        plane_from_own,
    } = georef
        && let Some(keys) = GeoKeys::projected(projection)
    {
        let own_from_plane = plane_from_own.inverse();
        let cell_at = Box::new(move |plane| find(own_from_plane * plane));
        return Some(Grid {
            keys,
            bounds: plane_from_own.transform_rect_bbox(own),
            shape,
            cell_at,
        });
    }
    // A swath or a satellite's own view is resampled to latitude and longitude.
    let extent = Extent {
        coordinate_system: node.coordinate_system.clone(),
        bounds: own,
    };
    let mut samples: Vec<Point> = extent.samples().map(LatLon::to_point_deg).collect();
    unwrap_longitudes(&mut samples);
    let bounds = clip::bounds_of(samples)
        .map(|bounds| bounds.inflate(0.06 * bounds.width(), 0.06 * bounds.height()))?;
    let bounds = Rect::new(
        bounds.x0,
        bounds.y0.max(-90.0),
        bounds.x1.min(bounds.x0 + 360.0),
        bounds.y1.min(90.0),
    );
    let shape = [(2 * shape[0].max(shape[1])).min(limits::CELLS_ACROSS / 2); 2];
    let cell_at = Box::new(move |degrees: Point| {
        find(georef.to_local(LatLon::checked(degrees.y, degrees.x)?)?)
    });
    Some(Grid {
        keys: GeoKeys::geographic(),
        bounds,
        shape,
        cell_at,
    })
}

fn metadata(product: &Product, field: &Field) -> String {
    let item = |name: &str, role: &str, text: &str| {
        let plain: String = text
            .replace('µ', "u")
            .replace('°', " deg")
            .chars()
            .filter(|letter| (' '..='~').contains(letter))
            .collect();
        format!(r#"<Item name="{name}"{role}>{}</Item>"#, for_xml(&plain))
    };
    let items = [
        item("SOURCE", "", &product.source),
        item("PRODUCT", "", &product.title()),
        item("TIME", "", &super::iso_time(product).unwrap_or_default()),
        item("UNITTYPE", r#" sample="0" role="unittype""#, &field.unit),
        item(
            "DESCRIPTION",
            r#" sample="0" role="description""#,
            &field.name,
        ),
    ];
    format!("<GDALMetadata>{}</GDALMetadata>", items.concat())
}

pub fn write(
    product: &Product,
    (node, field): (&Node, &Arc<Field>),
    out: impl Write + Seek,
) -> io::Result<()> {
    let grid = grid_of(node, field).ok_or_else(|| {
        io::Error::other(format!("{} is not located on the earth", product.title()))
    })?;
    let [rows, columns] = grid.shape;
    let step = Vec2::new(
        grid.bounds.width() / columns as f64,
        grid.bounds.height() / rows as f64,
    );
    let strip = |first_row: usize| -> io::Result<Vec<u8>> {
        let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::new(3));
        for row in first_row..rows.min(first_row + STRIP_ROWS) {
            let centre = |column: usize| {
                Point::new(
                    grid.bounds.x0 + step.x * (column as f64 + 0.5),
                    grid.bounds.y1 - step.y * (row as f64 + 0.5),
                )
            };
            let value = |column| {
                (grid.cell_at)(centre(column)).and_then(|(row, column)| field.value(row, column))
            };
            let values: Vec<f32> = (0..columns)
                .map(|column| value(column).map_or(f32::NAN, |value| value as f32))
                .collect();
            packer.write_all(bytemuck::cast_slice(&values))?;
        }
        packer.finish()
    };
    let strips: Vec<Vec<u8>> = (0..rows)
        .into_par_iter()
        .step_by(STRIP_ROWS)
        .map(strip)
        .collect::<io::Result<_>>()?;
    let encode = || -> tiff::TiffResult<()> {
        let mut encoder = TiffEncoder::new(out)?;
        let mut image = encoder.image_directory()?;
        let offsets = strips
            .iter()
            .map(|strip| Ok(u32::try_from(image.write_data(strip.as_slice())?)?));
        let offsets = offsets.collect::<tiff::TiffResult<Vec<u32>>>()?;
        image.write_tag(Tag::StripOffsets, offsets.as_slice())?;
        image.write_tag(
            Tag::StripByteCounts,
            strips
                .iter()
                .map(|strip| strip.len() as u32)
                .collect::<Vec<_>>()
                .as_slice(),
        )?;
        for (tag, count) in [
            (Tag::ImageWidth, columns),
            (Tag::ImageLength, rows),
            (Tag::RowsPerStrip, STRIP_ROWS),
        ] {
            image.write_tag(tag, count as u32)?;
        }
        // One deflated sample of 32-bit floating point.
        let layout = [
            (Tag::BitsPerSample, 32_u16),
            (Tag::SampleFormat, 3),
            (Tag::SamplesPerPixel, 1),
            (Tag::Compression, 8),
            (Tag::PhotometricInterpretation, 1),
        ];
        layout
            .into_iter()
            .try_for_each(|(tag, code)| image.write_tag(tag, code))?;
        image.write_tag(Tag::ModelPixelScaleTag, [step.x, step.y, 0.0].as_slice())?;
        image.write_tag(
            Tag::ModelTiepointTag,
            [0.0, 0.0, 0.0, grid.bounds.x0, grid.bounds.y1, 0.0].as_slice(),
        )?;
        image.write_tag(Tag::GeoKeyDirectoryTag, grid.keys.directory.as_slice())?;
        if !grid.keys.doubles.is_empty() {
            image.write_tag(Tag::GeoDoubleParamsTag, grid.keys.doubles.as_slice())?;
        }
        image.write_tag(Tag::GdalNodata, "nan")?;
        image.write_tag(
            Tag::Unknown(GDAL_METADATA_TAG),
            metadata(product, field).as_str(),
        )?;
        if let Some(time) = product.time {
            image.write_tag(
                Tag::DateTime,
                time.strftime("%Y:%m:%d %H:%M:%S").to_string().as_str(),
            )?;
        }
        image.finish()
    };
    encode().map_err(io::Error::other)
}
