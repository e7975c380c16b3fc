//! The colours and widths that a KML document gives its placemarks.

use std::collections::HashMap;

use crate::formats::map_layers::feature::FeatureStyle;
use crate::scene::Colour;
use crate::xml::Element;

/// What one `Style` says. A later style overrules only the parts that it gives.
#[derive(Clone, Copy, Default)]
struct KmlStyle {
    line_colour: Option<Colour>,
    line_width: Option<f64>,
    area_colour: Option<Colour>,
    is_filled: Option<bool>,
    is_outlined: Option<bool>,
    icon_colour: Option<Colour>,
}

impl KmlStyle {
    fn of(style: &Element) -> Self {
        let text = |part: &str, name: &str| style.child(part)?.child_text(name);
        let is_on = |name: &str| Some(!matches!(text("PolyStyle", name)?, "0" | "false"));
        let width = text("LineStyle", "width").and_then(|width| width.parse::<f64>().ok());
        Self {
            line_colour: text("LineStyle", "color").and_then(parse_colour),
            line_width: width.filter(|width| width.is_finite()),
            area_colour: text("PolyStyle", "color").and_then(parse_colour),
            is_filled: is_on("fill"),
            is_outlined: is_on("outline"),
            icon_colour: text("IconStyle", "color").and_then(parse_colour),
        }
    }

    fn or(self, earlier: Self) -> Self {
        Self {
            line_colour: self.line_colour.or(earlier.line_colour),
            line_width: self.line_width.or(earlier.line_width),
            area_colour: self.area_colour.or(earlier.area_colour),
            is_filled: self.is_filled.or(earlier.is_filled),
            is_outlined: self.is_outlined.or(earlier.is_outlined),
            icon_colour: self.icon_colour.or(earlier.icon_colour),
        }
    }
}

/// The styles that a document shares among its placemarks, by their ids.
pub struct Styles<'x>(HashMap<&'x str, KmlStyle>);

impl<'x> Styles<'x> {
    pub fn of(root: &'x Element) -> Self {
        let mut styles = Self(HashMap::new());
        for element in root.descendants() {
            // Google Earth's web version puts the id on a wrapper.
            let style = match element.name.as_str() {
                "Style" => Some(element),
                "CascadingStyle" => element.child("Style"),
                _ => None,
            };
            if let (Some(style), Some(id)) = (style, element.attribute("id")) {
                styles.0.insert(id, KmlStyle::of(style));
            }
        }
        // A map may name a style that comes after it.
        for map in root.descendants().filter(|map| map.name == "StyleMap") {
            if let Some(id) = map.attribute("id") {
                let style = styles.of_map(map);
                styles.0.insert(id, style);
            }
        }
        styles
    }

    /// The style of a feature that is not pointed at.
    fn of_map(&self, map: &Element) -> KmlStyle {
        let mut pairs = map.children_named("Pair");
        let normal = pairs.find(|pair| pair.child_text("key") != Some("highlight"));
        normal.map(|pair| self.given_by(pair)).unwrap_or_default()
    }

    /// The shared style that an element names, overruled by its own.
    fn given_by(&self, element: &Element) -> KmlStyle {
        let url = element.child_text("styleUrl").unwrap_or_default();
        let shared = self.0.get(url.trim_start_matches('#'));
        // The Storm Prediction Center writes two styles of its own, and means only the second.
        let own = match element.children_named("Style").last() {
            Some(style) => Some(KmlStyle::of(style)),
            None => element.child("StyleMap").map(|map| self.of_map(map)),
        };
        own.unwrap_or_default()
            .or(shared.copied().unwrap_or_default())
    }

    pub fn of_placemark(&self, placemark: &Element) -> FeatureStyle {
        let style = self.given_by(placemark);
        let has_polygon = placemark.descendants().any(|part| part.name == "Polygon");
        let is_filled = has_polygon && style.is_filled != Some(false);
        let fill = if is_filled { style.area_colour } else { None };
        let lacks_outline = fill.is_some() && style.is_outlined == Some(false);
        FeatureStyle {
            stroke: if lacks_outline {
                Some(Colour::TRANSPARENT)
            } else {
                style.line_colour
            },
            stroke_width: style.line_width,
            fill,
            marker: style.icon_colour.map(Colour::opaque),
            ..FeatureStyle::default()
        }
    }
}

/// KML writes a colour backwards, as `aabbggrr`.
fn parse_colour(text: &str) -> Option<Colour> {
    let digits = text.trim_start_matches('#');
    let bits = u32::from_str_radix(digits, 16).ok()?;
    let colour = Colour(bits.to_le_bytes());
    Some(if digits.len() == 6 {
        colour.opaque()
    } else {
        colour
    })
}
