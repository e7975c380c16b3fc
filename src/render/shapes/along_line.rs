//! Measures along a line that is already on the screen, to space labels and symbols on it.

use kurbo::{Affine, Point};

/// A line that has more sections than this is not worth decorating to its end.
const MAX_SECTIONS: usize = 5000;

pub fn length_of(line: &[Point]) -> f64 {
    line.array_windows()
        .map(|[from, to]| from.distance(*to))
        .sum()
}

/// Cuts a line into sections of equal length. The last holds the rest, so there is always one.
pub fn split_by_length(line: &[Point], section_length: f64) -> Vec<Vec<Point>> {
    let mut sections = Vec::new();
    let mut section = Vec::from_iter(line.first().copied());
    let mut to_next_cut = section_length;
    for &[mut from, to] in line.array_windows() {
        while from.distance(to) >= to_next_cut && sections.len() < MAX_SECTIONS {
            let cut = from.lerp(to, to_next_cut / from.distance(to));
            section.push(cut);
            sections.push(section);
            section = vec![cut];
            from = cut;
            to_next_cut = section_length;
        }
        to_next_cut -= from.distance(to);
        section.push(to);
    }
    sections.push(section);
    sections
}

/// The start of a line, up to a length.
pub fn first_section(line: &[Point], length: f64) -> Vec<Point> {
    split_by_length(line, length).swap_remove(0)
}

/// The transform from a space whose origin is `distance` along the line, with x running along the
/// line and y to its left. None past the end of the line.
pub fn screen_from_tangent(line: &[Point], distance: f64) -> Option<Affine> {
    let mut remaining = distance;
    for &[from, to] in line.array_windows() {
        remaining -= from.distance(to);
        if remaining < 0.0 {
            let along = (to - from).normalize();
            let origin = to + along * remaining;
            return Some(Affine::new([
                along.x, along.y, along.y, -along.x, origin.x, origin.y,
            ]));
        }
    }
    None
}
