//! Reads the placemarks of a KML document (OGC 12-007r2). A KMZ file is a zip archive of one.
//!
//! Nothing is fetched: icons become dots, and network links and images are left out with a warning.

mod geometry;
mod style;

use std::collections::HashSet;

use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};
use style::Styles;

use super::LayerBuilder;
use super::feature::{Attribute, Feature};
use crate::formats::{DecodeError, Result};
use crate::scene::{Cell, TimeRange};
use crate::text::parse_time;
use crate::xml::{self, Element, XmlError};

/// The types of a schema's fields that are numbers.
const NUMBER_TYPES: [&str; 6] = ["int", "uint", "short", "ushort", "float", "double"];

pub fn recognises(start: &str) -> bool {
    let has_kml_tag = ["<kml", ":kml ", ":kml>", "<Placemark"]
        .iter()
        .any(|tag| start.contains(tag));
    start.trim_start().starts_with('<') && has_kml_tag && !start.contains("<!DOCTYPE html")
}

pub fn read(text: &str, layer: &mut LayerBuilder<'_>) -> Result<()> {
    let span = layer.span;
    let document = xml::parse(text);
    if let Some(error @ (XmlError::TooDeep { .. } | XmlError::TooManyElements)) = &document.error {
        return Err(DecodeError::too_large(span, error.to_string()));
    }
    let mut reader = KmlReader {
        styles: Styles::of(&document.root),
        number_fields: number_fields(&document.root),
        layer,
    };
    reader.read_container(&document.root, Inherited::default())?;

    if let Some(error) = document.error {
        if layer.product.scene.children().is_empty() {
            return Err(DecodeError::malformed(span, error.to_string()));
        }
        layer.product.warn_cut_short(span, error.to_string());
    }
    Ok(())
}

fn number_fields(root: &Element) -> HashSet<&str> {
    let is_number = |field: &&Element| {
        let kind = field.attribute("type").unwrap_or_default();
        field.name == "SimpleField" && NUMBER_TYPES.contains(&kind.trim_start_matches("xsd:"))
    };
    let fields = root.descendants().filter(is_number);
    fields.filter_map(|field| field.attribute("name")).collect()
}

/// What a placemark takes from the folders round it.
#[derive(Clone, Copy, Default)]
struct Inherited<'x> {
    folder: Option<&'x str>,
    is_hidden: bool,
    /// The ends of the time span, as they are written.
    begin: Option<&'x str>,
    end: Option<&'x str>,
    valid: Option<TimeRange>,
}

struct KmlReader<'x, 'l, 'a> {
    styles: Styles<'x>,
    /// The names of the fields that a schema says are numbers.
    number_fields: HashSet<&'x str>,
    layer: &'l mut LayerBuilder<'a>,
}

impl<'x> KmlReader<'x, '_, '_> {
    fn read_container(&mut self, container: &'x Element, outer: Inherited<'x>) -> Result<()> {
        let inherited = self.inherit(outer, container);
        for child in &container.children {
            let line = child.line;
            match child.name.as_str() {
                "kml" | "Document" | "Folder" => self.read_container(child, inherited)?,
                "Placemark" => self.read_placemark(child, inherited)?,
                "NetworkLink" => self.layer.leave_out(
                    format_args!("line {line} is a network link, and wxlens fetches nothing"),
                    "which are links too",
                ),
                "GroundOverlay" | "PhotoOverlay" => self.layer.leave_out(
                    format_args!("line {line} is an image, and only shapes are read from KML"),
                    "which are images too",
                ),
                _ => {}
            }
        }
        Ok(())
    }

