//! Cell trends (Figures 3-15 and 3-15a): how each storm cell changed over the last volume scans.
//!
//! Packet 22 gives the times of those scans. Then each cell has a packet 21, with a list of values
//! for each quantity. They become rows of one table, and plots against time.

use kurbo::Point;

use super::Packet;
use crate::formats::budget::Budget;
use crate::formats::meaning::show_time;
use crate::formats::reader::Width::*;
use crate::formats::spg::features::STORM_CELL_SYMBOL;
use crate::formats::spg::header::SECONDS_PER_DAY;
use crate::formats::spg::{Decoder, ShapeName};
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::units::pretty_unit;
use crate::scene::{
    Axes, Bound, BoundedPoint, Cell, Mark, MarkKind, Plot, PlotLine, Row, Span, Symbol, Table,
};

pub const CELL_TOP: &str = "Cell top";
pub const CELL_VIL: &str = "Cell-based VIL";
pub const MAXIMUM_REFLECTIVITY: &str = "Maximum reflectivity";
pub const PROBABILITY_OF_SEVERE_HAIL: &str = "Probability of severe hail";

const TABLE_TITLE: &str = "Cell trends";
const UNKNOWN_VALUE: i16 = -999;
/// How much later than the product's own time a volume time can be.
const LATEST_VOLUME_S: i64 = 600;

/// The vertical axis of a plot, which trends of the same unit share.
#[derive(Clone, Copy)]
struct Axis {
    name: &'static str,
    unit: &'static str,
    /// What a stored number is divided by to give the unit.
    divisor: f64,
}

const fn axis(name: &'static str, unit: &'static str, divisor: f64) -> Axis {
    Axis {
        name,
        unit,
        divisor,
    }
}

const HEIGHT: Axis = axis("Height", "kft", 10.0);
const PROBABILITY: Axis = axis("Probability", "%", 1.0);
const VIL: Axis = axis("VIL", "kg/m2", 1.0);
const REFLECTIVITY: Axis = axis("Reflectivity", "dBZ", 1.0);

/// A quantity whose history is recorded.
#[derive(Clone, Copy)]
struct Trend {
    name: &'static str,
    axis: Axis,
    /// Which way the truth lies from a value that is flagged as only a limit.
    flagged_bound: Option<Bound>,
}

const fn trend(name: &'static str, axis: Axis, flagged_bound: Option<Bound>) -> Trend {
    Trend {
        name,
        axis,
        flagged_bound,
    }
}

/// In the order of their trend codes, from 1.
const TRENDS: [Trend; 8] = [
    trend(CELL_TOP, HEIGHT, Some(Bound::Above)),
    trend("Cell base", HEIGHT, Some(Bound::Below)),
    trend("Height of maximum reflectivity", HEIGHT, None),
    trend("Probability of hail", PROBABILITY, None),
    trend(PROBABILITY_OF_SEVERE_HAIL, PROBABILITY, None),
    trend(CELL_VIL, VIL, None),
    trend(MAXIMUM_REFLECTIVITY, REFLECTIVITY, None),
    trend("Centroid height", HEIGHT, None),
];

/// One value of a trend.
struct TrendSample {
    value: f64,
    /// Set if the value is only a limit.
    bound: Option<Bound>,
}

impl Trend {
    /// Figure 3-15, note 2: 1000 is added to a top found on the highest elevation scan, and to a
    /// base found on the lowest.
    fn sample(self, raw: i16) -> TrendSample {
        const FLAG: i16 = 1000;
        const MAX_UNFLAGGED: i16 = 700;
        let (stored, bound) = match self.flagged_bound {
            Some(bound) if raw > MAX_UNFLAGGED => (raw - FLAG, Some(bound)),
            _ => (raw, None),
        };
        TrendSample {
            value: f64::from(stored) / self.axis.divisor,
            bound,
        }
    }
}

impl TrendSample {
    fn table_cell(&self) -> Cell {
        match self.bound {
            Some(bound) => Cell::Text(format!("{}{:.1}", bound.sign(), self.value).into()),
            None => Cell::Number(self.value),
        }
    }
}

/// The trends of one storm cell, as far as they have been read.
struct CellHistory {
    identifier: String,
    /// In kilometres from the radar.
    at: Point,
    span: Span,
    /// One row for each volume time, oldest first, with a column for each of [`TRENDS`].
    rows: Vec<Vec<Cell>>,
    /// The index of the cell's first plot among the product's.
    first_plot: usize,
}

impl Decoder {
    pub(super) fn read_trend_times(&mut self, reader: &mut Reader<'_>, _: Packet) -> Result<()> {
        let minutes_of_day = read_circular_list(reader, "Volume time in minutes")?;
        let scan_s = self.product.time.map_or(0, |time| time.as_second());
        let latest_s = scan_s + LATEST_VOLUME_S;
        self.trend_times_s.clear();
        for minute in minutes_of_day {
            // A time of day that is later than the scan belongs to the day before.
            let age_s = (latest_s - 60 * i64::from(minute)).rem_euclid(SECONDS_PER_DAY);
            self.trend_times_s.push((latest_s - age_s) as f64);
        }
        Ok(())
    }

