//! The built-in base map: tiles at four levels of detail, unpacked on demand.
//!
//! `examples/build_basemap.rs` writes the file and describes its layout.

use std::io::Read;

use kurbo::{Point, Rect};

static PACKED: &[u8] = include_bytes!("../../assets/basemap.bin");

/// The coarsest scale each level serves (ground metres per point), its tile size and its units per degree.
const LEVELS: [(f64, u32, f64); 4] = [
    (f64::INFINITY, 30, 50.0),
    (18_000.0, 15, 250.0),
    (3_500.0, 10, 1000.0),
    (700.0, 5, 4000.0),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TileId {
    level: usize,
    column: u32,
    row: u32,
}

/// Points are (longitude, latitude).
#[derive(Default)]
pub struct Tile {
    /// Rings, with lakes as holes that wind the other way.
    pub land: Vec<Vec<Point>>,
    pub rivers: Vec<Vec<Point>>,
    pub borders: Vec<Vec<Point>>,
    pub states: Vec<Vec<Point>>,
    pub counties: Vec<Vec<Point>>,
}

/// The tiles of the level for this scale that touch a box of longitudes and latitudes.
pub fn tiles_in(metres_per_point: f64, bounds_deg: Rect) -> impl Iterator<Item = TileId> {
    let level = LEVELS
        .iter()
        .rposition(|(coarsest, ..)| metres_per_point <= *coarsest)
        .unwrap_or(0);
    let side_deg = LEVELS[level].1 as i32;
    let index = move |degrees: f64| (degrees / f64::from(side_deg)).floor() as i32;
    let rows =
        index(bounds_deg.y0 + 90.0).max(0)..=index(bounds_deg.y1 + 90.0).min(180 / side_deg - 1);
    let columns = index(bounds_deg.x0 + 180.0)..=index(bounds_deg.x1 + 180.0);
    rows.flat_map(move |row| {
        columns.clone().map(move |column| TileId {
            level,
            column: column.rem_euclid(360 / side_deg) as u32,
            row: row as u32,
        })
    })
}

impl TileId {
    pub fn bounds_deg(self) -> Rect {
        let side = f64::from(LEVELS[self.level].1);
        Rect::from_origin_size(
            (
                f64::from(self.column) * side - 180.0,
                f64::from(self.row) * side - 90.0,
            ),
            (side, side),
        )
    }

    /// How far a line drawn from this tile may stray without it showing.
    pub fn tolerance_m(self) -> f64 {
        1.5 * super::METRES_PER_DEGREE / LEVELS[self.level].2
    }

    pub fn unpack(self) -> Tile {
        let tiles_in = |side_deg: u32| (360 / side_deg * (180 / side_deg)) as usize;
        let (_, side_deg, units_per_degree) = LEVELS[self.level];
        let earlier: usize = LEVELS[..self.level]
            .iter()
            .map(|level| tiles_in(level.1))
            .sum();
        let bytes = entry(1 + earlier + (self.row * (360 / side_deg) + self.column) as usize);
        let mut numbers = Varints(bytes.iter());
        let (origin, mut x, mut y) = (self.bounds_deg().origin(), 0, 0);
        let mut lines = || -> Vec<Vec<Point>> {
            let mut lines = vec![Vec::new(); numbers.number() as usize];
            for line in &mut lines {
                for _ in 0..numbers.number() {
                    (x, y) = (x + numbers.number(), y + numbers.number());
                    line.push(
                        origin
                            + (
                                f64::from(x) / units_per_degree,
                                f64::from(y) / units_per_degree,
                            ),
                    );
                }
            }
            lines
        };
        Tile {
            land: lines(),
            rivers: lines(),
            borders: lines(),
            states: lines(),
            counties: lines(),
        }
    }
}

impl Tile {
    /// The edges of the land that are shores, not cuts along the tile's sides.
    pub fn shores(&self, bounds_deg: Rect) -> Vec<Vec<Point>> {
        let on = |a: f64, b: f64, edge: f64| (a - edge).abs() < 1e-7 && (b - edge).abs() < 1e-7;
        let mut shores = Vec::new();
        for ring in &self.land {
            for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let Rect { x0, y0, x1, y1 } = bounds_deg;
                if !(on(from.x, to.x, x0)
                    || on(from.x, to.x, x1)
                    || on(from.y, to.y, y0)
                    || on(from.y, to.y, y1))
                {
                    super::clip::extend(&mut shores, from, to, bounds_deg.inflate(1.0, 1.0));
                }
            }
        }
        shores
    }
}

/// Entry 0 is the list of places; the tiles follow.
pub(super) fn entry(index: usize) -> Vec<u8> {
    let offset =
        |index: usize| Some(u32::from_le_bytes(*PACKED.get(4 * index..)?.first_chunk()?) as usize);
    let mut bytes = Vec::new();
    if let Some(packed) = offset(index)
        .zip(offset(index + 1))
        .and_then(|(start, end)| PACKED.get(start..end))
        && flate2::bufread::DeflateDecoder::new(packed)
            .read_to_end(&mut bytes)
            .is_err()
    {
        bytes.clear();
    }
    bytes
}

/// Zigzag numbers, seven bits a byte. An empty tile reads as zeros.
struct Varints<'a>(std::slice::Iter<'a, u8>);

impl Varints<'_> {
    fn number(&mut self) -> i32 {
        let mut zigzag = 0_u32;
        for (shift, byte) in (0..32).step_by(7).zip(self.0.by_ref()) {
            zigzag |= u32::from(byte & 0x7F) << shift;
            if byte & 0x80 == 0 {
                break;
            }
        }
        (zigzag >> 1) as i32 ^ -((zigzag & 1) as i32)
    }
}
