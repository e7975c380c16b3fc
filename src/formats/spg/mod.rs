//! SPG: the Level III messages of TDWR and WSR-88D radars.
//!
//! "The ICD" is the TDWR's interface control document, number 2620063, and all figures and tables
//! cited here are its own. It counts in halfwords of 16 bits, numbered from 1.
//!
//! Every message starts with a [`header`]. Codes 0 to 15 are status reports, requests and the
//! like, which [`messages`] reads. Any other code is a product, and is decoded in these steps:
//!
//! 1. [`products`] looks the code up, which gives the product's name, geometry and units.
//! 2. [`description`] takes the time and the radar's position from the description block.
//! 3. [`blocks`] unpacks the rest and finds its blocks. They hold [`text_pages`], and [`packets`]
//!    that each add an image, lines or symbols to the scene.
//! 4. [`storms`] and [`wind_profile`] build tables from the text and the shapes.
//! 5. [`extent`], [`derived_facts`], [`title_details`], [`names`] and [`keywords`] fill in what
//!    the file does not state directly.
//!
//! Damage becomes a warning wherever something can still be shown. The decoder uses only `scene`,
//! `geo`, the limits and the helpers that all formats have in common.

mod blocks;
mod classes;
mod codes;
mod dependent;
mod derived_facts;
mod description;
mod extent;
mod features;
mod free_text;
mod generic;
mod halfwords;
mod header;
mod keywords;
mod messages;
mod names;
mod packets;
mod product_table;
mod products;
mod scales;
mod storms;
mod text_pages;
mod title_details;
mod wind_profile;

use kurbo::{Point, Vec2};

use super::budget::Budget;
use super::envelope::Heading;
use super::{DecodeError, Reader, Result};
use crate::limits::{self, MIB};
use crate::scene::{Content, CoordinateSystem, Format, Node, Product, Sizing, Span};
pub use free_text::{decode_free_text, is_free_text};
use halfwords::Halfwords;
pub use header::message_length;
pub use keywords::abbreviations;
use products::{ContentLayout, ProductSpec, Sender};
use storms::Track;
use text_pages::PlacedText;

/// The state of one message while it is decoded.
struct Decoder {
    /// The result so far.
    product: Product,
    /// The message code, which for a product is also its product code.
    code: i64,
    sender: Sender,
    spec: ProductSpec,
    halfwords: Halfwords,
    /// Where shapes lie: in kilometres from the radar, or on a page.
    coordinate_system: CoordinateSystem,
    /// The level of the contours that follow, as set by packet 0802.
    contour_level: u16,
    /// The text packets read so far that are lines of a page, and not labels on the map.
    page_text: Vec<PlacedText>,
    /// The volume times of the cell trends, in seconds since 1970 and oldest first.
    trend_times_s: Vec<f64>,
    /// Where the latest storm symbol or identifier stands. The tracks that follow belong to it.
    latest_storm: Option<Point>,
    /// The packets of past and forecast positions, in the order read.
    tracks: Vec<Track>,
}

/// What a shape is called in the scene.
#[derive(Clone, Copy)]
struct ShapeName {
    /// The top-level group that holds it, which the user can show or hide.
    group: &'static str,
    name: &'static str,
}

impl ShapeName {
    const LABEL: Self = Self::new("Labels", "Label");
    const STORM_CELL: Self = Self::new("Storm cells", "Storm cell");
    const PAST_TRACK: Self = Self::new("Past tracks", "Past track");
    const FORECAST_TRACK: Self = Self::new("Forecast tracks", "Forecast track");

    const fn new(group: &'static str, name: &'static str) -> Self {
        Self { group, name }
    }
}

/// Decodes the message at the start of `reader`, and moves past it.
pub fn decode(reader: &mut Reader<'_>, heading: &Heading) -> Result<Product> {
    let mut product = Product::new(Format::Spg);
    let mut message = split_message(reader, &mut product)?;
    let halfwords = Halfwords::peek(&message);
    let sender = Sender::from_source_id(halfwords.source_id());
    let code = header::read_message_header(&mut message, &mut product, sender)?;
    product.source = radar_letters(heading).unwrap_or_default().to_owned();

    let mut decoder = Decoder {
        product,
        code,
        sender,
        spec: products::find_for_header(code, sender, &halfwords),
        halfwords,
        coordinate_system: CoordinateSystem::Page,
        contour_level: 0,
        page_text: Vec::new(),
        trend_times_s: Vec::new(),
        latest_storm: None,
        tracks: Vec::new(),
    };
    if messages::CODES.contains(&code) {
        let result = decoder.read_message(&mut message);
        decoder.product.tolerate(result)?;
        decoder.name_source();
    } else {
        decoder.read_product(message)?;
    }
    decoder.add_keywords(heading.product_id.get(..3));
    Ok(decoder.product)
}

/// Moves past the message, by the length in its header, and returns a reader of just its bytes.
fn split_message<'a>(reader: &mut Reader<'a>, product: &mut Product) -> Result<Reader<'a>> {
    let length = message_length(reader.rest()).unwrap_or(0);
    if length > limits::RADAR_MESSAGE_BYTES {
        let limit = limits::RADAR_MESSAGE_BYTES / MIB;
        let length_field = reader.after(halfwords::offset_of(halfwords::LENGTH));
        return Err(DecodeError::too_large(
            length_field.ahead(4),
            format!("a radar message of {length} bytes is past the limit of {limit} MiB"),
        ));
    }
    let message = reader.split(length);
    let present = message.len();
    if present < length {
        product.warn_cut_short(
            reader.behind(1),
            format!("the message is cut short: {present} of its {length} bytes are here"),
        );
    }
    Ok(message)
}

/// The radar's identifier in a heading such as `TZ0STL`, whose first three characters name the
/// product.
fn radar_letters(heading: &Heading) -> Option<&str> {
    heading.product_id.get(3..)
}

impl Decoder {
    /// Reads everything after the message header of a product.
    fn read_product(&mut self, mut message: Reader<'_>) -> Result<()> {
        self.read_description(&mut message)?;
        self.read_body(message)?;
        self.add_storm_table();
        self.add_storm_survey();
        self.complete_wind_profile();
        self.set_extent_and_empty_notice();
        self.add_derived_facts();
        self.add_title_details();
        self.name_source();
        self.name_product();
        Ok(())
    }

    /// Adds a line or a mark to the scene, and charges it to the budget of shapes.
    fn add_shape(
        &mut self,
        reader: &Reader<'_>,
        shape: ShapeName,
        content: impl Into<Content>,
        span: Span,
    ) -> Result<&mut Node> {
        reader.spend(Budget::Shapes, 1)?;
        let mut node = Node::new(shape.name, content, self.coordinate_system.clone(), span);
        if self.spec.layout == ContentLayout::Page {
            node.zoom.sizing = Sizing::WithPage;
        }
        Ok(self.product.add(shape.group, node))
    }

    /// Whether the scene has a sweep, a raster or a grid so far.
    fn has_field(&self) -> bool {
        self.product.field_nodes().next().is_some()
    }
}

/// The point at an azimuth and a range from the radar, with x east and y north.
fn polar_point(azimuth_deg: f64, range_km: f64) -> Point {
    (Vec2::from_angle((90.0 - azimuth_deg).to_radians()) * range_km).to_point()
}
