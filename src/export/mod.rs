//! Pictures and data files. The window and the command line both write through here.
//!
//! A [`picture`] is of a workspace. A data file is of products, and each of its formats has a
//! module. To add one, give it a variant of [`DataFormat`] and its extensions in the table there;
//! the compiler then asks for its arm in [`DataFormat::write`].
//!
//! This module may use `workspace` and everything below it.

mod csv;
mod geojson;
mod geokeys;
mod geotiff;
mod gif;
pub mod picture;
mod plain_text;
mod renderer;

use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

pub use plain_text::{dated_title, iso_time, text_of};
pub use renderer::{Picture, RenderError, RenderOptions, Renderer};

use crate::output::{Output, WriteError};
use crate::scene::{FieldNode, Product, Scale};

/// A name whose extension is not that of any format.
#[derive(Debug, thiserror::Error)]
#[error("{}: the name must end in one of {}", path.display(), known.join(", "))]
pub struct UnknownExtension {
    path: PathBuf,
    known: Vec<String>,
}

/// Why an export left no file.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error(transparent)]
    UnknownExtension(#[from] UnknownExtension),
    #[error(transparent)]
    Write(#[from] WriteError),
}

/// The format that a table of extensions gives for a path.
fn format_by_extension<T: Copy>(path: &Path, table: &[(&str, T)]) -> Result<T, UnknownExtension> {
    for &(extension, format) in table {
        if path
            .extension()
            .is_some_and(|found| found.eq_ignore_ascii_case(extension))
        {
            return Ok(format);
        }
    }
    let known = table
        .iter()
        .map(|(extension, _)| format!(".{extension}"))
        .collect();
    Err(UnknownExtension {
        path: path.to_owned(),
        known,
    })
}

/// The formats in which a product's data can be written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DataFormat {
    GeoJson,
    Text,
    Csv,
    GeoTiff,
}

impl DataFormat {
    const EXTENSIONS: &[(&str, Self)] = &[
        ("geojson", Self::GeoJson),
        ("json", Self::GeoJson),
        ("txt", Self::Text),
        ("csv", Self::Csv),
        ("tif", Self::GeoTiff),
        ("tiff", Self::GeoTiff),
    ];

    pub fn of(path: &Path) -> Result<Self, UnknownExtension> {
        format_by_extension(path, Self::EXTENSIONS)
    }

    /// Returns notes on what was left out.
    pub fn write(
        self,
        products: &[NamedProduct<'_>],
        parts: Parts,
        mut out: impl Write + Seek,
    ) -> io::Result<Vec<String>> {
        let mut notes = Vec::new();
        match self {
            Self::GeoJson => geojson::write(products, parts, out, &mut notes)?,
            Self::Csv => csv::write(products, parts, out, &mut notes)?,
            Self::Text => {
                for named in products {
                    out.write_all(text_of(named.product).as_bytes())?;
                }
            }
            Self::GeoTiff => {
                let &[NamedProduct { product, .. }] = products else {
                    return Err(io::Error::other("a GeoTIFF holds one product"));
                };
                geotiff::write(product, parts.field(product)?, out)?;
            }
        }
        Ok(notes)
    }
}

/// Which part of a product to write. Numbers count from 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parts {
    /// None is the first that holds values.
    pub field: Option<usize>,
    /// None is the field if there is one, else the first table.
    pub table: Option<usize>,
    /// Whether GeoJSON gets a polygon for each cell.
    pub cells: bool,
}

impl Parts {
    fn field<'a>(&self, product: &'a Product) -> io::Result<FieldNode<'a>> {
        let found = match self.field {
            Some(index) => product.field_nodes().nth(index),
            None => product
                .field_nodes()
                .find(|found| found.field.scale != Scale::Rgb),
        };
        found.ok_or_else(|| lacks(product, "field", product.fields().count()))
    }
}

/// The error for a field or table that a product does not have. It has `count` of them.
fn lacks(product: &Product, part: &str, count: usize) -> io::Error {
    let title = product.title();
    io::Error::other(match count {
        0 => format!("{title} has no {part}"),
        _ => format!("{title} has no {part} of that number, only {count}"),
    })
}

/// A product, and the name of the file that it came from.
#[derive(Clone, Copy)]
pub struct NamedProduct<'a> {
    pub file: &'a str,
    pub product: &'a Product,
}

/// Writes the products into one file, in the format that its extension names.
///
/// Returns notes on what was left out.
pub fn write_data(
    products: &[NamedProduct<'_>],
    parts: Parts,
    output: &Output,
) -> Result<Vec<String>, ExportError> {
    let format = DataFormat::of(&output.path)?;
    let mut notes = Vec::new();
    output.write(|out| {
        notes = format.write(products, parts, out)?;
        Ok(())
    })?;
    Ok(notes)
}

/// Rounds to about seven significant figures, which hides the noise of scaling.
pub fn tidy(value: f64) -> f64 {
    let whole_digits = value.abs().log10().ceil().clamp(-15.0, 7.0) as i32;
    let factor = 10_f64.powi(7 - whole_digits);
    (value * factor).round() / factor
}

#[cfg(test)]
mod tests;
