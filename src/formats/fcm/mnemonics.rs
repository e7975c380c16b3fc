//! Table A2-1's symbols, lines and elements, the AFOS symbol font, and Table C2-4's units.

use crate::formats::meaning::Meaning::With;
use crate::formats::reader::{Item, Width};
use crate::scene::FrontKind::{self, *};
use crate::scene::FrontStage::{self, *};
use crate::scene::Symbol::{self, *};
use crate::scene::{Colour, Dash, Fill, Icing as Ice};

#[rustfmt::skip]
const SYMBOLS: &[(&str, Symbol)] = &[
    ("K", Weather(4)), ("H", Weather(5)), ("D", Weather(6)), ("BD", Weather(7)), ("DD", Weather(8)), ("LTG", Weather(13)), ("T", Weather(17)), ("SQL", Weather(18)), ("FNL", Weather(19)),
    ("LPH", Weather(20)), ("RPH", Weather(21)), ("SPH", Weather(22)), ("ZPH", Weather(24)), ("WPH", Weather(25)), ("FPH", Weather(28)), ("TPH", Weather(29)), ("BDS", Weather(31)),
    ("BSL", Weather(36)), ("BS", Weather(38)), ("BSH", Weather(39)), ("GF", Weather(44)), ("F", Weather(45)), ("IF", Weather(49)), ("L-", Weather(51)), ("L", Weather(53)), ("L+", Weather(55)),
    ("ZL", Weather(56)), ("R-", Weather(61)), ("R", Weather(63)), ("R+", Weather(65)), ("ZR", Weather(66)), ("RS", Weather(68)), ("S-", Weather(71)), ("S", Weather(73)), ("S+", Weather(75)),
    ("IPZ", Weather(76)), ("SG", Weather(77)), ("SGR", Weather(77)), ("IP", Weather(79)), ("RW", Weather(80)), ("RSW", Weather(83)), ("SW", Weather(85)), ("IPW", Weather(87)), ("AW", Weather(89)),
    ("TRW", Weather(95)), ("TSW", Named("thunderstorm with snow")), ("TRS", Named("thunderstorm with rain and snow")), ("TA", Weather(96)), ("A", Named("filled triangle")),
    ("PWB", Weather(31)), ("PWD", Weather(31)), ("PWF", Weather(45)), ("PWL", Weather(50)), ("PWR", Weather(60)), ("PWS", Weather(70)), ("PWT", Weather(17)), ("PWW", Named("shower")),
    ("CLR", Sky(0)), ("SCT", Sky(2)), ("BKN", Sky(6)), ("OVC", Sky(8)), ("OBS", Sky(9)), ("CAM", Sky(10)),
    ("CU", LowCloud(1)), ("TCU", LowCloud(2)), ("CB3", LowCloud(3)), ("SC", LowCloud(5)), ("ST", LowCloud(6)), ("CB", LowCloud(9)), ("CB9", LowCloud(9)),
    ("AS", MiddleCloud(1)), ("NS", MiddleCloud(2)), ("AC", MiddleCloud(3)), ("ACS", MiddleCloud(4)), ("ACC", MiddleCloud(8)), ("CI", HighCloud(1)), ("CS", HighCloud(7)), ("CC", HighCloud(9)),
    ("ICT", Icing(Ice::Clear, 0)), ("ICL", Icing(Ice::Clear, 1)), ("ICM", Icing(Ice::Clear, 2)), ("ICS", Icing(Ice::Clear, 3)),
    ("IRT", Icing(Ice::Rime, 0)), ("IRL", Icing(Ice::Rime, 1)), ("IRM", Icing(Ice::Rime, 2)), ("IRS", Icing(Ice::Rime, 3)),
    ("IMT", Icing(Ice::Mixed, 0)), ("IML", Icing(Ice::Mixed, 1)), ("IMM", Icing(Ice::Mixed, 2)), ("IMS", Icing(Ice::Mixed, 3)),
    ("TBL", Turbulence(1)), ("TBM", Turbulence(2)), ("TBS", Turbulence(3)),
    ("HI", High), ("LO", Low), ("ANC", Letters("A")), ("CYC", Letters("C")), ("CDP", Letters("K")), ("WMP", Letters("W")), ("WDM", Letters("DM")), ("WSM", Letters("SM")),
    ("HRN", Named("hurricane")), ("HRS", Named("southern hurricane")), ("TCN", Named("hurricane")), ("TCS", Named("southern hurricane")), ("TSN", Named("tropical storm")),
    ("TSS", Named("southern tropical storm")), ("SSN", Named("subtropical storm")), ("TDP", Named("tropical depression")), ("SDP", Named("subtropical depression")),
    ("VMC", Named("vorticity maximum")), ("TRP", Named("triple point")), ("PLS", Named("plus")), ("MNS", Named("minus")), ("INS", Named("instability line")),
    ("WNC", Named("calm")), ("WBI", Feather(2)), ("WBV", Feather(5)), ("WBX", Feather(10)), ("WBL", Feather(50)), ("WBC", Feather(100)),
];

