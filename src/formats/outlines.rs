//! Users' own map layers: GeoJSON and shapefiles, in degrees of latitude and longitude.

use kurbo::Point;
use serde_json::Value;
use shapefile::Shape;

use super::context::Budget;
use super::{DecodeError, Reader, Result};
use crate::geo::{Georef, LatLon, unwrap_longitudes};
use crate::scene::{
    CoordinateSystem, Fact, Format, Line, Mark, MarkKind, Node, Pen, Product, Span, Symbol,
};
use crate::text;

const SHAPEFILE: &[u8] = &[0, 0, 0x27, 0x0A];

pub fn recognise(bytes: &[u8]) -> bool {
    let text = text::decode(bytes.get(..4096).unwrap_or(bytes));
    bytes.starts_with(SHAPEFILE)
        || (text.trim_start().starts_with('{')
            && ["\"Feature", "\"coordinates\"", "\"features\""]
                .iter()
                .any(|key| text.contains(key)))
}

struct Outlines<'a> {
    product: Product,
    reader: Reader<'a>,
    span: Span,
    frame: CoordinateSystem,
}

pub fn decode(reader: &mut Reader<'_>) -> Result<Product> {
    let span = reader.ahead(usize::MAX);
    let mut outlines = Outlines {
        product: Product::new(Format::Map),
        reader: reader.clone(),
        span,
        frame: Georef::degrees_around(0.0).into(),
    };
    let bytes = reader.data("Outlines", usize::MAX);
    if bytes.starts_with(SHAPEFILE) {
        outlines.product.name = "Shapefile".into();
        outlines.shapefile(bytes)?;
    } else {
        outlines.product.name = "GeoJSON".into();
        let text = text::decode(bytes);
        let json: Value = serde_json::from_str(&text).map_err(|error| {
            DecodeError::malformed(span, format!("the GeoJSON cannot be read: {error}"))
        })?;
        outlines.geojson(&json, None)?;
    }
    let Outlines {
        mut product, frame, ..
    } = outlines;
    product.fit_extent_to_scene(frame);
    match (&product.extent, product.warnings.first()) {
        (None, Some(warning)) => Err(DecodeError::unsupported(span, warning.message.clone())),
        (None, None) => Err(DecodeError::malformed(span, "the file holds no shapes")),
        _ => Ok(product),
    }
}