    fn read_placemark(&mut self, placemark: &'x Element, outer: Inherited<'x>) -> Result<()> {
        let inherited = self.inherit(outer, placemark);
        let mut feature = Feature {
            attributes: self.attributes_of(placemark, inherited)?,
            style: self.styles.of_placemark(placemark),
            ..Feature::default()
        };
        feature.style.is_hidden = inherited.is_hidden;
        feature.style.valid = inherited.valid;
        match geometry::shapes_in(placemark) {
            Ok(shapes) => {
                feature.shapes = shapes;
                let place = format_args!("line {}", placemark.line);
                self.layer.add(feature, place)
            }
            Err(error) => {
                self.layer
                    .leave_out(error, "whose coordinates cannot be read");
                self.layer.add_placed(feature)
            }
        }
    }

    /// What a folder or a placemark has from those round it, overruled by what it says itself.
    fn inherit(&mut self, outer: Inherited<'x>, element: &'x Element) -> Inherited<'x> {
        let mut inherited = outer;
        if element.name == "Folder" {
            inherited.folder = element.child_text("name").or(outer.folder);
        }
        // A feature is shown only if it and all the folders round it are.
        inherited.is_hidden |= matches!(element.child_text("visibility"), Some("0" | "false"));
        if let Some(span) = element.child("TimeSpan") {
            inherited.begin = span.child_text("begin");
            inherited.end = span.child_text("end");
            let valid = TimeRange {
                start: inherited.begin.and_then(parse_time),
                end: inherited.end.and_then(time_after),
            };
            if valid.start.is_some() != inherited.begin.is_some()
                || valid.end.is_some() != inherited.end.is_some()
            {
                let line = span.line;
                self.layer.warn(format!(
                    "line {line}: a time that cannot be read sets no limit"
                ));
            }
            inherited.valid = Some(valid);
        }
        inherited
    }

    fn attributes_of(
        &mut self,
        placemark: &Element,
        inherited: Inherited<'_>,
    ) -> Result<Vec<Attribute>> {
        /// Each placemark has a copy of what it inherits. A cell is charged for this many bytes.
        const BYTES_PER_CELL: usize = 32;

        let description = placemark
            .child("description")
            .map(|description| xml::text_of_html(&description.inner_markup()));
        let time = placemark.child("TimeStamp");
        let texts = [
            ("name", placemark.child_text("name")),
            ("description", description.as_deref()),
            ("address", placemark.child_text("address")),
            ("folder", inherited.folder),
            ("time", time.and_then(|time| time.child_text("when"))),
            ("begin", inherited.begin),
            ("end", inherited.end),
        ];
        let mut attributes = Vec::new();
        for (name, text) in texts {
            if let Some(text) = text.filter(|text| !text.is_empty()) {
                self.layer.spend_points(text.len() / BYTES_PER_CELL)?;
                attributes.push(self.layer.table.attribute(name, Cell::Text(text.into())));
            }
        }
        let extended = placemark.children_named("ExtendedData");
        for data in extended.flat_map(Element::descendants) {
            let (Some(name), Some(text)) = (data.attribute("name"), value_of(data)) else {
                continue;
            };
            // `Data` has no type, so whatever is written as a plain number is taken as one.
            let may_be_number = data.name == "Data" || self.number_fields.contains(name);
            let cell = if may_be_number && let Some(number) = Cell::plain_number(text) {
                number
            } else {
                Cell::Text(text.into())
            };
            attributes.push(self.layer.table.attribute(name, cell));
        }
        Ok(attributes)
    }
}

fn value_of(data: &Element) -> Option<&str> {
    match data.name.as_str() {
        "Data" => data.child_text("value"),
        "SimpleData" => Some(data.text.trim()),
        _ => None,
    }
}

/// The first time after a span's end, which takes in the whole of a year, a month or a day.
fn time_after(end: &str) -> Option<Timestamp> {
    let period = match end.len() {
        ..=4 => 1.year(),
        5..=7 => 1.month(),
        8..=10 => 1.day(),
        _ => 1.second(),
    };
    let start = parse_time(end)?.to_zoned_datetime(TimeZone::UTC);
    Some(start.checked_add(period).ok()?.timestamp())
}
