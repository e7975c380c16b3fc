//! Lines, marks and cells as GeoJSON (RFC 7946).

use std::io::{self, Write};

use kurbo::{Point, Rect};
use serde_json::{Map, Value, json};

use super::{Named, Parts, iso_time, tidy};
use crate::geo::trace::Tracer;
use crate::geo::{LatLon, clip, unwrap_longitudes};
use crate::scene::units::DisplayUnits;
use crate::scene::{
    Cell, Content, CoordinateSystem, Field, Line, Mark, MarkKind, Node, Product, Reading, Table,
};

/// How far a written line may stray from the true one: about 200 m.
const TOLERANCE_DEG: f64 = 0.002;
const WORLD_DEG: Rect = Rect::new(-180.0, -90.0, 180.0, 90.0);

type Properties = Map<String, Value>;

fn position(point: &Point) -> Value {
    json!([point.x, point.y].map(|degrees| (degrees * 1e5).round() / 1e5))
}

fn geometry(kind: &str, mut parts: Vec<Value>) -> Value {
    match parts.len() {
        0 => Value::Null,
        1 => json!({"type": kind, "coordinates": parts.pop()}),
        _ => json!({"type": format!("Multi{kind}"), "coordinates": parts}),
    }
}

fn point_geometry(at: Option<LatLon>) -> Value {
    geometry(
        "Point",
        at.iter().map(|at| position(&at.to_point_deg())).collect(),
    )
}

fn lon_lat(frame: &CoordinateSystem, own: Point) -> Option<Point> {
    frame.to_earth(own).map(LatLon::to_point_deg)
}

/// One polygon for each side of the date line, wound anticlockwise.
fn polygons(mut ring: Vec<Point>) -> Vec<Value> {
    unwrap_longitudes(&mut ring);
    let side = |turn: f64| {
        let mut cut = clip::ring(
            &ring
                .iter()
                .map(|point| *point + (turn, 0.0))
                .collect::<Vec<_>>(),
            WORLD_DEG,
        );
        cut.push(*cut.first()?);
        cut.dedup();
        let area: f64 = cut
            .array_windows()
            .map(|[from, to]| (from.x - to.x) * (from.y + to.y))
            .sum();
        if area < 0.0 {
            cut.reverse();
        }
        (area.abs() > 1e-12).then(|| json!([cut.iter().map(position).collect::<Value>()]))
    };
    [0.0, -360.0, 360.0].into_iter().filter_map(side).collect()
}

fn line_geometry(frame: &CoordinateSystem, line: &Line) -> Value {
    // The jump at the date line is a seam like any other.
    let tracer = Tracer::unbounded(|own| lon_lat(frame, own), TOLERANCE_DEG);
    let trace = |part: &Vec<Point>| match part.as_slice() {
        [dot] => lon_lat(frame, *dot)
            .map(|dot| vec![dot; 2])
            .into_iter()
            .collect(),
        _ => tracer.line(part),
    };
    let pieces: Vec<Vec<Point>> = line.parts.iter().flat_map(trace).collect();
    match pieces.as_slice() {
        [ring] if line.fill.is_some() && ring.len() > 2 => {
            geometry("Polygon", polygons(ring.clone()))
        }
        _ => geometry(
            "LineString",
            pieces
                .iter()
                .map(|piece| piece.iter().map(position).collect())
                .collect(),
        ),
    }
}

fn describe_mark(frame: &CoordinateSystem, mark: &Mark, properties: &mut Properties) {
    let kind = match &mark.kind {
        MarkKind::Text(_) => "text",
        MarkKind::Symbol { .. } | MarkKind::Arrow(_) | MarkKind::Circle { .. } => "symbol",
        MarkKind::Barb(_) => "barb",
        MarkKind::Station(_) => "station",
    };
    properties.extend([
        ("kind".into(), kind.into()),
        ("text".into(), mark.shown_text().into()),
    ]);
    if let MarkKind::Symbol { symbol, .. } = &mark.kind {
        properties.insert("symbol".into(), symbol.description().into());
    }
    if let Some(barb) = mark.barb() {
        let degrees = f64::from(barb.direction_deg);
        let turned = frame
            .georef()
            .filter(|_| !barb.true_north)
            .and_then(|georef| georef.true_bearing_deg(mark.at, degrees));
        let numbers = [
            ("direction", Some(turned.unwrap_or(degrees))),
            ("speed", Some(barb.speed_kt.into())),
            ("gust", barb.gust_kt.map(f64::from)),
        ];
        properties.extend(numbers.into_iter().filter_map(|(key, number)| {
            Some((key.into(), ((number? * 100.0).round() / 100.0).into()))
        }));
    }
}

