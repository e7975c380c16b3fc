//! Lines at seams, their halos, and the limit on how many are drawn.

use std::sync::Arc;

use kurbo::Point;

use super::{Viewpoint, bare_request, pixel_at, projections, render};
use crate::formats::samples::{chart, halfwords};
use crate::formats::tests::clean;
use crate::geo::LatLon;
use crate::render::drawing::{Drawing, Paint, polyline};
use crate::render::{ComposedPane, HitShape, Image, raster};
use crate::scene::{Colour, Dash};

/// The block that makes a chart's coordinates hundredths of a degree of latitude and longitude,
/// and gives two opposite corners of its area.
fn lat_lon_definition(from: [i32; 2], to: [i32; 2]) -> Vec<u8> {
    let numbers = [0, 0, 22 << 8, from[0], from[1], to[0], to[1], 0, 0, 0, 0];
    chart::block(4, 0o20, &halfwords(&numbers))
}

#[test]
fn no_line_crosses_the_map_at_a_seam() {
    // Ten degrees along 40°N, from 175°E to 175°W.
    let line = [halfwords(&[4000, -17_500]), [0, 0x9C].repeat(10)].concat();
    let blocks = [
        lat_lon_definition([1000, 17_900], [8000, -17_900]),
        chart::block(4, 2, &line),
    ];
    let product = Arc::new(clean(&chart::product(&blocks)));
    for projection in projections() {
        let viewpoint = Viewpoint {
            centre: Some(LatLon::new(60.0, 0.0)),
            zoom: 0.4,
            ..Viewpoint::projected(&projection)
        };
        let mut length = 0.0;
        for area in render(&bare_request(&product, viewpoint)).hit_areas {
            let HitShape::Lines(pieces) = area.shape else {
                continue;
            };
            for [from, to] in pieces.iter().flat_map(|piece| piece.array_windows()) {
                length += from.distance(*to);
            }
        }
        assert!(
            length > 0.0 && length < 30.0,
            "{projection:?}: {length} points"
        );
    }
}

#[test]
fn shapes_that_multiply_on_the_screen_stop_at_the_limit_and_say_so() {
    /// The bit that makes a vector visible.
    const DRAW: i32 = 0x8000;
    let square = [
        [3000, 10_000],
        [3000, DRAW | 9000],
        [4000, DRAW | 9000],
        [4000, DRAW | 10_000],
    ];
    let blocks = [
        lat_lon_definition([3000, 10_000], [4000, 9000]),
        // Hatching turns each square into many strokes.
        chart::plot_parameters(0, "HFIL"),
        chart::block(4, 1, &halfwords(square.as_flattened())).repeat(20_000),
    ];
    let product = crate::decode(&chart::product(&blocks), "")
        .unwrap()
        .remove(0);
    let request = bare_request(&Arc::new(product), Viewpoint::default());

    let composition = ComposedPane::new(&request).composition;
    let drawn_count = composition.hit_areas.len();
    assert!(composition.notes[0].contains("past the limit"));
    assert!((100..10_000).contains(&drawn_count), "{drawn_count}");
}

#[test]
fn a_dashed_line_is_outlined_dash_for_dash() {
    let mut drawing = Drawing::default();
    let path = polyline([Point::new(0.0, 5.0), Point::new(150.0, 5.0)]);
    drawing.add_figure(path, Paint::stroke(1.0, Dash::Long), Colour::rgb(0xFFFFFF));
    drawing.add_halo(Colour::rgb(0));
    let mut image = Image::filled([150, 10], Colour::TRANSPARENT);
    raster::draw(drawing, 1.0, &mut image);

    // Dashes are ten points long and gaps five. Row 3 is beside the line, and holds only its halo.
    for x in 0..150 {
        let [.., alpha] = pixel_at(&image, x, 3);
        let is_on_dash = x % 15 < 10;
        assert_eq!(alpha > 0, is_on_dash, "at {x}");
    }
}
