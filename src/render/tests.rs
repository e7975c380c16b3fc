mod marks;

use std::sync::Arc;

use kurbo::Size;

use super::*;
use crate::formats::samples::{chart, halfwords};
use crate::formats::tests::{awx, clean, spg};
use crate::geo::{LatLon, ProjectionChoice};
use crate::scene::Product;
use crate::workspace::{Camera, Framing};

fn request(
    product: &Arc<Product>,
    choice: &ProjectionChoice,
    centre: Option<LatLon>,
    zoom: f64,
) -> RenderRequest {
    let framing = Framing::of_map(product.extent.as_ref(), choice, centre).unwrap();
    let view = framing.view(
        &Camera {
            zoom,
            centre,
            ..Camera::default()
        },
        Size::new(400.0, 300.0),
        1.0,
    );
    let look = DisplayOptions {
        bare: true,
        ..DisplayOptions::default()
    };
    RenderRequest {
        view,
        options: look,
        layers: vec![RenderLayer::new(Arc::clone(product))],
        swipe: None,
        ruler: None,
        pin: None,
        messages: Vec::new(),
    }
}

fn projections() -> impl Iterator<Item = ProjectionChoice> {
    ProjectionChoice::NAMED
        .into_iter()
        .map(|row| row.2)
        .chain(["+proj=moll +lon_0=170".parse().unwrap()])
}

fn sample(name: &str) -> Arc<Product> {
    crate::open(name).unwrap().remove(0).into()
}

#[test]
fn the_pixel_at_a_place_has_the_colour_of_the_value_probed_there() {
    let sweep = clean(&spg::sweep(&[], |degree, bin| {
        (80 + (degree / 20 * 7 + bin / 25 * 13) % 120) as u8
    }));
    // From 100°E across the date line to 161°W.
    let grid = clean(&awx::grid(
        19,
        1,
        [100, 1],
        [60, 100],
        [0; 11],
        &(0..6000)
            .map(|cell| (90 + cell / 500 * 7 + cell % 100 / 5) as u8)
            .collect::<Vec<_>>(),
    ));
    for (product, palette) in [(sweep, "reflectivity"), (grid, "infrared-enhanced")]
        .map(|(product, name)| (Arc::new(product), crate::palette::built_in(name).unwrap()))
    {
        for choice in projections() {
            let request = request(&product, &choice, None, 1.0);
            let (image, mut checked) = (PaneRenderer::default().draw(&request).map, 0);
            for (x, y) in (3..300)
                .step_by(7)
                .flat_map(|y| (3..400).step_by(7).map(move |x| (x, y)))
            {
                let value = |dx: f64, dy: f64| {
                    product
                        .probe(
                            request
                                .view
                                .to_earth(Point::new(x as f64 + dx, y as f64 + dy))?,
                        )
                        .value
                };
                // A pixel on the edge of a cell may go either way.
                if [(0.3, 0.3), (0.7, 0.3), (0.3, 0.7), (0.7, 0.7)]
                    .iter()
                    .all(|&(dx, dy)| value(dx, dy) == value(0.5, 0.5))
                {
                    let wanted = value(0.5, 0.5)
                        .and_then(|value| palette.colour_at(value))
                        .unwrap_or(Colour::CLEAR);
                    assert_eq!(
                        image.pixels[y * 400 + x],
                        image::premultiplied(wanted),
                        "{choice:?} at {x}, {y}"
                    );
                    checked += usize::from(wanted != Colour::CLEAR);
                }
            }
            assert!(checked > 300, "{choice:?}: only {checked} pixels");
        }
    }
}

