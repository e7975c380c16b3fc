//! Draws the sample chart: isobars, fronts, highs and lows on a map of the United States.

use kurbo::{Point, Vec2};

use super::weather::{CENTRES, PressureCentre, pressure_hpa};
use super::{TIME, block, characters, plot_parameters, product, stations};
use crate::formats::samples::halfwords;
use crate::geo::{LatLon, Pole, Projection};
use crate::scene::units::Linear;
use crate::scene::{Field, Geometry, Levels, Scale, contour};

const WIDTH_PX: i32 = 2048;
const HEIGHT_PX: i32 = 1400;

/// A position as the standard stores it: hundredths of a degree north, then west.
type StoredPosition = [i32; 2];

const LOWER_LEFT: StoredPosition = [2100, 11_900];
const UPPER_RIGHT: StoredPosition = [4900, 5800];
/// The meridian that runs straight up the chart.
const VERTICAL_LON: f64 = -97.0;

/// Each front's mnemonic, and the latitudes and longitudes of its line. It moves to the line's
/// left.
#[rustfmt::skip]
const FRONTS: [(&str, &[(f64, f64)]); 5] = [
    ("OFS", &[(44.5, -92.0), (44.2, -89.6), (42.0, -88.0)]),                // Occluded
    ("WFS", &[(42.0, -88.0), (41.2, -84.0), (39.2, -79.5)]),                // Warm
    ("CFS", &[(42.0, -88.0), (37.5, -89.3), (33.5, -93.5), (31.3, -99.0)]), // Cold
    ("SFS", &[(31.3, -99.0), (31.0, -103.5), (32.8, -108.5)]),              // Stationary
    ("TRO", &[(45.5, -94.5), (47.8, -99.0), (51.0, -102.5)]),               // Trough
];

/// The sample: a surface analysis of a winter cyclone.
pub fn surface_analysis() -> Vec<u8> {
    let map = ChartMap::new();
    let mut blocks = vec![definition_block(), map.background_block()];
    blocks.extend(isobars(&map));
    blocks.extend(fronts(&map));
    blocks.push(plot_parameters(0, ""));
    for centre in &CENTRES {
        blocks.push(centre_label(&map, centre));
    }
    let title = b"SURFACE ANALYSIS VALID 12Z 15 JAN 2025";
    blocks.push(characters([40, 60], title));
    blocks.push(stations::description_block());
    blocks.push(stations::data_block());
    product(&blocks)
}

/// Block 4/20, which gives the chart's size in pixels and its valid time.
fn definition_block() -> Vec<u8> {
    let mut data = vec![0, 2]; // No PI set, and coordinates in pixels
    data.extend([20, 0]); // A scale of 1:20.0 million
    data.extend([22, 0]); // The area is given by its lower left and upper right; no label code
    data.extend(halfwords(&[0, 0, WIDTH_PX, HEIGHT_PX]));
    data.extend(TIME);
    data.extend([0; 4]); // The valid period has no end
    block(4, 0o20, &data)
}

/// Where the chart lies on the earth.
struct ChartMap {
    projection: Projection,
    /// The corners on the projection's plane.
    lower_left: Point,
    upper_right: Point,
}

impl ChartMap {
    fn new() -> Self {
        let projection = Projection::polar_stereographic(VERTICAL_LON, Pole::North);
        let on_plane = |[north, west]: StoredPosition| {
            let position = LatLon::new(f64::from(north) / 100.0, -f64::from(west) / 100.0);
            projection.forward(position).unwrap_or_default()
        };
        let lower_left = on_plane(LOWER_LEFT);
        let upper_right = on_plane(UPPER_RIGHT);
        Self {
            projection,
            lower_left,
            upper_right,
        }
    }

    /// M and N: the pixels right of and above the lower left corner.
    fn pixel(&self, lat: f64, lon: f64) -> [i32; 2] {
        let on_plane = self.projection.forward(LatLon::new(lat, lon));
        let offset = on_plane.unwrap_or_default() - self.lower_left;
        let size = self.upper_right - self.lower_left;
        let m = offset.x / size.x * f64::from(WIDTH_PX);
        let n = offset.y / size.y * f64::from(HEIGHT_PX);
        [m.round() as i32, n.round() as i32]
    }

    fn stored_position(&self, on_plane: Point) -> StoredPosition {
        let Some(position) = self.projection.inverse(on_plane) else {
            return [0, 0];
        };
        [position.lat, -position.lon].map(|degrees| (100.0 * degrees).round() as i32)
    }