/// Mnemonics that end in a digit: the letters, the highest digit, and the symbol.
type Numbered = (&'static str, u8, fn(u8) -> Symbol);

const NUMBERED_SYMBOLS: [Numbered; 4] = [
    ("BC", 8, Tendency),
    ("CA", 9, Sky),
    ("SD", 8, ShipCourse),
    ("AH", 6, |style| {
        Named(if style % 2 == 0 {
            "filled triangle"
        } else {
            "arrowhead"
        })
    }),
];

pub fn symbol(mnemonic: &str) -> Option<Symbol> {
    let numbered = |&(letters, highest, symbol): &Numbered| {
        mnemonic
            .strip_prefix(letters)?
            .parse()
            .ok()
            .filter(|digit| *digit <= highest)
            .map(symbol)
    };
    SYMBOLS
        .iter()
        .find(|row| row.0 == mnemonic)
        .map(|row| row.1)
        .or_else(|| NUMBERED_SYMBOLS.iter().find_map(numbered))
}

/// Bytes 0x00 to 0x5C of the symbol font. Those that are cursor controls are never looked up.
#[rustfmt::skip]
const AFOS_FONT: [Symbol; 0x5D] = {
    const CONTROL: Symbol = Letters("");
    [
        CONTROL, Sky(6), Sky(7), Sky(8), Sky(9), Sky(10), Named("square"), Named("star"), CONTROL, CONTROL, CONTROL, CONTROL, CONTROL, CONTROL, Sky(0), Sky(1),
        Sky(2), CONTROL, CONTROL, Sky(3), Sky(4), Sky(5), Tendency(0), Tendency(1), Tendency(5), Tendency(6), Tendency(3), Tendency(8), Weather(4), Weather(5), Weather(6), Weather(7),
        Weather(8), Weather(9), Weather(10), Weather(11), Weather(12), Weather(13), Weather(14), Weather(15), Weather(16), Weather(17), Weather(18), Weather(19), Weather(50), Weather(60), Weather(70), Weather(68),
        Named("freezing"), Named("past hour"), Named("past hour, top"), Named("past hour, bottom"), Named("open triangle"), Weather(45), Named("shower"), Weather(31),
        Named("right bar"), Named("left bar"), Weather(34), Weather(36), Weather(37), Weather(38), Weather(39), Weather(41),
        Weather(44), Weather(48), Weather(49), Weather(52), Weather(56), Weather(57), Weather(66), Weather(67), Named("distant fog, left"), Weather(58), Weather(76), Weather(77), Weather(78), Weather(79),
        Named("heavy shower"), Weather(62),
        Named("filled triangle"), Named("slight rain after"), Named("heavy rain after"), Named("distant fog, right"), Named("slight snow after"), Named("slight hail after"), Named("heavy snow after"),
        Named("heavy hail after"), Named("heavy thunderstorm"), Weather(72), High, Low, Named("radar"),
    ]
};

pub fn afos_symbol(byte: u8) -> Option<Symbol> {
    Some(match byte {
        0x5D..=0x65 => MiddleCloud(byte - 0x5C),
        0x66..=0x6E => LowCloud(byte - 0x65),
        0x6F..=0x77 => HighCloud(byte - 0x6E),
        0x78 => Named("tropical storm"),
        0x79 => Named("hurricane"),
        0x7A..=0x7C => Turbulence(byte - 0x79),
        0x7D..=0x7F => Icing(Ice::Plain, byte - 0x7C),
        _ => *AFOS_FONT
            .get(usize::from(byte))
            .filter(|symbol| **symbol != Letters(""))?,
    })
}

/// Every symbol that a chart can call for, with the mnemonic or font byte that does.
#[cfg(test)]
pub fn symbol_names() -> Vec<(String, Symbol)> {
    let numbered = NUMBERED_SYMBOLS
        .iter()
        .flat_map(|&(letters, highest, symbol)| {
            (0..=highest).map(move |digit| (format!("{letters}{digit}"), symbol(digit)))
        });
    let font = (0..0x80).filter_map(|byte| Some((format!("{byte:02X}"), afos_symbol(byte)?)));
    SYMBOLS
        .iter()
        .map(|&(name, symbol)| (name.to_owned(), symbol))
        .chain(numbered)
        .chain(font)
        .collect()
}

#[derive(Clone, Copy)]
pub struct LineLook {
    pub group: &'static str,
    pub name: &'static str,
    pub front: Option<(FrontKind, FrontStage)>,
    pub dash: Dash,
    pub width: f32,
    pub colour: Option<Colour>,
    pub fill: Option<Fill>,
}

const fn plain(name: &'static str, dash: Dash) -> LineLook {
    LineLook {
        group: "Lines",
        name,
        front: None,
        dash,
        width: 1.2,
        colour: None,
        fill: None,
    }
}

const fn front(name: &'static str, kind: FrontKind, stage: FrontStage) -> LineLook {
    LineLook {
        group: "Fronts",
        front: Some((kind, stage)),
        width: 2.2,
        ..plain(name, Dash::Solid)
    }
}

const fn area(name: &'static str, dash: Dash, colour: u32) -> LineLook {
    LineLook {
        group: "Areas",
        colour: Some(Colour::rgb(colour)),
        width: 1.6,
        ..plain(name, dash)
    }
}

const fn scalloped(name: &'static str, colour: u32) -> LineLook {
    LineLook {
        front: Some((Scalloped, Surface)),
        ..area(name, Dash::Solid, colour)
    }
}

#[rustfmt::skip]
const LINES: &[(&str, LineLook)] = &[
    ("CFS", front("Cold front", Cold, Surface)), ("CFA", front("Cold front aloft", Cold, Aloft)), ("CFG", front("Cold frontogenesis", Cold, Forming)), ("CFX", front("Cold frontolysis", Cold, Dissipating)),
    ("WFS", front("Warm front", Warm, Surface)), ("WFA", front("Warm front aloft", Warm, Aloft)), ("WFG", front("Warm frontogenesis", Warm, Forming)), ("WFX", front("Warm frontolysis", Warm, Dissipating)),
    ("OFS", front("Occluded front", Occluded, Surface)), ("OFA", front("Occluded front aloft", Occluded, Aloft)), ("OFG", front("Occluded frontogenesis", Occluded, Forming)),
    ("OFX", front("Occluded frontolysis", Occluded, Dissipating)), ("SFS", front("Stationary front", Stationary, Surface)), ("SFA", front("Stationary front aloft", Stationary, Aloft)),
    ("SFG", front("Stationary frontogenesis", Stationary, Forming)), ("SFX", front("Stationary frontolysis", Stationary, Dissipating)),
    ("SOS", front("Stationary occluded front", StationaryOccluded, Surface)), ("SOA", front("Stationary occluded front aloft", StationaryOccluded, Aloft)),
    ("SOX", front("Stationary occluded frontolysis", StationaryOccluded, Dissipating)),
    ("DRY", front("Dry line", DryLine, Surface)), ("RDG", front("Ridge axis", Ridge, Surface)), ("TR7", front("700 mb temperature ridge", Ridge, Aloft)),
    ("INS", front("Shear or instability line", Instability, Surface)), ("SQL", front("Squall line", Instability, Surface)), ("CVL", front("Convergence line", Convergence, Surface)),
    ("TRO", LineLook { group: "Fronts", width: 2.2, ..area("Trough axis", Dash::Long, 0xFF9A3D) }),
    ("STM", LineLook { front: Some((Arrow(1), Surface)), ..plain("Streamline", Dash::Solid) }), ("AOA", LineLook { front: Some((Arrow(2), Surface)), ..plain("Axis of advection", Dash::Long) }),
    ("ACZ", plain("Anticyclonic shear zone", Dash::Chain)), ("AUX", plain("Auxiliary contour", Dash::Short)), ("HSS", plain("Horizontal speed shear", Dash::Chain)),
    ("PVA", plain("Positive vorticity advection", Dash::Long)), ("ICD", plain("Ice edge", Dash::Chain)), ("ICE", plain("Ice cover", Dash::Solid)),
    ("B11", area("Ceiling under 1,000 ft or visibility under 1 mile", Dash::Solid, 0xFF5A4D)), ("C33", scalloped("Ceiling under 3,000 ft or visibility under 3 miles", 0x4DB8FF)),
    ("D10", scalloped("Ceiling under 10,000 ft", 0xB48CFF)), ("LES", scalloped("Less than 2/8 cloud", 0xE0C060)), ("CVA", scalloped("Thunderstorm area", 0xFF5A4D)),
    ("CAT", area("Clear-air turbulence", Dash::Long, 0xFFD23D)), ("CVG", area("Convergence area", Dash::Chain, 0xFF9A3D)), ("HTF", area("Height fall area", Dash::Short, 0xB48CFF)),
    ("ICG", area("Icing area", Dash::Dotted, 0x4DB8FF)), ("WET", area("Precipitation area", Dash::Chain, 0x4DE070)),
    ("SFIL", LineLook { group: "Areas", fill: Some(Fill::Solid), ..plain("Filled area", Dash::Solid) }), ("HFIL", LineLook { group: "Areas", fill: Some(Fill::Hatched(1)), ..plain("Hatched area", Dash::Solid) }),
];

/// The standard names seven colours of line, but not which.
const SEVEN_COLOURS: [u32; 7] = [
    0xFF5A4D, 0x4DE070, 0x4DB8FF, 0xFFD23D, 0x45E5E0, 0xFF6BD6, 0xFF9A3D,
];

pub fn line(mnemonic: &str) -> Option<LineLook> {
    let digit = |letters: &str| mnemonic.strip_prefix(letters)?.parse::<u8>().ok();
    let coloured = |letters, name, dash| {
        Some(LineLook {
            colour: Some(Colour::rgb(
                *SEVEN_COLOURS.get(usize::from(digit(letters)?).checked_sub(1)?)?,
            )),
            ..plain(name, dash)
        })
    };
    let arrow = || {
        digit("AH")
            .filter(|style| (1..=6).contains(style))
            .map(|style| LineLook {
                front: Some((Arrow(style), Surface)),
                ..plain("Arrow", Dash::Solid)
            })
    };
    let listed = LINES.iter().find(|row| row.0 == mnemonic).map(|row| row.1);
    listed
        .or_else(|| coloured("SL", "Line", Dash::Solid))
        .or_else(|| coloured("DL", "Dashed line", Dash::Short))
        .or_else(arrow)
        .or_else(|| contour(mnemonic))
}

/// An element's mnemonic marks a contour of it.
pub fn contour(mnemonic: &str) -> Option<LineLook> {
    Some(plain(element_name(mnemonic)?, Dash::Solid))
}

const ELEMENTS: &str = "ABH Absolute humidity|AET Aerosol type|AGE Snow age|ALB Surface albedo|ALT Altimeter setting|AZR Hail diameter|BC Pressure tendency|BDP Boundary layer dew-point depression|\
BDT Boundary layer top|BLK WMO block|CA Cloud amount|CAL Call letters|CCT Climatological temperature|CD Cloud density|CDB Cloud base|CDT Cloud top|CHA High cloud amount|CHT High cloud type|\
CIG Ceiling|CLA Low cloud amount|CLT Low cloud type|CLW Cloud water|CMA Middle cloud amount|CMT Middle cloud type|CTA Total cloud|DAY Day|DIR Wind direction|DIV Divergence|DPD Dew-point depression|\
DPT Dew point|DVL D-value|ELV Elevation|EPT Equivalent potential temperature|E1B Contrail base 1|E1I Contrail intensity 1|E1T Contrail top 1|E2B Contrail base 2|E2I Contrail intensity 2|\
E2T Contrail top 2|E3B Contrail base 3|E3I Contrail intensity 3|E3T Contrail top 3|E4B Contrail base 4|E4I Contrail intensity 4|E4T Contrail top 4|FWD Fallout winds|GPH Geopotential height|GST Gust|\
HGT Height|HR Hour|IAG Ice age|ICB Icing base|ICI Icing intensity|ICP Icing top|ICY Icing type|IVH Inversion height|LAT Latitude|LON Longitude|LWC Liquid water|MDV Medium-range D-value|MN Minute|\
MW1 Maximum wind level 1|MXR Mixing ratio|OVV Vertical velocity|OZN Ozone|PCT Precipitation category|PKG Peak gust|PP Pressure change|PPP Sea-level pressure|PPW Precipitable water|PRS Pressure|\
PT Potential temperature|PWX Past weather|QPF Precipitation forecast|QVC Q-vector convergence|QVT Q-vector|R06 6-hour precipitation|R12 12-hour precipitation|R24 24-hour precipitation|\
RH Relative humidity|RR Rain rate|S06 6-hour snowfall|SDH Ditch heading|SDR Sea direction|SH Specific humidity|SHT Sea height|SIM Soil moisture|SKY Sky cover|SNC Snow cover|SNO Snow depth|\
SNW Snow water|SPD Wind speed|SSH Swell height|SSP Sea period|SSS Sea surface temperature|STF Stream function|STN WMO station|SWD Swell direction|SWH Wave height|SWP Swell period|SWT SWEAT index|\
TBB Brightness temperature|TBE Turbulence base|TBI Turbulence intensity|TBT Turbulence top|TCV Thunderstorm coverage|THK Thickness|THW Total water|TI Thunderstorm intensity|TIR Infrared transmissivity|\
TMP Temperature|TMPB Brightness temperature|TMT Thunderstorm tops|TP1 Tropopause level 1|TP2 Tropopause level 2|TP3 Tropopause level 3|TPB Brightness temperature|TTN Minimum temperature|\
TTX Maximum temperature|UWC U wind|VAB Volcanic ash base|VAI Volcanic ash intensity|VAT Volcanic ash top|VIR Infrared visibility|VIS Visibility|VRT Vorticity|VWC V wind|WV Water vapour|\
WW1 Present weather|WW2 Secondary weather|WW3 Tertiary weather|YR Year";

pub fn element_name(mnemonic: &str) -> Option<&'static str> {
    ELEMENTS
        .split('|')
        .filter_map(|entry| entry.split_once(' '))
        .find(|(listed, _)| *listed == mnemonic)
        .map(|(_, name)| name)
}

/// By code, from 0 to octal 77.
const UNITS: &str = "°F|K|°C|m|m/s|kt|mph|hPa|cm|m/s²|ft|gpm|s|cal/cm²/d|nmi/d|cm/s|1|hPa/s|1/s|1|%|m²/s|kg/m2|kg/m²/s|hPa/m|%/m|K/m|W/m2|K/s|10°|°C/10⁴ km²|°|\
cm²/s|°C/100 ft|°C/100 km|cal/cm²/h|N units|m²/3e15|µbar/s|mm|km|in|yd|mi|nmi|°|oktas|km²|mi²|min|h|d|months|years|1e-5/s|km/h|°/d|g|kg|g/cm³|ly|g/kg|mm/h|DU";

pub const UNITS_CODE: Item = (
    "Units code",
    Width::U8,
    With(|code| format!("{code:o} (octal): {}", unit(code))),
);

pub fn unit(code: i64) -> &'static str {
    UNITS.split('|').nth(code as usize).unwrap_or("1")
}
