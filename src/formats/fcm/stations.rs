//! Formatted binary records as station models and soundings.

use super::binary::Description;
use super::{Chart, mnemonics};
use crate::formats::context::Budget;
use crate::formats::{Reader, Result};
use crate::geo::{Georef, LatLon};
use crate::scene::units::conversion;
use crate::scene::{
    Axes, Barb, Cell, Column, CoordinateSystem, Mark, MarkKind, Node, Plot, PlotLine, Row, Station,
    Symbol,
};

const MAX_SOUNDINGS: usize = 2000;

/// One row, read by mnemonic.
struct Report<'a>(&'a Description, &'a Row);

impl Report<'_> {
    fn cell(&self, mnemonic: &str) -> Option<(&Cell, &'static str)> {
        self.0
            .elements
            .iter()
            .zip(&self.1.cells)
            .find(|(element, _)| element.mnemonic == mnemonic)
            .map(|(element, cell)| (cell, element.scaling.unit))
    }

    fn number(&self, mnemonic: &str) -> Option<f64> {
        self.cell(mnemonic)?.0.number()
    }

    fn converted(&self, mnemonic: &str, unit: &str) -> Option<f64> {
        let (cell, own_unit) = self.cell(mnemonic)?;
        Some(conversion(own_unit, unit)?.apply(cell.number()?))
    }

    fn position(&self) -> Option<LatLon> {
        LatLon::checked(self.number("LAT")?, -self.number("LON")?)
    }

    fn dew_point(&self, unit: &str) -> Option<f64> {
        let depression =
            || Some(self.number("DPD")? * conversion(self.cell("DPD")?.1, unit)?.scale);
        self.converted("DPT", unit)
            .or_else(|| Some(self.converted("TMP", unit)? - depression()?))
    }

    /// A symbol given as its mnemonic, or as a number that `coded` understands (section 6.5).
    fn symbol(
        &self,
        mnemonics: &[&str],
        coded: impl Fn(u8, &str) -> Option<Symbol>,
    ) -> Option<Symbol> {
        mnemonics
            .iter()
            .find_map(|mnemonic| match self.cell(mnemonic)? {
                (Cell::Text(text), _) => mnemonics::symbol(text),
                (cell, unit) => coded(u8::try_from(cell.number()?.round() as i64).ok()?, unit),
            })
    }

    fn model(&self, default_id: &str) -> Station {
        let rounded = |value: Option<f64>| {
            value
                .map(|value| format!("{:.0}", value.round() + 0.0))
                .unwrap_or_default()
        };
        let degrees = if self.cell("TMP").is_some_and(|(_, unit)| unit == "°F") {
            "°F"
        } else {
            "°C"
        };
        let tens = if self.cell("DIR").is_some_and(|(_, unit)| unit == "10°") {
            10.0
        } else {
            1.0
        };
        let wind = self
            .number("DIR")
            .map(|direction| direction * tens)
            .zip(self.converted("SPD", "kt"));
        let words = |mnemonic: &str| {
            Some(self.cell(mnemonic)?.0.to_string()).filter(|words| !words.is_empty())
        };
        let numbered = words("BLK")
            .zip(words("STN"))
            .map(|(block, number)| format!("{block:0>2}{number:0>3}"));
        Station {
            id: words("CAL")
                .or(numbered)
                .unwrap_or_else(|| default_id.to_owned()),
            centre: self.symbol(&["SKY", "CTA"], |code, unit| match (code, unit) {
                (0..=100, "%") => Some(Symbol::Sky((f32::from(code) * 0.08).round() as u8)),
                (0..=9, _) => Some(Symbol::Sky(code)),
                (150..=159, _) => Some(Symbol::Sky(code - 150)),
                _ => Some(Symbol::Sky(10)),
            }),
            wind: wind.map(|(direction, knots)| Barb {
                gust_kt: self
                    .converted("GST", "kt")
                    .filter(|gust| *gust > knots)
                    .map(|gust| gust as f32),
                ..Barb::true_wind(direction as f32, knots as f32)
            }),
            weather: self.symbol(&["WW1"], |code, _| {
                (4..=99).contains(&code).then_some(Symbol::Weather(code))
            }),
            tendency: self.symbol(&["BC"], |code, _| {
                Some(code % 160)
                    .filter(|code| *code <= 8)
                    .map(Symbol::Tendency)
            }),
            cloud: self.symbol(&["CLT", "L1T", "C1T", "CT"], |code, _| match code {
                1..=9 | 111..=119 => Some(Symbol::LowCloud(code % 10)),
                121..=129 => Some(Symbol::MiddleCloud(code % 10)),
                131..=139 => Some(Symbol::HighCloud(code % 10)),
                _ => None,
            }),
            upper_left: rounded(self.converted("TMP", degrees)),
            lower_left: rounded(self.dew_point(degrees)),
            upper_right: self.number("PPP").map_or_else(
                || rounded(self.number("GPH")),
                |hpa| format!("{:03}", ((hpa * 10.0).round() as i64).rem_euclid(1000)),
            ),
            right: self
                .number("PP")
                .map(|hpa| format!("{:+03}", (hpa * 10.0).round() as i64))
                .unwrap_or_default(),
        }
    }
}

