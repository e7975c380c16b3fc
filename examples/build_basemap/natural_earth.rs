//! Reads land, rivers, borders and towns from Natural Earth's 1:10m shapefiles.

use std::path::Path;

use kurbo::Point;
use shapefile::Shape;
use shapefile::dbase::{FieldValue, Record};

use crate::{Lines, Result};

/// A shape and its row in the shapefile's table.
struct Feature {
    shape: Shape,
    record: Record,
}

/// The five shapefiles that the base map draws on.
pub struct NaturalEarth {
    land: Vec<Feature>,
    rivers: Vec<Feature>,
    country_borders: Vec<Feature>,
    province_borders: Vec<Feature>,
    towns: Vec<Feature>,
}

impl NaturalEarth {
    pub fn read(folder: &Path) -> Result<Self> {
        Ok(Self {
            land: read_features(folder, "land")?,
            rivers: read_features(folder, "rivers_lake_centerlines")?,
            country_borders: read_features(folder, "admin_0_boundary_lines_land")?,
            province_borders: read_features(folder, "admin_1_states_provinces_lines")?,
            towns: read_features(folder, "populated_places_simple")?,
        })
    }

    /// The rings of the land. Those of lakes wind anticlockwise.
    pub fn land(&self) -> Lines {
        self.land.iter().flat_map(Feature::lines).collect()
    }

    /// The rivers up to a rank. A greater rank is a smaller river.
    pub fn rivers(&self, max_rank: f64) -> Lines {
        self.rivers
            .iter()
            .filter(|river| river.text("featurecla").starts_with("River"))
            .filter(|river| river.number("scalerank") <= max_rank)
            .flat_map(Feature::lines)
            .collect()
    }

    pub fn country_borders(&self) -> Lines {
        let borders = self.country_borders.iter();
        borders.flat_map(Feature::lines).collect()
    }

    /// The borders within the countries that `is_wanted` accepts by their three-letter codes.
    pub fn province_borders(&self, is_wanted: impl Fn(&str) -> bool) -> Lines {
        self.province_borders
            .iter()
            .filter(|border| is_wanted(border.text("adm0_a3")))
            .flat_map(Feature::lines)
            .collect()
    }

    /// A line for each town, by rank and then with the most populous first.
    pub fn places_text(&self) -> String {
        let mut towns: Vec<&Feature> = self.towns.iter().collect();
        towns.sort_by_key(|town| {
            let rank = town.number("scalerank") as i64;
            let population = town.number("pop_max") as i64;
            (rank, -population)
        });
        towns.into_iter().filter_map(place_line).collect()
    }
}

fn read_features(folder: &Path, name: &str) -> Result<Vec<Feature>> {
    let rows = shapefile::read(folder.join(format!("ne_10m_{name}.shp")))?;
    let features = rows
        .into_iter()
        .map(|(shape, record)| Feature { shape, record });
    Ok(features.collect())
}

/// A town's name, region, latitude and longitude. The region is a US state, or else a country.
fn place_line(town: &Feature) -> Option<String> {
    let Shape::Point(point) = &town.shape else {
        return None;
    };
    // The table mixes encodings, so some names are legible only in another column.
    let name = ["name", "nameascii", "ls_name"]
        .into_iter()
        .map(|column| town.text(column))
        .find(|name| !name.is_empty() && !name.contains(['?', char::REPLACEMENT_CHARACTER]))?
        .replace("  ", " ");
    let region = if town.text("adm0_a3") == "USA" {
        town.text("adm1name")
    } else {
        town.text("adm0name")
    };
    let lat = point.y;
    let lon = point.x;
    Some(format!("{name}\t{region}\t{lat:.3}\t{lon:.3}\n"))
}

impl Feature {
    /// The text in a column, or "" if there is none.
    fn text(&self, column: &str) -> &str {
        match self.record.get(column) {
            Some(FieldValue::Character(Some(text))) => text,
            _ => "",
        }
    }

    /// The number in a column, or 0 if there is none.
    fn number(&self, column: &str) -> f64 {
        match self.record.get(column) {
            Some(FieldValue::Numeric(Some(number))) => *number,
            Some(FieldValue::Float(Some(number))) => f64::from(*number),
            _ => 0.0,
        }
    }

    /// The rings of a polygon, or the parts of a line.
    fn lines(&self) -> Lines {
        match &self.shape {
            Shape::Polygon(polygon) => {
                let rings = polygon.rings().iter();
                rings.map(|ring| to_points(ring.points())).collect()
            }
            Shape::Polyline(line) => line.parts().iter().map(|part| to_points(part)).collect(),
            _ => Vec::new(),
        }
    }
}

fn to_points(points: &[shapefile::Point]) -> Vec<Point> {
    points
        .iter()
        .map(|point| Point::new(point.x, point.y))
        .collect()
}
