//! Packs Natural Earth and US Census outlines into `assets/basemap.bin`.
//!
//!     cargo run --example build_basemap -- NATURAL_EARTH_10M_FOLDER counties-10m.json assets/basemap.bin
//!
//! The file is a table of little-endian 32-bit offsets, one more than there are entries, then the
//! entries, each deflated. Entry 0 lists the places as tab-separated text. The tiles follow, level by
//! level, row by row from the south-west. A tile holds five lists of lines (land, rivers, borders,
//! states, counties) as zigzag varints: the number of lines, then for each its number of points and
//! each point's step from the one before, beginning at the tile's south-west corner.

#[path = "../src/geo/clip.rs"]
mod clip;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;

use kurbo::{Line, ParamCurveNearest, Point, Rect};
use serde_json::Value;
use shapefile::Shape;
use shapefile::dbase::{FieldValue, Record};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Lines = Vec<Vec<Point>>;

struct Level {
    tile_deg: i32,
    units_per_degree: f64,
    tolerance_deg: f64,
    /// Natural Earth's rank of the smallest river shown.
    river_rank: f64,
    counties: bool,
}

const LEVELS: [Level; 4] = [
    Level {
        tile_deg: 30,
        units_per_degree: 50.0,
        tolerance_deg: 0.11,
        river_rank: -1.0,
        counties: false,
    },
    Level {
        tile_deg: 15,
        units_per_degree: 250.0,
        tolerance_deg: 0.028,
        river_rank: 3.0,
        counties: false,
    },
    Level {
        tile_deg: 10,
        units_per_degree: 1000.0,
        tolerance_deg: 0.006,
        river_rank: 7.0,
        counties: true,
    },
    Level {
        tile_deg: 5,
        units_per_degree: 4000.0,
        tolerance_deg: 0.0008,
        river_rank: 12.0,
        counties: true,
    },
];

/// Countries whose provinces are large enough to show on a map of a continent.
const LARGE_COUNTRIES: [&str; 7] = ["USA", "CAN", "CHN", "AUS", "BRA", "IND", "MEX"];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, counties_path, output] = arguments.as_slice() else {
        return Err(
            "usage: build_basemap NATURAL_EARTH_10M_FOLDER counties-10m.json OUTPUT".into(),
        );
    };
    let read = |name: &str| shapefile::read(Path::new(folder).join(format!("ne_10m_{name}.shp")));
    let (land, rivers) = (read("land")?, read("rivers_lake_centerlines")?);
    let (borders, provinces) = (
        read("admin_0_boundary_lines_land")?,
        read("admin_1_states_provinces_lines")?,
    );
    let (us_states, us_counties) =
        county_lines(&serde_json::from_slice(&std::fs::read(counties_path)?)?);

    let mut entries = vec![places(read("populated_places_simple")?).into_bytes()];
    for level in &LEVELS {
        // US states come from the county data, so that the two meet exactly.
        let mut states = lines_where(&provinces, |record| {
            let country = text(record, "adm0_a3");
            country != "USA" && (level.counties || LARGE_COUNTRIES.contains(&country))
        });
        states.extend(us_states.clone());
        let classes = [
            lines_where(&land, |_| true),
            lines_where(&rivers, |record| {
                text(record, "featurecla").starts_with("River")
                    && number(record, "scalerank") <= level.river_rank
            }),
            lines_where(&borders, |_| true),
            states,
            if level.counties {
                us_counties.clone()
            } else {
                Vec::new()
            },
        ];
        entries.extend(tiles(level, &classes));
    }
    write_entries(&entries, output)
}

fn text<'a>(record: &'a Record, name: &str) -> &'a str {
    match record.get(name) {
        Some(FieldValue::Character(Some(text))) => text,
        _ => "",
    }
}

fn number(record: &Record, name: &str) -> f64 {
    match record.get(name) {
        Some(FieldValue::Numeric(Some(number))) => *number,
        Some(FieldValue::Float(Some(number))) => f64::from(*number),
        _ => 0.0,
    }
}

fn lines_where(shapes: &[(Shape, Record)], wanted: impl Fn(&Record) -> bool) -> Lines {
    let convert = |points: &[shapefile::Point]| -> Vec<Point> {
        points
            .iter()
            .map(|point| Point::new(point.x, point.y))
            .collect()
    };
    let parts = |(shape, _): &(Shape, Record)| match shape {
        Shape::Polygon(polygon) => polygon
            .rings()
            .iter()
            .map(|ring| convert(ring.points()))
            .collect(),
        Shape::Polyline(line) => line.parts().iter().map(|part| convert(part)).collect(),
        _ => Vec::new(),
    };
    shapes
        .iter()
        .filter(|(_, record)| wanted(record))
        .flat_map(parts)
        .collect()
}

