//! The tables in a product's text, as rows that know their place on the map.

use kurbo::Point;

use super::polar_point;
use crate::scene::units::METRES_PER_NAUTICAL_MILE;
use crate::scene::{Cell, Content, Frame, Mark, Node, Product, Row, Span, Table, Text};

type Columns = &'static [(&'static str, &'static str)];

const CELL: (&str, &str) = ("Cell", "");
const AZIMUTH: (&str, &str) = ("Azimuth", "°");
const RANGE: (&str, &str) = ("Range", "nmi");
const FROM: (&str, &str) = ("Moving from", "°");
const SPEED: (&str, &str) = ("Speed", "kt");
const SEVERE_HAIL: (&str, &str) = ("Severe hail", "%");
const HAIL: (&str, &str) = ("Hail", "%");
const HAIL_SIZE: (&str, &str) = ("Hail size", "in");
const BASE: (&str, &str) = ("Base", "kft");
const TOP: (&str, &str) = ("Top", "kft");
const VIL: (&str, &str) = ("VIL", "kg/m2");
const MAX_DBZ: (&str, &str) = ("Maximum", "dBZ");
const MAX_HEIGHT: (&str, &str) = ("Height of maximum", "kft");

pub const WIND_PROFILE: &str = "Wind profile";
/// More rows than any radar reports; linking them to shapes takes their product.
const MAX_ROWS: usize = 1000;