fn describe_row(table: &Table, row: usize, properties: &mut Properties) {
    for (column, cell) in table
        .columns
        .iter()
        .zip(table.rows.get(row).into_iter().flat_map(|row| &row.cells))
    {
        let value = match cell {
            Cell::Empty => continue,
            Cell::Number(number) => tidy(*number).into(),
            Cell::Text(text) => Value::from(&**text),
        };
        properties.entry(column.heading()).or_insert(value);
    }
}

struct Features<W> {
    out: W,
    count: usize,
    /// What every feature of the present product says.
    shared: Properties,
}

impl<W: Write> Features<W> {
    fn put(&mut self, geometry: Value, mut properties: Properties) -> io::Result<()> {
        self.out
            .write_all(if self.count == 0 { b"\n" } else { b",\n" })?;
        self.count += 1;
        for (key, value) in &self.shared {
            properties.entry(key).or_insert_with(|| value.clone());
        }
        Ok(serde_json::to_writer(
            &mut self.out,
            &json!({"type": "Feature", "geometry": geometry, "properties": properties}),
        )?)
    }

    fn node(&mut self, product: &Product, group: &Node, node: &Node) -> io::Result<()> {
        let mut properties = Properties::from_iter([
            ("name".into(), node.name().into()),
            ("group".into(), group.name().into()),
        ]);
        let geometry = match &node.content {
            Content::Group(_) | Content::Field(_) => return Ok(()),
            Content::Line(line) => {
                properties.extend([
                    ("kind".into(), "line".into()),
                    ("text".into(), line.label.clone().unwrap_or_default().into()),
                ]);
                line_geometry(&node.coordinate_system, line)
            }
            Content::Mark(mark) => {
                describe_mark(&node.coordinate_system, mark, &mut properties);
                point_geometry(node.coordinate_system.to_earth(mark.at))
            }
            Content::Points { table } => {
                let Some(table) = product.tables.get(*table) else {
                    return Ok(());
                };
                properties.extend([
                    ("kind".into(), "station".into()),
                    ("text".into(), "".into()),
                ]);
                return table.rows.iter().enumerate().try_for_each(|(index, row)| {
                    let mut properties = properties.clone();
                    describe_row(table, index, &mut properties);
                    self.put(point_geometry(row.position), properties)
                });
            }
        };
        if let Some((table, row)) = node
            .table_row(None)
            .and_then(|(table, row)| Some((product.tables.get(table)?, row)))
        {
            describe_row(table, row, &mut properties);
        }
        for fact in &node.attributes {
            properties
                .entry(&*fact.name)
                .or_insert_with(|| fact.value.clone().into());
        }
        self.put(geometry, properties)
    }

    fn cells(&mut self, frame: &CoordinateSystem, field: &Field) -> io::Result<()> {
        for (row, column) in field.cells() {
            let reading = field.reading(row, column);
            if matches!(&reading, Reading::Flag(flag) if flag.is_blank()) {
                continue;
            }
            let corners = field.outline(row, column..column + 1).into_iter().take(4);
            let Some(ring) = corners.map(|own| lon_lat(frame, own)).collect() else {
                continue;
            };
            let label = field.describe(&reading, &DisplayUnits::default());
            let pairs = [
                ("kind", json!("cell")),
                ("value", json!(reading.value().map(tidy))),
                ("unit", json!(field.unit)),
                ("text", json!(label)),
            ];
            self.put(
                geometry("Polygon", polygons(ring)),
                pairs
                    .into_iter()
                    .map(|(key, value)| (key.into(), value))
                    .collect(),
            )?;
        }
        Ok(())
    }
}

pub fn write(
    products: &[Named<'_>],
    parts: Parts,
    mut out: impl Write,
    notes: &mut Vec<String>,
) -> io::Result<()> {
    out.write_all(br#"{"type":"FeatureCollection","features":["#)?;
    let mut features = Features {
        out,
        count: 0,
        shared: Properties::new(),
    };
    for &(file, product) in products {
        let shared = [
            ("source", json!(product.source)),
            ("product", json!(product.title())),
            ("time", json!(iso_time(product))),
        ];
        features.shared = shared
            .into_iter()
            .map(|(key, value)| (key.into(), value))
            .collect();
        let before = features.count;
        for group in product.scene.children() {
            group
                .descendants()
                .try_for_each(|node| features.node(product, group, node))?;
        }
        if parts.cells {
            parts
                .field(product)
                .and_then(|(node, field)| features.cells(&node.coordinate_system, field))?;
        }
        let note = match product.fields().next() {
            _ if !product.is_on_earth() => "it is not located on the earth, so it has no geometry",
            Some(_) if !parts.cells => "its cells are left out unless asked for (--cells)",
            _ if features.count == before => "it holds no lines or points",
            _ => continue,
        };
        notes.push(format!("{file}: {note}"));
    }
    features.out.write_all(b"\n]}\n")
}
