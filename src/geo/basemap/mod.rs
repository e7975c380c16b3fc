//! The built-in base map: land, rivers, borders and roads, in tiles at four levels of detail.
//!
//! [`level_for`] and [`TileId::touching`] say which tiles a view needs, and [`Tile::unpack`]
//! inflates one from `assets/basemap.bin`. [`layout`] describes that file, and the example
//! `build_basemap` writes it. Its names are read by [`super::places`].

pub mod layout;

use std::io::Read;

use flate2::bufread::DeflateDecoder;
use kurbo::{Point, Rect, Vec2};

use layout::{FINEST_LEVEL, LEVELS};
pub use layout::{Feature, TileId};

use super::{METRES_PER_DEGREE, clip};

static PACKED: &[u8] = include_bytes!("../../../assets/basemap.bin");

/// The index of the level of detail for a scale.
pub fn level_for(metres_per_point: f64) -> usize {
    LEVELS
        .iter()
        .rposition(|level| metres_per_point <= level.max_metres_per_point)
        .unwrap_or(0)
}

/// How far a line that is drawn from this tile may stray without it showing.
pub fn tolerance_m(tile: TileId) -> f64 {
    const TOLERANCE_UNITS: f64 = 1.5;

    TOLERANCE_UNITS * METRES_PER_DEGREE / LEVELS[tile.level].units_per_degree
}

/// The lines of one tile. Their points have the longitude as x and the latitude as y.
pub struct Tile([Vec<Vec<Point>>; Feature::ALL.len()]);

impl Tile {
    /// Reads the tile from the built-in file.
    pub fn unpack(id: TileId) -> Self {
        let bytes = inflate_entry(id.lines_entry()).unwrap_or_default();
        let mut reader = LineReader::new(&bytes, id.bounds_deg().origin(), id.level);
        Self(Feature::ALL.map(|_| reader.read_lines()))
    }

    pub fn lines(&self, feature: Feature) -> &[Vec<Point>] {
        &self.0[feature as usize]
    }

    /// The outlines of the land, without the cuts along the sides of the tile, whose bounds are
    /// `bounds_deg`.
    pub fn shores(&self, bounds_deg: Rect) -> Vec<Vec<Point>> {
        // `clip::extend` is used only to join the segments, so its bounds are wider than the tile.
        let beyond_tile = bounds_deg.inflate(1.0, 1.0);
        let mut shores = Vec::new();
        for ring in self.lines(Feature::Land) {
            let next_points = ring.iter().cycle().skip(1);
            for (&from, &to) in ring.iter().zip(next_points) {
                if !runs_along_side(from, to, bounds_deg) {
                    clip::extend(&mut shores, from, to, beyond_tile);
                }
            }
        }
        shores
    }
}

fn runs_along_side(from: Point, to: Point, bounds_deg: Rect) -> bool {
    const TOLERANCE_DEG: f64 = 1e-7;

    let is_near = |a: f64, b: f64| (a - b).abs() < TOLERANCE_DEG;
    let is_on_meridian = |lon: f64| is_near(from.x, lon) && is_near(to.x, lon);
    let is_on_parallel = |lat: f64| is_near(from.y, lat) && is_near(to.y, lat);
    is_on_meridian(bounds_deg.x0)
        || is_on_meridian(bounds_deg.x1)
        || is_on_parallel(bounds_deg.y0)
        || is_on_parallel(bounds_deg.y1)
}

/// An entry that holds rows of text.
pub(super) fn entry_text(index: usize) -> String {
    let bytes = inflate_entry(index).unwrap_or_default();
    String::from_utf8(bytes).unwrap_or_default()
}

/// The outline of the county that has this index and this south-west corner.
pub(super) fn county_rings(index: usize, south_west_deg: Point) -> Vec<Vec<Point>> {
    let bytes = inflate_entry(layout::county_rings_entry(index)).unwrap_or_default();
    LineReader::new(&bytes, south_west_deg, FINEST_LEVEL).read_lines()
}

/// The content of one entry of the file. None if it is missing or does not inflate.
fn inflate_entry(index: usize) -> Option<Vec<u8>> {
    let deflated = PACKED.get(entry_offset(index)?..entry_offset(index + 1)?)?;
    let mut bytes = Vec::new();
    DeflateDecoder::new(deflated).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

/// Where an entry starts, from the table of 32-bit offsets at the start of the file.
fn entry_offset(index: usize) -> Option<usize> {
    let bytes = PACKED.get(index * size_of::<u32>()..)?.first_chunk()?;
    Some(u32::from_le_bytes(*bytes) as usize)
}

/// Reads the lists of lines in an inflated entry.
struct LineReader<'a> {
    bytes: std::slice::Iter<'a, u8>,
    south_west_deg: Point,
    units_per_degree: f64,
    /// How far the last point was from the south-west corner. Each is a step from the one before.
    east_units: i32,
    north_units: i32,
}

impl<'a> LineReader<'a> {
    fn new(bytes: &'a [u8], south_west_deg: Point, level: usize) -> Self {
        Self {
            bytes: bytes.iter(),
            south_west_deg,
            units_per_degree: LEVELS[level].units_per_degree,
            east_units: 0,
            north_units: 0,
        }
    }

    fn read_lines(&mut self) -> Vec<Vec<Point>> {
        let line_count = self.read_varint();
        (0..line_count).map(|_| self.read_line()).collect()
    }

    fn read_line(&mut self) -> Vec<Point> {
        let point_count = self.read_varint();
        (0..point_count).map(|_| self.read_point()).collect()
    }

    fn read_point(&mut self) -> Point {
        self.east_units += self.read_varint();
        self.north_units += self.read_varint();
        let offset_deg = Vec2::new(
            f64::from(self.east_units) / self.units_per_degree,
            f64::from(self.north_units) / self.units_per_degree,
        );
        self.south_west_deg + offset_deg
    }

    /// Reads a zigzag varint. Past the end it reads 0, so a tile with no bytes has no lines.
    fn read_varint(&mut self) -> i32 {
        // Each byte holds seven bits, the lowest first. Its top bit says that another follows.
        let mut zigzag = 0_u32;
        for (shift, byte) in (0..32).step_by(7).zip(self.bytes.by_ref()) {
            zigzag |= u32::from(byte & 0x7F) << shift;
            if byte & 0x80 == 0 {
                break;
            }
        }
        // The codes 0, 1, 2, 3 stand for 0, -1, 1, -2.
        (zigzag >> 1) as i32 ^ -((zigzag & 1) as i32)
    }
}
