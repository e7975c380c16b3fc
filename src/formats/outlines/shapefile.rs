//! Reads the shapes of a shapefile's main (`.shp`) file, with the `shapefile` crate.
//!
//! The crate allocates by the counts in each record without checking them. So the records are
//! checked here first, and the crate is given the file only up to the first record that fails.

use std::io::Cursor;

use kurbo::Point;
use shapefile::record::traits::HasXY;
use shapefile::{Patch, PolygonRing, Shape, ShapeReader};

use super::{DrawnAs, Outlines};
use crate::formats::bytes::prefix;
use crate::formats::{DecodeError, Result};

/// The file code, 9994, as a big-endian word.
const SIGNATURE: &[u8] = &[0, 0, 0x27, 0x0A];
const FILE_HEADER_BYTES: usize = 100;
const RECORD_HEADER_BYTES: usize = 8;

// Offsets in a record. The counts follow the shape's type and its bounding box.
const CONTENT_LENGTH_OFFSET: usize = 4;
const SHAPE_TYPE_OFFSET: usize = 8;
const FIRST_COUNT_OFFSET: usize = 44;
const SECOND_COUNT_OFFSET: usize = 48;
const PART_STARTS_OFFSET: usize = 52;

/// The size of the index of a part's first point.
const PART_START_BYTES: usize = 4;
/// The size of a point's x and y.
const POINT_BYTES: usize = 16;

pub fn recognise(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

/// Adds the shapes in the file to `outlines`, up to the first that is damaged.
pub(super) fn read(bytes: &[u8], outlines: &mut Outlines<'_>) -> Result<()> {
    let span = outlines.span;
    let checked = prefix(bytes, checked_length(bytes));
    let mut file = ShapeReader::new(Cursor::new(checked))
        .map_err(|error| DecodeError::malformed(span, describe_damage(&error)))?;
    for shape in file.iter_shapes() {
        match shape {
            Ok(shape) => add_shape(&shape, outlines)?,
            Err(error) => {
                let message = describe_damage(&error);
                outlines.product.warn_cut_short(span, message);
                break;
            }
        }
    }
    Ok(())
}

fn describe_damage(error: &shapefile::Error) -> String {
    format!("the shapefile is cut short or damaged ({error})")
}

/// Adds a shape without its heights and measures, which are all that the Z and M types add.
fn add_shape(shape: &Shape, outlines: &mut Outlines<'_>) -> Result<()> {
    use DrawnAs::{Dots, Lines};
    let mut add = |drawn_as, parts| outlines.add(parts, drawn_as, Vec::new());
    match shape {
        Shape::NullShape => Ok(()),
        Shape::Point(point) => add(Dots, vec![part(&[*point])]),
        Shape::PointM(point) => add(Dots, vec![part(&[*point])]),
        Shape::PointZ(point) => add(Dots, vec![part(&[*point])]),
        Shape::Multipoint(shape) => add(Dots, vec![part(shape.points())]),
        Shape::MultipointM(shape) => add(Dots, vec![part(shape.points())]),
        Shape::MultipointZ(shape) => add(Dots, vec![part(shape.points())]),
        Shape::Polyline(shape) => add(Lines, line_parts(shape.parts())),
        Shape::PolylineM(shape) => add(Lines, line_parts(shape.parts())),
        Shape::PolylineZ(shape) => add(Lines, line_parts(shape.parts())),
        Shape::Polygon(shape) => add(Lines, ring_parts(shape.rings())),
        Shape::PolygonM(shape) => add(Lines, ring_parts(shape.rings())),
        Shape::PolygonZ(shape) => add(Lines, ring_parts(shape.rings())),
        Shape::Multipatch(shape) => add(Lines, patch_parts(shape.patches())),
    }
}

fn part(points: &[impl HasXY]) -> Vec<Point> {
    points
        .iter()
        .map(|point| Point::new(point.x(), point.y()))
        .collect()
}

fn line_parts(lines: &[Vec<impl HasXY>]) -> Vec<Vec<Point>> {
    lines.iter().map(|line| part(line)).collect()
}

fn ring_parts(rings: &[PolygonRing<impl HasXY>]) -> Vec<Vec<Point>> {
    rings.iter().map(|ring| part(ring.points())).collect()
}

fn patch_parts(patches: &[Patch]) -> Vec<Vec<Point>> {
    patches.iter().map(|patch| part(patch.points())).collect()
}

/// The length of the file's header and of the records before the first whose counts are wrong.
fn checked_length(bytes: &[u8]) -> usize {
    let mut length = FILE_HEADER_BYTES;
    while let Some(record_length) = bytes.get(length..).and_then(checked_record_length) {
        length += record_length;
    }
    length
}

/// The length of the record that `bytes` begin with. None if it is cut short, or its counts do not
/// fit it.
fn checked_record_length(bytes: &[u8]) -> Option<usize> {
    let word = |offset: usize| bytes.get(offset..)?.first_chunk::<4>().copied();
    // A record's header is big-endian, and its content little-endian.
    let number = |offset: usize| Some(u32::from_le_bytes(word(offset)?) as usize);
    let content_halfwords = u32::from_be_bytes(word(CONTENT_LENGTH_OFFSET)?) as usize;
    let length = RECORD_HEADER_BYTES + 2 * content_halfwords;

    let (part_count, point_count) = match number(SHAPE_TYPE_OFFSET)? {
        // Polylines and polygons in their plain, Z and M types, and multipatches.
        3 | 5 | 13 | 15 | 23 | 25 | 31 => {
            (number(FIRST_COUNT_OFFSET)?, number(SECOND_COUNT_OFFSET)?)
        }
        // Multipoints in their plain, Z and M types.
        8 | 18 | 28 => (0, number(FIRST_COUNT_OFFSET)?),
        _ => (0, 0),
    };
    let counted_bytes = PART_START_BYTES * part_count + POINT_BYTES * point_count;
    if length > bytes.len() || counted_bytes >= length {
        return None;
    }

    // Each part must begin after the one before it, and at a point that exists.
    let mut earliest_start = 0;
    for part in 0..part_count {
        let start = number(PART_STARTS_OFFSET + PART_START_BYTES * part)?;
        if !(earliest_start..point_count).contains(&start) {
            return None;
        }
        earliest_start = start + 1;
    }
    Some(length)
}
