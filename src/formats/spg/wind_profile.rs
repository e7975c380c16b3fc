//! The table and the hodograph of the wind profile, product 48.
//!
//! The product is a drawing of wind barbs, with time across the page and altitude up it. A barb
//! does not state its time or altitude, so they are read from the nearest labels on the axes.

use std::ops::Range;

use kurbo::Point;

use super::{Decoder, codes};
use crate::scene::units::{KNOTS_PER_METRE_PER_SECOND, format_number};
use crate::scene::{
    Axes, Barb, Cell, Content, Fact, Plot, PlotLine, PointLabel, Product, Row, Span, Table,
};

pub const TITLE: &str = "Wind profile";
/// The name and unit of each column, in the order that the product's text prints them.
pub const COLUMNS: &[(&str, &str)] = &[
    ("Altitude", "100 ft"),
    ("U", "m/s"),
    ("V", "m/s"),
    ("W", "cm/s"),
    ("Direction", "°"),
    ("Speed", "kt"),
    ("RMS", "kt"),
    ("Divergence", "0.001/s"),
    ("Slant range", "nmi"),
    ("Elevation", "°"),
];

/// A label is placed by its upper left corner. This is half the width of a time's four characters.
const TIME_HALF_WIDTH_PX: f64 = 14.0;
const HALF_LINE_HEIGHT_PX: f64 = 4.0;
/// A barb belongs to a label that is this near to its row or column. Rows are 15 pixels apart.
const MAX_LABEL_DISTANCE_PX: f64 = 7.0;
/// More labels on one axis than a page has room for.
const MAX_LABELS: usize = 100;

/// The name and the altitudes in thousands of feet of each line of the hodograph.
const HODOGRAPH_LAYERS: [(&str, Range<f64>); 4] = [
    ("Below 5 kft", f64::MIN..5.0),
    ("5 to 10 kft", 5.0..10.0),
    ("10 to 20 kft", 10.0..20.0),
    ("Above 20 kft", 20.0..f64::MAX),
];

impl Decoder {
    /// Adds the hodograph. A product whose text has no table of winds gets one from its barbs.
    pub(super) fn complete_wind_profile(&mut self) {
        let product = &mut self.product;
        if self.code == codes::WIND_PROFILE {
            let winds = label_barbs(product);
            if !winds.is_empty() && wind_table(product).is_none() {
                let mut table = Table::new(TITLE, COLUMNS);
                table.rows = winds.iter().map(DrawnWind::to_row).collect();
                product.tables.push(table);
            }
        }
        if let Some(table) = wind_table(product) {
            let plot = hodograph(table);
            product.plots.push(plot);
        }
    }
}

fn wind_table(product: &Product) -> Option<&Table> {
    product.tables.iter().find(|table| table.title == TITLE)
}

/// A label on an axis of the profile, and the value that it gives.
struct AxisLabel<T> {
    /// Where the label's middle lies along its axis.
    centre_px: f64,
    value: T,
}

/// The value of the nearest label, if it is near enough.
fn value_at<T>(labels: &[AxisLabel<T>], position_px: f64) -> Option<&T> {
    let distance_px = |label: &AxisLabel<T>| (label.centre_px - position_px).abs();
    let nearest = labels
        .iter()
        .min_by(|a, b| distance_px(a).total_cmp(&distance_px(b)))?;
    (distance_px(nearest) <= MAX_LABEL_DISTANCE_PX).then_some(&nearest.value)
}

/// The labels along the two axes of the page.
#[derive(Default)]
struct PageAxes {
    /// Along x, as HHMM.
    times: Vec<AxisLabel<String>>,
    /// Along y.
    altitudes_kft: Vec<AxisLabel<u8>>,
}

impl PageAxes {
    /// Takes any text of four digits for a time, and any other small number for an altitude.
    fn find(product: &Product) -> Self {
        let mut axes = Self::default();
        for node in product.scene.descendants() {
            let Content::Mark(mark) = &node.content else {
                continue;
            };
            let Point { x, y } = mark.at;
            let text = mark.shown_text();
            if text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit()) {
                axes.times.push(AxisLabel {
                    centre_px: x + TIME_HALF_WIDTH_PX,
                    value: text,
                });
            } else if let Ok(kft) = text.parse() {
                axes.altitudes_kft.push(AxisLabel {
                    centre_px: y - HALF_LINE_HEIGHT_PX,
                    value: kft,
                });
            }
        }
        axes.times.truncate(MAX_LABELS);
        axes.altitudes_kft.truncate(MAX_LABELS);
        axes
    }

    /// The label of the product's own time or, failing that, the one furthest right.
    fn newest_time(&self, scan_time: Option<jiff::Timestamp>) -> Option<&String> {
        let scan_label = scan_time.map(|time| time.strftime("%H%M").to_string());
        for label in &self.times {
            if Some(&label.value) == scan_label.as_ref() {
                return Some(&label.value);
            }
        }
        let labels = self.times.iter();
        let rightmost = labels.max_by(|a, b| a.centre_px.total_cmp(&b.centre_px))?;
        Some(&rightmost.value)
    }
}

