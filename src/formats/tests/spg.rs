//! The radar is at 35°N 97°W, where a degree is 110.94 km northwards and 91.29 km eastwards.

use super::*;
use crate::formats::samples::halfwords as hw;
use crate::formats::samples::radar::{digital_sweep, message, symbology};
use crate::scene::{MarkKind, Symbol};

/// Levels 0 and 1 are flags; level 2 is -32 dBZ, and each next one half a decibel more.
pub const HALF_DECIBELS: [(usize, i32); 4] = [(30, 5), (31, -320), (32, 5), (33, 254)];

/// A reflectivity sweep of 30 km whose level is given by the degree and the bin.
pub fn sweep(changes: &[(usize, i32)], level: impl Fn(i32, i32) -> u8 + Sync) -> Vec<u8> {
    message(
        180,
        &[changes, &HALF_DECIBELS].concat(),
        &symbology(&[&digital_sweep(200, level)]),
    )
}

pub fn packet(code: i32, content: &[u8]) -> Vec<u8> {
    [&hw(&[code, content.len() as i32]), content].concat()
}

pub fn product(code: i32, packets: &[Vec<u8>]) -> Vec<u8> {
    message(code, &[], &symbology(&[&packets.concat()]))
}

/// "No data", then 5, 10 and so on.
pub fn fives() -> Vec<(usize, i32)> {
    (0..16)
        .map(|level| {
            (
                31 + level,
                if level == 0 { 0x8002 } else { 5 * level as i32 },
            )
        })
        .collect()
}

#[test]
fn a_digital_sweep_is_placed_by_azimuth_and_gate() {
    let product = clean(&sweep(
        &[],
        |degree, bin| if degree < 180 { 2 + bin as u8 } else { 1 },
    ));
    assert_eq!(
        (product.title().as_str(), product.code()),
        ("Base reflectivity 0.5°", Some(180))
    );
    assert_eq!(
        crate::export::iso_time(&product).unwrap(),
        "2025-05-01T22:00:00Z"
    );
    // 0.1 degree east is 9.129 km, which is in gate 60 of 150 m.
    assert_eq!(value_at(&product, 35.0, -96.9), Some(-32.0 + 30.0));
    assert_eq!(value_at(&product, 35.0, -97.1), None);
    assert_eq!(
        product.probe(LatLon::new(35.0, -96.0)).label,
        "outside the product"
    );
}

#[test]
fn range_counts_along_the_beam() {
    // At 60 degrees, 9.129 km of ground is 18.29 km of beam on the 4/3 earth: gate 121.
    let product = clean(&sweep(&[(30, 600)], |_, bin| 2 + bin as u8));
    assert_eq!(value_at(&product, 35.0, -96.9), Some(-32.0 + 60.5));
    let height_km = product
        .radar_view(LatLon::new(35.0, -96.9))
        .unwrap()
        .beam_height_km
        .unwrap();
    assert_near(height_km, 0.366 + 18.29 * 0.866, 0.02);
}

#[test]
fn run_lengths_and_thresholds_serve_every_16_level_sweep() {
    let radial = |degree: i32| [hw(&[1, 10 * degree, 10]), vec![0xA0, 0xA3]].concat();
    let packet = [
        hw(&[0xAF1F, 0, 20, 256, 280, 999, 360]),
        (0..360).flat_map(radial).collect(),
    ]
    .concat();
    for (code, gate_km, unit) in [
        (181, 0.15, "dBZ"),
        (183, 0.15, "kt"),
        (185, 0.15, "kt"),
        (187, 0.3, "dBZ"),
        (31, 2.0, "in"),
        (33, 1.0, "dBZ"),
        (137, 1.0, "dBZ"),
        (16, 1.0, "dBZ"),
        (17, 2.0, "dBZ"),
        (18, 4.0, "dBZ"),
        (21, 4.0, "dBZ"),
        (22, 0.25, "kt"),
        (23, 0.5, "kt"),
        (24, 1.0, "kt"),
        (26, 0.5, "kt"),
        (29, 0.5, "kt"),
        (43, 1.0, "dBZ"),
        (44, 0.25, "kt"),
        (45, 0.25, "kt"),
        (55, 0.5, "kt"),
        (132, 1.0, "%"),
        (133, 1.0, "%"),
        (144, 1.0, "in"),
        (145, 1.0, "in"),
        (146, 1.0, "in"),
        (147, 1.0, "in"),
        (150, 1.0, "in"),
        (151, 1.0, "in"),
        (158, 1.0, "dB"),
        (160, 1.0, "1"),
        (162, 1.0, "deg/km"),
    ] {
        let product = clean(&message(code, &fives(), &symbology(&[&packet])));
        let north = |gates: f64| value_at(&product, 35.0 + gates * gate_km / 110.94, -97.0);
        assert_eq!(
            (north(9.5), north(10.5), north(20.5)),
            (None, Some(15.0), None),
            "product {code}"
        );
        assert_eq!(product.fields().next().unwrap().unit(), unit);
    }
}

