//! The product codes that need handling of their own, beyond their row in the product table.

pub const SELECTABLE_RAINFALL: i64 = 31;
pub const CLUTTER_FILTER_CONTROL: i64 = 34;
pub const WIND_PROFILE: i64 = 48;
pub const STORM_TRACKS: i64 = 58;
pub const HAIL_INDEX: i64 = 59;
pub const LEGACY_MESOCYCLONES: i64 = 60;
pub const VORTEX_SIGNATURES: i64 = 61;
pub const STORM_STRUCTURE: i64 = 62;
pub const RADAR_CODED_MESSAGE: i64 = 74;
pub const FREE_TEXT: i64 = 75;
pub const ONE_HOUR_RAINFALL: i64 = 78;
pub const THREE_HOUR_RAINFALL: i64 = 79;
pub const STORM_TOTAL_RAINFALL: i64 = 80;
pub const SUPPLEMENTAL_PRECIPITATION: i64 = 82;
pub const VELOCITY_AZIMUTH_DISPLAY: i64 = 84;
pub const DIGITAL_VIL: i64 = 134;
pub const SELECTABLE_LAYER: i64 = 137;
pub const MESOCYCLONES: i64 = 141;
pub const DIGITAL_MESOCYCLONES: i64 = 149;
pub const SELECTABLE_SNOW_WATER: i64 = 150;
pub const SELECTABLE_SNOW_DEPTH: i64 = 151;
pub const MELTING_LAYER: i64 = 166;
pub const SELECTABLE_ACCUMULATION: i64 = 173;
pub const TDWR_SPECTRUM_WIDTH: i64 = 184;
pub const TDWR_SPECTRUM_WIDTH_8_LEVELS: i64 = 185;

/// Whether the product is the average or composite reflectivity of a fixed layer.
pub fn is_fixed_layer(code: i64) -> bool {
    matches!(code, 63..=67 | 89 | 90)
}

/// Whether the product is the text pages of another product, sent on their own.
pub fn is_paired_text(code: i64) -> bool {
    (100..=109).contains(&code)
}

/// Whether the product is the snow of one hour or of a whole storm.
pub fn is_fixed_period_snow(code: i64) -> bool {
    (144..=147).contains(&code)
}

/// How long an accumulation runs, if its code says so.
pub fn fixed_period_minutes(code: i64) -> Option<i64> {
    match code {
        ONE_HOUR_RAINFALL | 81 | 169 | 170 | 174 => Some(60),
        THREE_HOUR_RAINFALL => Some(180),
        _ => None,
    }
}
