//! The wind profile of product 48: its barbs as a table, and its hodograph.

use kurbo::Point;

use crate::scene::units::KNOTS_PER_METRE_PER_SECOND;
use crate::scene::{Axes, Barb, Cell, Content, Fact, Plot, PlotLine, Product, Row, Table};

pub const TITLE: &str = "Wind profile";
#[rustfmt::skip]
pub const COLUMNS: &[(&str, &str)] = &[
    ("Altitude", "100 ft"), ("U", "m/s"), ("V", "m/s"), ("W", "cm/s"), ("Direction", "°"), ("Speed", "kt"), ("RMS", "kt"),
    ("Divergence", "0.001/s"), ("Slant range", "nmi"), ("Elevation", "°"),
];

/// From the upper left corner of a label to its middle, in screen pixels: half of four characters, and of one line.
const TIME_HALF_WIDTH_PX: f64 = 14.0;
const HALF_LINE_PX: f64 = 4.0;
/// A barb belongs to the label that is this near to its row or column. Rows are 15 pixels apart.
const REACH_PX: f64 = 7.0;
/// More than a page has room for.
const MOST_LABELS: usize = 100;

/// The labels along the two axes of the page.
#[derive(Default)]
struct PageAxes {
    /// x, and HHMM.
    times: Vec<(f64, String)>,
    /// y, and thousands of feet.
    altitudes: Vec<(f64, u8)>,
}

fn nearest<T>(labels: &[(f64, T)], place: f64) -> Option<&T> {
    let label = labels
        .iter()
        .min_by(|a, b| (a.0 - place).abs().total_cmp(&(b.0 - place).abs()))?;
    ((label.0 - place).abs() <= REACH_PX).then_some(&label.1)
}

impl PageAxes {
    fn read(product: &Product) -> Self {
        let mut axes = Self::default();
        for node in product.scene.descendants() {
            let Content::Mark(mark) = &node.content else {
                continue;
            };
            let words = mark.shown_text();
            if words.len() == 4 && words.bytes().all(|byte| byte.is_ascii_digit()) {
                axes.times.push((mark.at.x + TIME_HALF_WIDTH_PX, words));
            } else if let Ok(kft) = words.parse() {
                axes.altitudes.push((mark.at.y - HALF_LINE_PX, kft));
            }
        }
        axes.times.truncate(MOST_LABELS);
        axes.altitudes.truncate(MOST_LABELS);
        axes
    }

    fn time_and_altitude(&self, at: Point) -> Option<(&str, u8)> {
        Some((
            nearest(&self.times, at.x)?,
            *nearest(&self.altitudes, at.y)?,
        ))
    }
}

fn cells(altitude_kft: u8, barb: Barb) -> Vec<Cell> {
    let direction_deg = f64::from(barb.direction_deg);
    let speed_kt = f64::from(barb.speed_kt);
    let component =
        |share: f64| (-10.0 * share * speed_kt / KNOTS_PER_METRE_PER_SECOND).round() / 10.0 + 0.0;
    let mut cells = vec![
        Cell::Number(10.0 * f64::from(altitude_kft)),
        Cell::Number(component(direction_deg.to_radians().sin())),
        Cell::Number(component(direction_deg.to_radians().cos())),
        Cell::Empty,
        Cell::Number(direction_deg),
        Cell::Number(speed_kt),
    ];
    cells.resize(COLUMNS.len(), Cell::Empty);
    cells
}

/// Tells each barb its time and altitude. Gives the winds of the product's own time, from the lowest up.
fn read_barbs(product: &mut Product) -> Vec<Row> {
    let axes = PageAxes::read(product);
    let scan_time = product.time.map(|time| time.strftime("%H%M").to_string());
    let labelled = axes
        .times
        .iter()
        .find(|(_, words)| Some(words) == scan_time.as_ref());
    let newest = labelled.or_else(|| axes.times.iter().max_by(|a, b| a.0.total_cmp(&b.0)));
    let mut winds = Vec::new();
    product.scene.each_mut(&mut |node| {
        let Content::Mark(mark) = &node.content else {
            return;
        };
        let Some((barb, (time, kft))) = mark.barb().zip(axes.time_and_altitude(mark.at)) else {
            return;
        };
        node.attributes
            .push(Fact::new("Time", format!("{time} UTC")));
        node.attributes
            .push(Fact::new("Altitude", format!("{kft} kft")));
        if newest.is_some_and(|(_, words)| words == time) {
            winds.push((
                kft,
                Row {
                    cells: cells(kft, barb),
                    position: None,
                    span: node.span,
                },
            ));
        }
    });
    winds.sort_by_key(|(kft, _)| *kft);
    winds.into_iter().map(|(_, row)| row).collect()
}

/// A product whose text has no table of winds gets one from its barbs.
pub fn complete(product: &mut Product) {
    if product.code == Some(48) {
        let rows = read_barbs(product);
        if !rows.is_empty() && product.tables.iter().all(|table| table.title != TITLE) {
            product.tables.push(Table {
                rows,
                ..Table::new(TITLE, COLUMNS)
            });
        }
    }
    if let Some(table) = product.tables.iter().find(|table| table.title == TITLE) {
        product.plots.push(hodograph(table));
    }
}

fn hodograph(table: &Table) -> Plot {
    let wind = |row: &Row| {
        let mut numbers = row.cells.iter().map(Cell::number);
        Some((
            numbers.next()?? / 10.0,
            [numbers.next()??, numbers.next()??].map(|speed| speed * KNOTS_PER_METRE_PER_SECOND),
        ))
    };
    let winds: Vec<(f64, [f64; 2])> = table.rows.iter().filter_map(wind).collect();
    let mut series = Vec::new();
    let mut joint = None;
    for (name, low, high) in [
        ("Below 5 kft", f64::MIN, 5.0),
        ("5 to 10 kft", 5.0, 10.0),
        ("10 to 20 kft", 10.0, 20.0),
        ("Above 20 kft", 20.0, f64::MAX),
    ] {
        let points: Vec<[f64; 2]> = joint
            .into_iter()
            .chain(
                winds
                    .iter()
                    .filter(|(kft, _)| (low..high).contains(kft))
                    .map(|(_, wind)| *wind),
            )
            .collect();
        if points.len() > usize::from(joint.is_some()) {
            joint = points.last().copied();
            series.push(PlotLine::new(name, points));
        }
    }
    Plot {
        subject: "Hodograph".into(),
        x_label: "U (kt)".into(),
        y_label: "V (kt)".into(),
        axes: Axes::Hodograph,
        lines: series,
    }
}