#[test]
fn digital_spectrum_width_counts_from_level_129() {
    let sweep = digital_sweep(4, |_, bin| [0, 1, 129, 139][bin as usize]);
    let product = clean(&message(
        184,
        &[(31, 0), (32, 5), (33, 43)],
        &symbology(&[&sweep]),
    ));
    assert_eq!(values(&product, 0)[0], [None, None, Some(0.0), Some(5.0)]);
}

#[test]
fn rasters_are_centred_on_the_radar_with_north_first() {
    let rows = [hw(&[2]), vec![0x11, 0x12], hw(&[2]), vec![0x13, 0x14]].concat();
    let packed = |code: i32| {
        [
            hw(&[code, 0x8000, 0xC0, 0, 0, 1, 0, 1, 0, 2, 2]),
            rows.clone(),
        ]
        .concat()
    };
    let digital = [
        hw(&[33, 0, 0, 1, 1, 2, 2, 2]),
        vec![1, 2],
        hw(&[2]),
        vec![3, 4],
    ]
    .concat();
    let composites = [
        (35, 1.0, packed(0xBA07)),
        (36, 4.0, packed(0xBA0F)),
        (38, 4.0, digital),
    ];
    let layer_averages = [63, 64, 89].map(|code| (code, 4.0, packed(0xBA07)));
    let edited =
        [(95, 1.0), (96, 4.0), (97, 1.0), (98, 4.0)].map(|(code, km)| (code, km, packed(0xBA07)));
    for (code, cell_km, packet) in composites.into_iter().chain(layer_averages).chain(edited) {
        let product = clean(&message(code, &fives(), &symbology(&[&packet])));
        let at = |east: f64, north: f64| {
            value_at(
                &product,
                35.0 + north * cell_km / 110.94,
                -97.0 + east * cell_km / 91.29,
            )
        };
        assert_eq!(
            [
                at(-0.9, 0.9),
                at(0.9, 0.9),
                at(-0.9, -0.9),
                at(0.9, -0.9),
                at(1.1, 0.0)
            ],
            [Some(5.0), Some(10.0), Some(15.0), Some(20.0), None]
        );
    }
}

#[test]
fn the_precipitation_array_is_in_decibels_of_millimetres() {
    let row = [hw(&[4]), vec![65, 0, 66, 129]].concat();
    let packet = [hw(&[17, 0, 0, 131, 131]), row.repeat(131)].concat();
    let product = clean(&message(
        81,
        &[(31, -60), (32, 125), (33, 256)],
        &symbology(&[&packet]),
    ));
    // Level 129 is -6 + 128 / 8 = 10 dBA.
    assert_eq!(
        (
            value_at(&product, 35.0, -96.5),
            value_at(&product, 35.0, -97.5)
        ),
        (Some(10.0), Some(0.0))
    );
}

