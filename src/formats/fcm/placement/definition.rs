//! The two blocks that can define a vector chart's coordinates and area: 4/20 and 4/30.

use kurbo::{Point, Rect};

use super::{
    COORDINATE_FLAG, Contours, Coordinates, DEGREES_WEST, MAP_SCALE, PI_SET, SourceGridPoint,
};
use crate::formats::fcm::tables::units::{self, UNITS_CODE};
use crate::formats::fcm::{Block, Chart};
use crate::formats::meaning::Meaning::{self, Codes, Plain, Scaled};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I16, I32, U8, U16};
use crate::formats::{Reader, Result};

// The area codes, which say what the reference points are (Figure 7-1, note 4).
const UPPER_LEFT: i64 = 11;
const LOWER_LEFT: i64 = 12;
const CENTRE: i64 = 13;
const UPPER_CORNERS: i64 = 21;
const OPPOSITE_CORNERS: i64 = 22;
const UPPER_LEFT_AND_CENTRE: i64 = 23;
const LOWER_LEFT_AND_SIZE: i64 = 24;
const CENTRE_AND_SIZE: i64 = 25;
const THREE_CORNERS: i64 = 33;
const OPPOSITE_CORNERS_AND_DISPLAY: i64 = 34;
/// The standard has no such code, but one known writer gives it for [`THREE_CORNERS`].
const NO_AREA_CODE: i64 = 0;

const AREA_CODES: Meaning = Codes(&[
    (UPPER_LEFT, "upper left corner"),
    (LOWER_LEFT, "lower left corner"),
    (CENTRE, "centre"),
    (UPPER_CORNERS, "upper left and upper right"),
    (OPPOSITE_CORNERS, "lower left and upper right"),
    (UPPER_LEFT_AND_CENTRE, "upper left and centre"),
    (LOWER_LEFT_AND_SIZE, "lower left and size"),
    (CENTRE_AND_SIZE, "centre and size"),
    (THREE_CORNERS, "upper left, upper right and lower right"),
    (
        OPPOSITE_CORNERS_AND_DISPLAY,
        "lower left, upper right and the display's upper right",
    ),
]);

const MAX_REFERENCE_POINTS: usize = 3;
const REFERENCE_POINT_BYTES: usize = 4;
/// The valid time and the end of its period, which follow the reference points.
const VALID_PERIOD_BYTES: usize = 8;
/// The contour interval and origin are fixed-point numbers with 16 bits of fraction.
const FIXED_POINT_ONE: f64 = 65_536.0;

/// Reads as many reference points as the block has room for, with M as x and N as y.
fn read_reference_points(data: &mut Reader<'_>) -> Result<Vec<Point>> {
    let room = data.len().saturating_sub(VALID_PERIOD_BYTES) / REFERENCE_POINT_BYTES;
    let mut points = Vec::new();
    for _ in 0..room.min(MAX_REFERENCE_POINTS) {
        let [m, n] = data.numbers([
            Item::new("Reference M", I16, Plain),
            Item::new("Reference N", I16, Plain),
        ])?;
        points.push(Point::new(m as f64, n as f64));
    }
    Ok(points)
}

/// What M and N really are. One known writer gives flag 0 and area code 0 for pixels. Its charts
/// show that by having their left and bottom edges at zero.
fn actual_coordinates(flag: i64, area_code: i64, stored_points: &[Point]) -> Coordinates {
    let stated = Coordinates::from_flag(flag);
    let has_edges_at_zero = stored_points.first().is_some_and(|first| first.x == 0.0)
        && stored_points.last().is_some_and(|last| last.y == 0.0);
    if stated == Coordinates::Degrees && area_code == NO_AREA_CODE && has_edges_at_zero {
        Coordinates::Pixels
    } else {
        stated
    }
}

