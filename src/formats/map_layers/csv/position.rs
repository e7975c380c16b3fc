//! Reads the position in each row of a table.

use kurbo::Point;

use super::header::{CoordinateColumns, Counting};
use super::{Record, Section};
use crate::geo::{Angle, Axis, ParseLatLonError};

/// Why a row has no position.
#[derive(Debug, thiserror::Error)]
pub enum RowError {
    #[error("it has no latitude or no longitude")]
    Missing,
    #[error("{0:?} is in the column of the other coordinate")]
    OtherAxis(String),
    #[error(
        "it has {cells} cells under {headings} headings, as if a decimal comma or a name lacks its \
         quotes"
    )]
    Shifted { cells: usize, headings: usize },
    #[error(transparent)]
    NotAnAngle(#[from] ParseLatLonError),
}

/// One coordinate of a section.
struct CoordinateReader {
    columns: CoordinateColumns,
    axis: Axis,
    /// Whether its numbers count south or west.
    is_negated: bool,
}

impl CoordinateReader {
    fn new(columns: CoordinateColumns, axis: Axis, section: &Section) -> Self {
        let mut cells = section
            .records
            .iter()
            .map(|record| record.cell(columns.degrees));
        let is_negated = match columns.counting {
            Counting::Forwards => false,
            Counting::Backwards => true,
            // -97 under "Lon (W)" is west already.
            Counting::PerhapsBackwards => {
                cells.any(|cell| Angle::parse(cell).is_ok_and(|angle| angle.degrees > 0.0))
            }
        };
        Self {
            columns,
            axis,
            is_negated,
        }
    }

    fn degrees_in(&self, record: &Record) -> Result<f64, RowError> {
        if record.cell(self.columns.degrees).is_empty() {
            return Err(RowError::Missing);
        }
        let parts: Vec<&str> = self
            .columns
            .indices()
            .map(|index| record.cell(index))
            .collect();
        let text = parts.join(" ");
        let angle = Angle::parse(&text)?;
        match angle.axis {
            Some(stated) if stated != self.axis => Err(RowError::OtherAxis(text)),
            None if self.is_negated => Ok(-angle.degrees),
            _ => Ok(angle.degrees),
        }
    }

    fn describe(&self, section: &Section) -> String {
        let headings = self
            .columns
            .indices()
            .filter_map(|index| section.headings.get(index));
        let direction = match (self.is_negated, self.axis) {
            (false, _) => "",
            (true, Axis::Latitude) => ", counted south",
            (true, Axis::Longitude) => ", counted west",
        };
        headings.collect::<Vec<_>>().join(" + ") + direction
    }
}

/// Reads the positions of one section.
pub struct PositionReader<'a> {
    section: &'a Section,
    latitude: CoordinateReader,
    longitude: CoordinateReader,
    /// How many cells a sound row may have.
    width: usize,
}

impl<'a> PositionReader<'a> {
    pub fn new(section: &'a Section) -> Self {
        // Some programs end every row with a separator.
        let headings = section.headings.len();
        let has_empty_end = |record: &Record| {
            record.cells.len() > headings && record.cells.iter().next_back() == Some("")
        };
        let all_have_empty_ends = section.records.iter().all(has_empty_end);
        Self {
            section,
            latitude: CoordinateReader::new(section.header.latitude, Axis::Latitude, section),
            longitude: CoordinateReader::new(section.header.longitude, Axis::Longitude, section),
            width: headings + usize::from(all_have_empty_ends),
        }
    }

    /// Names the columns that are used.
    pub fn describe(&self) -> String {
        let latitude = self.latitude.describe(self.section);
        format!("{latitude}; {}", self.longitude.describe(self.section))
    }

    /// The longitude as x and the latitude as y.
    pub fn position_in(&self, record: &Record) -> Result<Point, RowError> {
        // A comma in a remark after the coordinates does no harm. One before them moves them to
        // the right, and then there is a number where the later of them has gone.
        let surplus = record.cells.len().saturating_sub(self.width);
        let last = self
            .latitude
            .columns
            .degrees
            .max(self.longitude.columns.degrees);
        if (1..=surplus).any(|shift| Angle::parse(record.cell(last + shift)).is_ok()) {
            return Err(RowError::Shifted {
                cells: record.cells.len(),
                headings: self.section.headings.len(),
            });
        }
        let lat = self.latitude.degrees_in(record)?;
        Ok(Point::new(self.longitude.degrees_in(record)?, lat))
    }
}
