//! The codes that start packets, with the figure of the ICD that gives each layout.

// Figure 3-8b.
pub const TEXT: u16 = 1;
pub const SPECIAL_SYMBOLS: u16 = 2;
pub const TEXT_WITH_VALUE: u16 = 8;

// Figures 3-7 and 3-8.
pub const LINKED_VECTORS: u16 = 6;
pub const UNLINKED_VECTORS: u16 = 7;
pub const LINKED_VECTORS_WITH_VALUE: u16 = 9;
pub const UNLINKED_VECTORS_WITH_VALUE: u16 = 10;

// Figures 3-10 to 3-11c.
pub const DIGITAL_RADIALS: u16 = 16;
pub const PRECIPITATION_ARRAY: u16 = 17;
pub const RATE_ARRAY: u16 = 18;
pub const RUN_LENGTH_RADIALS: u16 = 0xAF1F;
pub const RASTER_BA07: u16 = 0xBA07;
pub const RASTER_BA0F: u16 = 0xBA0F;

// Figure 3-13.
pub const WIND_BARBS: u16 = 4;

// Figure 3-14.
pub const MESOCYCLONE: u16 = 3;
pub const CORRELATED_SHEAR: u16 = 11;
pub const VORTEX_SIGNATURE: u16 = 12;
pub const HAIL_POSITIVE: u16 = 13;
pub const HAIL_PROBABLE: u16 = 14;
pub const STORM_ID: u16 = 15;
pub const HAIL: u16 = 19;
pub const POINT_FEATURES: u16 = 20;
pub const PAST_POSITIONS: u16 = 23;
pub const FORECAST_POSITIONS: u16 = 24;
pub const STORM_CIRCLE: u16 = 25;
pub const ELEVATED_VORTEX_SIGNATURE: u16 = 26;

// Figures 3-15 and 3-15a.
pub const CELL_TREND: u16 = 21;
pub const TREND_TIMES: u16 = 22;

// Figure 3-15c and Appendix E.
pub const GENERIC_PRODUCT: u16 = 28;
pub const GENERIC_EXTERNAL_DATA: u16 = 29;

// Only the WSR-88D has these.
pub const ARROWS: u16 = 5;
pub const DIGITAL_RASTER: u16 = 33;
pub const SET_CONTOUR_LEVEL: u16 = 0x0802;
pub const LINKED_CONTOUR: u16 = 0x0E03;
pub const UNLINKED_CONTOUR: u16 = 0x3501;