/// The product codes, the table's title and its columns, in the order printed.
#[rustfmt::skip]
const TABLES: [(&[i32], &str, Columns); 8] = [
    (&[35, 36, 37, 38], "Storm attributes", &[CELL, AZIMUTH, RANGE, ("TVS", ""), ("Mesocyclone", ""), SEVERE_HAIL, HAIL, HAIL_SIZE, VIL, MAX_DBZ, MAX_HEIGHT, TOP, FROM, SPEED]),
    (&[48, 100], WIND_PROFILE, &[("Altitude", "100 ft"), ("U", "m/s"), ("V", "m/s"), ("W", "cm/s"), ("Direction", "°"), SPEED, ("RMS", "kt"), ("Divergence", "0.001/s"), ("Slant range", "nmi"), ("Elevation", "°")]),
    (&[58, 101], "Storm tracks", &[
        CELL, AZIMUTH, RANGE, FROM, SPEED, ("Azimuth in 15 min", "°"), ("Range in 15 min", "nmi"), ("Azimuth in 30 min", "°"), ("Range in 30 min", "nmi"),
        ("Azimuth in 45 min", "°"), ("Range in 45 min", "nmi"), ("Azimuth in 60 min", "°"), ("Range in 60 min", "nmi"), ("Forecast error", "nmi"), ("Mean error", "nmi"),
    ]),
    (&[59, 102], "Hail", &[CELL, SEVERE_HAIL, HAIL, HAIL_SIZE]),
    (&[60, 103], "Mesocyclones", &[("Feature", ""), CELL, ("Type", ""), BASE, TOP, AZIMUTH, RANGE, ("Height", "kft"), ("Radial diameter", "nmi"), ("Azimuthal diameter", "nmi"), ("Shear", "0.001/s")]),
    (&[61, 104], "Vortex signatures", &[
        ("Type", ""), CELL, AZIMUTH, RANGE, ("Mean delta velocity", "kt"), ("Low-level delta velocity", "kt"), ("Greatest delta velocity", "kt"), MAX_HEIGHT,
        ("Depth", "kft"), BASE, TOP, ("Greatest shear", "0.001/s"), ("Height of shear", "kft"),
    ]),
    (&[62], "Storm structure", &[CELL, AZIMUTH, RANGE, BASE, TOP, VIL, MAX_DBZ, MAX_HEIGHT]),
    (&[141], "Mesocyclones", &[
        ("Circulation", ""), AZIMUTH, RANGE, ("Strength rank", ""), CELL, ("Low-level rotation", "kt"), ("Low-level delta velocity", "kt"), BASE, ("Depth", "kft"),
        ("Storm-relative depth", "%"), MAX_HEIGHT, ("Greatest rotation", "kt"), ("TVS", ""), FROM, SPEED, ("Strength index", ""),
    ]),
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

pub fn tabulate(product: &mut Product, frame: &Frame) {
    let Some(&(_, title, columns)) =
        TABLES.iter().find(|(codes, ..)| product.code.is_some_and(|code| codes.contains(&code)))
    else {
        return;
    };
    let column = |wanted: (&str, &str)| columns.iter().position(|column| *column == wanted);
    let mut table = Table::new(title, columns);
    let mut places: Vec<Option<Point>> = Vec::new();
    for line in product.pages.iter().flat_map(|page| page.text.lines()) {
        let cells: Vec<Cell> = words(line, columns.len()).iter().map(|word| Cell::from_word(word)).collect();
        let number = |wanted| cells.get(column(wanted)?)?.number();
        let place = number(AZIMUTH)
            .zip(number(RANGE))
            .map(|(degrees, nmi)| polar_point(degrees, nmi * METRES_PER_NAUTICAL_MILE / 1000.0));
        let is_row = match column(CELL) {
            Some(id) => cells.get(id).is_some_and(is_cell_id) && place.is_some() == column(AZIMUTH).is_some(),
            None => cells.iter().take(3).all(|cell| cell.number().is_some()),
        };
        if is_row && cells.len() == columns.len() && places.len() < MAX_ROWS {
            table.rows.push(Row { cells, position: None, span: Span::default() });
            places.push(place);
        }
    }
    if table.rows.is_empty() {
        return;
    }
    let id_of = |row: &Row| column(CELL).and_then(|id| row.cells.get(id)).map(Cell::to_string);
    if product.field_nodes().next().is_some() {
        for (id, at) in table.rows.iter().zip(&places).filter_map(|(row, at)| id_of(row).zip(*at)) {
            product.add(
                "Storm cells",
                Node::new(
                    "Storm cell",
                    Mark::text(at, Text { justify: Some((0.5, 0.5)), ..Text::plain(id) }).ranked(2),
                    frame.clone(),
                    Span::default(),
                ),
            );
        }
        product.group("Storm cells").shown = false;
    }
    // The hail table has no positions, so its rows take those of the labels.
    for (row, place) in table.rows.iter().zip(&mut places).filter(|(_, place)| place.is_none()) {
        *place = product
            .scene
            .descendants()
            .take(20 * MAX_ROWS)
            .find(|node| node.text() == id_of(row))
            .and_then(anchor)
            .filter(|_| column(CELL).is_some());
    }
    link(product, &mut table, &places);
    table
        .rows
        .iter_mut()
        .zip(places)
        .for_each(|(row, place)| row.position = place.and_then(|place| frame.to_earth(place)));
    product.tables.push(table);
}

fn anchor(node: &Node) -> Option<Point> {
    match &node.content {
        Content::Mark(mark) => Some(mark.at),
        Content::Line(line) => line.parts.first()?.first().copied(),
        _ => None,
    }
}

/// Gives each shape the nearest row, allowing for the table's whole degrees and miles.
fn link(product: &mut Product, table: &mut Table, places: &[Option<Point>]) {
    let (index, mut linked) = (product.tables.len() as u32, 0);
    product.scene.each_mut(&mut |node| {
        let Some(at) = anchor(node).filter(|_| linked < 20 * MAX_ROWS) else { return };
        linked += 1;
        let distances = places.iter().enumerate().filter_map(|(row, place)| Some((row, place.as_ref()?.distance(at))));
        if let Some((row, _)) =
            distances.filter(|(_, km)| *km < 2.0 + 0.018 * at.to_vec2().length()).min_by(|a, b| a.1.total_cmp(&b.1))
        {
            node.row = Some((index, row as u32));
            if let Some(row) = table.rows.get_mut(row) {
                row.span = node.span;
            }
        }
    });
}
