//! Reads a table of points, as a spreadsheet or a data centre writes it.
//!
//! `header` finds the separator and the row of headings, which may come after a title. `numbers`
//! decides which columns hold numbers, and how those are written.

mod header;
mod numbers;

use ::csv::{ReaderBuilder, StringRecord, Trim};
use header::{Header, Layout, PositionColumn};
use kurbo::Point;
use numbers::DecimalMark;

use super::LayerBuilder;
use super::feature::{Attribute, Feature, Shape};
use crate::formats::{DecodeError, Result};
use crate::geo::{Angle, Axis, ParseLatLonError};
use crate::scene::Cell;

/// A row beneath the headings with one of these as its latitude gives the columns' units.
const UNIT_WORDS: [&str; 4] = ["deg", "°", "dd", "north"];
const MOST_QUOTED_CHARACTERS: usize = 40;

pub fn recognises(start: &str) -> bool {
    Layout::of(start).is_some()
}

/// One row of the file.
struct Record {
    /// Counted from 1.
    line: usize,
    cells: StringRecord,
}

impl Record {
    fn cell(&self, index: usize) -> &str {
        self.cells.get(index).unwrap_or_default()
    }
}

/// The rows under one row of headings. A file of storm reports has several.
struct Section {
    header: Header,
    headings: StringRecord,
    records: Vec<Record>,
}

pub fn read(text: &str, layer: &mut LayerBuilder<'_>) -> Result<()> {
    let Some(layout) = Layout::of(text) else {
        return Err(DecodeError::unsupported(
            layer.span,
            "not a table of points",
        ));
    };
    for section in read_sections(text, &layout, layer)? {
        read_section(&section, &layout, layer)?;
    }
    Ok(())
}

fn read_sections(
    text: &str,
    layout: &Layout,
    layer: &mut LayerBuilder<'_>,
) -> Result<Vec<Section>> {
    let table = text.get(layout.header_offset..).unwrap_or_default();
    let mut reader = ReaderBuilder::new()
        .delimiter(layout.separator)
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .from_reader(table.as_bytes());

    let mut sections: Vec<Section> = Vec::new();
    for cells in reader.records() {
        let cells = cells.map_err(|error| DecodeError::malformed(layer.span, error.to_string()))?;
        // The rows are all held until their columns' types are known.
        layer.spend_points(cells.len() / 2)?;
        let line = layout.header_line + lines_before(&cells, table);
        if let Some(header) = Header::of(&cells.iter().collect::<Vec<_>>()) {
            sections.push(Section {
                header,
                headings: cells,
                records: Vec::new(),
            });
        } else if let Some(section) = sections.last_mut() {
            let record = Record { line, cells };
            if section.is_data(&record) {
                section.records.push(record);
            }
        }
    }
    if table.matches('"').count() % 2 == 1
        && let Some(last) = sections.last().and_then(|section| section.records.last())
        && last.cells.iter().any(|cell| cell.contains('\n'))
    {
        let line = last.line;
        layer.warn(format!(
            "line {line}: a quote is never closed, so the rows after it are lost"
        ));
    }
    Ok(sections)
}

/// How many lines of `table` come before a record.
fn lines_before(cells: &StringRecord, table: &str) -> usize {
    let Some(position) = cells.position() else {
        return 0;
    };
    // The crate puts a record's start before any empty lines that it skipped.
    let rest = table.get(position.byte() as usize..).unwrap_or_default();
    let skipped = rest.len() - rest.trim_start_matches('\n').len();
    position.line() as usize - 1 + skipped
}

impl Section {
    /// False for an empty row, a comment, and a row of units or of dashes beneath the headings.
    fn is_data(&self, record: &Record) -> bool {
        let is_rule = |cell: &str| cell.chars().all(|mark| "-=:`".contains(mark));
        if record.cells.iter().all(is_rule) {
            return false;
        }
        let latitude = record.cell(self.header.latitude.index);
        if Angle::parse(latitude).is_ok() {
            return true;
        }
        let lower_case = latitude.to_lowercase();
        let is_unit = UNIT_WORDS.iter().any(|word| lower_case.contains(word))
            && !latitude.contains(|digit: char| digit.is_ascii_digit());
        !(record.cell(0).starts_with('#') || (self.records.is_empty() && is_unit))
    }

    /// The mark in the coordinates or, if they are whole, the one that goes with the separator.
    fn decimal_mark(&self, layout: &Layout) -> DecimalMark {
        for record in &self.records {
            let latitude = record.cell(self.header.latitude.index);
            if latitude.contains(',') {
                return DecimalMark::Comma;
            } else if latitude.contains('.') {
                return DecimalMark::Point;
            }
        }
        match layout.separator {
            b';' => DecimalMark::Comma,
            _ => DecimalMark::Point,
        }
    }
}

