//! Reads the shapes in a shapefile's main (`.shp`) file, with the `shapefile` crate.
//!
//! The crate allocates by the counts in each record without checking them. So each record is
//! checked here first, and the crate is given only those that pass.

use std::io::Cursor;

use kurbo::Point;
use shapefile::record::ReadableShape;
use shapefile::record::traits::HasXY;
use shapefile::{Patch, PolygonRing, Shape as Stored};

use crate::formats::map_layers::feature::Shape;
use crate::formats::map_layers::rings::polygons_from_rings;
use crate::formats::reader::Width;
use crate::formats::{DecodeError, Reader, Result};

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

/// Reads the record that the reader is at. A record may hold no shape.
pub fn read_record(reader: &mut Reader<'_>) -> Result<Option<Shape>> {
    let span = reader.ahead(RECORD_HEADER_BYTES);
    let damaged = |cause: &dyn std::fmt::Display| {
        let message = format!("the shapefile is cut short or damaged ({cause})");
        DecodeError::malformed(span, message)
    };
    let Some(length) = checked_record_length(reader.rest()) else {
        return Err(damaged(&"a record's counts do not fit its bytes"));
    };
    reader.count("Record number", Width::U32)?;
    reader.count("Length in halfwords", Width::U32)?;
    let content = reader.data("Shape", length - RECORD_HEADER_BYTES);
    match Stored::read_from(&mut Cursor::new(content), content.len() as i32) {
        Ok(stored) => Ok(shape_of(&stored)),
        Err(error) => Err(damaged(&error)),
    }
}

/// A shape without its heights and measures, which are all that the Z and M types add.
fn shape_of(stored: &Stored) -> Option<Shape> {
    Some(match stored {
        Stored::NullShape => return None,
        Stored::Point(point) => Shape::Points(part(&[*point])),
        Stored::PointM(point) => Shape::Points(part(&[*point])),
        Stored::PointZ(point) => Shape::Points(part(&[*point])),
        Stored::Multipoint(shape) => Shape::Points(part(shape.points())),
        Stored::MultipointM(shape) => Shape::Points(part(shape.points())),
        Stored::MultipointZ(shape) => Shape::Points(part(shape.points())),
        Stored::Polyline(shape) => lines(shape.parts()),
        Stored::PolylineM(shape) => lines(shape.parts()),
        Stored::PolylineZ(shape) => lines(shape.parts()),
        Stored::Polygon(shape) => polygons(shape.rings()),
        Stored::PolygonM(shape) => polygons(shape.rings()),
        Stored::PolygonZ(shape) => polygons(shape.rings()),
        Stored::Multipatch(shape) => patches(shape.patches()),
    })
}

fn part(points: &[impl HasXY]) -> Vec<Point> {
    points
        .iter()
        .map(|point| Point::new(point.x(), point.y()))
        .collect()
}

fn lines(lines: &[Vec<impl HasXY>]) -> Shape {
    Shape::Lines(lines.iter().map(|line| part(line)).collect())
}

fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Shape {
    let rings = rings.iter().map(|ring| part(ring.points()));
    Shape::Polygons(polygons_from_rings(rings.collect()))
}

fn patches(patches: &[Patch]) -> Shape {
    Shape::Lines(patches.iter().map(|patch| part(patch.points())).collect())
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
