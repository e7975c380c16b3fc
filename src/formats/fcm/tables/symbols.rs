//! The two ways in which a chart calls for a symbol: by a mnemonic of Table A2-1, or by a byte of
//! the AFOS symbol font.

use super::{look_up, number_after};
use crate::scene::Icing as Ice;
use crate::scene::Symbol::{self, *};

/// Each mnemonic and its symbol. The numbers of weather and cloud are the WMO's code figures.
const SYMBOLS: &[(&str, Symbol)] = &[
    // Present weather.
    ("K", Weather(4)),
    ("H", Weather(5)),
    ("D", Weather(6)),
    ("BD", Weather(7)),
    ("DD", Weather(8)),
    ("LTG", Weather(13)),
    ("T", Weather(17)),
    ("SQL", Weather(18)),
    ("FNL", Weather(19)),
    ("LPH", Weather(20)),
    ("RPH", Weather(21)),
    ("SPH", Weather(22)),
    ("ZPH", Weather(24)),
    ("WPH", Weather(25)),
    ("FPH", Weather(28)),
    ("TPH", Weather(29)),
    ("BDS", Weather(31)),
    ("BSL", Weather(36)),
    ("BS", Weather(38)),
    ("BSH", Weather(39)),
    ("GF", Weather(44)),
    ("F", Weather(45)),
    ("IF", Weather(49)),
    ("L-", Weather(51)),
    ("L", Weather(53)),
    ("L+", Weather(55)),
    ("ZL", Weather(56)),
    ("R-", Weather(61)),
    ("R", Weather(63)),
    ("R+", Weather(65)),
    ("ZR", Weather(66)),
    ("RS", Weather(68)),
    ("S-", Weather(71)),
    ("S", Weather(73)),
    ("S+", Weather(75)),
    ("IPZ", Weather(76)),
    ("SG", Weather(77)),
    ("SGR", Weather(77)),
    ("IP", Weather(79)),
    ("RW", Weather(80)),
    ("RSW", Weather(83)),
    ("SW", Weather(85)),
    ("IPW", Weather(87)),
    ("AW", Weather(89)),
    ("TRW", Weather(95)),
    ("TSW", Named("thunderstorm with snow")),
    ("TRS", Named("thunderstorm with rain and snow")),
    ("TA", Weather(96)),
    ("A", Named("filled triangle")),
    // Past weather.
    ("PWB", Weather(31)),
    ("PWD", Weather(31)),
    ("PWF", Weather(45)),
    ("PWL", Weather(50)),
    ("PWR", Weather(60)),
    ("PWS", Weather(70)),
    ("PWT", Weather(17)),
    ("PWW", Named("shower")),
    // Sky cover.
    ("CLR", Sky(0)),
    ("SCT", Sky(2)),
    ("BKN", Sky(6)),
    ("OVC", Sky(8)),
    ("OBS", Sky(9)),
    ("CAM", Sky(10)),
    // Cloud types.
    ("CU", LowCloud(1)),
    ("TCU", LowCloud(2)),
    ("CB3", LowCloud(3)),
    ("SC", LowCloud(5)),
    ("ST", LowCloud(6)),
    ("CB", LowCloud(9)),
    ("CB9", LowCloud(9)),
    ("AS", MiddleCloud(1)),
    ("NS", MiddleCloud(2)),
    ("AC", MiddleCloud(3)),
    ("ACS", MiddleCloud(4)),
    ("ACC", MiddleCloud(8)),
    ("CI", HighCloud(1)),
    ("CS", HighCloud(7)),
    ("CC", HighCloud(9)),
    // Icing and turbulence.
    ("ICT", Icing(Ice::Clear, 0)),
    ("ICL", Icing(Ice::Clear, 1)),
    ("ICM", Icing(Ice::Clear, 2)),
    ("ICS", Icing(Ice::Clear, 3)),
    ("IRT", Icing(Ice::Rime, 0)),
    ("IRL", Icing(Ice::Rime, 1)),
    ("IRM", Icing(Ice::Rime, 2)),
    ("IRS", Icing(Ice::Rime, 3)),
    ("IMT", Icing(Ice::Mixed, 0)),
    ("IML", Icing(Ice::Mixed, 1)),
    ("IMM", Icing(Ice::Mixed, 2)),
    ("IMS", Icing(Ice::Mixed, 3)),
    ("TBL", Turbulence(1)),
    ("TBM", Turbulence(2)),
    ("TBS", Turbulence(3)),
    // Centres, storms and other marks.
    ("HI", High),
    ("LO", Low),
    ("ANC", Letters("A")),
    ("CYC", Letters("C")),
    ("CDP", Letters("K")),
    ("WMP", Letters("W")),
    ("WDM", Letters("DM")),
    ("WSM", Letters("SM")),
    ("HRN", Named("hurricane")),
    ("HRS", Named("southern hurricane")),
    ("TCN", Named("hurricane")),
    ("TCS", Named("southern hurricane")),
    ("TSN", Named("tropical storm")),
    ("TSS", Named("southern tropical storm")),
    ("SSN", Named("subtropical storm")),
    ("TDP", Named("tropical depression")),
    ("SDP", Named("subtropical depression")),
    ("VMC", Named("vorticity maximum")),
    ("TRP", Named("triple point")),
    ("PLS", Named("plus")),
    ("MNS", Named("minus")),
    ("INS", Named("instability line")),
    // The parts of a wind barb.
    ("WNC", Named("calm")),
    ("WBI", Feather(2)),
    ("WBV", Feather(5)),
    ("WBX", Feather(10)),
    ("WBL", Feather(50)),
    ("WBC", Feather(100)),
];

