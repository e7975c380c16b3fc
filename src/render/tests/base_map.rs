//! Where land and water lie, and whether boundaries show.

use std::sync::Arc;

use super::{Viewpoint, bare_request, pixel_at, projections, render, sample};
use crate::formats::tests::{awx, clean};
use crate::geo::LatLon;
use crate::palette::Palette;
use crate::render::{DisplayOptions, MapPart, Theme};
use crate::scene::Colour;

#[test]
fn land_and_water_lie_where_they_should() {
    let southern_china = LatLon::new(27.0, 113.0);
    let philippine_sea = LatLon::new(17.0, 133.0);
    let colours = Theme::Dark.colours();
    let product = sample("sample:satellite");
    for projection in projections() {
        let mut request = bare_request(&product, Viewpoint::projected(&projection));
        request.layers.clear();
        request.options = DisplayOptions {
            hidden_map_parts: [MapPart::Places, MapPart::States, MapPart::Rivers].into(),
            ..DisplayOptions::default()
        };
        let image = render(&request).map;
        let colour_at = |position| {
            let screen = request.view.to_screen(position).unwrap();
            Colour(pixel_at(&image, screen.x as usize, screen.y as usize))
        };
        assert_eq!(colour_at(southern_china), colours.land, "{projection:?}");
        assert_eq!(colour_at(philippine_sea), colours.water, "{projection:?}");
    }
}

#[test]
fn coasts_show_over_a_field_of_their_own_colour() {
    // Sea temperatures, which cover the whole picture of Taiwan.
    let bytes = awx::grid(1, 1, [100, 1], [40, 60], [0; 11], &[190; 2400]);
    let product = Arc::new(clean(&bytes));
    for theme in [Theme::Dark, Theme::Light] {
        let Colour([red, green, blue, _]) = theme.colours().boundary;
        let table = format!("Color: 0 {red} {green} {blue}\nColor: 400 {red} {green} {blue}");
        let flat_palette = Palette::parse("flat", table.as_bytes()).unwrap();

        let taiwan = Viewpoint {
            centre: Some(LatLon::new(23.5, 121.0)),
            ..Viewpoint::zoomed(8.0)
        };
        let mut request = bare_request(&product, taiwan);
        request.layers[0].palette = Some(Arc::new(flat_palette));
        request.options = DisplayOptions {
            theme,
            hidden_map_parts: [MapPart::Places, MapPart::Graticule].into(),
            ..DisplayOptions::default()
        };

        let mut field_count = 0;
        let mut contrasting_count = 0;
        for [_, pixel_green, ..] in render(&request).map.pixels {
            match pixel_green.abs_diff(green) {
                0 => field_count += 1,
                40.. => contrasting_count += 1,
                _ => {}
            }
        }
        assert!(field_count > 100_000, "{theme:?}: {field_count}");
        assert!(contrasting_count > 500, "{theme:?}: {contrasting_count}");
    }
}