#[test]
fn no_line_crosses_the_map_at_a_seam() {
    let definition = chart::block(
        4,
        0o20,
        &halfwords(&[0, 0, 22 << 8, 1000, 17_900, 8000, -17_900, 0, 0, 0, 0]),
    );
    // Ten degrees along 40°N, from 175°E to 175°W.
    let product = Arc::new(clean(&chart::product(&[
        definition,
        chart::block(
            4,
            2,
            &[halfwords(&[4000, -17_500]), [0, 0x9C].repeat(10)].concat(),
        ),
    ])));
    for choice in projections() {
        let request = request(&product, &choice, Some(LatLon::new(60.0, 0.0)), 0.4);
        let drawn = PaneRenderer::default().draw(&request);
        let pieces: Vec<_> = drawn
            .hit_areas
            .iter()
            .flat_map(|hit| {
                if let HitShape::Lines(pieces) = &hit.shape {
                    pieces.clone()
                } else {
                    Vec::new()
                }
            })
            .collect();
        let length: f64 = pieces
            .iter()
            .flat_map(|piece| piece.array_windows())
            .map(|[from, to]| from.distance(*to))
            .sum();
        assert!(length > 0.0 && length < 30.0, "{choice:?}: {length} points");
    }
}

#[test]
fn thresholds_and_thinning_give_way_to_the_zoom() {
    let product = sample("sample:chart");
    let dashed = |zoom: f64, show_everything: bool| {
        let mut request = request(&product, &ProjectionChoice::Native, None, zoom);
        request.options.show_everything = show_everything;
        let nodes: Vec<_> = PaneRenderer::default()
            .draw(&request)
            .hit_areas
            .iter()
            .map(|hit| product.scene.find(hit.node).unwrap())
            .collect();
        (
            nodes.iter().any(|node| node.zoom.from > 0.0),
            nodes.iter().filter(|node| node.name() == "Station").count(),
        )
    };
    // A threshold of 4 is twice the fitted scale.
    assert_eq!(
        (
            dashed(1.9, false).0,
            dashed(2.1, false).0,
            dashed(1.0, true)
        ),
        (false, true, (true, 24))
    );
    assert!(dashed(0.4, false).1 < 15);
}

#[test]
fn shapes_that_multiply_on_the_screen_stop_at_the_limit_and_say_so() {
    let definition = chart::block(
        4,
        0o20,
        &halfwords(&[0, 0, 22 << 8, 3000, 10_000, 4000, 9000, 0, 0, 0, 0]),
    );
    let square = [
        3000,
        10_000,
        3000,
        0x8000 | 9000,
        4000,
        0x8000 | 9000,
        4000,
        0x8000 | 10_000,
    ];
    let blocks = [
        definition,
        chart::plot_parameters(0, "HFIL"),
        chart::block(4, 1, &halfwords(&square)).repeat(20_000),
    ];
    let product = Arc::new(
        crate::decode(&chart::product(&blocks), "")
            .unwrap()
            .remove(0),
    );
    let made = PaneRenderer::default()
        .compose(&request(&product, &ProjectionChoice::Native, None, 1.0))
        .0;
    assert!(
        made.notes[0].contains("past the limit") && (100..10_000).contains(&made.hit_areas.len()),
        "{}",
        made.hit_areas.len()
    );
}

#[test]
fn a_fine_pattern_is_averaged_when_zoomed_out() {
    let squares: Vec<u8> = (0..10_000)
        .map(|cell| {
            if (cell + cell / 100) % 2 == 0 {
                100
            } else {
                200
            }
        })
        .collect();
    let product = Arc::new(clean(&awx::grid(
        19,
        1,
        [100, 1],
        [100, 100],
        [0; 11],
        &squares,
    )));
    let image = PaneRenderer::default()
        .draw(&request(&product, &ProjectionChoice::Native, None, 0.1))
        .map;
    let grey = crate::palette::built_in("infrared-enhanced")
        .unwrap()
        .colour_at(250.0)
        .unwrap();
    assert!(
        image.pixels[150 * 400 + 195..150 * 400 + 205]
            .iter()
            .all(|pixel| *pixel == grey.0)
    );
}

