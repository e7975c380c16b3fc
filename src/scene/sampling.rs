//! Data taken from fields and tables for plotting: cross sections, histograms and soundings.

use super::units::{Linear, conversion, round_step};
use super::{Axes, Field, Node, Plot, PlotLine, Quantity, Table};
use crate::geo::{Course, LatLon};

/// A cross section is divided into this many equal steps.
const SECTION_STEPS: u32 = 600;
/// A histogram's range is at most this many bins wide.
const HISTOGRAM_BINS: usize = 64;
/// The fraction of a bin by which a value may fall short of it, through rounding, and still count.
const BIN_TOLERANCE: f64 = 1e-9;

/// A cross section along the geodesic between two positions.
///
/// Each point is the distance in kilometres and the field's value there, or NaN where it has none.
pub fn section(node: &Node, field: &Field, [from, to]: [LatLon; 2]) -> Vec<[f64; 2]> {
    let Course {
        length_m,
        bearing_deg,
    } = from.course_to(to);
    let find_cell = field.cell_finder();
    let value_at = |position: LatLon| {
        let (row, column) = find_cell(node.coordinate_system.to_local(position)?)?;
        field.value(row, column)
    };
    (0..=SECTION_STEPS)
        .map(|step| {
            let along_m = length_m * f64::from(step) / f64::from(SECTION_STEPS);
            let value = value_at(from.travel(bearing_deg, along_m));
            [along_m / 1000.0, value.unwrap_or(f64::NAN)]
        })
        .collect()
}

/// How many of a field's cells fall in each of some equal ranges of values.
#[derive(Debug, Default)]
pub struct Histogram {
    /// The middle of each bin and its count of cells. Empty bins are left out.
    pub bins: Vec<[f64; 2]>,
    pub bin_width: f64,
}

/// It has no bins if the field has no values.
pub fn histogram(field: &Field) -> Histogram {
    let Some([low, high]) = field.value_range() else {
        return Histogram::default();
    };
    let bin_width = round_step((high - low) / HISTOGRAM_BINS as f64);
    let first_bin = (low / bin_width).floor();

    // Bins begin at multiples of their width, so the range may reach into one more at each end.
    let mut counts = vec![0; HISTOGRAM_BINS + 2];
    field.levels.tally(|level, cells| {
        let Some(value) = field.scale.value(level) else {
            return;
        };
        let bin = (value / bin_width + BIN_TOLERANCE).floor() - first_bin;
        if let Some(count) = counts.get_mut(bin as usize) {
            *count += cells;
        }
    });

    let mut bins = Vec::new();
    for (bin, count) in counts.into_iter().enumerate() {
        if count > 0 {
            let middle = (first_bin + bin as f64 + 0.5) * bin_width;
            bins.push([middle, count as f64]);
        }
    }
    Histogram { bins, bin_width }
}

/// The temperatures of one row in `unit`, plotted against pressure.
///
/// None unless the row has a position, and temperatures in columns that are levels of a sounding.
pub fn profile(table: &Table, row: usize, unit: &str) -> Option<Plot> {
    let row = table.rows.get(row)?;
    let position = row.position?;

    let mut lines: Vec<PlotLine> = Vec::new();
    for (column, cell) in table.columns.iter().zip(&row.cells) {
        if column.quantity != Some(Quantity::Temperature) {
            continue;
        }
        let (Some(level_hpa), Some(value)) = (column.level_hpa, cell.number()) else {
            continue;
        };
        let convert = conversion(&column.unit, unit).unwrap_or(Linear::IDENTITY);
        let point = [convert.apply(value), f64::from(level_hpa)];
        match lines.iter_mut().find(|line| line.name == column.name) {
            Some(line) => line.points.push(point),
            None => lines.push(PlotLine::new(&column.name, vec![point])),
        }
    }
    if lines.is_empty() {
        return None;
    }
    Some(Plot {
        subject: format!("Sounding at {position}"),
        x_label: unit.into(),
        y_label: "Pressure (hPa)".into(),
        axes: Axes::Pressure,
        lines,
    })
}
