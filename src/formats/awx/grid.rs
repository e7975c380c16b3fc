//! Grid fields (section 6).

use super::placement::degree_grid;
use super::{HUNDREDTHS_OF_DEGREE, Parts, codes, read_cells, read_time, word};
use crate::formats::Result;
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{YES_NO, name_of};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::geo::METRES_PER_DEGREE;
use crate::scene::units::Linear;
use crate::scene::{Field, Flag, Frame, Geometry, Levels, Product, Quantity, Reading, Scale};

const PACKED_CHANNELS: i64 = 101;

const OPENING: [Item; 5] = [
    word(
        "Element",
        With(|code| {
            codes::element(code).map_or_else(|| format!("code {code}"), |(name, ..)| format!("{code} ({name})"))
        }),
    ),
    word("Bytes a cell", Plain),
    word("Base value", Plain),
    word("Ratio factor", Plain),
    word("Period", Codes(codes::PERIODS)),
];

const EXTENT: [Item; 9] = [
    word("Upper left latitude", HUNDREDTHS_OF_DEGREE),
    word("Upper left longitude", HUNDREDTHS_OF_DEGREE),
    word("Lower right latitude", HUNDREDTHS_OF_DEGREE),
    word("Lower right longitude", HUNDREDTHS_OF_DEGREE),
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
    ("Channel 4 brightness temperature", Quantity::Infrared, "K", 0, 12),
];

pub fn read(product: &mut Product, parts: &mut Parts<'_>) -> Result<()> {
    let header = &mut parts.second_header;
    product.source = header.text_fact(product, "Satellite", 8)?;
    let opening = header.ahead(10);
    let [element, cell_bytes, base, ratio, period] = header.facts(product, OPENING)?;
    product.time = read_time(header, product, "Start time")?;
    read_time(header, product, "End time")?;
    let extent = header.ahead(18);
    let [north, west, south, east, spacing_unit, across, down, columns, rows] = header.facts(product, EXTENT)?;
    let mut flags = Vec::new();
    for (switch, name, flag) in FLAGS {
        let [is_on, value] = header.facts(product, [word(switch, YES_NO), word(name, Plain)])?;
        flags.extend((is_on != 0).then_some((if cell_bytes == 1 { value & 0xFF } else { value }, flag)));
    }
    let [control, upper, lower, _] = header.facts(product, LIMITS)?;

    let (name, quantity, unit) = codes::element(element).unwrap_or_else(|| {
        product.warn(opening, format!("element {element} is not known, so its values have no unit"));
        (format!("Element {element}"), Quantity::Other, "1")
    });
    product.name = name_of(codes::PERIODS, period)
        .filter(|_| period != 0)
        .map_or_else(|| name.clone(), |period| format!("{name}, {period}"));
    let Some(data) = &mut parts.data else { return Ok(()) };
    let (start, shape) = (data.here(), [rows as usize, columns as usize]);
    let (levels, storage) = read_cells(data, product, shape, cell_bytes.max(0) as usize)?;
    let span = data.since(start);

    let scope = [north, south, west, east].map(|raw| raw as f64 / 100.0);
    let (geometry, frame) = match place(scope, spacing_unit, [across, down].map(|raw| raw as f64), shape) {
        Some((geometry, frame, doubt)) => {
            if let Some(doubt) = doubt {
                product.warn(extent, doubt);
            }
            (geometry, frame)
        }
        None => {
            product.warn(extent, "the grid's corners are impossible, so it is shown on a page");
            (Geometry::image(rows as usize), Frame::Page)
        }
    };

    if let (PACKED_CHANNELS, Levels::U32(packed)) = (element, &levels) {
        for (name, quantity, unit, shift, bits) in CHANNELS {
            let levels = Levels::U16(packed.iter().map(|cell| (cell >> shift & ((1 << bits) - 1)) as u16).collect());
            let scale = Scale::table(1 << bits, |level| {
                if level == 0 && unit == "K" { Reading::NO_DATA } else { Reading::Value(f64::from(level) / 10.0) }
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
    if ratio == 0 {
        product.warn(opening, "the ratio factor is 0, and is taken as 1");
    }
    let divisor = if ratio == 0 { 1.0 } else { ratio as f64 };
    // One-byte cells are unsigned, and the limits apply to cells as stored.
    let limits = [if control & 2 == 0 { i64::MIN } else { lower }, if control & 1 == 0 { i64::MAX } else { upper }];
    let scale = |factor: f64| {
        let convert = Linear { scale: factor / divisor, offset: factor * base as f64 / divisor };
        Scale::Linear {
            signed_bits: (cell_bytes > 1).then_some(8 * cell_bytes as u32),
            convert,
            flags: flags.clone(),
            limits,
        }
    };
    let field = |levels, scale| {
        Field::new(shape, levels, geometry.clone())
            .measuring(name.clone(), quantity, unit, scale)
            .stored(storage.clone())
    };
    let mut field = field(levels, scale(1.0));
    // Real cloud amounts work out as fractions, though the specification says percent.
    if quantity == Quantity::CloudAmount && divisor >= 100.0 && largest_is_small(&field) {
        field.scale = scale(100.0);
    }
    if field.is_classes() && cell_bytes == 1 {
        field.scale = Scale::table(256, |level| {
            field.scale.value(level).map_or_else(|| field.scale.reading(level), |class| Reading::Class(class, ""))
        });
    }
    product.add_field(field, frame, span);
    Ok(())
}

/// Whether the values could be fractions, allowing for a stray byte of 255.
fn largest_is_small(field: &Field) -> bool {
    let mut is_small = true;
    field.levels.tally(|level, _| is_small &= field.scale.value(level).is_none_or(|value| value <= 2.55));
    is_small
}

/// The corners are grid points, and decide. The spacing refines or checks them.
fn place(
    [north, south, west, east]: [f64; 4],
    unit: i64,
    [across, down]: [f64; 2],
    [rows, columns]: [usize; 2],
) -> Option<(Geometry, Frame, Option<String>)> {
    let degrees_per_unit = match unit {
        0 => Some(0.01),
        1 => Some(1000.0 / METRES_PER_DEGREE),
        2 => Some(1.0 / METRES_PER_DEGREE),
        9 => Some(0.5625),
        _ => None,
    };
    let stepped = degrees_per_unit.map(|degrees| {
        [north - degrees * down * (rows as f64 - 1.0), west + degrees * across * (columns as f64 - 1.0)]
    });
    // An east edge past 327.67 degrees does not fit its word, so it is compared in a full turn and in the word's.
    let agrees = |[by_steps_south, by_steps_east]: [f64; 2]| {
        (by_steps_south - south).abs() < 0.015
            && [0.0, 360.0, 655.36].iter().any(|turn| (by_steps_east - east - turn).abs() < 0.015)
    };
    let (south, east, doubt) = match stepped {
        Some(steps @ [south, east]) if agrees(steps) => (south, east, None),
        _ if matches!(unit, 1 | 2) => (
            south,
            east,
            Some(
                "the spacing is a distance but the header names no projection, so the points are spread evenly in degrees between the corners",
            ),
        ),
        _ => (south, east, Some("the spacing does not agree with the corners, which are followed")),
    };
    let (geometry, georef) = degree_grid([north, south, west, east], rows, columns)?;
    Some((geometry, georef.into(), doubt.map(str::to_owned)))
}
