//! Reads the borders of US states and counties from the TopoJSON of `us-atlas`.
//!
//! TopoJSON stores each stretch of border once, as an arc, and each county as a list of arcs. So an
//! arc that two counties share is a border between them, and their IDs tell whether it is also a
//! border between states.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use kurbo::{Point, Vec2};
use serde_json::Value;

use crate::{Lines, Result};

/// A county's ID is its FIPS code, which begins with this many digits for its state.
const STATE_DIGITS: usize = 2;

/// The borders inside the United States.
pub struct Boundaries {
    /// The lines that part two states.
    pub states: Lines,
    /// The lines that part two counties of one state.
    pub counties: Lines,
}

impl Boundaries {
    pub fn read(path: &Path) -> Result<Self> {
        let topology: Value = serde_json::from_slice(&std::fs::read(path)?)?;
        let mut states = Vec::new();
        let mut counties = Vec::new();
        for (arc, county_ids) in county_ids_by_arc(&topology) {
            if county_ids.len() < 2 {
                continue;
            }
            let state_ids: BTreeSet<_> =
                county_ids.iter().map(|id| id.get(..STATE_DIGITS)).collect();
            let line = arc_points(&topology, arc);
            if state_ids.len() == 1 {
                counties.push(line);
            } else {
                states.push(line);
            }
        }
        Ok(Self {
            states: join_end_to_end(states),
            counties,
        })
    }
}

/// The counties that each arc bounds.
fn county_ids_by_arc(topology: &Value) -> BTreeMap<usize, BTreeSet<&str>> {
    let mut ids_by_arc: BTreeMap<usize, BTreeSet<&str>> = BTreeMap::new();
    for county in elements(&topology["objects"]["counties"]["geometries"]) {
        let Some(id) = county["id"].as_str() else {
            continue;
        };
        for arc in arc_indices(&county["arcs"]) {
            ids_by_arc.entry(arc).or_default().insert(id);
        }
    }
    ids_by_arc
}

/// Every arc in a geometry's nested arrays.
fn arc_indices(arcs: &Value) -> Vec<usize> {
    match arcs.as_i64() {
        // An arc that is walked backwards is given as the ones' complement of its index.
        Some(index) if index < 0 => vec![!index as usize],
        Some(index) => vec![index as usize],
        None => elements(arcs).iter().flat_map(arc_indices).collect(),
    }
}

/// An arc in degrees. It is stored as steps on an integer grid, which `transform` places.
fn arc_points(topology: &Value, arc: usize) -> Vec<Point> {
    let scale = pair(&topology["transform"]["scale"]);
    let origin = pair(&topology["transform"]["translate"]).to_point();
    let mut on_grid = Vec2::ZERO;
    let mut points = Vec::new();
    for step in elements(&topology["arcs"][arc]) {
        on_grid += pair(step);
        points.push(origin + (on_grid.x * scale.x, on_grid.y * scale.y));
    }
    points
}

/// Joins the pieces that meet into longer lines, so that they simplify as one.
fn join_end_to_end(mut pieces: Lines) -> Lines {
    let mut lines = Vec::new();
    while let Some(mut line) = pieces.pop() {
        for _both_ends in 0..2 {
            extend_at_end(&mut line, &mut pieces);
            line.reverse();
        }
        lines.push(line);
    }
    lines
}

/// Moves pieces to the end of a line for as long as one of them begins or ends there.
fn extend_at_end(line: &mut Vec<Point>, pieces: &mut Lines) {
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
}

/// The elements of an array. Any other value has none.
fn elements(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

fn pair(array: &Value) -> Vec2 {
    let x = array[0].as_f64().unwrap_or(0.0);
    let y = array[1].as_f64().unwrap_or(0.0);
    Vec2::new(x, y)
}
