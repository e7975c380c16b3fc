//! Writes a field's values as a compressed float32 GeoTIFF.
//!
//! A north-up [`OutputGrid`] is laid over the field, and each of its pixels takes the value of the
//! cell under its centre. A flag, or no cell at all, becomes NaN. Strips of rows are sampled and
//! compressed in parallel.
//!
//! This uses the `tiff` crate, although pictures are written with `image`. The TIFF encoder of
//! `image` cannot write a single band of floats, and has no way to add the GeoTIFF tags.

use std::io::{self, Seek, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use kurbo::{Point, Rect, Vec2};
use rayon::prelude::*;
use tiff::TiffResult;
use tiff::encoder::TiffEncoder;
use tiff::tags::{CompressionMethod, PhotometricInterpretation, SampleFormat, Tag};

use super::geokeys::GeoKeys;
use super::iso_time;
use crate::geo::{Georef, LatLon, clip, unwrap_longitudes};
use crate::limits;
use crate::scene::{Extent, Field, FieldNode, Geometry, Node, Product};
use crate::text::for_xml;

const ROWS_PER_STRIP: usize = 32;
const DEFLATE_LEVEL: u32 = 3;
const BITS_PER_SAMPLE: u16 = 32;
/// Holds the XML that [`gdal_metadata`] gives.
const GDAL_METADATA_TAG: Tag = Tag::Unknown(42112);

/// With this many, the pixel that holds a bin's centre has its own centre at that bin's range.
const MIN_PIXELS_PER_GATE: f64 = 1.5;
/// Near the radar, radials are far narrower than a gate is long. So a sweep gets this many pixels
/// to a gate, as far as [`USUAL_SWEEP_SIDE_PX`] allows.
const MAX_PIXELS_PER_GATE: f64 = 16.0;
/// A sweep's grid is wider than this only where [`MIN_PIXELS_PER_GATE`] demands it.
const USUAL_SWEEP_SIDE_PX: usize = 5120;
/// The margin on each side of a resampled field, as a share of its width or height.
const RESAMPLED_MARGIN: f64 = 0.06;

/// Writes one field of a product.
pub fn write(
    product: &Product,
    FieldNode { node, field }: FieldNode<'_>,
    out: impl Write + Seek,
) -> io::Result<()> {
    let Some(grid) = OutputGrid::covering(node, field) else {
        let message = format!("{} is not located on the earth", product.title());
        return Err(io::Error::other(message));
    };
    let strips: Vec<Vec<u8>> = (0..grid.rows)
        .into_par_iter()
        .step_by(ROWS_PER_STRIP)
        .map(|first_row| compressed_strip(&grid, field, first_row))
        .collect::<io::Result<_>>()?;
    write_tiff(product, field, &grid, &strips, out).map_err(io::Error::other)
}

/// The pixels of the file, with the first row in the north.
struct OutputGrid<'a> {
    /// The grid's coordinate system.
    keys: GeoKeys,
    /// The outer edges, in degrees or in projected metres.
    bounds: Rect,
    rows: usize,
    columns: usize,
    /// The field's row and column at a point in the grid's coordinates.
    cell_at: Box<dyn Fn(Point) -> Option<(usize, usize)> + Sync + 'a>,
}