/// A column that is not the latitude or the longitude.
struct AttributeColumn {
    index_in_file: usize,
    index_in_table: usize,
    /// None if it holds text.
    numbers: Option<DecimalMark>,
}

fn attribute_columns(
    section: &Section,
    layout: &Layout,
    layer: &mut LayerBuilder<'_>,
) -> Vec<AttributeColumn> {
    let Header {
        latitude,
        longitude,
    } = section.header;
    let records = &section.records;
    let lengths = records.iter().map(|record| record.cells.len());
    let width = lengths.max().unwrap_or(0).max(section.headings.len());
    let mut cells_by_column: Vec<Vec<&str>> = vec![Vec::new(); width];
    for record in records {
        for (cells, cell) in cells_by_column.iter_mut().zip(&record.cells) {
            if !cell.is_empty() {
                cells.push(cell);
            }
        }
    }

    let heading = |index: usize| section.headings.get(index).unwrap_or_default();
    let mut kept: Vec<(usize, Vec<&str>)> = cells_by_column.into_iter().enumerate().collect();
    kept.retain(|(index, cells)| {
        let is_blank = heading(*index).is_empty() && cells.is_empty();
        *index != latitude.index && *index != longitude.index && !is_blank
    });
    let headings = kept
        .iter()
        .map(|(index, _)| heading(*index).trim_start_matches(['#', ' ']));
    let table_indices = layer.table.columns_for(headings);
    let usual_mark = section.decimal_mark(layout);
    let columns = kept.iter().zip(table_indices);
    columns
        .map(|((index_in_file, cells), index_in_table)| AttributeColumn {
            index_in_file: *index_in_file,
            index_in_table,
            numbers: numbers::mark_of_column(cells, usual_mark),
        })
        .collect()
}

fn read_section(section: &Section, layout: &Layout, layer: &mut LayerBuilder<'_>) -> Result<()> {
    let columns = attribute_columns(section, layout, layer);
    for record in &section.records {
        let mut feature = Feature::default();
        let present = columns
            .iter()
            .take_while(|column| column.index_in_file < record.cells.len());
        for column in present {
            let text = record.cell(column.index_in_file);
            if !text.is_empty() {
                feature.attributes.push(Attribute {
                    column: column.index_in_table,
                    cell: numbers::cell_of(text, column.numbers),
                });
            }
        }
        let place = format_args!("line {}", record.line);
        match position_of(record, section) {
            Ok(point) => {
                feature.shapes.push(Shape::Points(vec![point]));
                layer.add(feature, place)?;
            }
            Err(error) => {
                let reason = "whose positions cannot be read";
                layer.leave_out(format_args!("{place}: {error}"), reason);
                // The row keeps what was written, so that an export loses nothing.
                for column in [section.header.latitude, section.header.longitude] {
                    let heading = section.headings.get(column.index).unwrap_or_default();
                    let cell = Cell::Text(record.cell(column.index).into());
                    if !cell.is_blank() {
                        let name = format!("{heading} as written");
                        feature.attributes.push(layer.table.attribute(&name, cell));
                    }
                }
                layer.add_placed(feature)?;
            }
        }
    }
    Ok(())
}

/// Why a row has no position.
#[derive(Debug, thiserror::Error)]
enum RowError {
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

fn position_of(record: &Record, section: &Section) -> Result<Point, RowError> {
    let Header {
        latitude,
        longitude,
    } = section.header;
    let angle = |column: PositionColumn, axis: Axis| {
        let text: String = record
            .cell(column.index)
            .chars()
            .take(MOST_QUOTED_CHARACTERS)
            .collect();
        if text.is_empty() {
            return Err(RowError::Missing);
        }
        let angle = Angle::parse(&text)?;
        match angle.axis {
            Some(stated) if stated != axis => Err(RowError::OtherAxis(text)),
            None if column.counts_backwards => Ok(-angle.degrees.abs()),
            _ => Ok(angle.degrees),
        }
    };
    let point = Point::new(
        angle(longitude, Axis::Longitude)?,
        angle(latitude, Axis::Latitude)?,
    );

    // A comma in a remark at the end of a row does no harm. But `35,2,-97,4` would be 35°N 2°E,
    // and a comma before the coordinates moves other numbers into their columns.
    let headings = section.headings.len();
    let surplus = record.cells.iter().skip(headings);
    let has_whole_degrees = point.x.fract() == 0.0 || point.y.fract() == 0.0;
    let surplus: Vec<&str> = surplus.filter(|cell| !cell.is_empty()).collect();
    let spills_numbers = surplus.iter().any(|cell| cell.parse::<f64>().is_ok());
    if !surplus.is_empty() && (has_whole_degrees || spills_numbers) {
        let cells = record.cells.len();
        return Err(RowError::Shifted { cells, headings });
    }
    Ok(point)
}
