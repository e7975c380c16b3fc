//! Reads a GRLevelX placefile from the disk. Nothing that it names is fetched, so icons become
//! dots.
//!
//! ```text
//! Color: 255 0 0                       ; this and the next two hold until they are given again
//! Threshold: 200                       ; the widest view, in nautical miles
//! TimeRange: 2013-05-20T20:00:00 2013-05-20T20:45:00
//! Text: 35.3, -97.5, 1, "Moore", "shown on pointing"
//! Line: 2, 0, "shown on pointing"      ; a block of positions, as are Polygon and Triangles
//!   35.2, -97.7
//!   35.4, -97.3
//! End:
//! ```
//!
//! Inside an `Object` block, coordinates are pixels from the object's position, with y up.

mod statement;

use kurbo::{Point, Vec2};
use statement::{Statement, statements};

use super::LayerBuilder;
use super::feature::{Feature, FeatureStyle, Shape};
use super::rings::polygons_from_rings;
use crate::formats::Result;
use crate::scene::{Cell, Colour, TimeRange};
use crate::text::parse_time;

const DRAWING_KEYWORDS: [&str; 7] = [
    "place",
    "text",
    "icon",
    "object",
    "line",
    "polygon",
    "triangles",
];
/// Only a placefile has these. A palette has `Color` too, and a README may have `Title`.
const HEADER_KEYWORDS: [&str; 6] = [
    "refresh",
    "refreshseconds",
    "threshold",
    "iconfile",
    "font",
    "timerange",
];
const OTHER_KEYWORDS: [&str; 5] = ["title", "color", "hsluv", "image", "end"];
const BLOCK_KEYWORDS: [&str; 5] = ["line", "polygon", "triangles", "image", "scwx-imagexy"];
/// A threshold of this or more sets no limit.
const UNLIMITED_THRESHOLD_NMI: f64 = 999.0;
const KM_PER_NMI: f64 = 1.852;

pub fn recognises(start: &str) -> bool {
    let is_known = |statement: &Statement<'_>| {
        let keyword = statement.keyword.as_str();
        DRAWING_KEYWORDS.contains(&keyword)
            || HEADER_KEYWORDS.contains(&keyword)
            || OTHER_KEYWORDS.contains(&keyword)
    };
    let is_telling = |statement: Statement<'_>| {
        let keyword = statement.keyword.as_str();
        let has_arguments = statement.rest.is_empty()
            || statement
                .rest
                .starts_with(|first: char| first.is_ascii_digit() || "+-".contains(first));
        (DRAWING_KEYWORDS.contains(&keyword) || HEADER_KEYWORDS.contains(&keyword)) && has_arguments
    };
    statements(start)
        .take(3)
        .any(|statement| is_known(&statement))
        && statements(start).any(is_telling)
}

pub fn read(text: &str, layer: &mut LayerBuilder<'_>) -> Result<()> {
    let mut reader = PlacefileReader {
        layer,
        colour: None,
        is_hsluv: false,
        widest_view_km: None,
        valid: None,
        lacks_ends: lacks_ends(text),
        objects: Vec::new(),
        block: None,
    };
    for statement in statements(text) {
        reader.read_statement(&statement)?;
    }
    if let Some(block) = &reader.block {
        let line = block.opening.line;
        let message = format!("line {line}: the file is cut short before this block's End");
        reader
            .layer
            .product
            .warn_cut_short(reader.layer.span, message);
    }
    reader.end_block()?;
    if !reader.objects.is_empty() {
        layer.warn("the last Object has no End, so all that follows it is drawn at its position");
    }
    Ok(())
}

/// Whether more blocks are begun than are ended.
fn lacks_ends(text: &str) -> bool {
    let count = |is_counted: fn(&str) -> bool| {
        statements(text)
            .filter(|statement| is_counted(&statement.keyword))
            .count()
    };
    let begun = count(|keyword| keyword == "object" || BLOCK_KEYWORDS.contains(&keyword));
    begun > count(|keyword| keyword == "end")
}

/// An `Object` whose `End` is still to come.
#[derive(Clone, Copy)]
struct OpenObject {
    /// None if its position cannot be read.
    at_deg: Option<Point>,
    /// In screen points, right and down. Only an object inside another has one.
    offset: Vec2,
}

