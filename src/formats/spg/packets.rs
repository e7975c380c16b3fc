//! The table of display packets, and those that draw lines and text.

use kurbo::Point;

use super::products::Layout;
use super::storm_links::Track;
use super::{Decoder, scales};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::reader::printable;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{
    Arrow, Barb, Colour, Dash, Fact, Line, Mark, MarkKind, Pen, Reading, Side, Span, Text,
};

/// What a packet's reader needs besides its bytes.
#[derive(Clone, Copy)]
pub struct Packet {
    pub code: u16,
    /// From its code to its end, where it states a length.
    pub span: Span,
    /// The code of the packet that holds it, or 0.
    pub within: u16,
    pub depth: usize,
    /// On a page of the graphic block, whose ruled lines are not drawn.
    pub is_table: bool,
}

type PacketReader = fn(&mut Decoder, &mut Reader<'_>, Packet) -> Result<()>;

/// The code, the name, whether a length follows the code, and the reader.
#[rustfmt::skip]
const PACKETS: &[(u16, &str, bool, PacketReader)] = &[
    (1, "Text", true, Decoder::text),
    (2, "Special symbols", true, Decoder::special_symbols),
    (3, "Mesocyclone", true, Decoder::storm_symbols),
    (4, "Wind barbs", true, Decoder::barbs),
    (5, "Vector arrows", true, Decoder::arrows),
    (6, "Linked vectors", true, Decoder::vectors),
    (7, "Unlinked vectors", true, Decoder::vectors),
    (8, "Text with a value", true, Decoder::text),
    (9, "Linked vectors with a value", true, Decoder::vectors),
    (10, "Unlinked vectors with a value", true, Decoder::vectors),
    (11, "Correlated shear", true, Decoder::storm_symbols),
    (12, "Tornado vortex signature", true, Decoder::storm_symbols),
    (13, "Hail, positive", true, Decoder::storm_symbols),
    (14, "Hail, probable", true, Decoder::storm_symbols),
    (15, "Storm ID", true, Decoder::storm_symbols),
    (16, "Digital radial data array", false, Decoder::sweep),
    (17, "Digital precipitation data array", false, Decoder::precipitation_array),
    (18, "Precipitation rate data array", false, Decoder::precipitation_array),
    (19, "Hail", true, Decoder::storm_symbols),
    (20, "Point features", true, Decoder::storm_symbols),
    (21, "Cell trend data", true, Decoder::trend),
    (22, "Cell trend volume scan times", true, Decoder::trend_times),
    (23, "Past storm positions", true, Decoder::nested),
    (24, "Forecast storm positions", true, Decoder::nested),
    (25, "Storm circle", true, Decoder::storm_symbols),
    (26, "Elevated tornado vortex signature", true, Decoder::storm_symbols),
    (28, "Generic product data", false, Decoder::generic),
    (29, "Generic external data", false, Decoder::generic),
    (33, "Digital raster data array", false, Decoder::raster),
    (0x0802, "Set contour level", false, Decoder::set_contour_level),
    (0x0E03, "Linked contour vectors", false, Decoder::linked_contour),
    (0x3501, "Unlinked contour vectors", true, Decoder::vectors),
    (0xAF1F, "Radial data", false, Decoder::sweep),
    (0xBA07, "Raster data", false, Decoder::raster),
    (0xBA0F, "Raster data", false, Decoder::raster),
];

/// Levels 1 to 5 of a wind profile are its bands of RMS error.
const LEVEL_COLOURS: [(u32, &str); 5] = [
    (0x3DDC5A, "RMS under 4 kt"),
    (0xFFE03D, "RMS 4 to 8 kt"),
    (0xFF5A4D, "RMS 8 to 12 kt"),
    (0x45D5FF, "RMS 12 to 16 kt"),
    (0xD07BFF, "RMS 16 kt or more"),
];

/// Levels 1 to 7 of a velocity azimuth display are bands of reflectivity.
const REFLECTIVITY_COLOURS: [u32; 7] = [
    0x9AA5B1, 0x45D5FF, 0x3DDC5A, 0xFFE03D, 0xFF9A3D, 0xFF5A4D, 0xD07BFF,
];
/// Longer strokes of that display are its axes.
const LONGEST_SAMPLE_PX: f64 = 60.0;

/// The four rings of product 166, from the outermost.
const MELTING_RINGS: [&str; 4] = [
    "Beam wholly above the melting layer",
    "Beam centre at the layer's top",
    "Beam centre at the layer's bottom",
    "Beam first touches the melting layer",
];

fn level_colour(level: u16) -> Option<(Colour, &'static str)> {
    LEVEL_COLOURS
        .get(usize::from(level).checked_sub(1)?)
        .map(|&(hex, words)| (Colour::rgb(hex), words))
}

impl Decoder {
    pub(super) fn packets(
        &mut self,
        reader: &mut Reader<'_>,
        depth: usize,
        is_table: bool,
    ) -> Result<()> {
        self.packets_within(
            reader,
            Packet {
                code: 0,
                span: reader.here(),
                within: 0,
                depth,
                is_table,
            },
        )
    }

    fn packets_within(&mut self, reader: &mut Reader<'_>, outer: Packet) -> Result<()> {
        reader.check_depth(outer.depth, "packets")?;
        while let Some(code) = reader.peek_u16(0) {
            let shown = move |f: &mut std::fmt::Formatter<'_>| {
                if code < 256 {
                    write!(f, "{code}")
                } else {
                    write!(f, "{code:04X}")
                }
            };
            let shown = std::fmt::from_fn(shown);
            let Some(&(_, name, has_length, read)) = PACKETS.iter().find(|row| row.0 == code)
            else {
                return Err(DecodeError::unsupported(
                    reader.ahead(usize::MAX),
                    format!("packet {shown} is not known, so the rest of its layer is skipped"),
                ));
            };
            reader.section(format_args!("Packet {shown}: {name}"), |reader| {
                let start = reader.here();
                reader.number("Packet code", U16, Plain)?;
                if !has_length {
                    return read(
                        self,
                        reader,
                        Packet {
                            code,
                            span: start,
                            within: outer.code,
                            ..outer
                        },
                    );
                }
                let length = reader.count("Length of block", U16)?;
                let mut content = reader.split(length);
                if content.len() < length {
                    self.product.warn(
                        start.through(content.here()),
                        format!(
                            "packet {shown} is cut short: {} of its {length} bytes are here",
                            content.len()
                        ),
                    );
                }
                let result = read(
                    self,
                    &mut content,
                    Packet {
                        code,
                        span: reader.since(start),
                        within: outer.code,
                        ..outer
                    },
                );
                self.product.tolerate(result).map(drop)
            })?;
        }
        Ok(())
    }

    fn nested(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        if packet.within == 0 {
            reader.spend(Budget::Shapes, 1)?;
            self.tracks.push(Track {
                span: packet.span,
                storm_at: self.latest_storm,
            });
        }
        self.packets_within(
            reader,
            Packet {
                depth: packet.depth + 1,
                ..packet
            },
        )
    }

    pub(super) fn note_storm(&mut self, at: Point, packet: Packet) {
        if packet.within == 0 && !packet.is_table {
            self.latest_storm = Some(at);
        }
    }

    pub(super) fn position(&self, reader: &mut Reader<'_>, is_table: bool) -> Result<(i16, i16)> {
        let meaning = if is_table || self.spec.layout == Layout::Page {
            Unit("px")
        } else {
            Scaled(0.25, "km")
        };
        Ok((
            reader.number("I", I16, meaning)? as i16,
            reader.number("J", I16, meaning)? as i16,
        ))
    }

    pub(super) fn read_point(&self, reader: &mut Reader<'_>) -> Result<Point> {
        self.position(reader, false).map(|(i, j)| self.point(i, j))
    }

    /// 0 for a packet that has none.
    fn colour_level(reader: &mut Reader<'_>, has_value: bool) -> Result<u16> {
        if has_value {
            reader.u16("Value (colour level)")
        } else {
            Ok(0)
        }
    }

    fn is_azimuth_display(&self) -> bool {
        self.product.code == Some(84)
    }

    /// Storm products give every shape one level, which says nothing.
    fn plain_colour(&self, level: u16) -> Option<Colour> {
        if self.spec.layout == Layout::Features || self.is_azimuth_display() {
            return None;
        }
        level_colour(level).map(|(colour, _)| colour)
    }

    /// The colour and the words for a level of a velocity azimuth display, from the header's thresholds.
    fn reflectivity_band(&self, level: u16) -> Option<(Colour, String)> {
        let colour = Colour::rgb(*REFLECTIVITY_COLOURS.get(usize::from(level).checked_sub(1)?)?);
        let bound =
            |level: u16| scales::threshold(self.halfwords.unsigned(31 + usize::from(level)));
        let words = match (bound(level), bound(level + 1)) {
            (Reading::Below(high), _) => format!("Under {high} dBZ"),
            (Reading::Value(low), Reading::Value(high)) if high > low => {
                format!("{low} to {high} dBZ")
            }
            (Reading::Value(low) | Reading::Above(low), _) => format!("{low} dBZ or more"),
            _ => return None,
        };
        Some((colour, words))
    }

    /// A stroke of a velocity azimuth display, coloured by the reflectivity at its azimuth.
    fn add_velocity_sample(
        &mut self,
        reader: &Reader<'_>,
        parts: Vec<Vec<Point>>,
        level: u16,
        span: Span,
    ) -> Result<()> {
        if self.product.key.is_empty() {
            self.product.key = (1..=7)
                .filter_map(|level| self.reflectivity_band(level))
                .collect();
        }
        let band = self.reflectivity_band(level);
        let pen = Pen {
            colour: band.as_ref().map(|band| band.0),
            ..Pen::default()
        };
        let node = self.add(
            reader,
            "Lines",
            "Velocity sample",
            Line::new(parts, pen),
            span,
        )?;
        node.attributes
            .extend(band.map(|(_, words)| Fact::new("Reflectivity", words)));
        Ok(())
    }

    fn text(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        let colour = self.plain_colour(Self::colour_level(reader, packet.code == 8)?);
        let (i, j) = self.position(reader, packet.is_table)?;
        let words = printable(reader.characters("Characters", reader.len())?);
        match self.spec.layout {
            Layout::Page if !packet.is_table => {
                let text = Text {
                    justify: Some((0.0, 0.0)),
                    ..Text::plain(words)
                };
                self.add(
                    reader,
                    "Labels",
                    "Text",
                    Mark::text(self.point(i, j), text).coloured(colour),
                    packet.span,
                )?;
            }
            Layout::Features | Layout::Unknown if !packet.is_table => {
                self.note_storm(self.point(i, j), packet);
                self.add(
                    reader,
                    "Labels",
                    "Label",
                    Mark::text(self.point(i, j), Text::beside(words.trim())).ranked(1),
                    packet.span,
                )?;
            }
            _ => {
                reader.spend(Budget::Shapes, 1)?;
                self.page_text.push((i, j, words));
            }
        }
        Ok(())
    }

    fn points(&self, reader: &mut Reader<'_>, is_table: bool) -> Result<Vec<Point>> {
        reader.spend(Budget::Points, reader.len() / 4)?;
        (0..reader.len() / 4)
            .map(|_| {
                self.position(reader, is_table)
                    .map(|(i, j)| self.point(i, j))
            })
            .collect()
    }

    fn vectors(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        let level = Self::colour_level(reader, matches!(packet.code, 9 | 10))?;
        let points = self.points(reader, packet.is_table)?;
        let parts: Vec<Vec<Point>> = if matches!(packet.code, 6 | 9) {
            vec![points]
        } else {
            points.chunks_exact(2).map(<[Point]>::to_vec).collect()
        };
        let is_short = |part: &[Point]| {
            part.array_windows()
                .all(|[from, to]| from.distance(*to) <= LONGEST_SAMPLE_PX)
        };
        let (group, name, dash) = match packet.within {
            _ if packet.is_table => return Ok(()),
            _ if packet.code == 0x3501 => return self.add_contour(reader, parts, packet.span),
            _ if packet.code == 10
                && self.is_azimuth_display()
                && parts.iter().all(|part| is_short(part)) =>
            {
                return self.add_velocity_sample(reader, parts, level, packet.span);
            }
            23 => ("Past tracks", "Past track", Dash::Solid),
            24 => ("Forecast tracks", "Forecast track", Dash::Short),
            _ => ("Lines", "Line", Dash::Solid),
        };
        let width = if self.spec.layout == Layout::Page {
            0.6
        } else {
            1.4
        };
        let colour = self.plain_colour(level);
        self.add(
            reader,
            group,
            name,
            Line::new(
                parts,
                Pen {
                    colour,
                    dash,
                    width,
                },
            ),
            packet.span,
        )
        .map(drop)
    }

    fn set_contour_level(&mut self, reader: &mut Reader<'_>, _: Packet) -> Result<()> {
        reader.u16("Colour value indicator")?;
        self.contour_level = reader.u16("Contour level")?;
        Ok(())
    }

    fn linked_contour(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        reader.u16("Initial point indicator")?;
        let first = self.read_point(reader)?;
        let length = reader.count("Length of vectors", U16)?;
        let mut points = self.points(&mut reader.split(length), false)?;
        points.insert(0, first);
        self.add_contour(reader, vec![points], reader.since(packet.span))
    }

    fn add_contour(
        &mut self,
        reader: &Reader<'_>,
        parts: Vec<Vec<Point>>,
        span: Span,
    ) -> Result<()> {
        let level = self.contour_level;
        let ring = MELTING_RINGS
            .get(usize::from(level).wrapping_sub(1))
            .filter(|_| self.product.code == Some(166));
        let words = ring.map_or_else(|| format!("Level {level}"), |&ring| ring.to_owned());
        let colour = level_colour(level).map(|(colour, _)| colour);
        if let Some(entry) = colour
            .map(|colour| (colour, words.clone()))
            .filter(|entry| !self.product.key.contains(entry))
        {
            self.product.key.push(entry);
        }
        let line = Line::new(
            parts,
            Pen {
                colour,
                width: 1.6,
                ..Pen::default()
            },
        );
        self.add(reader, "Contours", "Contour", line, span)?
            .attributes
            .push(Fact::new("Contour", words));
        Ok(())
    }

    fn barbs(&mut self, reader: &mut Reader<'_>, _: Packet) -> Result<()> {
        if self.product.key.is_empty() {
            self.product
                .key
                .extend(LEVEL_COLOURS.map(|(hex, words)| (Colour::rgb(hex), words.to_owned())));
        }
        while !reader.is_empty() {
            let span = reader.ahead(10);
            let band = level_colour(reader.u16("Value (RMS band)")?);
            let at = self.read_point(reader)?;
            let barb = Barb::true_wind(
                reader.scaled("Direction of wind", 1.0, "°")? as f32,
                reader.scaled("Wind speed", 1.0, "kt")? as f32,
            );
            if !barb.is_possible() {
                self.product.warn(
                    span,
                    "winds with an impossible direction or speed are not drawn",
                );
                continue;
            }
            let mark = Mark {
                size: if self.spec.layout == Layout::Page {
                    0.75
                } else {
                    1.0
                },
                ..Mark::new(at, MarkKind::Barb(barb))
            };
            let node = self.add(
                reader,
                "Winds",
                "Wind barb",
                mark.coloured(band.map(|(colour, _)| colour)),
                span,
            )?;
            node.attributes.push(Fact::new(
                "Wind",
                format!("{}° {} kt", barb.direction_deg, barb.speed_kt),
            ));
            node.attributes
                .extend(band.map(|(_, words)| Fact::new("Fit", words)));
        }
        Ok(())
    }

    fn arrows(&mut self, reader: &mut Reader<'_>, _: Packet) -> Result<()> {
        while !reader.is_empty() {
            let (span, at) = (reader.ahead(10), self.read_point(reader)?);
            let from_deg = reader.scaled("Direction of arrow", 1.0, "°")?;
            let length = reader.scaled("Arrow length", 1.0, "px")?;
            reader.scaled("Arrowhead length", 1.0, "px")?;
            let arrow = Arrow {
                heading_deg: from_deg as f32 + 180.0,
                length: length as f32,
                anchor: 0.5,
                label: String::new(),
                label_side: Side::On,
            };
            self.add(
                reader,
                "Arrows",
                "Arrow",
                Mark::new(at, MarkKind::Arrow(arrow)),
                span,
            )?;
        }
        Ok(())
    }
}
