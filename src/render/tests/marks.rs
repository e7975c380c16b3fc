//! Which marks are drawn, and where their parts stand. The charts are 1,000 pixels square.

use std::sync::Arc;

use kurbo::{BezPath, Point, Rect, Shape};

use super::{Viewpoint, bare_request, render, sample};
use crate::formats::samples::{chart, halfwords};
use crate::formats::tests::fcm_drawing::chart as chart_of;
use crate::formats::tests::{awx, clean, spg};
use crate::render::compose::{Pass, compose};
use crate::render::contour_cache::ContourCache;
use crate::render::drawing::Drawing;
use crate::render::shapes::ShapeColour;
use crate::render::shapes::marks::MarkPainter;
use crate::render::{RenderRequest, Theme};
use crate::scene::{Barb, Colour, Content, Mark, MarkKind, Node, Station, Symbol, TextPage};

fn request_for(bytes: &[u8], zoom: f64) -> RenderRequest {
    bare_request(&Arc::new(clean(bytes)), Viewpoint::zoomed(zoom))
}

/// The lines and marks that are drawn.
fn drawn_nodes(request: &RenderRequest) -> Vec<&Node> {
    let scene = &request.layers[0].product.scene;
    let hit_areas = render(request).hit_areas;
    hit_areas
        .iter()
        .map(|area| scene.find(area.node).unwrap())
        .collect()
}

fn drawn_text(request: &RenderRequest) -> Vec<String> {
    drawn_nodes(request)
        .iter()
        .filter_map(|node| node.text())
        .collect()
}

/// A mark by itself, anchored at the origin.
fn drawing_of(mark: &Mark) -> Drawing {
    let painter = MarkPainter {
        theme: Theme::Dark,
        colour: ShapeColour {
            base: Colour::rgb(0xFFFFFF),
            is_default: true,
        },
        rotation_rad: 0.0,
        is_southern: false,
        points_per_local_unit: 1.0,
    };
    painter.draw(mark)
}

fn label_bounds(text: &str, drawing: &Drawing) -> Rect {
    let label = drawing.labels.iter().find(|label| label.text == text);
    label.unwrap().bounds()
}

#[test]
fn thresholds_and_thinning_give_way_to_the_zoom() {
    let product = sample("sample:chart");
    let at_zoom = |zoom| bare_request(&product, Viewpoint::zoomed(zoom));
    let shows_detail =
        |request: &RenderRequest| drawn_nodes(request).iter().any(|node| node.zoom.from > 0.0);
    let station_count = |request: &RenderRequest| {
        let nodes = drawn_nodes(request);
        nodes.iter().filter(|node| node.name() == "Station").count()
    };

    // The chart's threshold of 4 is twice the fitted scale.
    assert!(!shows_detail(&at_zoom(1.9)));
    assert!(shows_detail(&at_zoom(2.1)));

    let mut everything = at_zoom(1.0);
    everything.options.show_everything = true;
    assert!(shows_detail(&everything));
    assert_eq!(station_count(&everything), 24);

    let thinned_count = station_count(&at_zoom(0.4));
    assert!((1..15).contains(&thinned_count), "{thinned_count}");
}

#[test]
fn centres_and_their_values_are_never_thinned() {
    // Between the bytes 0x12 and 0x11, `[` is a low, `Z` a high and `y` a hurricane.
    let centres = chart_of(&[
        chart::characters([505, 470], b"1004"),
        chart::characters([500, 500], b"\x12[\x11"),
        chart::characters([500, 485], b"996"),
        chart::characters([510, 510], b"\x12Z\x111030"),
        chart::characters([470, 520], b"H"),
        chart::characters([495, 495], b"NOTE"),
    ]);
    let mut text = drawn_text(&request_for(&centres, 0.3));
    text.sort();
    assert_eq!(text, ["996", "H", "H 1030", "L"]);

    let hurricane = chart_of(&[
        chart::characters([505, 490], b"1000"),
        chart::characters([500, 500], b"\x12y\x11"),
        chart::characters([500, 480], b"968"),
    ]);
    let text = drawn_text(&request_for(&hurricane, 0.3));
    assert!(text.contains(&"968".to_owned()), "{text:?}");
}

