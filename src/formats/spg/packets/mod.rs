//! Packets, the pieces that a product's picture is made of.
//!
//! A layer or a graphic page is a run of packets. Each starts with a [`code`], which
//! [`PACKET_TYPES`] maps to the function that reads it and adds it to the scene.
//!
//! Most packets state their length, so damage in one costs only that packet. The images do not.
//! For that reason a packet of unknown code cannot be skipped, and costs the rest of its layer.

pub mod code;
mod colours;
mod hrap;
mod images;
mod lines;
mod rasters;
mod rows;
mod sweeps;
mod symbols;
mod text;
pub mod trends;
mod winds;

use std::fmt;

use kurbo::Point;

use super::Decoder;
use super::products::ContentLayout;
use super::storms::Track;
use crate::formats::budget::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::Span;

/// The part of a message that a run of packets is in.
#[derive(Clone, Copy, PartialEq)]
pub enum Container {
    /// A layer of the picture.
    Layer,
    /// A page of the graphic block. It is a table, whose text is read but whose ruled lines are not
    /// drawn.
    GraphicPage,
}

/// Where a packet lies among the others.
#[derive(Clone, Copy)]
pub struct Surroundings {
    pub container: Container,
    /// The code of the packet that holds this one, if any does.
    pub parent_code: Option<u16>,
    /// How many packets lie round this one.
    pub depth: usize,
}

/// What the reader of a packet needs besides its bytes.
#[derive(Clone, Copy)]
pub struct Packet {
    pub code: u16,
    /// The whole packet if it states its length, and otherwise an empty span at its start.
    pub span: Span,
    pub surroundings: Surroundings,
}

impl Packet {
    fn is_on_graphic_page(self) -> bool {
        self.surroundings.container == Container::GraphicPage
    }

    fn is_nested(self) -> bool {
        self.surroundings.parent_code.is_some()
    }
}

/// A position as packets store it.
///
/// On the map, I runs east and J north, in quarter kilometres from the radar. On a page, I runs
/// right and J down, in screen pixels.
#[derive(Clone, Copy)]
pub struct Position {
    pub i: i16,
    pub j: i16,
}

/// A function that reads the contents of one packet, and adds them to the product.
type PacketReader = fn(&mut Decoder, &mut Reader<'_>, Packet) -> Result<()>;

/// A row of the table of packets.
struct PacketType {
    code: u16,
    name: &'static str,
    /// Whether the code is followed by the length of the rest, in bytes.
    has_length: bool,
    read: PacketReader,
}

/// A packet that states its length.
const fn sized(code: u16, name: &'static str, read: PacketReader) -> PacketType {
    PacketType {
        code,
        name,
        has_length: true,
        read,
    }
}

/// A packet whose end is found only by reading it.
const fn open_ended(code: u16, name: &'static str, read: PacketReader) -> PacketType {
    PacketType {
        code,
        name,
        has_length: false,
        read,
    }
}

#[rustfmt::skip]
const PACKET_TYPES: &[PacketType] = &[
    sized(code::TEXT, "Text", Decoder::read_text),
    sized(code::SPECIAL_SYMBOLS, "Special symbols", Decoder::read_special_symbols),
    sized(code::MESOCYCLONE, "Mesocyclone", Decoder::read_storm_symbols),
    sized(code::WIND_BARBS, "Wind barbs", Decoder::read_barbs),
    sized(code::ARROWS, "Vector arrows", Decoder::read_arrows),
    sized(code::LINKED_VECTORS, "Linked vectors", Decoder::read_vectors),
    sized(code::UNLINKED_VECTORS, "Unlinked vectors", Decoder::read_vectors),
    sized(code::TEXT_WITH_VALUE, "Text with a value", Decoder::read_text),
    sized(code::LINKED_VECTORS_WITH_VALUE, "Linked vectors with a value", Decoder::read_vectors),
    sized(code::UNLINKED_VECTORS_WITH_VALUE, "Unlinked vectors with a value",
        Decoder::read_vectors),
    sized(code::CORRELATED_SHEAR, "Correlated shear", Decoder::read_storm_symbols),
    sized(code::VORTEX_SIGNATURE, "Tornado vortex signature", Decoder::read_storm_symbols),
    sized(code::HAIL_POSITIVE, "Hail, positive", Decoder::read_storm_symbols),
    sized(code::HAIL_PROBABLE, "Hail, probable", Decoder::read_storm_symbols),
    sized(code::STORM_ID, "Storm ID", Decoder::read_storm_symbols),
    open_ended(code::DIGITAL_RADIALS, "Digital radial data array", Decoder::read_sweep),
    open_ended(code::PRECIPITATION_ARRAY, "Digital precipitation data array",
        Decoder::read_hrap_array),
    open_ended(code::RATE_ARRAY, "Precipitation rate data array", Decoder::read_hrap_array),
    sized(code::HAIL, "Hail", Decoder::read_storm_symbols),
    sized(code::POINT_FEATURES, "Point features", Decoder::read_storm_symbols),
    sized(code::CELL_TREND, "Cell trend data", Decoder::read_cell_trends),
    sized(code::TREND_TIMES, "Cell trend volume scan times", Decoder::read_trend_times),
    sized(code::PAST_POSITIONS, "Past storm positions", Decoder::read_track),
    sized(code::FORECAST_POSITIONS, "Forecast storm positions", Decoder::read_track),
    sized(code::STORM_CIRCLE, "Storm circle", Decoder::read_storm_symbols),
    sized(code::ELEVATED_VORTEX_SIGNATURE, "Elevated tornado vortex signature",
        Decoder::read_storm_symbols),
    open_ended(code::GENERIC_PRODUCT, "Generic product data", Decoder::read_generic),
    open_ended(code::GENERIC_EXTERNAL_DATA, "Generic external data", Decoder::read_generic),
    open_ended(code::DIGITAL_RASTER, "Digital raster data array", Decoder::read_raster),
    open_ended(code::SET_CONTOUR_LEVEL, "Set contour level", Decoder::read_contour_level),
    open_ended(code::LINKED_CONTOUR, "Linked contour vectors", Decoder::read_linked_contour),
    sized(code::UNLINKED_CONTOUR, "Unlinked contour vectors", Decoder::read_vectors),
    open_ended(code::RUN_LENGTH_RADIALS, "Radial data", Decoder::read_sweep),
    open_ended(code::RASTER_BA07, "Raster data", Decoder::read_raster),
    open_ended(code::RASTER_BA0F, "Raster data", Decoder::read_raster),
];

/// Shows a packet code as the ICD does: small ones in decimal, and large ones in hexadecimal.
struct CodeLabel(u16);

impl fmt::Display for CodeLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            code @ ..=0xFF => write!(f, "{code}"),
            code => write!(f, "{code:04X}"),
        }
    }
}

