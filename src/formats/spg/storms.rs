//! The tables in a product's text, as rows that know their place on the map.

use kurbo::Point;

use super::storm_links::{self, DrawnStorm, ListedStorm, Track};
use super::{polar_point, wind_profile};
use crate::scene::units::METRES_PER_NAUTICAL_MILE;
use crate::scene::{Cell, CoordinateSystem, Mark, Node, Product, Row, Span, Table, Text};

/// A column's name and unit.
type Heading = (&'static str, &'static str);
type Columns = &'static [Heading];

const KM_PER_NAUTICAL_MILE: f64 = METRES_PER_NAUTICAL_MILE / 1000.0;

const CELL: Heading = ("Cell", "");
const AZIMUTH: Heading = ("Azimuth", "°");
const RANGE: Heading = ("Range", "nmi");
const FROM: Heading = ("Moving from", "°");
const SPEED: Heading = ("Speed", "kt");
const SEVERE_HAIL: Heading = ("Severe hail", "%");
const HAIL: Heading = ("Hail", "%");
const HAIL_SIZE: Heading = ("Hail size", "in");
const BASE: Heading = ("Base", "kft");
const TOP: Heading = ("Top", "kft");
const VIL: Heading = ("VIL", "kg/m2");
const MAX_DBZ: Heading = ("Maximum", "dBZ");
const FORECAST_ERROR: Heading = ("Forecast error", "nmi");
const MEAN_ERROR: Heading = ("Mean error", "nmi");
const CIRCULATION: Heading = ("Circulation", "");
const MAX_HEIGHT: Heading = ("Height of maximum", "kft");

/// More rows than any radar reports; linking them to shapes takes their product.
const MAX_ROWS: usize = 1000;

/// The product codes, the table's title and its columns, in the order printed.
#[rustfmt::skip]
const TABLES: [(&[i32], &str, Columns); 8] = [
    (&[35, 36, 37, 38, 95, 96, 97, 98], "Storm attributes", &[CELL, AZIMUTH, RANGE, ("TVS", ""), ("Mesocyclone", ""), SEVERE_HAIL, HAIL, HAIL_SIZE, VIL, MAX_DBZ, MAX_HEIGHT, TOP, FROM, SPEED]),
    (&[48, 100], wind_profile::TITLE, wind_profile::COLUMNS),
    (&[58, 101], "Storm tracks", &[
        CELL, AZIMUTH, RANGE, FROM, SPEED, ("Azimuth in 15 min", "°"), ("Range in 15 min", "nmi"), ("Azimuth in 30 min", "°"), ("Range in 30 min", "nmi"),
        ("Azimuth in 45 min", "°"), ("Range in 45 min", "nmi"), ("Azimuth in 60 min", "°"), ("Range in 60 min", "nmi"), FORECAST_ERROR, MEAN_ERROR,
    ]),
    (&[59, 102], "Hail", &[CELL, SEVERE_HAIL, HAIL, HAIL_SIZE]),
    (&[60, 103], "Mesocyclones", &[("Feature", ""), CELL, ("Type", ""), BASE, TOP, AZIMUTH, RANGE, ("Height", "kft"), ("Radial diameter", "nmi"), ("Azimuthal diameter", "nmi"), ("Shear", "0.001/s")]),
    (&[61, 104], "Vortex signatures", &[
        ("Type", ""), CELL, AZIMUTH, RANGE, ("Mean delta velocity", "kt"), ("Low-level delta velocity", "kt"), ("Greatest delta velocity", "kt"), MAX_HEIGHT,
        ("Depth", "kft"), BASE, TOP, ("Greatest shear", "0.001/s"), ("Height of shear", "kft"),
    ]),
    (&[62], "Storm structure", &[CELL, AZIMUTH, RANGE, BASE, TOP, VIL, MAX_DBZ, MAX_HEIGHT]),
    (&[141], "Mesocyclones", &[
        CIRCULATION, AZIMUTH, RANGE, ("Strength rank", ""), CELL, ("Low-level rotation", "kt"), ("Low-level delta velocity", "kt"), BASE, ("Depth", "kft"),
        ("Storm-relative depth", "%"), MAX_HEIGHT, ("Greatest rotation", "kt"), ("TVS", ""), FROM, SPEED, ("Strength index", ""),
    ]),
];

