//! Decodes FCM products: the "Redbook" charts of the standard FCM-S2-1994.
//!
//! A product is a sequence of blocks. Each has a mode and a submode, which the standard writes in
//! octal: "4/20" is mode 4, submode 0o20. Figure, table and section numbers in these modules refer
//! to the standard.
//!
//! 1. [`framing`] finds each block, and [`blocks`] names the method of [`Chart`] that reads it.
//! 2. That method adds shapes to the product, or sets state that later blocks use.
//! 3. After the last block, [`Chart::finish`] does what needs the whole product: it places the
//!    shapes on the earth, finds the legend, and chooses the name and the time.
//!
//! | Mode | Content                      | Module                     |
//! |------|------------------------------|----------------------------|
//! | 1    | Control                      | [`control`], [`style`]     |
//! | 2    | The sender's private data    | [`system_data`]            |
//! | 3    | Formatted binary records     | [`records`]                |
//! | 4    | Vectors and the chart's area | [`vectors`], [`placement`] |
//! | 5    | Text and symbols             | [`text`]                   |
//! | 6    | Raster images                | [`raster`]                 |
//! | 7    | Grids                        | [`grid`]                   |
//!
//! The standard calls a point's two coordinates M and N. [`Chart::local_point`] turns them into
//! local coordinates, which have x to the right or east and y up or north.
//!
//! The decoder may use `scene`, `geo` and the common parts of `formats`.

mod bits;
mod blocks;
mod control;
mod framing;
mod grid;
mod guesses;
mod naming;
mod placement;
mod raster;
mod records;
mod style;
mod system_data;
mod tables;
mod text;
mod times;
mod upper_air;
mod vectors;

use std::collections::HashMap;

use kurbo::Point;
#[cfg(test)]
pub use tables::symbols::symbol_names;

use super::budget::Budget;
use super::envelope::Heading;
use super::meaning::Meaning::Plain;
use super::reader::Width::I16;
use super::{DecodeError, Reader, Result};
use crate::formats::reader::Item;
use crate::scene::{Content, CoordinateSystem, Field, Format, Node, Product, Span};
use blocks::{Block, BlockCode};
use guesses::Guess;

/// Whether `bytes` begin with a product identification block (1/1).
pub fn recognise(bytes: &[u8]) -> bool {
    let has_length = matches!(bytes, [0 | 0x40, 12..=40, 1, 1, ..]);
    // Without a length there is less to go by, so the classification must be a letter.
    let has_no_length = matches!(bytes, [0xC1, 1, _, _, _, _, b'A'..=b'Z', ..]);
    has_length || has_no_length
}

/// Reads one product, up to and including its end block.
///
/// Damage to the first block is an error. Damage to a later one is a warning, and reading goes on.
pub fn decode(reader: &mut Reader<'_>, heading: &Heading) -> Result<Product> {
    let mut chart = Chart::new(heading);
    let start = reader.here();
    let mut is_first_block = true;
    loop {
        if reader.is_empty() || (!is_first_block && recognise(reader.rest())) {
            chart.product.warn_cut_short(
                reader.behind(1),
                "the product is cut short: it has no end block",
            );
            break;
        }
        let Some((block, mut data)) = framing::next_block(reader, &mut chart.product)? else {
            continue;
        };
        let result = chart.read_block(&mut data, block);
        if is_first_block {
            result?;
            is_first_block = false;
        } else {
            chart.product.tolerate(result)?;
        }
        skip_fill(&mut data);
        if block.code == BlockCode::END_OF_PRODUCT {
            break;
        }
    }
    chart.finish(reader, reader.since(start))?;
    Ok(chart.product)
}

/// Marks the rest of a block as fill if it is all zeros and spaces. Anything else stays unread,
/// which gives a warning later.
fn skip_fill(data: &mut Reader<'_>) {
    let is_fill = data.rest().iter().all(|&byte| byte == 0 || byte == b' ');
    data.padding("Fill", if is_fill { usize::MAX } else { 0 });
}

