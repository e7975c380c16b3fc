//! Decodes a user's own map layer, from GeoJSON or a shapefile in degrees of longitude and
//! latitude.
//!
//! [`geojson`] and [`shapefile`] each reduce their kind of file to lists of points, and pass them
//! to [`Outlines`], which adds them to the product as lines or dots. A polygon is drawn as its
//! outline.
//!
//! Besides the rest of `formats`, this module uses `scene`, `geo`, `files` and `text`.

mod geojson;
mod shapefile;
#[cfg(test)]
mod tests;

use std::path::Path;

use kurbo::Point;

use super::budget::Budget;
use super::{DecodeError, Reader, Result};
use crate::files;
use crate::geo::{Georef, LatLon, unwrap_longitudes};
use crate::scene::{
    CoordinateSystem, Fact, Format, Line, Mark, MarkKind, Node, Pen, Product, Span, Symbol,
};

/// A point is labelled with the first of its attributes that has one of these names, in any case.
const LABEL_ATTRIBUTES: [&str; 4] = ["name", "text", "title", "label"];

/// Each dot has a copy of its shape's attributes. This many of them are charged as one more shape.
const ATTRIBUTES_PER_SHAPE: usize = 4;

pub fn recognise(bytes: &[u8]) -> bool {
    shapefile::recognise(bytes) || geojson::recognise(bytes)
}

/// Decodes all that is left in the reader.
pub fn decode(reader: &mut Reader<'_>) -> Result<Product> {
    let mut outlines = Outlines {
        product: Product::new(Format::Map),
        reader: reader.clone(),
        span: reader.ahead(usize::MAX),
        coordinate_system: Georef::degrees_around(0.0).into(),
    };
    let bytes = reader.data("Outlines", usize::MAX);
    if shapefile::recognise(bytes) {
        outlines.product.name = "Shapefile".into();
        shapefile::read(bytes, &mut outlines)?;
    } else {
        outlines.product.name = "GeoJSON".into();
        geojson::read(bytes, &mut outlines)?;
    }
    outlines.finish()
}

/// Names a map layer after its file. The name is also what tells its series from those of other
/// maps.
pub fn note_file_name(product: &mut Product, path: &str) {
    let name = files::name_of(Path::new(path));
    product.add_series_trait("file", &name);
    product.name = name;
}

/// How the points of a shape are drawn.
#[derive(Clone, Copy)]
enum DrawnAs {
    /// Each part is a line through its points.
    Lines,
    /// Each point is a dot.
    Dots,
}

/// A map layer as it is read.
struct Outlines<'a> {
    product: Product,
    /// It stays at the start of the file, and serves only to charge the budgets.
    reader: Reader<'a>,
    /// The whole file. The parsers do not say which bytes a shape came from.
    span: Span,
    coordinate_system: CoordinateSystem,
}

impl Outlines<'_> {
    /// Adds a shape of one or more parts. In each point, x is the longitude and y the latitude.
    fn add(
        &mut self,
        parts: Vec<Vec<Point>>,
        drawn_as: DrawnAs,
        attributes: Vec<Fact>,
    ) -> Result<()> {
        let point_count = parts.iter().map(Vec::len).sum();
        self.reader.spend(Budget::Shapes, parts.len())?;
        self.reader.spend(Budget::Points, point_count)?;
        if !parts.iter().flatten().all(is_in_degrees) {
            self.product.warn(
                self.span,
                "shapes that are not in degrees of longitude and latitude are left out; \
                 reproject the file to WGS84",
            );
            return Ok(());
        }
        match drawn_as {
            DrawnAs::Lines => self.add_lines(parts, attributes),
            DrawnAs::Dots => self.add_dots(&parts, &attributes)?,
        }
        Ok(())
    }

    fn add_lines(&mut self, mut parts: Vec<Vec<Point>>, attributes: Vec<Fact>) {
        for part in &mut parts {
            unwrap_longitudes(part);
        }
        let line = Line::new(parts, Pen::default());
        let mut node = Node::new("Outline", line, self.coordinate_system.clone(), self.span);
        node.attributes = attributes;
        self.product.add("Lines", node);
    }

    fn add_dots(&mut self, parts: &[Vec<Point>], attributes: &[Fact]) -> Result<()> {
        let label = attributes
            .iter()
            .find(|fact| LABEL_ATTRIBUTES.contains(&fact.name.to_lowercase().as_str()))
            .map_or("", |fact| fact.value.as_str());
        let cost_per_dot = 1 + attributes.len() / ATTRIBUTES_PER_SHAPE;
        for &point in parts.iter().flatten() {
            self.reader.spend(Budget::Shapes, cost_per_dot)?;
            let dot = MarkKind::Symbol {
                symbol: Symbol::Named("dot"),
                label: label.to_owned(),
            };
            let mark = Mark::new(point, dot).ranked(0);
            let mut node = Node::new("Point", mark, self.coordinate_system.clone(), self.span);
            node.attributes = attributes.to_vec();
            self.product.add("Points", node);
        }
        Ok(())
    }

    /// Gives the product, or an error if it has nothing to draw.
    fn finish(self) -> Result<Product> {
        let mut product = self.product;
        product.fit_extent_to_scene(self.coordinate_system);
        if product.extent.is_some() {
            return Ok(product);
        }
        // If shapes were left out, the first warning says why.
        Err(match product.warnings.first() {
            Some(warning) => DecodeError::unsupported(self.span, warning.message.clone()),
            None => DecodeError::malformed(self.span, "the file holds no shapes"),
        })
    }
}

/// Whether a point can be a longitude and a latitude.
fn is_in_degrees(point: &Point) -> bool {
    let is_impossible = point.x.abs() > 360.0 || LatLon::checked(point.y, point.x).is_none();
    !is_impossible
}