#[test]
fn the_selection_is_never_thinned() {
    let bytes = chart_of(&[
        chart::characters([500, 500], b"FIRST"),
        chart::characters([502, 500], b"SECOND"),
    ]);
    let mut request = request_for(&bytes, 1.0);
    assert_eq!(drawn_text(&request), ["FIRST"]);

    let layer = &mut request.layers[0];
    let second = layer.product.scene.descendants().last().unwrap().id;
    layer.highlight.clicked_node = Some(second);
    assert_eq!(drawn_text(&request), ["SECOND"]);
}

#[test]
fn each_band_of_winds_keeps_its_share() {
    // Five winds at nearly every point, one in each band.
    let record = |index: i32| {
        let lat = 2000 + 50 * (index / 200);
        let lon = 10_000 + 50 * (index / 5 % 40) + index % 5;
        let pressure_hpa = [200, 300, 500, 600, 850][index as usize % 5];
        vec![lat, lon, pressure_hpa, 270, 10, 0, 22_000]
    };
    let records: Vec<Vec<i32>> = (0..6000).map(record).collect();
    let request = request_for(&awx::discrete(101, 20, 6000, &records), 1.0);

    let barbs = drawn_nodes(&request);
    let bands = request.layers[0].product.scene.children();
    assert_eq!(bands.len(), 5);
    for band in bands {
        let count = barbs
            .iter()
            .filter(|barb| band.find(barb.id).is_some())
            .count();
        let share = count as f64 / barbs.len() as f64;
        assert!(
            (0.1..0.3).contains(&share),
            "{}: {count} of {}",
            band.name(),
            barbs.len()
        );
    }
}

#[test]
fn a_symbol_stands_on_its_lower_left_corner_unless_gempak_wrote_it() {
    let symbol_bounds = |bytes: &[u8]| {
        let product = clean(bytes);
        let Content::Mark(mark) = &product.scene.descendants().last().unwrap().content else {
            panic!("the last node is not a mark");
        };
        drawing_of(mark).bounds().unwrap()
    };
    let low = [&halfwords(&[1, 500, 500])[..], b"LO  "].concat();
    let mut bytes = chart_of(&[chart::block(5, 2, &low)]);
    let standard = symbol_bounds(&bytes);
    assert!(standard.x0.abs() < 0.5, "{standard:?}");
    assert!((0.0..3.0).contains(&standard.y1), "{standard:?}");

    // GEMPAK fills the originator of the first block with NULs.
    bytes[4..8].fill(0);
    let gempak = symbol_bounds(&bytes);
    assert!(gempak.center().distance(Point::ZERO) < 1.5, "{gempak:?}");
}

/// A chart with one level contour of value 20 across its middle, and the text "20" at a point.
fn contour_request(text_position: [i32; 2], zoom: f64) -> RenderRequest {
    let value = chart::block(1, 7, b"20");
    let line = chart::block(4, 1, &halfwords(&[50, 500, 950, 0x8000 | 500]));
    let text = chart::characters(text_position, b"20");
    request_for(&chart_of(&[[value, line].concat(), text]), zoom)
}

fn label_count(request: &RenderRequest) -> usize {
    let mut count = 0;
    for pass in compose(request, &mut ContourCache::default()).passes {
        if let Pass::Drawing(drawing) = pass {
            count += drawing.labels.len();
        }
    }
    count
}

#[test]
fn a_contour_is_labelled_unless_its_own_label_is_in_view() {
    const ON_CONTOUR: [i32; 2] = [100, 505];
    const ELSEWHERE: [i32; 2] = [100, 900];

    let labelled = contour_request(ON_CONTOUR, 1.0);
    assert_eq!(label_count(&labelled), 1, "only the chart's own");

    let unlabelled = contour_request(ELSEWHERE, 1.0);
    assert_eq!(
        label_count(&unlabelled),
        2,
        "the same number elsewhere is no label"
    );

    let zoomed_in = contour_request(ON_CONTOUR, 5.0);
    assert!(
        label_count(&zoomed_in) > 0,
        "the chart's own is out of view"
    );

    let mut switched_off = labelled;
    switched_off.layers[0]
        .style
        .groups
        .insert("Labels".into(), false);
    assert!(
        label_count(&switched_off) > 0,
        "the chart's own is switched off"
    );
}