/// A product while it is being read, with the state that earlier blocks leave for later ones.
struct Chart {
    product: Product,
    /// The WMO heading of the product's envelope, which may be empty.
    heading: Heading,
    identity: naming::Identity,
    times: times::Times,
    style: style::Style,
    /// How the values of each kind of data block are packed, from 1/5 blocks.
    bit_layouts: HashMap<BlockCode, bits::BitLayout>,
    /// GEMPAK sends a symbol's centre, where the standard has its lower left corner.
    is_from_gempak: bool,
    placement: placement::Placement,
    upper_air_text: upper_air::UpperAirText,
    records: records::Records,
    /// The raster whose blocks are arriving.
    raster: raster::Raster,
    /// The grid whose blocks are arriving.
    grid: Option<grid::Grid>,
    /// The text of all 5/4 blocks so far.
    message: String,
}

impl Chart {
    fn new(heading: &Heading) -> Self {
        Self {
            product: Product::new(Format::Fcm),
            heading: heading.clone(),
            identity: naming::Identity::default(),
            times: times::Times::default(),
            style: style::Style::default(),
            bit_layouts: HashMap::new(),
            is_from_gempak: false,
            placement: placement::Placement::default(),
            upper_air_text: upper_air::UpperAirText::default(),
            records: records::Records::default(),
            raster: raster::Raster::default(),
            grid: None,
            message: String::new(),
        }
    }

    fn read_block(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let Some(kind) = blocks::kind_of(block.code) else {
            return Err(DecodeError::unsupported(
                block.span,
                format!("block {block} is not in the standard, and is skipped"),
            ));
        };
        (kind.read)(self, data, block)
    }

    /// Completes the product after its last block. `product_span` covers all of its blocks.
    fn finish(&mut self, reader: &Reader<'_>, product_span: Span) -> Result<()> {
        self.finish_grid(reader)?;
        self.finish_upper_air_plot(reader)?;
        self.place_shapes(product_span);
        self.finish_raster(reader)?;
        self.finish_records(reader)?;

        self.record_former_name();
        self.extract_legend();
        self.link_labels();
        if !self.message.is_empty() {
            self.product.page("Message", self.message.trim_end());
        }
        self.name_product();
        self.date_product();
        self.clear_furniture();
        self.measure_drawing();

        let product = &mut self.product;
        if product.scene.children().is_empty()
            && product.pages.is_empty()
            && product.tables.is_empty()
        {
            product
                .notices
                .push("The chart holds nothing to draw".into());
        }
        Ok(())
    }

    /// Adds a line or a mark to a group, under the zoom rule in force. It lies on a page until
    /// [`Self::place_shapes`] gives it a coordinate system.
    fn add_shape(
        &mut self,
        reader: &Reader<'_>,
        group: &str,
        name: &'static str,
        content: impl Into<Content>,
        span: Span,
    ) -> Result<&mut Node> {
        reader.spend(Budget::Shapes, 1)?;
        let mut node = Node::new(name, content, CoordinateSystem::Page, span);
        node.zoom = self.style.zoom;
        Ok(self.product.add(group, node))
    }

    /// Adds a raster or a grid. `code` says what the field's name says, in the file's codes.
    fn add_field(
        &mut self,
        field: Field,
        code: String,
        coordinate_system: CoordinateSystem,
        span: Span,
    ) {
        self.identity.first_field_code.get_or_insert(code);
        self.product.add_field(field, coordinate_system, span);
    }

    fn warn_of_guess(&mut self, guess: Guess, span: Span) {
        self.product.warn(span, guess.warning());
    }

    /// Converts M and N, or a step in them, to local coordinates.
    fn local_point(&self, m: f64, n: f64) -> Point {
        if self.placement.is_in_degrees() {
            // M is latitude and N is longitude, in hundredths of a degree. Longitudes are positive
            // to the west throughout the standard.
            Point::new(-n / 100.0, m / 100.0)
        } else {
            Point::new(m, n)
        }
    }

    /// Reads M and N, and returns the point in local coordinates.
    fn read_point(&self, data: &mut Reader<'_>) -> Result<Point> {
        let [m, n] = data.numbers([Item::new("M", I16, Plain), Item::new("N", I16, Plain)])?;
        Ok(self.local_point(m as f64, n as f64))
    }
}
