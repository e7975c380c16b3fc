//! Reads a table of points, as a spreadsheet or a data centre writes it.
//!
//! `layout` finds the separator and the row of headings, which may come after a title. `header`
//! picks the columns of the coordinates, and `position` reads them. `numbers` decides which columns
//! hold numbers, and how those are written.

mod header;
mod layout;
mod numbers;
mod position;

use ::csv::{ReaderBuilder, StringRecord, Trim};
use header::Header;
use layout::Layout;
use numbers::DecimalMark;
use position::PositionReader;

use super::LayerBuilder;
use super::feature::{Attribute, Feature, Shape};
use crate::formats::{DecodeError, Result};
use crate::geo::Angle;
use crate::scene::Cell;

/// A row beneath the headings with one of these as its latitude gives the columns' units.
const UNIT_WORDS: [&str; 4] = ["deg", "°", "dd", "north"];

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

    /// Whether a cell runs on over a line that has two numbers of its own, as a row would.
    fn has_swallowed_rows(&self, layout: &Layout) -> bool {
        let mut later_lines = self.cells.iter().flat_map(|cell| cell.lines().skip(1));
        later_lines.any(|line| {
            let cells = line.split(char::from(layout.separator));
            cells.filter(|cell| Angle::parse(cell).is_ok()).count() >= 2
        })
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
        let record = Record { line, cells };
        if record.has_swallowed_rows(layout) {
            layer.warn(format!(
                "line {line}: a quote is left open, and takes in the rows after it"
            ));
        }
        match sections.last_mut() {
            Some(section) if !section.is_followed_by(&record) => section.add(record),
            _ => sections.extend(Section::headed_by(record.cells)),
        }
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
    /// None if the cells are not headings.
    fn headed_by(headings: StringRecord) -> Option<Self> {
        Some(Self {
            header: Header::of(&headings.iter().collect::<Vec<_>>())?,
            headings,
            records: Vec::new(),
        })
    }

    /// Whether a row begins a new section, by repeating the headings of the coordinates.
    fn is_followed_by(&self, record: &Record) -> bool {
        let columns = [self.header.latitude, self.header.longitude];
        columns.into_iter().all(|columns| {
            let heading = self.headings.get(columns.degrees).unwrap_or_default();
            record
                .cells
                .iter()
                .any(|cell| cell.eq_ignore_ascii_case(heading))
        })
    }

    fn position_indices(&self) -> impl Iterator<Item = usize> {
        let latitude = self.header.latitude.indices();
        latitude.chain(self.header.longitude.indices())
    }

    /// Adds a row, unless it is empty, a comment, a rule of dashes or a row of units.
    fn add(&mut self, record: Record) {
        let latitude = record.cell(self.header.latitude.degrees);
        let is_rule = |cell: &str| cell.chars().all(|mark| "-=:`".contains(mark));
        let is_comment = record.cell(0).starts_with('#') && Angle::parse(latitude).is_err();
        let is_unit = UNIT_WORDS
            .iter()
            .any(|word| latitude.to_lowercase().contains(word))
            && !latitude.contains(|digit: char| digit.is_ascii_digit());
        if is_unit && self.records.is_empty() {
            let longitude = record.cell(self.header.longitude.degrees);
            self.header.add_units(latitude, longitude);
        } else if !is_comment && !record.cells.iter().all(is_rule) {
            self.records.push(record);
        }
    }

    /// The mark in the coordinates or, if they are whole, the one that goes with the separator.
    fn decimal_mark(&self, layout: &Layout) -> DecimalMark {
        for record in &self.records {
            let latitude = record.cell(self.header.latitude.degrees);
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
        !is_blank && section.position_indices().all(|used| used != *index)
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
    let positions = PositionReader::new(section);
    if layer.product.fact_value("Position from").is_none() {
        layer.product.fact("Position from", positions.describe());
    }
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
        match positions.position_in(record) {
            Ok(point) => {
                feature.shapes.push(Shape::Points(vec![point]));
                layer.add(feature, place)?;
            }
            Err(error) => {
                let reason = "whose positions cannot be read";
                layer.leave_out(format_args!("{place}: {error}"), reason);
                // The row keeps what was written, so that an export loses nothing.
                for index in section.position_indices() {
                    let heading = section.headings.get(index).unwrap_or_default();
                    let cell = Cell::Text(record.cell(index).into());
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