#[test]
fn vectors_and_contours_are_in_quarter_kilometres() {
    let product = clean(&product(
        58,
        &[
            packet(7, &hw(&[0, 0, 4, 8, 40, 40, -40, 40])),
            packet(9, &hw(&[1, 0, 0, 4, 0, 4, 4])),
            packet(0x3501, &hw(&[4, 4, 8, 8])),
            hw(&[0x0802, 2, 3, 0x0E03, 0x8000, 0, 4, 4, 8, 4]),
            packet(24, &packet(6, &hw(&[0, 0, 400, 0]))),
        ],
    ));
    let drawn: Vec<_> = lines(&product).into_iter().map(points).collect();
    assert_eq!(
        drawn[0],
        [[(0.0, 0.0), (1.0, 2.0)], [(10.0, 10.0), (-10.0, 10.0)]]
    );
    assert_eq!(drawn[1], [[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0)]]);
    assert_eq!(
        drawn[2..4],
        [[[(1.0, 1.0), (2.0, 2.0)]], [[(0.0, 1.0), (2.0, 1.0)]]]
    );
    let track = product
        .scene
        .descendants()
        .find(|node| node.name() == "Forecast track")
        .unwrap();
    assert_at(
        track.positions()[0][1],
        34.995,
        -97.0 + 100.0 / 91.29,
        0.002,
    );
}

#[test]
fn storm_features_take_their_usual_symbols() {
    let product = clean(&product(
        59,
        &[
            packet(13, &hw(&[40, 0])),
            packet(14, &hw(&[80, 0])),
            packet(19, &hw(&[120, 0, 60, 10, 1, 160, 0, 100, 70, 2])),
            packet(3, &hw(&[0, 40, 12])),
            packet(20, &hw(&[0, 80, 9, 8, 0, 120, 8, 0])),
            packet(12, &hw(&[-40, 0])),
            packet(26, &hw(&[-80, 0])),
            packet(25, &hw(&[0, -40, 6])),
            packet(5, &hw(&[0, -80, 270, 20, 5])),
            packet(15, &[hw(&[0, -120]), b"A7".to_vec()].concat()),
        ],
    ));
    let look = |(_, mark): (_, &Mark)| match &mark.kind {
        MarkKind::Symbol {
            symbol: Symbol::Named(name),
            label,
        } => format!("{name} {} {label}", mark.size),
        MarkKind::Circle {
            own_radius, spikes, ..
        } => format!("{own_radius} km, spikes {spikes}"),
        MarkKind::Arrow(arrow) => format!("towards {}", arrow.heading_deg % 360.0),
        _ => mark.shown_text(),
    };
    let wanted = [
        "filled triangle 1.5 ",
        "open triangle 1.5 ",
        "filled triangle 0.9 1\"",
        "filled triangle 1.5 2\"",
        "3 km, spikes false",
        "2 km, spikes true",
        "elevated vortex 1 ",
        "vortex 1 ",
        "elevated vortex 1 ",
        "",
        "towards 90",
        "A7",
    ];
    assert_eq!(
        marks(&product).into_iter().map(look).collect::<Vec<_>>(),
        wanted
    );
}

#[test]
fn the_velocity_azimuth_display_is_a_page() {
    let product = clean(&product(
        84,
        &[
            packet(8, &[hw(&[1, 10, 20]), b"RMS ".to_vec()].concat()),
            packet(4, &hw(&[2, 100, 200, 225, 35])),
        ],
    ));
    assert!(!product.is_on_earth());
    let barb = marks(&product)[1].1;
    assert_eq!(
        (
            barb.at,
            barb.barb().unwrap().direction_deg,
            barb.barb().unwrap().speed_kt
        ),
        (Point::new(100.0, -200.0), 225.0, 35.0)
    );
}

#[test]
fn trends_are_unwound_from_their_circular_lists() {
    // Three volumes, of which the first stored is the latest.
    let times = packet(22, &[vec![3, 1], hw(&[1320, 1308, 1314])].concat());
    let trend = packet(
        21,
        &[
            b"B2".to_vec(),
            hw(&[80, 0, 1]),
            vec![3, 1],
            hw(&[1350, 300, -999]),
        ]
        .concat(),
    );
    let product = clean(&message(
        62,
        &[(58, 62)],
        &[hw(&[-1, 0]), times, trend].concat(),
    ));
    let scan = product.time.unwrap().as_second() as f64;
    assert_eq!(
        product.plots[0].lines[0].points,
        [[scan - 720.0, 30.0], [scan, 35.0]]
    );
    assert_eq!(marks(&product)[0].1.at, Point::new(10.0, 0.0));
}

