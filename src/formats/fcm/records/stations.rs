//! Turns the data sets into tables, station models and soundings, after the last block.
//!
//! Successive rows from one site are the levels of a profile. The first level is plotted on the
//! map, and all of them make a sounding.

use std::ops::Range;

use super::report::Report;
use super::{DataSet, DefinedStation};
use crate::formats::budget::Budget;
use crate::formats::fcm::Chart;
use crate::formats::{Reader, Result};
use crate::geo::{Georef, LatLon};
use crate::scene::{
    Axes, Cell, Column, CoordinateSystem, Mark, MarkKind, Node, Plot, PlotLine, Row, Span,
    TableRowIndex,
};

const MAX_SOUNDINGS: usize = 2000;
/// Where marks would overlap, stations displace barbs and text.
const STATION_RANK: u8 = 2;
/// The room that is left round the stations when they give the product its extent.
const EXTENT_MARGIN_DEG: f64 = 2.0;

/// All that tells where a row was observed.
#[derive(PartialEq)]
struct ReportLocation<'a> {
    position: Option<LatLon>,
    station_index: Option<usize>,
    call_letters: Option<&'a Cell>,
}

/// What the plotting of one data set leaves for the next.
#[derive(Default)]
struct StationMap {
    /// Degrees around the first station. None until one has been plotted.
    coordinate_system: Option<CoordinateSystem>,
    /// The first report that has no position.
    first_unplaced: Option<Span>,
}

impl DataSet {
    fn station_index(&self, row: usize) -> Option<usize> {
        *self.station_of_row.get(row)?
    }

    fn station<'a>(
        &self,
        row: usize,
        stations: &'a [DefinedStation],
    ) -> Option<&'a DefinedStation> {
        stations.get(self.station_index(row)?)
    }

    fn site(&self, index: usize) -> Option<ReportLocation<'_>> {
        let row = self.table.rows.get(index)?;
        Some(ReportLocation {
            position: row.position,
            station_index: self.station_index(index),
            call_letters: Report::new(&self.elements, row).call_letters(),
        })
    }

    /// The rows from `first` onwards that come from the same site as it.
    fn profile_from(&self, first: usize) -> Range<usize> {
        let site = self.site(first);
        let mut end = first + 1;
        while end < self.table.rows.len() && self.site(end) == site {
            end += 1;
        }
        first..end
    }

    /// Gives each row the position that it reports, or else that of its station.
    fn locate_rows(&mut self, stations: &[DefinedStation]) {
        let mut rows = std::mem::take(&mut self.table.rows);
        for (index, row) in rows.iter_mut().enumerate() {
            let reported = Report::new(&self.elements, row).position();
            let of_station = self
                .station(index, stations)
                .and_then(|station| station.position);
            row.position = reported.or(of_station);
        }
        self.table.rows = rows;
    }

    /// Puts the names from 3/20 blocks in a first column, if any row has one. After this, the cells
    /// no longer line up with the elements.
    fn add_station_column(&mut self, stations: &[DefinedStation]) {
        if self.station_of_row.iter().all(Option::is_none) {
            return;
        }
        self.table.columns.insert(0, Column::new("Station", ""));
        let mut rows = std::mem::take(&mut self.table.rows);
        for (index, row) in rows.iter_mut().enumerate() {
            let name = match self.station(index, stations) {
                Some(station) => Cell::Text(station.name.as_str().into()),
                None => Cell::Empty,
            };
            row.cells.insert(0, name);
        }
        self.table.rows = rows;
    }

    /// Returns None unless the temperature or the dew point is given at two pressures or more.
    fn sounding(&self, profile: Range<usize>, station_id: &str) -> Option<Plot> {
        let rows = self.table.rows.get(profile)?;
        let mut lines = Vec::new();
        lines.extend(
            self.sounding_line("Temperature", rows, |report| report.number_in("TMP", "°C")),
        );
        lines.extend(self.sounding_line("Dew point", rows, |report| report.dew_point("°C")));
        if lines.is_empty() {
            return None;
        }
        Some(Plot {
            subject: format!("Sounding {station_id}"),
            x_label: "°C".into(),
            y_label: "Pressure (hPa)".into(),
            axes: Axes::Pressure,
            lines,
        })
    }

    fn sounding_line(
        &self,
        name: &str,
        rows: &[Row],
        celsius_of: fn(Report<'_>) -> Option<f64>,
    ) -> Option<PlotLine> {
        let mut points = Vec::new();
        for row in rows {
            let report = Report::new(&self.elements, row);
            if let Some(celsius) = celsius_of(report)
                && let Some(pressure_hpa) = report.number("PRS")
                && pressure_hpa > 0.0
            {
                points.push([celsius, pressure_hpa]);
            }
        }
        if points.len() < 2 {
            return None;
        }
        Some(PlotLine::new(name, points))
    }
}

