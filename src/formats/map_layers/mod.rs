//! Decodes a user's own map layer: warnings, outlooks, tracks or sites.
//!
//! Each kind of file has a module that reduces it to [`feature::Feature`]s, which are shapes in
//! degrees with attributes and a style. [`LayerBuilder`] makes them a product: a node for each
//! shape, in the group "Lines" or "Points", and a row for each feature in the product's one table.
//!
//! Besides the rest of `formats`, this module uses `scene`, `geo`, `files`, `text` and `xml`.

mod attributes;
mod builder;
mod csv;
mod feature;
mod geojson;
mod kml;
mod nodes;
mod placefile;
mod placement;
mod rings;
mod shapefile;
#[cfg(test)]
pub mod tests;

use std::path::Path;

use builder::LayerBuilder;

use super::bytes::prefix;
use super::{DecodeError, Reader, Result};
use crate::scene::Product;
use crate::{files, text};

/// A map layer is recognised by this much of the start of its file.
pub const EXAMINED_BYTES: usize = 16_384;

/// A kind of text file that holds a map layer.
struct TextKind {
    name: &'static str,
    /// It is given the start of the text, whose last line may be cut short.
    recognises: fn(&str) -> bool,
    read: fn(&str, &mut LayerBuilder<'_>) -> Result<()>,
}

/// The first row that recognises a text reads it. CSV has the least to go by, so it comes last.
const TEXT_KINDS: &[TextKind] = &[
    TextKind {
        name: "GeoJSON",
        recognises: geojson::recognises,
        read: geojson::read,
    },
    TextKind {
        name: "KML",
        recognises: kml::recognises,
        read: kml::read,
    },
    TextKind {
        name: "Placefile",
        recognises: placefile::recognises,
        read: placefile::read,
    },
    TextKind {
        name: "CSV",
        recognises: csv::recognises,
        read: csv::read,
    },
];

pub fn recognise(bytes: &[u8]) -> bool {
    shapefile::recognises(bytes) || text_kind_of(bytes).is_some()
}

/// The name of the kind of text file that some bytes are, so that a fuzzer can keep to one.
#[cfg(any(fuzzing, test))]
pub fn text_kind_name(bytes: &[u8]) -> Option<&'static str> {
    Some(text_kind_of(bytes)?.name)
}

fn text_kind_of(bytes: &[u8]) -> Option<&'static TextKind> {
    let start = text::decode_start(prefix(bytes, EXAMINED_BYTES));
    TEXT_KINDS.iter().find(|kind| (kind.recognises)(&start))
}

/// Decodes all that is left in the reader.
pub fn decode(reader: &mut Reader<'_>) -> Result<Product> {
    if shapefile::recognises(reader.rest()) {
        let mut layer = LayerBuilder::new("Shapefile", reader);
        shapefile::read(reader, &mut layer)?;
        return layer.finish();
    }
    let Some(kind) = text_kind_of(reader.rest()) else {
        return Err(DecodeError::unsupported(reader.here(), "not a map layer"));
    };
    let mut layer = LayerBuilder::new(kind.name, reader);
    let text = text::decode(reader.data(kind.name, usize::MAX));
    (kind.read)(&text, &mut layer)?;
    layer.finish()
}

/// Names a map layer after its file. The name is also what tells its series from those of other
/// maps.
pub fn note_file_name(product: &mut Product, path: &str) {
    let mut path = Path::new(path);
    // The document in every KMZ has the same name.
    if files::name_of(path).eq_ignore_ascii_case("doc.kml")
        && let Some(archive) = path.parent()
        && archive
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("kmz"))
    {
        path = archive;
    }
    let name = files::name_of(path);
    product.add_series_trait("file", &name);
    product.name = name;
}
