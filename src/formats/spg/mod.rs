//! SPG: the Level III messages of TDWR and WSR-88D radars (ICD 2620063).

mod attributes;
mod blocks;
mod generic;
mod generic_fields;
mod halfwords;
mod images;
mod messages;
mod names;
mod packets;
mod products;
mod scales;
mod storm_links;
mod storms;
mod symbols;
mod trends;
mod wind_profile;

use kurbo::{Point, Rect, Vec2};

use super::context::Budget;
use super::envelope::Heading;
use super::meaning::{self, Meaning::*, day_time};
use super::reader::Width::*;
use super::reader::printable_lines;
use super::{DecodeError, Reader, Result};
use crate::geo::{Georef, LatLon, places};
use crate::limits::{self, MIB};
use crate::scene::units::METRES_PER_FOOT;
use crate::scene::{
    Content, CoordinateSystem, Extent, Format, Node, NodeKind, Product, Site, Sizing, Span,
};
use products::{Layout, Sender, Spec};

/// The message header and the product description block.
const HEADER_BYTES: usize = 120;
const DIVIDER: u16 = 0xFFFF;
/// TDWR algorithms reach 48 nmi whatever the product's code.
const TDWR_REACH_KM: f64 = 90.0;

/// The length that a message gives itself, if the bytes begin like one.
pub fn message_length(bytes: &[u8]) -> Option<usize> {
    let halfword = |number: usize| {
        Some(u16::from_be_bytes(
            *bytes.get(2 * (number - 1)..)?.first_chunk()?,
        ))
    };
    let word = |number: usize| {
        Some((usize::from(halfword(number)?) << 16) + usize::from(halfword(number + 1)?))
    };
    let (code, length) = (halfword(1)? as i16, word(5)?);
    let has_block = if length == 18 {
        matches!(code, 0 | 4 | 8 | 13) && halfword(2)? > 0
    } else {
        halfword(10)? == DIVIDER
    };
    ((-299..=299).contains(&code) && word(3)? <= 86_400 && length >= 18 && has_block)
        .then_some(length)
}

/// Halfwords 1 to 60, by the ICD's numbers.
#[derive(Clone, Copy)]
struct Halfwords([u16; 60]);

impl Halfwords {
    fn unsigned(&self, number: usize) -> u16 {
        self.0.get(number.wrapping_sub(1)).copied().unwrap_or(0)
    }

    fn signed(&self, number: usize) -> f64 {
        f64::from(self.unsigned(number) as i16)
    }

    fn word(&self, number: usize) -> u32 {
        u32::from(self.unsigned(number)) << 16 | u32::from(self.unsigned(number + 1))
    }
}

/// A message as it is read.
struct Decoder {
    product: Product,
    sender: Sender,
    spec: Spec,
    halfwords: Halfwords,
    /// Kilometres from the radar, or a page.
    frame: CoordinateSystem,
    /// The level that colours the contours that follow.
    contour_level: u16,
    /// Text packets that are lines of a page, not labels: position in screen pixels, and words.
    page_text: Vec<(i16, i16, String)>,
    trend_times: Vec<f64>,
    /// Where the latest storm symbol or identifier stands. The tracks that follow are that storm's.
    latest_storm: Option<Point>,
    tracks: Vec<storm_links::Track>,
}

pub fn decode(reader: &mut Reader<'_>, heading: &Heading) -> Result<Product> {
    let length = message_length(reader.rest()).unwrap_or(0);
    if length > limits::RADAR_MESSAGE_BYTES {
        let limit = limits::RADAR_MESSAGE_BYTES / MIB;
        return Err(DecodeError::too_large(
            reader.after(8).ahead(4),
            format!("a radar message of {length} bytes is past the limit of {limit} MiB"),
        ));
    }
    let mut message = reader.split(length);
    let mut product = Product::new(Format::Spg);
    if message.len() < length {
        product.warn_cut_short(
            reader.behind(1),
            format!(
                "the message is cut short: {} of its {length} bytes are here",
                message.len()
            ),
        );
    }
    let halfwords = Halfwords(std::array::from_fn(|index| {
        message.peek_u16(2 * index).unwrap_or(0)
    }));
    let sender = Sender::of(halfwords.unsigned(7));
    let mut header = halfwords::MESSAGE_HEADER;
    if !sender.is_radar() {
        header[0] = halfword("Message code", Plain);
    }
    let [code, day, second, ..] = message.section("Message header", |message| {
        message.facts(&mut product, header)
    })?;
    (product.code, product.time) = (Some(code as i32), day_time(day, second));
    product.source = heading.product_id.get(3..).unwrap_or_default().to_owned();

    let mut spec = products::find(code, sender);
    // No ICD to hand defines product 184, so its header tells whether it has coded thresholds as 185 does.
    if code == 184 && halfwords.signed(31) < 0.0 {
        spec = Spec {
            name: spec.name,
            ..products::find(185, sender)
        };
    }
    let mut decoder = Decoder {
        product,
        sender,
        spec,
        halfwords,
        frame: CoordinateSystem::Page,
        contour_level: 0,
        page_text: Vec::new(),
        trend_times: Vec::new(),
        latest_storm: None,
        tracks: Vec::new(),
    };
    if (0..16).contains(&code) {
        let read = messages::read(&mut decoder, &mut message, code);
        decoder.product.tolerate(read)?;
        decoder.name_source();
    } else {
        decoder.description(&mut message)?;
        decoder.body(message)?;
        decoder.complete()?;
        decoder.add_derived_facts(code);
        decoder.name_source();
        decoder.name_product(code);
    }
    Ok(decoder.product)
}

