//! The built-in base map: land, rivers and borders, in tiles at four levels of detail.
//!
//! [`tiles_in`] says which tiles a view needs, and [`TileId::unpack`] inflates one from
//! `assets/basemap.bin`. `examples/build_basemap/main.rs` writes that file and describes its
//! layout.

use std::io::Read;

use flate2::bufread::DeflateDecoder;
use kurbo::{Point, Rect, Vec2};

use super::{METRES_PER_DEGREE, clip};

static PACKED: &[u8] = include_bytes!("../../assets/basemap.bin");

/// The entry of the file that lists the towns.
const TOWNS_ENTRY: usize = 0;
/// The tiles follow it, level by level, and row by row from the south-west.
const FIRST_TILE_ENTRY: usize = 1;

/// One level of detail.
struct Level {
    /// The coarsest scale that the level is used for, in ground metres per screen point.
    max_metres_per_point: f64,
    /// The side of a tile.
    tile_deg: u32,
    /// Coordinates are stored as whole numbers of these units.
    units_per_degree: f64,
}

/// From the least detailed to the most.
const LEVELS: [Level; 4] = [
    Level {
        max_metres_per_point: f64::INFINITY,
        tile_deg: 30,
        units_per_degree: 50.0,
    },
    Level {
        max_metres_per_point: 18_000.0,
        tile_deg: 15,
        units_per_degree: 250.0,
    },
    Level {
        max_metres_per_point: 3_500.0,
        tile_deg: 10,
        units_per_degree: 1000.0,
    },
    Level {
        max_metres_per_point: 700.0,
        tile_deg: 5,
        units_per_degree: 4000.0,
    },
];

impl Level {
    fn columns(&self) -> u32 {
        360 / self.tile_deg
    }

    fn rows(&self) -> u32 {
        180 / self.tile_deg
    }

    /// The column or row that lies this far from the map's western or southern edge.
    fn tile_index(&self, from_edge_deg: f64) -> i32 {
        (from_edge_deg / f64::from(self.tile_deg)).floor() as i32
    }
}

/// Names one tile. Columns count east from 180°W, and rows north from the South Pole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TileId {
    /// An index into [`LEVELS`].
    level: usize,
    column: u32,
    row: u32,
}

/// The lines of one tile. Their points have the longitude as x and the latitude as y.
#[derive(Default)]
pub struct Tile {
    /// Rings, with lakes as holes that wind the other way.
    pub land: Vec<Vec<Point>>,
    pub rivers: Vec<Vec<Point>>,
    /// The borders between countries.
    pub borders: Vec<Vec<Point>>,
    pub states: Vec<Vec<Point>>,
    pub counties: Vec<Vec<Point>>,
}

/// The tiles that touch a box of longitudes and latitudes, at the level of detail for a scale.
pub fn tiles_in(metres_per_point: f64, bounds_deg: Rect) -> impl Iterator<Item = TileId> {
    let level_index = LEVELS
        .iter()
        .rposition(|level| metres_per_point <= level.max_metres_per_point)
        .unwrap_or(0);
    let level = &LEVELS[level_index];

    // Rows end at the poles, but columns wrap round at the date line.
    let first_row = level.tile_index(bounds_deg.y0 + 90.0).max(0);
    let last_row = level
        .tile_index(bounds_deg.y1 + 90.0)
        .min(level.rows() as i32 - 1);
    let first_column = level.tile_index(bounds_deg.x0 + 180.0);
    let last_column = level.tile_index(bounds_deg.x1 + 180.0);
    let column_count = level.columns() as i32;
    (first_row..=last_row).flat_map(move |row| {
        (first_column..=last_column).map(move |column| TileId {
            level: level_index,
            column: column.rem_euclid(column_count) as u32,
            row: row as u32,
        })
    })
}

impl TileId {
    /// The longitudes (x) and latitudes (y) that the tile covers.
    pub fn bounds_deg(self) -> Rect {
        let side_deg = f64::from(LEVELS[self.level].tile_deg);
        let west = f64::from(self.column) * side_deg - 180.0;
        let south = f64::from(self.row) * side_deg - 90.0;
        Rect::from_origin_size((west, south), (side_deg, side_deg))
    }

    /// How far a line that is drawn from this tile may stray without it showing.
    pub fn tolerance_m(self) -> f64 {
        const TOLERANCE_UNITS: f64 = 1.5;

        TOLERANCE_UNITS * METRES_PER_DEGREE / LEVELS[self.level].units_per_degree
    }

    /// Reads the tile from the built-in file.
    pub fn unpack(self) -> Tile {
        let bytes = inflate_entry(self.entry_index()).unwrap_or_default();
        let mut reader = TileReader {
            bytes: bytes.iter(),
            south_west_deg: self.bounds_deg().origin(),
            units_per_degree: LEVELS[self.level].units_per_degree,
            east_units: 0,
            north_units: 0,
        };
        Tile {
            land: reader.read_lines(),
            rivers: reader.read_lines(),
            borders: reader.read_lines(),
            states: reader.read_lines(),
            counties: reader.read_lines(),
        }
    }

    fn entry_index(self) -> usize {
        let in_earlier_levels: u32 = LEVELS[..self.level]
            .iter()
            .map(|level| level.columns() * level.rows())
            .sum();
        let earlier_in_level = self.row * LEVELS[self.level].columns() + self.column;
        FIRST_TILE_ENTRY + (in_earlier_levels + earlier_in_level) as usize
    }
}

impl Tile {
    /// The outlines of the land, without the cuts along the sides of the tile, whose bounds are
    /// `bounds_deg`.
    pub fn shores(&self, bounds_deg: Rect) -> Vec<Vec<Point>> {
        // `clip::extend` is used only to join the segments, so its bounds are wider than the tile.
        let beyond_tile = bounds_deg.inflate(1.0, 1.0);
        let mut shores = Vec::new();
        for ring in &self.land {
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

/// The list of towns, as tab-separated text.
pub(super) fn town_table() -> String {
    let bytes = inflate_entry(TOWNS_ENTRY).unwrap_or_default();
    String::from_utf8(bytes).unwrap_or_default()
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

/// Reads the lists of lines in an inflated tile.
struct TileReader<'a> {
    bytes: std::slice::Iter<'a, u8>,
    south_west_deg: Point,
    units_per_degree: f64,
    /// How far the last point was from the south-west corner. Each is a step from the one before.
    east_units: i32,
    north_units: i32,
}

impl TileReader<'_> {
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
