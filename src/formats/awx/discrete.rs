//! Discrete fields: cloud-motion winds and ATOVS soundings (section 7).

use std::ops::RangeInclusive;

use super::codes::{self, STANDARD_LEVELS_HPA};
use super::{ELEMENT, HUNDREDTHS_OF_DEGREE, LONGITUDE, Parts, longitude, read_time, word};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::{Georef, LatLon};
use crate::scene::Quantity::{self, *};
use crate::scene::units::{KNOTS_PER_METRE_PER_SECOND, with_unit};
use crate::scene::{
    Barb, Cell, Colour, Column, Content, CoordinateSystem, Mark, MarkKind, Node, Product, Row,
    Table,
};

const SOUNDINGS: i64 = 1;
const WINDS: i64 = 101;

/// The highest pressure of each band, its name and its colour.
const BANDS: [(f64, &str, u32); 5] = [
    (249.0, "Above 250 hPa", 0xFF6BD6),
    (399.0, "250 to 399 hPa", 0xFF5F4D),
    (549.0, "400 to 549 hPa", 0xFFD23D),
    (699.0, "550 to 699 hPa", 0x4DE070),
    (f64::MAX, "700 hPa and below", 0x4DB8FF),
];

#[derive(Clone, Copy)]
enum Words {
    One,
    Levels(usize, usize),
    Channels(usize),
}

use Words::*;

/// A run of words in a record: name, unit, scale, what it measures if it can be mapped, and how many there are.
type Layout = &'static [(&'static str, &'static str, f64, Option<Quantity>, Words)];

/// From word 2. An empty name is skipped.
const WIND: Layout = &[
    ("Pressure", "hPa", 1.0, None, One),
    ("Direction", "°", 1.0, None, One),
    ("Speed", "m/s", 1.0, None, One),
    ("", "", 1.0, None, One),
    ("Temperature", "K", 0.01, None, One),
];

const SIXTY_FOURTH: f64 = 1.0 / 64.0;

/// Table 1.19, from word 2.
const SOUNDING: Layout = &[
    ("Elevation", "m", 1.0, Some(Other), One),
    ("Surface pressure", "hPa", 1.0, Some(Other), One),
    (
        "Sky (10 clear, 20 partly cloudy, 30 overcast)",
        "",
        1.0,
        Some(Other),
        One,
    ),
    ("Height", "m", 1.0, Some(Other), Levels(0, 10)),
    ("Height", "m", 10.0, Some(Other), Levels(10, 15)),
    (
        "Temperature",
        "K",
        SIXTY_FOURTH,
        Some(Temperature),
        Levels(0, 15),
    ),
    (
        "Dew point",
        "K",
        SIXTY_FOURTH,
        Some(Temperature),
        Levels(0, 6),
    ),
    (
        "Geostrophic direction, level",
        "°",
        1.0,
        Some(Other),
        Channels(9),
    ),
    (
        "Geostrophic speed, level",
        "m/s",
        1.0,
        Some(Other),
        Channels(9),
    ),
    ("Stability index", "", 0.01, Some(Other), One),
    ("Column ozone", "DU", SIXTY_FOURTH, Some(Other), One),
    ("Column water vapour", "mm", 0.01, Some(Moisture), One),
    (
        "Outgoing longwave radiation",
        "W/m2",
        SIXTY_FOURTH,
        Some(Other),
        One,
    ),
    ("Cloud-top pressure", "hPa", 1.0, Some(Other), One),
    (
        "Cloud-top temperature",
        "K",
        SIXTY_FOURTH,
        Some(Infrared),
        One,
    ),
    ("Cloud amount", "", 1.0, Some(Other), One),
    ("Albedo", "", 0.01, Some(Other), One),
    ("Lifted index", "", 0.01, Some(Other), One),
    ("Local zenith angle", "", 1.0, Some(Other), One),
    ("Solar zenith angle", "", 1.0, Some(Other), One),
    (
        "First-guess temperature",
        "K",
        SIXTY_FOURTH,
        Some(Temperature),
        Levels(0, 10),
    ),
    (
        "First-guess dew point",
        "K",
        SIXTY_FOURTH,
        Some(Temperature),
        Levels(1, 6),
    ),
    (
        "HIRS channel",
        "K",
        SIXTY_FOURTH,
        Some(Infrared),
        Channels(19),
    ),
    (
        "MSU channel",
        "K",
        SIXTY_FOURTH,
        Some(Infrared),
        Channels(4),
    ),
];

