//! AWX: Fengyun satellite images, grids, winds and soundings (format 2.1).

mod calibration;
mod codes;
mod discrete;
mod grid;
mod grid_placement;
mod grid_scale;
mod identity;
mod image;
mod names;
mod placement;

use jiff::Timestamp;

use super::meaning::Meaning::*;
use super::meaning::{self, Meaning, civil_time, show_time};
use super::reader::Item;
use super::reader::Width::*;
use super::{DecodeError, Reader, Result};
use crate::scene::units::with_unit;
use crate::scene::{Format, Levels, Product, Storage};

const TOP_HEADER_BYTES: usize = 40;
const EXTENDED_BYTES: usize = 128;

// The facts that say which satellite and channel a product is from.
const ELEMENT: &str = "Element";
const CHANNEL: &str = "Channel";
const SAT96_NAME: &str = "SAT96 file name";
const SAT2004_NAME: &str = "SAT2004 file name";
const EXTENDED_SATELLITE: &str = "Satellite in extended segment";

/// Hotter than any scene that these instruments measure, fires included.
const MOST_KELVIN: f64 = 510.0;

const HUNDREDTHS_OF_DEGREE: Meaning = Scaled(0.01, "°");

const LONGITUDE: Meaning = With(|raw| with_unit(longitude(raw), "°"));

/// Degrees east from a word of hundredths. Past 327.67° the word wraps round, to far below -180°.
fn longitude(raw: i64) -> f64 {
    (if raw < -25_000 { raw + 65_536 } else { raw }) as f64 / 100.0
}

const fn word(name: &'static str, meaning: Meaning) -> Item {
    (name, I16, meaning)
}

/// Lengths and counts are unsigned: real ones pass 32767.
const TOP_HEADER: [Item; 9] = [
    word(
        "Byte order",
        With(|order| {
            if order == 0 {
                "little-endian"
            } else {
                "big-endian"
            }
            .into()
        }),
    ),
    ("Top-level header length", U16, Unit("bytes")),
    ("Second-level header length", U16, Unit("bytes")),
    ("Filling length", U16, Unit("bytes")),
    ("Record length", U16, Unit("bytes")),
    ("Header records", U16, Plain),
    ("Data records", U16, Plain),
    word("Product type", Codes(codes::PRODUCT_TYPES)),
    word("Compression", Codes(codes::COMPRESSIONS)),
];

const EXTENDED_SEGMENT: [(&str, usize); 9] = [
    (SAT2004_NAME, 64),
    ("Format version", 8),
    ("Producer", 8),
    (EXTENDED_SATELLITE, 8),
    ("Instrument", 8),
    ("Program version", 8),
    ("Reserved", 8),
    ("Copyright", 8),
    ("Filling length of extended segment", 8),
];

pub fn recognise(bytes: &[u8]) -> bool {
    matches!(bytes.get(14..16), Some([40, 0] | [0, 40]))
        && bytes
            .get(30..33)
            .is_some_and(|format| format.eq_ignore_ascii_case(b"SAT"))
}

/// The parts of a file after its top-level header.
struct Parts<'a> {
    second_header: Reader<'a>,
    /// None where the data are compressed.
    data: Option<Reader<'a>>,
    record_bytes: usize,
}

/// Adds what the file's name says. No value or place depends on it.
pub fn note_file_name(product: &mut Product, file: &str) {
    names::explain_name(product, file);
    identity::name_from_file(product, file);
}

