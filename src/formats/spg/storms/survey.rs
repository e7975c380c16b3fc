//! Turns a product's table of storms into a [`StormSurvey`], which knows nothing of its columns.

use std::collections::BTreeMap;

use super::columns::{self as column, ColumnSpec, KM_PER_NAUTICAL_MILE, cell_in};
use crate::formats::spg::features::MIN_STRONG_RANK;
use crate::formats::spg::packets::trends;
use crate::formats::spg::{Decoder, codes, polar_point};
use crate::geo::places::Waypoint;
use crate::scene::storm::{Aspect, Circulation, Depth, Finding, Storm, StormSurvey, Trend};
use crate::scene::units::with_unit;
use crate::scene::{Cell, CoordinateSystem, Plot, Row, Table, TableRowIndex};

/// The times of a track's forecast positions, in minutes after the scan.
const FORECAST_MINUTES: [u8; 4] = [15, 30, 45, 60];
/// What a table prints for the storm of a circulation that belongs to none.
const NO_STORM: &str = "??";
/// The lines of the storm structure's plots that stand for an aspect.
const TRENDS: [(&str, Aspect); 4] = [
    (trends::MAXIMUM_REFLECTIVITY, Aspect::Reflectivity),
    (trends::CELL_TOP, Aspect::Top),
    (trends::CELL_VIL, Aspect::Vil),
    (trends::PROBABILITY_OF_SEVERE_HAIL, Aspect::Hail),
];

/// What the older algorithm calls shear that is no mesocyclone.
const SHEAR_WORDS: [&str; 4] = ["3DC SHR", "UNC SHR", "3DCO", "UNCO"];

/// [`Finding::Found`] or [`Finding::Weak`].
type FindingKind = fn(Vec<String>) -> Finding;

/// How the table of one kind of product is read.
struct SurveySpec {
    depth: Depth,
    /// Set where each row is a circulation of this kind, and not a storm.
    circulation: Option<Aspect>,
    read_row: fn(&RowReader<'_>, &mut Storm),
}

impl SurveySpec {
    fn of(code: i64) -> Option<Self> {
        let spec = |depth, circulation, read_row| Self {
            depth,
            circulation,
            read_row,
        };
        let mesocyclone = Some(Aspect::Mesocyclone);
        Some(match code {
            35..=38 | 95..=98 => spec(Depth::Summary, None, read_summary),
            codes::STORM_TRACKS => spec(Depth::Full, None, read_track),
            codes::HAIL_INDEX => spec(Depth::Full, None, read_hail),
            codes::STORM_STRUCTURE => spec(Depth::Full, None, read_structure),
            codes::VORTEX_SIGNATURES => spec(Depth::Full, Some(Aspect::Vortex), read_vortex),
            codes::MESOCYCLONES => spec(Depth::Full, mesocyclone, read_mesocyclone),
            codes::LEGACY_MESOCYCLONES => spec(Depth::Summary, mesocyclone, read_legacy_feature),
            _ => return None,
        })
    }
}

impl Decoder {
    /// Call it once the table of storms has been added.
    pub(in crate::formats::spg) fn add_storm_survey(&mut self) {
        if !self.sender.is_radar() {
            return;
        }
        let Some(spec) = SurveySpec::of(self.code) else {
            return;
        };
        let title = column::table_spec(self.code).map(|table| table.title);
        let mut tables = self.product.tables.iter().enumerate();
        let table = tables.find(|(_, table)| Some(table.title.as_str()) == title);
        let mut storms = match table {
            Some((index, table)) => self.read_storms(table, index, &spec),
            None => Vec::new(),
        };
        for storm in &mut storms {
            add_trends(storm, &self.product.plots);
        }
        // Symbols with no table, or a damaged table, do not show that the other storms are clear.
        let has_unlisted_shapes =
            table.is_none() && self.product.scene.descendants().any(|node| node.is_shape());
        let is_complete = self.product.warnings.is_empty() && !has_unlisted_shapes;
        self.product.storm_survey = Some(StormSurvey {
            depth: spec.depth,
            complete_for: if is_complete { spec.circulation } else { None },
            storms,
        });
    }