fn places(mut towns: Vec<(Shape, Record)>) -> String {
    towns.sort_by_key(|(_, town)| {
        (
            number(town, "scalerank") as i64,
            -number(town, "pop_max") as i64,
        )
    });
    let line = |(shape, town): &(Shape, Record)| {
        let Shape::Point(point) = shape else {
            return None;
        };
        // The table mixes encodings, so some names are legible only in another column.
        let is_legible =
            |name: &&str| !name.is_empty() && !name.contains(['?', char::REPLACEMENT_CHARACTER]);
        let name = ["name", "nameascii", "ls_name"]
            .map(|column| text(town, column))
            .into_iter()
            .find(is_legible)?
            .replace("  ", " ");
        let region = text(
            town,
            if text(town, "adm0_a3") == "USA" {
                "adm1name"
            } else {
                "adm0name"
            },
        );
        Some(format!(
            "{name}\t{region}\t{:.3}\t{:.3}\n",
            point.y, point.x
        ))
    };
    towns.iter().filter_map(line).collect()
}

/// The TopoJSON arcs that part two states, and those that part two counties of one state.
fn county_lines(topology: &Value) -> (Lines, Lines) {
    fn arcs_in(value: &Value) -> Vec<usize> {
        match value.as_i64() {
            Some(index) => vec![if index < 0 { !index } else { index } as usize],
            None => value
                .as_array()
                .into_iter()
                .flatten()
                .flat_map(arcs_in)
                .collect(),
        }
    }
    let mut neighbours: BTreeMap<usize, BTreeSet<&str>> = BTreeMap::new();
    for county in topology["objects"]["counties"]["geometries"]
        .as_array()
        .into_iter()
        .flatten()
    {
        for arc in arcs_in(&county["arcs"]) {
            neighbours
                .entry(arc)
                .or_default()
                .extend(county["id"].as_str());
        }
    }
    let pair = |value: &Value| {
        Point::new(
            value[0].as_f64().unwrap_or(0.0),
            value[1].as_f64().unwrap_or(0.0),
        )
    };
    let (scale, shift) = (
        pair(&topology["transform"]["scale"]),
        pair(&topology["transform"]["translate"]),
    );
    let (mut states, mut counties) = (Vec::new(), Vec::new());
    for (arc, ids) in neighbours.into_iter().filter(|(_, ids)| ids.len() > 1) {
        let mut at = Point::ZERO;
        let steps = topology["arcs"][arc].as_array().into_iter().flatten();
        let line = steps.map(|step| {
            at += pair(step).to_vec2();
            shift + (at.x * scale.x, at.y * scale.y)
        });
        let one_state = ids
            .iter()
            .map(|id| id.get(..2))
            .collect::<BTreeSet<_>>()
            .len()
            == 1;
        if one_state {
            &mut counties
        } else {
            &mut states
        }
        .push(line.collect());
    }
    (joined(states), counties)
}

/// Joins lines end to end, so that they simplify as one.
fn joined(mut pieces: Lines) -> Lines {
    let mut lines = Vec::new();
    while let Some(mut line) = pieces.pop() {
        for _both_ends in 0..2 {
            while let Some(index) = pieces
                .iter()
                .position(|piece| piece.first() == line.last() || piece.last() == line.last())
            {
                let mut piece = pieces.swap_remove(index);
                if piece.first() != line.last() {
                    piece.reverse();
                }
                line.extend(piece.into_iter().skip(1));
            }
            line.reverse();
        }
        lines.push(line);
    }
    lines
}

/// Douglas and Peucker. Appends all but the last point.
fn simplify(points: &[Point], tolerance: f64, kept: &mut Vec<Point>) {
    let [first, between @ .., last] = points else {
        return;
    };
    let chord = Line::new(*first, *last);
    let stray = |point: &Point| {
        if first == last {
            point.distance_squared(*first)
        } else {
            chord.nearest(*point, 0.0).distance_sq
        }
    };
    match between
        .iter()
        .map(stray)
        .enumerate()
        .max_by(|a, b| a.1.total_cmp(&b.1))
    {
        Some((index, squared)) if squared > tolerance * tolerance => {
            simplify(&points[..index + 2], tolerance, kept);
            simplify(&points[index + 1..], tolerance, kept);
        }
        _ => kept.push(*first),
    }
}

