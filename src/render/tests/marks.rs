//! Which marks are drawn, and where their parts stand. The charts are 1,000 pixels square.

use kurbo::Rect;

use super::*;
use crate::formats::tests::fcm_drawing::chart as chart_of;
use crate::render::drawing::Drawing;
use crate::render::marks::Setting;
use crate::scene::{Barb, Content, Mark, MarkKind, Node, Station, Symbol};

fn fitted(bytes: &[u8], zoom: f64) -> RenderRequest {
    request(
        &Arc::new(clean(bytes)),
        &ProjectionChoice::Native,
        None,
        zoom,
    )
}

/// The shapes that are drawn, each with the room that it takes if it is a mark.
fn drawn(request: &RenderRequest) -> Vec<(&Node, Rect)> {
    let scene = &request.layers[0].product.scene;
    let room = |target: &HitShape| {
        if let HitShape::Rect(bounds) = target {
            *bounds
        } else {
            Rect::ZERO
        }
    };
    PaneRenderer::default()
        .draw(request)
        .hit_areas
        .iter()
        .map(|hit| (scene.find(hit.node).unwrap(), room(&hit.shape)))
        .collect()
}

fn words(request: &RenderRequest) -> Vec<String> {
    drawn(request)
        .iter()
        .filter_map(|(node, _)| node.text())
        .collect()
}

fn drawing_of(mark: &Mark) -> Drawing {
    let colour = Colour::rgb(0xFFFFFF);
    Setting {
        theme: Theme::Dark,
        colour,
        is_default_colour: true,
        turn_rad: 0.0,
        southern: false,
        points_per_local_unit: 1.0,
    }
    .draw(mark)
}

fn room_of(words: &str, drawing: &Drawing) -> Rect {
    drawing
        .labels
        .iter()
        .find(|label| label.words == words)
        .unwrap()
        .bounds()
}

#[test]
fn centres_and_their_values_are_never_thinned() {
    let texts: [([i32; 2], &[u8]); 6] = [
        ([505, 470], b"1004"),
        ([500, 500], b"\x12[\x11"),
        ([500, 485], b"996"),
        ([510, 510], b"\x12Z\x111030"),
        ([470, 520], b"H"),
        ([495, 495], b"NOTE"),
    ];
    let mut kept = words(&fitted(
        &chart_of(&texts.map(|(at, text)| chart::characters(at, text))),
        0.3,
    ));
    kept.sort();
    assert_eq!(kept, ["996", "H", "H 1030", "L"]);

    let hurricane: [([i32; 2], &[u8]); 3] = [
        ([505, 490], b"1000"),
        ([500, 500], b"\x12y\x11"),
        ([500, 480], b"968"),
    ];
    let kept = words(&fitted(
        &chart_of(&hurricane.map(|(at, text)| chart::characters(at, text))),
        0.3,
    ));
    assert!(kept.contains(&"968".to_owned()), "{kept:?}");
}

#[test]
fn the_selection_is_never_thinned() {
    let labels = [
        chart::characters([500, 500], b"FIRST"),
        chart::characters([502, 500], b"SECOND"),
    ];
    let mut request = fitted(&chart_of(&labels), 1.0);
    assert_eq!(words(&request), ["FIRST"]);
    request.layers[0].highlight.clicked_node = request.layers[0]
        .product
        .scene
        .descendants()
        .last()
        .map(|node| node.id);
    assert_eq!(words(&request), ["SECOND"]);
}

#[test]
fn each_band_of_winds_keeps_its_share() {
    // Five winds at nearly every point, one in each band.
    let record = |index: i32| {
        let hpa = [200, 300, 500, 600, 850][index as usize % 5];
        vec![
            2000 + 50 * (index / 200),
            10_000 + 50 * (index / 5 % 40) + index % 5,
            hpa,
            270,
            10,
            0,
            22_000,
        ]
    };
    let request = fitted(
        &awx::discrete(101, 20, 6000, &(0..6000).map(record).collect::<Vec<_>>()),
        1.0,
    );
    let barbs = drawn(&request);
    for band in request.layers[0].product.scene.children() {
        let kept = barbs
            .iter()
            .filter(|(node, _)| band.find(node.id).is_some())
            .count();
        assert!(
            (0.1..0.3).contains(&(kept as f64 / barbs.len() as f64)),
            "{}: {kept} of {}",
            band.name(),
            barbs.len()
        );
    }
}

