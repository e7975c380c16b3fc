//! Builds the blocks that the FCM tests need, from named parts.

use crate::formats::samples::chart::{block, product};
use crate::formats::samples::halfwords;

// The coordinate flags of a definition block.
pub const IN_DEGREES: i32 = 0;
pub const IN_PIXELS: i32 = 2;
/// The PI set of a product that has no standard map window.
pub const NO_PI_SET: i32 = 0;
/// The top bit of a point's N word.
pub const FLAG: i32 = 0x8000;

// Codes of Table C2-4.
pub const KELVIN: u8 = 0o1;
pub const CELSIUS: u8 = 0o2;
pub const METRES: u8 = 0o3;
pub const METRES_PER_SECOND: u8 = 0o4;
pub const KNOTS: u8 = 0o5;
pub const HECTOPASCALS: u8 = 0o7;
pub const GEOPOTENTIAL_METRES: u8 = 0o13;
pub const NO_UNIT: u8 = 0o20;
pub const DIRECTION_DEGREES: u8 = 0o37;
pub const KILOMETRES: u8 = 0o50;
pub const POSITION_DEGREES: u8 = 0o55;

/// A chart 1,000 pixels square, from 30°N 110°W to 50°N 80°W on a polar stereographic map.
pub fn chart(blocks: &[Vec<u8>]) -> Vec<u8> {
    let map = MapBlock {
        upper_left: [5077, 11_634],
        upper_right: [5000, 8000],
        lower_right: [2960, 8765],
        lower_left: [3000, 11_000],
        vertical_west: 10_000,
        standard_lats: [6000, 9900],
    };
    let definition = definition_in_pixels(NO_PI_SET, [1000, 1000]);
    product(&[&[definition, map.block()], blocks].concat())
}

/// A block whose data are all halfwords.
pub fn halfword_block(mode: u8, submode: u8, numbers: &[i32]) -> Vec<u8> {
    block(mode, submode, &halfwords(numbers))
}

/// Block 4/20, with area code 22. `period` is the month, day, hour and minute of each of its ends.
pub fn definition(
    pi_set: i32,
    coordinate_flag: i32,
    lower_left: [i32; 2],
    upper_right: [i32; 2],
    period: [u8; 8],
) -> Vec<u8> {
    let map_scale = 0;
    let area_and_label_codes = 22 << 8;
    let data = [
        halfwords(&[
            (pi_set << 8) | coordinate_flag,
            map_scale,
            area_and_label_codes,
        ]),
        halfwords(&lower_left),
        halfwords(&upper_right),
        period.to_vec(),
    ];
    block(4, 0o20, &data.concat())
}

/// Block 4/20 for a chart of this width and height, with no valid time.
pub fn definition_in_pixels(pi_set: i32, size: [i32; 2]) -> Vec<u8> {
    definition(pi_set, IN_PIXELS, [0, 0], size, [0; 8])
}

/// Block 4/20 with no valid time. The corners are in hundredths of a degree north and west.
pub fn definition_in_degrees(lower_left: [i32; 2], upper_right: [i32; 2]) -> Vec<u8> {
    definition(NO_PI_SET, IN_DEGREES, lower_left, upper_right, [0; 8])
}

/// The fields of block 4/21, in hundredths of a degree north and west.
#[derive(Clone, Copy)]
pub struct MapBlock {
    pub upper_left: [i32; 2],
    pub upper_right: [i32; 2],
    pub lower_right: [i32; 2],
    pub lower_left: [i32; 2],
    pub vertical_west: i32,
    /// A second latitude past 90° is unused.
    pub standard_lats: [i32; 2],
}

impl MapBlock {
    pub fn block(self) -> Vec<u8> {
        let corners = [
            self.upper_left,
            self.upper_right,
            self.lower_right,
            self.lower_left,
        ];
        let corner_count = 4;
        let data = [
            halfwords(&[corner_count]),
            halfwords(&corners.concat()),
            halfwords(&[self.vertical_west]),
            halfwords(&self.standard_lats),
            b"SAMPLE".to_vec(),
        ];
        block(4, 0o21, &data.concat())
    }
}

/// Block 2/2, with this three-character AFOS code.
pub fn afos_header(code: &str) -> Vec<u8> {
    let data = format!("\x01\0@\0\x7F\x000NMCGPH{code}\0\0\0\0\0\0\0\0");
    block(2, 2, data.as_bytes())
}

