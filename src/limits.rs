//! Every limit on input, in one place. `docs/limits.md` lists the same figures for users.
//!
//! Each constant is the greatest amount that is allowed. Input past a limit is refused with an
//! error that names it, unless the constant says otherwise. This module uses no other.

/// The bytes in a mebibyte.
pub const MIB: usize = 1 << 20;

// Files and archives

/// The size of a file, or of one stream unpacked from it.
pub const FILE_BYTES: usize = 512 * MIB;
/// All the streams of a file together may unpack to [`FILE_BYTES`] plus this many times the file's
/// size.
pub const UNPACKED_PER_FILE_BYTE: usize = 200;
/// The memory that an xz or zstd stream may ask for, to look back over what it has unpacked.
pub const DICTIONARY_BYTES: usize = 128 * MIB;
/// The size of a palette, workspace or settings file.
pub const TEXT_FILE_BYTES: usize = 16 * MIB;
/// The number of products in one file or archive.
pub const PRODUCTS: usize = 100_000;
/// The depth of envelopes in envelopes, packets in packets, components in events, and sequences in
/// sequences.
pub const NESTING: usize = 16;

// One product

/// The size of a radar message, packed or unpacked.
pub const RADAR_MESSAGE_BYTES: usize = 64 * MIB;
/// The number of rows, or of columns, in a field. The fields of one product together may have the
/// square of this many cells.
pub const CELLS_ACROSS: usize = 16_000;
/// The number of fields in one product.
pub const FIELDS: usize = 256;
/// The number of shapes, pages and table rows in one product, added together.
pub const SHAPES: usize = 1_000_000;
/// The number of points of lines, runs of text and table cells in one product, added together.
pub const POINTS: usize = 16_000_000;
/// The number of columns in a map layer's table. Nothing is refused: the rarest attributes share
/// one more column.
pub const ATTRIBUTES: usize = 4096;
/// The number of elements in a KML file or another XML document.
pub const XML_ELEMENTS: usize = 8_000_000;
/// The depth of elements in elements.
pub const XML_NESTING: usize = 256;

// Memory

/// The memory for the products of one file, when all of them are returned at once.
pub const DECODED_BYTES: usize = 1024 * MIB;
/// The memory for the cache of decoded products. Nothing is refused: a product that has left the
/// cache is decoded again when it is needed.
pub const PRODUCT_CACHE_BYTES: usize = 512 * MIB;
/// The number of nodes in the inspector's tree. Nothing is refused: the bytes after the last node
/// are shown as one piece.
pub const TREE_NODES: usize = 4_000_000;

// Pictures

/// The width or the height of a picture, in pixels.
pub const PICTURE_SIDE: u32 = 16_000;
/// The area of a picture.
pub const PICTURE_PIXELS: u64 = 100_000_000;
/// The number of panes in a window or a picture.
pub const PANES: usize = 16;
/// The number of layers in a pane.
pub const LAYERS: usize = 256;
/// The lines and marks of one layer of a picture, counted in strokes about ten screen points long.
/// Nothing is refused: the rest of the layer is left out.
pub const STROKES: f64 = 4_000_000.0;