/// A family of mnemonics that end in a digit, such as `CA0` to `CA9`.
struct NumberedSymbols {
    prefix: &'static str,
    max_digit: u8,
    symbol: fn(u8) -> Symbol,
}

#[rustfmt::skip]
const NUMBERED_SYMBOLS: [NumberedSymbols; 4] = [
    NumberedSymbols { prefix: "BC", max_digit: 8, symbol: Tendency },
    NumberedSymbols { prefix: "CA", max_digit: 9, symbol: Sky },
    NumberedSymbols { prefix: "SD", max_digit: 8, symbol: ShipCourse },
    NumberedSymbols { prefix: "AH", max_digit: 6, symbol: arrowhead },
];

fn arrowhead(style: u8) -> Symbol {
    if style.is_multiple_of(2) {
        Named("filled triangle")
    } else {
        Named("arrowhead")
    }
}

pub fn from_mnemonic(mnemonic: &str) -> Option<Symbol> {
    if let Some(symbol) = look_up(SYMBOLS, mnemonic) {
        return Some(symbol);
    }
    for family in &NUMBERED_SYMBOLS {
        if let Some(digit) = number_after(family.prefix, mnemonic)
            && digit <= family.max_digit
        {
            return Some((family.symbol)(digit));
        }
    }
    None
}

/// Returns None for the bytes that stay control characters in the symbol font.
pub fn from_afos_font(byte: u8) -> Option<Symbol> {
    let symbol = match byte {
        0x01 => Sky(6),
        0x02 => Sky(7),
        0x03 => Sky(8),
        0x04 => Sky(9),
        0x05 => Sky(10),
        0x06 => Named("square"),
        0x07 => Named("star"),
        0x0E => Sky(0),
        0x0F => Sky(1),
        0x10 => Sky(2),
        0x13 => Sky(3),
        0x14 => Sky(4),
        0x15 => Sky(5),
        0x16 => Tendency(0),
        0x17 => Tendency(1),
        0x18 => Tendency(5),
        0x19 => Tendency(6),
        0x1A => Tendency(3),
        0x1B => Tendency(8),
        0x1C => Weather(4),
        0x1D => Weather(5),
        0x1E => Weather(6),
        0x1F => Weather(7),
        0x20 => Weather(8),
        0x21 => Weather(9),
        0x22 => Weather(10),
        0x23 => Weather(11),
        0x24 => Weather(12),
        0x25 => Weather(13),
        0x26 => Weather(14),
        0x27 => Weather(15),
        0x28 => Weather(16),
        0x29 => Weather(17),
        0x2A => Weather(18),
        0x2B => Weather(19),
        0x2C => Weather(50),
        0x2D => Weather(60),
        0x2E => Weather(70),
        0x2F => Weather(68),
        0x30 => Named("freezing"),
        0x31 => Named("past hour"),
        0x32 => Named("past hour, top"),
        0x33 => Named("past hour, bottom"),
        0x34 => Named("open triangle"),
        0x35 => Weather(45),
        0x36 => Named("shower"),
        0x37 => Weather(31),
        0x38 => Named("right bar"),
        0x39 => Named("left bar"),
        0x3A => Weather(34),
        0x3B => Weather(36),
        0x3C => Weather(37),
        0x3D => Weather(38),
        0x3E => Weather(39),
        0x3F => Weather(41),
        0x40 => Weather(44),
        0x41 => Weather(48),
        0x42 => Weather(49),
        0x43 => Weather(52),
        0x44 => Weather(56),
        0x45 => Weather(57),
        0x46 => Weather(66),
        0x47 => Weather(67),
        0x48 => Named("distant fog, left"),
        0x49 => Weather(58),
        0x4A => Weather(76),
        0x4B => Weather(77),
        0x4C => Weather(78),
        0x4D => Weather(79),
        0x4E => Named("heavy shower"),
        0x4F => Weather(62),
        0x50 => Named("filled triangle"),
        0x51 => Named("slight rain after"),
        0x52 => Named("heavy rain after"),
        0x53 => Named("distant fog, right"),
        0x54 => Named("slight snow after"),
        0x55 => Named("slight hail after"),
        0x56 => Named("heavy snow after"),
        0x57 => Named("heavy hail after"),
        0x58 => Named("heavy thunderstorm"),
        0x59 => Weather(72),
        0x5A => High,
        0x5B => Low,
        0x5C => Named("radar"),
        0x5D..=0x65 => MiddleCloud(byte - 0x5C),
        0x66..=0x6E => LowCloud(byte - 0x65),
        0x6F..=0x77 => HighCloud(byte - 0x6E),
        0x78 => Named("tropical storm"),
        0x79 => Named("hurricane"),
        0x7A..=0x7C => Turbulence(byte - 0x79),
        0x7D..=0x7F => Icing(Ice::Plain, byte - 0x7C),
        _ => return None,
    };
    Some(symbol)
}

/// Every symbol that a chart can call for, with its mnemonic or its font byte in hexadecimal.
#[cfg(test)]
pub fn symbol_names() -> Vec<(String, Symbol)> {
    let mut names = Vec::new();
    for &(mnemonic, symbol) in SYMBOLS {
        names.push((mnemonic.to_owned(), symbol));
    }
    for family in &NUMBERED_SYMBOLS {
        for digit in 0..=family.max_digit {
            names.push((format!("{}{digit}", family.prefix), (family.symbol)(digit)));
        }
    }
    for byte in 0..0x80 {
        if let Some(symbol) = from_afos_font(byte) {
            names.push((format!("{byte:02X}"), symbol));
        }
    }
    names
}
