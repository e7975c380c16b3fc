//! Generic packets 28 and 29, and their areas, texts, tables and events (Appendix E).

use kurbo::Point;

use super::attributes::{Parameters, count, list_length, string};
use super::packets::Packet;
use super::{Decoder, polar_point, symbols};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::{Georef, LatLon};
use crate::scene::units::conversion;
use crate::scene::{
    Cell, Column, CoordinateSystem, Dash, Fact, Line, Mark, Pen, Row, Span, Symbol, Table, Text,
};

const LOG_TITLE: &str = "Messages";
const KINDS: &[(i64, &str)] = &[
    (1, "radial"),
    (2, "grid"),
    (3, "area"),
    (4, "text"),
    (5, "table"),
    (6, "event"),
];
const PRODUCT_TYPES: &[(i64, &str)] = &[
    (1, "volume"),
    (2, "elevation"),
    (3, "time"),
    (4, "on demand"),
    (5, "on request"),
    (6, "radial"),
    (7, "external"),
];

/// XDR gives every halfword four bytes.
const RADAR_DESCRIPTION: [Item; 12] = [
    ("Radar latitude", U32, Float("°")),
    ("Radar longitude", U32, Float("°")),
    ("Radar height", U32, Float("m")),
    ("Volume scan start time", U32, UnixTime),
    ("Elevation scan start time", U32, UnixTime),
    ("Elevation angle", U32, Float("°")),
    ("Volume scan number", I32, Plain),
    (
        "Operational mode",
        I32,
        Codes(&[(1, "test"), (2, "clear air"), (3, "precipitation")]),
    ),
    ("Volume coverage pattern", I32, Plain),
    ("Elevation number", I32, Plain),
    ("Spare", I32, Spare),
    ("Spare", I32, Spare),
];

/// Figure E-1b has five spare words, but the radar's software writes seven. What follows five tells which: two
/// lists, each either a zero or its count twice.
fn external_spares(reader: &Reader<'_>) -> usize {
    let word = |index: usize| reader.quiet().after(4 * index).count("", U32).ok();
    match [5, 6, 7].map(word) {
        [Some(0), Some(0), None] => 5,
        [Some(0), Some(components), again] if components > 0 && again == Some(components) => 5,
        [Some(parameters), again, _] if parameters > 0 && again == Some(parameters) => 5,
        _ => 7,
    }
}

impl Decoder {
    pub(super) fn generic(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        reader.number("Reserved", U16, Spare)?;
        let length = reader.count("Length of serialised data", U32)?;
        let reader = &mut reader.split(length);
        for name in ["Name", "Description"] {
            let text = string(reader, name)?;
            self.product.fact(name, text);
        }
        reader.numbers([
            ("Code", I32, Plain),
            ("Type", I32, Codes(PRODUCT_TYPES)),
            ("Generation time", U32, UnixTime),
        ])?;
        if packet.code == 28 {
            string(reader, "Radar name")?;
            reader.numbers(RADAR_DESCRIPTION)?;
        } else {
            for _ in 0..external_spares(reader) {
                reader.number("Spare", I32, Spare)?;
            }
        }
        let parameters = Parameters::read(reader)?;
        self.product.facts.extend(parameters.facts());
        self.components(reader, &[], packet.depth)
    }

    /// `inherited` are the facts of the event that holds the components.
    fn components(
        &mut self,
        reader: &mut Reader<'_>,
        inherited: &[Fact],
        depth: usize,
    ) -> Result<()> {
        reader.check_depth(depth, "components")?;
        for index in 0..list_length(reader, "Number of components")? {
            reader.spend(Budget::Shapes, 1 + inherited.len())?;
            let kind = reader.quiet().after(4).number("", I32, Plain).unwrap_or(0);
            reader.section(
                format_args!("Component {index}: {}", std::fmt::from_fn(|f| f.write_str(&Codes(KINDS).describe(kind)))),
                |reader| {
                    let start = reader.here();
                    if reader.count("Present", U32)? == 0 {
                        return Ok(());
                    }
                    match reader.number("Component type", I32, Codes(KINDS))? {
                        1 => self.radial_component(reader, start),
                        2 => self.grid_component(reader, start),
                        3 => self.area(reader, start, inherited),
                        4 => self.text_component(reader),
                        5 => self.table_component(reader, start),
                        6 => {
                            let facts: Vec<Fact> = Parameters::read(reader)?.facts().collect();
                            self.components(reader, &facts, depth + 1)
                        }
                        _ => Err(DecodeError::unsupported(
                            reader.behind(4),
                            format!("component type {kind} is not known, so the rest of the packet is skipped"),
                        )),
                    }
                },
            )?;
        }
        Ok(())
    }

