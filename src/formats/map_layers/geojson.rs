//! Reads GeoJSON (RFC 7946), with the colours of the simplestyle convention.
//!
//! It is lenient about how deeply coordinates are nested, and takes several documents in a row.

use kurbo::Point;
use serde_json::{Deserializer, Map, Value};

use super::LayerBuilder;
use super::feature::{Feature, FeatureStyle, Shape};
use crate::formats::{DecodeError, Result};
use crate::geo::{LatLon, ReferenceSystem};
use crate::scene::{Area, Cell, Colour};

/// JSON is taken as GeoJSON if it has one of these near its start.
const KEYWORDS: [&str; 4] = [
    "\"Feature",
    "\"coordinates\"",
    "\"features\"",
    "\"geometries\"",
];

/// What simplestyle gives a stroke that has only a colour.
const USUAL_STROKE_WIDTH: f64 = 2.0;

pub fn recognises(start: &str) -> bool {
    let start = start.trim_start();
    let is_json = start.starts_with('{') || (start.starts_with('[') && start.contains("\"Feature"));
    is_json && KEYWORDS.iter().any(|keyword| start.contains(keyword))
}

pub fn read(text: &str, layer: &mut LayerBuilder<'_>) -> Result<()> {
    let mut reader = GeoJsonReader {
        layer,
        feature_count: 0,
    };
    for document in Deserializer::from_str(text).into_iter::<Value>() {
        let document = document.map_err(|error| {
            let cause = if error.is_eof() {
                "is cut short"
            } else {
                "cannot be read"
            };
            let message = format!("the GeoJSON {cause}: {error}");
            DecodeError::malformed(reader.layer.span, message)
        })?;
        reader.read_reference_system(&document)?;
        reader.read_object(&document)?;
    }
    Ok(())
}

struct GeoJsonReader<'l, 'a> {
    layer: &'l mut LayerBuilder<'a>,
    feature_count: usize,
}

/// Why a geometry cannot be drawn. It completes a sentence about its feature.
#[derive(Debug, thiserror::Error)]
enum GeometryError {
    #[error("has coordinates that are not all numbers")]
    NotNumbers,
    #[error("has a position with only one number")]
    HalfPosition,
    #[error("has a geometry that is not GeoJSON")]
    NotGeoJson,
}

impl GeoJsonReader<'_, '_> {
    /// Before RFC 7946, a file could name a projection. GDAL still writes that.
    fn read_reference_system(&mut self, document: &Value) -> Result<()> {
        let Some(Value::String(name)) = document.pointer("/crs/properties/name") else {
            self.layer.set_reference_system(None);
            return Ok(());
        };
        match ReferenceSystem::from_code(name) {
            Ok(system) => self.layer.set_reference_system(Some(system)),
            // No projection keeps a whole layer within 180 m of its origin.
            Err(_) if is_in_degrees(document) => {
                self.layer.set_reference_system(None);
                self.layer.warn(format!(
                    "{name} is not known, and is taken as degrees on WGS84"
                ));
            }
            Err(error) => return Err(DecodeError::unsupported(self.layer.span, error.to_string())),
        }
        Ok(())
    }

    /// Reads a collection, a feature or a bare geometry.
    fn read_object(&mut self, object: &Value) -> Result<()> {
        if let Value::Array(members) = object.get("features").unwrap_or(object) {
            for member in members {
                self.read_object(member)?;
            }
            return Ok(());
        }
        let is_collection = object.get("type").and_then(Value::as_str) == Some("FeatureCollection");
        if is_collection && object.get("features").is_none_or(Value::is_null) {
            return Ok(());
        }
        self.feature_count += 1;
        let place = format!("feature {}", self.feature_count);
        let mut feature = self.feature_without_shapes(object);
        let geometry = match object.get("geometry") {
            Some(geometry) => geometry,
            None if object.get("type").and_then(Value::as_str) == Some("Feature") => &Value::Null,
            None => object,
        };
        match collect_shapes(geometry, &mut feature.shapes) {
            Ok(()) => self.layer.add(feature, place),
            Err(error) => {
                let reason = "whose geometry cannot be read";
                self.layer
                    .leave_out(format_args!("{place} {error}"), reason);
                feature.shapes.clear();
                self.layer.add_placed(feature)
            }
        }
    }

    fn feature_without_shapes(&mut self, object: &Value) -> Feature {
        let table = &mut self.layer.table;
        let mut feature = Feature::default();
        if let Some(Value::Object(properties)) = object.get("properties") {
            for (name, value) in properties {
                let attribute = table.attribute(name, Cell::from_json(value));
                feature.attributes.push(attribute);
            }
            feature.style = style_of(properties);
        }
        if let Some(id) = object.get("id")
            && object.pointer("/properties/id").is_none()
        {
            let attribute = table.attribute("id", Cell::from_json(id));
            feature.attributes.push(attribute);
        }
        feature
    }
}

