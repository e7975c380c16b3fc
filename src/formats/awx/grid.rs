//! Grid fields (section 6).

use super::grid_placement::GridCorners;
use super::grid_scale::Coding;
use super::{
    ELEMENT, HUNDREDTHS_OF_DEGREE, LONGITUDE, Parts, codes, longitude, read_cells, read_time, word,
};
use crate::formats::Result;
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{YES_NO, name_of};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::scene::{Field, Flag, Levels, Product, Quantity, Reading, Scale};

const CLOUD_CLASS: i64 = 21;
const PACKED_CHANNELS: i64 = 101;

const OPENING: [Item; 5] = [
    word(
        ELEMENT,
        With(|code| {
            codes::element(code).map_or_else(
                || format!("code {code}"),
                |(name, ..)| format!("{code} ({name})"),
            )
        }),
    ),
    word("Bytes a cell", Plain),
    word("Base value", Plain),
    word("Ratio factor", Plain),
    word("Period", Codes(codes::PERIODS)),
];

const EXTENT: [Item; 9] = [
    word("Upper left latitude", HUNDREDTHS_OF_DEGREE),
    word("Upper left longitude", LONGITUDE),
    word("Lower right latitude", HUNDREDTHS_OF_DEGREE),
    word("Lower right longitude", LONGITUDE),
    word("Spacing unit", Codes(codes::SPACING_UNITS)),
    ("Horizontal spacing", U16, Plain),
    ("Vertical spacing", U16, Plain),
    ("Points across", U16, Plain),
    ("Points down", U16, Plain),
];

const FLAGS: [(&str, &str, Flag); 4] = [
    ("Land is flagged", "Land value", Flag::Land),
    ("Cloud is flagged", "Cloud value", Flag::Cloud),
    ("Water is flagged", "Water value", Flag::Water),
    ("Ice is flagged", "Ice value", Flag::Ice),
];

const LIMITS: [Item; 4] = [
    word("Quality control", Codes(codes::QUALITY_LIMITS)),
    word("Upper limit", Plain),
    word("Lower limit", Plain),
    word("Reserved", Spare),
];

/// Section 6.2: the name, quantity and unit of each channel, and its shift and width in bits. All are in tenths.
const CHANNELS: [(&str, Quantity, &str, u32, u32); 3] = [
    ("Channel 1 reflectance", Quantity::Visible, "%", 22, 10),
    ("Channel 2 reflectance", Quantity::Visible, "%", 12, 10),
    (
        "Channel 4 brightness temperature",
        Quantity::Infrared,
        "K",
        0,
        12,
    ),
];

pub fn read(product: &mut Product, parts: &mut Parts<'_>) -> Result<()> {
    let header = &mut parts.second_header;
    product.source = header.text_fact(product, "Satellite", 8)?;
    let opening = header.ahead(10);
    let [element, cell_bytes, base, ratio, period] = header.facts(product, OPENING)?;
    product.time = read_time(header, product, "Start time")?;
    read_time(header, product, "End time")?;
    let extent = header.ahead(18);
    let [
        north,
        west,
        south,
        east,
        spacing_unit,
        across,
        down,
        columns,
        rows,
    ] = header.facts(product, EXTENT)?;
    let mut flags = Vec::new();
    for (switch, name, flag) in FLAGS {
        let [is_on, value] = header.facts(product, [word(switch, YES_NO), word(name, Plain)])?;
        flags.extend(
            (is_on != 0).then_some((if cell_bytes == 1 { value & 0xFF } else { value }, flag)),
        );
    }
    let [quality_control, upper, lower, _] = header.facts(product, LIMITS)?;

    let (name, quantity, unit) = codes::element(element).unwrap_or_else(|| {
        product.warn(
            opening,
            format!("element {element} is not known, so its values have no unit"),
        );
        (format!("Element {element}"), Quantity::Other, "1")
    });
    product.name = name_of(codes::PERIODS, period)
        .filter(|_| period != 0)
        .map_or_else(|| name.clone(), |period| format!("{name}, {period}"));
    if name_of(codes::PERIODS, period).is_none() {
        product.qualify_name(format!("period {period}"));
    }
    let Some(data) = &mut parts.data else {
        return Ok(());
    };
    let (start, shape) = (data.here(), [rows as usize, columns as usize]);
    let (levels, storage) = read_cells(data, product, shape, cell_bytes.max(0) as usize)?;
    let span = data.since(start);

    let corners = [
        north as f64 / 100.0,
        south as f64 / 100.0,
        longitude(west),
        longitude(east),
    ];
    let spacing = [across, down].map(|raw| raw as f64);
    let (geometry, frame) = GridCorners {
        span: extent,
        corners,
        spacing_unit,
        spacing,
        shape,
    }
    .place(product);

    if let (PACKED_CHANNELS, Levels::U32(packed)) = (element, &levels) {
        for (name, quantity, unit, shift, bits) in CHANNELS {
            let levels = Levels::U16(
                packed
                    .iter()
                    .map(|cell| (cell >> shift & ((1 << bits) - 1)) as u16)
                    .collect(),
            );
            let scale = Scale::table(1 << bits, |level| {
                if level == 0 && unit == "K" {
                    Reading::NO_DATA
                } else {
                    Reading::Value(f64::from(level) / 10.0)
                }
            });
            product.add_field(
                Field::new(shape, levels, geometry.clone())
                    .measuring(name, quantity, unit, scale)
                    .stored(storage.clone()),
                frame.clone(),
                span,
            );
        }
        return Ok(());
    }
    let is_total = codes::TOTAL_PERIODS.contains(&period);
    let coding = Coding {
        span: opening,
        element,
        cell_bytes,
        base,
        ratio,
        is_total,
        quality_control,
        upper,
        lower,
        flags,
    };
    let scale = coding.scale(product, quantity, unit, &levels);
    let mut field = Field::new(shape, levels, geometry)
        .measuring(name, quantity, unit, scale)
        .stored(storage);
    if field.is_classes() {
        field = field.into_classes(if element == CLOUD_CLASS {
            codes::CLOUD_CLASSES
        } else {
            &[]
        });
    }
    product.add_field(field, frame, span);
    Ok(())
}
