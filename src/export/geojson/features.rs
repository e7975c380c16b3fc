//! Gives a map layer's features back as they came: one for each row of its table, with its
//! attributes in their own types, its polygons with their holes, and its colours.

use serde_json::{Value, json};

use super::{Properties, geometry};
use crate::export::tidy;
use crate::scene::{Cell, Colour, Content, Node, Product, Table};

/// A feature that is ready to be written.
pub struct MapFeature {
    pub geometry: Value,
    pub properties: Properties,
}

/// `table` is the product's table of attributes.
pub fn features_of<'a>(
    product: &'a Product,
    table: &'a Table,
) -> impl Iterator<Item = MapFeature> + 'a {
    let mut nodes_by_row: Vec<Vec<(&Node, &Node)>> = vec![Vec::new(); table.rows.len()];
    for group in product.scene.children() {
        for node in group.children() {
            if let Some(nodes) = node.row.and_then(|index| nodes_by_row.get_mut(index.row)) {
                nodes.push((group, node));
            }
        }
    }
    table.rows.iter().zip(nodes_by_row).map(|(row, nodes)| {
        let mut properties = Properties::new();
        for (column, cell) in table.columns.iter().zip(&row.cells) {
            if *cell != Cell::Empty {
                properties.insert(column.name.clone(), cell.to_json());
            }
        }
        if let Some((group, node)) = nodes.first() {
            add_own_properties(group, node, &mut properties);
        }
        MapFeature {
            geometry: geometry_of(nodes.iter().map(|(_, node)| *node)),
            properties,
        }
    })
}

fn geometry_of<'a>(nodes: impl Iterator<Item = &'a Node>) -> Value {
    let mut geometries = Vec::new();
    let mut points_deg = Vec::new();
    for node in nodes {
        match &node.content {
            Content::Line(line) => geometries.push(geometry::line_in_degrees(line)),
            Content::Mark(mark) => points_deg.push(mark.at),
            _ => {}
        }
    }
    geometries.push(geometry::points_in_degrees(&points_deg));
    geometries.retain(|geometry| !geometry.is_null());
    if geometries.len() > 1 {
        json!({"type": "GeometryCollection", "geometries": geometries})
    } else {
        geometries.pop().unwrap_or_default()
    }
}

/// Adds what every exported feature has, and the colours as simplestyle writes them. An attribute
/// keeps its place, even in another case, since GIS programs take `NAME` and `name` for one field.
fn add_own_properties(group: &Node, node: &Node, properties: &mut Properties) {
    let text = node.text();
    let mut own = vec![
        ("name", json!(text.as_deref().unwrap_or(node.name()))),
        ("group", json!(group.name())),
        ("text", json!(text.unwrap_or_default())),
    ];
    let hex = |colour: Colour| json!(String::from(colour.opaque()));
    let opacity = |colour: Colour| json!(colour.opacity());
    match &node.content {
        Content::Line(line) => {
            own.push(("kind", json!("line")));
            if let Some(stroke) = line.pen.colour {
                own.extend([("stroke", hex(stroke)), ("stroke-opacity", opacity(stroke))]);
                own.push(("stroke-width", json!(tidy(line.pen.width.into()))));
            }
            if let Some(fill) = line.area.as_ref().and_then(|area| area.fill) {
                own.extend([("fill", hex(fill)), ("fill-opacity", opacity(fill))]);
            }
        }
        Content::Mark(mark) => {
            own.extend([("kind", json!("symbol")), ("symbol", json!("dot"))]);
            own.extend(mark.colour.map(|colour| ("marker-color", hex(colour))));
        }
        _ => {}
    }
    for (name, value) in own {
        super::add_if_absent(properties, name, value);
    }
}
