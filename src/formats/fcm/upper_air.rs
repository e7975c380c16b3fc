//! The upper-air station plots that the National Weather Service sends as text in 2/3 blocks.
//!
//! The standard does not describe them. Each record is one line of fields that commas separate and
//! a semicolon ends: x and y in pixels, flags, and then the fields of an [`UpperAirReport`].

use kurbo::Point;

use super::Chart;
use crate::formats::budget::Budget;
use crate::formats::bytes::printable;
use crate::formats::{Reader, Result};
use crate::scene::{
    Barb, Cell, CoordinateSystem, Mark, MarkKind, Node, Row, Span, Station, Symbol, Table,
    TableRowIndex,
};

const DEPRESSION: &str = "Dew-point depression";
/// The name and unit of each column of the table of reports.
const COLUMNS: [(&str, &str); 8] = [
    ("Station", ""),
    ("Platform", ""),
    ("Direction", "°"),
    ("Speed", "kt"),
    ("Height or flight level", ""),
    ("Temperature", "°C"),
    (DEPRESSION, "°C"),
    ("Height change", ""),
];
const MAX_LEGEND_LINES: usize = 20;

/// The data of all 2/3 blocks, joined. Blocks split a record anywhere, even inside a number.
#[derive(Default)]
pub struct UpperAirText {
    bytes: Vec<u8>,
    pieces: Vec<TextPiece>,
}

/// The part of an [`UpperAirText`] that came from one block.
#[derive(Clone, Copy, Default)]
struct TextPiece {
    /// Where it begins in the joined text.
    text_offset: usize,
    /// Where it lies in the file.
    span: Span,
}

impl UpperAirText {
    pub fn has_begun(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// Appends the data of one block.
    pub fn append(&mut self, data: &mut Reader<'_>) -> Result<()> {
        self.pieces.push(TextPiece {
            text_offset: self.bytes.len(),
            span: data.ahead(usize::MAX),
        });
        self.bytes.extend(data.rest());
        for record in data.rest().split_inclusive(|&byte| byte == b'\n') {
            data.characters("Plot record", record.len())?;
        }
        Ok(())
    }

    /// Where a record lies in the file, as far as the end of the block that it begins in.
    fn span_of(&self, text_offset: usize, length: usize) -> Span {
        let pieces_begun = self
            .pieces
            .partition_point(|piece| piece.text_offset <= text_offset);
        let piece = self
            .pieces
            .get(pieces_begun.saturating_sub(1))
            .copied()
            .unwrap_or_default();
        let offset_in_piece = text_offset - piece.text_offset;
        Span {
            offset: piece.span.offset + offset_in_piece,
            length: length.min(piece.span.length.saturating_sub(offset_in_piece)),
            ..piece.span
        }
    }
}

/// One line of the text: a station's report or a title.
struct UpperAirRecord<'a> {
    /// In the chart's pixels.
    at: Point,
    /// A digit for the zoom class first, and a letter for the kind of record last.
    flags: &'a str,
    /// The fields after the flags.
    fields: Vec<&'a str>,
    /// False if the line lacks its semicolon, so that its last field may be cut short.
    is_complete: bool,
}

impl<'a> UpperAirRecord<'a> {
    /// Returns None for a line that does not begin with a position, such as the header.
    fn parse(line: &'a str) -> Option<Self> {
        // A question mark stands for a byte that is not ASCII.
        let content = line.split([';', '?']).next().unwrap_or_default();
        let mut fields: Vec<&str> = content.split(',').map(str::trim).collect();
        if let Some(index) = field_from_doubled_comma(&fields) {
            fields.remove(index);
        }
        let &[x, y, flags, ..] = fields.as_slice() else {
            return None;
        };
        let x: i16 = x.parse().ok()?;
        let y: i16 = y.parse().ok()?;
        fields.drain(..3);
        Some(Self {
            at: Point::new(x.into(), y.into()),
            flags,
            fields,
            is_complete: line.contains(';'),
        })
    }

    fn is_title(&self) -> bool {
        self.flags.ends_with('Z')
    }

    /// The magnification from which the station shows.
    fn min_zoom(&self) -> f32 {
        match self.flags.chars().next() {
            Some('2') => 1.5,
            Some('3') => 2.5,
            _ => 0.0,
        }
    }

    /// Empty if the field is missing or may be cut short.
    fn field(&self, index: usize) -> &'a str {
        if !self.is_complete && index + 1 >= self.fields.len() {
            return "";
        }
        self.fields.get(index).copied().unwrap_or_default()
    }

    fn report(&self) -> UpperAirReport<'a> {
        let platform = match self.flags.chars().last() {
            Some('D') => Platform::Aircraft,
            Some('F') => Platform::Satellite,
            _ => Platform::Radiosonde,
        };
        UpperAirReport {
            platform,
            id: self.field(1),
            is_moist: self.field(2) == "8",
            wind: parse_wind(self.field(3)),
            height: self.field(4),
            temperature: self.field(5),
            dew_point_depression: self.field(6),
            height_change: self.field(9),
        }
    }
}

/// The index of the empty field that a doubled comma has made. It would shift every later field.
fn field_from_doubled_comma(fields: &[&str]) -> Option<usize> {
    // The position and the flags are never empty.
    if let Some(index) = fields.iter().take(3).position(|field| field.is_empty()) {
        return Some(index);
    }
    // One empty field follows them. With a second, the one-character type comes a field late.
    match fields {
        [_, _, _, "", "", _, station_type, ..] if station_type.len() == 1 => Some(3),
        _ => None,
    }
}

