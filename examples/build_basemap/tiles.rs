//! Cuts outlines and places into tiles, and encodes them as [`crate::layout`] describes.

use kurbo::{Point, Rect};

use crate::layout::{
    FINEST_LEVEL, Feature, LEVELS, Level, PLACE_UNITS_PER_DEGREE, PlaceKind, TileId,
    ZOOM_STEPS_PER_DOUBLING,
};
use crate::simplify::Outline;
use crate::{Lines, clip};

/// A named point.
pub struct Place {
    pub kind: PlaceKind,
    pub name: String,
    pub alias: String,
    pub other_names: Vec<String>,
    /// An index into the table of regions.
    pub region: Option<usize>,
    pub rank: u8,
    /// The coarsest scale at which it is shown.
    pub max_metres_per_point: f64,
    pub position: Point,
}

impl Place {
    /// Adds it to the entry of the level's tile that it lies in.
    pub fn add_row(&self, level: usize, entries: &mut [Vec<u8>]) {
        let just_here = Rect::from_points(self.position, self.position);
        let Some(tile) = TileId::touching(level, just_here).next() else {
            return;
        };
        let mut offset_deg = self.position - tile.bounds_deg().origin();
        offset_deg.x = offset_deg.x.rem_euclid(360.0);
        let offset = (offset_deg * PLACE_UNITS_PER_DEGREE).round();
        let zoom = self.max_metres_per_point.max(1.0).log2() * ZOOM_STEPS_PER_DOUBLING;
        let mut cells = vec![
            char::from(self.kind as u8).to_string(),
            self.name.clone(),
            self.alias.clone(),
            self.region
                .map(|index| index.to_string())
                .unwrap_or_default(),
            self.rank.to_string(),
            zoom.floor().to_string(),
            offset.x.to_string(),
            offset.y.to_string(),
        ];
        if level == FINEST_LEVEL {
            cells.extend_from_slice(&self.other_names);
        }
        entries[tile.places_entry()].extend(format!("{}\n", cells.join("\t")).bytes());
    }
}

/// A tile's entry of lines. `outlines` has those of the whole world, for each feature.
pub fn encode_lines(tile: TileId, outlines: &[Vec<Outline>]) -> Vec<u8> {
    let bounds = tile.bounds_deg();
    let mut encoder = LineEncoder::new(bounds.origin(), &LEVELS[tile.level]);
    for (feature, outlines) in Feature::ALL.into_iter().zip(outlines) {
        encoder.push_lines(&clipped(feature, outlines, bounds));
    }
    encoder.finish()
}

/// The parts that lie inside a tile. Areas are closed again along its edge.
fn clipped(feature: Feature, outlines: &[Outline], tile: Rect) -> Lines {
    let mut parts = Vec::new();
    for outline in outlines {
        if !outline.bounds.overlaps(tile) {
            continue;
        }
        if feature.is_area() {
            parts.push(clip::ring(&outline.points, tile));
        } else {
            for &[from, to] in outline.points.array_windows() {
                clip::extend(&mut parts, from, to, tile);
            }
        }
    }
    parts
}

/// A point in whole units east and north of a tile's corner.
#[derive(Clone, Copy, Default, PartialEq)]
struct TilePoint {
    east: i32,
    north: i32,
}

/// An entry of lines that is being encoded.
pub struct LineEncoder {
    /// The south-west corner of the tile or the county.
    corner: Point,
    units_per_degree: f64,
    /// The last point written. It carries over from line to line, and from list to list.
    previous: TilePoint,
    bytes: Vec<u8>,
}

impl LineEncoder {
    pub fn new(corner: Point, level: &Level) -> Self {
        Self {
            corner,
            units_per_degree: level.units_per_degree,
            previous: TilePoint::default(),
            bytes: Vec::new(),
        }
    }

    /// Empty lists at the end are left out, since the reader takes what is missing for zeros.
    pub fn finish(mut self) -> Vec<u8> {
        while self.bytes.last() == Some(&0) {
            self.bytes.pop();
        }
        self.bytes
    }

    /// Appends one list of lines, without those that shrink to a point.
    pub fn push_lines(&mut self, lines: &[Vec<Point>]) {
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
