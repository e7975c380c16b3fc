//! FCM: the "Redbook" charts of FCM-S2-1994. Modes and submodes are octal, as in the standard.

mod backgrounds;
mod binary;
mod control;
mod element;
mod former_name;
mod framing;
mod grid;
mod grid_placement;
mod guesses;
mod known_charts;
mod labels;
mod legend;
mod map_block;
mod mnemonics;
mod names;
mod placement;
mod raster;
mod satellite;
mod stations;
mod text;
mod times;
mod upper_air;
mod vectors;

use std::collections::HashMap;

use kurbo::Point;
#[cfg(test)]
pub use mnemonics::symbol_names;

use super::context::Budget;
use super::envelope::Heading;
use super::meaning::Meaning::*;
use super::reader::Width::*;
use super::{DecodeError, Reader, Result};
use crate::scene::{Colour, Content, CoordinateSystem, Format, Node, Product, Span, Typeface};
use framing::Block;
use guesses::Guess;

type BlockReader = fn(&mut Chart, &mut Reader<'_>, Block) -> Result<()>;

/// Table 3-3, and 4/21, which real charts use in place of 1/10.
#[rustfmt::skip]
const BLOCKS: &[(u8, u8, &str, BlockReader)] = &[
    (1, 0o1, "Product identification", Chart::identification),
    (1, 0o2, "End of product", Chart::end),
    (1, 0o3, "Classification", Chart::classification),
    (1, 0o4, "Plot parameters", Chart::plot_parameters),
    (1, 0o5, "Data and field widths", Chart::widths),
    (1, 0o6, "Product information", Chart::information),
    (1, 0o7, "Line information", Chart::line_information),
    (1, 0o10, "Map background", Chart::map_background),
    (1, 0o11, "Active font", Chart::font),
    (1, 0o12, "Colour palette", Chart::palette),
    (3, 0o1, "Formatted binary data", Chart::binary_data),
    (3, 0o20, "Station definition", Chart::station_definition),
    (3, 0o21, "Data description, option 1", Chart::data_description),
    (3, 0o22, "Data description, option 2", Chart::data_description),
    (3, 0o23, "Data sequence", Chart::data_sequence),
    (3, 0o30, "Sounding satellite definition", Chart::orbit_definition),
    (4, 0o1, "Absolute vectors", Chart::absolute_vectors),
    (4, 0o2, "Relative vectors", Chart::relative_vectors),
    (4, 0o3, "Pen command vectors", Chart::pen_command_vectors),
    (4, 0o4, "Variable exception vectors", Chart::exception_vectors),
    (4, 0o5, "Long/short relative vectors", Chart::long_short_vectors),
    (4, 0o6, "Point-slope vector", Chart::point_slope_vector),
    (4, 0o7, "Wind barb vectors", Chart::barb_vectors),
    (4, 0o10, "Arrows", Chart::arrows),
    (4, 0o11, "Arcs", Chart::arcs),
    (4, 0o12, "Curve", Chart::absolute_vectors),
    (4, 0o20, "Graphic product definition", Chart::graphic_definition),
    (4, 0o21, "Map background", Chart::map_background),
    (4, 0o30, "Graphic parameters", Chart::graphic_parameters),
    (5, 0o1, "Characters", Chart::characters),
    (5, 0o2, "Plot data", Chart::plot_data),
    (5, 0o3, "Wind barbs", Chart::wind_barbs),
    (5, 0o4, "Message text", Chart::message_text),
    (5, 0o20, "Message definition", Chart::message_definition),
    (6, 0o1, "Raster data", Chart::raster_data),
    (6, 0o20, "Satellite product definition", Chart::satellite_definition),
    (6, 0o30, "Pixel product definition", Chart::pixel_definition),
    (6, 0o40, "Image product definition", Chart::image_definition),
    (6, 0o41, "Geosynchronous image description", Chart::geosynchronous_description),
    (6, 0o42, "Polar image description", Chart::polar_description),
    (7, 0o1, "Band index data", Chart::band_indexes),
    (7, 0o20, "Grid definition", Chart::grid_definition),
];

fn find_block(mode: u8, submode: u8) -> Option<(&'static str, BlockReader)> {
    let listed = BLOCKS
        .iter()
        .find(|row| (row.0, row.1) == (mode, submode))
        .map(|row| (row.2, row.3));
    listed.or((mode == 2).then_some(("System data", Chart::system_data)))
}

pub fn recognise(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0 | 0x40, 12..=40, 1, 1, ..] | [0xC1, 1, _, _, _, _, b'A'..=b'Z', ..]
    )
}