    fn text_component(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let parameters = Parameters::read(reader)?;
        let label: String = parameters
            .facts()
            .take(4)
            .map(|fact| format!("[{}] ", fact.value))
            .collect();
        let line = format!("{label}{}\n", string(reader, "Text")?);
        match self
            .product
            .pages
            .last_mut()
            .filter(|page| page.title == LOG_TITLE)
        {
            Some(page) => page.text += &line,
            None => self.product.page(LOG_TITLE, line),
        }
        Ok(())
    }

    fn table_component(&mut self, reader: &mut Reader<'_>, start: Span) -> Result<()> {
        let parameters = Parameters::read(reader)?;
        self.product.facts.extend(parameters.facts());
        let title = string(reader, "Title")?;
        let (columns, rows) = (
            count(reader, "Number of columns")?,
            count(reader, "Number of rows")?,
        );
        reader.spend(Budget::Shapes, rows.saturating_add(columns))?;
        reader.spend(Budget::Points, rows.saturating_mul(columns))?;
        let mut strings = |name: &str| {
            reader.section(name, |reader| {
                (0..count(reader, "Number of strings")?)
                    .map(|_| string(reader, "String"))
                    .collect::<Result<Vec<_>>>()
            })
        };
        let column_labels = strings("Column labels")?;
        let row_labels = strings("Row labels")?;
        let entries = strings("Entries")?;
        let span = reader.since(start);
        if entries.len() != rows * columns {
            return Err(DecodeError::malformed(
                span,
                format!(
                    "a table of {rows} rows and {columns} columns has {} entries",
                    entries.len()
                ),
            ));
        }
        let word = |words: &[String], index: usize| words.get(index).cloned().unwrap_or_default();
        let mut table = Table::new(title, &[("Row", "")]);
        table
            .columns
            .extend((0..columns).map(|column| Column::new(word(&column_labels, column), "")));
        // Figure E-11: the row index varies fastest.
        let cells = |row: usize| {
            std::iter::once(word(&row_labels, row))
                .chain((0..columns).map(|column| word(&entries, column * rows + row)))
                .map(|word| Cell::from_word(&word))
                .collect()
        };
        table.rows = (0..rows)
            .map(|row| Row {
                cells: cells(row),
                position: None,
                span,
            })
            .collect();
        self.product.page(table.title.clone(), table.to_text());
        self.product.tables.push(table);
        Ok(())
    }

    fn own_from_earth(&mut self, lat: f64, lon: f64) -> Option<Point> {
        let position = LatLon::checked(lat, lon)?;
        // External data have no radar, so their first point serves as the origin.
        if self.frame == CoordinateSystem::Page && self.product.site.is_none() {
            self.frame = Georef::kilometres_from(position).into();
        }
        self.frame.to_local(position)
    }