impl<'a> OutputGrid<'a> {
    /// The grid for a field, or None if the field is not on the earth.
    ///
    /// It keeps the field's coordinate system wherever GeoTIFF can describe that.
    fn covering(node: &'a Node, field: &'a Field) -> Option<Self> {
        let georef = node.coordinate_system.georef()?;
        let local_bounds = field.local_bounds();
        let cell_at_local = field.cell_finder();
        let [rows, columns] = output_shape(field);

        if let Georef::Degrees { .. } = georef {
            return Some(Self {
                keys: GeoKeys::geographic(),
                bounds: local_bounds,
                rows,
                columns,
                cell_at: Box::new(cell_at_local),
            });
        }

        if let Georef::Plane {
            projection,
            plane_from_local,
        } = georef
            && let Some(keys) = GeoKeys::projected(projection)
        {
            let local_from_plane = plane_from_local.inverse();
            return Some(Self {
                keys,
                bounds: plane_from_local.transform_rect_bbox(local_bounds),
                rows,
                columns,
                cell_at: Box::new(move |plane| cell_at_local(local_from_plane * plane)),
            });
        }

        // A swath or a satellite's view is resampled to latitude and longitude.
        let bounds = bounds_in_degrees(&Extent {
            coordinate_system: node.coordinate_system.clone(),
            bounds: local_bounds,
        })?;
        let side_px = (2 * rows.max(columns)).min(limits::CELLS_ACROSS / 2);
        Some(Self {
            keys: GeoKeys::geographic(),
            bounds,
            rows: side_px,
            columns: side_px,
            cell_at: Box::new(move |degrees: Point| {
                let position = LatLon::checked(degrees.y, degrees.x)?;
                cell_at_local(georef.to_local(position)?)
            }),
        })
    }

    /// The width and height of a pixel, in the grid's coordinates.
    fn pixel_size(&self) -> Vec2 {
        Vec2::new(
            self.bounds.width() / self.columns as f64,
            self.bounds.height() / self.rows as f64,
        )
    }
}

/// The rows and columns that show a field in its local coordinates. A sweep becomes a square.
fn output_shape(field: &Field) -> [usize; 2] {
    let Geometry::Sweep(sweep) = &field.geometry else {
        return field.shape();
    };
    let bins = field.columns as f64;
    let last_gate_km = sweep.ground_km(bins) - sweep.ground_km(bins - 1.0);
    let width_km = field.local_bounds().width();
    let side_px_at =
        |pixels_per_gate: f64| (pixels_per_gate * width_km / last_gate_km).ceil() as usize;

    let side_px = side_px_at(MAX_PIXELS_PER_GATE)
        .min(USUAL_SWEEP_SIDE_PX)
        .max(side_px_at(MIN_PIXELS_PER_GATE))
        .clamp(1, limits::CELLS_ACROSS);
    [side_px, side_px]
}

/// A box of longitudes and latitudes round an extent, or None if no part of it is on the earth.
fn bounds_in_degrees(extent: &Extent) -> Option<Rect> {
    let mut samples: Vec<Point> = extent.samples().map(LatLon::to_point_deg).collect();
    unwrap_longitudes(&mut samples);
    let sampled = clip::bounds_of(samples)?;
    let padded = sampled.inflate(
        RESAMPLED_MARGIN * sampled.width(),
        RESAMPLED_MARGIN * sampled.height(),
    );
    Some(Rect::new(
        padded.x0,
        padded.y0.max(-90.0),
        padded.x1.min(padded.x0 + 360.0),
        padded.y1.min(90.0),
    ))
}

/// Samples the field for the strip that begins at `first_row`, and deflates the values.
fn compressed_strip(grid: &OutputGrid<'_>, field: &Field, first_row: usize) -> io::Result<Vec<u8>> {
    let pixel_size = grid.pixel_size();
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(DEFLATE_LEVEL));
    for row in first_row..grid.rows.min(first_row + ROWS_PER_STRIP) {
        let y = grid.bounds.y1 - pixel_size.y * (row as f64 + 0.5);
        let value_at = |column: usize| {
            let x = grid.bounds.x0 + pixel_size.x * (column as f64 + 0.5);
            let (field_row, field_column) = (grid.cell_at)(Point::new(x, y))?;
            field.value(field_row, field_column)
        };
        let values: Vec<f32> = (0..grid.columns)
            .map(|column| value_at(column).map_or(f32::NAN, |value| value as f32))
            .collect();
        // The `tiff` crate writes a file in the machine's byte order, so no bytes need swapping.
        encoder.write_all(bytemuck::cast_slice(&values))?;
    }
    encoder.finish()
}

