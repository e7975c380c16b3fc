//! The packets that draw lines: vectors (Figures 3-7 and 3-8) and contours.
//!
//! Linked vectors are one line through all their points. Unlinked vectors are separate segments,
//! each with two points of its own.

use kurbo::Point;

use super::colours::{REFLECTIVITY_COLOURS, entry_for_level, level_colour, read_colour_level};
use super::{Container, Packet, code};
use crate::formats::budget::Budget;
use crate::formats::reader::Width::*;
use crate::formats::spg::products::ContentLayout;
use crate::formats::spg::{Decoder, ShapeName, codes};
use crate::formats::{Reader, Result};
use crate::scene::{Dash, Fact, Line, Pen, Span};

const LINE: ShapeName = ShapeName::new("Lines", "Line");
const VELOCITY_SAMPLE: ShapeName = ShapeName::new("Lines", "Velocity sample");
const CONTOUR: ShapeName = ShapeName::new("Contours", "Contour");

const PAGE_LINE_WIDTH: f32 = 0.6;
const MAP_LINE_WIDTH: f32 = 1.4;
const CONTOUR_WIDTH: f32 = 1.6;

const BYTES_PER_POINT: usize = 4;
/// In a velocity azimuth display, the strokes that are longer than this are the axes.
const LONGEST_SAMPLE_PX: f64 = 60.0;

/// What contour levels 1 to 4 mean in the melting layer product, from the outermost ring.
const MELTING_LAYER_RINGS: [&str; 4] = [
    "Beam wholly above the melting layer",
    "Beam centre at the layer's top",
    "Beam centre at the layer's bottom",
    "Beam first touches the melting layer",
];

impl Decoder {
    pub(super) fn read_vectors(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        let level = read_colour_level(reader, packet)?;
        let points = self.read_points(reader, packet.surroundings.container)?;
        if packet.is_on_graphic_page() {
            return Ok(());
        }
        let parts = match packet.code {
            code::LINKED_VECTORS | code::LINKED_VECTORS_WITH_VALUE => vec![points],
            _ => points.chunks_exact(2).map(<[Point]>::to_vec).collect(),
        };
        if packet.code == code::UNLINKED_CONTOUR {
            self.add_contour(reader, parts, packet.span)
        } else if self.is_velocity_sample(packet, &parts) {
            self.add_velocity_sample(reader, parts, level, packet.span)
        } else {
            self.add_line(reader, parts, level, packet)
        }
    }

    /// Reads points until `reader` is used up.
    fn read_points(&self, reader: &mut Reader<'_>, container: Container) -> Result<Vec<Point>> {
        let count = reader.len() / BYTES_PER_POINT;
        reader.spend(Budget::Points, count)?;
        let mut points = Vec::with_capacity(count);
        for _ in 0..count {
            let position = self.read_position(reader, container)?;
            points.push(self.local_point(position));
        }
        Ok(points)
    }

    fn add_line(
        &mut self,
        reader: &Reader<'_>,
        parts: Vec<Vec<Point>>,
        level: u16,
        packet: Packet,
    ) -> Result<()> {
        let (shape, dash) = match packet.surroundings.parent_code {
            Some(code::PAST_POSITIONS) => (ShapeName::PAST_TRACK, Dash::Solid),
            Some(code::FORECAST_POSITIONS) => (ShapeName::FORECAST_TRACK, Dash::Short),
            _ => (LINE, Dash::Solid),
        };
        let width = match self.spec.layout {
            ContentLayout::Page => PAGE_LINE_WIDTH,
            _ => MAP_LINE_WIDTH,
        };
        let colour = self.shape_colour(level);
        let line = Line::new(
            parts,
            Pen {
                colour,
                width,
                dash,
            },
        );
        self.add_shape(reader, shape, line, packet.span)?;
        Ok(())
    }

    /// Whether the vectors are the short strokes that plot the data of a velocity azimuth display.
    fn is_velocity_sample(&self, packet: Packet, parts: &[Vec<Point>]) -> bool {
        self.code == codes::VELOCITY_AZIMUTH_DISPLAY
            && packet.code == code::UNLINKED_VECTORS_WITH_VALUE
            && parts.iter().all(|part| is_short_stroke(part))
    }

    /// Adds strokes of a velocity azimuth display, coloured by the reflectivity at their azimuth.
    fn add_velocity_sample(
        &mut self,
        reader: &Reader<'_>,
        parts: Vec<Vec<Point>>,
        level: u16,
        span: Span,
    ) -> Result<()> {
        if self.product.colour_key.is_empty() {
            self.product.colour_key = (1..=REFLECTIVITY_COLOURS.len() as u16)
                .filter_map(|level| self.reflectivity_band(level))
                .collect();
        }
        let (colour, label) = self.reflectivity_band(level).unzip();
        let pen = Pen {
            colour,
            ..Pen::default()
        };
        let node = self.add_shape(reader, VELOCITY_SAMPLE, Line::new(parts, pen), span)?;
        if let Some(label) = label {
            node.attributes.push(Fact::new("Reflectivity", label));
        }
        Ok(())
    }

    pub(super) fn read_contour_level(&mut self, reader: &mut Reader<'_>, _: Packet) -> Result<()> {
        reader.u16("Colour value indicator")?;
        self.contour_level = reader.u16("Contour level")?;
        Ok(())
    }

    /// Unlike other vectors, this packet gives its first point before its length.
    pub(super) fn read_linked_contour(
        &mut self,
        reader: &mut Reader<'_>,
        packet: Packet,
    ) -> Result<()> {
        reader.u16("Initial point indicator")?;
        let first = self.read_point(reader)?;
        let length = reader.count("Length of vectors", U16)?;
        let mut points = self.read_points(&mut reader.split(length), Container::Layer)?;
        points.insert(0, first);
        self.add_contour(reader, vec![points], reader.since(packet.span))
    }

    /// Adds a contour at the current level, and lists that level in the colour key.
    fn add_contour(
        &mut self,
        reader: &Reader<'_>,
        parts: Vec<Vec<Point>>,
        span: Span,
    ) -> Result<()> {
        let level = self.contour_level;
        let label = match entry_for_level(&MELTING_LAYER_RINGS, level) {
            Some(ring) if self.code == codes::MELTING_LAYER => ring.to_owned(),
            _ => format!("Level {level}"),
        };
        let colour = level_colour(level);
        if let Some(colour) = colour {
            let entry = (colour, label.clone());
            if !self.product.colour_key.contains(&entry) {
                self.product.colour_key.push(entry);
            }
        }
        let pen = Pen {
            colour,
            width: CONTOUR_WIDTH,
            ..Pen::default()
        };
        let node = self.add_shape(reader, CONTOUR, Line::new(parts, pen), span)?;
        node.attributes.push(Fact::new("Contour", label));
        Ok(())
    }
}

fn is_short_stroke(points: &[Point]) -> bool {
    points
        .array_windows()
        .all(|[from, to]| from.distance(*to) <= LONGEST_SAMPLE_PX)
}