impl Decoder {
    fn description(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let start = reader.here();
        let read = halfwords::description(reader, &mut self.product, &self.spec);
        reader.group("Product description block", reader.since(start));
        let [
            _,
            lat,
            lon,
            height_ft,
            product_code,
            _,
            _,
            _,
            _,
            scan_day,
            scan_second,
            made_day,
            made_second,
        ] = read?;

        let product = &mut self.product;
        if let Some(code) = product.code.filter(|code| i64::from(*code) != product_code) {
            product.warn(
                reader.since(start),
                format!("the message code is {code} but the product code is {product_code}; it is read as {code}"),
            );
        }
        if self.spec.layout == Layout::Unknown {
            let what = if self.sender.is_radar() {
                "product code is not known: its gate size"
            } else {
                "mosaic is not known: its place"
            };
            product.warn(
                reader.behind(HEADER_BYTES),
                format!("this {what} and scale cannot be told, so bare levels are shown on a page"),
            );
        }
        product.time = day_time(scan_day, scan_second)
            .filter(|_| scan_day > 365)
            .or(day_time(made_day, made_second))
            .or(product.time);
        product.elevation_deg = self.spec.tilt.then(|| self.halfwords.signed(30) / 10.0);
        if product
            .elevation_deg
            .is_some_and(|degrees| !(-5.0..=89.0).contains(&degrees))
        {
            product.warn(
                reader.behind(62),
                "the elevation angle is impossible, so range is counted over the ground",
            );
            product.elevation_deg = None;
        }
        let Some(position) = LatLon::checked(lat as f64 / 1000.0, lon as f64 / 1000.0)
            .filter(|_| lon.abs() <= 360_000 && (lat, lon) != (0, 0))
        else {
            product.warn(
                reader.since(start),
                "the radar's position is not on the earth, so the product is shown on a page",
            );
            return Ok(());
        };
        if !self.sender.is_radar() {
            if let Layout::Mosaic(_) = self.spec.layout {
                self.frame = images::mosaic_georef(position).into();
            }
            return Ok(());
        }
        let reach_km = if self.sender == Sender::Tdwr {
            TDWR_REACH_KM
        } else {
            self.spec.reach_km
        };
        product.site = Some(Site {
            position,
            height_m: height_ft as f64 * METRES_PER_FOOT,
            reach_m: reach_km * 1000.0,
        });
        if let Some(radar) = places::radar_at(position) {
            product.fact("Radar", format!("{} {}", radar.name, radar.region));
        }
        if let Some(radar) = places::radar_elsewhere(&product.source, position) {
            product.warn(
                reader.since(start),
                format!(
                    "the heading names {}, at {}, but the product is drawn where its header says, at {position}",
                    radar.name, radar.position
                ),
            );
        }
        if !matches!(self.spec.layout, Layout::Page | Layout::Unknown) {
            self.frame = Georef::kilometres_from(position).into();
        }
        Ok(())
    }

    /// Everything after the description block, unpacked if need be.
    fn body(&mut self, mut reader: Reader<'_>) -> Result<()> {
        // Halfword 51 is a compression flag only in some products, so the signature decides.
        if !(self.halfwords.unsigned(51) == 1 && reader.rest().starts_with(b"BZh")) {
            return self.blocks(&reader);
        }
        let (span, stated) = (reader.ahead(usize::MAX), self.halfwords.word(52) as usize);
        let mut unpacked = Vec::with_capacity(stated.min(4 * MIB) + 1);
        let stream = bzip2::bufread::BzDecoder::new(reader.data("bzip2 stream", usize::MAX));
        let damage = reader.context.unpack(
            "bzip2",
            stream,
            &mut unpacked,
            limits::RADAR_MESSAGE_BYTES,
            span,
        )?;
        let is_whole = damage.is_none();
        match damage {
            Some(damage) if unpacked.is_empty() => {
                self.product.warn(
                    span,
                    format!("{}, and none of it can be unpacked", damage.message),
                );
                return Ok(());
            }
            Some(damage) => self
                .product
                .warn(span, format!("{}; values may be wrong", damage.message)),
            None if unpacked.len() != stated => self.product.warn(
                span,
                format!(
                    "the stream unpacks to {} bytes, not the {stated} in the header",
                    unpacked.len()
                ),
            ),
            None => {}
        }
        let body = reader.context.open("Unpacked bzip2 stream", &unpacked);
        self.blocks(&body)?;
        if is_whole {
            body.warn_of_unread(&mut self.product);
        }
        Ok(())
    }