    fn read_storms(&self, table: &Table, table_index: usize, spec: &SurveySpec) -> Vec<Storm> {
        let mut storms: BTreeMap<String, Storm> = BTreeMap::new();
        for (row_index, row) in table.rows.iter().enumerate() {
            let reader = RowReader {
                table,
                row,
                coordinate_system: &self.coordinate_system,
            };
            let Some(identifier) = reader.text(column::CELL).filter(|text| text != NO_STORM) else {
                continue;
            };
            let storm = storms.entry(identifier.clone()).or_default();
            storm.identifier = identifier;
            storm.rows.push(TableRowIndex {
                table: table_index,
                row: row_index,
            });
            match spec.circulation {
                Some(kind) => {
                    let placed = row.position.map(|position| Circulation { kind, position });
                    storm.circulations.extend(placed);
                }
                None => storm.centre = row.position,
            }
            (spec.read_row)(&reader, storm);
        }
        storms.into_values().collect()
    }
}

/// One row of a table, read by column.
struct RowReader<'a> {
    table: &'a Table,
    row: &'a Row,
    coordinate_system: &'a CoordinateSystem,
}

impl RowReader<'_> {
    fn cell(&self, column: ColumnSpec) -> Option<&Cell> {
        cell_in(self.table, &self.row.cells, column).filter(|cell| !cell.is_blank())
    }

    fn text(&self, column: ColumnSpec) -> Option<String> {
        self.cell(column).map(Cell::to_string)
    }

    /// A number or a limit with its unit, in the place of `{}` in `phrase`.
    fn phrase(&self, phrase: &str, column: ColumnSpec) -> Option<String> {
        let (_, unit) = column;
        let cell = self
            .cell(column)
            .filter(|cell| cell.magnitude().is_some())?;
        Some(phrase.replace("{}", &with_unit(cell, unit)))
    }

    fn forecast(&self, minutes: u8) -> Option<Waypoint> {
        let number = |name: &str| {
            let index = self
                .table
                .column_named(&format!("{name} in {minutes} min"))?;
            self.row.cells.get(index)?.number()
        };
        let at = polar_point(number("Azimuth")?, number("Range")? * KM_PER_NAUTICAL_MILE);
        Some(Waypoint {
            minutes: minutes.into(),
            position: self.coordinate_system.to_earth(at)?,
        })
    }
}

/// Adds a line made of those parts that are there, if any are.
fn add_line<const N: usize>(storm: &mut Storm, aspect: Aspect, parts: [Option<String>; N]) {
    add_finding(storm, aspect, Finding::Found, parts);
}

/// One circulation that is strong enough makes the whole finding count.
fn add_finding<const N: usize>(
    storm: &mut Storm,
    aspect: Aspect,
    kind: FindingKind,
    parts: [Option<String>; N],
) {
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() {
        return;
    }
    let new = kind(vec![parts.join(", ")]);
    let mut findings = storm.findings.iter_mut();
    let Some((_, known)) = findings.find(|(known, _)| *known == aspect) else {
        return storm.findings.push((aspect, new));
    };
    match (&mut *known, new) {
        (Finding::Weak(weak), Finding::Found(mut lines)) => {
            lines.append(weak);
            *known = Finding::Found(lines);
        }
        (
            Finding::Found(lines) | Finding::Weak(lines),
            Finding::Found(more) | Finding::Weak(more),
        ) => lines.extend(more),
        _ => {}
    }
}

/// `strength` is a rank, perhaps with a letter after it, or the older algorithm's word.
fn kind_of_circulation(strength: &str) -> FindingKind {
    let rank = strength
        .trim_end_matches(char::is_alphabetic)
        .parse::<f64>();
    let is_weak = match rank {
        Ok(rank) => rank < MIN_STRONG_RANK,
        Err(_) => SHEAR_WORDS.contains(&strength),
    };
    if is_weak {
        Finding::Weak
    } else {
        Finding::Found
    }
}

fn read_structure(row: &RowReader<'_>, storm: &mut Storm) {
    storm.maximum_dbz = row.cell(column::MAX_DBZ).and_then(Cell::number);
    let maximum = [
        row.phrase("{}", column::MAX_DBZ),
        row.phrase("at {}", column::HEIGHT_OF_MAX),
    ];
    add_line(storm, Aspect::Reflectivity, maximum);
    add_line(storm, Aspect::Top, [row.phrase("{}", column::TOP)]);
    add_line(storm, Aspect::Vil, [row.phrase("{}", column::VIL)]);
}

