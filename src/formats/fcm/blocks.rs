//! The kinds of block, and the method that reads each. To support a new block, add a row here.

use std::fmt;

use super::Chart;
use crate::formats::{Reader, Result};
use crate::scene::Span;

/// The mode whose blocks each sender defines for itself.
pub const SYSTEM_DATA_MODE: u8 = 2;
/// The mode of text and symbols.
pub const TEXT_MODE: u8 = 5;

/// A block's mode and submode, which say what it contains.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BlockCode {
    pub mode: u8,
    pub submode: u8,
}

impl BlockCode {
    pub const IDENTIFICATION: Self = Self::new(1, 0o1);
    pub const END_OF_PRODUCT: Self = Self::new(1, 0o2);
    pub const PLOT_PARAMETERS: Self = Self::new(1, 0o4);
    pub const CHARACTERS: Self = Self::new(5, 0o1);
    pub const PLOT_DATA: Self = Self::new(5, 0o2);
    pub const MESSAGE_TEXT: Self = Self::new(5, 0o4);

    pub const fn new(mode: u8, submode: u8) -> Self {
        Self { mode, submode }
    }
}

/// One block of a product. It prints as its code, such as "4/20".
#[derive(Clone, Copy)]
pub struct Block {
    pub code: BlockCode,
    /// The whole block, with its header and checksum.
    pub span: Span,
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:o}/{:o}", self.code.mode, self.code.submode)
    }
}

/// Reads a block's data: the bytes between its header and its checksum.
type ReadBlock = fn(&mut Chart, &mut Reader<'_>, Block) -> Result<()>;

/// What a block is called and how it is read.
#[derive(Clone, Copy)]
pub(super) struct BlockKind {
    pub name: &'static str,
    pub read: ReadBlock,
}

/// Looks a block up in Table 3-3. Block 4/21 is not in that table, but real charts use it in place
/// of 1/10.
#[rustfmt::skip]
pub(super) fn kind_of(code: BlockCode) -> Option<BlockKind> {
    let kind = |name: &'static str, read: ReadBlock| Some(BlockKind { name, read });
    match (code.mode, code.submode) {
        (1, 0o1) => kind("Product identification", Chart::read_identification),
        (1, 0o2) => kind("End of product", Chart::read_end_of_product),
        (1, 0o3) => kind("Classification", Chart::read_classification),
        (1, 0o4) => kind("Plot parameters", Chart::read_plot_parameters),
        (1, 0o5) => kind("Data and field widths", Chart::read_bit_layout),
        (1, 0o6) => kind("Product information", Chart::read_product_information),
        (1, 0o7) => kind("Line information", Chart::read_line_information),
        (1, 0o10) => kind("Map background", Chart::read_map_background),
        (1, 0o11) => kind("Active font", Chart::read_font),
        (1, 0o12) => kind("Colour palette", Chart::read_palette),

        (2, _) => kind("System data", Chart::read_system_data),

        (3, 0o1) => kind("Formatted binary data", Chart::read_records),
        (3, 0o20) => kind("Station definition", Chart::read_station_definition),
        (3, 0o21) => kind("Data description, option 1", Chart::read_option_1_description),
        (3, 0o22) => kind("Data description, option 2", Chart::read_option_2_description),
        (3, 0o23) => kind("Data sequence", Chart::read_data_sequence),
        (3, 0o30) => kind("Sounding satellite definition", Chart::read_orbit_definition),

        (4, 0o1) => kind("Absolute vectors", Chart::read_absolute_vectors),
        (4, 0o2) => kind("Relative vectors", Chart::read_relative_vectors),
        (4, 0o3) => kind("Pen command vectors", Chart::read_pen_command_vectors),
        (4, 0o4) => kind("Variable exception vectors", Chart::read_exception_vectors),
        (4, 0o5) => kind("Long/short relative vectors", Chart::read_long_short_vectors),
        (4, 0o6) => kind("Point-slope vector", Chart::read_point_slope_vector),
        (4, 0o7) => kind("Wind barb vectors", Chart::read_barb_vectors),
        (4, 0o10) => kind("Arrows", Chart::read_arrows),
        (4, 0o11) => kind("Arcs", Chart::read_arcs),
        (4, 0o12) => kind("Curve", Chart::read_curve),
        (4, 0o20) => kind("Graphic product definition", Chart::read_graphic_definition),
        (4, 0o21) => kind("Map background", Chart::read_map_background),
        (4, 0o30) => kind("Graphic parameters", Chart::read_graphic_parameters),

        (5, 0o1) => kind("Characters", Chart::read_characters),
        (5, 0o2) => kind("Plot data", Chart::read_plot_data),
        (5, 0o3) => kind("Wind barbs", Chart::read_wind_barbs),
        (5, 0o4) => kind("Message text", Chart::read_message_text),
        (5, 0o20) => kind("Message definition", Chart::read_message_definition),

        (6, 0o1) => kind("Raster data", Chart::read_raster_data),
        (6, 0o20) => kind("Satellite product definition", Chart::read_satellite_definition),
        (6, 0o30) => kind("Pixel product definition", Chart::read_pixel_definition),
        (6, 0o40) => kind("Image product definition", Chart::read_image_definition),
        (6, 0o41) => kind("Geosynchronous image description", Chart::read_geosynchronous_image),
        (6, 0o42) => kind("Polar image description", Chart::read_polar_image),

        (7, 0o1) => kind("Band index data", Chart::read_band_indexes),
        (7, 0o20) => kind("Grid definition", Chart::read_grid_definition),

        _ => None,
    }
}