/// Writes the strips, and then the tags that describe them.
fn write_tiff(
    product: &Product,
    field: &Field,
    grid: &OutputGrid<'_>,
    strips: &[Vec<u8>],
    out: impl Write + Seek,
) -> TiffResult<()> {
    let mut encoder = TiffEncoder::new(out)?;
    let mut image = encoder.image_directory()?;

    let mut offsets = Vec::new();
    let mut byte_counts = Vec::new();
    for strip in strips {
        offsets.push(u32::try_from(image.write_data(strip.as_slice())?)?);
        byte_counts.push(strip.len() as u32);
    }
    image.write_tag(Tag::StripOffsets, offsets.as_slice())?;
    image.write_tag(Tag::StripByteCounts, byte_counts.as_slice())?;
    image.write_tag(Tag::ImageWidth, grid.columns as u32)?;
    image.write_tag(Tag::ImageLength, grid.rows as u32)?;
    image.write_tag(Tag::RowsPerStrip, ROWS_PER_STRIP as u32)?;

    image.write_tag(Tag::BitsPerSample, BITS_PER_SAMPLE)?;
    image.write_tag(Tag::SampleFormat, SampleFormat::IEEEFP.to_u16())?;
    image.write_tag(Tag::SamplesPerPixel, 1_u16)?;
    image.write_tag(Tag::Compression, CompressionMethod::Deflate.to_u16())?;
    image.write_tag(
        Tag::PhotometricInterpretation,
        PhotometricInterpretation::BlackIsZero.to_u16(),
    )?;

    let pixel_size = grid.pixel_size();
    let pixel_scale = [pixel_size.x, pixel_size.y, 0.0];
    // This ties the image's point (0, 0, 0) to the grid's north-west corner.
    let tiepoint = [0.0, 0.0, 0.0, grid.bounds.x0, grid.bounds.y1, 0.0];
    image.write_tag(Tag::ModelPixelScaleTag, pixel_scale.as_slice())?;
    image.write_tag(Tag::ModelTiepointTag, tiepoint.as_slice())?;
    image.write_tag(Tag::GeoKeyDirectoryTag, grid.keys.directory.as_slice())?;
    if !grid.keys.doubles.is_empty() {
        image.write_tag(Tag::GeoDoubleParamsTag, grid.keys.doubles.as_slice())?;
    }

    image.write_tag(Tag::GdalNodata, "nan")?;
    image.write_tag(GDAL_METADATA_TAG, gdal_metadata(product, field).as_str())?;
    if let Some(time) = product.time {
        let time_text = time.strftime("%Y:%m:%d %H:%M:%S").to_string();
        image.write_tag(Tag::DateTime, time_text.as_str())?;
    }
    image.finish()
}

/// The product's source, title and time, and the band's unit and name, as XML that GDAL reads.
fn gdal_metadata(product: &Product, field: &Field) -> String {
    let items = [
        metadata_item("SOURCE", "", &product.source),
        metadata_item("PRODUCT", "", &product.title()),
        metadata_item("TIME", "", &iso_time(product).unwrap_or_default()),
        metadata_item("UNITTYPE", r#" sample="0" role="unittype""#, &field.unit),
        metadata_item(
            "DESCRIPTION",
            r#" sample="0" role="description""#,
            &field.name,
        ),
    ];
    format!("<GDALMetadata>{}</GDALMetadata>", items.concat())
}

/// One `Item` element. Its text is reduced to ASCII, because a TIFF's text tags hold nothing else.
fn metadata_item(name: &str, further_attributes: &str, text: &str) -> String {
    let ascii: String = text
        .replace('µ', "u")
        .replace('°', " deg")
        .chars()
        .filter(|letter| (' '..='~').contains(letter))
        .collect();
    let escaped = for_xml(&ascii);
    format!(r#"<Item name="{name}"{further_attributes}>{escaped}</Item>"#)
}
