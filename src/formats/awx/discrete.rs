//! Discrete fields: cloud-motion winds and ATOVS soundings (section 7).
//!
//! The data are one record for each point, and become the rows of a table. Winds are then drawn as
//! barbs, and soundings as points that any column can colour. The header's record length and count
//! are unreliable in real files, so both are checked against the data.

use super::discrete_record::RecordFormat;
use super::items::{read_end_time, read_satellite, read_start_time, word};
use super::{Body, barbs, codes, discrete_layout, series};
use crate::formats::budget::Budget;
use crate::formats::meaning::Meaning::{self, Codes, Plain};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U16;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::Georef;
use crate::scene::{Content, CoordinateSystem, Node, Product, Row, Span, Table};

const SOUNDINGS: i64 = 1;
const WINDS: i64 = 101;

/// Table 1.18, note 1.
const ELEMENTS: Meaning = Codes(&[
    (SOUNDINGS, "ATOVS soundings"),
    (WINDS, "Cloud-motion winds"),
]);

/// By how many records the data of an intact file are allowed to differ from its count.
const RECORD_COUNT_SLACK: usize = 64;

/// The number at which the header's 16-bit count wraps round to 0.
const COUNT_WRAP: usize = 65_536;

/// A discrete field's second-level header (table 1.18).
struct DiscreteHeader {
    /// The bytes from the element to the count of points.
    span: Span,
    element: i64,
    /// The length of a record. It is meant to be in words, but real files give it in bytes.
    record_length: usize,
    point_count: usize,
    /// The word that stands for a missing value.
    missing: i64,
}

/// Reads a discrete field's second-level header and its records into `product`.
pub fn read(product: &mut Product, body: &mut Body<'_>) -> Result<()> {
    let header = DiscreteHeader::read(&mut body.second_header, product)?;
    product.name = ELEMENTS.describe(header.element);
    product.add_series_trait(series::ELEMENT, header.element);
    let layout = match header.element {
        SOUNDINGS => discrete_layout::SOUNDING,
        WINDS => discrete_layout::WIND,
        element => {
            return Err(DecodeError::unsupported(
                header.span,
                format!("the specification does not define discrete element {element}"),
            ));
        }
    };
    let Some(data) = &mut body.data else {
        return Ok(());
    };

    let format = RecordFormat::new(layout, header.missing);
    let record_bytes = header.record_bytes(body.record_bytes, format.min_bytes());
    let record_count = header.record_count(product, data, record_bytes);
    let data_start = data.here();
    let rows = read_records(product, data, &format, record_count, record_bytes)?;
    let data_span = data.since(data_start);
    data.group("Data", data_span);
    skip_unused_records(data, record_bytes);

    let coordinate_system: CoordinateSystem = Georef::degrees_around(mean_longitude(&rows)).into();
    let table = Table {
        title: product.name.clone(),
        columns: format.into_columns(),
        rows,
    };
    if header.element == WINDS {
        barbs::add_barbs(product, &table, &coordinate_system);
    } else {
        let points = Content::Points { table: 0 };
        let node = Node::new("Soundings", points, coordinate_system.clone(), data_span);
        product.add("Soundings", node);
    }
    if table.rows.is_empty() {
        product.notices.push("The product holds no points".into());
    }
    product.tables.push(table);
    product.fit_extent_to_scene(coordinate_system);
    Ok(())
}

impl DiscreteHeader {
    /// Reads the header as facts, and sets the product's source and time.
    fn read(header: &mut Reader<'_>, product: &mut Product) -> Result<Self> {
        product.source = read_satellite(header, product)?;
        let start = header.here();
        let element = header.fact(product, word("Element", ELEMENTS))?;
        let record_length = header.fact(product, Item::new("Words a record", U16, Plain))? as usize;
        let point_count = header.fact(product, Item::new("Points", U16, Plain))? as usize;
        let span = header.since(start);
        product.time = read_start_time(header, product)?;
        read_end_time(header, product)?;
        header.fact(product, word("Method", Codes(codes::METHODS)))?;
        header.fact(product, word("First guess", Codes(codes::FIRST_GUESSES)))?;
        let missing = header.fact(product, word("Missing value", Plain))?;
        Ok(Self {
            span,
            element,
            record_length,
            point_count,
            missing,
        })
    }

    /// Chooses between the record lengths that the two headers give.
    ///
    /// That of the top-level header comes first, because its unit is not in doubt.
    fn record_bytes(&self, top_level_bytes: usize, min_bytes: usize) -> usize {
        let plausible = min_bytes..=4 * self.record_length;
        [top_level_bytes, 2 * self.record_length]
            .into_iter()
            .find(|bytes| plausible.contains(bytes))
            .unwrap_or(top_level_bytes.max(min_bytes))
    }

    /// How many records to read. Warns if the file seems to be cut short.
    fn record_count(&self, product: &mut Product, data: &Reader<'_>, record_bytes: usize) -> usize {
        let stated = self.point_count;
        let present = data.len() / record_bytes;
        if present >= stated {
            // The records past a count that has wrapped round its 16 bits are read too.
            let wraps = (present - stated + RECORD_COUNT_SLACK) / COUNT_WRAP;
            return (stated + wraps * COUNT_WRAP).min(present);
        }

        // Real files hold a few records fewer than they state, and that is no damage.
        let ends_inside_record = !data.len().is_multiple_of(record_bytes);
        let lacks_over_a_tenth = present < stated * 9 / 10;
        if ends_inside_record || lacks_over_a_tenth {
            product.warn_cut_short(
                data.after(usize::MAX).behind(1),
                format!("the file is cut short: {present} of its {stated} records are here"),
            );
        }
        present
    }
}

/// Reads a row from each record that is not empty.
fn read_records(
    product: &mut Product,
    data: &mut Reader<'_>,
    format: &RecordFormat,
    record_count: usize,
    record_bytes: usize,
) -> Result<Vec<Row>> {
    data.spend(Budget::Shapes, record_count)?;
    data.spend(Budget::Points, record_count * format.value_count())?;
    let mut rows = Vec::with_capacity(record_count);
    for index in 0..record_count {
        let mut record = data.split(record_bytes);
        data.group(format_args!("Record {index}"), record.ahead(record_bytes));
        if let Some(row) = format.read(&mut record, product)? {
            rows.push(row);
        }
    }
    Ok(rows)
}

/// Moves past the few empty records at the end of real files, which their count leaves out.
///
/// Only zeros are marked as read, so that anything else there gives a warning later.
fn skip_unused_records(data: &mut Reader<'_>, record_bytes: usize) {
    let is_near_end = data.len() < RECORD_COUNT_SLACK * record_bytes;
    let unused_records = if is_near_end {
        data.len() / record_bytes
    } else {
        0
    };
    let mut unused = data.split(unused_records * record_bytes);
    unused.zeros("Unused records");
    if is_near_end {
        data.zeros("Filling");
    }
}

/// The mean longitude of the rows in degrees, averaged as directions so that the date line does
/// not upset it.
fn mean_longitude(rows: &[Row]) -> f64 {
    let mut sin_sum = 0.0;
    let mut cos_sum = 0.0;
    for position in rows.iter().filter_map(|row| row.position) {
        sin_sum += position.lon.to_radians().sin();
        cos_sum += position.lon.to_radians().cos();
    }
    f64::atan2(sin_sum, cos_sum).to_degrees()
}