#[test]
fn an_arrows_value_stands_where_its_code_says() {
    let arrow = |code: u8| [halfwords(&[500, 500]), vec![code, 9, 60, 44]].concat();
    let arrows = [4, 5, 6].map(arrow).concat();
    let product = clean(&chart_of(&[chart::block(4, 0o10, &arrows)]));
    let marks = crate::formats::tests::marks(&product);
    let [on, left, right] = [0, 1, 2].map(|index| {
        let (_, mark) = marks[index];
        label_bounds("44", &drawing_of(mark))
    });
    assert!(on.contains(Point::ZERO), "{on:?}");
    assert!((-8.0..0.0).contains(&left.x1), "{left:?}");
    assert!((0.0..8.0).contains(&right.x0), "{right:?}");
}

#[test]
fn a_stations_values_keep_their_places_in_any_wind() {
    for direction_deg in (0..360_u16).step_by(10) {
        for dew_point in ["", "12"] {
            let station = Station {
                centre: Some(Symbol::Sky(0)),
                wind: Some(Barb::true_wind(f32::from(direction_deg), 85.0)),
                upper_left: "-54".into(),
                lower_left: dew_point.into(),
                ..Station::default()
            };
            let mark = Mark::new(Point::ZERO, MarkKind::Station(Box::new(station)));
            let drawing = drawing_of(&mark);

            let temperature = label_bounds("-54", &drawing);
            let is_upper_left = temperature.x1 < 0.0 && temperature.y1 < 0.0;
            assert!(is_upper_left, "{direction_deg}°: {temperature:?}");
            if !dew_point.is_empty() {
                assert!(
                    label_bounds(dew_point, &drawing).y0 > 0.0,
                    "{direction_deg}°"
                );
            }
        }
    }
}

#[test]
fn a_storm_identifier_keeps_off_hail_symbols_and_their_sizes() {
    let hail_at = |i, j| halfwords(&[i, j, 100, 70, 2]);
    // Positions are in quarters of a kilometre, each of which is a point in this view.
    let packets = [
        spg::packet(
            19,
            &[hail_at(0, 0), hail_at(100, 0), hail_at(113, 22)].concat(),
        ),
        spg::storm_id_packet(0, 0, "F2"),
        spg::storm_id_packet(100, 0, "A1"),
    ];
    let mut request = request_for(&spg::product(59, &packets), 1.0);
    request.view.plane_per_point = 250.0;
    let mut symbols = Vec::new();
    let mut labels = Vec::new();
    for pass in compose(&request, &mut ContourCache::default()).passes {
        if let Pass::Drawing(drawing) = pass {
            symbols.extend(drawing.figures.into_iter().map(|figure| figure.path));
            labels.extend(drawing.labels);
        }
    }
    // The third symbol's size stands where A1 would.
    let texts: Vec<&str> = labels.iter().map(|label| label.text.as_str()).collect();
    assert_eq!(texts, ["2\"", "2\"", "2\"", "F2"]);
    let identifier = labels[3].bounds();
    assert_eq!(identifier.intersect(labels[0].bounds()).area(), 0.0);
    let is_on_identifier = |path: &BezPath| path.contains((identifier.x0, identifier.y1).into());
    assert!(!symbols.iter().any(is_on_identifier));
}

#[test]
fn a_page_does_not_repeat_the_name_in_the_title() {
    let mut product = clean(&spg::product(59, &[]));
    product.extent = None;
    product.pages = [product.name.as_str(), "Alerts"]
        .map(|title| TextPage {
            title: title.into(),
            text: "text".into(),
        })
        .to_vec();
    let request = bare_request(&Arc::new(product), Viewpoint::default());
    // The second title, and each page's line and the blank line after it.
    assert_eq!(label_count(&request), 5);
}
