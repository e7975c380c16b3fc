//! The units codes of Table C2-4.

use crate::formats::meaning::Meaning::With;
use crate::formats::reader::Item;
use crate::formats::reader::Width::U8;

/// The unit of a plain number, and of a value whose units code is not in the table.
pub const DIMENSIONLESS: &str = "1";
/// The unit of a direction that is stored in tens of degrees.
pub const TENS_OF_DEGREES: &str = "10°";

/// The byte in which a block gives a unit.
pub const UNITS_CODE: Item = Item::new("Units code", U8, With(describe_units_code));

/// The unit of each code. The comments give the first code of each row.
#[rustfmt::skip]
const UNITS: [&str; 0o100] = [
    /* 0o00 */ "°F", "K", "°C", "m", "m/s", "kt", "mph", "hPa",
    /* 0o10 */ "cm", "m/s²", "ft", "gpm", "s", "cal/cm²/d", "nmi/d", "cm/s",
    /* 0o20 */ "1", "hPa/s", "1/s", "1", "%", "m²/s", "kg/m2", "kg/m²/s",
    /* 0o30 */ "hPa/m", "%/m", "K/m", "W/m2", "K/s", "10°", "°C/10⁴ km²", "°",
    /* 0o40 */ "cm²/s", "°C/100 ft", "°C/100 km", "cal/cm²/h", "N units", "m²/3e15", "µbar/s", "mm",
    /* 0o50 */ "km", "in", "yd", "mi", "nmi", "°", "oktas", "km²",
    /* 0o60 */ "mi²", "min", "h", "d", "months", "years", "1e-5/s", "km/h",
    /* 0o70 */ "°/d", "g", "kg", "g/cm³", "ly", "g/kg", "mm/h", "DU",
];

pub fn unit(code: i64) -> &'static str {
    UNITS.get(code as usize).copied().unwrap_or(DIMENSIONLESS)
}

fn describe_units_code(code: i64) -> String {
    format!("{code:o} (octal): {}", unit(code))
}
