//! Turns the shapes of a feature into lines and marks, in the style that its file asks for.

use kurbo::Point;

use super::feature::{FeatureStyle, Polygon, Shape};
use crate::geo::METRES_PER_DEGREE;
use crate::scene::{
    Area, Colour, Content, Glyphs, Justification, Line, Mark, MarkKind, Pen, Product, Run, Symbol,
    Text, Typeface,
};

const MOST_TEXT_LINES: usize = 20;
const MOST_LINE_CHARACTERS: usize = 200;

/// Drops empty parts and closes rings. Returns whether anything is left of the shape.
pub fn tidy_parts(shape: &mut Shape) -> bool {
    match shape {
        Shape::Points(points) => !points.is_empty(),
        Shape::Lines(lines) => {
            lines.retain(|line| !line.is_empty());
            !lines.is_empty()
        }
        Shape::Polygons(polygons) => {
            for polygon in polygons.iter_mut() {
                polygon.retain(|ring| !ring.is_empty());
                polygon.iter_mut().for_each(close_ring);
            }
            polygons.retain(|polygon| !polygon.is_empty());
            !polygons.is_empty()
        }
        Shape::Text { .. } => true,
    }
}

fn close_ring(ring: &mut Vec<Point>) {
    if let Some(&first) = ring.first()
        && ring.last() != Some(&first)
    {
        ring.push(first);
    }
}

pub fn contents_of(shape: Shape, style: &FeatureStyle, label: Option<&str>) -> Vec<Content> {
    match shape {
        Shape::Points(points) => {
            let dots = points.into_iter().map(|at| dot(at, style, label).into());
            dots.collect()
        }
        Shape::Lines(lines) => vec![line(lines, style, label).into()],
        Shape::Polygons(polygons) => vec![area(polygons, style, label).into()],
        Shape::Text { at, text, offset } => {
            let text = Text {
                offset,
                ..centred_text(&text)
            };
            vec![Mark::text(at, text).coloured(style.marker).ranked(0).into()]
        }
    }
}

/// What the inspector and the status bar call a node.
pub fn name_of(content: &Content) -> &'static str {
    match content {
        Content::Line(Line { area: Some(_), .. }) => "Area",
        Content::Line(_) => "Line",
        Content::Mark(Mark {
            kind: MarkKind::Text(_),
            ..
        }) => "Text",
        _ => "Point",
    }
}

fn dot(at: Point, style: &FeatureStyle, label: Option<&str>) -> Mark {
    let kind = MarkKind::Symbol {
        symbol: Symbol::Named("dot"),
        label: label.unwrap_or_default().to_owned(),
    };
    Mark {
        size: style
            .marker_size
            .map_or(1.0, |size| size.clamp(0.5, 3.0) as f32),
        ..Mark::new(at, kind).coloured(style.marker).ranked(0)
    }
}

fn line(parts: Vec<Vec<Point>>, style: &FeatureStyle, label: Option<&str>) -> Line {
    let mut pen = Pen {
        colour: style.stroke,
        ..Pen::default()
    };
    if let Some(width) = style.stroke_width {
        pen.width = width as f32;
    }
    Line {
        label: label.map(str::to_owned),
        ..Line::new(parts, pen)
    }
}

fn area(polygons: Vec<Polygon>, style: &FeatureStyle, label: Option<&str>) -> Line {
    let area = Area {
        ring_counts: polygons.iter().map(Vec::len).collect(),
        fill: style.fill,
    };
    let mut outline = line(polygons.into_iter().flatten().collect(), style, label);
    outline.pen.colour = style.stroke.or(style.fill.map(Colour::opaque));
    outline.area = Some(Box::new(area));
    outline
}

fn centred_text(text: &str) -> Text {
    let mut runs = Vec::new();
    for (index, line) in text.lines().take(MOST_TEXT_LINES).enumerate() {
        runs.push(Run {
            column: 0.0,
            line: index as f32,
            glyphs: Glyphs::Text(line.chars().take(MOST_LINE_CHARACTERS).collect()),
        });
    }
    Text {
        runs,
        justify: Some(Justification::CENTRE),
        typeface: Typeface::Sans,
        ..Text::default()
    }
}

/// Turns the widest view of each feature, by its row, into a magnification of the fitted layer.
pub fn set_zoom_thresholds(product: &mut Product, widest_views_km: &[Option<f64>]) {
    let Some(extent) = &product.extent else {
        return;
    };
    let bounds = extent.bounds;
    let width_deg = bounds.width() * bounds.center().y.to_radians().cos();
    let fitted_view_km = width_deg.max(bounds.height()) * METRES_PER_DEGREE / 1000.0;
    product.scene.each_mut(&mut |node| {
        if let Some(index) = node.row
            && let Some(Some(widest_km)) = widest_views_km.get(index.row)
        {
            node.zoom.from = (fitted_view_km / widest_km) as f32;
        }
    });
}
