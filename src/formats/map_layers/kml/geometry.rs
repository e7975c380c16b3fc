//! The shapes of a KML placemark. Heights are ignored.

use kurbo::Point;

use crate::formats::map_layers::feature::{Polygon, Shape};
use crate::text;
use crate::xml::Element;

/// A position that is not two or three numbers.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {written:?} is not a longitude and a latitude")]
pub struct BadPosition {
    line: usize,
    written: String,
}

/// The points, lines and polygons of a placemark, each kind gathered into one shape.
#[derive(Default)]
struct Gathered {
    points: Vec<Point>,
    lines: Vec<Vec<Point>>,
    polygons: Vec<Polygon>,
}

pub fn shapes_in(placemark: &Element) -> Result<Vec<Shape>, BadPosition> {
    let mut gathered = Gathered::default();
    gathered.add_children_of(placemark)?;
    Ok(vec![
        Shape::Polygons(gathered.polygons),
        Shape::Lines(gathered.lines),
        Shape::Points(gathered.points),
    ])
}

impl Gathered {
    fn add_children_of(&mut self, parent: &Element) -> Result<(), BadPosition> {
        for element in &parent.children {
            match element.name.as_str() {
                "Point" => self.points.extend(coordinates_in(element)?),
                "LineString" | "LinearRing" => self.lines.push(coordinates_in(element)?),
                "Polygon" => self.polygons.push(rings_of(element)?),
                "Track" => {
                    let coords = element.children_named("coord");
                    // An empty `coord` stands for a time with no position.
                    let known = coords.filter(|coord| !coord.text.trim().is_empty());
                    let track = known.map(|coord| {
                        position(coord.text.split_whitespace(), &coord.text, coord.line)
                    });
                    self.lines.push(track.collect::<Result<_, _>>()?);
                }
                "MultiGeometry" | "MultiTrack" => self.add_children_of(element)?,
                _ => {}
            }
        }
        Ok(())
    }
}

fn rings_of(polygon: &Element) -> Result<Polygon, BadPosition> {
    let outer = polygon.children_named("outerBoundaryIs");
    let boundaries = outer.chain(polygon.children_named("innerBoundaryIs"));
    boundaries
        .flat_map(|boundary| boundary.children_named("LinearRing"))
        .map(coordinates_in)
        .collect()
}

/// Spaces should separate only whole positions, but many files have them round the commas too.
fn coordinates_in(geometry: &Element) -> Result<Vec<Point>, BadPosition> {
    let Some(element) = geometry.child("coordinates") else {
        return Ok(Vec::new());
    };
    let pieces: Vec<&str> = element.text.split(',').map(str::trim).collect();
    pieces
        .join(",")
        .split_whitespace()
        .map(|tuple| position(tuple.trim_end_matches(',').split(','), tuple, element.line))
        .collect()
}

/// `written` is what `words` were cut from.
fn position<'a>(
    words: impl Iterator<Item = &'a str>,
    written: &str,
    line: usize,
) -> Result<Point, BadPosition> {
    let numbers: Result<Vec<f64>, _> = words.map(str::parse).collect();
    match numbers.as_deref() {
        Ok(&[lon, lat] | &[lon, lat, _]) => Ok(Point::new(lon, lat)),
        _ => Err(BadPosition {
            line,
            written: text::excerpt(written),
        }),
    }
}
