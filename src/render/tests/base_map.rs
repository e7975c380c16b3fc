//! Where land and water lie, and whether boundaries show.

use std::sync::Arc;

use kurbo::Size;

use super::{Viewpoint, bare_request, pixel_at, projections, render, sample};
use crate::formats::tests::{awx, clean};
use crate::geo::{LatLon, Projection};
use crate::palette::Palette;
use crate::render::{ComposedPane, DisplayOptions, MapPart, RenderRequest, Theme, View};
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

/// The text on an empty map that is 60 km high and is centred on Moore, Oklahoma.
fn names_round_moore(options: DisplayOptions) -> Vec<String> {
    names_round(LatLon::new(35.34, -97.49), 65.0, options)
}

fn names_round(centre: LatLon, metres_per_point: f64, options: DisplayOptions) -> Vec<String> {
    let mut request = bare_request(&sample("sample:radar"), Viewpoint::default());
    request.layers.clear();
    request.options = options;
    request.view = View {
        plane_per_point: metres_per_point,
        ..View::new(
            Some(Projection::azimuthal(centre)),
            Size::new(1200.0, 900.0),
            1.0,
        )
    };
    let mut labels = ComposedPane::new(&request).names.labels;
    labels.retain(|label| label.text != "•");
    for (index, label) in labels.iter().enumerate() {
        for other in &labels[..index] {
            let overlap = label.bounds().intersect(other.bounds()).area();
            assert_eq!(overlap, 0.0, "{} and {}", label.text, other.text);
        }
    }
    labels.into_iter().map(|label| label.text).collect()
}

#[test]
fn each_kind_of_name_is_on_a_close_map_until_it_is_switched_off() {
    let all = names_round_moore(DisplayOptions::default());
    for (part, name) in [
        (MapPart::Places, "Moore"),
        (MapPart::CountyNames, "CLEVELAND"),
        (MapPart::Roads, "I-35"),
        (MapPart::Airports, "KOKC"),
        (MapPart::Radars, "KTLX"),
    ] {
        assert!(all.contains(&name.to_owned()), "{name}: {all:?}");
        let without = names_round_moore(DisplayOptions {
            hidden_map_parts: [part].into(),
            ..DisplayOptions::default()
        });
        assert!(!without.contains(&name.to_owned()), "{name}");
    }
}

#[test]
fn far_out_only_great_cities_are_named() {
    let names = names_round(LatLon::new(38.0, -95.0), 5000.0, DisplayOptions::default());
    for city in ["Chicago", "Washington", "Memphis", "Denver"] {
        assert!(names.contains(&city.to_owned()), "{city}: {names:?}");
    }
    assert!(!names.contains(&"Moore".to_owned()) && names.len() < 100);
}

#[test]
fn a_town_never_puts_its_dot_on_the_dot_of_a_site() {
    let moore = LatLon::new(35.3395, -97.4867);
    let csv = format!("lat,lon\n{},{}\n", moore.lat, moore.lon);
    let sites = Arc::new(
        crate::decode(csv.as_bytes(), "sites.csv")
            .unwrap()
            .remove(0),
    );
    let mut request = bare_request(&sites, Viewpoint::default());
    request.options = DisplayOptions::default();
    request.view = View {
        plane_per_point: 100.0,
        ..View::new(
            Some(Projection::azimuthal(moore)),
            Size::new(900.0, 700.0),
            1.0,
        )
    };
    let texts_near_moore = |request: &RenderRequest| {
        let mut labels = ComposedPane::new(request).names.labels;
        labels.retain(|label| label.bounds().inflate(12.0, 12.0).contains((450.0, 350.0)));
        labels
            .into_iter()
            .map(|label| label.text)
            .collect::<Vec<_>>()
    };
    assert_eq!(texts_near_moore(&request), ["Moore"]);
    request.layers.clear();
    assert_eq!(texts_near_moore(&request), ["Moore", "•"]);
}