#[test]
fn a_trend_that_is_only_a_limit_says_so() {
    let times = packet(22, &[vec![1, 1], hw(&[1320])].concat());
    let trend = |code: i32, value: i32| [hw(&[code]), vec![1, 1], hw(&[value])].concat();
    let cell = packet(
        21,
        &[
            b"H4".to_vec(),
            hw(&[80, 0]),
            trend(1, 1040),
            trend(2, 1003),
            trend(3, 25),
        ]
        .concat(),
    );
    let product = clean(&message(
        62,
        &[(58, 62)],
        &[hw(&[-1, 0]), times, cell].concat(),
    ));
    assert!(
        cells(&product, 0)[0].contains(" >4.0 <0.3 2.5"),
        "{:?}",
        cells(&product, 0)
    );
    let bounds: Vec<Vec<_>> = product.plots[0]
        .lines
        .iter()
        .map(|series| {
            series
                .bounds
                .iter()
                .map(|(point, bound)| (point[1], bound.sign()))
                .collect()
        })
        .collect();
    assert_eq!(bounds, [vec![(4.0, '>')], vec![(0.3, '<')], vec![]]);
}

#[test]
fn an_unknown_packet_costs_only_its_layer() {
    let cell = packet(15, &[hw(&[0, 0]), b"A0".to_vec()].concat());
    let product = decoded(&message(
        58,
        &[],
        &symbology(&[&[cell.clone(), hw(&[99, 0]), cell.clone()].concat(), &cell]),
    ));
    assert_warns(&product, "packet 99 is not known");
    assert_eq!(marks(&product).len(), 2);
}

#[test]
fn an_unknown_code_shows_its_levels_off_the_map() {
    let product = decoded(&message(
        222,
        &[],
        &symbology(&[&digital_sweep(4, |_, bin| 7 * bin as u8)]),
    ));
    assert_warns(&product, "code is not known");
    assert!(!product.is_on_earth());
    assert_eq!(values(&product, 0)[0], [0.0, 7.0, 14.0, 21.0].map(Some));
}

#[test]
fn an_empty_product_says_so() {
    assert_eq!(
        clean(&message(58, &[(56, 0)], &[])).notices,
        ["No storms detected"]
    );
}

#[test]
fn an_impossible_position_is_not_drawn_on_the_map() {
    let product = decoded(&sweep(&[(11, 300_000 >> 16), (12, 300_000)], |_, _| 100));
    assert_warns(&product, "not on the earth");
    assert_eq!(value_at(&product, 35.0, -97.0), None);
}

pub fn ints(numbers: &[i32]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|number| number.to_be_bytes())
        .collect()
}

pub fn floats(numbers: &[f32]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|number| number.to_be_bytes())
        .collect()
}

pub fn string(text: &str) -> Vec<u8> {
    [
        ints(&[text.len() as i32]),
        text.into(),
        vec![0; text.len().next_multiple_of(4) - text.len()],
    ]
    .concat()
}

pub fn list(items: &[Vec<u8>]) -> Vec<u8> {
    [
        ints(&[items.len() as i32; 2][..if items.is_empty() { 1 } else { 2 }]),
        items.concat(),
    ]
    .concat()
}

pub fn parameters(pairs: &[(&str, &str)]) -> Vec<u8> {
    list(
        &pairs
            .iter()
            .map(|(id, attributes)| [string(id), string(attributes)].concat())
            .collect::<Vec<_>>(),
    )
}

/// Packet 28 or 29 (Figure E-1).
pub fn generic(code: i32, components: &[Vec<u8>]) -> Vec<u8> {
    let radar = if code == 28 {
        [string("TEST"), vec![0; 48]].concat()
    } else {
        vec![0; 20]
    };
    let data = [
        string("Name"),
        string("Description"),
        ints(&[1, 1, 0]),
        radar,
        parameters(&[]),
        list(components),
    ]
    .concat();
    [hw(&[code, 0]), ints(&[data.len() as i32]), data].concat()
}