/// Parses the group ddfff: the direction in tens of degrees, and the speed in knots.
fn parse_wind(group: &str) -> Option<Barb> {
    let direction_tens: u8 = group.get(..2)?.parse().ok()?;
    let speed_kt: u16 = group.get(2..)?.parse().ok()?;
    if group.len() != 5 || direction_tens > 36 {
        return None;
    }
    Some(Barb::true_wind(
        f32::from(direction_tens) * 10.0,
        speed_kt.into(),
    ))
}

/// What made an observation.
#[derive(Clone, Copy)]
enum Platform {
    Satellite,
    Aircraft,
    Radiosonde,
}

impl Platform {
    fn name(self) -> &'static str {
        match self {
            Self::Satellite => "satellite",
            Self::Aircraft => "aircraft",
            Self::Radiosonde => "radiosonde",
        }
    }

    /// The group of the scene that its stations go in.
    fn group(self) -> &'static str {
        match self {
            Self::Satellite => "Satellite winds",
            Self::Aircraft => "Aircraft",
            Self::Radiosonde => "Radiosondes",
        }
    }

    /// Where stations would overlap, the one of higher rank is drawn.
    fn rank(self) -> u8 {
        match self {
            Self::Satellite => 0,
            Self::Aircraft => 1,
            Self::Radiosonde => 2,
        }
    }
}

/// One observation. Its values are text that is ready to print.
struct UpperAirReport<'a> {
    platform: Platform,
    id: &'a str,
    /// A radiosonde in moist air has its circle filled.
    is_moist: bool,
    wind: Option<Barb>,
    height: &'a str,
    temperature: &'a str,
    dew_point_depression: &'a str,
    height_change: &'a str,
}

impl UpperAirReport<'_> {
    /// A cell for each of [`COLUMNS`].
    fn cells(&self) -> Vec<Cell> {
        vec![
            Cell::Text(self.id.into()),
            Cell::Text(self.platform.name().into()),
            Cell::from(self.wind.map(|wind| f64::from(wind.direction_deg))),
            Cell::from(self.wind.map(|wind| f64::from(wind.speed_kt))),
            Cell::parse(self.height),
            Cell::parse(self.temperature),
            Cell::parse(self.dew_point_depression),
            Cell::parse(self.height_change),
        ]
    }

    fn station_model(&self, at: Point) -> Mark {
        let centre = match self.platform {
            Platform::Satellite => Symbol::Named("star"),
            Platform::Aircraft => Symbol::Named("square"),
            Platform::Radiosonde if self.is_moist => Symbol::Sky(8),
            Platform::Radiosonde => Symbol::Sky(0),
        };
        let station = Station {
            id: self.id.to_owned(),
            centre: Some(centre),
            wind: self.wind,
            upper_left: self.temperature.to_owned(),
            lower_left: self.dew_point_depression.to_owned(),
            upper_right: self.height.to_owned(),
            right: self.height_change.to_owned(),
            ..Station::default()
        };
        Mark::new(at, MarkKind::Station(Box::new(station))).ranked(self.platform.rank())
    }
}

impl Chart {
    /// Turns the joined text into station models, a table of reports and lines of the legend.
    pub fn finish_upper_air_plot(&mut self, reader: &Reader<'_>) -> Result<()> {
        let text = std::mem::take(&mut self.upper_air_text);
        let mut table = Table::new("Upper-air reports", &COLUMNS);
        for column in &mut table.columns {
            column.is_difference = column.name == DEPRESSION;
        }
        let mut point_of_row = Vec::new();
        let mut text_offset = 0;
        for bytes in text.bytes.split_inclusive(|&byte| byte == b'\n') {
            let span = text.span_of(text_offset, bytes.len());
            text_offset += bytes.len();
            let line = printable(bytes);
            let Some(record) = UpperAirRecord::parse(&line) else {
                continue;
            };
            if record.is_title() {
                let title = record.fields.join(",");
                if !title.is_empty() && self.product.legend.len() < MAX_LEGEND_LINES {
                    self.product.legend.push(title);
                }
            } else {
                self.add_upper_air_report(reader, &record, span, &mut table)?;
                point_of_row.push(record.at);
            }
        }

        if let Some(first_piece) = text.pieces.first()
            && !table.rows.is_empty()
        {
            // The rows need positions on the earth, so the chart is placed now.
            self.place_shapes(first_piece.span);
            if let Some(extent) = &self.product.extent {
                for (row, point) in table.rows.iter_mut().zip(point_of_row) {
                    row.position = extent.coordinate_system.to_earth(point);
                }
            }
            self.product.tables.push(table);
        }
        Ok(())
    }

    /// Adds a station model to the scene, and its row to what will be the product's next table.
    fn add_upper_air_report(
        &mut self,
        reader: &Reader<'_>,
        record: &UpperAirRecord<'_>,
        span: Span,
        table: &mut Table,
    ) -> Result<()> {
        if !record.is_complete {
            self.product.warn(
                span,
                "a station's record is cut short; what arrived of it is shown",
            );
        }
        // One is for the mark, and one for the row.
        reader.spend(Budget::Shapes, 2)?;
        let report = record.report();
        let mark = report.station_model(record.at);
        let mut node = Node::new("Station", mark, CoordinateSystem::Page, span);
        node.row = Some(TableRowIndex {
            table: self.product.tables.len(),
            row: table.rows.len(),
        });
        node.zoom.from = record.min_zoom();
        self.product.add(report.platform.group(), node);
        table.rows.push(Row {
            cells: report.cells(),
            position: None,
            span,
        });
        Ok(())
    }
}