    /// Own coordinates from a packet's I and J.
    fn point(&self, i: i16, j: i16) -> Point {
        match self.spec.layout {
            Layout::Page => Point::new(i.into(), -f64::from(j)),
            _ => Point::new(f64::from(i) / 4.0, f64::from(j) / 4.0),
        }
    }

    fn add(
        &mut self,
        reader: &Reader<'_>,
        group: &str,
        name: &'static str,
        content: impl Into<Content>,
        span: Span,
    ) -> Result<&mut Node> {
        reader.spend(Budget::Shapes, 1)?;
        let mut node = Node::new(name, content, self.frame.clone(), span);
        if self.spec.layout == Layout::Page {
            node.zoom.sizing = Sizing::WithPage;
        }
        Ok(self.product.add(group, node))
    }

    /// Works out what the blocks leave to the end: tables, the home, and what to say of an empty product.
    fn complete(&mut self) -> Result<()> {
        storms::tabulate(&mut self.product, &self.frame, &self.tracks);
        wind_profile::complete(&mut self.product);
        let product = &mut self.product;
        let has_field = product.field_nodes().next().is_some();
        let has_shapes = product.scene.children().iter().any(|group| group.shown);
        if self.spec.layout == Layout::Text && !has_shapes {
            return Ok(());
        }
        if has_field {
            let reach_km = product
                .extent
                .as_ref()
                .map_or(0.0, |extent| extent.bounds.size().max_side() / 2.0);
            let is_sweep = product
                .scene
                .descendants()
                .any(|node| node.kind() == NodeKind::Radials);
            if is_sweep && let Some(site) = &mut product.site {
                site.reach_m = reach_km * 1000.0;
            }
            // A TDWR fills only the middle of a raster that is sized for the WSR-88D.
            if let (Some(site), Some(extent), Layout::Raster(_)) =
                (product.site, &mut product.extent, self.spec.layout)
            {
                let km = site.reach_m / 1000.0;
                extent.bounds = extent.bounds.intersect(Rect::new(-km, -km, km, km));
            }
        } else if let Some(km) = product
            .site
            .map(|site| site.reach_m / 1000.0)
            .filter(|_| self.frame != CoordinateSystem::Page)
        {
            let reach = Rect::new(-km, -km, km, km);
            let farthest = product.scene.local_bounds(&[]).map_or(km, |bounds| {
                [bounds.x0, bounds.x1, bounds.y0, bounds.y1]
                    .into_iter()
                    .fold(km, |far, edge| far.max(edge.abs()))
            });
            product.extent = Some(Extent {
                coordinate_system: self.frame.clone(),
                bounds: reach.scale_from_origin(farthest.min(600.0) / km),
            });
        } else {
            product.fit_extent_to_scene(CoordinateSystem::Page);
        }
        if !has_shapes && product.notices.is_empty() {
            product.notices.push(
                if product.warnings.is_empty() {
                    self.spec.when_empty
                } else {
                    "No data could be read"
                }
                .into(),
            );
        }
        Ok(())
    }
}

pub fn is_free_text(bytes: &[u8], heading: &Heading) -> bool {
    let is_text = bytes
        .iter()
        .take(64)
        .all(|&byte| (b' '..=b'~').contains(&byte) || byte.is_ascii_whitespace() || byte == 3);
    let is_headed = heading.wmo.starts_with("NO") || heading.product_id.starts_with("FTM");
    is_text
        && !bytes.is_empty()
        && (is_headed || bytes.trim_ascii_start().starts_with(b"Message Date:"))
}

/// Free text as the feeds carry it, with no binary header.
pub fn decode_free_text(reader: &mut Reader<'_>, heading: &Heading) -> Result<Product> {
    let mut product = Product::new(Format::Spg);
    let text = printable_lines(reader.characters("Free text", reader.len())?);
    let stamp = text
        .lines()
        .find_map(|line| line.trim().strip_prefix("Message Date:"))
        .map(|stamp| stamp.split_whitespace().collect::<Vec<_>>().join(" "));
    let sent =
        stamp.and_then(|stamp| jiff::civil::DateTime::strptime("%b %d %Y %H:%M:%S", stamp).ok());
    product.time = sent.and_then(|sent| jiff::tz::Offset::UTC.to_timestamp(sent).ok());
    product.source = heading
        .product_id
        .get(3..)
        .unwrap_or(heading.centre())
        .to_owned();
    product.name = "Free text message".into();
    product.fact("Sent", meaning::show_time(product.time));
    product.page("Free text message", text);
    Ok(product)
}

/// East and north, from an azimuth and a range.
fn polar_point(azimuth_deg: f64, range: f64) -> Point {
    (Vec2::from_angle((90.0 - azimuth_deg).to_radians()) * range).to_point()
}

const fn halfword(name: &'static str, meaning: meaning::Meaning) -> super::reader::Item {
    (name, I16, meaning)
}

const BLOCK_DIVIDER: super::reader::Item = halfword("Block divider", Spare);
const TENTHS_OF_DEGREE: meaning::Meaning = Scaled(0.1, "°");
