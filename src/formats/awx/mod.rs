//! AWX: Fengyun satellite images, grids, winds and soundings (format 2.1).
//!
//! A file holds one product, in these parts (table 1.3 of the specification):
//!
//! 1. A top-level header of 40 bytes, which gives the product type and the lengths of the parts.
//! 2. A second-level header, whose layout depends on the product type.
//! 3. Filling, and in some files an extended segment with more names.
//! 4. The data, which start at a whole number of records.
//!
//! A "word" is a 16-bit number in the file's byte order. `docs/awx.md` gives the rules for users.
//!
//! # Files
//!
//! [`decode`] reads the common parts with [`file_header`], and hands the second-level header and
//! the data to the module for the product type:
//!
//! | Product type | Header and data | Values | Positions |
//! |---|---|---|---|
//! | Images | [`image_header`], [`image`] | [`calibration`] | [`placement`] |
//! | Grids | [`grid`] | [`grid_scale`] | [`grid_placement`] |
//! | Winds and soundings | [`discrete`], [`barbs`] | [`discrete_record`] | In each record |
//!
//! [`placement`] draws on [`projection`] and [`positioning`], and [`discrete_record`] on
//! [`discrete_layout`]. The product types share [`items`], [`cells`], [`degree_grid`] and the lists
//! in [`codes`]. Last, [`identity`] works out the satellite and channel, and [`names`] explains the
//! file's name. [`series`] lists the traits by which products are grouped into loops.
//!
//! Outside `formats`, this module may use `scene`, `geo` and `text`.
//!
//! # Adding a product
//!
//! - **A grid element:** add a row to `ELEMENTS` in [`codes`]. If its unit is new, add the range
//!   that it can have to `POSSIBLE` in [`grid_scale`].
//! - **An image channel or polar product:** name it in [`codes`], and give it a quantity in
//!   [`image_header`]. The quantity picks the unit and the palette.
//! - **A discrete element:** describe its record in [`discrete_layout`]. Then name it, and choose
//!   its layout and how it is drawn, in [`discrete`].
//! - **A product type:** name it in [`codes`], write a module with a `read` function like that of
//!   [`grid`], and call it from [`decode`]. Whatever goes into the product's name also needs a
//!   trait from [`series`].
//!
//! Then add a test under `formats/tests/awx/`, and list the product in `docs/awx.md`.

mod barbs;
mod calibration;
mod cells;
mod codes;
mod degree_grid;
mod discrete;
mod discrete_layout;
mod discrete_record;
mod file_header;
mod grid;
mod grid_placement;
mod grid_scale;
mod identity;
mod image;
mod image_header;
mod items;
mod names;
mod placement;
mod positioning;
mod projection;
mod series;

use self::file_header::FileHeader;
use self::image_header::Orbit;
use super::meaning::{Meaning, name_of};
use super::{Reader, Result};
use crate::scene::{Format, Product, Span};

/// Hotter than any scene that these instruments measure, fires included.
const MAX_KELVIN: f64 = 510.0;

/// The parts of a file that depend on its product type.
struct Body<'a> {
    second_header: Reader<'a>,
    /// None where the data cannot be read, as when they are compressed.
    data: Option<Reader<'a>>,
    /// The record length that the top-level header states.
    record_bytes: usize,
}

/// Whether the bytes start with a top-level header: its length of 40 in either byte order, and a
/// format that begins with `SAT`.
pub fn recognise(bytes: &[u8]) -> bool {
    let has_header_length = matches!(bytes.get(14..16), Some([40, 0] | [0, 40]));
    let has_format = bytes
        .get(30..33)
        .is_some_and(|format| format.eq_ignore_ascii_case(b"SAT"));
    has_header_length && has_format
}

/// Decodes one product, and moves `reader` past it.
pub fn decode(reader: &mut Reader<'_>) -> Result<Product> {
    let mut product = Product::new(Format::Awx);
    // The byte order is set on a copy, so that the caller's reader keeps its own.
    let mut file = reader.clone();
    let FileHeader {
        product_type,
        compression,
        record_bytes,
        stored_names,
        second_header,
    } = FileHeader::read(&mut file, &mut product)?;
    let mut body = Body {
        second_header,
        data: (compression == codes::UNCOMPRESSED).then(|| file.clone()),
        record_bytes,
    };

    if let Some(type_name) = name_of(codes::PRODUCT_TYPES, product_type) {
        product.name = type_name.into();
        product.add_series_trait(series::PRODUCT_TYPE, product_type);
    } else {
        product.name = "AWX product".into();
    }
    match product_type {
        codes::GEOSTATIONARY_IMAGE => image::read(&mut product, &mut body, Orbit::Geostationary)?,
        codes::POLAR_IMAGE => image::read(&mut product, &mut body, Orbit::Polar)?,
        codes::GRID => grid::read(&mut product, &mut body)?,
        codes::DISCRETE_FIELD => discrete::read(&mut product, &mut body)?,
        _ => {
            body.data = None;
            product.source =
                items::read_satellite(&mut body.second_header, &mut product).unwrap_or_default();
        }
    }
    // Real second-level headers can be longer than their contents.
    body.second_header.zeros("Filling");
    identity::name_from_header(&mut product, &stored_names);

    if let Some(data) = body.data {
        let product_bytes = reader.len() - data.len();
        reader.split(product_bytes);
    } else {
        // The specification does not define the rest of such a product's header either.
        body.second_header.padding("Not defined", usize::MAX);
        let data_span = file.ahead(usize::MAX);
        show_headers_only(&mut product, product_type, compression, data_span);
        reader.split(usize::MAX);
    }
    Ok(product)
}

/// Adds what the file's name says. No value or place depends on it.
pub fn note_file_name(product: &mut Product, file_name: &str) {
    names::explain_names(product, file_name);
    identity::name_from_file(product, file_name);
}

/// Lists the headers on a page of text, and says why the data are not shown.
fn show_headers_only(product: &mut Product, product_type: i64, compression: i64, data_span: Span) {
    let undefined = if compression == codes::UNCOMPRESSED {
        let type_name = product.name.to_lowercase();
        format!("the contents of a product of type {product_type} ({type_name})")
    } else {
        let method = Meaning::Codes(codes::COMPRESSIONS).describe(compression);
        format!("the {method} stream that holds the data")
    };
    product.warn(
        data_span,
        format!("the AWX specification does not define {undefined}, so only the headers are shown"),
    );
    product.notices.push(format!(
        "Headers only: the specification does not define {undefined}"
    ));
    product.page("Headers", product.facts_text(0));
}