/// Each word's column and scale.
fn columns(layout: Layout) -> Vec<(Column, f64)> {
    let mut columns = Vec::new();
    for &(name, unit, scale, quantity, words) in layout {
        let column = |name: String, level_hpa| {
            (
                Column {
                    quantity,
                    level_hpa,
                    ..Column::new(name, unit)
                },
                scale,
            )
        };
        match words {
            One => columns.push(column(name.into(), None)),
            Levels(first, end) => columns.extend(
                STANDARD_LEVELS_HPA
                    .iter()
                    .take(end)
                    .skip(first)
                    .map(|&level| column(name.into(), Some(level))),
            ),
            Channels(count) => {
                columns.extend((1..=count).map(|channel| column(format!("{name} {channel}"), None)))
            }
        }
    }
    columns
}

pub fn read(product: &mut Product, parts: &mut Parts<'_>) -> Result<()> {
    let header = &mut parts.second_header;
    product.source = header.text_fact(product, "Satellite", 8)?;
    let opening = header.ahead(6);
    let kinds = Codes(&[
        (SOUNDINGS, "ATOVS soundings"),
        (WINDS, "Cloud-motion winds"),
    ]);
    let [element, words, points] = header.facts(
        product,
        [
            word(ELEMENT, kinds),
            ("Words a record", U16, Plain),
            ("Points", U16, Plain),
        ],
    )?;
    product.time = read_time(header, product, "Start time")?;
    read_time(header, product, "End time")?;
    let [_, _, missing] = header.facts(
        product,
        [
            word("Method", Codes(codes::METHODS)),
            word("First guess", Codes(codes::FIRST_GUESSES)),
            word("Missing value", Plain),
        ],
    )?;
    product.name = kinds.describe(element);
    let layout = match element {
        SOUNDINGS => SOUNDING,
        WINDS => WIND,
        _ => {
            return Err(DecodeError::unsupported(
                opening,
                format!("the specification does not define discrete element {element}"),
            ));
        }
    };
    let Some(data) = &mut parts.data else {
        return Ok(());
    };
    let columns = columns(layout);
    // Real files count a record's words in bytes, so the top-level record length comes first.
    let least_bytes = 4 + 2 * columns.len();
    let record_bytes = [parts.record_bytes, 2 * words as usize]
        .into_iter()
        .find(|&bytes| bytes >= least_bytes && bytes <= 4 * words as usize)
        .unwrap_or(parts.record_bytes.max(least_bytes));

    // Neither count can be trusted. Records past a count that wrapped round its 16 bits are read too.
    let present = data.len() / record_bytes;
    let count = if present <= points as usize {
        present
    } else {
        points as usize + (present - points as usize + 64) / 65_536 * 65_536
    }
    .min(present);
    if !data.len().is_multiple_of(record_bytes) && present < points as usize
        || present < (points as usize) * 9 / 10
    {
        product.warn_cut_short(
            data.after(usize::MAX).behind(1),
            format!("the file is cut short: {present} of its {points} records are here"),
        );
    }
    data.spend(Budget::Shapes, count)?;
    data.spend(Budget::Points, count * columns.len())?;
    let start = data.here();
    let mut rows = Vec::with_capacity(count);
    for index in 0..count {
        let mut record = data.split(record_bytes);
        data.group(format_args!("Record {index}"), record.ahead(record_bytes));
        rows.extend(read_record(product, &mut record, &columns, missing)?);
    }
    let span = data.since(start);
    data.group("Data", span);
    // Real files end in a few empty records that their count leaves out.
    let has_spare_records = data.len() < 64 * record_bytes;
    let spare = data.split(if has_spare_records {
        data.len() / record_bytes * record_bytes
    } else {
        0
    });
    spare.clone().zeros("Unused records");
    if has_spare_records {
        data.zeros("Filling");
    }

    let (sin, cos) =
        rows.iter()
            .filter_map(|row| row.position)
            .fold((0.0, 0.0), |(sin, cos), at| {
                (
                    sin + at.lon.to_radians().sin(),
                    cos + at.lon.to_radians().cos(),
                )
            });
    let frame: CoordinateSystem = Georef::degrees_around(f64::atan2(sin, cos).to_degrees()).into();
    let columns = columns
        .into_iter()
        .map(|(column, _)| column)
        .filter(|column| !column.name.is_empty())
        .collect();
    let table = Table {
        title: product.name.clone(),
        columns,
        rows,
    };
    if element == WINDS {
        add_barbs(product, &table, &frame);
    } else {
        product.add(
            "Soundings",
            Node::new(
                "Soundings",
                Content::Points { table: 0 },
                frame.clone(),
                span,
            ),
        );
    }
    if table.rows.is_empty() {
        product.notices.push("The product holds no points".into());
    }
    product.tables.push(table);
    product.fit_extent_to_scene(frame);
    Ok(())
}

/// The columns in which 0 is a real value, even where the header makes it the missing one.
const MAY_BE_ZERO: [&str; 8] = [
    "Direction",
    "Speed",
    "Elevation",
    "Stability index",
    "Cloud amount",
    "Albedo",
    "Local zenith angle",
    "Solar zenith angle",
];

