//! Reads a shapefile: the shapes in its `.shp` and `.shx`, their attributes in its `.dbf` and
//! `.cpg`, and their projection in its `.prj`. The layout is in the ESRI Shapefile Technical
//! Description.

mod dbf;
mod records;

use dbf::DbaseTable;

use super::LayerBuilder;
use super::feature::{Attribute, Feature};
use crate::formats::meaning::Meaning;
use crate::formats::reader::Width;
use crate::formats::{Companions, DecodeContext, DecodeError, Reader, Result};
use crate::geo::ReferenceSystem;
use crate::text::{self, counted};

/// The file code, 9994, as a big-endian word.
const SIGNATURE: &[u8] = &[0, 0, 0x27, 0x0A];
const HEADER_BYTES: usize = 100;
/// An index has the same header. Its first entry is the offset of the first record, in halfwords.
const FIRST_INDEX_ENTRY: &[u8] = &[0, 0, 0, 50];

pub fn recognises(bytes: &[u8]) -> bool {
    let after_header = bytes.get(HEADER_BYTES..).unwrap_or_default();
    bytes.starts_with(SIGNATURE) && !after_header.starts_with(FIRST_INDEX_ENTRY)
}

/// Adds the shapes up to the first that is damaged, and moves the reader to the end of the file.
pub fn read(reader: &mut Reader<'_>, layer: &mut LayerBuilder<'_>) -> Result<()> {
    let context = reader.context;
    let companions = context.companions();
    let mut records = reader.split(usize::MAX);
    let stated_bytes = records.section("Header", read_header)?;
    read_projection(context, &companions, layer)?;
    let table = read_table(context, &companions, layer);

    let index = companions.get("shx").and_then(read_index);
    let outcome = read_records(&mut records, index, table.as_ref(), layer);
    let has_all_bytes = layer.span.length >= stated_bytes;
    let shape_count = match outcome {
        Ok(count) if has_all_bytes => count,
        Ok(_) => return stop_short(records.cut_short(&"the next record", 8), layer),
        Err(error) => return stop_short(error, layer),
    };
    if let Some(table) = table
        && table.record_count() != shape_count
    {
        layer.warn(format!(
            "the .shp has {} and the .dbf has {}, so attributes may be missing or belong to other \
             shapes",
            counted(shape_count, "shape"),
            counted(table.record_count(), "row")
        ));
    }
    Ok(())
}

/// Keeps the shapes before some damage, if there are any.
fn stop_short(error: DecodeError, layer: &mut LayerBuilder<'_>) -> Result<()> {
    if error.kind() == crate::ErrorKind::TooLarge || layer.table.row_count() == 0 {
        return Err(error);
    }
    layer.product.warn_cut_short(error.span(), error.message());
    Ok(())
}

/// Gives the length of the whole file in bytes. Some writers never go back to fill it in.
fn read_header(reader: &mut Reader<'_>) -> Result<usize> {
    reader.count("File code", Width::U32)?;
    reader.padding("Unused", 20);
    let halfwords = reader.count("Length in halfwords", Width::U32)?;
    reader.little_endian = true;
    reader.number("Version", Width::U32, Meaning::Plain)?;
    reader.number("Shape type", Width::U32, Meaning::Plain)?;
    reader.little_endian = false;
    if reader.len() < 64 {
        return Err(reader.cut_short(&"Bounds", 64));
    }
    reader.data("Bounds", 64);
    Ok(halfwords.saturating_mul(2))
}

/// The text of a small companion, which the inspector then shows as a buffer.
fn companion_text(
    context: &DecodeContext,
    companions: &Companions,
    extension: &str,
) -> Option<String> {
    let mut reader = context.open(&format!("The .{extension}"), companions.get(extension)?);
    Some(text::decode(reader.data("Text", usize::MAX)))
}

fn read_projection(
    context: &DecodeContext,
    companions: &Companions,
    layer: &mut LayerBuilder<'_>,
) -> Result<()> {
    match companion_text(context, companions, "prj") {
        Some(wkt) if !wkt.trim().is_empty() => {
            let system = ReferenceSystem::from_wkt(&wkt).map_err(|error| {
                DecodeError::unsupported(layer.span, format!("by its .prj, {error}"))
            })?;
            layer.set_reference_system(Some(system));
        }
        _ => layer
            .product
            .fact("Coordinate system", "taken as degrees, for want of a .prj"),
    }
    Ok(())
}