/// A product as it is read. Blocks set state that later ones use.
struct Chart {
    product: Product,
    heading: Heading,
    identity: names::Identity,
    style: control::DrawingState,
    palette: HashMap<u32, Colour>,
    widths: HashMap<(u8, u8), control::Widths>,
    typeface: Typeface,
    /// GEMPAK sends a symbol's centre, where the standard has its lower left corner.
    is_from_gempak: bool,
    /// The value of the next line, from 1/7.
    line_label: Option<String>,
    place: placement::Place,
    plot_text: upper_air::PlotText,
    binary: binary::Binary,
    raster: raster::Raster,
    grid: Option<grid::Grid>,
    message: String,
}

pub fn decode(reader: &mut Reader<'_>, heading: &Heading) -> Result<Product> {
    let mut chart = Chart {
        product: Product::new(Format::Fcm),
        heading: heading.clone(),
        identity: names::Identity::default(),
        style: control::DrawingState::default(),
        palette: HashMap::new(),
        widths: HashMap::new(),
        typeface: Typeface::default(),
        is_from_gempak: false,
        line_label: None,
        place: placement::Place::default(),
        plot_text: upper_air::PlotText::default(),
        binary: binary::Binary::default(),
        raster: raster::Raster::default(),
        grid: None,
        message: String::new(),
    };
    let (start, mut is_first) = (reader.here(), true);
    loop {
        if reader.is_empty() || (!is_first && recognise(reader.rest())) {
            chart.product.warn_cut_short(
                reader.behind(1),
                "the product is cut short: it has no end block",
            );
            break;
        }
        let Some((block, mut data)) = framing::next(reader, &mut chart.product)? else {
            continue;
        };
        let result = match find_block(block.mode, block.submode) {
            Some((_, read)) => read(&mut chart, &mut data, block),
            None => Err(DecodeError::unsupported(
                block.span,
                format!("block {block} is not in the standard, and is skipped"),
            )),
        };
        match std::mem::take(&mut is_first) {
            true => result?,
            false => drop(chart.product.tolerate(result)?),
        }
        data.padding(
            "Fill",
            if data.rest().iter().all(|&byte| byte == 0 || byte == b' ') {
                usize::MAX
            } else {
                0
            },
        );
        if (block.mode, block.submode) == (1, 2) {
            break;
        }
    }
    chart.complete(reader, reader.since(start))?;
    Ok(chart.product)
}

impl Chart {
    fn complete(&mut self, reader: &Reader<'_>, span: Span) -> Result<()> {
        self.finish_grid(reader)?;
        self.finish_plot_text(reader)?;
        self.place_drawing(span);
        self.finish_raster(reader)?;
        self.finish_binary(reader)?;
        let former_name = self.former_name();
        self.gather_legend();
        self.tie_labels();
        if !self.message.is_empty() {
            self.product
                .page("Message", std::mem::take(&mut self.message).trim_end());
        }
        self.product.name = former_name;
        self.product.keep_former_name();
        self.name_product();
        self.date_product();
        if self.product.scene.children().is_empty()
            && self.product.pages.is_empty()
            && self.product.tables.is_empty()
        {
            self.product
                .notices
                .push("The chart holds nothing to draw".into());
        }
        Ok(())
    }

    /// Adds a shape under the zoom rule in force. It gets its frame when the product's place is known.
    fn add(
        &mut self,
        reader: &Reader<'_>,
        group: &str,
        name: &'static str,
        content: impl Into<Content>,
        span: Span,
    ) -> Result<&mut Node> {
        reader.spend(Budget::Shapes, 1)?;
        Ok(self.product.add(
            group,
            Node {
                zoom: self.style.zoom,
                ..Node::new(name, content, CoordinateSystem::Page, span)
            },
        ))
    }

    fn guess(&mut self, guess: Guess, span: Span) {
        self.product.warn(span, guess.warning());
    }

    /// Own coordinates from M and N, or from a step in them.
    fn point(&self, m: f64, n: f64) -> Point {
        // Longitudes are positive to the west throughout the standard.
        if self.place.is_in_degrees() {
            Point::new(-n / 100.0, m / 100.0)
        } else {
            Point::new(m, n)
        }
    }

    fn read_point(&self, reader: &mut Reader<'_>) -> Result<Point> {
        let [m, n] = reader.numbers([("M", I16, Plain), ("N", I16, Plain)])?;
        Ok(self.point(m as f64, n as f64))
    }
}

/// The low `bits` of a word as a two's complement number.
fn signed(word: u32, bits: u32) -> i32 {
    (word << (32 - bits)) as i32 >> (32 - bits)
}
