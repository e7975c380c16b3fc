//! The packets that draw lines and symbols, and the cell trends.

use kurbo::Point;

use super::*;
use crate::scene::{Mark, MarkKind, PlotLine, Symbol};

#[test]
fn vectors_and_contours_are_in_quarter_kilometres() {
    let packets = [
        packet(7, &halfwords(&[0, 0, 4, 8, 40, 40, -40, 40])),
        packet(9, &halfwords(&[1, 0, 0, 4, 0, 4, 4])),
        packet(0x3501, &halfwords(&[4, 4, 8, 8])),
        halfwords(&[0x0802, 2, 3]),
        halfwords(&[0x0E03, 0x8000, 0, 4, 4, 8, 4]),
        packet(24, &packet(6, &halfwords(&[0, 0, 400, 0]))),
    ];
    let product = clean(&product(58, &packets));
    let drawn: Vec<_> = lines(&product).into_iter().map(points).collect();
    assert_eq!(
        drawn[0],
        [[(0.0, 0.0), (1.0, 2.0)], [(10.0, 10.0), (-10.0, 10.0)]]
    );
    assert_eq!(drawn[1], [[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0)]]);
    assert_eq!(drawn[2], [[(1.0, 1.0), (2.0, 2.0)]]);
    assert_eq!(drawn[3], [[(0.0, 1.0), (2.0, 1.0)]]);

    let mut nodes = product.scene.descendants();
    let track = nodes.find(|node| node.name() == "Forecast track").unwrap();
    let end = track.positions()[0][1];
    assert_at(end, 34.995, -97.0 + 100.0 / KM_PER_DEGREE_EAST, 0.002);
}

/// How a mark looks, in a few words.
fn appearance(mark: &Mark) -> String {
    match &mark.kind {
        MarkKind::Symbol {
            symbol: Symbol::Named(name),
            label,
        } => {
            format!("{name} {} {label}", mark.size)
        }
        MarkKind::Circle {
            local_radius,
            spikes,
            ..
        } => format!("{local_radius} km, spikes {spikes}"),
        MarkKind::Arrow(arrow) => format!("towards {}", arrow.heading_deg % 360.0),
        _ => mark.shown_text(),
    }
}

#[test]
fn storm_features_take_their_usual_symbols() {
    let packets = [
        packet(13, &halfwords(&[40, 0])),
        packet(14, &halfwords(&[80, 0])),
        packet(19, &halfwords(&[120, 0, 60, 10, 1, 160, 0, 100, 70, 2])),
        packet(3, &halfwords(&[0, 40, 12])),
        packet(20, &halfwords(&[0, 80, 9, 8, 0, 120, 8, 0])),
        packet(12, &halfwords(&[-40, 0])),
        packet(26, &halfwords(&[-80, 0])),
        packet(25, &halfwords(&[0, -40, 6])),
        packet(5, &halfwords(&[0, -80, 270, 20, 5])),
        storm_id_packet(0, -120, "A7"),
    ];
    let product = clean(&product(59, &packets));
    let appearances: Vec<String> = marks(&product)
        .iter()
        .map(|(_, mark)| appearance(mark))
        .collect();
    let expected = [
        "filled triangle 1.5 ",
        "open triangle 1.5 ",
        "filled triangle 0.9 1\"",
        "filled triangle 1.5 2\"",
        "3 km, spikes false",
        "2 km, spikes true",
        "elevated vortex 1.3 ",
        "vortex 1.3 ",
        "elevated vortex 1.3 ",
        "",
        "towards 90",
        "A7",
    ];
    assert_eq!(appearances, expected);
}

#[test]
fn the_velocity_azimuth_display_is_a_page() {
    let packets = [
        text_packet(1, 10, 20, "RMS "),
        packet(4, &halfwords(&[2, 100, 200, 225, 35])),
    ];
    let product = clean(&product(84, &packets));
    assert!(!product.is_on_earth());
    let (_, mark) = marks(&product)[1];
    let barb = mark.barb().unwrap();
    assert_eq!(mark.at, Point::new(100.0, -200.0));
    assert_eq!(barb.direction_deg, 225.0);
    assert_eq!(barb.speed_kt, 35.0);
}

/// A circular list whose first value is the latest.
fn circular_list(values: &[i32]) -> Vec<u8> {
    [vec![values.len() as u8, 1], halfwords(values)].concat()
}

pub fn trend(code: i32, values: &[i32]) -> Vec<u8> {
    [halfwords(&[code]), circular_list(values)].concat()
}

/// A storm structure product with no text, and the trends of one cell 10 km east of the radar.
pub fn storm_structure(minutes_of_day: &[i32], cell_id: &str, trends: &[Vec<u8>]) -> Vec<u8> {
    let no_pages = halfwords(&[-1, 0]);
    let times = packet(22, &circular_list(minutes_of_day));
    let cell = [cell_id.into(), halfwords(&[80, 0]), trends.concat()].concat();
    let offset_of_trends = (58, 62);
    let body = [no_pages, times, packet(21, &cell)].concat();
    message(62, &[offset_of_trends], &body)
}

#[test]
fn trends_are_unwound_from_their_circular_lists() {
    let cell_top = trend(1, &[1350, 300, -999]);
    let product = clean(&storm_structure(&[1320, 1308, 1314], "B2", &[cell_top]));
    let scan_s = product.time.unwrap().as_second() as f64;
    assert_eq!(
        product.plots[0].lines[0].points,
        [[scan_s - 720.0, 30.0], [scan_s, 35.0]]
    );
    let (_, cell) = marks(&product)[0];
    assert_eq!(cell.at, Point::new(10.0, 0.0));
}

/// The values of a line that are only limits, each with its sign.
fn limits(line: &PlotLine) -> Vec<(f64, char)> {
    line.bounds
        .iter()
        .map(|bounded| (bounded.point[1], bounded.bound.sign()))
        .collect()
}

#[test]
fn a_trend_that_is_only_a_limit_says_so() {
    let trends = [trend(1, &[1040]), trend(2, &[1003]), trend(3, &[25])];
    let product = clean(&storm_structure(&[1320], "H4", &trends));
    let rows = cells(&product, 0);
    assert!(rows[0].contains(" >4.0 <0.3 2.5"), "{rows:?}");
    let plotted: Vec<_> = product.plots[0].lines.iter().map(limits).collect();
    assert_eq!(plotted, [vec![(4.0, '>')], vec![(0.3, '<')], vec![]]);
}
