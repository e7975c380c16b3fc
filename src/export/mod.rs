//! Pictures and data files. The window and the command line both write through here.

mod csv;
mod geojson;
mod geokeys;
mod geotiff;
mod gif;
pub mod picture;
mod renderer;

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

pub use renderer::{Picture, RenderError, RenderOptions, Renderer};

use crate::output::Output;
use crate::scene::{Field, Node, Product, Scale};
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DataFormat {
    GeoJson,
    Text,
    Csv,
    GeoTiff,
}

impl DataFormat {
    const EXTENSIONS: [(&str, Self); 6] = [
        ("geojson", Self::GeoJson),
        ("json", Self::GeoJson),
        ("txt", Self::Text),
        ("csv", Self::Csv),
        ("tif", Self::GeoTiff),
        ("tiff", Self::GeoTiff),
    ];

    pub fn of(path: &Path) -> Result<Self, String> {
        by_extension(path, &Self::EXTENSIONS)
    }

    /// Returns what the user should know of what was left out.
    pub fn write(
        self,
        products: &[Named<'_>],
        parts: Parts,
        mut out: impl Write + io::Seek,
    ) -> io::Result<Vec<String>> {
        let mut notes = Vec::new();
        match (self, products) {
            (Self::GeoJson, _) => geojson::write(products, parts, out, &mut notes),
            (Self::Text, _) => products
                .iter()
                .try_for_each(|(_, product)| out.write_all(text_of(product).as_bytes())),
            (Self::Csv, _) => csv::write(products, parts, out, &mut notes),
            (Self::GeoTiff, [(_, product)]) => geotiff::write(product, parts.field(product)?, out),
            (Self::GeoTiff, _) => Err(io::Error::other("a GeoTIFF holds one product")),
        }?;
        Ok(notes)
    }
}

fn by_extension<T: Copy>(path: &Path, known: &[(&str, T)]) -> Result<T, String> {
    let found = known.iter().find(|(name, _)| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case(name))
    });
    let names = || {
        known
            .iter()
            .map(|(name, _)| format!(".{name}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    found.map(|(_, format)| *format).ok_or_else(|| {
        format!(
            "{}: the name must end in one of {}",
            path.display(),
            names()
        )
    })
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
    fn field<'a>(&self, product: &'a Product) -> io::Result<(&'a Node, &'a Arc<Field>)> {
        let found = match self.field {
            Some(index) => product.field_nodes().nth(index),
            None => product
                .field_nodes()
                .find(|(_, field)| field.scale != Scale::Rgb),
        };
        found.ok_or_else(|| lacks(product, "field", product.fields().count()))
    }
}

fn lacks(product: &Product, part: &str, count: usize) -> io::Error {
    io::Error::other(match count {
        0 => format!("{} has no {part}", product.title()),
        _ => format!(
            "{} has no {part} of that number, only {count}",
            product.title()
        ),
    })
}

/// A product, and the name of the file that it came from.
pub type Named<'a> = (&'a str, &'a Product);

/// Writes the products into one file, in the format that its extension names.
pub fn write_data(
    products: &[Named<'_>],
    parts: Parts,
    output: &Output,
) -> Result<Vec<String>, String> {
    let format = DataFormat::of(&output.path)?;
    let mut notes = Vec::new();
    output.write(|out| format.write(products, parts, out).map(|made| notes = made))?;
    Ok(notes)
}

/// The title, notices, legend and every page. A product without pages gives its tables.
pub fn text_of(product: &Product) -> String {
    let title = dated_title(product);
    let lines = [title.as_str()].into_iter().chain(
        product
            .notices
            .iter()
            .chain(&product.legend)
            .map(String::as_str),
    );
    let mut text: String = lines.map(|line| format!("{line}\n")).collect();
    for page in &product.pages {
        text += &format!("\n--- {} ---\n{}\n", page.title, page.text.trim_end());
    }
    for table in product.tables.iter().filter(|_| product.pages.is_empty()) {
        text += &format!("\n--- {} ---\n{}", table.title, table.to_text());
    }
    text::for_terminal(&(text + "\n"))
}

pub fn iso_time(product: &Product) -> Option<String> {
    product.time.map(iso_8601)
}

fn iso_8601(time: jiff::Timestamp) -> String {
    time.strftime("%Y-%m-%dT%H:%M:%SZ").to_string()
}

pub fn dated_title(product: &Product) -> String {
    let source = product.shown_source.as_ref().unwrap_or(&product.source);
    format!(
        "{source} {} {}",
        product.title(),
        product.time_label(iso_8601).unwrap_or_default()
    )
    .trim()
    .to_owned()
}

/// To seven significant figures or so, which hides the noise of scaling.
pub fn tidy(value: f64) -> f64 {
    let factor = 10_f64.powi(7 - value.abs().log10().ceil().clamp(-15.0, 7.0) as i32);
    (value * factor).round() / factor
}

#[cfg(test)]
mod tests;