fn read_hail(row: &RowReader<'_>, storm: &mut Storm) {
    let Some(probability) = row.cell(column::HAIL) else {
        return;
    };
    let severe = row.cell(column::SEVERE_HAIL).and_then(Cell::number);
    let finding = match probability.number() {
        None => Finding::Unknown("too far from the radar"),
        Some(0.0) if severe == Some(0.0) => Finding::Absent,
        Some(_) => {
            let size = match row.cell(column::HAIL_SIZE).and_then(Cell::number) {
                Some(0.0) => None,
                _ => row.phrase("{}", column::HAIL_SIZE),
            };
            let chance = row.phrase("{} chance", column::HAIL);
            let severe = row.phrase("{} severe", column::SEVERE_HAIL);
            return add_line(storm, Aspect::Hail, [size, chance, severe]);
        }
    };
    storm.findings.push((Aspect::Hail, finding));
}

fn read_motion(row: &RowReader<'_>, storm: &mut Storm) {
    if row.text(column::MOVING_FROM).as_deref() == Some("NEW") {
        let finding = Finding::Unknown("the cell is new");
        storm.findings.push((Aspect::Motion, finding));
    } else {
        let direction = row.phrase("From {}", column::MOVING_FROM);
        let speed = row.phrase("{}", column::SPEED);
        add_line(storm, Aspect::Motion, [direction, speed]);
    }
}

fn read_track(row: &RowReader<'_>, storm: &mut Storm) {
    read_motion(row, storm);
    let forecasts = FORECAST_MINUTES.into_iter();
    storm.forecasts = forecasts
        .map_while(|minutes| row.forecast(minutes))
        .collect();
}

fn read_vortex(row: &RowReader<'_>, storm: &mut Storm) {
    let is_aloft = row.text(column::TYPE).as_deref() == Some("ETVS");
    let shear = if is_aloft { "Aloft, ΔV {}" } else { "ΔV {}" };
    let parts = [
        row.phrase(shear, column::LOW_LEVEL_DELTA),
        row.phrase("base {}", column::BASE),
    ];
    add_line(storm, Aspect::Vortex, parts);
}

fn read_mesocyclone(row: &RowReader<'_>, storm: &mut Storm) {
    let rank = row.text(column::STRENGTH_RANK);
    let kind = kind_of_circulation(rank.as_deref().unwrap_or_default());
    let parts = [
        rank.map(|rank| format!("Rank {rank}")),
        row.phrase("rotation {}", column::GREATEST_ROTATION),
        row.phrase("base {}", column::BASE),
    ];
    add_finding(storm, Aspect::Mesocyclone, kind, parts);
}

fn read_legacy_feature(row: &RowReader<'_>, storm: &mut Storm) {
    let word = row.text(column::TYPE);
    let kind = kind_of_circulation(word.as_deref().unwrap_or_default());
    let parts = [word, row.phrase("base {}", column::BASE)];
    add_finding(storm, Aspect::Mesocyclone, kind, parts);
}

/// A composite's table has a word or a number for every aspect.
fn read_summary(row: &RowReader<'_>, storm: &mut Storm) {
    read_structure(row, storm);
    read_hail(row, storm);
    read_motion(row, storm);
    for (aspect, column) in [
        (Aspect::Vortex, column::TVS),
        (Aspect::Mesocyclone, column::MESOCYCLONE),
    ] {
        let Some(word) = row.text(column) else {
            continue;
        };
        if word == "NONE" || word == "NO" {
            storm.findings.push((aspect, Finding::Absent));
            continue;
        }
        let kind = kind_of_circulation(&word);
        // The rank is that of the nearest circulation, which may be another storm's.
        let line = if word.chars().all(|letter| letter.is_ascii_digit()) {
            format!("Rank {word} nearby")
        } else {
            word
        };
        add_finding(storm, aspect, kind, [Some(line)]);
    }
}

fn add_trends(storm: &mut Storm, plots: &[Plot]) {
    let subject = trends::subject_of(&storm.identifier);
    for plot in plots.iter().filter(|plot| plot.subject == subject) {
        storm.plot_subject = Some(subject.clone());
        for line in &plot.lines {
            if let Some(&(_, aspect)) = TRENDS.iter().find(|(name, _)| *name == line.name) {
                let points = line.points.clone();
                storm.trends.push(Trend { aspect, points });
            }
        }
    }
}