fn simplified(level: &Level, lines: &Lines, rings: bool) -> Vec<(Rect, Vec<Point>)> {
    let on_date_line = |point: &Point| point.x.abs() > 179.9999;
    let one = |line: &Vec<Point>| {
        // Points on the date line stay, or the cut there would pass for a shore.
        let (mut kept, mut start) = (Vec::new(), 0);
        for end in (1..line.len()).filter(|&end| end + 1 == line.len() || on_date_line(&line[end]))
        {
            simplify(&line[start..=end], level.tolerance_deg, &mut kept);
            start = end;
        }
        kept.extend(line.last());
        let bounds = clip::bounds_of(kept.iter().copied())?;
        // Small islands are landmarks, but small lakes only speckle a map. Lakes wind anticlockwise.
        let twice_area: f64 = kept
            .windows(2)
            .map(|ends| (ends[0].x - ends[1].x) * (ends[0].y + ends[1].y))
            .sum();
        let is_speck =
            twice_area > 0.0 && twice_area < 2.0 * (level.tolerance_deg * 17.0).min(1.0).powi(2);
        (!rings
            || (kept.len() > 3
                && !is_speck
                && bounds.size().max_side() > 3.0 * level.tolerance_deg))
            .then_some((bounds, kept))
    };
    lines.iter().filter_map(one).collect()
}

fn tiles(level: &Level, classes: &[Lines; 5]) -> Vec<Vec<u8>> {
    let classes: Vec<_> = classes
        .iter()
        .enumerate()
        .map(|(class, lines)| simplified(level, lines, class == 0))
        .collect();
    let mut tiles = Vec::new();
    for south in (-90..90).step_by(level.tile_deg as usize) {
        for west in (-180..180).step_by(level.tile_deg as usize) {
            let side = f64::from(level.tile_deg);
            let tile = Rect::from_origin_size((f64::from(west), f64::from(south)), (side, side));
            let (mut bytes, mut previous) = (Vec::new(), (0, 0));
            for (class, lines) in classes.iter().enumerate() {
                let mut parts = Vec::new();
                for (_, line) in lines.iter().filter(|(bounds, _)| bounds.overlaps(tile)) {
                    if class == 0 {
                        parts.push(clip::ring(line, tile));
                    } else {
                        line.windows(2)
                            .for_each(|ends| clip::extend(&mut parts, ends[0], ends[1], tile));
                    }
                }
                push_lines(
                    &mut bytes,
                    &mut previous,
                    &parts,
                    tile.origin(),
                    level.units_per_degree,
                );
            }
            tiles.push(bytes);
        }
    }
    tiles
}

fn push_lines(
    bytes: &mut Vec<u8>,
    previous: &mut (i32, i32),
    lines: &Lines,
    origin: Point,
    units_per_degree: f64,
) {
    let quantised = |line: &Vec<Point>| {
        let units = line
            .iter()
            .map(|&point| ((point - origin) * units_per_degree).round());
        let mut points: Vec<(i32, i32)> =
            units.map(|step| (step.x as i32, step.y as i32)).collect();
        points.dedup();
        (points.len() > 1).then_some(points)
    };
    let lines: Vec<_> = lines.iter().filter_map(quantised).collect();
    push_number(bytes, lines.len() as i32);
    for line in lines {
        push_number(bytes, line.len() as i32);
        for point in line {
            push_number(bytes, point.0 - previous.0);
            push_number(bytes, point.1 - previous.1);
            *previous = point;
        }
    }
}

fn push_number(bytes: &mut Vec<u8>, number: i32) {
    let mut zigzag = ((number << 1) ^ (number >> 31)) as u32;
    while zigzag >= 0x80 {
        bytes.push(zigzag as u8 | 0x80);
        zigzag >>= 7;
    }
    bytes.push(zigzag as u8);
}

fn write_entries(entries: &[Vec<u8>], output: &str) -> Result<()> {
    let (mut table, mut body) = (Vec::new(), Vec::new());
    let start = 4 * (entries.len() + 1);
    table.extend(u32::try_from(start)?.to_le_bytes());
    for entry in entries {
        let mut encoder =
            flate2::write::DeflateEncoder::new(&mut body, flate2::Compression::best());
        encoder.write_all(entry)?;
        encoder.finish()?;
        table.extend(u32::try_from(start + body.len())?.to_le_bytes());
    }
    Ok(std::fs::write(output, [table, body].concat())?)
}
