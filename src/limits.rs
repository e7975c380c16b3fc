//! Every limit on input. `docs/limits.md` lists the same figures for users.

pub const MIB: usize = 1 << 20;

/// A file, or one stream unpacked from it.
pub const FILE_BYTES: usize = 512 * MIB;
/// All the streams of a file together may hold [`FILE_BYTES`] plus this many times the file's size.
pub const UNPACKED_PER_FILE_BYTE: usize = 200;
/// A radar message, packed or unpacked.
pub const RADAR_MESSAGE_BYTES: usize = 64 * MIB;
/// Rows or columns of a field. The fields of one product together may hold the square of this.
pub const CELLS_ACROSS: usize = 16_000;
/// Envelopes in envelopes, packets in packets, components in events, sequences in sequences.
pub const NESTING: usize = 16;
/// Shapes, pages and table rows in one product.
pub const SHAPES: usize = 1_000_000;
/// Points of lines, runs of text and cells of tables in one product.
pub const POINTS: usize = 16_000_000;
/// Fields in one product.
pub const FIELDS: usize = 256;
/// Products in one file or archive.
pub const PRODUCTS: usize = 100_000;
/// The decoded products of one file, where all are kept at once.
pub const DECODED_BYTES: usize = 1024 * MIB;
/// Nodes of the inspector's tree. Bytes beyond them are left in one piece.
pub const TREE_NODES: usize = 4_000_000;
/// The lines and marks of one layer of a picture, counted in strokes about ten points long.
pub const STROKES: f64 = 4_000_000.0;
/// Either side of a picture.
pub const PICTURE_SIDE: u32 = 16_000;
/// The area of a picture.
pub const PICTURE_PIXELS: u64 = 100_000_000;
/// A palette, workspace or settings file.
pub const TEXT_FILE_BYTES: usize = 16 * MIB;
/// Decoded products that are kept for the next picture. Others are decoded again when they are needed.
pub const KEPT_PRODUCT_BYTES: usize = 512 * MIB;
/// Layers in a pane.
pub const LAYERS: usize = 256;
/// Panes in a window or a picture.
pub const PANES: usize = 16;
