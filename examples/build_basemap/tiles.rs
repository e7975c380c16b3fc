//! Cuts a level's outlines into tiles, and encodes each in the layout that `main.rs` describes.

use kurbo::{Point, Rect};

use crate::simplify::Outline;
use crate::{Level, Lines, clip};

/// One of a tile's lists of lines, for the whole world.
pub enum Layer {
    /// Areas, which are closed again along the edge of a tile.
    Rings(Vec<Outline>),
    /// Lines, which end at the edge of a tile.
    Lines(Vec<Outline>),
}

impl Layer {
    /// The parts that lie inside a tile.
    fn clipped_to(&self, tile: Rect) -> Lines {
        let (Self::Rings(outlines) | Self::Lines(outlines)) = self;
        let mut parts = Vec::new();
        for outline in outlines {
            if !outline.bounds.overlaps(tile) {
                continue;
            }
            match self {
                Self::Rings(_) => parts.push(clip::ring(&outline.points, tile)),
                Self::Lines(_) => {
                    for &[from, to] in outline.points.array_windows() {
                        clip::extend(&mut parts, from, to, tile);
                    }
                }
            }
        }
        parts
    }
}

/// The bytes of each of a level's tiles, row by row from the south-west.
pub fn encode(level: &Level, layers: &[Layer]) -> Vec<Vec<u8>> {
    let side_deg = f64::from(level.tile_deg);
    let mut tiles = Vec::new();
    for south in (-90..90).step_by(level.tile_deg as usize) {
        for west in (-180..180).step_by(level.tile_deg as usize) {
            let corner = Point::new(f64::from(west), f64::from(south));
            let tile = Rect::from_origin_size(corner, (side_deg, side_deg));
            let mut encoder = TileEncoder {
                corner,
                units_per_degree: level.units_per_degree,
                previous: TilePoint::default(),
                bytes: Vec::new(),
            };
            for layer in layers {
                encoder.push_lines(&layer.clipped_to(tile));
            }
            tiles.push(encoder.bytes);
        }
    }
    tiles
}

/// A point in whole units east and north of a tile's corner.
#[derive(Clone, Copy, Default, PartialEq)]
struct TilePoint {
    east: i32,
    north: i32,
}

/// A tile that is being encoded.
struct TileEncoder {
    /// The tile's south-west corner.
    corner: Point,
    units_per_degree: f64,
    /// The last point written. It carries over from line to line, and from list to list.
    previous: TilePoint,
    bytes: Vec<u8>,
}

impl TileEncoder {
    /// Appends one list of lines, without those that shrink to a point.
    fn push_lines(&mut self, lines: &[Vec<Point>]) {
        let lines: Vec<Vec<TilePoint>> = lines
            .iter()
            .map(|line| self.round_to_units(line))
            .filter(|line| line.len() > 1)
            .collect();
        self.push_number(lines.len() as i32);
        for line in lines {
            self.push_number(line.len() as i32);
            for point in line {
                self.push_number(point.east - self.previous.east);
                self.push_number(point.north - self.previous.north);
                self.previous = point;
            }
        }
    }

    /// Rounds a line's points, and drops those that then repeat the one before.
    fn round_to_units(&self, line: &[Point]) -> Vec<TilePoint> {
        let mut points = Vec::new();
        for &point in line {
            let units = ((point - self.corner) * self.units_per_degree).round();
            points.push(TilePoint {
                east: units.x as i32,
                north: units.y as i32,
            });
        }
        points.dedup();
        points
    }

    /// Appends a zigzag varint. The sign moves to the lowest bit, and the bits then go seven to a
    /// byte, lowest first. Every byte but the last has its top bit set.
    fn push_number(&mut self, number: i32) {
        let mut zigzag = ((number << 1) ^ (number >> 31)) as u32;
        while zigzag >= 0x80 {
            self.bytes.push(zigzag as u8 | 0x80);
            zigzag >>= 7;
        }
        self.bytes.push(zigzag as u8);
    }
}
