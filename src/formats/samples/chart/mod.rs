//! Writes FCM charts.
//!
//! This file frames blocks and products. The sample is a surface analysis of a winter cyclone:
//! [`analysis`] draws it from the pressure field in [`weather`], and [`stations`] adds reports.
//! Submodes are in octal, as in the standard.

mod analysis;
mod stations;
mod weather;

pub use analysis::surface_analysis;

use super::halfwords;

/// The flag in a block's first halfword which says that it has a length and no checksum.
const NO_CHECKSUM: i32 = 0x4000;
/// The halfword of flags and length, and the halfword of mode and submode.
const BLOCK_HEADER_HALFWORDS: usize = 2;

/// The month, day, hour and minute of every chart that is written here.
const TIME: [u8; 4] = [1, 15, 12, 0];
const YEAR: i32 = 2025;

/// A block with a length and no checksum, filled to a whole halfword.
pub fn block(mode: u8, submode: u8, data: &[u8]) -> Vec<u8> {
    let length_halfwords = BLOCK_HEADER_HALFWORDS + data.len().div_ceil(2);
    let mut block = halfwords(&[NO_CHECKSUM | length_halfwords as i32]);
    block.extend([mode, submode]);
    block.extend_from_slice(data);
    block.resize(2 * length_halfwords, 0);
    block
}

/// A chart of 2025-01-15 12:00 UTC: an identification block (1/1), `blocks` and an end block (1/2).
pub fn product(blocks: &[Vec<u8>]) -> Vec<u8> {
    let mut identification = b"DEMO".to_vec(); // Originator
    identification.extend([b'U', 0, 0]); // Unclassified, with no retention time or file indicator
    identification.extend(b"SYNTHETIC"); // Product identifier
    identification.extend(halfwords(&[YEAR]));
    identification.extend(TIME);
    [
        block(1, 1, &identification),
        blocks.concat(),
        block(1, 2, &[]),
    ]
    .concat()
}

/// Block 1/4 (Figure 4-4), which styles the lines and text that follow. Lines are plain if
/// `mnemonic` is empty. `zoom_threshold` is the square of the zoom from which they are shown.
pub fn plot_parameters(zoom_threshold: u8, mnemonic: &str) -> Vec<u8> {
    const ZOOM_DISABLE: u8 = 0x80;
    const CONTINUOUS: u8 = 0;
    const SYMBOLIC: u8 = 5;
    let line_character = if mnemonic.is_empty() {
        CONTINUOUS
    } else {
        SYMBOLIC
    };
    let mut data = vec![ZOOM_DISABLE | zoom_threshold];
    // The zoom factor, the plot colour and the background colour. Colour 0 is the layer's colour.
    data.extend([0, 0, 0]);
    data.push(line_character);
    data.push(0); // Line width
    data.extend(format!("{mnemonic:4}").bytes());
    block(1, 4, &data)
}

/// Block 5/1, which puts text at the point M, N.
pub fn characters([m, n]: [i32; 2], text: &[u8]) -> Vec<u8> {
    let mut data = halfwords(&[m, n]);
    data.extend([0, 0, 0]); // Delta M, delta N and the size
    data.extend_from_slice(text);
    block(5, 1, &data)
}