/// The chart's area, if its reference points fix one. All are in local coordinates.
fn area_from_points(area_code: i64, coordinates: Coordinates, points: &[Point]) -> Option<Rect> {
    let is_in_degrees = coordinates == Coordinates::Degrees;
    // Pixels count from the lower left corner, which is as good as one more reference point.
    let is_in_pixels = coordinates == Coordinates::Pixels;
    let area = match (area_code, points) {
        (LOWER_LEFT_AND_SIZE | CENTRE_AND_SIZE, &[_, size, ..]) if !is_in_degrees => {
            Rect::from_points(Point::ZERO, size)
        }
        (THREE_CORNERS | NO_AREA_CODE, &[upper_left, _, lower_right]) => {
            Rect::from_points(upper_left, lower_right)
        }
        (OPPOSITE_CORNERS | OPPOSITE_CORNERS_AND_DISPLAY, &[lower_left, upper_right, ..]) => {
            Rect::from_points(lower_left, upper_right)
        }
        (UPPER_LEFT_AND_CENTRE, &[upper_left, centre, ..]) => {
            Rect::from_points(upper_left, centre + (centre - upper_left))
        }
        (UPPER_CORNERS, &[upper_left, upper_right, ..]) if is_in_pixels => {
            Rect::new(upper_left.x, 0.0, upper_right.x, upper_left.y)
        }
        (CENTRE, &[centre, ..]) if is_in_pixels => {
            Rect::new(0.0, 0.0, 2.0 * centre.x, 2.0 * centre.y)
        }
        _ => return None,
    };
    Some(area)
}

impl Chart {
    /// Block 4/20 (Figure 7-1).
    pub fn read_graphic_definition(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [pi_set, flag, _, area_code, _] = data.facts(
            &mut self.product,
            [
                PI_SET,
                COORDINATE_FLAG,
                MAP_SCALE,
                Item::new("Area code", U8, AREA_CODES),
                Item::new("Label code", U8, Plain),
            ],
        )?;
        let stored_points = read_reference_points(data)?;
        let coordinates = actual_coordinates(flag, area_code, &stored_points);
        // Converting the points depends on this.
        self.placement.coordinates = Some(coordinates);
        let points = self.local_reference_points(&stored_points);

        if matches!(area_code, LOWER_LEFT_AND_SIZE | CENTRE_AND_SIZE)
            && let &[point, _size, ..] = stored_points.as_slice()
        {
            self.placement.source_grid_point = match (coordinates, area_code) {
                (Coordinates::Degrees, _) => None,
                (_, CENTRE_AND_SIZE) => Some(SourceGridPoint::Centre(point)),
                _ => Some(SourceGridPoint::LowerLeft(point)),
            };
        }
        let area = area_from_points(area_code, coordinates, &points);
        self.placement.define(coordinates, area, block.span);
        self.placement.pi_set = pi_set;
        self.read_valid_period(data)
    }

    fn local_reference_points(&self, stored_points: &[Point]) -> Vec<Point> {
        let mut points: Vec<Point> = stored_points
            .iter()
            .map(|stored| self.local_point(stored.x, stored.y))
            .collect();
        if self.placement.is_in_degrees()
            && let Some(&first) = points.first()
        {
            // Each later point lies to the east of the first, even across the date line.
            for point in &mut points {
                point.x = first.x + (point.x - first.x).rem_euclid(360.0);
            }
        }
        points
    }

    /// Block 4/30 (Figure 7-2).
    pub fn read_graphic_parameters(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let fixed_point = Scaled(1.0 / FIXED_POINT_ONE, "");
        let [pi_set, flag, _, _, interval, origin] = data.facts(
            &mut self.product,
            [
                PI_SET,
                COORDINATE_FLAG,
                MAP_SCALE,
                Item::new("Vertical longitude", I16, DEGREES_WEST),
                Item::new("Contour interval", I32, fixed_point),
                Item::new("Contour origin", I32, fixed_point),
            ],
        )?;
        let [width, height, centre_m, centre_n, units_code] = data.numbers([
            Item::new("M maximum", U16, Plain),
            Item::new("N maximum", U16, Plain),
            Item::new("M centre", U8, Plain),
            Item::new("N centre", U8, Plain),
            UNITS_CODE,
        ])?;

        let coordinates = Coordinates::from_flag(flag);
        let area = match coordinates {
            Coordinates::Degrees => None,
            _ => Some(Rect::new(0.0, 0.0, width as f64, height as f64)),
        };
        self.placement.define(coordinates, area, block.span);
        self.placement.pi_set = pi_set;
        self.placement.contours = Some(Contours {
            interval: interval as f64 / FIXED_POINT_ONE,
            origin: origin as f64 / FIXED_POINT_ONE,
            unit: units::unit(units_code),
        });
        let centre = Point::new(centre_m as f64, centre_n as f64);
        self.placement.source_grid_point = Some(SourceGridPoint::Centre(centre));
        self.read_title(data)
    }

    /// Reads the title that ends blocks 4/30 and 6/20.
    pub fn read_title(&mut self, data: &mut Reader<'_>) -> Result<()> {
        let length = data.count("Number of characters", U8)?;
        self.identity.title = data.text_fact(&mut self.product, "Title", length)?;
        Ok(())
    }
}
