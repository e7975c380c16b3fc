//! Reads the shapes of a GeoJSON file.
//!
//! It is lenient: any object with `coordinates` is a shape. The shape's `type` decides only whether
//! it is drawn as dots or as lines, and the nearest `properties` round it become its attributes.

use kurbo::Point;
use serde_json::Value;

use super::{DrawnAs, Outlines};
use crate::formats::bytes::prefix;
use crate::formats::{DecodeError, Result};
use crate::scene::Fact;
use crate::text;

/// JSON is taken as GeoJSON if it has one of these in its first [`EXAMINED_BYTES`].
const KEYWORDS: [&str; 3] = ["\"Feature", "\"coordinates\"", "\"features\""];
const EXAMINED_BYTES: usize = 4096;

/// Only this many of a shape's properties are kept.
const MOST_ATTRIBUTES: usize = 24;
/// The value of a property is cut to this length.
const MOST_VALUE_CHARACTERS: usize = 200;

pub fn recognise(bytes: &[u8]) -> bool {
    let start = text::decode(prefix(bytes, EXAMINED_BYTES));
    start.trim_start().starts_with('{') && KEYWORDS.iter().any(|keyword| start.contains(keyword))
}

/// Adds every shape in the file to `outlines`.
pub(super) fn read(bytes: &[u8], outlines: &mut Outlines<'_>) -> Result<()> {
    let root: Value = serde_json::from_str(&text::decode(bytes)).map_err(|error| {
        let message = format!("the GeoJSON cannot be read: {error}");
        DecodeError::malformed(outlines.span, message)
    })?;
    read_object(&root, None, outlines)
}

/// Adds the shapes in a collection, a feature or a geometry.
fn read_object(
    object: &Value,
    outer_properties: Option<&Value>,
    outlines: &mut Outlines<'_>,
) -> Result<()> {
    let properties = object.get("properties").or(outer_properties);
    for key in ["features", "geometries"] {
        if let Some(Value::Array(members)) = object.get(key) {
            for member in members {
                read_object(member, properties, outlines)?;
            }
        }
    }
    if let Some(geometry) = object.get("geometry") {
        read_object(geometry, properties, outlines)?;
    }

    let Some(coordinates) = object.get("coordinates") else {
        return Ok(());
    };
    if !holds_only_numbers(coordinates) {
        outlines.product.warn(
            outlines.span,
            "shapes whose coordinates are not all numbers are left out",
        );
        return Ok(());
    }
    let mut parts = Vec::new();
    collect_parts(coordinates, &mut parts);
    let drawn_as = match object.get("type").and_then(Value::as_str) {
        Some(kind) if kind.ends_with("Point") => DrawnAs::Dots,
        _ => DrawnAs::Lines,
    };
    outlines.add(parts, drawn_as, attributes(properties))
}

/// Whether a value is a number, or arrays of nothing but numbers.
fn holds_only_numbers(value: &Value) -> bool {
    match value {
        Value::Array(members) => members.iter().all(holds_only_numbers),
        _ => value.is_number(),
    }
}

/// Collects the innermost lists of positions, however deeply they are nested. A lone position is a
/// part too.
fn collect_parts(coordinates: &Value, parts: &mut Vec<Vec<Point>>) {
    let Value::Array(members) = coordinates else {
        return;
    };
    if let Some(point) = position(coordinates) {
        parts.push(vec![point]);
    } else if members.first().and_then(position).is_some() {
        parts.push(members.iter().filter_map(position).collect());
    } else {
        for member in members {
            collect_parts(member, parts);
        }
    }
}

/// The longitude and latitude that an array begins with.
fn position(value: &Value) -> Option<Point> {
    Some(Point::new(value.get(0)?.as_f64()?, value.get(1)?.as_f64()?))
}

/// The properties that are not null, as facts.
fn attributes(properties: Option<&Value>) -> Vec<Fact> {
    let Some(Value::Object(properties)) = properties else {
        return Vec::new();
    };
    properties
        .iter()
        .filter(|(_, value)| !value.is_null())
        .take(MOST_ATTRIBUTES)
        .map(|(name, value)| Fact::new(name.clone(), value_text(value)))
        .collect()
}

/// A string without its quotes, or any other value as JSON.
fn value_text(value: &Value) -> String {
    let text = match value {
        Value::String(text) => text.clone(),
        _ => value.to_string(),
    };
    text.chars().take(MOST_VALUE_CHARACTERS).collect()
}
