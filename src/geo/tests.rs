//! Tests of projections, and of longitudes at the date line.

use kurbo::Point;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::choice::NamedChoice;
use super::*;

/// The examples are from appendix A of Snyder's "Map Projections: A Working Manual". They are on a
/// unit sphere, which is scaled here to a million metres.
#[test]
fn projections_agree_with_snyders_worked_examples() {
    let cases = [
        (
            "+proj=merc +lon_0=-180",
            LatLon::new(35.0, -75.0),
            Point::new(1.832_595_7, 0.652_836_6),
        ),
        (
            "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=23 +lon_0=-96",
            LatLon::new(35.0, -75.0),
            Point::new(0.296_678_5, 0.246_211_2),
        ),
        (
            "+proj=ortho +lat_0=40 +lon_0=-100",
            LatLon::new(30.0, -110.0),
            Point::new(-0.150_383_7, -0.165_191_1),
        ),
    ];
    for (definition, position, in_radii) in cases {
        let projection = Projection::parse(&format!("{definition} +R=1000000")).unwrap();
        let projected = projection.forward(position).unwrap();
        let expected = Point::new(in_radii.x * 1e6, in_radii.y * 1e6);
        assert!(
            projected.distance(expected) < 0.5,
            "{definition}: {projected:?}"
        );
    }
}

/// The longitudes of a line along the equator, after unwrapping.
fn unwrapped(longitudes: &[i16]) -> Vec<f64> {
    let mut points: Vec<Point> = longitudes
        .iter()
        .map(|&lon| Point::new(lon.into(), 0.0))
        .collect();
    unwrap_longitudes(&mut points);
    points.iter().map(|point| point.x).collect()
}

#[track_caller]
fn assert_unwraps_to(stored: &[i16], expected: &[i16]) {
    let expected: Vec<f64> = expected.iter().map(|&lon| f64::from(lon)).collect();
    assert_eq!(unwrapped(stored), expected);
}

#[test]
fn longitudes_take_the_short_way_over_the_date_line() {
    assert_unwraps_to(&[170, -170, -170, 170, 170], &[170, 190, 190, 170, 170]);
    assert_unwraps_to(&[-170, 170, 170, -170], &[-170, -190, -190, -170]);
    assert_unwraps_to(&[179, 180, -180, -179], &[179, 180, 180, 181]);
    assert_unwraps_to(&[170, 180, -180, -180, -170], &[170, 180, 180, 180, 190]);
    assert_unwraps_to(
        &[180, -180, -170, -170, -180, 180, 170, 170, 180],
        &[180, 180, 190, 190, 180, 180, 170, 170, 180],
    );
}

#[test]
fn a_ring_that_runs_along_the_edge_of_the_map_is_not_unwrapped() {
    let coast_round_the_pole = [-170, 0, 170, 180, 180, -180, -180, -170];
    assert_unwraps_to(&coast_round_the_pole, &coast_round_the_pole);
    let box_round_the_world = [-180, 180, 180, -180, -180];
    assert_unwraps_to(&box_round_the_world, &box_round_the_world);
}

#[test]
fn an_unknown_projection_is_named_in_the_error() {
    let error = "mercatr".parse::<ProjectionChoice>().unwrap_err();
    assert!(error.to_string().contains("mercatr"));
}

#[test]
fn epsg_codes_need_the_proj_feature() {
    assert_eq!(
        "EPSG:5070".parse::<ProjectionChoice>().is_ok(),
        cfg!(feature = "proj")
    );
}

/// The chosen projection for a radar at `centre`.
fn resolve(choice: &ProjectionChoice, centre: LatLon) -> Projection {
    choice
        .resolve(&Projection::azimuthal(centre), centre)
        .unwrap()
}