#[test]
fn land_and_water_lie_where_they_should() {
    let product = sample("sample:satellite");
    for choice in projections() {
        let mut request = request(&product, &choice, None, 1.0);
        (request.layers, request.options) = (
            Vec::new(),
            DisplayOptions {
                hidden_map_parts: [MapPart::Places, MapPart::States, MapPart::Rivers].into(),
                ..DisplayOptions::default()
            },
        );
        let (image, inks) = (
            PaneRenderer::default().draw(&request).map,
            Theme::Dark.colours(),
        );
        let pixel = |lat, lon| {
            request
                .view
                .to_screen(LatLon::new(lat, lon))
                .map(|at| image.pixels[at.y as usize * 400 + at.x as usize])
        };
        assert_eq!(
            (pixel(27.0, 113.0), pixel(17.0, 133.0)),
            (Some(inks.land.0), Some(inks.water.0)),
            "{choice:?}"
        );
    }
}

#[test]
fn coasts_show_over_a_field_of_their_own_colour() {
    // Sea temperatures, which cover the whole picture of Taiwan.
    let product = Arc::new(clean(&awx::grid(
        1,
        1,
        [100, 1],
        [40, 60],
        [0; 11],
        &[190; 2400],
    )));
    for theme in [Theme::Dark, Theme::Light] {
        let [red, green, blue, _] = theme.colours().boundary.0;
        let table = format!("Color: 0 {red} {green} {blue}\nColor: 400 {red} {green} {blue}");
        let mut request = request(
            &product,
            &ProjectionChoice::Native,
            Some(LatLon::new(23.5, 121.0)),
            8.0,
        );
        request.layers[0].palette = Some(Arc::new(
            crate::palette::Palette::parse("flat", table.as_bytes()).unwrap(),
        ));
        request.options = DisplayOptions {
            theme,
            hidden_map_parts: [MapPart::Places, MapPart::Graticule].into(),
            ..DisplayOptions::default()
        };
        let image = PaneRenderer::default().draw(&request).map;
        let count = |contrast: std::ops::RangeInclusive<u8>| {
            image
                .pixels
                .iter()
                .filter(|pixel| contrast.contains(&pixel[1].abs_diff(green)))
                .count()
        };
        assert!(
            count(0..=0) > 100_000 && count(40..=255) > 500,
            "{theme:?}: {}",
            count(40..=255)
        );
    }
}

#[test]
fn a_dashed_line_is_outlined_dash_for_dash() {
    let mut drawing = Drawing::default();
    let path = drawing::path_of(&[vec![Point::new(0.0, 5.0), Point::new(150.0, 5.0)]], false);
    drawing.paint(
        path,
        drawing::Paint::stroke(1.0, crate::scene::Dash::Long),
        Colour::rgb(0xFFFFFF),
    );
    drawing.outline(Colour::rgb(0));
    let mut image = Image::filled([150, 10], Colour::CLEAR);
    raster::draw(&drawing, 1.0, &mut image);
    // Ten points of ink and five of gap. Row 3 is beside the line, and holds only its outline.
    assert!((0..150).all(|x| (image.pixels[3 * 150 + x][3] > 0) == (x % 15 < 10)));
}

#[test]
fn cards_never_overlap_or_leave_the_picture() {
    let products = ["sample:satellite", "sample:radar", "sample:chart"].map(sample);
    for size in [
        (1200.0, 900.0),
        (420.0, 300.0),
        (200.0, 700.0),
        (90.0, 60.0),
    ] {
        let mut request = request(&products[0], &ProjectionChoice::Native, None, 1.0);
        (request.layers, request.options, request.view.size) = (
            products.clone().map(RenderLayer::new).to_vec(),
            DisplayOptions::default(),
            size.into(),
        );
        let rects: Vec<_> = PaneRenderer::default()
            .compose(&request)
            .0
            .cards
            .iter()
            .map(|card| card.rect)
            .collect();
        for (index, rect) in rects.iter().enumerate() {
            assert!(
                request.view.rect().contains_rect(*rect)
                    && rects[..index]
                        .iter()
                        .all(|other| other.intersect(*rect).area() == 0.0),
                "{size:?}: {rects:?}"
            );
        }
    }
}