impl Outlines<'_> {
    fn add(
        &mut self,
        mut parts: Vec<Vec<Point>>,
        is_line: bool,
        properties: Option<&Value>,
    ) -> Result<()> {
        self.reader.spend(Budget::Shapes, parts.len())?;
        self.reader
            .spend(Budget::Points, parts.iter().map(Vec::len).sum())?;
        if parts
            .iter()
            .flatten()
            .any(|point| point.x.abs() > 360.0 || LatLon::checked(point.y, point.x).is_none())
        {
            self.product.warn(
                self.span,
                "shapes that are not in degrees of longitude and latitude are left out; reproject the file to WGS84",
            );
            return Ok(());
        }
        let words = |value: &Value| {
            value
                .as_str()
                .map_or_else(|| value.to_string(), str::to_owned)
                .chars()
                .take(200)
                .collect::<String>()
        };
        let listed = properties
            .and_then(Value::as_object)
            .into_iter()
            .flatten()
            .filter(|(_, value)| !value.is_null());
        let attributes: Vec<Fact> = listed
            .take(24)
            .map(|(name, value)| Fact::new(name.clone(), words(value)))
            .collect();
        let label = attributes.iter().find(|fact| {
            ["name", "text", "title", "label"].contains(&fact.name.to_lowercase().as_str())
        });
        if is_line {
            parts.iter_mut().for_each(|part| unwrap_longitudes(part));
            let node = Node::new(
                "Outline",
                Line::new(parts, Pen::default()),
                self.frame.clone(),
                self.span,
            );
            self.product.add("Lines", Node { attributes, ..node });
        } else {
            for at in parts.into_iter().flatten() {
                let kind = MarkKind::Symbol {
                    symbol: Symbol::Named("dot"),
                    label: label.map(|fact| fact.value.clone()).unwrap_or_default(),
                };
                let node = Node::new(
                    "Point",
                    Mark::new(at, kind).ranked(0),
                    self.frame.clone(),
                    self.span,
                );
                self.reader
                    .spend(Budget::Shapes, 1 + attributes.len() / 4)?;
                self.product.add(
                    "Points",
                    Node {
                        attributes: attributes.clone(),
                        ..node
                    },
                );
            }
        }
        Ok(())
    }

    fn geojson(&mut self, object: &Value, properties: Option<&Value>) -> Result<()> {
        let properties = object.get("properties").or(properties);
        let members = ["features", "geometries"]
            .into_iter()
            .filter_map(|key| object.get(key)?.as_array())
            .flatten();
        for member in members.chain(object.get("geometry")) {
            self.geojson(member, properties)?;
        }
        let Some(coordinates) = object.get("coordinates") else {
            return Ok(());
        };
        if !holds_only_numbers(coordinates) {
            self.product.warn(
                self.span,
                "shapes whose coordinates are not all numbers are left out",
            );
            return Ok(());
        }
        let mut parts = Vec::new();
        gather(coordinates, &mut parts);
        self.add(
            parts,
            !object
                .get("type")
                .and_then(Value::as_str)
                .is_some_and(|kind| kind.ends_with("Point")),
            properties,
        )
    }

    fn shapefile(&mut self, bytes: &[u8]) -> Result<()> {
        let span = self.span;
        let damage =
            |why: shapefile::Error| format!("the shapefile is cut short or damaged ({why})");
        let sound = sound_length(bytes);
        let mut file =
            shapefile::ShapeReader::new(std::io::Cursor::new(bytes.get(..sound).unwrap_or(bytes)))
                .map_err(|error| DecodeError::malformed(span, damage(error)))?;
        for shape in file.iter_shapes() {
            let Ok(shape) = shape.map_err(|error| self.product.warn_cut_short(span, damage(error)))
            else {
                break;
            };
            macro_rules! points {
                ($parts:expr) => {
                    $parts
                        .map(|part| {
                            part.iter()
                                .map(|point| Point::new(point.x, point.y))
                                .collect()
                        })
                        .collect()
                };
            }
            let (parts, is_line) = match &shape {
                Shape::Point(point) => (points!([[point]].iter()), false),
                Shape::PointM(point) => (points!([[point]].iter()), false),
                Shape::PointZ(point) => (points!([[point]].iter()), false),
                Shape::Multipoint(shape) => (points!([shape.points()].iter()), false),
                Shape::MultipointM(shape) => (points!([shape.points()].iter()), false),
                Shape::MultipointZ(shape) => (points!([shape.points()].iter()), false),
                Shape::Polyline(shape) => (points!(shape.parts().iter()), true),
                Shape::PolylineM(shape) => (points!(shape.parts().iter()), true),
                Shape::PolylineZ(shape) => (points!(shape.parts().iter()), true),
                Shape::Polygon(shape) => (
                    points!(shape.rings().iter().map(|ring| ring.points())),
                    true,
                ),
                Shape::PolygonM(shape) => (
                    points!(shape.rings().iter().map(|ring| ring.points())),
                    true,
                ),
                Shape::PolygonZ(shape) => (
                    points!(shape.rings().iter().map(|ring| ring.points())),
                    true,
                ),
                Shape::Multipatch(shape) => (
                    points!(shape.patches().iter().map(|patch| patch.points())),
                    true,
                ),
                Shape::NullShape => continue,
            };
            self.add(parts, is_line, None)?;
        }
        Ok(())
    }
}

/// How far a shapefile's records have counts that fit them. The crate allocates by those counts unchecked.
fn sound_length(bytes: &[u8]) -> usize {
    let word = |at: usize| bytes.get(at..)?.first_chunk::<4>().copied();
    let count = |at: usize| word(at).map(|word| u32::from_le_bytes(word) as usize);
    let next = |&start: &usize| {
        let end = start + 8 + 2 * u32::from_be_bytes(word(start + 4)?) as usize;
        let kind = count(start + 8)?;
        let (parts, points) = match kind {
            3 | 5 | 13 | 15 | 23 | 25 | 31 => (count(start + 44)?, count(start + 48)?),
            8 | 18 | 28 => (0, count(start + 44)?),
            _ => (0, 0),
        };
        let fits = end <= bytes.len() && start + 4 * parts + 16 * points < end;
        let starts = (0..parts)
            .map(|part| count(start + 52 + 4 * part))
            .chain([Some(points)]);
        (fits && starts.is_sorted_by(|first, next| first.is_some() && first < next)).then_some(end)
    };
    std::iter::successors(Some(100), next).last().unwrap_or(0)
}

/// Collects the innermost lists of positions, however deeply they are nested.
fn gather(coordinates: &Value, parts: &mut Vec<Vec<Point>>) {
    let position =
        |value: &Value| Some(Point::new(value.get(0)?.as_f64()?, value.get(1)?.as_f64()?));
    let members = coordinates.as_array().map_or(&[][..], Vec::as_slice);
    match (position(coordinates), members.first().and_then(position)) {
        (Some(point), _) => parts.push(vec![point]),
        (None, Some(_)) => parts.push(members.iter().filter_map(position).collect()),
        (None, None) => members.iter().for_each(|member| gather(member, parts)),
    }
}

fn holds_only_numbers(value: &Value) -> bool {
    value.as_array().map_or(value.is_number(), |members| {
        members.iter().all(holds_only_numbers)
    })
}