fn sounding(description: &Description, rows: &[Row], name: &str) -> Option<Plot> {
    let series = |name: &str, value: fn(&Report<'_>) -> Option<f64>| {
        let points: Vec<[f64; 2]> = rows
            .iter()
            .map(|row| Report(description, row))
            .filter_map(|report| {
                Some([
                    value(&report)?,
                    report.number("PRS").filter(|hpa| *hpa > 0.0)?,
                ])
            })
            .collect();
        (points.len() > 1).then(|| PlotLine::new(name, points))
    };
    let series: Vec<PlotLine> = [
        series("Temperature", |report| report.converted("TMP", "°C")),
        series("Dew point", |report| report.dew_point("°C")),
    ]
    .into_iter()
    .flatten()
    .collect();
    (!series.is_empty()).then(|| Plot {
        subject: format!("Sounding {name}"),
        x_label: "°C".into(),
        y_label: "Pressure (hPa)".into(),
        axes: Axes::Pressure,
        lines: series,
    })
}

impl Chart {
    pub(super) fn finish_binary(&mut self, reader: &Reader<'_>) -> Result<()> {
        let binary = std::mem::take(&mut self.binary);
        let (mut frame, mut unplaced) = (CoordinateSystem::Page, None);
        for mut description in binary
            .descriptions
            .into_iter()
            .filter(|description| !description.table.rows.is_empty())
        {
            let station_of = |row: usize| {
                description
                    .stations
                    .get(row)
                    .copied()
                    .flatten()
                    .and_then(|station| binary.stations.get(station))
            };
            let mut rows = std::mem::take(&mut description.table.rows);
            let Description {
                sections,
                stated_sections,
                ..
            } = description;
            if let Some(last) = rows.last()
                && sections < stated_sections
            {
                self.product.warn(
                    last.span,
                    format!("only {sections} of {stated_sections} reports are here"),
                );
            }
            for (index, row) in rows.iter_mut().enumerate() {
                row.position = Report(&description, row)
                    .position()
                    .or(station_of(index).and_then(|station| station.1));
            }
            // The rows of one place in a row are a profile, and its first level is the one plotted.
            let mut first = 0;
            let place = |index: usize, row: &Row| {
                (
                    row.position,
                    description.stations.get(index).copied(),
                    Report(&description, row)
                        .cell("CAL")
                        .map(|(cell, _)| cell.clone()),
                )
            };
            while let Some(row) = rows.get(first) {
                let count = rows
                    .iter()
                    .enumerate()
                    .skip(first)
                    .take_while(|&(index, next)| place(index, next) == place(first, row))
                    .count()
                    .max(1);
                let station = Report(&description, row)
                    .model(station_of(first).map_or("", |station| &station.0));
                if self.product.plots.len() < MAX_SOUNDINGS {
                    self.product.plots.extend(
                        rows.get(first..first + count)
                            .and_then(|rows| sounding(&description, rows, &station.id)),
                    );
                }
                match row.position {
                    Some(position) => {
                        reader.spend(Budget::Shapes, 1)?;
                        if frame == CoordinateSystem::Page {
                            frame = Georef::degrees_around(position.lon).into();
                        }
                        let mark = Mark::new(
                            frame.to_local(position).unwrap_or_default(),
                            MarkKind::Station(Box::new(station)),
                        )
                        .ranked(2);
                        let link = (self.product.tables.len() as u32, first as u32);
                        self.product
                            .add(
                                "Stations",
                                Node::new("Station", mark, frame.clone(), row.span),
                            )
                            .row = Some(link);
                    }
                    None => unplaced = unplaced.or(Some(row.span)),
                }
                first += count;
            }
            if description.stations.iter().any(Option::is_some) {
                description
                    .table
                    .columns
                    .insert(0, Column::new("Station", ""));
                rows.iter_mut().enumerate().for_each(|(index, row)| {
                    row.cells.insert(
                        0,
                        station_of(index)
                            .map_or(Cell::Empty, |station| Cell::Text(station.0.as_str().into())),
                    )
                });
            }
            description.table.rows = rows;
            self.product.tables.push(description.table);
        }
        if let Some(span) = unplaced {
            self.product.warn(
                span,
                "some reports give no position, so they are in the table but not on the map",
            );
        }
        if self.product.extent.is_none() && frame != CoordinateSystem::Page {
            self.product.fit_extent_to_scene(frame);
            if let Some(extent) = &mut self.product.extent {
                extent.bounds = extent.bounds.inflate(2.0, 2.0);
            }
        }
        Ok(())
    }
}