/// The lines of the graphic pages of products 58 and 59, which have a column for each cell.
const GRAPHIC_LINES: [(&str, Columns); 5] = [
    ("AZ/RAN", &[AZIMUTH, RANGE]),
    ("FCST MVT", &[FROM, SPEED]),
    ("ERR/MEAN", &[FORECAST_ERROR, MEAN_ERROR]),
    ("POSH/POH", &[SEVERE_HAIL, HAIL]),
    ("MAX HAIL SIZE", &[HAIL_SIZE]),
];

/// One word for each column. Some words stand for two or three columns, and some values hold a space.
fn words(line: &str, columns: usize) -> Vec<String> {
    let line = line
        .replace(['/', '^'], " ")
        .replace("NO DATA", "~ ~")
        .replace("NEW", "NEW ~")
        .replace(" SHR", "_SHR")
        .replace(" - ", " ");
    let line = line.replace('<', " <").replace('>', " >");
    let mut words: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        match words.last_mut().filter(|last| *last == "<" || *last == ">") {
            Some(last) => last.push_str(word),
            None if word == "UNKNOWN" && columns > 4 => words.extend([word; 3].map(str::to_owned)),
            None => words.push(word.replace('~', "").replace('_', " ")),
        }
    }
    // A circulation that is not tracked has blanks for its motion.
    if columns == 16 && words.len() == 14 {
        words.splice(13..13, [String::new(), String::new()]);
    }
    words
}

fn is_cell_id(cell: &Cell) -> bool {
    matches!(cell, Cell::Text(id) if matches!(id.as_bytes(), [b'A'..=b'Z', b'0'..=b'9'] | b"??"))
}

fn column_of(table: &Table, (name, _): Heading) -> Option<usize> {
    table.columns.iter().position(|column| column.name == name)
}

fn cell_of<'a>(table: &Table, cells: &'a [Cell], heading: Heading) -> Option<&'a Cell> {
    cells.get(column_of(table, heading)?)
}

/// In kilometres from the radar.
fn place_of(table: &Table, cells: &[Cell]) -> Option<Point> {
    let range_nmi = cell_of(table, cells, RANGE)?.number()?;
    Some(polar_point(
        cell_of(table, cells, AZIMUTH)?.number()?,
        range_nmi * KM_PER_NAUTICAL_MILE,
    ))
}

/// The lines of text that are rows of the table.
fn read_rows(product: &Product, table: &mut Table) {
    for line in product.pages.iter().flat_map(|page| page.text.lines()) {
        let cells: Vec<Cell> = words(line, table.columns.len())
            .iter()
            .map(|word| Cell::from_word(word))
            .collect();
        let is_row = match column_of(table, CELL) {
            Some(id) => {
                cells.get(id).is_some_and(is_cell_id)
                    && place_of(table, &cells).is_some() == column_of(table, AZIMUTH).is_some()
            }
            None => cells.iter().take(3).all(|cell| cell.number().is_some()),
        };
        if is_row && cells.len() == table.columns.len() && table.rows.len() < MAX_ROWS {
            table.rows.push(Row {
                cells,
                ..Row::default()
            });
        }
    }
}

/// Fills an empty cell in the row of a storm, which is added if need be. Storms are in the first column.
fn fill(table: &mut Table, storm: &str, heading: Heading, value: Cell) {
    let storm = Cell::Text(storm.into());
    let Some(column) = column_of(table, heading) else {
        return;
    };
    let is_listed = table
        .rows
        .iter()
        .any(|row| row.cells.first() == Some(&storm));
    if !is_listed && is_cell_id(&storm) && table.rows.len() < MAX_ROWS {
        let mut cells = vec![storm.clone()];
        cells.resize(table.columns.len(), Cell::Empty);
        table.rows.push(Row {
            cells,
            ..Row::default()
        });
    }
    let row = table
        .rows
        .iter_mut()
        .find(|row| row.cells.first() == Some(&storm));
    if let Some(cell @ Cell::Empty) = row.and_then(|row| row.cells.get_mut(column)) {
        *cell = value;
    }
}

/// The graphic pages have the positions that the hail table lacks, and cells that the text has no room for.
fn add_graphic_pages(product: &Product, table: &mut Table) {
    let mut storms = Vec::new();
    for line in product
        .pages
        .iter()
        .flat_map(|page| page.text.lines())
        .take(10 * MAX_ROWS)
        .map(str::trim)
    {
        if let Some(identifiers) = line.strip_prefix("STORM ID") {
            storms = identifiers.split_whitespace().take(8).collect();
        }
        for (label, headings) in GRAPHIC_LINES {
            let Some(rest) = line.strip_prefix(label) else {
                continue;
            };
            let values = words(
                &rest.replace("UNKNOWN", &"UNKNOWN ".repeat(headings.len())),
                headings.len(),
            );
            if values.len() != storms.len() * headings.len() {
                continue;
            }
            for (storm, values) in storms.iter().zip(values.chunks(headings.len())) {
                for (&heading, value) in headings.iter().zip(values) {
                    fill(table, storm, heading, Cell::from_word(value));
                }
            }
        }
    }
}