impl Decoder {
    /// Reads packets until `reader` is used up.
    pub fn read_packets(&mut self, reader: &mut Reader<'_>, container: Container) -> Result<()> {
        let top_level = Surroundings {
            container,
            parent_code: None,
            depth: 0,
        };
        self.read_packets_in(reader, top_level)
    }

    fn read_packets_in(
        &mut self,
        reader: &mut Reader<'_>,
        surroundings: Surroundings,
    ) -> Result<()> {
        reader.check_depth(surroundings.depth, "packets")?;
        while let Some(code) = reader.peek_u16(0) {
            let label = CodeLabel(code);
            let Some(kind) = PACKET_TYPES.iter().find(|kind| kind.code == code) else {
                return Err(DecodeError::unsupported(
                    reader.ahead(usize::MAX),
                    format!("packet {label} is not known, so the rest of its layer is skipped"),
                ));
            };
            reader.section(format_args!("Packet {label}: {}", kind.name), |reader| {
                self.read_packet(reader, kind, surroundings)
            })?;
        }
        Ok(())
    }

    fn read_packet(
        &mut self,
        reader: &mut Reader<'_>,
        kind: &PacketType,
        surroundings: Surroundings,
    ) -> Result<()> {
        let start = reader.here();
        reader.u16("Packet code")?;
        let mut packet = Packet {
            code: kind.code,
            span: start,
            surroundings,
        };
        if !kind.has_length {
            return (kind.read)(self, reader, packet);
        }

        let length = reader.count("Length of block", U16)?;
        let mut content = reader.split(length);
        let present = content.len();
        if present < length {
            let label = CodeLabel(kind.code);
            let message =
                format!("packet {label} is cut short: {present} of its {length} bytes are here");
            self.product.warn(start.through(content.here()), message);
        }
        packet.span = reader.since(start);
        let result = (kind.read)(self, &mut content, packet);
        self.product.tolerate(result)?;
        Ok(())
    }

    /// Reads a storm's past or forecast positions, which are further packets within this one.
    fn read_track(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        if !packet.is_nested() {
            reader.spend(Budget::Shapes, 1)?;
            self.tracks.push(Track {
                span: packet.span,
                storm_at: self.latest_storm,
            });
        }
        let inside = Surroundings {
            container: packet.surroundings.container,
            parent_code: Some(packet.code),
            depth: packet.surroundings.depth + 1,
        };
        self.read_packets_in(reader, inside)
    }

    /// Takes a symbol or label on the map for the storm that the next tracks belong to.
    fn note_storm(&mut self, at: Point, packet: Packet) {
        if !packet.is_nested() && !packet.is_on_graphic_page() {
            self.latest_storm = Some(at);
        }
    }

    fn read_position(&self, reader: &mut Reader<'_>, container: Container) -> Result<Position> {
        let meaning =
            if container == Container::GraphicPage || self.spec.layout == ContentLayout::Page {
                Unit("px")
            } else {
                Scaled(0.25, "km")
            };
        Ok(Position {
            i: reader.number("I", I16, meaning)? as i16,
            j: reader.number("J", I16, meaning)? as i16,
        })
    }

    /// Reads a position in the picture, and returns it in the product's local coordinates.
    fn read_point(&self, reader: &mut Reader<'_>) -> Result<Point> {
        let position = self.read_position(reader, Container::Layer)?;
        Ok(self.local_point(position))
    }

    /// Converts to kilometres on the map, or to pixels on a page. Both have y up.
    fn local_point(&self, Position { i, j }: Position) -> Point {
        match self.spec.layout {
            ContentLayout::Page => Point::new(f64::from(i), -f64::from(j)),
            _ => Point::new(f64::from(i) / 4.0, f64::from(j) / 4.0),
        }
    }
}