/// Puts a WMO heading before a product.
pub fn with_heading(heading: &str, product: &[u8]) -> Vec<u8> {
    [format!("{heading} KWBC 151200\r\r\n").as_bytes(), product].concat()
}

/// Gives a product characters 2 to 10 of its identifier.
pub fn with_identifier(identifier: &str, mut product: Vec<u8>) -> Vec<u8> {
    product[11..20].copy_from_slice(identifier.as_bytes());
    product
}

/// One element of a 3/21 block.
#[derive(Clone, Copy)]
pub struct Element {
    pub mnemonic: &'static str,
    bytes: u8,
    units_code: u8,
    /// The stored number is multiplied by ten to this power.
    exponent: i8,
}

pub const fn element(mnemonic: &'static str, bytes: u8, units_code: u8, exponent: i8) -> Element {
    Element {
        mnemonic,
        bytes,
        units_code,
        exponent,
    }
}

/// Block 3/21, promising one section in which the elements follow one another.
pub fn description(elements: &[Element]) -> Vec<u8> {
    let section_bytes: u8 = elements.iter().map(|element| element.bytes).sum();
    let mut data = vec![elements.len() as u8, section_bytes, 0, 1];
    let mut start_byte = 4;
    for element in elements {
        let mantissa = 1;
        data.extend(format!("{:4}", element.mnemonic).bytes());
        data.extend([start_byte, element.bytes, 0, element.units_code]);
        data.extend([mantissa, element.exponent as u8, 0, 0]);
        start_byte += element.bytes;
    }
    block(3, 0o21, &data)
}

/// Block 6/1. A row, column or line length of -1 is one that the block does not give.
pub fn raster_data(row: i32, column: i32, line_length: i32, pixels: &[u8]) -> Vec<u8> {
    let position = halfwords(&[row, column, line_length]);
    block(6, 1, &[position.as_slice(), pixels].concat())
}

/// Block 6/20, for an image of 20 nmi pixels centred on 40°N 80°W. Data type 1 is infrared.
pub fn satellite_definition(data_type: i32, columns: i32, rows: i32) -> Vec<u8> {
    let pi_and_gi_sets = vec![40, 0];
    let vertical_west = 8000;
    let resolution_and_type = (200 << 8) | data_type;
    let enhancement_and_pixel_centre = vec![0; 6];
    let title_length = vec![0];
    let data = [
        pi_and_gi_sets,
        b"G8".to_vec(),
        halfwords(&[vertical_west, resolution_and_type, columns, rows]),
        enhancement_and_pixel_centre,
        halfwords(&[4000, 8000]),
        title_length,
    ];
    block(6, 0o20, &data.concat())
}

/// The fields of block 7/20 that the tests set. The grid is square, its rows run from the bottom,
/// and its vertical meridian is 80°W.
#[derive(Clone, Copy, Default)]
pub struct GridDefinition {
    pub pi_set: i32,
    pub gi_set: i32,
    pub coordinate_flag: i32,
    pub units_code: u8,
    /// A band index is worth the multiplier over two to this power.
    pub scale_exponent: i32,
    pub multiplier: i32,
    pub first_band_index: i32,
    pub first_difference: i32,
    /// The number of rows, and of columns.
    pub side: i32,
    pub reference: [i32; 2],
    pub start: [i32; 2],
    pub pole: [i32; 2],
    pub meshes_to_equator: i32,
    /// 1 if the reference point is the upper left, 2 if the lower left; or the mesh in pixels.
    pub reference_code: i32,
}

impl GridDefinition {
    pub fn block(self) -> Vec<u8> {
        let map_scale = 0;
        let valid_period = [0; 4];
        let vertical_west = 8000;
        let scan_code = 2;
        let mut numbers = vec![
            (self.pi_set << 8) | self.gi_set,
            map_scale,
            (self.coordinate_flag << 8) | i32::from(self.units_code),
            (self.scale_exponent << 8) | self.multiplier,
            self.first_band_index,
            self.first_difference,
            self.side,
            self.side,
        ];
        numbers.extend(self.reference);
        numbers.extend(self.start);
        numbers.extend(valid_period);
        numbers.extend(self.pole);
        numbers.extend([self.meshes_to_equator, vertical_west]);
        numbers.push((self.reference_code << 8) | scan_code);
        halfword_block(7, 0o20, &numbers)
    }
}
