//! Cell trends (Figure 3-15), as a table and as series to plot.

use super::Decoder;
use super::packets::Packet;
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::show_time;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::units::pretty_unit;
use crate::scene::{Axes, Bound, Cell, Mark, MarkKind, Plot, PlotLine, Row, Symbol, Table};

const UNKNOWN: i16 = -999;
const TABLE_TITLE: &str = "Cell trends";

/// By trend code from 1: the name, the unit, and the plot that it shares.
const TRENDS: [(&str, &str, &str); 8] = [
    ("Cell top", "kft", "Height"),
    ("Cell base", "kft", "Height"),
    ("Height of maximum reflectivity", "kft", "Height"),
    ("Probability of hail", "%", "Probability"),
    ("Probability of severe hail", "%", "Probability"),
    ("Cell-based VIL", "kg/m2", "VIL"),
    ("Maximum reflectivity", "dBZ", "Reflectivity"),
    ("Centroid height", "kft", "Height"),
];

/// Note 2: 1000 is added to a top found on the highest scan, and to a base found on the lowest.
fn without_flag(trend: usize, raw: i16) -> (i16, Option<Bound>) {
    match trend {
        0 if raw > 700 => (raw - 1000, Some(Bound::Above)),
        1 if raw > 700 => (raw - 1000, Some(Bound::Below)),
        _ => (raw, None),
    }
}

/// A circular list, oldest first.
fn circular(reader: &mut Reader<'_>, name: &str) -> Result<Vec<i16>> {
    let count = reader.count("Number of volumes", U8)?;
    let latest = reader.count("Latest volume pointer", U8)?;
    let mut values = (0..count)
        .map(|_| reader.i16(name))
        .collect::<Result<Vec<_>>>()?;
    if latest > count {
        return Err(DecodeError::malformed(
            reader.behind(2 * count + 1),
            format!("the latest volume is said to be number {latest} of {count}"),
        ));
    }
    values.rotate_left(latest);
    Ok(values)
}

impl Decoder {
    pub(super) fn trend_times(&mut self, reader: &mut Reader<'_>, _: Packet) -> Result<()> {
        let scan = self.product.time.map_or(0, |time| time.as_second());
        // Minutes of the day that are later than the scan belong to the day before.
        let seconds =
            |minute: i16| scan + 600 - (scan + 600 - 60 * i64::from(minute)).rem_euclid(86_400);
        self.trend_times = circular(reader, "Volume time in minutes")?
            .into_iter()
            .map(|minute| seconds(minute) as f64)
            .collect();
        Ok(())
    }

    pub(super) fn trend(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        let id = reader.text("Cell ID", 2)?;
        let at = kurbo::Point::new(
            reader.scaled("I", 0.125, "km")?,
            reader.scaled("J", 0.125, "km")?,
        );
        let mark = Mark::new(
            at,
            MarkKind::Symbol {
                symbol: Symbol::Named("storm cell"),
                label: id.clone(),
            },
        );
        self.add(reader, "Storm cells", "Storm cell", mark, packet.span)?;
        let (subject, first_plot) = (format!("Cell {id}"), self.product.plots.len());
        let mut rows = vec![vec![Cell::Empty; TRENDS.len()]; self.trend_times.len()];
        reader.spend(Budget::Shapes, rows.len() + reader.len() / 4)?;
        while !reader.is_empty() {
            let index = (reader.number("Trend code", U16, Plain)? as usize).wrapping_sub(1);
            let &(name, unit, axis) = TRENDS.get(index).ok_or_else(|| {
                DecodeError::unsupported(reader.behind(2), "this trend code is not known")
            })?;
            reader.means(|| name.into());
            let values = circular(reader, name)?;
            if values.len() > self.trend_times.len() {
                self.product.warn(
                    packet.span,
                    "a trend has more values than there are volume times; the oldest are left out",
                );
            }
            let mut series = PlotLine::new(name, Vec::new());
            for ((&raw, &time), row) in values
                .iter()
                .rev()
                .zip(self.trend_times.iter().rev())
                .zip(rows.iter_mut().rev())
                .filter(|((raw, _), _)| **raw != UNKNOWN)
            {
                let (stored, bound) = without_flag(index, raw);
                let value = f64::from(stored) / if unit == "kft" { 10.0 } else { 1.0 };
                if let Some(cell) = row.get_mut(index) {
                    *cell = match bound {
                        Some(bound) => Cell::Text(format!("{}{value:.1}", bound.sign()).into()),
                        None => Cell::Number(value),
                    };
                }
                series.points.insert(0, [time, value]);
                series
                    .bounds
                    .extend(bound.map(|bound| ([time, value], bound)));
            }
            let y_label = format!("{axis} ({})", pretty_unit(unit));
            match self
                .product
                .plots
                .iter_mut()
                .skip(first_plot)
                .find(|plot| plot.y_label == y_label)
            {
                Some(plot) => plot.lines.push(series),
                None => self.product.plots.push(Plot {
                    subject: subject.clone(),
                    x_label: "Time".into(),
                    y_label,
                    axes: Axes::Time,
                    lines: vec![series],
                }),
            }
        }

        if self
            .product
            .tables
            .last()
            .is_none_or(|table| table.title != TABLE_TITLE)
        {
            let columns: Vec<_> = [("Cell", ""), ("Time", "")]
                .into_iter()
                .chain(TRENDS.map(|(name, unit, _)| (name, unit)))
                .collect();
            self.product.tables.push(Table::new(TABLE_TITLE, &columns));
        }
        let position = self.frame.to_earth(at);
        let filled = rows
            .into_iter()
            .zip(&self.trend_times)
            .filter(|(cells, _)| cells.iter().any(|cell| *cell != Cell::Empty));
        let row = |(cells, &time): (Vec<Cell>, &f64)| {
            let leading = [
                Cell::Text(id.as_str().into()),
                Cell::Text(show_time(jiff::Timestamp::from_second(time as i64).ok()).into()),
            ];
            Row {
                cells: leading.into_iter().chain(cells).collect(),
                position,
                span: packet.span,
            }
        };
        if let Some(table) = self.product.tables.last_mut() {
            table.rows.extend(filled.map(row));
        }
        Ok(())
    }
}