    pub(super) fn read_cell_trends(
        &mut self,
        reader: &mut Reader<'_>,
        packet: Packet,
    ) -> Result<()> {
        let identifier = reader.text("Cell ID", 2)?;
        let at = Point::new(
            reader.scaled("I", 0.125, "km")?,
            reader.scaled("J", 0.125, "km")?,
        );
        let symbol = MarkKind::Symbol {
            symbol: Symbol::Named(STORM_CELL_SYMBOL),
            label: identifier.clone(),
        };
        let mark = Mark::new(at, symbol);
        self.add_shape(reader, ShapeName::STORM_CELL, mark, packet.span)?;

        let mut history = CellHistory {
            identifier,
            at,
            span: packet.span,
            rows: vec![vec![Cell::Empty; TRENDS.len()]; self.trend_times_s.len()],
            first_plot: self.product.plots.len(),
        };
        reader.spend(Budget::Shapes, history.rows.len() + reader.len() / 4)?;
        while !reader.is_empty() {
            self.read_trend(reader, &mut history)?;
        }
        self.add_trend_rows(history);
        Ok(())
    }

    /// Reads the values of one quantity into a column of `history`, and plots them.
    fn read_trend(&mut self, reader: &mut Reader<'_>, history: &mut CellHistory) -> Result<()> {
        let column = reader.count("Trend code", U16)?.wrapping_sub(1);
        let Some(&trend) = TRENDS.get(column) else {
            let message = "this trend code is not known";
            return Err(DecodeError::unsupported(reader.behind(2), message));
        };
        reader.means(|| trend.name.into());
        let values = read_circular_list(reader, trend.name)?;
        if values.len() > self.trend_times_s.len() {
            let message =
                "a trend has more values than there are volume times; the oldest are left out";
            self.product.warn(history.span, message);
        }

        // A young cell has fewer values than there are times, so they are paired from the newest.
        let mut line = PlotLine::new(trend.name, Vec::new());
        let volumes = self.trend_times_s.iter().zip(&mut history.rows);
        for (&raw, (&time_s, row)) in values.iter().rev().zip(volumes.rev()) {
            if raw == UNKNOWN_VALUE {
                continue;
            }
            let sample = trend.sample(raw);
            if let Some(cell) = row.get_mut(column) {
                *cell = sample.table_cell();
            }
            let point = [time_s, sample.value];
            line.points.insert(0, point);
            if let Some(bound) = sample.bound {
                line.bounds.push(BoundedPoint { point, bound });
            }
        }
        self.plot_trend(history, trend.axis, line);
        Ok(())
    }

    /// Adds a line to the cell's plot that has this axis, which is made if need be.
    fn plot_trend(&mut self, history: &CellHistory, axis: Axis, line: PlotLine) {
        let y_label = format!("{} ({})", axis.name, pretty_unit(axis.unit));
        let mut cell_plots = self.product.plots.iter_mut().skip(history.first_plot);
        match cell_plots.find(|plot| plot.y_label == y_label) {
            Some(plot) => plot.lines.push(line),
            None => self.product.plots.push(Plot {
                subject: subject_of(&history.identifier),
                x_label: "Time".into(),
                y_label,
                axes: Axes::Time,
                lines: vec![line],
            }),
        }
    }

    /// Adds a row to the table of trends for each time at which the cell has a value.
    fn add_trend_rows(&mut self, history: CellHistory) {
        let tables = &mut self.product.tables;
        let mut table = tables
            .pop_if(|table| table.title == TABLE_TITLE)
            .unwrap_or_else(empty_table);
        let position = self.coordinate_system.to_earth(history.at);
        for (values, &time_s) in history.rows.into_iter().zip(&self.trend_times_s) {
            if values.iter().all(|cell| *cell == Cell::Empty) {
                continue;
            }
            let time = show_time(jiff::Timestamp::from_second(time_s as i64).ok());
            let mut cells = vec![
                Cell::Text(history.identifier.as_str().into()),
                Cell::Text(time.into()),
            ];
            cells.extend(values);
            table.rows.push(Row {
                cells,
                position,
                span: history.span,
            });
        }
        tables.push(table);
    }
}

/// The subject of a cell's plots.
pub fn subject_of(identifier: &str) -> String {
    format!("Cell {identifier}")
}

fn empty_table() -> Table {
    let mut columns = vec![("Cell", ""), ("Time", "")];
    columns.extend(TRENDS.map(|trend| (trend.name, trend.axis.unit)));
    Table::new(TABLE_TITLE, &columns)
}

/// Reads a list that the radar overwrites in a circle, and returns it with the oldest value first.
fn read_circular_list(reader: &mut Reader<'_>, name: &str) -> Result<Vec<i16>> {
    let count = reader.count("Number of volumes", U8)?;
    let latest = reader.count("Latest volume pointer", U8)?;
    let mut values = Vec::with_capacity(count);
    for _ in 0..count {
        values.push(reader.i16(name)?);
    }
    if latest > count {
        return Err(DecodeError::malformed(
            reader.behind(2 * count + 1),
            format!("the latest volume is said to be number {latest} of {count}"),
        ));
    }
    // The pointer counts from 1, so it is also the index of the oldest value.
    values.rotate_left(latest);
    Ok(values)
}