/// None, with a warning or a fact, if there is no table that can be read.
fn read_table<'a>(
    context: &'a DecodeContext,
    companions: &'a Companions,
    layer: &mut LayerBuilder<'_>,
) -> Option<DbaseTable<'a>> {
    let Some(bytes) = companions.get("dbf") else {
        layer.product.fact("Attributes", "none, for want of a .dbf");
        return None;
    };
    let code_page = companion_text(context, companions, "cpg");
    match DbaseTable::read(&mut context.open("The .dbf", bytes), code_page.as_deref()) {
        Ok(table) => {
            layer.product.fact("Text encoding", table.encoding_name());
            if let Some(doubt) = &table.doubt {
                layer.warn(doubt);
            }
            Some(table)
        }
        Err(error) => {
            let message = format!("the .dbf is left out, being damaged: {}", error.message());
            layer.product.warn(error.span(), message);
            None
        }
    }
}

/// Where the `.shx` says that a record is.
struct IndexEntry {
    offset: usize,
    /// Its row in the `.dbf`.
    row: usize,
}

/// The entries in the order of the `.shp`. None if the index is not whole.
fn read_index(shx: &[u8]) -> Option<Vec<IndexEntry>> {
    const LENGTH_OFFSET: usize = 24;

    let bytes_from_halfwords = |word: &[u8; 4]| 2 * u32::from_be_bytes(*word) as usize;
    if bytes_from_halfwords(shx.get(LENGTH_OFFSET..)?.first_chunk()?) != shx.len() {
        return None;
    }
    // Each entry is an offset and a length.
    let (pairs, _) = shx.get(HEADER_BYTES..)?.as_chunks::<8>();
    let mut entries = Vec::new();
    for (row, pair) in pairs.iter().enumerate() {
        let offset = bytes_from_halfwords(pair.first_chunk()?);
        entries.push(IndexEntry { offset, row });
    }
    entries.sort_by_key(|entry| entry.offset);
    let is_sound = entries.first()?.offset >= HEADER_BYTES;
    is_sound.then_some(entries)
}

/// Gives the number of records. An editor leaves old shapes in the file, and only the index tells
/// them from the new. Without one, the records are taken as they come.
fn read_records(
    reader: &mut Reader<'_>,
    index: Option<Vec<IndexEntry>>,
    table: Option<&DbaseTable<'_>>,
    layer: &mut LayerBuilder<'_>,
) -> Result<usize> {
    let names = table.map(DbaseTable::field_names).unwrap_or_default();
    let columns = layer.table.columns_for(names.iter().map(String::as_str));
    let mut read_feature = |reader: &mut Reader<'_>, row: usize| {
        let start = reader.here();
        let place = format!("record {}", row + 1);
        let shape = reader.section(text::capitalised(&place), records::read_record)?;
        if table.is_some_and(|table| table.is_deleted(row)) {
            return Ok(());
        }
        let cells = table.map(|table| table.cells(row)).unwrap_or_default();
        let attributes = columns.iter().zip(cells);
        let feature = Feature {
            shapes: shape.into_iter().collect(),
            attributes: attributes
                .map(|(&column, cell)| Attribute { column, cell })
                .collect(),
            span: Some(reader.since(start)),
            ..Feature::default()
        };
        layer.add(feature, place)
    };

    let Some(entries) = index else {
        let mut count = 0;
        while reader.rest().iter().any(|&byte| byte != 0) {
            read_feature(reader, count)?;
            count += 1;
        }
        reader.zeros("Padding");
        return Ok(count);
    };
    let first_offset = reader.here().offset;
    for entry in &entries {
        let position = HEADER_BYTES + reader.here().offset - first_offset;
        let Some(gap) = entry.offset.checked_sub(position) else {
            return Err(DecodeError::malformed(
                reader.here(),
                "the .shx does not match the .shp",
            ));
        };
        reader.padding("No longer used", gap);
        read_feature(reader, entry.row)?;
    }
    reader.padding("No longer used", usize::MAX);
    Ok(entries.len())
}
