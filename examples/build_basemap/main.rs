//! Packs open map data into `assets/basemap.bin`, whose [`layout`] the viewer shares.
//!
//! The script `run` beside this file downloads the sources into one folder, and then calls:
//!
//!     cargo run --release --example build_basemap -- SOURCES assets/basemap.bin
//!
//! [`land`], [`boundaries`], [`rivers`] and [`roads`] make the areas and lines, and [`towns`] and
//! [`airports`] the named points. For each level of detail, [`simplify`] thins the lines, and
//! [`tiles`] cuts everything up and encodes it. Every [`Point`] has the longitude as x and the
//! latitude as y.

mod airports;
mod boundaries;
#[path = "../../src/geo/clip.rs"]
mod clip;
mod counties;
mod land;
#[path = "../../src/geo/basemap/layout.rs"]
mod layout;
mod local_names;
mod nearby;
mod regions;
#[expect(dead_code, reason = "only the test for a point in a ring is needed")]
#[path = "../../src/geo/ring.rs"]
mod ring;
mod rivers;
mod roads;
mod simplify;
mod sources;
mod tiles;
mod towns;

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use kurbo::Point;

use boundaries::Boundaries;
use layout::{FINEST_LEVEL, Feature, LEVELS, TileId};
use regions::Regions;
use rivers::Rivers;
use roads::Roads;
use simplify::Outline;
use sources::Sources;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Lines = Vec<Vec<Point>>;

/// For each level, how far a simplified line may stray from its source.
const TOLERANCES_DEG: [f64; LEVELS.len()] = [0.11, 0.028, 0.0045, 0.0005];
/// For each level, Natural Earth's rank of the smallest river shown.
const RIVER_RANKS: [f64; LEVELS.len()] = [-1.0, 3.0, 7.0, 12.0];
/// The first level with the provinces of small countries.
const SMALL_PROVINCES_LEVEL: usize = 2;
/// The roads of North America are mapped no better than this.
const ROAD_TOLERANCE_DEG: f64 = 0.0008;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, output_path] = arguments.as_slice() else {
        return Err("usage: build_basemap SOURCES OUTPUT".into());
    };
    let sources = Sources::new(Path::new(folder));
    let provinces = sources.natural_earth("cultural/ne_10m_admin_1_states_provinces_lakes")?;
    let counties = sources.us_counties()?;
    let mut regions = Regions::read(&sources, &provinces)?;
    let airports = airports::read(&sources, &mut regions)?;
    let land = land::read(&sources, &counties)?;
    let boundaries = Boundaries::read(&sources, &provinces, &counties)?;
    let world = World {
        urban_areas: land::urban_areas(&sources, &land)?,
        land,
        rivers: Rivers::read(&sources)?,
        boundaries,
        roads: Roads::read(&sources)?,
        runways: airports.runways,
    };
    let mut places = towns::read(&sources, &mut regions)?;
    places.extend(airports.places);
    places.extend(world.roads.route_numbers());
    let counties = counties::encode(&sources, &counties, &mut regions)?;

    let mut entries = vec![Vec::new(); layout::county_rings_entry(counties.rings.len())];
    entries[layout::REGIONS_ENTRY] = regions.table().into_bytes();
    entries[layout::COUNTIES_ENTRY] = counties.table.into_bytes();
    for level in 0..LEVELS.len() {
        let outlines = Feature::ALL.map(|feature| world.outlines(feature, level));
        for tile in TileId::all_of_level(level) {
            entries[tile.lines_entry()] = tiles::encode_lines(tile, &outlines);
        }
        for place in &places {
            if serves(level, place.max_metres_per_point) {
                place.add_row(level, &mut entries);
            }
        }
    }
    for (index, rings) in counties.rings.into_iter().enumerate() {
        entries[layout::county_rings_entry(index)] = rings;
    }
    std::fs::write(output_path, pack(&entries)?)?;
    Ok(())
}

/// Whether a level is used at this scale or a finer one.
fn serves(level: usize, metres_per_point: f64) -> bool {
    let finer_level = LEVELS.get(level + 1);
    finer_level.is_none_or(|finer| metres_per_point > finer.max_metres_per_point)
}

/// All the areas and lines, in full detail.
struct World {
    land: Lines,
    urban_areas: Lines,
    rivers: Rivers,
    boundaries: Boundaries,
    roads: Roads,
    runways: Lines,
}

impl World {
    /// What a level shows of a feature.
    fn outlines(&self, feature: Feature, level: usize) -> Vec<Outline> {
        if !serves(level, feature.max_metres_per_point()) {
            return Vec::new();
        }
        let tolerance_deg = TOLERANCES_DEG[level];
        let boundaries = &self.boundaries;
        match feature {
            Feature::Land => simplify::rings(&self.land, tolerance_deg),
            Feature::UrbanAreas => simplify::rings(&self.urban_areas, tolerance_deg),
            Feature::Rivers => {
                let mut rivers = self.rivers.up_to_rank(RIVER_RANKS[level]);
                if level == FINEST_LEVEL {
                    rivers = rivers::moved_on_to(&boundaries.us_states, &rivers);
                }
                simplify::lines(&rivers, tolerance_deg)
            }
            Feature::Borders => simplify::lines(&boundaries.countries, tolerance_deg),
            Feature::States => {
                let mut states = [&boundaries.us_states[..], &boundaries.large_provinces].concat();
                if level >= SMALL_PROVINCES_LEVEL {
                    states.extend_from_slice(&boundaries.small_provinces);
                }
                simplify::lines(&states, tolerance_deg)
            }
            Feature::Counties => simplify::lines(&boundaries.us_counties, tolerance_deg),
            Feature::Highways | Feature::MainRoads | Feature::StateRoads => {
                let roads = self.roads.lines(feature);
                simplify::lines(&roads, tolerance_deg.max(ROAD_TOLERANCE_DEG))
            }
            Feature::Runways => simplify::lines(&self.runways, tolerance_deg),
        }
    }
}

/// The whole file: the table of offsets, then the deflated entries.
fn pack(entries: &[Vec<u8>]) -> Result<Vec<u8>> {
    let table_bytes = size_of::<u32>() * (entries.len() + 1);
    let mut table = Vec::new();
    let mut body = Vec::new();
    table.extend(u32::try_from(table_bytes)?.to_le_bytes());
    for entry in entries {
        if !entry.is_empty() {
            let mut encoder = DeflateEncoder::new(&mut body, Compression::best());
            encoder.write_all(entry)?;
            encoder.finish()?;
        }
        table.extend(u32::try_from(table_bytes + body.len())?.to_le_bytes());
    }
    Ok([table, body].concat())
}