impl Chart {
    pub fn finish_records(&mut self, reader: &Reader<'_>) -> Result<()> {
        let records = std::mem::take(&mut self.records);
        let mut map = StationMap::default();
        for mut data_set in records.data_sets {
            let Some(last_row) = data_set.table.rows.last() else {
                continue;
            };
            let present = data_set.sections_read;
            let stated = data_set.stated_sections;
            if present < stated {
                self.product.warn(
                    last_row.span,
                    format!("only {present} of {stated} reports are here"),
                );
            }
            data_set.locate_rows(&records.stations);
            self.plot_profiles(reader, &data_set, &records.stations, &mut map)?;
            data_set.add_station_column(&records.stations);
            self.product.tables.push(data_set.table);
        }

        if let Some(span) = map.first_unplaced {
            self.product.warn(
                span,
                "some reports give no position, so they are in the table but not on the map",
            );
        }
        if self.product.extent.is_none()
            && let Some(coordinate_system) = map.coordinate_system
        {
            self.product.fit_extent_to_scene(coordinate_system);
            if let Some(extent) = &mut self.product.extent {
                extent.bounds = extent.bounds.inflate(EXTENT_MARGIN_DEG, EXTENT_MARGIN_DEG);
            }
        }
        Ok(())
    }

    /// Adds a station model and a sounding for each profile. The data set's table must be the next
    /// that the product gets, since the station models refer to it.
    fn plot_profiles(
        &mut self,
        reader: &Reader<'_>,
        data_set: &DataSet,
        stations: &[DefinedStation],
        map: &mut StationMap,
    ) -> Result<()> {
        let mut next_row = 0;
        while let Some(row) = data_set.table.rows.get(next_row) {
            let row_index = next_row;
            let profile = data_set.profile_from(row_index);
            next_row = profile.end;

            let defined = data_set.station(row_index, stations);
            let default_id = defined.map_or("", |station| station.name.as_str());
            let model = Report::new(&data_set.elements, row).station_model(default_id);
            if self.product.plots.len() < MAX_SOUNDINGS
                && let Some(sounding) = data_set.sounding(profile, &model.id)
            {
                self.product.plots.push(sounding);
            }

            let Some(position) = row.position else {
                map.first_unplaced.get_or_insert(row.span);
                continue;
            };
            reader.spend(Budget::Shapes, 1)?;
            let coordinate_system = map
                .coordinate_system
                .get_or_insert_with(|| Georef::degrees_around(position.lon).into());
            let at = coordinate_system.to_local(position).unwrap_or_default();
            let mark = Mark::new(at, MarkKind::Station(Box::new(model))).ranked(STATION_RANK);
            let mut node = Node::new("Station", mark, coordinate_system.clone(), row.span);
            node.row = Some(TableRowIndex {
                table: self.product.tables.len(),
                row: row_index,
            });
            self.product.add("Stations", node);
        }
        Ok(())
    }
}