#[cfg(feature = "proj")]
#[test]
fn the_built_in_engine_agrees_with_proj() {
    let centre = LatLon::new(38.8, -90.5);
    for NamedChoice { name, choice, .. } in ProjectionChoice::NAMED {
        let projection = resolve(&choice, centre);
        let reference = proj::Proj::new(projection.definition()).unwrap();
        for bearing_deg in [0.0, 100.0, 200.0, 300.0] {
            let place = centre.travel(bearing_deg, 1e4 + 5e3 * bearing_deg);
            let expected: (f64, f64) = reference
                .project((place.lon.to_radians(), place.lat.to_radians()), false)
                .unwrap();
            let error_m = projection.forward(place).unwrap().distance(expected.into());
            assert!(error_m < 0.01, "{name} at {place}");
        }
    }

    // EPSG:5070 is this Albers projection. PROJ takes the code, and the built-in engine the string.
    let albers = "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +ellps=GRS80";
    let by_string = Projection::parse(albers).unwrap().forward(centre).unwrap();
    let by_code = Projection::parse("EPSG:5070")
        .unwrap()
        .forward(centre)
        .unwrap();
    assert!(by_code.distance(by_string) < 3.0);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_inverse_of_every_projection_undoes_it(
        lat in -70.0..70.0,
        lon in -180.0..180.0,
        bearing_deg in 0.0..360.0,
        distance_m in 0.0..1.5e6
    ) {
        let centre = LatLon::new(lat, lon);
        let place = centre.travel(bearing_deg, distance_m);
        for NamedChoice { name, choice, .. } in ProjectionChoice::NAMED {
            let projection = resolve(&choice, centre);
            let projected = projection.forward(place).unwrap();
            let returned = projection.inverse(projected).unwrap();
            prop_assert!(returned.metres_to(place) < 0.1, "{}", name);
        }
    }
}

#[test]
fn a_position_is_read_in_any_usual_spelling() {
    for text in [
        "38.75,-90.5",
        "(38.75, \u{2212}90.5)",
        "38.75 -90.5",
        "38,75; -90,5",
        "38,75 -90,5",
        "3.875e1,-9.05e1",
        "38.75N 90.5W",
        "38.75°n, 90.5°w",
        "38.75N90.5W",
        "90.5W 38.75N",
        "N38.75 W90.5",
        "38°45'N 90°30'W",
        "38° 45′ 00″ N, 90° 30′ 00″ W",
        "38 45 N 90 30 W",
        "38:45,-90:30",
        "38-45N 090-30W",
        "38 45.0 -90 30.0",
        "38°45'00'' 90°30'00''W",
        "３８．７５，90.5-",
    ] {
        assert_eq!(LatLon::parse(text), Ok(LatLon::new(38.75, -90.5)), "{text}");
    }
    assert_eq!(LatLon::parse("-0°30', 0°30'"), Ok(LatLon::new(-0.5, 0.5)));
}

#[test]
fn a_position_that_is_refused_says_why() {
    for (text, cause) in [
        ("38.8", "expected a latitude and a longitude"),
        ("38.8,abc", "\"abc\" is not an angle"),
        ("38.5 30,90", "is not an angle"),
        ("38°30\",90", "is not an angle"),
        ("30',90", "is not an angle"),
        ("38°75'N 90W", "60 or more"),
        ("38,48N", "the other east or west"),
        ("-38N 90W", "has a minus"),
        ("38N 90S", "the other east or west"),
        ("-97.5,35", "changed places"),
        ("95,100", "latitude 95 is not between"),
        ("35,400", "longitude 400 is not between"),
        ("nan,0", "is not an angle"),
    ] {
        let error = LatLon::parse(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_patch_follows_a_projection_or_is_refused() {
    let to_plane =
        |projection: &Projection, point_deg| projection.forward(LatLon::from_point_deg(point_deg));
    let tile = kurbo::Rect::new(-98.0, 34.0, -96.0, 36.0);
    let near = Projection::azimuthal(LatLon::new(38.0, -90.0));
    let patch = Patch::fit(tile, 1.0, |point| to_plane(&near, point)).unwrap();
    for step in 0..=20 {
        let point = kurbo::Point::new(
            -98.0 + 0.1 * f64::from(step),
            36.0 - 0.073 * f64::from(step),
        );
        assert!(patch.apply(point).distance(to_plane(&near, point).unwrap()) < 1.0);
    }
    // This map's seam runs through the tile.
    let far = Projection::mercator(82.9);
    assert!(Patch::fit(tile, 1.0, |point| to_plane(&far, point)).is_none());
}

#[test]
fn lambert_leaves_no_wedge_round_a_pole() {
    let native = Projection::mercator(0.0);
    let polar = ProjectionChoice::Lambert
        .resolve(&native, LatLon::new(84.0, -105.0))
        .unwrap();
    let [east, west] = [74.9, 75.1].map(|lon| polar.forward(LatLon::new(40.0, lon)).unwrap());
    assert!(east.distance(west) < 30_000.0);
}
