//! Writes lines, marks and cells as one GeoJSON `FeatureCollection` (RFC 7946).
//!
//! This file walks each product's scene and gives every shape its properties. [`geometry`] gives
//! it its coordinates, and [`features`] does both for a map layer. Features are written as they are
//! made, one to a line. Of the other top-level modules, these files use only `geo` and `scene`.

mod features;
mod geometry;

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{NamedProduct, Parts, iso_time, tidy};
use crate::scene::units::DisplayUnits;
use crate::scene::{
    Cell, Content, CoordinateSystem, Field, FieldNode, Mark, MarkKind, Node, Product, Reading, Row,
    Table,
};

/// The `properties` object of a feature. It keeps its keys in the order of their insertion.
type Properties = Map<String, Value>;

/// Writes the shapes of every product, and adds to `notes` what a user might miss in the result.
pub fn write(
    products: &[NamedProduct<'_>],
    parts: Parts,
    out: impl Write,
    notes: &mut Vec<String>,
) -> io::Result<()> {
    let mut writer = FeatureWriter::begin(out)?;
    for &NamedProduct { file, product } in products {
        let count_before = writer.feature_count;
        writer.write_product(product, parts)?;

        let note = if !product.is_on_earth() {
            "it is not located on the earth, so it has no geometry"
        } else if !parts.cells && product.fields().next().is_some() {
            "its cells are left out unless asked for (--cells)"
        } else if writer.feature_count == count_before {
            "it holds no lines or points"
        } else {
            continue;
        };
        notes.push(format!("{file}: {note}"));
    }
    writer.finish()
}

/// A `FeatureCollection` that is being written.
struct FeatureWriter<W> {
    out: W,
    feature_count: usize,
    /// Added to every feature of the present product, unless the feature has the same key.
    product_properties: Properties,
}

impl<W: Write> FeatureWriter<W> {
    fn begin(mut out: W) -> io::Result<Self> {
        out.write_all(br#"{"type":"FeatureCollection","features":["#)?;
        Ok(Self {
            out,
            feature_count: 0,
            product_properties: Properties::new(),
        })
    }

    fn finish(mut self) -> io::Result<()> {
        self.out.write_all(b"\n]}\n")
    }

    fn write_product(&mut self, product: &Product, parts: Parts) -> io::Result<()> {
        self.product_properties = Properties::from_iter([
            ("source".into(), json!(product.source)),
            ("product".into(), json!(product.title())),
            ("time".into(), json!(iso_time(product))),
        ]);
        if let Some(table) = product.attribute_table() {
            for feature in features::features_of(product, table) {
                self.write_feature(feature.geometry, feature.properties)?;
            }
            return Ok(());
        }
        for group in product.scene.children() {
            for node in group.descendants() {
                self.write_node(product, group, node)?;
            }
        }
        if parts.cells {
            let FieldNode { node, field } = parts.field(product)?;
            self.write_cells(&node.coordinate_system, field)?;
        }
        Ok(())
    }

    /// Writes a line, a mark or a table's dots. `group` is the top-level group that holds the node.
    fn write_node(&mut self, product: &Product, group: &Node, node: &Node) -> io::Result<()> {
        let mut properties = Properties::new();
        properties.insert("name".into(), node.name().into());
        properties.insert("group".into(), group.name().into());

        let geometry = match &node.content {
            Content::Group(_) | Content::Field(_) => return Ok(()),
            Content::Line(line) => {
                let label = line.label.clone().unwrap_or_default();
                properties.insert("kind".into(), "line".into());
                properties.insert("text".into(), label.into());
                geometry::line(&node.coordinate_system, line)
            }
            Content::Mark(mark) => {
                add_mark_properties(&node.coordinate_system, mark, &mut properties);
                geometry::point(node.coordinate_system.to_earth(mark.at))
            }
            Content::Points { table } => {
                return match product.tables.get(*table) {
                    Some(table) => self.write_dots(table, properties),
                    None => Ok(()),
                };
            }
        };

        if let Some(index) = node.table_row(None)
            && let Some(table) = product.tables.get(index.table)
            && let Some(row) = table.rows.get(index.row)
        {
            add_row_properties(table, row, &mut properties);
        }
        for attribute in &node.attributes {
            properties
                .entry(&*attribute.name)
                .or_insert_with(|| attribute.value.clone().into());
        }
        self.write_feature(geometry, properties)
    }

    /// Writes a point for each row of a table. Each point's properties begin with `common`.
    fn write_dots(&mut self, table: &Table, mut common: Properties) -> io::Result<()> {
        common.insert("kind".into(), "station".into());
        common.insert("text".into(), "".into());
        for row in &table.rows {
            let mut properties = common.clone();
            add_row_properties(table, row, &mut properties);
            self.write_feature(geometry::point(row.position), properties)?;
        }
        Ok(())
    }

    /// Writes a polygon for each cell that holds something and lies on the earth.
    fn write_cells(
        &mut self,
        coordinate_system: &CoordinateSystem,
        field: &Field,
    ) -> io::Result<()> {
        for (row, column) in field.cells() {
            let reading = field.reading(row, column);
            if matches!(&reading, Reading::Flag(flag) if flag.is_blank()) {
                continue;
            }
            let Some(polygon) = geometry::cell(coordinate_system, field, row, column) else {
                continue;
            };
            let label = field.describe(&reading, &DisplayUnits::as_stored());
            let properties = Properties::from_iter([
                ("kind".into(), json!("cell")),
                ("value".into(), json!(reading.value().map(tidy))),
                ("unit".into(), json!(field.unit)),
                ("text".into(), json!(label)),
            ]);
            self.write_feature(polygon, properties)?;
        }
        Ok(())
    }

    fn write_feature(&mut self, geometry: Value, mut properties: Properties) -> io::Result<()> {
        let separator = if self.feature_count == 0 { "\n" } else { ",\n" };
        self.out.write_all(separator.as_bytes())?;
        self.feature_count += 1;

        for (key, value) in &self.product_properties {
            add_if_absent(&mut properties, key, value.clone());
        }
        let feature = json!({"type": "Feature", "geometry": geometry, "properties": properties});
        serde_json::to_writer(&mut self.out, &feature)?;
        Ok(())
    }
}

/// Adds a property, unless there is one of that name in any case.
fn add_if_absent(properties: &mut Properties, name: &str, value: Value) {
    if !properties.keys().any(|key| key.eq_ignore_ascii_case(name)) {
        properties.insert(name.to_owned(), value);
    }
}

/// Adds a mark's kind and text, a symbol's description, and a wind in degrees true and knots.
fn add_mark_properties(
    coordinate_system: &CoordinateSystem,
    mark: &Mark,
    properties: &mut Properties,
) {
    let kind = match &mark.kind {
        MarkKind::Text(_) => "text",
        MarkKind::Symbol { .. } | MarkKind::Arrow(_) | MarkKind::Circle { .. } => "symbol",
        MarkKind::Barb(_) => "barb",
        MarkKind::Station(_) => "station",
    };
    properties.insert("kind".into(), kind.into());
    properties.insert("text".into(), mark.shown_text().into());
    if let MarkKind::Symbol { symbol, .. } = &mark.kind {
        properties.insert("symbol".into(), symbol.description().into());
    }

    let Some(barb) = mark.barb() else {
        return;
    };
    let mut direction_deg = f64::from(barb.direction_deg);
    // Some barbs give their direction from the top of the chart, which need not be north.
    if !barb.true_north
        && let Some(georef) = coordinate_system.georef()
        && let Some(true_deg) = georef.true_bearing_deg(mark.at, direction_deg)
    {
        direction_deg = true_deg;
    }
    properties.insert("direction".into(), to_two_decimals(direction_deg));
    properties.insert("speed".into(), to_two_decimals(barb.speed_kt.into()));
    if let Some(gust_kt) = barb.gust_kt {
        properties.insert("gust".into(), to_two_decimals(gust_kt.into()));
    }
}

/// Adds a row's cells under their columns' headings. A key that is already there keeps its value.
fn add_row_properties(table: &Table, row: &Row, properties: &mut Properties) {
    for (column, cell) in table.columns.iter().zip(&row.cells) {
        let value = match cell {
            Cell::Empty => continue,
            Cell::Number(number) => Value::from(tidy(*number)),
            Cell::Text(_) | Cell::Json(_) => cell.to_json(),
        };
        properties.entry(column.heading()).or_insert(value);
    }
}

fn to_two_decimals(number: f64) -> Value {
    Value::from((number * 100.0).round() / 100.0)
}
