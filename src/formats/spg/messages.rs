//! The messages that are not products (Table II), put into words.

use super::halfwords::MODE;
use super::products::describe_code;
use super::{BLOCK_DIVIDER, Decoder, TENTHS_OF_DEGREE, halfword};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::meaning::{self, civil_time, show_time};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::limits;
use crate::scene::units::format_number;
use crate::scene::{Cell, Column, Product, Row, Table, TextPage};
use crate::text::counted;

pub const NAMES: meaning::Codes = &[
    (0, "Product request"),
    (2, "General status"),
    (3, "Request response"),
    (4, "Maximum connection time disable request"),
    (5, "External data"),
    (6, "Alert adaptation parameters"),
    (8, "Product list"),
    (11, "Sign-on request"),
    (13, "Product request cancel"),
    (15, "Bias table"),
];

const LENGTH: Item = ("Length of block", U16, Unit("bytes"));

const fn bits(name: &'static str, names: &'static [&'static str]) -> Item {
    (name, U16, Bits(names))
}

/// Builds past 10.0 of the data acquisition unit are given in hundredths.
const BUILD: Meaning = With(|raw| {
    if raw > 200 {
        Scaled(0.01, "").describe(raw)
    } else {
        Scaled(0.1, "").describe(raw)
    }
});

const STATUS_BEFORE_CUTS: [Item; 4] = [
    halfword("Mode of operation", MODE),
    bits(
        "RDA operability",
        &[
            "automatic calibration disabled",
            "online",
            "maintenance required",
            "maintenance mandatory",
            "commanded shutdown",
            "inoperable",
            "",
            "wideband disconnect",
        ],
    ),
    halfword("Volume coverage pattern", Plain),
    halfword("Number of elevation cuts", Plain),
];

const STATUS_AFTER_CUTS: [Item; 17] = [
    bits(
        "RDA status",
        &[
            "",
            "start-up",
            "standby",
            "restart",
            "operate",
            "",
            "offline operate",
        ],
    ),
    bits(
        "RDA alarms",
        &[
            "indeterminate",
            "tower or utilities",
            "pedestal",
            "transmitter",
            "receiver",
            "RDA control",
            "RDA communications",
            "signal processor",
        ],
    ),
    bits(
        "Data transmission enabled",
        &[
            "",
            "none",
            "reflectivity",
            "velocity",
            "spectrum width",
            "dual polarisation",
        ],
    ),
    bits(
        "Generator operability",
        &[
            "loadshed",
            "online",
            "maintenance required",
            "maintenance mandatory",
            "commanded shutdown",
        ],
    ),
    bits(
        "Generator alarms",
        &[
            "no alarms",
            "node connectivity",
            "wideband failure",
            "control task failure",
            "database failure",
            "",
            "input buffer loadshed",
            "",
            "product storage loadshed",
            "BDDS user failure",
            "",
            "backup communications",
            "link to the other generator failed",
            "redundant channel error",
            "task failure",
            "media failure",
        ],
    ),
    bits(
        "Generator status",
        &["restart", "operate", "standby", "", "test mode"],
    ),
    bits(
        "Narrowband status",
        &["commanded disconnect", "narrowband loadshed"],
    ),
    halfword("Reflectivity calibration correction", Scaled(0.25, "dB")),
    bits(
        "Product availability",
        &["available", "degraded", "not available"],
    ),
    (
        "Super-resolution cuts",
        U16,
        With(|cuts| format!("{cuts:#b}")),
    ),
    halfword("Clutter mitigation status", Plain),
    halfword("Vertical calibration correction", Scaled(0.25, "dB")),
    halfword("RDA build number", BUILD),
    halfword("RDA channel number", Plain),
    halfword("Reserved", Spare),
    halfword("Reserved", Spare),
    halfword("Generator build version", Scaled(0.1, "")),
];

const SAILS_BIT: i64 = 1 << 1;
const MRLE_BIT: i64 = 1 << 7;
const SCAN_OPTIONS: Item = bits(
    "Scan options",
    &[
        "AVSET",
        "SAILS",
        "site-specific pattern",
        "radial-by-radial noise",
        "coherency-based thresholding",
        "pattern sequence",
        "staggered pulses",
        "MRLE",
        "base tilt",
        "MPDA",
        "low-resolution velocity",
    ],
);

/// From the most significant bit, as the ICD numbers them.
const RESPONSE_ERRORS: &[&str] = &[
    "no such message code",
    "no such product code",
    "product not generated",
    "one-time request generation faulted",
    "narrowband loadshed",
    "illegal request",
    "memory loadshed",
    "CPU loadshed",
    "no slots available",
    "task failed",
    "task not loaded",
    "available next volume scan",
    "moment disabled",
    "invalid password",
    "",
    "aborted volume scan",
    "invalid product parameters",
    "data sequence error",
    "task terminated itself",
];

const RESPONSE: [Item; 8] = [
    BLOCK_DIVIDER,
    LENGTH,
    (
        "Error",
        U32,
        With(|raw| Bits(RESPONSE_ERRORS).describe((raw as u32).reverse_bits().into())),
    ),
    halfword("Sequence number", Plain),
    halfword("Product or message code", With(describe_code)),
    halfword("Elevation angle", TENTHS_OF_DEGREE),
    ("Volume scan date", U16, Day),
    ("Volume scan start time", I32, SecondOfDay),
];

/// Table IIa, note 9.
fn requested_elevation(raw: i64) -> String {
    let tenths = raw & 0x1FFF;
    let angle = TENTHS_OF_DEGREE.describe(if tenths > 1800 { tenths - 3600 } else { tenths });
    match raw >> 13 & 3 {
        0 => angle,
        1 => format!("all at or below {angle}"),
        2 if tenths == 0 => "all elevations".into(),
        2 => format!("all cuts at {angle}"),
        _ => format!("the lowest {tenths} cuts"),
    }
}

const REQUEST: &[Item] = &[
    BLOCK_DIVIDER,
    ("Length of block", U16, Spare),
    halfword("Product", With(describe_code)),
    (
        "Priority",
        U16,
        With(|flags| if flags & 0x8000 == 0 { "low" } else { "high" }.into()),
    ),
    halfword("Sequence number", Plain),
    halfword(
        "Number of products",
        With(|count| {
            if count == -1 {
                "continuous".into()
            } else {
                count.to_string()
            }
        }),
    ),
    halfword("Request interval", Plain),
    halfword("Volume scan date", Day),
    (
        "Volume scan time",
        I32,
        With(|second| {
            meaning::name_of(&[(-1, "current"), (-2, "latest available")], second)
                .map_or_else(|| SecondOfDay.describe(second), str::to_owned)
        }),
    ),
    halfword("Parameter 1", Plain),
    halfword("Parameter 2", Plain),
    halfword("Elevation or altitude", With(requested_elevation)),
    halfword("Parameter 4", Plain),
    halfword("Parameter 5", Plain),
    halfword("Parameter 6", Plain),
];

const ALERT: &[Item] = &[
    halfword(
        "Alert group",
        Codes(&[(0, "spare"), (1, "grid"), (2, "volume"), (3, "forecast")]),
    ),
    halfword("Alert category", Plain),
    halfword("Allowed thresholds", Plain),
    halfword("Threshold 1", Plain),
    halfword("Threshold 2", Plain),
    halfword("Threshold 3", Plain),
    halfword("Threshold 4", Plain),
    halfword("Threshold 5", Plain),
    halfword("Threshold 6", Plain),
    halfword(
        "Paired product",
        With(|code| {
            if code == 0 {
                "none".into()
            } else {
                describe_code(code)
            }
        }),
    ),
];

const LISTED_PRODUCT: &[Item] = &[
    halfword("Product", With(describe_code)),
    halfword("Elevation", TENTHS_OF_DEGREE),
    halfword("Parameter 1", Plain),
    halfword("Parameter 2", Plain),
    halfword("Parameter 3", Plain),
    halfword("Parameter 4", Plain),
    halfword(
        "Distribution",
        With(|class| {
            if class == 0 {
                "one-time requests".into()
            } else {
                format!("every {class} volume scans")
            }
        }),
    ),
];

const BIAS_ROW: &[Item] = &[
    (
        "Memory span (h)",
        I32,
        With(|log| format_number((log as f64 / 1000.0).exp(), 4)),
    ),
    ("Gauge-radar pairs", I32, Scaled(0.001, "")),
    ("Mean gauge (mm)", I32, Scaled(0.001, "")),
    ("Mean radar (mm)", I32, Scaled(0.001, "")),
    ("Mean-field bias", I32, Scaled(0.001, "")),
];

pub fn read(decoder: &mut Decoder, reader: &mut Reader<'_>, code: i64) -> Result<()> {
    let name = meaning::name_of(NAMES, code).unwrap_or("Unknown message");
    decoder.product.name = name.into();
    let known_facts = decoder.product.facts.len();
    let result = reader.section(name, |reader| {
        let product = &mut decoder.product;
        match code {
            _ if reader.is_empty() => Ok(()),
            0 | 13 => rows(reader, product, REQUEST, reader.len() / 32),
            2 => status(reader, product),
            3 => reader
                .facts(product, RESPONSE)
                .map(|_| reader.zeros("Spares")),
            5 => external_data(reader, decoder),
            6 => reader
                .numbers([BLOCK_DIVIDER, LENGTH])
                .and_then(|_| rows(reader, product, ALERT, reader.len() / 20)),
            8 => {
                let [_, _, count, _] = reader.numbers([
                    BLOCK_DIVIDER,
                    LENGTH,
                    ("Number of products", U16, Plain),
                    halfword("Reserved", Spare),
                ])?;
                rows(reader, product, LISTED_PRODUCT, count as usize)
            }
            15 => bias_table(reader, product),
            _ => Err(DecodeError::unsupported(
                reader.ahead(usize::MAX),
                "the ICD does not give this message's contents, so only its header is shown",
            )),
        }
    });
    let product = &mut decoder.product;
    let facts = product.facts_text(known_facts);
    let tables: String = product
        .tables
        .iter()
        .filter(|_| code != 5)
        .map(Table::to_text)
        .collect();
    product.pages.insert(
        0,
        TextPage {
            title: name.into(),
            text: format!("{name}\n\n{facts}{tables}"),
        },
    );
    result
}

/// Reads `count` records into a table.
fn rows(
    reader: &mut Reader<'_>,
    product: &mut Product,
    items: &[Item],
    count: usize,
) -> Result<()> {
    reader.spend(Budget::Shapes, count * items.len())?;
    let is_shown = |meaning: Meaning| !matches!(meaning, Spare);
    let columns = items
        .iter()
        .filter(|item| is_shown(item.2))
        .map(|item| Column::new(item.0, ""))
        .collect();
    let mut table = Table {
        title: product.name.clone(),
        columns,
        rows: Vec::new(),
    };
    let result = (0..count).try_for_each(|row| {
        reader.section(format_args!("Entry {row}"), |reader| {
            let (start, mut cells) = (reader.here(), Vec::new());
            for &(name, width, meaning) in items {
                let raw = reader.number(name, width, meaning)?;
                cells.extend(is_shown(meaning).then(|| Cell::from_word(&meaning.describe(raw))));
            }
            table.rows.push(Row {
                cells,
                position: None,
                span: reader.since(start),
            });
            Ok(())
        })
    });
    product.tables.push(table);
    result
}

fn status(reader: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    let [_, length] = reader.numbers([BLOCK_DIVIDER, LENGTH])?;
    let [.., cuts] = reader.facts(product, STATUS_BEFORE_CUTS)?;
    let mut angles = reader
        .numbers([halfword("Elevation", TENTHS_OF_DEGREE); 20])?
        .to_vec();
    reader.facts(product, STATUS_AFTER_CUTS)?;
    // Later builds add five cuts and the scan strategy's options.
    if length >= 94 {
        angles.extend(reader.numbers([halfword("Elevation", TENTHS_OF_DEGREE); 5])?);
        let options = reader.fact(product, SCAN_OPTIONS)?;
        if length >= 98 {
            supplemental_cuts(reader, product, options)?;
        }
    }
    reader.zeros("Spares");
    product.fact(
        "Elevations",
        angles
            .iter()
            .take(cuts.max(0) as usize)
            .map(|&tenths| TENTHS_OF_DEGREE.describe(tenths))
            .collect::<Vec<_>>()
            .join(" "),
    );
    Ok(())
}

/// Halfwords 59 and 60: a bit for each of 25 cuts that is supplemental, and then how many there are.
fn supplemental_cuts(reader: &mut Reader<'_>, product: &mut Product, options: i64) -> Result<()> {
    let [first, second] = reader.numbers([
        ("Supplemental cuts 1 to 16", U16, Plain),
        ("Supplemental cuts 17 to 25, and count", U16, Plain),
    ])?;
    let count = (second >> 9 & 15) as usize;
    let kind = match (options & SAILS_BIT != 0, options & MRLE_BIT != 0) {
        (true, false) => "SAILS",
        (false, true) => "MRLE",
        _ => "SAILS or MRLE",
    };
    if count > 0 {
        product.fact(
            "Supplemental scans",
            format!("{kind} with {}", counted(count, "cut")),
        );
    }
    let map = first | (second & 0x1FF) << 16;
    let numbers: Vec<String> = (1..=25)
        .filter(|cut| map >> (cut - 1) & 1 == 1)
        .map(|cut| cut.to_string())
        .collect();
    if !numbers.is_empty() {
        product.fact("Supplemental cut numbers", numbers.join(", "));
    }
    Ok(())
}

fn bias_table(reader: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    reader.facts(
        product,
        [
            BLOCK_DIVIDER,
            halfword("Block ID", Plain),
            halfword("Version", Plain),
            LENGTH,
        ],
    )?;
    reader.text_fact(product, "AWIPS site", 4)?;
    product.source = reader.text_fact(product, "Radar", 4)?;
    for name in ["Observation time", "Generation time"] {
        let parts =
            ["Year", "Month", "Day", "Hour", "Minute", "Second"].map(|part| halfword(part, Plain));
        let [year, month, day, hour, minute, second] =
            reader.section(name, |reader| reader.numbers(parts))?;
        let time = civil_time([year, month, day, hour, minute])
            .and_then(|time| jiff::Timestamp::from_second(time.as_second() + second).ok());
        product.fact(name, show_time(time));
    }
    let count = reader.count("Number of rows", U16)?;
    rows(reader, product, BIAS_ROW, count)
}

fn external_data(reader: &mut Reader<'_>, decoder: &mut Decoder) -> Result<()> {
    let [.., compression, _] = reader.facts(
        &mut decoder.product,
        [
            BLOCK_DIVIDER,
            halfword("Block ID", Codes(&[(4, "model data")])),
            halfword("Spare", Spare),
            halfword(
                "Compression",
                Codes(&[(0, "none"), (1, "bzip2"), (2, "zlib")]),
            ),
            ("Unpacked size", U32, Unit("bytes")),
        ],
    )?;
    let (span, mut unpacked) = (reader.ahead(usize::MAX), Vec::new());
    let stream: Option<Box<dyn std::io::Read>> = match compression {
        0 => None,
        1 => Some(Box::new(bzip2::bufread::BzDecoder::new(
            reader.data("bzip2 stream", usize::MAX),
        ))),
        2 => Some(Box::new(flate2::bufread::ZlibDecoder::new(
            reader.data("zlib stream", usize::MAX),
        ))),
        _ => {
            return Err(DecodeError::unsupported(
                span,
                format!("compression type {compression} is not known"),
            ));
        }
    };
    let result = match stream {
        None => decoder.packets(reader, 0, false),
        Some(stream) => {
            let damage = reader.context.unpack(
                "packed",
                stream,
                &mut unpacked,
                limits::RADAR_MESSAGE_BYTES,
                span,
            )?;
            decoder.product.warnings.extend(damage);
            let body = reader.context.open("Unpacked external data", &unpacked);
            let read = decoder.packets(&mut body.clone(), 0, false);
            if read.is_ok() {
                body.warn_of_unread(&mut decoder.product);
            }
            read
        }
    };
    if decoder.product.extent.is_none() {
        decoder.product.fit_extent_to_scene(decoder.frame.clone());
    }
    result
}