/// The values that a column in each unit can have, with room to spare.
const POSSIBLE: [(&str, RangeInclusive<f64>); 6] = [
    ("K", 100.0..=450.0),
    ("DU", 1.0..=700.0),
    ("W/m2", 1.0..=700.0),
    ("hPa", 1.0..=1100.0),
    ("mm", 0.0..=200.0),
    ("m", -900.0..=40_000.0),
];
const USUAL_FILLS: [i64; 4] = [-9999, -32_768, -32_767, 32_767];

/// What a word of a record holds.
enum Datum {
    Value(f64),
    Missing,
    /// An impossible value that the header does not name as missing.
    Fill,
}

fn datum(raw: i64, missing: i64, column: &Column, scale: f64) -> Datum {
    if raw == missing && !(raw == 0 && MAY_BE_ZERO.contains(&column.name.as_str())) {
        return Datum::Missing;
    } else if USUAL_FILLS.contains(&raw) {
        return Datum::Fill;
    }
    let Some((_, possible)) = POSSIBLE.iter().find(|(unit, _)| *unit == column.unit) else {
        return Datum::Value(raw as f64 * scale);
    };
    // Ozone over 511 DU and temperatures over 327 K run into the word's sign bit.
    let mut readings = [raw, raw & 0xFFFF]
        .into_iter()
        .map(|number| number as f64 * scale);
    match readings.find(|value| possible.contains(value)) {
        Some(value) => Datum::Value(value),
        None if raw == 0 => Datum::Missing,
        None => Datum::Fill,
    }
}

fn read_record(
    product: &mut Product,
    record: &mut Reader<'_>,
    columns: &[(Column, f64)],
    missing: i64,
) -> Result<Option<Row>> {
    let span = record.ahead(usize::MAX);
    if record.rest().iter().take(14).all(|&byte| byte == 0) {
        record.padding("Empty record", usize::MAX);
        return Ok(None);
    }
    let [lat, lon] = record.numbers([
        word("Latitude", HUNDREDTHS_OF_DEGREE),
        word("Longitude", LONGITUDE),
    ])?;
    let mut cells = Vec::with_capacity(columns.len());
    for (column, scale) in columns {
        if column.name.is_empty() {
            record.number("Not used", I16, Spare)?;
            continue;
        }
        let raw = record.number(
            std::fmt::from_fn(|f| f.write_str(&column.name_with_level())),
            I16,
            Plain,
        )?;
        let cell = match datum(raw, missing, column, *scale) {
            Datum::Value(value) => Cell::Number(value),
            Datum::Missing => Cell::Empty,
            Datum::Fill => {
                product.warn(
                    record.behind(2),
                    "impossible values are taken as missing, though the header names another",
                );
                Cell::Empty
            }
        };
        record.means(|| {
            if cell == Cell::Empty {
                "missing".into()
            } else {
                with_unit(&cell, &column.unit)
            }
        });
        cells.push(cell);
    }
    record.padding("Reserved", usize::MAX);
    let position = LatLon::checked(lat as f64 / 100.0, longitude(lon))
        .filter(|_| missing == 0 || (lat, lon) != (missing, missing));
    if position.is_none() {
        product.warn(
            span,
            "records whose position is not on the earth are listed, but not drawn",
        );
    }
    Ok(Some(Row {
        cells,
        position,
        span,
    }))
}

fn add_barbs(product: &mut Product, table: &Table, frame: &CoordinateSystem) {
    let mut bands = BANDS.map(|_| Vec::new());
    for (index, row) in (0..).zip(&table.rows) {
        let (
            Some(at),
            [
                Cell::Number(hpa),
                Cell::Number(direction),
                Cell::Number(speed),
                ..,
            ],
        ) = (
            row.position.and_then(|at| frame.to_local(at)),
            row.cells.as_slice(),
        )
        else {
            continue;
        };
        let barb = Barb::true_wind(
            *direction as f32,
            (speed * KNOTS_PER_METRE_PER_SECOND) as f32,
        );
        if !barb.is_possible() {
            product.warn(
                row.span,
                "winds with an impossible direction or speed are listed, but not drawn",
            );
            continue;
        }
        if let Some((&(.., colour), nodes)) = BANDS
            .iter()
            .zip(&mut bands)
            .find(|(band, _)| *hpa <= band.0)
        {
            let mark = Mark {
                size: 0.8,
                ..Mark::new(at, MarkKind::Barb(barb))
            }
            .coloured(Colour::rgb(colour))
            .ranked(0);
            nodes.push(Node {
                row: Some((0, index)),
                ..Node::new("Wind", mark, frame.clone(), row.span)
            });
        }
    }
    for ((_, name, colour), nodes) in BANDS
        .into_iter()
        .zip(bands)
        .filter(|(_, nodes)| !nodes.is_empty())
    {
        product.key.push((Colour::rgb(colour), name.into()));
        product.group(name).content = Content::Group(nodes);
    }
}