/// A statement that is followed by positions, and those that have been read.
struct Block<'t> {
    opening: Statement<'t>,
    points: Vec<Point>,
    /// The first colour among the positions. GRLevelX blends them, where wxlens fills with one.
    colour: Option<Colour>,
    /// The first line that is not a position.
    bad_line: Option<usize>,
}

struct PlacefileReader<'t, 'l, 'a> {
    layer: &'l mut LayerBuilder<'a>,
    colour: Option<Colour>,
    is_hsluv: bool,
    widest_view_km: Option<f64>,
    valid: Option<TimeRange>,
    /// If so, an `Object` is taken to follow the last one, and not to lie inside it.
    lacks_ends: bool,
    /// Outermost first.
    objects: Vec<OpenObject>,
    block: Option<Block<'t>>,
}

impl<'t> PlacefileReader<'t, '_, '_> {
    fn read_statement(&mut self, statement: &Statement<'t>) -> Result<()> {
        let numbers = statement.numbers();
        match statement.keyword.as_str() {
            "" => self.read_position(statement.line, &numbers),
            "end" if self.block.is_some() => self.end_block()?,
            "end" => {
                self.objects.pop();
            }
            "title" => self.layer.product.fact("Title", statement.text_from(0)),
            "hsluv" => self.is_hsluv = statement.rest.eq_ignore_ascii_case("true"),
            "color" => match self.colour_of(&numbers) {
                Some(colour) => self.colour = Some(colour),
                None => {
                    let line = statement.line;
                    self.layer.warn(format!(
                        "line {line}: Color needs three numbers, and is ignored"
                    ));
                }
            },
            "threshold" => {
                let limit_nmi = numbers.first().copied();
                self.widest_view_km = limit_nmi
                    .filter(|nmi| *nmi > 0.0 && *nmi < UNLIMITED_THRESHOLD_NMI)
                    .map(|nmi| nmi * KM_PER_NMI);
            }
            "timerange" => self.read_time_range(statement),
            "object" => {
                if self.lacks_ends && self.objects.pop().is_some() {
                    let line = statement.line;
                    self.layer
                        .warn(format!("line {line}: the Object before this has no End"));
                }
                let object = self.locate(statement.line, &numbers);
                self.objects.push(object);
            }
            "place" => self.add_mark(statement, Some(statement.text_from(2)), String::new())?,
            "text" => self.add_mark(statement, Some(statement.text(3)), statement.text_from(4))?,
            "icon" => self.add_mark(statement, None, statement.text_from(5))?,
            keyword if BLOCK_KEYWORDS.contains(&keyword) => {
                self.end_block()?;
                self.block = Some(Block {
                    opening: statement.clone(),
                    points: Vec::new(),
                    colour: None,
                    bad_line: None,
                });
            }
            // These are about fetching and fonts, or are Supercell Wx's own.
            keyword if HEADER_KEYWORDS.contains(&keyword) || keyword.starts_with("scwx-") => {}
            _ => {
                let what =
                    format_args!("line {} is not a statement of a placefile", statement.line);
                self.layer.leave_out(what, "which are not either");
            }
        }
        Ok(())
    }

    fn colour_of(&self, numbers: &[f64]) -> Option<Colour> {
        let (&[first, second, third], rest) = numbers.split_first_chunk()?;
        if self.is_hsluv {
            return Some(Colour::from_hsluv(first, second, third));
        }
        let alpha = rest.first().copied().unwrap_or(255.0);
        Some(Colour(
            [first, second, third, alpha].map(|channel| channel.round() as u8),
        ))
    }

    fn read_time_range(&mut self, statement: &Statement<'_>) {
        let times: Option<Vec<_>> = statement.rest.split_whitespace().map(parse_time).collect();
        if let Some(&[start, end]) = times.as_deref() {
            self.valid = Some(TimeRange {
                start: Some(start),
                end: Some(end),
            });
            return;
        }
        self.valid = None;
        self.layer.warn(format!(
            "line {}: TimeRange needs two times such as 2013-05-20T20:00:00, so what follows is \
             drawn at all times",
            statement.line
        ));
    }

    /// Where the first two numbers of a statement put it.
    fn locate(&mut self, line: usize, numbers: &[f64]) -> OpenObject {
        match (numbers, self.objects.last()) {
            (&[right, up, ..], Some(object)) => OpenObject {
                offset: object.offset + Vec2::new(right, -up),
                ..*object
            },
            (&[lat, lon, ..], None) => OpenObject {
                at_deg: Some(Point::new(lon, lat)),
                offset: Vec2::ZERO,
            },
            _ => {
                self.leave_out_bad_line(line);
                OpenObject {
                    at_deg: None,
                    offset: Vec2::ZERO,
                }
            }
        }
    }