#[test]
fn a_symbol_stands_on_its_lower_left_corner_unless_gempak_wrote_it() {
    let mut bytes = chart_of(&[chart::block(
        5,
        2,
        &[&halfwords(&[1, 500, 500])[..], b"LO  "].concat(),
    )]);
    let room = |bytes: &[u8]| {
        let product = clean(bytes);
        let Content::Mark(mark) = &product.scene.descendants().last().unwrap().content else {
            unreachable!()
        };
        drawing_of(mark).bounds().unwrap()
    };
    let standard = room(&bytes);
    assert!(
        standard.x0.abs() < 0.5 && (0.0..3.0).contains(&standard.y1),
        "{standard:?}"
    );
    bytes[4..8].fill(0);
    assert!(
        room(&bytes).center().to_vec2().length() < 1.5,
        "{:?}",
        room(&bytes)
    );
}

#[test]
fn a_contour_is_labelled_unless_its_own_label_is_in_view() {
    let contour = [
        chart::block(1, 7, b"20"),
        chart::block(4, 1, &halfwords(&[50, 500, 950, 0x8000 | 500])),
    ]
    .concat();
    let count = |written_at: [i32; 2], zoom: f64, shows_text: bool| {
        let mut request = fitted(
            &chart_of(&[contour.clone(), chart::characters(written_at, b"20")]),
            zoom,
        );
        request.layers[0]
            .style
            .groups
            .insert("Labels".into(), shows_text);
        let labels = |pass: &compose::Pass| {
            if let compose::Pass::Shapes(drawing) = pass {
                drawing.labels.len()
            } else {
                0
            }
        };
        compose::compose(&request, None, &mut Vec::new())
            .passes
            .iter()
            .map(labels)
            .sum::<usize>()
    };
    assert_eq!(count([100, 505], 1.0, true), 1, "only the chart's own");
    assert_eq!(
        count([100, 900], 1.0, true),
        2,
        "the same number elsewhere is no label"
    );
    assert!(
        count([100, 505], 5.0, true) > 0,
        "zoomed in, away from the chart's own"
    );
    assert!(
        count([100, 505], 1.0, false) > 0,
        "the chart's own is switched off"
    );
}

#[test]
fn an_arrows_value_stands_where_its_code_says() {
    let arrow = |code: u8| [halfwords(&[500, 500]), vec![code, 9, 60, 44]].concat();
    let product = clean(&chart_of(&[chart::block(
        4,
        0o10,
        &[4, 5, 6].map(arrow).concat(),
    )]));
    let marks = crate::formats::tests::marks(&product);
    let [on, left, right] = [0, 1, 2].map(|index| room_of("44", &drawing_of(marks[index].1)));
    assert!(on.contains(Point::ZERO), "{on:?}");
    assert!(
        (-8.0..0.0).contains(&left.x1) && (0.0..8.0).contains(&right.x0),
        "{left:?} {right:?}"
    );
}

#[test]
fn a_stations_values_keep_their_places_in_any_wind() {
    for direction_deg in (0..36_u8).map(|tens| 10.0 * f32::from(tens)) {
        for lower_left in ["", "12"] {
            let station = Station {
                centre: Some(Symbol::Sky(0)),
                wind: Some(Barb::true_wind(direction_deg, 85.0)),
                upper_left: "-54".into(),
                lower_left: lower_left.into(),
                ..Station::default()
            };
            let drawing = drawing_of(&Mark::new(
                Point::ZERO,
                MarkKind::Station(Box::new(station)),
            ));
            let temperature = room_of("-54", &drawing);
            assert!(
                temperature.x1 < 0.0 && temperature.y1 < 0.0,
                "{direction_deg}°: {temperature:?}"
            );
            assert!(
                lower_left.is_empty() || room_of(lower_left, &drawing).y0 > 0.0,
                "{direction_deg}°"
            );
        }
    }
}
