//! Longitudes at the date line.
//!
//! A line that runs from 179 to -179 is meant to cross the date line, and not the whole map.
//! Unwrapping makes it run from 179 to 181. A step from 180 to -180 is ambiguous: it may be the
//! same crossing, or it may be the top or bottom edge of an area that spans the world. The steps
//! on each side of it decide.

use kurbo::Point;

/// A step that is this close to 360 degrees is a full turn.
const FULL_TURN_TOLERANCE_DEG: f64 = 1e-9;
/// A step must be shorter than this to show which way a line is heading.
const MAX_HEADING_STEP_DEG: f64 = 90.0;

/// The same angle in -180..=180.
pub fn wrap_degrees(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 {
        degrees
    } else {
        (degrees + 180.0).rem_euclid(360.0) - 180.0
    }
}

/// Shifts longitudes (`x`) by whole turns so that each step takes the short way round.
pub fn unwrap_longitudes(points: &mut [Point]) {
    let steps_deg: Vec<f64> = points
        .array_windows()
        .map(|[from, to]| to.x - from.x)
        .collect();
    let mut turns = turns_to_add(&steps_deg, DecidingSteps::NearestEastOrWest);

    // A ring that would no longer close must run along the edge of the map, as Antarctica's does.
    let is_ring = points.first() == points.last();
    if is_ring && turns.iter().sum::<f64>() != 0.0 {
        turns = turns_to_add(&steps_deg, DecidingSteps::Adjacent);
    }

    let mut shift_deg = 0.0;
    for (point, turns) in points.iter_mut().skip(1).zip(turns) {
        shift_deg += 360.0 * turns;
        point.x += shift_deg;
    }
}

/// Which steps decide whether a step of a full turn is a crossing of the date line.
#[derive(Clone, Copy, PartialEq)]
enum DecidingSteps {
    /// The step just before and the step just after. Both must exist.
    Adjacent,
    /// The nearest on each side that is not due north or south. At an end of the line, one is
    /// enough.
    NearestEastOrWest,
}

/// One step of a line, with its place in the list of all steps.
#[derive(Clone, Copy)]
struct LineStep {
    index: usize,
    east_deg: f64,
}

/// For each step of longitude, the whole turns that make it the short way round.
fn turns_to_add(steps_deg: &[f64], neighbours: DecidingSteps) -> Vec<f64> {
    let mut steps = Vec::new();
    for (index, &east_deg) in steps_deg.iter().enumerate() {
        if east_deg != 0.0 || neighbours == DecidingSteps::Adjacent {
            steps.push(LineStep { index, east_deg });
        }
    }

    let mut turns = vec![0.0; steps_deg.len()];
    for (rank, &step) in steps.iter().enumerate() {
        let before = rank.checked_sub(1).and_then(|rank| steps.get(rank));
        let after = steps.get(rank + 1);
        let is_full_turn = (step.east_deg.abs() - 360.0).abs() <= FULL_TURN_TOLERANCE_DEG;
        let is_map_edge = is_full_turn && !is_crossing(step, before, after, neighbours);
        if !is_map_edge && let Some(turns) = turns.get_mut(step.index) {
            *turns = ((wrap_degrees(step.east_deg) - step.east_deg) / 360.0).round();
        }
    }
    turns
}

/// Whether a jump of a full turn is the line running on through the date line. If it is, the line
/// is heading the opposite way to the jump: an eastward line jumps west, from 180 to -180.
fn is_crossing(
    jump: LineStep,
    before: Option<&LineStep>,
    after: Option<&LineStep>,
    neighbours: DecidingSteps,
) -> bool {
    let opposes_jump = |step: &LineStep| {
        step.east_deg * jump.east_deg < 0.0 && step.east_deg.abs() < MAX_HEADING_STEP_DEG
    };
    match (before, after) {
        (Some(before), Some(after)) => opposes_jump(before) && opposes_jump(after),
        (Some(only), None) | (None, Some(only)) => {
            neighbours == DecidingSteps::NearestEastOrWest && opposes_jump(only)
        }
        (None, None) => false,
    }
}