/// Whether all the numbers under every `coordinates` in a value could be degrees.
fn is_in_degrees(value: &Value) -> bool {
    match value {
        Value::Object(members) => ["features", "geometry", "geometries", "coordinates"]
            .iter()
            .filter_map(|key| members.get(*key))
            .all(is_in_degrees),
        Value::Array(_) if is_position(value) && !value.get(0).is_some_and(Value::is_object) => {
            position(value).is_ok_and(|point| LatLon::within_range(point.y, point.x).is_ok())
        }
        Value::Array(members) => members.iter().all(is_in_degrees),
        _ => true,
    }
}

fn style_of(properties: &Map<String, Value>) -> FeatureStyle {
    let colour = |name: &str| Colour::from_css(properties.get(name)?.as_str()?);
    let number = |name: &str| match properties.get(name)? {
        Value::String(text) => text.parse().ok().filter(|number: &f64| number.is_finite()),
        other => other.as_f64(),
    };
    let stroke = colour("stroke").or(colour("color"));
    let fill = colour("fill").or(colour("fillColor"));
    let fill_opacity = number("fill-opacity").or(number("fillOpacity"));
    FeatureStyle {
        stroke: stroke.map(|stroke| stroke.faded(number("stroke-opacity").unwrap_or(1.0) as f32)),
        stroke_width: number("stroke-width").or(stroke.and(Some(USUAL_STROKE_WIDTH))),
        fill: fill.map(|fill| match fill_opacity {
            Some(opacity) => fill.faded(opacity as f32),
            None if fill != fill.opaque() => fill,
            None => fill.faded(Area::USUAL_FILL_OPACITY as f32),
        }),
        marker: colour("marker-color").or(fill).or(stroke),
        marker_size: match properties.get("marker-size").and_then(Value::as_str) {
            Some("small") => Some(0.75),
            Some("large") => Some(1.4),
            _ => None,
        },
        ..FeatureStyle::default()
    }
}

fn collect_shapes(geometry: &Value, shapes: &mut Vec<Shape>) -> Result<(), GeometryError> {
    if geometry.is_null() {
        return Ok(());
    }
    if let Some(Value::Array(members)) = geometry.get("geometries") {
        return members
            .iter()
            .try_for_each(|member| collect_shapes(member, shapes));
    }
    let coordinates = geometry
        .get("coordinates")
        .ok_or(GeometryError::NotGeoJson)?;
    let kind = geometry.get("type").and_then(Value::as_str);
    let shape = match (
        kind.unwrap_or_default().to_lowercase().as_str(),
        coordinates,
    ) {
        ("point" | "multipoint", _) => Shape::Points(parts_of(coordinates)?.concat()),
        ("multipolygon", Value::Array(polygons)) if !is_list_of_positions(coordinates) => {
            Shape::Polygons(polygons.iter().map(parts_of).collect::<Result<_, _>>()?)
        }
        ("polygon" | "multipolygon", _) => Shape::Polygons(vec![parts_of(coordinates)?]),
        ("linestring" | "multilinestring" | "", _) => Shape::Lines(parts_of(coordinates)?),
        _ => return Err(GeometryError::NotGeoJson),
    };
    shapes.push(shape);
    Ok(())
}

fn is_position(value: &Value) -> bool {
    value.get(0).is_some_and(|first| !first.is_array())
}

fn is_list_of_positions(value: &Value) -> bool {
    value.get(0).is_some_and(is_position)
}

/// The innermost lists of positions, however deeply they are nested. A lone position is one too.
fn parts_of(coordinates: &Value) -> Result<Vec<Vec<Point>>, GeometryError> {
    let Value::Array(members) = coordinates else {
        return Err(GeometryError::NotNumbers);
    };
    if is_position(coordinates) {
        return Ok(vec![vec![position(coordinates)?]]);
    }
    if is_list_of_positions(coordinates) {
        let points = members.iter().map(position).collect::<Result<_, _>>()?;
        return Ok(vec![points]);
    }
    let mut parts = Vec::new();
    for member in members {
        parts.extend(parts_of(member)?);
    }
    Ok(parts)
}

/// The longitude and latitude that an array begins with.
fn position(value: &Value) -> Result<Point, GeometryError> {
    let number = |index: usize| {
        let member = value.get(index).ok_or(GeometryError::HalfPosition)?;
        member.as_f64().ok_or(GeometryError::NotNumbers)
    };
    Ok(Point::new(number(0)?, number(1)?))
}