/// A cell that is on no page still has its name and position.
fn add_drawn_storms(drawn: &[DrawnStorm], table: &mut Table) {
    for storm in drawn {
        let Some(identifier) = &storm.identifier else {
            continue;
        };
        let azimuth_deg = storm
            .at
            .x
            .atan2(storm.at.y)
            .to_degrees()
            .round()
            .rem_euclid(360.0);
        let range_nmi = (storm.at.to_vec2().length() / KM_PER_NAUTICAL_MILE).round();
        fill(table, identifier, AZIMUTH, Cell::Number(azimuth_deg + 0.0));
        fill(table, identifier, RANGE, Cell::Number(range_nmi));
    }
}

/// A composite lists its storms but does not draw them.
fn draw_listed_storms(product: &mut Product, listed: &[ListedStorm], frame: &CoordinateSystem) {
    for storm in listed {
        let Some(at) = storm.at else { continue };
        let text = Text {
            justify: Some((0.5, 0.5)),
            ..Text::plain(&storm.identifier)
        };
        product.add(
            "Storm cells",
            Node::new(
                "Storm cell",
                Mark::text(at, text).ranked(2),
                frame.clone(),
                Span::default(),
            ),
        );
    }
    product.group("Storm cells").shown = false;
}

pub fn tabulate(product: &mut Product, frame: &CoordinateSystem, tracks: &[Track]) {
    let Some(code) = product.code else { return };
    let Some(&(_, title, columns)) = TABLES.iter().find(|(codes, ..)| codes.contains(&code)) else {
        return;
    };
    let mut table = Table::new(title, columns);
    read_rows(product, &mut table);
    if code == 59 {
        table
            .columns
            .extend(Table::new("", &[AZIMUTH, RANGE]).columns);
        table
            .rows
            .iter_mut()
            .for_each(|row| row.cells.extend([Cell::Empty, Cell::Empty]));
    }
    if matches!(code, 58 | 59) {
        add_graphic_pages(product, &mut table);
    }
    if matches!(code, 58 | 59 | 62) {
        add_drawn_storms(&storm_links::drawn_storms(product, tracks), &mut table);
    }
    if table.rows.is_empty() {
        return;
    }
    if column_of(&table, CELL).is_some() {
        place_rows(product, &mut table, frame, tracks);
    }
    product.tables.push(table);
}

/// Gives each row its position and bytes, and each shape its row.
fn place_rows(
    product: &mut Product,
    table: &mut Table,
    frame: &CoordinateSystem,
    tracks: &[Track],
) {
    let is_part_of_storm = matches!(product.code, Some(60 | 61));
    let list = |row: &Row| {
        let identifier =
            cell_of(table, &row.cells, CIRCULATION).or(cell_of(table, &row.cells, CELL));
        ListedStorm {
            identifier: identifier.map(Cell::to_string).unwrap_or_default(),
            at: place_of(table, &row.cells),
            is_part_of_storm,
        }
    };
    let listed: Vec<ListedStorm> = table.rows.iter().map(list).collect();
    if product.field_nodes().next().is_some() {
        draw_listed_storms(product, &listed, frame);
    }
    let drawn = storm_links::drawn_storms(product, tracks);
    let rows = storm_links::match_rows(product, &drawn, &listed);
    storm_links::link(product, tracks, &drawn, &rows);
    for (row, storm) in table.rows.iter_mut().zip(&listed) {
        row.position = storm.at.and_then(|at| frame.to_earth(at));
    }
    // A symbol's quarter kilometres are finer than the table's miles and degrees. The first symbol drawn wins.
    for (storm, row) in drawn.iter().zip(rows).rev() {
        let Some((row, listed)) = row.and_then(|row| table.rows.get_mut(row).zip(listed.get(row)))
        else {
            continue;
        };
        if listed.is_near(storm.at) {
            row.span = storm.span;
            row.position = frame.to_earth(storm.at);
        }
    }
}