    /// Block 4/21 (Figure 4-8), which places the chart by its four corners.
    fn background_block(&self) -> Vec<u8> {
        let upper_left = self.stored_position(Point::new(self.lower_left.x, self.upper_right.y));
        let lower_right = self.stored_position(Point::new(self.upper_right.x, self.lower_left.y));
        let mut data = vec![0, 4]; // Four points, in latitude and longitude
        for corner in [upper_left, UPPER_RIGHT, lower_right, LOWER_LEFT] {
            data.extend(halfwords(&corner));
        }
        // The vertical longitude is 97°W and the standard latitude 60°N. A second standard latitude
        // of 99° means that there is none.
        data.extend(halfwords(&[9700, 6000, 9900]));
        data.extend(b"SAMPLE"); // Background name
        block(4, 0o21, &data)
    }
}

/// Isobars every 4 hPa. Those halfway between them appear from twice the zoom.
fn isobars(map: &ChartMap) -> Vec<Vec<u8>> {
    let mut blocks = Vec::new();
    for line in contour::contours(&pressure_field(), Linear::IDENTITY, Some(2.0), None) {
        let label = line.label.unwrap_or_default();
        if label.parse::<u32>().is_ok_and(|hpa| hpa % 4 == 0) {
            blocks.push(plot_parameters(0, "PPP"));
        } else {
            blocks.push(plot_parameters(4, "AUX"));
        }
        for part in &line.parts {
            // Block 1/7 gives the value of the next line.
            blocks.push(block(1, 7, label.as_bytes()));
            blocks.push(vectors_block(map, part));
        }
    }
    blocks
}

/// The pressure in hPa, on a grid of half degrees that covers the chart.
fn pressure_field() -> Field {
    const ROWS: usize = 58;
    const COLUMNS: usize = 124;
    let corner = Point::new(-128.0, 53.0);
    let step = Vec2::new(0.5, -0.5);
    let level = |index: usize| {
        let lat = corner.y + step.y * ((index / COLUMNS) as f64 + 0.5);
        let lon = corner.x + step.x * ((index % COLUMNS) as f64 + 0.5);
        (pressure_hpa(lat, lon) as f32).to_bits()
    };
    let levels = Levels::U32((0..ROWS * COLUMNS).map(level).collect());
    let mut field = Field::new([ROWS, COLUMNS], levels, Geometry::Grid { corner, step });
    field.scale = Scale::Float;
    field
}

/// Block 4/1: straight lines through points whose x is the longitude and y the latitude.
fn vectors_block(map: &ChartMap, points: &[Point]) -> Vec<u8> {
    // The top bit of N draws a line to the point, so N itself cannot be negative.
    const BEAM_ON: i32 = 0x8000;
    let mut data = Vec::new();
    for (index, point) in points.iter().enumerate() {
        let [m, n] = map.pixel(point.y, point.x);
        let beam = if index == 0 { 0 } else { BEAM_ON };
        data.extend(halfwords(&[m, n.max(0) | beam]));
    }
    block(4, 1, &data)
}

/// Each front as its plot parameters and a curve (block 4/12).
fn fronts(map: &ChartMap) -> Vec<Vec<u8>> {
    let mut blocks = Vec::new();
    for (mnemonic, positions) in FRONTS {
        let pixels: Vec<i32> = positions
            .iter()
            .flat_map(|&(lat, lon)| map.pixel(lat, lon))
            .collect();
        blocks.push(plot_parameters(0, mnemonic));
        blocks.push(block(4, 0o12, &halfwords(&pixels)));
    }
    blocks
}

/// The symbol for a high or a low, followed by its pressure.
fn centre_label(map: &ChartMap, centre: &PressureCentre) -> Vec<u8> {
    // Between the first two of these, characters stand for weather symbols.
    const SYMBOLS_ON: char = '\x12';
    const SYMBOLS_OFF: char = '\x11';
    const HIGH: char = '\x5A';
    const LOW: char = '\x5B';
    let symbol = if centre.anomaly_hpa > 0.0 { HIGH } else { LOW };
    let hpa = pressure_hpa(centre.lat, centre.lon);
    let text = format!("{SYMBOLS_ON}{symbol}{SYMBOLS_OFF}\r{hpa:.0}");
    characters(map.pixel(centre.lat, centre.lon), text.as_bytes())
}
