//! The general status message (Figure 3-17).
//!
//! It reports on the two halves of a radar: the data acquisition unit (RDA), which scans, and the
//! generator, which makes the products.

use super::BLOCK_LENGTH;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::spg::header::{BLOCK_DIVIDER, OPERATIONAL_MODE, TENTHS_OF_DEGREE, halfword};
use crate::formats::{Reader, Result};
use crate::scene::Product;
use crate::text::counted;

/// The message has room for this many elevation cuts, and later software builds add some more.
const ORIGINAL_CUTS: usize = 20;
const ADDED_CUTS: usize = 5;
/// A block of at least this many bytes has the added cuts and the scan options.
const LENGTH_WITH_OPTIONS: i64 = 94;
/// A block of at least this many bytes also says which cuts are supplemental.
const LENGTH_WITH_SUPPLEMENTAL_CUTS: i64 = 98;

const ELEVATION: Item = halfword("Elevation", TENTHS_OF_DEGREE);

/// A halfword of flags, with the name of each bit from the least significant.
const fn bits(name: &'static str, names: &'static [&'static str]) -> Item {
    Item::new(name, U16, Bits(names))
}

/// The RDA gives its builds in tenths up to 10.0, and later ones in hundredths.
fn describe_build(raw: i64) -> String {
    let scale = if raw > 200 { 0.01 } else { 0.1 };
    Scaled(scale, "").describe(raw)
}

const STATUS_BEFORE_CUTS: [Item; 4] = [
    halfword("Mode of operation", OPERATIONAL_MODE),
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
    Item::new("Super-resolution cuts", U16, With(list_cuts)),
    bits(
        "Clutter mitigation status",
        &[
            "on",
            "segment 1",
            "segment 2",
            "segment 3",
            "segment 4",
            "segment 5",
        ],
    ),
    halfword("Vertical calibration correction", Scaled(0.25, "dB")),
    halfword("RDA build number", With(describe_build)),
    halfword("RDA channel number", Plain),
    halfword("Reserved", Spare),
    halfword("Reserved", Spare),
    halfword("Generator build version", Scaled(0.1, "")),
];

// The two scan options that repeat low cuts in the middle of a volume.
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

pub fn read_general_status(reader: &mut Reader<'_>, product: &mut Product) -> Result<()> {
    let [_, length] = reader.numbers([BLOCK_DIVIDER, BLOCK_LENGTH])?;
    let [.., cut_count] = reader.facts(product, STATUS_BEFORE_CUTS)?;
    let mut angles_tenths = reader.numbers([ELEVATION; ORIGINAL_CUTS])?.to_vec();
    reader.facts(product, STATUS_AFTER_CUTS)?;
    if length >= LENGTH_WITH_OPTIONS {
        angles_tenths.extend(reader.numbers([ELEVATION; ADDED_CUTS])?);
        let options = reader.fact(product, SCAN_OPTIONS)?;
        if length >= LENGTH_WITH_SUPPLEMENTAL_CUTS {
            read_supplemental_cuts(reader, product, options)?;
        }
    }
    reader.zeros("Spares");

    let angles: Vec<String> = angles_tenths
        .into_iter()
        .take(cut_count.max(0) as usize)
        .map(|tenths| TENTHS_OF_DEGREE.describe(tenths))
        .collect();
    product.fact("Elevations", angles.join(" "));
    Ok(())
}

/// Halfwords 59 and 60 have a bit for each of the 25 cuts that is supplemental, and then four bits
/// that count those cuts.
fn read_supplemental_cuts(
    reader: &mut Reader<'_>,
    product: &mut Product,
    options: i64,
) -> Result<()> {
    let [first, second] = reader.numbers([
        Item::new("Supplemental cuts 1 to 16", U16, Plain),
        Item::new("Supplemental cuts 17 to 25, and count", U16, Plain),
    ])?;
    let cut_bits = first | ((second & 0x1FF) << 16);
    let count = ((second >> 9) & 0xF) as usize;

    if count > 0 {
        let kind = match options & (SAILS_BIT | MRLE_BIT) {
            SAILS_BIT => "SAILS",
            MRLE_BIT => "MRLE",
            _ => "SAILS or MRLE",
        };
        let scans = format!("{kind} with {}", counted(count, "cut"));
        product.fact("Supplemental scans", scans);
    }
    if cut_bits != 0 {
        product.fact("Supplemental cut numbers", list_cuts(cut_bits));
    }
    Ok(())
}

/// The numbers of the cuts whose bits are set. The lowest bit is the first cut's.
fn list_cuts(cut_bits: i64) -> String {
    let numbers: Vec<String> = (1..=ORIGINAL_CUTS + ADDED_CUTS)
        .filter(|cut| (cut_bits >> (cut - 1)) & 1 == 1)
        .map(|cut| cut.to_string())
        .collect();
    if numbers.is_empty() {
        "none".to_owned()
    } else {
        numbers.join(", ")
    }
}
