//! The classes of the products whose levels are categories, and not amounts.

use crate::scene::{Class, Flag, Reading};

/// What the clutter filter did to each gate, in product 113.
pub const POWER_REMOVED: &[Class] = &[
    Class::new(0, "no filter", 0x000000),
    Class::new(1, "bypass map, no clutter", 0x9BD7C3),
    Class::new(2, "bypass map, low", 0x46AA6E),
    Class::new(3, "bypass map, medium", 0xE6D23C),
    Class::new(4, "bypass map, high", 0xE6463C),
    Class::new(5, "filter disabled", 0xC8C8C8),
    Class::new(6, "forced, no clutter", 0x8CB9F0),
    Class::new(7, "forced, low", 0x3C6EC8),
    Class::new(8, "forced, medium", 0xF0962D),
    Class::new(9, "forced, high", 0x96282D),
    Class::new(10, "point clutter removed", 0xDC5ADC),
    Class::new(11, "filtered where disabled", 0x787878),
    Class::new(12, "dual polarisation only", 0x7841A5),
];

/// The relation that gave each gate of product 176 its rate.
pub const RAIN_RATE_METHODS: &[Class] = &[
    Class::new(0, "no precipitation", 0x000000),
    Class::new(10, "unfilled", 0x787878),
    Class::new(20, "R(Z, ZDR), convective", 0x8CD278),
    Class::new(30, "R(Z, ZDR), tropical", 0x32964B),
    Class::new(40, "R(A), specific attenuation", 0x1E8C96),
    Class::new(50, "R(KDP), low coefficient", 0xF0C832),
    Class::new(60, "R(KDP), high coefficient", 0xE6463C),
    Class::new(70, "R(Z)", 0x3250BE),
    Class::new(80, "0.6 R(Z)", 0xC896EB),
    Class::new(90, "0.8 R(Z)", 0x50A0F0),
    Class::new(100, "R(Z) times the snow multiplier", 0xC3E1FA),
];

/// The hydrometeor classes of products 165 and 177, whose levels are ten times these indices.
const HYDROMETEORS: [&str; 15] = [
    "",
    "biological",
    "clutter",
    "ice crystals",
    "dry snow",
    "wet snow",
    "rain",
    "heavy rain",
    "big drops",
    "graupel",
    "hail",
    "large hail",
    "giant hail",
    "",
    "unknown",
];

const RANGE_FOLDED_HYDROMETEOR: u32 = 150;

/// The first label of a coded threshold that names a hydrometeor class.
const FIRST_HYDROMETEOR_LABEL: u16 = 4;
/// The class that each label names, from the first, as a level of product 165.
const LABELLED_HYDROMETEORS: [u32; 13] = [10, 20, 30, 90, 50, 40, 60, 70, 80, 100, 140, 110, 120];

/// What a level of a digital hydrometeor product stands for.
pub fn hydrometeor(level: u32) -> Reading {
    if level == 0 {
        return Reading::Flag(Flag::BelowThreshold);
    }
    if level == RANGE_FOLDED_HYDROMETEOR {
        return Reading::Flag(Flag::RangeFolded);
    }
    let name = match HYDROMETEORS.get(level as usize / 10) {
        Some(&name) if level.is_multiple_of(10) => name,
        _ => "",
    };
    Reading::Class(level.into(), name)
}

/// The hydrometeor class that the label of a coded threshold names, if it names one.
pub fn labelled_hydrometeor(label: u16) -> Option<Reading> {
    let index = label.checked_sub(FIRST_HYDROMETEOR_LABEL)?;
    let level = LABELLED_HYDROMETEORS.get(usize::from(index))?;
    Some(hydrometeor(*level))
}

/// What a level of the clutter filter control product stands for.
pub fn clutter_filter(level: u32) -> Reading {
    let name = match level {
        0 => return Reading::other("filter off"),
        1 => "bypass map, no clutter",
        2 => "bypass map, low suppression",
        3 => "bypass map, medium suppression",
        4 => "bypass map, clutter",
        5 => "filter forced on, low suppression",
        6 => "filter forced on, medium suppression",
        7 => "filter forced on",
        _ => "",
    };
    Reading::Class(level.into(), name)
}
