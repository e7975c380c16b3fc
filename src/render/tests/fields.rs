//! The colours of sweeps and grids.

use std::sync::Arc;

use kurbo::Point;

use super::{Viewpoint, bare_request, pixel_at, projections, render};
use crate::formats::tests::{awx, clean, spg};
use crate::palette::{self, Palette};
use crate::render::image::premultiplied;
use crate::render::{RenderLayer, View};
use crate::scene::{Colour, Product};

/// Brightness temperatures a degree apart, from 40°N 100°E. A level is 100 K below its value.
fn infrared_grid(rows: i32, columns: i32, level_of_cell: impl Fn(i32) -> u8) -> Arc<Product> {
    let levels: Vec<u8> = (0..rows * columns).map(level_of_cell).collect();
    let bytes = awx::grid(19, 1, [100, 1], [rows, columns], [0; 11], &levels);
    Arc::new(clean(&bytes))
}

fn probe(product: &Product, view: &View, screen: Point) -> Option<f64> {
    product.probe(view.to_earth(screen)?).value
}

/// The colour of the value that is probed at a pixel. None if the pixel is on the edge of a cell,
/// where it may go either way.
fn probed_colour(
    product: &Product,
    palette: &Palette,
    view: &View,
    x: usize,
    y: usize,
) -> Option<Colour> {
    let corner = Point::new(x as f64, y as f64);
    let value = probe(product, view, corner + (0.5, 0.5));
    for offset in [(0.3, 0.3), (0.7, 0.3), (0.3, 0.7), (0.7, 0.7)] {
        if probe(product, view, corner + offset) != value {
            return None;
        }
    }
    let colour = value.and_then(|value| palette.colour_at(value));
    Some(colour.unwrap_or(Colour::TRANSPARENT))
}

fn assert_pixels_match_probes(product: &Arc<Product>, palette_name: &str) {
    let palette = palette::built_in(palette_name).unwrap();
    for projection in projections() {
        let request = bare_request(product, Viewpoint::projected(&projection));
        let image = render(&request).map;
        let mut coloured_count = 0;
        for y in (3..image.height).step_by(7) {
            for x in (3..image.width).step_by(7) {
                let Some(expected) = probed_colour(product, &palette, &request.view, x, y) else {
                    continue;
                };
                assert_eq!(
                    pixel_at(&image, x, y),
                    premultiplied(expected),
                    "{projection:?} at {x}, {y}"
                );
                if expected != Colour::TRANSPARENT {
                    coloured_count += 1;
                }
            }
        }
        assert!(
            coloured_count > 300,
            "{projection:?}: only {coloured_count} pixels"
        );
    }
}

#[test]
fn the_pixel_at_a_place_has_the_colour_of_the_value_probed_there() {
    let sweep = spg::sweep(&[], |degree, bin| {
        (80 + (degree / 20 * 7 + bin / 25 * 13) % 120) as u8
    });
    assert_pixels_match_probes(&Arc::new(clean(&sweep)), "reflectivity");

    // From 100°E across the date line to 161°W.
    let grid = infrared_grid(60, 100, |cell| (90 + cell / 500 * 7 + cell % 100 / 5) as u8);
    assert_pixels_match_probes(&grid, "infrared-enhanced");
}

#[test]
fn a_fine_pattern_is_averaged_when_zoomed_out() {
    // A chequerboard of 200 K and 300 K.
    let product = infrared_grid(100, 100, |cell| {
        let row = cell / 100;
        if (cell + row) % 2 == 0 { 100 } else { 200 }
    });
    let image = render(&bare_request(&product, Viewpoint::zoomed(0.1))).map;
    let palette = palette::built_in("infrared-enhanced").unwrap();
    let Colour(mean) = palette.colour_at(250.0).unwrap();
    for x in 195..205 {
        assert_eq!(pixel_at(&image, x, 150), mean, "at {x}");
    }
}

#[test]
fn faint_echoes_of_stacked_sweeps_keep_the_colour_of_the_top_one() {
    // Levels 66 and 76 are 0 and 5 dBZ, which are faint. The upper sweep has only an eastern half.
    let lower = Arc::new(clean(&spg::sweep(&[], |_, _| 76)));
    let upper = Arc::new(clean(&spg::sweep(
        &[],
        |degree, _| if degree < 180 { 66 } else { 0 },
    )));
    let palette = palette::built_in("reflectivity").unwrap();
    let [at_0_dbz, at_5_dbz] = [0.0, 5.0].map(|dbz| premultiplied(palette.colour_at(dbz).unwrap()));
    assert!(at_0_dbz[3] < 255);

    let mut request = bare_request(&lower, Viewpoint::default());
    request.layers.push(RenderLayer::new(upper));
    for smooth in [false, true] {
        request.layers[1].style.smooth = smooth;
        let image = render(&request).map;
        assert_eq!(pixel_at(&image, 260, 150), at_0_dbz);
        assert_eq!(pixel_at(&image, 140, 150), at_5_dbz);
    }

    // A layer that the user has faded is meant to show what is under it.
    request.layers[1].style.opacity = 0.5;
    assert!(pixel_at(&render(&request).map, 260, 150)[3] > at_5_dbz[3]);
}
