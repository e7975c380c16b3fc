//! Packs Natural Earth and US Census outlines into `assets/basemap.bin`.
//!
//!     cargo run --example build_basemap -- \
//!         NATURAL_EARTH_10M_FOLDER counties-10m.json assets/basemap.bin
//!
//! [`natural_earth`] and [`census`] read the sources. For each level of detail, [`simplify`] thins
//! their lines, and [`tiles`] cuts them up and encodes them. Every [`Point`] has the longitude as x
//! and the latitude as y.
//!
//! # The file's layout
//!
//! The file is a table of little-endian 32-bit offsets, one more than there are entries, then the
//! entries, each deflated. Entry 0 lists the places as tab-separated text. The tiles follow, level
//! by level, row by row from the south-west. A tile holds five lists of lines (land, rivers,
//! borders, states, counties) as zigzag varints: the number of lines, then for each its number of
//! points and each point's step from the one before, beginning at the tile's south-west corner.

mod census;
#[path = "../../src/geo/clip.rs"]
mod clip;
mod natural_earth;
mod simplify;
mod tiles;

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use kurbo::Point;

use natural_earth::NaturalEarth;
use tiles::Layer;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Lines = Vec<Vec<Point>>;

/// One level of detail. `src/geo/basemap.rs` must agree on `tile_deg` and `units_per_degree`.
struct Level {
    /// The width and height of a tile.
    tile_deg: i32,
    /// Points are rounded to whole units.
    units_per_degree: f64,
    /// How far a simplified line may stray from its source.
    tolerance_deg: f64,
    /// Natural Earth's rank of the smallest river shown.
    river_rank: f64,
    /// Whether it has US counties, and the provinces of small countries.
    has_small_divisions: bool,
}

const LEVELS: [Level; 4] = [
    Level {
        tile_deg: 30,
        units_per_degree: 50.0,
        tolerance_deg: 0.11,
        river_rank: -1.0,
        has_small_divisions: false,
    },
    Level {
        tile_deg: 15,
        units_per_degree: 250.0,
        tolerance_deg: 0.028,
        river_rank: 3.0,
        has_small_divisions: false,
    },
    Level {
        tile_deg: 10,
        units_per_degree: 1000.0,
        tolerance_deg: 0.006,
        river_rank: 7.0,
        has_small_divisions: true,
    },
    Level {
        tile_deg: 5,
        units_per_degree: 4000.0,
        tolerance_deg: 0.0008,
        river_rank: 12.0,
        has_small_divisions: true,
    },
];

/// Countries whose provinces are large enough to show on a map of a continent.
const LARGE_COUNTRIES: [&str; 7] = ["USA", "CAN", "CHN", "AUS", "BRA", "IND", "MEX"];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, counties_path, output_path] = arguments.as_slice() else {
        let usage = "usage: build_basemap NATURAL_EARTH_10M_FOLDER counties-10m.json OUTPUT";
        return Err(usage.into());
    };
    let world = NaturalEarth::read(Path::new(folder))?;
    let us = census::Boundaries::read(Path::new(counties_path))?;

    let mut entries = vec![world.places_text().into_bytes()];
    for level in &LEVELS {
        entries.extend(tiles::encode(level, &layers(level, &world, &us)));
    }
    std::fs::write(output_path, pack(&entries)?)?;
    Ok(())
}

/// What a level shows, in the order in which a tile holds it.
fn layers(level: &Level, world: &NaturalEarth, us: &census::Boundaries) -> [Layer; 5] {
    // US states come from the county data, so that the two meet exactly.
    let mut states = world.province_borders(|country| {
        country != "USA" && (level.has_small_divisions || LARGE_COUNTRIES.contains(&country))
    });
    states.extend_from_slice(&us.states);
    let counties: &[Vec<Point>] = if level.has_small_divisions {
        &us.counties
    } else {
        &[]
    };

    let tolerance_deg = level.tolerance_deg;
    let line_layer = |lines: &[Vec<Point>]| Layer::Lines(simplify::lines(lines, tolerance_deg));
    [
        Layer::Rings(simplify::rings(&world.land(), tolerance_deg)),
        line_layer(&world.rivers(level.river_rank)),
        line_layer(&world.country_borders()),
        line_layer(&states),
        line_layer(counties),
    ]
}

/// The whole file: the table of offsets, then the deflated entries.
fn pack(entries: &[Vec<u8>]) -> Result<Vec<u8>> {
    let table_bytes = size_of::<u32>() * (entries.len() + 1);
    let mut table = Vec::new();
    let mut body = Vec::new();
    table.extend(u32::try_from(table_bytes)?.to_le_bytes());
    for entry in entries {
        let mut encoder = DeflateEncoder::new(&mut body, Compression::best());
        encoder.write_all(entry)?;
        encoder.finish()?;
        table.extend(u32::try_from(table_bytes + body.len())?.to_le_bytes());
    }
    Ok([table, body].concat())
}