    fn leave_out_bad_line(&mut self, line: usize) {
        self.layer.leave_out(
            format_args!("line {line} has no latitude and longitude"),
            "whose positions cannot be read",
        );
    }

    /// Adds some text or, for an icon, a dot.
    fn add_mark(
        &mut self,
        statement: &Statement<'_>,
        text: Option<String>,
        details: String,
    ) -> Result<()> {
        let OpenObject { at_deg, offset } = self.locate(statement.line, &statement.numbers());
        let Some(at) = at_deg else { return Ok(()) };
        let mut feature = self.feature(details, self.colour);
        feature.shapes.push(match text {
            Some(text) => {
                let cell = Cell::Text(text.as_str().into());
                let attribute = self.layer.table.attribute("text", cell);
                feature.attributes.push(attribute);
                Shape::Text { at, text, offset }
            }
            None => Shape::Points(vec![at]),
        });
        self.layer
            .add(feature, format_args!("line {}", statement.line))
    }

    fn read_position(&mut self, line: usize, numbers: &[f64]) {
        let colour = numbers.get(2..).and_then(|rest| self.colour_of(rest));
        let Some(block) = &mut self.block else {
            return;
        };
        match *numbers {
            [lat, lon, ..] => block.points.push(Point::new(lon, lat)),
            _ => block.bad_line = block.bad_line.or(Some(line)),
        }
        block.colour = block.colour.or(colour);
    }

    fn end_block(&mut self) -> Result<()> {
        let Some(block) = self.block.take() else {
            return Ok(());
        };
        let opening = &block.opening;
        let line = opening.line;
        if let Some(bad_line) = block.bad_line {
            self.leave_out_bad_line(bad_line);
            return Ok(());
        }
        let mut feature = self.feature(opening.text_from(2), block.colour.or(self.colour));
        let shape = match (opening.keyword.as_str(), self.objects.last()) {
            ("image" | "scwx-imagexy", _) => {
                let what = format_args!("line {line} is an image, and wxlens fetches nothing");
                self.layer.leave_out(what, "which are images too");
                return Ok(());
            }
            // This is a symbol drawn in pixels, and a dot stands for it as for an icon.
            (_, Some(object)) => Shape::Points(object.at_deg.into_iter().collect()),
            ("line", None) => {
                feature.style.stroke_width = opening.numbers().first().copied();
                Shape::Lines(vec![block.points])
            }
            ("polygon", None) => Shape::Polygons(polygons_from_rings(contours_of(&block.points))),
            (_, None) => {
                let triangles = block.points.chunks_exact(3);
                Shape::Polygons(triangles.map(|corners| vec![corners.to_vec()]).collect())
            }
        };
        if matches!(shape, Shape::Polygons(_)) {
            feature.style.fill = Some(feature.style.stroke.unwrap_or(Colour::rgb(0xFFFFFF)));
        }
        feature.shapes.push(shape);
        self.layer.add(feature, format_args!("line {line}"))
    }

    /// A feature in the present style, which has no shape yet.
    fn feature(&mut self, details: String, colour: Option<Colour>) -> Feature {
        let mut feature = Feature {
            style: FeatureStyle {
                stroke: colour,
                marker: colour,
                valid: self.valid,
                widest_view_km: self.widest_view_km,
                ..FeatureStyle::default()
            },
            ..Feature::default()
        };
        let range = self.valid.unwrap_or_default();
        let texts = [
            ("details", Some(details).filter(|text| !text.is_empty())),
            ("begin", range.start.map(|time| time.to_string())),
            ("end", range.end.map(|time| time.to_string())),
        ];
        for (name, text) in texts {
            if let Some(text) = text {
                let attribute = self.layer.table.attribute(name, Cell::Text(text.into()));
                feature.attributes.push(attribute);
            }
        }
        feature
    }
}

/// A contour ends where its first point comes again, and the next begins after it.
fn contours_of(points: &[Point]) -> Vec<Vec<Point>> {
    let mut contours = Vec::new();
    let mut contour = Vec::new();
    for &point in points {
        contour.push(point);
        if contour.len() > 2 && contour.first() == Some(&point) {
            contours.push(std::mem::take(&mut contour));
        }
    }
    contours.push(contour);
    contours
}