    fn area(&mut self, reader: &mut Reader<'_>, start: Span, inherited: &[Fact]) -> Result<()> {
        let parameters = Parameters::read(reader)?;
        let kind = reader.number("Area type", U32, With(|kind| format!("{kind:#07X}")))?;
        let km_per_unit = parameters
            .text("unit")
            .and_then(|unit| conversion(unit, "km"))
            .map_or(1.0, |convert| convert.scale);
        let mut points = Vec::new();
        for _ in 0..list_length(reader, "Number of points")? {
            reader.spend(Budget::Points, 1)?;
            let point = match kind >> 16 {
                0 => {
                    self.own_from_earth(reader.f32("Latitude", "°")?, reader.f32("Longitude", "°")?)
                }
                1 => Some(Point::new(
                    reader.f32("X", "")? * km_per_unit,
                    reader.f32("Y", "")? * km_per_unit,
                )),
                2 => Some(polar_point(
                    reader.f32("Azimuth", "°")?,
                    reader.f32("Range", "")? * km_per_unit,
                )),
                _ => {
                    return Err(DecodeError::unsupported(
                        reader.since(start),
                        format!("area type {kind:#X} is not known"),
                    ));
                }
            };
            match point.filter(|point| point.to_vec2().length() < 20_000.0) {
                Some(point) => points.push(point),
                None => self.product.warn(
                    reader.behind(8),
                    "points that are not on the earth are left out",
                ),
            }
        }
        let span = reader.since(start);
        let attributes: Vec<Fact> = inherited
            .iter()
            .cloned()
            .chain(parameters.facts())
            .collect();
        if kind & 0xFFFF != 1 {
            points.extend(points.first().copied().filter(|_| kind & 0xFFFF == 2));
            self.add(
                reader,
                "Areas",
                "Area",
                Line::new(vec![points], Pen::default()),
                span,
            )?
            .attributes = attributes;
            return Ok(());
        }
        for at in points {
            reader.spend(Budget::Shapes, attributes.len())?;
            let is_circulation = ["strength_rank", "meso_event_id"]
                .iter()
                .any(|id| parameters.text(id).is_some());
            let (group, name, mark) = if is_circulation {
                self.circulation(reader, &parameters, at, span)?
            } else {
                ("Points", "Point", Mark::symbol(at, Symbol::Named("dot")))
            };
            self.add(reader, group, name, mark, span)?
                .attributes
                .clone_from(&attributes);
        }
        Ok(())
    }

    /// A digital mesocyclone: adds its label and tracks, and gives its circle.
    fn circulation(
        &mut self,
        reader: &Reader<'_>,
        parameters: &Parameters,
        at: Point,
        span: Span,
    ) -> Result<symbols::Feature> {
        let is_extrapolated = parameters
            .text("detection_status")
            .is_some_and(|status| status.starts_with("EXT"));
        if let Some(id) = parameters.text("meso_event_id") {
            let label = format!("{id:.12}{}", if is_extrapolated { " EXT" } else { "" });
            self.add(
                reader,
                "Labels",
                "Label",
                Mark::text(at, Text::beside(label)).ranked(1),
                span,
            )?;
        }
        for (prefix, group, name, dash) in [
            ("past", "Past tracks", "Past track", Dash::Solid),
            ("fcst", "Forecast tracks", "Forecast track", Dash::Short),
        ] {
            let positions = parameters
                .numbers(&format!("{prefix}_lat"))
                .into_iter()
                .zip(parameters.numbers(&format!("{prefix}_lon")));
            let track: Vec<Point> = std::iter::once(at)
                .chain(
                    positions
                        .take(32)
                        .filter_map(|(lat, lon)| self.own_from_earth(lat, lon)),
                )
                .collect();
            if track.len() > 1 {
                self.add(
                    reader,
                    group,
                    name,
                    Line::new(
                        vec![track],
                        Pen {
                            dash,
                            ..Pen::default()
                        },
                    ),
                    span,
                )?;
            }
        }
        let is_low = parameters.text("lowest_elev") == Some("Y")
            || parameters.number(&["base"]).is_some_and(|km| km <= 1.0);
        // The radar leaves out whatever has not changed since the last volume, the rank included.
        let is_strong = parameters
            .number(&["strength_rank"])
            .is_some_and(|rank| rank >= 5.0);
        let radius_km = parameters.number(&["ll_diam"]).unwrap_or(0.0) / 2.0;
        let ring = symbols::circulation(
            at,
            radius_km,
            is_strong,
            is_strong && is_low && !is_extrapolated,
        );
        Ok(if is_extrapolated {
            symbols::extrapolated(ring)
        } else {
            ring
        })
    }
}
