//! The tables that products print in their text, with their columns in the order printed.

use kurbo::Point;

use crate::formats::spg::{polar_point, wind_profile};
use crate::scene::units::METRES_PER_NAUTICAL_MILE;
use crate::scene::{Cell, Table};

/// A column's name and unit, as [`Table::new`] takes them.
pub type ColumnSpec = (&'static str, &'static str);

pub const KM_PER_NAUTICAL_MILE: f64 = METRES_PER_NAUTICAL_MILE / 1000.0;

pub const CELL: ColumnSpec = ("Cell", "");
pub const CIRCULATION: ColumnSpec = ("Circulation", "");
pub const AZIMUTH: ColumnSpec = ("Azimuth", "°");
pub const RANGE: ColumnSpec = ("Range", "nmi");
pub const MOVING_FROM: ColumnSpec = ("Moving from", "°");
pub const SPEED: ColumnSpec = ("Speed", "kt");
pub const SEVERE_HAIL: ColumnSpec = ("Severe hail", "%");
pub const HAIL: ColumnSpec = ("Hail", "%");
pub const HAIL_SIZE: ColumnSpec = ("Hail size", "in");
pub const FORECAST_ERROR: ColumnSpec = ("Forecast error", "nmi");
pub const MEAN_ERROR: ColumnSpec = ("Mean error", "nmi");
pub const BASE: ColumnSpec = ("Base", "kft");
pub const TOP: ColumnSpec = ("Top", "kft");
pub const VIL: ColumnSpec = ("VIL", "kg/m2");
pub const MAX_DBZ: ColumnSpec = ("Maximum", "dBZ");
pub const HEIGHT_OF_MAX: ColumnSpec = ("Height of maximum", "kft");
pub const STRENGTH_RANK: ColumnSpec = ("Strength rank", "");
pub const GREATEST_ROTATION: ColumnSpec = ("Greatest rotation", "kt");
pub const TVS: ColumnSpec = ("TVS", "");
pub const MESOCYCLONE: ColumnSpec = ("Mesocyclone", "");
pub const TYPE: ColumnSpec = ("Type", "");
pub const LOW_LEVEL_DELTA: ColumnSpec = ("Low-level delta velocity", "kt");

/// One kind of printed table.
pub struct TableSpec {
    /// The products that print it.
    codes: &'static [i64],
    pub title: &'static str,
    pub columns: &'static [ColumnSpec],
}

pub const MESOCYCLONE_COLUMNS: &[ColumnSpec] = &[
    CIRCULATION,
    AZIMUTH,
    RANGE,
    STRENGTH_RANK,
    CELL,
    ("Low-level rotation", "kt"),
    LOW_LEVEL_DELTA,
    BASE,
    ("Depth", "kft"),
    ("Storm-relative depth", "%"),
    HEIGHT_OF_MAX,
    GREATEST_ROTATION,
    TVS,
    MOVING_FROM,
    SPEED,
    ("Strength index", ""),
];

const TABLES: &[TableSpec] = &[
    TableSpec {
        codes: &[35, 36, 37, 38, 95, 96, 97, 98],
        title: "Storm attributes",
        columns: &[
            CELL,
            AZIMUTH,
            RANGE,
            TVS,
            MESOCYCLONE,
            SEVERE_HAIL,
            HAIL,
            HAIL_SIZE,
            VIL,
            MAX_DBZ,
            HEIGHT_OF_MAX,
            TOP,
            MOVING_FROM,
            SPEED,
        ],
    },
    TableSpec {
        codes: &[48, 100],
        title: wind_profile::TITLE,
        columns: wind_profile::COLUMNS,
    },
    TableSpec {
        codes: &[58, 101],
        title: "Storm tracks",
        columns: &[
            CELL,
            AZIMUTH,
            RANGE,
            MOVING_FROM,
            SPEED,
            ("Azimuth in 15 min", "°"),
            ("Range in 15 min", "nmi"),
            ("Azimuth in 30 min", "°"),
            ("Range in 30 min", "nmi"),
            ("Azimuth in 45 min", "°"),
            ("Range in 45 min", "nmi"),
            ("Azimuth in 60 min", "°"),
            ("Range in 60 min", "nmi"),
            FORECAST_ERROR,
            MEAN_ERROR,
        ],
    },
    TableSpec {
        codes: &[59, 102],
        title: "Hail",
        columns: &[CELL, SEVERE_HAIL, HAIL, HAIL_SIZE],
    },
    TableSpec {
        codes: &[60, 103],
        title: "Mesocyclones",
        columns: &[
            ("Feature", ""),
            CELL,
            TYPE,
            BASE,
            TOP,
            AZIMUTH,
            RANGE,
            ("Height", "kft"),
            ("Radial diameter", "nmi"),
            ("Azimuthal diameter", "nmi"),
            ("Shear", "0.001/s"),
        ],
    },
    TableSpec {
        codes: &[61, 104],
        title: "Vortex signatures",
        columns: &[
            TYPE,
            CELL,
            AZIMUTH,
            RANGE,
            ("Mean delta velocity", "kt"),
            LOW_LEVEL_DELTA,
            ("Greatest delta velocity", "kt"),
            HEIGHT_OF_MAX,
            ("Depth", "kft"),
            BASE,
            TOP,
            ("Greatest shear", "0.001/s"),
            ("Height of shear", "kft"),
        ],
    },
    TableSpec {
        codes: &[62],
        title: "Storm structure",
        columns: &[CELL, AZIMUTH, RANGE, BASE, TOP, VIL, MAX_DBZ, HEIGHT_OF_MAX],
    },
    TableSpec {
        codes: &[141],
        title: "Mesocyclones",
        columns: MESOCYCLONE_COLUMNS,
    },
];

/// The table that products of this code print, if they print one.
pub fn table_spec(code: i64) -> Option<&'static TableSpec> {
    TABLES.iter().find(|spec| spec.codes.contains(&code))
}

pub fn column_index(table: &Table, (name, _): ColumnSpec) -> Option<usize> {
    table.columns.iter().position(|column| column.name == name)
}

/// The cell of a row that is in this column, if the table has that column.
pub fn cell_in<'a>(table: &Table, row: &'a [Cell], column: ColumnSpec) -> Option<&'a Cell> {
    row.get(column_index(table, column)?)
}

/// Where a row's azimuth and range put it, in kilometres from the radar.
pub fn listed_position(table: &Table, row: &[Cell]) -> Option<Point> {
    let azimuth_deg = cell_in(table, row, AZIMUTH)?.number()?;
    let range_nmi = cell_in(table, row, RANGE)?.number()?;
    Some(polar_point(azimuth_deg, range_nmi * KM_PER_NAUTICAL_MILE))
}