/// A barb whose altitude is known.
struct DrawnWind {
    altitude_kft: u8,
    barb: Barb,
    span: Span,
}

impl DrawnWind {
    /// A row of [`COLUMNS`]. Those that a barb says nothing about are empty.
    fn to_row(&self) -> Row {
        let direction_deg = f64::from(self.barb.direction_deg);
        let speed_kt = f64::from(self.barb.speed_kt);
        let mut cells = vec![
            Cell::Number(10.0 * f64::from(self.altitude_kft)),
            Cell::Number(component_m_s(direction_deg.to_radians().sin(), speed_kt)),
            Cell::Number(component_m_s(direction_deg.to_radians().cos(), speed_kt)),
            Cell::Empty,
            Cell::Number(direction_deg),
            Cell::Number(speed_kt),
        ];
        cells.resize(COLUMNS.len(), Cell::Empty);
        Row {
            cells,
            position: None,
            span: self.span,
        }
    }
}

/// U or V to a tenth, given the sine or cosine of the direction that the wind blows from.
fn component_m_s(sine_or_cosine: f64, speed_kt: f64) -> f64 {
    let tenths = -10.0 * sine_or_cosine * speed_kt / KNOTS_PER_METRE_PER_SECOND;
    // Adding zero turns -0 into 0.
    tenths.round() / 10.0 + 0.0
}

/// Adds its time and altitude to each barb's attributes. Returns the newest winds, lowest first.
fn label_barbs(product: &mut Product) -> Vec<DrawnWind> {
    let axes = PageAxes::find(product);
    let newest_time = axes.newest_time(product.time);
    let mut winds = Vec::new();
    product.scene.each_mut(&mut |node| {
        if let Content::Mark(mark) = &node.content
            && let Some(barb) = mark.barb()
            && let Some(time) = value_at(&axes.times, mark.at.x)
            && let Some(&altitude_kft) = value_at(&axes.altitudes_kft, mark.at.y)
        {
            node.attributes.extend([
                Fact::new("Time", format!("{time} UTC")),
                Fact::new("Altitude", format!("{altitude_kft} kft")),
            ]);
            if Some(time) == newest_time {
                winds.push(DrawnWind {
                    altitude_kft,
                    barb,
                    span: node.span,
                });
            }
        }
    });
    winds.sort_by_key(|wind| wind.altitude_kft);
    winds
}

/// One point of the hodograph.
struct HodographPoint {
    altitude_kft: f64,
    u_v_kt: [f64; 2],
}

impl HodographPoint {
    fn label(&self) -> PointLabel {
        PointLabel {
            point: self.u_v_kt,
            text: format!("{} kft", format_number(self.altitude_kft, 3)),
        }
    }

    fn from_row(row: &Row) -> Option<Self> {
        let [altitude_100_ft, u_m_s, v_m_s] = row.cells.first_chunk()?;
        Some(Self {
            altitude_kft: altitude_100_ft.number()? / 10.0,
            u_v_kt: [
                u_m_s.number()? * KNOTS_PER_METRE_PER_SECOND,
                v_m_s.number()? * KNOTS_PER_METRE_PER_SECOND,
            ],
        })
    }
}

fn hodograph(table: &Table) -> Plot {
    let winds: Vec<_> = table
        .rows
        .iter()
        .filter_map(HodographPoint::from_row)
        .collect();
    let ends_kft = [winds.first(), winds.last()].map(|wind| wind.map(|wind| wind.altitude_kft));
    let is_labelled = |wind: &&HodographPoint| {
        wind.altitude_kft.fract() == 0.0 || ends_kft.contains(&Some(wind.altitude_kft))
    };
    let mut lines: Vec<PlotLine> = Vec::new();
    for (name, altitudes_kft) in HODOGRAPH_LAYERS {
        let in_layer = winds
            .iter()
            .filter(|wind| altitudes_kft.contains(&wind.altitude_kft));
        let mut points: Vec<[f64; 2]> = in_layer.clone().map(|wind| wind.u_v_kt).collect();
        if points.is_empty() {
            continue;
        }
        // Each line starts where the one below ended, so that the curve has no gaps.
        if let Some(below) = lines.last()
            && let Some(&end) = below.points.last()
        {
            points.insert(0, end);
        }
        lines.push(PlotLine {
            labels: in_layer
                .filter(is_labelled)
                .map(HodographPoint::label)
                .collect(),
            ..PlotLine::new(name, points)
        });
    }
    Plot {
        subject: "Hodograph".into(),
        x_label: "U (kt)".into(),
        y_label: "V (kt)".into(),
        axes: Axes::Hodograph,
        lines,
    }
}
