//! The layout of `assets/basemap.bin`.
//!
//! The example `build_basemap` compiles this file too, so it must use nothing else of the crate.
//!
//! The file is a table of little-endian 32-bit offsets, one more than there are entries, and then
//! the entries. Each is deflated, or empty. In order, they are:
//!
//! | Entry | Holds |
//! |---|---|
//! | Regions | A row for each: name, code, local name, country, and the country's two codes |
//! | Counties | A row for each: name, region, and its west, south, east and north in degrees |
//! | Two for each tile | A list of lines for each [`Feature`], and a row for each of its places |
//! | One for each county | A list of its rings, in the finest level's units from its south-west |
//!
//! Rows are lines of text with tabs between their cells. A region is given by the index of its row.
//! A place's cells are its [`PlaceKind`], name, alias, region, rank, zoom, and how far it is east
//! and north of the tile's south-west corner. At the finest level, a city's other names follow.
//!
//! A list of lines is zigzag varints: the number of lines, then for each its number of points and
//! each point's step east and north from the one before. The first step of an entry starts at its
//! south-west corner.

use kurbo::{Point, Rect};

pub const REGIONS_ENTRY: usize = 0;
pub const COUNTIES_ENTRY: usize = 1;
const FIRST_TILE_ENTRY: usize = 2;
const ENTRIES_PER_TILE: usize = 2;

/// Places are stored to about 10 m.
pub const PLACE_UNITS_PER_DEGREE: f64 = 10_000.0;
/// A place's zoom is the coarsest scale that shows it, as 2^(zoom / this) metres per point.
pub const ZOOM_STEPS_PER_DOUBLING: f64 = 4.0;
/// A town's rank is this many times the common logarithm of its population. A capital's is higher.
pub const RANKS_PER_TENFOLD: f64 = 10.0;

/// One level of detail.
pub struct Level {
    /// The coarsest scale that the level is used for, in ground metres per screen point.
    pub max_metres_per_point: f64,
    /// The side of a tile.
    pub tile_deg: u32,
    /// Coordinates are stored as whole numbers of these units.
    pub units_per_degree: f64,
}

/// From the least detailed to the most.
pub const LEVELS: [Level; 4] = [
    Level {
        max_metres_per_point: f64::INFINITY,
        tile_deg: 30,
        units_per_degree: 50.0,
    },
    Level {
        max_metres_per_point: 18_000.0,
        tile_deg: 15,
        units_per_degree: 250.0,
    },
    Level {
        max_metres_per_point: 3_500.0,
        tile_deg: 6,
        units_per_degree: 1000.0,
    },
    Level {
        max_metres_per_point: 450.0,
        tile_deg: 2,
        units_per_degree: 4000.0,
    },
];

/// The index of the level that holds everything.
pub const FINEST_LEVEL: usize = LEVELS.len() - 1;

impl Level {
    pub fn columns(&self) -> u32 {
        360 / self.tile_deg
    }

    pub fn rows(&self) -> u32 {
        180 / self.tile_deg
    }
}

/// A kind of area or line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    /// Rings, with lakes as holes that wind the other way.
    Land,
    /// Rings, as for the land.
    UrbanAreas,
    Rivers,
    /// The borders between countries.
    Borders,
    States,
    Counties,
    /// Interstates, and the like elsewhere.
    Highways,
    /// US routes, and the other main roads of the world.
    MainRoads,
    /// The routes of US states.
    StateRoads,
    Runways,
}

impl Feature {
    /// In the order in which a tile holds them.
    pub const ALL: [Self; 10] = [
        Self::Land,
        Self::UrbanAreas,
        Self::Rivers,
        Self::Borders,
        Self::States,
        Self::Counties,
        Self::Highways,
        Self::MainRoads,
        Self::StateRoads,
        Self::Runways,
    ];

    /// The coarsest scale at which it helps. Levels that serve only coarser ones do not hold it.
    pub const fn max_metres_per_point(self) -> f64 {
        match self {
            Self::Land | Self::Borders => f64::INFINITY,
            Self::States => 22_000.0,
            Self::Rivers => 6000.0,
            Self::Counties => 1500.0,
            Self::UrbanAreas | Self::Highways => 900.0,
            Self::MainRoads => 300.0,
            Self::Runways => 250.0,
            Self::StateRoads => 120.0,
        }
    }

    pub fn is_area(self) -> bool {
        matches!(self, Self::Land | Self::UrbanAreas)
    }
}

/// What a named point is. A row begins with its letter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum PlaceKind {
    /// Its alias is its name in Chinese, Japanese or Korean.
    Town = b'T',
    /// Its alias is its codes, with spaces between them. The first is the one for the map.
    Airport = b'A',
    /// A point of a road, at which to write its number.
    Route = b'R',
}

/// Names one tile. Columns count east from 180°W, and rows north from the South Pole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TileId {
    /// An index into [`LEVELS`].
    pub level: usize,
    pub row: u32,
    pub column: u32,
}

impl TileId {
    /// Every tile of a level, in the order of the file.
    pub fn all_of_level(level: usize) -> impl Iterator<Item = Self> {
        let columns = LEVELS[level].columns();
        (0..LEVELS[level].rows())
            .flat_map(move |row| (0..columns).map(move |column| Self { level, row, column }))
    }

    /// The tiles of a level that touch a box of longitudes (x) and latitudes (y).
    pub fn touching(level: usize, bounds_deg: Rect) -> impl Iterator<Item = Self> {
        let side_deg = f64::from(LEVELS[level].tile_deg);
        let index = |from_edge_deg: f64| (from_edge_deg / side_deg).floor() as i32;
        let column_count = LEVELS[level].columns() as i32;

        // Rows end at the poles, but columns wrap round at the date line.
        let first_row = index(bounds_deg.y0 + 90.0).max(0);
        let last_row = index(bounds_deg.y1 + 90.0).min(LEVELS[level].rows() as i32 - 1);
        let first_column = index(bounds_deg.x0 + 180.0);
        let last_column = index(bounds_deg.x1 + 180.0).min(first_column + column_count - 1);
        (first_row..=last_row).flat_map(move |row| {
            (first_column..=last_column).map(move |column| Self {
                level,
                row: row as u32,
                column: column.rem_euclid(column_count) as u32,
            })
        })
    }

    /// The longitudes (x) and latitudes (y) that the tile covers.
    pub fn bounds_deg(self) -> Rect {
        let side_deg = f64::from(LEVELS[self.level].tile_deg);
        let west = f64::from(self.column) * side_deg - 180.0;
        let south = f64::from(self.row) * side_deg - 90.0;
        Rect::from_origin_size(Point::new(west, south), (side_deg, side_deg))
    }

    /// Its place among the tiles of all levels.
    pub fn index(self) -> usize {
        let earlier_in_level = self.row * LEVELS[self.level].columns() + self.column;
        tile_count(&LEVELS[..self.level]) + earlier_in_level as usize
    }

    pub fn lines_entry(self) -> usize {
        FIRST_TILE_ENTRY + ENTRIES_PER_TILE * self.index()
    }

    pub fn places_entry(self) -> usize {
        self.lines_entry() + 1
    }
}

pub fn tile_count(levels: &[Level]) -> usize {
    let counts = levels.iter().map(|level| level.columns() * level.rows());
    counts.sum::<u32>() as usize
}

/// The entry with the rings of the county that has this row in the list of counties.
pub fn county_rings_entry(county_index: usize) -> usize {
    FIRST_TILE_ENTRY + ENTRIES_PER_TILE * tile_count(&LEVELS) + county_index
}