pub fn decode(reader: &mut Reader<'_>) -> Result<Product> {
    let mut product = Product::new(Format::Awx);
    let mut file = reader.clone();
    file.little_endian = file.rest().get(14) == Some(&40);
    let top = file.ahead(TOP_HEADER_BYTES);
    file.group("Top-level header", top);
    file.text_fact(&mut product, SAT96_NAME, 12)?;
    let [
        order,
        _,
        second_bytes,
        filling_bytes,
        record_bytes,
        header_records,
        _,
        kind,
        compression,
    ] = file.facts(&mut product, TOP_HEADER)?;
    file.text_fact(&mut product, "Format", 8)?;
    let quality = file.fact(&mut product, word("Quality", Codes(codes::QUALITIES)))?;
    if (order == 0) != file.little_endian {
        product.warn(
            top,
            "the byte order flag contradicts the header's own length, which is followed instead",
        );
    }
    if matches!(quality, 4 | 5) {
        product.warn(
            file.behind(2),
            format!(
                "the producer grades these data as {}",
                Codes(codes::QUALITIES).describe(quality)
            ),
        );
    }

    let data_start = (record_bytes * header_records) as usize;
    let Some(rest_of_header) = data_start.checked_sub(TOP_HEADER_BYTES + second_bytes as usize)
    else {
        return Err(DecodeError::malformed(
            top,
            format!("the header records end at byte {data_start}, inside the second-level header"),
        ));
    };
    file.group("Second-level header", file.ahead(second_bytes as usize));
    let second_header = file.split(second_bytes as usize);
    let mut filling = file.split(rest_of_header);
    filling.padding("Filling segment", filling_bytes as usize);
    if filling.len() >= EXTENDED_BYTES {
        filling.section("Extended segment", |segment| {
            EXTENDED_SEGMENT.iter().try_for_each(|&(name, length)| {
                segment.text_fact(&mut product, name, length).map(drop)
            })
        })?;
    }
    filling.padding("Filling", usize::MAX);

    let mut parts = Parts {
        second_header,
        data: (compression == 0).then(|| file.clone()),
        record_bytes: record_bytes as usize,
    };
    product.name = meaning::name_of(codes::PRODUCT_TYPES, kind)
        .unwrap_or("AWX product")
        .into();
    match kind {
        1 | 2 => image::read(&mut product, &mut parts, kind == 2)?,
        3 => grid::read(&mut product, &mut parts)?,
        4 => discrete::read(&mut product, &mut parts)?,
        _ => {
            parts.data = None;
            let satellite = parts.second_header.text_fact(&mut product, "Satellite", 8);
            product.source = satellite.unwrap_or_default();
        }
    }
    // Real second-level headers can be longer than their contents.
    parts.second_header.zeros("Filling");
    identity::name_from_header(&mut product);
    match parts.data {
        Some(data) => drop(reader.split(reader.len() - data.len())),
        None => {
            // Such a product's own header is not defined either.
            parts.second_header.padding("Not defined", usize::MAX);
            let what = match compression {
                0 => format!(
                    "the contents of a product of type {kind} ({})",
                    product.name.to_lowercase()
                ),
                _ => format!(
                    "the {} stream that holds the data",
                    Codes(codes::COMPRESSIONS).describe(compression)
                ),
            };
            product.warn(
                file.ahead(usize::MAX),
                format!(
                    "the AWX specification does not define {what}, so only the headers are shown"
                ),
            );
            product.notices.push(format!(
                "Headers only: the specification does not define {what}"
            ));
            product.page("Headers", product.facts_text(0));
            reader.split(usize::MAX);
        }
    }
    Ok(product)
}

fn read_time(
    header: &mut Reader<'_>,
    product: &mut Product,
    name: &'static str,
) -> Result<Option<Timestamp>> {
    let parts = header.section(name, |header| {
        header.numbers(["Year", "Month", "Day", "Hour", "Minute"].map(|part| word(part, Plain)))
    })?;
    let [year, month, day, hour, minute] = parts;
    // SAT96 files may give two digits of the year.
    let century = match year {
        1..70 => 2000,
        70..100 => 1900,
        _ => 0,
    };
    let time = civil_time([year + century, month, day, hour, minute]);
    match time {
        Some(_) => product.fact(name, show_time(time)),
        None if name == "End time" => {}
        None => product.warn(
            header.behind(10),
            format!("{year}-{month}-{day} {hour}:{minute} is not a time"),
        ),
    }
    Ok(time)
}

/// Reads up to `rows` rows of unsigned cells, and warns if they stop early.
fn read_cells(
    data: &mut Reader<'_>,
    product: &mut Product,
    [rows, columns]: [usize; 2],
    cell_bytes: usize,
) -> Result<(Levels, Storage)> {
    data.spend_field(rows, columns)?;
    if rows * columns == 0 {
        return Err(DecodeError::malformed(
            data.ahead(1),
            format!("the header gives a size of {rows} by {columns} cells"),
        ));
    }
    if ![1, 2, 4].contains(&cell_bytes) {
        return Err(DecodeError::unsupported(
            data.ahead(1),
            format!("cells of {cell_bytes} bytes are not defined"),
        ));
    }
    let span = data.ahead(rows * columns * cell_bytes);
    let bytes = data.clone().split(span.length).rest();
    data.section("Data", |data| {
        (0..span.length.div_ceil(columns * cell_bytes))
            .for_each(|row| _ = data.data(format_args!("Row {row}"), columns * cell_bytes))
    });
    // The planes of a colour image are read in turn, and the first that ends early says it all.
    if span.length < rows * columns * cell_bytes
        && !product.warnings.iter().any(|warning| warning.is_cut_short)
    {
        product.warn_cut_short(
            data.behind(1),
            format!(
                "the file is cut short: {} of its {rows} rows are here",
                span.length / (columns * cell_bytes)
            ),
        );
    }
    let levels = match (cell_bytes, data.little_endian) {
        (1, _) => Levels::U8(bytes.to_vec()),
        (2, true) => Levels::U16(
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&cell| u16::from_le_bytes(cell))
                .collect(),
        ),
        (2, false) => Levels::U16(
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&cell| u16::from_be_bytes(cell))
                .collect(),
        ),
        (_, true) => Levels::U32(
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&cell| u32::from_le_bytes(cell))
                .collect(),
        ),
        (_, false) => Levels::U32(
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&cell| u32::from_be_bytes(cell))
                .collect(),
        ),
    };
    Ok((levels, Storage::contiguous(span, rows, columns, cell_bytes)))
}
