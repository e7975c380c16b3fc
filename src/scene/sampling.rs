//! Series drawn from fields and tables, for plotting.

use super::units::{Linear, conversion};
use super::{Axes, Field, Node, Plot, PlotLine, Quantity, Table};
use crate::geo::LatLon;

const SECTION_STEPS: u32 = 600;

/// Kilometres along a geodesic, and the field's value there; NaN where it has none.
pub fn section(node: &Node, field: &Field, [from, to]: [LatLon; 2]) -> Vec<[f64; 2]> {
    let ((metres, bearing_deg), find) = (from.metres_and_bearing_to(to), field.cell_finder());
    let sample = |step: u32| {
        let along_m = metres * f64::from(step) / f64::from(SECTION_STEPS);
        let cell = node
            .coordinate_system
            .to_local(from.travel(bearing_deg, along_m))
            .and_then(&find);
        [
            along_m / 1000.0,
            cell.and_then(|(row, column)| field.value(row, column))
                .unwrap_or(f64::NAN),
        ]
    };
    (0..=SECTION_STEPS).map(sample).collect()
}

/// The middle of each bin and its count of cells, and the width of a bin.
pub fn histogram(field: &Field) -> (Vec<[f64; 2]>, f64) {
    const BINS: f64 = 64.0;
    let Some([low, high]) = field.value_range() else {
        return (Vec::new(), 1.0);
    };
    let width = super::units::round_step((high - low) / BINS);
    let first = (low / width).floor();
    let mut counts = vec![0; BINS as usize + 2];
    field.levels.tally(|level, count| {
        let bin = field
            .scale
            .value(level)
            .and_then(|value| counts.get_mut(((value / width + 1e-9).floor() - first) as usize));
        if let Some(bin) = bin {
            *bin += count;
        }
    });
    let bins = (0..).zip(counts).filter(|(_, count)| *count > 0);
    (
        bins.map(|(bin, count)| [(first + f64::from(bin) + 0.5) * width, count as f64])
            .collect(),
        width,
    )
}

/// The temperatures of one row against pressure, where its columns are levels of a sounding.
pub fn profile(table: &Table, row: usize, unit: &str) -> Option<Plot> {
    let mut series: Vec<PlotLine> = Vec::new();
    for (column, cell) in table
        .columns
        .iter()
        .zip(&table.rows.get(row)?.cells)
        .filter(|(column, _)| column.quantity == Some(Quantity::Temperature))
    {
        let Some((hpa, value)) = column.level_hpa.zip(cell.number()) else {
            continue;
        };
        let point = [
            conversion(&column.unit, unit)
                .unwrap_or(Linear::IDENTITY)
                .apply(value),
            hpa.into(),
        ];
        match series.iter_mut().find(|series| series.name == column.name) {
            Some(series) => series.points.push(point),
            None => series.push(PlotLine::new(&column.name, vec![point])),
        }
    }
    let subject = format!("Sounding at {}", table.rows.get(row)?.position?);
    (!series.is_empty()).then(|| Plot {
        subject,
        x_label: unit.into(),
        y_label: "Pressure (hPa)".into(),
        axes: Axes::Pressure,
        lines: series,
    })
}