#[test]
fn a_digital_mesocyclone_is_an_area_within_an_event() {
    let facts = [
        ("strength_rank", "value = 7"),
        (
            "ll_diam",
            "name = Diameter; unit = km; value = 35; conversion = [0.1, 0.]",
        ),
        ("lowest_elev", "value = Y"),
    ];
    let area = [
        ints(&[1, 3]),
        parameters(&facts),
        ints(&[1]),
        list(&[floats(&[35.5, -96.5])]),
    ]
    .concat();
    let event = [
        ints(&[1, 6]),
        parameters(&[("id", "name = Event; value = 12")]),
        list(&[area]),
    ]
    .concat();
    let product = clean(&product(149, &[generic(28, &[event])]));
    let (node, mark) = marks(&product)[0];
    assert_at(node.positions()[0][0], 35.5, -96.5, 1e-5);
    assert!(
        matches!(
            mark.kind,
            MarkKind::Circle {
                spikes: true,
                own_radius: 1.75,
                ..
            }
        ),
        "{mark:?}"
    );
    let words: Vec<_> = product
        .attributes_of(node, None)
        .into_iter()
        .map(|fact| format!("{} {}", fact.name, fact.value))
        .collect();
    assert!(
        words.contains(&"Event 12".into()) && words.contains(&"Diameter 3.5 km".into()),
        "{words:?}"
    );
}

#[test]
fn generic_radials_texts_and_tables() {
    let attributes =
        "type = ushort; unit = dBZ; conversion = [0.5, -32.]; exception = 0, below threshold";
    let radial = |degree: i32| {
        [
            floats(&[10.0 * degree as f32, 0.5, 10.0]),
            ints(&[2]),
            string(attributes),
            ints(&[2, 0, 100]),
        ]
        .concat()
    };
    let radials = [
        ints(&[1, 1]),
        string("Echo"),
        floats(&[1000.0, 500.0]),
        parameters(&[]),
        list(&(0..36).map(radial).collect::<Vec<_>>()),
    ]
    .concat();
    let text = [ints(&[1, 4]), parameters(&[]), string("All is well")].concat();
    let strings = |words: &[&str]| {
        [
            ints(&[words.len() as i32]),
            words.iter().flat_map(|word| string(word)).collect(),
        ]
        .concat()
    };
    let cells = [
        strings(&["a", "b"]),
        strings(&["x", "y"]),
        strings(&["1", "2", "3", "4"]),
    ]
    .concat();
    let table = [
        ints(&[1, 5]),
        parameters(&[]),
        string("Counts"),
        ints(&[2, 2]),
        cells,
    ]
    .concat();
    let product = clean(&product(149, &[generic(28, &[radials, text, table])]));
    assert_eq!(
        (
            value_at(&product, 35.005, -97.0),
            value_at(&product, 35.014, -97.0)
        ),
        (None, Some(18.0))
    );
    assert_eq!(product.pages[0].text, "All is well\n");
    assert_eq!(
        product.tables[0].to_text(),
        "Row  a  b\nx    1  3\ny    2  4\n"
    );
}

#[test]
fn the_samples_headers_agree_with_their_data() {
    let products: Vec<_> = crate::formats::open("sample:radar")
        .into_iter()
        .flatten()
        .collect();
    let fact = |index: usize, name: &str| {
        products[index]
            .facts()
            .find(|fact| fact.0 == name)
            .unwrap()
            .1
    };
    let most = |index: usize| {
        values(&products[index], 0)
            .concat()
            .into_iter()
            .flatten()
            .fold(f64::MIN, f64::max)
    };
    assert_eq!(
        [fact(1, "Time of message"), fact(1, "Generation time")],
        ["22:06:00 UTC"; 2]
    );
    assert_eq!(
        fact(0, "Maximum reflectivity"),
        format!("{} dBZ", most(0).floor())
    );
    assert_eq!(
        fact(5, "Maximum outbound velocity"),
        format!("{:.0} kt", most(5) / 0.514_444)
    );
}
